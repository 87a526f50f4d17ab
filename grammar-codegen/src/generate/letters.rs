//! The classes of characters or bytes, as the bytes that generated code looks at.

use super::flowgraph::Op;
use crate::base::{bitset::ClassSet, ranges::RangeSet};
use grammar_tables::{Alphabet, Class};

/// The bytes that characters past ASCII are made of.
const WIDE_BYTES: std::ops::RangeInclusive<u32> = 0x80..=0xff;

pub struct Letters {
    /// The class of each byte that is a symbol by itself.
    by_byte: Vec<Class>,
    /// The classes that have a character of several bytes.
    wide: RangeSet,
}

impl Letters {
    /// The letters of `alphabet`, or of its lexer.
    pub fn new(alphabet: &Alphabet) -> Self {
        let first_wide = *WIDE_BYTES.start();
        if !alphabet.is_over_text() {
            return Self {
                by_byte: (0..=u8::MAX).map(|it| alphabet.class_of_byte(it)).collect(),
                wide: RangeSet::default(),
            };
        }
        let later = alphabet.intervals.iter().filter(|it| it.first > first_wide).map(|it| it.class);
        Self {
            by_byte: (0..first_wide).map(|value| alphabet.search(value)).collect(),
            wide: later.chain([alphabet.search(first_wide)]).map(|class| class.0).collect(),
        }
    }

    /// The classes that some letter has.
    pub fn classes(&self) -> RangeSet {
        self.wide.union(&self.by_byte.iter().map(|class| class.0).collect())
    }

    /// The bytes that are each a letter of one of `classes`.
    pub fn single_bytes(&self, classes: &RangeSet) -> RangeSet {
        let all = self.by_byte.iter().zip(0_u32..);
        all.filter(|(class, _)| classes.contains(class.0)).map(|(_, byte)| byte).collect()
    }

    /// Those of `classes` that have a character of several bytes.
    pub fn wide_classes(&self, classes: &RangeSet) -> RangeSet {
        classes.within(&self.wide)
    }

    /// Whether `classes` have every such character, or none.
    pub fn needs_no_decoding(&self, classes: &RangeSet) -> bool {
        !classes.meets(&self.wide) || self.wide.minus(classes).is_empty()
    }

    /// The bytes that are sure to be part of a letter of one of `classes`.
    pub fn bytes(&self, classes: &RangeSet) -> RangeSet {
        let single = self.single_bytes(classes);
        let has_all_wide = classes.meets(&self.wide) && self.needs_no_decoding(classes);
        if has_all_wide { single.union(&RangeSet::range(WIDE_BYTES)) } else { single }
    }

    /// What passes a letter of one of `classes`.
    pub fn advance(&self, classes: &ClassSet) -> Op {
        if self.wide.values().any(|it| classes.contains(Class(it))) {
            Op::AdvanceChar
        } else {
            Op::Advance
        }
    }
}
