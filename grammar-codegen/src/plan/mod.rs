//! The choice of engine, and the tables that the runtime reads.

pub mod cyk;
mod dfa;
mod ll1;
pub mod network;
pub mod parser;
pub mod printed;
mod program;
pub mod tree_grammar;
pub mod unrolled;

use crate::automata::simplify::{FLAT_STATES, Policy, simplify};
use crate::automata::{Automata, Automaton, States, alternatives};
use crate::base::markdown::code;
use crate::finding::Findings;
use crate::limits::CELLS;
use crate::model::{Grammar, Lexicon, Printer, Rule};
use crate::plain::{Plain, first_follow::Lookahead};
use crate::syntax::At;
use grammar_tables::{AltId, Braced, Class, Dfa, Engine, Ll1Table};
use ll1::Conflict;

/// The most terminals that a message shows of a conflict.
const MOST_SHOWN: usize = 8;

/// The engine that gives verdicts, with its tables.
pub enum Recognizer {
    Dfa(Dfa, Automaton),
    Ll1(Ll1Table),
    Earley,
}

pub struct Plan {
    /// What runs `recognize`. Only under `Engine::Dense` is that not the `recognizer` of the other calls.
    pub engine: Engine,
    pub recognizer: Recognizer,
    /// Why it was chosen, as sentences in Markdown.
    pub reasons: Vec<String>,
}

/// The forms of a grammar that the choice of engine goes by, and that explain it.
pub struct GrammarForms<'a> {
    pub lexicon: &'a Lexicon,
    /// The user's rules, pruned, and their plain form.
    pub grammar: &'a Grammar,
    pub plain: &'a Plain,
    pub lookahead: &'a Lookahead,
    /// The grammar that `automata` were made from, and their states.
    pub expanded: &'a Grammar,
    pub automata: &'a Automata,
    pub states: &'a States,
}

/// The `forced` engine, or else the fastest that fits.
pub fn choose(
    forms: &GrammarForms<'_>,
    forced: Option<&At<Engine>>,
    findings: &mut Findings,
) -> Plan {
    type Attempt = fn(&GrammarForms<'_>) -> Result<Recognizer, String>;
    const FAST: [(Engine, Attempt, &str); 2] = [
        (Engine::Dfa, try_dfa, "The language is regular, so one minimal automaton decides it."),
        (
            Engine::Ll1,
            try_ll1,
            "With left recursion as loops and common prefixes merged, one symbol of lookahead decides each step.",
        ),
    ];
    let mut reasons = forced
        .map(|_| "The grammar asks for it with `#[engine]`.".to_owned())
        .into_iter()
        .collect::<Vec<_>>();
    for (engine, attempt, reason) in
        FAST.into_iter().filter(|(engine, ..)| forced.is_none_or(|it| it.value == *engine))
    {
        let name = format!("{engine:?}").to_lowercase();
        match (attempt(forms), forced) {
            (Ok(recognizer), _) => return Plan { engine, recognizer, reasons: [reasons, vec![reason.into()]].concat() },
            (Err(cause), None) => reasons.push(format!("`{name}` does not fit: {cause}.")),
            (Err(cause), Some(forced)) => findings.error(
                forced.place,
                format!("the engine `{name}` does not fit: {cause}; remove `#[engine({name})]` to get the fastest one that does"),
            ),
        }
    }
    let cyk = forced.filter(|it| it.value == Engine::Dense);
    if let Some(forced) = cyk
        && let Err(cause) = try_dense(forms)
    {
        findings.error(forced.place, format!(
            "the engine `dense` does not fit: {cause}, and CYK needs all the tokens before it begins; remove `#[engine(dense)]` to get the fastest one that does"
        ));
    }
    reasons.push(match cyk {
        Some(_) => "It is CYK over the normal form, on every input.".into(),
        None => {
            "Earley's algorithm takes any grammar, and hands dense ambiguity over to CYK.".into()
        }
    });
    Plan { engine: cyk.map_or(Engine::Cyk, |it| it.value), recognizer: Recognizer::Earley, reasons }
}

fn try_dense(forms: &GrammarForms<'_>) -> Result<(), &'static str> {
    match forms.lexicon.alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref()) {
        Some(it) if it.has_contextual_tokens() => {
            Err("only the parser can say where a contextual token may come")
        }
        Some(it) if it.end_of_input.is_some() => {
            Err("only the parser can say how often `EOF` comes")
        }
        _ => Ok(()),
    }
}

fn try_dfa(forms: &GrammarForms<'_>) -> Result<Recognizer, String> {
    let is_recursive = !forms.automata.calls().cycles([0]).is_empty();
    if is_recursive
        && let Some(rule) = forms.plain.self_embedding(
            forms.lookahead,
            forms.grammar.roots(),
            forms.grammar.rules.len(),
        )
    {
        let name = code(&forms.grammar.rule(rule).name);
        return Err(format!(
            "the rule {name} embeds itself, with symbols both before and after, and an automaton cannot count how deep"
        ));
    }
    let flat = simplify(forms.automata.clone(), Policy::Flatten);
    let alphabet = &forms.lexicon.alphabet;
    match flat.as_dfa().filter(|root| root.0.len() * alphabet.classes <= CELLS) {
        Some(root) => Ok(Recognizer::Dfa(dfa::tables(root, alphabet), root.clone())),
        None => Err(format!(
            "building the automaton is past the limit of {FLAT_STATES} states, {CELLS} cells or a second's work"
        )),
    }
}

fn try_ll1(forms: &GrammarForms<'_>) -> Result<Recognizer, String> {
    let alphabet = &forms.lexicon.alphabet;
    if forms.states.states.len() * alphabet.classes > CELLS {
        return Err(format!("its table is past the limit of {CELLS} cells"));
    }
    if forms.states.states.iter().any(|state| !state.jumps.is_empty()) {
        return Err(
            "merging the common prefixes of a rule is past the limit of twice its size".into()
        );
    }
    let Some(Conflict { alts, classes }) = ll1::conflict(forms.states, alphabet) else {
        return Ok(Recognizer::Ll1(ll1::tables(forms.states, alphabet)));
    };
    let terminals = alphabet.terminals(&|class| classes.contains(class));
    let lookahead = match terminals.is_empty() {
        true => "the end of the input".into(),
        false => code(
            &Braced {
                terminals: &terminals[..terminals.len().min(MOST_SHOWN)],
                epsilon: classes.contains(Class::END),
            }
            .to_string(),
        ),
    };
    Err(match alts.map(|alt| code(&production(forms, alt))) {
        [one, other] if one == other => format!(
            "{one} conflicts with itself, as it has two ways to go on at the lookahead {lookahead}"
        ),
        [one, other] => {
            format!("{one} and {other} conflict, as both can go on at the lookahead {lookahead}")
        }
    })
}

/// An alternative of the expanded grammar, as the user wrote it.
fn production<'a>(
    &GrammarForms { grammar, lexicon, expanded, .. }: &GrammarForms<'a>,
    alt: AltId,
) -> String {
    let (rule, at) = alternatives(expanded)[alt.index()];
    let index = expanded.rule(rule).alternatives[at].index;
    let own = |rule: &'a Rule| {
        &rule.alternatives[rule.alternatives.partition_point(|it| it.index < index)]
    };
    match expanded.rule(rule).original.map(|original| grammar.rule(original)) {
        Some(rule) => format!(
            "{} -> {}",
            rule.ident,
            Printer { grammar, lexicon }.alternative(&own(rule).expr)
        ),
        None => grammar.rule(grammar.skip.unwrap_or(grammar.start)).ident.clone(),
    }
}
