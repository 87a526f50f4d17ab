//! Levels of operators, against precedence climbing.

use super::oracle::{Draw, Grammar, Verdict, name, observed, trees::Trees};
use super::oracle::{bison, climbing, operators::Table};
use super::{LENIENT, Language, assert_mostly_left_corner, try_compile};
use fastrand::Rng;
use grammar_codegen::internals::Check;
use grammar_runtime::__private::Stats;
use grammar_runtime::{Count, Limits, Tree};
use std::collections::BTreeSet;

/// The oracle takes exponential time.
const LONGEST: usize = 22;

/// Some sentences of `table`, if no level is `nonassoc`.
fn texts(table: &Table, rng: &mut Rng) -> Vec<String> {
    let all = [1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4].map(|it| table.sentence(rng, it));
    all.into_iter().filter(|text| text.chars().count() <= LONGEST).collect()
}

#[test]
fn the_one_tree_is_that_of_precedence_climbing() {
    let (mut accepted, mut refused, mut open, mut stats) = (0, 0, 0, Stats::default());
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let table = Table::random(rng);
        let language = Language::new(&format!("#[allow(level, parentheses)] {table}"));

        for text in &texts(&table, rng) {
            let (expected, case) = (climbing::tree(&table, text), format!("{table} on {text}"));
            let mut stream = language.stream(Limits::new());
            let verdicts =
                [language.accepts(text), stream.feed(text).is_ok() && stream.is_complete()];
            assert_eq!(verdicts, [expected.is_some(); 2], "{case}");
            let tree = language.parse_both_ways(text, &mut stats).ok();
            let Some(expected) = expected else {
                assert_eq!(tree, None, "{case}");
                refused += 1;
                continue;
            };
            // Where the preferred move leads to no tree, two others may, and both stay.
            let trees = Vec::from_iter(language.trees(&language.forest(text).unwrap()));
            assert!(trees.iter().any(|tree| tree.to_string() == expected), "{case}");
            assert_eq!(trees.first(), tree.as_ref(), "{case}");
            (accepted, open) = (accepted + 1, open + usize::from(trees.len() > 1));
        }
    }
    assert!(
        accepted > 15_000 && refused > 300 && open < accepted / 300,
        "{accepted} {refused} {open}"
    );
    assert_mostly_left_corner(stats);
}

#[test]
#[ignore = "needs bison and cc"]
fn precedence_climbing_builds_the_trees_of_bison() {
    let mut compared = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let table = Table::random(rng);
        let texts = texts(&table, rng);
        for (text, theirs) in texts.iter().zip(bison::trees(&table, &texts).unwrap_or_default()) {
            // Bison never takes a choice back, so it refuses more.
            if theirs.is_some() {
                assert_eq!(climbing::tree(&table, text), theirs, "{table} on {text}");
                compared += 1;
            }
        }
    }
    println!("{compared} trees");
    assert!(compared > 3_000, "{compared}");
}

/// `grammar`, with levels before some alternatives, among them the first of each rule that has any.
fn with_levels(grammar: &Grammar, rng: &mut Rng, groupings: &[&str]) -> String {
    let mut text = String::from(LENIENT);
    for (rule, alternatives) in grammar.0.iter().enumerate() {
        let has_levels = rule == 0 || rng.bool();
        let marked = alternatives.iter().enumerate().map(|(at, alternative)| {
            match has_levels && (at == 0 || rng.bool()) {
                true => format!("#[{}] {alternative}", groupings[rng.index(..groupings.len())]),
                false => alternative.to_string(),
            }
        });
        text += &format!(" {} -> {};", name(rule), Vec::from_iter(marked).join(" | "));
    }
    text
}

#[test]
fn levels_in_any_grammar_only_choose_among_the_trees_of_brute_force() {
    const LISTED: u128 = 50;
    let (mut narrowed, mut ranked, mut removed, mut stats) = (0, 0, 0, Stats::default());
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        let grammar =
            if seed % 4 == 0 { Grammar::tangled(seed) } else { Grammar::of_operators(seed) };
        let has_nonassoc = seed % 3 == 0;
        let source = with_levels(
            &grammar,
            rng,
            &["left", "right", "nonassoc"][..2 + usize::from(has_nonassoc)],
        );
        let language = Language::new(&source);

        for input in BTreeSet::from_iter([1, 2, 3, 4, 5, 5, 6, 12].map(|it| grammar.input(rng, it)))
        {
            let tree = language.parse_both_ways(&input, &mut stats).ok();
            let case = format!("{source} on {input:?}");
            assert_eq!(tree.is_some(), language.accepts(&input), "{case}");
            let is_sentence = grammar.verdict(&input) == Verdict::Accept;
            assert!(tree.is_some() == is_sentence || (has_nonassoc && is_sentence), "{case}");
            removed += usize::from(tree.is_some() != is_sentence);
            let (Some(tree), true) = (tree, input.len() <= 6) else { continue };

            let oracle = Trees::new(&grammar, &input);
            let observe = |tree: Tree<'_, usize>| observed::tree(&input, tree.root(), |rule| rule);
            let forest = language.forest(&input).unwrap();
            let listed = Vec::from_iter(language.trees(&forest).take(LISTED as usize).map(observe));
            assert_eq!(listed[0], observe(tree), "{case}");
            assert!(listed.iter().all(|tree| oracle.is_valid(tree)), "{case}");
            if forest.count() <= Count::Exact(LISTED) {
                assert_eq!(listed.len(), BTreeSet::from_iter(&listed).len(), "{case}");
                assert!(oracle.best(&listed).is_none_or(|best| *best == listed[0]), "{case}");
                ranked += usize::from(listed.len() > 1);
                narrowed += usize::from(oracle.count() != Some(listed.len() as u128));
            }
        }
    }
    assert!(narrowed > 500 && ranked > 300 && removed > 20, "{narrowed} {ranked} {removed}");
    assert_mostly_left_corner(stats);
}

/// `input` with brackets round each node of several parts, or `None` if it is refused.
fn grouped(rules: &str, input: &str) -> Option<String> {
    let source = format!(
        "#[allow(cycle, parentheses)] #[skip(Gap)] {rules} #[token] N -> 'a'..='z'+; Gap -> ' ';"
    );
    let language = Language::new(&source);
    let ours = language.parse_both_ways(input, &mut Stats::default()).ok();
    assert_eq!(ours.is_some(), language.accepts(input), "{rules} on {input}");
    Some(ours?.fold(|node, below| {
        let mut below = Vec::from_iter(below).into_iter();
        let text = |part| match part {
            grammar_runtime::Part::Node(_) => below.next().unwrap(),
            leaf => String::from(leaf.text()),
        };
        let parts = Vec::from_iter(node.parts().map(text).filter(|it| !it.is_empty()));
        if parts.len() > 1 { format!("[{}]", parts.join(" ")) } else { parts.concat() }
    }))
}

#[test]
fn the_shapes_of_real_languages() {
    let apply = "E -> #[left] E '+' E | E '-' E | #[left] E E | #[right] '-' E | N;";
    let long_first = r#"E -> #[right] "if" E "then" E "else" E | "if" E "then" E | N;"#;
    let option = r#"E -> #[right] "if" E "then" E ("else" E)? | #[left] E '+' E | N;"#;
    let statements = r#"E -> #[right] E ';' E | #[right] "if" E "then" E
        | #[right] "if" E "then" E "else" E | N;"#;
    let range = r#"E -> #[nonassoc] E? ".." E? | #[left] E '+' E | N;"#;
    let less = "E -> #[nonassoc] Less | #[left] E '+' E | N; Less -> E '<' E;";
    let power = "E -> #[left] E '+' E | #[right] Power | N; Power -> E '^' E;";
    let between = r#"E -> #[left] E "and" E | #[left] E "between" E "and" E | N;"#;
    let cast = |atoms| format!("E -> #[left] E '-' E | #[right] '-' E | {atoms} | N;");
    let (cast_first, cast_last) =
        (cast("'(' N ')' E | '(' E ')'"), cast("'(' E ')' | '(' N ')' E"));
    let tail = "E -> #[left] E '+' E Note | #[left] E '*' E | N; Note -> ('@' N)?;";
    let comma = "E -> #[left] E ',' E | #[left] E '(' Args ')' | N; Args -> E* % ',';";
    let arms = r#"E -> #[right] "match" E ('|' N '>' E)+ | #[left] E '+' E | N;"#;
    let needed = r#"E -> #[right] "if" E ':' E ("else" E)? | "try" E "else" E | N;"#;
    for (rules, input, expected) in [
        (apply, "p + q - r", Some("[[p + q] - r]")),
        (apply, "f x - g y z", Some("[[f x] - [[g y] z]]")),
        (long_first, "if a then if b then x else y", Some("[if a then [if b then x else y]]")),
        (option, "w + if a then x else y + z", Some("[w + [if a then x else [y + z]]]")),
        (
            statements,
            "if a then x; if b then y else z; w",
            Some("[[if a then x] ; [[if b then y else z] ; w]]"),
        ),
        (statements, "if a then x; y else z", Some("[if a then [x ; y] else z]")),
        (range, "a..b..c", None),
        (range, "a.. ..", None),
        (range, ".. ..a", None),
        (range, "a + b..", Some("[[a + b] ..]")),
        (less, "a<b<c", None),
        (less, "a<b+c", Some("[a < [b + c]]")),
        (power, "a^b^c+d", Some("[[a ^ [b ^ c]] + d]")),
        (between, "a between b and c and d", Some("[[a between b and c] and d]")),
        (&cast_first, "(a) - b", Some("[( a ) [- b]]")),
        (&cast_first, "(a - b) - c", Some("[[( [a - b] )] - c]")),
        (&cast_last, "(a) - b", Some("[[( a )] - b]")),
        (&cast_last, "(a) b", Some("[( a ) b]")),
        (tail, "a + b + c * d", Some("[[a + b] + [c * d]]")),
        (tail, "a + b + c @ d", Some("[[a + b] + c [@ d]]")),
        (comma, "f(a, b), c", Some("[[f ( [a , b] )] , c]")),
        (
            arms,
            "match a | p > match b | q > c | r > d + e",
            Some("[match a | p > [match b | q > c | r > [d + e]]]"),
        ),
        (needed, "try if a: b else c", Some("[try [if a : b] else c]")),
        (needed, "try if a: b else c else d", Some("[try [if a : b else c] else d]")),
        ("E -> #[nonassoc] E '<' E | N | E+;", "a<b<c", None),
        ("E -> #[left] E '+' E | #[left] E E+ | N;", "f a b + g c", Some("[[f a b] + [g c]]")),
    ] {
        assert_eq!(grouped(rules, input).as_deref(), expected, "{rules} on {input}");
    }
}

#[test]
fn a_level_that_has_no_effect_or_may_not_be_meant_gets_a_warning() {
    for (rules, warnings) in [
        ("E -> #[left] a | b;", 1),
        ("E -> #[right] '-' E | a;", 1),
        ("E -> #[left] E '+' E | #[left] '(' E ')' | a;", 1),
        ("E -> F | #[left] E '+' E | a; F -> f E;", 1),
        ("E -> #[left] E '+' E | #[nonassoc] E '<' E | Neg | a; Neg -> '-' E;", 1),
        ("E -> #[left] E '+' E | #[right] Neg | a; Neg -> '-' E;", 0),
        ("E -> #[left] E '+' E | Atom; Atom -> '(' E ')' | a;", 0),
        ("E -> #[right] i E (e E)? | a;", 0),
        ("E -> #[right] '-' E | #[left] E '!' | a;", 0),
    ] {
        let found = Vec::from_iter(try_compile(rules, None).1.into_iter().map(|it| it.warning));
        assert_eq!(found, vec![Some(Check::Level); warnings], "{rules}");
    }
}

#[test]
fn what_levels_settle_is_not_ambiguous() {
    let rules =
        "#[deny(ambiguous)] E -> #[right] i E (e E)? | #[left] E '-' E | #[left] E E | '-' E | a;";
    assert_eq!(try_compile(rules, None).1, []);
}
