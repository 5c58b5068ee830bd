//! Benchmarks beside peers, in one run, with the answers compared.
//!
//! `cargo run --release --manifest-path bench/Cargo.toml [-- SUITE...]`

mod builds;
mod evaluators;
mod expansion;
mod fields;
mod finding;
mod numbers;
mod process;
mod search;

use std::process::ExitCode;

const SUITES: [(&str, fn()); 11] = [
    ("races", || evaluators::races::run(false)),
    ("sweeps", || evaluators::races::run(true)),
    ("evaluators", evaluators::run),
    ("builds", builds::run),
    ("expansion", expansion::run),
    ("numbers", numbers::run),
    ("fields", fields::run),
    ("search", search::run),
    ("find", finding::run),
    ("recognise", numbers::recognising),
    ("scaling", numbers::scaling),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = chosen.iter().find(|name| SUITES.iter().all(|suite| suite.0 != *name)) {
        eprintln!(
            "there is no suite {unknown}; the suites are {}",
            SUITES.map(|suite| suite.0).join(", ")
        );
        return ExitCode::from(2);
    }
    for (name, run) in SUITES
        .into_iter()
        .filter(|suite| chosen.is_empty() || chosen.iter().any(|name| name == suite.0))
    {
        println!("\n## {name}\n");
        run();
    }
    ExitCode::SUCCESS
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Starts a Markdown table.
fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
