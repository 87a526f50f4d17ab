//! Runs a grammar's actions on a derivation, without building its tree.
//!
//! The values are on stacks in the generated code, one for each type. Here is a stack of the
//! children that some action looks at, each as a span and a [`Tag`]. When a node ends, its action
//! reads them through a [`Cursor`], and the node takes their place. An action that only takes
//! values, as in `l:E '+' r:E`, looks at no children.

mod child;
mod cursor;
mod division;
mod error_values;
mod failure;
mod repaired;
mod stacks;

use super::{Output, TrimmedEnd};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded, Limits};
use alloc::vec::Vec;
use child::Child;
pub(crate) use child::{Tags, holds};
use core::ops::Range;
use cursor::BuildContext;
pub use cursor::{Cursor, Divisions, View};
pub use division::Pattern;
pub(crate) use division::takers;
pub use error_values::ErrorAction;
pub(crate) use error_values::ErrorValues;
pub use failure::Failure;
pub(crate) use failure::Reason;
use grammar_tables::{ActionId, Class, Ending, Role, Tag};
pub use repaired::Repaired;
pub use stacks::{gather, gather_pairs, last, pop, pop_above, present, push};

/// Leads from the `build` in a module to the actions, which stand outside it. Its `Parser`
/// implements it once, so that the types are inferred.
pub trait Build<Input, State, Outcome> {
    fn build(input: Input, state: State) -> Outcome;
}

/// What a generated parser needs of an `Evaluator`. It knows which children each action looks at, so it
/// keeps only those.
pub trait RunsActions: Output {
    /// Runs `action` on the children after `mark`, and says whether it has made its value.
    fn run(&mut self, action: ActionId, span: Range<u32>, mark: Option<u32>, view: View) -> bool;

    /// The height that `action` reports.
    fn height(&mut self, action: ActionId) -> u32;

    /// Whether another child needs more memory.
    fn is_full(&self) -> bool;

    fn grow(&mut self);

    fn keep(&mut self, tag: Tag, span: Range<u32>);

    /// Drops the children after `mark`.
    fn forget(&mut self, mark: u32);
}

pub(crate) struct Evaluator<R, A> {
    call: BuildContext<R>,
    actions: A,
    children: Vec<Child>,
    /// For each class: whether such a token is a child that is looked at.
    kept_tokens: &'static [bool],
    trimmed_end: TrimmedEnd,
    /// How many actions were met since the start, and the most that were before a restart.
    met: u64,
    done: u64,
    /// How many were met up to the one with the failure.
    failed_at: u64,
    pub failure: Option<Failure>,
}

impl<R, A> Evaluator<R, A> {
    pub(crate) fn new(input: R, limits: Limits, kept_tokens: &'static [bool], actions: A) -> Self {
        let (call, children) = (BuildContext { input, limits, height: 0.into() }, Vec::new());
        Self {
            call,
            actions,
            children,
            kept_tokens,
            trimmed_end: TrimmedEnd(0),
            met: 0,
            done: 0,
            failed_at: 0,
            failure: None,
        }
    }
}

impl<R, A> Evaluator<R, A>
where
    R: Reader,
    A: FnMut(ActionId, Cursor<'_, R>) -> Result<(), Failure>,
{
    /// The `span` of a node, without the skipped text at its end.
    #[inline(always)]
    fn trimmed(&mut self, role: Role, Range { start, end }: Range<u32>) -> Range<u32> {
        start..if start == end { end } else { self.trimmed_end.trim(role, end, R::HAS_TRIVIA) }
    }

    /// Runs `action` on the children after `mark`, unless it has run before, or one has failed.
    #[inline(always)]
    fn act(&mut self, action: ActionId, role: Role, span: Range<u32>, mark: u32) {
        if self.met < self.done {
            self.met += 1;
        } else {
            let view = if role == Role::Node && !R::HAS_TRIVIA {
                View::WithBareSymbols
            } else {
                View::Kept
            };
            self.run(action, span, Some(mark), view);
        }
    }

    #[inline(always)]
    fn replace_children(&mut self, ending: &Ending, span: Range<u32>, mark: u32) {
        self.forget(mark);
        if let Some(tag) = ending.tag {
            self.keep(tag, span);
        }
    }

    /// Gives the failure, if there was one, and has the actions after it run again.
    fn resume(&mut self) -> Option<Failure> {
        self.failure.take().inspect(|_| self.done = self.failed_at)
    }
}

impl<R, A> RunsActions for Evaluator<R, A>
where
    R: Reader,
    A: FnMut(ActionId, Cursor<'_, R>) -> Result<(), Failure>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(
        &mut self,
        action: ActionId,
        Range { start, end }: Range<u32>,
        mark: Option<u32>,
        view: View,
    ) -> bool {
        self.met += 1;
        let children = mark.map_or(&[][..], |mark| &self.children[mark as usize..]);
        let cursor = Cursor::new(&self.call, children, start as usize..end as usize, view);
        let Err(failure) = (self.actions)(action, cursor) else { return true };
        (self.failure, self.failed_at, self.done) = (Some(failure), self.met, u64::MAX);
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn height(&mut self, action: ActionId) -> u32 {
        let outcome = (self.actions)(action, Cursor::new(&self.call, &[], 0..0, View::Kept));
        debug_assert!(outcome.is_ok(), "a report cannot fail");
        self.call.height.get()
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.children.len() == self.children.capacity()
    }

    fn grow(&mut self) {
        self.children.reserve(1);
    }

    #[inline(always)]
    fn keep(&mut self, tag: Tag, Range { start, end }: Range<u32>) {
        self.children.push(Child { tag, start, end });
    }

    #[inline(always)]
    fn forget(&mut self, mark: u32) {
        self.children.truncate(mark as usize);
    }
}

impl<R, A> Output for Evaluator<R, A>
where
    R: Reader,
    A: FnMut(ActionId, Cursor<'_, R>) -> Result<(), Failure>,
{
    #[inline(always)]
    fn needs_every_node() -> bool {
        false
    }

    /// An action runs only once, so a parser cannot start over.
    fn can_forget() -> bool {
        false
    }

    #[inline(always)]
    fn mark(&self) -> u32 {
        self.children.len() as u32
    }

    #[inline(always)]
    fn token(&mut self, class: Class, span: Range<u32>) {
        self.trimmed_end = TrimmedEnd(span.end);
        if self.kept_tokens.get(class.index()) == Some(&true) {
            self.keep(Tag(class.0), span);
        }
    }

    #[inline(always)]
    fn add(&mut self, ending: &Ending, span: Range<u32>, mark: u32) {
        if matches!(ending.role, Role::Transparent | Role::Skipped) {
            return;
        }
        let span = self.trimmed(ending.role, span);
        if let Some(action) = ending.action {
            self.act(action, ending.role, span.clone(), mark);
        }
        self.replace_children(ending, span, mark);
    }

    #[inline]
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        budget.hold(size_of_val(&self.children[..]) + other_bytes)
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// The values stay, and the actions that made them do not run again.
    fn restart(&mut self) {
        self.children.clear();
        (self.trimmed_end, self.met, self.done) = (TrimmedEnd(0), 0, self.met.max(self.done));
    }
}
