//! The rules that end at one position, from the inside out.
//!
//! An end waits for its [`Turn`]: later starts go first, and at one start, a rule goes before those
//! that can have it as their only child. With `S -> A | B; A -> x; B -> x`, both `A` and `B` have
//! ended when `S` has its turn, so it has met both of its ways and kept the better.

use super::cycles::Cycles;
use super::head::{Descent, End, Head, Turn};
use super::order::is_better;
use super::scene::{MOVE_STEPS, Scene};
use alloc::vec::Vec;
use grammar_tables::AltId;

#[derive(Default)]
pub(super) struct Ends {
    /// The reductions in order of their turns, with the next one last. No two have the same turn.
    waiting: Vec<End>,
    pub cycles: Cycles,
}

impl Ends {
    /// Starts again, with only the `first`.
    pub(super) fn restart(&mut self, first: Option<End>) {
        self.waiting.clear();
        self.waiting.extend(first);
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<End> {
        self.waiting.pop()
    }

    /// Whether an end in `turn` would have to wait for another, which it may be ranked against.
    #[inline(always)]
    pub(super) fn is_taken(&self, turn: Turn) -> bool {
        self.waiting.last().is_some_and(|other| other.turn >= turn)
    }

    /// Has the rule of `alt` end when its turn comes, unless it has a better way to.
    #[inline(always)]
    pub(super) fn offer(&mut self, scene: &mut Scene<'_>, head: Head, alt: AltId) {
        scene.steps += MOVE_STEPS;
        let Head { frame, children, log, source, .. } = head;
        let rule = scene.machine.table.endings[alt.index()].rule;
        if !scene.followed.has(rule) {
            return;
        }
        let (turn, trimmed) =
            (scene.turn(frame, rule), scene.trimmed_end(frame, rule, head.trimmed));
        let mut end =
            End { turn, rule, alt, children, log, trimmed, descent: Descent::default(), source };
        let may_end_again = scene.machine.rule_infos[rule.index()].may_end_again;
        if may_end_again && !self.cycles.is_new_end(scene, &mut end, head) {
            return;
        }
        if self.is_taken(turn) { self.queue(scene, end) } else { self.waiting.push(end) }
    }

    /// Puts `end` among those that go before it.
    #[inline(never)]
    fn queue(&mut self, scene: &mut Scene<'_>, end: End) {
        let Self { waiting, cycles } = self;
        let place = waiting.iter().rposition(|other| other.turn <= end.turn);
        scene.steps += (waiting.len() - place.unwrap_or(0)) as u64;
        match place.filter(|&place| waiting[place].turn == end.turn) {
            Some(place) => {
                cycles.contest_ends([&end, &waiting[place]]);
                if is_better(scene, &end, &waiting[place]) {
                    waiting[place] = end;
                }
            }
            None => waiting.insert(place.map_or(0, |before| before + 1), end),
        }
    }
}
