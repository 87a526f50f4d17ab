//! The rules that derive single symbols of an input.

use crate::input::Symbols;
use grammar_tables::{Class, Dense, RuleId};

impl Symbols {
    /// Drops the first symbol that no rule derives and all after it. Returns whether there is one.
    pub(crate) fn cut_at_stranger(&mut self, dense: &Dense) -> bool {
        let stranger = (0..self.len()).find(|&at| self.leaves_at(dense, at).next().is_none());
        stranger.inspect(|&position| self.classes.truncate(position)).is_some()
    }

    /// Calls `visit` with a rule, a word of 64 positions, and some of those whose symbols are a body
    /// of that rule, until it has had them all.
    pub(super) fn leaves_by_word(&self, dense: &Dense, mut visit: impl FnMut(RuleId, usize, u64)) {
        for (word, classes) in self.classes.chunks(64).enumerate() {
            let mut done = 0;
            for (bit, &class) in classes.iter().enumerate() {
                if done >> bit & 1 == 0 {
                    let is_alike = |&other: &usize| {
                        other == bit || (classes[other] == class && class != Class::OVERLAP)
                    };
                    let alike =
                        (bit..classes.len()).filter(is_alike).fold(0, |all, bit| all | 1 << bit);
                    self.leaves_at(dense, word * 64 + bit)
                        .for_each(|rule| visit(rule, word, alike));
                    done |= alike;
                }
            }
        }
    }

    /// The rules that have the symbol at `position` as a body.
    #[inline]
    pub(super) fn leaves_at(&self, dense: &Dense, position: usize) -> impl Iterator<Item = RuleId> {
        self.at(position).iter().flat_map(|&class| dense.leaves_of(class))
    }
}
