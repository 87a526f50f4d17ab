//! How the stack heads of one column take a symbol, and so make the next.

use super::column::{Column, Group, Heads, Member, listed};
use super::cycles::Cycles;
use super::head::Head;
use super::prune::Pruner;
use super::scene::Scene;
use super::tails::{is_outrun, take_apart};
use crate::sort::sort_by_key;
use grammar_tables::Class;
use grammar_tables::left_corner::{Cell, Move, Row};

pub(super) struct Shift<'s, 'a> {
    pub scene: &'s mut Scene<'a>,
    pub heads: &'s mut Heads,
    pub cycles: &'s mut Cycles,
    pub pruner: &'s mut Pruner,
}

impl Shift<'_, '_> {
    /// Replaces the column with the stack heads that take the symbol, which has `classes`.
    #[inline]
    pub(super) fn take_symbol(mut self, classes: &[Class]) {
        let (machine, position) = (self.scene.machine, self.scene.position);
        let mut before = self.heads.renew();
        self.scene.position += 1;
        for group in &mut before.groups {
            let takes =
                |&class: &Class| machine.moves(group.row, class).first().is_some_and(takes_symbol);
            if group.frame.is_some() || classes.iter().any(takes) {
                let info = machine.info(group.row);
                if info.tail.is_some()
                    && !info.can_shift
                    && before.members.len() <= Column::FEW_MEMBERS
                {
                    take_apart(self.scene, group, &mut before.members);
                }
                self.pruner.prune(self.scene, group, &mut before.members, position);
                for &class in classes {
                    self.shift_group(group, &before.members, class);
                }
                close_frame(self.scene, group, &before.members);
            }
        }
        self.heads.spare = before;
        self.prune_lone_group();
    }

    /// Makes each move of `group` that takes a symbol of `class`.
    #[inline]
    fn shift_group(&mut self, group: &mut Group, members: &[Member], class: Class) {
        let Group { row, first, .. } = *group;
        let heads = || listed(first, members).map(|at| members[at as usize].head);
        let moves =
            self.scene.machine.moves(row, class).iter().take_while(|cell| takes_symbol(cell));
        for (rank, &cell) in moves.enumerate() {
            let is_decision = rank > 0 || self.scene.class == Class::OVERLAP;
            let to = match cell.as_move() {
                Move::Push(to) => {
                    if let Some(earliest) = heads().min_by_key(|head| head.trimmed) {
                        let head = group.push(self.scene.graph, self.scene.position - 1, earliest);
                        self.shift(head, to, is_decision, cell);
                    }
                    continue;
                }
                Move::Shift(to) => to,
                _ => row,
            };
            for head in heads() {
                self.shift(head, to, is_decision, cell);
            }
        }
    }

    #[inline]
    fn shift(&mut self, head: Head, to: Row, is_decision: bool, cell: Cell) {
        let Self { scene, heads, cycles, .. } = self;
        let trimmed = if scene.machine.info(to).is_trivia { head.trimmed } else { scene.position };
        let log = scene.log_if(is_decision, head.log, cell);
        heads.add(scene, cycles, Head { row: to, log, trimmed, ..head });
    }

    /// Prunes at once if that may settle the conflict, as the next symbol may raise it again.
    fn prune_lone_group(self) {
        let Self { scene, heads, cycles, pruner } = self;
        if let [mut group] = heads.column.groups[..]
            && heads.column.members.len() > 1
        {
            let mut before = heads.renew();
            pruner.prune(scene, &mut group, &mut before.members, scene.position);
            for at in listed(group.first, &before.members) {
                heads.add(scene, cycles, before.members[at as usize].head);
            }
            heads.spare = before;
        }
    }
}

/// Has the stack heads of `group` wait in the frame that they pushed, if they did.
#[inline]
fn close_frame(scene: &mut Scene<'_>, group: &Group, members: &[Member]) {
    let Some(frame) = group.frame else { return };
    let (start, is_tail) =
        (scene.graph.waiting.len(), scene.machine.info(group.row).tail.is_some());
    for waiter in listed(group.first, members).map(|at| members[at as usize].head) {
        if is_tail && is_outrun(scene, waiter, group, members) {
            scene.is_ambiguous = true;
            continue;
        }
        scene.graph.waiting.push(waiter);
        if let Some(branch) = scene.graph.branch_mut(waiter.frame) {
            branch.is_waited_in = true;
        }
    }
    let graph = &mut *scene.graph;
    // If they are reduced in this order, each goes straight to the front of the queue.
    sort_by_key(&mut graph.waiting[start..], |head| head.frame);
    let is_forked = !matches!(graph.waiting[start..], [only] if !graph.is_forked(only.frame));
    let waiting = start as u32..graph.waiting.len() as u32;
    let branch = graph.own_branch(frame);
    (branch.waiting, branch.is_forked) = (waiting, is_forked);
}

#[inline]
fn takes_symbol(cell: &Cell) -> bool {
    matches!(cell.as_move(), Move::Shift(_) | Move::Push(_) | Move::Run(_))
}
