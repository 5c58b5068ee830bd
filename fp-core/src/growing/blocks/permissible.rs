//! The counts, and the parities of the other variables, for which some D has the quotients.
//!
//! That depends only on the continuants modulo 2. There the matrix of a block has the order 1, 2 or
//! 3, so a count matters only modulo 6.

use super::continuants::{Continuants, Matrix, Pair};
use crate::algebra::formula::Formula;
use crate::algebra::{Form, Integers};
use crate::budgets;
use crate::family::{Condition, Congruence};
use crate::growing::statement::Speller;
use crate::growing::table::{PARAMETERS, Poly};
use num_integer::Integer;

/// The set of all residues modulo 6, with one bit for each.
const ALL: u8 = 0b11_1111;

/// Parities for some of the parameters, with residues of the count's variable. Each is a set of bits.
#[derive(Clone, Copy)]
struct Alternative {
    /// The parameters whose parity is given.
    fixed: usize,
    /// The parameters among those that are odd.
    odd: usize,
    residues: u8,
}

impl Alternative {
    /// Whether this alternative allows the `pattern`, which has a bit for each odd parameter.
    fn has(self, pattern: usize) -> bool {
        pattern & self.fixed == self.odd
    }

    /// Whether this alternative allows something that none of the `others` does, among so many `patterns`.
    fn adds_to(self, others: &[Self], patterns: usize) -> bool {
        (0..patterns).filter(|&pattern| self.has(pattern)).any(|pattern| {
            let matching = others.iter().filter(|other| other.has(pattern));
            matching.fold(self.residues, |new, other| new & !other.residues) != 0
        })
    }
}

/// Whether some D has the quotients at this `residue` of the count's variable. Each parameter is odd
/// if its bit in `odd` is set.
fn is_permissible(whole: &Continuants, form: Form, odd: usize, residue: i64) -> bool {
    let is_odd = |polynomial: &Poly, terms: &[bool]| {
        let variable = |position: usize| match position.checked_sub(whole.first_term) {
            Some(term) => terms[term],
            None => odd >> (position - PARAMETERS) & 1 == 1,
        };
        polynomial
            .numerator_in(&mut Integers, |position| u8::from(variable(position)).into())
            .is_odd()
    };
    let terms = whole.pairs.iter().flat_map(|Pair { sequence, slope, constant, .. }| {
        let trace = is_odd(&whole.traces[*sequence], &[]);
        let count = (slope * residue + constant).rem_euclid(6);
        (0..count).fold([true, false], |[next, last], _| [(trace && next) ^ last, next])
    });
    let (Matrix([q, .., r]), terms) = (whole.matrix(), Vec::from_iter(terms));
    is_odd(q, &terms) || form.admits_even_q(is_odd(r, &terms))
}

/// Returns the condition under which some D has the quotients. It has no alternative if none ever
/// does. Returns `None` if the variables are too many.
pub(super) fn condition(whole: &Continuants, form: Form, speller: &Speller) -> Option<Condition> {
    let names = &speller.names.parameters;
    let patterns = (names.len() <= budgets::PARITIES_OF_A_BLOCK).then(|| 1usize << names.len())?;
    let residues_at = |odd: usize| -> u8 {
        (0..6).filter(|&residue| is_permissible(whole, form, odd, residue)).map(|it| 1 << it).sum()
    };
    let residues = Vec::from_iter((0..patterns).map(residues_at));
    let mut choices = Vec::from_iter(0..patterns);
    choices.sort_by_key(|fixed| fixed.count_ones());
    let mut kept: Vec<Alternative> = Vec::new();
    for fixed in choices {
        for odd in (0..patterns).filter(|odd| odd & !fixed == 0) {
            let mut alternative = Alternative { fixed, odd, residues: ALL };
            let matching = (0..patterns).filter(|&pattern| alternative.has(pattern));
            alternative.residues = matching.fold(ALL, |shared, pattern| shared & residues[pattern]);
            kept.extend(alternative.adds_to(&kept, patterns).then_some(alternative));
        }
    }
    // The alternatives that fix more variables may have made an earlier one needless.
    for place in (0..kept.len()).rev() {
        let alternative = kept.remove(place);
        if alternative.adds_to(&kept, patterns) {
            kept.insert(place, alternative);
        }
    }
    let congruences = |Alternative { fixed, odd, residues }: &Alternative| {
        let confined = names.iter().enumerate().filter(|(place, _)| fixed >> place & 1 == 1);
        let parities = confined.map(|(place, name)| Congruence {
            value: Formula::name(name),
            residues: vec![(odd >> place & 1) as u8],
            modulus: 2,
        });
        parities.chain(of_count(*residues, &speller.names.exponent)).collect()
    };
    Some(kept.iter().map(congruences).collect())
}

/// Returns the congruence that gives the variable `name` one of the `residues` modulo 6, with the
/// least modulus. Returns `None` if they are all the residues.
fn of_count(residues: u8, name: &str) -> Option<Congruence> {
    let has = |residue: u8| residues >> residue & 1 == 1;
    let modulus =
        [1, 2, 3, 6].into_iter().find(|modulus| (0..6).all(|it| has(it) == has(it % modulus)))?;
    let residues = (0..modulus).filter(|&residue| has(residue)).collect();
    (modulus > 1).then(|| Congruence { value: Formula::name(name), residues, modulus })
}
