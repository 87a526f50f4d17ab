//! The forms of a grammar in which its precedence levels are written out.

use crate::finding::{Check, Findings};
use crate::model::expand::Variant;
use crate::model::precedence::{Facts, Levels, Strictness, whole_rules};
use crate::model::{Grammar, Lexicon, Rule};
use crate::plain::{first_follow::Lookahead, lower::lower};

/// Three forms of one grammar. Each has fewer trees than the one before, and is missing if it would
/// be the same.
pub struct Grouped {
    /// The form that defines the language.
    pub language: Variant,
    /// The form with follow restrictions, which has only the groupings that the levels allow.
    pub groupings: Option<Variant>,
    pub choice: Option<Variant>,
}

impl Grouped {
    /// `lookahead` is that of `grammar`, which is pruned.
    pub fn new(
        grammar: &Grammar,
        lexicon: &Lexicon,
        lookahead: &Lookahead,
        findings: &mut Findings,
    ) -> Self {
        let emptiness = &lookahead.emptiness()[..grammar.rules.len()];
        let only = |language| Self { language, groupings: None, choice: None };
        let as_written =
            || only(Variant { grammar: grammar.clone(), emptiness: emptiness.to_vec() });
        if !grammar.rules.iter().any(Rule::has_levels) {
            return as_written();
        }
        let (is_whole, Lookahead { first, follow, .. }) =
            (&whole_rules(grammar, emptiness), lookahead);
        let facts = Facts { grammar, lexicon, is_whole, emptiness, first, follow };
        let Some(levels) = Levels::new(facts, findings) else { return as_written() };

        let write = |strictness| levels.written_out(strictness).map(|it| variant(&it, lexicon));
        let has_restrictions =
            |it: &Variant| it.grammar.rules.iter().any(|rule| rule.restriction.is_some());
        let choice = levels.has_casts().then(|| write(Strictness::Choice).ok()).flatten();
        match write(Strictness::Groupings) {
            Ok(language) if !has_restrictions(&language) => Self { choice, ..only(language) },
            groupings => match (write(Strictness::Language), groupings) {
                (Ok(language), Ok(groupings)) => {
                    Self { language, groupings: Some(groupings), choice }
                }
                (Ok(language), Err(rule)) => {
                    let (place, message) = levels.too_large(rule);
                    findings.report(Check::Level, place, || format!("{message}. Until then, they only settle which of two operators gets an operand"));
                    only(language)
                }
                (Err(rule), _) => {
                    let (place, message) = levels.too_large(rule);
                    findings.error(place, message);
                    as_written()
                }
            },
        }
    }

    /// The form whose trees a forest has.
    pub fn for_all(&self) -> &Variant {
        self.groupings.as_ref().unwrap_or(&self.language)
    }
}

fn variant(grammar: &Grammar, lexicon: &Lexicon) -> Variant {
    let grammar = grammar.pruned(&lower(grammar, lexicon, &[]).productive().members);
    let plain = lower(&grammar, lexicon, &[]);
    let mut emptiness = Lookahead::new(&plain, &lexicon.class_sets(), grammar.skip).emptiness();
    emptiness.truncate(grammar.rules.len());
    Variant { grammar, emptiness }
}
