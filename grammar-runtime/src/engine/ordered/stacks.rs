//! Call stacks as a recognizer sees them: only for what they let come next.
//!
//! Stacks are hash-consed, and simplified without changing the strings that they take. So the many
//! ways to nest `a ^ a ^ a …`, or to divide a run among the rounds of a loop, have a few stacks
//! between them, and what has failed on one way is known to fail on the others.

use super::moves::{Moves, State, StateId};
use alloc::vec::Vec;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Instruction, Program};

grammar_tables::index! {
    /// A [`Stack`].
    pub(super) struct StackId;
    /// A call of a rule at some position, whoever makes it.
    pub(super) struct CallId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stack {
    Empty,
    /// The bottom of a stack on which `call` is being summarised. An `attempt` that is given up leaves
    /// its configurations visited, so the next has a stack of its own.
    Summary {
        call: CallId,
        attempt: u32,
    },
    /// The caller goes on at `resume`. `depth` counts the entries down to the bottom.
    Return {
        resume: StateId,
        below: StackId,
        depth: u32,
    },
}

#[derive(Default)]
pub(super) struct Stacks {
    all: Interner<Stack>,
    /// What [`without_tail_calls`] gives for each state.
    remainders: Map<StateId, Option<StateId>>,
}

impl Stacks {
    pub(super) fn get(&self, id: StackId) -> Stack {
        self.all.values[id.index()]
    }

    pub(super) fn intern(&mut self, stack: Stack) -> StackId {
        StackId::new(self.all.intern(stack))
    }

    pub(super) fn len(&self) -> usize {
        self.all.values.len()
    }

    pub(super) fn contains(&self, stack: Stack) -> bool {
        self.all.contains(&stack)
    }

    /// A stack that takes what `resume` does up to the end of its frame, and then what `below` does.
    pub(super) fn pushed(
        &mut self,
        program: &Program,
        moves: &mut Moves,
        resume: StateId,
        below: StackId,
    ) -> Stack {
        let top = self.get(below);
        let remainder =
            self.remainders.get_or_add(resume, || without_tail_calls(program, moves, resume));
        let Some(resume) = *remainder else { return top };
        if let Stack::Return { resume: outer, below, depth } = top {
            // `x* x*` is `x*`, and of two loops over operators, one has all those of the other.
            let (inner, outer) = (moves.state(resume), moves.state(outer));
            if inner.address == outer.address
                && inner.caller.is_none()
                && is_final_loop(program, inner)
            {
                let min_precedence = inner.min_precedence.min(outer.min_precedence);
                return Stack::Return {
                    resume: moves.intern(State { min_precedence, ..outer }),
                    below,
                    depth,
                };
            }
        }
        Stack::Return { resume, below, depth: top.depth() + 1 }
    }

    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.remainders.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        self.all.bytes() + self.remainders.bytes()
    }
}

impl Stack {
    pub(super) fn depth(self) -> u32 {
        match self {
            Self::Empty | Self::Summary { .. } => 0,
            Self::Return { depth, .. } => depth,
        }
    }
}

fn is_final_loop(program: &Program, state: State) -> bool {
    matches!(
        program.instructions.get(state.address.index()),
        Instruction::Fork { is_final_loop: true, .. }
    )
}

/// `state` without the calls that have nothing left to take, unless that is all of them.
fn without_tail_calls(program: &Program, moves: &mut Moves, state: StateId) -> Option<StateId> {
    let (mut kept, mut next) = (Vec::new(), Some(state));
    while let Some(call) = next.map(|id| moves.state(id)) {
        match program.instructions.get(call.address.index()) {
            Instruction::End(_) | Instruction::Return => {}
            Instruction::Wrap { next, .. } => kept.push(call.at(next)),
            _ => kept.push(call),
        }
        next = call.caller;
    }
    kept.into_iter().rfold(None, |caller, call| Some(moves.intern(State { caller, ..call })))
}
