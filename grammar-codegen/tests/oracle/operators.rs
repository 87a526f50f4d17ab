//! Seeded tables of operators, and sentences of them.

use super::Draw;
use fastrand::Rng;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grouping {
    Left,
    Right,
    Nonassoc,
}

/// One way through an alternative.
#[derive(Clone, Debug)]
pub struct Operator {
    /// `E` is an operand, and any other character a terminal.
    pub items: Vec<char>,
    pub level: usize,
    pub grouping: Grouping,
    /// The rules between its operands and their parent, from the outside in.
    pub wrappers: Vec<String>,
    /// Whether its alternative could have gone on with a last operand.
    pub lacks_operand: bool,
}

#[derive(Default)]
pub struct Table {
    pub operators: Vec<Operator>,
    alternatives: Vec<String>,
    rules: String,
}

/// Alternatives as they are written, and each way through them. Digits are signs of their own,
/// `-` is one that some infix operator has too, and `;` parts alternatives.
const SHAPES: [(&str, &[&str]); 20] = [
    ("E 1 E", &["E1E"]),
    ("E 1 E", &["E1E"]),
    ("E 1 E", &["E1E"]),
    ("1 E", &["1E"]),
    ("E 1", &["E1"]),
    ("E 1 E 2 E", &["E1E2E"]),
    ("E 1 E 2", &["E1E2"]),
    ("1 E 2 E", &["1E2E"]),
    ("(E 1 E | E 2 | 3 E)", &["E1E", "E2", "3E"]),
    ("1 E 2 E; 1 E 2 E 3 E", &["1E2E", "1E2E3E"]),
    ("1 E 2 E 3 E; 1 E 2 E", &["1E2E", "1E2E3E"]),
    ("1 E 2 E (3 E)?", &["1E2E", "1E2E3E"]),
    ("E 1 E (2 E)?", &["E1E", "E1E2E"]),
    ("E 1 E (2 a)?", &["E1E", "E1E2a"]),
    ("E 1 E?", &["E1E", "E1"]),
    ("1 E?", &["1E", "1"]),
    ("E E", &["EE"]),
    ("- E", &["-E"]),
    ("- E", &["-E"]),
    ("E 1 E - E", &["E1E-E"]),
];

impl Table {
    pub fn random(rng: &mut Rng) -> Self {
        let (mut table, mut signs) =
            (Self::default(), ('b'..='z').chain('α'..='δ').chain('ж'..='я'));
        let mut unique = vec!["E E", "- E"];
        let levels = rng.index(1..=4);
        let home = rng.index(..levels);
        for level in 0..levels {
            use Grouping::*;
            let grouping = [Left, Left, Left, Right, Right, Nonassoc][rng.index(..6)];
            let mut shapes = Vec::from_iter((level == home).then_some(("E - E", &["E-E"][..])));
            while shapes.is_empty() || rng.u8(..5) < 2 && shapes.len() < 3 {
                let shape = SHAPES[rng.index(..SHAPES.len())];
                if !["E E", "- E"].contains(&shape.0) || unique.contains(&shape.0) {
                    unique.retain(|&it| it != shape.0);
                    shapes.push(shape);
                }
            }
            let first = table.alternatives.len();
            for (written, ways) in shapes {
                let own = Vec::from_iter(signs.by_ref().take(3));
                let sign = |it: char| it.to_digit(10).map_or(it, |digit| own[digit as usize - 1]);
                let wrappers = table.write(&written.chars().map(sign).collect::<String>(), rng);
                table.operators.extend(ways.iter().map(|way| Operator {
                    items: way.chars().map(sign).collect(),
                    level,
                    grouping,
                    wrappers: wrappers.clone(),
                    lacks_operand: written.ends_with("E?") && !way.ends_with('E'),
                }));
            }
            let mark = format!("#[{grouping:?}] ").to_lowercase();
            table.alternatives[first].insert_str(0, &mark);
        }
        table
    }

    /// Adds some alternatives, now and then in rules of their own, whose names it returns.
    fn write(&mut self, written: &str, rng: &mut Rng) -> Vec<String> {
        let mut body = written.replace('-', "'-'").replace(';', " |");
        let mut names = Vec::new();
        while rng.u8(..4) == 0 && names.len() < 2 {
            let name = format!("W{}", self.rules.matches(';').count());
            self.rules += &format!(" {name} -> {body};");
            body.clone_from(&name);
            names.insert(0, name);
        }
        self.alternatives.push(body);
        names
    }

    /// A sentence, if no level is `nonassoc`.
    pub fn sentence(&self, rng: &mut Rng, depth: usize) -> String {
        let items = match rng.index(..12) {
            _ if depth == 0 => return "a".into(),
            0..3 => return "a".into(),
            3 => &['[', 'E', ']'][..],
            _ => &self.operators[rng.index(..self.operators.len())].items,
        };
        items
            .iter()
            .map(|&it| if it == 'E' { self.sentence(rng, depth - 1) } else { it.into() })
            .collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "E -> a | {} | '[' E ']';{}", self.alternatives.join(" | "), self.rules)
    }
}
