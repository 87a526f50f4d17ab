//! The five functions, and `Parser`.

use super::Emitter;
use super::input::{Input, refusal};
use crate::plan::Recognizer;
use grammar_tables::Kind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// One of the five calls.
struct Function {
    name: &'static str,
    docs: &'static str,
    output: TokenStream,
    /// What the runtime needs for it, before the input.
    tables: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn interface(self) -> TokenStream {
        let runtime = self.runtime;
        let engine = format_ident!("{}", format!("{:?}", self.compiled.engine));
        let Input { parameters, bounds, slice, reader, .. } = self.input();
        let (mut functions, mut methods) = (Vec::new(), Vec::new());
        for Function { name, docs, output, tables } in self.calls(&slice) {
            let on_limit =
                if name == "recognize" { quote!(::core::panic!("{}", __limit)) } else { refusal() };
            let is_cyk_alone = self.is_cyk_alone(name);
            let setup = self.scan(name, &on_limit);
            let is_worth_a_pool = match name {
                _ if is_cyk_alone => false,
                "recognize" | "check" => {
                    setup.is_some() || matches!(self.compiled.recognizer, Recognizer::Earley)
                }
                _ => name != "table",
            };
            let name = format_ident!("{name}");
            let call = match is_cyk_alone {
                true => quote!(recognize_by_cyk(&__grammar::CYK, #reader)),
                false => quote!(#name(#tables, #reader)),
            };
            let head = quote!(#[doc = #docs] #[track_caller] #[allow(dead_code)] pub fn #name<'i, #parameters>);
            let body = match is_worth_a_pool {
                true => self.on_spare(&quote!(Parser), &quote!(input), &quote!(#name(input))),
                false => quote!(Parser::new().#name(input)),
            };
            functions.push(quote!(#head(input: &'i #slice) -> #output #bounds { #body }));
            methods.push(quote!(#head(&mut self, input: &'i #slice) -> #output #bounds { #setup self.0.#call }));
        }
        methods.extend(self.hidden_build());
        methods.push(self.extras());
        quote! {
            /// The recognizer, which answers where no generated parser does, and finds errors.
            /// The automatic choice may change between releases.
            #[allow(dead_code)]
            pub const ENGINE: #runtime::Engine = #runtime::Engine::#engine;

            #(#functions)*

            /// Reads many inputs, keeping its buffers and caches between them.
            #[allow(dead_code)]
            pub struct Parser(#runtime::__private::Session);

            #[allow(dead_code)]
            impl Parser {
                /// A parser with the default limits. It allocates nothing until it has to.
                #[must_use]
                #[inline]
                pub fn new() -> Self {
                    Self::with_limits(#runtime::Limits::new())
                }

                /// A parser that keeps each call within `limits`.
                #[must_use]
                #[inline]
                pub fn with_limits(limits: #runtime::Limits) -> Self {
                    Self(#runtime::__private::Session::new(limits))
                }

                #(#methods)*
            }

            #[doc(hidden)]
            impl #runtime::__private::Pooled for Parser {
                #[inline]
                fn session(&self) -> &#runtime::__private::Session {
                    &self.0
                }
            }

            impl ::core::default::Default for Parser {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            impl ::core::fmt::Debug for Parser {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.debug_tuple("Parser").field(self.0.limits()).finish()
                }
            }
        }
    }

    /// The methods that have no function beside them.
    fn extras(self) -> TokenStream {
        let (runtime, Input { slice, .. }) = (self.runtime, self.input());
        let (private, alphabet) = (quote!(#runtime::__private), &self.compiled.lexicon.alphabet);
        let (kind, sample) = match alphabet.kind {
            Kind::Words => (
                quote!(#runtime::OfWords),
                Some(quote!(#private::Vec<&'static ::core::primitive::str>)),
            ),
            Kind::Tokens => (quote!(#runtime::OfTokens<Rule>), None),
            _ if alphabet.is_over_text() => (slice, Some(quote!(#private::String))),
            _ => (slice, Some(quote!(#private::Vec<::core::primitive::u8>))),
        };
        let sample = sample.map(|sample| quote! {
            /// A random sentence of about `length` characters, bytes or words, or as near as the
            /// language allows. Within a release, the same `seed` gives the same sentence.
            ///
            /// # Panics
            ///
            /// If it finds none, as where the only sentences have tokens that would run together.
            #[must_use]
            #[track_caller]
            pub fn sample(&mut self, seed: ::core::primitive::u64, length: ::core::primitive::usize) -> #sample {
                self.0.sample(&__grammar::TREE_GRAMMAR, &__grammar::ALPHABET, seed, length)
            }
        });
        let reader = (!matches!(alphabet.kind, Kind::Words | Kind::Tokens)).then(|| quote! {
            #runtime::__with_std! {
                /// `check` for all that `reader` gives, in memory that follows the depth of nesting.
                ///
                /// # Errors
                ///
                /// The outer error is the reader's, or `InvalidData` for text that is not UTF-8.
                #[allow(clippy::needless_pass_by_ref_mut)]
                pub fn check_reader(&mut self, mut reader: impl #private::io::Read) -> #private::io::Result<::core::result::Result<(), #runtime::Error>> {
                    self.0.stream::<#kind>(&__grammar::EARLEY, &__grammar::ALPHABET).__check_reader(&mut reader)
                }
            }
        });
        quote! {
            /// Checks an input that comes in pieces, within this parser's limits.
            #[must_use]
            pub fn stream(self) -> #runtime::Stream<#kind> {
                self.0.stream(&__grammar::EARLEY, &__grammar::ALPHABET)
            }
            #sample #reader
        }
    }

    fn calls(self, slice: &TokenStream) -> [Function; 5] {
        let (runtime, symbols, judge) = (self.runtime, self.symbols(&quote!()), self.judge());
        let result = |value| quote!(::core::result::Result<#value, #runtime::Error<#symbols>>);
        let trees =
            |parser| quote!(#judge, __grammar::EXPLAINER, &__grammar::#parser, &__GRAMMAR_RULES);
        let all_trees = trees(quote!(TREE_PARSER));
        [
            Function {
                name: "recognize",
                docs: "Whether `input` is in the language.\n\n# Panics\n\n\
                       With the limit's message, if deciding is past the limits. `check` never panics.",
                output: quote!(::core::primitive::bool),
                tables: judge.clone(),
            },
            Function {
                name: "check",
                docs: "Whether `input` is in the language, with the reason if it is not. This is the call for untrusted input.\n\n\
                       # Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(())),
                tables: quote!(#judge, __grammar::EXPLAINER),
            },
            Function {
                name: "parse",
                docs: "The chosen derivation tree of `input`. Levels decide first. Then, from the root down, it has the \
                       earliest alternative that fits, the longest first child, and so on. Under `#[choose(ordered)]` \
                       it is the first that backtracking would find.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Tree<'i, Rule, #slice>)),
                tables: trees(quote!(CHOSEN_TREE)),
            },
            Function {
                name: "forest",
                docs: "All the derivation trees of `input`, shared.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Forest<'i, Rule, #slice>)),
                tables: quote!(#all_trees, __grammar::FOR_ALL),
            },
            Function {
                name: "table",
                docs: "The textbook CYK triangle of `input`, whether or not that is in the language.\n\n\
                       # Errors\n\nIf the table is past the limits.",
                output: result(quote!(#runtime::Table)),
                tables: quote!(&CNF, &__grammar::CYK_TABLES),
            },
        ]
    }
}
