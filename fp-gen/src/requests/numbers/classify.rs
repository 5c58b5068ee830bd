//! `classify`: where each D lies.

use super::{Numbers, Question};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::{Phrase, phrase, wording};
use crate::requests::batch::{Batch, Remark};
use crate::requests::columns::{Need, columns};
use crate::requests::schema::Schema;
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
    columns! { row;
        D: Always => Cell::Integer(row.root.d());
        A0: Always => Cell::Integer(row.root.a0());
        Period: Always => Cell::count(row.root.period());
        Class: Always, Parity => row.parity.as_ref().map(|parity| Cell::optional(parity.class()));
        K: Always, Place => row.place.as_ref().map(|place| Cell::Natural(&place.k));
        T0: Always, Place => row.place.as_ref().map(|place| Cell::Half(place.t0.twice()));
        TwiceT0: OnRequest, Place => row.place.as_ref().map(|place| Cell::Integer(place.t0.twice()));
        T: Always, List => Cell::T(&row.root);
        Parity: Always, Parity => row.parity.as_ref().map(Cell::Parity);
        Quotients: Always, List => Cell::Quotients(&row.root);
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
        let forms = self.numbers.forms(self.form);
        if self.form != Form::default() {
            forms
                .iter()
                .try_for_each(|&shown| Form::agreed(Some(self.form), Some(shown)).map(drop))?;
        }
        let root = match forms[..] {
            [form] if form != Form::default() => Some(phrase![" of ", wording(form).of_d]),
            _ => None,
        };
        let caption =
            phrase!["The family", root, " and the point that give each ", Phrase::name("D"), "."];
        Ok(Schema {
            rows: self.numbers.count(self.form) as f64,
            ..Schema::of::<ClassifyRow>(caption)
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
            parity: settings.needs::<ClassifyRow>(Need::Parity),
            place: settings.needs::<ClassifyRow>(Need::Place),
            lists: settings.needs::<ClassifyRow>(Need::List),
        };
        if self.numbers.forms(self.form).len() > 1 {
            let note = "each row is of the root as it was typed, so some are of (1 + sqrt(D))/2 and some of sqrt(D)";
            let remarks = vec![Remark::note(note)];
            take(Batch { remarks, ..Batch::without_rows("", 0.0, 1.0) }).map(drop)?;
        }
        self.numbers.answer(&wanted, settings, prepare, take)
    }
}
