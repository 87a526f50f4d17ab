//! Random members of classes.

use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::hash::{GOLDEN_RATIO, mix};
use grammar_tables::{Alphabet, Class, Kind};

/// Words to use where any word will do.
const STRANGERS: [&str; 4] = ["word", "other", "?", "a word that no grammar has"];

/// A small generator, whose numbers are the same on every platform.
pub(super) struct Dice(pub u64);

impl Dice {
    /// A number up to and including `most`.
    pub(super) fn up_to(&mut self, most: u64) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN_RATIO);
        let bits = (0..3).fold(self.0, |bits, _| mix(0, bits ^ bits >> 32));
        ((u128::from(bits) * (u128::from(most) + 1)) >> 64) as u64
    }

    /// A number up to `most`, with each count of digits as likely as any other.
    pub(super) fn skewed(&mut self, most: u64) -> u64 {
        let digits = self.up_to((most | 1).ilog2().into());
        self.up_to(most >> digits)
    }

    pub(super) fn one_in(&mut self, count: u64) -> bool {
        self.up_to(count - 1) == 0
    }

    pub(super) fn pick<'a, T>(&mut self, all: &'a [T]) -> &'a T {
        &all[self.up_to(all.len() as u64 - 1) as usize]
    }
}

/// For each class: its characters or bytes, or the one number of its word.
pub(super) struct Letters(Vec<Vec<Range<u32>>>);

impl Letters {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        if alphabet.kind == Kind::Words {
            let own =
                |class| word(alphabet, class).map(|_| class.0..class.0 + 1).into_iter().collect();
            return Self((0..alphabet.classes).map(Class::new).map(own).collect::<Vec<_>>());
        }
        let ends = alphabet
            .intervals
            .iter()
            .skip(1)
            .map(|it| it.first)
            .chain([if alphabet.is_over_text() { u32::from(char::MAX) + 1 } else { 0x100 }]);
        let classes = alphabet.intervals.iter().map(|it| it.class).fold(Class::OTHER, Class::max);
        let mut members = vec![Vec::new(); classes.index() + 1];
        for (it, end) in alphabet.intervals.iter().zip(ends) {
            members[it.class.index()].push(it.first..end);
        }
        Self(members)
    }

    pub(super) fn has(&self, class: Class) -> bool {
        self.0.get(class.index()).is_some_and(|ranges| !ranges.is_empty())
    }

    /// A member of one of `classes`, which is mostly one that prints, if there are such.
    pub(super) fn pick(&self, classes: &[Class], dice: &mut Dice) -> u32 {
        const PRINTABLE: Range<u32> = 0x20..0x7f;
        const SURROGATES: Range<u32> = 0xd800..0xe000;
        /// One character in so many is picked from all of its range, and may be unprintable.
        const UNPRINTABLE: u64 = 16;
        let mut one = || {
            let ranges = &self.0[dice.pick(classes).index()];
            let range = dice.pick(ranges);
            let printable = range.start.max(PRINTABLE.start)..range.end.min(PRINTABLE.end);
            let range =
                if printable.is_empty() || dice.one_in(UNPRINTABLE) { range } else { &printable };
            let value = range.start + dice.up_to((range.end - range.start - 1).into()) as u32;
            // No range starts at a surrogate.
            if SURROGATES.contains(&value) && range.len() > 1 { range.start } else { value }
        };
        Some(one()).filter(|it| PRINTABLE.contains(it)).unwrap_or_else(one)
    }
}

/// A word of `class`.
pub(super) fn word(alphabet: &Alphabet, class: Class) -> Option<&str> {
    let own = (class >= Class::NAMED).then(|| alphabet.name(class));
    own.into_iter().chain(STRANGERS).find(|word| alphabet.class_of_word(word) == class)
}
