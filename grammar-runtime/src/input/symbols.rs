//! An input, read ahead.

use super::Reader;
use alloc::vec::Vec;
use grammar_tables::Class;

/// The classes of an input, by position.
#[derive(Clone, Default)]
pub(crate) struct Symbols {
    pub classes: Vec<Class>,
    /// In order: the positions of tokens that match several patterns, with their classes.
    pub overlaps: Vec<(usize, Vec<Class>)>,
}

impl Symbols {
    pub(crate) fn of(input: impl Reader) -> Self {
        let mut symbols = Self { classes: Vec::with_capacity(input.end()), overlaps: Vec::new() };
        for at in input.offsets().take_while(|&at| at < input.end()) {
            let class = input.read(at).0;
            if class == Class::OVERLAP {
                symbols.overlaps.push((symbols.len(), input.overlap(at)));
            }
            symbols.classes.push(class);
        }
        symbols
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.classes.len()
    }

    /// All the classes of the symbol at `position`.
    #[inline]
    pub(crate) fn at(&self, position: usize) -> &[Class] {
        match &self.classes[position] {
            &Class::OVERLAP => {
                &self.overlaps[self.overlaps.partition_point(|it| it.0 < position)].1
            }
            class => core::slice::from_ref(class),
        }
    }
}
