//! Keeps a lexer from reading two tokens as one.

use super::letters::Dice;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, Lexer, Step};

/// The lexer's rows for the tokens so far that more text could still make longer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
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
        let mut classes = token.iter().map(|&value| self.alphabet.search(value));
        let lexer = self.alphabet.lexer();
        Some(classes.try_fold(Seam::after(open.clone()), |seam, it| seam.step(lexer, it))?.close())
    }
}

/// Part of a token, after others.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Seam {
    earlier: Open,
    row: u32,
}

impl Seam {
    pub(super) fn after(earlier: Open) -> Self {
        Self { earlier, row: 0 }
    }

    /// The same with one more symbol, unless an earlier token would then end later.
    pub(super) fn step(mut self, lexer: &Lexer, class: Class) -> Option<Self> {
        let cell = |row: u32, class: Class| lexer.steps.get(row as usize + class.index());
        let accepts = |&row: &u32| cell(row, Class::END) != Step::Stop(Class::OTHER);
        self.earlier.0.retain_mut(|row| cell(*row, class).row().map(|next| *row = next).is_some());
        self.row = cell(self.row, class).row()?;
        (!self.earlier.0.iter().any(accepts)).then_some(self)
    }

    /// Ends the token.
    pub(super) fn close(self) -> Open {
        let Open(mut rows) = self.earlier;
        rows.push(self.row);
        rows.sort_unstable();
        rows.dedup();
        Open(rows)
    }
}
