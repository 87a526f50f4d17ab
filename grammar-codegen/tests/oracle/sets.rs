//! FIRST and FOLLOW, one member at a time. `None` is `ε`.

use super::chart::{Node, nodes, productive, solve};
use super::{Chart, Grammar, SYMBOLS};

/// By node: whether the reduced grammar has it, and whether one symbol can start or follow it.
struct Members {
    is_used: Vec<bool>,
    starts: Vec<bool>,
    follows: Vec<bool>,
}

impl Grammar {
    fn members(&self, member: Option<char>) -> Members {
        let (nodes, empty) = (nodes(self), Chart::new(self));
        let (count, is_productive) = (nodes.len(), productive(&nodes));
        let is_nullable = |node| empty.derives(node, 0, 0);
        let parts = |node: usize| match &nodes[node] {
            Node::Both(left, right) => vec![*left, *right],
            Node::Either(options) => options.clone(),
            _ => Vec::new(),
        };
        let is_used = solve(count, |node, used| {
            is_productive[node]
                && (node == 0 || (0..count).any(|user| used[user] && parts(user).contains(&node)))
        });
        let starts = solve(count, |node, starts| {
            is_productive[node]
                && match &nodes[node] {
                    Node::Empty => false,
                    Node::Symbol(symbol) => symbol.matches(member.as_slice()),
                    Node::Both(left, right) => {
                        starts[*left] || (is_nullable(*left) && starts[*right])
                    }
                    Node::Either(options) => options.iter().any(|&option| starts[option]),
                }
        });
        let follows = solve(count, |node, follows| {
            let passes_on = |user: usize| match nodes[user] {
                Node::Both(left, right) => {
                    (right == node && follows[user])
                        || (left == node
                            && (starts[right] || (is_nullable(right) && follows[user])))
                }
                _ => follows[user] && parts(user).contains(&node),
            };
            is_used[node]
                && ((node == 0 && member.is_none())
                    || (0..count).any(|user| is_used[user] && passes_on(user)))
        });
        Members { is_used, starts, follows }
    }

    /// By rule: whether FIRST has `member`, and whether FOLLOW does, in the reduced grammar.
    pub fn first_and_follow(&self, member: Option<char>) -> Vec<(bool, bool)> {
        let (Members { is_used, starts, follows }, empty) =
            (self.members(member), Chart::new(self));
        let first = |rule: usize| {
            is_used[rule] && if member.is_some() { starts[rule] } else { empty.derives(rule, 0, 0) }
        };
        (0..self.0.len()).map(|rule| (first(rule), follows[rule])).collect()
    }

    /// Whether no two options of any choice can be taken on the same symbol.
    pub fn is_ll1(&self) -> bool {
        let (nodes, empty) = (nodes(self), Chart::new(self));
        SYMBOLS.map(Some).into_iter().chain([None]).all(|member| {
            let Members { starts, follows, .. } = self.members(member);
            nodes.iter().enumerate().all(|(node, kind)| {
                let Node::Either(options) = kind else { return true };
                options
                    .iter()
                    .filter(|&&option| {
                        starts[option] || (empty.derives(option, 0, 0) && follows[node])
                    })
                    .count()
                    < 2
            })
        })
    }

    /// Whether some rule derives itself with symbols on both sides.
    pub fn embeds_itself(&self) -> bool {
        let (nodes, members) = (nodes(self), SYMBOLS.map(|symbol| self.members(Some(symbol))));
        let is_solid = |node: usize| members.iter().any(|it| it.starts[node]);
        // A fact is a node, and two bits for whether symbols stand to the left and right of it.
        (0..nodes.len()).filter(|&rule| members[0].is_used[rule]).any(|rule| {
            let (mut seen, mut pending) = (vec![false; nodes.len() * 4], vec![(rule, 0)]);
            while let Some((node, sides)) = pending.pop() {
                if members[0].is_used[node] && !std::mem::replace(&mut seen[node * 4 + sides], true)
                {
                    match &nodes[node] {
                        &Node::Both(left, right) => {
                            pending.extend([
                                (left, sides | usize::from(is_solid(right))),
                                (right, sides | usize::from(is_solid(left)) << 1),
                            ]);
                        }
                        Node::Either(options) => {
                            pending.extend(options.iter().map(|&option| (option, sides)))
                        }
                        _ => {}
                    }
                }
            }
            seen[rule * 4 + 3]
        })
    }
}
