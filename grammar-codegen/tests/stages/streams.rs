use super::oracle::{Draw, Grammar, Verdict, spaced::Spaced};
use super::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::__private::Session;
use grammar_runtime::{Error, ErrorKind, Limits};

/// Feeds `text` in random pieces, with other input tried in between.
pub fn agrees_with_check(
    language: Language,
    limits: Limits,
    text: &str,
    rng: &mut Rng,
    source: &str,
) {
    let facts = |error: Error| {
        (error.kind(), error.offset(), error.line_column(), error.expected().to_string())
    };
    let check =
        |text: &str| language.check_in(&mut Session::new(Limits::new()), text).map_err(facts);
    let (mut stream, mut rest, case) =
        (language.stream(limits), text, format!("{source} on {text:?}"));
    let mut verdict = Ok(());
    while !rest.is_empty() && verdict.is_ok() {
        let piece: String = rest.chars().take(rng.index(..=1 + text.len() / 4)).collect();
        let (before, is_allowed) = (stream.expected().to_string(), stream.allows(&piece));
        match rng.u8(..4) {
            0 => drop(stream.clone().feed("ab")),
            1 => stream = stream.clone(),
            2 if !stream.allows("aézb") => assert!(stream.feed("aézb").is_err(), "{case}"),
            _ => {}
        }
        verdict = stream.feed(&piece);
        assert!(
            verdict.is_ok() == is_allowed
                && (is_allowed || stream.expected().to_string() == before),
            "{case}"
        );
        rest = &rest[piece.len()..];
    }
    let expected = check(text);
    if verdict.is_ok() {
        assert_eq!(stream.is_complete(), expected.is_ok(), "{case}");
        // The end of the input ends a line, and a pause does not.
        assert!(
            source.contains("#[indent")
                || expected
                    .as_ref()
                    .err()
                    .is_none_or(|facts| facts.3 == stream.expected().to_string()),
            "{case}"
        );
    }
    let finished = stream.finish();
    assert_eq!(verdict.and(finished).map_err(facts), expected, "{case}");
    assert_eq!(stream.feed(text).and_then(|()| stream.finish()).map_err(facts), expected, "{case}");
}

#[test]
fn a_stream_gives_what_check_does() {
    for seed in 0..500 {
        let (grammar, rng) = (Grammar::random(seed), &mut Rng::with_seed(seed));
        let source = format!(
            "{LENIENT} {} {grammar} W -> '\\n' | '\\r';",
            if seed % 3 == 0 { "#[skip(W)]" } else { "" }
        );
        let (language, limits) =
            (Language::new(&source), Limits::new().cache([0, 1 << 20][seed as usize % 2]));
        for length in [0, 2, 5, 12, if seed < 60 { 150 } else { 20 }] {
            let text = grammar.input(rng, length).replace(
                'b',
                ["b", "b\r\n", "\rb"][if seed % 3 == 0 { rng.index(..3) } else { 0 }],
            );
            agrees_with_check(language, limits, &text, rng, &source);
        }
    }
}

#[test]
fn a_stream_is_within_its_limits_for_as_long_as_it_is_shallow() {
    let language = Language::new("S -> (a S | b S c)? ;");
    let (mut stream, rng) =
        (language.stream(Limits::new().memory(100_000).work(100_000)), &mut Rng::with_seed(1));
    stream.feed(&"b".repeat(100)).unwrap();
    (0..20_000).for_each(|_| stream.feed(&"a".repeat(rng.index(..20))).unwrap());
    assert_eq!(stream.feed(&"b".repeat(10_000)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(stream.feed(&"c".repeat(100)).and(stream.finish()), Ok(()));
}

#[test]
fn a_sample_is_a_sentence_of_about_its_length() {
    let mut endless = 0;
    for seed in 0..600 {
        let (grammar, session) = (Grammar::random(seed), &mut Session::new(Limits::new()));
        let language = Language::new(&format!("{LENIENT} {grammar}"));
        for length in [0, 3, 14] {
            let sample = language.sample(session, seed, length);
            let known = sample.replace(|char| !"abcé".contains(char), "z");
            assert_eq!(grammar.verdict(&known), Verdict::Accept, "{grammar} gives {sample:?}");
        }
        let length = language.sample(session, seed, 1_000).chars().count();
        let input = grammar.input(&mut Rng::with_seed(seed), 60);
        if length > 50 || (input.len() > 50 && language.accepts(&input)) {
            assert!(length.abs_diff(1_000) <= 125, "{grammar} gives {length}");
            endless += 1;
        }
    }
    assert!(endless > 300, "{endless}");
}

#[test]
fn a_sample_ends_where_empty_rules_hand_the_length_round() {
    // The last one has a loop that divides the length among empty rules.
    for seed in (0..300).chain([0x69_0af7]) {
        let grammar = Spaced::random(seed);
        let language = Language::new(&format!("{LENIENT} {grammar}"));
        let sample = language.sample(&mut Session::new(Limits::new()), 0, 123);
        assert!(language.accepts(&sample), "{grammar} gives {sample:?}");
    }
}

#[test]
fn a_sample_is_found_however_few_sentences_keep_their_tokens_apart() {
    let name = "#[token] N -> 'a'..='z'+;";
    for rules in ["A -> N A | N;", "A -> B{40}; B -> N '0' | N N | N N N | N N N N | N B N;"] {
        let language = Language::new(&format!("{rules} {name}"));
        let session = &mut Session::new(Limits::new());
        for seed in 95..105 {
            let sample = language.sample(session, seed, 200);
            assert!(language.accepts(&sample), "{rules} gives {sample:?}");
        }
    }
}

#[test]
fn a_sample_goes_on_after_a_deep_recursion_has_ended() {
    let language = Language::new("D -> B D | B; B -> P B | P; P -> a P | a;");
    let session = &mut Session::new(Limits::new());
    for seed in 0..10 {
        assert_eq!(language.sample(session, seed, 20_000).len(), 20_000);
    }
}

#[test]
fn a_rule_that_derives_itself_does_not_keep_a_sample_short() {
    let language = Language::new(&format!("{LENIENT} S -> a | L c; L -> c* | L | (b a?)*;"));
    for seed in 0..50 {
        let length = language.sample(&mut Session::new(Limits::new()), seed, 1_000).len();
        assert!(length.abs_diff(1_000) <= 125, "{seed} gives {length}");
    }
}

/// Quadratic time would be hours.
#[test]
fn a_long_margin_or_fence_may_come_one_character_at_a_time() {
    const LENGTH: usize = 300_000;
    let indented = "#[skip(W)] #[indent(Newline, Indent, Dedent)] S -> ('a' Newline (Indent S Dedent)?)+; W -> ' ';";
    let fenced = r#"S -> Raw; #[token] Raw -> 'r' fence:'#'* '"' ~('"' =fence);"#;
    let fence = "#".repeat(LENGTH);
    for (rules, text) in [
        (indented, format!("a\n{}a\n", " ".repeat(LENGTH))),
        (fenced, format!("r{fence}\"a\"{}b\"{fence}", &fence[1..])),
    ] {
        let mut stream = Language::new(rules).stream(Limits::new());
        text.split_inclusive(|_| true).try_for_each(|piece| stream.feed(piece)).unwrap();
        assert_eq!(stream.finish(), Ok(()));
    }
}
