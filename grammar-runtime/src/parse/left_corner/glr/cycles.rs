//! Rules that derive each other alone.
//!
//! With `A -> B | x; B -> A | x` on `x`, the best tree of `A` is `(A (B x))`, but below a `B` it is
//! `(A x)`. The search keeps one tree of a rule whatever is above it, and drops an end that closes
//! a cycle. That is right if the end would have lost anyway, or if no rule on the cycle has a
//! second way to those symbols, by which its child could avoid the cycle. Otherwise it gives up.

use super::head::{Descent, End, Head, Turn};
use super::order::is_better;
use super::scene::Scene;
use alloc::vec::Vec;
use grammar_tables::Role;
use grammar_tables::left_corner::ChildrenSoFar;

/// The cycles that have been met at the open position.
#[derive(Default)]
pub(super) struct Cycles {
    /// The ends of rules that a cycle could end again.
    pub made: Vec<End>,
    /// The starts from which a rule on a cycle has had two ways.
    contested: Vec<u32>,
    /// The starts from which the better of two ways has closed a cycle.
    closed: Vec<u32>,
}

impl Cycles {
    /// Moves on to the next position. Returns whether the ends of this one were the right ones.
    #[inline]
    pub(super) fn conclude(&mut self) -> bool {
        // Later starts end first, so these are in falling order.
        let is_closed = |start: &u32| self.closed.binary_search_by(|it| start.cmp(it)).is_ok();
        let is_sure = !self.contested.iter().any(is_closed);
        self.made.clear();
        self.contested.clear();
        self.closed.clear();
        is_sure
    }

    /// The end that has had `turn`.
    fn made_in(&self, turn: Turn) -> Option<End> {
        let mut made = self.made.iter().rev().take_while(|made| made.turn.start() == turn.start());
        made.find(|made| made.turn == turn).copied()
    }

    /// Whether `end`, made by `head`, is the first of its rule, and closes no cycle.
    #[inline(never)]
    pub(super) fn is_new_end(&mut self, scene: &mut Scene<'_>, end: &mut End, head: Head) -> bool {
        let made = self.made_in(end.turn);
        if scene.machine.grammar.rule(end.rule).role == Role::Skipped {
            return made.is_none();
        }
        let below = below(scene, head);
        let Some(descent) = below.with(scene.machine.rule_infos[end.rule.index()].seat) else {
            scene.has_given_up = true;
            return false;
        };
        end.descent = descent;
        let closes_cycle = descent == below;
        if !closes_cycle && made.is_none() {
            return true;
        }
        let start = end.turn.start();
        let would_win = made.is_none_or(|made| is_better(scene, end, &made));
        match (closes_cycle, would_win) {
            (true, true) => self.closed.push(start),
            (true, false) => {}
            // The loser has been built on already.
            (false, true) => scene.has_given_up = true,
            (false, false) => self.contested.push(start),
        }
        false
    }

    /// Notes that two ends of one rule have met.
    pub(super) fn contest_ends(&mut self, ends: [&End; 2]) {
        if ends.iter().any(|end| end.descent.rules() > 1) {
            self.contested.push(ends[0].turn.start());
        }
    }

    /// Notes that two stack heads have met.
    #[inline(never)]
    pub(super) fn contest_heads(&mut self, scene: &Scene<'_>, heads: [Head; 2]) {
        if heads.iter().any(|&head| below(scene, head).rules() > 0) {
            let start = scene.start(heads[0].frame);
            self.contested.push(start);
        }
    }
}

/// The rules over the same symbols as `head` has had.
fn below(scene: &Scene<'_>, head: Head) -> Descent {
    match scene.machine.info(head.row).lead {
        ChildrenSoFar::First(_) | ChildrenSoFar::Among(_) => head.descent,
        ChildrenSoFar::Empty | ChildrenSoFar::Several => Descent::default(),
    }
}
