//! An input, read ahead of the parser, so that going back reads nothing again.

use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::hash::Interner;
use grammar_tables::{Class, Program, SetId};

/// Positions have 32 bits, and go on past the last symbol, by one for each `EOF` that is taken.
pub(super) const MOST_POSITIONS: usize = u32::MAX as usize / 2;

/// The symbols of one input. A *position* counts these, where an offset counts the input's own units.
#[derive(Default)]
pub(crate) struct Symbols {
    classes: Vec<Class>,
    /// For each position: the symbol's offsets, without skipped text. Only a tree needs them, and
    /// only if they differ from the positions.
    spans: Vec<Range<u32>>,
    /// The offset of the end of the input.
    end: u32,
    /// The classes of each token that matches several patterns. Such a token gets one more class,
    /// counted down from [`Self::FIRST_OVERLAP`], which stays the same from one input to the next.
    overlaps: Interner<Vec<Class>>,
}

impl Symbols {
    const FIRST_OVERLAP: u32 = u32::MAX - 1;

    pub(super) fn read<R: Reader>(
        &mut self,
        input: R,
        keeps_spans: bool,
        budget: &Budget,
    ) -> Result<(), Exceeded> {
        if input.end() >= u32::MAX as usize {
            return Err(Exceeded::Length);
        }
        self.end = input.end() as u32;
        self.classes.clear();
        self.spans.clear();
        let mut at = input.start();
        // A lexer's token buffer, the commonest input here, has no overlaps.
        if R::COUNTS_SYMBOLS && R::HAS_TRIVIA {
            budget.hold(input.end() * size_of::<Class>())?;
            self.classes.extend((0..input.end()).map(|at| input.read(at).0));
            at = input.end();
        }
        while at < input.end() {
            if self.classes.len() == self.classes.capacity() {
                budget.hold(self.bytes())?;
            }
            let (class, trimmed_end, next) = input.read_trimmed(at);
            let class = if class == Class::OVERLAP {
                self.class_of_overlap(input.overlap(at))
            } else {
                class
            };
            self.classes.push(class);
            if keeps_spans && !R::COUNTS_SYMBOLS {
                self.spans.push(at as u32..trimmed_end as u32);
            }
            at = next;
        }
        if self.classes.len() < MOST_POSITIONS { Ok(()) } else { Err(Exceeded::Length) }
    }

    #[cold]
    fn class_of_overlap(&mut self, classes: Vec<Class>) -> Class {
        Class(Self::FIRST_OVERLAP - self.overlaps.intern(classes) as u32)
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.classes.len() as u32
    }

    /// The class at `position`, which is [`Class::END`] past the last symbol.
    #[inline]
    pub(crate) fn class(&self, position: u32) -> Class {
        self.classes.get(position as usize).copied().unwrap_or(Class::END)
    }

    /// The offsets of the symbol at `position`. Each `EOF` has one of its own, past the end.
    #[inline]
    pub(crate) fn span(&self, position: u32) -> Range<u32> {
        self.spans.get(position as usize).cloned().unwrap_or_else(|| {
            let start = self.end + (position - self.len());
            start..start + 1
        })
    }

    /// Whether a symbol of `class` is in `set`. The end of the input counts as `EOF` too.
    pub(super) fn is_in(&self, program: &Program, set: SetId, class: Class) -> bool {
        let holds = |class: Class| program.sets.contains(set, class);
        match self.overlaps.values.get((Self::FIRST_OVERLAP - class.0) as usize) {
            Some(classes) => classes.iter().copied().any(holds),
            None => {
                holds(class) || (class == Class::END && program.end_of_input.is_some_and(holds))
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.classes[..]) + size_of_val(&self.spans[..])
    }
}
