//! The tables. Each is a static of its own, so that a program links only those that it uses.

use super::{Emitter, values::Value};
use crate::base::bitset::ClassSet;
use crate::pipeline::Compiled;
use crate::plan::Recognizer;
use grammar_tables::hash::Interner;
use grammar_tables::{Array, RuleId, TreeGrammar};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn statics(self) -> TokenStream {
        let (compiled, runtime) = (self.compiled, self.runtime);
        let (alphabet, network, grammar) = (
            compiled.lexicon.alphabet.expr(),
            compiled.network.expr(),
            compiled.trees.as_written.expr(),
        );
        let outlines = compiled.trees.outlines.expr();
        let own_or = |grammar: &Option<TreeGrammar>, other| match grammar.as_ref().map(Value::expr)
        {
            Some(grammar) => quote!({
                static OWN: TreeGrammar = #grammar;
                &OWN
            }),
            None => other,
        };
        let for_all = own_or(&compiled.trees.for_all, quote!(&TREE_GRAMMAR));
        let for_one = own_or(&compiled.trees.for_one, quote!(FOR_ALL));
        let tree_parsers = self.tree_parsers(&for_one);
        let program = compiled.trees.program.iter().map(Value::expr);
        let (as_written, cnf) = (compiled.as_written.expr(), compiled.cnf.expr());
        let fast = match &compiled.recognizer {
            Recognizer::Dfa(dfa, _) => Some((quote!(Dfa), dfa.expr())),
            Recognizer::Ll1(moves) => Some((quote!(Ll1Table), moves.expr())),
            Recognizer::Earley => None,
        };
        let fast = fast.map(|(kind, tables)| quote!(pub static FAST: #kind = #tables;));
        let (cyk, unrolled) = (self.cyk(), self.unrolled());
        let message_labels = quote!(::core::option::Option<&TreeGrammar>);
        let (message_labels, hints) = match compiled.trees.as_written.names_more_than_terminals() {
            true => (message_labels, quote!(::core::option::Option::Some(&TREE_GRAMMAR))),
            // Recovery links the Earley recognizer anyway, and takes only this type.
            false if compiled.recovers => (message_labels, quote!(::core::option::Option::None)),
            false => (quote!(()), quote!(())),
        };
        let cyk_for_earley = match fast {
            Some(_) => quote!(::core::option::Option::None),
            None => quote!(::core::option::Option::Some(&CYK_TABLES)),
        };
        quote! {
            #[allow(dead_code, unreachable_pub, unused_imports, clippy::wildcard_imports)]
            mod __grammar {
                use #runtime::__private::*;
                pub static ALPHABET: Alphabet = #alphabet;
                pub static EARLEY: Earley = Earley { network: #network, cyk: #cyk_for_earley, unrolled: #unrolled };
                #cyk
                pub static TREE_GRAMMAR: TreeGrammar = #grammar;
                pub const EXPLAINER: Explainer<#message_labels> = Explainer { earley: &EARLEY, as_written: #hints };
                pub static OUTLINES: Outlines = #outlines;
                pub static FOR_ALL: &TreeGrammar = #for_all;
                #(pub static PROGRAM: Program = #program;)*
                #tree_parsers
                pub const AS_WRITTEN: PrintedGrammar = #as_written;
                pub const NORMAL_FORM: PrintedGrammar = #cnf;
                #fast
            }

            /// The rules in Chomsky normal form.
            #[allow(dead_code)]
            pub static CNF: #runtime::Grammar = #runtime::Grammar::__new(__grammar::NORMAL_FORM);

        }
    }

    /// `TREE_PARSER`, and `CHOSEN_TREE`, which has no more of it than `parse` and `build` need.
    fn tree_parsers(self, for_one: &TokenStream) -> TokenStream {
        let Compiled { trees, parser, .. } = self.compiled;
        let has_restrictions = !trees.for_one().restrictions.is_empty();
        let left_corner = quote!(LeftCorner<#has_restrictions>);
        let (strategy, grammar, value) = match (&trees.program, &parser.stored[..]) {
            (Some(_), _) => (quote!(Ordered), &quote!(FOR_ALL), quote!(Ordered(&PROGRAM))),
            (None, []) => (left_corner, for_one, quote!(LeftCorner::new())),
            (None, tables) => {
                let (count, tables) = (tables.len(), tables.iter().map(Value::expr));
                (
                    left_corner,
                    for_one,
                    quote!({ static TABLES: [GlrTables; #count] = [#(#tables),*]; LeftCorner::stored(&TABLES) }),
                )
            }
        };
        let items = self.generated();
        let generated = if items.is_some() { quote!(Generated) } else { quote!(()) };
        let tree_parser = |name, strategy: TokenStream, value: TokenStream| {
            quote! {
            pub static #name: TreeParser<#strategy, #generated> =
            TreeParser { outlines: &OUTLINES, grammar: FOR_ONE, generated: #generated, strategy: #value };
            }
        };
        let whole = tree_parser(quote!(TREE_PARSER), strategy, value);
        let chosen = match parser.stands_alone {
            true => tree_parser(quote!(CHOSEN_TREE), quote!(NoTables), quote!(NoTables)),
            false => quote!(
                pub use self::TREE_PARSER as CHOSEN_TREE;
            ),
        };
        quote!(static FOR_ONE: &TreeGrammar = #grammar; #whole #chosen #items)
    }

    /// The statics that only the first start has.
    pub(super) fn sets_and_rules(self) -> TokenStream {
        let (compiled, runtime, symbols) = (self.compiled, self.runtime, self.symbols(&quote!()));
        let first = self.sets("FIRST", |rule| compiled.lookahead.first_with_epsilon(rule));
        let follow = self.sets("FOLLOW", |rule| compiled.lookahead.follow[rule.index()].clone());
        let explanation = compiled.explanation.as_ref().map(|text| {
            quote! {
                /// Each step of the grammar's analysis, in Markdown.
                #[allow(dead_code)]
                pub const EXPLANATION: &::core::primitive::str = #text;
            }
        });
        quote! {
            /// For each rule, the terminals that it can start with, and `ε` if it can be empty.
            #[allow(dead_code)]
            pub static FIRST: #runtime::Sets<Rule, #symbols> = #first;

            /// For each rule, the terminals that can follow it, and `ε` if it can end the input.
            #[allow(dead_code)]
            pub static FOLLOW: #runtime::Sets<Rule, #symbols> = #follow;

            /// The rules as written.
            #[allow(dead_code)]
            pub static GRAMMAR: #runtime::Grammar = #runtime::Grammar::__new(__grammar::AS_WRITTEN);

            #explanation
        }
    }

    fn sets(self, name: &str, set_of: impl Fn(RuleId) -> ClassSet) -> TokenStream {
        let (runtime, symbols, mut distinct) =
            (self.runtime, self.symbols(&quote!()), Interner::default());
        let grammar = &self.compiled.grammar;
        let mut sets = vec![ClassSet::default(); grammar.variants.len()];
        for (rule, id) in grammar.rules.iter().zip((0..).map(RuleId)) {
            if let Some(variant) = rule.variant {
                sets[variant].add(&set_of(id));
            }
        }
        let by_rule: Array<u32> = sets.into_iter().map(|set| distinct.intern(set) as u32).collect();
        let by_rule = Literal::byte_string(by_rule.bytes());
        let (count, bitmaps) = (
            distinct.values.len(),
            distinct.values.iter().map(|set| Literal::byte_string(&set.bytes())),
        );
        quote!({
            static DISTINCT: [#runtime::Set<#symbols>; #count] = [#(#runtime::Set::__new(&__grammar::ALPHABET, #bitmaps)),*];
            #runtime::Sets::__new(#name, &__GRAMMAR_RULES, |rule| rule as _, &DISTINCT, #runtime::__private::Array::new(#by_rule))
        })
    }
}
