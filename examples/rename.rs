//! Renames the variable at a place, in its scope only, and keeps the comments and the layout.

use grammar::{Node, Tree};
use nodes::{Block, Let, Name, StatementKind};

grammar::grammar! {
    #[nodes] #[skip(Space)]
    Block     -> Statement*;
    Statement -> Let | #[name(Print)] "print" Expr ';' | #[name(Nested)] '{' Block '}';
    Let       -> "let" Name '=' value:Expr ';';
    Expr      -> #[left] Expr '+' Expr | Name | Number;
    #[token] Name -> char::is_alphabetic+;
    #[token] Number -> '0'..='9'+;
    Space -> char::is_whitespace | "//" !'\n'*;
}

/// The `let` that `name` stands for: its own, or else the nearest one before it.
fn declaration<'t, 'i>(name: Name<'t, 'i>) -> Option<Node<'t, 'i, Rule>> {
    let declares = |statement| match statement {
        StatementKind::Let(it) if it.name().text() == name.text() => Some(*it),
        _ => None,
    };
    name.parent().filter(|&parent| Let::cast(parent).is_some()).or_else(|| {
        name.ancestors().filter_map(Block::cast).find_map(|block| {
            let earlier = block.statement().take_while(|it| it.span().end <= name.span().start);
            earlier.filter_map(|it| declares(it.kind())).last()
        })
    })
}

fn rename(tree: &Tree<'_, Rule>, offset: usize, new: &str) -> Option<String> {
    let target = declaration(Name::cast(tree.leaf_at(offset)?.parent())?)?;
    let is_use = |node| Name::cast(node).and_then(declaration) == Some(target);
    Some(tree.leaves().map(|leaf| if is_use(leaf.parent()) { new } else { leaf.text() }).collect())
}

const SOURCE: &str = "\
let x = 1;  // x is one
{ let x = x + 1; print x; }
print x;
";

fn main() -> Result<(), grammar::Error> {
    print!("{}", rename(&parse(SOURCE)?, "let ".len(), "outer").unwrap_or_default());
    Ok(())
}

#[test]
fn only_the_uses_in_scope_are_renamed() {
    let tree = parse(SOURCE).unwrap();
    let renamed = |before: &str| rename(&tree, SOURCE.find(before).unwrap() + before.len(), "y");
    assert_eq!(
        renamed("let ").unwrap(),
        "let y = 1;  // x is one\n{ let x = y + 1; print x; }\nprint y;\n"
    );
    assert_eq!(
        renamed("print ").unwrap(),
        "let x = 1;  // x is one\n{ let y = x + 1; print y; }\nprint x;\n"
    );
    assert_eq!(renamed("// "), None);
}
