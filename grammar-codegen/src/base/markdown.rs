//! Putting any text into Markdown so that it stays text.

/// More backticks than `text` has in a row, and at least `least`.
fn fence_for(text: &str, least: usize) -> String {
    "`".repeat(text.split(|char| char != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

/// `text` as inline code.
pub fn code(text: &str) -> String {
    let (fence, space) = (fence_for(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", text.replace(['\n', '\r'], " "))
}

/// `text` as inline code in a table's cell.
pub fn cell(text: &str) -> String {
    code(text).replace('|', "\\|")
}

/// `text` as a block that rustdoc does not run.
pub fn block(text: &str) -> String {
    let fence = fence_for(text, 3);
    format!("{fence}text\n{text}\n{fence}")
}

/// A table whose cells are Markdown already.
pub fn table(header: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows = [header.to_vec(), vec!["---".into(); header.len()]].into_iter().chain(rows);
    rows.map(|row| format!("| {} |", row.join(" | "))).collect::<Vec<_>>().join("\n")
}
