//! The residues of F modulo 4 or 8 in words, and what they say of the fundamental unit of Q(√F).

use super::signs::*;
use super::solution::ordinal;
use super::{Phrase, phrase, wording};
use fp_core::internal::{PellClaim, SquareFactor, UnitClaim};
use fp_core::{Condition, Congruence, ResidueCase, ResidueTable};

/// Returns the end of a congruence, such as " (mod 4)".
pub(crate) fn modulo(modulus: u8) -> Phrase {
    phrase![MODULO, Phrase::number(modulus), END_MODULO]
}

/// Returns congruences that all hold, joined by "and". Of two parities in a row, the second goes
/// without its verb: "s is odd and u even".
pub(crate) fn congruences(conjuncts: &[Congruence]) -> Phrase {
    let clause = |(index, congruence): (usize, &Congruence)| match congruence.modulus {
        1 => phrase![&congruence.value, " is an integer"],
        2 => {
            let verb = if index > 0 && conjuncts[index - 1].modulus == 2 { " " } else { " is " };
            phrase![
                &congruence.value,
                verb,
                if congruence.residues == [0] { "even" } else { "odd" }
            ]
        }
        modulus => {
            let residues =
                Phrase::joined(congruence.residues.iter().copied().map(Phrase::number), COMMA);
            phrase![&congruence.value, CONGRUENT, residues, modulo(modulus)]
        }
    };
    Phrase::joined(conjuncts.iter().enumerate().map(clause), " and ")
}

/// Returns the alternatives of `condition` joined by ", or". Each alternative is a list of
/// congruences that all hold.
pub(crate) fn condition(condition: &Condition) -> Phrase {
    Phrase::joined(condition.iter().map(|conjuncts| congruences(conjuncts)), ", or ")
}

/// Returns the words that follow "F ≡", such as "1 (mod 4) if s is odd", once for each alternative
/// of each case.
pub(crate) fn lines(cases: &[ResidueCase]) -> impl Iterator<Item = Phrase> {
    cases.iter().flat_map(|case| {
        case.condition.iter().map(|conjuncts| {
            let when = (!conjuncts.is_empty()).then(|| phrase![" if ", congruences(conjuncts)]);
            phrase![Phrase::number(case.residue), modulo(case.modulus), when]
        })
    })
}

/// Returns the clause that introduces `table` and says what its entries are, such as "F modulo 4 is
/// as follows".
pub(crate) fn table_introduction(table: &ResidueTable) -> Phrase {
    let mut entries = table.rows.iter().flat_map(|row| row.entries.iter().flatten());
    let are_all_one_mod_four = entries.all(|entry| entry % 4 == 1);
    let modulus = match (table.tells_five, are_all_one_mod_four) {
        (false, _) => " modulo 4 is as follows",
        (true, false) => " modulo 4 is as follows, where 1 and 5 are modulo 8",
        (true, true) => " modulo 8 is as follows",
    };
    let has_gaps = table.rows.iter().any(|row| row.entries.contains(&None));
    let gaps = has_gaps.then_some(", with a dash outside the domain");
    phrase![Phrase::name("F"), modulus, gaps]
}

/// Returns the heading that spans all the columns of residues in `table`, such as "t0 mod 4".
pub(crate) fn spanning_heading(table: &ResidueTable) -> Phrase {
    phrase![&table.across, MOD, Phrase::number(table.modulus)]
}

/// Returns the sentence that relates the solution that `pell` claims to the fundamental unit of
/// Q(√F), or that says that F is never squarefree.
pub(crate) fn unit(pell: PellClaim, claim: &UnitClaim) -> Phrase {
    let wording = wording(pell.form);
    let f = || Phrase::name("F");
    let remedy = phrase!["; the expansion of ", OMEGA_WITH_OPTION, " then gives the unit itself"];
    // The nth solution is the nth power of the least, and the least may be the cube of the unit.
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
