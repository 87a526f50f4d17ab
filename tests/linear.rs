//! Valid inputs on which a chart is quadratic or worse. Work is counted, so no test is timed.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Count, Limits, grammar};

const LENGTH: usize = 30_000;
/// A quadratic parser takes thousands of steps a symbol at that length.
const LINEAR: Limits = Limits::new().work(1_000 * LENGTH as u64);

/// `middle`, repeated to about [`LENGTH`] bytes, between `start` and `end`.
fn around(start: &str, middle: &str, end: &str) -> String {
    [start, &middle.repeat(LENGTH / middle.len()), end].concat()
}

/// The lengths of the root's children, in a tree that takes linear work.
macro_rules! children {
    ($input:expr => $($rules:tt)*) => {{
        grammar! { $($rules)* }
        let input = $input;
        let tree = Parser::with_limits(LINEAR).parse(&input).checked(&GRAMMAR).unwrap();
        tree.root().children().map(|child| child.text().len()).collect::<Vec<_>>()
    }};
}

/// The number of trees, from a forest that takes linear work.
macro_rules! count {
    ($input:expr => $($rules:tt)*) => {{
        grammar! { $($rules)* }
        Parser::with_limits(LINEAR).forest(&$input).unwrap().count()
    }};
}

#[test]
fn flat_chains_of_ambiguous_operators() {
    let sum = || around("", "a*a+", "a*a");
    assert_eq!(children!(sum() => E -> E '+' E | E '*' E | '(' E ')' | a;), [LENGTH - 1, 3]);
    assert_eq!(children!(sum() => E -> S | P | a; S -> E '+' E; P -> E '*' E;), [LENGTH + 3]);
    assert_eq!(
        children!(sum() => E -> V; V -> B | a; B -> S | P; S -> E '+' E; P -> E '*' E;),
        [LENGTH + 3]
    );
    assert_eq!(children!(around("", "aa a", "") => E -> E ' '* E | a;), [LENGTH - 2, 1]);
    let signed = || around("-", "a*-a+", "a!");
    assert_eq!(children!(signed() => E -> E '+' E | E '*' E | a | '-' E | E '!';), [LENGTH, 2]);
    assert_eq!(children!(signed() => E -> E '!' | '-' E | E '+' E | E '*' E | a;), [LENGTH + 2]);
    assert_eq!(children!(around("", "a?a:", "a") => E -> E '?' E ':' E | a;), [LENGTH - 3, 1, 1]);
    assert_eq!(children!(around("", "a,", "a") => L -> L ',' L | a;), [LENGTH - 1, 1]);
    let brackets = around("", "()(())", "");
    assert_eq!(children!(brackets => #[allow(cycle)] S -> S S | '(' S ')' | ();), [LENGTH - 4, 4]);
}

#[test]
fn runs_that_two_rules_could_own() {
    assert_eq!(
        children!(around("", "ab", "<") => Doc -> Item*; Item -> '<' | Text; Text -> !'<'+;),
        [LENGTH, 1]
    );
    assert_eq!(children!(around("", "a", "") => L -> L Text | Text; Text -> a+;), [LENGTH - 1, 1]);
    assert_eq!(
        children!(around("[", " ", "[") => S -> Open Open; Open -> W '[' W; W -> Space*; Space -> ' ';),
        [LENGTH + 1, 1]
    );
    let cookie = around("", "ab ", "a");
    assert_eq!(
        children!(cookie => Value -> Part*; Part -> V ((' ' | V)+ V)?; V -> a | b;),
        [LENGTH + 1]
    );
}

#[test]
fn such_runs_and_their_lists_in_right_recursion() {
    let text = || around("", "ab", "");
    assert_eq!(children!(text() => S -> W*; W -> C W | C; C -> a | b;), [LENGTH]);
    assert_eq!(children!(text() => S -> W W; W -> a W | b W | ();), [LENGTH, 0]);
    assert_eq!(children!(text() => L -> Text L | Text; Text -> (a | b)+;), [LENGTH - 1, 1]);
    assert_eq!(children!(text() => L -> T ','? L | T; T -> T (a | b) | a | b;), [LENGTH - 1, 1]);
    assert_eq!(children!(text() => L -> Text | Text L; Text -> (a | b)+;), [LENGTH]);
    assert_eq!(
        children!(text() => Doc -> Text Doc | (); Text -> C Rest; Rest -> C Rest | (); C -> a | b;),
        [LENGTH, 0]
    );
}

#[test]
fn right_recursion_that_one_symbol_does_not_end() {
    assert_eq!(
        children!(around("[", "a,", "a,]") => A -> '[' L ','? ']'; L -> a ',' L | a;),
        [LENGTH + 1]
    );
    assert_eq!(children!(around("", "k", "z") => S -> R k z; R -> k R | ε;), [LENGTH - 1]);
    assert_eq!(
        children!(around("", "a", "") => #[allow(cycle)] S -> a T | a; T -> S | U; U -> T | b;),
        [LENGTH - 1]
    );
    let nest = |end| around("", "i", end);
    assert_eq!(children!(nest("xex") => S -> i S | i S e S | x;), [LENGTH + 2]);
    assert_eq!(children!(nest("xelx") => S -> i S | i S e l S | x;), [LENGTH + 3]);
    let chain = || around("", "ixe", "x");
    assert_eq!(children!(chain() => S -> i S | i S e S | x;), [1, LENGTH - 2]);
    assert_eq!(children!(chain() => S -> If | x; If -> i S (e S)?;), [LENGTH + 1]);
}

#[test]
fn ambiguity_inside_skipped_text() {
    assert_eq!(
        children!(around("a", " ", "b") => #[skip(W)] S -> A b; A -> a; W -> (' ' | '\n')+;),
        [1]
    );
    let comments = around("a;", "// b; c\n", "d;");
    assert_eq!(
        children!(comments => #[allow(longest)] #[skip(W)] S -> Line*; Line -> 'a'..='z' ';'; W -> ' ' | '\n' | "//" !'\n'*;),
        [2, 2]
    );
}

#[test]
fn a_linear_forest_takes_linear_work() {
    let list = around("[", "a,", "b,]");
    assert_eq!(count!(list => A -> '[' L ','? ']'; L -> a ',' L | b | B; B -> b;), Count::Exact(2));
    assert_eq!(
        count!(around("b", "k", "z") => S -> (b | B) R k z; B -> b; R -> k R | ε;),
        Count::Exact(2)
    );
    let chain = around("", "ixe", "iixex");
    assert_eq!(count!(chain => S -> If | x; If -> i S | i S e S;), Count::Exact(2));
    let spaces = around("a", " ", "b");
    let places = Count::Exact(LENGTH as u128);
    assert_eq!(count!(around("", "i", "xex") => S -> i S | i S e S | x;), places);
    assert_eq!(count!(spaces => #[skip(W)] S -> a (b | B); B -> b; W -> ' '+;), Count::Exact(2));
}

#[test]
fn a_forest_of_one_tree_takes_no_more_memory_than_that() {
    grammar! { S -> '"' !'"'* '"'; }
    let mut parser = Parser::with_limits(Limits::new().memory(1 << 10));
    assert_eq!(parser.forest(&around("\"", "text", "\"")).unwrap().trees().count(), 1);
}

#[test]
fn one_tree_of_a_full_table_comes_from_the_dense_kernel() {
    grammar! { S -> A B | B A | a; A -> S B | B S | A A | b; B -> S A | A S | S S | a | b; }
    let input = "ab".repeat(400);
    let tree = Parser::with_limits(Limits::new().work(40_000_000))
        .parse(&input)
        .checked(&GRAMMAR)
        .unwrap();
    assert_eq!(
        tree.root().children().map(|child| child.span()).collect::<Vec<_>>(),
        [0..799, 799..800]
    );
}

#[test]
fn a_derivation_only_spells_out_the_forms_that_it_gives() {
    grammar! { S -> S A | ε; A -> a; }
    let input = "a".repeat(500_000);
    let tree = parse(&input).checked(&GRAMMAR).unwrap();
    assert_eq!([tree.leftmost().count(), tree.rightmost().count()], [1_000_002; 2]);
    assert_eq!(tree.leftmost().last().unwrap().parts().len(), 500_000);
    assert_eq!(tree.rightmost().nth(3).unwrap().to_string(), "S A a");
}
