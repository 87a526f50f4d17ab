//! The macro's input, with a place for each token.

use super::rust;
use crate::finding::{Place, TokenId};
use crate::syntax::{FragmentId, Type};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// The Rust that the syntax tree refers to by number.
#[derive(Default)]
pub struct Passthrough {
    spans: Vec<Span>,
    fragments: Vec<TokenStream>,
}

impl Passthrough {
    pub fn place(&mut self, span: Span) -> Place {
        self.spans.push(span);
        Place::Token(TokenId::new(self.spans.len() - 1))
    }

    pub fn span(&self, token: TokenId) -> Span {
        self.spans[token.index()]
    }

    pub fn keep(&mut self, code: TokenStream) -> FragmentId {
        self.fragments.push(code);
        FragmentId::new(self.fragments.len() - 1)
    }

    pub fn keep_type(&mut self, code: TokenStream) -> Type {
        let text = code.to_string().split_whitespace().collect();
        let code = rust::parenthesised(&code);
        Type { identity: rust::identity(&code), code: self.keep(code), text }
    }

    pub fn fragment(&self, id: FragmentId) -> &TokenStream {
        &self.fragments[id.index()]
    }
}

/// A list of tokens, and a position in it.
pub struct Stream {
    tokens: Vec<TokenTree>,
    pub at: usize,
    /// The span that stands for the end of the list.
    end: Span,
}

impl Stream {
    /// Opens the invisible groups that `macro_rules!` puts around its fragments, but for those that
    /// need the grouping.
    pub fn new(code: TokenStream, end: Span) -> Self {
        let (mut tokens, mut open) = (Vec::new(), vec![code.into_iter()]);
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::None && !needs_grouping(&group) =>
                {
                    open.push(group.stream().into_iter())
                }
                Some(token) => tokens.push(token),
                None => drop(open.pop()),
            }
        }
        Self { tokens, at: 0, end }
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let token = self.peek(0).cloned();
        self.at += usize::from(token.is_some());
        token
    }

    /// The tokens that are so far `ahead`.
    pub fn ahead(&self, ahead: std::ops::Range<usize>) -> &[TokenTree] {
        &self.tokens[self.at + ahead.start..self.at + ahead.end]
    }

    /// Takes all the tokens that are left.
    pub fn rest(&mut self) -> TokenStream {
        std::iter::from_fn(|| self.take()).collect()
    }

    /// Takes out the tokens that are so far `ahead`, as a list of their own.
    pub fn cut_out(&mut self, ahead: std::ops::Range<usize>) -> Self {
        let range = self.at + ahead.start..self.at + ahead.end;
        let tokens = self.tokens[range.clone()].to_vec();
        let end = tokens.last().map_or(self.end, TokenTree::span);
        self.tokens[self.at.saturating_sub(1)..range.end].rotate_right(range.len());
        self.at += range.len();
        Self { tokens, at: 0, end }
    }

    /// The tokens from the position `from` up to the present one.
    pub fn since(&self, from: usize) -> &[TokenTree] {
        &self.tokens[from..self.at]
    }

    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    pub fn previous_span(&self) -> Span {
        self.since(0).last().map_or(self.end, TokenTree::span)
    }

    pub fn punct(&self, ahead: usize) -> Option<char> {
        match self.peek(ahead) {
            Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
            _ => None,
        }
    }

    /// The identifier `ahead`, without `r#`.
    pub fn word(&self, ahead: usize) -> Option<String> {
        let Some(TokenTree::Ident(ident)) = self.peek(ahead) else { return None };
        let word = ident.to_string();
        Some(word.strip_prefix("r#").map(str::to_owned).unwrap_or(word))
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<Self> {
        match self.peek(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
                Some(Self::new(group.stream(), group.span()))
            }
            _ => None,
        }
    }

    pub fn sees(&self, ahead: usize, puncts: &str) -> bool {
        puncts.chars().zip(ahead..).all(|(punct, ahead)| self.punct(ahead) == Some(punct))
    }

    pub fn eat(&mut self, puncts: &str) -> bool {
        let sees = self.sees(0, puncts);
        self.at += if sees { puncts.len() } else { 0 };
        sees
    }

    /// Whether white space stands before the token `ahead`.
    pub fn has_space_before(&self, ahead: usize) -> bool {
        let before = (self.at + ahead).checked_sub(1).and_then(|at| self.tokens.get(at));
        before
            .zip(self.peek(ahead))
            .is_some_and(|(before, token)| are_apart(before.span(), token.span()))
    }

    /// Whether the group that comes next starts with a fragment of `macro_rules!`.
    pub fn has_fragment_inside(&self) -> bool {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return false };
        matches!(group.stream().into_iter().next(), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::None)
    }

    /// Whether anything, if only white space, is inside the group that comes next.
    pub fn has_space_inside(&self) -> bool {
        matches!(self.peek(0), Some(TokenTree::Group(group)) if are_apart(group.span_open(), group.span_close()))
    }
}

/// Whether `fragment` has an operator of the notation, or is a type that would take the rule's arrow.
fn needs_grouping(fragment: &Group) -> bool {
    let tokens = Vec::from_iter(fragment.stream());
    let is_operator =
        |it: &TokenTree| matches!(it, TokenTree::Punct(it) if "|?*+".contains(it.as_char()));
    tokens.iter().any(is_operator) || rust::ends_in_signature(&tokens)
}

/// Whether `first` ends before `second` starts. It does not where spans give no positions, as in
/// another macro's output. The compiler scans the whole line to answer, so ask only in doubt.
fn are_apart(first: Span, second: Span) -> bool {
    let position = |span: proc_macro::Span| (span.line(), span.column());
    proc_macro::is_available() && {
        let (end, start) = (first.unwrap().end(), second.unwrap().start());
        // Tokens far from each other were brought together by a macro.
        position(end) < position(start)
            && start.line() <= end.line() + 1
            && end.file() == start.file()
    }
}
