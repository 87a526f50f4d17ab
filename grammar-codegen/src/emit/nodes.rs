//! The module of `#[nodes]`.

use super::{
    Emitter,
    values::{Value, tags},
};
use crate::base::markdown::code;
use crate::base::ranges::RangeSet;
use crate::model::Expr;
use crate::nodes::selection::{Pattern, Selection};
use crate::nodes::{Accessor, Cardinality, Case, Item, Kinds, NodeType, Nodes, Production, Source};
use grammar_tables::Kind;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn nodes(self) -> Option<TokenStream> {
        let (nodes, runtime) = (self.compiled.nodes.as_ref()?, self.runtime);
        // Nothing is asked of a word or a token.
        let (parameters, slice) = match self.compiled.lexicon.alphabet.kind {
            Kind::Words | Kind::Tokens => (quote!(<'t, 'i, __Symbol>), quote!([__Symbol])),
            _ => (quote!(<'t, 'i>), self.input().slice),
        };
        let arguments = quote!(<'t, 'i, super::Rule, #slice>);
        let writer = NodeWriter { emitter: self, parameters, arguments };
        let (types, patterns) =
            (nodes.types.iter().map(|it| writer.node_type(it)), self.patterns(nodes));
        // The names are the user's, and many lints go by names.
        Some(quote! {
            /// Types for the nodes of a tree, with an accessor for each child.
            #[allow(dead_code, unreachable_pub, unused_imports, unused_parens, unused_qualifications, non_camel_case_types, non_snake_case)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            pub mod nodes {
                use #runtime::__private::{Pattern as __Pattern, bindings as __bindings};
                use ::core::iter::Iterator as _;

                #patterns #(#types)*
            }
        })
    }

    fn patterns(self, Nodes { patterns, .. }: &Nodes) -> TokenStream {
        let names = (0..patterns.by_production.values.len()).map(pattern_name);
        let values = patterns.by_production.values.iter().map(pattern);
        let terminals = patterns.terminals.values.iter().map(|expr| {
            let (symbols, is_searched) = (self.classes_of(expr), matches!(expr, Expr::Until(_)));
            let symbols = symbols.into_iter().map(tags);
            quote!(__bindings::Terminal { symbols: &[#(#symbols),*], is_searched: #is_searched })
        });
        let first_tag = patterns.first_terminal;
        quote! {
            static __TERMINALS: __bindings::Terminals = __bindings::Terminals { first_tag: #first_tag, all: &[#(#terminals),*] };
            #(static #names: __Pattern = #values;)*
        }
    }

    /// For each symbol that the engines read of a terminal as written: its classes.
    fn classes_of(&self, expr: &Expr) -> Vec<&RangeSet> {
        let lexicon = &self.compiled.lexicon;
        let terminal = match lexicon.alphabet.kind {
            Kind::Lexed => {
                expr.terminal().and_then(|written| lexicon.lexemes.get(&written).copied())
            }
            _ => expr.terminal(),
        };
        let symbols = terminal.into_iter().flat_map(|it| &lexicon.terminals[it.index()].symbols);
        symbols.map(|symbol| &lexicon.symbols[symbol.index()].classes).collect()
    }
}

fn pattern_name(number: usize) -> Ident {
    format_ident!("__PATTERN_{number}")
}

fn pattern(own: &Pattern) -> TokenStream {
    let all = |parts: &[Pattern]| Vec::from_iter(parts.iter().map(pattern));
    match own {
        Pattern::One(set) => {
            let tags = tags(set);
            quote!(__Pattern::One(#tags))
        }
        Pattern::Sequence(parts) => {
            let parts = all(parts);
            quote!(__Pattern::Sequence(&[#(#parts),*]))
        }
        Pattern::Choice(branches) => {
            let branches = all(branches);
            quote!(__Pattern::Choice(&[#(#branches),*]))
        }
        Pattern::Repeat(body, bounds) => {
            let (body, min, max) = (pattern(body), bounds.min, bounds.max.expr());
            quote!(__Pattern::Repeat { body: &#body, min: #min, max: #max })
        }
    }
}

/// Raw, since any name may be a keyword in the user's edition.
fn ident(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

/// A pattern for what the runtime's `production` gives for any of `productions`.
fn any_of(productions: &[Production]) -> TokenStream {
    let (rules, alternatives) =
        (productions.iter().map(|it| it.rule.0), productions.iter().map(|it| it.alternative));
    quote!(#((#rules, #alternatives))|*)
}

fn selection(selection: Selection) -> TokenStream {
    match selection {
        Selection::Variant(variant) => {
            let variant = variant as u32;
            quote!(__bindings::Selection::Variant(#variant))
        }
        Selection::Position(position) => quote!(__bindings::Selection::Position(#position)),
        Selection::Divided { pattern, tag } => {
            let pattern = pattern_name(pattern);
            quote!(__bindings::Selection::Divided(&#pattern, &__TERMINALS, #tag))
        }
    }
}

struct NodeWriter<'a> {
    emitter: Emitter<'a>,
    /// The generics of the module's types, and those of the runtime's.
    parameters: TokenStream,
    arguments: TokenStream,
}

impl NodeWriter<'_> {
    fn type_of(&self, item: &Item) -> TokenStream {
        let Self { emitter: Emitter { runtime, .. }, parameters, arguments } = self;
        match item {
            Item::Typed(name) => {
                let name = ident(name);
                quote!(#name #parameters)
            }
            Item::Node => quote!(#runtime::Node #arguments),
            Item::Leaf => quote!(#runtime::Leaf #arguments),
            Item::Part => quote!(#runtime::Part #arguments),
        }
    }

    fn rule(&self, variant: usize) -> TokenStream {
        let name = ident(&self.emitter.compiled.grammar.variants[variant].ident);
        quote!(super::Rule::#name)
    }

    /// The traits that every type has. Deriving them would ask them of the user's tokens too.
    fn traits(&self, name: &Ident, debug: &TokenStream) -> TokenStream {
        let parameters = &self.parameters;
        quote! {
            impl #parameters ::core::marker::Copy for #name #parameters {}

            impl #parameters ::core::clone::Clone for #name #parameters {
                #[inline]
                fn clone(&self) -> Self { *self }
            }

            impl #parameters ::core::fmt::Debug for #name #parameters {
                #[inline]
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #debug }
            }
        }
    }

    fn node_type(
        &self,
        NodeType { name, docs, variant, productions, accessors, kinds }: &NodeType,
    ) -> TokenStream {
        let (name, parameters, node, rule) =
            (ident(name), &self.parameters, self.type_of(&Item::Node), self.rule(*variant));
        let fits = match productions.as_deref().map(any_of) {
            Some(any) => quote!(::core::matches!(__bindings::production(node), #any)),
            None => quote!(node.rule() == #rule),
        };
        let accessors = accessors.iter().map(|it| self.accessor(it));
        let (kind, kinds) = kinds.as_ref().map(|it| (self.kind(it), self.kinds(it))).unzip();
        let traits = self.traits(&name, &quote!(::core::fmt::Debug::fmt(&self.0, __formatter)));
        quote! {
            #[doc = #docs]
            pub struct #name #parameters(#node);

            impl #parameters #name #parameters {
                /// `node` as this type, if it is one.
                #[inline]
                pub fn cast(node: #node) -> ::core::option::Option<Self> { (#fits).then_some(Self(node)) }

                #kind #(#accessors)*
            }

            impl #parameters ::core::ops::Deref for #name #parameters {
                type Target = #node;

                #[inline]
                fn deref(&self) -> &Self::Target { &self.0 }
            }

            #traits #kinds
        }
    }

    fn accessor(
        &self,
        Accessor { name, written, item, cardinality, source }: &Accessor,
    ) -> TokenStream {
        let (what, children) = match source {
            Source::Rule(variant) => {
                let rule = self.rule(*variant);
                ("of the rule", quote!(self.0.children_of(#rule)))
            }
            Source::Binding(cases) => {
                let select = match item {
                    Item::Typed(_) | Item::Node => quote!(nodes),
                    Item::Leaf => quote!(leaves),
                    Item::Part => quote!(parts),
                };
                let productions = cases.iter().map(|&(production, _)| any_of(&[production]));
                let selections = cases.iter().map(|&(_, own)| selection(own));
                let selection = quote!(match __bindings::production(self.0) {
                    #(#productions => #selections,)*
                    _ => __bindings::Selection::Nothing,
                });
                ("bound to", quote!(__bindings::#select(self.0, #selection)))
            }
        };
        let (name, written, ty) = (ident(name), code(written), self.type_of(item));
        let wrapper = if let Item::Typed(name) = item { Some(ident(name)) } else { None };
        let wrap = wrapper.as_ref().map(|wrapper| quote!(.map(#wrapper)));
        let (docs, output, body) = match cardinality {
            Cardinality::One => (
                format!("Its child {what} {written}."),
                ty,
                quote!(#wrapper(__bindings::only(#children))),
            ),
            Cardinality::Optional => (
                format!("Its child {what} {written}, if it has one."),
                quote!(::core::option::Option<#ty>),
                quote!(#children.next() #wrap),
            ),
            Cardinality::Many => (
                format!("Its children {what} {written}, in order."),
                quote!(impl ::core::iter::Iterator<Item = #ty> + ::core::clone::Clone),
                quote!(#children #wrap),
            ),
        };
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #output { #body })
    }

    fn kind(&self, Kinds { name, cases }: &Kinds) -> TokenStream {
        let (name, parameters) = (ident(name), &self.parameters);
        let arms = cases.iter().enumerate().map(
            |(number, Case { name: case, productions, item, is_lone_rule })| {
                let (case, any) = (
                    ident(case),
                    if number + 1 == cases.len() { quote!(_) } else { any_of(productions) },
                );
                let node = if *is_lone_rule {
                    quote!(__bindings::only(self.0.children()))
                } else {
                    quote!(self.0)
                };
                let wrapper = if let Item::Typed(name) = item { Some(ident(name)) } else { None };
                quote!(#any => #name::#case(#wrapper(#node)),)
            },
        );
        quote! {
            /// Which alternative it has.
            #[inline]
            pub fn kind(self) -> #name #parameters { match __bindings::production(self.0) { #(#arms)* } }
        }
    }

    fn kinds(&self, Kinds { name, cases }: &Kinds) -> TokenStream {
        let (name, parameters) = (ident(name), &self.parameters);
        let (names, texts) = (
            Vec::from_iter(cases.iter().map(|it| ident(&it.name))),
            cases.iter().map(|it| &it.name),
        );
        let types = cases.iter().map(|it| self.type_of(&it.item));
        let docs = cases.iter().map(|it| format!("The alternative {}.", code(&it.name)));
        let debug = quote!(match self { #(Self::#names(node) => __formatter.debug_tuple(#texts).field(node).finish(),)* });
        let traits = self.traits(&name, &debug);
        quote! {
            /// The alternatives of a rule, from its `kind`.
            pub enum #name #parameters { #(#[doc = #docs] #names(#types),)* }

            #traits
        }
    }
}
