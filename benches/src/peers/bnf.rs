//! A grammar as written, without its operators, for the peers that take plain productions.

use grammar::{Grammar, Node, grammar};
use std::collections::HashMap;

grammar! {
    #[allow(longest)]
    #[skip(Space)]
    mod notation;

    Sequence -> Item* | "ε";
    Item     -> Atom Count?;
    Atom     -> Name | Set | Text | '(' Sequence ('|' Sequence)* ')';
    Set      -> Char ("..=" Char)? | '!' Atom;
    Count    -> '?' | '*' | '+' | '{' Number (',' Number)? '}';
    #[atomic] Name   -> ('a'..='z' | 'A'..='Z' | '_') ('a'..='z' | 'A'..='Z' | '_' | '0'..='9')*;
    #[atomic] Number -> '0'..='9'+;
    #[atomic] Char   -> '\'' (Escape | !('\\' | '\'')) '\'';
    #[atomic] Text   -> '"' (Escape | !('\\' | '"'))* '"' 'i'?;
    Escape   -> '\\' !'u' | "\\u{" (!'}')+ '}';
    Space    -> ' ';
}
use notation::Rule;

type Syntax<'t> = Node<'t, 't, Rule>;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Rule(usize),
    /// A class of characters that the grammar does not tell apart, or a word.
    Class(usize),
}

type Bodies = Vec<Vec<Symbol>>;

/// Rule 0 is the start. Repetition recurses to the left, which Earley parsers do best.
#[derive(Default)]
pub struct Bnf {
    pub rules: Vec<Bodies>,
    names: HashMap<String, usize>,
    /// Over text: which of the grammar's sets each class is in, and the sets.
    signatures: Vec<Vec<bool>>,
    sets: Vec<Set>,
    /// Over words.
    words: Option<HashMap<String, usize>>,
}

#[derive(Clone, PartialEq)]
struct Set {
    ranges: Vec<(char, char)>,
    is_negated: bool,
}

impl Set {
    fn contains(&self, symbol: char) -> bool {
        self.ranges.iter().any(|&(first, last)| (first..=last).contains(&symbol)) != self.is_negated
    }

    fn of(node: Syntax<'_>) -> Self {
        if node.text().starts_with('!') {
            return Self { is_negated: true, ..Self::of(node.children().next().unwrap()) };
        }
        let ranges = match node.rule() {
            Rule::Set => {
                let ends: Vec<char> = node.children().flat_map(unquote).collect();
                vec![(ends[0], ends[ends.len() - 1])]
            }
            _ => node.children().flat_map(|child| Self::of(child).ranges).collect(),
        };
        Self { ranges, is_negated: false }
    }

    /// A set for each character of a string.
    fn of_text(node: Syntax<'_>) -> Vec<Self> {
        let cases = |it: char| {
            if node.text().ends_with('i') {
                vec![it.to_ascii_lowercase(), it.to_ascii_uppercase()]
            } else {
                vec![it]
            }
        };
        unquote(node)
            .into_iter()
            .map(|it| Self {
                ranges: cases(it).into_iter().map(|it| (it, it)).collect(),
                is_negated: false,
            })
            .collect()
    }
}

fn unquote(node: Syntax<'_>) -> Vec<char> {
    let unescape = |text: &str| match text.strip_prefix('\\').unwrap_or_default() {
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "0" => '\0',
        code if code.starts_with('u') => {
            char::from_u32(u32::from_str_radix(&code[2..code.len() - 1], 16).unwrap()).unwrap()
        }
        _ => text.chars().last().unwrap(),
    };
    let chars: Vec<char> = node.parts().map(|part| unescape(part.text())).collect();
    chars[1..chars.len() - 1 - usize::from(node.text().ends_with('i'))].to_vec()
}

impl Bnf {
    pub fn new(grammar: &Grammar, is_over_words: bool) -> Self {
        let texts: Vec<Vec<String>> = grammar
            .iter()
            .map(|rule| rule.alternatives().map(|it| it.to_string()).collect())
            .collect();
        let trees: Vec<Vec<_>> = texts
            .iter()
            .map(|texts| texts.iter().map(|text| notation::parse(text).unwrap()).collect())
            .collect();
        let names =
            grammar.iter().enumerate().map(|(rule, it)| (it.name().to_owned(), rule)).collect();
        let mut bnf = Self {
            rules: vec![Vec::new(); trees.len()],
            names,
            words: is_over_words.then(HashMap::new),
            ..Self::default()
        };
        if !is_over_words {
            bnf.find_classes(trees.iter().flatten().flat_map(|tree| tree.nodes()));
        }
        for (rule, trees) in trees.iter().enumerate() {
            bnf.rules[rule] = trees.iter().flat_map(|tree| bnf.bodies(tree.root())).collect();
        }
        super::acyclic::remove_cycles(&mut bnf.rules);
        bnf
    }

    fn find_classes<'t>(&mut self, nodes: impl Iterator<Item = Syntax<'t>>) {
        for node in nodes {
            match node.rule() {
                Rule::Set => self.sets.push(Set::of(node)),
                Rule::Text => self.sets.extend(Set::of_text(node)),
                _ => {}
            }
        }
        let edges = self
            .sets
            .iter()
            .flat_map(|set| &set.ranges)
            .flat_map(|&(first, last)| (last..=char::MAX).take(2).chain([first]));
        self.signatures = edges.chain(['\0']).map(|symbol| self.signature(symbol)).collect();
        self.signatures.sort();
        self.signatures.dedup();
    }

    fn signature(&self, symbol: char) -> Vec<bool> {
        self.sets.iter().map(|set| set.contains(symbol)).collect()
    }

    pub fn classes(&self) -> usize {
        self.words.as_ref().map_or(self.signatures.len(), HashMap::len)
    }

    /// The class of each symbol of `input`, in which words are separated by white space.
    pub fn classify(&self, input: &str) -> Option<Vec<usize>> {
        let mut known = HashMap::new();
        match &self.words {
            Some(words) => input.split_whitespace().map(|word| words.get(word).copied()).collect(),
            None => input
                .chars()
                .map(|it| {
                    *known
                        .entry(it)
                        .or_insert_with(|| self.signatures.binary_search(&self.signature(it)).ok())
                })
                .collect(),
        }
    }

    fn set(&self, set: &Set) -> Bodies {
        let index = self.sets.iter().position(|other| other == set).unwrap();
        (0..self.signatures.len())
            .filter(|&class| self.signatures[class][index])
            .map(|class| vec![Symbol::Class(class)])
            .collect()
    }

    /// One body for `bodies`, through a new rule if there are several.
    fn single(&mut self, mut bodies: Bodies) -> Vec<Symbol> {
        if bodies.len() == 1 {
            return bodies.remove(0);
        }
        self.rules.push(bodies);
        vec![Symbol::Rule(self.rules.len() - 1)]
    }

    fn sequence(&mut self, mut parts: Vec<Bodies>) -> Bodies {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            vec![parts.into_iter().flat_map(|part| self.single(part)).collect()]
        }
    }

    fn bodies(&mut self, node: Syntax<'_>) -> Bodies {
        let children: Vec<Syntax<'_>> = node.children().collect();
        match (node.rule(), &children[..], &mut self.words) {
            (Rule::Name, ..) => vec![vec![Symbol::Rule(self.names[node.text()])]],
            (Rule::Text, _, Some(words)) => {
                let next = words.len();
                vec![vec![Symbol::Class(
                    *words.entry(unquote(node).into_iter().collect()).or_insert(next),
                )]]
            }
            (Rule::Text, ..) => {
                self.sequence(Set::of_text(node).iter().map(|set| self.set(set)).collect())
            }
            (Rule::Set, ..) => self.set(&Set::of(node)),
            (Rule::Item, &[atom, count], _) => self.repeat(atom, count),
            (Rule::Sequence, ..) => {
                let parts = children.iter().map(|&child| self.bodies(child)).collect();
                self.sequence(parts)
            }
            _ => children.iter().flat_map(|&child| self.bodies(child)).collect(),
        }
    }

    fn repeat(&mut self, atom: Syntax<'_>, count: Syntax<'_>) -> Bodies {
        let once = self.bodies(atom);
        match count.text() {
            "?" => [once, vec![Vec::new()]].concat(),
            operator @ ("*" | "+") => {
                let itself = Symbol::Rule(self.rules.len());
                let more: Bodies =
                    once.iter().map(|body| [&[itself], &body[..]].concat()).collect();
                self.rules
                    .push([more, if operator == "*" { vec![Vec::new()] } else { once }].concat());
                vec![vec![itself]]
            }
            _ => {
                let bounds: Vec<usize> =
                    count.children().map(|number| number.text().parse().unwrap()).collect();
                let once = self.single(once);
                (bounds[0]..=bounds[bounds.len() - 1]).map(|times| once.repeat(times)).collect()
            }
        }
    }
}
