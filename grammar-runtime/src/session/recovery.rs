//! The calls behind a generated `recover::Parser`.

use super::strategy::{Strategy, Task};
use super::{Explainer, Session};
use crate::engine::Recognizer;
use crate::error::{Error, ErrorKind};
use crate::input::{Source, TokenBuffer, fixed_text};
use crate::limits::{Budget, Exceeded};
use crate::parse::values::{Cursor, ErrorAction, ErrorValues, Evaluator, Failure, Repaired};
use crate::parse::{TreeParser, generated::GeneratedParser};
use crate::recover::{MOST_ERRORS, Repairer};
use crate::scan::Buffered;
use crate::tree::Tree;
use alloc::{vec, vec::Vec};
use grammar_tables::{ActionId, TreeGrammar};

/// An input, and what its recovery takes. `source` is not read from a token buffer.
pub struct Recovery<'a, E, S> {
    pub engine: &'a E,
    pub explainer: Explainer,
    pub source: S,
    /// Whether `EOF` tokens go into the buffer, as for [`Session::scan`].
    pub needs_ends: bool,
}

/// Which of the two functions `build` is meant. As a type, it lets a program link only that one.
pub struct Recovers<const RECOVERS: bool>;

type Errors<'i, S> = Vec<Error<<S as Source<'i>>::Symbols>>;

impl Session {
    /// The repaired input, unless it is past a limit, and all errors. A plain call gave the `first`.
    pub fn repair_input<'i, S: Source<'i>>(
        &mut self,
        &Recovery { explainer, source, needs_ends, .. }: &Recovery<'_, impl Recognizer, S>,
        first: Error<S::Symbols>,
    ) -> (Option<TokenBuffer>, Errors<'i, S>) {
        if first.kind() == ErrorKind::Limit {
            return (None, vec![first]);
        }
        let make =
            || Repairer::new(&explainer.earley.network, explainer.as_written, source.alphabet());
        let repairer = self.extras.get_or_default().repairer.get_or_make(make);
        let mut errors = vec![first];
        let buffer =
            repairer.repair_input(source, needs_ends, &mut errors, &mut Budget::new(self.limits));
        (buffer.map_err(|limit| errors.push(Error::limit(source, limit))).ok(), errors)
    }

    #[allow(clippy::type_complexity)]
    pub fn recover_parse<'i, S: Source<'i>, R>(
        &mut self,
        recovery: &Recovery<'_, impl Recognizer, S>,
        tree_parser: &'static TreeParser<impl Strategy, impl GeneratedParser>,
        rules: &'static [R],
        first: Error<S::Symbols>,
    ) -> (Option<Tree<'i, R, S::Input>>, Errors<'i, S>) {
        let (&Recovery { engine, explainer, source, .. }, (buffer, mut errors)) =
            (recovery, self.repair_input(recovery, first));
        let tree = buffer.map(|buffer| {
            self.parse(engine, explainer, tree_parser, rules, Buffered::new(source, &buffer))
        });
        (tree.and_then(|tree| tree.map_err(|limit| errors.push(limit)).ok()), errors)
    }

    /// [`Self::build`] for a grammar with `#[recover]`, whose actions read any input as a repaired one.
    #[inline]
    pub fn build_unrepaired<'i, S: Source<'i>, I: Source<'i>, G: GeneratedParser>(
        &mut self,
        &Recovery { engine, explainer, source, .. }: &Recovery<'_, impl Recognizer, S>,
        tree_parser: &'static TreeParser<impl Strategy, G>,
        kept_tokens: &'static [bool],
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, Repaired<'_, S>>) -> Result<(), Failure>,
    ) -> (bool, Errors<'i, I>) {
        let repaired = Repaired { source, buffer: input.buffer() };
        let mut evaluator = Evaluator::new(repaired, self.limits, kept_tokens, actions);
        let (task, budget) =
            (Task::new(engine, explainer, tree_parser, input), &mut Budget::new(self.limits));
        let derived = task.run::<G, _>(G::values, &mut self.buffers, &mut evaluator, budget);
        let error = evaluator.failure.map(|it| Error::failed(input, it)).or(derived.err());
        (error.is_none(), Vec::from_iter(error))
    }

    /// `recover::build`, which tells whether the start has a value. Errors of actions come after those of
    /// the input.
    #[inline]
    pub fn recover_build<'i, S, I, G: GeneratedParser>(
        &mut self,
        recovery: &Recovery<'_, impl Recognizer, S>,
        tree_parser: &'static TreeParser<impl Strategy, G>,
        (kept_tokens, error_actions): (&'static [bool], &'static [ErrorAction]),
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, Repaired<'_, S>>) -> Result<(), Failure>,
    ) -> (bool, Errors<'i, S>)
    where
        S: Source<'i>,
        I: Source<'i, Symbols = S::Symbols>,
    {
        let &Recovery { engine, explainer, source, .. } = recovery;
        // An action cannot be taken back, so none runs before the input is known to need no repair.
        if let Err(first) = self.check(engine, explainer, input) {
            let (buffer, errors) = self.repair_input(recovery, first);
            let Some(buffer) = buffer else { return (false, errors) };
            let repaired = Repaired { source, buffer: Some(&buffer) };
            let task = Task::new(engine, explainer, tree_parser, Buffered::new(source, &buffer));
            let evaluator = &mut Evaluator::new(repaired, self.limits, kept_tokens, actions);
            return self.make_error_values(task, evaluator, error_actions, errors);
        }
        let repaired = Repaired { source, buffer: input.buffer() };
        let mut evaluator = Evaluator::new(repaired, self.limits, kept_tokens, actions);
        let (task, budget) =
            (|| Task::new(engine, explainer, tree_parser, input), &mut Budget::new(self.limits));
        let derived = task().run::<G, _>(G::values, &mut self.buffers, &mut evaluator, budget);
        match evaluator.failure {
            Some(_) => self.make_error_values(task(), &mut evaluator, error_actions, Vec::new()),
            None => (derived.is_ok(), Vec::from_iter(derived.err())),
        }
    }

    /// Makes what values it can, and adds the failures to `errors`.
    #[cold]
    fn make_error_values<'i, 't, S, I, A, W: Strategy>(
        &mut self,
        task: Task<'_, impl Recognizer, Option<&'static TreeGrammar>, I, W>,
        evaluator: &mut Evaluator<Repaired<'t, S>, A>,
        error_actions: &'static [ErrorAction],
        mut errors: Errors<'i, I>,
    ) -> (bool, Errors<'i, I>)
    where
        S: Source<'i>,
        I: Source<'i>,
        A: FnMut(ActionId, Cursor<'_, Repaired<'t, S>>) -> Result<(), Failure>,
    {
        let (input, room) = (task.input, MOST_ERRORS - errors.len());
        let mut made_up = input.buffer().map(|buffer| buffer.missing.clone()).unwrap_or_default();
        made_up.retain(|&at| fixed_text(input.alphabet(), input.read(at as usize).0).is_none());
        let mut error_values = ErrorValues::new(evaluator, error_actions, &made_up, room);
        let derived =
            W::parse(task, &mut self.buffers, &mut error_values, &mut Budget::new(self.limits));
        let (is_spoilt, count) = (error_values.is_spoilt(), error_values.failures.len());
        errors.extend(
            error_values.failures.into_iter().take(room).map(|it| Error::failed(input, it)),
        );
        let has_ended =
            |errors: &Errors<'i, I>| errors.last().is_some_and(|it| it.kind() == ErrorKind::Limit);
        if count > room {
            errors.push(Error::limit(input, Exceeded::Errors(MOST_ERRORS)));
        } else if !has_ended(&errors) {
            errors.extend(derived.err());
        }
        (!is_spoilt && !has_ended(&errors), errors)
    }
}

/// `errors` in order of their offsets, with those of actions replaced by the user's `own`, if any.
pub fn merge<S, E: From<Error<S>>>(errors: Vec<Error<S>>, own: Vec<E>) -> Vec<E> {
    let (mut own, mut offsets, mut merged) = (own.into_iter(), Vec::new(), Vec::new());
    for error in errors {
        let offset = if error.kind() == ErrorKind::Limit { usize::MAX } else { error.offset() };
        let at = offsets.partition_point(|&it| it <= offset);
        let converted = (error.kind() == ErrorKind::Action).then(|| own.next()).flatten();
        offsets.insert(at, offset);
        merged.insert(at, converted.unwrap_or_else(|| error.into()));
    }
    merged
}
