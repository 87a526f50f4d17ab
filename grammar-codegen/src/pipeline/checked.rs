//! Everything that can find an error in a grammar, but for the choice of engine.

use super::Written;
use crate::actions::Actions;
use crate::finding::{Findings, Place};
use crate::grouped::Grouped;
use crate::model::{Alternative, Expr, Grammar, Lexicon, Rule, Variant};
use crate::plain::{Plain, first_follow::Lookahead, lower::lower};
use crate::syntax::Document;
use crate::{ambiguity, check, lex};
use grammar_tables::{Role, RuleId};

/// The rules that the engines run: without what derives nothing, and over tokens if it has any.
pub(super) struct Checked {
    pub grammar: Grammar,
    pub tokens: Option<Lexicon>,
    pub has_dead_parts: bool,
    pub plain: Plain,
    pub lookahead: Lookahead,
    pub grouped: Grouped,
    pub actions: Option<Actions>,
    /// If the `ambiguous` check is on: the fewest symbols of an input that it could not clear.
    pub uncleared_length: Option<usize>,
}

impl Checked {
    /// There is none if the grammar has errors. `written` loses its duplicates.
    pub(super) fn new(
        written: &mut Written,
        document: &Document,
        findings: &mut Findings,
    ) -> Option<Self> {
        if written.grammar.rules.is_empty() {
            if !findings.has_errors() {
                findings.error(
                    Place::Whole,
                    "the grammar is empty; write at least one rule, as in `S -> 'a';`",
                );
            }
            return None;
        }
        check::size::fits(&written.grammar, &written.lexicon, findings).then_some(())?;
        let pruned =
            check::check(&mut written.grammar, &written.lexicon, document.is_partial, findings);
        let is_ordered = document.options.ordered.is_some();
        if is_ordered && !findings.has_errors() {
            check::order::check(&pruned, &written.lexicon, findings);
        }
        findings.if_sound()?;

        let has_dead_parts = written.grammar.differs_from(&pruned);
        if !pruned.is_antlr() {
            lex::longest::check(&pruned, &written.lexicon, findings);
        }
        let (over_tokens, tokens) = lex::over_tokens(&pruned, &written.lexicon, findings).unzip();
        findings.if_sound()?;

        if tokens.is_none() {
            written.lexicon.skip_rules = lex::skip_rules::tables(&pruned, &written.lexicon);
        }
        let actions = Actions::new(
            &written.grammar,
            &written.lexicon,
            tokens.as_ref(),
            document.options.recovers,
            findings,
        );
        let mut checked = Self::analyse(over_tokens.unwrap_or(pruned), tokens, written, findings);
        findings.if_sound()?;
        if is_ordered {
            (checked.grouped.groupings, checked.grouped.choice) = (None, None);
        }

        let uncleared_length =
            ambiguity::check(checked.grouped.for_all(), checked.lexicon(written), findings);
        Some(Self { has_dead_parts, actions, uncleared_length, ..checked })
    }

    /// Has each rule of `written`, and at least one, derive only the empty string.
    pub(super) fn stand_in(written: &mut Written) -> Self {
        let Grammar { rules, skip, variants, .. } = &mut written.grammar;
        if rules.is_empty() {
            rules.push(Rule {
                original: Some(RuleId(0)),
                variant: Some(0),
                ..Rule::helper("Start", Role::Node, Expr::EMPTY)
            });
        }
        if variants.is_empty() {
            *variants = [Variant::new("Start", "Start".into())].into();
        }
        for rule in rules {
            rule.alternatives = vec![Alternative::new(Expr::EMPTY, rule.place, 0)];
        }
        *skip = None;
        Self::analyse(written.grammar.clone(), None, written, &mut Findings::default())
    }

    fn analyse(
        grammar: Grammar,
        tokens: Option<Lexicon>,
        written: &Written,
        findings: &mut Findings,
    ) -> Self {
        let lexicon = tokens.as_ref().unwrap_or(&written.lexicon);
        let plain = lower(&grammar, lexicon, &[]);
        let lookahead = Lookahead::new(&plain, &lexicon.class_sets(), grammar.skip);
        let grouped = Grouped::new(&grammar, lexicon, &lookahead, findings);
        Self {
            grammar,
            tokens,
            has_dead_parts: false,
            plain,
            lookahead,
            grouped,
            actions: None,
            uncleared_length: None,
        }
    }

    /// The terminals that the engines read, which are tokens if there is a lexer.
    pub(super) fn lexicon<'a>(&'a self, written: &'a Written) -> &'a Lexicon {
        self.tokens.as_ref().unwrap_or(&written.lexicon)
    }
}
