//! The residues of F modulo 4 or 8 in words, and what they say of the fundamental unit of Q(√F).

use super::signs::*;
use super::solution::power;
use super::{Letters, Phrase, phrase};
use fp_core::internal::{PellClaim, SquareFactor, Surd, UnitClaim};
use fp_core::{Condition, Congruence, Density, ResidueCase, ResidueTable};

/// Returns congruences that all hold, joined by "and". Of two parities in a row, the second goes
/// without its verb: "s is odd and u even".
pub(crate) fn congruences(conjuncts: &[Congruence], letters: &Letters) -> Phrase {
    let clause = |(index, congruence): (usize, &Congruence)| match congruence.modulus {
        1 => phrase![letters.formula(&congruence.value), " is an integer"],
        2 => {
            let verb = if index > 0 && conjuncts[index - 1].modulus == 2 { " " } else { " is " };
            phrase![
                letters.formula(&congruence.value),
                verb,
                if congruence.residues == [0] { "even" } else { "odd" }
            ]
        }
        modulus => {
            let residues =
                Phrase::joined(congruence.residues.iter().copied().map(Phrase::number), COMMA);
            phrase![
                letters.formula(&congruence.value),
                CONGRUENT,
                residues,
                Phrase::modulo(modulus)
            ]
        }
    };
    Phrase::joined(conjuncts.iter().enumerate().map(clause), " and ")
}

/// Returns the alternatives of `condition` joined by ", or". Each alternative is a list of
/// congruences that all hold.
pub(crate) fn condition(condition: &Condition, letters: &Letters) -> Phrase {
    Phrase::joined(condition.iter().map(|conjuncts| congruences(conjuncts, letters)), ", or ")
}

/// One residue of F, with congruences under which F has it.
pub(crate) struct ResidueLine {
    /// What follows "F ≡", such as "1 (mod 4)".
    pub residue: Phrase,
    /// The congruences, such as "s is odd". The phrase is empty if F always has the residue.
    pub condition: Phrase,
}

impl ResidueLine {
    /// Returns a line for each alternative of each of the `cases`.
    pub fn all(cases: &[ResidueCase], letters: &Letters) -> Vec<Self> {
        let line = |case: &ResidueCase, conjuncts: &[Congruence]| Self {
            residue: phrase![Phrase::number(case.residue), Phrase::modulo(case.modulus)],
            condition: congruences(conjuncts, letters),
        };
        cases
            .iter()
            .flat_map(|case| case.condition.iter().map(|conjuncts| line(case, conjuncts)))
            .collect()
    }

    /// Returns the whole claim, such as "F ≡ 1 (mod 4) if s is odd".
    pub fn claim(&self, letters: &Letters) -> Phrase {
        let condition =
            (!self.condition.is_empty()).then(|| phrase![" if ", self.condition.clone()]);
        phrase![letters.f(), CONGRUENT, self.residue.clone(), condition]
    }
}

/// Returns the clause that introduces `table` and says what its entries are, such as "F modulo 4 is
/// as follows".
pub(crate) fn table_introduction(table: &ResidueTable, letters: &Letters) -> Phrase {
    let modulus = Phrase::number(if table.tells_five { 8 } else { 4 });
    let has_gaps = table.rows.iter().any(|row| row.entries.contains(&None));
    let gaps = has_gaps.then_some(", where a dash marks a case that does not occur");
    phrase![letters.f(), " modulo ", modulus, " is as follows", gaps]
}

/// Returns the heading that spans all the columns of residues in `table`, such as "t0 mod 4".
pub(crate) fn spanning_heading(table: &ResidueTable, letters: &Letters) -> Phrase {
    phrase![letters.formula(&table.across), MOD, Phrase::number(table.modulus)]
}

/// Returns the sentence that relates the solution that `pell` claims to the fundamental unit of
/// Q(√F), or that says that F is never squarefree.
///
/// `value` is that unit if the `claim` is that the solution is its cube, and otherwise the solution.
/// Without it, the sentence has only letters.
pub(crate) fn unit(
    pell: PellClaim,
    claim: &UnitClaim,
    value: Option<&Surd>,
    letters: &Letters,
) -> Phrase {
    let (f, in_letters) = (|| letters.f(), letters.unit(pell.form));
    let value = value.map(|value| letters.surd(value));
    let never = |reason: Phrase| phrase![reason, ", so ", f(), " is never squarefree."];
    let multiple_of =
        |square: Phrase| never(phrase!["Every value of ", f(), " is a multiple of ", square]);
    let the_unit = || phrase!["the fundamental unit of ", letters.field()];
    // The nth solution is the nth power of the least, and the least may be the cube of the unit.
    let number = u64::from(pell.number);
    let solution = value.clone().unwrap_or(in_letters.clone());
    let is_power = |exponent: u64| {
        let power = (exponent > 1).then(|| format!("the {} of ", power(exponent)));
        phrase![solution.clone(), " is ", power, the_unit()]
    };
    let is_unit = || match number {
        1 => phrase![the_unit(), " is ", solution.clone()],
        _ => is_power(number),
    };
    let cube = format!("the {} of that unit", power(3 * number));
    let (proviso, conclusion) = match (claim, value.clone()) {
        (UnitClaim::MultipleOfFour, _) => return multiple_of(Phrase::number(4)),
        (UnitClaim::NeverSquarefree(SquareFactor::Fixed(square)), _) => {
            return multiple_of(Phrase::number(square.clone()));
        }
        (UnitClaim::NeverSquarefree(SquareFactor::Varying), _) => {
            return never(phrase!["Every value of ", f(), " has a square factor"]);
        }
        (UnitClaim::Unit, _) => (None, is_unit()),
        (UnitClaim::UnitExcept(values), _) => {
            let values = Phrase::joined(values.iter().cloned().map(Phrase::number), COMMA);
            (Some(phrase![" and ", f(), DIFFERS, values]), is_unit())
        }
        (UnitClaim::Cube, Some(root)) => {
            (None, phrase![the_unit(), " is ", root, ", and ", in_letters, " is its cube"])
        }
        (UnitClaim::Cube, None) => (None, is_power(3 * number)),
        (UnitClaim::UnitOrCube, _) => (None, phrase![is_power(number), " or ", cube]),
        (UnitClaim::UnitUnlessFive, _) => {
            let five = phrase![f(), CONGRUENT, Phrase::number(5), Phrase::modulo(8)];
            (None, phrase![is_power(number), ", except that for ", five, " it may be ", cube])
        }
    };
    let cubes = match claim {
        UnitClaim::UnitExcept(values) => {
            let values = Phrase::listed(values.iter().cloned().map(Phrase::number), "or");
            phrase![
                " For ",
                f(),
                EQUALS,
                values,
                ", the least solution is the cube of the fundamental unit."
            ]
        }
        _ => Phrase::default(),
    };
    phrase!["If ", f(), " is squarefree", proviso, ", then ", conclusion, ".", cubes]
}

/// Returns the sentence that says how many values of a quadratic F are squarefree, given their
/// `density`.
pub(crate) fn squarefree_values(density: Density, letters: &Letters) -> Phrase {
    match density.is_zero() {
        true => phrase!["However, no value of ", letters.f(), " is squarefree."],
        false => phrase![
            "Infinitely many values of ",
            letters.f(),
            " in this family are squarefree, and their proportion is ",
            decimals(density),
            " to five decimals."
        ],
    }
}

/// Returns the sentences that say how many values of F are squarefree in a table of quadratics, given
/// the density of each row. Some row must have a squarefree value.
pub(crate) fn squarefree_rows(densities: &[Density], letters: &Letters) -> Phrase {
    /// The most rows, or proportions, that a sentence lists.
    const MOST_LISTED: usize = 8;
    let (without, with): (Vec<_>, Vec<_>) =
        densities.iter().zip(1usize..).partition(|(it, _)| it.is_zero());
    let numbers = Phrase::listed(without.iter().map(|&(_, row)| Phrase::number(row)), "and");
    let rows = match without.len() {
        0 => None,
        1 => Some(phrase!["row ", numbers]),
        2..=MOST_LISTED => Some(phrase!["rows ", numbers]),
        count => Some(phrase![Phrase::number(count), " of the rows"]),
    };
    let proportions = with.iter().map(|&(&density, _)| density);
    let least = proportions.clone().min_by(|it, other| it.to_f64().total_cmp(&other.to_f64()));
    let proportions = match with.len() {
        _ if proportions.clone().all(|it| Some(it.to_f64()) == least.map(Density::to_f64)) => {
            phrase!["their proportion is ", least.map(decimals)]
        }
        2..=MOST_LISTED => {
            phrase!["the proportions are ", Phrase::listed(proportions.map(decimals), "and")]
        }
        _ => phrase!["the least of the proportions is ", least.map(decimals)],
    };
    phrase![
        rows.clone().map(|rows| phrase![
            "In ",
            rows,
            ", no value of ",
            letters.f(),
            " is squarefree. "
        ]),
        if rows.is_some() { "In every other row" } else { "In every row" },
        ", infinitely many values of ",
        letters.f(),
        " are squarefree, and ",
        proportions,
        " to five decimals."
    ]
}

fn decimals(density: Density) -> Phrase {
    density.to_string().into()
}
