//! How an action fails.

use crate::limits::Exceeded;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::{fmt::Display, ops::Range};

/// Why an action ended the call. It is one word, as every action returns it.
pub struct Failure(pub(crate) Box<Reason>);

pub(crate) enum Reason {
    Refused {
        message: String,
        span: Range<usize>,
    },
    Limit(Exceeded),
    /// The action binds something that a repair has put in or broken up.
    Missing,
}

impl Failure {
    #[cold]
    pub fn new(error: &dyn Display, span: Range<usize>) -> Self {
        Self(Box::new(Reason::Refused { message: error.to_string(), span }))
    }

    #[cold]
    pub(super) fn missing() -> Self {
        Self(Box::new(Reason::Missing))
    }
}
