//! The stack of a generated parser, and the way to its output.

use super::Stop;
use crate::engine::Scratch;
use crate::limits::{Budget, Exceeded};
use crate::parse::values::{RunsActions, View};
use crate::parse::{Builder, Output};
use crate::stats::Algorithm;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{ActionId, OutlineId, Tag};

/// The fewest words that a stack makes room for.
const FEWEST_WORDS: usize = 64;

/// The memory for the open calls. Each is its saved variables, and then the label that it returns to.
pub struct CallStack {
    /// All of these can be written, so a call takes one check of their bounds.
    words: Vec<u32>,
    budget: Budget,
}

/// What a generated parser works on. The limits are looked at whenever a buffer has to grow.
pub struct Driver<'a, O> {
    stack: &'a mut CallStack,
    /// How many of its words are in use.
    top: usize,
    output: &'a mut O,
}

/// Gives `parser` a stack and `output`, and counts how it ends.
#[inline]
pub(crate) fn drive<O: Output>(
    output: &mut O,
    scratch: &mut Scratch,
    budget: &Budget,
    parser: impl FnOnce(&mut CallStack, &mut O) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut stack =
        CallStack { words: core::mem::take(&mut scratch.calls), budget: budget.clone() };
    let outcome = parser(&mut stack, output).and_then(|()| stack.review(output, 0));
    scratch.calls = stack.words;
    match outcome {
        Ok(()) => scratch.stats.count_answer(Algorithm::Generated),
        Err(Stop::Unfit) => {}
        Err(_) => scratch.stats.count_fallback(Algorithm::Generated),
    }
    outcome
}

impl CallStack {
    /// Whether there is memory for so many `words`, beside `output`.
    #[inline]
    fn review(&self, output: &impl Output, words: usize) -> Result<(), Stop> {
        output.check(words * size_of::<u32>(), &self.budget).map_err(|limit| match limit {
            Exceeded::Length => Stop::Length,
            _ => Stop::Memory,
        })
    }

    /// Makes room for so many `words`. It doubles, but not past the limit, so it is asked again there.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, output: &impl Output, words: usize) -> Result<(), Stop> {
        self.review(output, words)?;
        let allowed = self.budget.memory_left() / size_of::<u32>();
        self.words.resize((2 * words).max(FEWEST_WORDS).min(allowed).max(words), 0);
        Ok(())
    }
}

impl<'a, O: Output> Driver<'a, O> {
    /// Generated code gets the two as arguments of their own, as only then does LLVM know that nothing else points to them.
    #[inline(always)]
    pub fn new(stack: &'a mut CallStack, output: &'a mut O) -> Self {
        Self { stack, top: 0, output }
    }

    /// Fails unless each offset up to `end` fits a node.
    #[inline]
    pub fn admit(&self, end: usize) -> Result<(), Stop> {
        if end < u32::MAX as usize { Ok(()) } else { Err(Stop::Length) }
    }

    /// Opens a call that returns to `label` or one after it, and keeps the variables `saved` until then.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call<const N: usize>(&mut self, label: u32, saved: [u32; N]) -> Result<(), Stop> {
        let top = self.top + N + 1;
        while top > self.stack.words.len() {
            self.stack.grow(self.output, top)?;
        }
        let (variables, own) = self.stack.words[self.top..top].split_at_mut(N);
        variables.copy_from_slice(&saved);
        (own[0], self.top) = (label, top);
        Ok(())
    }

    /// Closes the innermost call, and gives its label.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) -> u32 {
        self.top -= 1;
        self.stack.words[self.top]
    }

    /// The variables that were saved with the call which has just been left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore<const N: usize>(&mut self) -> [u32; N] {
        let saved = self.stack.words[..self.top].last_chunk().expect("the call has saved them");
        self.top -= N;
        *saved
    }

    /// See [`Output::mark`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> u32 {
        self.output.mark()
    }
}

impl Driver<'_, Builder> {
    /// Adds a node that is not empty, over `span`, whose children came after `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, outline: u32, span: Range<u32>, mark: u32) -> Result<(), Stop> {
        #[cold]
        fn grow(builder: &mut Builder, stack: &CallStack, top: usize, at: u32) -> Result<(), Stop> {
            stack.review(builder, top).map(|()| builder.grow(at))
        }
        // After a loop, the compiler knows that there is room.
        while self.output.is_full() {
            grow(self.output, self.stack, self.top, span.end)?;
        }
        self.output.push(OutlineId(outline), span, mark);
        Ok(())
    }

    /// Like [`Self::node`], for an empty node `at` an offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn empty_node(&mut self, outline: u32, at: u32, mark: u32) -> Result<(), Stop> {
        self.output.note_empty_node();
        self.node(outline, at..at, mark)
    }
}

impl<O: RunsActions> Driver<'_, O> {
    /// Runs `action` on a node over `span`. Its children are those after `mark`, if any were kept.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn act(
        &mut self,
        action: u32,
        span: Range<u32>,
        mark: Option<u32>,
        view: View,
    ) -> Result<(), Stop> {
        let has_value = self.output.run(ActionId(action), span, mark, view);
        if has_value { Ok(()) } else { Err(Stop::Failed) }
    }

    /// The height of the stack of values that `action` reports on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(&mut self, action: u32) -> u32 {
        self.output.height(ActionId(action))
    }

    /// Keeps a child for the action of its parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep(&mut self, tag: u32, span: Range<u32>) -> Result<(), Stop> {
        #[cold]
        #[inline(never)]
        fn grow(output: &mut impl RunsActions, stack: &CallStack, top: usize) -> Result<(), Stop> {
            stack.review(output, top).map(|()| output.grow())
        }
        while self.output.is_full() {
            grow(self.output, self.stack, self.top)?;
        }
        self.output.keep(Tag(tag), span);
        Ok(())
    }

    /// Drops the children after `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn forget(&mut self, mark: u32) {
        self.output.forget(mark);
    }
}
