//! A grammar whose names are resolved.

use crate::model::{Grammar, Lexicon};

/// The rules as the user wrote them, with each name and literal resolved.
pub(super) struct Written {
    pub(super) grammar: Grammar,
    pub(super) lexicon: Lexicon,
}
