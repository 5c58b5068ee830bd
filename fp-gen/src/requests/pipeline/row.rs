//! A row in the pipeline, and the columns that follow from the continued fraction of its D.

use super::{FieldCells, FieldFacts, Proof, proof_columns};
use crate::field::Field;
use crate::requests::columns::shared_columns;
use crate::requests::schema::Schema;
use crate::requests::several::variable_cell;
use crate::requests::{Cell, EvalRow, MemberRow, Row};
use fp_core::{BigInt, Classification, ContinuedFraction, Filter, Form, Found, Parity, Pell};

/// Where a D comes from, with the columns that its source has.
#[derive(Clone)]
pub(in crate::requests) enum Origin {
    /// D was typed or read. If it is the value of a formula, these are its variables.
    Given(Vec<(String, BigInt)>),
    Member(Box<MemberRow>),
    Point(Box<EvalRow>),
    Found(Found),
}

impl Origin {
    /// Returns the bits of the solution of Pell's equation that the source has, or 0.
    pub(super) fn solution_bits(&self) -> u64 {
        match self {
            Self::Member(row) => row.member.solution.x.bits(),
            Self::Point(row) => row.solution.x.bits(),
            Self::Given(_) | Self::Found(_) => 0,
        }
    }

    /// Replaces the least solution that the source has by the one with this `number`.
    pub(super) fn advance_to(&mut self, number: u32) {
        match self {
            Self::Member(row) => row.advance_to(number),
            Self::Point(row) => row.advance_to(number),
            Self::Given(_) | Self::Found(_) => {}
        }
    }
}

/// One D, with all that has been computed of it. A value is `None` unless a column needs it.
#[derive(Clone)]
pub(in crate::requests) struct NumberRow {
    pub d: BigInt,
    /// Whether √D or (1 + √D)/2 is expanded.
    pub form: Form,
    pub proof: Proof,
    pub origin: Origin,
    /// The number of the row's solution of Pell's equation, from 1 at the least.
    pub number: u32,
    pub facts: Facts,
}

/// What the pipeline has computed of one D.
#[derive(Clone, Default)]
pub(in crate::requests) struct Facts {
    /// The integer part of the root, if its period is not needed.
    pub a0: Option<BigInt>,
    pub root: Option<ContinuedFraction>,
    pub parity: Option<Parity>,
    pub place: Option<Classification>,
    /// The row's solution of Pell's equation.
    pub solution: Option<Pell>,
    /// The least solution of norm 1.
    pub plus: Option<Pell>,
    pub field: FieldFacts,
    /// Whether anything about the field has been sought.
    pub is_about_field: bool,
}

impl NumberRow {
    /// Returns the row of the least solution for `d`, of which nothing is computed yet.
    pub fn new(d: BigInt, form: Form, proof: Proof, origin: Origin) -> Self {
        Self { d, form, proof, origin, number: 1, facts: Facts::default() }
    }

    /// Returns the name and the value of each variable, if D is the value of a typed formula.
    pub fn take_variables(&mut self) -> Vec<(String, BigInt)> {
        if let Origin::Given(variables) = &mut self.origin {
            std::mem::take(variables)
        } else {
            Vec::new()
        }
    }
}

impl Row for NumberRow {
    #[inline(always)]
    fn cell(&self, field: Field) -> Cell<'_> {
        let cell_from_source = match (&self.origin, field) {
            (Origin::Given(variables), Field::Variable(name)) => {
                variable_cell(variables, name).into()
            }
            (Origin::Given(_), _) => Cell::Null,
            (Origin::Member(row), _) => cell_of(&**row, field),
            (Origin::Point(row), _) => cell_of(&**row, field),
            (Origin::Found(row), _) => cell_of(row, field),
        };
        let Cell::Null = cell_from_source else { return cell_from_source };
        let Facts { a0, root, parity, place, solution, plus, field: field_facts, .. } = &self.facts;
        // A unit that was found without the period of D does not know which power the solution is.
        if matches!(field, Field::Power) && root.is_none() {
            return Cell::Null;
        }
        RootCells {
            d: Some(&self.d),
            a0: a0.as_ref(),
            parity: parity.as_ref(),
            place: place.as_ref(),
            number: self.number,
            solution: solution.as_ref(),
            plus: plus.as_ref(),
            proof: self.proof,
            field: field_facts.cells(),
            ..RootCells::of(root.as_ref())
        }
        .cell(field)
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }

    fn bytes(&self) -> u64 {
        let Facts { solution, plus, field, .. } = &self.facts;
        // A solution may stand in eight columns and a unit in four, at 0.3 digits a bit.
        match (solution.as_ref().or(plus.as_ref()), &field.unit) {
            (Some(solution), _) => solution.x.bits() * 12 / 5,
            (None, unit) => unit.as_ref().map_or(0, |unit| unit.a.bits() * 6 / 5),
        }
    }
}

/// Returns a cell of a source's `row`. The call keeps those cells out of the loops that print.
#[inline(never)]
fn cell_of(row: &dyn Row, field: Field) -> Cell<'_> {
    row.cell(field)
}

/// The values of a row that follow from the continued fraction of its D, as its cells borrow them.
#[derive(Clone, Copy, Default)]
pub(in crate::requests) struct RootCells<'a> {
    pub d: Option<&'a BigInt>,
    /// The integer part of the root, if there is no `root`.
    pub a0: Option<&'a BigInt>,
    pub period: Option<usize>,
    pub root: Option<&'a ContinuedFraction>,
    pub parity: Option<&'a Parity>,
    pub place: Option<&'a Classification>,
    /// The number of `solution`, from 1 at the least.
    pub number: u32,
    pub solution: Option<&'a Pell>,
    pub plus: Option<&'a Pell>,
    pub proof: Proof,
    pub field: FieldCells<'a>,
}

impl<'a> RootCells<'a> {
    /// Returns the cells that only the continued fraction `root` fills, for its least solution.
    #[inline(always)]
    pub fn of(root: Option<&'a ContinuedFraction>) -> Self {
        let (d, period) = (root.map(ContinuedFraction::d), root.map(ContinuedFraction::period));
        Self { d, period, root, number: 1, ..Self::default() }
    }

    shared_columns! { 'a, row;
        D: Always => row.d.map(Cell::Integer);
        A0: Always => row.root.map(ContinuedFraction::a0).or(row.a0).map(Cell::Integer);
        Period: Always, Period => row.period.map(Cell::count);
        Class: Always, Period, Parity => row.parity.map(|parity| Cell::optional_count(parity.class()));
        K: Always, Period, Place => row.place.map(|place| Cell::Natural(&place.k));
        T0: Always, Period, Place => row.place.map(|place| Cell::Half(place.t0.twice()));
        TwiceT0: Always, Period, Place => row.place.map(|place| Cell::Integer(place.t0.twice()));
        T: Always, Period, List => row.root.map(Cell::T);
        Parity: Always, Period, Parity => row.parity.map(Cell::Parity);
        Quotients: Always, Period, List => row.root.map(Cell::Quotients);
        Solution: Always => Cell::Word(row.number.into());
        Norm: Always, Period => row.period.map(|period| Cell::norm(period, row.number));
        X: Always, Period, Solution => row.solution.map(|solution| Cell::Integer(&solution.x));
        Y: Always, Period, Solution => row.solution.map(|solution| Cell::Integer(&solution.y));
        PlusX: Always, Period, PlusSolution => row.plus.map(|plus| Cell::Integer(&plus.x));
        PlusY: Always, Period, PlusSolution => row.plus.map(|plus| Cell::Integer(&plus.y));
        Squarefree: Always, Proof => row.proof.cell(Field::Squarefree);
        Prime: Always, Proof => row.proof.cell(Field::Prime);
        @other field => row.field.cell(field);
    }
}

impl Schema {
    /// Returns this schema for a table of numbers whose D pass the `filter`. It has every column of the
    /// pipeline on request, but for those that are `absent`, and it takes conditions and counts.
    pub(in crate::requests) fn of_numbers(self, filter: &Filter, absent: &[Field]) -> Self {
        let is_optional =
            |field: &Field| matches!(field, Field::Solution | Field::Squarefree | Field::Prime);
        let all = RootCells::COLUMNS.iter().chain(FieldCells::COLUMNS).map(|column| column.field);
        let offered = all.filter(|field| !is_optional(field) && !absent.contains(field));
        let schema = self.offering(offered.chain(proof_columns(filter)));
        Self { comparable: schema.known(&schema.fields), ..schema }
    }
}
