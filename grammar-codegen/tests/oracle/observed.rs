//! The library's answers, put in the oracle's terms.

use super::trees::{Stretch, Tree};
use super::{SYMBOLS, Verdict};
use grammar_runtime::{Error, ErrorKind, Node, Part};

pub fn verdict(input: &str, checked: Result<(), Error>) -> Verdict {
    let Err(error) = checked else { return Verdict::Accept };
    let (offset, set) = (error.offset(), error.expected());
    assert_eq!(
        error.kind(),
        if offset == input.len() { ErrorKind::Incomplete } else { ErrorKind::Unexpected }
    );
    Verdict::Reject {
        offset,
        expected: SYMBOLS.into_iter().filter(|&it| set.contains(it)).collect(),
        can_end: set.contains_epsilon(),
    }
}

pub fn tree<R: Copy>(input: &str, root: Node<'_, '_, R>, number: fn(R) -> usize) -> Tree {
    let stretch = |rule, span: std::ops::Range<usize>| {
        let [start, end] = [span.start, span.end].map(|offset| input[..offset].chars().count());
        Stretch { rule, start, end }
    };
    let child = |part| match part {
        Part::Node(node) => tree(input, node, number),
        leaf => Tree { stretch: stretch(None, leaf.span()), alternative: 0, children: Vec::new() },
    };
    Tree {
        stretch: stretch(Some(number(root.rule())), root.span()),
        alternative: root.alternative(),
        children: root.parts().map(child).collect(),
    }
}

/// As [`Tree::shape`].
pub fn shape(tree: &grammar_runtime::Tree<'_, usize>) -> Vec<[usize; 3]> {
    tree.nodes().map(|node| [node.rule(), node.alternative(), node.parts().count()]).collect()
}
