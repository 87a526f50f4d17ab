use super::oracle::{Draw, Expr, Grammar, Verdict, all_inputs, observed};
use super::{LENIENT, Language, try_compile};
use grammar_runtime::__private::{Algorithm, Earley, Session};
use grammar_runtime::{Engine, Limits};

/// Checks every engine that fits `grammar` on `inputs`, and returns those that did.
fn agree(grammar: &Grammar, inputs: &[String]) -> Vec<Engine> {
    let mut languages = Vec::new();
    for engine in ["dfa", "ll1", "cyk"] {
        let source = format!("{LENIENT} #[engine({engine})] {grammar}");
        match try_compile(&source, None) {
            (_, findings) if findings.iter().any(|it| it.message.contains("does not fit")) => {}
            built => languages.push(Language::of(built, &source)),
        }
    }
    let engines = languages.iter().map(|language| language.compiled.engine).collect();

    // The rules as written leave CYK far more to do than the simplified ones.
    let simplified = *languages.last().unwrap();
    let as_written = Box::leak(Box::new(Earley {
        network: simplified.compiled.trees.as_written.network.clone(),
        cyk: None,
        unrolled: None,
    }));
    languages.push(Language { earley: as_written, ..simplified });
    let caches = [Limits::new(), Limits::new().cache(0), Limits::new().cache(1500)];
    let mut runs: Vec<_> = languages
        .iter()
        .flat_map(|&language| caches.map(|limits| (language, Session::new(limits))))
        .collect();
    for input in inputs {
        let expected = grammar.verdict(input);
        for (run, (language, session)) in runs.iter_mut().enumerate() {
            assert_eq!(
                observed::verdict(input, language.check_in(session, input)),
                expected,
                "run {run}: {grammar} on {input:?}"
            );
        }
    }
    for (language, session) in runs {
        let algorithms = match language.compiled.engine {
            Engine::Dfa => &[Algorithm::Dfa][..],
            Engine::Ll1 => &[Algorithm::Ll1],
            _ if session.limits() == &Limits::new().cache(0) => {
                &[Algorithm::Earley, Algorithm::Cyk]
            }
            _ => &[Algorithm::LazyDfa, Algorithm::Earley, Algorithm::Cyk],
        };
        let answers = algorithms.iter().map(|&it| session.stats().answers(it) as usize);
        assert_eq!(answers.sum::<usize>(), inputs.len(), "{grammar}: {:?}", session.stats());
    }
    engines
}

#[test]
fn engines_agree_with_the_oracle_on_verdict_offset_and_expected_set() {
    let mut engines = Vec::new();
    for seed in 0..1500 {
        let (grammar, rng) = (Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let walks = (0..10).map(|length| grammar.input(rng, 3 + 2 * length));
        engines
            .extend(agree(&grammar, &all_inputs(3).into_iter().chain(walks).collect::<Vec<_>>()));
    }
    let fitting = |engine| engines.iter().filter(|&&it| it == engine).count();
    assert!(
        fitting(Engine::Dfa) > 300
            && fitting(Engine::Ll1) > fitting(Engine::Dfa)
            && fitting(Engine::Cyk) > fitting(Engine::Ll1) + 300
    );
}

#[test]
fn engines_agree_across_words_and_blocks_of_starts() {
    let mut longest = 0;
    for (seed, length) in
        (2000..2150).map(|seed| (seed, 135)).chain((3000..3008).map(|seed| (seed, 530)))
    {
        let (grammar, rng) = (Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let inputs = [grammar.input(rng, 66), grammar.input(rng, length)];
        longest = longest.max(inputs[1].chars().count());
        agree(&grammar, &inputs);
    }
    assert!(longest > 512);
}

#[test]
fn every_ll1_grammar_and_every_grammar_without_self_embedding_gets_its_engine() {
    let (mut ll1, mut regular) = (0, 0);
    for seed in 0..3000 {
        let grammar = Grammar::random(seed);
        let engine = Language::new(&format!("{LENIENT} {grammar}")).compiled.engine;
        if !grammar.embeds_itself() {
            regular += 1;
            assert_eq!(engine, Engine::Dfa, "{grammar}");
        } else if grammar.is_ll1() {
            ll1 += 1;
            assert_ne!(engine, Engine::Cyk, "{grammar}");
        }
    }
    assert!(ll1 > 10 && regular > 500, "{ll1} {regular}");
}

#[test]
fn an_automaton_past_the_budget_falls_back_quietly() {
    let language = Language::new("S -> (a | b)* a (a | b){24};");
    assert_eq!(language.compiled.engine, Engine::Cyk);
    let input = format!("bba{}", "ab".repeat(12));
    assert!(
        language.accepts(&input)
            && !language.accepts(&format!("{input}ab").replacen("ba", "bb", 2))
    );
    assert_eq!(language.parse(&input).unwrap().root().parts().count(), 27);
    assert_eq!(language.trees(&language.forest(&input).unwrap()).count(), 1);
}

#[test]
fn runs_of_every_length_end_where_the_oracle_says() {
    // White space, digits and a string's body: each kind of run has a lead-in of its own.
    let text = |text: &str| Expr::Text(text.into());
    let any = |expr| Expr::Repeat(Box::new(expr), 0, None);
    let runs = [
        any(text(" ")),
        text("a"),
        any(Expr::Range('0', '9')),
        text("b"),
        any(Expr::Not('c')),
        text("c"),
    ];
    let flat = Grammar(vec![vec![Expr::Sequence(runs.to_vec())]]);
    let nested = Grammar(vec![vec![
        Expr::Sequence([&runs[..], &[Expr::Rule(0), text("z")]].concat()),
        text("z"),
    ]]);
    let mut inputs = Vec::new();
    for length in (0..9).chain([31, 32, 33, 100]) {
        let unit =
            format!("{}a{}b{}c", " ".repeat(length), "7".repeat(length), "é ".repeat(length / 2));
        inputs.extend([
            unit.replace('a', "7"),
            unit.replace('b', " "),
            unit.replace('c', ""),
            format!("{unit}zz"),
            unit,
        ]);
    }
    assert_eq!(agree(&flat, &inputs), [Engine::Dfa, Engine::Ll1, Engine::Cyk]);
    assert_eq!(agree(&nested, &inputs), [Engine::Ll1, Engine::Cyk]);
}

#[test]
fn white_space_with_two_owners_takes_linear_work() {
    let language =
        Language::new("S -> W V W; V -> W '[' W (V (W ',' W V)*)? W ']' W | x; W -> ' '*;");
    let (earley, input) = (language.earley, "_[_[_]_,_x_]_".replace('_', &" ".repeat(5_000)));
    let limits = Limits::new().cache(0).work(100 * input.len() as u64);
    assert_eq!(
        Session::new(limits).check(earley, language.explainer(), language.text(&input)),
        Ok(())
    );
}

#[test]
fn right_recursion_that_follow_does_not_cut_takes_linear_work() {
    let language = Language::new("S -> L a; L -> a M | ε; M -> L | '(' S ')';");
    let as_written = Earley {
        network: language.compiled.trees.as_written.network.clone(),
        cyk: None,
        unrolled: None,
    };
    let input = "a".repeat(20_000);
    for earley in [language.earley, &as_written] {
        let limits = Limits::new().cache(0).work(100 * 20_000);
        assert_eq!(
            Session::new(limits).check(earley, language.explainer(), language.text(&input)),
            Ok(())
        );
    }
}

#[test]
fn origins_that_cover_each_other_change_no_verdict() {
    let mut accepted = 0;
    for seed in 0..240 {
        let kinds = [Grammar::of_operators, Grammar::right_recursive, Grammar::tangled];
        let (grammar, rng) = (kinds[seed as usize % 3](seed), &mut fastrand::Rng::with_seed(seed));
        let language = Language::new(&format!("{LENIENT} #[engine(cyk)] {grammar}"));
        let inputs = [40, 70].map(|length| grammar.input(rng, length));
        agree(&grammar, &inputs);

        let mut stream = language.stream(Limits::new().cache(0));
        for (at, symbol) in inputs[1].char_indices() {
            if rng.index(..8) == 0 {
                let is_sentence = grammar.verdict(&inputs[1][..at]) == Verdict::Accept;
                assert_eq!(stream.is_complete(), is_sentence, "{grammar} on {}", &inputs[1][..at]);
                accepted += usize::from(is_sentence);
            }
            if stream.feed(&symbol.to_string()).is_err() {
                break;
            }
        }
    }
    assert!(accepted > 200, "{accepted}");
}
