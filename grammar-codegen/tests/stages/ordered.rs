//! `#[choose(ordered)]`, against plain backtracking.

use super::oracle::{Grammar, all_inputs, backtracking, observed};
use super::{LENIENT, Language, try_compile};

#[test]
fn the_tree_is_the_first_that_backtracking_finds() {
    let mut trees = 0;
    for seed in 0..2400 {
        let kinds =
            [Grammar::random, Grammar::tangled, Grammar::right_recursive, Grammar::of_operators];
        let (grammar, rng) = (kinds[seed as usize % 4](seed), &mut fastrand::Rng::with_seed(seed));
        // The oracle would not return from a left recursion that derives nothing.
        let source =
            format!("{} #[choose(ordered)] {grammar}", LENIENT.replace("unproductive,", ""));
        let built = try_compile(&source, None);
        if built
            .1
            .iter()
            .any(|it| it.message.contains("left-recursive") || it.message.contains("unproductive"))
        {
            continue;
        }
        let language = Language::of(built, &source);
        for input in
            all_inputs(2).into_iter().chain((0..10).map(|it| grammar.input(rng, 3 + it / 2)))
        {
            let tree = language.parse_in_order(&input);
            assert_eq!(
                observed::verdict(&input, tree.clone().map(drop)),
                grammar.verdict(&input),
                "{source}"
            );
            if let Some(tree) = tree.ok().filter(|_| input.len() < 9) {
                let tree = observed::tree(&input, tree.root(), |rule| rule);
                assert_eq!(
                    Some(tree),
                    backtracking::first_tree(&grammar, &input),
                    "{source} on {input:?}"
                );
                trees += 1;
            }
        }
    }
    assert!(trees > 5_000, "{trees}");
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
        assert_eq!(language.parse_in_order(input).unwrap().to_string(), tree);
    }
}

#[test]
fn nothing_is_tried_twice() {
    let language = Language::new("#[choose(ordered)] E -> '(' E ')' x | '(' E ')' y | a;");
    let input = "(".repeat(50_000) + "a" + &")y".repeat(50_000);
    assert_eq!(language.parse_in_order(&input).unwrap().nodes().count(), 50_001);
    assert_eq!(language.parse_in_order(&(input + "y")).unwrap_err().offset(), 150_001);
}
