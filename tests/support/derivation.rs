//! The one check of whether a tree is a derivation.
//!
//! It reads the rules from the text of `GRAMMAR` and the tree through its public calls, so it
//! shares no table with the parser that made the tree.

#![allow(dead_code)]

use grammar_runtime::{Grammar, Input, Node, Part, Tree};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;
use std::iter::Peekable;
use std::ops::RangeInclusive;

/// A result of a parser, whose tree can be held to the grammar.
pub trait Checked: Sized {
    /// Panics unless the tree, if there is one, is a derivation from `grammar`.
    fn checked(self, grammar: &Grammar) -> Self;
}

impl<R: Copy + Debug, I: Input + ?Sized> Checked for Tree<'_, R, I> {
    fn checked(self, grammar: &Grammar) -> Self {
        // A file's rule prints as it is written, and `GRAMMAR` has it as an identifier.
        let name_of = |rule| format!("{rule:?}").replace(|it: char| !it.is_alphanumeric(), "_");
        Rules::new(grammar, |_, position| position).check(&self, name_of);
        self
    }
}

impl<T: Checked, E> Checked for Result<T, E> {
    fn checked(self, grammar: &Grammar) -> Self {
        self.map(|tree| tree.checked(grammar))
    }
}

/// What `recover::parse` returns.
impl<T: Checked, E> Checked for (Option<T>, Vec<E>) {
    fn checked(self, grammar: &Grammar) -> Self {
        (self.0.map(|tree| tree.checked(grammar)), self.1)
    }
}

/// The alternatives of a grammar, as patterns over the parts of a node.
pub struct Rules {
    /// By rule name and alternative: one pattern, or one for each use of a rule with parameters.
    alternatives: HashMap<(String, usize), Vec<Pattern>>,
    /// The rules that are not tokens.
    nonterminals: BTreeSet<String>,
    /// Whether some of the input may be in no leaf.
    skips: bool,
    /// For messages.
    text: String,
}

impl Rules {
    /// `number_of` gives an alternative's number as written, from its rule and its position in
    /// `grammar`, which leaves out duplicates.
    pub fn new(grammar: &Grammar, number_of: impl Fn(&str, usize) -> usize) -> Self {
        let text = grammar.to_string();
        let skips = text.contains("#[skip") || text.contains("#[token");
        let mut rules =
            Self { alternatives: HashMap::new(), nonterminals: BTreeSet::new(), skips, text };
        for rule in grammar {
            let written = rule.to_string();
            let attributes = &written[..written.find(&format!("{} ->", rule.name())).unwrap()];
            if attributes.contains("#[token") {
                continue;
            }
            let name = rule.name().split('<').next().unwrap().to_owned();
            for (position, alternative) in rule.alternatives().enumerate() {
                let elements = Vec::from_iter(alternative.elements().map(|it| it.to_string()));
                let pattern = Pattern::read(elements.join(" ").parse().expect(&written));
                let key = (name.clone(), number_of(rule.name(), position));
                rules.alternatives.entry(key).or_default().push(pattern);
            }
            rules.nonterminals.insert(name);
        }
        rules
    }

    /// Panics unless each node's parts match its alternative, and spans nest and are in order.
    pub fn check<R: Copy, I: Input + ?Sized>(
        &self,
        tree: &Tree<'_, R, I>,
        name_of: impl Fn(R) -> String,
    ) {
        let has_gaps = self.skips || tree.root().has_error();
        assert!(has_gaps || tree.skipped().next().is_none(), "some input is in no leaf: {tree}");
        for node in tree.nodes() {
            assert!(spans_nest(node, has_gaps), "spans out of order at {:?}", node.span());
            let name = name_of(node.rule());
            let parts =
                Vec::from_iter(node.parts().map(|part| Seen::of(part, node.has_error(), &name_of)));
            let is_derivation = if self.nonterminals.contains(&name) {
                let mut patterns =
                    self.alternatives.get(&(name, node.alternative())).into_iter().flatten();
                patterns.any(|it| it.ends(&parts, BTreeSet::from([0])).contains(&parts.len()))
            } else {
                matches!(parts[..], [] | [Seen::Leaf(_)])
            };
            assert!(
                is_derivation,
                "alternative {} does not derive {node} in\n{}",
                node.alternative(),
                self.text
            );
        }
    }
}

fn spans_nest<R, I: Input + ?Sized>(node: Node<'_, '_, R, I>, has_gaps: bool) -> bool {
    let follows = |end: usize, start: usize| if has_gaps { end <= start } else { end == start };
    let mut end = node.span().start;
    for span in node.parts().map(Part::span) {
        if !follows(end, span.start) || span.start > span.end {
            return false;
        }
        end = span.end;
    }
    follows(end, node.span().end)
}

/// What is compared of a part.
enum Seen {
    Node(String),
    /// With its text, unless it is not text, or recovery may have put some of it in.
    Leaf(Option<String>),
}

impl Seen {
    fn of<R: Copy, I: Input + ?Sized>(
        part: Part<'_, '_, R, I>,
        is_repaired: bool,
        name_of: impl Fn(R) -> String,
    ) -> Self {
        match part {
            Part::Node(node) => Self::Node(name_of(node.rule())),
            _ if is_repaired => Self::Leaf(None),
            leaf => {
                let printed = leaf.to_string();
                let text = printed.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
                Self::Leaf(match text {
                    Some(text) if !text.contains('\\') => Some(text.into()),
                    _ => syn::parse_str::<syn::LitStr>(&printed).ok().map(|it| it.value()),
                })
            }
        }
    }
}

/// An expression of the notation.
enum Pattern {
    Rule(String),
    Text {
        text: String,
        ignores_case: bool,
    },
    Range(RangeInclusive<char>),
    /// A terminal that is not looked into, such as a complement or a Rust pattern.
    AnyLeaf,
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        inner: Box<Pattern>,
        min: usize,
        max: Option<usize>,
    },
}

type Tokens = Peekable<proc_macro2::token_stream::IntoIter>;

fn eat(tokens: &mut Tokens, sign: char) -> bool {
    tokens.next_if(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == sign)).is_some()
}

impl Pattern {
    fn read(tokens: TokenStream) -> Self {
        let (mut tokens, mut choices) = (tokens.into_iter().peekable(), vec![Vec::new()]);
        while tokens.peek().is_some() {
            if eat(&mut tokens, '|') {
                choices.push(Vec::new());
            } else {
                let atom = Self::read_atom(&mut tokens);
                choices.last_mut().unwrap().push(atom.with_repetition(&mut tokens));
            }
        }
        Self::Choice(choices.into_iter().map(Self::Sequence).collect())
    }

    fn read_atom(tokens: &mut Tokens) -> Self {
        match tokens.next().unwrap() {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                Self::read(group.stream())
            }
            TokenTree::Group(_) => Self::AnyLeaf,
            // `!` or `~`.
            TokenTree::Punct(_) => {
                Self::read_atom(tokens);
                Self::AnyLeaf
            }
            TokenTree::Literal(literal) => Self::read_literal(syn::Lit::new(literal), tokens),
            TokenTree::Ident(name) if name == "ε" => Self::Sequence(Vec::new()),
            TokenTree::Ident(name) if name == "_" => Self::AnyLeaf,
            // A path, such as `char::is_alphabetic`.
            TokenTree::Ident(_) if eat(tokens, ':') => {
                tokens.nth(1);
                Self::AnyLeaf
            }
            TokenTree::Ident(name) => {
                let arguments = read_arguments(tokens);
                if name == "Slice" { Self::read(arguments) } else { Self::Rule(name.to_string()) }
            }
        }
    }

    fn read_literal(first: syn::Lit, tokens: &mut Tokens) -> Self {
        let last = (eat(tokens, '.') && eat(tokens, '.') && eat(tokens, '='))
            .then(|| syn::parse2::<syn::Lit>(tokens.next().unwrap().into()).unwrap());
        let ignores_case = first.suffix() == "i";
        match (first, last) {
            (syn::Lit::Char(first), Some(syn::Lit::Char(last))) => {
                Self::Range(first.value()..=last.value())
            }
            (syn::Lit::Char(it), None) => Self::Text { text: it.value().into(), ignores_case },
            (syn::Lit::Str(it), None) => Self::Text { text: it.value(), ignores_case },
            _ => Self::AnyLeaf,
        }
    }

    fn with_repetition(self, tokens: &mut Tokens) -> Self {
        let is_count = |it: &TokenTree| matches!(it, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        let (min, max) = if eat(tokens, '?') {
            (0, Some(1))
        } else if eat(tokens, '*') {
            (0, None)
        } else if eat(tokens, '+') {
            (1, None)
        } else if let Some(count) = tokens.next_if(is_count) {
            let count = count.to_string().replace(['{', '}', ' '], "");
            let (min, max) = count.split_once(',').unwrap_or((&count, &count));
            (min.parse().unwrap_or(0), max.parse().ok())
        } else {
            return self;
        };
        Self::Repeat { inner: Box::new(self), min, max }.with_repetition(tokens)
    }

    /// Where among `parts` it can end, if it begins at one of `starts`.
    fn ends(&self, parts: &[Seen], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Sequence(items) => items.iter().fold(starts, |at, item| item.ends(parts, at)),
            Self::Choice(items) => {
                items.iter().flat_map(|item| item.ends(parts, starts.clone())).collect()
            }
            &Self::Repeat { ref inner, min, max } => {
                let mut newest = (0..min).fold(starts, |at, _| inner.ends(parts, at));
                let mut all = newest.clone();
                for _ in min..max.unwrap_or(usize::MAX) {
                    newest = inner.ends(parts, newest);
                    newest.retain(|&end| all.insert(end));
                    if newest.is_empty() {
                        break;
                    }
                }
                all
            }
            _ => {
                let fits = |&at: &usize| parts.get(at).is_some_and(|part| self.matches(part));
                starts.into_iter().filter(fits).map(|at| at + 1).collect()
            }
        }
    }

    fn matches(&self, part: &Seen) -> bool {
        match (self, part) {
            (Self::Rule(own), Seen::Node(name)) => own == name,
            (Self::Rule(_), _) | (_, Seen::Node(_)) => false,
            (Self::Text { text, ignores_case }, Seen::Leaf(Some(seen))) => {
                text == seen || (*ignores_case && text.to_uppercase() == seen.to_uppercase())
            }
            (Self::Range(range), Seen::Leaf(Some(seen))) => {
                seen.parse().is_ok_and(|symbol: char| range.contains(&symbol))
            }
            _ => true,
        }
    }
}

/// What is between `<` and `>`, if those come next.
fn read_arguments(tokens: &mut Tokens) -> TokenStream {
    let (mut arguments, mut depth) = (Vec::new(), i32::from(eat(tokens, '<')));
    while depth > 0 {
        let token = tokens.next().unwrap();
        depth += match token.to_string().as_str() {
            "<" => 1,
            ">" => -1,
            _ => 0,
        };
        arguments.extend((depth > 0).then_some(token));
    }
    arguments.into_iter().collect()
}
