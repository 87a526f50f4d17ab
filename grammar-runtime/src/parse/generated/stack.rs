//! The open calls of a generated parser.

use super::Stop;
use crate::limits::{Budget, Exceeded};
use crate::parse::Output;
use alloc::vec::Vec;
use grammar_tables::left_corner::MOST_SAVED_VARIABLES;

/// Room for two of the largest calls, so that neither moving words out nor back has to follow the other at once.
const WINDOW: usize = 2 * (MOST_SAVED_VARIABLES + 1);

/// Each call is its saved variables, and then the label that it returns to. Most inputs nest so little that
/// this allocates nothing. The parser itself counts the words of the window that are in use, as `top`.
pub struct CallStack {
    /// The innermost words.
    pub(super) window: [u32; WINDOW],
    below: Vec<u32>,
    budget: Budget,
}

impl CallStack {
    #[inline]
    pub(super) fn new(budget: &Budget) -> Self {
        Self { window: [0; WINDOW], below: Vec::new(), budget: budget.clone() }
    }

    /// Whether there is memory for the stack, beside `output`.
    #[inline]
    pub(super) fn review(&self, top: usize, output: &impl Output) -> Result<(), Stop> {
        let bytes = (self.below.len() + top) * size_of::<u32>();
        output.check(bytes, &self.budget).map_err(|limit| match limit {
            Exceeded::Length => Stop::Length,
            _ => Stop::Memory,
        })
    }

    /// Empties the window.
    #[cold]
    #[inline(never)]
    pub(super) fn spill(&mut self, top: usize, output: &impl Output) -> Result<(), Stop> {
        self.review(top, output)?;
        self.below.extend_from_slice(&self.window[..top]);
        Ok(())
    }

    /// Moves up to half a window of words back in, and gives the new top.
    #[cold]
    #[inline]
    pub(super) fn refill(&mut self, top: usize) -> usize {
        let first = self.below.len().saturating_sub(WINDOW / 2);
        let count = self.below.len() - first;
        assert!(count > 0, "a call is open");
        self.window.copy_within(..top, count);
        self.window[..count].copy_from_slice(&self.below[first..]);
        self.below.truncate(first);
        top + count
    }
}
