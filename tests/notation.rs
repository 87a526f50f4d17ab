//! The inline notation, and each kind of input.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Count, Engine, ErrorKind, Symbol, Terminal, grammar};

#[test]
fn terminals_and_operators() {
    grammar! {
        #[start(r#type)]
        /// Doc comments may precede a rule.
        unused_yet -> "select"i ' ' !('"' | '\\') _;
        r#type -> unused_yet | 'a'..='c'{2} 'x'{1,2} 'y'{2,} | ('p' | "qq")+ 'r'? | λ;
        r#type -> '.' "" () 's'*
    }
    for text in ["SeLeCT é😀", "abxyy", "ccxxyyyy", "pqqp", "qqr", "", ".", ".ss"] {
        assert!(recognize(text), "{text}");
    }
    for text in ["select \"a", "select a", "axyy", "abxxxyy", "abxy", "q", "r", "s"] {
        assert!(!recognize(text), "{text}");
    }
    assert_eq!(parse(".s").checked(&GRAMMAR).unwrap().root().alternative(), 4);
    assert_eq!((Rule::r#type.name(), Rule::unused_yet.to_string()), ("type", "unused_yet".into()));
    assert_eq!(
        GRAMMAR.to_string(),
        "type -> unused_yet | 'a'..='c'{2} 'x'{1,2} 'y'{2,} | ('p' | \"qq\")+ 'r'? | ε | '.' 's'*;\n\
         unused_yet -> \"select\"i ' ' !('\"' | '\\\\') _;"
    );
}

#[test]
fn forty_optional_symbols() {
    grammar! {
        #[engine(cyk)]
        S -> A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B? A? B?;
        A -> a | '(' S ')';
        B -> b;
    }
    assert!(
        recognize(&"ab".repeat(20)) && recognize(&"b".repeat(20)) && !recognize(&"b".repeat(21))
    );
    assert!(CNF.iter().count() < 60);
}

#[test]
fn unicode_ranges() {
    grammar! { Word -> ('а'..='я' | '\u{4e00}'..='\u{9fff}' | '\u{d000}'..='\u{e100}')+; }
    assert!(recognize(&"да漢\u{d7ff}\u{e000}".repeat(40)) && !recognize("да\u{a000}"));
    assert_eq!(check("даx").unwrap_err().offset(), 4);
    assert_eq!(FIRST[Rule::Word].iter().next(), Some(Terminal::Chars('а'..='я')));
    assert_eq!(FIRST.of([Symbol::Terminal('б')]).to_string(), "{'б'}");
}

#[test]
fn bytes() {
    grammar! { #[input(bytes)] Frame -> b"\xff\x00" (0x00..=0x1f | b'a' | "é")* !0x0a; }
    assert!(
        recognize(b"\xff\x00\x01a\xc3\xa9\x80")
            && recognize(&[&b"\xff\x00"[..], &[7; 300], b"x"].concat())
    );
    assert!(FIRST[Rule::Frame].contains(0xff) && !FIRST[Rule::Frame].contains(b'a'));
    assert_eq!(
        check(b"\xff\x80").unwrap_err().to_string(),
        r#"offset 1: unexpected "\x80"; expected the rest of b"\xff\x00""#
    );
    assert_eq!(
        parse(b"\xff\x00ab").checked(&GRAMMAR).unwrap().to_string(),
        r#"(Frame "\xff\x00" "a" "b")"#
    );
    assert_eq!(table(b"\xff\x00a").unwrap().cell(0..3).next(), Some("Frame"));
}

#[test]
fn words() {
    grammar! { #[input(words)] Query -> "select"i Column+ from _; Column -> !(from | "select"i) | "SELECT"; }
    assert!(
        recognize(&["Select", "SELECT", "name", "from", "from"])
            && recognize(&["select", "x", "from", "y"].map(String::from))
    );
    let error = check(&["select", "sElect"]).unwrap_err();
    assert_eq!(
        (error.offset(), error.to_string()),
        (1, r#"offset 1: unexpected "sElect"; expected "SELECT" or _"#.into())
    );
    assert!(
        ["any", "thing"].iter().all(|word| error.expected().contains(word)
            && error.expected().contains(&word.to_uppercase()))
            && !error.expected().contains("from")
    );
    assert!(
        FIRST[Rule::Query].contains("SELECT")
            && FIRST[Rule::Query].contains("seLECT")
            && FOLLOW[Rule::Column].contains("from")
    );
    assert_eq!(
        parse(&["select", "x", "from", "y"])
            .checked(&GRAMMAR)
            .unwrap()
            .root()
            .children()
            .next()
            .unwrap()
            .text(),
        ["x"]
    );
    assert_eq!(
        GRAMMAR.iter().nth(1).unwrap().to_string(),
        r#"Column -> !("from" | "select"i) | "SELECT";"#
    );
}

/// It has no traits at all.
enum Token<'s> {
    Plus,
    Number(u32),
    Name(&'s str),
}
use Token::{Name, Number, Plus};

#[test]
fn tokens() {
    grammar! { #[input(Token<'a>)] mod sums; Sum -> Sum Token::Plus Atom | Atom; Atom -> [Token::Number(_)] | [Name(name) if name.len() == 1]; }
    assert_eq!(sums::ENGINE, Engine::Dfa);
    assert!(
        sums::recognize(&[Number(1), Plus, Name("x")])
            && !sums::recognize(&[Name("xy")])
            && !sums::recognize(&[])
    );
    assert!(
        sums::FIRST[sums::Rule::Sum].contains(&Number(7))
            && sums::FOLLOW[sums::Rule::Sum].contains(&Plus)
    );
    let error = sums::check(&[Number(1), Number(2)]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "offset 1: unexpected Token::Number; expected Token::Plus or the end of the input"
    );
    assert!(error.expected().contains(&Plus) && !error.expected().contains(&Number(1)));
    assert_eq!(
        sums::parse(&[Number(1)]).checked(&sums::GRAMMAR).unwrap().to_string(),
        "(Sum (Atom [Token::Number(_)]))"
    );
    assert_eq!(sums::table(&[Plus, Number(1)]).unwrap().cell(0..2).count(), 0);
}

#[test]
fn overlapping_patterns_on_every_engine() {
    macro_rules! on {
        ($($engine:ident)*) => {$({
            grammar! {
                #[input(Token<'_>)] #[engine($engine)]
                S -> Zero Token::Plus | Any Any | Token::Plus ![Number(0..=9)] _*;
                Zero -> [Number(0)];
                Any -> [Number(_)];
            }
            assert!(recognize(&[Number(0), Plus]) && recognize(&[Number(0), Number(0)]) && recognize(&[Plus, Number(10), Number(0)]));
            assert!(!recognize(&[Number(1), Plus]) && !recognize(&[Plus, Number(0)]));
            let error = check(&[Number(0)]).unwrap_err();
            assert!(error.kind() == ErrorKind::Incomplete && error.expected().contains(&Plus) && error.expected().contains(&Number(50)));
            assert_eq!(parse(&[Number(0), Number(0)]).checked(&GRAMMAR).unwrap().root().alternative(), 1);
            assert_eq!(forest(&[Plus, Name(""), Number(0)]).unwrap().count(), Count::Exact(1));
            assert!(table(&[Number(0)]).unwrap().cell(0..1).take(2).eq(["Zero", "Any"]));
        })*};
    }
    on!(dfa cyk);
    grammar! { #[input(Token<'_>)] #[engine(ll1)] S -> [Number(0)] S Token::Plus | [Number(_)]; }
    assert!(recognize(&[Number(0), Number(0), Plus]) && !recognize(&[Number(1), Number(0), Plus]));
}

#[test]
fn skip_and_atomic() {
    grammar! {
        #[skip(Blank)]
        Call -> Name '(' Sign Letter* ')';
        #[atomic] Name -> Letter Letter+;
        #[atomic] Sign -> "+-"?;
        Letter -> 'a'..='z' | '<' '>';
        Blank -> ' '+ | "/*" (Blank | 'x')* "*/";
    }
    let text = " /* /*x*/ */ f<> ( a < > )  ";
    let tree = parse(text).checked(&GRAMMAR).unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(Call (Name (Letter "f") (Letter "<" ">")) "(" (Sign) (Letter "a") (Letter "<" ">") ")")"#
    );
    assert_eq!(
        tree.root().children().map(|node| node.text()).collect::<Vec<_>>(),
        ["f<>", "", "a", "< >"]
    );
    assert_eq!(
        (tree.root().text(), forest(text).unwrap().count()),
        ("f<> ( a < > )", Count::Exact(1))
    );
    assert_eq!(
        ["f< >()", "f g()", "fg(+ -)", "fg( +- )"].map(recognize),
        [false, false, false, true]
    );
    assert!(
        GRAMMAR
            .to_string()
            .starts_with("#[skip(Blank)]\nCall -> Name '(' Sign Letter* ')';\n#[atomic] Name")
    );
    assert_eq!(
        table(" fg() ").unwrap().cell(0..6).next(),
        CNF.iter().next().map(|rule| rule.name())
    );
}

#[test]
fn a_file_with_rules_supplied_after_the_header() {
    grammar! { #[file("tests/grammars/list.abnf")] #[allow(redefined)] mod list; DIGIT -> '_'; item -> "nil"; }
    assert_eq!(["(1_0,nil,(café))", "(x)"].map(list::recognize), [true, false]);
}

#[test]
fn a_fragment_of_a_macro_keeps_its_grouping() {
    macro_rules! tagged {
        ($x:pat) => {
            grammar! { mod bare; S -> '<' $x '>'; }
            grammar! { mod grouped; S -> ($x) $x+; }
            grammar! { mod alone; S -> $x | 'c'; }
        };
    }
    tagged!('a' | 'b');
    assert!(bare::recognize("<a>") && !bare::recognize("<a") && grouped::recognize("aba"));
    assert_eq!(alone::parse("c").checked(&alone::GRAMMAR).unwrap().root().alternative(), 2);
}

#[test]
fn patterns_that_differ_inside_a_string_are_two() {
    struct S(&'static str);
    grammar! { #[input(S)] Both -> [S("a :: b")] [S("a::b")]; }
    assert!(recognize(&[S("a :: b"), S("a::b")]) && !recognize(&[S("a :: b"), S("a :: b")]));
}

#[test]
fn a_byte_in_any_base() {
    grammar! { #[input(bytes)] S -> 0b0100_0001 0o101 65u8 0x41u8 65 97u8..=98u8; }
    assert!(recognize(b"AAAA65b"));
}
