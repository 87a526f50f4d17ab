//! The error for each mistake, without reading the input from its start for each.

use crate::engine::earley::lazy_dfa::{LazyDfa, Row};
use crate::engine::hints::Hints;
use crate::error::{self, Choices, Error, Origin, remarks};
use crate::input::{Flaw, Found, Source, TokenBuffer};
use crate::limits::{Budget, Limits};
use alloc::string::String;
use core::ops::Range;
use grammar_tables::{Alphabet, Class, TreeGrammar};

pub(super) struct Reporter {
    /// The rules as written, if a message can name more than their terminals. The kept row has
    /// taken the token buffer up to the position, unless that was too much work.
    as_written: Option<(&'static TreeGrammar, LazyDfa)>,
    position: Option<usize>,
    /// The place of the last error.
    origin: Origin,
    /// The place of the last edit, which may be before that.
    edit_origin: Origin,
}

impl Reporter {
    pub(super) fn new(as_written: Option<&'static TreeGrammar>) -> Self {
        let as_written = as_written.map(|grammar| (grammar, LazyDfa::new(&grammar.network)));
        Self { as_written, position: Some(0), origin: Origin::START, edit_origin: Origin::START }
    }

    pub(super) fn bytes(&self) -> usize {
        self.as_written.as_ref().map_or(0, |(_, lazy_dfa)| lazy_dfa.bytes())
    }

    pub(super) fn restart(&mut self) {
        if let Some((_, lazy_dfa)) = &mut self.as_written {
            lazy_dfa.kept = LazyDfa::START;
        }
        (self.position, self.origin, self.edit_origin) = (Some(0), Origin::START, Origin::START);
    }

    /// What a message calls the `offset` of an edit. Those of one input come in order.
    pub(super) fn place<'i>(&mut self, source: impl Source<'i>, offset: usize) -> String {
        self.edit_origin = self.edit_origin.knowing(source, offset);
        error::place(source, offset, self.edit_origin)
    }

    /// The error for what was `found` after `buffer`, which no repair changes before `settled`.
    pub(super) fn error<'i, S: Source<'i>>(
        &mut self,
        source: S,
        buffer: &TokenBuffer,
        settled: usize,
        found: Found,
        expected: &[Class],
        limits: Limits,
    ) -> Error<S::Symbols> {
        self.origin = self.origin.knowing(source, found.span.start);
        let is_lexical = matches!(found.flaw, Flaw::Stray | Flaw::Margin | Flaw::NoMode);
        let remark = is_lexical.then(|| remarks::on_tokens(source, &found, self.origin)).flatten();
        let hints = self.hints(source, buffer, settled, limits);
        let hinted = hints.and_then(|hints| Choices::hinted(hints, source.alphabet()));
        Error::stuck(source, found, expected, hinted, self.origin).with(remark)
    }

    fn hints<'i>(
        &mut self,
        source: impl Source<'i>,
        buffer: &TokenBuffer,
        settled: usize,
        limits: Limits,
    ) -> Option<Hints> {
        let ((grammar, lazy_dfa), first) = (self.as_written.as_mut()?, self.position.take()?);
        let budget = &mut Budget::modest(limits, buffer.tokens.len() - first);
        let mut read = |lazy_dfa: &mut LazyDfa, positions: Range<usize>| -> Option<Row> {
            buffer.tokens[positions].iter().try_fold(lazy_dfa.kept, |row, token| {
                match token.class {
                    Class::OVERLAP => lazy_dfa
                        .work_out(row, &source.overlap(token.start as usize), None, budget)
                        .ok()?,
                    class => lazy_dfa.step(row, class, budget).ok()?,
                }
            })
        };
        lazy_dfa.kept = read(lazy_dfa, first..settled)?;
        self.position = Some(settled);
        let row = read(lazy_dfa, settled..buffer.tokens.len())?;
        Some(Hints::of(grammar, lazy_dfa.chart(row)))
    }
}

/// What a message calls a symbol of `class`.
pub(super) fn name(alphabet: &Alphabet, class: Class) -> String {
    if alphabet.lexer.is_some() {
        return alphabet.message_label(alphabet.name(class)).into();
    }
    let terminals = alphabet.terminals(&|it| it == class);
    let prints =
        |it: &&grammar_tables::Terminal| it.first_value().is_none_or(|value| value >= ' '.into());
    terminals
        .iter()
        .find(prints)
        .or(terminals.first())
        .map_or_else(|| "_".into(), |it| error::shown(it, alphabet))
}

/// What a message calls the deleted symbol in `span`.
pub(super) fn deleted<'i>(source: impl Source<'i>, span: Range<usize>) -> impl Fn() -> String {
    move || {
        if span.is_empty() {
            "the change of indentation".into()
        } else {
            error::name_of(source, span.clone(), Origin::START)
        }
    }
}
