//! The proof of a continued fraction by the table of its complete quotients.

use super::{closing_parity, least_names, product, square};
use crate::error::Result;
use crate::present::latex::Document;
use crate::present::latex::lines::math_source;
use crate::present::latex::math::{Piece, pieces, width};
use crate::present::latex::statement::Single;
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase};
use crate::templates::object;
use fp_core::internal::TypedPolynomial;
use fp_core::{BigInt, Form, Formula, Quantity, Step};

/// Returns `value` for use as a factor or a base: in brackets unless it is a name or a number.
fn bracketed(value: &TypedPolynomial) -> Phrase {
    let is_bare = value.denominator == BigInt::from(1)
        && matches!(value.numerator, Formula::Int(_) | Formula::Name(_));
    if is_bare { value.clone().into() } else { phrase![OPEN, value.clone(), CLOSE] }
}

impl Document<'_> {
    /// Returns the source of the heading and of each row of the table of `steps`, or `None` if that table is
    /// too wide for the page.
    pub(super) fn rows_of_steps(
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
    pub(super) fn by_table(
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
            " and their integer parts as ",
            &a,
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
        let [below, above] = [0, gap]
            .map(|shift| phrase![bracketed(&root.plus(shift)), Span::Exponent(Phrase::number(2))]);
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
            " in every row, so each ",
            &a,
            " in the table is indeed the integer part.",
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
    pub(super) fn converse_of_table(
        &mut self,
        Single { reading, letters, .. }: &Single,
    ) -> Result<()> {
        let parity = closing_parity(reading.pell.form);
        let [_, h] = least_names(reading.pell, letters);
        self.write("paragraph", object! {})?;
        self.text(&phrase![
            "Conversely, let a period have these terms before its last. Solving for the value of the continued fraction shows that ",
            letters.f(), " is an integer only if the last term lies in one residue class modulo ", h, ".",
        ])?;
        self.text(&phrase![
            format!("The last term is also {parity}, and exceeds the others. So it is a value of "),
            reading.period.last().cloned(),
            ", and it determines ",
            letters.f(),
            ".",
        ])
    }
}
