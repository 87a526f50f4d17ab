//! The stage that generates parsers: its flowgraphs against the oracles, and what it says of a grammar.

use super::LENIENT;
use super::flowgraphs::{Generated, Nodes, nodes, plan};
use super::oracle::trees::{Tree, Trees};
use super::oracle::{Grammar, all_inputs, climbing, operators::Table};
use fastrand::Rng;
use grammar_codegen::internals::flowgraph::{Instruction, Subject};
use grammar_codegen::internals::listing::terminals;

fn add_nodes(tree: &Tree, input: &str, nodes: &mut Nodes) {
    let first = nodes.len();
    tree.children.iter().for_each(|child| add_nodes(child, input, nodes));
    let offset = |count| input.chars().take(count).map(char::len_utf8).sum();
    let span = offset(tree.stretch.start)..offset(tree.stretch.end);
    nodes.extend(tree.stretch.rule.map(|rule| (rule, tree.alternative, span, nodes.len() - first)));
}

#[test]
fn flowgraphs_give_the_trees_of_brute_force() {
    let (mut generated, mut sentences) = (0, 0);
    for seed in 0..2000 {
        let (grammar, rng) = (Grammar::random(seed), &mut Rng::with_seed(seed));
        let Some(parser) = Generated::new(&format!("{LENIENT} {grammar}")) else { continue };
        for input in
            all_inputs(2).into_iter().chain((3..8).map(|length| grammar.input(rng, length)))
        {
            let expected = Trees::new(&grammar, &input).chosen().map(|tree| {
                let mut nodes = Vec::new();
                add_nodes(&tree, &input, &mut nodes);
                nodes
            });
            assert_eq!(parser.parse(&input), expected, "{grammar} on {input:?}");
            sentences += usize::from(expected.is_some());
        }
        generated += 1;
    }
    assert!(generated > 300 && sentences > 1_000, "{generated} {sentences}");
}

#[test]
fn flowgraphs_group_operators_as_precedence_climbing_does() {
    let (mut sentences, mut shared) = (0, 0);
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let table = Table::random(rng);
        let Some(parser) = Generated::new(&format!("#[allow(level, parentheses)] {table}")) else {
            continue;
        };
        let texts = [1, 2, 2, 2, 3, 3, 3, 3, 4, 4].map(|depth| table.sentence(rng, depth));
        for text in texts.iter().filter(|text| text.chars().count() <= 22) {
            let (found, tree) = (parser.parse(text), parser.language.parse_by_chart(text).ok());
            // A sentence that needs a restriction lifted is left to the tables.
            if found.is_some() || parser.language.compiled.parser.stands_alone {
                assert_eq!(found, tree.as_ref().map(nodes), "{table} on {text}");
                assert_eq!(
                    tree.map(|it| it.to_string()),
                    climbing::tree(&table, text),
                    "{table} on {text}"
                );
            }
            sentences += usize::from(found.is_some());
        }
        shared += usize::from(
            parser
                .parser
                .tree
                .0
                .iter()
                .any(|it| matches!(it, Instruction::Switch(Subject::Goal, _))),
        );
    }
    assert!(sentences > 1_500 && shared > 15, "{sentences} {shared}");
}

#[test]
fn a_flowgraph_can_be_read() {
    let Generated { language, parser } =
        Generated::new("#[input(words)] S -> '(' S ')' | x;").unwrap();
    let listing =
        parser.verdict.listing(&|classes| terminals(&language.compiled.lexicon.alphabet, classes));
    let shown = listing.lines().map(|line| format!("//! {line}\n")).collect::<String>();
    assert!(include_str!("../../src/generate/mod.rs").contains(&shown), "{listing}");
}

#[test]
fn common_shapes_are_generated() {
    let tokens =
        "#[token] N -> char::is_xid_start char::is_xid_continue*; Gap -> ' ' | \"//\" !'\\n'*;";
    let stratified: String =
        (0..17).map(|it| format!("E{it} -> E{it} \"o{it}\" E{0} | E{0};", it + 1)).collect();
    let levels: String =
        (0..17).map(|it| format!("#[left] E (\"o{it}\" | \"p{it}\") E |")).collect();
    let operands = |e| {
        format!(
            "{e} '[' E ']' | {e} '(' E* %% ',' ')' | {e} '.' N | '(' E ')' | '{{' (N ':' E)* % ',' '}}' | N"
        )
    };
    let statements: String =
        (0..60).map(|it| format!("\"k{it}\"i N ('=' E)? \"e{it}\"i S* ';' |")).collect();
    for rules in [
        "S -> \"if\" N S (\"else\" S)? | N;".to_owned(),
        "S -> \"if\" N S | \"if\" N S \"else\" S | N;".to_owned(),
        "E -> #[right] \"if\" E \"then\" E (\"else\" E)? | #[left] E '+' E | N;".to_owned(),
        "E -> #[left] E \"or\" E | #[right] \"not\" E | #[nonassoc] E '<' E | #[right] E '?' E ':' E | #[left] E '!' | N;".to_owned(),
        "E -> E '+' E | E '*' E | '(' E ')' | N;".to_owned(),
        "S -> N+ % ',' '=' N | N+ % ',' ':' | '*' O N; O -> '&' | ε;".to_owned(),
        "S -> L<N> L<L<'!'>>; L<X> -> '[' X* %% ',' ']';".to_owned(),
        format!("E -> E0; {stratified} E17 -> '-' E17 | P; P -> {};", operands("P")),
        format!("E -> {levels} #[right] '-' E | #[left] {};", operands("E")),
        format!("S -> {statements} E ';'; E -> {levels} #[right] '-' E | #[left] {};", operands("E")),
    ] {
        let (_, reason) = plan(&format!("#[skip(Gap)] {rules} {tokens}"));
        assert!(reason.starts_with("The parser is generated"), "{rules}: {reason}");
    }
}

#[test]
fn the_reason_names_what_keeps_a_grammar_on_the_tables() {
    let many: String = (0..1_500).map(|it| format!("\"a{it}\" S \"b{it}\" | ")).collect();
    for (rules, cause) in [
        (
            "S -> 0 S 0 | 0;",
            "it has a conflict at the lookahead `{'0'}`, where `S` can go on and `S -> '0'` can end",
        ),
        (
            "S -> A | B; A -> a; B -> a;",
            "it has a conflict at the end of the input, where `A -> 'a'` can end and `B -> 'a'` can end",
        ),
        (
            "S -> O a b | a c; O -> x | ε;",
            "it has a conflict at the lookahead `{'a'}`, where `S` can go on and `O` can be empty",
        ),
        (
            "#[skip(Gap)] S -> x '/' x; Gap -> \"/*\" ~\"*/\";",
            "it has a conflict at the lookahead `{'/'}`, where skipped text can go on and `'x'` can end",
        ),
        ("#[engine(cyk)] S -> a;", "the grammar asks for a general engine with `#[engine]`"),
        (&format!("#[input(words)] S -> {many} x;"), "it would be too large to compile quickly"),
    ] {
        assert_eq!(
            plan(rules).1,
            format!("The parser runs on tables, and is not generated as Rust code: {cause}.")
        );
    }
}
