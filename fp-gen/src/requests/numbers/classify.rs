//! `classify`: the family in which each D lies, and the values of the variables that give it.

use super::Numbers;
use super::given::Reading;
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::{phrase, tables, tables::Rows};
use crate::requests::columns::{Column, column_list};
use crate::requests::pipeline::{FieldCells, FromPipeline, NumberRow, Proof, RootCells, Solutions};
use crate::requests::schema::{Printed, Schema};
use crate::requests::several::variable_cell;
use crate::requests::{Cell, Note, NoteKind, Request, Row, Runner};
use fp_core::{BigInt, Classification, ContinuedFraction, Filter, Form, Parity};

/// The request for the family and the point that give each D, as `fp-gen classify` prints them.
///
/// ```
/// use fp_gen::Limits;
/// use fp_gen::requests::{Classify, Numbers, Request};
///
/// let rows = Classify::new(Numbers::parse(["14"], Limits::default())?).rows()?;
/// // √14 = [3; 1, 2, 1, 6], and 1, 0, 1 is the second parity class of period 4.
/// assert_eq!(rows[0].root.period(), 4);
/// assert_eq!(rows[0].parity.as_ref().unwrap().class(), Some(2));
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Classify {
    /// The D to classify.
    pub numbers: Numbers,
    /// Whether to expand √D or (1 + √D)/2, for each D that is not typed under a root.
    pub form: Form,
    /// The conditions that a D must meet to have a row. One that is not proved to fail them has one.
    pub filter: Filter,
    /// Whether each number is a discriminant Δ, for which √(Δ/4) or (1 + √Δ)/2 is expanded.
    pub discriminant: bool,
}

impl Classify {
    /// Returns the request to find each of `numbers` among the families of √D.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, form: Form::default(), filter: Filter::default(), discriminant: false }
    }
}

/// The continued fraction of one D, and where D lies among the families.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassifyRow {
    /// The discriminant Δ, if the row is about one and the `root` is √(Δ/4).
    pub discriminant: Option<BigInt>,
    /// The continued fraction, which has D, a0 and the quotients.
    pub root: ContinuedFraction,
    /// The parities of the quotients. `None` unless the column `class` or `parity` was asked for.
    pub parity: Option<Parity>,
    /// The value of the family's variable t0 that gives D, and the position k of D among those with
    /// its quotients. `None` unless the column `k`, `t0` or `twice_t0` was asked for.
    pub place: Option<Classification>,
    /// The name and the value of each variable, if D is the value of a formula.
    pub variables: Vec<(String, BigInt)>,
    proof: Proof,
}

impl Row for ClassifyRow {
    fn columns() -> &'static [Column] {
        column_list! {
            D: Always; A0: Always; Period: Always; Class: Always; K: Always; T0: Always;
            TwiceT0: OnRequest; T: Always; Parity: Always; Quotients: Always;
        }
    }

    fn cell(&self, field: Field) -> Cell<'_> {
        if let Field::Variable(variable) = field {
            return variable_cell(&self.variables, variable).into();
        }
        let (parity, place) = (self.parity.as_ref(), self.place.as_ref());
        let d = self.discriminant.as_ref().or(Some(self.root.d()));
        RootCells { d, parity, place, proof: self.proof, ..RootCells::of(Some(&self.root)) }
            .cell(field)
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }
}

impl FromPipeline for ClassifyRow {
    fn holds(field: Field) -> bool {
        Self::columns().iter().any(|column| column.field == field)
    }

    fn finished(mut row: NumberRow) -> Self {
        let (variables, root) =
            (row.take_variables(), row.facts.root.expect("a typed row has its period"));
        Self {
            variables,
            discriminant: Some(row.d).filter(|d| d != root.d()),
            root,
            parity: row.facts.parity,
            place: row.facts.place,
            proof: row.proof,
        }
    }
}

impl Request for Classify {
    type Row = ClassifyRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let forms = self.numbers.forms(self.form);
        if self.form != Form::default() {
            for &shown in &forms {
                Form::agreed(Some(self.form), Some(shown))?;
            }
        }
        let fraction = match forms[..] {
            [] => Some(self.form),
            [form] => Some(form),
            _ => None,
        };
        let reading = Reading { form: self.form, is_of_order: self.discriminant };
        self.numbers.require_readable(reading)?;
        let described = self.numbers.described(&self.filter, reading);
        let rows = fraction.map(|form| Rows::least(form, reading.is_of_order));
        let schema = Schema::captioned::<ClassifyRow>(
            move |printed @ &Printed { letters, fields, .. }| {
                let contents = rows.map(|rows| rows.contents(fields, letters));
                let root = rows.map(|rows| match rows.is_of_order {
                    true => phrase![" of ", rows.root(letters), " for"],
                    false => phrase![" ", letters.any_fraction(rows.form), " of"],
                });
                let root = root.unwrap_or(" of".into());
                let first = tables::counted(fields, described(printed), false);
                let first = first.unwrap_or_else(|| match tables::are_only_numbers(fields) {
                    true => phrase!["Each ", described(printed), "."],
                    false => {
                        phrase!["The continued fraction", root, " each ", described(printed), "."]
                    }
                });
                phrase![first, contents]
            },
        );
        // No caption could say which equation each row solves, if the rows have both forms.
        let of_solution = [Field::X, Field::Y, Field::Norm, Field::PlusX, Field::PlusY];
        let of_field = FieldCells::COLUMNS.iter().map(|column| column.field);
        let absent =
            Vec::from_iter(of_solution.into_iter().chain(of_field).filter(|_| fraction.is_none()));
        let note = fraction.is_none().then(|| {
            let text = "each row is of the root as it was typed, so some are of (1 + sqrt(D))/2 and some of sqrt(D)";
            Note::new(NoteKind::Remark, text)
        });
        let wanted = (reading, &self.filter, Solutions::default());
        let schema = self.numbers.complete(schema, &self.filter, reading, &absent);
        let runner = Runner::new(schema, move |run, take| {
            self.numbers.answer::<ClassifyRow>(wanted, run, take)
        });
        Ok(runner.noting(note))
    }
}
