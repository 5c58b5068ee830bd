//! What is worded differently for the two forms of a family, which expand √D and (1 + √D)/2.

use super::phrase::Sign;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::Form;

/// The notation that depends on whether a family expands √D or (1 + √D)/2.
pub(crate) struct Wording {
    /// The number that is expanded, in terms of the polynomial F: √F or (1 + √F)/2.
    pub root_of_f: Sign,
    /// The number that is expanded, in terms of a value D: √D or (1 + √D)/2.
    pub root_of_d: Sign,
    /// LaTeX for `root_of_f` that is narrow enough to stand to the left of a relation.
    pub narrow_tex: &'static str,
    /// The unit that the solution (C, H) gives: C + H·√F or (C + H·√F)/2.
    pub unit: Sign,
    /// The words that follow "Period 9" in a title: " of (1 + √D)/2", or nothing for √D.
    pub suffix: Phrase,
}

/// Returns the notation for `form`, which is the choice between √D and (1 + √D)/2.
pub(crate) fn wording(form: Form) -> Wording {
    match form {
        Form::Omega => Wording {
            root_of_f: OMEGA_OF_F,
            root_of_d: OMEGA_OF_D,
            narrow_tex: r"\tfrac{1+\sqrt{F}}{2}",
            unit: HALF_UNIT,
            suffix: phrase![" of ", OMEGA_OF_D],
        },
        _ => Wording {
            root_of_f: ROOT_OF_F,
            root_of_d: ROOT_OF_D,
            narrow_tex: ROOT_OF_F.tex,
            unit: UNIT,
            suffix: Phrase::default(),
        },
    }
}
