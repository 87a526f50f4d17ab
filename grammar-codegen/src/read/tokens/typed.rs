//! Types, bindings and actions. Their Rust is found here, and passed on.

use super::ahead::{attribute, is_at_colon};
use super::reader::Read;
use super::{Reader, State, Stream, rust};
use crate::syntax::{Action, At, Binding, Expr, Rule, SECOND_FALLBACK, Term, Type};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

impl Reader<'_> {
    /// Reads the colon and then a type of `length` tokens.
    pub(super) fn rule_type(&mut self, stream: &mut Stream, length: usize) -> At<Type> {
        stream.at += 1;
        let place = self.place(stream.span());
        let code: TokenStream = stream.ahead(0..length).iter().cloned().collect();
        if rust::ends_in_signature(stream.ahead(0..length)) {
            self.findings.error(place, format!(
                "the rule's arrow would be read as this function's; put the type in parentheses: `({code})`"
            ));
        }
        stream.at += length;
        At { value: self.frame.rust.keep_type(code), place }
    }

    /// Reads `name: Type`.
    pub(super) fn state(&mut self, stream: &mut Stream) -> Option<()> {
        let Some(TokenTree::Ident(name)) = is_at_colon(stream).then(|| stream.take())? else {
            return None;
        };
        stream.at += 1;
        let mut ty = rust::parse(&rust::parenthesised(&stream.rest()))?;
        self.document.options.state = Some(name.to_string());
        self.frame.lifetimes.extend(rust::free_lifetimes(&mut ty));
        self.frame.state = Some(State { name, code: rust::behind_reference(&ty) });
        Some(())
    }

    /// Has `read` take one element of a sequence, after its name if it has one.
    pub(super) fn named(&mut self, stream: &mut Stream, read: Read<Self>) -> Expr {
        let span = stream.span();
        let Some(name) = is_at_colon(stream).then(|| stream.take()).flatten() else {
            return read(self, stream);
        };
        stream.at += 1;
        let part = if stream.eat("@") {
            Term::Span.at(self.place(span))
        } else if self.is_at_end(stream) {
            let message = format!(
                "`{name}:` needs something to bind, as in `{name}:Item`; for the character, write `':'`"
            );
            return self.invalid(span, message, Vec::new());
        } else {
            read(self, stream)
        };
        if rust::parse::<Ident>(&name.clone().into()).is_none() {
            return self.invalid(
                span,
                format!("`{name}` cannot name a variable; choose another name"),
                vec![part],
            );
        }
        let binding = Binding { name: name.to_string(), code: self.frame.rust.keep(name.into()) };
        Term::Bound(binding, Box::new(part)).at(self.place(span))
    }

    /// Reads the action after `body`, if there is one.
    pub(super) fn action(&mut self, stream: &mut Stream, mut body: Expr) -> Expr {
        let span = stream.span();
        if !stream.eat("=>") {
            return body;
        }
        let is_fallible = stream.eat("?");
        if stream.group(0, Delimiter::Brace).is_none() {
            while !self.is_at_end(stream) || stream.sees(0, "=>") {
                stream.at += 1;
            }
            let message = "`=>` needs an action in braces, as in `=> { 1 }`; for the characters, write `\"=>\"`";
            return self.invalid(span, message, vec![body]);
        }
        let code = self.frame.rust.keep(stream.take().into_iter().collect());
        if self.depth > 0 {
            let message =
                "an action ends a whole alternative of a rule; make this group a rule with a type";
            return self.invalid(span, message, vec![body]);
        }
        body.walk_mut(&mut |expr| self.forget_names(expr));
        let (place, arrow) = (body.place, self.place(span));
        Term::Action(Action { code, is_fallible, arrow }, Box::new(body)).at(place)
    }

    /// Reads `#[error] at:@ => { … }`, if that comes next. `read` takes the part before the action.
    pub(super) fn fallback(&mut self, stream: &mut Stream, read: Read<Self>) -> Option<Expr> {
        let inside = attribute(stream).filter(|it| it.word(0).as_deref() == Some("error"))?;
        stream.at += 2;
        let body = read(self, stream);
        let (expr, mut is_plain) = (self.action(stream, body), inside.peek(1).is_none());
        expr.walk(&mut |part| {
            is_plain &= match &part.value {
                Term::Action(action, _) => !action.is_fallible,
                Term::Bound(_, inner) => inner.value == Term::Span,
                other => matches!(other, Term::Sequence(_) | Term::Span),
            }
        });
        Some(match expr.value {
            Term::Action(..) if is_plain => Term::Fallback(Box::new(expr)).at(self.place(inside.span())),
            Term::Invalid(_) => expr,
            _ => self.invalid(inside.span(), "an `#[error]` alternative matches nothing, and has an action that cannot fail, as in `#[error] at:@ => { … }`", vec![expr]),
        })
    }

    /// Moves the `#[error]` alternative of `rule` to its marks, as it is none to anything but values.
    pub(super) fn take_fallback(&mut self, rule: &mut Rule) {
        let is_fallback = |it: &mut Expr| matches!(it.value, Term::Fallback(_));
        for fallback in rule.alternatives.extract_if(.., is_fallback) {
            if let Some(Expr { place, .. }) = rule.marks.fallback.replace(fallback) {
                self.findings.error(place, SECOND_FALLBACK);
            }
        }
    }

    /// Has `[Token::Name(a)]` and `[Token::Name(b)]` match as one terminal, since two that overlap
    /// are slow. The pattern as written is kept for the action.
    fn forget_names(&mut self, expr: &mut Expr) {
        let Term::Literal(crate::syntax::Literal::Pattern { code, text, binder }) = &mut expr.value
        else {
            return;
        };
        if text.starts_with('[') {
            *binder = Some(*code);
            if let Some(nameless) = rust::without_variables(self.frame.rust.fragment(*code)) {
                *text = super::terminals::pattern_text(&nameless);
                *code = self.frame.rust.keep(nameless);
            }
        }
    }
}
