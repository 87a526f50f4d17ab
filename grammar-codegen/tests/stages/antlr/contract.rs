//! What ANTLR does with each feature, and what is said of a file that is wrong.

use super::{answer, of_files};
use crate::driver::{Language, compile_files};
use grammar_codegen::internals::{Check, Place};
use grammar_runtime::__private::Session;
use grammar_runtime::{ErrorKind, Limits};

fn combined(rules: &str) -> Language {
    of_files("", &[("G.g4", format!("grammar G; {rules}"))]).unwrap()
}

fn split(lexer: &str) -> Language {
    let parser = "parser grammar P; options { tokenVocab = L; } s: .* EOF;".to_owned();
    of_files("", &[("P.g4", parser), ("L.g4", format!("lexer grammar L; {lexer}"))]).unwrap()
}

/// Each token of `input` with its rule, or the offset of the error.
fn tokens(language: Language, input: &str) -> String {
    if let Err(error) = answer(language, input) {
        return format!("{:?} at {}", error.kind(), error.offset());
    }
    let tree = language.parse(input).unwrap();
    let named = tree
        .root()
        .children()
        .map(|it| (&language.compiled.grammar.rules[it.rule()].name, it.text()));
    Vec::from_iter(named.filter(|it| it.0 != "EOF").map(|(name, text)| format!("{name}:{text}")))
        .join(" ")
}

#[test]
fn tokens_are_cut_as_antlr_cuts_them() {
    const NESTED: &str = "C: '/*' (C | .)*? '*/'; X: .;";
    const STRINGS: &str = "O: '\"' -> more, pushMode(S); X: 'x'; C: '}' -> popMode; mode S; T: '\"' -> popMode; M: . -> more;";
    for (lexer, input, expected) in [
        ("A: '<' .*? '>' '!';", "<a>b>!", "A:<a>b>!"),
        (r#"S: '"' ('\\"' | .)*? '"'; X: .;"#, r#""a\"b""#, r#"S:"a\"b""#),
        (r#"S: '"' (. | '\\"')*? '"'; X: .;"#, r#""a\"b""#, r#"S:"a\" X:b X:""#),
        ("A: 'a'; ERR: . -> channel(HIDDEN); B: 'b';", "aba", "A:a A:a"),
        ("A: 'a' W; W: ' ' -> skip;", "a  ", "A:a "),
        ("options { caseInsensitive = true; } A: 'é' 'я'; B: ~[a];", "ÉЯA", "Unexpected at 4"),
        (r"A options { caseInsensitive = true; }: 'a' [\p{Ll}]; B: .;", "AbAB", "A:Ab B:A B:B"),
        (NESTED, "/*a/*b*/c*/", "C:/*a/*b*/c*/"),
        (NESTED, "/*a/*b*/", "C:/*a/*b*/"),
        (NESTED, "/*/*/*/*/* */ */ */ */ */x", "C:/*/*/*/*/* */ */ */ */ */ X:x"),
        ("A: 'a'; B: 'a' EOF;", "aa", "A:a B:a"),
        ("tokens { D } A: 'a' -> type(D);", "a", "D:a"),
        (STRINGS, "x\"ab\"x", "X:x T:\"ab\" X:x"),
        (STRINGS, "x\"ab", "Incomplete at 1"),
        (STRINGS, "x}", "Unexpected at 1"),
        ("A: 'a' -> pushMode(M); mode M; B: 'b'; E: -> popMode, skip;", "abba", "A:a B:b B:b A:a"),
        ("A: 'a'*;", "ab", "Unexpected at 1"),
        (
            r"G: [\p{Script=Greek}]; B: [\p{InBasic_Latin}]; E: [\p{Emoji}\p{Cs}]; O: [\P{L}];",
            "αa😀€",
            "G:α B:a E:😀 O:€",
        ),
    ] {
        assert_eq!(tokens(split(lexer), input), expected, "{lexer}");
    }
}

#[test]
fn left_recursion_has_antlrs_precedence() {
    for (operators, input, expected) in [
        ("e '+' e | e '-' e", "a-a+a", "(a-(a+a))"),
        ("e '*' e | '-' e | e '!'", "a*-a*a", "(a*(-(a*a)))"),
        ("e '*' e | '-' e | e '!'", "a!*a", "((a!)*a)"),
        ("'-' (e) | e '+' e", "-a+a", "(-(a+a))"),
        ("<assoc=right> l=e '^' r+=e {act();}", "a^a^a", "(a^(a^a))"),
        ("e '^'<assoc=right> e", "a^a^a", "((a^a)^a)"),
    ] {
        let tree = combined(&format!("e: {operators} | 'a';")).parse(input).unwrap();
        let shown = tree.to_string().replace(r#"(e "a")"#, "a").replace(['e', ' ', '"'], "");
        assert_eq!(shown, expected, "{operators}");
    }
}

#[test]
fn imports_rank_after_their_importer() {
    let files = [
        ("A.g4", "grammar A; import B; s: w+ EOF; X: 'x'; Y: 'y';"),
        ("B.g4", "grammar B; import A, C; w: X | Y | Z | 'xx'; Y: 'q'; Z: [a-z];"),
        ("C.g4", "lexer grammar C; W: ' ' -> skip;"),
    ];
    let tree = of_files("", &files).unwrap().parse("x q xx").unwrap();
    assert_eq!(tree.to_string(), r#"(s (w (X "x")) (w (Z "q")) (w "xx") (EOF ""))"#);
}

#[test]
fn the_macro_may_add_to_a_grammar() {
    let file =
        [("G.g4", "grammar G; s: w+ EOF; w: 'if' | 'do' | N; IF: 'if'; N: [0-9]; S: ' ' -> skip;")];
    let accepts = |rules: &str, input: &str| answer(of_files(rules, &file).unwrap(), input).is_ok();
    assert!(accepts("#[ignore_case]", "IF Do") && !accepts("", "IF"));
    assert!(accepts("#[replace] S -> '_';", "1_2") && accepts("S -> '_';", "1_ 2"));
    assert!(accepts("w -> Word '!' \"if\"; #[token] Word -> Part+; Part -> 'x';", "xx! if"));
}

#[test]
fn a_file_is_the_same_however_it_is_saved() {
    const TEXT: &str = "// é\ngrammar G;\ns: 'é' // more\n  | A;\nA: [ü];\n";
    let utf16 = format!("\u{feff}{TEXT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = TEXT.chars().map(|it| it as u8).collect();
    let saved: [Vec<u8>; 4] =
        [TEXT.replace('\n', "\r\n").into(), TEXT.replace('\n', "\r").into(), utf16, latin];
    for bytes in saved {
        let language = of_files("", &[("G.g4", bytes)]).unwrap();
        assert!(language.accepts("é") && language.accepts("ü") && !language.accepts("u"));
    }
}

#[test]
fn a_mistake_is_one_message_at_its_place() {
    let deep = format!("s: {}", "(".repeat(100_000));
    for (rules, at, message) in [
        ("s: (A; A: 'a';", "(A", "not closed by `)`"),
        ("s: 'a' t: 'b';", ": 'b'", "expected more of this rule, or `;`"),
        (r"s: A; A: '\q';", "q", "escape is unknown"),
        ("s: A; A: [z-a];", "z", "reversed"),
        (r"s: A; A: [\p{Klingon}];", "\\p", "is not supported"),
        ("s: A; A: 'a' -> pushMode(M);", "M)", "no mode `M`"),
        ("s: A; A: 'a' -> skp;", "skp", "unknown command"),
        ("s: 'a' t;", "t;", "`t` is undefined"),
        ("s: t 'a'; t: s | 'b';", "s:", "left-recursive (s -> t -> s)"),
        ("s: A; A: A 'a' | 'b';", "A:", "left-recursive"),
        ("s: 'a'; s : 'b';", "s :", "defined already"),
        ("s: {p()}? 'a';", "{", "a predicate"),
        ("options { superClass = B; } s: 'a';", "super", "a `superClass`"),
        ("s: 'a' { never", "{", "not closed by `}`"),
        ("import Missing; s: t;", "Missing", "`Missing` is not found"),
        (&deep, &deep[103..], "nested past the limit"),
    ] {
        let text = format!("grammar G; {rules}");
        let (_, findings) = compile_files("", &[("G.g4", &text)]);
        let [only] = &findings[..] else { panic!("{message}: {findings:?}") };
        assert!(only.message.contains(message) && only.warning.is_none(), "{only:?}");
        assert_eq!(only.place, Place::File(text.rfind(at).unwrap()), "{message}");
    }
}

#[test]
fn some_things_only_warn() {
    let warnings = |options: &str, rules: &str| {
        let (_, findings) = compile_files(options, &[("G.g4", format!("grammar G; {rules}"))]);
        Vec::from_iter(findings.into_iter().map(|it| it.warning))
    };
    const ACTIONS: &str = "@header { import x; } s[int a] returns [int[] b] @init { '}' } : { \"}\" } 'a' { /* } */ };";
    assert_eq!(warnings("", ACTIONS), [Some(Check::HostCode)]);
    assert_eq!(warnings("#[allow(host_code)]", "s: {p()}?<fail='x'> 'a' {q();};"), []);
    assert_eq!(warnings("", "s: 'a' | B;"), [Some(Check::Undefined)]);
    assert_eq!(warnings("", "s: A; A: 'a'*;"), [Some(Check::Empty)]);
    assert_eq!(warnings("", "s: 'a'; unused: unused2; unused2: 'b' unused2;"), []);
}

#[test]
fn deep_tokens_end_soon() {
    let language = split("C: '/*' (C | .)*? '*/'; B: '(' B* ')'; W: [a-z] W?; X: .;");
    let brackets = "(".repeat(100_000) + &")".repeat(100_000);
    assert!(language.accepts(&brackets) && language.accepts(&"w".repeat(1_000_000)));
    let error = language.parse(&"/* ".repeat(100_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn samples_are_sentences() {
    let lexer = "lexer grammar L; O: '<' -> pushMode(M); T: ~'<'+; mode M; N: [a-z]+; C: '>' -> popMode; S: ' ' -> skip;";
    let parser = "parser grammar P; options { tokenVocab = L; } s: (T | '<' N+ '>')+ EOF;";
    let language = of_files("", &[("P.g4", parser), ("L.g4", lexer)]).unwrap();
    let samples = Vec::from_iter(
        (0..20).map(|seed| language.sample(&mut Session::new(Limits::new()), seed, 30)),
    );
    assert!(
        samples.iter().all(|it| language.accepts(it)) && samples.iter().any(|it| it.contains('>'))
    );
}

#[test]
fn the_start_is_not_a_rule_that_only_ends_a_statement() {
    let start = |files: &[(&str, &str)]| {
        let (compiled, findings) = compile_files("", files);
        let warnings = Vec::from_iter(findings.iter().map(|it| it.warning.unwrap()));
        (compiled.grammar.rule(compiled.grammar.start).name.clone(), warnings)
    };
    let statements = "grammar G; program: stat+; stat: ID '=' ID eos; eos: ';' | EOF; ID: [a-z];";
    assert_eq!(start(&[("G.g4", statements)]), ("program".into(), vec![]));
    let name_first = "grammar G; name: ID; program: (name ';')*; ID: [a-z];";
    assert_eq!(start(&[("G.g4", name_first)]), ("name".into(), vec![Check::Start]));
    let imported =
        [("A.g4", "grammar A; import B; a: 'a' b;"), ("B.g4", "grammar B; b: 'b'; all: b+ EOF;")];
    assert_eq!(start(&imported), ("all".into(), vec![Check::Start]));
}

#[test]
fn a_surrogate_pair_is_one_character() {
    let language = combined(r"s: '\uD83D\uDE00' A; A: 'a\uD83D\uDE01';");
    assert!(language.accepts("😀a😁"));
}

#[test]
fn a_rule_with_options_is_no_alias_of_its_string() {
    let language = combined(
        "s: 'go' ID; GO options {caseInsensitive=true;}: 'go'; ID: [a-z]; W: ' ' -> skip;",
    );
    assert!(language.accepts("go x") && !language.accepts("GO x"));
}

#[test]
fn odd_but_valid_files_are_read() {
    let files = [
        ("Set.g4", "grammar Set; options {tokenVocab=Words;} s: WORD+;"),
        ("Words.g4", "lexer grammar Words; WORD: [a-z]+; W: ' ' -> skip;"),
    ];
    assert!(of_files("", &files).unwrap().accepts("ab c"));
    assert!(combined("s: r[7 // 2] 'b'; r[int n]: 'a';").accepts("ab"));
    assert!(combined("s: 'a' { x = \"one\n } two\" } 'b';").accepts("ab"));
}

#[test]
fn what_is_not_supported_is_called_so() {
    for lexer in
        ["A: 'a' -> type(1);", r"A: [\p{Blk=Latin_1_Sup}];", r"A: [\p{East_Asian_Width=Wide}];"]
    {
        let error = of_files("", &[("G.g4", format!("grammar G; s: A; {lexer}"))]).err();
        assert!(error.is_some_and(|it| it.contains("is not supported")), "{lexer}");
    }
}

#[test]
fn predicates_can_be_given_values() {
    let file = [(
        "G.g4",
        "grammar G; s: {old()}? 'a' | { new() }? 'b' | {old()}? 'c' | N; N: [0-9] | {hex()}? [d-f];",
    )];
    let accepted = |values: &str| {
        let language = of_files(&format!("#[predicates({values})]"), &file)?;
        Ok(String::from_iter(
            "abcd1".chars().filter(|it| answer(language, &it.to_string()).is_ok()),
        ))
    };
    assert_eq!(accepted(r#""old()" = true, "new()" = false, "hex()" = false"#), Ok("ac1".into()));
    assert_eq!(accepted(r#""old()" = false, "new()" = true, "hex()" = true"#), Ok("bd1".into()));

    let unset: String = accepted(r#""hex()" = true"#).unwrap_err();
    assert_eq!(
        ["old()", "new()", "hex()"].map(|it| unset.matches(&format!("{it:?}")).count()),
        [1, 1, 0],
        "{unset}"
    );
    let unknown = accepted(r#""old()" = true, "new()" = true, "hex()" = true, "x()" = true"#);
    assert!(unknown.is_err_and(|it| it.contains("x()")));
}

#[test]
fn messages_name_a_token_of_one_string_by_that_string_and_the_end_once() {
    let language = combined("s: ID (SCOL | OPEN_PAR)* EOF; SCOL: ';'; OPEN_PAR: '('; ID: [a-z];");
    let message = language.parse("aa").unwrap_err().to_string();
    assert!(message.ends_with("expected ';', '(' or the end of the input"), "{message}");
}

#[test]
fn an_input_without_text_is_one_error() {
    for input in ["#[input(Token)]", "#[input(words)]"] {
        let (_, findings) = compile_files(input, &[("G.g4", "grammar G; s: A B; A: 'a'; B: 'b';")]);
        assert!(
            matches!(&findings[..], [only] if only.message.contains("lexer of its own")),
            "{findings:?}"
        );
    }
}
