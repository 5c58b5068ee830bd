//! The residues of F as a table, with a column for each residue of one variable.

use super::ResidueCase;
use crate::algebra::boolean::{Bit, Digit};
use crate::algebra::formula::Formula;
use crate::family::{Congruence, Family};
use crate::statement::congruences::describe::{Describer, digits};
use crate::statement::congruences::digits_of_f;
use crate::statement::congruences::simplify::with_t0_doubled;

const MOST_ROWS: usize = 12;

/// F modulo 4, with 1 told from 5 modulo 8 where that is short. [`Family::residue_table`] makes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueTable {
    /// What the columns are the residues of, from 0 up.
    pub across: Formula,
    /// Its modulus, and so the number of columns.
    pub modulus: u8,
    /// Whether the entries 1 and 5 are modulo 8.
    pub tells_five: bool,
    /// No two hold at one point.
    pub rows: Vec<ResidueRow>,
}

/// One row of a [`ResidueTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueRow {
    /// These all hold.
    pub congruences: Vec<Congruence>,
    /// The residue of F in each column. `None` is outside the domain.
    pub entries: Vec<Option<u8>>,
}

impl Family {
    /// The `cases` of [`residues`](Self::residues) as a table, if some have several alternatives and
    /// the table is small.
    pub fn residue_table(&self, cases: &[ResidueCase]) -> Option<ResidueTable> {
        cases.iter().find(|case| case.condition.len() > 1)?;
        let tells_five = cases.iter().any(|case| case.modulus == 8);
        let (mut f, is_outside) = digits_of_f(self, 2 + usize::from(tells_five))?;
        let mut describer = Describer::new(self);
        let ring = &mut describer.ring;
        if tells_five {
            let is_one = ring.and(&f[0], &f[1].not());
            f[2] = ring.and(&f[2], &is_one);
        }
        let inside = f.iter().map(|digit| ring.and(digit, &is_outside.not()));
        let code: Vec<Bit> = [is_outside.clone()].into_iter().chain(inside).collect();
        let rank = |digit: &Digit| (digit.variable() == 0, digit.place(), digit.variable());
        let pivot = code.iter().flat_map(digits).max_by_key(rank)?;
        let modulus = 2u8 << pivot.place();

        let mut bits = Vec::new();
        for (residue, bit) in (0..modulus).flat_map(|own| code.iter().map(move |bit| (own, bit))) {
            bits.push(describer.at_residue(bit, pivot, residue));
        }
        let (samples, mut rows) = (self.samples(), Vec::new());
        for (equations, values) in outcomes(&mut describer, &bits)? {
            let entry = |code: &[bool]| {
                (!code[0]).then(|| code[1..].iter().rfold(0, |own, &bit| 2 * own + u8::from(bit)))
            };
            let entries: Vec<_> = values.chunks(code.len()).map(entry).collect();
            let condition = self.finished(describer.describe(equations, 2)?, samples.as_ref());
            let row = |congruences| ResidueRow { congruences, entries: entries.clone() };
            rows.extend(condition.into_iter().map(row));
        }
        rows.retain(|row| row.entries.iter().any(Option::is_some));
        rows.sort_by_cached_key(|row| {
            let key = |own: &Congruence| (own.value.to_string(), own.modulus, own.residues.clone());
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

/// Each combination of values that `bits` take, after the equations that give it.
fn outcomes(describer: &mut Describer, bits: &[Bit]) -> Option<Vec<(Vec<Bit>, Vec<bool>)>> {
    let mut all = vec![(Bit::constant(true), Vec::new(), Vec::new())];
    for bit in bits {
        for (holds, equations, values) in std::mem::take(&mut all) {
            for (value, equation) in [(false, bit.clone()), (true, bit.not())] {
                let both = describer.ring.and(&holds, &equation.not());
                if both.as_constant() != Some(false) {
                    let new = Vec::from_iter((both != holds).then_some(equation));
                    all.push((
                        both,
                        [&equations[..], &new].concat(),
                        [&values[..], &[value]].concat(),
                    ));
                }
            }
        }
        (all.len() <= MOST_ROWS && !describer.ring.exhausted).then_some(())?;
    }
    Some(all.into_iter().map(|(_, equations, values)| (equations, values)).collect())
}
