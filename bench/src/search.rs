//! `search` beside its own scan, which tries every number.

use crate::process::{FORMS, fp_gen, output, time_and_memory};
use fp_core::internal::Stretch;
use fp_core::{Form, Limits, Search};
use std::ops::RangeInclusive;
use std::time::Instant;

/// The bound on D.
const MAX: u64 = 1_000_000_000_000;
/// The scan is timed on this many pieces, spread evenly over the range.
const PIECES: u64 = 20;
/// The length of each piece.
const PIECE: u64 = 100_000_000;

pub fn run() {
    crate::heading(&[
        "period",
        "rows",
        "ours",
        "for each row",
        "peak memory",
        "to 10^11",
        "scan",
        "ratio",
    ]);
    let [sqrt, omega] = FORMS;
    let cases = (4..=9).map(|period| (period, Form::Sqrt, sqrt));
    for (period, form, (option, label)) in
        cases.chain([5, 7, 9].map(|period| (period, Form::Omega, omega)))
    {
        let search = format!("search --period {period} {option}");
        let listing = |max: u64| {
            let command = fp_gen(&format!("{search} --max {max} --format csv"));
            let (first_seconds, megabytes) = time_and_memory(&command);
            let more_runs = if first_seconds < 2.0 { 6 } else { 0 };
            let others =
                (0..more_runs).map(|_| time_and_memory(&command)).map(|(seconds, _)| seconds);
            (crate::median(others.chain([first_seconds])), megabytes)
        };
        let rows: f64 =
            output(&mut fp_gen(&format!("{search} --max {MAX} --count"))).trim().parse().unwrap();
        let (seconds, megabytes) = listing(MAX);
        let (tenth_seconds, _) = listing(MAX / 10);
        let scan_seconds =
            scan_time(Search::new(period, &Limits::default()).unwrap().form(form), &search);
        println!(
            "| {period}{label} | {rows} | {seconds:.2} s | {:.2} µs | {megabytes:.0} MB | {tenth_seconds:.2} s | {scan_seconds:.0} s | {:.0}× |",
            1e6 * seconds / rows,
            scan_seconds / seconds
        );
    }

    println!();
    crate::heading(&["bound on D", "longest odd period walked", "longest even period walked"]);
    for exponent in [9, 12, 15, 18] {
        let [odd, even] = [5, 4].map(|shortest| {
            let periods = (shortest..100).step_by(2);
            periods
                .take_while(|&period| ends_in_a_walk(period, 10u64.pow(exponent)))
                .last()
                .unwrap_or(0)
        });
        println!("| 10^{exponent} | {odd} | {even} |");
    }
}

/// Whether a search up to `max` walks its last stretch, if memory does not cut the stretches short.
fn ends_in_a_walk(period: usize, max: u64) -> bool {
    let mut stretches = Search::new(period, &Limits::default()).unwrap().stretches(1..=max);
    let mut is_walk = false;
    while let Some(stretch) = stretches.next() {
        is_walk = matches!(stretch, Stretch::Walk(_));
        stretches.record(0);
    }
    is_walk
}

/// Estimates the seconds that the scan takes up to [`MAX`] on every core, without printing. Checks that
/// `command` counts as many D in each piece as the scan does.
fn scan_time(search: Search, command: &str) -> f64 {
    let mut seconds = 0.0;
    for piece in 0..PIECES {
        let first = (2 * piece + 1) * MAX / (2 * PIECES);
        let last = first + PIECE - 1;
        let start = Instant::now();
        let count = scan_count(search, first..=last);
        seconds += start.elapsed().as_secs_f64();
        let counted = output(&mut fp_gen(&format!("{command} --min {first} --max {last} --count")));
        assert_eq!(counted.trim(), count.to_string(), "the answers differ");
    }
    seconds * MAX as f64 / (PIECES * PIECE) as f64
}

/// Scans `range` on every core, and returns how many D it finds.
fn scan_count(search: Search, range: RangeInclusive<u64>) -> usize {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let share = |thread: usize| -> usize {
        let blocks = search.blocks(range.clone()).skip(thread).step_by(threads);
        blocks.map(|block| search.within_block(block).count()).sum()
    };
    std::thread::scope(|scope| {
        let running = Vec::from_iter((0..threads).map(|thread| scope.spawn(move || share(thread))));
        running.into_iter().map(|thread| thread.join().unwrap()).sum()
    })
}
