//! `classify`: where each D lies.

use super::{Numbers, Question};
use crate::error::Result;
use crate::field::Field;
use crate::requests::plumbing::{Batch, Remark, Schema};
use crate::requests::{Cell, Request, Row, Settings, root_in_tex};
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
        let forms = self.numbers.forms(self.form);
        if self.form != Form::default() {
            forms
                .iter()
                .try_for_each(|&shown| Form::agreed(Some(self.form), Some(shown)).map(drop))?;
        }
        let caption = match forms[..] {
            [form] if form != Form::default() => {
                format!("The family of {} and the point that give each $D$.", root_in_tex(form))
            }
            _ => "The family and the point that give each $D$.".into(),
        };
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
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let wanted = ClassifyColumns {
            form: self.form,
            parity: settings.wants(&[Field::Class, Field::Parity]),
            place: settings.wants(&[Field::K, Field::T0, Field::TwiceT0]),
            lists: settings.wants(&[Field::T, Field::Quotients]),
        };
        if self.numbers.forms(self.form).len() > 1 {
            let note = "each row is of the root as it was typed, so some are of (1 + sqrt(D))/2 and some of sqrt(D)";
            let remarks = vec![(String::new(), Remark::Note(note.into()))];
            take(Batch { remarks, ..Batch::without_rows("", 0.0, 1.0) }).map(drop)?;
        }
        self.numbers.answer(&wanted, settings, prepare, take)
    }
}
