//! Proofs of statements, for `--proof`.
//!
//! A family in closed form is proved as papers prove one, by the table of its complete quotients. Where that
//! table would be unreadable, the proof is the argument by continuants, which is the same for every family.
//! Either is followed by the reasons for what the statement says of residues and of the unit.

use super::Document;
use super::display::Displayed;
use super::lines::math_source;
use super::math::{Piece, pieces, width};
use super::statement::Single;
use crate::error::Result;
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase, solution};
use crate::templates::object;
use fp_core::internal::{FieldReading, PellClaim, SquareFactor, TypedPolynomial, UnitClaim};
use fp_core::{BigInt, Form, Formula, Quantity, Step};

/// What a statement claims besides its continued fraction, and so what its proof must go on to.
#[derive(Clone, Copy)]
pub(super) struct FurtherClaims<'a> {
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
    /// Whether the statement says that it gives every F of some kind.
    pub has_converse: bool,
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

/// Returns `value` for use as a factor or a base: in brackets unless it is a name or a number.
fn bracketed(value: &TypedPolynomial) -> Phrase {
    let is_bare = value.denominator == BigInt::from(1)
        && matches!(value.numerator, Formula::Int(_) | Formula::Name(_));
    if is_bare { value.clone().into() } else { phrase![OPEN, value.clone(), CLOSE] }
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
            return self.proof_by_continuants(claims, letters);
        };
        self.write("proof_begin", object! {})?;
        self.by_table(single, &steps, rows)?;
        if claims.has_converse {
            self.converse_of_table(reading.pell.form, letters)?;
        }
        self.further_claims(claims, letters)?;
        self.write("proof_end", object! {})
    }

    /// Returns the source of the heading and of each row of the table of `steps`, or `None` if that table is
    /// too wide for the page.
    fn rows_of_steps(
        &self,
        steps: &[Step<TypedPolynomial>],
        letters: &Letters,
    ) -> Option<Vec<String>> {
        /// The space around a column of an array, in ems.
        const PADDING: f64 = 1.0;
        let i = letters.unused("ijk");
        let heading = [
            Phrase::name(&i),
            letters.indexed('P', &i).into(),
            letters.indexed('Q', &i).into(),
            letters.indexed('a', &i).into(),
        ];
        let row = |step: &Step<TypedPolynomial>| {
            [
                Phrase::number(step.i),
                step.p.clone().into(),
                step.q.clone().into(),
                step.a.clone().into(),
            ]
        };
        let rows = [heading].into_iter().chain(steps.iter().map(row));
        let rows: Vec<[Vec<Piece>; 4]> = rows.map(|row| row.map(|cell| pieces(&cell))).collect();
        let column_width = |column: usize| {
            rows.iter().map(|row| width(&row[column])).fold(0.0, f64::max) + PADDING
        };
        let source =
            |row: &[Vec<Piece>; 4]| row.each_ref().map(|cell| math_source(cell)).join(" & ");
        ((0..4).map(column_width).sum::<f64>() <= self.ems)
            .then(|| rows.iter().map(source).collect())
    }

    /// Proves the continued fraction and the least solution of one family from its `steps`, whose table has
    /// the source `rows`.
    fn by_table(
        &mut self,
        single: &Single,
        steps: &[Step<TypedPolynomial>],
        rows: Vec<String>,
    ) -> Result<()> {
        let Single { reading, letters, .. } = single;
        let (i, form, period) = (letters.unused("ijk"), reading.pell.form, steps.len() - 1);
        let [p, q, a] = ['P', 'Q', 'a'].map(|stem| letters.indexed(stem, &i));
        let [next_p, next_q] = ['P', 'Q'].map(|stem| letters.indexed(stem, &format!("{i}+1")));
        self.text(&phrase![
            "Write the complete quotients as ",
            OPEN,
            &p,
            PLUS,
            Phrase::root(letters.f()),
            CLOSE,
            OVER,
            &q,
            ", so that ",
            &next_p,
            EQUALS,
            product([&a, &q]),
            MINUS,
            &p,
            " and ",
            product([&q, &next_q]),
            EQUALS,
            letters.f(),
            MINUS,
            square(&next_p),
            ". They begin as follows.",
        ])?;
        self.write("steps", object! { heading: rows[0], rows: rows[1..] })?;

        // The p of step 1 is just below √F, and the next number of its kind is above.
        let (root, gap) = (&steps[1].p, form.denominator());
        let [below, above] =
            [0, gap].map(|shift| phrase![bracketed(&root.plus(shift)), Span::Exponent("2".into())]);
        let remainder = phrase![Phrase::number(0), AT_MOST, root.clone(), MINUS, &next_p];
        let remainder = match form {
            Form::Omega => phrase![remainder, AT_MOST, &q, MINUS, Phrase::number(2)],
            _ => phrase![remainder, BELOW, &q],
        };
        let lead = if Hypotheses::of(reading).variables.is_some() {
            "Under the hypotheses we have"
        } else {
            "We have"
        };
        let range = phrase![Phrase::name(&i), BELOW, Phrase::number(period)];
        self.text(&phrase![
            lead,
            " ",
            below,
            BELOW,
            letters.f(),
            BELOW,
            above,
            ", and ",
            remainder,
            " for ",
            range,
            ", so each ",
            &a,
            " is the integer part of its complete quotient.",
        ])?;
        let first_q = Phrase::number(form.denominator());
        self.text(&phrase![
            "The first ",
            Phrase::name(&i),
            ABOVE,
            Phrase::number(0),
            " with ",
            &q,
            EQUALS,
            first_q,
            " is ",
            Phrase::number(period),
            ", so the period ends there.",
        ])?;
        let terms = Phrase::list(reading.period[..period - 1].to_vec());
        let in_letters = || {
            phrase![
                letters.of(Quantity::A(1)),
                COMMA,
                DOTS,
                COMMA,
                letters.of(Quantity::A(period - 1))
            ]
        };
        let convergent = |a0: Phrase, terms: Phrase| {
            phrase![OPEN_SQUARE, a0, (period > 1).then_some(SEMICOLON), terms, CLOSE_SQUARE]
        };
        let convergent = match convergent(reading.a0.clone().into(), terms) {
            short if self.is_short(&short) || period <= 3 => short,
            _ => convergent(letters.of(Quantity::A(0)), in_letters()),
        };
        self.least_from(convergent, reading.pell, letters)
    }

    /// Proves that a family whose proof is a table gives every F with its quotients.
    fn converse_of_table(&mut self, form: Form, letters: &Letters) -> Result<()> {
        let parity = if form == Form::Omega { "odd" } else { "even" };
        self.text(&phrase![
            "Conversely, the other terms of the period fix its last term modulo the denominator of that convergent. ",
            format!("The last term is also {parity}, and exceeds the others. The statement has every such value, and each fixes "),
            letters.f(), ".",
        ])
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
            "The least solution comes from the convergent just before the end of the period. That convergent is ",
            convergent, EQUALS, value, " with the denominator ", &h, ", so the least solution is ", least, ".",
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

    /// Writes the proof by continuants of a statement that makes these `claims`.
    ///
    /// # Errors
    ///
    /// Fails if a template or the output fails.
    pub(super) fn proof_by_continuants(
        &mut self,
        claims: FurtherClaims,
        letters: &Letters,
    ) -> Result<()> {
        let (form, n, i) = (claims.pell.form, letters.unused("nmr"), letters.unused("ijl"));
        let mut others = letters.beside([&n[..], &i]);
        let [b, e, theta] = ["bcd", "efg", ""].map(|candidates| {
            let letter = if candidates.is_empty() {
                others.unused_greek("theta")
            } else {
                others.unused(candidates)
            };
            others = others.beside([&letter[..]]);
            Formula::Name(letter)
        });
        let [r, q_before] = ['P', 'Q'].map(|stem| letters.indexed(stem, &format!("{n}-1")));
        let [p, q] = ['P', 'Q'].map(|stem| letters.indexed(stem, &n));
        let (a0, palindrome) = (letters.symbol(Quantity::A(0)), letters.any_palindrome(&n));
        let periodic =
            |a0: Phrase| Phrase::continued_fraction(a0, phrase![palindrome.clone(), COMMA, &b]);
        let finite =
            |a0: Phrase| phrase![OPEN_SQUARE, a0, SEMICOLON, palindrome.clone(), CLOSE_SQUARE];
        let excess = match form {
            Form::Omega => Phrase::sum_over(phrase![letters.f(), MINUS, square(&b)], 4.into()),
            _ => phrase![letters.f(), MINUS, square(&a0)],
        };

        self.write("proof_begin", object! {})?;
        self.text(&phrase![
            "Write the continued fraction as ",
            periodic((&a0).into()),
            ". The hypotheses make its terms positive integers. Let ",
            letters.indexed('P', &i),
            OVER,
            letters.indexed('Q', &i),
            " be the convergents of ",
            finite(Phrase::number(0)),
            ", and put ",
            &e,
            EQUALS,
            excess,
            ".",
        ])?;
        let sign = phrase![OPEN, Phrase::number(-1), CLOSE, Span::Exponent(n)];
        self.text(&phrase![
            "Since ",
            palindrome.clone(),
            " is a palindrome, ",
            q_before,
            EQUALS,
            &p,
            ", and so ",
            product([&r, &q]),
            MINUS,
            square(&p),
            EQUALS,
            sign,
            ". With this, the formulas of the statement give",
        ])?;
        self.equations(
            &[Displayed::new(product([&e, &q]).into(), phrase![product([&b, &p]), PLUS, &r])],
            '.',
        )?;
        let complete = Formula::Sum(vec![b.clone(), theta.clone()]);
        let denominator = Formula::Sum(vec![product([&q, &complete]), p.clone()]);
        self.text(&phrase![
            "The number ",
            &theta,
            EQUALS,
            periodic(Phrase::number(0)),
            " satisfies ",
            product([&denominator, &theta]),
            EQUALS,
            product([&p, &complete]),
            PLUS,
            &r,
            ", which therefore becomes ",
            square(&theta),
            PLUS,
            product([&b, &theta]),
            EQUALS,
            &e,
            ". Hence ",
            letters.root(form),
            EQUALS,
            &a0,
            PLUS,
            &theta,
            ".",
        ])?;
        self.text(&phrase![
            "A shorter period would put ",
            &b,
            " among ",
            palindrome.clone(),
            ", which the hypotheses rule out."
        ])?;
        self.least_from(finite(a0.into()), claims.pell, letters)?;
        if claims.has_converse {
            let parity = if form == Form::Omega { "odd" } else { "even" };
            self.text(&phrase![
                "Conversely, every ", letters.f(), " with such a continued fraction satisfies the displayed equation. As ",
                &p, " and ", &q, " are coprime, the integers ", &b, " that solve it form one residue class modulo ", &q,
                format!(", and the statement gives all of them that are {parity} and have the full period. Whether any is {parity} depends only on the parities of "),
                palindrome, ".",
            ])?;
        }
        self.further_claims(claims, letters)?;
        self.write("citation", object! {})?;
        self.write("proof_end", object! {})
    }

    /// Gives the reasons for what a statement claims of the residues of F and of the fundamental unit.
    fn further_claims(&mut self, claims: FurtherClaims, letters: &Letters) -> Result<()> {
        let are_residues_unit = claims.unit == Some(&UnitClaim::MultipleOfFour);
        let modulus = || Phrase::number(8);
        let residues = phrase![
            "The residues of ",
            letters.f(),
            " follow on reducing its formula modulo ",
            modulus(),
            "."
        ];
        self.sentences((claims.has_residues || are_residues_unit).then_some(residues))?;
        self.sentences(claims.unit.and_then(|unit| reason_for_unit(unit, claims, letters)))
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
    let bound = phrase![
        product([&Formula::Int(2.into()), &h]),
        EQUALS,
        &v,
        OPEN,
        square(&u),
        PLUS_OR_MINUS,
        Phrase::number(1),
        CLOSE,
        AT_LEAST,
        letters.f(),
        MINUS,
        Phrase::number(3),
    ];
    let values = |values: &[BigInt]| {
        phrase![letters.f(), EQUALS, Phrase::list(values.iter().cloned().map(Formula::Int))]
    };
    let cubes = match claim {
        UnitClaim::UnitExcept(cubes) => phrase![
            ", and a direct check finds a cube for a squarefree value only at ",
            values(cubes),
            "."
        ],
        _ => ", and a direct check finds no cube for a squarefree value.".into(),
    };
    let places = match candidates {
        Some([]) => " never holds here.".into(),
        Some(few) if few.len() <= MOST_LISTED => phrase![" holds only for ", values(few), cubes],
        Some(_) => phrase![" holds only for finitely many values", cubes],
        None => phrase![" and that residue leave at most finitely many values in each row", cubes],
    };
    phrase!["The cube of ", root, " would have ", bound, ". That inequality", places]
}
