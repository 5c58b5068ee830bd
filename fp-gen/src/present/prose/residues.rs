//! The residues of F in words, and what they say of the unit.

use super::signs::*;
use super::solution::ordinal;
use super::{Phrase, phrase, wording};
use fp_core::internal::{PellClaim, SquareFactor, UnitClaim};
use fp_core::{Condition, Congruence, ResidueCase, ResidueTable};

pub(crate) fn modulo(modulus: u8) -> Phrase {
    phrase![MODULO, Phrase::number(modulus), END_MODULO]
}

/// Congruences that all hold. Of two parities in a row, the second goes without its verb.
pub(crate) fn congruences(all: &[Congruence]) -> Phrase {
    let one = |(index, own): (usize, &Congruence)| match own.modulus {
        1 => phrase![&own.value, " is an integer"],
        2 => {
            let verb = if index > 0 && all[index - 1].modulus == 2 { " " } else { " is " };
            phrase![&own.value, verb, if own.residues == [0] { "even" } else { "odd" }]
        }
        modulus => {
            let residues = Phrase::joined(own.residues.iter().copied().map(Phrase::number), COMMA);
            phrase![&own.value, CONGRUENT, residues, modulo(modulus)]
        }
    };
    Phrase::joined(all.iter().enumerate().map(one), " and ")
}

pub(crate) fn condition(condition: &Condition) -> Phrase {
    Phrase::joined(condition.iter().map(|all| congruences(all)), ", or ")
}

/// What follows "F ≡", once for each alternative of each case.
pub(crate) fn lines(cases: &[ResidueCase]) -> impl Iterator<Item = Phrase> {
    cases.iter().flat_map(|case| {
        case.condition.iter().map(|all| {
            let when = (!all.is_empty()).then(|| phrase![" if ", congruences(all)]);
            phrase![Phrase::number(case.residue), modulo(case.modulus), when]
        })
    })
}

/// What the entries of `table` are.
pub(crate) fn entries(table: &ResidueTable) -> Phrase {
    let mut all = table.rows.iter().flat_map(|row| row.entries.iter().flatten());
    let modulus = match (table.tells_five, all.all(|entry| entry % 4 == 1)) {
        (false, _) => " modulo 4 is as follows",
        (true, false) => " modulo 4 is as follows, where 1 and 5 are modulo 8",
        (true, true) => " modulo 8 is as follows",
    };
    let has_gaps = table.rows.iter().any(|row| row.entries.contains(&None));
    let gaps = has_gaps.then_some(", with a dash outside the domain");
    phrase![Phrase::name("F"), modulus, gaps]
}

/// The heading of all its columns.
pub(crate) fn across(table: &ResidueTable) -> Phrase {
    phrase![&table.across, MOD, Phrase::number(table.modulus)]
}

/// The sentence on the fundamental unit of the field, for the solution that `pell` claims.
pub(crate) fn unit(pell: PellClaim, claim: &UnitClaim) -> Phrase {
    let wording = wording(pell.form);
    let f = || Phrase::name("F");
    let remedy = phrase!["; the expansion of ", OMEGA_WITH_OPTION, " then gives the unit itself"];
    let (power, cube) = match pell.number {
        1 => (String::new(), phrase!["the cube of that unit", remedy]),
        n => {
            let power = if n == 2 {
                "the square of ".into()
            } else {
                format!("the {} power of ", ordinal(n.into()))
            };
            (power, format!("the {} power of that unit", ordinal(3 * u64::from(n))).into())
        }
    };
    let exception = match claim {
        UnitClaim::MultipleOfFour => return phrase!["So ", f(), " is never squarefree."],
        UnitClaim::NeverSquarefree(SquareFactor::Fixed(square)) => {
            let square = Phrase::number(square.clone());
            return phrase![
                "Every value of ",
                f(),
                " is a multiple of ",
                square,
                ", so ",
                f(),
                " is never squarefree."
            ];
        }
        UnitClaim::NeverSquarefree(SquareFactor::Varying) => {
            return phrase![
                "Every value of ",
                f(),
                " has a square factor, so ",
                f(),
                " is never squarefree."
            ];
        }
        UnitClaim::Unit => Phrase::default(),
        UnitClaim::UnitOrCube => phrase![" or ", cube],
        UnitClaim::UnitUnlessFive => {
            let five = phrase![f(), CONGRUENT, Phrase::number(5), modulo(8)];
            phrase![", except that for ", five, " it may be ", cube]
        }
    };
    let claim = phrase![wording.unit, " is ", power, "the fundamental unit of ", FIELD];
    phrase!["At any such point where ", f(), " is squarefree, ", claim, exception, "."]
}
