//! Random grammars in normal form over `a` and `b`, with 3 to 5 binary bodies a rule.

use fastrand::Rng;
use std::fmt::Write;

/// The numbers of rules.
const SIZES: [usize; 5] = [12, 30, 48, 200, 1000];

/// The modules `full_12`, `mixed_12` and so on.
pub fn modules() -> String {
    let module = |name: &str, rules: usize, modulus: usize| {
        let text =
            (0..).find_map(|seed| grammar(&mut Rng::with_seed(seed), rules, modulus)).unwrap();
        format!(
            "grammar::grammar! {{ #[engine(dense)] #[allow(duplicate)] pub mod {name}_{rules}; {text} }}\n"
        )
    };
    SIZES.map(|rules| module("full", rules, 1) + &module("mixed", rules, 4)).concat()
}

/// Rule `i` only derives strings whose count of `b` is `i` modulo `modulus`. With a modulus of 1,
/// half the rules derive `a` and half `b`. Gives `None` if a rule is useless.
fn grammar(rng: &mut Rng, rules: usize, modulus: usize) -> Option<String> {
    let leaf = |rule: usize| ['a', 'b'].get(rule % modulus.max(2));
    let mut bodies = vec![Vec::new(); rules];
    for (head, bodies) in bodies.iter_mut().enumerate() {
        for body in 0..rng.usize(3..=5) {
            // Each rule names the next, so that all are reached.
            let one = if body == 0 { (head + 1) % rules } else { rng.usize(..rules) };
            let mut others = std::iter::repeat_with(|| rng.usize(..rules));
            let other = others.find(|other| (one + other) % modulus == head % modulus)?;
            bodies.push(if rng.bool() { [one, other] } else { [other, one] });
        }
    }

    let mut is_productive: Vec<bool> = (0..rules).map(|rule| leaf(rule).is_some()).collect();
    for rule in (0..rules).cycle().take(rules * rules) {
        is_productive[rule] |=
            bodies[rule].iter().any(|body| body.iter().all(|&it| is_productive[it]));
    }
    let mut text = String::new();
    for (head, bodies) in bodies.iter().enumerate() {
        let pairs = bodies.iter().map(|[left, right]| format!("R{left} R{right}"));
        let all: Vec<String> = pairs.chain(leaf(head).map(char::to_string)).collect();
        writeln!(text, "R{head} -> {};", all.join(" | ")).unwrap();
    }
    is_productive.iter().all(|&it| it).then_some(text)
}
