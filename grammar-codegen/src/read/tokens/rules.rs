//! The header, the rules, and the attributes before them.

use super::ahead::{arrow, associativity, attribute, type_length};
use super::{frame::Header, reader::Reader, stream::Stream};
use crate::finding::nearest;
use crate::syntax::{At, EMPTY_LETTERS, FragmentId, Marks, Rule, Template, Term};
use proc_macro2::{Delimiter, Span, TokenTree};

/// The attributes that belong to the rule or header after them.
#[derive(Default)]
struct Attributes {
    docs: Vec<FragmentId>,
    marks: Marks,
    /// The name and the place of the first mark.
    first_mark: Option<(String, Span)>,
}

impl Reader<'_> {
    pub(super) fn invocation(&mut self, stream: &mut Stream) {
        while !stream.is_done() {
            let attributes = self.attributes(stream);
            if let Some(length) = visibility_before_mod(stream) {
                self.header(stream, length, attributes);
            } else if attributes.first_mark.is_some() && is_list_of_names(stream) {
                self.marked(stream, attributes);
            } else if !stream.is_done() {
                self.rule(stream, attributes);
            } else if let Some((name, span)) = attributes.first_mark {
                self.error(span, format!("`#[{name}]` needs a rule after it"));
            }
        }
    }

    fn attributes(&mut self, stream: &mut Stream) -> Attributes {
        let mut attributes = Attributes::default();
        while let Some(mut inside) = attribute(stream) {
            stream.at += if stream.sees(0, "#!") { 3 } else { 2 };
            match inside.word(0).as_deref() {
                Some("doc") => {
                    attributes.docs.push(self.frame.rust.keep(inside.rest()));
                }
                Some(name @ ("atomic" | "token" | "nested" | "label" | "replace")) => {
                    attributes.first_mark.get_or_insert((name.into(), inside.span()));
                    self.mark(name, &mut inside, &mut attributes.marks);
                }
                Some(name) if associativity(&inside).is_some() => self.error(
                    inside.span(),
                    format!("`#[{name}]` goes before an alternative, as in `E -> #[{name}] E '+' E | a;`"),
                ),
                Some("name") => self.error(
                    inside.span(),
                    "`#[name]` goes before an alternative, as in `E -> #[name(Sum)] E '+' E | a;`",
                ),
                Some("error") => self.error(
                    inside.span(),
                    "`#[error]` goes before an alternative, as in `E: Expr -> a | #[error] at:@ => { … };`",
                ),
                _ => self.option(&mut inside),
            }
        }
        attributes
    }

    /// Reads the inside of the attribute `name` of a rule.
    fn mark(&mut self, name: &str, stream: &mut Stream, marks: &mut Marks) {
        let (span, is_bare) = (stream.span(), stream.peek(1).is_none());
        match name {
            "atomic" => marks.is_atomic = true,
            "token" => {
                marks.token = Some(self.place(span));
                if let Some(kind) = stream.group(1, Delimiter::Parenthesis)
                    && let Some(word) = kind.word(0).filter(|_| kind.peek(1).is_none())
                    && nearest(&word, ["contextual"]).is_some()
                {
                    marks.is_contextual = true;
                    if word != "contextual" {
                        self.error(
                            kind.span(),
                            "unknown kind of token; did you mean `contextual`?",
                        );
                    }
                    return;
                }
            }
            "nested" => marks.nested = Some(self.place(span)),
            "replace" => marks.replace = Some(self.place(span)),
            _ => {
                let mut arguments =
                    stream.group(1, Delimiter::Parenthesis).filter(|it| it.peek(1).is_none());
                let label = arguments
                    .as_mut()
                    .and_then(|it| self.string(it))
                    .filter(|it| !it.value.trim().is_empty());
                if label.is_none() {
                    self.error(span, "`label` is written like this: `#[label(\"an expression\")]`");
                } else if std::mem::replace(&mut marks.label, label).is_some() {
                    self.error(span, "a rule has one label; remove one of these");
                }
                return;
            }
        }
        if !is_bare {
            self.error(span, format!("`{name}` is written like this: `#[{name}]`, with what it matches in the rule after it"));
        }
    }

    fn header(&mut self, stream: &mut Stream, visibility: usize, attributes: Attributes) {
        let visibility = (0..visibility).filter_map(|_| stream.take()).collect();
        let keyword = stream.span();
        stream.at += 1;
        let Some(TokenTree::Ident(name)) = stream.take() else { return };
        if let Some((name, span)) = attributes.first_mark {
            self.error(span, format!("`#[{name}]` goes before a rule, not before the header"));
        }
        if self.frame.header.is_some() || self.has_rules() {
            self.error(keyword, "a grammar has one header, before its rules");
        }
        if let Some(mut rules) = stream.group(0, Delimiter::Brace) {
            self.error(
                stream.span(),
                format!("the header takes no braces: write `mod {name};` and the rules after it"),
            );
            stream.at += 1;
            while !rules.is_done() {
                let attributes = self.attributes(&mut rules);
                self.rule(&mut rules, attributes);
            }
        } else if !stream.eat(";") && !stream.is_done() {
            self.error(name.span(), format!("missing `;` after the header `mod {name}`"));
        }
        self.frame.header.get_or_insert(Header { docs: attributes.docs, visibility, name });
    }

    /// Reads marks for a file's rules, as in `#[token] A, B;`.
    fn marked(&mut self, stream: &mut Stream, Attributes { docs, marks, .. }: Attributes) {
        if let Some(place) = marks.replace {
            self.findings
                .error(place, "`#[replace]` needs the new rule, as in `#[replace] A -> …;`");
        }
        while !stream.eat(";") && !stream.is_done() {
            if let Some(name) = self.name(stream) {
                let (docs, marks) = (docs.clone(), marks.clone());
                self.document.marked.push(Rule { name, docs, marks, alternatives: Vec::new() });
            }
            stream.eat(",");
        }
    }

    fn rule(&mut self, stream: &mut Stream, mut attributes: Attributes) {
        let parameters = self.parameters(stream);
        self.parameters = parameters.clone().unwrap_or_default();
        let (span, type_length) = (stream.span(), type_length(stream));
        let arrow = type_length.map_or_else(|| arrow(stream), |_| Some("->"));
        let Some(name) =
            stream.word(0).filter(|name| name != "_" && !EMPTY_LETTERS.contains(&&name[..]))
        else {
            let name_end =
                (1..).find(|&at| stream.word(at).is_none() && !stream.sees(at, "-")).unwrap_or(1);
            let message = match stream.sees(0, "<") && stream.sees(name_end, ">::=") {
                true => {
                    "this is BNF, which is only read from a file; move it to one and add `#[file(\"path.bnf\")]`, or write rules as in `Name -> A b | c;`"
                }
                false => "expected a rule, as in `Name -> A b | c;`",
            };
            self.error(span, message);
            self.document.is_partial |= stream.punct(0) != Some(';');
            return skip_rule(stream);
        };
        stream.at += 1;
        let name = At { value: name, place: self.place(span) };
        attributes.marks.ty = type_length.map(|length| self.rule_type(stream, length));
        let alternatives = if let Some(arrow) = arrow {
            if arrow != "->" {
                self.error(
                    stream.span(),
                    format!("a rule is written with `->`, not `{arrow}`: `{} -> …;`", name.value),
                );
            }
            stream.eat(arrow);
            let alternatives = self.alternatives(stream);
            if !stream.eat(";") && !stream.is_done() {
                self.error(
                    stream.previous_span(),
                    format!("missing `;` after the rule `{}`", name.value),
                );
            }
            alternatives
        } else {
            self.error(
                span,
                format!("expected `->` after the rule's name, as in `{} -> …;`", name.value),
            );
            self.document.is_partial = true;
            skip_rule(stream);
            vec![Term::Invalid(Vec::new()).at(name.place)]
        };
        let mut rule = Rule { name, docs: attributes.docs, marks: attributes.marks, alternatives };
        self.take_fallback(&mut rule);
        match parameters {
            Some(parameters) => self.document.templates.push(Template { parameters, rule }),
            None => self.document.rules.push(rule),
        }
    }
}

fn is_list_of_names(stream: &Stream) -> bool {
    let is_name = |at| match stream.peek(at) {
        Some(TokenTree::Literal(string)) => string.to_string().starts_with('"'),
        other => matches!(other, Some(TokenTree::Ident(_))),
    };
    let last = (0..).step_by(2).find(|&at| !(is_name(at) && stream.sees(at + 1, ","))).unwrap_or(0);
    let end = last + usize::from(is_name(last));
    end > 0 && (stream.sees(end, ";") || stream.peek(end).is_none())
}

/// How many tokens of visibility there are, if `stream` is at a header.
fn visibility_before_mod(stream: &Stream) -> Option<usize> {
    let is_public = stream.word(0).as_deref() == Some("pub");
    let length = usize::from(is_public)
        + usize::from(is_public && stream.group(1, Delimiter::Parenthesis).is_some());
    (stream.word(length).as_deref() == Some("mod") && stream.word(length + 1).is_some())
        .then_some(length)
}

fn skip_rule(stream: &mut Stream) {
    let starts_rule =
        |stream: &Stream| arrow(stream) == Some("->") || type_length(stream).is_some();
    while !stream.eat(";") && stream.take().is_some() && !starts_rule(stream) {}
}
