//! Turns the output of the `speed` benchmark, on standard input, into the manual's chart.

use std::io::{read_to_string, stdin};

/// In pixels: the labels, a power of ten, and a row.
const MARGIN: f64 = 380.0;
const DECADE: f64 = 70.0;
const ROW: usize = 22;
const DECADES: i32 = 7;

fn main() {
    let output = read_to_string(stdin()).expect("the benchmark's output is text");
    // The first contender of a race is CYK with an empty cache, and each line ends in its ratio to that.
    let bar = |race: &str| {
        let peer = race.lines().find(|line| line.trim_start().starts_with("earley-omnitool"))?;
        Some((
            race.trim_start().lines().next()?.to_owned(),
            peer.rsplit(' ').next()?.strip_suffix('x')?.parse::<f64>().ok()?,
        ))
    };
    let mut bars: Vec<(String, f64)> = output.split("\n\n").filter_map(bar).collect();
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));

    let (width, bottom) = (MARGIN + DECADE * f64::from(DECADES) + 45.0, 40 + bars.len() * ROW);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" font-family="sans-serif" font-size="12">"#,
        bottom + 30
    );
    println!(r#"<rect width="100%" height="100%" fill="white"/>"#);
    println!(
        r#"<text x="{MARGIN}" y="22" font-weight="bold">CYK with an empty cache: times as fast as earley-omnitool</text>"#
    );
    for decade in 0..=DECADES {
        let x = MARGIN + DECADE * f64::from(decade);
        println!(r#"<line x1="{x}" x2="{x}" y1="34" y2="{bottom}" stroke="lightgray"/>"#);
        println!(
            r#"<text x="{x}" y="{}" text-anchor="middle">{}</text>"#,
            bottom + 16,
            10_f64.powi(decade)
        );
    }
    for ((title, ratio), y) in bars.iter().zip((40..).step_by(ROW)) {
        println!(r#"<text x="{}" y="{}" text-anchor="end">{title}</text>"#, MARGIN - 8.0, y + 12);
        println!(
            r#"<rect x="{MARGIN}" y="{y}" width="{:.0}" height="15" fill="steelblue"/>"#,
            DECADE * ratio.log10()
        );
    }
    println!("</svg>");
}
