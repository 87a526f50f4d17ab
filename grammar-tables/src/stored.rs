//! The table of the single pass, where it is small enough for the macro to make.

use alloc::vec::Vec;

/// The runtime both writes and reads these bytes. The macro only keeps them.
pub enum Stored {
    /// The next symbol always leaves one move.
    Settled(Vec<u8>),
    /// One table, or one for each aim if those differ.
    General(Vec<Vec<u8>>),
}
