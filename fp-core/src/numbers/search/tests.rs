//! The walk over prefixes against the scan, which shares nothing with it.

use super::*;

fn search(form: Form, periods: RangeInclusive<usize>) -> Search {
    Search::of_periods(periods, &Limits::default()).unwrap().form(form)
}

fn scanned(search: Search, range: RangeInclusive<u64>) -> Vec<Found> {
    search.blocks(range).flat_map(|block| search.within_block(block)).collect()
}

/// Asserts that the walk finds and counts just the `expected` D, each once, with tasks of this `size`.
fn assert_walk(walk: &PrefixWalk, size: f64, expected: &[Found]) {
    let mut numbers = Vec::from_iter(walk.tasks_of_size(size).flat_map(|task| walk.numbers(task)));
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(expected.iter().map(|found| found.d)), "{walk:?}");
    for has_classes in [false, true] {
        let mut missing = std::collections::HashMap::new();
        for found in expected {
            *missing.entry((found.period(), found.class.filter(|_| has_classes))).or_insert(0) += 1;
        }
        let counts = if has_classes { PrefixWalk::counts_by_class } else { PrefixWalk::counts };
        for (period, class, count) in walk.tasks_of_size(size).flat_map(|task| counts(walk, task)) {
            *missing.entry((period, class)).or_insert(0) -= count;
        }
        assert!(missing.values().all(|&count| count == 0), "{walk:?}");
    }
}

/// With each bound, other D stand just inside the walk and just inside a sliver.
#[test]
fn every_bound_finds_each_d_once() {
    for form in [Form::Sqrt, Form::Omega] {
        for periods in (1..=11).map(|period| period..=period).chain([1..=12, 6..=9]) {
            let search = search(form, periods);
            let expected = scanned(search, 1..=30_000);
            assert!(expected.len() > 20);
            for bound in (1..=60).chain([150, 347, 348, 2000]) {
                assert_walk(&search.walk(1..=30_000, bound), 50.0, &expected);
            }
        }
    }
}

#[test]
fn random_ranges_agree_with_the_scan() {
    let (mut random, mut total) = (fastrand::Rng::with_seed(25), 0);
    for _ in 0..150 {
        let (form, longest) = (Form::of_closing(random.bool()), random.usize(2..14));
        let search =
            search(form, if random.bool() { longest } else { random.usize(1..longest) }..=longest);
        let start = 1 + (random.u64(..1 << 40) >> random.u32(..30));
        let range = start..=start + (random.u64(..1 << 21) >> random.u32(..8));
        let expected = scanned(search, range.clone());
        let bound = (range.end().isqrt().isqrt() as i64 * random.i64(1..20) / 4).max(1);
        assert_walk(&search.walk(range.clone(), bound), 1e4, &expected);
        assert!(search.within(range).eq(expected.iter().cloned()));
        total += expected.len();
    }
    assert!(total > 20_000, "{total}");
}

/// Here one root has billions of D, so the scan covers a part of the last, and the rest of what the walk finds
/// is expanded directly and found again with another bound.
#[test]
fn the_last_roots_below_two_to_the_64_are_walked() {
    for form in [Form::Sqrt, Form::Omega] {
        let search = search(form, 1..=6);
        let tail = u64::MAX - (1 << 22)..=u64::MAX;
        assert_walk(&search.walk(tail.clone(), 100_000), 1e5, &scanned(search, tail));

        let range = u64::MAX - (1 << 37)..=u64::MAX;
        let found = Vec::from_iter(search.within(range.clone()));
        assert!((1..=6).all(|period| found.iter().any(|found| found.period() == period)));
        assert_walk(&search.walk(range, 99_999), 1e5, &found);
        for found in found.iter().step_by(found.len() / 3) {
            let around = found.d - (1 << 16)..=found.d.saturating_add(1 << 16);
            assert_walk(&search.walk(around.clone(), 40_000), 1e5, &scanned(search, around));
        }
    }
}

/// The D = n² ± r with r dividing 4n have short periods with large quotients, so their prefixes reach the bound.
#[test]
fn the_greatest_bound_does_not_overflow() {
    let (mut checked, mut largest_q) = (0, 0);
    for form in [Form::Sqrt, Form::Omega] {
        let search = search(form, 1..=12);
        for n in [(1u64 << 30) - 1, 3u64.pow(20), (1 << 32) - 1] {
            let excesses = [1, 3, n / 3, n].into_iter().flat_map(|r| [r, 2 * r, 4 * r]);
            let numbers =
                excesses.flat_map(|r| [Some(n * n - r), (n * n).checked_add(r)]).flatten();
            for found in
                numbers.filter(|d| form == Form::Sqrt || d % 4 == 1).filter_map(|d| search.found(d))
            {
                let walk = search.walk(found.d..=found.d, prefixes::GREATEST_BOUND);
                let mut prefix = prefixes::Prefix::empty();
                for &quotient in &found.quotients[..found.period() / 2] {
                    if quotient as i64 > walk.greatest_next(&prefix) {
                        break;
                    }
                    prefix.push(quotient as i64);
                }
                let mut numbers = Vec::new();
                walk.visit(&prefix, &mut |members| numbers.extend(walk.number(members.start)));
                assert_eq!(numbers, [found.d]);
                (checked, largest_q) = (checked + 1, largest_q.max(prefix.last_two()[1].q));
            }
        }
    }
    assert!(checked > 50 && largest_q > prefixes::GREATEST_BOUND / 2, "{checked} {largest_q}");
}

#[test]
fn stretches_cover_their_range_and_walk_only_where_that_gains() {
    let is_walked = |periods, range: RangeInclusive<u64>| {
        let (search, mut is_walked) = (search(Form::Sqrt, periods), false);
        let (mut stretches, mut next) =
            (search.stretches(range.clone()), search.lower_bound().max(*range.start()));
        while let Some(stretch) = stretches.next() {
            is_walked |= matches!(stretch, Stretch::Walk(_));
            let (Stretch::Blocks(part) | Stretch::Walk(PrefixWalk { range: part, .. })) = stretch;
            assert_eq!(*part.start(), next);
            next = part.end().wrapping_add(1);
            stretches.record(part.end().isqrt() - part.start().isqrt());
        }
        assert_eq!(next, range.end().wrapping_add(1));
        is_walked
    };
    assert!(is_walked(9..=9, 1..=u64::MAX) && is_walked(1..=9, 1 << 62..=(1 << 62) + (1 << 40)));
    assert!(!is_walked(9..=9, 1 << 62..=(1 << 62) + 1000) && !is_walked(61..=61, 1..=1 << 30));
}
