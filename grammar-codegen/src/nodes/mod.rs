//! The plan of `#[nodes]`: a type for each rule and named alternative, with an accessor for each child.

mod names;
mod production;
pub mod selection;
mod types;

use crate::base::markdown::{block, code};
use crate::model::elements::{Child, Multiplicity};
use crate::model::names::Namer;
use crate::model::{Grammar, Lexicon, Printer};
use grammar_tables::RuleId;
use grammar_tables::hash::{Map, distinct};
use names::{claim_all, snake_case, upper_camel_case};
pub use production::Production;
use selection::Patterns;
pub use types::{Accessor, Cardinality, Case, Item, Kinds, NodeType, Source};

/// What rustdoc shows of a line of code without scrolling, and the most characters that it gets of one rule.
const DOCS_WIDTH: usize = 90;
const LONGEST_DOCS: usize = 4_000;

pub struct Nodes {
    pub types: Vec<NodeType>,
    pub patterns: Patterns,
}

/// What an alternative goes by in `kind()`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CaseKey<'a> {
    Named(&'a str),
    LoneRule(usize),
}

impl Nodes {
    /// The plan for `grammar` as written.
    pub fn new(grammar: &Grammar, lexicon: &Lexicon) -> Self {
        let wanted = Vec::from_iter(
            (0..grammar.variants.len()).filter(|&it| grammar.variants[it].has_node_type),
        );
        let (mut namer, written) = (
            Namer::default(),
            Vec::from_iter(wanted.iter().map(|&it| &grammar.variants[it].name[..])),
        );
        let type_names =
            wanted.iter().copied().zip(claim_all(&mut namer, &written, upper_camel_case)).collect();
        let mut planner = Planner {
            grammar,
            lexicon,
            type_names,
            namer,
            nodes: Self { types: Vec::new(), patterns: Patterns::new(grammar) },
        };
        let mut rules = vec![Vec::new(); grammar.variants.len()];
        for (rule, id) in grammar.rules.iter().zip((0..).map(RuleId)) {
            rule.variant.inspect(|&variant| rules[variant].push(id));
        }
        for variant in wanted {
            planner.add_rule_type(variant, &rules[variant]);
        }
        planner.nodes
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    /// By position in the `Rule` enum.
    type_names: Map<usize, String>,
    /// The names in the module.
    namer: Namer,
    nodes: Nodes,
}

impl<'a> Planner<'a> {
    /// Adds the type of a `variant`, which all of `rules` show as.
    fn add_rule_type(&mut self, variant: usize, rules: &[RuleId]) {
        let (grammar, name) = (self.grammar, self.type_names[&variant].clone());
        let of_rule = |&rule: &RuleId| {
            grammar
                .rule(rule)
                .alternatives
                .iter()
                .map(move |it| Production { rule, alternative: it.index })
        };
        let productions = Vec::from_iter(rules.iter().flat_map(of_rule));
        let printer = Printer { grammar, lexicon: self.lexicon };
        let written = rules.iter().map(|&rule| grammar.rule(rule)).filter(|rule| rule.is_written());
        let docs = docs(
            &format!("the rule {}", code(&grammar.variants[variant].name)),
            written.map(|rule| printer.rule(rule, DOCS_WIDTH)),
        );
        let (accessors, kinds) = (self.accessors(&productions), self.kinds(variant, &productions));
        self.nodes.types.push(NodeType {
            name,
            docs,
            variant,
            productions: None,
            accessors,
            kinds,
        });
    }

    fn variant_of(&self, child: &Child) -> Option<usize> {
        self.grammar.rule(child.expr.rule()?).variant
    }

    fn item_of(&self, variant: usize) -> Item {
        self.type_names.get(&variant).cloned().map_or(Item::Node, Item::Typed)
    }

    /// The accessors of a type whose nodes have any of `productions`. A binding has the first claim to a name.
    fn accessors(&mut self, productions: &[Production]) -> Vec<Accessor> {
        let grammar = self.grammar;
        // For each binding and each rule: the alternatives that have it.
        let (mut bindings, mut rules) =
            (Map::<&str, Vec<Production>>::default(), Map::<usize, Vec<Production>>::default());
        for &production in productions {
            let children = production.element(grammar).children();
            for name in distinct(children.iter().flat_map(|it| &it.bindings).map(|it| &it.name[..]))
            {
                bindings.get_or_add(name, Vec::new).push(production);
            }
            for variant in distinct(children.iter().filter_map(|it| self.variant_of(it))) {
                rules.get_or_add(variant, Vec::new).push(production);
            }
        }
        let cardinality = |having: &[Production], test: &dyn Fn(&Child) -> bool| {
            let lacking = (having.len() < productions.len()).then_some(Multiplicity::NONE);
            match Multiplicity::of_any(
                having.iter().map(|it| it.element(grammar).multiplicity(test)).chain(lacking),
            ) {
                Multiplicity::ONE => Cardinality::One,
                Multiplicity::NONE | Multiplicity::OPTIONAL => Cardinality::Optional,
                _ => Cardinality::Many,
            }
        };
        let mut namer = Namer::default();
        for reserved in ["cast", "kind"] {
            namer.claim(reserved);
        }
        let mut accessors = Vec::new();
        let names = claim_all(&mut namer, &bindings.keys.values, snake_case);
        for ((&written, having), name) in
            bindings.keys.values.iter().zip(&bindings.values).zip(names)
        {
            let select = |&production: &Production| {
                (production, self.nodes.patterns.select(grammar, production, written))
            };
            let source = Source::Binding(having.iter().map(select).collect());
            let (item, cardinality) = (
                self.bound_item(having, written),
                cardinality(having, &|it| it.is_bound_to(written)),
            );
            accessors.push(Accessor { name, written: written.into(), item, cardinality, source });
        }
        let written =
            Vec::from_iter(rules.keys.values.iter().map(|&it| &grammar.variants[it].name[..]));
        let names = claim_all(&mut namer, &written, snake_case);
        for ((&variant, having), name) in rules.keys.values.iter().zip(&rules.values).zip(names) {
            let (item, written) = (self.item_of(variant), grammar.variants[variant].name.clone());
            let cardinality = cardinality(having, &|it| self.variant_of(it) == Some(variant));
            accessors.push(Accessor {
                name,
                written,
                item,
                cardinality,
                source: Source::Rule(variant),
            });
        }
        accessors
    }

    /// The narrowest item for all the children that are bound to `name`.
    fn bound_item(&self, productions: &[Production], name: &str) -> Item {
        let children = productions.iter().flat_map(|it| it.element(self.grammar).children());
        let item = |child: &Child| {
            let binding = child.bindings.iter().find(|it| it.name == name)?;
            Some(if binding.has_wildcard {
                Item::Part
            } else {
                self.variant_of(child).map_or(Item::Leaf, |it| self.item_of(it))
            })
        };
        let wider = |one: Item, other: Item| match (one, other) {
            (one, other) if one == other => one,
            (Item::Typed(_) | Item::Node, Item::Typed(_) | Item::Node) => Item::Node,
            _ => Item::Part,
        };
        children.filter_map(item).reduce(wider).unwrap_or(Item::Part)
    }

    fn case_key(&self, production: Production) -> Option<CaseKey<'a>> {
        let (grammar, element) = (self.grammar, production.element(self.grammar));
        let lone_rule = || match element.children()[..] {
            [only] if element.multiplicity(&|_| true) == Multiplicity::ONE => self.variant_of(only),
            _ => None,
        };
        let name = grammar.rule(production.rule).alternative_name(production.alternative);
        name.map(CaseKey::Named).or_else(|| lone_rule().map(CaseKey::LoneRule))
    }

    /// The enum of a `variant`, if it has several alternatives and all have names. It adds the types of those.
    fn kinds(&mut self, variant: usize, productions: &[Production]) -> Option<Kinds> {
        productions.iter().any(|it| it.alternative > 0).then_some(())?;
        let (grammar, mut groups) = (self.grammar, Map::<CaseKey<'_>, Vec<Production>>::default());
        for &production in productions {
            groups.get_or_add(self.case_key(production)?, Vec::new).push(production);
        }
        let written = Vec::from_iter(groups.keys.values.iter().map(|key| match *key {
            CaseKey::Named(name) => name,
            CaseKey::LoneRule(variant) => &grammar.variants[variant].name,
        }));
        let (stem, names) = (
            self.type_names[&variant].clone(),
            claim_all(&mut Namer::default(), &written, upper_camel_case),
        );
        let (name, mut cases) = (self.namer.claim(&format!("{stem}Kind")), Vec::new());
        for ((key, productions), name) in
            groups.keys.values.into_iter().zip(groups.values).zip(names)
        {
            let item = match key {
                CaseKey::LoneRule(variant) => self.item_of(variant),
                CaseKey::Named(written) => self.add_alternative_type(
                    &format!("{stem}{name}"),
                    written,
                    variant,
                    &productions,
                ),
            };
            cases.push(Case {
                name,
                productions,
                item,
                is_lone_rule: matches!(key, CaseKey::LoneRule(_)),
            });
        }
        Some(Kinds { name, cases })
    }

    fn add_alternative_type(
        &mut self,
        wanted: &str,
        written: &str,
        variant: usize,
        productions: &[Production],
    ) -> Item {
        let (grammar, name) = (self.grammar, self.namer.claim(wanted));
        let printer = Printer { grammar, lexicon: self.lexicon };
        let line = |production: &Production| {
            let rule = grammar.rule(production.rule);
            format!(
                "{} -> {};",
                rule.ident,
                printer.alternative(&rule.alternatives[production.alternative as usize].expr)
            )
        };
        let docs =
            docs(&format!("the alternative {}", code(written)), productions.iter().map(line));
        let (accessors, productions) = (self.accessors(productions), Some(productions.to_vec()));
        self.nodes.types.push(NodeType {
            name: name.clone(),
            docs,
            variant,
            productions,
            accessors,
            kinds: None,
        });
        Item::Typed(name)
    }
}

/// The rustdoc of the type of `what`, which has these `rules`.
fn docs(what: &str, rules: impl Iterator<Item = String>) -> String {
    let mut text = Vec::from_iter(rules).join("\n");
    if let Some((cut, _)) = text.char_indices().nth(LONGEST_DOCS) {
        text.replace_range(cut.., " …");
    }
    format!("A node of {what}.\n\n{}", if text.is_empty() { text } else { block(&text) })
}
