use super::oracle::trees::{Tree, Trees};
use super::oracle::{Draw, Grammar, all_inputs, observed};
use super::{LENIENT, Language};
use grammar_runtime::Count;
use std::collections::BTreeSet;

const LISTED: usize = 60;

#[test]
fn counts_listed_trees_and_the_choice_equal_brute_force() {
    let (mut ambiguous, mut endless) = (0, 0);
    for seed in 0..1500 {
        let (grammar, rng) = (Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let language = Language::new(&format!("{LENIENT} {grammar}"));
        for input in
            all_inputs(2).into_iter().chain((3..6).map(|length| grammar.input(rng, length)))
        {
            let (oracle, case) = (Trees::new(&grammar, &input), format!("{grammar} on {input:?}"));
            let observe = |tree: grammar_runtime::Tree<'_, usize>| {
                observed::tree(&input, tree.root(), |rule| rule)
            };
            let chosen = oracle.chosen();
            assert_eq!(language.parse(&input).ok().map(observe), chosen, "{case}");
            let Ok(forest) = language.forest(&input) else { continue };

            let count = oracle.count();
            assert_eq!(forest.count(), count.map_or(Count::Infinite, Count::Exact), "{case}");
            let listed: Vec<Tree> = language.trees(&forest).take(LISTED + 1).map(observe).collect();
            let distinct: BTreeSet<Tree> = listed.iter().cloned().collect();
            assert_eq!((listed.first(), listed.len()), (chosen.as_ref(), distinct.len()), "{case}");
            assert!(listed.iter().all(|tree| oracle.is_valid(tree)), "{case}");
            match count {
                Some(count) if count <= LISTED as u128 => {
                    assert_eq!(distinct, oracle.all(), "{case}")
                }
                _ => assert_eq!(listed.len(), LISTED + 1, "{case}"),
            }
            ambiguous += usize::from(count.is_some_and(|count| count > 1));
            endless += usize::from(count.is_none());
        }
    }
    assert!(ambiguous > 300 && endless > 300, "{ambiguous} {endless}");
}

#[test]
fn skipped_text_changes_neither_the_trees_nor_their_number() {
    let mut compared = 0;
    for seed in 0..1000 {
        let (grammar, rng) = (Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let rules = grammar.to_string().replace("!'a'", "!('a' | ' ')").replace("\"ab\"", "a b");
        let [bare, spaced] = ["", "#[skip(Gap)]"]
            .map(|skip| Language::new(&format!("{LENIENT} {skip} {rules} Gap -> ' ' | ' '+;")));
        for input in (0..5)
            .map(|length| grammar.input(rng, length))
            .filter(|input| bare.accepts(input))
            .collect::<Vec<_>>()
        {
            let padded: String = input
                .chars()
                .map(String::from)
                .chain([String::new()])
                .map(|it| " ".repeat(rng.index(..3)) + &it)
                .collect();
            let (tree, case) = (spaced.parse(&padded).unwrap(), format!("{rules} on {padded:?}"));
            assert_eq!(tree.to_string(), bare.parse(&input).unwrap().to_string(), "{case}");
            assert_eq!(
                spaced.forest(&padded).unwrap().count(),
                bare.forest(&input).unwrap().count(),
                "{case}"
            );
            for node in tree.nodes() {
                assert_eq!(node.text(), node.text().trim(), "{case}");
                assert!(
                    node.parts().all(|part| node.span().start <= part.span().start
                        && part.span().end <= node.span().end),
                    "{case}"
                );
            }
            compared += 1;
        }
    }
    assert!(compared > 1000);
}

#[test]
fn long_inputs_have_valid_trees() {
    let mut parsed = 0;
    for seed in 0..70 {
        let (grammar, rng) = (Grammar::random(seed), &mut fastrand::Rng::with_seed(seed));
        let input = grammar.input(rng, 140);
        if let Ok(tree) = Language::new(&format!("{LENIENT} {grammar}")).parse(&input) {
            assert!(
                Trees::new(&grammar, &input).is_valid(&observed::tree(
                    &input,
                    tree.root(),
                    |rule| rule
                )),
                "{grammar} on {input:?}"
            );
            parsed += usize::from(input.len() > 128);
        }
    }
    assert!(parsed > 10, "{parsed}");
}
