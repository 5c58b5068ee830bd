//! `recognise`: one row for each residue class of a polynomial's variable.

use super::plumbing::{Batch, Schema};
use super::several::Tally;
use super::{Cell, Request, Row, Settings, root_in_tex, summary};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::residues::modulo;
use crate::present::prose::signs::{AT_LEAST, CONGRUENT, END_MODULO, INCONGRUENT, MODULO};
use crate::present::prose::{Phrase, joined, phrase};
use fp_core::{BigInt, Form, Limits, Polynomial, ResidueClass, Status, Verdict};
use std::ops::ControlFlow;
use std::sync::Arc;

/// The continued fractions of some polynomials' roots, as `fp-gen recognise` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recognise {
    /// As the command line spells them.
    pub polynomials: Vec<String>,
    /// `None` is for √D, or the form that the texts show.
    pub form: Option<Form>,
    /// The limits.
    pub limits: Limits,
}

impl Recognise {
    /// Within the default limits.
    pub fn new(polynomials: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            polynomials: polynomials.into_iter().map(Into::into).collect(),
            form: None,
            limits: Limits::default(),
        }
    }

    /// One table has one form, since its rows do not say which they have.
    fn common_form(&self) -> Result<Form> {
        let mut form = self.form;
        let is_chosen = form.is_some();
        for text in &self.polynomials {
            let shown = Form::shown_by(text, &self.limits)?;
            form = Some(Form::agreed(form, shown.or((!is_chosen).then(Form::default)))?);
        }
        Ok(form.unwrap_or_default())
    }
}

/// What holds for one polynomial on one residue class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecogniseRow {
    /// D, multiplied out.
    pub polynomial: Arc<Polynomial>,
    /// The class, and what holds there.
    pub verdict: Verdict,
}

impl RecogniseRow {
    /// One number, unless several variables are confined. Then it has one for each, in their order.
    fn class_cell(&self, part: fn(&ResidueClass) -> &BigInt, of_all: u64) -> Cell<'_> {
        match self.verdict.class.as_deref() {
            None => Cell::Null,
            Some(class) if class.iter().all(|own| own.modulus == 1.into()) => Cell::Word(of_all),
            Some(class) => Cell::Numeral(joined(class.iter().map(part), ",")),
        }
    }

    /// The class and its start, in words.
    fn place(&self) -> Phrase {
        let Some(class) = &self.verdict.class else { return "otherwise".into() };
        let names = self.polynomial.variables().iter().map(Phrase::name);
        let confined = names.clone().zip(class).filter(|own| own.1.modulus != 1.into());
        let congruences = confined.map(|(name, own)| {
            let [residue, modulus] =
                [&own.residue, &own.modulus].map(|own| Phrase::number(own.clone()));
            phrase![name, CONGRUENT, residue, MODULO, modulus, END_MODULO]
        });
        let start = match (&self.verdict.status, &self.verdict.from) {
            (Status::Periodic(_), Some(from)) => names
                .clone()
                .next()
                .map(|name| phrase![name, AT_LEAST, Phrase::number(from.clone())]),
            (Status::Periodic(_), None) => {
                Some("every term is positive, and the last exceeds the period's others".into())
            }
            _ => None,
        };
        let place = Phrase::joined(congruences.chain(start), ", ");
        if place.is_empty() { "always".into() } else { place }
    }
}

impl Row for RecogniseRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        match (field, &self.verdict.status) {
            (Field::Polynomial, _) => Cell::Polynomial(&self.polynomial),
            (Field::Status, status) => Cell::Text(status.name().into()),
            (Field::Modulus, _) => self.class_cell(|own| &own.modulus, 1),
            (Field::Residue, _) => self.class_cell(|own| &own.residue, 0),
            (Field::From, _) => self.verdict.from.as_ref().map_or(Cell::Null, Cell::Integer),
            (Field::Where, _) => Cell::Phrase(self.place()),
            (Field::Fraction, Status::Periodic(own)) => Cell::Fraction(own),
            (Field::Fraction, Status::Square) => {
                Cell::Phrase(phrase![Phrase::name("D"), " is a square"])
            }
            (Field::Fraction, Status::Outside) => {
                Cell::Phrase(phrase![Phrase::name("D"), INCONGRUENT, Phrase::number(1), modulo(4)])
            }
            (Field::Fraction, status) => Cell::Text(format!("period {}", status.name())),
            (Field::Period, Status::Periodic(own)) => Cell::count(own.quotients.len() + 1),
            (Field::Norm, Status::Periodic(own)) => Cell::count(own.norm),
            (Field::A0, Status::Periodic(own)) => Cell::Polynomial(&own.a0),
            (Field::Quotients, Status::Periodic(own)) => Cell::Polynomials(&own.quotients),
            (Field::X, Status::Periodic(own)) => Cell::Polynomial(&own.x),
            (Field::Y, Status::Periodic(own)) => Cell::Polynomial(&own.y),
            _ => Cell::Null,
        }
    }
}

impl Request for Recognise {
    type Row = RecogniseRow;

    fn schema(&self) -> Result<Schema> {
        use Field::*;
        let form = self.common_form()?;
        let caption = format!(
            r"The continued fraction of {} on each residue class, and the least solution of $x^2-Dy^2=\pm{}$.",
            root_in_tex(form),
            form.pell_constant(1)
        );
        let fields =
            [Polynomial, Status, Modulus, Residue, From, Period, Norm, A0, Quotients, X, Y];
        Ok(Schema {
            typeset: vec![Polynomial, Where, Fraction, X, Y],
            ..Schema::new(&fields, caption)
        })
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<RecogniseRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let (form, mut tally) = (self.common_form()?, Tally::new(self.polynomials.len() as f64));
        for (text, number) in self.polynomials.iter().zip(1..) {
            let mut notes = Vec::new();
            let rows = fp_core::recognise(text, Some(form), &self.limits).map(|found| {
                let polynomial = Arc::new(found.polynomial);
                notes = found.notes;
                let row = |verdict| RecogniseRow { polynomial: polynomial.clone(), verdict };
                prepare(found.verdicts.into_iter().map(row).collect())
            });
            let mut batch = tally.batch_past_limits(rows)?;
            batch
                .remarks
                .extend(notes.into_iter().map(|note| (String::new(), super::Remark::Note(note))));
            for (place, _) in batch.remarks.iter_mut().filter(|_| self.polynomials.len() > 1) {
                *place = format!("polynomial {number}: ");
            }
            if take(batch)?.is_break() {
                break;
            }
        }
        summary(tally.failures, tally.done, "polynomials have no answer")
    }
}
