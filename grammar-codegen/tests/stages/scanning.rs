//! Tokens that need more than the longest match, against a lexer that tries every length and asks
//! the oracle what may come next.

use super::oracle::patterns::{LETTERS, Pattern, word};
use super::oracle::{Draw, Expr, Grammar, Verdict};
use super::streams::agrees_with_check;
use super::{LENIENT, Language};
use fastrand::Rng;
use grammar_runtime::{__private::Session, Limits, Node, Part};
use std::ops::Range;

/// The oracle's letters for the three token rules, the keyword and `EOF`.
const RULES: [char; 3] = ['a', 'b', 'c'];
const KEYWORD: char = 'é';
const END: char = 'z';

enum Shape {
    Plain(Pattern),
    NotBefore(Pattern, String),
    Nested(String, String),
    /// `first fence:letter* last ~(last =fence)`
    Fenced(char, char, char),
}

struct Token {
    shape: Shape,
    is_contextual: bool,
}

/// Where the opening ends, if it has one, and where the whole does, if it is closed.
struct Match {
    opening: Option<usize>,
    end: Option<usize>,
}

impl Shape {
    fn random(rng: &mut Rng) -> Self {
        let first = rng.index(..3);
        match rng.index(..6) {
            0..3 => Self::Plain(Pattern::random(rng, 2)),
            3 => Self::NotBefore(Pattern::random(rng, 2), word(rng, 2)),
            4 => Self::Nested(word(rng, 2), word(rng, 2)),
            _ => Self::Fenced(LETTERS[rng.index(..3)], LETTERS[first], LETTERS[(first + 1) % 3]),
        }
    }

    fn written(&self) -> String {
        match self {
            Self::Plain(pattern) => pattern.to_string(),
            Self::NotBefore(pattern, next) => format!("{pattern} !>> {next:?}"),
            Self::Nested(open, close) => format!("{open:?} ~{close:?}"),
            Self::Fenced(first, letter, last) => {
                format!("{first:?} f:{letter:?}* {last:?} ~({last:?} =f)")
            }
        }
    }

    fn at(&self, text: &str, start: usize) -> Option<Match> {
        let whole = |end: usize| Match { opening: None, end: Some(end) };
        match self {
            Self::Plain(pattern) => pattern.ends(text, start).pop_last().map(whole),
            Self::NotBefore(pattern, next) => pattern
                .ends(text, start)
                .into_iter()
                .rfind(|&it| !text[it..].starts_with(next))
                .map(whole),
            Self::Nested(open, close) => {
                let (mut rest, mut depth) = (text[start..].strip_prefix(open)?, 1);
                while depth > 0 && !rest.is_empty() {
                    let one = || (&rest[rest.chars().next().unwrap().len_utf8()..], depth);
                    let closed = rest.strip_prefix(close).map(|it| (it, depth - 1));
                    (rest, depth) = closed
                        .or(rest.strip_prefix(open).map(|it| (it, depth + 1)))
                        .unwrap_or_else(one);
                }
                Some(Match {
                    opening: Some(start + open.len()),
                    end: (depth == 0).then(|| text.len() - rest.len()),
                })
            }
            &Self::Fenced(first, letter, last) => {
                let fenced = text[start..].strip_prefix(first)?;
                let fence = &fenced[..fenced.len() - fenced.trim_start_matches(letter).len()];
                let (body, closer) =
                    (fenced[fence.len()..].strip_prefix(last)?, format!("{last}{fence}"));
                let opening = text.len() - body.len();
                Some(Match {
                    opening: Some(opening),
                    end: body.find(&closer).map(|it| opening + it + closer.len()),
                })
            }
        }
    }
}

struct Case {
    grammar: Grammar,
    tokens: [Token; 3],
    keyword: String,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let letter = |letter: char| Expr::Text(letter.into());
        let mut item = || letter(['a', 'b', 'c', KEYWORD][rng.index(..4)]);
        let mut round =
            |tail: Expr| Expr::Sequence(vec![item(), Expr::Choice(vec![item(), item()]), tail]);
        let end = Expr::Choice(vec![letter(KEYWORD), letter(END), Expr::Sequence(Vec::new())]);
        let inner = vec![round(Expr::Rule(1)), round(end), letter('a'), letter('b'), letter('c')];
        let first = round(Expr::Rule(0));
        let grammar = Grammar(vec![
            vec![first, Expr::Rule(1), Expr::Sequence(vec![Expr::Rule(0), letter('c')])],
            inner,
        ]);
        let tokens =
            [(); 3].map(|()| Token { shape: Shape::random(rng), is_contextual: rng.bool() });
        Self { grammar, tokens, keyword: word(rng, 2) }
    }

    fn source(&self, engine: &str) -> String {
        let mut rules = self.grammar.to_string().replace("\"z\"", "EOF");
        for (number, letter) in RULES.into_iter().enumerate() {
            rules = rules.replace(&format!("\"{letter}\""), &format!("T{number}"));
        }
        let rules = rules.replace("\"é\"", &format!("{:?}", self.keyword));
        let token = |(number, Token { shape, is_contextual }): (usize, &Token)| {
            let kind = if *is_contextual { "(contextual)" } else { "" };
            let nested = if matches!(shape, Shape::Nested(..)) { "#[nested]" } else { "" };
            format!("#[token{kind}] {nested} T{number} -> {};", shape.written())
        };
        let tokens = String::from_iter(self.tokens.iter().enumerate().map(token));
        format!("{LENIENT} {engine} #[skip(W)] {rules} {tokens} W -> ' ';")
    }

    /// Those of `readings` that go on with one of `letters`.
    fn after(&self, readings: &[String], letters: &[char]) -> Vec<String> {
        let longer = readings
            .iter()
            .flat_map(|it| letters.iter().map(move |letter| format!("{it}{letter}")));
        let is_viable = |it: &String| !matches!(self.grammar.verdict(it), Verdict::Reject { offset, .. } if offset < it.len());
        longer.filter(is_viable).collect()
    }

    /// What the lexeme at `start` counts as, which is nothing for skipped text, and its end.
    fn cut(&self, readings: &[String], text: &str, start: usize) -> Option<(Vec<char>, usize)> {
        let keyword =
            text[start..].starts_with(&self.keyword).then_some(start + self.keyword.len());
        let matches = |is_contextual| {
            let own =
                self.tokens.iter().zip(RULES).filter(move |it| it.0.is_contextual == is_contextual);
            own.filter_map(|(token, letter)| Some((letter, token.shape.at(text, start)?))).rev()
        };
        let expected = matches(true).filter(|it| !self.after(readings, &[it.0]).is_empty());
        if let Some((letter, found)) = expected.max_by_key(|it| it.1.end.unwrap_or(text.len())) {
            let is_keyword = found.opening.is_none() && keyword == found.end;
            return Some((
                [letter].into_iter().chain(is_keyword.then_some(KEYWORD)).collect(),
                found.end?,
            ));
        }
        if let Some((letter, found)) =
            matches(false).filter(|it| it.1.opening.is_some()).max_by_key(|it| it.1.opening)
        {
            return Some((vec![letter], found.end?));
        }
        let trivia = text[start..].starts_with(' ').then(|| (Vec::new(), start + 1));
        let rules = matches(false).filter_map(|(letter, found)| Some((vec![letter], found.end?)));
        trivia
            .into_iter()
            .chain(rules)
            .chain(keyword.map(|end| (vec![KEYWORD], end)))
            .max_by_key(|it| it.1)
    }

    /// The spans of the tokens and of what is skipped, or where `text` is refused.
    fn read(&self, text: &str) -> Result<[Vec<Range<usize>>; 2], usize> {
        let (mut readings, mut at, mut spans) = (vec![String::new()], 0, [Vec::new(), Vec::new()]);
        while at < text.len() {
            let (letters, end) = self.cut(&readings, text, at).ok_or(at)?;
            if !letters.is_empty() {
                readings =
                    Some(self.after(&readings, &letters)).filter(|it| !it.is_empty()).ok_or(at)?;
            }
            spans[usize::from(letters.is_empty())].push(at..end);
            at = end;
        }
        while !readings.iter().any(|it| self.grammar.verdict(it) == Verdict::Accept) {
            readings = Some(self.after(&readings, &[END])).filter(|it| !it.is_empty()).ok_or(at)?;
            spans[0].push(at..at);
        }
        Ok(spans)
    }
}

fn leaves(node: Node<'_, '_, usize>) -> Vec<Range<usize>> {
    let below = |part| if let Part::Node(node) = part { leaves(node) } else { vec![part.span()] };
    node.parts().flat_map(below).collect()
}

fn agree(
    language: Language,
    text: &str,
    expected: Result<[Vec<Range<usize>>; 2], usize>,
    rng: &mut Rng,
    source: &str,
) {
    let forest = language.forest(text).map(|it| language.trees(&it).next().unwrap());
    for tree in [language.parse(text), language.parse_by_chart(text), forest] {
        let spans =
            tree.map(|tree| [leaves(tree.root()), tree.skipped().map(|it| it.span()).collect()]);
        assert_eq!(spans.map_err(|error| error.offset()), expected, "{source} on {text:?}");
    }
    assert_eq!(language.accepts(text), expected.is_ok(), "{source} on {text:?}");
    agrees_with_check(
        language,
        Limits::new().cache([0, 1 << 20][rng.index(..2)]),
        text,
        rng,
        source,
    );
}

#[test]
fn tokens_are_cut_as_a_naive_lexer_does() {
    let (mut accepted, mut sampled) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng);
        let source = case.source(["", "#[engine(cyk)]"][seed as usize % 2]);
        let (language, session) = (Language::new(&source), &mut Session::new(Limits::new()));
        let mut texts = Vec::from_iter((0..24).map(|number| word(rng, 2 + number / 2)));
        texts.push(word(rng, 4).repeat(20));
        if texts.iter().any(|text| language.accepts(text)) {
            let sample = language.sample(session, seed, 12);
            assert!(case.read(&sample).is_ok(), "{source} gives {sample:?}");
            sampled += 1;
            texts.push(sample);
        }
        for text in texts {
            let expected = case.read(&text);
            accepted += usize::from(expected.is_ok());
            agree(language, &text, expected, rng, &source);
        }
    }
    assert!(accepted > 700 && sampled > 200, "{accepted} {sampled}");
}

/// Python's rules, a line at a time, with `x`, parentheses, spaces and tabs.
fn lay_out(text: &str) -> Result<Vec<Range<usize>>, usize> {
    let (mut levels, mut depth, mut tokens, mut start) = (vec![""], 0, Vec::new(), 0);
    while start < text.len() {
        let end = text[start..].find(['\n', '\r']).map_or(text.len(), |it| start + it);
        let next = (end + 1 + usize::from(text[end..].starts_with("\r\n"))).min(text.len());
        let code = text[start..end].split('#').next().unwrap();
        let margin = &code[..code.len() - code.trim_start().len()];
        let first = start + margin.len();
        if margin.len() < code.len() && depth == 0 {
            if let Some(open) = levels.iter().position(|it| *it == margin) {
                tokens.extend(levels.drain(open + 1..).map(|_| first..first));
            } else {
                margin.strip_prefix(levels[levels.len() - 1]).ok_or(first)?;
                levels.push(margin);
                tokens.push(first..first);
            }
        }
        for (at, char) in code.char_indices().filter(|it| !it.1.is_whitespace()) {
            depth += i32::from(char == '(') - i32::from(char == ')');
            (depth >= 0).then_some(()).ok_or(start + at)?;
            tokens.push(start + at..start + at + 1);
        }
        tokens.extend((margin.len() < code.len() && depth == 0).then_some(end..next));
        start = next;
    }
    tokens.extend(levels[1..].iter().map(|_| start..start));
    if depth == 0 { Ok(tokens) } else { Err(start) }
}

#[test]
fn lines_are_laid_out_as_python_does() {
    let rules = "Lines -> (Item+ N | I Lines D)*; Item -> 'x' | '(' Item* ')';";
    let mut accepted = 0;
    for skip in ["char::is_whitespace", "char::is_whitespace+", "' ' | '\\t'"] {
        let source =
            format!("#[indent(N, I, D)] #[skip(W)] {rules} W -> {skip} | '#' !('\\n' | '\\r')*;");
        let (language, session) = (Language::new(&source), &mut Session::new(Limits::new()));
        for seed in 0..600 {
            let rng = &mut Rng::with_seed(seed);
            let pieces = [
                "x", "x", "x", " ", "\t", "\n", "\n", "\n ", "\n  ", "\r\n", "\r", "#", "(x\n)",
                "(", ")",
            ];
            let text = match seed % 20 {
                0 => language.sample(session, seed, 100),
                _ => (0..rng.index(..14)).map(|_| pieces[rng.index(..pieces.len())]).collect(),
            };
            let (tree, expected) = (language.parse(&text), lay_out(&text));
            accepted += usize::from(expected.is_ok());
            assert!(seed % 20 > 0 || expected.is_ok(), "{source} gives {text:?}");
            assert_eq!(
                tree.map(|it| leaves(it.root())).map_err(|it| it.offset()),
                expected,
                "{source} on {text:?}"
            );
            agrees_with_check(language, Limits::new(), &text, rng, &source);
        }
    }
    assert!(accepted > 800, "{accepted}");
}

#[test]
fn asking_the_parser_about_a_contextual_token_takes_linear_work() {
    let language = Language::new(
        r"#[skip(W)] S -> (E End)*; E -> #[right] 'i' E 't' E ('e' E)? | 'a';
          #[token(contextual)] End -> '\n'; W -> ' ' | '\n';",
    );
    let input = "iat".repeat(20_000) + "a" + &"ea".repeat(20_000) + "\n";
    let session = &mut Session::new(Limits::new().work(500 * input.len() as u64));
    assert_eq!(language.check_in(session, &input), Ok(()));
    assert_eq!(
        language.parse_in(session, &input).map(|tree| tree.root().span()),
        Ok(0..input.len())
    );
}

#[test]
fn a_token_that_the_lexer_makes_at_the_end_is_named() {
    let language = Language::new(&format!(
        "{LENIENT} #[skip(W)] #[indent(Newline, Indent, Dedent)] S -> 'a'+; W -> ' ';"
    ));
    let message = language.parse("a").unwrap_err().to_string();
    assert!(message.contains("Newline"), "{message}");
}
