//! The analysis in Markdown, for rustdoc and for `EXPLANATION`.

mod engine;
mod page;
mod rounds;

use crate::model::Printer;
use crate::plain::{Plain, cnf, lower::lower};
use crate::plan::{GrammarForms, Plan, parser::ParserPlan};
use page::{Page, Room};

const RUSTDOC: Room = Room { rows: 60, width: 600 };
const EXPLANATION: Room = Room { rows: 500, width: 2_000 };

/// What rustdoc shows of a line of code without scrolling.
const RUSTDOC_LINE: usize = 90;

/// The rustdoc of a grammar.
pub fn summary(
    written: Printer<'_>,
    forms: &GrammarForms<'_>,
    plan: &Plan,
    parser: &ParserPlan,
) -> String {
    let page = Page { lexicon: forms.lexicon, room: RUSTDOC };
    [
        "# Grammar".into(),
        page.lines(written.rules(RUSTDOC_LINE)),
        "# FIRST and FOLLOW".into(),
        page.lookahead(forms),
        "# Engine".into(),
        engine::choice(plan),
        "# Parser".into(),
        parser.reason.clone(),
    ]
    .join("\n\n")
}

/// The last section of the working, if the `ambiguous` check has searched.
pub fn ambiguity(uncleared_length: usize) -> String {
    let reach = match uncleared_length.checked_sub(1) {
        Some(length) => format!("was complete up to {length} symbols, and found none that short"),
        None => "was complete for no length".into(),
    };
    format!("\n# Ambiguity\n\nThe search for an input with two trees {reach}.\n")
}

/// The whole working. `language` is the plain grammar that the normal form is made from.
pub fn explanation(
    written: Printer<'_>,
    language: Plain,
    forms: &GrammarForms<'_>,
    plan: &Plan,
    parser: &ParserPlan,
) -> String {
    let page = Page { lexicon: forms.lexicon, room: EXPLANATION };
    let is_generating = lower(written.grammar, written.lexicon, &[]).productive().members;
    let is_reachable = forms.plain.uses().reachable(forms.grammar.roots());
    let mut parts = vec![
        "# Grammar".into(),
        page.lines(written.rules(usize::MAX)),
        "## Generating rules".into(),
        format!("These derive some string: {}.", page.names(written.grammar, &is_generating)),
        "## Reachable rules".into(),
        format!(
            "With the others gone, the start uses these: {}.",
            page.names(written.grammar, &is_reachable)
        ),
        "## Nullable rules".into(),
        format!(
            "These derive the empty string: {}.",
            page.names(written.grammar, &forms.lookahead.is_nullable)
        ),
        "## Unit pairs".into(),
        page.unit_pairs(forms, &is_reachable),
        "# Chomsky normal form".into(),
    ];
    let (mut number, mut before) = (0, language.clone());
    cnf::convert(language, forms.lexicon, |step, plain| {
        number += 1;
        let result =
            if *plain == before { "This step changes nothing.".into() } else { page.plain(plain) };
        parts.extend([format!("## Step {number}: {}", step.title), result]);
        before = plain.clone();
    });
    parts.extend(["# FIRST and FOLLOW".into(), page.lookahead(forms)]);
    parts.extend(rounds::working(page, forms));
    parts.extend(["# Engine".into(), engine::choice(plan)]);
    parts.extend(engine::tables(page, forms, plan));
    parts.extend(["# Parser".into(), parser.reason.clone()]);
    parts.join("\n\n") + "\n"
}
