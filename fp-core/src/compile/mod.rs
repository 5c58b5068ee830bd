//! From a family to the code that evaluates it, in three passes.
//!
//! `program` writes the family as straight-line arithmetic. `schedule` chooses the width of every value.
//! `plan` lists the functions that a target must spell.

// The plan shows its language of statements, whose plainer items need no comment.
#[allow(missing_docs)]
pub(crate) mod plan;
mod program;
#[allow(missing_docs)]
mod schedule;
