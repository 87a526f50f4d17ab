//! Hands the tree that the ordered parser has found to an [`Output`].

use super::{Output, WholeNode};
use crate::engine::ordered::{Backtracker, Node};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{AltId, Class, Program};

/// The output's memory is looked at once in so many nodes.
const NODES_PER_REVIEW: usize = 1024;

/// Gives `output` the nodes that `parser` has found in an input `R`, and between them any tokens.
#[inline]
pub(crate) fn replay<R: Reader>(
    program: &Program,
    parser: &Backtracker,
    output: &mut impl Output,
    budget: &Budget,
) -> Result<(), Exceeded> {
    let Backtracker { symbols, nodes, .. } = parser;
    let span =
        |position| if R::COUNTS_SYMBOLS { position..position + 1 } else { symbols.span(position) };
    let ending = |alt: AltId| program.endings.get(alt.index());
    // Where a lexer skips text, each node ends with its last token, whatever its role.
    let whole = |&Node { alt, start, end, first }: &Node| {
        let from = span(start).start;
        WholeNode {
            outline: ending(alt).outline,
            span: from..if start < end { span(end - 1).end } else { from },
            first,
        }
    };
    if R::HAS_TRIVIA && output.add_all(nodes.iter().map(whole)) {
        return output.check(parser.bytes_of_input(), budget);
    }
    // The output's mark before each node and before each token.
    let (mut node_marks, mut token_marks) = (Vec::with_capacity(nodes.len()), Vec::new());
    for (number, &Node { alt, start, end, first }) in nodes.iter().enumerate() {
        if number.is_multiple_of(NODES_PER_REVIEW) {
            output.check(parser.bytes_of_input(), budget)?;
        }
        for position in token_marks.len() as u32..if R::HAS_TRIVIA { end } else { 0 } {
            token_marks.push(output.mark());
            let class = Some(symbols.class(position)).filter(|&class| class != Class::END);
            output.token(class.or(program.end_of_input).unwrap_or(Class::END), span(position));
        }
        node_marks.push(output.mark());
        let starts_with_token = R::HAS_TRIVIA && nodes[first as usize].end > start;
        let mark = if starts_with_token {
            token_marks[start as usize]
        } else {
            node_marks[first as usize]
        };
        output.add(&ending(alt), span(start).start..span(end).start, mark);
        if output.has_failed() {
            break;
        }
    }
    output.check(parser.bytes_of_input(), budget)
}
