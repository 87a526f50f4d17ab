//! A generated parser and its lexer, as Rust. They implement the traits of the runtime's `parse/generated/`.

mod body;
mod patterns;

use super::{Emitter, values::Value};
use crate::generate::GeneratedParser;
use crate::generate::flowgraph::Flowgraph;
use crate::generate::keywords::KeywordTable;
use crate::generate::lexer::GeneratedLexer;
use body::{keywords_name, write};
use grammar_tables::{Keyword, Kind};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The type `Generated`, if the grammar has a generated parser.
    pub(super) fn generated(self) -> Option<TokenStream> {
        let parser = self.compiled.parser.generated.as_ref()?;
        let has_restrictions = !self.compiled.trees.for_one().restrictions.is_empty();
        let needs_verdicts = self.compiled.has_generated_verdicts || has_restrictions;
        let admit = quote!(driver.admit(source.end())?;);
        let verdict = needs_verdicts.then(|| self.version(parser, &parser.verdict, &quote!()));
        let (verdict, tree) = (verdict.into_iter(), self.version(parser, &parser.tree, &admit));
        let values = parser.values.iter().map(|values| self.version(parser, values, &admit));
        let outcome = quote!(::core::result::Result<(), Stop>);
        let lexer = parser.lexer.as_ref().map(|lexer| lexer_items(parser, lexer));
        Some(quote! {
        pub struct Generated;

        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
        impl GeneratedParser for Generated {
        const HAS_RESTRICTIONS: bool = #has_restrictions;

        #(fn verdict(source: impl Reader, stack: &mut CallStack, output: &mut NoOutput) -> #outcome { #verdict })*

        fn tree(source: impl Reader, stack: &mut CallStack, output: &mut Builder) -> #outcome { #tree }

        #(fn values(source: impl Reader, stack: &mut CallStack, output: &mut impl RunsActions) -> #outcome { #values })*
        }

        #lexer
        })
    }

    /// The body of one of the parser's functions.
    fn version(
        self,
        parser: &GeneratedParser,
        flowgraph: &Flowgraph,
        admit: &TokenStream,
    ) -> TokenStream {
        let kind = self.compiled.lexicon.alphabet.kind;
        let input = match kind {
            Kind::Text | Kind::Bytes => quote!(let mut input = Letters::new(&source)?;),
            Kind::Lexed if parser.lexer.is_some() => quote! {
            let tables = Lexemes::<Self>::tables(&source)?;
            let mut input = Lexemes::<Self>::new(&tables);
            },
            Kind::Lexed | Kind::Words => quote!(let mut input = Symbols::new(source);),
            Kind::Tokens => quote!(let mut input = Symbols::without_overlaps(source)?;),
        };
        let body = write(flowgraph, parser.letters.as_ref().filter(|_| kind.is_made_of_bytes()));
        quote!(let mut driver = Driver::new(stack, output); #admit #input #body)
    }
}

fn lexer_items(parser: &GeneratedParser, lexer: &GeneratedLexer) -> TokenStream {
    let GeneratedLexer { flowgraph, keywords, one_byte_tokens, skips_space } = lexer;
    let (body, one_byte_tokens) =
        (write(flowgraph, parser.letters.as_ref()), Literal::byte_string(one_byte_tokens));
    let (names, tables) =
        ((0..keywords.len()).map(keywords_name), keywords.iter().map(Value::expr));
    quote! {
    #(const #names: Keywords<'static> = #tables;)*

    #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
    impl GeneratedLexer for Generated {
    const SKIPS_SPACE: bool = #skips_space;
    const ONE_BYTE_TOKENS: &'static [u8; 256] = #one_byte_tokens;

    #[inline(always)]
    fn token(input: &mut Letters<'_>) -> ::core::option::Option<Class> { #body }
    }
    }
}

impl Value for KeywordTable {
    fn expr(&self) -> TokenStream {
        let (multiplier, slots) =
            (self.multiplier, self.slots.iter().copied().map(Literal::u16_unsuffixed));
        let list = self.list.iter().map(|Keyword { name, case_bits, class }| {
            let (name, class) = (name.0, class.expr());
            quote!(Keyword { name: PackedName(#name), case_bits: #case_bits, class: #class })
        });
        quote!(Keywords { multiplier: #multiplier, slots: &[#(#slots),*], list: &[#(#list),*] })
    }
}
