//! The calls behind a generated `recover::Parser`.

use super::strategy::{Strategy, Task};
use super::{Explainer, Session};
use crate::engine::Recognizer;
use crate::error::{Error, ErrorKind};
use crate::input::{Source, Tape, fixed_text};
use crate::limits::{Budget, Exceeded};
use crate::parse::values::{Cursor, Evaluator, Failure, Mended, Rescue, Rescuer};
use crate::parse::{Aim, TreeParser};
use crate::recover::{MOST_ERRORS, Mender};
use crate::scan::Taped;
use crate::tree::Tree;
use alloc::{vec, vec::Vec};
use grammar_tables::{ActionId, TreeGrammar};

/// An input, and what its recovery takes. `source` is not read from a tape.
pub struct Recovery<'a, E, S> {
    pub engine: &'a E,
    pub explainer: Explainer,
    pub source: S,
    /// As for [`Session::scan`].
    pub needs_ends: bool,
}

type Errors<'i, S> = Vec<Error<<S as Source<'i>>::Symbols>>;

impl Session {
    /// The repaired input, unless it is past a limit, and all errors. A plain call gave the `first`.
    pub fn mend<'i, S: Source<'i>>(
        &mut self,
        &Recovery { explainer, source, needs_ends, .. }: &Recovery<'_, impl Recognizer, S>,
        first: Error<S::Symbols>,
    ) -> (Option<Tape>, Errors<'i, S>) {
        if first.kind() == ErrorKind::Limit {
            return (None, vec![first]);
        }
        let make =
            || Mender::new(&explainer.earley.network, explainer.as_written, source.alphabet());
        let mender = self.extras.get_or_default().mender.get_or_make(make);
        let mut errors = vec![first];
        let tape = mender.mend(source, needs_ends, &mut errors, &mut Budget::new(self.limits));
        (tape.map_err(|limit| errors.push(Error::limit(source, limit))).ok(), errors)
    }

    #[allow(clippy::type_complexity)]
    pub fn recover_parse<'i, S: Source<'i>, R, W: Strategy>(
        &mut self,
        recovery: &Recovery<'_, impl Recognizer, S>,
        tree_parser: &'static TreeParser<W>,
        rules: &'static [R],
        first: Error<S::Symbols>,
    ) -> (Option<Tree<'i, R, S::Input>>, Errors<'i, S>) {
        let (&Recovery { engine, explainer, source, .. }, (tape, mut errors)) =
            (recovery, self.mend(recovery, first));
        let tree = tape.map(|tape| {
            self.parse(engine, explainer, tree_parser, rules, Taped::new(source, &tape))
        });
        (tree.and_then(|tree| tree.map_err(|limit| errors.push(limit)).ok()), errors)
    }

    /// [`Self::build`] for a grammar with `#[recover]`, which tells whether the start has a value.
    /// Without `rescues` it stops at the first error. Errors of actions come after those of the input.
    #[inline]
    pub fn recover_build<'i, S, I, W: Strategy>(
        &mut self,
        recovery: &Recovery<'_, impl Recognizer, S>,
        tree_parser: &'static TreeParser<W>,
        (kept_tokens, rescues): (&'static [bool], Option<&'static [Rescue]>),
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, Mended<'_, S>>) -> Result<(), Failure>,
    ) -> (bool, Errors<'i, S>)
    where
        S: Source<'i>,
        I: Source<'i, Symbols = S::Symbols>,
    {
        let &Recovery { engine, explainer, source, .. } = recovery;
        // An action cannot be taken back, so none runs before the input is known to need no repair.
        let verdict = rescues.map_or(Ok(()), |_| self.check(engine, explainer, input));
        if let (Some(rescues), Err(first)) = (rescues, verdict) {
            let (tape, errors) = self.mend(recovery, first);
            let Some(tape) = tape else { return (false, errors) };
            let mended = Mended { source, tape: Some(&tape) };
            let task = Task {
                engine,
                explainer,
                tree_parser,
                input: Taped::new(source, &tape),
                aim: Aim::Chosen,
            };
            return self.rescue(
                task,
                &mut Evaluator::new(mended, self.limits, kept_tokens, actions),
                rescues,
                errors,
            );
        }
        let mended = Mended { source, tape: input.tape() };
        let mut evaluator = Evaluator::new(mended, self.limits, kept_tokens, actions);
        let task = || Task { engine, explainer, tree_parser, input, aim: Aim::Chosen };
        let derived =
            W::parse(task(), &mut self.buffers, &mut evaluator, &mut Budget::new(self.limits));
        match (rescues, &evaluator.failure) {
            (Some(rescues), Some(_)) => self.rescue(task(), &mut evaluator, rescues, Vec::new()),
            _ => {
                let error = evaluator.failure.map(|it| Error::failed(input, it)).or(derived.err());
                (error.is_none(), Vec::from_iter(error))
            }
        }
    }

    /// Makes what values it can, and adds the failures to `errors`.
    #[cold]
    fn rescue<'i, 't, S, I, A, W: Strategy>(
        &mut self,
        task: Task<'_, impl Recognizer, Option<&'static TreeGrammar>, I, W>,
        evaluator: &mut Evaluator<Mended<'t, S>, A>,
        rescues: &'static [Rescue],
        mut errors: Errors<'i, I>,
    ) -> (bool, Errors<'i, I>)
    where
        S: Source<'i>,
        I: Source<'i>,
        A: FnMut(ActionId, Cursor<'_, Mended<'t, S>>) -> Result<(), Failure>,
    {
        let (input, room) = (task.input, MOST_ERRORS - errors.len());
        let mut made_up = input.tape().map(|tape| tape.missing.clone()).unwrap_or_default();
        made_up.retain(|&at| fixed_text(input.alphabet(), input.read(at as usize).0).is_none());
        let mut rescuer = Rescuer::new(evaluator, rescues, &made_up, room);
        let derived =
            W::parse(task, &mut self.buffers, &mut rescuer, &mut Budget::new(self.limits));
        let (is_spoilt, count) = (rescuer.is_spoilt(), rescuer.failures.len());
        errors.extend(rescuer.failures.into_iter().take(room).map(|it| Error::failed(input, it)));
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
