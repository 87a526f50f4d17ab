//! The classes of tokens. Each is the lexemes that win together.

use super::forms::Special;
use super::lexemes::{Lexeme, Lexemes};
use super::scanner::Scanner;
use crate::model::lexical::Tail;
use crate::model::{Expr, Grammar, Lexicon};
use grammar_tables::hash::Interner;
use grammar_tables::{Blend, Class, Lexer, StateId, Strings};

pub(super) struct Classes<'a> {
    pub lexemes: &'a Lexemes,
    /// For each class from [`Class::NAMED`] on: its lexemes.
    pub members: Interner<Vec<usize>>,
    /// For each state of the main automaton: what it has matched.
    pub stops: Vec<Class>,
    pub blends: Vec<Blend>,
}

impl<'a> Classes<'a> {
    pub(super) fn new(lexemes: &'a Lexemes, main: &Scanner, specials: &[Special<'_>]) -> Self {
        let (members, stops, blends) = Default::default();
        let mut classes = Self { lexemes, members, stops, blends };
        classes.stops =
            main.matches.iter().map(|it| classes.add(lexemes.winners(it))).collect::<Vec<_>>();
        // An alternative has one even if it never wins.
        for (number, lexeme) in lexemes.all.iter().enumerate() {
            if let Lexeme::Alternative(..) = lexeme {
                classes.add(vec![number]);
            }
        }
        let is_open = |it: &&Special<'_>| matches!(it.tail, None | Some(Tail::NotBefore(_)));
        for special in specials.iter().filter(|it| it.is_contextual).filter(is_open) {
            for (state, own) in main.beside(StateId(0), &special.scanner) {
                let mut winners = lexemes.winners(&main.matches[state.index()]);
                if !special.scanner.matches[own.index()].is_empty()
                    && winners.first().is_some_and(|&it| lexemes.all[it].rule().is_none())
                {
                    winners.push(special.lexeme);
                    let (contextual, terminal) =
                        (classes.of(special.lexeme), classes.stops[state.index()]);
                    let blend = Blend { contextual, terminal, both: classes.add(winners) };
                    if !classes.blends.contains(&blend) {
                        classes.blends.push(blend);
                    }
                }
            }
        }
        classes
    }

    fn add(&mut self, winners: Vec<usize>) -> Class {
        match winners.first().map(|&first| self.lexemes.all[first]) {
            None => Class::OTHER,
            Some(Lexeme::Trivia(_)) => Lexer::TRIVIA,
            Some(_) => Class::new(Class::NAMED.index() + self.members.intern(winners)),
        }
    }

    /// The class of the skip rule, or of an alternative where it wins alone.
    pub(super) fn of(&self, lexeme: usize) -> Class {
        let number = self.members.number_of(&[lexeme][..]);
        number.map_or(Lexer::TRIVIA, |number| Class::new(Class::NAMED.index() + number))
    }

    /// For each class: the number of its first lexeme.
    pub(super) fn ranks(&self) -> Vec<u32> {
        let trivia = self.lexemes.all.iter().position(|it| matches!(it, Lexeme::Trivia(_)));
        let mut ranks = vec![u32::MAX; Class::NAMED.index()];
        ranks[Lexer::TRIVIA.index()] = trivia.map_or(u32::MAX, |trivia| trivia as u32);
        ranks.extend(self.members.values.iter().map(|members| members[0] as u32));
        ranks
    }

    /// For each class: the one text of a lexeme in it.
    pub(super) fn spellings(&self, grammar: &Grammar, lexicon: &Lexicon) -> Strings {
        let values = lexicon.single_values();
        let spelling = |&number: &usize| {
            let mut text = Vec::new();
            for element in self.lexemes.all[number].expr(grammar).elements() {
                let Expr::Terminal(terminal) = element else { return None };
                let symbols = &lexicon.terminals[terminal.index()].symbols;
                text.extend(
                    symbols.iter().map(|it| values[it.index()]).collect::<Option<Vec<_>>>()?,
                );
            }
            match lexicon.alphabet.is_over_text() {
                true => text.into_iter().map(char::from_u32).collect(),
                false => {
                    String::from_utf8(text.into_iter().map(|it| it as u8).collect::<Vec<_>>()).ok()
                }
            }
        };
        let named = self.members.values.iter().map(|it| it.iter().find_map(spelling));
        vec![None; Class::NAMED.index()]
            .into_iter()
            .chain(named)
            .map(Option::unwrap_or_default)
            .collect()
    }
}
