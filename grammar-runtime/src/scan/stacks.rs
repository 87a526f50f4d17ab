//! Stacks that share what they have in common, so that a copy of one is a number.

use alloc::vec::Vec;

/// A stack, as its number. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Stack(u32);

#[derive(Clone, Copy)]
struct Link {
    value: u32,
    below: Stack,
}

#[derive(Clone, Default)]
pub(super) struct Stacks(Vec<Link>);

impl Stacks {
    pub(super) fn push(&mut self, below: Stack, value: u32) -> Stack {
        self.0.push(Link { value, below });
        Stack(self.0.len() as u32)
    }

    /// The top of `stack`, and what is below that.
    pub(super) fn pop(&self, stack: Stack) -> Option<(u32, Stack)> {
        let link = self.0[stack.0.checked_sub(1)? as usize];
        Some((link.value, link.below))
    }

    /// The values of `stack`, from the top down.
    pub(super) fn values(&self, stack: Stack) -> impl Iterator<Item = u32> {
        core::iter::successors(self.pop(stack), |&(_, below)| self.pop(below))
            .map(|(value, _)| value)
    }

    /// Drops all but the `live` stacks, which get new numbers.
    pub(super) fn keep_only<'a>(&mut self, live: impl IntoIterator<Item = &'a mut Stack>) {
        let old = core::mem::take(self);
        for stack in live {
            let values = old.values(*stack).collect::<Vec<_>>();
            *stack = values.into_iter().rfold(Stack::default(), |below, it| self.push(below, it));
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}
