//! The error for an input that an engine has refused.

use crate::engine::{Stuck, earley::Earley, hints::Hints};
use crate::error::{Choices, Error, Origin, remarks};
use crate::input::{Flaw, Source};
use crate::limits::{Budget, Exceeded, Limits};
use grammar_tables::{Class, TreeGrammar};

/// The tables that say why an input is refused.
#[derive(Clone, Copy)]
pub struct Explainer<C = Option<&'static TreeGrammar>> {
    pub earley: &'static Earley,
    pub as_written: C,
}

/// The rules as written, if a message can name more than their terminals.
pub trait MessageLabels: Copy {
    fn grammar(self) -> Option<&'static TreeGrammar>;
}

impl MessageLabels for Option<&'static TreeGrammar> {
    #[inline]
    fn grammar(self) -> Self {
        self
    }
}

/// No labels. With this, `check` on a deterministic engine does not link the Earley recognizer that
/// would find them.
impl MessageLabels for () {
    #[inline]
    fn grammar(self) -> Option<&'static TreeGrammar> {
        None
    }
}

pub(super) type Outcome<'i, T, I> = Result<T, Error<<I as Source<'i>>::Symbols>>;

impl<C: MessageLabels> Explainer<C> {
    /// The outcome of `check`, given what a recognizer has `found`.
    #[inline]
    pub(super) fn outcome<'i, I: Source<'i>>(
        self,
        input: I,
        found: Result<Option<Stuck>, Exceeded>,
        limits: Limits,
    ) -> Outcome<'i, (), I> {
        match found {
            Ok(None) => Ok(()),
            Ok(Some(stuck)) => Err(self.explain(input, stuck, limits)),
            Err(limit) => Err(Error::limit(input, limit)),
        }
    }

    #[cold]
    fn explain<'i, I: Source<'i>>(
        self,
        input: I,
        mut stuck: Stuck,
        limits: Limits,
    ) -> Error<I::Symbols> {
        let (found, budget) = (input.found(stuck.at), &mut Budget::modest(limits, stuck.at));
        let hints =
            self.as_written.grammar().and_then(|grammar| Hints::find(grammar, input, budget));
        let hinted = hints.and_then(|hints| Choices::hinted(hints, input.alphabet()));
        let refusal = input.buffer().and_then(|buffer| buffer.refusal.as_ref());
        if refusal.is_some_and(|it| it.could_end) {
            stuck.expected.push(Class::END);
        }
        let remark = remarks::on_tokens(input, &found, Origin::START).or_else(|| {
            let is_whole = matches!(found.flaw, Flaw::End | Flaw::MadeAtEnd(_) | Flaw::Misplaced);
            is_whole.then(|| remarks::on_brackets(input, &self.earley.network, stuck.at))?
        });
        Error::stuck(input, found, &stuck.expected, hinted, Origin::START).with(remark)
    }
}
