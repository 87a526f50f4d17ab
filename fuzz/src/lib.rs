//! The fuzz targets.

#[allow(dead_code)]
#[path = "../../grammar-codegen/tests/stages/driver.rs"]
mod driver;
#[path = "../../grammar-codegen/tests/oracle/mod.rs"]
mod oracle;

use driver::{LENIENT, Language, compile_with_texts};
use grammar_codegen::internals::Place;
use grammar_runtime::__private::Session;
use grammar_runtime::{Count, ErrorKind, Limits};
use oracle::{SYMBOLS, observed, spaced::Spaced, trees::Trees};

/// Any bytes are a grammar or get messages with a place in the file. The first picks the options.
pub fn files(data: &[u8]) {
    /// From this byte on, the file is ANTLR's.
    const ANTLR: u8 = 0xc0;
    const OPTIONS: [&str; 10] = [
        "#[allow(undefined)] #[notation(gbnf)]",
        "#[allow(undefined)] #[escapes(true)]",
        "",
        "#[allow(undefined, unproductive)] #[explain]",
        "#[allow(undefined, unproductive)] #[input(words)]",
        "#[allow(undefined, unproductive)] #[input(bytes)]",
        "#[allow(undefined)] #[notation(bnf)]",
        "#[allow(undefined)] #[notation(ebnf)]",
        "#[allow(undefined)] #[notation(w3c)] #[skip(gap)] gap -> ' ';",
        "#[warn(undefined, cycle, duplicate, unreachable)] #[notation(abnf)] #[engine(ll1)]",
    ];
    let Some((&options, bytes)) = data.split_first() else { return };
    let (name, options) = match options.checked_sub(ANTLR) {
        Some(_) => ("g.g4", "#[allow(host_code)]"),
        None => ("g", OPTIONS[usize::from(options) % OPTIONS.len()]),
    };
    let (compiled, findings, files) = compile_with_texts(options, &[(name, bytes)]);
    for finding in findings.iter().filter(|it| matches!(it.place, Place::File(_))) {
        assert!(files.excerpt(finding.place).is_some_and(|(_, text)| text.ends_with('^')));
    }
    let mut idents = std::collections::HashSet::new();
    for rule in &compiled.grammar.rules {
        assert!(idents.insert(
            proc_macro2::Ident::new_raw(&rule.ident, proc_macro2::Span::call_site()).to_string()
        ));
    }
}

/// Every engine agrees with the oracle. The bytes are a seed, a cache size, and inputs.
pub fn engines(data: &[u8]) {
    let &[a, b, c, cache, ref inputs @ ..] = data else { return };
    let grammar = oracle::Grammar::random(u32::from_le_bytes([a, b, c, 0]).into());
    let languages = ["", "#[engine(cyk)]"]
        .map(|engine| Language::new(&format!("{LENIENT} {engine} {grammar}")));
    let mut sessions =
        languages.map(|_| Session::new(Limits::new().cache(usize::from(cache).pow(2))));
    for bytes in inputs.split(|&byte| byte == 0xff) {
        let input: String =
            bytes.iter().map(|&byte| SYMBOLS[usize::from(byte) % SYMBOLS.len()]).collect();
        let expected = grammar.verdict(&input);
        for (language, session) in languages.iter().zip(&mut sessions) {
            assert_eq!(
                observed::verdict(&input, language.check_in(session, &input)),
                expected,
                "{grammar} on {input:?}"
            );
        }
        if bytes.len() <= 5 && expected == oracle::Verdict::Accept {
            let (forest, trees) =
                (languages[0].forest(&input).unwrap(), Trees::new(&grammar, &input));
            let first =
                forest.trees().next().map(|tree| observed::tree(&input, tree.root(), |rule| rule));
            assert_eq!(
                (forest.count(), first),
                (trees.count().map_or(Count::Infinite, Count::Exact), trees.chosen()),
                "{grammar} on {input:?}"
            );
        }
    }
}

/// The single pass builds the tree that the chart does. The bytes are a seed and a length, which
/// pick a grammar and a sentence, and then the places and symbols with which to change that.
pub fn trees(data: &[u8]) {
    let &[a, b, c, seed, length, ref changes @ ..] = data else { return };
    let grammar = Spaced::random(u32::from_le_bytes([a, b, c, 0]).into());
    let (language, session) =
        (Language::new(&format!("{LENIENT} {grammar}")), &mut Session::new(Limits::new()));
    let mut symbols =
        Vec::from_iter(language.sample(session, seed.into(), usize::from(length / 2)).chars());
    for &[place, symbol] in [&[0, 0]].into_iter().chain(changes.as_chunks().0) {
        let input = String::from_iter(&symbols);
        let trees = [language.parse_in(session, &input), language.by_chart().parse(&input)];
        if trees.iter().any(|tree| tree.as_ref().is_err_and(|it| it.kind() == ErrorKind::Limit)) {
            return;
        }
        assert_eq!(trees[0], trees[1], "{grammar} on {input:?}");
        symbols.insert(
            usize::from(place).min(symbols.len()),
            SYMBOLS[usize::from(symbol) % SYMBOLS.len()],
        );
    }
}

/// Any Rust tokens are a grammar or get messages.
pub fn tokens(data: &[u8]) {
    let Some(code) = str::from_utf8(data).ok().and_then(|source| source.parse().ok()) else {
        return;
    };
    let items = grammar_codegen::expand(
        code,
        &"::grammar".parse().unwrap(),
        grammar_codegen::Engines::NONE,
    );
    assert!(items.to_string().contains("pub fn recognize"));
}

/// A lexer cuts text in the same way for a tree, and for a stream. The bytes are the terminals of
/// its tokens, and after the first line, the text.
pub fn lexer(data: &[u8]) {
    let Some((letters, text)) = str::from_utf8(data).ok().and_then(|it| it.split_once('\n')) else {
        return;
    };
    let &[a, b, c, d, e, ..] = &Vec::from_iter(letters.chars())[..] else { return };
    let language = Language::new(&format!(
        "{LENIENT} #[skip(Gap)] S -> (A | B | {a:?} | {b:?} S {c:?})*;
         #[token] A -> {a:?}+ ({d:?} {b:?}*)? {e:?}; #[token] B -> {d:?} ~{:?}; Gap -> {e:?} !{c:?}*;",
        String::from_iter([b, e, b]),
    ));
    let (mut stream, offset) =
        (language.stream(Limits::new()), |error: grammar_runtime::Error| error.offset());
    let fed = text.split_inclusive([a, c]).try_for_each(|piece| stream.feed(piece));
    assert_eq!(
        fed.and_then(|()| stream.finish()).map_err(offset),
        language.parse(text).map(drop).map_err(offset)
    );
}
