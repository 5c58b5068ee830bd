//! `classify`: where each D lies.

use super::{Numbers, Question};
use crate::error::Result;
use crate::field::Field;
use crate::requests::plumbing::{Batch, Schema};
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::{Classification, ContinuedFraction, Form, Parity};
use std::ops::ControlFlow;

/// The family and the point that give each D, as `fp-gen classify` prints them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Classify {
    /// The D.
    pub numbers: Numbers,
    /// The form whose families they are sought in.
    pub form: Form,
}

impl Classify {
    /// In the families of √D.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, form: Form::default() }
    }
}

/// Where one D lies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassifyRow {
    /// It has D, a0 and the quotients.
    pub root: ContinuedFraction,
    /// `None` unless the class or the parity was asked for.
    pub parity: Option<Parity>,
    /// `None` unless k or t0 was asked for.
    pub place: Option<Classification>,
}

impl Row for ClassifyRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        match (field, &self.parity, &self.place) {
            (Field::D, ..) => Cell::Integer(self.root.d()),
            (Field::A0, ..) => Cell::Integer(self.root.a0()),
            (Field::Period, ..) => Cell::count(self.root.period()),
            (Field::T, ..) => Cell::T(&self.root),
            (Field::Quotients, ..) => Cell::Quotients(&self.root),
            (Field::K, _, Some(place)) => Cell::Natural(&place.k),
            (Field::T0, _, Some(place)) => Cell::Half(place.t0.twice()),
            (Field::TwiceT0, _, Some(place)) => Cell::Integer(place.t0.twice()),
            (_, Some(parity), _) => parity.cell(field),
            _ => Cell::Null,
        }
    }
}

struct ClassifyColumns {
    form: Form,
    parity: bool,
    place: bool,
    lists: bool,
}

impl Question for ClassifyColumns {
    type Row = ClassifyRow;

    fn form(&self) -> Form {
        self.form
    }

    fn is_large(&self) -> bool {
        self.parity || self.place || self.lists
    }

    fn row(&self, root: ContinuedFraction) -> fp_core::Result<(ClassifyRow, Option<&'static str>)> {
        let (parity, place) =
            (self.parity.then(|| root.parity()), self.place.then(|| root.classify()));
        Ok((ClassifyRow { parity, place: place.transpose()?, root }, None))
    }
}

impl Request for Classify {
    type Row = ClassifyRow;

    fn schema(&self) -> Result<Schema> {
        use Field::{A0, Class, D, K, Period, Quotients, T, T0, TwiceT0};
        let fields = [D, A0, Period, Class, K, T0, T, Field::Parity, Quotients];
        let caption = "The family and the point that give each $D$.";
        if self.form != Form::default() {
            self.numbers
                .shown_forms()
                .try_for_each(|shown| Form::agreed(Some(self.form), Some(shown)).map(drop))?;
        }
        Ok(Schema {
            extra: vec![TwiceT0],
            rows: self.numbers.count(self.form) as f64,
            ..Schema::new(&fields, caption)
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<ClassifyRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let wanted = ClassifyColumns {
            form: self.form,
            parity: settings.wants(&[Field::Class, Field::Parity]),
            place: settings.wants(&[Field::K, Field::T0, Field::TwiceT0]),
            lists: settings.wants(&[Field::T, Field::Quotients]),
        };
        self.numbers.answer(&wanted, settings, prepare, take)
    }
}
