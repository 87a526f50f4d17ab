//! A table of operators, as Bison reads it.

use super::operators::{Grouping, Operator, Table};
use std::{fs, process::Command};

const PROLOGUE: &str = r#"%{
#define _GNU_SOURCE
#include <stdio.h>
static const char *input;
static int yylex(void) { return *input ? (unsigned char)*input++ : 0; }
static void yyerror(const char *message) { puts(""); }
%}
%define api.value.type {char *}
"#;
const EPILOGUE: &str = r#";
%%
int main(int count, char **all) { for (int at = 1; at < count; at++) input = all[at], yyparse(); }
"#;

/// Whether `%prec` can say what `table` means.
fn is_within_reach(table: &Table) -> bool {
    let has =
        |items: &str| table.operators.iter().any(|it| it.items.iter().copied().eq(items.chars()));
    let fits = |it: &Operator| {
        let closes_with_sign = it.items.len() > 3 && it.items.contains(&'-');
        let bars_operand = it.lacks_operand && it.grouping == Grouping::Nonassoc;
        it.items.iter().all(char::is_ascii) && !closes_with_sign && !bars_operand
    };
    table.operators.iter().all(fits) && !(has("EE") && has("-E"))
}

fn source(table: &Table) -> String {
    let (all, mut text) = (&table.operators, String::from(PROLOGUE));
    let quoted = |signs: &mut dyn Iterator<Item = char>| {
        String::from_iter(signs.map(|it| format!(" '{it}'")))
    };
    for level in all.chunk_by(|one, other| one.level == other.level) {
        let mut signs =
            Vec::from_iter(level.iter().filter(|it| it.items[0] == 'E').map(|it| it.items[1]));
        if signs.contains(&'E') {
            signs.extend(all.iter().map(|it| it.items[0]).chain(['a', '[']));
        }
        signs.sort_unstable();
        signs.dedup();
        let signs = quoted(&mut signs.into_iter().filter(|&it| it != 'E'));
        text += &format!("%{:?}", level[0].grouping).to_lowercase();
        text += &format!(" L{}{signs}\n", level[0].level);
    }
    // A conflict without a precedence on both sides is a shift.
    text += "%token NONE\n%%\nall: e YYEOF { puts($1); YYACCEPT; };\n";
    text +=
        r#"e: 'a' { $$ = "(E \"a\")"; } | '[' e ']' { asprintf(&$$, "(E \"[\" %s \"]\")", $2); }"#;
    for Operator { items, level, wrappers, lacks_operand, .. } in all {
        let (mut body, mut parts, mut values) = (String::new(), Vec::new(), String::new());
        for (&item, number) in items.iter().zip(1..) {
            body += &if item == 'E' { " e".into() } else { format!(" '{item}'") };
            parts.push(if item == 'E' { "%s".into() } else { format!("\\\"{item}\\\"") });
            values.extend((item == 'E').then(|| format!(", ${number}")));
        }
        let shown =
            wrappers.iter().rfold(parts.join(" "), |inner, name| format!("({name} {inner})"));
        let level = if *lacks_operand { "NONE".into() } else { format!("L{level}") };
        text += &format!("\n|{body} %prec {level} {{ asprintf(&$$, \"(E {shown})\"{values}); }}");
    }
    text + EPILOGUE
}

/// The one-line tree of each of `inputs` that Bison accepts, unless `table` is beyond it.
pub fn trees(table: &Table, inputs: &[String]) -> Option<Vec<Option<String>>> {
    is_within_reach(table).then_some(())?;
    let directory = std::env::temp_dir().join(format!("grammar-bison-{}", std::process::id()));
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("table.y"), source(table)).unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(&directory).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new("bison").args(["-Wnone", "-o", "table.c", "table.y"]));
    run(Command::new("cc").args(["-w", "-o", "table", "table.c"]));
    let lines = run(Command::new(directory.join("table")).args(inputs));
    fs::remove_dir_all(&directory).unwrap();
    Some(lines.lines().map(|line| Some(line.to_owned()).filter(|it| !it.is_empty())).collect())
}
