//! A tree as one line, as a drawing and as DOT.

use super::node::{Children, Leaf, Node, Part, Parts};
use crate::input::Input;
use alloc::{string::String, vec, vec::Vec};
use core::fmt::{self, Write};

/// A part, as a picture meets it on the way down.
struct Visit<'a> {
    label: &'a str,
    is_node: bool,
    /// Whether it is a node with nothing below it.
    is_empty: bool,
    depth: usize,
    is_last: bool,
}

/// Visits `root` and everything below it in preorder.
fn walk<R, I: Input + ?Sized>(
    root: Node<'_, '_, R, I>,
    visit: &mut dyn FnMut(Visit<'_>) -> fmt::Result,
) -> fmt::Result {
    let mut pending = vec![(Part::Node(root), 0, true)];
    while let Some((part, depth, is_last)) = pending.pop() {
        match part {
            Part::Leaf(leaf) => visit(Visit {
                label: &leaf.spelling(),
                is_node: false,
                is_empty: false,
                depth,
                is_last,
            })?,
            Part::Node(node) => {
                let before = pending.len();
                pending.extend(node.parts().map(|part| (part, depth + 1, false)));
                pending[before..].reverse();
                let is_empty = pending.get_mut(before).map(|last| last.2 = true).is_none();
                visit(Visit { label: node.name(), is_node: true, is_empty, depth, is_last })?;
            }
        }
    }
    Ok(())
}

fn line<R, I: Input + ?Sized>(root: Node<'_, '_, R, I>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut open = 0;
    walk(root, &mut |Visit { label, is_node, depth, .. }| {
        (depth..open).try_for_each(|_| f.write_char(')'))?;
        open = depth + usize::from(is_node);
        write!(f, "{}{}{label}", if depth == 0 { "" } else { " " }, if is_node { "(" } else { "" })
    })?;
    (0..open).try_for_each(|_| f.write_char(')'))
}

fn draw<R, I: Input + ?Sized>(root: Node<'_, '_, R, I>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut margin: Vec<&str> = Vec::new();
    let mut row = |label: &str, depth: usize, is_last: bool| {
        if let Some(above) = depth.checked_sub(1) {
            margin.truncate(above);
            f.write_char('\n')?;
            margin.iter().try_for_each(|piece| f.write_str(piece))?;
            f.write_str(if is_last { "└── " } else { "├── " })?;
            margin.push(if is_last { "    " } else { "│   " });
        }
        f.write_str(label)
    };
    walk(root, &mut |Visit { label, is_empty, depth, is_last, .. }| {
        row(label, depth, is_last)?;
        if is_empty { row("ε", depth + 1, true) } else { Ok(()) }
    })
}

pub(super) fn dot<R, I: Input + ?Sized>(root: Node<'_, '_, R, I>) -> String {
    let mut dot = String::from("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n");
    let (mut path, mut count) = (Vec::new(), 0);
    let mut vertex = |label: &str, shape: &str, depth: usize| {
        // Graphviz reads backslashes and HTML entities even inside quotes.
        let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        writeln!(dot, "  n{count} [label=\"{label}\", shape={shape}];")?;
        path.truncate(depth);
        path.last().map_or(Ok(()), |parent| writeln!(dot, "  n{parent} -> n{count};"))?;
        path.push(count);
        count += 1_usize;
        Ok(())
    };
    let written = walk(root, &mut |Visit { label, is_node, is_empty, depth, .. }| {
        vertex(label, if is_node { "ellipse" } else { "box" }, depth)?;
        if is_empty { vertex("ε", "plaintext", depth + 1) } else { Ok(()) }
    });
    written.expect("a string takes any text");
    dot + "}\n"
}

impl<R, I: Input + ?Sized> fmt::Display for Node<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { draw(*self, f) } else { line(*self, f) }
    }
}

impl<R, I: Input + ?Sized> fmt::Display for Leaf<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelling())
    }
}

impl<R, I: Input + ?Sized> fmt::Display for Part<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Leaf(leaf) => leaf.fmt(f),
        }
    }
}

macro_rules! debug_as_display {
    ($($name:ident),*) => {$(
        impl<R, I: Input + ?Sized> fmt::Debug for $name<'_, '_, R, I> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}
debug_as_display!(Node, Leaf, Part);

macro_rules! debug_as_list {
    ($($name:ident),*) => {$(
        impl<R, I: Input + ?Sized> fmt::Debug for $name<'_, '_, R, I> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    )*};
}
debug_as_list!(Children, Parts);
