//! `#[token]`, against a longest match that tries every length.

use super::flowgraphs::Generated;
use super::oracle::Draw;
use super::oracle::patterns::{Pattern, word};
use super::{LENIENT, Language, try_compile};
use fastrand::Rng;
use grammar_codegen::internals::Check;
use grammar_runtime::{__private::Session, Limits, Part};
use grammar_tables::Class;

/// A token's rule, unless it is a keyword, and its text.
type Token<'a> = (Option<usize>, &'a str);

/// The tokens of `text`, or the offset at which there is none. The last of `rules` is skipped.
fn cut<'a>(keyword: &str, rules: &[Pattern], text: &'a str) -> Result<Vec<Token<'a>>, usize> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let mut best =
            (None, if text[at..].starts_with(keyword) { at + keyword.len() } else { at });
        for (number, rule) in rules.iter().enumerate() {
            if let Some(&end) = rule.ends(text, at).last().filter(|&&end| end > best.1) {
                best = (Some(number), end);
            }
        }
        if best.1 == at {
            return Err(at);
        } else if best.0 != Some(rules.len() - 1) {
            tokens.push((best.0, &text[at..best.1]));
        }
        at = best.1;
    }
    Ok(tokens)
}

#[test]
fn the_longest_match_wins_and_then_the_first() {
    let mut accepted = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (keyword, rules) =
            (word(rng, 3), [3, 2, 1, 1].map(|depth| Pattern::random(rng, depth)));
        let ([a, b, c, trivia], engine) =
            (&rules, ["", "#[engine(ll1)]", "#[engine(cyk)]"][seed as usize % 3]);
        let source = format!(
            "{LENIENT} {engine} #[skip(Gap)] S -> ({keyword:?} | A | B | C)*;
             #[token] A -> {a}; #[token] B -> {b}; #[token] C -> {c}; Gap -> {trivia};"
        );
        let language = Language::new(&source);
        let sample = language.sample(&mut Session::new(Limits::new()), seed, 30);
        assert!(cut(&keyword, &rules, &sample).is_ok(), "{source} gives {sample:?}");
        for most in [2, 4, 6, 8, 12, 12, 20, 20, 100] {
            // A long run makes long matches fail far from their start.
            let text = [word(rng, most), word(rng, 2).repeat(most / 2), word(rng, 2)].concat();
            let tree = language.parse(&text).map_err(|error| error.offset());
            let tokens = tree.as_ref().map_err(|&offset| offset).map(|tree| {
                let token = |part| match part {
                    Part::Node(node) => (Some(node.rule() - 1), node.text()),
                    other => (None, other.text()),
                };
                tree.root().parts().map(token).collect::<Vec<Token>>()
            });
            assert_eq!(tokens, cut(&keyword, &rules, &text), "{source} on {text:?}");
            assert_eq!(language.accepts(&text), tokens.is_ok(), "{source} on {text:?}");
            super::streams::agrees_with_check(language, Limits::new(), &text, rng, &source);
            accepted += usize::from(tokens.is_ok());
        }
    }
    assert!((300..2_400).contains(&accepted), "{accepted}");
}

#[test]
fn a_generated_lexer_finds_the_longest_match_unless_it_would_have_to_go_back() {
    let (mut found, mut with_keywords) = (0, 0);
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (keyword, rules) =
            (word(rng, 3), [3, 2, 1, 1].map(|depth| Pattern::random(rng, depth)));
        let [a, b, c, trivia] = &rules;
        let source = format!(
            "{LENIENT} #[skip(Gap)] S -> ({keyword:?} | A | B | C)*;
             #[token] A -> {a}; #[token] B -> {b}; #[token] C -> {c}; Gap -> {trivia};"
        );
        let generated = Generated::new(&source).unwrap();
        let alphabet = &generated.language.compiled.lexicon.alphabet;
        with_keywords += generated.parser.lexer.as_ref().unwrap().keywords.len();
        for most in [1, 2, 3, 4, 6, 8, 12, 20] {
            let text = [&keyword[..rng.index(..2) * keyword.len()], &word(rng, most)].concat();
            let (Ok(tokens), mut at) = (cut(&keyword, &rules, &text), 0) else { continue };
            for (rule, own) in tokens {
                let (class, span) = generated.token(&text, at);
                at = own.as_ptr().addr() - text.as_ptr().addr() + own.len();
                if class != Class::OTHER {
                    let name = ["A", "B", "C"].iter().position(|it| *it == alphabet.name(class));
                    assert_eq!((name, span), (rule, at - own.len()..at), "{source} on {text:?}");
                    found += 1;
                }
            }
        }
    }
    assert!(found > 3_000 && with_keywords > 10, "{found} {with_keywords}");
}

#[test]
fn lox_with_atomic_rules_in_place_of_tokens_gets_the_longest_warning() {
    let example = include_str!("../../../examples/lox.rs");
    let (_, rest) = example.split_once("grammar! {").unwrap();
    let (rules, _) = rest.split_once("\n}").unwrap();
    let warnings =
        |rules: &str| Vec::from_iter(try_compile(rules, None).1.into_iter().map(|it| it.warning));
    assert_eq!(warnings(rules), []);
    assert_eq!(warnings(&rules.replace("#[token]", "#[atomic]")), [Some(Check::Longest)]);
}
