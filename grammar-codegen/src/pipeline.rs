//! The way from a syntax tree to tables, stage by stage.

use crate::actions::Actions;
use crate::ambiguity;
use crate::automata::simplify::{Policy, simplify};
use crate::automata::{Automata, Ends, States};
use crate::check;
use crate::explain;
use crate::finding::{Findings, Place};
use crate::lex;
use crate::model::expand::{Emptiness, Purpose, expand};
use crate::model::operators::with_levels;
use crate::model::{Alternative, Expr, Grammar, Lexicon, Printer, Rule, resolve::resolve};
use crate::plain::{Plain, cnf, lookahead::Lookahead, lower::lower};
use crate::plan::network::{self, SetPool};
use crate::plan::unrolled::{self, SmallRules};
use crate::plan::{self, GrammarForms, Recognizer, dense, printed, tree_grammar};
use crate::syntax::{Document, Grouping, Options};
use grammar_tables::{Dense, Network, PrintedGrammar, Role, RuleId};

/// Everything that code is emitted from.
pub struct Compiled {
    /// As written.
    pub grammar: Grammar,
    /// What the engines read.
    pub lexicon: Lexicon,
    pub lookahead: Lookahead,
    pub as_written: PrintedGrammar,
    pub cnf: PrintedGrammar,
    pub recognizer: Recognizer,
    pub network: Network,
    pub dense: Dense,
    pub unrolled: Option<SmallRules>,
    pub trees: tree_grammar::Trees,
    /// If the start has a type, and the grammar no errors.
    pub actions: Option<Actions>,
    pub docs: String,
    pub explanation: Option<String>,
}

/// The rules as the user wrote them.
struct Written {
    grammar: Grammar,
    lexicon: Lexicon,
}

/// The rules that the engines run: without what derives nothing, and over tokens if it has any.
struct Checked {
    grammar: Grammar,
    /// The tokens.
    lexicon: Option<Lexicon>,
    has_dead_parts: bool,
    plain: Plain,
    lookahead: Lookahead,
    /// The same, with only the groupings that its levels allow.
    grouped: Grammar,
    emptiness: Vec<Emptiness>,
    actions: Option<Actions>,
}

/// The language alone, simplified.
struct Language {
    /// With skipped text written out.
    expanded: Grammar,
    automata: Automata,
    states: States,
    /// What the normal form is made from.
    plain: Plain,
}

/// Compiles `document`. If it has errors, the result has the same items for a trivial language,
/// so that the code which uses them adds no errors of its own.
pub fn compile(document: &Document, findings: &mut Findings) -> Compiled {
    let (grammar, lexicon) = resolve(document, findings);
    compile_written(Written { grammar, lexicon }, document, findings)
}

/// Compiles `document` for each start after that of `first`, and reports only what is new.
pub fn further_starts(
    document: &Document,
    first: &Compiled,
    findings: &mut Findings,
) -> Vec<Compiled> {
    let compile = |number: usize| {
        let mut own = findings.clone();
        let (mut grammar, lexicon) = resolve(document, &mut own);
        std::mem::swap(&mut grammar.start, &mut grammar.other_starts[number]);
        let compiled = compile_written(Written { grammar, lexicon }, document, &mut own);
        findings.merge(own);
        compiled
    };
    (0..first.grammar.other_starts.len()).map(compile).collect()
}

fn compile_written(mut written: Written, document: &Document, findings: &mut Findings) -> Compiled {
    match check(&mut written, document, findings) {
        Some(checked) => tabulate(written, checked, &document.options, findings),
        None => {
            let written = Written { grammar: stand_in(written.grammar), ..written };
            let (options, quiet) = (
                Options { explain: document.options.explain, ..Options::default() },
                &mut Findings::default(),
            );
            let checked =
                Checked::new(written.grammar.clone(), None, &written.lexicon, false, quiet);
            tabulate(written, checked, &options, quiet)
        }
    }
}

/// Everything that can find an error in a grammar, but for the choice of engine.
fn check(written: &mut Written, document: &Document, findings: &mut Findings) -> Option<Checked> {
    let Written { grammar, lexicon } = written;
    if grammar.rules.is_empty() && !findings.has_errors() {
        findings.error(
            Place::Whole,
            "the grammar is empty; write at least one rule, as in `S -> 'a';`",
        );
    }
    if grammar.rules.is_empty() || !check::size::fits(grammar, lexicon, findings) {
        return None;
    }
    let pruned = check::check(grammar, lexicon, document.is_partial, findings);
    findings.if_sound()?;
    lex::longest::check(&pruned, lexicon, findings);
    let (has_dead_parts, over_tokens) =
        (grammar.differs_from(&pruned), lex::over_tokens(&pruned, lexicon, findings));
    findings.if_sound()?;
    let (grammar, tokens) =
        over_tokens.map_or((pruned, None), |(grammar, tokens)| (grammar, Some(tokens)));
    let actions = Actions::new(&written.grammar, lexicon, tokens.as_ref(), findings);
    let checked =
        Checked { actions, ..Checked::new(grammar, tokens, lexicon, has_dead_parts, findings) };
    findings.if_sound()?;
    ambiguity::check(
        &checked.grouped,
        checked.lexicon.as_ref().unwrap_or(lexicon),
        &checked.emptiness,
        findings,
    );
    Some(checked)
}

/// The rules of `grammar`, each deriving only the empty string.
fn stand_in(Grammar { mut rules, start, other_starts, .. }: Grammar) -> Grammar {
    if rules.is_empty() {
        rules.push(Rule {
            original: Some(RuleId(0)),
            ..Rule::helper("Start", Role::Node, Expr::EMPTY)
        });
    }
    for rule in &mut rules {
        rule.alternatives = vec![Alternative::new(Expr::EMPTY, rule.place, 0)];
    }
    Grammar { rules, start, other_starts, skip: None }
}

impl Checked {
    fn new(
        grammar: Grammar,
        tokens: Option<Lexicon>,
        written: &Lexicon,
        has_dead_parts: bool,
        findings: &mut Findings,
    ) -> Self {
        let lexicon = tokens.as_ref().unwrap_or(written);
        let plain = lower(&grammar, lexicon, &[]);
        let lookahead = Lookahead::new(&plain, &lexicon.class_sets(), grammar.skip);
        let emptiness = lookahead.emptiness()[..grammar.rules.len()].to_vec();
        let (grouped, emptiness) = with_levels(&grammar, &emptiness, findings)
            .unwrap_or_else(|| (grammar.clone(), emptiness));
        Self {
            grammar,
            lexicon: tokens,
            has_dead_parts,
            plain,
            lookahead,
            grouped,
            emptiness,
            actions: None,
        }
    }

    fn language(&self, lexicon: &Lexicon) -> Language {
        // Levels only change the language if one of them does not group.
        let mut levels =
            self.grammar.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.level);
        let grammar = if levels.any(|it| it.grouping == Grouping::Nonassoc) {
            &self.grouped
        } else {
            &self.grammar
        };
        let expanded = expand(grammar, lexicon, &self.emptiness, Purpose::Language);
        let expanded_plain = lower(&expanded, lexicon, &[]);
        let automata = simplify(
            Automata::new(&expanded, lexicon, &expanded_plain.nullable(), Ends::Merged),
            Policy::Modest,
        );
        let plain =
            if grammar.skip.is_some() { expanded_plain } else { lower(grammar, lexicon, &[]) };
        Language { states: States::new(&automata), expanded, automata, plain }
    }
}

fn tabulate(
    written: Written,
    checked: Checked,
    options: &Options,
    findings: &mut Findings,
) -> Compiled {
    let lexicon = checked.lexicon.as_ref().unwrap_or(&written.lexicon);
    let Language { expanded, automata, states, plain } = checked.language(lexicon);
    let forms = GrammarForms {
        lexicon,
        grammar: &checked.grammar,
        plain: &checked.plain,
        lookahead: &checked.lookahead,
        expanded: &expanded,
        automata: &automata,
        states: &states,
    };
    let plan = plan::choose(&forms, options.engine.as_ref(), findings);

    let printer = Printer { grammar: &written.grammar, lexicon: &written.lexicon };
    let explanation =
        options.explain.then(|| explain::explanation(printer, plain.clone(), &forms, &plan));
    let docs = explain::summary(printer, &forms, &plan);
    let cnf = cnf::convert(plain, lexicon, |_, _| {});

    // Beside another engine, CYK only explains errors, and need not be quick.
    let is_cyk = matches!(plan.recognizer, Recognizer::Cyk);
    let most_actions = if is_cyk { network::ACTIONS } else { 0 };
    Compiled {
        as_written: printed::as_written(&written.grammar, &written.lexicon, checked.has_dead_parts),
        cnf: printed::normal_form(&cnf, lexicon),
        recognizer: plan.recognizer,
        network: network::tables(
            &states,
            lexicon.alphabet.classes,
            SetPool::default(),
            most_actions,
            &|_, _| true,
        ),
        dense: dense::tables(&cnf, lexicon),
        unrolled: is_cyk.then(|| unrolled::rules(&cnf, lexicon)).flatten(),
        trees: tree_grammar::tables(
            &checked.grouped,
            written.grammar.rules.len(),
            lexicon,
            &checked.emptiness,
            checked.actions.as_ref(),
        ),
        actions: checked.actions,
        grammar: written.grammar,
        lexicon: checked.lexicon.unwrap_or(written.lexicon),
        lookahead: checked.lookahead,
        docs,
        explanation,
    }
}
