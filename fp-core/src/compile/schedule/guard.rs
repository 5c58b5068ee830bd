//! Chooses the guards under which a program is cheap.
//!
//! A *guard* is a test that an argument, or a value on the way, is small enough for the code that
//! follows. Real quotients are mostly 1 and 2 with a rare huge one, so no bound on the arguments
//! alone admits most of them and keeps the continuants short. Code in machine words therefore
//! guards the continuants themselves.
//!
//! What those guards leave open is settled by a bound on the bits of all variables, and one on the
//! index (the first parameter). Intervals only grow with those bounds, so each is found by
//! bisection, with one range analysis for each try.

use super::range::{AnalysedOp, Bounds, Guards, Ranges, analyse};
use super::words::Long;
use crate::algebra::{Magnitude, Quantity};
use crate::compile::program::{Entry, Label, Op, Program, Requirement};
use crate::family::Family;

/// The most bits of a quotient or a Q_i before the middle of the palindrome. A step of the
/// recurrence then fits a word, and so does Q_n for an even n. A value beyond this bound makes Q_n
/// at least 2^62.
pub(super) const HALF_BITS: u64 = 31;

/// A point passes all the guards that [`in_words`] puts on values if its Q_n has at most this many
/// bits, and its d at most twice as many.
pub(crate) const WORD_PATH_BITS: u64 = 2 * HALF_BITS;

/// The longest palindrome whose Q_n can fit a word. Q_n is least for quotients of 1, where it is a
/// Fibonacci number.
const LONGEST_IN_WORDS: usize = 91;

/// Returns the range analysis for the fast path of `program`, which is straight-line code, and the
/// way in which that code holds long values. Returns `None` if no fast path is worth having.
pub(crate) fn fast_path(
    family: &Family,
    program: &Program,
    result_bits: u64,
) -> Option<(Ranges, Long)> {
    /// The longest palindrome of real quotients whose Q_n nearly always fits a word.
    const LONGEST_MOSTLY_IN_WORDS: usize = 24;

    let is_wide = result_bits > 128;
    // A palindrome of odd length needs a t0 about as long as its Q_n, and t0 is a word. So beyond a
    // few quotients only small ones can occur, for which fixed limbs are slow.
    let may_use_limbs = is_wide && (family.length.is_multiple_of(2) || family.length <= 7);
    if let Some(ranges) = may_use_limbs.then(|| in_limbs(program, result_bits)).flatten() {
        return Some((ranges, Long::Limbs));
    }
    let may_use_words = !is_wide || family.length <= LONGEST_MOSTLY_IN_WORDS;
    Some((may_use_words.then(|| in_words(family, program, result_bits))??, Long::BuiltIn))
}

/// Returns the range analysis for a fast path that takes the points at which Q_n fits a word.
/// Returns `None` if there are none.
pub(super) fn in_words(family: &Family, program: &Program, result_bits: u64) -> Option<Ranges> {
    let mut guards = on_continuants(family, program, 63, 63)?;
    // The excess, d − root², then fits a word too. That leaves out only the top few bits of a
    // 128-bit d.
    guards.add(program.root, 63 - u64::from(family.form.closing_parity()));
    widest(program, result_bits, 64, &guards, |analysed| {
        let has_short_factors = match *analysed.op {
            Op::Mul(a, b) if program.constant(a).is_none() => {
                analysed.range(a).bits().max(analysed.range(b).bits()) <= 64
            }
            _ => true,
        };
        has_short_factors && analysed.working_bits() <= 128
    })
}

/// Returns guards that keep Q_n within `whole_bits` bits, and the recurrence that leads to it
/// within words. The middle quotient of an odd n, and the Q_i that it gives, may have `middle_bits`
/// bits. Returns `None` if the palindrome is too long for its Q_n to fit a word.
pub(super) fn on_continuants(
    family: &Family,
    program: &Program,
    middle_bits: u64,
    whole_bits: u64,
) -> Option<Guards> {
    if family.length > LONGEST_IN_WORDS {
        return None;
    }
    let bits_at = |step: usize| if step <= family.length / 2 { HALF_BITS } else { middle_bits };
    let mut guards = Guards::default();
    for &(label, id) in &program.labelled {
        match label {
            Label::Quantity(Quantity::Q(step)) if step == family.length => {
                guards.add(id, whole_bits)
            }
            Label::Quantity(Quantity::A(step @ 1..) | Quantity::Q(step)) => {
                guards.add(id, bits_at(step))
            }
            _ => {}
        }
    }
    // A variable is bounded where it alone would take a quotient past its guard. One test of all
    // variables then replaces the guards of linear quotients, and keeps the arithmetic of the
    // others short.
    for position in 0..family.t.len() {
        let reaches_a_guard = |bits: u64| {
            family.half.iter().zip(1..).any(|(quotient, step)| {
                let magnitude = |bits: u64| {
                    let variable =
                        |_: &mut _, index| if index == position { bits as f64 } else { 0.0 };
                    family.t.evaluate(quotient, &mut Magnitude, &variable)
                };
                (magnitude(0)..=magnitude(bits)).contains(&(bits_at(step) as f64))
            })
        };
        let harmless_bits = greatest(63, |bits| !reaches_a_guard(bits));
        guards.variables.insert(position, harmless_bits.unwrap_or(0) + 1);
    }
    Some(guards)
}

/// Returns the range analysis for the fast path of a function whose results are wider than 128
/// bits. Its guard on the arguments keeps the root (a0, or 2·a0 − 1 for ω) and every factor of a
/// product within half of a result's limbs. Returns `None` if no fast path is worth having.
pub(super) fn in_limbs(program: &Program, result_bits: u64) -> Option<Ranges> {
    /// The widest result type that gets a fast path. For wider ones the general fallback is as fast.
    const MOST_RESULT_BITS: u64 = 1536;
    /// The fewest bits of the variables that a fast path must admit. For shorter variables the
    /// general fallback is as fast.
    const LEAST_VARIABLE_BITS: u64 = 6;

    // The general fallback is also as fast for `nth`, which divides.
    if program.entry == Entry::Nth || result_bits > MOST_RESULT_BITS {
        return None;
    }
    let root_limbs = result_bits.div_ceil(128) as usize;
    let ranges = widest(program, result_bits, 64, &Guards::default(), |analysed| {
        let is_root = matches!(analysed.op, Op::Checked(_, Requirement::FitsHalf));
        let must_fit_half = analysed.is_factor || is_root;
        analysed.working_bits() <= result_bits
            && (!must_fit_half || analysed.computed().limbs() <= root_limbs)
    });
    ranges.filter(|ranges| ranges.bounds.variable_bits >= LEAST_VARIABLE_BITS)
}

/// Returns the range analysis under the widest bounds at which `accepts` allows every operation,
/// given `guards`. The variables get as many bits as they can, and then the index (the first
/// parameter) does, up to `most_index_bits`.
///
/// Returns `None` if no bounds are accepted, or if no argument within the widest ones passes the
/// program's checks.
pub(super) fn widest(
    program: &Program,
    result_bits: u64,
    most_index_bits: u64,
    guards: &Guards,
    accepts: impl Fn(AnalysedOp) -> bool,
) -> Option<Ranges> {
    /// The index gets at least this many bits before the variables get any more.
    const USEFUL_INDEX_BITS: u64 = 8;

    let of_types = Bounds::of_types(program, result_bits);
    // Small bounds can put the whole domain out of reach. That says nothing against larger ones.
    let is_accepted = |variable_bits, index_bits| {
        let too_wide = std::cell::Cell::new(false);
        analyse(program, Bounds { variable_bits, index_bits, ..of_types }, guards, |analysed| {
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
    analyse(program, Bounds { variable_bits, index_bits, ..of_types }, guards, accepts)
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
    use crate::compile::program::lower;

    #[test]
    fn bisection_finds_the_last_that_holds() {
        assert_eq!(
            [0, 1, 37, 64].map(|last| greatest(64, |bits| bits <= last)),
            [None, Some(1), Some(37), Some(64)]
        );
    }

    #[test]
    fn a_variable_is_bounded_only_where_its_quotient_would_outgrow_a_word() {
        let bits = |quotients: &str| {
            let family = crate::Selection::quotients(quotients).family().unwrap();
            in_words(&family, &lower(&family, Entry::Nth), 128).map(|ranges| ranges.variable_bits)
        };
        assert_eq!(bits("2s+2,2t+2,2t+2,2s+2"), Some(vec![30, 30]));
        assert_eq!(bits("2s^3+2,2t+2,2s^3+2"), Some(vec![10, 62]));
        assert_eq!(bits("2s+2^70"), None);
    }
}
