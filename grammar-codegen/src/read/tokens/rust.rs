//! The Rust inside a grammar, read with `syn`: types, lifetimes, patterns and actions.

use grammar_tables::hash::Map;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Lifetime, Pat, Path, QSelf, Stmt, Type};

/// `syn` recurses for each bracket and prefix operator, so it is given no code with more of those.
const MOST_NESTING: usize = 400;

/// The macros of the standard library that an action is likely to use. None of them returns from it.
const PLAIN_MACROS: [&str; 11] = [
    "assert",
    "assert_eq",
    "debug_assert",
    "eprintln",
    "format",
    "matches",
    "panic",
    "println",
    "todo",
    "unreachable",
    "vec",
];

/// `code` as a `T`, if it is one.
pub fn parse<T: Parse>(code: &TokenStream) -> Option<T> {
    parse_with(T::parse, code)
}

fn parse_with<T>(parser: fn(ParseStream<'_>) -> syn::Result<T>, code: &TokenStream) -> Option<T> {
    let (mut pending, mut nesting) = (vec![code.clone()], 0);
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            nesting += match token {
                TokenTree::Group(group) => {
                    pending.push(group.stream());
                    1
                }
                TokenTree::Punct(sign) => usize::from("<&*-!|=".contains(sign.as_char())),
                _ => 0,
            };
        }
    }
    (nesting <= MOST_NESTING).then(|| parser.parse2(code.clone()).ok())?
}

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

/// `pattern` with `_` for the variables in its parentheses, unless it has a guard or needs them.
pub fn without_variables(pattern: &TokenStream) -> Option<TokenStream> {
    /// Adds the variables in `pattern` to `names`, or gives `None` if one has to stay.
    fn collect(pattern: &Pat, is_inside: bool, names: &mut Vec<Ident>) -> Option<()> {
        match pattern {
            Pat::Ident(it) if it.by_ref.is_some() || it.mutability.is_some() => return None,
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => {
                collect(inner, is_inside, names)?
            }
            // A name with a capital is a constant or a variant.
            Pat::Ident(it) if is_inside && !it.ident.to_string().contains(char::is_uppercase) => {
                names.push(it.ident.clone());
            }
            Pat::Or(it) => it.cases.iter().try_for_each(|case| collect(case, is_inside, names))?,
            Pat::Paren(it) => collect(&it.pat, true, names)?,
            Pat::Reference(it) => collect(&it.pat, is_inside, names)?,
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
                elems.iter().try_for_each(|element| collect(element, true, names))?;
            }
            _ => {}
        }
        Some(())
    }

    let mut names = Vec::new();
    collect(&parse_with(Pat::parse_multi_with_leading_vert, pattern)?, false, &mut names)?;
    // The tokens keep their spacing, which shows in messages.
    let nameless = replace_words(pattern, &mut |word, role| {
        (role == Role::Name && names.contains(word)).then(|| Ident::new("_", word.span()).into())
    });
    // One case of `A(x) | B { x }` binds its variable in a way that has no `_`.
    parse_with(Pat::parse_multi_with_leading_vert, &nameless).map(|_| nameless)
}

/// Whether the action `block` gives rustc nothing to infer the type of its errors from: it ends in a
/// bare `Ok(…)`, and only `?` leaves it early.
pub fn hides_error_type(block: &TokenStream) -> bool {
    struct MayReturn(bool);

    impl VisitMut for MayReturn {
        fn visit_expr_return_mut(&mut self, _: &mut syn::ExprReturn) {
            self.0 = true;
        }

        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            self.0 |= !PLAIN_MACROS.iter().any(|name| call.path.is_ident(name))
                || call.tokens.to_string().contains("return");
        }
    }

    fn block_is_ok(block: &syn::Block) -> bool {
        matches!(block.stmts.last(), Some(Stmt::Expr(last, None)) if is_ok(last))
    }

    fn is_ok(expr: &Expr) -> bool {
        match expr {
            Expr::Call(call) => matches!(&*call.func, Expr::Path(it) if it.path.is_ident("Ok")),
            Expr::Block(it) => block_is_ok(&it.block),
            Expr::If(it) => {
                block_is_ok(&it.then_branch) && it.else_branch.iter().all(|it| is_ok(&it.1))
            }
            Expr::Match(it) => it.arms.iter().all(|arm| is_ok(&arm.body)),
            _ => false,
        }
    }

    parse::<syn::Block>(block).is_some_and(|mut block| {
        let mut may_return = MayReturn(false);
        may_return.visit_block_mut(&mut block);
        !may_return.0 && block_is_ok(&block)
    })
}

/// `code` with parentheses round each fragment of `macro_rules!` that an operator could pull apart.
///
/// A fragment such as `$count:expr` arrives in an invisible group. Rustc only heeds that in tokens which no
/// procedural macro has put together again. Elsewhere `$count * 2`, with `3 - 1`, would come to 1.
pub fn parenthesised(code: &TokenStream) -> TokenStream {
    fn convert(code: TokenStream, depth: usize) -> TokenStream {
        let convert = |token| match token {
            TokenTree::Group(old) if depth < MOST_NESTING => {
                let is_loose = old.delimiter() == Delimiter::None && has_operator(&old.stream());
                let delimiter = if is_loose { Delimiter::Parenthesis } else { old.delimiter() };
                let mut new = Group::new(delimiter, convert(old.stream(), depth + 1));
                // Rustc does not call parentheses needless if they are a macro's.
                new.set_span(if is_loose {
                    Span::mixed_site().located_at(old.span())
                } else {
                    old.span()
                });
                new.into()
            }
            token => token,
        };
        code.into_iter().map(convert).collect()
    }

    fn has_operator(fragment: &TokenStream) -> bool {
        // A range pattern takes `-1`, but not in parentheses.
        let is_atom = parse::<syn::Lit>(fragment).is_some() || parse::<Path>(fragment).is_some();
        !is_atom
            && (matches!(parse(fragment), Some(Type::TraitObject(it)) if it.bounds.len() > 1)
                || matches!(
                    parse_with(Pat::parse_multi, fragment),
                    Some(Pat::Or(_) | Pat::Range(_))
                )
                || matches!(
                    parse(fragment),
                    Some(
                        Expr::Binary(_)
                            | Expr::Unary(_)
                            | Expr::Cast(_)
                            | Expr::Range(_)
                            | Expr::Reference(_)
                            | Expr::Closure(_)
                    )
                ))
    }

    convert(code.clone(), 0)
}

/// What the signs beside a word say of it, in tokens that are not parsed.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Name,
    Lifetime,
    /// It comes after `::`.
    Qualified,
}

/// `code` with what `replace` gives for each word. This is for the arguments of macros, which
/// have no syntax, and for tokens that have to stay as they are spaced.
fn replace_words(
    code: &TokenStream,
    replace: &mut dyn FnMut(&Ident, Role) -> Option<TokenTree>,
) -> TokenStream {
    let (mut result, mut signs) = (Vec::new(), String::new());
    for token in code.clone() {
        let before = std::mem::take(&mut signs);
        result.push(match token {
            TokenTree::Ident(word) => {
                let role = match &before {
                    _ if before.ends_with('\'') => Role::Lifetime,
                    _ if before.ends_with("::") => Role::Qualified,
                    _ => Role::Name,
                };
                replace(&word, role).unwrap_or(word.into())
            }
            TokenTree::Group(old) => {
                let mut new = Group::new(old.delimiter(), replace_words(&old.stream(), replace));
                new.set_span(old.span());
                new.into()
            }
            TokenTree::Punct(sign) => {
                signs = format!("{before}{sign}");
                sign.into()
            }
            literal => literal,
        });
    }
    result.into_iter().collect()
}
