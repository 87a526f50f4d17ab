//! Rules with parameters, `Name<A, B> -> …`, and their uses, `Name<x, y>`.

use super::{Reader, Stream};
use crate::syntax::{Expr, SLICE, SPANNED, Term};
use proc_macro2::Delimiter;

/// How many tokens `Name<A, B>` has, if `stream` is so far `ahead` of it and it starts a rule.
fn head_length(stream: &Stream, ahead: usize) -> Option<usize> {
    stream.word(ahead).filter(|_| stream.sees(ahead + 1, "<"))?;
    let is_inside = |&at: &usize| stream.word(at).is_some() || stream.sees(at, ",");
    let end = (ahead + 2..).find(|at| !is_inside(at))?;
    (stream.sees(end, ">->") || stream.sees(end, ">:")).then_some(end + 1 - ahead)
}

/// The names of the rules with parameters.
pub(super) fn names(stream: &Stream) -> Vec<String> {
    let all = (0..).take_while(|&at| stream.peek(at).is_some());
    // A type such as `Vec<T>` also stands before an arrow, but not at the start of a rule.
    let starts_rule = |&at: &usize| {
        at == 0 || stream.sees(at - 1, ";") || stream.group(at - 1, Delimiter::Bracket).is_some()
    };
    let heads = all.filter(|&at| stream.sees(at + 1, "<")).filter(starts_rule);
    heads.filter(|&at| head_length(stream, at).is_some()).filter_map(|at| stream.word(at)).collect()
}

/// Where each argument of the use that `stream` is at ends, if its `<` is closed.
fn argument_ends(stream: &Stream) -> Option<Vec<usize>> {
    let (mut ends, mut at, mut depth) = (Vec::new(), 1, 0);
    loop {
        stream.peek(at).filter(|_| {
            !stream.sees(at, ";") && !stream.sees(at, "->") && !stream.sees(at, "=>")
        })?;
        match stream.punct(at) {
            _ if stream.sees(at, "!>>") => at += 2,
            Some('<') => depth += 1,
            Some('>') if depth == 1 => return Some([ends, vec![at]].concat()),
            Some('>') => depth -= 1,
            Some(',') if depth == 1 => ends.push(at),
            _ => {}
        }
        at += 1;
    }
}

impl Reader<'_> {
    /// Takes the parameters out of the rule that `stream` is at, if it has any.
    pub(super) fn parameters(&mut self, stream: &mut Stream) -> Option<Vec<String>> {
        let (span, length) = (stream.span(), head_length(stream, 0)?);
        let (mut list, mut names) = (stream.cut_out(1..length), Vec::new());
        list.eat("<");
        while let Some(name) = list.word(0) {
            if names.contains(&name) {
                self.error(
                    list.span(),
                    format!("`{name}` is a parameter already; rename one of them"),
                );
            }
            names.push(name);
            list.at += 1;
            if !list.eat(",") {
                break;
            }
        }
        if names.is_empty() || !list.eat(">") {
            self.error(span, "parameters are names between commas, as in `Pair<K, V> -> …`");
        }
        Some(names)
    }

    pub(super) fn is_parameter(&self, expr: &Expr) -> bool {
        matches!(&expr.value, Term::Name(name) if self.parameters.contains(name))
    }

    /// Reads a use of a rule with parameters, if `stream` is at one. `read` takes an argument.
    pub(super) fn application(
        &mut self,
        stream: &mut Stream,
        read: fn(&mut Self, &mut Stream) -> Vec<Expr>,
    ) -> Option<Expr> {
        let has_group = stream.group(1, Delimiter::Parenthesis).is_some();
        let (name, span) =
            (stream.word(0).filter(|_| has_group || stream.sees(1, "<"))?, stream.span());
        let is_template = self.templates.contains(&name);
        if has_group {
            is_template.then(|| stream.at += 2)?;
            self.document.is_partial = true;
            return Some(self.invalid(
                span,
                format!(
                    "arguments stand in angle brackets; write `{name}<…>` in place of `{name}(…)`"
                ),
                Vec::new(),
            ));
        }
        // Otherwise the `<` is likelier to be a terminal without its quotes.
        let is_known = is_template || [SPANNED, SLICE].contains(&&name[..]);
        let ends = argument_ends(stream);
        (is_known || (ends.is_some() && !self.templates.is_empty() && !stream.has_space_before(1)))
            .then_some(())?;
        stream.at += 2;
        let Some(ends) = ends else {
            return Some(self.invalid(
                span,
                format!("the `<` after `{name}` is not closed by `>`"),
                Vec::new(),
            ));
        };
        let (mut arguments, mut start) = (Vec::new(), 2);
        for end in ends {
            let mut inside = stream.cut_out(0..end - start);
            if !inside.is_done() {
                arguments.push(
                    self.nested(span, |it| Expr::choice(read(it, &mut inside), it.place(span))),
                );
            }
            (stream.at, start) = (stream.at + 1, end + 1);
        }
        Some(Term::Apply(name, arguments).at(self.place(span)))
    }
}
