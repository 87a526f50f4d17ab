//! Runs the flowgraphs of a generated parser, with no code generated for them.

use super::{
    Language,
    driver::{build_table, compile_with},
};
use grammar_codegen::internals::GeneratedParser;
use grammar_codegen::internals::flowgraph::{Flowgraph, Instruction, Op, Span, Subject, Variable};
use grammar_runtime::{Node, Tree};
use grammar_tables::{Alphabet, Class, Keywords, PackedName, Role};
use std::collections::BTreeMap;
use std::ops::Range;

/// The rule, the alternative and the span of each node, after its children, and how many descendants it has.
pub type Nodes = Vec<(usize, usize, Range<usize>, usize)>;

pub fn nodes(tree: &Tree<'_, usize>) -> Nodes {
    fn add(node: Node<'_, '_, usize>, nodes: &mut Nodes) {
        let first = nodes.len();
        node.children().for_each(|child| add(child, nodes));
        nodes.push((node.rule(), node.alternative(), node.span(), nodes.len() - first));
    }
    let mut nodes = Vec::new();
    add(tree.root(), &mut nodes);
    nodes
}

/// A grammar over text that has a generated parser.
#[derive(Clone, Copy)]
pub struct Generated {
    pub language: Language,
    pub parser: &'static GeneratedParser,
}

/// Which way the grammar of `source` goes, and why.
pub fn plan(source: &str) -> (Language, &'static str) {
    let (compiled, findings, _) = compile_with(build_table, source, &[("", ""); 0]);
    let language = Language::of((compiled, findings), source);
    (language, &language.compiled.parser.reason)
}

/// A flowgraph that runs on some text.
struct Machine<'a> {
    alphabet: &'a Alphabet,
    text: &'a str,
    at: usize,
    pinned: usize,
    variables: BTreeMap<Variable, usize>,
    /// The outline, the span and the mark of each node.
    nodes: Vec<(usize, Range<usize>, usize)>,
}

impl Generated {
    pub fn new(source: &str) -> Option<Self> {
        let (language, _) = plan(source);
        Some(Self { language, parser: language.compiled.parser.generated.as_ref()? })
    }

    fn machine(self, text: &str, at: usize) -> Machine<'_> {
        let (variables, nodes) = Default::default();
        Machine {
            alphabet: &self.language.compiled.lexicon.alphabet,
            text,
            at,
            pinned: at,
            variables,
            nodes,
        }
    }

    /// The nodes of the tree of `text`, for a grammar without a lexer. The version for verdicts has to agree.
    pub fn parse(self, text: &str) -> Option<Nodes> {
        let mut machine = self.machine(text, 0);
        let end = machine.run(&self.parser.tree);
        assert_eq!(end, self.machine(text, 0).run(&self.parser.verdict));
        let outline =
            |at: usize| self.language.compiled.trees.outlines.outlines.get(machine.nodes[at].0);
        let is_node = |at: &usize| outline(*at).role != Role::Leaf;
        let node = |at: usize| {
            let (_, span, mark) = machine.nodes[at].clone();
            (
                outline(at).variant as usize,
                outline(at).alternative as usize,
                span,
                (mark..at).filter(is_node).count(),
            )
        };
        (*end == Instruction::Accept)
            .then(|| (0..machine.nodes.len()).filter(is_node).map(node).collect())
    }

    /// The class and the span of the first token of `text` from `at` on.
    pub fn token(self, text: &str, at: usize) -> (Class, Range<usize>) {
        let (lexer, mut machine) = (self.parser.lexer.as_ref().unwrap(), self.machine(text, at));
        let &Instruction::Token(name, keywords) = machine.run(&lexer.flowgraph) else {
            panic!("a lexer only ends with a token")
        };
        let class = keywords.map(|it| &lexer.keywords[it.index()]).map_or(name, |table| {
            let keywords =
                Keywords { multiplier: table.multiplier, slots: &table.slots, list: &table.list };
            keywords.class_of(
                PackedName::new(&text.as_bytes()[machine.pinned..], machine.at - machine.pinned),
                name,
            )
        });
        (class, machine.pinned..machine.at)
    }
}

impl Machine<'_> {
    /// The instruction at which `flowgraph` ends. A call hides all variables but those that it saves.
    fn run<'f>(&mut self, flowgraph: &'f Flowgraph) -> &'f Instruction {
        let (mut label, mut calls) = (Flowgraph::ENTRY, Vec::new());
        loop {
            label = match flowgraph.get(label) {
                Instruction::Do(op, next) => {
                    self.apply(op);
                    *next
                }
                Instruction::Switch(subject, arms) => {
                    let next = self.text[self.at..].chars().next();
                    let value = match subject {
                        Subject::Symbol => {
                            next.map_or(Class::END, |it| self.alphabet.search(it.into())).0
                        }
                        Subject::Goal => self.variables[&Variable::Goal] as u32,
                    };
                    arms.iter()
                        .find(|arm| arm.values.contains(value))
                        .expect("each value has an arm")
                        .to
                }
                Instruction::Call(call) => {
                    calls.push((
                        call,
                        call.saved.iter().map(|it| (*it, self.variables[it])).collect(),
                    ));
                    self.variables = [(Variable::Goal, call.goal.index())].into();
                    call.entry
                }
                Instruction::Return(rule) => {
                    let (call, saved) = calls.pop().unwrap();
                    self.variables = saved;
                    call.returns[*rule]
                }
                last => return last,
            };
        }
    }

    fn apply(&mut self, op: &Op) {
        match op {
            Op::Advance => self.at += 1,
            Op::AdvanceChar => self.at += self.text[self.at..].chars().next().unwrap().len_utf8(),
            Op::Skip(run) => {
                self.at += self.text[self.at..]
                    .bytes()
                    .take_while(|&it| run.bytes.contains(it.into()))
                    .count()
            }
            Op::Pin => self.pinned = self.at,
            Op::Set(start @ Variable::Start(_)) => drop(self.variables.insert(*start, self.at)),
            Op::Set(mark) => drop(self.variables.insert(*mark, self.nodes.len())),
            Op::Restore(variables) => assert!(self.variables.keys().eq(variables)),
            Op::Node { outline, span, mark } => {
                let span = match *span {
                    Span::Empty => self.at..self.at,
                    Span::Behind { start, is_trimmed } => {
                        self.variables[&start.unwrap()]..if is_trimmed {
                            self.pinned
                        } else {
                            self.at
                        }
                    }
                };
                self.nodes.push((outline.index(), span, self.variables[mark]));
            }
            _ => panic!("{op} is only for values"),
        }
    }
}
