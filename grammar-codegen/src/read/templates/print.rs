//! A use of a rule with parameters, in the macro's notation.

use crate::syntax::{Expr, Literal, SLICE, SPANNED, Term};

#[derive(Clone, Copy)]
pub(super) struct Printer {
    /// Whether to mark what has stood for a parameter, as that changes the value.
    pub shows_arguments: bool,
}

impl Printer {
    pub(super) fn application(self, name: &str, arguments: &[Expr]) -> String {
        format!("{name}<{}>", self.join(arguments, ", "))
    }

    fn join(self, items: &[Expr], between: &str) -> String {
        items.iter().map(|it| self.part(it)).collect::<Vec<_>>().join(between)
    }

    /// Prints `expr` where an operator needs one atom.
    fn atom(self, expr: &Expr) -> String {
        match expr.written().value {
            Term::Repeat(..) | Term::Separated(..) | Term::Bound(..) => {
                format!("({})", self.part(expr))
            }
            _ => self.part(expr),
        }
    }

    fn part(self, expr: &Expr) -> String {
        match &expr.value {
            Term::Name(name) => name.clone(),
            Term::Literal(literal) => print_literal(literal),
            Term::Any => "_".into(),
            Term::Span => "@".into(),
            Term::Sequence(items) => format!("({})", self.join(items, " ")),
            Term::Choice(items) => format!("({})", self.join(items, " | ")),
            Term::Fence(items) => format!("~({})", self.join(items, " ")),
            Term::Repeat(inner, bounds) => self.atom(inner) + &bounds.operator(),
            Term::Separated(item, bounds, separator) => {
                let sign = if matches!(separator.value, Term::Trailing(_)) { "%%" } else { "%" };
                format!("{}{} {sign} {}", self.atom(item), bounds.operator(), self.part(separator))
            }
            Term::Apply(name, arguments) => self.application(name, arguments),
            Term::Spanned(inner) => format!("{SPANNED}<{}>", self.part(inner)),
            Term::Slice(inner) => format!("{SLICE}<{}>", self.part(inner)),
            Term::Argument(inner)
                if self.shows_arguments && !matches!(inner.value, Term::Name(_)) =>
            {
                format!("<{}>", self.part(inner))
            }
            Term::Bound(binding, inner) => format!("{}:{}", binding.name, self.part(inner)),
            Term::Until(inner) => format!("~{}", self.atom(inner)),
            Term::Not(inner) => format!("!{}", self.atom(inner)),
            Term::NotBefore(inner) => format!("!>> {}", self.atom(inner)),
            Term::Echo(name) => format!("={name}"),
            _ => expr.children().map(|it| self.part(it)).collect(),
        }
    }
}

fn print_literal(literal: &Literal) -> String {
    let suffix = |any_case: bool| if any_case { "i" } else { "" };
    match *literal {
        Literal::Text { ref text, any_case } => format!("{text:?}{}", suffix(any_case)),
        Literal::Bytes { ref bytes, any_case } => {
            format!("b\"{}\"{}", bytes.escape_ascii(), suffix(any_case))
        }
        Literal::Chars(first, last) if first == last => format!("{first:?}"),
        Literal::Chars(first, last) => format!("{first:?}..={last:?}"),
        Literal::ByteRange(first, last) if first == last => format!("{first:#04x}"),
        Literal::ByteRange(first, last) => format!("{first:#04x}..={last:#04x}"),
        Literal::Pattern { ref text, .. } => text.clone(),
        // Only files have these, and no arguments.
        Literal::Values(..) | Literal::Codes(_) | Literal::Sets(_) => format!("{literal:?}"),
    }
}

/// How deep `expr` nests.
pub(super) fn depth(expr: &Expr) -> usize {
    1 + expr.children().map(depth).max().unwrap_or(0)
}
