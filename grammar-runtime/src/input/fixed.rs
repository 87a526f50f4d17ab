//! The text of a symbol that is not in the input.

use grammar_tables::{Alphabet, Class, Kind, Terminal};

static BYTES: [u8; 256] = {
    let (mut all, mut byte) = ([0; 256], 0);
    while byte < all.len() {
        all[byte] = byte as u8;
        byte += 1;
    }
    all
};

/// The one text that the symbols of `class` have, in whatever case. That of a token of the user's
/// is its path, and what the lexer makes without text has none.
pub(crate) fn fixed_text(alphabet: &'static Alphabet, class: Class) -> Option<&'static [u8]> {
    (class >= Class::NAMED).then_some(())?;
    match (&alphabet.lexer, alphabet.kind) {
        (Some(lexer), _) => {
            let made = lexer.scanning.iter().flat_map(|it| {
                let layout =
                    it.indentation.into_iter().flat_map(|it| [it.newline, it.indent, it.dedent]);
                layout.chain(it.end_of_input)
            });
            let text = lexer.spellings.get(class.index()).as_bytes();
            (!text.is_empty() || { made }.any(|it| it == class)).then_some(text)
        }
        (_, Kind::Words | Kind::Tokens) => {
            let name = alphabet.name(class);
            (alphabet.kind == Kind::Words || !name.starts_with(['[', '!']))
                .then_some(name.as_bytes())
        }
        _ => {
            let single = |terminal: &Terminal| match terminal {
                Terminal::Chars(it) if it.start() == it.end() => {
                    u8::try_from(*it.start()).ok().filter(u8::is_ascii)
                }
                Terminal::Bytes(it) if it.start() == it.end() => Some(*it.start()),
                _ => None,
            };
            let letters = alphabet.letters(&|it| it == class);
            let last = single(letters.last()?)?;
            let is_same =
                |it: &Terminal| single(it).is_some_and(|it| it.eq_ignore_ascii_case(&last));
            letters.iter().all(is_same).then(|| &BYTES[last.into()..=last.into()])
        }
    }
}
