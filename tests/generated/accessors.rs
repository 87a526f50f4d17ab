//! The accessors of typed nodes against what `build` binds, on seeded grammars, through the compiler.
//!
//! The grammars have few terminals, so that children can often be divided among the parts in several ways.

use crate::draw::Draw;
use crate::scratch::{Scratch, checkout};
use fastrand::Rng;

const SEEDS: u64 = 30;
const RULES: usize = 2;

/// The options and lexical rules of a kind of input, its terminals, and how it is made from `words`.
struct Input {
    rules: [&'static str; 2],
    terminals: [&'static str; 4],
    from_words: &'static str,
}

const LETTERS: [&str; 4] = ["'a'", "'b'", "\"cd\"", "'a'..='b'"];
const INPUTS: [Input; 6] = [
    Input { rules: ["", "T -> 'e';"], terminals: LETTERS, from_words: "&words.concat()[..]" },
    Input {
        rules: ["#[skip(Gap)]", "#[atomic] T -> 'e'; Gap -> ' ';"],
        terminals: LETTERS,
        from_words: "&words.join(\" \")[..]",
    },
    Input {
        rules: ["#[skip(Gap)]", "#[token] T -> 'e'; Gap -> ' ';"],
        terminals: LETTERS,
        from_words: "&words.join(\" \")[..]",
    },
    Input {
        rules: ["#[input(bytes)]", "T -> 'e';"],
        terminals: LETTERS,
        from_words: "&words.concat().into_bytes()[..]",
    },
    Input {
        rules: ["#[input(words)]", "T -> e;"],
        terminals: ["a", "b", "cd", "_"],
        from_words: "words",
    },
    Input {
        rules: ["#[input(u8)]", "T -> [b'e'];"],
        terminals: ["[b'a']", "[b'b']", "[b'c']", "[b'a'..=b'b']"],
        from_words: "&Vec::from_iter(words.iter().map(|it| it.as_bytes()[0]))[..]",
    },
];

/// An alternative with its action, and an expression for what the accessors of `node` give for the same bindings.
fn alternative(rng: &mut Rng, input: &Input, rule: usize, number: usize) -> (String, String) {
    let terminal = |rng: &mut Rng| input.terminals[rng.index(..4)].to_owned();
    let atom = |rng: &mut Rng| match rng.index(..8) {
        0..3 if rule + 1 < RULES => format!("R{}", rule + 1),
        3 => "T".into(),
        4 => format!("Pair<{}>", terminal(rng)),
        _ => terminal(rng),
    };
    let (mut notation, mut values, mut accessors) =
        (format!("#[name(A{number})]"), String::new(), String::new());
    let length = rng.index(1..4);
    let required = rng.index(..length);
    for at in 0..length {
        let (one, other, separator) = (atom(rng), atom(rng), terminal(rng));
        let (part, children) = match rng.index(..if at == required { 5 } else { 9 }) {
            0 => (format!("Spanned<{one}>"), "[CALL]"),
            1 => (format!("Spanned<(Slice<{one}> | Slice<{other}>)>"), "[CALL]"),
            2 => (format!("Spanned<{one}>+"), "CALL"),
            3 => (format!("Spanned<{one}>{{1,2}}"), "CALL"),
            4 => (format!("Spanned<{one}>+ %% {separator}"), "CALL"),
            5 => (format!("Spanned<{one}>?"), "CALL.as_slice()"),
            6 => (format!("({separator} Spanned<T>)?"), "CALL.as_slice()"),
            7 => (format!("Spanned<{one}>* % {separator}"), "CALL"),
            _ => (format!("Spanned<{one}>*"), "CALL"),
        };
        // The build would tell a rule inside `Slice` from the same rule outside, which a tree does not.
        let part = if part.contains("Slice<R") { "Spanned<T>".into() } else { part };
        if rng.u8(..5) == 0 {
            notation += &format!(" {part}");
            continue;
        }
        notation += &format!(" x{at}:{part}");
        values += &format!("x{at}.spans(),");
        let children = children.replace("CALL", &format!("node.x{at}()"));
        accessors += &format!("Vec::from_iter({children}.into_iter().map(|it| it.span())),");
    }
    (
        format!("{notation} => {{ log.push(vec![{values}]) }}"),
        format!("R{rule}Kind::A{number}(node) => vec![{accessors}],"),
    )
}

fn module(seed: u64) -> String {
    let (rng, input) = (&mut Rng::with_seed(seed), &INPUTS[seed as usize % INPUTS.len()]);
    let (
        Input { rules: [options, lexical], terminals: [first, second, ..], from_words },
        mut rules,
        mut visits,
    ) = (input, String::new(), String::new());
    for rule in 0..RULES {
        let (alternatives, mut arms): (Vec<_>, String) =
            (0..2).map(|number| alternative(rng, input, rule, number)).unzip();
        rules += &format!("R{rule}: () -> {}", alternatives.join(" | "));
        if rule == 0 {
            rules += &format!(
                " | #[left] #[name(Op)] l:Spanned<R0> {second} {second} r:Spanned<R0> => {{ log.push(vec![l.spans(), r.spans()]) }}"
            );
            arms += "R0Kind::Op(node) => vec![vec![node.l().span()], vec![node.r().span()]],";
        }
        rules += ";\n";
        visits +=
            &format!("log.extend(R{rule}::cast(node).map(|it| match it.kind() {{ {arms} }}));");
    }
    format!(
        "mod seed_{seed} {{
            use crate::*;
            use nodes::*;
            grammar::grammar! {{
                #[allow(unreachable, duplicate, cycle, parentheses, longest, level, shadowed)]
                #[nodes] #[recover] #[state(log: Log)] {options}
                {rules} Pair<X> -> {first} inner:X; {lexical}
            }}
            pub fn agrees(words: &[&str], number: usize) -> bool {{
                let (input, mut built) = ({from_words}, Log::new());
                let accessed = |tree: &grammar::Tree<'_, Rule, _>| {{
                    let mut log = Log::new();
                    tree.fold(|node, _| {{ {visits} }});
                    log
                }};
                if number % 16 == 0 {{
                    let tree = recover::parse(input).0.unwrap();
                    navigation::check(&tree, input.len());
                    accessed(&tree);
                }}
                let Ok(tree) = parse(input) else {{ return false }};
                build(input, &mut built).unwrap();
                assert_eq!(accessed(&tree), built, \"seed {seed}: {{tree}}\");
                forest(input).unwrap().trees().take(3).for_each(|tree| drop(accessed(&tree)));
                true
            }}
        }}\n"
    )
}

const PROGRAM: &str = r#"
#![allow(unused, array_into_iter)]
extern crate grammar as grammar_runtime;
use std::ops::Range;

/// For each node in postorder, and each of its bindings: the spans.
type Log = Vec<Vec<Vec<Range<usize>>>>;

trait Spans { fn spans(&self) -> Vec<Range<usize>>; }
impl<T> Spans for (T, Range<usize>) { fn spans(&self) -> Vec<Range<usize>> { vec![self.1.clone()] } }
impl<T: Spans> Spans for Vec<T> { fn spans(&self) -> Vec<Range<usize>> { self.iter().flat_map(T::spans).collect() } }
impl<T: Spans> Spans for Option<T> { fn spans(&self) -> Vec<Range<usize>> { self.iter().flat_map(T::spans).collect() } }

/// How many inputs of up to five words are sentences.
fn count(agrees: fn(&[&str], usize) -> bool) -> usize {
    let input = |length, number: usize| Vec::from_iter((0..length).map(|at| ["a", "b", "cd", "e"][number >> (2 * at) & 3]));
    let inputs = (1..=5).flat_map(|length| (0..1 << (2 * length)).map(move |number| input(length, number)));
    inputs.enumerate().filter(|(number, words)| agrees(words, *number)).count()
}
"#;

#[test]
fn each_accessor_gives_the_children_that_build_binds() {
    let (scratch, naive) =
        (Scratch::new("accessors"), checkout().join("tests/support/navigation.rs"));
    let modules: String = (0..SEEDS).map(module).collect();
    let counts: String = (0..SEEDS).map(|seed| format!("count(seed_{seed}::agrees) + ")).collect();
    let main = format!(
        "{PROGRAM} #[path = {naive:?}] mod navigation;\n{modules} fn main() {{ print!(\"{{}}\", {counts} 0) }}"
    );
    let sentences: u64 = scratch.write("src/main.rs", main).cargo("run").parse().unwrap();
    assert!(sentences > 30 * SEEDS, "{sentences}");
}
