//! The five functions, and `Parser`.

use super::Emitter;
use crate::model::Rule;
use crate::pipeline::Compiled;
use crate::plan::Recognizer;
use grammar_tables::Kind;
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
pub(super) struct Input {
    pub parameters: TokenStream,
    pub bounds: TokenStream,
    /// The type behind the reference.
    pub slice: TokenStream,
    /// The reader of the input itself, and whether `reader` reads a tape that is cut from that.
    pub source: TokenStream,
    pub source_type: TokenStream,
    has_tape: bool,
    pub reader: TokenStream,
    pub reader_type: TokenStream,
}

fn refusal() -> TokenStream {
    quote!(return ::core::result::Result::Err(__limit))
}

impl Emitter<'_> {
    /// The parameter of the grammar's sets and errors. `module` is the path to its items.
    pub(super) fn symbols(self, module: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        if self.compiled.lexicon.alphabet.kind == Kind::Tokens {
            quote!(#module Rule)
        } else {
            quote!(#runtime::Builtin)
        }
    }

    pub(super) fn interface(self) -> TokenStream {
        let runtime = self.runtime;
        let engine = format_ident!("{}", format!("{:?}", self.compiled.recognizer.engine()));
        let Input { parameters, bounds, slice, reader, .. } = self.input();
        let (mut functions, mut methods) = (Vec::new(), Vec::new());
        for Call { name, docs, output, tables } in self.calls(&slice) {
            let on_limit =
                if name == "recognize" { quote!(::core::panic!("{}", __limit)) } else { refusal() };
            let setup = self.scan(name, &on_limit);
            let is_worth_a_pool = match name {
                "recognize" | "check" => {
                    setup.is_some() || matches!(self.compiled.recognizer, Recognizer::Cyk)
                }
                _ => name != "table",
            };
            let name = format_ident!("{name}");
            let head = quote!(#[doc = #docs] #[track_caller] #[allow(dead_code)] pub fn #name<'i, #parameters>);
            let body = match is_worth_a_pool {
                true => self.on_spare(&quote!(Parser), &quote!(input), &quote!(#name(input))),
                false => quote!(Parser::new().#name(input)),
            };
            functions.push(quote!(#head(input: &'i #slice) -> #output #bounds { #body }));
            methods.push(quote!(#head(&mut self, input: &'i #slice) -> #output #bounds { #setup self.0.#name(#tables, #reader) }));
        }
        methods.extend(if self.compiled.recovers {
            self.recovering_build()
        } else {
            self.hidden_build()
        });
        methods.push(self.extras());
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

    /// Makes the method `call` on a `parser` from the pool.
    pub(super) fn on_spare(
        self,
        parser: &TokenStream,
        input: &TokenStream,
        call: &TokenStream,
    ) -> TokenStream {
        let runtime = self.runtime;
        quote! {
            let mut __spare = #runtime::__private::Spare::<#parser>::borrow(#input.len());
            let __result = __spare.parser().#call;
            __spare.give_back();
            __result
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
                    self.0.stream::<#kind>(&__grammar::CYK, &__grammar::ALPHABET).__check_reader(&mut reader)
                }
            }
        });
        quote! {
            /// Checks an input that comes in pieces, within this parser's limits.
            #[must_use]
            pub fn stream(self) -> #runtime::Stream<#kind> {
                self.0.stream(&__grammar::CYK, &__grammar::ALPHABET)
            }
            #sample #reader
        }
    }

    /// The method through which `build` reaches the tables.
    fn hidden_build(self) -> Option<TokenStream> {
        let kept_tokens = &self.compiled.actions.as_ref()?.kept_tokens;
        let (Input { parameters, bounds, slice, reader, reader_type, .. }, setup) =
            (self.input(), self.scan("build", &refusal()));
        let (runtime, symbols, engine) = (self.runtime, self.symbols(&quote!()), self.judge());
        Some(quote! {
            #[inline]
            #[allow(clippy::redundant_pub_crate)]
            pub(crate) fn __build<'i, #parameters>(
                &mut self,
                input: &'i #slice,
                actions: impl ::core::ops::FnMut(
                    #runtime::__private::ActionId,
                    #runtime::__private::Cursor<'_, #reader_type>,
                ) -> ::core::result::Result<(), #runtime::__private::Failure>,
            ) -> ::core::result::Result<(), #runtime::Error<#symbols>> #bounds {
                #setup self.0.build(#engine, __grammar::EXPLAINER, &__grammar::DERIVER, &[#(#kept_tokens),*], #reader, actions)
            }
        })
    }

    pub(super) fn input(self) -> Input {
        let (runtime, alphabet) = (self.runtime, &self.compiled.lexicon.alphabet);
        let (parameters, bounds, slice) = match alphabet.kind {
            Kind::Words => (
                quote!(__Word),
                quote!(where __Word: ::core::convert::AsRef<::core::primitive::str>),
                quote!([__Word]),
            ),
            Kind::Tokens => {
                (quote!(T), quote!(where Rule: #runtime::__private::Classify<T>), quote!([T]))
            }
            _ if alphabet.is_over_text() => (quote!(), quote!(), quote!(::core::primitive::str)),
            _ => (quote!(), quote!(), quote!([::core::primitive::u8])),
        };
        let (make, reader_type) = match alphabet.kind {
            Kind::Lexed => (quote!(Lexed::new), quote!(Lexed<'i, '_, #slice>)),
            Kind::Text => (quote!(Text), quote!(Text<'i>)),
            Kind::Bytes => (quote!(Bytes), quote!(Bytes<'i>)),
            Kind::Words => (quote!(Words), quote!(Words<'i, __Word>)),
            Kind::Tokens => (quote!(Tokens::<T, Rule>::new), quote!(Tokens<'i, T, Rule>)),
        };
        let dead_ends =
            alphabet.lexer.as_ref().map(|_| quote!(&::core::default::Default::default()));
        let reader = quote!(#runtime::__private::#make(input, &__grammar::ALPHABET, #dead_ends));
        let has_tape = alphabet.lexer.as_ref().is_some_and(|lexer| lexer.scanning.is_some());
        let (source, source_type) = (reader, quote!(#runtime::__private::#reader_type));
        let (reader, reader_type) = match has_tape {
            true => (
                quote!(#runtime::__private::Taped::new(#source, &__tape)),
                quote!(#runtime::__private::Taped<'_, #source_type>),
            ),
            false => (source.clone(), source_type.clone()),
        };
        Input { parameters, bounds, slice, source, source_type, has_tape, reader, reader_type }
    }

    /// What the function `call` does first, if it reads a tape. `on_limit` makes its result of `__limit`.
    pub(super) fn scan(self, call: &str, on_limit: &TokenStream) -> Option<TokenStream> {
        let (source, needs_ends) =
            (Some(self.input()).filter(|it| it.has_tape)?.source, self.needs_ends(call));
        Some(quote! {
            let __tape = match self.0.scan(&__grammar::CYK, #source, #needs_ends) {
                ::core::result::Result::Ok(__tape) => __tape,
                ::core::result::Result::Err(__limit) => #on_limit,
            };
        })
    }

    /// An ordered choice takes `EOF` where it wants it.
    pub(super) fn needs_ends(self, call: &str) -> bool {
        !self.judges_in_order() || matches!(call, "forest" | "table")
    }

    /// Whether the parser of an ordered choice is also the fastest way to a verdict.
    fn judges_in_order(self) -> bool {
        let is_cyk = matches!(self.compiled.recognizer, Recognizer::Cyk);
        let program = self.compiled.trees.program.as_ref();
        program.is_some_and(|it| !it.is_lenient && (is_cyk || it.end_of_input.is_some()))
    }

    fn engine(self) -> TokenStream {
        let (runtime, cyk) = (self.runtime, quote!(&__grammar::CYK));
        match (&self.compiled.recognizer, self.compiled.lexicon.alphabet.kind) {
            _ if self.judges_in_order() => {
                quote!(&#runtime::__private::InOrder(#cyk, &__grammar::PROGRAM))
            }
            (Recognizer::Cyk, _) => cyk,
            (_, Kind::Tokens) => quote!(&#runtime::__private::Fallback(&__grammar::FAST, #cyk)),
            _ => quote!(&__grammar::FAST),
        }
    }

    /// What gives verdicts.
    pub(super) fn judge(self) -> TokenStream {
        let (runtime, Compiled { recognizer, grammar, trees, .. }) = (self.runtime, self.compiled);
        match recognizer {
            Recognizer::Cyk
                if trees.program.is_none() && grammar.rules.iter().any(Rule::has_levels) =>
            {
                quote!(&#runtime::__private::Shortcut(&__grammar::CYK, &__grammar::DERIVER))
            }
            _ => self.engine(),
        }
    }

    fn calls(self, slice: &TokenStream) -> [Call; 5] {
        let (runtime, symbols, judge) = (self.runtime, self.symbols(&quote!()), self.judge());
        let result = |value| quote!(::core::result::Result<#value, #runtime::Error<#symbols>>);
        let trees = quote!(#judge, __grammar::EXPLAINER, &__grammar::DERIVER, &__GRAMMAR_RULES);
        [
            Call {
                name: "recognize",
                docs: "Whether `input` is in the language.\n\n# Panics\n\n\
                       With the limit's message, if deciding is past the limits. `check` never panics.",
                output: quote!(::core::primitive::bool),
                tables: judge.clone(),
            },
            Call {
                name: "check",
                docs: "Whether `input` is in the language, with the reason if it is not. This is the call for untrusted input.\n\n\
                       # Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(())),
                tables: quote!(#judge, __grammar::EXPLAINER),
            },
            Call {
                name: "parse",
                docs: "The chosen derivation tree of `input`. Levels decide first. Then, from the root down, it has the \
                       earliest alternative that fits, the longest first child, and so on. Under `#[choose(ordered)]` \
                       it is the first that backtracking would find.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Tree<'i, Rule, #slice>)),
                tables: trees.clone(),
            },
            Call {
                name: "forest",
                docs: "All the derivation trees of `input`, shared.\n\n# Errors\n\nIf the input is wrong, incomplete or past the limits.",
                output: result(quote!(#runtime::Forest<'i, Rule, #slice>)),
                tables: quote!(#trees, __grammar::FOR_ALL),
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
