//! `search` on ranges that are long enough to be walked, against the scan and against itself.

use crate::support::{column, refusal, rows, run};
use fp_core::{Form, Found, Limits, Search};
use std::collections::HashSet;
use std::ops::RangeInclusive;

const MAX: u64 = 30_000_000;

fn scanned(form: Form, periods: RangeInclusive<usize>) -> Vec<Found> {
    let search = Search::of_periods(periods, &Limits::default()).unwrap().form(form);
    search.blocks(1..=MAX).flat_map(|block| search.within_block(block)).collect()
}

fn listed(options: &str) -> Vec<u64> {
    let csv = run(&format!("search {options} --max {MAX} --format csv --columns d"));
    csv.lines().skip(1).map(|line| line.parse().unwrap()).collect()
}

#[test]
fn every_option_keeps_the_rows_that_it_would_keep_of_the_scan() {
    for (form, option) in [(Form::Sqrt, ""), (Form::Omega, "--omega")] {
        for period in [5, 6, 7] {
            let (all, options) =
                (scanned(form, period..=period), format!("--period {period} {option}"));
            let numbers = |keep: &mut dyn FnMut(&Found) -> bool| {
                Vec::from_iter(all.iter().filter(|found| keep(found)).map(|found| found.d))
            };
            assert_eq!(listed(&options), numbers(&mut |_| true));
            assert_eq!(listed(&format!("{options} --limit 1500")), numbers(&mut |_| true)[..1500]);
            let of_class_2 = numbers(&mut |found| found.class == Some(2));
            assert_eq!(listed(&format!("{options} --class 2")), of_class_2);
            let count = run(&format!("search {options} --class 2 --max {MAX} --count"));
            assert_eq!(count.trim(), of_class_2.len().to_string());
            let mut seen = HashSet::new();
            assert_eq!(
                listed(&format!("{options} --least")),
                numbers(&mut |found| seen.insert(found.class))
            );
        }
    }
}

#[test]
fn counts_are_those_of_the_scan_and_add_up_over_shards() {
    for (form, option) in [(Form::Sqrt, ""), (Form::Omega, "--omega")] {
        let all = scanned(form, 1..=8);
        let expected = Vec::from_iter(
            (1..=8).map(|period| all.iter().filter(|found| found.period() == period).count()),
        );
        let counts = |shard: &str| {
            let rows =
                rows(&format!("search --period 1..8 --max {MAX} --count {option} --shard {shard}"));
            Vec::from_iter(
                column(&rows, "count").iter().map(|count| count.parse::<usize>().unwrap()),
            )
        };
        assert_eq!(counts("1/1"), expected);
        let sums =
            counts("1/2").into_iter().zip(counts("2/2")).map(|(first, second)| first + second);
        assert_eq!(Vec::from_iter(sums), expected);
    }
    assert!(refusal("search --period 5 --max 100 --count --least", 2).contains("--count"));
}

#[test]
fn neither_threads_nor_shards_change_a_walk() {
    for job in
        ["--period 5 --max 1e10", "--period 3..7 --omega --min 1e17 --max 100000010000000000"]
    {
        let job = format!("search {job} --format csv");
        let whole = run(&format!("{job} --threads 1"));
        assert!(whole.lines().count() > 200);
        assert!(whole == run(&format!("{job} --threads 5")), "{job}");
        let shards = (1..=3).map(|index| run(&format!("{job} --shard {index}/3")));
        assert!(whole == shards.collect::<String>(), "{job}");
    }
}
