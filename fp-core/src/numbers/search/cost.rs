//! Estimates of the time that the scan and the walk over prefixes take, in nanoseconds on one core.
//!
//! The scan's constants are those of a processor with AVX-512, where it is fastest, so that a doubt goes to
//! the scan. The estimates decide only speed: either method finds the same D.

use super::Search;
use super::prefixes::GREATEST_BOUND;
use super::scan::SINGLE_PRECISION_ROOTS;
use crate::algebra::Form;

/// One step of one D in the scan of a single period, in single and in double precision.
const SCAN_STEP: [f64; 2] = [0.15, 0.4];
/// What each D costs besides its steps, in the scan of several periods.
const SCAN_LANE: f64 = 3.0;
/// Taking the members of one palindrome.
const PALINDROME: f64 = 6.0;
/// Finding the lines of one sliver.
const SLIVER: f64 = 200.0;
/// One step of one pair in a sliver.
const SLIVER_STEP: f64 = 1.3;

/// About how many prefixes of each length from 1 up have a denominator q of at most `bound`, divided by the
/// bound. The same terms, from length 0 up, are the sums of 1/q over the prefixes of each length.
fn densities(bound: f64) -> impl Iterator<Item = f64> {
    let logarithm = bound.max(1.0).ln();
    (0..).scan(1.0, move |density: &mut f64, length: u32| {
        Some(std::mem::replace(density, *density * logarithm / f64::from(length + 1)))
    })
}

/// About how many prefixes of up to `depth` quotients have a denominator of at most `bound`.
pub(super) fn prefixes_below(bound: f64, depth: usize) -> f64 {
    1.0 + bound * densities(bound).take(depth).sum::<f64>()
}

/// The walk's best bound on denominators for some closing quotients, and its time with that bound.
#[derive(Clone, Copy)]
pub(super) struct WalkCost {
    pub bound: i64,
    pub nanoseconds: f64,
}

impl Search {
    /// The time to scan `pairs` numbers of the form, whose roots go up to `root`.
    pub(super) fn scan_cost(self, pairs: f64, root: u64) -> f64 {
        let steps =
            (self.longest / 2) as f64 * SCAN_STEP[usize::from(root >= SINGLE_PRECISION_ROOTS)];
        // Half of all D cannot have an odd period of √D.
        let is_halved = self.longest % 2 == 1 && self.form == Form::Sqrt;
        pairs
            * if self.shortest < self.longest {
                steps + SCAN_LANE
            } else {
                steps / f64::from(1 + u8::from(is_halved))
            }
    }

    /// The time to walk the prefixes for closing quotients that have `pairs` numbers of the form.
    pub(super) fn walk_cost(self, pairs: f64) -> WalkCost {
        let depth = self.longest / 2;
        let at_bound = |bound: f64| {
            let level = |(length, density): (usize, f64)| {
                let periods = [2 * length + 2, 2 * length + 3]
                    .map(|period| (self.shortest..=self.longest).contains(&period));
                let palindromes = periods.iter().filter(|&&is_sought| is_sought).count() as f64;
                let visit =
                    palindromes * PALINDROME + if length + 1 < depth { SLIVER } else { 0.0 };
                density * (bound * visit + pairs / bound * SLIVER_STEP * (depth - length) as f64)
            };
            WalkCost {
                bound: bound as i64,
                nanoseconds: (0..depth).zip(densities(bound)).map(level).sum(),
            }
        };
        let bounds =
            (0..=2 * GREATEST_BOUND.ilog2()).map(|halves| (f64::from(halves) / 2.0).exp2().floor());
        bounds
            .map(at_bound)
            .min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds))
            .expect("there is a bound")
    }
}
