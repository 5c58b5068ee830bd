//! One row of `members`.

use crate::field::{Field, Variable};
use crate::present::prose::Phrase;
use crate::requests::columns::columns;
use crate::requests::pipeline::{
    FieldCells, FieldFacts, FromPipeline, Listed, NumberRow, Origin, Proof,
};
use crate::requests::several::variable_cell;
use crate::requests::{Cell, Row};
use fp_core::{Family, Form, Member, Regulator, Squarefree};
use std::sync::Arc;

/// One member of a family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemberRow {
    /// The member's t0, and D with its Pell solution. Its `k` is its number if the quotients are fixed, and
    /// otherwise the value of the family's variable.
    pub member: Member,
    /// Whether D is proved to be squarefree or prime, whichever was asked for, and if so how its solution relates
    /// to the field's unit. `None` unless only squarefree or only prime members were asked for.
    pub squarefree: Option<Squarefree>,
    /// The member's family. `None` unless the request is for several families.
    pub family: Option<Arc<Family>>,
    /// The facts about Q(√D) that [`Settings::fields`](crate::requests::Settings::fields) names. `None` if it
    /// names none.
    pub facts: Option<Box<FieldFacts>>,
    pub(super) proof: Proof,
    /// The number of the row's solution of Pell's equation, from 1 at the least.
    pub(super) number: u32,
    /// The period of the member's continued fraction.
    pub(super) period: usize,
    pub(super) form: Form,
    /// The variable whose value is the member's `k`. `None` if the quotients are fixed.
    pub(super) variable: Option<&'static Variable>,
    /// The polynomial whose value D is, in a table of several polynomials.
    pub(super) polynomial: Option<Arc<Phrase>>,
    /// The significant digits that the row's regulator prints with.
    pub(super) digits: u8,
}

impl MemberRow {
    /// Returns the number of the row's solution of Pell's equation, counted from 1 at the least.
    pub fn solution_number(&self) -> u32 {
        self.number
    }

    /// Returns the power of the fundamental unit of Q(√D) that the row's solution is. Returns `None` unless D is
    /// proved squarefree, or the row's [`facts`](Self::facts) have the unit.
    pub fn power(&self) -> Option<u64> {
        match self.squarefree {
            Some(Squarefree::Unit) => Some(self.number.into()),
            Some(Squarefree::Cube) => Some(3 * u64::from(self.number)),
            _ => Some(self.field_cells().unit?.power),
        }
    }

    /// Returns the regulator of Q(√D), which is the logarithm of its fundamental unit. Returns `None` unless D is
    /// proved squarefree, or the row's [`facts`](Self::facts) have the regulator.
    pub fn regulator(&self) -> Option<Regulator> {
        if !self.proof.is_squarefree() {
            return self.field_cells().regulator.cloned();
        }
        let power = self.power()?.try_into().ok()?;
        Some(
            Regulator::of_solution(self.form, &self.member.solution, power)
                .with_digits(self.digits),
        )
    }

    /// Replaces the row's least solution by the solution with this `number`.
    pub(in crate::requests) fn advance_to(&mut self, number: u32) {
        self.member.solution = self.member.solution.clone().later(self.form, self.period, number);
        self.number = number;
    }

    fn field_cells(&self) -> FieldCells<'_> {
        self.facts.as_deref().map(FieldFacts::cells).unwrap_or_default()
    }
}

impl Row for MemberRow {
    columns! { row;
        Quotients: ByRequest => row.family.as_ref().map(|family| Cell::Formulas(family.palindrome()));
        PolynomialOfD: ByRequest => row.polynomial.as_deref().map(Cell::Label);
        Period: OnRequest => Cell::count(row.period);
        Class: ByRequest => row.family.as_ref().map(|family| Cell::optional_count(family.class()));
        Parity: ByRequest => row.family.as_deref().and_then(Family::parity).map(Cell::Parity);
        K: Always => Cell::Natural(&row.member.k);
        T0: Always => Cell::Half(row.member.t0.twice());
        TwiceT0: OnRequest => Cell::Integer(row.member.t0.twice());
        A0: Always => Cell::Integer(&row.member.solution.a0);
        D: Always => Cell::Integer(&row.member.solution.d);
        Solution: ByRequest => Cell::Word(row.number.into());
        X: Always => Cell::Integer(&row.member.solution.x);
        Y: Always => Cell::Integer(&row.member.solution.y);
        Norm: OnRequest => Cell::norm(row.period, row.number);
        Squarefree: ByRequest => row.proof.cell(Field::Squarefree);
        Prime: ByRequest => row.proof.cell(Field::Prime);
        // For a squarefree D these two follow from the solution, with no further work.
        Power: ByRequest => Cell::optional_count(row.power());
        Regulator: ByRequest => row.regulator().map(|regulator| Cell::Numeral(regulator.to_string()));
        @variable variable => match row.variable.is_some_and(|running| running.name == variable.name) {
            true => Some(Cell::Natural(&row.member.k)),
            false => row.family.as_ref().and_then(|family| variable_cell(family.range_values(), variable)),
        };
        @other field => row.field_cells().cell(field);
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }
}

impl Listed for MemberRow {
    fn enter(self, form: Form) -> NumberRow {
        NumberRow::new(
            self.member.solution.d.clone(),
            form,
            self.proof,
            Origin::Member(self.into()),
        )
    }
}

impl FromPipeline for MemberRow {
    fn holds(field: Field) -> bool {
        FieldCells::has(field)
    }

    fn finished(row: NumberRow) -> Self {
        let Origin::Member(member) = row.origin else { unreachable!("members lists members") };
        Self { facts: row.facts.is_about_field.then(|| row.facts.field.into()), ..*member }
    }
}
