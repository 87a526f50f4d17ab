//! What can end an alternative of a token: `!>> x` and `~("…" =name)`.

use super::reader::Read;
use super::{Reader, Stream};
use crate::syntax::{Expr, Term};
use proc_macro2::{Delimiter, Span};

impl Reader<'_> {
    /// Has `read` take what comes after the `!>>` at `span`.
    pub(super) fn not_before(&mut self, stream: &mut Stream, span: Span, read: Read<Self>) -> Expr {
        if self.is_at_end(stream) {
            let message = "`!>>` needs what must not follow, as in `'.' !>> '.'`";
            return self.invalid(span, message, Vec::new());
        }
        self.nested(span, |reader| {
            Term::NotBefore(Box::new(read(reader, stream))).at(reader.place(span))
        })
    }

    /// Reads a `~` with a group after it, if that has an `=`.
    pub(super) fn fence(&mut self, stream: &mut Stream) -> Option<Expr> {
        let mut inside = stream.group(1, Delimiter::Parenthesis).filter(|_| stream.sees(0, "~"))?;
        (0..).take_while(|&at| inside.peek(at).is_some()).find(|&at| inside.sees(at, "="))?;
        let (span, mut pieces) = (stream.span(), Vec::new());
        stream.at += 2;
        while !inside.is_done() {
            let (at, name) = (inside.span(), inside.word(1).filter(|_| inside.sees(0, "=")));
            let is_string = matches!(inside.peek(0), Some(proc_macro2::TokenTree::Literal(_)));
            pieces.push(match name {
                Some(name) => {
                    inside.at += 2;
                    Term::Echo(name).at(self.place(at))
                }
                None if is_string => self.terminal(&mut inside),
                None => {
                    let message = "`~` looks for strings and for text that was bound before, as in `~('\"' =fence)`; remove this";
                    return Some(self.invalid(at, message, pieces));
                }
            });
        }
        Some(Term::Fence(pieces).at(self.place(span)))
    }
}
