//! The lexer of an ANTLR grammar: its modes and commands, and the tokens that no table can cut.

use super::modal::{Modal, Simulation};
use super::scanner::{Ending, Scanner};
use crate::input::{Flaw, Lexeme, Token};
use grammar_tables::{Class, Lexer, ModeChange, Modes};

/// How many empty matches in a row may enter a mode. Past that, they go round in a circle.
const MOST_IDLE: u32 = 64;

impl Scanner<'_> {
    /// [`Self::next`] for a lexer with `modes`, but skipped text is a token too.
    #[inline(always)]
    pub(super) fn next_in_modes(&mut self, modes: &Modes) -> Option<Token> {
        loop {
            let (start, Modal { begun, has_matched, .. }) = (self.place.at, self.place.modal);
            let at = start + begun;
            // ANTLR only looks for a token at the end if it has begun one, or the input is empty.
            let lexeme = match at == self.tokenizer.bytes.len() {
                true if self.ending != Ending::Final || (begun == 0 && has_matched) => return None,
                true => self.match_at_end(modes, at)?,
                false => self.match_in_mode(modes, at)?,
            };
            let class = match lexeme.class {
                Class::OTHER if lexeme.end > at => return Some(self.finish(at, lexeme, None)),
                Class::OTHER if begun == 0 => return None,
                Class::OTHER => Err(Flaw::CutShort),
                _ if !self.place.modal.is_hidden
                    && lexeme.end > at
                    && self.effect(lexeme.class).is_none() =>
                {
                    self.place.modal.idle = 0;
                    Ok(Some(lexeme.class))
                }
                _ => self.obey(modes, lexeme, lexeme.end == at),
            };
            return Some(match class {
                Ok(Some(class)) => self.finish(start, Lexeme { class, ..lexeme }, None),
                Ok(None) => {
                    self.place.modal.begun = lexeme.end - start;
                    self.resumed = (self.place.modal.mode, lexeme.end);
                    continue;
                }
                Err(flaw) => {
                    self.finish(start, Lexeme { class: Class::OTHER, ..lexeme }, Some(flaw))
                }
            });
        }
    }

    #[inline(always)]
    fn finish(&mut self, start: usize, Lexeme { class, end }: Lexeme, flaw: Option<Flaw>) -> Token {
        let modal = &mut self.place.modal;
        *modal = Modal { begun: 0, is_hidden: false, has_matched: true, flaw, ..*modal };
        self.place.at = end;
        Token { class, start, end }
    }

    /// The match at `at`, which is before the end, unless it has to wait.
    #[inline(always)]
    pub(super) fn match_in_mode(&mut self, modes: &Modes, at: usize) -> Option<Lexeme> {
        let (mode, tokenizer) = (modes.modes.get(self.place.modal.mode as usize), self.tokenizer);
        let mut lexeme = self.longest(mode.row, at)?;
        if !modes.at_end.is_empty() && self.ending == Ending::Final {
            let row = self.row_at_end(mode.row, at, lexeme);
            let class = row.and_then(|row| modes.at_end(row));
            lexeme = class.map_or(lexeme, |class| Lexeme { class, end: tokenizer.bytes.len() });
        }
        if lexeme.class == Modes::DEEP {
            lexeme = self.simulate(modes, at)?;
        }
        // An empty match that stays in its mode would come again for ever.
        let changes_mode = |&class: &Class| {
            self.effect(class).is_some_and(|effect| !modes.changes.range(effect).is_empty())
        };
        Some(match mode.empty.filter(changes_mode) {
            _ if lexeme.class != Class::OTHER && lexeme.end > at => lexeme,
            Some(class) if self.place.modal.idle < MOST_IDLE => Lexeme { class, end: at },
            _ => Lexeme { class: Class::OTHER, end: tokenizer.letter(at).1 },
        })
    }

    /// The row in which the match from `first` at `start`, which gave `lexeme`, has met the end.
    #[inline]
    fn row_at_end(&self, first: u32, start: usize, lexeme: Lexeme) -> Option<u32> {
        let (tokenizer, bookmarks) = (self.tokenizer, &self.memory.bookmarks);
        let last = match bookmarks.matches.iter().find(|it| it.0 == first) {
            Some((_, open)) if bookmarks.are_at(start) => Some((open.row, open.at)),
            _ if lexeme.end < tokenizer.bytes.len() && !tokenizer.dead_ends.has_met_end() => None,
            _ => tokenizer.walk(first, start).last(),
        };
        last.filter(|&(_, end)| end == tokenizer.bytes.len()).map(|(row, _)| row)
    }

    fn match_at_end(&mut self, modes: &Modes, end: usize) -> Option<Lexeme> {
        let mode = modes.modes.get(self.place.modal.mode as usize);
        match modes.at_end(mode.row).or(mode.empty) {
            Some(Modes::DEEP) => self.simulate(modes, end),
            class => Some(Lexeme { class: class.unwrap_or(Class::OTHER), end }),
        }
    }

    #[inline(always)]
    fn effect(&self, matched: Class) -> Option<usize> {
        matched.index().checked_sub(self.tokenizer.alphabet.classes)
    }

    /// Runs the commands of a match, and gives its class, unless the token goes on.
    fn obey(
        &mut self,
        modes: &Modes,
        lexeme: Lexeme,
        is_empty: bool,
    ) -> Result<Option<Class>, Flaw> {
        let (mut class, effect) = (Some(lexeme.class), self.effect(lexeme.class));
        let (modal, stacks) = (&mut self.place.modal, &mut self.memory.stacks);
        let mut unwinds = false;
        if let Some(number) = effect {
            let effect = modes.effects.get(number);
            (class, modal.is_hidden) = (effect.class, effect.is_hidden.unwrap_or(modal.is_hidden));
            unwinds = modes.changes.get(number).all(|change| change == ModeChange::Pop)
                && !modes.changes.range(number).is_empty();
            for change in modes.changes.get(number) {
                (modal.mode, modal.outer) = match change {
                    ModeChange::Set(mode) => (mode, modal.outer),
                    ModeChange::Push(mode) => (mode, stacks.push(modal.outer, modal.mode)),
                    ModeChange::Pop => match stacks.pop(modal.outer) {
                        Some(outer) => outer,
                        None => {
                            modal.idle = MOST_IDLE;
                            return Err(Flaw::NoMode);
                        }
                    },
                };
            }
        }
        modal.idle = if is_empty { modal.idle + u32::from(!unwinds) } else { 0 };
        if modal.idle > MOST_IDLE {
            return Err(Flaw::CutShort);
        }
        Ok(class.map(|class| if modal.is_hidden { Lexer::TRIVIA } else { class }))
    }

    /// The longest match at `start` by the automaton's nodes, which is empty if there is none. It
    /// may have to wait, or be past the limit.
    #[cold]
    fn simulate(&mut self, modes: &Modes, start: usize) -> Option<Lexeme> {
        let (number, tokenizer, work) =
            (self.place.modal.mode as usize, self.tokenizer, &mut self.work);
        let (mode, Simulation { stepper, starts }) =
            (modes.modes.get(number), &mut self.memory.simulation);
        let mut longest = Lexeme { class: mode.empty.unwrap_or(Class::OTHER), end: start };
        starts.resize(modes.modes.len(), None);
        if starts[number].is_none() {
            starts[number] = stepper.start(modes, mode.node, work);
        }
        let (mut threads, mut at) = (starts[number].clone()?, start);
        while !threads.waiting.is_empty() {
            let (letter, end) = match self.ending {
                _ if at < tokenizer.bytes.len() => tokenizer.letter(at),
                Ending::Open => return None,
                Ending::Paused => break,
                Ending::Final => (Class::END, at),
            };
            (threads, at) = (stepper.step(modes, &threads.waiting, letter, work)?, end);
            longest = threads.matched.map_or(longest, |class| Lexeme { class, end });
            if letter == Class::END {
                break;
            }
        }
        Some(longest)
    }
}
