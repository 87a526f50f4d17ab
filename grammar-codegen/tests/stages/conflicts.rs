//! The left-corner parser, against the oracle and against the chart.

use super::oracle::spaced::Spaced;
use super::oracle::trees::{Tree, Trees};
use super::oracle::{Draw, Grammar, observed};
use super::{LENIENT, Language, assert_mostly_left_corner};
use fastrand::Rng;
use grammar_runtime::__private::{Session, Stats};
use grammar_runtime::{Count, Limits};
use std::collections::BTreeSet;

const LISTED: u128 = 40;

#[test]
fn trees_with_strings_skipped_text_and_atomic_rules_equal_brute_force() {
    let (mut ambiguous, mut skipping, mut stats) = (0, 0, Stats::default());
    for seed in 0..2500 {
        let (spaced, rng) = (Spaced::random(seed), &mut Rng::with_seed(seed));
        let language = Language::new(&format!("{LENIENT} {spaced}"));
        let inputs: BTreeSet<String> =
            (0..12).filter_map(|case| spaced.sentence(rng, case / 3)).collect();
        for input in inputs.iter().filter(|input| input.chars().count() <= 5).rev().take(4) {
            let (oracle, case) = (Trees::spaced(&spaced, input), format!("{spaced} on {input:?}"));
            let observe = |tree: grammar_runtime::Tree<'_, usize>| {
                observed::tree(input, tree.root(), |rule| rule)
            };
            let chosen = oracle.chosen();
            assert_eq!(
                language.parse_both_ways(input, &mut stats).ok().map(observe),
                chosen,
                "{case}"
            );

            let (forest, count) = (language.forest(input).unwrap(), oracle.count());
            assert_eq!(forest.count(), count.map_or(Count::Infinite, Count::Exact), "{case}");
            let listed: Vec<Tree> =
                language.trees(&forest).take(LISTED as usize + 1).map(observe).collect();
            let distinct: BTreeSet<Tree> = listed.iter().cloned().collect();
            assert_eq!((listed.first(), listed.len()), (chosen.as_ref(), distinct.len()), "{case}");
            if count.is_some_and(|count| count <= LISTED) {
                assert_eq!(distinct, oracle.all(), "{case}");
            }
            ambiguous += usize::from(count != Some(1));
            skipping += usize::from(spaced.skip.is_some() && input.contains('z'));
        }
    }
    assert!(ambiguous > 1000 && skipping > 1000, "{ambiguous} {skipping}");
    assert_mostly_left_corner(stats);
}

#[test]
fn long_inputs_that_go_in_and_out_of_conflicts_get_the_charts_tree() {
    let (mut symbols, mut stats) = (0, Stats::default());
    for seed in 0..1000 {
        let (spaced, rng) = (Spaced::random(seed), &mut Rng::with_seed(seed));
        let source = format!("{LENIENT} #[start(All)] {spaced} All -> (R0 ';')*;")
            .replace("!'a'", "!('a' | ';')")
            .replace("!'c'", "!('c' | ';')");
        let (language, session) = (Language::new(&source), &mut Session::new(Limits::new()));
        let sentences: Vec<String> = (0..30)
            .filter_map(|steps| spaced.sentence(rng, steps))
            .filter(|it| it.len() < 60)
            .collect();
        // Sentences come back, so that their conflicts are remembered.
        for count in [1, 1, 2, 4, 20].into_iter().filter(|_| !sentences.is_empty()) {
            let input: String = (0..count)
                .map(|_| format!("{};", sentences[rng.index(..sentences.len())]))
                .collect();
            let (ours, charts) =
                (language.parse_in(session, &input), language.parse_by_chart(&input));
            assert_eq!(ours, charts, "{source} on {input:?}");
            symbols += ours.map_or(0, |_| input.len());
        }
        stats = stats + session.stats();
    }
    assert!(symbols > 200_000, "{symbols}");
    assert_mostly_left_corner(stats);
}

/// Holds the trees of short inputs against the oracle, and those of long ones against the chart.
fn assert_chosen_trees(grammars: impl Iterator<Item = Grammar>, short: &[&str], long: &[&str]) {
    let (mut trees, mut stats) = (0, Stats::default());
    for grammar in grammars {
        let language = Language::new(&format!("{LENIENT} {grammar}"));
        for input in short {
            let ours = language.parse_both_ways(input, &mut stats).ok();
            let ours = ours.map(|tree| observed::tree(input, tree.root(), |rule| rule));
            assert_eq!(ours, Trees::new(&grammar, input).chosen(), "{grammar} on {input:?}");
            trees += usize::from(ours.is_some());
        }
        for input in long {
            _ = language.parse_both_ways(input, &mut stats);
        }
    }
    assert_mostly_left_corner(stats);
    assert!(trees > 2000, "{trees}");
}

#[test]
fn cycles_that_cross_get_the_chosen_tree() {
    assert_chosen_trees((0..4000).map(Grammar::tangled), &["a", "aa", "aaa"], &["aaaaaaa"]);
}

#[test]
fn right_recursion_to_any_depth_gets_the_chosen_tree() {
    let long = ["a".repeat(23), "aab".repeat(7) + "a", "ab".repeat(9)];
    let long = long.each_ref().map(String::as_str);
    assert_chosen_trees((0..2000).map(Grammar::right_recursive), &["aaaa", "aaaaa", "aaba"], &long);
}

#[test]
fn runs_other_names_and_groups_get_the_chosen_tree() {
    let long = ["a".repeat(17), "ab".repeat(7) + "a"];
    let long = long.each_ref().map(String::as_str);
    assert_chosen_trees((0..2500).map(Grammar::of_runs), &["aaaa", "aaaaa", "ababa"], &long);
}

#[test]
fn a_cycle_of_any_length_is_followed_as_far_as_it_goes() {
    for length in [2, 31, 32, 33, 70, 300] {
        let rule = |number| format!("R{number} -> R{} | a;", (number + 1) % length);
        let rules: String = (0..length).map(rule).collect();
        let tree = Language::new(&format!("{LENIENT} {rules}")).parse("a").unwrap();
        assert_eq!(tree.nodes().count(), length);
    }
}

#[test]
fn only_children_that_could_be_the_longest_are_measured_without_skipped_text() {
    let language = Language::new(&format!(
        r#"{LENIENT} #[skip(Gap)]
        S -> B A (B S | A) C | C* S | a;
        A -> 'a'..='b' A B | "ab" | () | C A;
        B -> S C | () | B a B | b B | c !a (A A)*;
        C -> C | () | C A "c"i;
        Gap -> z !c*;"#
    ));
    let input = "azcazczzzabbcbccabCzCabbCabzaabczazzazaazaCzabczczczbabbzacbaczCCzabaaCzczbzbazCc";
    let session = &mut Session::new(Limits::new().work(100_000_000));
    assert_eq!(language.parse_in(session, input).unwrap().root().text(), input);
}
