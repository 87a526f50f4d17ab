//! The fuzz targets.

#[allow(dead_code)]
#[path = "../../grammar-codegen/tests/stages/driver.rs"]
mod driver;
#[path = "../../grammar-codegen/tests/oracle/mod.rs"]
mod oracle;

use driver::{LENIENT, Language, compile_with_texts};
use fastrand::Rng;
use grammar_codegen::internals::Place;
use grammar_runtime::__private::Session;
use grammar_runtime::{Count, ErrorKind, Limits};
use oracle::{
    SYMBOLS, backtracking, observed, precedence::WithLevels, repairs::repaired, spaced::Spaced,
    trees::Trees,
};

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
            let first = languages[0]
                .trees(&forest)
                .next()
                .map(|tree| observed::tree(&input, tree.root(), |rule| rule));
            assert_eq!(
                (forest.count(), first),
                (trees.count().map_or(Count::Infinite, Count::Exact), trees.chosen()),
                "{grammar} on {input:?}"
            );
        }
    }
}

/// The left-corner parser builds the tree that the chart does. The bytes are a seed and a length, which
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
        let trees = [language.parse_in(session, &input), language.parse_by_chart(&input)];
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

/// A sentence of `grammar`, and then the same after each of `changes`, which are pairs of a place
/// and a symbol to put there. Other symbols than the grammars' own delete instead.
fn changed_sentences(grammar: &WithLevels, seed: u8, steps: u8, changes: &[u8]) -> Vec<String> {
    const LONGEST: usize = 60;
    let sentence = grammar.sentence(&mut Rng::with_seed(seed.into()), usize::from(steps / 4));
    let mut symbols = Vec::from_iter(sentence.unwrap_or_default().chars().take(LONGEST));
    let mut all = vec![String::from_iter(&symbols)];
    for &[place, symbol] in changes.as_chunks().0.iter().take(LONGEST / 4) {
        let place = usize::from(place) % (symbols.len() + 1);
        match SYMBOLS.get(usize::from(symbol) % (SYMBOLS.len() + 2)) {
            Some(&symbol) => symbols.insert(place, symbol),
            None => _ = symbols.drain(place..symbols.len().min(place + 1)),
        }
        all.push(String::from_iter(&symbols));
    }
    all
}

/// The ordered choice gives the tree of memoised backtracking. The bytes are a seed for the grammar,
/// and the arguments of [`changed_sentences`].
pub fn ordered(data: &[u8]) {
    let &[a, b, c, seed, steps, ref changes @ ..] = data else { return };
    let grammar = WithLevels::random(u32::from_le_bytes([a, b, c, 0]).into());
    let Some(language) = Language::ordered(&grammar) else { return };
    let (session, rng) = (&mut Session::new(Limits::new()), &mut Rng::with_seed(seed.into()));
    for symbols in changed_sentences(&grammar, seed, steps, changes) {
        let input = grammar.spell(&symbols, rng);
        let expected = backtracking::first_tree(&grammar, &symbols).map(|tree| tree.shape());
        let tree = language.parse_in(session, &input).ok().map(|tree| observed::shape(&tree));
        assert_eq!(tree, expected, "{grammar} on {input:?}");
        assert_eq!(
            language.check_in(session, &input).is_ok(),
            tree.is_some(),
            "{grammar} on {input:?}"
        );
    }
}

/// Recovery gives a derivation, and edits that make a sentence. The bytes are as for [`ordered`],
/// after one that picks the choice of tree and what the lexer has to cope with.
pub fn recovery(data: &[u8]) {
    let &[options, a, b, c, seed, steps, ref changes @ ..] = data else { return };
    let grammar = WithLevels::random(u32::from_le_bytes([a, b, c, 0]).into());
    let mut rules = grammar.to_string().replace("!'a'", "'z'");
    let has_tokens = rules.contains("#[token]");
    if options & 2 != 0 {
        rules = rules.replace("Space -> ' '", r"Space -> ' ' | 'z' !'c'*");
    }
    if options & 4 != 0 {
        rules = rules.replace("#[token]", "#[token(contextual)]");
    }
    let language = match options & 1 {
        0 => Some(Language::new(&format!("{LENIENT} {rules}"))),
        _ => Language::ordered(&rules),
    };
    let Some(language) = language else { return };
    let (session, rng) = (&mut Session::new(Limits::new()), &mut Rng::with_seed(seed.into()));
    for symbols in changed_sentences(&grammar, seed, steps, changes) {
        let input = grammar.spell(&symbols, rng);
        let (tree, errors) = language.recover_in(session, &input);
        if errors.last().is_some_and(|it| it.kind() == ErrorKind::Limit) {
            return;
        }
        assert_eq!(
            tree.map(|it| it.root().has_error()),
            Some(!errors.is_empty()),
            "{rules} on {input:?}"
        );
        let token = oracle::name(grammar.grammar.0.len() - 1);
        let text =
            repaired(&input, &errors, if has_tokens { " " } else { "" }).replace(&token, "é");
        assert!(language.accepts(&text), "{rules} on {input:?}: {errors:?}");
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
