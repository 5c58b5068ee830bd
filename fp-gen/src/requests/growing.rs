//! `show` and `steps` for the families whose period grows with an exponent or a count.

use super::batch::Batch;
use super::prepared::growing_notes;
use super::schema::{Pages, Schema};
use super::{Cell, Note, NoteKind, Request, Row, Runner};
use crate::error::{Error, Result, message};
use crate::field::Field;
use crate::present::options::{Content, Names, Part};
use crate::present::prose::growing::{Wording, index_range};
use crate::present::prose::{Phrase, captions, joined, phrase};
use crate::present::text;
use crate::requests::columns::columns;
use fp_core::internal::growing::Theorem;
use fp_core::{Bound, GrowingFamily, Selection, Setting};
use std::io;
use std::sync::Arc;

/// The request for the theorem of each family of a selection that [is growing](Selection::is_growing),
/// as `fp-gen show` prints it.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Request, ShowGrowing};
///
/// let rows = ShowGrowing::new(Selection::polynomial("(2^k + 3)^2 - 8")).rows()?;
/// assert_eq!(rows[0].family.length(), "6*k - 9");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShowGrowing {
    /// The families to show.
    pub selection: Selection,
    /// Other letters for F, C and H on the pages of text. The columns keep the usual letters.
    pub names: Names,
    /// The parts that the pages of text leave out.
    pub omit: Vec<Part>,
}

impl ShowGrowing {
    /// Returns the request to show the families of `selection`.
    pub fn new(selection: Selection) -> Self {
        Self { selection, names: Names::default(), omit: Vec::new() }
    }
}

/// One family whose period grows, as `fp-gen show` states it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GrowingRow {
    /// The family, whose methods give its formulas.
    pub family: GrowingFamily,
    /// The letters of the row's page, and the parts that it leaves out.
    content: Arc<Content>,
}

impl GrowingRow {
    fn wording(&self) -> Wording<'_> {
        Wording::new(self.family.theorem(), &Names::default(), false)
    }
}

impl Row for GrowingRow {
    columns! { row;
        Length: Always => Cell::expr(&row.family.theorem().length);
        Period: Always => row.family.period().map(Cell::count);
        Name: Always => Cell::Text(row.family.name().into());
        Variables: Always => Cell::Items(typed_variables(row.family.theorem()));
        A0: Always => Cell::Text(row.family.a0());
        Quotients: Always => Cell::exprs(&row.family.theorem().quotients);
        Norm: Always => row.family.norm().map(Cell::count);
        Formulas: Always => Cell::Clauses(text::lines(row.wording().formulas()));
        Domain: Always => Cell::Clauses(text::lines(row.wording().domain()));
        Residues: Always => Cell::Clauses(text::lines(row.wording().residue()));
        Unit: Always => Cell::Phrase(row.wording().unit());
        Epsilon: Always => row.family.theorem().epsilon().map(Cell::expr);
    }

    fn page(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", text::growing_page(self.family.theorem(), &self.content))
    }
}

/// Returns the variables of `theorem` that a user chooses: those that were typed, and the multiplier
/// of a family with a repeated block.
fn typed_variables(theorem: &Theorem) -> Vec<String> {
    let multiplier = theorem.blocks().map(|it| &it.multiplier);
    theorem.bounds().map(|bound| &bound.variable).chain(multiplier).cloned().collect()
}

impl Request for ShowGrowing {
    type Row = GrowingRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let families = self.selection.growing_families()?;
        families
            .iter()
            .try_for_each(|family| self.names.check_against_growing(family.theorem()))?;
        let content = Arc::new(Content { names: self.names.clone(), omitted: self.omit.clone() });
        let rows =
            families.into_iter().map(|family| GrowingRow { family, content: content.clone() });
        let schema = Schema { pages: Pages::Always, ..Schema::of::<GrowingRow>("") };
        Ok(all_at_once(schema, rows.collect()).noting(growing_notes(&self.selection)))
    }
}

/// Returns the request that has these `rows`, which are computed already.
fn all_at_once<'a, R: Row + Clone + 'static>(schema: Schema, rows: Vec<R>) -> Runner<'a> {
    Runner::new(schema, move |run, take| {
        take(Batch::of(run.output(rows.clone()), 1.0, 1.0)).map(drop)
    })
}

/// The request for the complete quotients of the one family of a selection that
/// [is growing](Selection::is_growing), as `fp-gen steps` prints them.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Field, GrowingSteps, Request, Row};
///
/// let rows = GrowingSteps(Selection::polynomial("(1 + sqrt((2^k + 3)^2 - 8))/2")).rows()?;
/// let json = serde_json::to_string(&rows[1].record(&[Field::I, Field::A, Field::Bounds])).unwrap();
/// assert_eq!(json, r#"{"i":"2*j + 1","a":"2^j","where":"0 <= j < k"}"#);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GrowingSteps(pub Selection);

/// One row of the table of complete quotients. In a run, it stands for one step of every block. Its
/// values are formulas, which [`Row::record`] gives.
#[derive(Clone, Debug)]
pub struct GrowingStep {
    /// The number of the step, the p and the q of its complete quotient, and the integer part.
    values: [Phrase; 4],
    convergent: Option<[Phrase; 2]>,
    /// The values of the index of the row's run.
    range: Option<Phrase>,
}

impl Row for GrowingStep {
    columns! { row;
        I: Always => Cell::Phrase(row.values[0].clone());
        P: Always => Cell::Phrase(row.values[1].clone());
        Q: Always => Cell::Phrase(row.values[2].clone());
        A: Always => Cell::Phrase(row.values[3].clone());
        X: Always => row.convergent.clone().map(|[x, _]| Cell::Phrase(x));
        Y: Always => row.convergent.clone().map(|[_, y]| Cell::Phrase(y));
        Bounds: Always => row.range.clone().map(Cell::Phrase);
    }
}

/// Returns the one family of `selection`. Fails if it has several.
fn only_family(selection: &Selection) -> Result<GrowingFamily> {
    let mut families = selection.growing_families()?;
    if families.len() == 1 {
        return Ok(families.remove(0));
    }
    // A variable that stands in an assignment cannot be given another.
    let is_assigned = |name: &str| {
        let sides = selection.choice().assignments.iter().flat_map(|text| text.split(','));
        sides.filter_map(|text| text.split_once('=')).any(|(left, _)| left.trim() == name)
    };
    let substitution = |Bound { variable, class, .. }: &Bound| {
        let residue = (class.residue != 0.into()).then(|| format!("+{}", class.residue));
        format!("{variable}={}{variable}{}", class.modulus, residue.unwrap_or_default())
    };
    let confined = families[0].theorem().bounds().filter(|bound| bound.class.modulus != 1.into());
    let confined = Vec::from_iter(confined);
    let is_one_text = families.iter().all(|family| family.d() == families[0].d());
    let is_free =
        !confined.is_empty() && confined.iter().all(|bound| !is_assigned(&bound.variable));
    let advice = match is_one_text && is_free {
        true => {
            let classes = joined(confined.into_iter().map(substitution), ",");
            message!["choose one residue class, as with ", Setting::Values(classes)]
        }
        false => "give one text, without ranges, on one residue class of each variable".into(),
    };
    Err(Error::malformed(message![
        "steps needs one family, and these options choose several; ",
        advice
    ]))
}

impl Request for GrowingSteps {
    type Row = GrowingStep;

    fn runner(&self) -> Result<Runner<'_>> {
        let family = only_family(&self.0)?;
        let theorem = family.theorem();
        let steps = theorem.steps();
        let rows = steps.iter().map(|step| GrowingStep {
            values: [&step.i, &step.p, &step.q, &step.a].map(Phrase::from),
            convergent: step.convergent.as_ref().map(|pair| pair.each_ref().map(Phrase::from)),
            range: step.run.as_ref().map(|(index, count)| index_range(index, count.into())),
        });
        let names = format!("F={}", theorem.radicand).parse().unwrap_or_default();
        let wording = Wording::new(theorem, &names, false).in_own_letters();
        let (formulas, domain) = (wording.definitions(), wording.conditions());
        let note = phrase!["these steps hold for ", Phrase::joined(domain.clone(), ", and ")];
        let defined =
            theorem.blocks().map(|_| phrase![", where ", Phrase::joined(formulas.clone(), "; ")]);
        let note = Note::new(NoteKind::Remark, phrase![note, defined].to_string());
        let form = theorem.form;
        let schema = Schema::captioned::<GrowingStep>(move |printed| {
            let which = phrase![
                ", where ",
                Phrase::joined(formulas.clone(), "; "),
                ", for ",
                Phrase::joined(domain.clone(), ", and ")
            ];
            captions::steps(form, which, printed.fields, printed.letters)
        });
        let absent: &[Field] =
            if steps[0].convergent.is_some() { &[] } else { &[Field::X, Field::Y] };
        let schema = schema.without(absent).with_variables(theorem.variables());
        Ok(all_at_once(schema, rows.collect()).noting(growing_notes(&self.0)).noting([note]))
    }
}
