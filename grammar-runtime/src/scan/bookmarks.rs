//! How far a token has been read that waits for more input.

use super::closers::CloserSearch;
use crate::input::OpenMatch;
use alloc::vec::Vec;
use grammar_tables::MatcherId;

/// How far the token that waits has been read, so that no piece has it read again.
#[derive(Clone, Default)]
pub(crate) struct Bookmarks {
    pub(super) start: usize,
    /// The matches in progress, each with the first row of its automaton.
    pub(super) matches: Vec<(u32, OpenMatch)>,
    pub(super) searches: Vec<(MatcherId, CloserSearch)>,
    /// If it is a line's margin that waits: how far that is known to go.
    pub(super) margin: Option<usize>,
}

impl Bookmarks {
    /// The entry of the token at `start` for `key`, among those that `list` picks.
    pub(super) fn entry<K: PartialEq + 'static, V>(
        &mut self,
        start: usize,
        list: fn(&mut Self) -> &mut Vec<(K, V)>,
        (key, new): (K, V),
    ) -> &mut V {
        if core::mem::replace(&mut self.start, start) != start {
            self.matches.clear();
            self.searches.clear();
        }
        let list = list(self);
        let at = list.iter().position(|it| it.0 == key).unwrap_or(list.len());
        if at == list.len() {
            list.push((key, new));
        }
        &mut list[at].1
    }

    #[inline]
    pub(super) fn are_at(&self, start: usize) -> bool {
        self.start == start && !(self.matches.is_empty() && self.searches.is_empty())
    }
}
