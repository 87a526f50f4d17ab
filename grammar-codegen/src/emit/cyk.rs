//! The CYK recognizer of one grammar, generated from its Chomsky normal form.
//!
//! Every grammar gets its productions as static tables, which the runtime's `engine/cyk/` fills the
//! triangle from at any length. A small grammar also gets them as straight code: for `A -> B C`, the
//! statement `heads[A] |= left[B] & right[C]`, on words that hold 64 start positions each.
//!
//! Straight code tries every production at every split. That is fastest on a short input, but on a long
//! one the time goes to splits that add nothing, which only a loop over tables can pass over.

use super::{Emitter, values::Value};
use crate::plan::unrolled::SmallRules;
use grammar_tables::{Array, Engine};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The statics of CYK.
    pub(super) fn cyk(self) -> TokenStream {
        let (tables, unrolled) = (self.compiled.cyk.expr(), self.unrolled());
        let code = self.compiled.unrolled.iter().map(Value::expr);
        let recognizer = (self.compiled.engine == Engine::Dense).then(|| {
            let value = quote!(CykRecognizer { cyk: &CYK_TABLES, unrolled: #unrolled });
            quote!(pub static CYK: CykRecognizer = #value;)
        });
        quote! {
            pub static CYK_TABLES: CykTables = #tables;
            #(pub static UNROLLED: Unrolled = #code;)*
            #recognizer
        }
    }

    /// A reference to the straight code, if the grammar has that.
    pub(super) fn unrolled(self) -> TokenStream {
        match self.compiled.unrolled {
            Some(_) => quote!(::core::option::Option::Some(&UNROLLED)),
            None => quote!(::core::option::Option::None),
        }
    }
}

/// The rules as straight code.
impl Value for SmallRules {
    fn expr(&self) -> TokenStream {
        let (rules, bodies) = (self.rules.expr(), self.bodies.len().expr());
        let leaves = self.leaves.iter().copied().collect::<Array<_>>().expr();
        let products = self.bodies.iter().map(|(pair, heads)| {
            let (left, right) = (pair.left.index().expr(), pair.right.index().expr());
            let heads = heads.iter().map(|head| head.index().expr());
            quote!(#(_heads[#heads] |= _left[#left] & _right[#right];)*)
        });
        quote!(Unrolled {
            rules: #rules,
            bodies: #bodies,
            leaves: #leaves,
            close: &|_column, _before| close_column::<#rules>(_column, _before, |_heads, _left, _right| { #(#products)* }),
        })
    }
}
