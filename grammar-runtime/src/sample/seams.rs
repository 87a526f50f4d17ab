//! Keeps a lexer from reading two tokens as one.

use super::letters::Dice;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, Step};

/// The lexer's rows for the tokens so far that more text could still make longer.
#[derive(Clone, Default)]
pub(super) struct Open(Vec<u32>);

pub(super) struct Seams<'a> {
    alphabet: &'a Alphabet,
    /// Some of what the lexer skips.
    gaps: Vec<Vec<u32>>,
}

impl<'a> Seams<'a> {
    pub(super) fn new(alphabet: &'a Alphabet, gaps: Vec<Vec<u32>>) -> Self {
        Self { alphabet, gaps }
    }

    /// The skipped text to put before `token`, and what is open after that, if any will do.
    pub(super) fn join(
        &self,
        open: &Open,
        token: &[u32],
        dice: &mut Dice,
    ) -> Option<(Vec<u32>, Open)> {
        const TRIES: u64 = 32;
        if self.gaps.is_empty() {
            return Some((Vec::new(), self.after(open, token)?));
        }
        (dice.up_to(1)..TRIES).find_map(|attempt| {
            // A comment may need the end of a line after it.
            let count = match attempt {
                0 => 0,
                _ if attempt % 3 == 2 => 2,
                _ => 1,
            };
            let gaps = Vec::from_iter((0..count).map(|_| dice.pick(&self.gaps)));
            let before = gaps.iter().try_fold(open.clone(), |open, gap| self.after(&open, gap))?;
            Some((gaps.into_iter().flatten().copied().collect(), self.after(&before, token)?))
        })
    }

    /// What is open after `token`, unless an earlier token would take some of it.
    fn after(&self, open: &Open, token: &[u32]) -> Option<Open> {
        let steps = &self.alphabet.lexer().steps;
        let step = |row: u32, class: Class| steps.get(row as usize + class.index()).row();
        let accepts = |&row: &u32| {
            !matches!(steps.get(row as usize + Class::END.index()), Step::Stop(Class::OTHER))
        };
        let (mut rows, mut own) = (open.0.clone(), 0);
        for class in token.iter().map(|&value| self.alphabet.search(value)) {
            rows.retain_mut(|row| step(*row, class).map(|next| *row = next).is_some());
            own = step(own, class).filter(|_| !rows.iter().any(accepts))?;
        }
        rows.push(own);
        rows.sort_unstable();
        rows.dedup();
        Some(Open(rows))
    }
}
