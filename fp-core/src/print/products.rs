//! The bodies of unrolled products, which read alike in Rust and C.

use crate::schedule::columns::{ColumnStep, Limb, Product};

pub(super) const OPERANDS: [&str; 3] = ["a", "b", "c"];

/// `call` spells a routine of the support code, given the sum that it changes, how many of the
/// sum's words matter, and the operands.
pub(super) fn body(
    shape: &Product,
    call: impl Fn(&str, &str, Option<usize>, &[String]) -> String,
) -> String {
    let limb = |(operand, index): Limb| format!("{}[{index}]", OPERANDS[operand]);
    let statement = |step| match step {
        ColumnStep::Add { words, limb: a, times: None } => {
            call("add_word", "sum", Some(words), &[limb(a)])
        }
        ColumnStep::Add { words, limb: a, times: Some(b) } => {
            call("add_product", "sum", Some(words), &[limb(a), limb(b)])
        }
        ColumnStep::AddCross { words, limb: a, times: b } => {
            call("add_product", "cross", Some(words), &[limb(a), limb(b)])
        }
        ColumnStep::AddCrossTwice { words } => {
            call("add_twice", "sum", Some(words), &["cross".into()])
                + ";\n"
                + &call("clear", "cross", None, &[])
        }
        ColumnStep::Finish(column) => {
            format!("out[{column}] = {}", call("finish", "sum", None, &[]))
        }
    };
    shape.steps().into_iter().map(|step| statement(step) + ";\n").collect()
}

/// Whether the body uses the second sum.
pub(super) fn has_cross(shape: &Product) -> bool {
    shape.steps().iter().any(|step| matches!(step, ColumnStep::AddCross { .. }))
}
