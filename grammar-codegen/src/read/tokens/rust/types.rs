//! Types: their identity, their parameters and their lifetimes.

use super::parse::parse;
use super::words::{Role, replace_words};
use grammar_tables::hash::Map;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Lifetime, Path, QSelf, Type};

/// Whether a type of these `tokens` ends as `fn(u8)` does, so that Rust takes an arrow for more of it.
pub fn ends_in_signature(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Ident(name), TokenTree::Group(parameters)]
        if parameters.delimiter() == Delimiter::Parenthesis
            && ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| name == word))
}

/// A text that two types only share if they are the same type. There is none for a type that rustc
/// may have to infer, such as `Vec<_>` or a macro.
pub fn identity(code: &TokenStream) -> Option<String> {
    struct IsInferred(bool);

    impl VisitMut for IsInferred {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            self.0 |= matches!(ty, Type::Infer(_) | Type::Macro(_));
            visit_mut::visit_type_mut(self, ty);
        }

        fn visit_expr_infer_mut(&mut self, _: &mut syn::ExprInfer) {
            self.0 = true;
        }
    }

    let (mut ty, mut is_inferred) = (parse::<Type>(code)?, IsInferred(false));
    is_inferred.visit_type_mut(&mut ty);
    (!is_inferred.0).then(|| ty.into_token_stream().to_string())
}

/// `ty` as it has to be written after `&mut`.
pub fn behind_reference(ty: &Type) -> TokenStream {
    match ty {
        Type::Group(fragment) => behind_reference(&fragment.elem),
        Type::TraitObject(syn::TypeTraitObject { bounds, .. })
        | Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            if bounds.len() > 1 =>
        {
            quote!((#ty))
        }
        _ => quote!(#ty),
    }
}

/// The type `code`, with `types` in place of the parameters that have their names.
pub fn substitute(code: &TokenStream, types: &Map<String, TokenStream>) -> TokenStream {
    struct Substitution<'a>(&'a Map<String, TokenStream>);

    impl Substitution<'_> {
        /// What takes the place of `path`, if that starts with a parameter.
        fn replacement(&self, qself: Option<&QSelf>, path: &Path) -> Option<TokenStream> {
            let mut segments = path.segments.iter();
            let is_relative = qself.is_none() && path.leading_colon.is_none();
            let first = segments.next().filter(|it| is_relative && it.arguments.is_none())?;
            let ty = self.0.get(&first.ident.to_string())?;
            Some(if segments.len() == 0 { ty.clone() } else { quote!(<#ty> #(::#segments)*) })
        }
    }

    impl VisitMut for Substitution<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            if let Type::Path(it) = ty
                && let Some(code) = self.replacement(it.qself.as_ref(), &it.path)
            {
                *ty = Type::Verbatim(code);
            }
        }

        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            visit_mut::visit_expr_mut(self, expr);
            if let Expr::Path(it) = expr
                && let Some(code) = self.replacement(it.qself.as_ref(), &it.path)
            {
                *expr = Expr::Verbatim(code);
            }
        }

        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            call.tokens = replace_words(&call.tokens, &mut |word, role| {
                let ty = self.0.get(&word.to_string()).filter(|_| role == Role::Name)?;
                Some(Group::new(Delimiter::None, ty.clone()).into())
            });
        }
    }

    let Some(mut ty) = parse::<Type>(code) else { return code.clone() };
    Substitution(types).visit_type_mut(&mut ty);
    ty.into_token_stream()
}

/// The lifetimes that a function has to declare before it can name `ty`.
pub fn free_lifetimes(ty: &mut Type) -> Vec<Lifetime> {
    let mut all = Vec::new();
    FreeLifetimes { bound: Vec::new(), visit: &mut |it| all.push(it.clone()) }.visit_type_mut(ty);
    all
}

/// Turns `Token<'a>` into `Token<'_>`, for a place where nothing declares `'a`.
pub fn elide_lifetimes(ty: &mut Type) {
    let visit = &mut |it: &mut Lifetime| it.ident = Ident::new("_", it.ident.span());
    FreeLifetimes { bound: Vec::new(), visit }.visit_type_mut(ty);
}

/// Visits the lifetimes of a type, but for `'static`, `'_` and those that a `for<…>` declares.
struct FreeLifetimes<'a> {
    bound: Vec<Lifetime>,
    visit: &'a mut dyn FnMut(&mut Lifetime),
}

impl VisitMut for FreeLifetimes<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let outer = self.bound.len();
        visit_mut::visit_type_mut(self, ty);
        self.bound.truncate(outer);
    }

    fn visit_lifetime_param_mut(&mut self, parameter: &mut syn::LifetimeParam) {
        self.bound.push(parameter.lifetime.clone());
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" && lifetime.ident != "_" && !self.bound.contains(lifetime) {
            (self.visit)(lifetime);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = replace_words(&call.tokens, &mut |word, role| {
            let mut lifetime = Lifetime { apostrophe: word.span(), ident: word.clone() };
            (role == Role::Lifetime).then(|| {
                self.visit_lifetime_mut(&mut lifetime);
                lifetime.ident.into()
            })
        });
    }
}
