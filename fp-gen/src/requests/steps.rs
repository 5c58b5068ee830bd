//! `steps`: the complete quotients and the convergents of one number or one family.

use super::batch::{Batch, Run, Take};
use super::prepared::selection_notes;
use super::schema::Schema;
use super::{Cell, Note, NoteKind, Request, Row, Runner};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::present::prose::joined;
use crate::present::prose::{Letters, captions, overview};
use crate::requests::columns::{Need, columns};
use fp_core::Setting;
use fp_core::internal::Message;
use fp_core::{BigInt, Family, Form, Limits, Polynomial, Selection, Source, Step};
use num_traits::One;

/// The request for a continued fraction step by step, from step 0 to the period, as `fp-gen steps` prints it.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Field, Request, Row, Steps};
///
/// let rows = Steps::Family(Selection::polynomials(["n^2 - 2"])).rows()?;
/// let json = serde_json::to_string(&rows[3].record(&[Field::I, Field::Q, Field::X])).unwrap();
/// assert_eq!(json, r#"{"i":3,"q":"2*n - 3","x":"n^2 - 1"}"#);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "there is one request, and its variants are public")]
pub enum Steps {
    /// The steps of √d or (1 + √d)/2 for one number.
    Number {
        /// The number under the root.
        d: BigInt,
        /// Whether to expand √d or (1 + √d)/2.
        form: Form,
        /// The limits on the length of the period and of the convergents.
        limits: Limits,
    },
    /// The steps of the one family of a selection, whose values are polynomials.
    Family(Selection),
}

/// One value of a step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum StepValue {
    /// A value in the expansion of a number.
    Number(BigInt),
    /// A value in the expansion of a family.
    Polynomial(Box<Polynomial>),
}

impl StepValue {
    fn cell(&self) -> Cell<'_> {
        match self {
            Self::Number(value) => Cell::Integer(value),
            Self::Polynomial(value) => Cell::Polynomial(value),
        }
    }
}

impl Row for Step<StepValue> {
    columns! { row;
        I: Always => Cell::count(row.i);
        P: Always => row.p.cell();
        Q: Always => row.q.cell();
        A: Always => row.a.cell();
        X: Always, Convergents => row.x.as_ref().map(StepValue::cell);
        Y: Always, Convergents => row.y.as_ref().map(StepValue::cell);
    }

    fn bytes(&self) -> u64 {
        // Two numbers of about this length, at 0.3 digits a bit.
        if let Some(StepValue::Number(x)) = &self.x { x.bits() * 3 / 5 } else { 0 }
    }
}

/// Returns the one family of `selection`. Fails if it has several, or asks for a later solution.
fn only_family(selection: &Selection) -> Result<Family> {
    if selection.choice().solution.get() > 1 {
        let option = named("--solution", "Selection::solution");
        return Err(Error::malformed(message!["steps shows one period, so it takes no ", option]));
    }
    let families = selection.families()?;
    if families.remaining().is_one() {
        return Ok(selection.family()?);
    }
    let mut advice = Vec::new();
    match &selection.choice().source {
        Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts)
            if texts.len() > 1 =>
        {
            advice.push("give one text at a time".into())
        }
        Source::Periods(_) => advice.push(message![
            "choose one period and one parity class, as with ",
            named("--class 1", "Selection::class")
        ]),
        _ => {}
    }
    if let Some(family) = families.largest().last() {
        let numbers = family.range_values().iter().map(|(name, value)| format!("{name}={value}"));
        // Several residue classes of one polynomial are told apart by a value for its variable.
        let classes = family
            .substitutions()
            .iter()
            .map(|of| format!("{0}={1}{0}+{2}", of.variable, of.class.modulus, of.class.residue));
        let lead = match (family.range_values().is_empty(), family.substitutions().is_empty()) {
            (true, true) => None,
            (true, false) => Some("choose one residue class, as with "),
            (false, _) => Some("give one value in place of each range, as with "),
        };
        let values = Setting::Values(joined(numbers.chain(classes), ","));
        advice.extend(lead.map(|lead| message![lead, values]));
    }
    let advice = Message::joined(advice, ", and ");
    Err(Error::malformed(message![
        "steps needs one family, and these options choose several; ",
        advice
    ]))
}

impl Request for Steps {
    type Row = Step<StepValue>;

    fn runner(&self) -> Result<Runner<'_>> {
        let selection = match self {
            Self::Family(selection) => selection,
            Self::Number { d, form, limits } => {
                let (number, form) = (d.clone(), *form);
                let schema = Schema::captioned::<Self::Row>(move |printed| {
                    captions::steps_of_number(form, &number, printed.fields, printed.letters)
                });
                return Ok(Runner::new(schema, move |run, take| {
                    hand_on(fp_core::Steps::new(form, d, has_convergents(run), limits)?, run, take)
                }));
            }
        };
        let family = only_family(selection)?;
        let names = overview::variables(std::slice::from_ref(&family));
        let names =
            Vec::from_iter(names.into_iter().filter(|&name| name != "t0").map(String::from));
        let captioned = family.clone();
        let schema = Schema::captioned::<Self::Row>(move |printed| {
            captions::steps_of_family(&captioned, printed.fields, printed.letters)
        });
        let runner = Runner::new(schema.with_variables(names), move |run, take| {
            let steps = family.steps(has_convergents(run))?.into_iter();
            let rows = steps.map(|step| step.map(|value| StepValue::Polynomial(value.into())));
            let domain = captions::hypotheses(&family, &Letters::default());
            let note = domain.map(|domain| format!("these steps hold for {domain}"));
            let notes = Vec::from_iter(note.map(|text| Note::new(NoteKind::Remark, text)));
            take(Batch { notes, ..Batch::of(run.output(rows.collect()), 1.0, 1.0) }).map(drop)
        });
        Ok(runner.noting(selection_notes(selection)))
    }
}

/// Returns whether a column of `run` needs the convergents.
fn has_convergents(run: &Run) -> bool {
    run.settings.needs::<Step<StepValue>>(Need::Convergents)
}

/// Gives `take` the `steps` of a number, in batches.
fn hand_on(steps: fp_core::Steps, run: &Run, take: Take) -> Result<()> {
    /// The bytes of text after which the steps so far are handed on.
    const BATCH_BYTES: u64 = 1 << 16;
    /// The bytes that a step counts for besides its convergent.
    const BYTES_A_STEP: u64 = 32;

    let (mut rows, mut bytes) = (Vec::new(), 0);
    for step in steps {
        let row = match step {
            Ok(step) => step.map(StepValue::Number),
            Err(error) => {
                return take(Batch::of(run.output(rows), 1.0, 1.0)).and(Err(error.into()));
            }
        };
        bytes += BYTES_A_STEP + row.bytes();
        rows.push(row);
        // The length of the period is not known beforehand, so there is no progress to report.
        if bytes >= BATCH_BYTES {
            bytes = 0;
            if take(Batch::of(run.output(std::mem::take(&mut rows)), 0.0, 1.0))?.is_break() {
                return Ok(());
            }
        }
    }
    take(Batch::of(run.output(rows), 1.0, 1.0)).map(drop)
}
