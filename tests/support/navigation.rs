//! Holds each way through a tree to a naive walk from its root, which only uses `parts` and `span`.

use grammar_runtime::{Input, Node, Part, Step, Tree};
use std::{fmt::Debug, ops::Range};

fn children<'t, 'i, R, I: Input + ?Sized>(node: Node<'t, 'i, R, I>) -> Vec<Node<'t, 'i, R, I>> {
    node.parts()
        .filter_map(|part| if let Part::Node(it) = part { Some(it) } else { None })
        .collect()
}

fn steps<'t, 'i, R, I: Input + ?Sized>(node: Node<'t, 'i, R, I>) -> Vec<Step<'t, 'i, R, I>> {
    let inside = children(node).into_iter().flat_map(steps);
    [Step::Enter(node)].into_iter().chain(inside).chain([Step::Leave(node)]).collect()
}

/// The span and the node of each terminal.
fn terminals<'t, 'i, R, I: Input + ?Sized>(
    node: Node<'t, 'i, R, I>,
) -> Vec<(Range<usize>, Node<'t, 'i, R, I>)> {
    let of_part =
        |part| if let Part::Node(it) = part { terminals(it) } else { vec![(part.span(), node)] };
    node.parts().flat_map(of_part).collect()
}

fn covering<'t, 'i, R, I: Input + ?Sized>(
    node: Node<'t, 'i, R, I>,
    range: &Range<usize>,
) -> Node<'t, 'i, R, I> {
    let holds =
        |it: &Node<'t, 'i, R, I>| it.span().start <= range.start && range.end <= it.span().end;
    children(node).into_iter().find(holds).map_or(node, |child| covering(child, range))
}

/// Where `spans` start and end, if each follows the one before it.
fn joined(spans: impl Iterator<Item = Range<usize>>) -> Option<Range<usize>> {
    spans.reduce(|all, next| {
        assert_eq!(all.end, next.start);
        all.start..next.end
    })
}

/// `above` has the ancestors of `node`, the nearest first.
fn check_node<'t, 'i, R: Copy + PartialEq + Debug, I: Input + ?Sized>(
    tree: &'t Tree<'i, R, I>,
    node: Node<'t, 'i, R, I>,
    above: &[Node<'t, 'i, R, I>],
) {
    let (path, own) = ([&[node], above].concat(), children(node));
    assert_eq!((tree.node(node.id()), node.parent()), (node, above.first().copied()));
    assert_eq!(Vec::from_iter(node.ancestors()), path);
    assert_eq!(Vec::from_iter(node.walk()), steps(node));
    let entered = steps(node)
        .into_iter()
        .filter_map(|it| if let Step::Enter(node) = it { Some(node) } else { None });
    assert!(node.descendants().eq(entered));

    let mut shallow = node.walk();
    assert_eq!(shallow.next(), Some(Step::Enter(node)));
    for (at, &child) in own.iter().enumerate() {
        assert_eq!(
            (child.prev_sibling(), child.next_sibling()),
            (at.checked_sub(1).map(|it| own[it]), own.get(at + 1).copied())
        );
        let alike = Vec::from_iter(own.iter().copied().filter(|it| it.rule() == child.rule()));
        assert_eq!(
            (node.child(child.rule()), Vec::from_iter(node.children_of(child.rule()))),
            (Some(alike[0]), alike)
        );
        assert_eq!(shallow.next(), Some(Step::Enter(child)));
        shallow.skip_children();
        assert_eq!(shallow.next(), Some(Step::Leave(child)));
        assert!(child.id() < node.id());
        check_node(tree, child, &path);
    }

    let kept = node.leaves().filter(|it| !it.is_skipped() && !it.is_deleted());
    assert_eq!(Vec::from_iter(kept.map(|it| (it.span(), it.parent()))), terminals(node));
    assert_eq!(
        joined(node.leaves().map(|it| it.span())).unwrap_or(node.span().start..node.span().start),
        node.span()
    );
}

/// Checks a `tree` over so many offsets.
pub fn check<R: Copy + PartialEq + Debug, I: Input + ?Sized>(tree: &Tree<'_, R, I>, length: usize) {
    let root = tree.root();
    check_node(tree, root, &[]);
    assert_eq!((root.prev_sibling(), root.next_sibling()), (None, None));
    assert_eq!(joined(tree.leaves().map(|it| it.span())).unwrap_or(0..0), 0..length, "{tree}");
    for leaf in tree.leaves().filter(|it| it.is_skipped() || it.is_deleted()) {
        assert_eq!(leaf.parent(), covering(root, &leaf.span()));
    }
    let facts = |it: grammar_runtime::Leaf<'_, '_, R, I>| {
        (it.span(), it.parent().id(), it.is_skipped(), it.is_deleted(), it.rule())
    };
    for start in 0..=length + 1 {
        assert_eq!(
            tree.leaf_at(start).map(facts),
            tree.leaves().find(|it| it.span().contains(&start)).map(facts)
        );
        for range in [0, 1, 2, 7, 40].map(|width| start..start + width) {
            assert_eq!(tree.covering(range.clone()), covering(root, &range), "{range:?} in {tree}");
        }
    }
}
