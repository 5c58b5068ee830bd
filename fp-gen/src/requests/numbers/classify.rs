//! `classify`: the family in which each D lies, and the values of the variables that give it.

use super::Numbers;
use super::answer::{Answer, Kept, Question, Room, Unanswered};
use crate::error::Result;
use crate::field::Field;
use crate::present::prose::phrase;
use crate::requests::batch::{Batch, Remark};
use crate::requests::columns::{Need, columns};
use crate::requests::proof::Proof;
use crate::requests::schema::{Printed, Schema};
use crate::requests::several::variable_cell;
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::{BigInt, Classification, ContinuedFraction, Filter, Form, Parity};
use std::ops::ControlFlow;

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
}

impl Classify {
    /// Returns the request to find each of `numbers` among the families of √D.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, form: Form::default(), filter: Filter::default() }
    }

    /// Returns the request for the columns of this one that do not need the period of D.
    #[cfg(feature = "cli")]
    pub(crate) fn without_periods(&self) -> super::Radicands<'_> {
        let Self { numbers, form, filter } = self;
        super::Radicands { numbers, form: *form, filter, solutions: Default::default() }
    }
}

/// The continued fraction of one D, and where D lies among the families.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassifyRow {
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
    columns! { row;
        D: Always => Cell::Integer(row.root.d());
        A0: Always => Cell::Integer(row.root.a0());
        Period: Always => Cell::count(row.root.period());
        Class: Always, Parity => row.parity.as_ref().map(|parity| Cell::optional_count(parity.class()));
        K: Always, Place => row.place.as_ref().map(|place| Cell::Natural(&place.k));
        T0: Always, Place => row.place.as_ref().map(|place| Cell::Half(place.t0.twice()));
        TwiceT0: OnRequest, Place => row.place.as_ref().map(|place| Cell::Integer(place.t0.twice()));
        T: Always, List => Cell::T(&row.root);
        Parity: Always, Parity => row.parity.as_ref().map(Cell::Parity);
        Quotients: Always, List => Cell::Quotients(&row.root);
        Squarefree: ByRequest => row.proof.cell(Field::Squarefree);
        Prime: ByRequest => row.proof.cell(Field::Prime);
        @variable variable => variable_cell(&row.variables, variable);
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }
}

/// What `classify` must compute for each D, given the chosen columns.
struct ClassifyQuestion<'a> {
    filter: &'a Filter,
    /// The form, √D or (1 + √D)/2, of each D that is not typed under a root.
    form: Form,
    /// Whether the parities of the quotients are needed.
    parity: bool,
    /// Whether k and t0 are needed.
    place: bool,
    /// Whether the quotients or the values of t1, t2, … are printed.
    lists: bool,
}

impl Question for ClassifyQuestion<'_> {
    type Row = ClassifyRow;

    fn form(&self) -> Form {
        self.form
    }

    fn filter(&self) -> &Filter {
        self.filter
    }

    fn answer(&self, kept: &Kept, room: &mut Room) -> Result<Answer<ClassifyRow>, Unanswered> {
        let grows = self.parity || self.place || self.lists;
        let root = room.root(kept.form, &kept.d, grows.then_some(|bits| bits))?;
        if kept.proof.is_squarefree() {
            root.record_squarefree();
        }
        let parity = self.parity.then(|| root.parity());
        let place = self.place.then(|| root.classify()).transpose()?;
        let row = ClassifyRow {
            parity,
            place,
            root,
            variables: kept.variables.clone(),
            proof: kept.proof,
        };
        Ok(Answer { rows: Box::new([row].into_iter()), note: None, remark: None })
    }
}

impl Request for Classify {
    type Row = ClassifyRow;

    fn schema(&self) -> Result<Schema> {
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
        let described = self.numbers.described(&self.filter, self.form);
        let schema = Schema::captioned::<ClassifyRow>(move |&Printed { letters, .. }| {
            let fraction = fraction.map(|form| phrase![" ", letters.any_fraction(form)]);
            phrase!["The continued fraction", fraction, " of each ", described(letters), "."]
        });
        Ok(self.numbers.complete(schema, &self.filter, self.form))
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<ClassifyRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let question = ClassifyQuestion {
            filter: &self.filter,
            form: self.form,
            parity: settings.needs::<ClassifyRow>(Need::Parity),
            place: settings.needs::<ClassifyRow>(Need::Place),
            lists: settings.needs::<ClassifyRow>(Need::List),
        };
        if self.numbers.forms(self.form).len() > 1 {
            let note = "each row is of the root as it was typed, so some are of (1 + sqrt(D))/2 and some of sqrt(D)";
            take(Batch::of_remarks(vec![Remark::note(note)])).map(drop)?;
        }
        self.numbers.answer(&question, settings, prepare, take)
    }
}
