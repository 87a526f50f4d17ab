//! The engine that gives a grammar its verdicts.

use super::Emitter;
use crate::model::Rule;
use crate::pipeline::Compiled;
use crate::plan::Recognizer;
use grammar_tables::{Engine, Kind};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The recognizer that the calls pass to the runtime.
    pub(super) fn judge(self) -> TokenStream {
        let (runtime, Compiled { recognizer, grammar, trees, .. }) = (self.runtime, self.compiled);
        let tables = match recognizer {
            Recognizer::Earley
                if trees.program.is_none() && grammar.rules.iter().any(Rule::has_levels) =>
            {
                quote!(&#runtime::__private::Shortcut(&__grammar::EARLEY, &__grammar::CHOSEN_TREE))
            }
            _ => self.engine(),
        };
        match self.compiled.has_generated_verdicts {
            true => quote!(&#runtime::__private::GeneratedFirst(__grammar::Generated, #tables)),
            false => tables,
        }
    }

    /// Whether the function `call` may link no engine but CYK.
    pub(super) fn is_cyk_alone(self, call: &str) -> bool {
        call == "recognize" && self.compiled.engine == Engine::Dense
    }

    /// An ordered choice takes `EOF` where it wants it.
    pub(super) fn needs_ends(self, call: &str) -> bool {
        !self.judges_in_order() || matches!(call, "forest" | "table")
    }

    /// Whether the parser of an ordered choice is also the fastest way to a verdict.
    fn judges_in_order(self) -> bool {
        let is_earley = matches!(self.compiled.recognizer, Recognizer::Earley);
        let program = self.compiled.trees.program.as_ref();
        program.is_some_and(|it| !it.is_lenient && (is_earley || it.end_of_input.is_some()))
    }

    fn engine(self) -> TokenStream {
        let (runtime, earley) = (self.runtime, quote!(&__grammar::EARLEY));
        match (&self.compiled.recognizer, self.compiled.lexicon.alphabet.kind) {
            _ if self.judges_in_order() => {
                quote!(&#runtime::__private::InOrder(#earley, &__grammar::PROGRAM))
            }
            (Recognizer::Earley, _) => earley,
            (_, Kind::Tokens) => quote!(&#runtime::__private::Fallback(&__grammar::FAST, #earley)),
            _ => quote!(&__grammar::FAST),
        }
    }
}
