//! The rules as instructions for the backtracking parser of `#[choose(ordered)]`.

use crate::array::{Array, Lists, Record, Word, record};
use crate::bitmap::ClassSets;
use crate::index::{AltId, Class, SetId};
use crate::tree_grammar::Ending;

crate::index! {
    /// A position in [`Program::instructions`].
    pub struct Address;
    /// A position in [`Program::forks`].
    pub struct ForkId;
}

/// One step of a backtracking parser.
///
/// Direct left recursion is written as a loop over the rule's operators. Each call passes a minimum
/// precedence, as in precedence climbing, and the callee's loop takes no operator below that.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Takes a symbol of the set.
    Take {
        set: SetId,
        next: Address,
    },
    /// Takes a symbol that is a whole node, in place of a call of the rule of `alt`.
    Leaf {
        set: SetId,
        alt: AltId,
        next: Address,
    },
    /// Tries the branches of the fork in order.
    Fork {
        fork: ForkId,
        /// Whether it heads a repetition whose exit ends the rule.
        is_final_loop: bool,
    },
    Call {
        entry: Address,
        min_precedence: u32,
        next: Address,
    },
    /// Makes a node of the alternative, and returns.
    End(AltId),
    /// Makes a node of the alternative, which is the left operand of any operator that comes next.
    Wrap {
        alt: AltId,
        next: Address,
    },
    /// Leaves the loop over operators, and returns.
    Return,
    /// Begins a part that has to take a symbol, such as one round of a repetition.
    BeginNonEmpty {
        next: Address,
    },
    /// Ends that part, and fails if it has taken none.
    EndNonEmpty {
        next: Address,
    },
    /// Succeeds at the end of the input.
    Accept,
}

impl Record for Instruction {
    type Packed = [u8; 16];

    #[inline(always)]
    fn unpack(packed: &[u8; 16]) -> Self {
        let [kind, first, second, next] =
            core::array::from_fn(|at| u32::unpack(&packed.as_chunks().0[at]));
        let (set, entry, alt, next) = (SetId(first), Address(first), AltId(second), Address(next));
        match kind {
            0 => Self::Take { set, next },
            1 => Self::Leaf { set, alt, next },
            2 => Self::Fork { fork: ForkId(first), is_final_loop: second != 0 },
            3 => Self::Call { entry, min_precedence: second, next },
            4 => Self::End(alt),
            5 => Self::Wrap { alt, next },
            6 => Self::Return,
            7 => Self::BeginNonEmpty { next },
            8 => Self::EndNonEmpty { next },
            _ => Self::Accept,
        }
    }

    fn pack(self) -> [u8; 16] {
        let words = match self {
            Self::Take { set, next } => [0, set.0, 0, next.0],
            Self::Leaf { set, alt, next } => [1, set.0, alt.0, next.0],
            Self::Fork { fork, is_final_loop } => [2, fork.0, is_final_loop.into(), 0],
            Self::Call { entry, min_precedence, next } => [3, entry.0, min_precedence, next.0],
            Self::End(alt) => [4, 0, alt.0, 0],
            Self::Wrap { alt, next } => [5, 0, alt.0, next.0],
            Self::Return => [6, 0, 0, 0],
            Self::BeginNonEmpty { next } => [7, 0, 0, next.0],
            Self::EndNonEmpty { next } => [8, 0, 0, next.0],
            Self::Accept => [9, 0, 0, 0],
        };
        core::array::from_fn(|byte| words[byte / 4].to_word().to_le_bytes()[byte % 4])
    }
}

record! {
    /// One way on from a fork.
    pub struct Branch {
        /// The classes that can come next on it.
        pub viable: SetId,
        /// The branch is closed in a call whose minimum precedence is above this.
        pub precedence: u32,
        pub to: Address,
    }
}

pub struct Program {
    pub start: Address,
    pub instructions: Array<Instruction>,
    /// By fork, in the order to try them in.
    pub forks: Lists<Branch>,
    pub sets: ClassSets,
    /// One for each alternative.
    pub endings: Array<Ending>,
    /// The token that the end of the input is, as often as it is asked for.
    pub end_of_input: Option<Class>,
    /// Whether it takes inputs that `#[nonassoc]` refuses.
    pub is_lenient: bool,
}
