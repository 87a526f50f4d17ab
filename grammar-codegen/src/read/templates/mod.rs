//! Writes out each use of a rule with parameters as a rule of its own, named as it is used.

mod print;
mod types;

use super::tokens::Frame;
use crate::finding::{Check, Findings, Place, nearest};
use crate::limits;
use crate::syntax::{At, Document, Expr, Rule, SLICE, SPANNED, Template, Term};
use grammar_tables::hash::{Interner, Map};
use print::Printer;
use types::Types;

/// The most uses with different arguments, and the longest that one may be written out.
const MOST_USES: usize = 10_000;
const LONGEST_USE: usize = 4_000;

/// One definition of a rule with parameters, with the arguments of one use.
pub(super) struct Instance {
    name: String,
    /// The place of that definition.
    place: Place,
    parameters: Vec<String>,
    arguments: Vec<Expr>,
}

/// Gives each of `instances` its type. That depends on which of its arguments are rules, so the
/// files must have been read.
pub(super) fn substitute_types(instances: &[Instance], document: &mut Document, frame: &mut Frame) {
    if instances.is_empty() {
        return;
    }
    let mut types = Types::new(&document.rules, document.options.input, frame);
    let mut definitions = Map::<String, Vec<usize>>::default();
    for (number, rule) in document.rules.iter().enumerate() {
        definitions.get_or_add(rule.name.value.clone(), Vec::new).push(number);
    }
    for Instance { name, place, parameters, arguments } in instances {
        let mut numbers = definitions.get(name).into_iter().flatten();
        if let Some(&number) = numbers.find(|&&it| document.rules[it].name.place == *place) {
            types.substitute(&mut document.rules[number], parameters, arguments);
        }
    }
}

/// Adds a rule to `document` for each use. Their types still have the parameters in them.
pub(super) fn expand(document: &mut Document, findings: &mut Findings) -> Vec<Instance> {
    let mut has_uses = !document.templates.is_empty();
    for rule in &document.rules {
        rule.walk(&mut |it| has_uses |= matches!(it.value, Term::Apply(..)));
    }
    if !has_uses {
        return Vec::new();
    }
    let mut templates = Map::<String, Vec<&Template>>::default();
    for template in &document.templates {
        templates.get_or_add(template.rule.name.value.clone(), Vec::new).push(template);
    }
    let plain = Interner::from_iter(document.rules.iter().map(|it| it.name.value.clone()));
    let (uses, names, instances, pending) = Default::default();
    let mut expander = Expander {
        templates,
        plain,
        pending,
        uses,
        names,
        instances,
        findings,
        has_given_up: false,
        has_overflowed: false,
    };
    expander.check_heads();
    for rule in &mut document.rules {
        expander.rule(rule);
    }
    // The newest comes first, so that arguments that grow show soon.
    while let Some(mut instance) = expander.pending.pop() {
        expander.rule(&mut instance);
        document.rules.push(instance);
    }
    document.is_partial |= expander.has_given_up;
    expander.report_unused(&document.rules, document.is_partial);
    expander.instances
}

struct Expander<'a> {
    /// For each name: its definitions.
    templates: Map<String, Vec<&'a Template>>,
    /// The names of the rules without parameters.
    plain: Interner<String>,
    /// By all that tells a use from others: its name.
    uses: Map<String, String>,
    names: Interner<String>,
    /// The instances so far, each after those that are its arguments.
    instances: Vec<Instance>,
    /// The new rules whose own uses are not written out yet.
    pending: Vec<Rule>,
    findings: &'a mut Findings,
    /// Whether some use could not be written out, and whether no more are.
    has_given_up: bool,
    has_overflowed: bool,
}

fn head(template: &Template) -> String {
    format!("{}<{}>", template.rule.name.value, template.parameters.join(", "))
}

impl Expander<'_> {
    fn check_heads(&mut self) {
        for definitions in &self.templates.values {
            let (first, At { value: name, place }) = (definitions[0], &definitions[0].rule.name);
            if self.plain.contains(name)
                || definitions.iter().any(|it| it.parameters.len() != first.parameters.len())
            {
                self.findings.error(*place, format!("`{}` is also defined with another number of parameters; rename one of them", head(first)));
                self.has_given_up = true;
            }
        }
    }

    fn report_unused(&mut self, rules: &[Rule], is_partial: bool) {
        let used = Interner::from_iter(rules.iter().filter_map(|it| it.marks.template.as_ref()));
        for template in self.templates.values.iter().map(|it| it[0]).filter(|_| !is_partial) {
            if !used.contains(&&template.rule.name.value) {
                self.findings.report(Check::Unreachable, template.rule.name.place, || {
                    format!(
                        "`{}` is unreachable: no rule uses it; use it, or remove it",
                        head(template)
                    )
                });
            }
        }
    }

    fn rule(&mut self, rule: &mut Rule) {
        for alternative in &mut rule.alternatives {
            self.expr(alternative);
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        expr.walk_mut(&mut |expr| match &mut expr.value {
            Term::Apply(name, arguments) => {
                let mut arguments = std::mem::take(arguments);
                for argument in &mut arguments {
                    self.expr(argument);
                }
                expr.value = self.apply(&name.clone(), arguments, expr.place);
            }
            Term::Name(name) if self.templates.keys.contains(name) => {
                expr.value = self.apply(&name.clone(), Vec::new(), expr.place);
            }
            _ => {}
        });
    }

    fn refuse(&mut self, place: Place, message: String) -> Term {
        self.findings.error(place, message);
        self.has_given_up = true;
        Term::Invalid(Vec::new())
    }

    fn apply(&mut self, name: &str, mut arguments: Vec<Expr>, place: Place) -> Term {
        let definitions = self.templates.get(name).cloned();
        let message = match (definitions, name) {
            (Some(all), _) if all[0].parameters.len() == arguments.len() => {
                return self.instance(&all, arguments, place);
            }
            (Some(all), _) => {
                let (wanted, given) = (all[0].parameters.len(), arguments.len());
                let plural = if wanted == 1 { "" } else { "s" };
                format!(
                    "`{name}` takes {wanted} argument{plural}, and has {given} here; write it as `{}`",
                    head(all[0])
                )
            }
            _ if self.plain.contains(name) => format!(
                "`{name}` has no parameters; remove the arguments, or write `'<'` for the character"
            ),
            (_, SPANNED) if arguments.len() == 1 => {
                return Term::Spanned(Box::new(arguments.remove(0)));
            }
            (_, SLICE) if arguments.len() == 1 => {
                return Term::Slice(Box::new(arguments.remove(0)));
            }
            (_, SPANNED | SLICE) => format!("`{name}` takes 1 argument; write it as `{name}<x>`"),
            _ => {
                let near = nearest(
                    name,
                    self.templates.keys.values.iter().map(String::as_str).chain([SPANNED, SLICE]),
                );
                let advice = near.map_or(format!("add `{name}<X> -> …;`"), |near| {
                    format!("did you mean `{near}`?")
                });
                format!("`{name}` is undefined: no rule with parameters has that name; {advice}")
            }
        };
        self.refuse(place, message)
    }

    /// The name of the rule for one use, which is made if it is new.
    fn instance(
        &mut self,
        definitions: &[&Template],
        mut arguments: Vec<Expr>,
        place: Place,
    ) -> Term {
        for argument in &mut arguments {
            if let Term::Argument(inner) = &argument.value {
                *argument = (**inner).clone();
            }
        }
        let template = &definitions[0].rule.name.value;
        let key = Printer { shows_arguments: true }.application(template, &arguments);
        if let Some(name) = self.uses.get(&key) {
            return Term::Name(name.clone());
        } else if self.has_overflowed {
            return Term::Invalid(Vec::new());
        } else if key.len() > LONGEST_USE
            || self.uses.values.len() >= MOST_USES
            || arguments.iter().any(|it| print::depth(it) > limits::NESTING)
        {
            self.has_overflowed = true;
            return self.refuse(place, format!(
                "the arguments of `{template}` grow without end, or past the limit of {MOST_USES} uses of {LONGEST_USE} characters; \
                 a rule may only call itself with the same arguments"
            ));
        }
        let mut name = Printer { shows_arguments: false }.application(template, &arguments);
        while !self.names.insert(name.clone()) {
            name.push('\'');
        }
        self.uses.add(key, name.clone());
        for Template { parameters, rule } in definitions.iter().rev() {
            let mut rule = rule.clone();
            rule.marks.template = Some(std::mem::replace(&mut rule.name.value, name.clone()));
            for alternative in &mut rule.alternatives {
                substitute(alternative, parameters, &arguments);
            }
            self.instances.push(Instance {
                name: name.clone(),
                place: rule.name.place,
                parameters: parameters.clone(),
                arguments: arguments.clone(),
            });
            self.pending.push(rule);
        }
        Term::Name(name)
    }
}

fn substitute(expr: &mut Expr, parameters: &[String], arguments: &[Expr]) {
    let position = |name: &String| parameters.iter().position(|it| it == name);
    match &expr.value {
        Term::Name(name) => {
            let argument = position(name).and_then(|at| arguments.get(at));
            if let Some(argument) = argument {
                expr.value = Term::Argument(Box::new(argument.clone()));
            }
        }
        _ => {
            for child in expr.children_mut() {
                substitute(child, parameters, arguments);
            }
        }
    }
}
