//! From a family to the program of one of its functions.
//!
//! The family's rules run on a [`Builder`] in place of integers. This adds what only generated code
//! needs: the checks that the results fit their type.

use super::builder::Builder;
use super::{Entry, Id, Op, Program, Requirement};
use crate::algebra::Ring;
use crate::algebra::construction::T0;
use crate::family::Family;
use crate::family::rules::{Evaluator, Palindrome};

pub(crate) fn lower(family: &Family, entry: Entry) -> Program {
    let mut builder = Builder::default();
    let Ok(palindrome) = family.palindrome_at(&mut builder, &variable);
    let (root, excess) = match entry {
        Entry::Nth => member(&mut builder, &palindrome),
        _ => {
            let index = builder.push(Op::Index);
            let free = if entry == Entry::Halves { T0::Halves(index) } else { T0::Whole(index) };
            let t0 = family.t0_or(&mut builder, &variable, free);
            let Ok(root) = palindrome.root_at(&mut builder, &t0);
            (builder.check(root, Requirement::FitsHalf), palindrome.whole.excess(&mut builder, &t0))
        }
    };
    let (root, excess) = (builder.name("root", root), builder.name("excess", excess));
    let excess = builder.at_most(excess, family.form.closing_factor(), &root);
    let mut results = palindrome.whole.solution(&mut builder, root, &excess);
    if family.form.d_outgrows_root() {
        results.d = builder.check(results.d, Requirement::Fits);
    }
    results.x = builder.check(results.x, Requirement::Fits);
    results.y = builder.at_most(results.y, 1, &results.x);
    builder.finish(entry, family.t.len(), results)
}

fn variable(builder: &mut Builder, index: usize) -> Id {
    builder.push(Op::Var(index))
}

/// The root and the excess of member k. Both are counted from the least root, so that with fixed quotients the
/// large terms of the construction become small constants.
fn member(builder: &mut Builder, palindrome: &Palindrome<Id>) -> (Id, Id) {
    let line = palindrome.progression(builder);
    let least_excess = palindrome.whole.excess(builder, &T0::Halves(line.least_twice_t0));
    let least_excess = builder.name("least_excess", least_excess);
    let least_excess =
        builder.at_most(least_excess, palindrome.whole.form.closing_factor(), &line.least_root);
    let (skipped, k) = (palindrome.skipped(builder, &line), builder.push(Op::Index));
    let position = builder.add(&k, &skipped);
    let position = builder.name("position", position);
    let root = builder.mul_add(&position, &line.root_step, &line.least_root);
    let root = palindrome.whole.labelled_root(builder, root);
    let root = builder.check(root, Requirement::FitsHalf);
    let excess_step = builder.mul(&line.t0_step, &palindrome.whole.p);
    (root, builder.mul_add(&position, &excess_step, &least_excess))
}

/// For the tests of the passes.
#[cfg(test)]
pub(crate) fn lowered(quotients: &str, entry: Entry) -> Program {
    lower(&crate::Selection::quotients(quotients).family().unwrap(), entry)
}
