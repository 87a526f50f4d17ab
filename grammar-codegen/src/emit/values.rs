//! The runtime's tables as constant expressions, in a scope that imports its private module.

use crate::base::ranges::RangeSet;
use grammar_tables::left_corner::{GlrTables, ParseTable};
use grammar_tables::{
    Address, Alphabet, Array, Class, ClassSets, CykTables, Dfa, Indentation, Kind, Lexer, Lists,
    Ll1Table, LowClasses, Modes, Network, Outlines, PrintedGrammar, Program, Record, RuleId,
    Scanning, SkipRules, Strings, TreeGrammar,
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::borrow::Cow;

pub trait Value {
    fn expr(&self) -> TokenStream;
}

fn structure(name: &str, fields: &[(&str, &dyn Value)]) -> TokenStream {
    let (name, mut inside) = (format_ident!("{name}"), TokenStream::new());
    for (field, value) in fields {
        let (field, value) = (format_ident!("{field}"), value.expr());
        inside.extend(quote!(#field: #value,));
    }
    quote!(#name { #inside })
}

macro_rules! structs {
    ($($name:ident $(<$param:ident>)? { $($field:ident),* })*) => {$(
        impl $(<$param: Record<Packed = [u8; N]>, const N: usize>)? Value for $name $(<$param>)? {
            fn expr(&self) -> TokenStream {
                let Self { $($field),* } = self;
                structure(stringify!($name), &[$((stringify!($field), $field)),*])
            }
        }
    )*};
}

structs! {
    Alphabet { kind, classes, intervals, low, beyond_ascii, names, message_labels, any_case, slots, group_names, groups, lexer }
    Lexer { is_over_text, width, steps, sets, openings, spellings, scanning }
    Scanning { matchers, by_letter, eager, by_letter_otherwise, openers, closers, segments, ranks, blends, end_of_input, indentation, modes }
    Modes { modes, effects, changes, nodes, sets, at_end }
    Indentation { newline, indent, dedent }
    CykTables { start, accepts_empty, pairs, units, leaves, wide_leaves, numbers }
    Dfa { packed, next, runs }
    PrintedGrammar { preamble, entries, texts, terminals, classes, bodies, marks, levels, own, units }
    ParseTable { classes, cells, endings, forks, empty_children, empty_trees, runs, hides_ambiguity }
    GlrTables { table, states, rules, rule_infos, conflicts, followers }
    Lists<T> { bounds, items }
    Ll1Table { cells, descents, sets }
    Network { classes, states, shifts, calls, jumps, sets, actions }
    Outlines { outlines, names, is_token, labels, skip_rules }
    SkipRules { states, shifts, otherwise }
    Program { start, instructions, forks, sets, endings, end_of_input, is_lenient }
    TreeGrammar { network, rules, incoming, accepts, is_initial, endings, mentions, message_labels, skip, restrictions, greed, twinned }
    Strings { bounds, text }
}

impl<T: Record<Packed = [u8; N]>, const N: usize> Value for Array<T> {
    fn expr(&self) -> TokenStream {
        let bytes = Literal::byte_string(self.bytes());
        quote!(Array::new(#bytes))
    }
}

impl<T: Value> Value for Option<T> {
    fn expr(&self) -> TokenStream {
        self.as_ref().map(T::expr).map_or_else(
            || quote!(::core::option::Option::None),
            |value| quote!(::core::option::Option::Some(#value)),
        )
    }
}

impl Value for ClassSets {
    fn expr(&self) -> TokenStream {
        let bytes = Literal::byte_string(&self.0);
        quote!(ClassSets(Cow::Borrowed(#bytes)))
    }
}

impl Value for Cow<'static, str> {
    fn expr(&self) -> TokenStream {
        quote!(Cow::Borrowed(#self))
    }
}

impl Value for LowClasses {
    fn expr(&self) -> TokenStream {
        let classes = self.map(Literal::u16_unsuffixed);
        quote!([#(#classes),*])
    }
}

impl Value for [u8; 256] {
    fn expr(&self) -> TokenStream {
        let bytes = Literal::byte_string(self);
        quote!(*#bytes)
    }
}

impl Value for Kind {
    fn expr(&self) -> TokenStream {
        let name = format_ident!("{}", format!("{self:?}"));
        quote!(Kind::#name)
    }
}

macro_rules! indices {
    ($($name:ident)*) => {$(
        impl Value for $name {
            fn expr(&self) -> TokenStream {
                let index = self.index().expr();
                quote!($name(#index))
            }
        }
    )*};
}

indices!(Address Class RuleId);

impl Value for usize {
    fn expr(&self) -> TokenStream {
        Literal::usize_unsuffixed(*self).into_token_stream()
    }
}

impl Value for u32 {
    fn expr(&self) -> TokenStream {
        (*self as usize).expr()
    }
}

impl Value for bool {
    fn expr(&self) -> TokenStream {
        self.into_token_stream()
    }
}

/// A set, as the runtime's `Tags`.
pub fn tags(tags: &RangeSet) -> TokenStream {
    let (firsts, lasts): (Vec<u32>, Vec<u32>) =
        tags.ranges().iter().map(|it| (it.start(), it.end())).unzip();
    quote!(&[#(#firsts..=#lasts),*])
}
