//! The reasons for what a statement claims of the residues of F and of the fundamental unit.

use super::{FurtherClaims, least_names, product, square};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, phrase};
use crate::templates::object;
use fp_core::internal::{PellClaim, SquareFactor, UnitClaim};
use fp_core::{BigInt, Form, Formula};

impl Document<'_> {
    /// Gives the reasons for what a statement claims of the residues of F and of the fundamental unit.
    pub(super) fn further_claims(
        &mut self,
        claims: FurtherClaims,
        letters: &Letters,
    ) -> Result<()> {
        let are_residues_unit = claims.unit == Some(&UnitClaim::MultipleOfFour);
        let moduli = claims.field.iter().flat_map(|field| &field.residues).map(|case| case.modulus);
        let modulus = if are_residues_unit { 4 } else { moduli.max().unwrap_or(8) };
        let residues = (claims.has_residues || are_residues_unit).then(|| {
            phrase![
                "The claims on residues follow on reducing the formula for ",
                letters.f(),
                " modulo ",
                Phrase::number(modulus),
                ", in each residue class of the variables.",
            ]
        });
        let unit = claims.unit.and_then(|unit| reason_for_unit(unit, claims, letters));
        if residues.is_some() || unit.is_some() {
            self.write("paragraph", object! {})?;
        }
        self.sentences(residues.into_iter().chain(unit))
    }
}

/// Returns the sentences that prove the `claim` on the fundamental unit, or `None` if the residues of F have.
fn reason_for_unit(claim: &UnitClaim, claims: FurtherClaims, letters: &Letters) -> Option<Phrase> {
    let f = || letters.f();
    let ring = |generator: Phrase| phrase![INTEGERS, OPEN_SQUARE, generator, CLOSE_SQUARE];
    let is_maximal = |residue: Phrase| {
        phrase![
            "Here a squarefree ",
            f(),
            " has ",
            f(),
            CONGRUENT,
            residue,
            Phrase::modulo(4),
            ", so the ring of integers of ",
            letters.field(),
            " is ",
            ring(letters.root(claims.pell.form)),
            ", and the least solution gives its fundamental unit.",
        ]
    };
    let up_to_cube = phrase![
        "For a squarefree ",
        f(),
        ", the least solution gives the fundamental unit of ",
        letters.field(),
        " or its cube, and the cube only if ",
        f(),
        CONGRUENT,
        Phrase::number(5),
        Phrase::modulo(8),
        ".",
    ];
    let residues = claims.field.map_or(&[][..], |field| &field.residues);
    let candidates = claims.field.and_then(|field| field.cube_candidates.as_deref());
    Some(match claim {
        UnitClaim::MultipleOfFour => return None,
        UnitClaim::NeverSquarefree(SquareFactor::Fixed(square)) => phrase![
            "The values of ",
            f(),
            " repeat modulo ",
            Phrase::number(square.clone()),
            ", so a finite check shows that all are multiples of it.",
        ],
        UnitClaim::NeverSquarefree(SquareFactor::Varying) => phrase![
            "That ",
            f(),
            " has a square factor is seen by factoring it, for each value of any bounded variable.",
        ],
        _ if claims.pell.form == Form::Omega => is_maximal(Phrase::number(1)),
        UnitClaim::Unit
            if !residues.is_empty() && residues.iter().all(|case| case.residue % 4 != 1) =>
        {
            is_maximal(Phrase::list([2, 3].map(|residue| Formula::Int(residue.into()))))
        }
        UnitClaim::Unit if claims.field.is_some() && candidates.is_none() => {
            phrase![up_to_cube, " That residue does not occur here."]
        }
        UnitClaim::Unit | UnitClaim::UnitExcept(_) => {
            phrase![up_to_cube, " ", why_no_cube(claim, candidates, claims.pell, letters)]
        }
        UnitClaim::Cube => {
            let root =
                claims.field.and_then(|field| field.value.as_ref()).map(|root| letters.surd(root));
            let root = root.unwrap_or("a number whose trace is a polynomial".into());
            phrase![
                up_to_cube,
                " Multiplying out shows that it is the cube of ",
                root,
                ", which is therefore a unit, and so the fundamental one."
            ]
        }
        UnitClaim::UnitOrCube | UnitClaim::UnitUnlessFive => up_to_cube,
    })
}

/// Returns the sentences that show the least solution to be no cube, except where the `claim` says so.
/// `candidates` has the values of F that are small enough for a cube, and is `None` for several families.
fn why_no_cube(
    claim: &UnitClaim,
    candidates: Option<&[BigInt]>,
    pell: PellClaim,
    letters: &Letters,
) -> Phrase {
    /// The most values of F that are listed.
    const MOST_LISTED: usize = 6;
    let [_, h] = least_names(pell, letters);
    let u = letters.unused("urp");
    let v = Formula::Name(letters.beside([&u[..]]).unused("vsq"));
    let u = Formula::Name(u);
    let root = Phrase::sum_over(phrase![&u, PLUS, &v, Phrase::root(letters.f())], 2.into());
    let f_v_squared = phrase![letters.f(), TIMES, square(&v)];
    let norm =
        phrase![square(&u), MINUS, f_v_squared.clone(), EQUALS, EITHER_SIGN, Phrase::number(4)];
    let twice_h = phrase![&v, OPEN, f_v_squared, PLUS_OR_MINUS, Phrase::number(3), CLOSE];
    let least = phrase![letters.f(), MINUS, Phrase::number(3)];
    let bound = phrase![product([&Formula::Int(2.into()), &h]), EQUALS, twice_h, AT_LEAST, least];
    let values = |values: &[BigInt]| {
        phrase![letters.f(), EQUALS, Phrase::list(values.iter().cloned().map(Formula::Int))]
    };
    let cubes = match claim {
        UnitClaim::UnitExcept(cubes) if candidates == Some(cubes) => {
            ", where the solution is indeed a cube.".into()
        }
        UnitClaim::UnitExcept(cubes) => {
            phrase![
                ", and among squarefree values only ",
                values(cubes),
                " has such ",
                &u,
                " and ",
                &v,
                "."
            ]
        }
        _ => phrase![", and no squarefree value has such ", &u, " and ", &v, "."],
    };
    let places = match candidates {
        Some([]) => " never holds here.".into(),
        Some(few) if few.len() <= MOST_LISTED => phrase![" holds only for ", values(few), cubes],
        Some(_) => phrase![" holds only for finitely many values", cubes],
        None => phrase![" and that residue leave at most finitely many values in each row", cubes],
    };
    phrase![
        "If the solution were the cube of ",
        root,
        ", with positive integers ",
        &u,
        " and ",
        &v,
        " and with ",
        norm,
        ", then ",
        bound,
        ". That inequality",
        places,
    ]
}
