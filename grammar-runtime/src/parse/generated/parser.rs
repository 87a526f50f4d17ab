//! The functions that the macro generates.

use super::{CallStack, Stop};
use crate::input::Reader;
use crate::parse::values::RunsActions;
use crate::parse::{Builder, NoOutput};

/// One grammar's parser, in a version for each kind of result. The macro leaves out those that no call needs.
pub trait GeneratedParser {
    /// Whether it heeds follow restrictions, and so may refuse a sentence that needs one of them lifted.
    const HAS_RESTRICTIONS: bool = false;

    /// Only accepts or refuses.
    #[inline(always)]
    fn verdict(_: impl Reader, _: &mut CallStack, _: &mut NoOutput) -> Result<(), Stop> {
        Err(Stop::Unfit)
    }

    /// Builds the chosen tree.
    #[inline(always)]
    fn tree(_: impl Reader, _: &mut CallStack, _: &mut Builder) -> Result<(), Stop> {
        Err(Stop::Unfit)
    }

    /// Runs the actions of the chosen tree.
    #[inline(always)]
    fn values(_: impl Reader, _: &mut CallStack, _: &mut impl RunsActions) -> Result<(), Stop> {
        Err(Stop::Unfit)
    }
}

/// No parser is generated, and every input is left to the tables.
impl GeneratedParser for () {}
