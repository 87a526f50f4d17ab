//! Puts the symbols that no terminal tells apart in one class.
//!
//! Each set splits the classes that it meets: `'a'..='z'` and `'e'` leave `e`, the other small
//! letters, and the rest. Every table then has a column for each class, and not for each character.

use super::values::{CLASS, Values};
use super::{Lexicon, Symbol, SymbolId, Terminal};
use crate::base::ranges::RangeSet;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Alphabet, Class, Interval, Kind};

/// The lexicon of `terminals`, each a string of sets of values.
pub(super) fn lexicon(values: Values, terminals: &[Vec<RangeSet>]) -> Lexicon {
    let mut sets = Interner::default();
    let terminal = |symbols: &Vec<RangeSet>| Terminal {
        symbols: symbols.iter().map(|set| SymbolId::new(sets.intern(set.clone()))).collect(),
        text: values.print(symbols),
    };
    let terminals = terminals.iter().map(terminal).collect::<Vec<_>>();
    let (mut alphabet, classes) = match values.kind {
        Kind::Text | Kind::Bytes => partition(values.kind, &sets.values),
        _ => {
            let names = values.names.iter().map(String::as_str).collect::<Vec<_>>();
            let mut alphabet = Alphabet::of_names(values.kind, &names, values.exact);
            if values.kind == Kind::Tokens {
                alphabet.any_case = Class::new(alphabet.classes);
                alphabet.message_labels = names.iter().map(|name| variant_names(name)).collect();
            }
            let beyond = RangeSet::range(alphabet.classes as u32..=u32::MAX - 1);
            (alphabet, sets.values.iter().map(|set| set.minus(&beyond)).collect::<Vec<_>>())
        }
    };
    let symbol = |(set, classes)| Symbol { classes, text: values.print(std::slice::from_ref(set)) };
    let symbols = sets.values.iter().zip(classes).map(symbol).collect::<Vec<_>>();
    let is_group = |symbol: &&Symbol| values.kind.is_made_of_bytes() && symbol.text.contains(CLASS);
    let groups = || symbols.iter().filter(is_group);
    alphabet.group_names = groups().map(|symbol| &symbol.text).collect();
    alphabet.groups = groups().map(|symbol| symbol.classes.values().map(Class)).collect();
    Lexicon {
        alphabet,
        terminals,
        symbols,
        patterns: values.patterns,
        lexemes: Default::default(),
        skip_rules: None,
    }
}

/// `Token::Number` for `[Token::Number(n) if *n > 0]`. A literal in it stays, as it says more.
fn variant_names(written: &str) -> String {
    let Some(pattern) = written.strip_prefix('[').and_then(|it| it.strip_suffix(']')) else {
        return written.into();
    };
    let pattern = pattern.split(" if ").next().unwrap_or(pattern);
    let words = pattern.split(|it: char| !(it.is_alphanumeric() || "_:".contains(it)));
    let names = words.filter(|word| word.contains(char::is_uppercase)).collect::<Vec<_>>();
    match &names[..] {
        _ if pattern.contains(['\'', '"']) && pattern.matches(['\'', '"']).count() % 2 == 0 => {
            pattern.into()
        }
        [] => written.into(),
        [_, _, ..] if pattern.contains('|') => names.join(" | "),
        [.., innermost] => (*innermost).into(),
    }
}

/// The coarsest alphabet in which each of `sets` is made of whole classes, and those classes.
fn partition(kind: Kind, sets: &[RangeSet]) -> (Alphabet, Vec<RangeSet>) {
    let end = if kind == Kind::Text { u32::from(char::MAX) + 1 } else { 0x100 };
    let edges =
        sets.iter().flat_map(RangeSet::ranges).flat_map(|range| [*range.start(), range.end() + 1]);
    // The surrogates are no characters, and go with whatever is before them.
    let mut firsts = edges
        .map(|edge| if edge == 0xd800 { 0xe000 } else { edge })
        .chain([0])
        .filter(|&it| it < end)
        .collect::<Vec<_>>();
    firsts.sort_unstable();
    firsts.dedup();
    let pieces = |set: &RangeSet| -> Vec<usize> {
        let index = |value| firsts.partition_point(|&first| first < value);
        set.ranges()
            .iter()
            .flat_map(|range| index(*range.start())..index(range.end() + 1))
            .collect()
    };

    // Each set splits the groups that it meets. Group 0 is in no set.
    let (mut groups, mut count) = (vec![0; firsts.len()], 0);
    for set in sets {
        let mut split = Map::default();
        for piece in pieces(set) {
            groups[piece] = *split.get_or_add(groups[piece], || {
                count += 1;
                count
            });
        }
    }

    let mut numbers = Interner::<usize>::default();
    numbers.intern(0);
    let classes = groups
        .iter()
        .map(|&group| Class::OTHER.0 + numbers.intern(group) as u32)
        .collect::<Vec<_>>();
    let intervals =
        firsts.iter().zip(&classes).map(|(&first, &class)| Interval { first, class: Class(class) });
    let alphabet =
        Alphabet::of_values(kind, Class::OTHER.index() + numbers.values.len(), intervals.collect());
    (
        alphabet,
        sets.iter()
            .map(|set| {
                pieces(set).into_iter().map(|piece| classes[piece]..=classes[piece]).collect()
            })
            .collect(),
    )
}
