//! The way from a syntax tree to tables, stage by stage.

use crate::automata::simplify::{Policy, simplify};
use crate::automata::{Automata, Ends, States};
use crate::finding::{Findings, Place};
use crate::model::expand::{Purpose, expand};
use crate::model::{Alternative, Expr, Grammar, Lexicon, Rule, resolve::resolve};
use crate::plain::{cnf, lookahead::Lookahead, lower::lower};
use crate::plan::network::{self, SetPool};
use crate::plan::unrolled::{self, SmallRules};
use crate::plan::{self, Facts, Recognizer, dense, listing, shapes};
use crate::syntax::{Document, Options};
use crate::{ambiguity, check, explain};
use grammar_runtime::__private::{Dense, Listing, Network, Role, RuleId};

/// Everything that code is emitted from.
pub struct Compiled {
    pub grammar: Grammar,
    pub lexicon: Lexicon,
    pub lookahead: Lookahead,
    pub as_written: Listing,
    pub cnf: Listing,
    pub recognizer: Recognizer,
    pub network: Network,
    pub dense: Dense,
    pub unrolled: Option<SmallRules>,
    pub trees: shapes::Trees,
    pub docs: String,
    pub explanation: Option<String>,
}

/// Compiles `document`. If it has errors, the result has the same items for a trivial language,
/// so that the code which uses them adds no errors of its own.
pub fn compile(document: &Document, findings: &mut Findings) -> Compiled {
    let (mut written, lexicon) = resolve(document, findings);
    if written.rules.is_empty() && !findings.has_errors() {
        findings.error(
            Place::Whole,
            "the grammar is empty; write at least one rule, as in `S -> 'a';`",
        );
    }
    let pruned = (!written.rules.is_empty() && check::size::fits(&written, &lexicon, findings))
        .then(|| check::check(&mut written, &lexicon, document.is_partial, findings));
    match pruned.filter(|_| !findings.has_errors()) {
        Some(pruned) => analyse(written, &pruned, lexicon, &document.options, findings),
        None => {
            let stand_in = stand_in(written);
            let options = Options { explain: document.options.explain, ..Options::default() };
            analyse(stand_in.clone(), &stand_in, lexicon, &options, &mut Findings::default())
        }
    }
}

/// The rules of `grammar`, each deriving only the empty string.
fn stand_in(Grammar { mut rules, .. }: Grammar) -> Grammar {
    if rules.is_empty() {
        rules.push(Rule {
            original: Some(RuleId(0)),
            ..Rule::helper("Start", Role::Node, Expr::EMPTY)
        });
    }
    for rule in &mut rules {
        rule.alternatives = vec![Alternative { expr: Expr::EMPTY, place: rule.place, index: 0 }];
    }
    Grammar { rules, start: RuleId(0), skip: None }
}

/// The stages after the checks. `grammar` is `written` without what derives nothing.
fn analyse(
    written: Grammar,
    grammar: &Grammar,
    lexicon: Lexicon,
    options: &Options,
    findings: &mut Findings,
) -> Compiled {
    let plain = lower(grammar, &lexicon, &[]);
    let lookahead = Lookahead::new(&plain, &lexicon.class_sets(), grammar.skip);
    let emptiness = lookahead.emptiness();
    ambiguity::check(grammar, &lexicon, &emptiness, findings);

    let expanded = expand(grammar, &lexicon, &emptiness, Purpose::Language);
    let expanded_plain = lower(&expanded, &lexicon, &[]);
    let automata = simplify(
        Automata::new(&expanded, &lexicon, &expanded_plain.nullable(), Ends::Merged),
        Policy::Modest,
    );
    let states = States::new(&automata);
    let facts = Facts {
        lexicon: &lexicon,
        grammar,
        plain: &plain,
        lookahead: &lookahead,
        expanded: &expanded,
        automata: &automata,
        states: &states,
    };
    let plan = plan::choose(&facts, options.engine.as_ref(), findings);

    let language = if grammar.skip.is_some() { expanded_plain } else { plain.clone() };
    let explanation =
        options.explain.then(|| explain::explanation(&written, language.clone(), &facts, &plan));
    let docs = explain::summary(&written, &facts, &plan);
    let cnf = cnf::convert(language, &lexicon, |_, _| {});

    // Beside another engine, CYK only explains errors, and need not be quick.
    let is_cyk = matches!(plan.recognizer, Recognizer::Cyk);
    Compiled {
        as_written: listing::as_written(&written, &lexicon, written.differs_from(grammar)),
        cnf: listing::normal_form(&cnf, &lexicon),
        recognizer: plan.recognizer,
        network: network::tables(
            &states,
            lexicon.alphabet.classes,
            SetPool::default(),
            if is_cyk { network::ACTIONS } else { 0 },
            &|_, _| true,
        ),
        dense: dense::tables(&cnf, &lexicon),
        unrolled: is_cyk.then(|| unrolled::rules(&cnf, &lexicon)).flatten(),
        trees: shapes::tables(grammar, &lexicon, &emptiness),
        grammar: written,
        lexicon,
        lookahead,
        docs,
        explanation,
    }
}
