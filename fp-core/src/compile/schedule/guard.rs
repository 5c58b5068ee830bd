//! Finds the widest guard under which a program is cheap.
//!
//! A guard bounds the bits of the variables and of the index. Intervals only grow with those bounds,
//! so each is found by bisection, with one range analysis for each try.

use super::range::{Bounds, Ranges, Seen, analyse};
use crate::compile::program::{Entry, Op, Program, Requirement, source};

/// The analysis for the fast tier, if one is worth having. For results of up to 128 bits, every value
/// but d and x fits a word. For wider ones, a0 and every factor take at most half a result's limbs.
pub(crate) fn fast(program: &Program, result_bits: u64) -> Option<Ranges> {
    /// The general tier is as fast for longer results, and for a guard that admits only shorter
    /// variables. So it is for `nth`, which divides.
    const MOST_RESULT_BITS: u64 = 1536;
    const LEAST_VARIABLE_BITS: u64 = 6;

    let is_wide = result_bits > 128;
    if is_wide && (program.entry == Entry::Nth || result_bits > MOST_RESULT_BITS) {
        return None;
    }
    let (root_limbs, is_output_part) =
        (result_bits.div_ceil(128) as usize, program.needs_result_width());
    let ranges = widest(program, result_bits, 64, |seen| {
        let is_root = matches!(seen.op, Op::Checked(_, Requirement::FitsHalf));
        let most_bits = if is_wide || is_output_part[seen.id] { result_bits } else { 64 };
        // A d that can outgrow 64 bits where its root fits 32 is computed in 128, and then tested.
        let is_d = source(&program.ops, seen.id) == source(&program.ops, program.results.d);
        seen.running_bits() <= most_bits + u64::from(is_d && result_bits == 64)
            && (seen.computed().limbs() <= root_limbs || !(seen.is_factor || is_root))
    });
    ranges.filter(|ranges| !is_wide || ranges.bounds.variable_bits >= LEAST_VARIABLE_BITS)
}

/// The analysis for the most bits of the variables, and then of the index, that `accepts` allows.
pub(super) fn widest(
    program: &Program,
    result_bits: u64,
    most_index_bits: u64,
    accepts: impl Fn(Seen) -> bool,
) -> Option<Ranges> {
    /// The index gets at least this many bits before the variables get any more.
    const USEFUL_INDEX_BITS: u64 = 8;

    let full = Bounds::of_types(program, result_bits);
    // Small bounds can put the whole domain out of reach. That says nothing against larger ones.
    let is_narrow = |variable_bits, index_bits| {
        let too_wide = std::cell::Cell::new(false);
        analyse(program, Bounds { variable_bits, index_bits, ..full }, |seen| {
            too_wide.set(!accepts(seen));
            !too_wide.get()
        });
        !too_wide.get()
    };
    let most_index_bits = most_index_bits.min(full.index_bits);
    let with_index = |bits: u64| is_narrow(bits, bits.clamp(USEFUL_INDEX_BITS, most_index_bits));
    let variable_bits = if program.variable_count == 0 { 64 } else { greatest(64, with_index)? };
    let index_bits = match program.entry.index() {
        Some(_) => greatest(most_index_bits, |bits| is_narrow(variable_bits, bits))?,
        None => full.index_bits,
    };
    analyse(program, Bounds { variable_bits, index_bits, ..full }, accepts)
}

/// The greatest number from 1 to `most` that `holds` for, given that it holds for all below it.
pub(super) fn greatest(most: u64, holds: impl Fn(u64) -> bool) -> Option<u64> {
    let (mut good, mut bad) = (0, most + 1);
    while bad - good > 1 {
        let middle = (good + bad) / 2;
        *if holds(middle) { &mut good } else { &mut bad } = middle;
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
