//! A small language with indentation and interpolation.

use std::collections::HashMap;

grammar::grammar! {
    #[skip(Space)]
    #[indent(Newline, Indent, Dedent)]
    #[state(names: HashMap<&'input str, String>)]

    Lines: Vec<String> -> all:Line* => { all.concat() };
    Line: Vec<String>
        -> "say" text:Text Newline => { vec![text] }
         | name:Name '=' text:Text Newline => { names.insert(name, text); Vec::new() }
         | "twice" ':' Newline Indent lines:Lines Dedent => { [lines.clone(), lines].concat() };
    Text: String
        -> '"' pieces:Piece* '"' => { pieces.concat() }
         | name:Name =>? { names.get(name).cloned().ok_or("this name has no value") };
    Piece: String -> chars:Chars => { chars.into() } | "${" Text '}';

    #[token(contextual)] Chars -> !('"' | '$')+;
    #[token] Name -> char::is_alphabetic+;
    #[nested] Comment -> "(*" ~"*)";
    Space -> char::is_whitespace | Comment;
}

const SOURCE: &str = r#"
who = "world"
twice:
    say "Hello, ${"dear ${who}"}!"  (* (* nested *) comments too *)
say who
"#;

fn main() -> Result<(), grammar::Error> {
    println!("{}", build(SOURCE, &mut HashMap::new())?.join("\n"));
    Ok(())
}

#[test]
fn it_greets() {
    let lines = build(SOURCE, &mut HashMap::new()).unwrap();
    assert_eq!(lines, ["Hello, dear world!", "Hello, dear world!", "world"]);
}
