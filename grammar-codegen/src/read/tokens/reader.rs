//! What has been read so far, and where mistakes go.

use super::ahead::{arrow, attribute, type_length};
use super::{frame::Frame, stream::Stream};
use crate::finding::{Findings, Place};
use crate::limits;
use crate::syntax::{Document, Expr, Term};
use proc_macro2::Span;

/// Reads a part that may hold any other, for a file that knows of only some.
pub(super) type Read<R> = fn(&mut R, &mut Stream) -> Expr;

pub(super) struct Reader<'a> {
    pub(super) document: Document,
    pub(super) frame: Frame,
    pub(super) findings: &'a mut Findings,
    /// The names of the options given so far.
    pub(super) options: Vec<String>,
    /// The names of all rules with parameters.
    pub(super) templates: Vec<String>,
    /// The parameters of the rule that is being read.
    pub(super) parameters: Vec<String>,
    pub(super) depth: usize,
}

impl Reader<'_> {
    pub(super) fn place(&mut self, span: Span) -> Place {
        self.frame.rust.place(span)
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        let place = self.place(span);
        self.findings.error(place, message);
    }

    pub(super) fn has_rules(&self) -> bool {
        !(self.document.rules.is_empty() && self.document.templates.is_empty())
    }

    pub(super) fn invalid(
        &mut self,
        span: Span,
        message: impl Into<String>,
        inside: Vec<Expr>,
    ) -> Expr {
        let place = self.place(span);
        self.findings.error(place, message);
        Term::Invalid(inside).at(place)
    }

    /// Runs `read` one level down, unless that is past the limit.
    pub(super) fn nested(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if self.depth >= limits::NESTING {
            self.document.is_partial = true;
            return self.invalid(span, limits::nesting_message(), Vec::new());
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    pub(super) fn is_at_end(&self, stream: &Stream) -> bool {
        // Where rules have `->`, the `=` of `S -> id = E` is a terminal and starts no rule.
        let starts_rule = arrow(stream).is_some_and(|arrow| matches!(arrow, "->" | "::="))
            || type_length(stream).is_some();
        let ends_rule = stream.sees(0, ";") || starts_rule || attribute(stream).is_some();
        stream.is_done()
            || stream.sees(0, "|")
            || stream.sees(0, "=>")
            || (self.depth == 0 && ends_rule)
    }
}
