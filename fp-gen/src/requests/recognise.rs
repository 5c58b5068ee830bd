//! `recognise`: one row for each residue class of a polynomial's variable.

use super::batch::{Batch, Remark};
use super::schema::Schema;
use super::several::Tally;
use super::{Cell, Request, Row, Settings, summary};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::residues::modulo;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, joined, phrase, wording};
use crate::requests::columns::columns;
use fp_core::{BigInt, Form, Limits, Periodic, Polynomial, ResidueClass, Status, Verdict};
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
    /// The continued fraction, if the class has one of a fixed period.
    fn periodic(&self) -> Option<&Periodic> {
        if let Status::Periodic(fraction) = &self.verdict.status { Some(fraction) } else { None }
    }

    /// The whole continued fraction, or why the class has none.
    fn fraction_cell(&self) -> Cell<'_> {
        match &self.verdict.status {
            Status::Periodic(fraction) => Cell::Fraction(fraction),
            Status::Square => Cell::Phrase(phrase![Phrase::name("D"), " is a square"]),
            Status::Outside => {
                Cell::Phrase(phrase![Phrase::name("D"), INCONGRUENT, Phrase::number(1), modulo(4)])
            }
            status => Cell::Text(format!("period {}", status.name())),
        }
    }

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
    columns! { row;
        Polynomial: Always => Cell::Polynomial(&row.polynomial);
        Status: OutsideLatex => Cell::Text(row.verdict.status.name().into());
        Modulus: OutsideLatex => row.class_cell(|class| &class.modulus, 1);
        Residue: OutsideLatex => row.class_cell(|class| &class.residue, 0);
        From: OutsideLatex => row.verdict.from.as_ref().map(Cell::Integer);
        Where: OnlyInLatex => Cell::Phrase(row.place());
        Fraction: OnlyInLatex => row.fraction_cell();
        Period: OutsideLatex => row.periodic().map(|fraction| Cell::count(fraction.quotients.len() + 1));
        Norm: OutsideLatex => row.periodic().map(|fraction| Cell::count(fraction.norm));
        A0: OutsideLatex => row.periodic().map(|fraction| Cell::Polynomial(&fraction.a0));
        Quotients: OutsideLatex => row.periodic().map(|fraction| Cell::Polynomials(&fraction.quotients));
        X: Always => row.periodic().map(|fraction| Cell::Polynomial(&fraction.x));
        Y: Always => row.periodic().map(|fraction| Cell::Polynomial(&fraction.y));
    }
}

impl Request for Recognise {
    type Row = RecogniseRow;

    fn schema(&self) -> Result<Schema> {
        let form = self.common_form()?;
        Ok(Schema::of::<RecogniseRow>(phrase![
            "The continued fraction of ",
            wording(form).of_d,
            " on each residue class, and the least solution of ",
            PELL_FORM,
            EQUALS,
            if form == Form::Omega { EITHER_FOUR } else { EITHER_ONE },
            "."
        ]))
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
                notes.extend(found.limit.map(|limit| {
                    format!("some undecided classes have a fixed period, which a higher --max-{limit} may find")
                }));
                let row = |verdict| RecogniseRow { polynomial: polynomial.clone(), verdict };
                prepare(found.verdicts.into_iter().map(row).collect())
            });
            let mut batch = tally.batch_past_limits(rows)?;
            batch.remarks.extend(notes.into_iter().map(Remark::note));
            for remark in batch.remarks.iter_mut().filter(|_| self.polynomials.len() > 1) {
                remark.place = format!("polynomial {number}: ");
            }
            if take(batch)?.is_break() {
                break;
            }
        }
        summary(tally.failures, tally.done, "polynomials have no answer")
    }
}
