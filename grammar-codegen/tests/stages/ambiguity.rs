use super::oracle::{Grammar, all_inputs, trees::Trees};
use super::{LENIENT, try_compile};

/// The message of the `ambiguous` check, and the input in it.
fn search(rules: &str) -> Option<(String, String)> {
    let message =
        try_compile(&format!("{LENIENT} #[deny(ambiguous)] {rules}"), None).1.pop()?.message;
    let input = message.split('"').nth(1).expect(&message).to_owned();
    Some((message, input))
}

#[test]
fn finds_a_shortest_input_in_each_textbook_example() {
    let examples = [
        ("S -> S S | '(' S ')' | '(' ')';", "()()()"),
        ("S -> S S | a;", "aaa"),
        ("E -> E '+' E | E '*' E | '(' E ')' | a;", "a+a+a"),
        ("S -> X Twos | Zeros Y; X -> 0 X 1 | ε; Y -> 1 Y 2 | ε; Zeros -> 0*; Twos -> 2*;", ""),
        ("S -> if E then S | if E then S else S | x; E -> b;", "ifbthenifbthenxelsex"),
    ];
    for (rules, shortest) in examples {
        assert_eq!(search(rules).expect(rules).1.len(), shortest.len(), "{rules}");
    }
    let (message, _) = search("S -> S S | a;").unwrap();
    assert!(
        message.contains(r#"(S (S (S "a") (S "a")) (S "a"))"#)
            && message.contains(r#"(S (S "a") (S (S "a") (S "a")))"#),
        "{message}"
    );
}

#[test]
fn the_explanation_says_how_far_the_search_was_complete() {
    let explanation = |source| try_compile(source, None).0.explanation.unwrap();
    assert!(
        explanation("#[explain] #[warn(ambiguous)] S -> S S | a;")
            .contains("complete up to 2 symbols")
    );
    assert!(
        explanation("#[explain] #[deny(ambiguous)] S -> a b;")
            .contains("complete up to 500 symbols")
    );
    assert!(!explanation("#[explain] S -> a b;").contains("# Ambiguity"));
}

#[test]
fn is_silent_on_unambiguous_grammars() {
    for rules in
        ["P -> ε | 0 | 1 | 0 P 0 | 1 P 1;", "B -> '(' R B | ε; R -> ')' | '(' R R;", "S -> a* a*;"]
    {
        assert_eq!(search(rules), None, "{rules}");
    }
}

#[test]
fn what_it_finds_is_ambiguous_and_no_longer_than_what_brute_force_finds() {
    let mut found = 0;
    for grammar in (0..400).map(Grammar::random) {
        let is_ambiguous =
            |input: &String| Trees::new(&grammar, input).count().is_none_or(|count| count > 1);
        // Searching an unambiguous grammar takes the whole budget.
        let Some(known) = all_inputs(3).into_iter().find(is_ambiguous) else { continue };
        let (message, input) =
            search(&grammar.to_string()).unwrap_or_else(|| panic!("{grammar} on {known:?}"));
        assert!(
            is_ambiguous(&input) && input.chars().count() <= known.len(),
            "{grammar}: {message}"
        );
        found += 1;
    }
    assert!(found > 50);
}
