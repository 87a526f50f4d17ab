//! Levels of operators, against a parser that shifts and reduces as yacc does.

use super::Language;
use super::oracle::Draw;
use fastrand::Rng;
use grammar_runtime::Count;

/// How an operator is written. `E` is an operand, and the other letters are its own two signs.
const FORMS: [&str; 7] = ["E1E", "E1E", "1E", "E1", "E1E2E", "E1E2", "1E2E"];
const GROUPINGS: [&str; 5] = ["left", "left", "right", "right", "nonassoc"];

struct Operator {
    form: Vec<char>,
    level: usize,
    grouping: &'static str,
}

impl Operator {
    fn has_left_operand(&self) -> bool {
        self.form[0] == 'E'
    }

    fn has_right_operand(&self) -> bool {
        self.form.last() == Some(&'E')
    }

    /// What stands between those two.
    fn middle(&self) -> &[char] {
        &self.form[usize::from(self.has_left_operand())
            ..self.form.len() - usize::from(self.has_right_operand())]
    }
}

fn table(rng: &mut Rng) -> Vec<Operator> {
    let (mut operators, mut signs) = (Vec::new(), 'b'..='z');
    for level in 0..rng.index(1..=4) {
        let grouping = GROUPINGS[rng.index(..GROUPINGS.len())];
        for _ in 0..rng.index(1..=2) {
            let form = FORMS[rng.index(..FORMS.len())].chars();
            let form = form.map(|it| if it == 'E' { it } else { signs.next().unwrap() }).collect();
            operators.push(Operator { form, level, grouping });
        }
    }
    operators
}

fn source(operators: &[Operator]) -> String {
    let (mut text, mut level) = (String::from("E -> a"), None);
    for operator in operators {
        text += " | ";
        if level.replace(operator.level) != Some(operator.level) {
            text += &format!("#[{}]", operator.grouping);
        }
        text.extend(operator.form.iter().flat_map(|&it| [' ', it]));
    }
    text
}

/// A sentence, if no level is `nonassoc`.
fn sentence(operators: &[Operator], rng: &mut Rng, depth: usize) -> String {
    if depth == 0 || rng.u8(..5) == 0 {
        return "a".into();
    }
    let form = operators[rng.index(..operators.len())].form.iter();
    form.map(|&it| if it == 'E' { sentence(operators, rng, depth - 1) } else { it.into() })
        .collect()
}

struct ShiftReduce<'a> {
    operators: &'a [Operator],
    rest: &'a [char],
}

impl<'a> ShiftReduce<'a> {
    fn next_operator(&self, has_left_operand: bool) -> Option<&'a Operator> {
        let is_next = |it: &&Operator| {
            it.has_left_operand() == has_left_operand && it.middle().first() == self.rest.first()
        };
        self.operators.iter().find(is_next)
    }

    /// Shifts the middle of `operator`, and adds it to the `node` so far.
    fn shift(&mut self, operator: &Operator, mut node: String) -> Option<String> {
        for &item in operator.middle() {
            if item == 'E' {
                node += &format!(" {}", self.expression()?);
            } else {
                node += &format!(" \"{}\"", self.rest.split_off_first()?);
            }
        }
        Some(node)
    }

    fn expression(&mut self) -> Option<String> {
        let (mut waiting, mut operand) = (Vec::<(&Operator, String)>::new(), None::<String>);
        loop {
            let next = self.next_operator(operand.is_some());
            match (operand.take(), next, waiting.last()) {
                (None, Some(prefix), _) => waiting.push((prefix, self.shift(prefix, "(E".into())?)),
                (None, None, _) => {
                    operand = Some(format!("(E \"{}\")", self.rest.split_off_first()?))
                }
                (Some(whole), None, None) => return Some(whole),
                (_, Some(next), Some((top, _)))
                    if top.level == next.level && top.grouping == "nonassoc" =>
                {
                    return None;
                }
                (Some(left), Some(next), top)
                    if top.is_none_or(|(top, _)| {
                        top.level < next.level
                            || (top.level == next.level && top.grouping == "right")
                    }) =>
                {
                    let node = self.shift(next, format!("(E {left}"))?;
                    match next.has_right_operand() {
                        true => waiting.push((next, node)),
                        false => operand = Some(node + ")"),
                    }
                }
                (Some(right), ..) => operand = Some(format!("{} {right})", waiting.pop()?.1)),
            }
        }
    }
}

#[test]
fn the_one_tree_is_that_of_yacc() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let operators = table(rng);
        let source = source(&operators);
        let language = Language::new(&source);
        for depth in [1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4] {
            let text = sentence(&operators, rng, depth);
            let expected =
                ShiftReduce { operators: &operators, rest: &Vec::from_iter(text.chars()) }
                    .expression();
            let case = format!("{source} on {text}");
            assert_eq!(language.accepts(&text), expected.is_some(), "{case}");
            for language in [language, language.by_chart()] {
                assert_eq!(
                    language.parse(&text).ok().map(|tree| tree.to_string()),
                    expected,
                    "{case}"
                );
                assert!(
                    language.forest(&text).ok().is_none_or(|it| it.count() == Count::Exact(1)),
                    "{case}"
                );
            }
            *if expected.is_some() { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(accepted > 1_500 && refused > 50, "{accepted} {refused}");
}
