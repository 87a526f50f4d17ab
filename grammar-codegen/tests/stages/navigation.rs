//! The ways through a tree, and the ambiguities of a forest, on seeded grammars.

#[path = "../../../tests/support/navigation.rs"]
mod naive;

use crate::oracle::{Grammar, all_inputs, spaced::Spaced};
use crate::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::{__private::Session, Count, Limits};

/// Checks the trees of `input`, repaired if need be, and tells whether it is ambiguous.
fn check(language: Language, input: &str) -> bool {
    let (tree, _) = language.recover_in(&mut Session::new(Limits::new()), input);
    tree.inspect(|tree| naive::check(tree, input.len()));
    let Ok(forest) = language.forest(input) else { return false };
    forest.trees().take(3).for_each(|tree| naive::check(&tree, input.len()));

    let places = Vec::from_iter(forest.ambiguities());
    assert_eq!(places.is_empty(), forest.count() == Count::Exact(1), "{input:?}");
    // With skipped text, two readings need not have the same span.
    if language.compiled.grammar.skip.is_none() && matches!(forest.count(), Count::Exact(..50)) {
        assert!(places.is_sorted_by_key(|it| it.span().start), "{places:?}");
        for place in &places {
            let is_place = |node: &grammar_runtime::Node<'_, '_, usize>| {
                (node.rule(), node.span()) == (place.rule(), place.span())
            };
            let readings = Vec::from_iter(forest.trees().flat_map(|tree| {
                Vec::from_iter(tree.nodes().filter(is_place).map(|it| it.to_string()))
            }));
            let is_reading =
                |line: &str| readings.iter().any(|it| line.trim_start().starts_with(it));
            assert!(place.to_string().lines().skip(1).all(is_reading), "{place} in {input:?}");
        }
    }
    !places.is_empty()
}

#[test]
fn every_call_agrees_with_a_walk_from_the_root() {
    let mut ambiguous = 0;
    for seed in 0..150 {
        let (grammar, rng) = (Grammar::random(seed), &mut Rng::with_seed(seed));
        let Some(language) = sound(&grammar.to_string()) else { continue };
        let long = [8, 40].map(|length| grammar.input(rng, length));
        ambiguous +=
            all_inputs(2).iter().chain(&long).filter(|input| check(language, input)).count();
    }
    assert!(ambiguous > 50, "{ambiguous}");
}

#[test]
fn so_it_does_around_skipped_text() {
    let mut count = 0;
    for seed in 0..150 {
        let (grammar, rng) = (Spaced::random(seed), &mut Rng::with_seed(seed));
        let Some(language) = sound(&grammar.to_string()) else { continue };
        for input in (0..4).filter_map(|_| grammar.sentence(rng, 20)) {
            check(language, &input);
            check(language, &input.replacen('a', "?", 1));
            count += 1;
        }
    }
    assert!(count > 200, "{count}");
}

fn sound(rules: &str) -> Option<Language> {
    let built = crate::try_compile(&format!("{LENIENT} {rules}"), None);
    built.1.is_empty().then(|| Language::of(built, rules))
}
