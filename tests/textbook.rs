//! Classroom grammars with their known answers.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Count, Element, Engine, Grammar, Symbol, Table, grammar};

/// Each row of `table`, shortest first, with each cell's names in alphabetical order.
fn rows(table: &Table) -> Vec<String> {
    let cell = |span| {
        let mut names: Vec<&str> = table.cell(span).collect();
        names.sort_unstable();
        names.concat()
    };
    let row = |length| {
        (0..=table.symbols() - length)
            .map(|start| cell(start..start + length))
            .collect::<Vec<_>>()
            .join(",")
    };
    (1..=table.symbols()).map(row).collect()
}

fn assert_normal(cnf: &Grammar) {
    let start = cnf.iter().next().unwrap().name();
    for (rule, body) in
        cnf.iter().flat_map(|rule| rule.alternatives().map(move |body| (rule, body)))
    {
        match body.elements().collect::<Vec<_>>()[..] {
            [] => assert_eq!(rule.name(), start),
            [Element::Terminal(_)] => {}
            [Element::Rule(left), Element::Rule(right)] => {
                assert!(left != start && right != start, "{rule}")
            }
            _ => panic!("{rule}"),
        }
    }
}

#[test]
fn the_table_of_baaba() {
    grammar! { S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
    assert!(recognize("baaba") && !recognize("baab"));
    assert_eq!(
        rows(&table("baaba").unwrap()),
        ["B,AC,AC,B,AC", "AS,B,CS,AS", ",B,B", ",ACS", "ACS"]
    );
    assert_eq!(rows(&table("bb").unwrap()), ["B,B", ""]);
    assert_eq!(
        table("ba").unwrap().to_string(),
        "length | 0   | 1\n2      | S A\n1      | B   | A C"
    );
    assert_eq!(CNF.to_string(), GRAMMAR.to_string());
}

#[test]
fn the_table_of_dab() {
    grammar! { S -> A B | A C | a; A -> D A | a; B -> b | d; C -> B C | c; D -> d; }
    assert!(recognize("dab"));
    assert_eq!(rows(&table("dab").unwrap()), ["BD,AS,B", "A,S", "S"]);
}

#[test]
fn first_and_follow() {
    grammar! { S -> C '$'; A -> b | ε; B -> '+' S | ε; C -> A '(' C ')' | a B; }
    let show = |sets: &grammar::Sets<Rule>| {
        sets.iter().map(|(_, set)| set.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(show(&FIRST), ["{'(', 'a', 'b'}", "{'b', ε}", "{'+', ε}", "{'(', 'a', 'b'}"]);
    assert_eq!(show(&FOLLOW), ["{'$', ')', ε}", "{'('}", "{'$', ')'}", "{'$', ')'}"]);
    assert!(
        FIRST[Rule::A].contains('b')
            && FIRST[Rule::A].contains_epsilon()
            && !FIRST[Rule::A].contains('a')
    );

    let first = |string: &str| {
        let symbol = |it: char| {
            FIRST
                .iter()
                .find(|(rule, _)| rule.name().starts_with(it))
                .map_or(Symbol::Terminal(it), |(rule, _)| Symbol::Rule(rule))
        };
        FIRST.of(string.chars().map(symbol)).to_string()
    };
    let expected = [
        "{'a'}",
        "{'+', 'b', ε}",
        "{'$', 'b'}",
        "{'(', '+', 'a', 'b'}",
        "{'(', 'a', 'b'}",
        "{'b', 'z'}",
        "{ε}",
    ];
    assert_eq!(["aBA", "AB", "A$B", "BS", "CB", "Az", ""].map(first), expected);
}

#[test]
fn reduction() {
    grammar! { #[allow(undefined, unreachable)] S -> a A | a b; A -> B C; B -> b a; D -> a b | ε; }
    assert_eq!(CNF.to_string(), "S -> T_a T_b;\nT_a -> 'a';\nT_b -> 'b';");
    assert!(recognize("ab") && FIRST[Rule::B].is_empty() && FIRST[Rule::D].is_empty());
}

#[test]
fn chomsky_normal_form() {
    grammar! { mod start; S -> a A S a | c; A -> A b c | c; }
    grammar! { mod empty; S -> A b B | d; A -> C A b | B; B -> c S d | ε; C -> a | x d; }
    grammar! { mod units; A -> B | C; B -> 0 B 1 | 0 1; C -> D | E; D -> 1 D 0 | 1; E -> 0 E | 0; }
    grammar! { #[allow(cycle)] mod cycle; S -> A S A | a B; A -> B | S; B -> b | ε; }
    grammar! { #[explain] mod pairs; E -> T | E '+' T; T -> F | T '*' F; F -> I | '(' E ')'; I -> a | b | I a | I b | I 0 | I 1; }
    [&start::CNF, &empty::CNF, &units::CNF, &cycle::CNF, &pairs::CNF]
        .into_iter()
        .for_each(assert_normal);

    assert!(start::CNF.to_string().starts_with("S_0 -> ") && start::recognize("acbcca"));
    assert!(empty::recognize("b") && empty::recognize("xdbbcdd") && !empty::recognize(""));
    assert!(units::CNF.iter().all(|rule| rule.name() != "C") && units::recognize("110"));
    assert!(
        cycle::recognize("bab")
            && !cycle::recognize("bb")
            && cycle::FIRST[cycle::Rule::A].contains_epsilon()
    );
    let unit_pairs =
        pairs::EXPLANATION.lines().find(|line| line.contains("unit rules alone")).unwrap();
    assert_eq!(unit_pairs.matches("`(").count(), 10);
}

#[test]
fn a_derivation_in_normal_form_takes_2n_minus_1_steps() {
    grammar! { S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
    assert_eq!(parse("baaba").checked(&GRAMMAR).unwrap().leftmost().count() - 1, 9);
}

#[test]
fn ambiguity() {
    grammar! { mod brackets; S -> S S | '(' S ')' | '(' ')'; }
    grammar! { mod catalan; S -> S S | a; }
    grammar! { mod sums; E -> E '+' E | E '*' E | '(' E ')' | a; }
    grammar! { mod inherent; S -> X Twos | Zeros Y; X -> 0 X 1 | ε; Y -> 1 Y 2 | ε; Zeros -> 0*; Twos -> 2*; }
    grammar! { #[input(words)] mod dangling; S -> if E then S | if E then S else S | x; E -> b; }
    assert_eq!(brackets::forest("()()()").unwrap().count(), Count::Exact(2));
    assert_eq!(
        catalan::forest(&"a".repeat(60)).unwrap().count(),
        Count::Exact(405_944_995_127_576_985_730_643_443_367_112)
    );
    assert_eq!(catalan::forest(&"a".repeat(80)).unwrap().count(), Count::Huge);
    assert_eq!(sums::forest("a+a*a").unwrap().count(), Count::Exact(2));
    assert_eq!(inherent::forest("012").unwrap().count(), Count::Exact(2));
    assert!(!inherent::recognize("0112"));

    let group = |text| {
        sums::parse(text)
            .checked(&sums::GRAMMAR)
            .unwrap()
            .root()
            .children()
            .map(|child| child.text())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [group("a+a*a"), group("a*a+a"), group("a+a+a")],
        [["a", "a*a"], ["a*a", "a"], ["a+a", "a"]]
    );
    let words: Vec<&str> = "if b then if b then x else x".split(' ').collect();
    assert_eq!(dangling::forest(&words).unwrap().count(), Count::Exact(2));
    assert_eq!(
        dangling::parse(&words).checked(&dangling::GRAMMAR).unwrap().root().alternative(),
        0
    );
}

#[test]
fn palindromes() {
    grammar! { #[deny(ambiguous)] P -> ε | 0 | 1 | 0 P 0 | 1 P 1; }
    assert_eq!(ENGINE, Engine::Cyk);
    for bits in (1..4096).map(|number| format!("{number:b}")) {
        let word = &bits[1..];
        assert_eq!(recognize(word), word.chars().eq(word.chars().rev()), "{word}");
    }
}

#[test]
fn ll1() {
    grammar! { #[explain] #[deny(ambiguous)] B -> '(' R B | ε; R -> ')' | '(' R R; }
    assert_eq!(ENGINE, Engine::Ll1);
    let tree = parse("(())()").checked(&GRAMMAR).unwrap();
    let leftmost: Vec<String> =
        tree.leftmost().map(|form| form.to_string().replace(' ', "")).collect();
    assert_eq!(leftmost, ["B", "(RB", "((RRB", "(()RB", "(())B", "(())(RB", "(())()B", "(())()"]);
    let rightmost: Vec<String> =
        tree.rightmost().map(|form| form.to_string().replace(' ', "")).collect();
    assert_eq!(rightmost, ["B", "(RB", "(R(RB", "(R(R", "(R()", "((RR()", "((R)()", "(())()"]);
    assert!(
        EXPLANATION.contains("| `B` | `{ε}` | `B -> ε` |\n| `R` | `{')'}` | `R -> ')'` |"),
        "{EXPLANATION}"
    );
}

#[test]
fn regular() {
    grammar! { #[explain] Q1 -> a Q1 | b Q2; Q2 -> a Q3 | b Q2 | ε; Q3 -> a Q1 | b Q2 | ε; }
    assert_eq!(ENGINE, Engine::Dfa);
    assert_eq!(["aab", "aba", "baa", ""].map(recognize), [true, true, false, false]);
    let automaton = EXPLANATION.split("## Automaton").nth(1).unwrap();
    assert!(
        automaton.contains("has 3 states") && automaton.contains(&GRAMMAR.to_string()),
        "{automaton}"
    );
}

#[test]
fn words_in_any_script() {
    grammar! {
        #[input(words)]
        VÝROK -> PŘÍVLASTEK PODMĚT PŘÍSUDEK;
        PŘÍVLASTEK -> malý | velký; PODMĚT -> pes | kocour; PŘÍSUDEK -> běží | leží | spí;
    }
    let words = ["malý", "velký", "pes", "kocour", "běží", "leží", "spí"];
    assert_eq!(
        (0..343).filter(|n| recognize(&[words[n / 49], words[n / 7 % 7], words[n % 7]])).count(),
        12
    );
    assert_eq!(
        parse(&["malý", "pes", "spí"]).checked(&GRAMMAR).unwrap().to_string(),
        r#"(VÝROK (PŘÍVLASTEK "malý") (PODMĚT "pes") (PŘÍSUDEK "spí"))"#
    );
    assert_eq!(Rule::PŘÍSUDEK.name(), "PŘÍSUDEK");
}

#[test]
fn classic_bnf() {
    grammar! { #[file("tests/grammars/parameters.bnf")] #[start("parameter list")] }
    assert_eq!(["()", "(1,-23,+4)", "(1,)", "1"].map(recognize), [true, true, false, false]);
    assert_eq!(Rule::unsigned_integer.name(), "unsigned integer");
}

#[test]
fn the_working_of_a_table_names_a_body_and_a_split() {
    grammar! { #[engine(dense)] S -> A B | A C | a; A -> D A | a; B -> b | d; C -> B C | c; D -> d; }
    assert!(ENGINE == grammar::Engine::Dense && recognize("dab") && !recognize("dad "));
    let working = "\
length | 0   | 1   | 2
3      | S
2      | A   | S
1      | B D | S A | B
input  | d   | a   | b

0..1: B -> 'd'
0..1: D -> 'd'
1..2: S -> 'a'
1..2: A -> 'a'
2..3: B -> 'b'
0..2: A -> D A, split at 1
1..3: S -> A B, split at 2
0..3: S -> A B, split at 2";
    assert_eq!(format!("{:#}", table("dab").unwrap()), working);
    assert_eq!(["dab", "da", ""].map(|word| table(word).unwrap().accepts()), [true, false, false]);
}

#[test]
fn the_working_shows_any_kind_of_symbol() {
    grammar! { mod text; S -> '0'..='9' ' ' | ε; }
    grammar! { #[input(words)] mod words; S -> big dog; }
    grammar! { #[skip(W)] mod lexed; S -> N "+="; #[token] N -> 'a'..='z'+; W -> ' '; }
    for (table, line) in [
        (text::table("7 "), "input  | 7   | \" \"\n\n0..1: T_1 -> '0'..='9'\n"),
        (text::table(""), "\n0..0: S -> ε"),
        (words::table(&["big", "dog"]), "input  | big   | dog\n"),
        (lexed::table(" ab +="), "input  | ab | +=\n"),
    ] {
        let working = format!("{:#}", table.unwrap());
        assert!(working.contains(line), "{working}");
    }
}

#[test]
fn first_and_follow_print_a_line_for_each_rule_and_show_their_rounds() {
    grammar! { #[explain] S -> C '$'; A -> b | ε; B -> '+' S | ε; C -> A '(' C ')' | a B; }
    let first = "FIRST(S) = {'(', 'a', 'b'}\nFIRST(A) = {'b', ε}\nFIRST(B) = {'+', ε}\nFIRST(C) = {'(', 'a', 'b'}";
    assert_eq!(FIRST.to_string(), first);
    assert!(FOLLOW.to_string().starts_with("FOLLOW(S) = {'$', ')', ε}\nFOLLOW(A) = {'('}\n"));
    assert_eq!(FIRST.of_rules([Rule::A, Rule::B]).to_string(), "{'+', 'b', ε}");
    assert_eq!(FIRST.of_rules([Rule::B, Rule::S]).to_string(), "{'(', '+', 'a', 'b'}");
    assert_eq!(FIRST.of_rules([]).to_string(), "{ε}");
    for line in [
        "| `S` | `{}` | `{'(', 'a', 'b'}` |",
        "Round 3 changes nothing.",
        "| `S` | `{ε}` | `{'$', ')', ε}` |",
    ] {
        assert!(EXPLANATION.contains(line), "{line} is not in {EXPLANATION}");
    }
}

#[test]
fn a_step_that_changes_nothing_says_so() {
    grammar! { #[explain] S -> A A; A -> a; }
    assert_eq!(EXPLANATION.matches("This step changes nothing.").count(), 6);
}

#[test]
fn the_dense_engine_takes_tokens_that_need_no_parser() {
    grammar! {
    #[engine(dense)] #[skip(W)] #[indent(Newline, Indent, Dedent)]
    S -> (N Newline (Indent S Dedent)?)+; #[token] N -> 'a'..='z'+; W -> ' ';
    }
    assert!(recognize(&"ab\n  c\n".repeat(40)) && !recognize("a\n  b\n c\n") && !recognize("a b"));
}
