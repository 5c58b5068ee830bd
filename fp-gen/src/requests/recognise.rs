//! `recognise`: one row for each residue class of a polynomial's variable.

use super::batch::{Run, Take};
use super::schema::{Printed, Schema};
use super::several::Tally;
use super::{Cell, Note, NoteKind, Request, Row, Runner};
use crate::error::{Result, message};
use crate::field::Field;
use crate::present::prose::domain::in_class;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, joined, phrase, solution};
use crate::requests::columns::columns;
use fp_core::Setting;
use fp_core::internal::{RadicandTree, with_each_sign};
use fp_core::{BigInt, Form, Limits, Periodic, Polynomial, ResidueClass, Status, Verdict};
use std::sync::Arc;

/// The request for the continued fraction of √D on each residue class, where D is a polynomial, as
/// `fp-gen recognise` prints it.
///
/// ```
/// use fp_gen::requests::{Field, Recognise, Request, Row};
///
/// let rows = Recognise::new(["n^2+2"]).rows()?;
/// let json = serde_json::to_string(&rows[0].record(&[Field::Period, Field::X, Field::Y])).unwrap();
/// assert_eq!(json, r#"{"period":2,"x":"n^2 + 1","y":"n"}"#);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recognise {
    /// The polynomials D, as the command line spells them, such as `n^2+2`. One with the sign ±
    /// stands for two.
    pub polynomials: Vec<String>,
    /// Whether to expand √D or (1 + √D)/2. `None` means the form in which the polynomials are
    /// typed, and √D if they are typed without a root.
    pub form: Option<Form>,
    /// The limits on the work, such as the most residue classes of a polynomial.
    pub limits: Limits,
}

impl Recognise {
    /// Returns the request for these `polynomials`, within the default limits.
    pub fn new(polynomials: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            polynomials: polynomials.into_iter().map(Into::into).collect(),
            form: None,
            limits: Limits::default(),
        }
    }

    /// Returns the polynomials, with two in place of each that has the sign ±.
    fn texts(&self) -> Vec<String> {
        self.polynomials.iter().flat_map(|text| with_each_sign(text)).collect()
    }

    /// Returns the form, √D or (1 + √D)/2, of all the `texts`. Fails if one cannot be read or
    /// they disagree: a table has one form, since its rows do not say which they have.
    fn common_form(&self, texts: &[String]) -> Result<Form> {
        let mut form = self.form;
        let is_chosen = form.is_some();
        for text in texts {
            let shown = Form::shown_by(text, &self.limits)?;
            // Unless a form was chosen, a polynomial that is typed without a root means √D.
            let meant = shown.or((!is_chosen).then(Form::default));
            form = Some(Form::agreed(form, meant)?);
        }
        Ok(form.unwrap_or_default())
    }
}

/// What holds for one polynomial on one residue class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecogniseRow {
    /// The polynomial D, multiplied out.
    pub polynomial: Arc<Polynomial>,
    /// The residue class of the variables, and how the continued fraction behaves there.
    pub verdict: Verdict,
}

impl RecogniseRow {
    /// Returns the continued fraction on this residue class, or `None` unless it has a fixed
    /// period.
    fn periodic(&self) -> Option<&Periodic> {
        if let Status::Periodic(fraction) = &self.verdict.status { Some(fraction) } else { None }
    }

    /// Returns the cell with the whole continued fraction, or with why the residue class has none.
    fn fraction_cell(&self) -> Cell<'_> {
        match &self.verdict.status {
            Status::Periodic(fraction) => Cell::Fraction(fraction),
            Status::Square => Cell::Text("a square".into()),
            Status::Outside => Cell::Text("not 1 modulo 4".into()),
            status => Cell::Text(format!("period {}", status.name())),
        }
    }

    /// Returns the cell with the modulus or the residue of the class, whichever `part` picks. It
    /// lists one number for each variable, in their order, or only `if_unconfined` where no
    /// variable is confined to a class. It is null in a last row that stands for all other classes.
    fn class_cell(&self, part: fn(&ResidueClass) -> &BigInt, if_unconfined: u64) -> Cell<'_> {
        match self.verdict.class.as_deref() {
            None => Cell::Null,
            Some(classes) if classes.iter().all(|class| class.modulus == 1.into()) => {
                Cell::Word(if_unconfined)
            }
            Some(classes) => Cell::Numeral(joined(classes.iter().map(part), ",")),
        }
    }

    /// Returns in words where the row holds: the congruences on the variables, and from where on.
    fn where_it_holds(&self) -> Phrase {
        let Some(classes) = &self.verdict.class else { return "otherwise".into() };
        let names = self.polynomial.variables();
        let confined = names.iter().zip(classes).filter(|(_, class)| class.modulus != 1.into());
        let congruences = confined.map(|(name, class)| in_class(name, class));
        let start = match (&self.verdict.status, &self.verdict.from) {
            (Status::Periodic(_), Some(from)) => names
                .first()
                .map(|name| phrase![Phrase::name(name), AT_LEAST, Phrase::number(from.clone())]),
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
        Where: OnlyInLatex => Cell::Phrase(row.where_it_holds());
        Fraction: OnlyInLatex => row.fraction_cell();
        Period: OutsideLatex => row.periodic().map(|fraction| Cell::count(fraction.quotients.len() + 1));
        Norm: Always => row.periodic().map(|fraction| Cell::count(fraction.norm));
        A0: OutsideLatex => row.periodic().map(|fraction| Cell::Polynomial(&fraction.a0));
        Quotients: OutsideLatex => row.periodic().map(|fraction| Cell::Polynomials(&fraction.quotients));
        X: Always => row.periodic().map(|fraction| Cell::Polynomial(&fraction.x));
        Y: Always => row.periodic().map(|fraction| Cell::Polynomial(&fraction.y));
    }
}

impl Request for Recognise {
    type Row = RecogniseRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let texts = self.texts();
        let form = self.common_form(&texts)?;
        let schema = self.schema(&texts, form)?;
        Ok(Runner::new(schema, move |run, take| self.run(&texts, form, run, take)))
    }
}

impl Recognise {
    /// Returns the schema of the table for the polynomials `texts`, which have this `form`.
    fn schema(&self, texts: &[String], form: Form) -> Result<Schema> {
        let names = texts
            .iter()
            .map(|text| Ok(RadicandTree::parse(text, &self.limits)?.variables()))
            .collect::<Result<Vec<_>>>()?;
        let proviso = names.iter().any(|names| names.len() > 1).then_some(
            " In several variables, a row holds where every term is positive and the last exceeds the others \
             of the period.",
        );
        let schema =
            Schema::captioned::<RecogniseRow>(move |&Printed { letters, fields, .. }| {
                let constant = Phrase::number(form.pell_constant(1));
                let least = solution::numbered(
                    1,
                    phrase![letters.pell_side(), EQUALS, EITHER_SIGN, constant],
                );
                let has_solution = fields.iter().any(|field| matches!(field, Field::X | Field::Y));
                let least = has_solution.then(|| phrase![", and ", least]);
                phrase!["The continued fraction of ", letters.root(form), least, ".", proviso]
            });
        Ok(schema.with_variables(names.concat()))
    }

    /// Gives `take` the rows of the polynomials `texts`, which have this `form`.
    fn run(&self, texts: &[String], form: Form, run: &Run, take: Take) -> Result<()> {
        let mut tally = Tally::new(texts.len() as f64);
        for (text, number) in texts.iter().zip(1..) {
            let mut notes = Vec::new();
            let rows = fp_core::recognise(text, Some(form), &self.limits).map(|found| {
                let polynomial = Arc::new(found.polynomial);
                notes.extend(found.notes.into_iter().map(|note| Note::new(NoteKind::Remark, note)));
                notes.extend(found.limit.map(|limit| {
                    let lead = "some undecided classes have a fixed period, which a higher ";
                    Note::new(
                        NoteKind::Undecided,
                        message![lead, Setting::Limit(limit), " may find"],
                    )
                }));
                let row = |verdict| RecogniseRow { polynomial: polynomial.clone(), verdict };
                Some(run.output(found.verdicts.into_iter().map(row).collect()))
            });
            let mut batch = tally.batch_past_limits(rows)?;
            batch.notes.extend(notes);
            if texts.len() > 1 {
                for note in &mut batch.notes {
                    note.place = format!("polynomial {number}: ");
                }
            }
            if take(batch)?.is_break() {
                break;
            }
        }
        tally.finish(take, "polynomials have no answer")
    }
}
