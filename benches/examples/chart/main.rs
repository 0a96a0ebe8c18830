//! Draws ranking against index size from the tables of `docs/comparison.md`.
//!
//! ```sh
//! cargo run -p benches --example chart > docs/comparison.svg
//! ```

use std::error::Error;

const PAGE: &str = include_str!("../../../docs/comparison.md");

/// The plot's left, right, top and bottom edges, and the values there.
const X: [(f64, f64); 2] = [(70.0, 0.0), (620.0, 80.0)];
const Y: [(f64, f64); 2] = [(20.0, 0.85), (270.0, 0.75)];
const SETS: [&str; 7] = [
    "nDCG@10, qbqtc",
    "nDCG@10, qtr",
    "nDCG@10, amagasaki",
    "nDCG@10, stard",
    "MRR@10, drcd",
    "MRR@10, cmrc",
    "MRR@10, jsquad",
];

/// Each column's name and cell, in the first row whose label starts with `label`.
fn row(label: &str) -> Result<Vec<(&'static str, &'static str)>, String> {
    let cells = |line: &'static str| line.trim_end_matches('|').split('|').skip(2).map(str::trim);
    let found = PAGE.split("\n\n").find_map(|table| {
        let row = table.lines().find(|line| line.starts_with(&format!("| {label}")))?;
        Some(cells(table.lines().next()?).zip(cells(row)).collect())
    });
    found.ok_or_else(|| format!("no row {label:?}"))
}

/// The score of a set-up on all queries of a set.
fn score(set: &str, set_up: &str) -> Result<f64, Box<dyn Error>> {
    let cell = row(&format!("{set} |"))?.into_iter().find(|&(name, _)| name == set_up);
    let (_, cell) = cell.ok_or_else(|| format!("no column {set_up:?} for {set:?}"))?;
    Ok(cell.split_once(" / ").map_or(cell, |(all, _)| all).parse()?)
}

fn place([(from, low), (to, high)]: [(f64, f64); 2], value: f64) -> f64 {
    (from + (to - from) * (value - low) / (high - low)).round()
}

fn text(x: f64, y: f64, anchor: &str, content: &str) {
    println!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{content}</text>"#);
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 320" width="660" font-family="sans-serif" font-size="13">"#
    );
    println!(r#"<rect width="660" height="320" fill="white"/>"#);
    for quality in (75..=85).step_by(2).map(|it| f64::from(it) / 100.0) {
        let y = place(Y, quality);
        println!(r#"<path d="M{} {y}H{}" stroke="gainsboro"/>"#, X[0].0, X[1].0);
        text(X[0].0 - 8.0, y + 4.0, "end", &format!("{quality:.2}"));
    }
    for size in (0..=80).step_by(20) {
        text(place(X, size.into()), 288.0, "middle", &size.to_string());
    }
    text(345.0, 310.0, "middle", "Index of 100,000 passages, MB");
    println!(
        r#"<text transform="rotate(-90)" x="-145" y="20" text-anchor="middle">Ranking, mean of seven sets</text>"#
    );

    for (name, size) in row("Index of")? {
        let scores = SETS.iter().map(|set| score(set, name));
        let quality = scores.sum::<Result<f64, _>>()? / SETS.len() as f64;
        let (x, y) = (place(X, size.parse()?), place(Y, quality));
        let is_ours = name.to_lowercase().contains("han");
        let colour = if is_ours { "crimson" } else { "slategray" };
        println!(r#"<circle cx="{x}" cy="{y}" r="6" fill="{colour}"/>"#);
        text(x, if is_ours { y - 12.0 } else { y + 22.0 }, "middle", &name.replace('`', ""));
    }
    println!("</svg>");
    Ok(())
}
