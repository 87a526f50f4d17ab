//! CYK on grammars of many rules: after the hand-over from Earley's algorithm, and on its own.

use super::oracle::{Chart, Draw, Expr, Grammar, Verdict, observed};
use super::scratch::Scratch;
use super::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::__private::{Algorithm, Earley, Explainer, Session};
use grammar_runtime::{ErrorKind, Limits};

/// Rule `i` only derives strings whose count of `b` is `i` modulo `modulus`. A `c` may only come
/// after `ab` and before `é`, and some rules derive each other alone.
pub(super) fn ambiguous(rng: &mut Rng, rules: usize, modulus: usize) -> Grammar {
    let text = |text: &str| Expr::Text(text.into());
    let rule = |head: usize| {
        let mut like =
            |rule: usize| Expr::Rule(rng.index(..rules / modulus) * modulus + rule % modulus);
        let mut bodies: Vec<Expr> = (0..3)
            .map(|left| Expr::Sequence(vec![like(left), like(head + 2 * modulus - left)]))
            .collect();
        bodies.extend(head.is_multiple_of(7).then(|| like(head)));
        bodies.extend(head.is_multiple_of(modulus.max(2)).then(|| text("a")));
        bodies.extend((head % modulus.max(2) == 1).then(|| text("b")));
        bodies.extend((head == 1).then(|| text("abcé")));
        bodies
    };
    Grammar((0..rules).map(rule).collect())
}

#[test]
fn verdicts_offsets_and_expected_sets_equal_the_oracles() {
    let (rng, mut verdicts, mut past_the_chart) = (&mut Rng::with_seed(1), Vec::new(), 0);
    let mut by_cyk = 0;
    for (rules, modulus, length) in
        [(12, 4, 260), (68, 1, 64), (68, 2, 65), (72, 4, 40), (72, 4, 129)]
    {
        let grammar = ambiguous(rng, rules, modulus);
        let language = Language::new(&format!("{LENIENT} {grammar}"));
        let stem: String = (0..length).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
        for (case, tail) in ["", "b", "abc", "aac", "abcéz", "abcba"].into_iter().enumerate() {
            // The oracle takes long.
            if length > 100 && case % 3 != 0 {
                continue;
            }
            let input = stem.clone() + tail;
            let limits = Limits::new().work(20 * (rules * length * length.min(64)) as u64);
            let session = &mut Session::new(limits);
            let checked = language.check_in(session, &input);
            by_cyk += session.stats().answers(Algorithm::Cyk);
            verdicts.push(observed::verdict(&input, checked));
            assert_eq!(verdicts.last(), Some(&grammar.verdict(&input)), "{grammar} on {input:?}");

            let network = language.earley.network.clone();
            let sparse = &*Box::leak(Box::new(Earley { network, cyk: None, unrolled: None }));
            let alone = Session::new(limits).check(
                sparse,
                Explainer { earley: sparse, as_written: () },
                language.text(&input),
            );
            past_the_chart += usize::from(alone.is_err_and(|it| it.kind() == ErrorKind::Limit));
        }
    }
    assert!(by_cyk >= 12, "CYK answers {by_cyk} times");
    assert!(past_the_chart >= 12, "the chart needs help {past_the_chart} times");
    assert!(
        verdicts.contains(&Verdict::Accept) && verdicts.iter().any(|it| *it != Verdict::Accept)
    );
}

/// For each prefix of `input`, whether the oracle accepts it, as `0` or `1`.
fn verdicts_of_prefixes(grammar: &Grammar, input: &str) -> String {
    let (mut chart, mut is_alive) = (Chart::new(grammar), true);
    let mut verdicts = vec![chart.accepts()];
    for symbol in input.chars() {
        is_alive = is_alive && chart.try_push(symbol);
        verdicts.push(is_alive && chart.accepts());
    }
    verdicts.into_iter().map(|accepts| if accepts { '1' } else { '0' }).collect()
}

/// The code that the macro generates, compiled by rustc.
#[test]
fn the_generated_recognizer_agrees_with_the_oracle() {
    let rng = &mut Rng::with_seed(2);
    let mut cases = Vec::new();
    for (rules, modulus, length) in
        [(4, 2, 140), (8, 4, 140), (28, 2, 70), (36, 4, 70), (100, 4, 70), (200, 4, 70)]
    {
        let input: String = (0..length).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
        cases.push((ambiguous(rng, rules, modulus), input));
    }
    for seed in 0..40 {
        let grammar = [Grammar::random, Grammar::of_operators][seed as usize % 2](seed);
        let input = grammar.input(rng, 140);
        cases.push((grammar, input));
    }
    let calls = cases.iter().map(|(grammar, input)| {
        format!(
            "{{ grammar::grammar! {{ {LENIENT} #[engine(dense)] {grammar} }}
            let (mut parser, input) = (Parser::new(), {input:?});
            let ends = input.char_indices().map(|it| it.0).chain([input.len()]);
            ends.for_each(|end| print!(\"{{}}\", u8::from(parser.recognize(&input[..end]))));
            println!();
            stats = stats + parser.session().stats(); }}\n"
        )
    });
    let program = format!(
        "use grammar::__private::{{Algorithm::*, Pooled, Stats}};
         fn main() {{ let mut stats = Stats::default(); {}
             assert!(stats.answers(GeneratedCyk) > 500 && stats.answers(Cyk) > 2000, \"{{stats:?}}\");
             assert_eq!(stats.answers(Earley) + stats.answers(LazyDfa), 0); }}",
        String::from_iter(calls)
    );
    let printed = Scratch::new("generated").write("src/main.rs", program).cargo("run");
    assert_eq!(printed.lines().count(), cases.len());
    for ((grammar, input), verdicts) in cases.iter().zip(printed.lines()) {
        assert_eq!(verdicts, verdicts_of_prefixes(grammar, input), "{grammar} on {input:?}");
    }
    let past_one_word = printed.lines().filter_map(|line| line.get(65..));
    assert!(past_one_word.map(|line| line.matches('1').count()).sum::<usize>() > 200);
}
