//! `steps`: the complete quotients and the convergents of one number or one family.

use super::batch::{Batch, Remark};
use super::schema::Schema;
use super::{Cell, Request, Row, Settings};
use crate::error::{Error, Result, for_reader, name_of, naming_options_of};
use crate::field::Field;
use crate::present::prose::joined;
use crate::present::prose::{Letters, captions, overview};
use crate::requests::columns::{Need, columns};
use fp_core::Setting;
use fp_core::{BigInt, Family, Form, Limits, Polynomial, Selection, Source, Step};
use num_traits::One;
use std::ops::ControlFlow;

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
        return Err(Error::Malformed(naming_options_of(
            "Steps",
            "steps shows one period, so it takes no --solution",
        )));
    }
    let families = selection.families()?;
    if families.remaining().is_one() {
        return Ok(selection.family()?);
    }
    let advice = match (&selection.choice().source, families.largest().last()) {
        (Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts), _)
            if texts.len() > 1 =>
        {
            "give one at a time".into()
        }
        (_, Some(family)) if !family.range_values().is_empty() => {
            let values =
                family.range_values().iter().map(|(name, value)| format!("{name}={value}"));
            let setting = name_of(&Setting::Values(joined(values, ",")));
            format!("give one value in place of each range, as with {setting}")
        }
        // Several residue classes of one polynomial are told apart by a value for its variable.
        (_, Some(family)) if !family.substitutions().is_empty() => {
            let values = family.substitutions().iter().map(|of| {
                format!("{0}={1}{0}+{2}", of.variable, of.class.modulus, of.class.residue)
            });
            let setting = name_of(&Setting::Values(joined(values, ",")));
            format!("choose one residue class, as with {setting}")
        }
        (Source::Periods(periods), _) if periods.start() == periods.end() => {
            for_reader("choose one, as with --class 1", "choose one parity class").into()
        }
        (Source::Periods(_), _) => "choose one period and one parity class".into(),
        _ => return Ok(selection.family()?),
    };
    Err(Error::Malformed(format!(
        "steps needs one family, and these options choose several; {advice}"
    )))
}

impl Request for Steps {
    type Row = Step<StepValue>;

    fn schema(&self) -> Result<Schema> {
        Ok(match self.clone() {
            Self::Number { d, form, .. } => Schema::captioned::<Self::Row>(move |printed| {
                captions::steps_of_number(form, &d, printed.fields, printed.letters)
            }),
            Self::Family(selection) => {
                let family = only_family(&selection)?;
                let names = overview::variables(std::slice::from_ref(&family));
                let names = Vec::from_iter(
                    names.into_iter().filter(|&name| name != "t0").map(String::from),
                );
                let schema = Schema::captioned::<Self::Row>(move |printed| {
                    captions::steps_of_family(&family, printed.fields, printed.letters)
                });
                schema.with_variables(names)
            }
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<Self::Row>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        /// The bytes of text after which the steps so far are handed on.
        const BATCH_BYTES: u64 = 1 << 16;
        /// The bytes that a step counts for besides its convergent.
        const BYTES_A_STEP: u64 = 32;

        let has_convergents = settings.needs::<Self::Row>(Need::Convergents);
        let steps = match self {
            Self::Number { d, form, limits } => {
                fp_core::Steps::new(*form, d, has_convergents, limits)?
            }
            Self::Family(selection) => {
                let family = only_family(selection)?;
                let steps = family.steps(has_convergents)?.into_iter();
                let rows = steps.map(|step| step.map(|value| StepValue::Polynomial(value.into())));
                let domain = captions::hypotheses(&family, &Letters::default());
                let note =
                    domain.map(|domain| Remark::note(format!("these steps hold for {domain}")));
                let batch = Batch::of(prepare(rows.collect()), 1.0, 1.0);
                return take(Batch { remarks: Vec::from_iter(note), ..batch }).map(drop);
            }
        };
        let (mut rows, mut bytes) = (Vec::new(), 0);
        for step in steps {
            let row = match step {
                Ok(step) => step.map(StepValue::Number),
                Err(error) => {
                    return take(Batch::of(prepare(rows), 1.0, 1.0)).and(Err(error.into()));
                }
            };
            bytes += BYTES_A_STEP + row.bytes();
            rows.push(row);
            // The length of the period is not known beforehand, so there is no progress to report.
            if bytes >= BATCH_BYTES {
                bytes = 0;
                if take(Batch::of(prepare(std::mem::take(&mut rows)), 0.0, 1.0))?.is_break() {
                    return Ok(());
                }
            }
        }
        take(Batch::of(prepare(rows), 1.0, 1.0)).map(drop)
    }
}
