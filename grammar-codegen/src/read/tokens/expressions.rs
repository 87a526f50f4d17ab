//! The right-hand side of a rule, and the textbook habits that would be misread in one.

use super::ahead::{arrow, associativity, attribute};
use super::{Reader, Stream, options::unknown};
use crate::finding::Check;
use crate::syntax::{Associativity, At, Bounds, Expr, Term};
use grammar_tables::Kind;
use proc_macro2::{Delimiter, Span, TokenTree};

impl Reader<'_> {
    pub(super) fn alternatives(&mut self, stream: &mut Stream) -> Vec<Expr> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || stream.eat("|") {
            let start = stream.at;
            match (self.alternative(stream), stream.since(start)) {
                // A macro's fragment that stands alone is so many alternatives.
                (At { value: Term::Choice(all), .. }, [TokenTree::Group(it)])
                    if it.delimiter() == Delimiter::None =>
                {
                    alternatives.extend(all)
                }
                (alternative, _) => alternatives.push(alternative),
            }
        }
        alternatives
    }

    fn alternative(&mut self, stream: &mut Stream) -> Expr {
        if let Some(fallback) = self.fallback(stream, Self::sequence) {
            return fallback;
        }
        let is_whole = self.depth == 0;
        let name = is_whole.then(|| self.alternative_name(stream)).flatten();
        let level = is_whole.then(|| self.level(stream)).flatten();
        let name = name.or_else(|| is_whole.then(|| self.alternative_name(stream))?);
        let body = self.sequence(stream);
        let mut expr = self.action(stream, body);
        if let Some(name) = name {
            let place = expr.place;
            expr = Term::Named(name, Box::new(expr)).at(place);
        }
        match level {
            Some((associativity, span)) => {
                Term::Level(associativity, Box::new(expr)).at(self.place(span))
            }
            None => expr,
        }
    }

    /// Reads `#[name(Name)]`.
    fn alternative_name(&mut self, stream: &mut Stream) -> Option<String> {
        let inside = name_attribute(stream)?;
        stream.at += 2;
        let argument = inside.group(1, Delimiter::Parenthesis).filter(|it| it.peek(1).is_none());
        let name = argument.and_then(|it| it.word(0)).filter(|_| inside.peek(2).is_none());
        if name.is_none() {
            self.error(inside.span(), "`name` is written like this: `#[name(Sum)]`");
        }
        name
    }

    /// Reads `#[left]` or its like. An attribute that has no rule after it is meant to be one.
    fn level(&mut self, stream: &mut Stream) -> Option<(Associativity, Span)> {
        let inside = attribute(stream).filter(|_| stream.sees(0, "#") && !stream.sees(0, "#!"))?;
        let (found, word, span) = (associativity(&inside), inside.word(0)?, inside.span());
        if found.is_none() && (word == "doc" || word == "name" || starts_next_rule(stream)) {
            return None;
        }
        stream.at += 2;
        if found.is_none() {
            self.error(span, unknown("level", &word, &Associativity::ALL.map(Associativity::name)));
        } else if inside.peek(1).is_some() {
            self.error(
                span,
                format!("`#[{word}]` takes no number: a level binds tighter than those before it"),
            );
        }
        Some((found.unwrap_or(Associativity::Left), span))
    }

    fn sequence(&mut self, stream: &mut Stream) -> Expr {
        let mut items = Vec::new();
        loop {
            if attribute(stream).as_ref().and_then(associativity).is_some()
                && let Some((associativity, span)) = self.level(stream)
            {
                let name = associativity.name();
                self.error(span, format!("`#[{name}]` starts a level, so it goes once before a whole alternative of a rule, after `->` or `|`"));
            } else if let Some(inside) = name_attribute(stream) {
                stream.at += 2;
                self.error(
                    inside.span(),
                    "`#[name]` goes once before a whole alternative of a rule, after `->` or `|`",
                );
            } else if self.is_at_end(stream) {
                break;
            } else {
                items.push(self.named(stream, Self::list));
            }
        }
        let place =
            items.first().map_or_else(|| self.place(stream.previous_span()), |first| first.place);
        Expr::sequence(items, place)
    }

    /// `x* % s`, or just a repetition.
    fn list(&mut self, stream: &mut Stream) -> Expr {
        let (items, span) = (self.repetition(stream), stream.span());
        if !stream.eat("%") {
            return items;
        }
        let is_doubled = stream.eat("%");
        let separator = (!self.is_at_end(stream)).then(|| self.repetition(stream));
        if let (Term::Repeat(item, bounds), Some(mut separator)) = (&items.value, separator.clone())
            && *bounds != Bounds::OPTIONAL
        {
            if is_doubled {
                separator = Term::Trailing(Box::new(separator)).at(items.place);
            }
            return Term::Separated(item.clone(), *bounds, Box::new(separator)).at(items.place);
        }
        let message = match separator {
            _ if matches!(items.value, Term::Invalid(_)) => {
                return Term::Invalid([items].into_iter().chain(separator).collect::<Vec<_>>())
                    .at(self.place(span));
            }
            None => {
                "`%` needs a separator after it, as in `x+ % ','`; for the character, write `'%'`"
            }
            Some(_) => {
                "`%` needs a repetition before it, as in `x+ % ','`; for the character, write `'%'`"
            }
        };
        self.invalid(span, message, [items].into_iter().chain(separator).collect::<Vec<_>>())
    }

    fn repetition(&mut self, stream: &mut Stream) -> Expr {
        let (start, span) = (stream.at, stream.span());
        let needless = needless_parentheses(stream);
        let operand = self.negation(stream);
        let written = match stream.since(start) {
            [TokenTree::Group(_)] | [_, _, ..] => "x".into(),
            tokens => tokens.iter().map(ToString::to_string).collect::<String>(),
        };
        let Some((bounds, operator)) = self.bounds(stream, &written) else {
            if let Some(inside) = needless.filter(|_| !matches!(operand.value, Term::Invalid(_))) {
                let place = self.place(span);
                self.findings.report(Check::Parentheses, place, || {
                    format!("these parentheses group nothing and match nothing; for the characters, write `'(' {inside}')'`")
                });
            }
            return operand;
        };
        let Some(bounds) = bounds else { return Term::Invalid(vec![operand]).at(self.place(span)) };
        let repeated = operand.repeat(bounds, self.place(operator));
        if stream.punct(0).and_then(Bounds::of_operator).is_none() || stream.has_space_before(0) {
            return repeated;
        }
        let span = stream.span();
        while stream.punct(0).and_then(Bounds::of_operator).is_some() {
            stream.at += 1;
        }
        let message = format!(
            "two operators in a row; to repeat a repetition, group it, as in `({written}+)?`"
        );
        self.invalid(span, message, vec![repeated])
    }

    /// Reads an operator or counts. The inner `None` is one that was reported as wrong.
    fn bounds(&mut self, stream: &mut Stream, operand: &str) -> Option<(Option<Bounds>, Span)> {
        let span = stream.span();
        if let Some(operator) = stream.punct(0)
            && let Some(bounds) = Bounds::of_operator(operator)
        {
            let is_spaced = stream.has_space_before(0) && stream.has_space_before(1);
            stream.at += 1;
            if is_spaced {
                self.error(span, format!(
                    "`{operator}` with a space on both sides could be an operator or a character; \
                     write `'{operator}'` for the character, or `{operand}{operator}` for the operator"
                ));
            }
            return Some(((!is_spaced).then_some(bounds), span));
        }
        let bounds = counts(&stream.group(0, Delimiter::Brace)?)?;
        let is_doubtful =
            bounds.max == Some(bounds.min) && bounds.min < 2 && stream.has_space_before(0);
        stream.at += 1;
        if is_doubtful {
            self.error(
                span,
                format!(
                    "`{{{0}}}` after a space could be a count or a textbook repetition; \
                 write `{operand}{{{0}}}` for the count, or `{0}*` for any number of the terminal",
                    bounds.min
                ),
            );
        }
        Some(((!is_doubtful).then_some(bounds), span))
    }

    fn negation(&mut self, stream: &mut Stream) -> Expr {
        let span = stream.span();
        if stream.eat("!>>") {
            return self.not_before(stream, span, Self::negation);
        } else if let Some(fence) = self.fence(stream) {
            return fence;
        } else if stream.eat("~") {
            let message =
                "`~` needs a string after it, as in `~\"*/\"`; for the character, write `'~'`";
            return match (!self.is_at_end(stream)).then(|| self.atom(stream)) {
                Some(string)
                    if matches!(string.value, Term::Literal(_)) || self.is_parameter(&string) =>
                {
                    Term::Until(Box::new(string)).at(self.place(span))
                }
                Some(reported @ At { value: Term::Invalid(_), .. }) => reported,
                other => self.invalid(span, message, Vec::from_iter(other)),
            };
        } else if !stream.eat("!") {
            return self.atom(stream);
        }
        if self.is_at_end(stream) {
            return self.invalid(
                span,
                "`!` needs a symbol after it; for the character, write `'!'`",
                Vec::new(),
            );
        }
        let expr = self.nested(span, |reader| {
            Term::Not(Box::new(reader.negation(stream))).at(reader.place(span))
        });
        // Past the limit, the rest of a row of `!` is the same mistake.
        while matches!(expr.value, Term::Invalid(_)) && stream.eat("!") {}
        expr
    }

    fn atom(&mut self, stream: &mut Stream) -> Expr {
        let Some(TokenTree::Group(group)) = stream.peek(0).cloned() else {
            return self
                .application(stream, Self::alternatives)
                .unwrap_or_else(|| self.terminal(stream));
        };
        stream.at += 1;
        let (span, mut inside) = (group.span(), Stream::new(group.stream(), group.span()));
        if group.delimiter() == Delimiter::Bracket
            && self.document.options.input == Some(Kind::Tokens)
        {
            return self.pattern(&group);
        }
        let reported = self.findings.list.len();
        let expr = self.nested(span, |reader| {
            Expr::choice(reader.alternatives(&mut inside), reader.place(span))
        });
        let message = match group.delimiter() {
            Delimiter::Bracket => {
                "`[x]` is not an option or a class here; write `x?` for an option, `'a'..='z'` for a range, \
                 or `'[' x ']'` for the characters"
            }
            Delimiter::Brace => {
                "`{x}` is not a repetition here; write `x*` for any number, `x{2,5}` for a count, \
                 or `'{' x '}'` for the characters"
            }
            _ => return expr,
        };
        // The inside is in some other notation, so its mistakes are this one. Only its rules count.
        self.findings.list.truncate(reported);
        self.invalid(span, message, vec![expr])
    }
}

/// The inside of the `#[name]` that `stream` is at.
fn name_attribute(stream: &Stream) -> Option<Stream> {
    attribute(stream).filter(|it| !stream.sees(0, "#!") && it.word(0).as_deref() == Some("name"))
}

/// Whether the attributes that `stream` is at have a rule after them, or nothing.
fn starts_next_rule(stream: &mut Stream) -> bool {
    let start = stream.at;
    while attribute(stream).is_some() {
        stream.at += if stream.sees(0, "#!") { 3 } else { 2 };
    }
    let starts = stream.is_done() || arrow(stream).is_some();
    stream.at = start;
    starts
}

/// The inside of the parentheses that `stream` is at, with a space after each token, if they
/// look like a textbook's terminals: `( E )`, `( S S )` or `( )`.
fn needless_parentheses(stream: &Stream) -> Option<String> {
    let mut inside =
        stream.group(0, Delimiter::Parenthesis).filter(|_| !stream.has_fragment_inside())?;
    let words: Vec<String> = std::iter::from_fn(|| inside.take())
        .map(|token| {
            matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_))
                .then(|| format!("{token} "))
        })
        .collect::<Option<_>>()?;
    let is_needless = match &words[..] {
        [] => stream.has_space_inside(),
        [_] => true,
        _ => words.iter().all(|word| !word.contains(['\'', '"'])),
    };
    is_needless.then(|| words.concat())
}

/// The inside of `{4}`, `{1,3}`, `{2,}` or `{,3}`. A count too large to hold saturates.
fn counts(inside: &Stream) -> Option<Bounds> {
    let number = |ahead| {
        let Some(TokenTree::Literal(literal)) = inside.peek(ahead) else { return None };
        let digits = literal.to_string().replace('_', "");
        digits
            .bytes()
            .all(|digit| digit.is_ascii_digit())
            .then(|| digits.parse().unwrap_or(u32::MAX))
    };
    let length = (0..4).take_while(|&ahead| inside.peek(ahead).is_some()).count();
    match length {
        1 => number(0).map(Bounds::exactly),
        2 if inside.sees(1, ",") => Some(Bounds { min: number(0)?, max: None, is_lazy: false }),
        2 if inside.sees(0, ",") => Some(Bounds { min: 0, max: Some(number(1)?), is_lazy: false }),
        3 if inside.sees(1, ",") => {
            Some(Bounds { min: number(0)?, max: Some(number(2)?), is_lazy: false })
        }
        _ => None,
    }
}
