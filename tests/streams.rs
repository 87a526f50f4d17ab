//! Streams, samples and several starts, through the generated items.

#[allow(dead_code)]
#[path = "../examples/json.rs"]
mod example;
#[allow(dead_code)]
#[path = "../examples/lox.rs"]
mod front_end;

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use example::json;
use front_end::lox;
use grammar::{ErrorKind, grammar};
use std::collections::BTreeSet;
use std::io::{self, Read};

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

#[test]
fn a_reader_may_trickle_or_fail() {
    let read = |bytes: &[u8]| {
        let [whole, slowly] = [
            json::Parser::new().check_reader(bytes),
            json::Parser::new().check_reader(Trickle(bytes, false)),
        ]
        .map(|it| {
            it.map(|verdict| verdict.map_err(|error| error.line_column()))
                .map_err(|error| error.kind())
        });
        assert_eq!(whole, slowly);
        whole
    };
    assert_eq!(read("[\"é€😀\"]".as_bytes()), Ok(Ok(())));
    assert_eq!(
        read(format!("[{}\"é\", x]", "\"€\",\r\n".repeat(9_000)).as_bytes()),
        Ok(Err(Some((9_001, 6))))
    );
    assert_eq!(read(b"]\xff"), Ok(Err(Some((1, 1)))));
    for invalid in [&b"\"\xff\""[..], b"1\xe2\x82", b"\"\xe2\x82\"", b"\"\x80\x80\x80\x80\x80"] {
        assert_eq!(read(invalid), Err(io::ErrorKind::InvalidData));
    }

    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
    assert_eq!(
        json::Parser::new().check_reader(b"1".chain(Broken)).unwrap_err().kind(),
        io::ErrorKind::BrokenPipe
    );
}

#[test]
fn an_unfinished_token_is_held_back() {
    let mut stream = lox::Parser::new().stream();
    stream.feed("var\nvar").unwrap();
    assert!(stream.allows("iant;") && !stream.allows(" "));
    stream.feed("y = \"").unwrap();
    (0..200_000).for_each(|_| stream.feed("é").unwrap());
    let mut other = std::thread::spawn({
        let other = stream.clone();
        || other
    })
    .join()
    .unwrap();
    assert_eq!(stream.feed("\"; //").and(stream.finish()), Ok(()));
    let error = other.finish().unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.line_column()),
        (ErrorKind::Incomplete, 11, Some((2, 8)))
    );
}

#[test]
fn streams_of_bytes_words_and_tokens() {
    grammar! { #[input(bytes)] mod bytes; S -> Word* % 0xff; #[token] Word -> a+; }
    let mut stream = bytes::Parser::new().stream();
    assert_eq!(stream.feed(b"aa").and(stream.feed(b"a\xff\xff")).unwrap_err().offset(), 4);
    assert_eq!(bytes::Parser::new().check_reader(&b"a\xffa"[..]).unwrap(), Ok(()));

    grammar! { #[input(words)] mod words; S -> go "To"i !go; }
    let mut stream = words::Parser::new().stream();
    assert_eq!(stream.feed(&["go", "TO"]).and(stream.finish()), words::check(&["go", "TO"]));

    grammar! { #[input(u8)] mod tokens; S -> [0..10] [5..20] | [5..20] [99]; }
    let mut stream = tokens::Parser::new().stream();
    stream.feed(&[7]).unwrap();
    assert!(stream.allows(&[99]) && stream.allows(&[7]) && stream.expected().contains(&19));
    assert_eq!(stream.feed(&[1]), tokens::check(&[7, 1]));

    for seed in 0..20 {
        assert!(words::recognize(&words::Parser::new().sample(seed, 3)));
        assert!(bytes::recognize(&bytes::Parser::new().sample(seed, 100)));
    }
}

/// The samples of a thousand seeds, which must use every alternative but those of `$skipped` rules.
macro_rules! samples {
    ($module:ident, $skipped:expr) => {{
        let (mut parser, mut used) = ($module::Parser::new(), BTreeSet::new());
        let samples = Vec::from_iter((0..1_000).map(|seed| parser.sample(seed, 200)));
        for sample in &samples {
            assert!((150..=260).contains(&sample.chars().count()), "{sample:?}");
            let tree = parser
                .parse(sample)
                .checked(&$module::GRAMMAR)
                .unwrap_or_else(|error| panic!("{error:#} in {sample:?}"));
            used.extend(tree.nodes().map(|node| (node.rule().name(), node.alternative())));
        }
        let rules = $module::GRAMMAR.iter().filter(|rule| rule.name() != $skipped);
        // All uses of a rule with parameters have one variant.
        let variant = |name: &'static str| name.split('<').next().unwrap();
        assert_eq!(
            used,
            rules
                .flat_map(|rule| (0..rule.alternatives().count())
                    .map(move |at| (variant(rule.name()), at)))
                .collect()
        );
        assert!(parser.sample(3, 200) == samples[3] && samples[3] != samples[4]);
        let long = parser.sample(0, 1_000_000);
        assert!(long.chars().count().abs_diff(1_000_000) < 125_000 && parser.recognize(&long));
        samples
    }};
}

#[test]
fn samples_reach_every_alternative() {
    samples!(lox, "Space");
    for sample in samples!(json, "") {
        assert!(
            serde_json::from_str::<Box<serde_json::value::RawValue>>(&sample).is_ok(),
            "{sample}"
        );
    }
}

#[test]
fn tokens_of_a_sample_do_not_run_together() {
    grammar! { S -> ("if" | Name | '=' | "==" '.')+; #[token] Name -> 'a'..='z'{1,3} '!'?; }
    let sample = Parser::new().sample(1, 10_000);
    assert!(recognize(&sample) && sample.len() > 8_000);
}

#[test]
fn several_starts_share_rules_and_tokens() {
    grammar! {
        #[start(Let, Name, Sum)]
        #[skip(Space)]
        Let -> "let" Name;
        Sum: usize -> all:Name+ % '+' => { all.len() };
        #[token] Name -> 'a'..='z'+;
        Space -> ' ';
    }
    assert!(
        start::Let::recognize("let a")
            && start::Name::recognize(" a")
            && !start::Name::recognize("let")
    );
    assert_eq!(start::Sum::build("a + b"), Ok(2));
    assert_eq!(
        start::Sum::Parser::new().parse("a").checked(&GRAMMAR).unwrap().root().rule(),
        Rule::Sum
    );
    assert_eq!(
        (start::Sum::table("a").unwrap().symbols(), check("a").unwrap_err().offset()),
        (1, 0)
    );
}

#[test]
fn asking_about_an_open_token_does_not_read_it_again() {
    grammar::grammar! { S -> (Text | '/')+; #[token] Text -> '"' !'"'* '"' | "/*" ~"*/"; }
    for (opener, closer) in [("\"", "\""), ("/*", "*/")] {
        let mut stream = Parser::new().stream();
        stream.feed(opener).unwrap();
        // Reading it again each time would take hours.
        for _ in 0..1_000_000 {
            stream.feed("aé").unwrap();
            assert!(!stream.is_complete());
        }
        stream.feed(closer).unwrap();
        assert!(stream.is_complete());
    }
}
