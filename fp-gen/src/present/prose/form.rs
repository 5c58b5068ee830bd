//! What is worded differently for √D and for (1 + √D)/2.

use super::phrase::Sign;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::Form;

pub(crate) struct Wording {
    pub of_f: Sign,
    pub of_d: Sign,
    /// TeX for `of_f` that is narrow enough to stand left of a relation.
    pub narrow: &'static str,
    pub unit: Sign,
    /// What follows a period in a title.
    pub suffix: Phrase,
}

pub(crate) fn wording(form: Form) -> Wording {
    match form {
        Form::Omega => Wording {
            of_f: OMEGA_OF_F,
            of_d: OMEGA_OF_D,
            narrow: r"\tfrac{1+\sqrt{F}}{2}",
            unit: HALF_UNIT,
            suffix: phrase![" of ", OMEGA_OF_D],
        },
        _ => Wording {
            of_f: ROOT_OF_F,
            of_d: ROOT_OF_D,
            narrow: ROOT_OF_F.tex,
            unit: UNIT,
            suffix: Phrase::default(),
        },
    }
}
