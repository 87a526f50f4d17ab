//! Keeps a lexer from reading two tokens as one.

use super::letters::Dice;
use crate::sort::sort;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, Lexer, Step};

/// The lexer's rows for the tokens so far that more text could still make longer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Open(Vec<u32>);

/// Puts tokens one after another so that the lexer reads them as they are meant.
pub(super) trait Joiner {
    /// What the joiner has to know of the tokens so far.
    type State: Default;

    /// The text for a `token` of `class`, with what has to go before it, if any will do.
    fn join(
        &mut self,
        before: &Self::State,
        class: Class,
        token: &[u32],
        dice: &mut Dice,
    ) -> Option<(Vec<u32>, Self::State)>;

    fn can_end(&mut self, _: &Self::State) -> bool {
        true
    }
}

/// Tries `join` with more and more of the `trivia`.
pub(super) fn with_trivia<T>(
    trivia: &[Vec<u32>],
    dice: &mut Dice,
    mut join: impl FnMut(&[&Vec<u32>]) -> Option<T>,
) -> Option<T> {
    const TRIES: u64 = 32;
    if trivia.is_empty() {
        return join(&[]);
    }
    // A comment may need the end of a line after it.
    let count = |attempt: u64| if attempt % 3 == 2 { 2 } else { attempt.min(1) };
    (dice.up_to(1)..TRIES)
        .find_map(|it| join(&(0..count(it)).map(|_| dice.pick(trivia)).collect::<Vec<_>>()))
}

/// The joiner for a lexer that only takes the longest match.
pub(super) struct Seams<'a> {
    pub alphabet: &'a Alphabet,
    /// Some pieces of trivia to choose from.
    pub trivia: Vec<Vec<u32>>,
}

impl Joiner for Seams<'_> {
    type State = Open;

    fn join(
        &mut self,
        open: &Open,
        _: Class,
        token: &[u32],
        dice: &mut Dice,
    ) -> Option<(Vec<u32>, Open)> {
        with_trivia(&self.trivia, dice, |trivia| {
            let before =
                trivia.iter().try_fold(open.clone(), |open, piece| self.after(&open, piece))?;
            let text = trivia.iter().copied().flatten().chain(token).copied();
            Some((text.collect::<Vec<_>>(), self.after(&before, token)?))
        })
    }
}

impl Seams<'_> {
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

    /// This seam after one more symbol, unless an earlier token would then end later.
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
        sort(&mut rows);
        rows.dedup();
        Open(rows)
    }
}
