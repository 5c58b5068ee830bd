//! Finds the widest guard under which a program is cheap.
//!
//! A *guard* is the test at the start of a function that its arguments are small enough for the code
//! that follows. It bounds the bits of the variables and of the index (the first parameter).
//! Intervals only grow with those bounds, so each bound is found by bisection, with one range
//! analysis for each try.

use super::range::{AnalysedOp, Bounds, Ranges, analyse};
use crate::compile::program::{Entry, Op, Program, Requirement, source};

/// Returns the range analysis under the widest guard for the fast path, which is straight-line code
/// for small arguments. Returns `None` if no fast path is worth having.
///
/// For results of up to 128 bits, the guard makes every value but d and x fit a 64-bit word. For
/// wider results, it keeps the root (a0, or 2·a0 − 1 for ω) and every factor of a product within half
/// of a result's limbs.
pub(crate) fn fast(program: &Program, result_bits: u64) -> Option<Ranges> {
    /// The widest result type that gets a fast path. For wider ones the general fallback is as fast.
    const MOST_RESULT_BITS: u64 = 1536;
    /// The fewest bits of the variables that a fast path must admit, if its results are wider than
    /// 128 bits. For shorter variables the general fallback is as fast.
    const LEAST_VARIABLE_BITS: u64 = 6;

    let is_wide = result_bits > 128;
    // For wide results the general fallback is also as fast for `nth`, which divides.
    if is_wide && (program.entry == Entry::Nth || result_bits > MOST_RESULT_BITS) {
        return None;
    }
    let root_limbs = result_bits.div_ceil(128) as usize;
    let needs_result_width = program.needs_result_width();
    let ranges = widest(program, result_bits, 64, |analysed| {
        let most_bits = if is_wide || needs_result_width[analysed.id] { result_bits } else { 64 };
        // A d that can outgrow 64 bits where its root fits 32 is computed in 128, and then tested.
        let is_d = source(&program.ops, analysed.id) == source(&program.ops, program.results.d);
        let spare_bit = u64::from(is_d && result_bits == 64);
        let is_root = matches!(analysed.op, Op::Checked(_, Requirement::FitsHalf));
        let must_fit_half = analysed.is_factor || is_root;
        analysed.working_bits() <= most_bits + spare_bit
            && (!must_fit_half || analysed.computed().limbs() <= root_limbs)
    });
    ranges.filter(|ranges| !is_wide || ranges.bounds.variable_bits >= LEAST_VARIABLE_BITS)
}

/// Returns the range analysis under the widest bounds at which `accepts` allows every operation.
/// The variables get as many bits as they can, and then the index (the first parameter) does, up to
/// `most_index_bits`.
///
/// Returns `None` if no bounds are accepted, or if no argument within the widest ones passes the
/// program's checks.
pub(super) fn widest(
    program: &Program,
    result_bits: u64,
    most_index_bits: u64,
    accepts: impl Fn(AnalysedOp) -> bool,
) -> Option<Ranges> {
    /// The index gets at least this many bits before the variables get any more.
    const USEFUL_INDEX_BITS: u64 = 8;

    let of_types = Bounds::of_types(program, result_bits);
    // Small bounds can put the whole domain out of reach. That says nothing against larger ones.
    let is_accepted = |variable_bits, index_bits| {
        let too_wide = std::cell::Cell::new(false);
        analyse(program, Bounds { variable_bits, index_bits, ..of_types }, |analysed| {
            too_wide.set(!accepts(analysed));
            !too_wide.get()
        });
        !too_wide.get()
    };
    let most_index_bits = most_index_bits.min(of_types.index_bits);
    let is_accepted_with_index =
        |bits: u64| is_accepted(bits, bits.clamp(USEFUL_INDEX_BITS, most_index_bits));
    let variable_bits =
        if program.variable_count == 0 { 64 } else { greatest(64, is_accepted_with_index)? };
    let index_bits = match program.entry.index() {
        Some(_) => greatest(most_index_bits, |bits| is_accepted(variable_bits, bits))?,
        None => of_types.index_bits,
    };
    analyse(program, Bounds { variable_bits, index_bits, ..of_types }, accepts)
}

/// Returns the greatest number from 1 to `most` for which `holds` is true, or `None` if there is
/// none. Where `holds` is true of a number, it must be true of every smaller one.
pub(super) fn greatest(most: u64, holds: impl Fn(u64) -> bool) -> Option<u64> {
    let (mut good, mut bad) = (0, most + 1);
    while bad - good > 1 {
        let middle = (good + bad) / 2;
        if holds(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    (good > 0).then_some(good)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::lowered;

    #[test]
    fn bisection_finds_the_last_that_holds() {
        assert_eq!(
            [0, 1, 37, 64].map(|last| greatest(64, |bits| bits <= last)),
            [None, Some(1), Some(37), Some(64)]
        );
    }

    #[test]
    fn a_guard_is_as_wide_as_a_word_allows() {
        // The largest word is t0·Q, which is signed, and Q is about 4s².
        let bounds = fast(&lowered("2s+2,2s+2", Entry::Eval), 128).unwrap().bounds;
        assert!(
            (61..=63).contains(&(2 * bounds.variable_bits + 2 + bounds.index_bits)),
            "{bounds:?}"
        );
        assert!(fast(&lowered("2s+2^70", Entry::Eval), 128).is_none());
    }
}
