//! The rules of all units and of the macro as one list, in which each knows its kind.

use super::rules::{Alternative, Definition, is_token};
use super::unit::{DEFAULT_MODE, Kind, Unit};
use crate::base::graph::Graph;
use crate::finding::{Findings, nearest};
use crate::read::file::gaps;
use crate::syntax::{Antlr, AntlrAlternative, AntlrKind, At, Command, Document, Marks, Rule, Term};
use grammar_tables::ModeChange;
use grammar_tables::hash::{Interner, Map};
use std::rc::Rc;

const COMMANDS: [&str; 7] = ["skip", "more", "channel", "type", "mode", "pushMode", "popMode"];

/// What the parser rules are put in terms of.
pub(super) struct Vocabulary {
    /// For each string: the lexer rule that is only that.
    pub aliases: Map<String, String>,
    /// The tokens that need no rule.
    pub declared: Vec<At<String>>,
    /// Whether any other string is a token too, and in any case.
    pub is_open: bool,
    pub any_case: bool,
}

/// Puts the rules of `units`, of which the first is the root, before those of `document`.
pub(super) fn merge(
    units: Vec<Unit>,
    document: &mut Document,
    findings: &mut Findings,
) -> Vocabulary {
    let names = units.iter().flat_map(|unit| &unit.modes).cloned();
    let modes = Interner::from_iter([DEFAULT_MODE.into()].into_iter().chain(names));
    let mut vocabulary = Vocabulary {
        aliases: Map::default(),
        declared: units.iter().flat_map(|unit| unit.declared.clone()).collect(),
        is_open: units[0].kind != Kind::Parser || units.iter().all(|it| it.kind == Kind::Parser),
        any_case: units[0].any_case,
    };
    let (mut rules, mut owners) = (Vec::new(), Map::default());
    for (number, unit) in units.into_iter().enumerate() {
        for definition in unit.rules {
            let name = &definition.name;
            match owners.get(&name.value) {
                Some(&owner) if owner < number => continue,
                Some(_) => findings.error(
                    name.place,
                    format!(
                        "`{}` is defined already; remove one of the two, or join them with `|`",
                        name.value
                    ),
                ),
                None => drop(owners.add(name.value.clone(), number)),
            }
            // To ANTLR, a rule with options is no alias. Only a combined grammar can do without one.
            if let Some(literal) = definition
                .literal
                .as_ref()
                .filter(|_| !(definition.has_options && vocabulary.is_open))
            {
                vocabulary.aliases.add(literal.clone(), name.value.clone());
            }
            let is_partial = document.is_partial;
            rules.push(
                Merger { modes: &modes, is_partial, findings, vocabulary: &mut vocabulary }
                    .rule(definition),
            );
        }
    }
    gaps::replace(&mut rules, &document.rules, false, &|_| document.is_partial, findings);
    for replaced in rules.iter_mut().filter(|rule| rule.alternatives.is_empty()) {
        let notes =
            replaced.marks.antlr.iter_mut().flat_map(|it| &mut Rc::make_mut(it).alternatives);
        for note in notes {
            (note.name, note.groups_right) = (None, false);
        }
    }
    let from_files = rules.len();
    document.rules.splice(..0, rules);
    classify(&mut document.rules, from_files);
    vocabulary
}

/// Gives a kind to the rules of the macro, which come after those `from_files`.
fn classify(rules: &mut [Rule], from_files: usize) {
    let firsts: Map<&str, usize> = rules.iter().map(|it| &it.name.value[..]).zip(0..).collect();
    let mut uses = Graph::new(rules.len());
    for rule in rules.iter().filter(|_| from_files < rules.len()) {
        rule.walk(&mut |expr| {
            if let Term::Name(name) = &expr.value {
                uses.0[firsts[&&rule.name.value[..]]].extend(firsts.get(&&name[..]));
            }
        });
    }
    let is_lexical = |rule: &Rule| {
        rule.marks.token.is_some()
            || rule.marks.antlr.as_ref().is_some_and(|it| it.kind != AntlrKind::Parser)
    };
    let is_inside = uses
        .reachable(rules.iter().filter(|it| is_lexical(it)).map(|it| firsts[&&it.name.value[..]]));
    let owners = rules.iter().map(|it| firsts[&&it.name.value[..]]).collect::<Vec<_>>();
    for (at, &first) in owners.iter().enumerate().skip(from_files) {
        let kind = match rules[at].marks.token {
            Some(_) => AntlrKind::Token { mode: 0 },
            None if is_inside[first] => AntlrKind::Fragment,
            None => AntlrKind::Parser,
        };
        let own = || Rc::new(Antlr { kind, alternatives: Vec::new() });
        rules[at].marks.antlr = Some(rules[first].marks.antlr.clone().unwrap_or_else(own));
    }
}

struct Merger<'a> {
    modes: &'a Interner<String>,
    is_partial: bool,
    vocabulary: &'a mut Vocabulary,
    findings: &'a mut Findings,
}

impl Merger<'_> {
    fn rule(
        &mut self,
        Definition { name, is_fragment, mode, alternatives, .. }: Definition,
    ) -> Rule {
        let kind = match is_token(&name.value) {
            false => AntlrKind::Parser,
            true if is_fragment => AntlrKind::Fragment,
            true => AntlrKind::Token {
                mode: mode.and_then(|it| self.modes.number_of(&it)).unwrap_or(0),
            },
        };
        let split = |Alternative { expr, name, groups_right, commands }| {
            let commands =
                commands.into_iter().filter_map(|(name, argument)| self.command(&name, argument));
            (expr, AntlrAlternative { name, groups_right, commands: commands.collect() })
        };
        let (alternatives, notes) = alternatives.into_iter().map(split).unzip();
        let marks = Marks {
            token: matches!(kind, AntlrKind::Token { .. }).then_some(name.place),
            antlr: Some(Rc::new(Antlr { kind, alternatives: notes })),
            ..Marks::default()
        };
        Rule { name, docs: Vec::new(), marks, alternatives }
    }

    fn command(&mut self, name: &At<String>, argument: Option<At<String>>) -> Option<Command> {
        let known = COMMANDS.into_iter().find(|it| it.eq_ignore_ascii_case(&name.value));
        let message = match (known, argument) {
            (Some("skip"), None) => return Some(Command::Skip),
            (Some("more"), None) => return Some(Command::More),
            (Some("popMode"), None) => return Some(Command::Mode(ModeChange::Pop)),
            (Some("mode"), Some(mode)) => {
                return Some(Command::Mode(ModeChange::Set(self.mode(&mode)?)));
            }
            (Some("pushMode"), Some(mode)) => {
                return Some(Command::Mode(ModeChange::Push(self.mode(&mode)?)));
            }
            (Some("channel"), Some(At { value, .. })) => {
                return Some(Command::Channel {
                    is_hidden: !["DEFAULT_TOKEN_CHANNEL", "0"].contains(&&value[..]),
                });
            }
            (Some("type"), Some(token)) if is_token(&token.value) => {
                self.vocabulary.declared.push(token.clone());
                return Some(Command::Type(token.value));
            }
            (Some("type"), Some(token)) if token.value.parse::<u32>().is_ok() => {
                "a token's number is not supported in `type`; write its name, as in `type(NAME)`"
                    .into()
            }
            (Some("type"), _) => "`type` takes the name of a token, as in `type(NAME)`".into(),
            (Some(known), Some(_)) => format!("`{known}` takes no argument; remove that"),
            (Some(known), None) => format!("`{known}` takes an argument, as in `{known}(NAME)`"),
            (None, _) => format!(
                "unknown command `{}`; expected {}",
                name.value,
                crate::finding::one_of(&COMMANDS)
            ),
        };
        self.findings.error(name.place, message);
        None
    }

    fn mode(&mut self, At { value: name, place }: &At<String>) -> Option<u32> {
        let number =
            self.modes.number_of(name).or(name.parse().ok().filter(|&it| it < self.modes.len()));
        if number.is_none() && !self.is_partial {
            let near = nearest(name, self.modes.values.iter().map(String::as_str));
            let advice = near
                .map_or(format!("add `mode {name};`"), |near| format!("did you mean `{near}`?"));
            self.findings.error(*place, format!("there is no mode `{name}`; {advice}"));
        }
        number.map(|it| it as u32)
    }
}
