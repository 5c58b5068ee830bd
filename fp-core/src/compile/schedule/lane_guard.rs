//! Chooses the program and the guards of a vector kernel, which the module `lanes` turns into code.
//!
//! Vector units multiply only 32 bits by 32, so the tighter the guards, the cheaper the kernel. But
//! each point that fails them is evaluated again on its own. A kernel therefore gets the first of
//! these that suits its family:
//!
//! | guards on | admit | suit |
//! |---|---|---|
//! | the arguments | variables of 12 bits or more | fixed quotients, and `eval` for the shortest palindromes |
//! | short continuants | a Q_n of 30 bits | results of 64 bits, and real quotients up to period 9 |
//! | long continuants | a Q_n of 52 bits | the rest |

use super::guard::{HALF_BITS, on_continuants, widest};
use super::range::{AnalysedOp, Guards, Ranges};
use crate::algebra::construction::continuant_names;
use crate::compile::program::{Entry, Id, Label, Op, Program, lower, lower_from_least};
use crate::family::Family;

/// The most bits, with the sign, of any value whose true size a kernel relies on, but for the
/// results d and x.
const EXACT_BITS: u64 = 63;

/// The most bits of the values from which d and x are made. Wider values could carry out of the
/// middle column of a product of two words.
const FACTOR_BITS: u64 = 62;

/// The most bits of the operands of [`Routine::MulDiv`](super::code::Routine::MulDiv).
const FLOAT_BITS: u64 = 52;

/// The most bits of the result of [`Routine::MulDiv`](super::code::Routine::MulDiv).
const QUOTIENT_BITS: u64 = 49;

/// The most bits of a short index or Q_n. Such a value fits 32 bits with its sign even when it is
/// doubled, so a product of two takes one instruction, not three.
const SHORT_BITS: u64 = 30;

/// Returns the program that the vector kernel of the function `entry` runs, and its range analysis
/// under the kernel's guards. Returns `None` if no point keeps its values within lanes.
pub(super) fn choose(family: &Family, entry: Entry, result_bits: u64) -> Option<(Program, Ranges)> {
    /// Fewer than one real quotient in 5,000 has a variable of more bits.
    const ENOUGH_VARIABLE_BITS: u64 = 12;
    /// The longest palindrome of real quotients whose Q_n is short at about 99 points in 100.
    const LONGEST_WITH_SHORT_CONTINUANTS: usize = 8;

    let program = lower(family, entry);
    let analyse = |program: &Program, most_index_bits, guards: &Guards| {
        let may_be_wide = program.needs_result_width();
        widest(program, result_bits, most_index_bits, guards, |analysed| {
            is_exact_in_lanes(program, analysed, &may_be_wide, result_bits)
        })
    };
    if !program.live().any(|(_, op)| matches!(op, Op::Div(..))) {
        let most_index_bits = if program.variable_count > 0 { SHORT_BITS } else { 64 };
        let ranges = analyse(&program, most_index_bits, &Guards::default());
        if let Some(ranges) =
            ranges.filter(|ranges| ranges.bounds.variable_bits >= ENOUGH_VARIABLE_BITS)
        {
            return Some((program, ranges));
        }
    }
    // A family with fewer variables than quotients is swept over long ranges of them.
    let has_real_quotients = family.t.len() >= family.half.len();
    if result_bits == 64 || has_real_quotients && family.length <= LONGEST_WITH_SHORT_CONTINUANTS {
        let mut guards = on_continuants(family, &program, HALF_BITS, SHORT_BITS)?;
        // For ω, d is the root's square plus up to four times the root.
        if family.form.d_outgrows_root() {
            guards.add(program.root, (result_bits / 2 - 1).min(FACTOR_BITS - 2));
        }
        return analyse(&program, SHORT_BITS, &guards).map(|ranges| (program, ranges));
    }
    let program = lower_from_least(family, entry);
    let mut guards = on_continuants(family, &program, HALF_BITS, FLOAT_BITS)?;
    let [r, ..] = continuant_names(family.length);
    // The excess is up to four times the root, which is a little above the advance.
    for (label, bits) in [
        (Label::Quantity(r), QUOTIENT_BITS),
        (Label::POSITION, 31),
        (Label::ADVANCE, FACTOR_BITS - 3),
    ] {
        guards.add(program.find(label)?, bits);
    }
    let most_index_bits = if entry == Entry::Nth { SHORT_BITS } else { FLOAT_BITS };
    analyse(&program, most_index_bits, &guards).map(|ranges| (program, ranges))
}

/// Returns whether lanes can carry out the operation that has just been `analysed`. `may_be_wide`
/// says which values of `program` may have `result_bits` bits.
///
/// Lanes wrap modulo 2^64, which is harmless in a sum or a product: a later value that is known to
/// be short is still right. Every other operation, test and result needs the true values.
fn is_exact_in_lanes(
    program: &Program,
    analysed: AnalysedOp,
    may_be_wide: &[bool],
    result_bits: u64,
) -> bool {
    let fits = |id: Id, bits: u64| analysed.range(id).fits_unsigned(bits);
    let is_exact = |id: Id| analysed.range(id).bits() <= EXACT_BITS;
    match *analysed.op {
        _ if may_be_wide[analysed.id] => {
            analysed.computed().bits() <= result_bits
                && analysed
                    .op
                    .operands()
                    .all(|id| may_be_wide[id] || analysed.range(id).bits() <= FACTOR_BITS)
        }
        // Any other result is stored from one word.
        _ if program.results.into_array().contains(&analysed.id) && !is_exact(analysed.id) => false,
        // The guard on such a product tests its upper half on its own.
        Op::Mul(a, b) if analysed.is_tested() && analysed.computed().bits() > 64 => {
            fits(a, 31) && fits(b, FACTOR_BITS)
        }
        Op::Add(..) | Op::Sub(..) | Op::Mul(..) => {
            !analysed.is_tested() || analysed.computed().bits() <= 64
        }
        Op::Div(dividend, divisor) => {
            // Neither factor is above the divisor, so the quotient is at most the smaller factor.
            let has_short_quotient = match program.ops[dividend] {
                Op::Mul(a, b) => {
                    fits(a, FLOAT_BITS)
                        && fits(b, FLOAT_BITS)
                        && (fits(a, QUOTIENT_BITS) || fits(b, QUOTIENT_BITS))
                }
                _ => fits(dividend, QUOTIENT_BITS),
            };
            has_short_quotient && fits(divisor, FLOAT_BITS)
        }
        Op::Const(_) | Op::Index | Op::Var(_) | Op::AtMost { .. } => is_exact(analysed.id),
        Op::Half(a) | Op::IsOdd(a) | Op::IsZero(a) | Op::Checked(a, _) => is_exact(a),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A guard that is missing, or a range that is too loose, would show here as a small box around
    /// the arguments.
    #[test]
    fn no_parity_class_confines_its_arguments() {
        for form in [crate::Form::Sqrt, crate::Form::Omega] {
            for family in crate::Selection::periods(2..=14).form(form).families().unwrap() {
                let family = family.unwrap();
                let halves = family.has_halves().then_some(Entry::Halves);
                for entry in [Entry::Eval, Entry::Nth].into_iter().chain(halves) {
                    for bits in [64, 128] {
                        let words =
                            super::super::guard::in_words(&family, &lower(&family, entry), bits);
                        let lanes = choose(&family, entry, bits).map(|(_, ranges)| ranges);
                        let [words, lanes] = [words, lanes].map(|ranges| {
                            ranges.map_or([0; 2], |ranges| {
                                [
                                    *ranges.variable_bits.iter().min().unwrap(),
                                    ranges.bounds.index_bits,
                                ]
                            })
                        });
                        let least_in_lanes = if family.length <= 4 { 12 } else { 27 };
                        assert!(
                            words[0] >= 30
                                && words[1] >= 62
                                && lanes.iter().all(|&bits| bits >= least_in_lanes),
                            "{} {entry:?} u{bits}: {words:?} {lanes:?}",
                            family.provenance.name
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn the_guards_suit_the_family() {
        // The most bits of y under the guards, which tells the three kinds of guard apart.
        let y_bits = |quotients: &str, entry, result_bits| {
            let family = crate::Selection::quotients(quotients).family().unwrap();
            let (program, ranges) = choose(&family, entry, result_bits)?;
            Some(ranges.facts[program.results.y].after_tests.bits())
        };
        let (short, long) =
            ("2s+2,2t+2,2t+2,2s+2", "2s+2,2t+2,2u+2,2v+2,2w+2,2w+2,2v+2,2u+2,2t+2,2s+2");
        assert_eq!(y_bits("2s+2,2s+2", Entry::Eval, 128), Some(41));
        assert_eq!([short, long].map(|list| y_bits(list, Entry::Nth, 64)), [Some(30); 2]);
        assert_eq!([short, long].map(|list| y_bits(list, Entry::Nth, 128)), [Some(30), Some(52)]);
        assert_eq!(y_bits("2s+2,2s+2,2s+2,2s+2", Entry::Nth, 128), Some(52));
        assert_eq!(y_bits("2s+2^70", Entry::Nth, 128), None);
    }
}
