//! Values where some cannot be made: for a token that was made up, or after a `=>?` that fails.
//!
//! Such a node is *spoilt*, and so is each around it up to one whose rule has an `#[error]`
//! alternative. The values that a spoilt node would have taken are dropped. All others are still
//! made, so that every failure shows.

use super::{Cursor, Evaluator, Failure, Reason};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::parse::Output;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{ActionId, Class, Ending, Role};

/// The actions that go with one of a rule's.
#[derive(Clone, Copy)]
pub struct ErrorAction {
    /// The action that drops the rule's last value, if its values are kept.
    pub discard: Option<ActionId>,
    /// The action of the rule's `#[error]` alternative.
    pub fallback: Option<ActionId>,
}

/// A finished node or token that has no parent yet.
#[derive(Clone, Copy)]
struct Entry {
    /// How many children the evaluator had before it.
    mark: u32,
    /// How many values were held before it.
    held: u32,
    is_spoilt: bool,
}

pub(crate) struct ErrorValues<'a, R, A> {
    evaluator: &'a mut Evaluator<R, A>,
    /// One for each action.
    error_actions: &'static [ErrorAction],
    entries: Vec<Entry>,
    /// For each value that waits for its parent: the action that drops it.
    held: Vec<ActionId>,
    /// The positions of the tokens that have no fixed text, and how many nodes have reached.
    made_up: &'a [u32],
    reached: usize,
    /// The positions of the made-up tokens that no node holds yet.
    pending: Vec<u32>,
    /// The numbers of the actions that have failed, counted as the evaluator does.
    failed: Vec<u64>,
    most_failures: usize,
    pub failures: Vec<Failure>,
}

impl<'a, R, A> ErrorValues<'a, R, A>
where
    R: Reader,
    A: FnMut(ActionId, Cursor<'_, R>) -> Result<(), Failure>,
{
    /// `evaluator` may have stopped at a failure. What it has done is not done again.
    pub(crate) fn new(
        evaluator: &'a mut Evaluator<R, A>,
        error_actions: &'static [ErrorAction],
        made_up: &'a [u32],
        most_failures: usize,
    ) -> Self {
        evaluator.restart();
        let failures = evaluator.resume().into_iter().collect::<Vec<_>>();
        let failed = failures.iter().map(|_| evaluator.done).collect::<Vec<_>>();
        let (entries, held, pending) = Default::default();
        Self {
            evaluator,
            error_actions,
            entries,
            held,
            made_up,
            reached: 0,
            pending,
            failed,
            most_failures,
            failures,
        }
    }

    /// Whether the start has no value.
    pub(crate) fn is_spoilt(&self) -> bool {
        self.entries.iter().any(|entry| entry.is_spoilt)
    }

    fn here(&self) -> Entry {
        Entry { mark: self.evaluator.mark(), held: self.held.len() as u32, is_spoilt: false }
    }

    /// Whether `span` has a made-up token that no node so far has.
    fn claims_made_up(&mut self, span: &Range<u32>) -> bool {
        let new = self.made_up[self.reached..].iter().take_while(|&&it| it < span.end);
        self.reached += new.map(|&it| self.pending.push(it)).count();
        let outside = self.pending.partition_point(|&it| it < span.start);
        self.pending.drain(outside..).count() > 0
    }

    /// Runs `action`, and tells whether it has made its value.
    fn run(&mut self, action: ActionId, ending: &Ending, span: Range<u32>, mark: u32) -> bool {
        self.evaluator.act(action, ending.role, span, mark);
        if let Some(failure) = self.evaluator.resume() {
            self.failed.push(self.evaluator.met);
            if !matches!(*failure.0, Reason::Missing) {
                self.failures.push(failure);
            }
        }
        self.failed.binary_search(&self.evaluator.met).is_err()
    }
}

impl<R, A> Output for ErrorValues<'_, R, A>
where
    R: Reader,
    A: FnMut(ActionId, Cursor<'_, R>) -> Result<(), Failure>,
{
    fn needs_every_node() -> bool {
        false
    }

    fn can_forget() -> bool {
        false
    }

    fn mark(&self) -> u32 {
        self.entries.len() as u32
    }

    fn token(&mut self, class: Class, span: Range<u32>) {
        self.entries.push(self.here());
        self.evaluator.token(class, span);
    }

    fn add(&mut self, ending: &Ending, span: Range<u32>, mark: u32) {
        let is_made_up = ending.role != Role::Transparent && self.claims_made_up(&span);
        if matches!(ending.role, Role::Transparent | Role::Skipped) || self.has_failed() {
            return;
        }
        let first = self.entries.get(mark as usize).copied().unwrap_or(self.here());
        let mut is_spoilt = self.entries.drain(mark as usize..).any(|it| it.is_spoilt) | is_made_up;
        let span = self.evaluator.trimmed(ending.role, span);
        if let Some(action) = ending.action {
            let ErrorAction { discard, fallback } = self.error_actions[action.index()];
            for value in
                self.held.split_off(first.held as usize).into_iter().rev().filter(|_| is_spoilt)
            {
                self.run(value, ending, span.clone(), first.mark);
            }
            is_spoilt = is_spoilt || !self.run(action, ending, span.clone(), first.mark);
            is_spoilt = is_spoilt
                && !fallback.is_some_and(|it| self.run(it, ending, span.clone(), first.mark));
            self.held.extend(discard.filter(|_| !is_spoilt));
        }
        self.evaluator.replace_children(ending, span, first.mark);
        self.entries.push(Entry { is_spoilt, ..first });
    }

    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        self.evaluator.check(
            other_bytes + size_of_val(&self.entries[..]) + size_of_val(&self.held[..]),
            budget,
        )
    }

    fn has_failed(&self) -> bool {
        self.failures.len() > self.most_failures
            || self.failures.last().is_some_and(|it| matches!(*it.0, Reason::Limit(_)))
    }

    fn restart(&mut self) {
        self.evaluator.restart();
        (self.entries, self.held, self.pending, self.reached) = Default::default();
    }
}
