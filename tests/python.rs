//! A real language with indentation, beside its own parser.

#[path = "support/python.rs"]
mod support;

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::ErrorKind;
use support::python;

/// Prints each file, and copies with one token or one margin damaged, with `ast.parse`'s verdicts.
const DAMAGE: &str = "
import io, random
random.seed(1)
def verdict(text):
    try: return bool(ast.parse(text))
    except (SyntaxError, ValueError): return False
for text in files:
    print(json.dumps([text, True, False]))
    lines = io.StringIO(text).readlines()
    tokens = [it for it in tokenize.generate_tokens(iter(lines).__next__)
              if it.string.strip() and it.type != tokenize.COMMENT and it.start[0] == it.end[0]]
    for kind in list(range(4)) * 3 if tokens else []:
        token, other, copy = random.choice(tokens), random.choice(tokens).string, list(lines)
        (row, start), end = token.start, token.end[1]
        line = copy[row - 1]
        moved = random.choice([' ' + line, '    ' + line, line[1:], line[4:], line.lstrip(' ')])
        new = ['', f' {other} ', f' {other} {token.string}', None][kind]
        copy[row - 1] = moved if new is None else line[:start] + new + line[end:]
        print(json.dumps([''.join(copy), verdict(''.join(copy)), True]))
";

#[test]
#[ignore = "needs Python 3.11"]
fn the_library_and_damaged_copies_get_the_verdicts_of_python() {
    let cases = support::run(&[support::LIBRARY, DAMAGE].concat()).unwrap();
    let (mut parser, mut damaged, mut disputed) = (python::Parser::new(), 0, 0);
    for case in cases.lines() {
        let (text, is_valid, is_damaged): (String, bool, bool) =
            serde_json::from_str(case).unwrap();
        let outcome = parser.parse(&text).checked(&python::GRAMMAR);
        assert!(is_damaged || outcome.is_ok(), "{:#}", outcome.unwrap_err());
        damaged += usize::from(is_damaged);
        disputed += usize::from(outcome.is_ok() != is_valid);
    }
    println!("{disputed} of {damaged} damaged copies get another verdict");
    assert!(damaged > 1_000 && disputed * 100 <= damaged);
}

#[test]
fn lines_brackets_and_strings() {
    let valid = [
        "",
        "if a:\n\tb\n\n  # c\n\td\nelse: e",
        "def f(a, /, b=1, *c, **d):\r\n  return [a,\r\n b] + \\\r\n 1\r\n",
        "match = '''a\n  b''' '' r'\\''\nmatch match:\n case {1: [x, *_]} if x: pass",
    ];
    for text in valid {
        assert_eq!(python::check(text), Ok(()), "{text}");
    }
    let invalid = [
        (" a", 1, ErrorKind::Unexpected),
        ("if a:\nb", 6, ErrorKind::Unexpected),
        ("if a:\n  b\n c", 11, ErrorKind::Unexpected),
        ("if a:\n\tb\n        c", 17, ErrorKind::Unexpected),
        ("a +\nb", 3, ErrorKind::Unexpected),
        ("if a:", 5, ErrorKind::Incomplete),
        ("f(a,\n", 5, ErrorKind::Incomplete),
        ("a = '''b\n", 4, ErrorKind::Incomplete),
    ];
    for (text, offset, kind) in invalid {
        let error = python::check(text).unwrap_err();
        assert_eq!((error.offset(), error.kind()), (offset, kind), "{text}");
    }
}

#[test]
fn samples_are_programs() {
    let mut parser = python::Parser::new();
    let samples = Vec::from_iter((0..20).map(|seed| parser.sample(seed, 2_000)));
    samples.iter().for_each(|sample| assert_eq!(parser.check(sample), Ok(()), "{sample}"));
    assert!(samples.iter().any(|sample| sample.len() > 1_500 && sample.contains("\n    ")));
}

#[test]
fn thousands_of_levels() {
    let text =
        String::from_iter((0..3_000).map(|depth| format!("{}if a:\n#\n", " ".repeat(depth))));
    let text = text + &" ".repeat(3_000) + "b";
    assert_eq!(
        python::parse(&text)
            .checked(&python::GRAMMAR)
            .unwrap()
            .nodes()
            .filter(|it| it.rule() == python::Rule::Dedent)
            .count(),
        3_000
    );
    assert_eq!(python::Parser::new().check_reader(text.as_bytes()).unwrap(), Ok(()));
}
