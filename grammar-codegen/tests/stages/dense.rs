//! The hand-over from the chart to the dense kernel, on grammars of many rules.

use super::oracle::{Draw, Expr, Grammar, Verdict, observed};
use super::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::__private::{Algorithm, Cyk, Explainer, Session};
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

            let network = language.cyk.network.clone();
            let sparse = &*Box::leak(Box::new(Cyk { network, dense: None, unrolled: None }));
            let alone = Session::new(limits).check(
                sparse,
                Explainer { cyk: sparse, as_written: () },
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
