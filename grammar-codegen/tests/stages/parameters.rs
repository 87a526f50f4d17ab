use super::oracle::{Draw, Expr, Grammar, all_inputs, name};
use super::{LENIENT, Language};
use fastrand::Rng;

/// What stands for the parameter, and for the rule that has it, until they are printed.
const PARAMETER: usize = 100;
const TEMPLATE: usize = 101;

fn replaced(expr: &Expr, replace: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
    replace(expr).unwrap_or_else(|| match expr {
        Expr::Sequence(items) => {
            Expr::Sequence(items.iter().map(|it| replaced(it, replace)).collect())
        }
        Expr::Choice(items) => Expr::Choice(items.iter().map(|it| replaced(it, replace)).collect()),
        Expr::Repeat(inner, min, max) => {
            Expr::Repeat(Box::new(replaced(inner, replace)), *min, *max)
        }
        leaf => leaf.clone(),
    })
}

/// A random grammar with two uses of one more rule, the second with the first in its argument: with
/// parameters, and written out.
fn both_ways(seed: u64) -> [String; 2] {
    let (Grammar(mut rules), rng) = (Grammar::random(seed), &mut Rng::with_seed(seed));
    let (count, parts) = (rules.len(), rules.concat());
    let part = |rng: &mut Rng| parts[rng.index(..parts.len())].clone();
    let scatter = |expr: &Expr, new: [usize; 2], rng: &mut Rng| {
        replaced(expr, &mut |it| {
            (it.leaves() == [it] && rng.index(..2) == 0)
                .then(|| Expr::Rule(new[rng.index(..3) / 2]))
        })
    };
    let mut body = Vec::from_iter((0..2).map(|_| scatter(&part(rng), [PARAMETER, TEMPLATE], rng)));
    body.push(Expr::Rule(PARAMETER));
    let arguments = [part(rng), Expr::Sequence(vec![Expr::Rule(count), part(rng)])];
    rules[0].extend([scatter(&part(rng), [count, count + 1], rng), Expr::Rule(count + 1)]);

    let (x, own, first) = (name(PARAMETER), name(TEMPLATE), format!("T<({})>", arguments[0]));
    let second = format!("T<({})>", arguments[1].to_string().replace(&name(count), &first));
    let uses = Grammar(rules.clone())
        .to_string()
        .replace(&name(count), &first)
        .replace(&name(count + 1), &second);
    let alternatives = Vec::from_iter(body.iter().map(|it| format!("({it})"))).join(" | ");
    let template = format!("T<X> -> {};", alternatives.replace(&x, "X").replace(&own, "T<X>"));
    for (at, argument) in arguments.iter().enumerate() {
        let mut fill = |it: &Expr| match *it {
            Expr::Rule(PARAMETER) => Some(argument.clone()),
            Expr::Rule(TEMPLATE) => Some(Expr::Rule(count + at)),
            _ => None,
        };
        rules.push(body.iter().map(|it| replaced(it, &mut fill)).collect());
    }
    [uses + &template, Grammar(rules).to_string()]
}

#[test]
fn a_grammar_with_parameters_is_the_same_as_it_is_written_out() {
    let mut with_uses = 0;
    for seed in 0..400 {
        let sources = both_ways(seed);
        let languages = sources.each_ref().map(|it| Language::new(&format!("{LENIENT} {it}")));
        let first_use = languages[0].compiled.grammar.variants.len() - 1;
        for input in all_inputs(3) {
            let [short, long] = languages.map(|language| {
                let forest = language
                    .forest(&input)
                    .map_err(|it| (it.offset(), it.expected().to_string()))?;
                let tree = language.trees(&forest).next().unwrap();
                let nodes =
                    tree.nodes().map(|it| (it.rule().min(first_use), it.alternative(), it.span()));
                Ok::<_, (usize, String)>((forest.count(), Vec::from_iter(nodes)))
            });
            assert_eq!(short, long, "{sources:#?} on {input:?}");
            with_uses +=
                usize::from(short.is_ok_and(|it| it.1.iter().any(|node| node.0 == first_use)));
        }
    }
    assert!(with_uses > 1_000, "{with_uses}");
}

#[test]
fn a_list_that_may_end_with_its_separator_is_what_it_stands_for() {
    for (short, long) in [
        ("a* %% b", "(a (b a)* b?)?"),
        ("(a | c){2,3} %% (b b)", "(a | c) (b b (a | c)){1,2} (b b)?"),
    ] {
        let [short, long] = [short, long].map(|it| Language::new(&format!("{LENIENT} S -> {it};")));
        assert!(all_inputs(6).iter().all(|it| short.accepts(it) == long.accepts(it)));
    }
}
