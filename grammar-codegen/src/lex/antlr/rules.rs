//! What ANTLR's lexer rules say beside their bodies.

use crate::model::Rule;
use crate::syntax::{AntlrKind, Command};

pub(super) fn kind(rule: &Rule) -> AntlrKind {
    rule.lexical.antlr.as_ref().map_or(AntlrKind::Fragment, |it| it.kind)
}

/// The commands of the alternative at `index`, as written. An alternative that the macro adds has
/// those of the last one.
pub(super) fn commands(rule: &Rule, index: u32) -> &[Command] {
    let last = || rule.lexical.antlr.as_ref()?.alternatives.last();
    rule.antlr(index).or_else(last).map_or(&[], |it| &it.commands)
}
