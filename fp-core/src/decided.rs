//! The difference between "there is none" and "I could not decide".
//!
//! Arithmetic and proofs that a budget or a limit can end return [`Decided`], so that the caller
//! must say what happens when there is no answer. A caller may drop [`Undecided`] only where it
//! then claims less: it leaves a formula as it was, or leaves a sentence out.

/// A question was left open, because the work that it may take was spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Undecided;

/// The answer to a question that may be left open.
pub(crate) type Decided<T> = Result<T, Undecided>;
