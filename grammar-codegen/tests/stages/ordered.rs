//! `#[choose(ordered)]`, against memoised backtracking.

use super::oracle::{Grammar, all_inputs, backtracking, observed, precedence::WithLevels};
use super::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::__private::{Algorithm, Session, Stats};
use grammar_runtime::Limits;

#[test]
fn verdicts_are_the_oracles_and_the_tree_is_the_first_that_backtracking_finds() {
    let mut trees = 0;
    for seed in 0..2400 {
        let kinds =
            [Grammar::random, Grammar::tangled, Grammar::right_recursive, Grammar::of_operators];
        let (grammar, rng) = (kinds[seed as usize % 4](seed), &mut Rng::with_seed(seed));
        let Some(language) = Language::ordered(&grammar) else { continue };
        for input in
            all_inputs(2).into_iter().chain((0..10).map(|it| grammar.input(rng, 3 + it / 2)))
        {
            let tree = language.parse(&input);
            assert_eq!(
                observed::verdict(&input, tree.clone().map(drop)),
                grammar.verdict(&input),
                "{grammar}"
            );
            if let Ok(tree) = tree {
                let tree = observed::tree(&input, tree.root(), |rule| rule);
                assert_eq!(
                    Some(tree),
                    backtracking::first_tree(&WithLevels::none(grammar.clone()), &input),
                    "{grammar} on {input:?}"
                );
                trees += 1;
            }
        }
    }
    assert!(trees > 5_000, "{trees}");
}

/// The work that a sentence of so many `symbols` may take.
fn cubic(symbols: usize) -> Limits {
    Limits::new().work(100_000 + 100 * (symbols as u64).pow(3))
}

#[test]
fn long_sentences_with_levels_and_tokens_get_that_tree_in_cubic_work() {
    /// The oracle takes too long on more. Longer sentences only have their work counted.
    const COMPARED: usize = 60;
    let (mut long, mut stats) = (0, Stats::default());
    for seed in 0..2000 {
        let (grammar, rng) = (WithLevels::random(seed), &mut Rng::with_seed(seed));
        let Some(language) = Language::ordered(&grammar) else { continue };
        for steps in [3, 8, 14, 20, 30, 40, 120] {
            let Some(symbols) = grammar.sentence(rng, steps) else { continue };
            let (input, length) = (grammar.spell(&symbols, rng), symbols.chars().count());
            let (session, case) =
                (&mut Session::new(cubic(length)), format!("{grammar} on {input:?}"));
            let tree = language.parse_in(session, &input).expect(&case);
            if length <= COMPARED {
                let expected = backtracking::first_tree(&grammar, &symbols).expect(&case);
                assert_eq!(observed::shape(&tree), expected.shape(), "{case}");
                long += usize::from(length > COMPARED / 2);
                stats = stats + session.stats();
            }
        }
    }
    let [guessed, memoised] =
        [Algorithm::Backtracking, Algorithm::MemoisedBacktracking].map(|it| stats.answers(it));
    assert!(long > 500 && guessed > 2_000 && memoised > 80, "{long} {guessed} {memoised}");
}

#[test]
fn a_call_that_is_met_again_keeps_its_nodes() {
    let rules = "#[skip(W)] S -> L 'c'; L -> 'a' | L L+ B; B -> 'a' | 'b'; W -> ' ';";
    let tree = Language::ordered(&rules).unwrap().parse("aaaaaac").unwrap();
    assert_eq!(Vec::from_iter(tree.root().children().map(|it| it.text())), ["aaaaaa"]);
}

#[test]
fn shapes_that_plain_backtracking_blows_up_on_take_linear_work() {
    const ROUNDS: usize = 10_000;
    for (rules, [start, round, end]) in [
        ("S -> R+ '.' | R+ '!'; R -> 'a'+;", ["", "a", "!"]),
        ("S -> (L ';')* L; L -> T M+; T -> 'x' M?; M -> '+' T;", ["x", "+x", ""]),
        ("S -> E '=' E ';' | E ';'; E -> #[right] E '^' E | 'a';", ["", "a^", "a;"]),
        ("S -> E '=' E ';' | E ';'; E -> #[left] E '+' E | 'a';", ["", "a+", "a;"]),
        ("S -> E '=' E ';' | E ';'; E -> #[right] E '?' E ':' E | 'a';", ["", "a?a:", "a;"]),
    ] {
        let input = [start, &round.repeat(ROUNDS), end].concat();
        let session = &mut Session::new(Limits::new().work(2_000 * input.len() as u64));
        let tree = Language::ordered(&rules).unwrap().parse_in(session, &input).expect(rules);
        assert_eq!(tree.root().text(), input);
    }
}

#[test]
fn elements_whose_closers_are_optional_take_quadratic_work() {
    let language = Language::ordered(&"I -> 'o' (I* 'c')?;").unwrap();
    for rounds in [50, 500] {
        let input = format!("o{}c", "oco".repeat(rounds));
        let session = &mut Session::new(Limits::new().work(12 * (input.len() as u64).pow(2)));
        assert_eq!(language.parse_in(session, &input).unwrap().root().text(), input);
    }
}

#[test]
fn the_order_is_not_the_default_one() {
    let cases = [
        ("S -> a? X; X -> a? b;", "ab", r#"(S "a" (X "b"))"#),
        ("S -> X Y; X -> a | a b; Y -> b?;", "ab", r#"(S (X "a") (Y "b"))"#),
        ("S -> (X | Y) b?; X -> a; Y -> a b;", "ab", r#"(S (X "a") "b")"#),
        ("S -> X? a; X -> b?;", "a", r#"(S (X) "a")"#),
        (
            "#[skip(W)] S -> X ~\"ab\"; #[atomic] X -> a*; W -> ' ';",
            " a aab ",
            r#"(S (X "a") "aab")"#,
        ),
        (
            "E -> #[left] E '-' E | #[right] E '^' E | a;",
            "a-a^a-a",
            r#"(E (E (E "a") "-" (E (E "a") "^" (E "a"))) "-" (E "a"))"#,
        ),
    ];
    for (rules, input, tree) in cases {
        let language = Language::new(&format!("{LENIENT} #[choose(ordered)] {rules}"));
        assert_eq!(language.parse(input).unwrap().to_string(), tree);
    }
}

#[test]
fn nothing_is_tried_twice() {
    let language = Language::new("#[choose(ordered)] E -> '(' E ')' x | '(' E ')' y | a;");
    let input = "(".repeat(50_000) + "a" + &")y".repeat(50_000);
    assert_eq!(language.parse(&input).unwrap().nodes().count(), 50_001);
    assert_eq!(language.parse(&(input + "y")).unwrap_err().offset(), 150_001);
}
