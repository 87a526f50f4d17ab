//! Working with a tree: the ways through it, its leaves, owning it, and typed nodes.

extern crate grammar as grammar_runtime;

#[path = "support/navigation.rs"]
mod naive;

use grammar::{Leaf, Node, OwnedTree, Part, Tree, grammar};

grammar! {
    #[skip(Space)] #[nodes] #[recover] #[start(Script, Expr)]
    mod calc;
    Script -> Setting*;
    Setting -> key:Name '=' Expr note:('#' Name)? ';';
    Expr -> #[left] #[name(Sum)] left:Expr op:('+' | '-') right:Expr
          | #[name(Call)] Name '(' Expr* % ',' ')'
          | Number;
    #[token] Name -> char::is_alphabetic+;
    #[token] Number -> '0'..='9'+;
    Space -> ' ' | '\r' | '\n' | Comment | Block;
    Comment -> "//" !'\n'*;
    #[nested] Block -> "/*" ~"*/";
}

grammar! { #[file("tests/grammars/Labels.g4")] #[nodes] mod labels; }

fn rules_of_leaves<R: Copy + ToString>(tree: &Tree<'_, R>) -> String {
    Vec::from_iter(tree.leaves().map(|it| it.rule().map_or("-".into(), |rule| rule.to_string())))
        .join(" ")
}

#[test]
fn accessors_have_the_types_that_the_rules_imply() {
    use calc::nodes::{Expr, ExprKind, ExprSum, Name, Script};

    let tree = calc::parse("a = 1 - 2 # b; c = f(3, 4); d = 5;").unwrap();
    let describe = |expr: Expr<'_, '_>| match expr.kind() {
        ExprKind::Sum(sum) => {
            format!("{} {} {}", sum.op().text(), sum.right().text(), sum.expr().count())
        }
        ExprKind::Call(call) => format!("{} {}", call.name().text(), call.expr().count()),
        ExprKind::Number(number) => number.text().into(),
    };
    let settings = Vec::from_iter(Script::cast(tree.root()).unwrap().setting());
    assert_eq!(
        Vec::from_iter(settings.iter().map(|it| describe(it.expr()))),
        ["- 2 2", "f 2", "5"]
    );
    let (key, note): (Name<'_, '_>, Option<Name<'_, '_>>) = (settings[0].key(), settings[0].note());
    assert!(
        settings[0].name().map(|it| *it).eq([*key, *note.unwrap()]) && settings[1].note().is_none()
    );
    assert!(Expr::cast(tree.root()).is_none() && ExprSum::cast(*settings[1].expr()).is_none());
    assert!(settings[2].expr().left().is_none());
    assert_eq!(
        Vec::from_iter(settings.iter().map(|it| it.expr().alternative_name())),
        [Some("Sum"), Some("Call"), None]
    );
    assert_eq!(
        describe(Expr::cast(calc::start::Expr::parse("1+7").unwrap().root()).unwrap()),
        "+ 7 2"
    );
}

#[test]
fn names_that_collide_get_suffixes_and_unlisted_rules_stay_nodes() {
    grammar! {
        #[nodes(list, List, Item)]
        list -> kind:List cast:List r#type XMLText text:~"!" either:(List | r#type) any:(List | 'x');
        List -> Item<'a'> Item<r#type>;
        Item<X> -> '(' inner:X ')';
        r#type -> 't';
        XMLText -> 'm';
    }
    let tree = parse("(a)(t)(a)(t)tmso!tx").unwrap();
    let list = nodes::List_1::cast(tree.root()).unwrap();
    assert_eq!((list.kind_1().span(), list.cast_1().span(), list.list().count()), (0..6, 6..12, 2));
    let (text, xml, either, any): (
        Leaf<'_, '_, Rule>,
        Node<'_, '_, Rule>,
        Node<'_, '_, Rule>,
        Part<'_, '_, Rule>,
    ) = (list.text(), list.xml_text(), list.either(), list.any());
    assert_eq!([text.text(), xml.text(), either.text(), any.text()], ["so!", "m", "t", "x"]);
    assert_eq!(list.r#type().count(), 2);
    assert!(list.kind_1().item().map(|it| it.inner().text()).eq(["a", "t"]));
}

#[test]
fn the_labels_of_antlr_are_bindings_and_its_leaves_have_their_lexer_rules() {
    use labels::nodes::{ExprKind, File};

    let tree = labels::parse("[1, 2*3] /*a/*b/*c/*d*/*/*/*/? 4 <! x>").unwrap();
    let file = File::cast(tree.root()).unwrap();
    assert!(file.items().map(|it| it.text()).eq(["1", "2*3"]) && file.eof().text().is_empty());
    assert!(matches!(file.any(), Some(Part::Node(it)) if it.text() == "4"));
    let ExprKind::Binary(product) = file.items().last().unwrap().kind() else { panic!("{tree}") };
    assert_eq!([product.l().text(), product.op().text(), product.r().text()], ["2", "*", "3"]);
    assert_eq!(
        rules_of_leaves(&tree),
        "- INT - WS INT - INT - WS COMMENT - WS INT WS OPEN INNER_WS NOTE EOF"
    );
    naive::check(&tree, tree.root().span().end);
}

#[test]
fn leaves_say_what_they_are() {
    let tree = calc::parse("a /* /* */ */=1;// x").unwrap();
    assert_eq!(rules_of_leaves(&tree), "Name Space Block - Number - Comment");

    grammar! { #[skip(Gap)] S -> a b c; Gap -> ' ' | Note; Note -> '#' ~'#'; }
    assert_eq!(rules_of_leaves(&parse("a#x##y#b #z#c").unwrap()), "- Note - Gap -");

    let text = "a = = 1 ; // x\n b = 2 ?? ; c = ";
    let tree = calc::recover::parse(text).0.unwrap();
    assert_eq!(String::from_iter(tree.leaves().map(Leaf::text)), text);
    assert!(tree.leaves().filter(|it| it.is_deleted()).map(Leaf::text).eq(["=", "??"]));
    naive::check(&tree, text.len());
}

#[test]
fn indentation_has_empty_leaves() {
    grammar! {
        #[skip(Space)] #[indent(Newline, Indent, Dedent)]
        Block -> (Name (':' Newline Indent Block Dedent | Newline))+;
        #[token] Name -> 'a'..='z'+;
        Space -> ' ' | '#' !'\n'*;
    }
    let text = "a:\n  b: # x\n\n    c\n  # y\nd:\n  e";
    naive::check(&parse(text).unwrap(), text.len());
}

#[test]
fn lines_and_columns_are_those_of_errors() {
    let text = "é = 1;\r\nb = 22;\r\n\r".repeat(40) + &"üü = 3;".repeat(100);
    let tree = calc::parse(&text).unwrap();
    for (offset, _) in text.match_indices(['=', 'é', ';', 'b']) {
        let error = calc::check(&format!("{}?", &text[..offset])).unwrap_err();
        assert_eq!(tree.line_column(offset), error.line_column());
    }
    assert_eq!(
        [1, text.len(), text.len() + 1].map(|it| tree.line_column(it)),
        [None, Some((121, 701)), None]
    );
}

#[test]
fn an_owned_tree_outlives_its_input() {
    fn sent<T: Send + Sync + Clone + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    grammar! { #[input(bytes)] S -> 0xff S | ε; }

    let text = String::from("a = 1; // b");
    let tree = calc::parse(&text).unwrap();
    let (id, printed) = (tree.covering(4..5).id(), tree.to_string());
    let owned: OwnedTree<calc::Rule> = sent(tree.into_owned());
    drop(text);
    assert_eq!(
        (owned.to_string(), owned.node(id).text(), owned.leaf_at(9).unwrap().text()),
        (printed, "1", "// b")
    );
    assert!(owned.clone() == owned && owned.clone().root() != owned.root());

    let bytes: OwnedTree<Rule, [u8]> = sent(parse(&[0xff; 2]).unwrap().into_owned());
    assert_eq!((bytes.text(), bytes.line_column(0)), (&[0xff; 2][..], None));
    assert!(size_of::<Node<'_, '_, Rule>>() <= 16);
}

#[test]
fn ambiguities_are_the_innermost_places() {
    grammar! {
        #[skip(Space)]
        File -> (Expr ';')* EOF;
        Expr -> Expr '-' Expr | Name | #[name(Again)] Name '!'?;
        #[token] Name -> 'a'..='z';
        Space -> ' ';
    }
    let forest = forest("a! ; b! - c! - d! ; e ;").unwrap();
    let places = Vec::from_iter(forest.ambiguities().map(|it| it.to_string()));
    assert!(
        forest
            .ambiguities()
            .map(|it| (it.rule(), it.span()))
            .eq([(Rule::Expr, 5..17), (Rule::Expr, 20..21)])
    );
    assert!(
        places[0].contains("\n  (Expr (Expr (Expr (Name \"b\")")
            && places[0].contains("\n  (Expr (Expr (Name \"b\")"),
        "{places:?}"
    );
    assert!(places[1].contains("by alternative 1") && places[1].contains("by alternative 2"));
}

#[test]
fn nothing_recurses_or_is_slow_a_million_levels_deep() {
    const LEVELS: usize = 1_000_000;
    grammar! { S -> '(' S ')' | x; }

    let text = "(".repeat(LEVELS) + "x" + &")".repeat(LEVELS);
    let tree = parse(&text).unwrap().into_owned();
    let deepest = tree.covering(LEVELS..LEVELS + 1);
    assert_eq!([deepest.ancestors().count(), tree.root().descendants().count()], [LEVELS + 1; 2]);
    // A search from either end would take hours here.
    for level in (0..LEVELS).step_by(20) {
        let leaf = tree.leaf_at(level).unwrap();
        assert_eq!(
            (leaf.parent().span().start, tree.covering(leaf.span())),
            (level, leaf.parent())
        );
    }
}
