//! The blocks of actions.

use super::parse::parse;
use proc_macro2::TokenStream;
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt};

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
