//! What recovery has done about an error.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Range};

/// The most things that a message names as put in, and as left out.
const NAMED: usize = 4;

/// One step of an error's [repair](crate::Error::repair). Offsets are those of the real input.
///
/// ```
/// grammar::grammar! { #[recover] mod list; L -> '[' a* ']'; }
///
/// let errors = list::recover::check("[aa");
/// assert_eq!(errors[0].repair(), [grammar::Edit::Insert { at: 3, what: "']'".into() }]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Edit {
    /// A token, character, byte or word is put in.
    Insert {
        /// Where it goes.
        at: usize,
        /// What a message calls it, such as `';'` or `Name`.
        what: String,
    },
    /// A symbol is left out, or some text that is no token.
    Delete(Range<usize>),
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Repair {
    pub(super) edits: Vec<Edit>,
    changes: Vec<Change>,
}

/// The edits at one place.
#[derive(Clone, PartialEq, Eq)]
struct Change {
    /// Their positions among all the edits.
    edits: Range<usize>,
    /// What a message calls the first deletions, and the place.
    deleted: Vec<String>,
    place: String,
    /// Whether that is the place of the error, which goes without saying.
    is_at_error: bool,
}

impl Repair {
    /// Has the next edits belong to another `place`.
    pub(crate) fn begin_change(&mut self, place: String, is_at_error: bool) {
        let edits = self.edits.len()..self.edits.len();
        self.changes.push(Change { edits, deleted: Vec::new(), place, is_at_error });
    }

    pub(crate) fn insert(&mut self, at: usize, what: String) {
        self.add(Edit::Insert { at, what });
    }

    /// `name` is only called if a message would show it.
    pub(crate) fn delete(&mut self, span: Range<usize>, name: &dyn Fn() -> String) {
        let names = &mut self.add(Edit::Delete(span)).deleted;
        names.extend((names.len() < NAMED).then(name));
    }

    fn add(&mut self, edit: Edit) -> &mut Change {
        self.edits.push(edit);
        let change = self.changes.last_mut().expect("each edit is part of a change");
        change.edits.end = self.edits.len();
        change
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

impl Change {
    fn write(&self, f: &mut fmt::Formatter<'_>, edits: &[Edit]) -> fmt::Result {
        let inserted = edits.iter().filter_map(|edit| match edit {
            Edit::Insert { what, .. } => Some(what),
            Edit::Delete(_) => None,
        });
        let insertions = inserted.clone().count();
        let deletions = edits.len() - insertions;
        let [first, second] = match (deletions, insertions) {
            (0, _) => ["", "insert"],
            (_, 0) => ["delete", ""],
            _ => ["replace", " with"],
        };
        f.write_str(first)?;
        list(f, self.deleted.iter(), deletions)?;
        f.write_str(second)?;
        list(f, inserted, insertions)
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes = || self.changes.iter().filter(|change| !change.edits.is_empty());
        let has_several = changes().count() > 1;
        for (number, change) in changes().enumerate() {
            f.write_str(if number == 0 { "; " } else { ", and " })?;
            change.write(f, &self.edits[change.edits.clone()])?;
            if has_several || !change.is_at_error {
                write!(f, " at {}", change.place)?;
            }
        }
        Ok(())
    }
}
