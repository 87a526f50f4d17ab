use super::oracle::{self, Chart, Expr, SYMBOLS, all_inputs};
use super::{LENIENT, Language, try_compile};
use grammar_codegen::internals::{Lexicon, Plain, Symbol, convert, lower};
use grammar_runtime::__private::{Session, Text};
use grammar_runtime::{Element, Grammar, Limits};
use grammar_tables::Class;

/// `plain` as the oracle's kind of grammar, over its symbols only.
fn for_oracle(plain: &Plain, lexicon: &Lexicon) -> oracle::Grammar {
    let expr = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) => Expr::Rule(rule.index()),
        Symbol::Terminal(id) => {
            let members = SYMBOLS.into_iter().filter(|&it| {
                lexicon.symbols[id.index()].classes.contains(lexicon.alphabet.search(it.into()).0)
            });
            Expr::Choice(members.map(|it| Expr::Range(it, it)).collect())
        }
    };
    assert_eq!(plain.start.index(), 0);
    oracle::Grammar(
        plain
            .ids()
            .map(|rule| {
                plain
                    .bodies(rule)
                    .iter()
                    .map(|body| Expr::Sequence(body.iter().map(expr).collect()))
                    .collect()
            })
            .collect(),
    )
}

#[test]
fn each_step_keeps_the_language_and_the_work_of_those_before() {
    for seed in 0..400 {
        let (grammar, rng) = (oracle::Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let inputs: Vec<String> = all_inputs(2)
            .into_iter()
            .chain((3..9).map(|length| grammar.input(rng, length)))
            .collect();
        let language = |grammar: &oracle::Grammar| {
            inputs.iter().map(|input| Chart::of(grammar, input).accepts()).collect::<Vec<_>>()
        };
        let (compiled, expected, mut done) =
            (Language::new(&format!("{LENIENT} {grammar}")).compiled, language(&grammar), 0);
        convert(
            lower(&compiled.grammar, &compiled.lexicon, &[]),
            &compiled.lexicon,
            |step, plain| {
                let all = |holds: &dyn Fn(bool, &[Symbol]) -> bool| {
                    plain.productions().all(|(head, body)| holds(head == plain.start, body))
                };
                let promises = [
                    !plain.productive().members.contains(&false)
                        && !plain.uses().reachable([0]).contains(&false),
                    all(&|_, body| !body.contains(&Symbol::Rule(plain.start))),
                    all(&|_, body| body.len() <= 2),
                    all(&|is_start, body| is_start || !body.is_empty()),
                    all(&|_, body| !matches!(body, [Symbol::Rule(_)])),
                    all(&|_, body| {
                        body.len() < 2 || body.iter().all(|symbol| symbol.rule().is_some())
                    }),
                ];
                done += 1;
                // `productive` knows nothing of lent bodies, so the next tests vouch for the end result.
                assert!(
                    !promises[usize::from(done > 4)..done].contains(&false),
                    "{}: {grammar}",
                    step.title
                );
                assert_eq!(
                    language(&for_oracle(plain, &compiled.lexicon)),
                    expected,
                    "{}: {grammar}",
                    step.title
                );
            },
        );
        assert_eq!(done, 6);
    }
}

#[test]
fn first_and_follow_equal_the_oracles() {
    for grammar in (0..1500).map(oracle::Grammar::random) {
        let compiled = Language::new(&format!("{LENIENT} {grammar}")).compiled;
        for member in SYMBOLS.map(Some).into_iter().chain([None]) {
            let class =
                member.map_or(Class::END, |symbol| compiled.lexicon.alphabet.search(symbol.into()));
            let lookahead = &compiled.lookahead;
            let sets = compiled.grammar.start_first().map(|rule| {
                (
                    lookahead.first_with_epsilon(rule).contains(class),
                    lookahead.follow[rule.index()].contains(class),
                )
            });
            assert_eq!(
                sets.collect::<Vec<_>>(),
                grammar.first_and_follow(member),
                "{member:?}: {grammar}"
            );
        }
    }
}

#[test]
fn the_listings_paste_back_and_the_triangle_is_what_each_rule_derives() {
    for seed in 0..300 {
        let (grammar, rng) = (oracle::Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let compiled = try_compile(&format!("{LENIENT} {grammar}"), None).0;
        let (cnf, lexicon) = (
            &*Box::leak(Box::new(Grammar::__new(compiled.cnf))),
            Box::leak(Box::new(compiled.lexicon)),
        );
        let cyk = &*Box::leak(Box::new(compiled.cyk));
        let as_written =
            Language::new(&format!("{LENIENT} {}", Grammar::__new(compiled.as_written)));
        // Without `LENIENT`: the normal form has no useless rule, duplicate or cycle.
        let normal = Language::new(&cnf.to_string());
        for body in cnf
            .iter()
            .flat_map(|rule| rule.alternatives())
            .map(|body| body.elements().collect::<Vec<_>>())
        {
            assert!(
                matches!(
                    body[..],
                    [] | [Element::Terminal(_)] | [Element::Rule(_), Element::Rule(_)]
                ),
                "{cnf}"
            );
        }
        let rules = for_oracle(
            &lower(&normal.compiled.grammar, &normal.compiled.lexicon, &[]),
            &normal.compiled.lexicon,
        );
        for input in
            [0, 1, 2, 4, 7, if seed < 20 { 70 } else { 9 }].map(|length| grammar.input(rng, length))
        {
            let verdict = Chart::of(&grammar, &input).accepts();
            assert_eq!(
                [as_written.accepts(&input), normal.accepts(&input)],
                [verdict; 2],
                "{grammar} on {input:?}"
            );
            let (table, chart) = (
                Session::new(Limits::new())
                    .table(cnf, cyk, Text(&input, &lexicon.alphabet))
                    .unwrap(),
                Chart::of(&rules, &input),
            );
            for (start, end) in
                (0..=table.symbols()).flat_map(|end| (0..=end).map(move |start| (start, end)))
            {
                let derive = cnf
                    .iter()
                    .enumerate()
                    .filter(|&(rule, _)| chart.derives(rule, start, end))
                    .map(|(_, rule)| rule.name());
                assert!(table.cell(start..end).eq(derive), "{cnf} on {input:?} at {start}..{end}");
            }
        }
    }
}
