//! What recovery has done about an error.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Range};
use grammar_tables::PushAll;

/// The most things that a message names as put in, and as left out.
const NAMED: usize = 4;

/// One step of an error's [repair](crate::Error::repair). Offsets are those of the real input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Edit {
    /// A token, character, byte or word is put in.
    Insert {
        /// Where it goes.
        at: usize,
        /// What a message calls it, such as `';'` or `Name`.
        what: String,
    },
    /// One is left out, or some text that is no token.
    Delete(Range<usize>),
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Repair {
    pub edits: Vec<Edit>,
    /// What a message calls the first deletions.
    deleted: Vec<String>,
}

impl Repair {
    pub(super) fn name_deletion(&mut self, name: &dyn Fn() -> String) {
        self.deleted.push_all((self.deleted.len() < NAMED).then(name));
    }
}

/// Writes the first of `count` names.
fn list<'a>(
    f: &mut fmt::Formatter<'_>,
    names: impl Iterator<Item = &'a String>,
    count: usize,
) -> fmt::Result {
    names.take(NAMED).try_for_each(|name| write!(f, " {name}"))?;
    if count > NAMED { write!(f, " and {} more", count - NAMED) } else { Ok(()) }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inserted = self.edits.iter().filter_map(|edit| match edit {
            Edit::Insert { what, .. } => Some(what),
            Edit::Delete(_) => None,
        });
        let insertions = inserted.clone().count();
        let deletions = self.edits.len() - insertions;
        let [first, second] = match (deletions, insertions) {
            (0, 0) => return Ok(()),
            (0, _) => ["", "; insert"],
            (_, 0) => ["; delete", ""],
            _ => ["; replace", " with"],
        };
        f.write_str(first)?;
        list(f, self.deleted.iter(), deletions)?;
        f.write_str(second)?;
        list(f, inserted, insertions)
    }
}
