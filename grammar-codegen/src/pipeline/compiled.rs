//! The choice of engine, and every table.

use super::{Checked, Simplified, Written};
use crate::actions::Actions;
use crate::base::bitset::SetPool;
use crate::explain;
use crate::finding::Findings;
use crate::model::{Grammar, Lexicon, Printer, expand::Variant};
use crate::plain::{cnf, first_follow::Lookahead};
use crate::plan::network;
use crate::plan::unrolled::{self, SmallRules};
use crate::plan::{self, GrammarForms, Recognizer, cyk, printed, tree_grammar};
use crate::syntax::Options;
use grammar_tables::{CykTables, Engine, Kind, Network, PrintedGrammar};

/// Everything that code is emitted from.
pub struct Compiled {
    /// The rules as written.
    pub grammar: Grammar,
    /// The terminals that the engines read, which are tokens if there is a lexer.
    pub lexicon: Lexicon,
    pub lookahead: Lookahead,
    pub as_written: PrintedGrammar,
    pub cnf: PrintedGrammar,
    pub engine: Engine,
    pub recognizer: Recognizer,
    pub network: Network,
    pub cyk: CykTables,
    pub unrolled: Option<SmallRules>,
    pub trees: tree_grammar::Trees,
    /// The plan of `build`, if the start has a type and the grammar no errors.
    pub actions: Option<Actions>,
    pub recovers: bool,
    pub docs: String,
    pub explanation: Option<String>,
}

impl Compiled {
    /// Whether to have the table of the left-corner parser made now. The macro is slow at that.
    pub fn may_store(&self) -> bool {
        const MOST_STATES: usize = 512;
        self.trees.program.is_none() && self.trees.for_one().network.states.len() <= MOST_STATES
    }

    /// Whether a table without conflicts would spare a program the general engines.
    pub fn may_settle(&self) -> bool {
        !matches!(self.recognizer, Recognizer::Earley)
            && self.lexicon.alphabet.kind != Kind::Tokens
            && self.trees.for_one().restrictions.is_empty()
    }

    pub(super) fn new(
        written: Written,
        checked: Checked,
        simplified: Simplified,
        options: &Options,
        findings: &mut Findings,
    ) -> Self {
        let lexicon = checked.lexicon(&written);
        let forms = GrammarForms {
            lexicon,
            grammar: &checked.grammar,
            plain: &checked.plain,
            lookahead: &checked.lookahead,
            expanded: &simplified.expanded,
            automata: &simplified.automata,
            states: &simplified.states,
        };
        let plan = plan::choose(&forms, options.engine.as_ref(), findings);

        let printer = Printer { grammar: &written.grammar, lexicon: &written.lexicon };
        let docs = explain::summary(printer, &forms, &plan);
        let explanation = options
            .explain
            .then(|| explain::explanation(printer, simplified.plain.clone(), &forms, &plan));

        // Beside another engine, the Earley recognizer only explains errors, and need not be quick.
        let is_earley = matches!(plan.recognizer, Recognizer::Earley);
        let most_actions = if is_earley { network::ACTIONS } else { 0 };
        let network = network::tables(
            &simplified.states,
            lexicon.alphabet.classes,
            SetPool::default(),
            most_actions,
            &|_, _| true,
        );
        let cnf = cnf::convert(simplified.plain, lexicon, |_, _| {});
        let ordered = options.ordered.map(|_| Variant {
            grammar: checked.grammar.clone(),
            emptiness: checked.lookahead.emptiness(),
        });
        let trees = tree_grammar::tables(
            &checked.grouped,
            ordered.as_ref(),
            &written.grammar,
            lexicon,
            checked.actions.as_ref(),
        );
        Self {
            as_written: printed::as_written(
                &written.grammar,
                &written.lexicon,
                checked.has_dead_parts,
            ),
            cnf: printed::normal_form(&cnf, lexicon),
            cyk: cyk::tables(&cnf, lexicon),
            unrolled: is_earley.then(|| unrolled::rules(&cnf, lexicon)).flatten(),
            engine: plan.engine,
            recognizer: plan.recognizer,
            network,
            trees,
            actions: checked.actions,
            grammar: written.grammar,
            lexicon: checked.tokens.unwrap_or(written.lexicon),
            lookahead: checked.lookahead,
            recovers: options.recovers,
            docs,
            explanation,
        }
    }
}
