//! Other people's grammars and inputs, from the folder that `GRAMMAR_CORPORA` names.

#[allow(dead_code)]
#[path = "../examples/json.rs"]
mod example;
#[allow(dead_code)]
#[path = "../examples/lox.rs"]
mod lox;
#[path = "support/scratch.rs"]
mod scratch;

use grammar::Count;
use scratch::Scratch;
use std::{env, fs, path::PathBuf, process::Command, sync::LazyLock};

fn path(file: &str) -> PathBuf {
    let folder =
        env::var_os("GRAMMAR_CORPORA").expect("set GRAMMAR_CORPORA to the folder of the corpora");
    fs::canonicalize(folder).unwrap().join(file)
}

fn read(file: &str) -> String {
    fs::read_to_string(path(file)).unwrap()
}

fn rows(file: &str) -> Vec<Vec<String>> {
    read(file).lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

/// Each grammar that must compile without a warning: its name, file, options and supplied rules.
const GRAMMARS: &[[&str; 4]] = &[
    ["json", "json/rfc8259.abnf", "", ""],
    ["toml", "toml/toml.abnf", "", ""],
    ["URI", "uri/rfc3986.abnf", "#[engine(dfa)]", ""],
    ["URI_reference", "uri/rfc3986.abnf", "#[start(\"URI-reference\")]", ""],
    ["IPv4address", "uri/rfc3986.abnf", "#[start(IPv4address)]", ""],
    ["IPv6address", "uri/rfc3986.abnf", "#[start(IPv6address)]", ""],
    ["atis", "atis/atis.cfg", "#[input(words)]", ""],
    ["c99", "programs/c99.cfg", "#[input(words)]", ""],
    ["ansi_c", "programs/ansi-c.cfg", "", ""],
    ["pascal", "programs/pascal.cfg", "", ""],
    ["abnf", "abnf/rfc5234-abnf.abnf", "", ""],
    ["email", "abnf/rfc5322-email.abnf", "#[start(message)]", ""],
    ["http", "abnf/rfc9110-http.abnf", "#[allow(undefined, octets)] #[start(Accept)]", ""],
    ["cddl", "abnf/rfc9682-cddl.abnf", "", ""],
    ["imap", "abnf/rfc3501-imap.abnf", "#[allow(undefined, octets, start)]", ""],
    ["utf8", "abnf/rfc3629-utf8.abnf", "#[input(bytes)]", ""],
    ["semver", "bnf-ebnf/semver.bnf", "", ""],
    ["postal", "bnf-ebnf/postal-address.bnf", "#[allow(undefined)] #[start(\"opt-jr-part\")]", ""],
    ["oberon", "bnf-ebnf/oberon07.ebnf", "#[allow(undefined, keywords)] #[start(module)]", ""],
    [
        "pl0",
        "bnf-ebnf/pl0.ebnf",
        "#[skip(gap)]",
        "ident -> 'a'..='z'; number -> '0'..='9'; gap -> ' ';",
    ],
    [
        "lua",
        "bnf-ebnf/lua53.bnf",
        "#[allow(keywords)] #[input(words)]",
        "Name -> \"x\"; Numeral -> \"1\"; LiteralString -> \"s\";",
    ],
    ["iso_c", "bnf-ebnf/c99.iso-ebnf", "#[allow(undefined)] #[input(words)]", ""],
    [
        "toy",
        "bnf-ebnf/pascal-like.iso-ebnf",
        "",
        "white_space -> ' '; all_characters -> ' '..='~';",
    ],
    ["sparql", "bnf-ebnf/sparql11.ebnf", "#[allow(undefined, longest)] #[skip(WS)]", ""],
    ["xml", "bnf-ebnf/xml10.ebnf", "", "EOF -> ();"],
    ["lox", "lox/lox.ebnf", "", r#"EOF -> (); STRING -> '"' ~'"';"#],
];

/// A program that answers for one of [`GRAMMARS`] on each input in a file, a line each.
static PROGRAM: LazyLock<Scratch> = LazyLock::new(|| {
    let (mut modules, mut arms) = (String::new(), String::new());
    for [name, file, options, rules] in GRAMMARS {
        modules += &format!(
            "grammar::grammar! {{ #[file({:?})] {options} mod {name}; {rules} }}\n",
            path(file)
        );
        let input = match () {
            () if options.contains("(words)") => "&text.split_whitespace().collect::<Vec<_>>()",
            () if options.contains("bytes") => "text.as_bytes()",
            () => "text",
        };
        arms += &format!(
            "({name:?}, \"check\") => {name}::check({input}).map_or_else(|it| format!(\"reject {{}}\", it.offset()), |()| \"accept\".into()),
             ({name:?}, \"count\") => {name}::forest({input}).map_or(\"0\".into(), |forest| forest.count().to_string()),
             ({name:?}, \"table\") => {name}::table({input}).map(|it| it.cell(0..it.symbols()).next() == {name}::CNF.iter().next().map(|it| it.name())).unwrap().to_string(),
             ({name:?}, \"sample\") => {{ let it = {name}::Parser::new().sample(text.parse().unwrap(), 60); {name}::check(&it).map_or_else(|error| format!(\"{{error}} in {{it:?}}\"), |()| \"accept\".into()) }}
             ({name:?}, \"parse\") => {name}::parse({input}).checked(&{name}::GRAMMAR).map_or_else(|it| it.to_string(), |_| \"accept\".into()),\n"
        );
    }
    let (scratch, check) = Scratch::with_derivation_check("corpora");
    let main = format!(
        "#![allow(non_snake_case)]
         {check} {modules}
         fn main() {{
             let [_, name, call, file] = &std::env::args().collect::<Vec<_>>()[..] else {{ panic!() }};
             for text in std::fs::read_to_string(file).unwrap().split('\\u{{f8ff}}') {{
                 println!(\"{{}}\", match (&name[..], &call[..]) {{ {arms} _ => unreachable!() }});
             }}
         }}"
    );

    scratch.write("src/main.rs", main).cargo("build --release");
    scratch
});

fn ask(name: &str, call: &str, inputs: &[impl AsRef<str>]) -> Vec<String> {
    let file = format!("{name}.{call}.txt");
    PROGRAM.write(&file, inputs.iter().map(AsRef::as_ref).collect::<Vec<_>>().join("\u{f8ff}"));
    let output = Command::new(PROGRAM.binary("release"))
        .args([name, call])
        .arg(PROGRAM.root.join(file))
        .output()
        .unwrap();
    let answers: Vec<String> =
        String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    assert!(
        !inputs.is_empty() && answers.len() == inputs.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    answers
}

/// Checks that each input's answer starts with its verdict, and that those accepted have a tree.
fn expect(name: &str, cases: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) {
    let (inputs, verdicts): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (((input, verdict), checked), parsed) in inputs
        .iter()
        .zip(verdicts)
        .zip(ask(name, "check", &inputs))
        .zip(ask(name, "parse", &inputs))
    {
        let (input, verdict) = (input.as_ref(), verdict.as_ref());
        assert!(
            checked == verdict || checked.split(' ').next() == Some(verdict),
            "{name}: {checked} for {input:?}"
        );
        assert_eq!(parsed == "accept", verdict == "accept", "{name}: {parsed} for {input:?}");
    }
}

fn json_cases() -> Vec<(String, String)> {
    let files = rows("json/expected.tsv")
        .into_iter()
        .map(|row| (read(&format!("json/{}", row[0])), row[2].clone()));
    let edit = |row: Vec<String>| {
        (serde_json::from_str(&row[0]).unwrap(), format!("{} {}", row[1], row[2]).replace(" -", ""))
    };
    let cases: Vec<_> = files
        .chain(rows("json/edits.tsv").into_iter().map(edit))
        .chain([(read("json/large/twitter.json"), "accept".into())])
        .collect();
    assert!(cases.len() > 400);
    cases
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn the_json_example_gives_every_verdict_and_offset() {
    let mut parser = example::json::Parser::new();
    for (text, verdict) in json_cases() {
        for checked in [example::json::check(&text), parser.check(&text)] {
            assert_eq!(
                checked.map_or_else(
                    |error| format!("reject {}", error.offset()),
                    |()| "accept".into()
                ),
                verdict,
                "{text:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn the_lox_example_gives_every_verdict_and_line() {
    let cases = rows("lox/expected.tsv");
    assert!(cases.len() > 200);
    for row in cases {
        let text = read(&format!("lox/programs/{}", row[0]));
        match lox::lox::check(&text) {
            Ok(()) => {
                let is_unique = lox::lox::forest(&text).unwrap().count() == Count::Exact(1);
                assert_eq!(
                    (&row[1][..], is_unique),
                    ("accept", !row[0].contains("dangling")),
                    "{row:?}"
                );
            }
            Err(error) => {
                println!("{}: {error:#}", row[0]);
                assert_eq!(
                    row[1..],
                    ["reject".into(), error.line_column().unwrap().0.to_string()],
                    "{row:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn json_toml_and_uri_from_their_abnf() {
    expect("json", json_cases());
    let decodable = rows("toml/expected.tsv").into_iter().filter(|row| row[2] != "not-utf8");
    expect("toml", decodable.map(|row| (read(&format!("toml/{}", row[0])), row[2].clone())));
    for start in ["URI", "URI-reference", "IPv4address", "IPv6address"] {
        let cases = rows("uri/expected.tsv").into_iter().filter(|row| row[3] == start);
        expect(
            &start.replace('-', "_"),
            cases.map(|row| (serde_json::from_str::<String>(&row[0]).unwrap(), row[2].clone())),
        );
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn atis_has_the_listed_number_of_trees() {
    let (sentences, counts): (Vec<_>, Vec<_>) = rows("atis/atis_expected.tsv")
        .into_iter()
        .map(|row| (row[0].clone(), row[2].clone()))
        .unzip();
    let verdicts: Vec<String> = counts.iter().map(|count| (count != "0").to_string()).collect();
    assert_eq!(ask("atis", "table", &sentences), verdicts);
    assert_eq!((sentences.len(), ask("atis", "count", &sentences)), (98, counts));
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn every_program_is_accepted() {
    for (name, file) in
        [("c99", "c99-tokens"), ("ansi_c", "ansi-c-inputs"), ("pascal", "pascal-inputs")]
    {
        let text = read(&format!("programs/{file}.txt"));
        expect(
            name,
            text.lines().chain((name == "c99").then_some(&*text)).map(|line| (line, "accept")),
        );
    }
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn published_grammars_read_their_languages() {
    let own = read("abnf/rfc5234-abnf.abnf");
    let dedented: String = own
        .lines()
        .map(|line| format!("{}\r\n", line.strip_prefix(&" ".repeat(9)).unwrap_or(line)))
        .collect();
    let cases = [
        ("abnf", &dedented[..], &own[..]),
        ("email", "From: a@b.example\r\nSubject: Hi\r\n\r\nText\r\n", "From a@b.example"),
        ("http", "text/html;q=0.9, */*", "text"),
        ("cddl", "person = { name: tstr, ? age: uint }\n", "person = {"),
        ("imap", "(NIL nil {1}\r\nx NIL)", "(NIL NIL NIL)"),
        ("utf8", "é漢😀", ""),
        ("oberon", "MODULEm;BEGINx:=1ENDm.", "MODULEm;END"),
        ("pl0", "VAR x; BEGIN x := 1 END.", "VAR x; BEGIN x := END."),
        ("lua", "while x < 1 do x = x + 1 ; break end", "while x do"),
        ("iso_c", "static int ;", "static int"),
        ("toy", "PROGRAM A BEGIN B:=\"x y\"; END.", "PROGRAM A BEGIN B:=\"x\"y\"; END."),
        ("sparql", "SELECT ?x WHERE { ?x a <y> }", "SELECT ? x WHERE { }"),
        ("lox", "print\"a\"+f(1.5);", "print\"a;"),
        ("xml", "<?xml version='1.0'?><a b=\"c\">d<!-- e --></a>", "<a><!-- -- --></a>"),
    ];
    for (name, good, bad) in cases {
        expect(
            name,
            [(good, "accept")].into_iter().chain((!bad.is_empty()).then_some((bad, "reject"))),
        );
    }
    expect(
        "semver",
        ["0.0.4", "1.10.0-alpha.1+001", "1.0.0-0A.is.legal", "1.0.0+0.build--x", "1.0.0--"]
            .map(|it| (it, "accept")),
    );
    expect(
        "semver",
        ["1.2", "01.1.1", "1.2.3-0123", "1.0.0-a..b", "1.2.3+", "1.0.0-a_b", "v1.0.0"]
            .map(|it| (it, "reject")),
    );
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn every_sample_is_a_sentence() {
    let seeds: Vec<String> = (0..10).map(|seed| seed.to_string()).collect();
    for [name, ..] in GRAMMARS {
        assert_eq!(ask(name, "sample", &seeds), ["accept"; 10], "{name}");
    }
}

/// The messages for `file`, without any option.
fn messages(file: &str) -> Vec<String> {
    let scratch = Scratch::new("refused");
    scratch.write("src/lib.rs", format!("grammar::grammar! {{ #[file({:?})] }}", path(file)));
    scratch
        .refusal("check")
        .split("error: ")
        .skip(1)
        .filter(|it| !it.starts_with("could not compile"))
        .map(String::from)
        .collect()
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn flawed_files_are_refused_for_their_flaws() {
    assert!(
        messages("abnf/rfc2812-irc-malformed.abnf")[0]
            .contains("rfc2812-irc-malformed.abnf:9:12\n")
    );
    let causes = [
        ("postal-address.bnf", 11, "is undefined"),
        ("oberon07.ebnf", 5, "is undefined"),
        ("pl0.ebnf", 2, "is undefined"),
        ("lua53.bnf", 3, "is undefined"),
        ("c99.iso-ebnf", 5, "is undefined"),
        ("sparql11.ebnf", 1, "`PropertyListPathNotEmpty` is undefined"),
        ("pascal-like.iso-ebnf", 2, "special sequence"),
        ("xml10.ebnf", 1, "`$` is prose or a special sequence"),
        ("iso14977.iso-ebnf", 3, "an exception (`a - b`)"),
        ("c-kr.bnf", 3, "unquoted"),
    ];
    for (file, count, cause) in causes {
        let messages = messages(&format!("bnf-ebnf/{file}"));
        assert!(
            messages.len() == count && messages.iter().all(|it| it.contains(cause)),
            "{file}: {}",
            messages.concat()
        );
    }
}
