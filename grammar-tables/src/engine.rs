//! The names of the engines.

/// A grammar's recognizer, which answers where no generated parser does, and finds errors. Verdicts,
/// errors and trees are the same on all of them.
///
/// ```
/// grammar::grammar! { #[engine(dense)] S -> S S | a; }
///
/// assert_eq!(ENGINE, grammar::Engine::Dense);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The general recognizer, for any grammar: Earley's algorithm, which hands densely ambiguous input
    /// over to CYK.
    Cyk,
    /// A minimal automaton, for a grammar that does not embed itself.
    Dfa,
    /// A predictive recognizer, for a grammar that one symbol of lookahead decides.
    Ll1,
    /// CYK over the Chomsky normal form, on every input. Only `#[engine(dense)]` selects it.
    Dense,
}
