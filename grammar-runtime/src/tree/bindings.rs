//! Finds the children that a binding names, for the accessors of typed nodes.
//!
//! A tree does not say which part of its alternative a child has matched. Mostly the child's rule or position
//! tells. Otherwise the children are divided among the parts again, just as `build` divides them.

use super::node::{Leaf, Node, Part};
use crate::input::{DeadEnds, Input, Tokenizer};
use crate::parse::values::{Pattern, Tags, holds, takers};
use alloc::{vec, vec::Vec};
use grammar_tables::{Class, Tag};

/// A terminal of some pattern.
pub struct Terminal {
    /// For each of its symbols: the classes.
    pub symbols: &'static [&'static Tags],
    /// Whether any symbols may come before those, as with `~`.
    pub is_searched: bool,
}

/// The tags of patterns are the rules, then the terminals, and then the bindings.
pub struct Terminals {
    pub first_tag: u32,
    pub all: &'static [Terminal],
}

/// Which children of a node a binding names.
#[derive(Clone, Copy)]
pub enum Selection {
    Nothing,
    /// The nodes of the variant of `Rule` with this number.
    Variant(u32),
    /// The node or terminal at this position.
    Position(usize),
    /// Those that a part with the binding's tag takes.
    Divided(&'static Pattern, &'static Terminals, u32),
}

/// The number of the rule of `node`, with each use of parameters counted apart, and that of its alternative.
pub fn production<R, I: Input + ?Sized>(node: Node<'_, '_, R, I>) -> (u32, u32) {
    (node.outline().rule.0, node.outline().alternative)
}

/// The child of an accessor that always has one.
pub fn only<T>(mut children: impl Iterator<Item = T>) -> T {
    children.next().expect("every alternative has this child")
}

pub fn parts<'t, 'i, R, I: Input + ?Sized>(
    node: Node<'t, 'i, R, I>,
    selection: Selection,
) -> impl Iterator<Item = Part<'t, 'i, R, I>> + Clone {
    let (mut most, mut divided) = (usize::MAX, Vec::new());
    match selection {
        Selection::Nothing => most = 0,
        Selection::Variant(_) => {}
        Selection::Position(position) => most = position + 1,
        Selection::Divided(pattern, terminals, _) => divided = divide(node, pattern, terminals),
    }
    let is_selected = move |(at, part): &(usize, Part<'t, 'i, R, I>)| match selection {
        Selection::Nothing => false,
        Selection::Variant(variant) => {
            matches!(part, Part::Node(it) if it.outline().variant == variant)
        }
        Selection::Position(position) => *at == position,
        Selection::Divided(.., binding) => {
            divided.get(*at).is_some_and(|tags| holds(tags, Tag(binding)))
        }
    };
    node.parts().take(most).enumerate().filter(is_selected).map(|(_, part)| part)
}

pub fn nodes<'t, 'i, R, I: Input + ?Sized>(
    node: Node<'t, 'i, R, I>,
    selection: Selection,
) -> impl Iterator<Item = Node<'t, 'i, R, I>> + Clone {
    parts(node, selection).filter_map(|part| match part {
        Part::Node(node) => Some(node),
        Part::Leaf(_) => None,
    })
}

pub fn leaves<'t, 'i, R, I: Input + ?Sized>(
    node: Node<'t, 'i, R, I>,
    selection: Selection,
) -> impl Iterator<Item = Leaf<'t, 'i, R, I>> + Clone {
    parts(node, selection).filter_map(|part| match part {
        Part::Leaf(leaf) => Some(leaf),
        Part::Node(_) => None,
    })
}

/// For each part of `node`: the tags of what takes it in `pattern`.
fn divide<R, I: Input + ?Sized>(
    node: Node<'_, '_, R, I>,
    pattern: &Pattern,
    terminals: &Terminals,
) -> Vec<&'static Tags> {
    let own_tags = |part| match part {
        Part::Node(node) => vec![Tag(production(node).0)],
        Part::Leaf(leaf) => {
            let symbols = classes(leaf);
            let all = terminals.all.iter().zip(terminals.first_tag..);
            all.filter(|(terminal, _)| terminal.matches(&symbols))
                .map(|(_, tag)| Tag(tag))
                .collect()
        }
    };
    let children = Vec::from_iter(node.parts().map(own_tags));
    takers(pattern, &children, |own, tags| own.iter().any(|&tag| holds(tags, tag)))
}

/// For each symbol of a terminal: its classes. Only one of the user's tokens can have several.
fn classes<R, I: Input + ?Sized>(leaf: Leaf<'_, '_, R, I>) -> Vec<Vec<Class>> {
    let (tree, input, extent) = (leaf.node.tree(), leaf.node.0.input(), leaf.extent());
    let letter = |at| {
        let mut classes = Vec::new();
        let end = (tree.context.classify_letter)(input, tree.context.alphabet, at, &mut |it| {
            classes.push(it)
        });
        (classes, end)
    };
    if let Some(buffer) = &tree.buffer {
        let classes = |position: usize| match buffer.tokens.get(position) {
            Some(token) if token.class == Class::OVERLAP => letter(token.start as usize).0,
            token => Vec::from_iter(token.map(|it| it.class)),
        };
        return extent.map(classes).collect();
    }
    if let Some(bytes) = (tree.context.lexed_in)(input) {
        let dead_ends = &DeadEnds::default();
        return vec![vec![
            Tokenizer::new(bytes, tree.context.alphabet, dead_ends).token_apart(extent.start).class,
        ]];
    }
    let letters = core::iter::successors(Some(letter(extent.start)), |&(_, at)| {
        (at < extent.end).then(|| letter(at))
    });
    letters.map(|(classes, _)| classes).collect()
}

impl Terminal {
    fn matches(&self, symbols: &[Vec<Class>]) -> bool {
        let fits = |(tags, classes): (&&Tags, &Vec<Class>)| {
            classes.iter().any(|class| holds(tags, Tag(class.0)))
        };
        let stands_at = |at: usize| self.symbols.iter().zip(&symbols[at..]).all(fits);
        let Some(last) = symbols.len().checked_sub(self.symbols.len()) else { return false };
        (last == 0 || self.is_searched) && (0..=last).find(|&at| stands_at(at)) == Some(last)
    }
}
