//! From a family to the program of one of its functions.
//!
//! The family's rules run on a [`Builder`] in place of integers. This adds what only generated code
//! needs: the checks that the results fit their type.
//!
//! The *root* is a0 for √D and 2·a0 − 1 for ω. The *excess* is the e of docs/mathematics.md: d is
//! root² + e for √D, and root² + 4e for ω.

use super::builder::Builder;
use super::{Entry, Id, Label, Op, Program, Requirement};
use crate::algebra::Ring;
use crate::algebra::construction::T0;
use crate::family::Family;
use crate::family::rules::{Evaluator, Palindrome, Progression, Rule};

/// Returns the program that computes the function `entry` of `family`.
pub(crate) fn lower(family: &Family, entry: Entry) -> Program {
    lower_with(family, entry, at_t0)
}

/// Returns a program with the results of [`lower`] that counts t0 from its value at the least root,
/// as `nth` counts members. That takes a division, but the root is then a sum of two positive
/// terms, where it is otherwise the difference of two products that can be far longer.
pub(crate) fn lower_from_least(family: &Family, entry: Entry) -> Program {
    lower_with(family, entry, at_t0_from_least)
}

/// Returns the program for the function `entry` of `family`. If the function has a t0, `at_t0`
/// computes its root and its excess.
fn lower_with(
    family: &Family,
    entry: Entry,
    at_t0: fn(&mut Builder, &Palindrome<Id>, &T0<Id>) -> RootAndExcess,
) -> Program {
    let mut builder = Builder::default();
    let Ok(palindrome) = family.palindrome_at(&mut builder, &variable);
    let RootAndExcess { root, excess } = match entry {
        Entry::Nth => at_member(&mut builder, &palindrome),
        _ => {
            let index = builder.push(Op::Index);
            let free_t0 = if entry == Entry::Halves { T0::Halves(index) } else { T0::Whole(index) };
            let t0 = family.t0_or(&mut builder, &variable, free_t0);
            at_t0(&mut builder, &palindrome, &t0)
        }
    };
    let root = builder.name("root", root);
    let excess = builder.name("excess", excess);
    let excess = builder.at_most(excess, family.form.closing_factor(), &root);
    let mut results = palindrome.whole.solution(&mut builder, root, &excess);
    if family.form.d_outgrows_root() {
        results.d = builder.check(results.d, Requirement::Fits);
    }
    results.x = builder.check(results.x, Requirement::Fits);
    results.y = builder.at_most(results.y, 1, &results.x);
    builder.finish(entry, family.t.len(), root, results)
}

/// Returns the program that computes a0, d, x and y as the function `eval` does, but makes no checks. It
/// only adds, subtracts, multiplies and halves, so it can run in any ring.
pub(crate) fn lower_unchecked(family: &Family) -> Program {
    let mut builder = Builder::default();
    let free_t0 = T0::Whole(builder.push(Op::Index));
    let results = family.solution(&mut builder, free_t0, &variable);
    let entry = if family.t0.is_some() { Entry::Fixed } else { Entry::Eval };
    let root = family.form.root_of_a0(&mut builder, &results.a0);
    builder.finish(entry, family.t.len(), root, results)
}

/// The two values that choose one d among all those with the same palindrome.
struct RootAndExcess {
    /// The integer near √d: a0 for √D, and 2·a0 − 1 for ω.
    root: Id,
    /// The e for which d is root² + e for √D, and root² + 4e for ω.
    excess: Id,
}

/// Returns the value of the variable `t[index]`.
fn variable(builder: &mut Builder, index: usize) -> Id {
    builder.push(Op::Var(index))
}

/// Returns the root and the excess at `t0`, by the formulas of the construction.
fn at_t0(builder: &mut Builder, palindrome: &Palindrome<Id>, t0: &T0<Id>) -> RootAndExcess {
    let Ok(root) = palindrome.root_at(builder, t0);
    let root = builder.check(root, Requirement::FitsHalf);
    RootAndExcess { root, excess: palindrome.whole.excess(builder, t0) }
}

/// Returns the root and the excess at `t0`, counted from their values at the least root.
fn at_t0_from_least(
    builder: &mut Builder,
    palindrome: &Palindrome<Id>,
    t0: &T0<Id>,
) -> RootAndExcess {
    let whole = &palindrome.whole;
    let Ok(()) = palindrome.require_whole_a0(builder, t0);
    let progression = palindrome.progression(builder);
    let least_excess = least_excess(builder, palindrome, &progression);
    let twice_t0 = match t0 {
        T0::Whole(t0) => builder.double(t0),
        T0::Halves(twice_t0) => *twice_t0,
    };
    // The root is positive just where the position is not negative.
    let (position, one) = (builder.sub(&twice_t0, &progression.least_twice_t0), builder.small(1));
    let count = builder.add(&position, &one);
    let Ok(count) = builder.require(Rule::PositiveA0, count);
    let position = builder.sub(&count, &one);
    let advance = advance(builder, position, whole.q);
    let root_advance = whole.form.root_of_closing(builder, &advance);
    let root = builder.add(&root_advance, &progression.least_root);
    let Ok(()) = palindrome.require_full_period(builder, &root);
    let root = builder.check(root, Requirement::FitsHalf);
    RootAndExcess { root, excess: builder.mul_add(&position, &whole.p, &least_excess) }
}

/// Returns the root and the excess of member k. Both are counted from their values at the least
/// root, so that with fixed quotients the large terms of the construction become small constants.
fn at_member(builder: &mut Builder, palindrome: &Palindrome<Id>) -> RootAndExcess {
    let progression = palindrome.progression(builder);
    let least_excess = least_excess(builder, palindrome, &progression);
    // If the period collapses at the least root, member 0 is one step further on.
    let skipped = palindrome.skipped(builder, &progression);
    let k = builder.push(Op::Index);
    let position = builder.add(&k, &skipped);
    let advance = advance(builder, position, progression.root_step);
    let root = builder.add(&advance, &progression.least_root);
    let root = palindrome.whole.labelled_root(builder, root);
    let root = builder.check(root, Requirement::FitsHalf);
    let excess_step = builder.mul(&progression.t0_step, &palindrome.whole.p);
    RootAndExcess { root, excess: builder.mul_add(&position, &excess_step, &least_excess) }
}

/// Returns the excess at the least root of `progression`.
fn least_excess(
    builder: &mut Builder,
    palindrome: &Palindrome<Id>,
    progression: &Progression<Id>,
) -> Id {
    let excess = palindrome.whole.excess(builder, &T0::Halves(progression.least_twice_t0));
    let excess = builder.name("least_excess", excess);
    builder.at_most(excess, palindrome.whole.form.closing_factor(), &progression.least_root)
}

/// Returns `position` times `step`, with the labels by which guards find the position and the
/// product.
fn advance(builder: &mut Builder, position: Id, step: Id) -> Id {
    builder.labelled(Label::POSITION, position);
    let product = builder.mul(&position, &step);
    builder.note(Label::ADVANCE, product);
    product
}

/// Returns the program of the function `entry` for the family with these quotients. The tests of
/// every pass start from it.
#[cfg(test)]
pub(crate) fn lowered(quotients: &str, entry: Entry) -> Program {
    lower(&crate::Selection::quotients(quotients).family().unwrap(), entry)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::program::Failure;
    use num_traits::ToPrimitive;

    /// Runs `program` with every variable equal to `s`, and returns a0, d, x and y, or the failure
    /// of a check. The checks for overflow are skipped.
    fn run(program: &Program, index: i64, s: i64) -> Result<[i64; 4], Failure> {
        let mut values = vec![0; program.ops.len()];
        for (id, op) in program.live() {
            values[id] = match *op {
                Op::Const(ref value) => value.to_i64().unwrap(),
                Op::Index => index,
                Op::Var(_) => s,
                Op::Add(a, b) => values[a] + values[b],
                Op::Sub(a, b) => values[a] - values[b],
                Op::Mul(a, b) => values[a] * values[b],
                Op::Half(a) => values[a] / 2,
                Op::Div(a, b) => values[a] / values[b],
                Op::IsOdd(a) => values[a] & 1,
                Op::IsZero(a) => (values[a] == 0).into(),
                Op::Checked(a, Requirement::Positive(failure)) if values[a] < 1 => {
                    return Err(failure);
                }
                Op::Checked(value, _) | Op::AtMost { value, .. } => values[value],
            };
        }
        Ok(program.results.map(|id| values[id]).into_array())
    }

    #[test]
    fn a_program_gives_the_known_solutions() {
        // √14 = [3; 1, 2, 1, 6] and √33 = [5; 1, 2, 1, 10].
        let [nth, halves] = [Entry::Nth, Entry::Halves].map(|entry| lowered("1,2s,1", entry));
        assert_eq!([0, 1].map(|k| run(&nth, k, 1)), [Ok([3, 14, 15, 4]), Ok([5, 33, 23, 4])]);
        assert_eq!(run(&halves, 3, 1), Ok([3, 14, 15, 4]));
    }

    #[test]
    fn a_program_refuses_what_the_family_does() {
        let [nth, halves] = [Entry::Nth, Entry::Halves].map(|entry| lowered("2s", entry));
        assert_eq!(run(&nth, 0, 0), Err(Failure::OutsideDomain));
        assert_eq!(run(&halves, 0, 1), Err(Failure::OutsideDomain));
        // √2 = [1; 2] has period 1, so the members start at √6.
        assert_eq!(run(&halves, 1, 1), Err(Failure::CollapsedPeriod));
        assert_eq!(run(&nth, 0, 1), Ok([2, 6, 5, 2]));
    }
}
