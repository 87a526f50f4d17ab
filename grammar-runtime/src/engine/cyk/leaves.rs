//! The rules that derive single symbols of an input.

use crate::input::Symbols;
use grammar_tables::{Class, CykTables, RuleId};

impl Symbols {
    /// Drops the first symbol that no rule derives and all after it. Returns whether there is one.
    pub(crate) fn cut_at_stranger(&mut self, cyk: &CykTables) -> bool {
        let stranger = (0..self.len()).find(|&at| !self.has_leaf(cyk, at, |_| true));
        stranger.inspect(|&position| self.classes.truncate(position)).is_some()
    }

    /// Calls `visit` with a rule, a word of 64 positions, and some of those whose symbols are a body
    /// of that rule, until it has had them all.
    pub(super) fn leaves_by_word(
        &self,
        cyk: &CykTables,
        mut visit: impl FnMut(RuleId, usize, u64),
    ) {
        for (word, classes) in self.classes.chunks(64).enumerate() {
            let mut done = 0;
            for (bit, &class) in classes.iter().enumerate() {
                if done >> bit & 1 == 0 {
                    let is_alike = |&other: &usize| {
                        other == bit || (classes[other] == class && class != Class::OVERLAP)
                    };
                    let alike =
                        (bit..classes.len()).filter(is_alike).fold(0, |all, bit| all | 1 << bit);
                    self.leaves_at(cyk, word * 64 + bit, &mut |rule| visit(rule, word, alike));
                    done |= alike;
                }
            }
        }
    }

    /// Calls `visit` with each rule that has the symbol at `position` as a body.
    #[inline(never)]
    pub(super) fn leaves_at(
        &self,
        cyk: &CykTables,
        position: usize,
        visit: &mut dyn FnMut(RuleId),
    ) {
        for &class in self.at(position) {
            for rule in cyk.leaves_of(class) {
                visit(rule);
            }
        }
    }

    /// Whether one of those rules `is_wanted`.
    pub(super) fn has_leaf(
        &self,
        cyk: &CykTables,
        position: usize,
        is_wanted: impl Fn(RuleId) -> bool,
    ) -> bool {
        self.at(position).iter().any(|&class| cyk.leaves_of(class).any(&is_wanted))
    }
}
