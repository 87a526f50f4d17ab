use super::oracle::{Chart, Grammar, SYMBOLS, observed::shape, repairs::repaired};
use super::{LENIENT, Language, try_compile};
use grammar_runtime::__private::Session;
use grammar_runtime::{Edit, Error, Limits};

/// Holds the recovery of `input` to its promises, and gives the repaired text.
fn holds(
    language: Language,
    session: &mut Session,
    input: &str,
    trivia: &str,
    case: &str,
) -> String {
    let ((tree, errors), case) =
        (language.recover_in(session, input), format!("{case} on {input:?}"));
    let (tree, text) =
        (tree.unwrap_or_else(|| panic!("{case}: {errors:?}")), repaired(input, &errors, trivia));
    let (again, none) = language.recover_in(session, &text);
    assert_eq!((shape(&again.unwrap()), none), (shape(&tree), Vec::new()), "{case}: {text:?}");

    let first = |it: &Error| (it.kind(), it.offset(), it.expected().clone());
    let checked = language.check_in(session, input).err();
    assert_eq!(errors.first().map(first), checked.as_ref().map(first), "{case}");
    assert!(
        errors.is_sorted_by_key(Error::offset) && errors.iter().all(|it| !it.repair().is_empty()),
        "{case}"
    );
    assert_eq!(tree.root().has_error(), !errors.is_empty(), "{case}");
    assert_eq!(
        errors,
        language.recover_in(&mut Session::new(Limits::new().cache(0)), input).1,
        "{case}"
    );
    text
}

#[test]
fn the_edits_give_a_sentence_whose_tree_is_the_one_returned() {
    let mut repairs = 0;
    for seed in 0..600 {
        let grammar =
            [Grammar::random, Grammar::tangled, Grammar::of_operators][seed as usize % 3](seed);
        let options = if seed % 4 == 0 { "#[choose(ordered)]" } else { "" };
        let source = format!("{LENIENT} {options} {grammar}");
        let Some(compiled) = Some(try_compile(&source, None)).filter(|it| it.1.is_empty()) else {
            continue;
        };
        let (language, session) =
            (Language::of(compiled, &source), &mut Session::new(Limits::new()));
        let rng = &mut fastrand::Rng::with_seed(seed);
        for length in [0, 2, 4, 7, 12, 30] {
            let noise = String::from_iter((0..length).map(|_| SYMBOLS[rng.u64(..5) as usize]));
            let text = holds(language, session, &noise, "", &source);
            assert!(
                text.len() > 12 || Chart::of(&grammar, &text).accepts(),
                "{source} on {noise:?}"
            );
            repairs += usize::from(text != noise);
            for (end, _) in text.char_indices().take(8) {
                assert!(
                    holds(language, session, &text[..end], "", &source).starts_with(&text[..end]),
                    "{source}"
                );
            }
        }
    }
    assert!(repairs > 2_000, "{repairs}");
}

#[test]
fn the_same_holds_with_tokens_and_with_skipped_text() {
    for seed in 0..600 {
        let rules = [Grammar::random, Grammar::of_operators][seed as usize % 2](seed).to_string();
        let rules = rules
            .replace("!'a'", "'z'")
            .replace("'a'..=", "")
            .replace("'b'..=", "")
            .replace("\"i", "\"");
        let (extra, trivia) = [
            ("", ""),
            ("#[token] Hash -> '#';", " "),
            ("Top -> R0 EOF; #[token(contextual)] Hash -> '#';", " "),
        ][seed as usize % 3];
        let start = if extra.contains("Top") { "#[start(Top)]" } else { "" };
        let source = format!("{LENIENT} {start} #[skip(Gap)] {rules} Gap -> ' '; {extra}");
        let (language, session) = (Language::new(&source), &mut Session::new(Limits::new()));
        let rng = &mut fastrand::Rng::with_seed(seed);
        for length in [0, 1, 3, 6, 12, 30] {
            let words =
                (0..length).map(|_| ["a ", "b ", "c ", "ab ", "z ", "?? "][rng.u64(..6) as usize]);
            holds(language, session, &String::from_iter(words), trivia, &source);
        }
    }
}

#[test]
fn an_insertion_is_never_inside_skipped_text() {
    let comments =
        r"#[skip(W)] S -> N (',' N)*; #[token] N -> 'A'..='Z'+; W -> ' ' | '\n' | '#' !'\n'*;";
    let (language, session) = (Language::new(comments), &mut Session::new(Limits::new()));
    for input in ["#c", " #c", "A, #c", "A #c\nB", "#c\n#d", "A,#c\n,B", "? #c", "A ?#c"] {
        holds(language, session, input, " ", comments);
    }
}

#[test]
fn a_span_does_not_run_backwards_from_an_insertion_to_a_contextual_token() {
    let language = Language::new(
        r"#[skip(W)] S -> X 'b'; X -> 'a' End; #[token(contextual)] End -> '\n'; W -> ' ' | '\n';",
    );
    let (tree, errors) = language.recover_in(&mut Session::new(Limits::new()), "\n b");
    assert!(matches!(errors[0].repair(), [Edit::Insert { at: 0, .. }]), "{errors:?}");
    assert_eq!(tree.unwrap().root().children().next().unwrap().text(), "\n");
}

#[test]
fn edits_that_are_apart_are_told_apart() {
    let language =
        Language::new("#[skip(W)] Sum -> Sum '+' Int | Int; #[token] Int -> '0'..='9'+; W -> ' ';");
    let (_, errors) = language.recover_in(&mut Session::new(Limits::new()), "2 3 +");
    let message = errors[0].to_string();
    assert!(
        message.ends_with("; delete '3' at line 1, column 3, and insert Int at line 1, column 6"),
        "{message}"
    );
}
