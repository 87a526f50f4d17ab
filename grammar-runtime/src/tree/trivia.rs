//! Cuts the skipped text of a tree into tokens, and names their rules.

use super::node::Node;
use crate::input::{DeadEnds, Input, Tokenizer};
use crate::scan::{Trivia, trivia_at, trivia_in_modes};
use alloc::{borrow::Cow, boxed::Box};
use core::ops::Range;
use grammar_tables::StateId;

pub(super) struct TriviaReader<'t, 'i, R: 'static, I: ?Sized> {
    /// Any node of the tree.
    node: Node<'t, 'i, R, I>,
    /// All tokens, if the lexer has modes.
    in_modes: Option<Cow<'t, Box<[Trivia]>>>,
}

impl<'t, 'i, R, I: Input + ?Sized> TriviaReader<'t, 'i, R, I> {
    pub(super) fn new(node: Node<'t, 'i, R, I>) -> Self {
        let tree = node.tree();
        let modes = tree
            .context
            .alphabet
            .lexer
            .as_ref()
            .and_then(|it| it.scanning.as_ref()?.modes.as_ref());
        let all = || Self::with_lexer(node, trivia_in_modes).unwrap_or_default().into();
        Self { node, in_modes: modes.map(|_| tree.indexes.trivia.get_or_make(all)) }
    }

    fn with_lexer<T>(node: Node<'t, 'i, R, I>, read: impl FnOnce(Tokenizer<'_>) -> T) -> Option<T> {
        let context = &node.tree().context;
        let bytes = (context.lexed_in)(node.0.input())?;
        Some(read(Tokenizer::new(bytes, context.alphabet, &DeadEnds::default())))
    }

    /// The first token in a `gap` of skipped text. Without a lexer, that is all of it.
    pub(super) fn first_in(&self, gap: Range<usize>) -> Trivia {
        let up_to = |end| Trivia { mode: 0, match_start: gap.start, end };
        let found = match &self.in_modes {
            Some(all) => all.get(all.partition_point(|it| it.end <= gap.start)).copied(),
            None => Self::with_lexer(self.node, |lexer| trivia_at(lexer, gap.start))
                .unwrap_or(Some(up_to(gap.end))),
        };
        // A line break that `#[indent]` passes over is no token of the lexer's.
        found.unwrap_or_else(|| up_to(self.node.0.input().symbol_end(gap.start)))
    }

    /// The position in the `Rule` enum of the rule that has skipped `span`.
    pub(super) fn variant_of(&self, span: Range<usize>) -> Option<u32> {
        let (context, input) = (&self.node.tree().context, self.node.0.input());
        let rules = context.outlines.skip_rules.as_ref()?;
        let (mut state, mut at) = match self.in_modes.as_ref().map(|_| self.first_in(span.clone()))
        {
            Some(Trivia { mode, match_start, .. }) => (StateId(mode), match_start),
            None => (StateId(0), span.start),
        };
        let mut guess = rules.otherwise;
        loop {
            let here = rules.states.get(state.index());
            guess = here.open_rule.or(guess);
            if at >= span.end {
                return here.rule.or(guess);
            }
            let mut next = None;
            let shift = &mut |class| next = next.or(rules.shift(state, class));
            at = (context.classify_letter)(input, context.alphabet, at, shift);
            let Some(next) = next else { return guess };
            state = next;
        }
    }
}
