//! The five functions, and `Parser`.

use super::Emitter;
use crate::plan::Recognizer;
use grammar_runtime::__private::Kind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// One of the five calls.
struct Call {
    name: &'static str,
    docs: &'static str,
    output: TokenStream,
    /// What the runtime needs for it, before the input.
    tables: TokenStream,
}

/// How the calls take one kind of input.
struct Input {
    parameters: TokenStream,
    bounds: TokenStream,
    /// The type behind the reference.
    slice: TokenStream,
    reader: TokenStream,
}

impl Emitter<'_> {
    /// The parameter of the grammar's sets and errors.
    pub(super) fn symbols(self) -> TokenStream {
        let runtime = self.runtime;
        if self.compiled.lexicon.alphabet.kind == Kind::Tokens {
            quote!(Rule)
        } else {
            quote!(#runtime::Builtin)
        }
    }

    pub(super) fn interface(self) -> TokenStream {
        let runtime = self.runtime;
        let engine = format_ident!("{}", format!("{:?}", self.compiled.recognizer.engine()));
        let Input { parameters, bounds, slice, reader } = self.input();
        let (mut functions, mut methods) = (Vec::new(), Vec::new());
        for Call { name, docs, output, tables } in self.calls(&slice) {
            let name = format_ident!("{name}");
            let head = quote!(#[doc = #docs] #[track_caller] #[allow(dead_code)] pub fn #name<'i, #parameters>);
            functions.push(
                quote!(#head(input: &'i #slice) -> #output #bounds { Parser::new().#name(input) }),
            );
            methods.push(quote!(#head(&mut self, input: &'i #slice) -> #output #bounds { self.0.#name(#tables, #reader) }));
        }
        quote! {
            /// What runs `recognize`. The automatic choice may change between releases.
            #[allow(dead_code)]
            pub const ENGINE: #runtime::Engine = #runtime::Engine::#engine;

            #(#functions)*

            /// Reads many inputs, keeping its buffers and remembered columns between them.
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

            impl ::core::default::Default for Parser {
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

    fn input(self) -> Input {
        let (runtime, alphabet) = (self.runtime, quote!(&__grammar::ALPHABET));
        let lexer = self.compiled.lexicon.alphabet.lexer.as_ref();
        let dead_ends = lexer.map(|_| quote!(&::core::default::Default::default()));
        let (parameters, bounds, slice, reader) = match self.compiled.lexicon.alphabet.kind {
            Kind::Lexed if lexer.is_some_and(|lexer| lexer.is_over_text) => {
                (quote!(), quote!(), quote!(::core::primitive::str), quote!(Lexed::new))
            }
            Kind::Lexed => {
                (quote!(), quote!(), quote!([::core::primitive::u8]), quote!(Lexed::new))
            }
            Kind::Text => (quote!(), quote!(), quote!(::core::primitive::str), quote!(Text)),
            Kind::Bytes => (quote!(), quote!(), quote!([::core::primitive::u8]), quote!(Bytes)),
            Kind::Words => (
                quote!(W),
                quote!(where W: ::core::convert::AsRef<::core::primitive::str>),
                quote!([W]),
                quote!(Words),
            ),
            Kind::Tokens => (
                quote!(T),
                quote!(where Rule: #runtime::__private::Classify<T>),
                quote!([T]),
                quote!(Tokens::<T, Rule>::new),
            ),
        };
        Input {
            parameters,
            bounds,
            slice,
            reader: quote!(#runtime::__private::#reader(input, #alphabet, #dead_ends)),
        }
    }

    fn calls(self, slice: &TokenStream) -> [Call; 5] {
        let (runtime, symbols, cyk) = (self.runtime, self.symbols(), quote!(&__grammar::CYK));
        let engine = match (&self.compiled.recognizer, self.compiled.lexicon.alphabet.kind) {
            (Recognizer::Cyk, _) => cyk.clone(),
            (_, Kind::Tokens) => quote!(&#runtime::__private::Fallback(&__grammar::FAST, #cyk)),
            _ => quote!(&__grammar::FAST),
        };
        let result = |value| quote!(::core::result::Result<#value, #runtime::Error<#symbols>>);
        let trees = quote!(#engine, __grammar::EXPLAINER, &__grammar::DERIVER, &__GRAMMAR_RULES);
        [
            Call {
                name: "recognize",
                docs: "Whether `input` is in the language.\n\n# Panics\n\n\
                       With the limit's message, if deciding is past the limits. `check` never panics.",
                output: quote!(::core::primitive::bool),
                tables: engine.clone(),
            },
            Call {
                name: "check",
                docs: "Whether `input` is in the language, with the reason if it is not. This is the call for untrusted input.\n\n\
                       # Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(())),
                tables: quote!(#engine, __grammar::EXPLAINER),
            },
            Call {
                name: "parse",
                docs: "One derivation tree of `input`: from the root down, the earliest alternative that fits, then the \
                       longest first child, and so on.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Tree<'i, Rule, #slice>)),
                tables: trees.clone(),
            },
            Call {
                name: "forest",
                docs: "All the derivation trees of `input`, shared.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Forest<'i, Rule, #slice>)),
                tables: quote!(#trees, &__grammar::SHAPES),
            },
            Call {
                name: "table",
                docs: "The textbook CYK triangle of `input`, whether or not that is in the language.\n\n\
                       # Errors\n\nIf the table is past the limits.",
                output: result(quote!(#runtime::Table)),
                tables: quote!(&CNF, &__grammar::DENSE),
            },
        ]
    }
}
