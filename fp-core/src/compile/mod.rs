//! From a family to the code that evaluates it, in three passes.
//!
//! 1. `program` writes the family as straight-line arithmetic on integers of any size.
//! 2. `schedule` chooses a type for every value, and turns the arithmetic into statements.
//! 3. `plan` lists the functions that a target language must spell.

// The plan exports the types of statements and expressions, whose plainer items need no comment.
#[allow(missing_docs)]
pub(crate) mod plan;
mod program;
#[allow(missing_docs)]
mod schedule;
