//! Lox for lrpar, with CPCT+.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

const OPEN_TOKENS: &str = r#"[a-zA-Z_][a-zA-Z0-9_]* "NAME"
[0-9]+(\.[0-9]+)? "NUMBER"
"[^"]*" "TEXT"
//[^\n]* ;
[ \t\r\n]+ ;
"#;

pub struct Lrpar {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes<u32>>,
}

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
        let grammar = YaccGrammar::new(kind, include_str!("lox.y")).unwrap();
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).unwrap();
        let tokens = grammar.tokens_map();
        let fixed = tokens.keys().filter(|it| !it.contains(char::is_uppercase));
        let spelt = |it: &str| regex::escape(it).replace('<', "[<]");
        let rules = String::from_iter(fixed.map(|it| format!("{} \"{it}\"\n", spelt(it))));
        let mut lexer =
            LRNonStreamingLexerDef::from_str(&format!("%%\n{rules}{OPEN_TOKENS}")).unwrap();
        lexer.set_rule_ids(&tokens.iter().map(|(&name, id)| (name, id.0)).collect());
        Self { grammar, table, lexer }
    }

    /// How many errors it reports on the way to a tree, if it gets there.
    pub fn errors(&self, source: &str) -> Option<usize> {
        let parser =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (tree, errors) = parser.parse_generictree(&self.lexer.lexer(source));
        tree.map(|_| errors.len())
    }
}
