//! The stages and the engines, driven without a compiler.

mod ambiguity;
mod antlr;
mod conflicts;
mod dense;
mod driver;
mod engines;
mod files;
mod flowgraphs;
mod front_end;
mod generation;
mod levels;
mod lexer;
mod navigation;
mod normal_form;
#[path = "../oracle/mod.rs"]
mod oracle;
mod ordered;
mod parameters;
mod recovery;
mod round_trip;
mod scanning;
#[path = "../../../tests/support/scratch.rs"]
mod scratch;
mod streams;
mod trees;

use driver::{LENIENT, Language, try_compile};
use grammar_runtime::__private::{Algorithm, Stats};

/// Where the left-corner parser falls back to the chart, comparing the two shows nothing.
#[track_caller]
fn assert_mostly_left_corner(stats: Stats) {
    let [own, charts] = [Algorithm::LeftCorner, Algorithm::Chart].map(|it| stats.answers(it));
    assert!(own > 4 * charts, "the left-corner parser gave {own} trees, and the chart {charts}");
}
