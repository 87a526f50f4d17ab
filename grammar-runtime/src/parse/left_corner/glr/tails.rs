//! Stack heads that differ in how deep a right recursion has gone.
//!
//! A *tail* is a state whose only call is the last of a right recursion, such as `L -> a.L`. Its
//! frames add nothing to the future of a stack head, so [`prune`](super::prune) could not see that
//! stacks with more or fewer of them are alike. Two steps take them out of the way:
//!
//! - In `L -> Text L | Text; Text -> a+`, a stack head that has cut a text in two is one frame above
//!   one that has not, and is ranked against that.
//! - In `S -> W*; W -> a W | a`, the stack heads that began a `W` at different places share one new
//!   frame for each `a`. Instead, each gets a frame of its own, and stays in it.

use super::column::{Group, Member, listed};
use super::graph::StackNode;
use super::head::Head;
use super::order::{Open, Ranking, Rules, rank};
use super::scene::{MOVE_STEPS, Scene};
use alloc::vec::Vec;
use grammar_tables::Class;
use grammar_tables::left_corner::Move;

/// More stack heads than this are cheaper together, as they can hardly be pruned.
const MOST_APART: usize = 16;

/// Whether `victim`, if it makes the call of its tail, loses to others of its `group` in the
/// frames below its own.
pub(super) fn is_outrun(
    scene: &mut Scene<'_>,
    victim: Head,
    group: &Group,
    members: &[Member],
) -> bool {
    let (width, position) = (scene.graph.width(victim.frame), scene.position - 1);
    // A frame at the position itself may not have its stack heads yet.
    if width > MOST_APART
        || scene.row(victim.frame) != group.row
        || scene.start(victim.frame) == position
    {
        return false;
    }
    let ours = Open { start: scene.start(victim.frame), trimmed: victim.trimmed };
    (0..width).all(|number| {
        let waiter = scene.graph.waiter(victim.frame, number);
        let rivals = listed(group.first, members).map(|at| members[at as usize].head);
        rivals.take(MOST_APART).find(|rival| rival.frame == waiter.frame).is_some_and(|rival| {
            let open = [Open { start: position, trimmed: rival.trimmed }, ours];
            let lists = [rival.children, waiter.children];
            rank(scene, lists, Some(open), Rules::Of(group.row)) == Ranking::First
        })
    })
}

/// Replaces each stack head of `group`, a tail, that is alone in the frame of another tail, with
/// one for each stack head that waits there.
#[inline(never)]
pub(super) fn take_apart(scene: &mut Scene<'_>, group: &mut Group, members: &mut Vec<Member>) {
    let (old, mut next) = (members.len(), group.first.take());
    while let Some(number) = next {
        let Member { head, next: after } = members[number as usize];
        if is_in_own_tail(scene, head) && is_alone(scene, head, &members[..old]) {
            for waiter in 0..scene.graph.width(head.frame) {
                let head = apart(scene, head, waiter);
                let next = group.first.replace(members.len() as u32);
                members.push(Member { head, next });
            }
        } else {
            members[number as usize].next = group.first.replace(number);
        }
        next = after;
    }
}

fn is_in_own_tail(scene: &Scene<'_>, head: Head) -> bool {
    scene.graph.branch(head.frame).is_some_and(|branch| {
        let [ours, its] = [head.row, branch.row].map(|row| scene.machine.info(row).tail);
        ours == its && branch.waiting.len() <= MOST_APART
    })
}

/// Whether nothing else in its frame can go on, which it might have to be ranked against.
fn is_alone(scene: &mut Scene<'_>, head: Head, members: &[Member]) -> bool {
    scene.steps += members.len() as u64;
    let goes_on = |row| {
        let mut moves = scene.machine.moves(row, scene.class).iter();
        scene.class == Class::OVERLAP
            || moves.any(|cell| !matches!(cell.as_move(), Move::Reduce(_)))
    };
    let is_other =
        |other: &Head| other.frame == head.frame && other.row != head.row && goes_on(other.row);
    !scene.graph.branch(head.frame).is_some_and(|branch| branch.is_waited_in)
        && !members.iter().any(|member| is_other(&member.head))
}

/// `head`, with only the numbered one of those that wait in its frame.
fn apart(scene: &mut Scene<'_>, head: Head, number: usize) -> Head {
    scene.steps += MOVE_STEPS;
    let graph = &mut *scene.graph;
    let waiter = graph.waiter(head.frame, number);
    // Nothing is ranked in a private frame, so it does not matter what its rule is made of.
    if graph.branch(waiter.frame).is_some_and(|branch| branch.is_private) {
        let source = head.source.resumed(waiter);
        let log = graph.join(waiter.log, head.log);
        return Head { frame: waiter.frame, log, source, ..head };
    }
    let shared = graph.own_branch(head.frame).clone();
    let at = shared.waiting.start + number as u32;
    let (waiting, is_forked) = (at..at + 1, graph.is_forked(waiter.frame));
    let frame = graph.add_branch(StackNode { waiting, is_forked, is_private: true, ..shared });
    Head { frame, ..head }
}
