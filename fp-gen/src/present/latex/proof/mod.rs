//! Proofs of statements, for `--proof`.
//!
//! A family in closed form is proved as papers prove one, by the table of its complete quotients. Where that
//! table would be unreadable, the proof is the argument by continuants, which is the same for every family.
//! Either is followed by the reasons for what the statement says of residues and of the unit.

mod continuants;
mod field;
mod table;

pub(super) use continuants::NoShorter;

use super::Document;
use super::statement::Single;
use crate::error::Result;
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, phrase, solution};
use crate::templates::object;
use fp_core::internal::{FieldReading, PellClaim, UnitClaim};
use fp_core::{Form, Formula, Quantity};

/// What a statement claims besides its continued fraction, and so what its proof must go on to.
#[derive(Clone, Copy)]
pub(super) struct FurtherClaims<'a> {
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
    /// Whether the statement says that it gives every F of some kind.
    pub has_converse: bool,
    /// Whether those F are all of some period, and not only those with given quotients.
    pub has_every_parity: bool,
    /// Whether the statement, or its table, gives residues of F.
    pub has_residues: bool,
    /// What the statement says of the fundamental unit, if anything.
    pub unit: Option<&'a UnitClaim>,
    /// What is known of the field of a single family. It is `None` for a statement on several.
    pub field: Option<&'a FieldReading>,
}

/// Returns `parts` multiplied together, with no sign between them.
fn product<const N: usize>(parts: [&Formula; N]) -> Formula {
    Formula::Product(parts.map(Formula::clone).into())
}

fn square(base: &Formula) -> Formula {
    Formula::Power(base.clone().into(), 2)
}

/// Returns the word for the parity of the closing quotient in this `form`.
fn closing_parity(form: Form) -> &'static str {
    if form == Form::Omega { "odd" } else { "even" }
}

/// Returns the names of the least solution: C and H, or C1 and H1 in a statement on a later one.
fn least_names(pell: PellClaim, letters: &Letters) -> [Formula; 2] {
    let quantities = if pell.number == 1 {
        [Quantity::C, Quantity::H]
    } else {
        [Quantity::LeastC, Quantity::LeastH]
    };
    quantities.map(|quantity| letters.symbol(quantity))
}

impl Document<'_> {
    /// Writes the proof of the statement of one family.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(super) fn proof_of_family(&mut self, single: &Single, claims: FurtherClaims) -> Result<()> {
        /// The longest period whose complete quotients are a table. An array cannot break across pages.
        const LONGEST_TABULATED: usize = 20;
        let Single { family, reading, letters, .. } = single;
        let may_be_table = reading.is_closed_form() && family.period() <= LONGEST_TABULATED;
        let steps = may_be_table.then(|| family.spelt_steps()).flatten();
        let rows = steps.as_ref().and_then(|steps| self.rows_of_steps(steps, letters));
        let (Some(steps), Some(rows)) = (steps, rows) else {
            let no_shorter = match reading.is_closed_form() {
                true => NoShorter::Greatest,
                false => NoShorter::of(std::slice::from_ref(family), &Hypotheses::of(reading)),
            };
            return self.proof_by_continuants(claims, &no_shorter, letters);
        };
        self.write("proof_begin", object! {})?;
        self.by_table(single, &steps, rows)?;
        if claims.has_converse {
            self.converse_of_table(single)?;
        }
        self.further_claims(claims, letters)?;
        self.write("proof_end", object! {})
    }

    /// Says that the least solution comes from the `convergent` that ends the first period, and how a later
    /// solution that `pell` claims follows from it.
    fn least_from(&mut self, convergent: Phrase, pell: PellClaim, letters: &Letters) -> Result<()> {
        let [c, h] = least_names(pell, letters);
        let value = match pell.form {
            Form::Omega => phrase![
                OPEN,
                &c,
                PLUS,
                &h,
                CLOSE,
                OVER,
                OPEN,
                product([&Formula::Int(2.into()), &h]),
                CLOSE
            ],
            _ => phrase![&c, OVER, &h],
        };
        let least = phrase![OPEN, &c, COMMA, &h, CLOSE];
        self.text(&phrase![
            "The least solution comes from the convergent just before the end of the period, which is ",
            convergent, EQUALS, value, ". Its denominator is ", &h, ", so that solution is ", least, ".",
        ])?;
        let power = format!(
            " is the {} of the unit that the least solution gives.",
            solution::power(pell.number.into())
        );
        self.sentences(
            (pell.number > 1)
                .then(|| phrase!["Multiplying out shows that ", letters.unit(pell.form), power]),
        )
    }
}
