//! Seeded grammars with actions, and their values by brute force from a tree.

#![allow(dead_code)]

#[path = "../../grammar-codegen/tests/oracle/draw.rs"]
mod draw;

use draw::Draw;
use fastrand::Rng;
use grammar::{Node, Part};
use std::fmt::{self, Debug, Display};

/// Every action's value. It has no traits but this one, and prints as it is.
pub struct Shown(pub String);

impl Debug for Shown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// What the actions do. `log` gets their values in order.
pub fn note(log: &mut Vec<String>, value: String) -> Shown {
    log.push(value.clone());
    Shown(value)
}

pub enum Item {
    Rule(usize),
    Text(&'static str),
    Group(Vec<Item>),
    Choice(Vec<Item>),
    Repeat(Box<Item>, usize, Option<usize>),
    List(Box<Item>),
}

pub struct Alternative {
    /// Each with whether it is bound.
    items: Vec<(Item, bool)>,
    has_action: bool,
}

pub struct Grammar {
    rules: Vec<Vec<Alternative>>,
    /// The last rule may have none.
    typed: usize,
    /// 0 for plain text, 1 with skipping, and 2 with tokens.
    mode: u64,
    /// Whether each rule starts with an operator, and has a level.
    has_levels: bool,
}

impl Item {
    fn random(rng: &mut Rng, rules: usize, typed: usize, depth: usize) -> Self {
        let inner = |rng: &mut Rng| Self::random(rng, rules, typed, depth - 1);
        let text = |rng: &mut Rng| Self::Text(["a", "b", "é", "cd"][rng.index(..4)]);
        match rng.index(..if depth == 0 { 7 } else { 14 }) {
            0..3 => Self::Rule(rng.index(..rules)),
            3..7 => text(rng),
            7 => Self::Group(vec![inner(rng), inner(rng)]),
            8 => Self::Choice(vec![text(rng), Self::Group(vec![text(rng), text(rng)])]),
            9 => Self::Choice(vec![
                Self::Rule(rng.index(..typed)),
                Self::Group(vec![Self::Rule(rng.index(..typed)), text(rng)]),
            ]),
            10 => Self::List(Box::new(inner(rng))),
            _ => {
                let (min, max) = [(0, Some(1)), (0, None), (1, None), (1, Some(3))][rng.index(..4)];
                Self::Repeat(Box::new(inner(rng)), min, max)
            }
        }
    }

    fn holds_rule(&self) -> bool {
        match self {
            Self::Rule(_) => true,
            Self::Text(_) => false,
            Self::Group(items) | Self::Choice(items) => items.iter().any(Self::holds_rule),
            Self::Repeat(item, ..) | Self::List(item) => item.holds_rule(),
        }
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => write!(out, "R{rule}"),
            Self::Text(text) => write!(out, "{text:?}"),
            Self::Group(items) => write!(out, "({} {})", items[0], items[1]),
            Self::Choice(items) => write!(out, "({} | {})", items[0], items[1]),
            Self::Repeat(item, 0, Some(1)) => write!(out, "({item})?"),
            Self::Repeat(item, min, max) => {
                write!(out, "({item}){{{min},{}}}", max.map_or(String::new(), |it| it.to_string()))
            }
            Self::List(item) => write!(out, "(({item})+ % \",\")"),
        }
    }
}

impl Grammar {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.index(2..=3);
        let typed = count - usize::from(rng.bool());
        let has_levels = seed % 4 == 3;
        let mut alternative = |rule: usize, at: usize| match (at, rng.index(..5)) {
            (0, _) if has_levels => {
                let middle = Item::random(rng, count, typed, 2);
                let items = [Item::Rule(rule), middle, Item::Rule(rule)].map(|it| (it, true));
                Alternative { items: items.into(), has_action: true }
            }
            (2, _) => Alternative {
                items: vec![(Item::Text(["a", "b"][rng.index(..2)]), true)],
                has_action: true,
            },
            (_, 0) => Alternative {
                items: vec![(Item::Text("b"), false), (Item::Rule(rng.index(..typed)), false)],
                has_action: false,
            },
            _ => {
                let items = (0..rng.index(..4))
                    .map(|_| (Item::random(rng, count, typed, 2), rng.u8(..4) > 0));
                Alternative { items: items.collect(), has_action: true }
            }
        };
        Self {
            rules: (0..count)
                .map(|rule| (0..3).map(|at| alternative(rule, at)).collect())
                .collect(),
            typed,
            mode: seed % 3,
            has_levels,
        }
    }

    /// Mostly a sentence.
    pub fn input(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        self.derive(&Item::Rule(0), rng, 3, &mut text);
        text
    }

    fn derive(&self, item: &Item, rng: &mut Rng, depth: usize, text: &mut String) {
        match item {
            Item::Text(own) => {
                *text += &format!("{own}{}", if self.mode > 0 && rng.bool() { " " } else { "" })
            }
            Item::Rule(rule) => {
                let items = &self.rules[*rule]
                    [if depth == 0 || text.len() > 8 { 2 } else { rng.index(..3) }]
                .items;
                items
                    .iter()
                    .for_each(|(item, _)| self.derive(item, rng, depth.saturating_sub(1), text));
            }
            Item::Group(items) => items.iter().for_each(|item| self.derive(item, rng, depth, text)),
            Item::Choice(items) => self.derive(&items[rng.index(..2)], rng, depth, text),
            Item::Repeat(item, min, max) => (0..rng.index(*min..=max.unwrap_or(2)))
                .for_each(|_| self.derive(item, rng, depth, text)),
            Item::List(item) => [item, &Item::Text(","), item][..1 + 2 * rng.index(..2)]
                .iter()
                .for_each(|it| self.derive(it, rng, depth, text)),
        }
    }

    /// The value of `node`, which has a type.
    pub fn value<R: Copy + Display>(
        &self,
        input: &str,
        node: Node<'_, '_, R>,
        log: &mut Vec<String>,
    ) -> String {
        let child = |part: Part<'_, '_, R>| match part {
            Part::Node(node) if number(node) < self.typed => {
                Child(Some(number(node)), self.value(input, node, log), part.span())
            }
            Part::Node(node) => {
                Child(Some(number(node)), format!("{:?}", node.text()), part.span())
            }
            _ => Child(None, part.text().into(), part.span()),
        };
        let children: Vec<Child> = node.parts().map(child).collect();
        let Alternative { items, has_action } = &self.rules[number(node)][node.alternative()];
        if !has_action {
            return children[1].1.clone();
        }
        let values =
            sequence(&Vec::from_iter(items.iter().map(|it| &it.0)), &children, input).unwrap();
        let bound = values
            .into_iter()
            .zip(items)
            .filter(|(_, item)| item.1)
            .map(|(value, _)| format!(" {value}"));
        note(
            log,
            format!(
                "<{}.{} {:?}{}>",
                number(node),
                node.alternative(),
                node.text(),
                bound.collect::<String>()
            ),
        )
        .0
    }
}

fn number<R: Copy + Display>(node: Node<'_, '_, R>) -> usize {
    node.rule().to_string()[1..].parse().unwrap()
}

/// Its rule, its value or a leaf's text, and its span.
struct Child(Option<usize>, String, std::ops::Range<usize>);

/// The value of each of `items`, where each takes as many `children` as it can.
fn sequence(items: &[&Item], children: &[Child], input: &str) -> Option<Vec<String>> {
    let Some((first, rest)) = items.split_first() else {
        return children.is_empty().then(Vec::new);
    };
    (0..=children.len()).rev().find_map(|cut| {
        Some(
            [
                vec![value(first, &children[..cut], input)?],
                sequence(rest, &children[cut..], input)?,
            ]
            .concat(),
        )
    })
}

/// The fewest `items`, from `min` to `max` of them, that take all `children`.
fn rounds(
    round: &dyn Fn(&[Child]) -> Option<String>,
    min: usize,
    max: Option<usize>,
    children: &[Child],
) -> Option<Vec<String>> {
    if (min == 0 && children.is_empty()) || max == Some(0) {
        return children.is_empty().then(Vec::new);
    }
    (usize::from(min == 0)..=children.len()).rev().find_map(|cut| {
        let first = round(&children[..cut])?;
        Some(
            [
                vec![first],
                rounds(round, min.saturating_sub(1), max.map(|it| it - 1), &children[cut..])?,
            ]
            .concat(),
        )
    })
}

fn value(item: &Item, children: &[Child], input: &str) -> Option<String> {
    let value = match (item, children) {
        (Item::Rule(rule), [Child(own, value, _)]) if *own == Some(*rule) => value.clone(),
        (Item::Text(text), [Child(None, own, _)]) if own == text => String::new(),
        (Item::Rule(_) | Item::Text(_), _) => return None,
        (Item::Group(items), _) => {
            let values = sequence(&Vec::from_iter(items), children, input)?.into_iter().zip(items);
            let used: Vec<String> =
                values.filter(|(_, item)| item.holds_rule()).map(|(value, _)| value).collect();
            if used.len() == 1 { used.concat() } else { format!("({})", used.join(", ")) }
        }
        (Item::Choice(items), _) => items.iter().find_map(|item| value(item, children, input))?,
        (Item::Repeat(_, 0, Some(1)), []) => return Some("None".into()),
        (Item::Repeat(item, 0, Some(1)), _) => {
            return Some(format!("Some({})", value(item, children, input)?));
        }
        (Item::Repeat(item, min, max), _) => {
            format!("[{}]", rounds(&|it| value(item, it, input), *min, *max, children)?.join(", "))
        }
        (Item::List(item), _) => (0..=children.len()).rev().find_map(|cut| {
            let later = |it: &[Child]| sequence(&[&Item::Text(","), item], it, input)?.pop();
            let all = [
                vec![value(item, &children[..cut], input)?],
                rounds(&later, 0, None, &children[cut..])?,
            ];
            Some(format!("[{}]", all.concat().join(", ")))
        })?,
    };
    let span = children
        .first()
        .zip(children.last())
        .map_or(0..0, |(first, last)| first.2.start..last.2.end);
    Some(if item.holds_rule() { value } else { format!("{:?}", &input[span]) })
}

impl Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "#[allow(unreachable, duplicate, cycle, parentheses, longest, level)] #[state(log: (&'input str, Vec<String>))]"
        )?;
        write!(out, "{}", if self.mode > 0 { "#[skip(Gap)]" } else { "" })?;
        for (rule, alternatives) in self.rules.iter().enumerate() {
            write!(out, "\nR{rule}{} ->", if rule < self.typed { ": Shown" } else { "" })?;
            write!(out, "{}", if self.has_levels { " #[left]" } else { "" })?;
            for (at, Alternative { items, has_action }) in alternatives.iter().enumerate() {
                let (has_action, mut shown) = (*has_action && rule < self.typed, String::new());
                for (number, (item, is_bound)) in items.iter().enumerate() {
                    if *is_bound && has_action {
                        write!(out, " x{number}:")?;
                        shown += &format!(" {{x{number}:?}}");
                    }
                    write!(out, " {item}")?;
                }
                if has_action {
                    write!(
                        out,
                        " at:@ => {{ note(&mut log.1, format!(\"<{rule}.{at} {{:?}}{shown}>\", &log.0[at])) }}"
                    )?;
                }
                write!(out, " {}", if at == 2 { ';' } else { '|' })?;
            }
        }
        write!(out, "Gap -> ' '; {}", if self.mode == 2 { "#[token] Unused -> 'z';" } else { "" })
    }
}
