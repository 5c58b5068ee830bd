//! Which solution of Pell's equation is meant, in words.

use super::phrase::Sign;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::{Family, Form};

/// "second", "third", … "11th".
pub(crate) fn ordinal(n: u64) -> String {
    const WORDS: [&str; 10] = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth",
    ];
    match (n, n % 10, n / 10 % 10) {
        (1..=10, ..) => WORDS[n as usize - 1].into(),
        (_, last @ 1..=3, tens) if tens != 1 => {
            format!("{n}{}", ["st", "nd", "rd"][last as usize - 1])
        }
        _ => format!("{n}th"),
    }
}

/// The same, with "least" for the first.
pub(crate) fn nth(n: u32) -> String {
    if n == 1 { "least".into() } else { ordinal(n.into()) }
}

/// What a statement claims of its (C, H).
#[derive(Clone, Copy, Debug)]
pub(crate) struct PellClaim {
    pub form: Form,
    /// C² − F·H².
    pub constant: i8,
    /// From 1 at the least.
    pub number: u32,
}

impl PellClaim {
    pub fn of(family: &Family) -> Self {
        Self {
            form: family.form(),
            constant: family.pell_constant(),
            number: family.solution_number(),
        }
    }

    /// Such as "the least solution of x^2 - D*y^2 = -1". Later ones are counted over both signs.
    pub fn solution_of(self, left: Sign) -> Phrase {
        match self.number {
            1 => phrase!["the least solution of ", left, EQUALS, Phrase::number(self.constant)],
            _ => self.with_either_sign(left),
        }
    }

    pub fn with_either_sign(self, left: Sign) -> Phrase {
        let (which, size) = (nth(self.number), Phrase::number(self.constant.abs()));
        phrase![format!("the {which} solution of "), left, EQUALS, EITHER_SIGN, size]
    }
}
