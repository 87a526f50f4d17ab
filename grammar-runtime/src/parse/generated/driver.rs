//! The way from a generated parser to its stack and its output.

use super::{CallStack, Stop};
use crate::limits::Budget;
use crate::parse::values::{RunsActions, View};
use crate::parse::{Builder, Output};
use crate::stats::{Algorithm, Stats};
use core::ops::Range;
use grammar_tables::{ActionId, OutlineId, Tag};

/// What a generated parser works on. The limits are looked at whenever a buffer has to grow.
pub struct Driver<'a, O> {
    stack: &'a mut CallStack,
    /// How many words of its window are in use.
    top: usize,
    output: &'a mut O,
}

/// Gives `parser` a stack and `output`, and counts how it ends.
#[inline]
pub(crate) fn drive<O: Output>(
    output: &mut O,
    stats: &mut Stats,
    budget: &Budget,
    parser: impl FnOnce(&mut CallStack, &mut O) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut stack = CallStack::new(budget);
    let outcome = parser(&mut stack, output).and_then(|()| stack.review(0, output));
    match outcome {
        Ok(()) => stats.count_answer(Algorithm::Generated),
        Err(Stop::Unfit) => {}
        Err(_) => stats.count_fallback(Algorithm::Generated),
    }
    outcome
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
        if self.top >= self.stack.window.len() - N {
            self.stack.spill(self.top, self.output)?;
            self.top = 0;
        }
        let (variables, own) = self.stack.window[self.top..][..=N].split_at_mut(N);
        variables.copy_from_slice(&saved);
        own[0] = label;
        self.top += N + 1;
        Ok(())
    }

    /// Closes the innermost call, and gives its label.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) -> u32 {
        self.restore::<1>()[0]
    }

    /// The variables that were saved with the call which has just been left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore<const N: usize>(&mut self) -> [u32; N] {
        loop {
            // One comparison finds both that the words are there, and that they are within the window.
            let first = self.top.wrapping_sub(N);
            if first <= self.stack.window.len() - N {
                self.top = first;
                return core::array::from_fn(|position| self.stack.window[first + position]);
            }
            self.top = self.stack.refill(self.top);
        }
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
            stack.review(top, builder).map(|()| builder.grow(at))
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
            stack.review(top, output).map(|()| output.grow())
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
