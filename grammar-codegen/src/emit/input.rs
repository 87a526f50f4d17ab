//! How the calls take one kind of input.

use super::Emitter;
use grammar_tables::Kind;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Input {
    pub parameters: TokenStream,
    pub bounds: TokenStream,
    /// The type behind the reference.
    pub slice: TokenStream,
    /// The reader of the input itself, and whether `reader` reads a token buffer that is made from
    /// that.
    pub source: TokenStream,
    pub source_type: TokenStream,
    has_buffer: bool,
    pub reader: TokenStream,
    pub reader_type: TokenStream,
}

pub(super) fn refusal() -> TokenStream {
    quote!(return ::core::result::Result::Err(__limit))
}

impl Emitter<'_> {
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
        let has_buffer = alphabet.lexer.as_ref().is_some_and(|lexer| lexer.scanning.is_some());
        let (source, source_type) = (reader, quote!(#runtime::__private::#reader_type));
        let (reader, reader_type) = match has_buffer {
            true => (
                quote!(#runtime::__private::Buffered::new(#source, &__buffer)),
                quote!(#runtime::__private::Buffered<'_, #source_type>),
            ),
            false => (source.clone(), source_type.clone()),
        };
        Input { parameters, bounds, slice, source, source_type, has_buffer, reader, reader_type }
    }

    /// What the function `call` does first, if it reads a token buffer. `on_limit` makes its result
    /// of `__limit`.
    pub(super) fn scan(self, call: &str, on_limit: &TokenStream) -> Option<TokenStream> {
        let (source, needs_ends) =
            (Some(self.input()).filter(|it| it.has_buffer)?.source, self.needs_ends(call));
        let scan = match self.is_cyk_alone(call) {
            true => quote!(scan_unguided(#source)),
            false => quote!(scan(&__grammar::EARLEY, #source, #needs_ends)),
        };
        Some(quote! {
            let __buffer = match self.0.#scan {
                ::core::result::Result::Ok(__buffer) => __buffer,
                ::core::result::Result::Err(__limit) => #on_limit,
            };
        })
    }
}
