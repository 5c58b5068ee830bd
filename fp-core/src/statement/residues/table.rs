//! The residues of F as a table, with a column for each residue of one variable.

use super::ResidueCase;
use crate::algebra::boolean::{Bit, Digit};
use crate::algebra::formula::Formula;
use crate::family::{Congruence, Family};
use crate::statement::congruences::describe::{Describer, MOST_SPLITS, digits};
use crate::statement::congruences::simplify::with_t0_doubled;
use crate::statement::congruences::{DigitsOfF, digits_of_f};

/// The most rows of a table that is still worth showing.
const MOST_ROWS: usize = 12;

/// A table of the residues of F modulo 4, which tells 1 from 5 modulo 8 where the conditions for that are
/// short. [`Family::residue_table`] makes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueTable {
    /// The variable whose residues, from 0 up, head the columns. For a t0 that can be half an odd integer,
    /// it is 2·t0.
    pub across: Formula,
    /// The modulus of the residues of `across`, which is also the number of columns.
    pub modulus: u8,
    /// Whether the entries 1 and 5 are modulo 8.
    pub tells_five: bool,
    /// The rows of the table. No point meets the congruences of two rows.
    pub rows: Vec<ResidueRow>,
}

/// One row of a [`ResidueTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueRow {
    /// The congruences that all hold at the points of this row.
    pub congruences: Vec<Congruence>,
    /// The residue of F in each column. An entry is `None` if its points are outside the domain.
    pub entries: Vec<Option<u8>>,
}

impl Family {
    /// Returns the `cases` from [`residues`](Self::residues) as a table. Returns `None` if no case has
    /// several alternatives, so that a list reads as well, or if no small table was found.
    pub fn residue_table(&self, cases: &[ResidueCase]) -> Option<ResidueTable> {
        cases.iter().find(|case| case.condition.len() > 1)?;
        let tells_five = cases.iter().any(|case| case.modulus == 8);
        let DigitsOfF { digits: mut f_digits, is_outside } =
            digits_of_f(self, 2 + usize::from(tells_five))?;
        let mut describer = Describer::new(self);
        let ring = &mut describer.ring;
        if tells_five {
            // The third digit is shown only where F is 1 modulo 4.
            let is_one = ring.and(&f_digits[0], &f_digits[1].not());
            f_digits[2] = ring.and(&f_digits[2], &is_one);
        }
        // These bits decide an entry: whether the point is outside the domain, and then the digits of F.
        let digits_inside = f_digits.iter().map(|digit| ring.and(digit, &is_outside.not()));
        let entry_bits: Vec<Bit> = [is_outside.clone()].into_iter().chain(digits_inside).collect();
        // The columns go to t0 if it matters, and otherwise to the variable with the highest digit.
        let rank = |digit: &Digit| (digit.variable() == 0, digit.place(), digit.variable());
        let pivot = entry_bits.iter().flat_map(digits).max_by_key(rank)?;
        let modulus = 2u8 << pivot.place();

        let mut row_bits = Vec::new();
        for residue in 0..modulus {
            for bit in &entry_bits {
                row_bits.push(describer.at_residue(bit, pivot, residue));
            }
        }
        let (samples, mut rows) = (self.samples(), Vec::new());
        for Outcome { equations, values, .. } in outcomes(&mut describer, &row_bits)? {
            let entries: Vec<_> = values.chunks(entry_bits.len()).map(entry).collect();
            let condition =
                self.tidied(describer.describe(equations, MOST_SPLITS)?, samples.as_ref());
            let row = |congruences| ResidueRow { congruences, entries: entries.clone() };
            rows.extend(condition.into_iter().map(row));
        }
        rows.retain(|row| row.entries.iter().any(Option::is_some));
        rows.sort_by_cached_key(|row| {
            let key = |congruence: &Congruence| {
                (congruence.value.to_string(), congruence.modulus, congruence.residues.clone())
            };
            Vec::from_iter(row.congruences.iter().map(key))
        });
        let across = describer.variable(pivot.variable());
        let across = if self.has_halves() { with_t0_doubled(&across) } else { across };
        (2..=MOST_ROWS).contains(&rows.len()).then_some(ResidueTable {
            across,
            modulus,
            tells_five,
            rows,
        })
    }
}

/// Returns the entry of the table that `bits` encode. The first bit is set outside the domain, where the
/// entry is `None`. The others are the binary digits of the residue, from the lowest up.
fn entry(bits: &[bool]) -> Option<u8> {
    let (is_outside, residue_digits) = (bits[0], &bits[1..]);
    (!is_outside)
        .then(|| residue_digits.iter().rfold(0, |higher, &digit| 2 * higher + u8::from(digit)))
}

/// One combination of values that a list of Boolean functions takes.
struct Outcome {
    /// The function that is 1 just at the points that give these values.
    holds: Bit,
    /// Functions that are all 0 just at the points that give this combination.
    equations: Vec<Bit>,
    /// The value of each function in the list.
    values: Vec<bool>,
}

/// Returns each combination of values that `bits` take at some point. Returns `None` if there are more than
/// a table has rows, or if the work passes its budget.
fn outcomes(describer: &mut Describer, bits: &[Bit]) -> Option<Vec<Outcome>> {
    let mut found =
        vec![Outcome { holds: Bit::constant(true), equations: Vec::new(), values: Vec::new() }];
    for bit in bits {
        for Outcome { holds, equations, values } in std::mem::take(&mut found) {
            for (value, equation) in [(false, bit.clone()), (true, bit.not())] {
                let still_holds = describer.ring.and(&holds, &equation.not());
                if still_holds.as_constant() != Some(false) {
                    // An equation that the earlier ones imply is left out.
                    let added = Vec::from_iter((still_holds != holds).then_some(equation));
                    found.push(Outcome {
                        holds: still_holds,
                        equations: [&equations[..], &added].concat(),
                        values: [&values[..], &[value]].concat(),
                    });
                }
            }
        }
        if found.len() > MOST_ROWS || describer.ring.exhausted {
            return None;
        }
    }
    Some(found)
}
