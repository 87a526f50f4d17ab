//! Stack heads in one state whose frames differ, but hold the same states.
//!
//! With `Doc -> Text*; Text -> a+` on `aaa`, a `Text` may have begun at each `a`. All those stack
//! heads have the same future, so each rule that is open will end at the same place in all. That is
//! enough to rank them in the frame that they share, here `Doc`'s, without waiting for the end. So
//! a run that two rules could own keeps a few stack heads, and not one for each symbol.

use super::column::{Group, Member, listed};
use super::head::{FrameId, Head};
use super::order::{Open, Ranking, Rules, rank};
use super::scene::Scene;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::left_corner::Row;

/// How many frames down the states are compared.
const DEEPEST: usize = 16;
/// Only so many of a group are compared. A larger one has mostly stacks of different depths.
const MOST_RIVALS: usize = 64;
/// The most steps spent on one stack head.
const MOST_STEPS: u64 = 512;

/// A frame on the way down from another stack head, and where that one's last terminal ends.
#[derive(Clone, Copy)]
struct Rival {
    frame: FrameId,
    trimmed: u32,
}

#[derive(Default)]
pub(super) struct Pruner {
    /// The rivals at each depth that is being compared, one depth after the other.
    rivals: Vec<Rival>,
}

impl Pruner {
    /// Drops the stack heads of `group`, which is at `position`, that cannot make the chosen tree.
    #[inline]
    pub(super) fn prune(
        &mut self,
        scene: &mut Scene<'_>,
        group: &mut Group,
        members: &mut [Member],
        position: u32,
    ) {
        if group.first.is_none_or(|first| members[first as usize].next.is_none()) {
            return;
        }
        let (mut before, mut next) = (None::<u32>, group.first);
        for _ in 0..MOST_RIVALS {
            let Some(number) = next else { break };
            let Member { head, next: after } = members[number as usize];
            let row = scene.row(head.frame);
            self.rivals.clear();
            for other in listed(group.first, members).take(MOST_RIVALS) {
                let other = members[other as usize].head;
                self.offer_rival(
                    scene,
                    Rival { frame: other.frame, trimmed: other.trimmed },
                    head.frame,
                    row,
                );
            }
            let (victim, most_steps) =
                (Rival { frame: head.frame, trimmed: head.trimmed }, scene.steps + MOST_STEPS);
            // A frame at the position itself does not have its stack heads yet.
            if scene.start(head.frame) < position
                && self.is_beaten(scene, victim, 0..self.rivals.len(), DEEPEST, most_steps)
            {
                scene.is_ambiguous = true;
                match before {
                    Some(before) => members[before as usize].next = after,
                    None => group.first = after,
                }
            } else {
                before = Some(number);
            }
            next = after;
        }
    }

    fn offer_rival(&mut self, scene: &mut Scene<'_>, rival: Rival, victim: FrameId, row: Row) {
        scene.steps += 1;
        if rival.frame != victim && scene.row(rival.frame) == row {
            self.rivals.push(rival);
        }
    }

    /// Whether each way down from `victim` has the same states as one from its `rivals`, and loses
    /// to it where they meet.
    fn is_beaten(
        &mut self,
        scene: &mut Scene<'_>,
        victim: Rival,
        rivals: Range<usize>,
        depth: usize,
        most_steps: u64,
    ) -> bool {
        if rivals.is_empty() || depth == 0 {
            return false;
        }
        let row = scene.row(victim.frame);
        (0..scene.graph.width(victim.frame)).all(|number| {
            let Head { frame, children, .. } = scene.graph.waiter(victim.frame, number);
            let ours = Open { start: scene.start(victim.frame), trimmed: victim.trimmed };
            self.rivals.truncate(rivals.end);
            for rival in rivals.clone() {
                let rival = self.rivals[rival];
                let theirs = Open { start: scene.start(rival.frame), trimmed: rival.trimmed };
                for number in 0..scene.graph.width(rival.frame) {
                    let Head { frame: its_frame, children: its_children, .. } =
                        scene.graph.waiter(rival.frame, number);
                    if scene.steps > most_steps {
                        return false;
                    } else if its_frame != frame {
                        self.offer_rival(
                            scene,
                            Rival { frame: its_frame, ..rival },
                            frame,
                            scene.row(frame),
                        );
                    } else if rank(
                        scene,
                        [its_children, children],
                        Some([theirs, ours]),
                        Rules::Of(row),
                    ) == Ranking::First
                    {
                        return true;
                    }
                }
            }
            self.is_beaten(
                scene,
                Rival { frame, ..victim },
                rivals.end..self.rivals.len(),
                depth - 1,
                most_steps,
            )
        })
    }
}
