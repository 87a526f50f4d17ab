//! The choice of engine, and every table.

use super::{Checked, Simplified, Written};
use crate::actions::Actions;
use crate::base::bitset::SetPool;
use crate::explain;
use crate::finding::Findings;
use crate::model::{Grammar, Lexicon, Printer, expand::Variant};
use crate::nodes::Nodes;
use crate::plain::{cnf, first_follow::Lookahead};
use crate::plan::network;
use crate::plan::parser::{BuildTable, ParserPlan, ParserPlanner};
use crate::plan::unrolled::{self, SmallRules};
use crate::plan::{self, GrammarForms, Recognizer, cyk, printed, tree_grammar};
use crate::syntax::Options;
use grammar_tables::{CykTables, Engine, Network, PrintedGrammar};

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
    pub parser: ParserPlan,
    /// Whether the generated parser is the first to be asked for a verdict.
    pub has_generated_verdicts: bool,
    /// The plan of `build`, if the start has a type and the grammar no errors.
    pub actions: Option<Actions>,
    pub recovers: bool,
    /// The plan of `#[nodes]`. Only the first start has it.
    pub nodes: Option<Nodes>,
    pub docs: String,
    pub explanation: Option<String>,
}

impl Compiled {
    pub(super) fn new(
        written: Written,
        checked: Checked,
        simplified: Simplified,
        options: &Options,
        build_table: BuildTable,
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

        let ordered = options.ordered.map(|_| Variant {
            grammar: checked.grammar.clone(),
            emptiness: checked.lookahead.emptiness(),
        });
        let actions = checked.actions.as_ref();
        let trees = tree_grammar::tables(
            &checked.grouped,
            ordered.as_ref(),
            &written.grammar,
            lexicon,
            actions,
        );
        let is_earley = matches!(plan.recognizer, Recognizer::Earley);
        let printer = Printer { grammar: &written.grammar, lexicon: &written.lexicon };
        let parser = ParserPlanner {
            trees: &trees,
            alphabet: &lexicon.alphabet,
            actions,
            options,
            written: printer,
            has_deterministic_recognizer: !is_earley,
            build_table,
        }
        .plan();
        // A DFA has no branches for the CPU to guess.
        let has_generated_verdicts =
            parser.generated.is_some() && options.engine.is_none() && plan.engine != Engine::Dfa;
        let docs = explain::summary(printer, &forms, &plan, &parser);
        let explanation = options.explain.then(|| {
            explain::explanation(printer, simplified.plain.clone(), &forms, &plan, &parser)
                + &checked.uncleared_length.map(explain::ambiguity).unwrap_or_default()
        });

        // Beside another engine, the Earley recognizer only explains errors, and need not be quick.
        let most_actions = if is_earley { network::ACTIONS } else { 0 };
        let network = network::tables(
            &simplified.states,
            lexicon.alphabet.classes,
            SetPool::default(),
            most_actions,
            &|_, _| true,
        );
        let cnf = cnf::convert(simplified.plain, lexicon, |_, _| {});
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
            parser,
            has_generated_verdicts,
            actions: checked.actions,
            grammar: written.grammar,
            lexicon: checked.tokens.unwrap_or(written.lexicon),
            lookahead: checked.lookahead,
            recovers: options.recovers,
            nodes: None,
            docs,
            explanation,
        }
    }
}
