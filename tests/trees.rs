//! What a tree shows.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Count, Part, grammar};

#[test]
fn nodes_and_pictures() {
    grammar! { S -> A B "\"&lt;\\"; A -> a | U; U -> u; B -> b | ε; }
    let tree = parse("u\"&lt;\\").checked(&GRAMMAR).unwrap();
    let [first, second] = tree.root().children().collect::<Vec<_>>()[..] else { panic!("{tree}") };
    assert_eq!(
        (first.rule(), first.alternative(), first.span(), first.text()),
        (Rule::A, 1, 0..1, "u")
    );
    assert_eq!((second.rule(), second.span(), second.children().count()), (Rule::B, 1..1, 0));
    assert!(matches!(tree.root().parts().last(), Some(Part::Leaf(leaf)) if leaf.span() == (1..7)));

    assert_eq!(tree.to_string(), r#"(S (A (U "u")) (B) "\"&lt;\\")"#);
    assert_eq!(
        format!("{tree:#}"),
        "S\n├── A\n│   └── U\n│       └── \"u\"\n├── B\n│   └── ε\n└── \"\\\"&lt;\\\\\""
    );
    assert!(
        tree.to_dot().contains(r#"n6 [label="\"\\\"&amp;lt;\\\\\"", shape=box];"#),
        "{}",
        tree.to_dot()
    );
    assert_eq!(tree.leftmost().nth(2).unwrap().to_string(), r#"U B "\"&lt;\\""#);
}

#[test]
fn trees_that_look_alike_count_once() {
    grammar! { S -> a* a* ("bc" | "bc"i) ('d' | 'a'..='z'); }
    assert_eq!(forest("aabcd").unwrap().count(), Count::Exact(1));
}

#[test]
fn an_endless_forest_gives_every_tree_a_turn() {
    grammar! { #[allow(cycle)] S -> A A; A -> A | a; }
    let forest = forest("aa").unwrap();
    let trees: Vec<String> = forest.trees().take(100).map(|tree| tree.to_string()).collect();
    assert_eq!((forest.count(), &trees[0][..]), (Count::Infinite, r#"(S (A "a") (A "a"))"#));
    assert!(trees.contains(&r#"(S (A (A (A "a"))) (A (A "a")))"#.into()));
}

#[test]
fn a_long_right_recursive_list_is_parsed_in_linear_work() {
    grammar! { List -> Item ',' List | Item; Item -> Item a | a; }
    let input = "aa,".repeat(50_000) + "a";
    let limits = grammar::Limits::new().work(100 * input.len() as u64);
    assert_eq!(
        Parser::with_limits(limits).parse(&input).checked(&GRAMMAR).unwrap().nodes().count(),
        150_002
    );
}

#[test]
fn one_tree_of_a_densely_ambiguous_input_is_within_the_default_limits() {
    grammar! { S -> S S | a; }
    let input = "a".repeat(1024);
    assert_eq!(
        parse(&input).checked(&GRAMMAR).unwrap().root().children().next().unwrap().span(),
        0..1023
    );
}

#[test]
fn terminals_stay_text_in_markdown() {
    grammar! { #[explain] S -> "```\n# x" | '|' | '`' | "<b>"; }
    assert!(
        EXPLANATION.contains("````text\nS -> \"```\\n# x\" | '|' | '`' | \"<b>\";\n````"),
        "{EXPLANATION}"
    );
    assert!(EXPLANATION.contains("| `S` | `` {'<', '`', '\\|'} `` | `{ε}` |"), "{EXPLANATION}");
}

#[test]
fn a_tree_is_listed_once_whichever_terminals_match() {
    grammar! { S -> "ab"* "ab"i "ab"*; }
    let forest = forest("abab").unwrap();
    assert_eq!((forest.count(), forest.trees().count()), (Count::Exact(1), 1));
}

#[test]
fn leaves_that_differ_only_in_what_is_skipped_make_two_trees() {
    grammar! { #[skip(W)] S -> ("a" | "a ") 'b'; W -> ' '; }
    let trees: Vec<String> =
        forest("a b").unwrap().trees().map(|tree| tree.checked(&GRAMMAR).to_string()).collect();
    assert_eq!(trees, [r#"(S "a " "b")"#, r#"(S "a" "b")"#]);
}

#[test]
fn a_cycle_through_an_atomic_rule_is_not_chosen() {
    grammar! { #[allow(cycle)] #[skip(W)] S -> A | 'x'; #[atomic] A -> S; W -> ' '; }
    assert_eq!(
        ["x", " x "].map(|input| parse(input).checked(&GRAMMAR).unwrap().to_string()),
        [r#"(S "x")"#; 2]
    );
}

#[test]
fn skipped_text_does_not_make_a_child_longer() {
    grammar! { #[skip(W)] mod atomic; S -> A B; #[atomic] A -> 'a' '#'?; B -> 'x'? 'b'; W -> "#x"; }
    grammar! { #[skip(W)] mod spaced; S -> A B; A -> 'a' '#'?; B -> 'x'? 'b'; W -> "#x"; }
    let tree = r##"(S (A "a" "#") (B "x" "b"))"##;
    assert_eq!(atomic::parse("a#xb").checked(&atomic::GRAMMAR).unwrap().to_string(), tree);
    assert_eq!(spaced::parse("a#xb").checked(&spaced::GRAMMAR).unwrap().to_string(), tree);
}

#[test]
fn a_comment_stays_one_where_no_child_gets_longer_than_another() {
    grammar! { #[allow(longest)] #[skip(W)] S -> '{' Lines '}'; Lines -> Line*; Line -> a ';'; W -> '\n' | '#' !'\n'*; }
    assert_eq!(
        parse("{a;#a;\n}").checked(&GRAMMAR).unwrap().to_string(),
        r#"(S "{" (Lines (Line "a" ";")) "}")"#
    );
}

#[test]
fn an_operand_counts_as_the_first_mention_of_its_rule() {
    grammar! { E -> E '+' E | E ('b' | E) | 'a'..='b'; }
    assert_eq!(parse("ab").checked(&GRAMMAR).unwrap().to_string(), r#"(E (E "a") (E "b"))"#);
}

#[test]
fn terminals_that_match_the_same_text_rank_as_the_first_of_them() {
    grammar! { #[skip(W)] S -> 'a'* (A | 'a'..='b') T; T -> S | (); A -> 'a'; W -> ' '; }
    assert_eq!(
        parse("aaa").checked(&GRAMMAR).unwrap().to_string(),
        r#"(S "a" (T (S "a" (A "a") (T))))"#
    );
}
