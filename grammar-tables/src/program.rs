//! The rules as instructions, for a parser that tries one thing after another.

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

/// A *floor* is the least level of the operators that a rule's loop may take.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Takes a symbol.
    Take {
        set: SetId,
        next: Address,
    },
    /// Takes a symbol that is a whole node.
    Leaf {
        set: SetId,
        alt: AltId,
        next: Address,
    },
    Fork(ForkId),
    Call {
        entry: Address,
        floor: u32,
        next: Address,
    },
    /// Calls a rule that ends this alternative, without coming back.
    TailCall {
        entry: Address,
        alt: AltId,
    },
    /// Ends the alternative and the rule.
    End(AltId),
    /// Ends the alternative, as the first child of any that the rule's loop takes.
    Wrap {
        alt: AltId,
        next: Address,
    },
    /// Leaves that loop, and the rule.
    Return,
    /// Fails if the rule that has just ended was empty.
    NonEmpty {
        next: Address,
    },
    /// Fails the second time at one place, which keeps an empty round out of a loop.
    Once {
        next: Address,
    },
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
            2 => Self::Fork(ForkId(first)),
            3 => Self::Call { entry, floor: second, next },
            4 => Self::TailCall { entry, alt },
            5 => Self::End(alt),
            6 => Self::Wrap { alt, next },
            7 => Self::Return,
            8 => Self::NonEmpty { next },
            9 => Self::Once { next },
            _ => Self::Accept,
        }
    }

    fn pack(self) -> [u8; 16] {
        let words = match self {
            Self::Take { set, next } => [0, set.0, 0, next.0],
            Self::Leaf { set, alt, next } => [1, set.0, alt.0, next.0],
            Self::Fork(fork) => [2, fork.0, 0, 0],
            Self::Call { entry, floor, next } => [3, entry.0, floor, next.0],
            Self::TailCall { entry, alt } => [4, entry.0, alt.0, 0],
            Self::End(alt) => [5, 0, alt.0, 0],
            Self::Wrap { alt, next } => [6, 0, alt.0, next.0],
            Self::Return => [7, 0, 0, 0],
            Self::NonEmpty { next } => [8, 0, 0, next.0],
            Self::Once { next } => [9, 0, 0, next.0],
            Self::Accept => [10, 0, 0, 0],
        };
        core::array::from_fn(|byte| words[byte / 4].to_word().to_le_bytes()[byte % 4])
    }
}

record! {
    /// One way on from a fork.
    pub struct Branch {
        /// The classes that can come next on it.
        pub viable: SetId,
        /// It is closed above this floor.
        pub level: u32,
        pub to: Address,
    }
}

pub struct Program {
    pub start: Address,
    pub instructions: Array<Instruction>,
    /// By fork, in the order to try them in.
    pub forks: Lists<Branch>,
    pub sets: ClassSets,
    /// By alternative.
    pub endings: Array<Ending>,
    /// The token that the end of the input is, as often as it is asked for.
    pub end_of_input: Option<Class>,
    /// Whether it takes inputs that `#[nonassoc]` refuses.
    pub is_lenient: bool,
}
