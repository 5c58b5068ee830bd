//! `recognise`: one row for each residue class of a polynomial's variable.

use super::batch::{Run, Take};
use super::schema::{Printed, Schema};
use super::several::Tally;
use super::{Cell, Note, NoteKind, Request, Row, Runner};
use crate::error::{Result, message};
use crate::field::Field;
use crate::present::prose::domain::in_class;
use crate::present::prose::signs::*;
use crate::present::prose::{Phrase, growing, joined, phrase, solution, tables};
use crate::requests::columns::columns;
use fp_core::Setting;
use fp_core::internal::growing::Theorem;
use fp_core::internal::{Expr, RadicandTree, with_each_sign};
use fp_core::{BigInt, Density, Form, Limits, Periodic, Polynomial, ResidueClass, Status, Verdict};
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
    /// The polynomials D, as the command line spells them, such as `n^2+2` or `(2^k+3)^2-8`. One with
    /// the sign ± stands for two.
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
    /// The number of the parity class, if the polynomial has one variable, and one parity class on the
    /// residue class. It is `None` past period 100.
    pub class: Option<u64>,
    /// The proportion of the row's values that are squarefree, if the polynomial is a quadratic in one
    /// variable. It is `None` unless [`Settings::fields`](super::Settings::fields) names that column.
    pub density: Option<Density>,
    is_quadratic: bool,
    /// The names of the variables that the classes of the verdict are about.
    variables: Arc<[String]>,
    /// D as it was typed, if it has a variable in an exponent.
    formula: Option<Arc<Expr>>,
}

impl RecogniseRow {
    /// Returns the continued fraction on this residue class, or `None` unless it has a fixed
    /// period.
    fn periodic(&self) -> Option<&Periodic> {
        if let Status::Periodic(fraction) = &self.verdict.status { Some(fraction) } else { None }
    }

    /// Returns the theorem on this residue class of an exponent, or `None` if there is none.
    fn growing(&self) -> Option<&Theorem> {
        if let Status::Growing(family) = &self.verdict.status {
            Some(family.theorem())
        } else {
            None
        }
    }

    /// Returns the cell that `of_polynomial` or `of_growing` gives, whichever kind of continued
    /// fraction the class has. It is null if the class has none.
    fn either<'a>(
        &'a self,
        of_polynomial: impl FnOnce(&'a Periodic) -> Cell<'a>,
        of_growing: impl FnOnce(&'a Theorem) -> Option<Cell<'a>>,
    ) -> Option<Cell<'a>> {
        self.periodic().map(of_polynomial).or_else(|| self.growing().and_then(of_growing))
    }

    /// Returns the cell with the whole continued fraction, or with why the residue class has none.
    fn fraction_cell(&self) -> Cell<'_> {
        match &self.verdict.status {
            Status::Periodic(fraction) => Cell::Fraction(fraction),
            Status::Growing(family) => {
                Cell::Phrase(growing::fraction(family.theorem(), Phrase::from))
            }
            Status::Square => Cell::Text("a square".into()),
            Status::Outside => Cell::Text("not 1 modulo 4".into()),
            status => Cell::Text(format!("period {}", status.name())),
        }
    }

    /// Returns the cell with the modulus or the residue of the class, whichever `part` picks. It
    /// lists one number for each variable, in their order, or only `if_unconfined` where no
    /// variable is confined to a class. With a variable in an exponent, it has only that variable's. It is null in a last row that stands for all other classes.
    fn class_cell(&self, part: fn(&ResidueClass) -> &BigInt, if_unconfined: u64) -> Cell<'_> {
        match self.verdict.class.as_deref() {
            None => Cell::Null,
            Some([of_exponent, ..]) if self.formula.is_some() => Cell::Integer(part(of_exponent)),
            Some(classes) if classes.iter().all(|class| class.modulus == 1.into()) => {
                Cell::Word(if_unconfined)
            }
            Some(classes) => Cell::Numeral(joined(classes.iter().map(part), ",")),
        }
    }

    /// Returns in words where the row holds: the congruences on the variables, and from where on.
    fn where_it_holds(&self) -> Phrase {
        let Some(classes) = &self.verdict.class else { return "otherwise".into() };
        let names = &self.variables;
        let confined = names.iter().zip(classes).filter(|(_, class)| class.modulus != 1.into());
        let congruences = confined.map(|(name, class)| in_class(name, class));
        let start = match (&self.verdict.status, &self.verdict.from) {
            (status, Some(from))
                if matches!(status, Status::Periodic(_)) || self.formula.is_some() =>
            {
                names
                    .first()
                    .map(|name| phrase![Phrase::name(name), AT_LEAST, Phrase::number(from.clone())])
            }
            _ => None,
        };
        let bounds = self.verdict.bounds.iter().map(growing::lower_bound);
        let place = Phrase::joined(congruences.chain(start).chain(bounds), ", ");
        if place.is_empty() { "always".into() } else { place }
    }

    /// Returns the conditions on the variables other than an exponent, or `None` if there are none.
    fn bounds(&self) -> Option<Phrase> {
        let classes = self.verdict.class.iter().flatten().zip(&*self.variables).skip(1);
        let confined =
            classes.filter(|(class, _)| self.formula.is_some() && class.modulus != 1.into());
        let bounds = self.verdict.bounds.iter().map(growing::lower_bound);
        let all =
            Phrase::joined(bounds.chain(confined.map(|(class, name)| in_class(name, class))), ", ");
        (!all.is_empty()).then_some(all)
    }
}

impl Row for RecogniseRow {
    columns! { row;
        Polynomial: Always => row.formula.as_deref().map_or(Cell::Polynomial(&row.polynomial), Cell::expr);
        Status: OutsideLatex => Cell::Text(row.verdict.status.name().into());
        Modulus: OutsideLatex => row.class_cell(|class| &class.modulus, 1);
        Residue: OutsideLatex => row.class_cell(|class| &class.residue, 0);
        From: OutsideLatex => row.verdict.from.as_ref().map(Cell::Integer);
        Bounds: OutsideLatex => row.bounds().map(Cell::Phrase);
        Where: OnlyInLatex => Cell::Phrase(row.where_it_holds());
        Fraction: OnlyInLatex => row.fraction_cell();
        Length: Always => row.either(|it| Cell::Word(it.quotients.len() as u64 + 1), |it| Some(Cell::expr(&it.length)));
        Period: OutsideLatex => row.either(|it| Cell::count(it.quotients.len() + 1), |it| it.period.map(Cell::count));
        Norm: Always => row.either(|it| Cell::count(it.norm), |it| it.norm.map(Cell::count));
        A0: OutsideLatex => row.either(|it| Cell::Polynomial(&it.a0), |it| Some(Cell::expr(&it.a0)));
        Quotients: OutsideLatex => row.either(|it| Cell::Polynomials(&it.quotients), |it| Some(Cell::exprs(&it.quotients)));
        X: Always => row.either(|it| Cell::Polynomial(&it.x), |it| it.solution().map(|[x, _]| Cell::expr(x)));
        Y: Always => row.either(|it| Cell::Polynomial(&it.y), |it| it.solution().map(|[_, y]| Cell::expr(y)));
        Epsilon: OutsideLatex => row.growing().and_then(Theorem::epsilon).map(Cell::expr);
        Class: OnRequest => Cell::optional_count(row.class);
        Density: OnRequest => row.is_quadratic.then(|| Cell::density(row.density));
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
        let trees = texts.iter().map(|text| RadicandTree::parse(text, &self.limits));
        let trees = trees.collect::<fp_core::Result<Vec<_>>>()?;
        let (growing, fixed): (Vec<_>, Vec<_>) =
            trees.iter().partition(|tree| tree.has_variable_exponent());
        let proviso = fixed.iter().any(|tree| tree.variables().len() > 1).then_some(
            " In several variables, a row holds where every term is positive and the last exceeds the others \
             of the period.",
        );
        let has_exponents = !growing.is_empty();
        let mut schema = Schema::captioned::<RecogniseRow>(
            move |&Printed { letters, fields, .. }| {
                let constant = Phrase::number(form.pell_constant(1));
                let least = solution::numbered(
                    1,
                    phrase![letters.pell_side(), EQUALS, EITHER_SIGN, constant],
                );
                let is_solution =
                    |field: &Field| matches!(field, Field::X | Field::Y | Field::Epsilon);
                let as_unit =
                    fields.contains(&Field::Epsilon).then(|| phrase![", as ", letters.unit(form)]);
                let least =
                    fields.iter().any(is_solution).then(|| phrase![", and ", least, as_unit]);
                let has_terms =
                    fields.iter().any(|field| matches!(field, Field::Fraction | Field::Quotients));
                let runs = (has_exponents && has_terms).then_some(
                    " Terms in brackets with two limits stand for that block at each value of the index in turn.",
                );
                let density = fields.contains(&Field::Density).then_some(tables::DENSITY);
                phrase![
                    "The continued fraction of ",
                    letters.root(form),
                    least,
                    ".",
                    proviso,
                    runs,
                    density
                ]
            },
        );
        // The columns that no row of this request would fill are printed only on request.
        let idle: &[Field] = match (has_exponents, fixed.is_empty()) {
            (false, _) => &[Field::Bounds, Field::Length, Field::Epsilon],
            (true, true) => &[Field::X, Field::Y],
            (true, false) => &[],
        };
        schema = schema.without(idle).offering(idle.iter().copied());
        Ok(schema.with_variables(trees.iter().flat_map(RadicandTree::variables)))
    }

    /// Gives `take` the rows of the polynomials `texts`, which have this `form`.
    fn run(&self, texts: &[String], form: Form, run: &Run, take: Take) -> Result<()> {
        let mut tally = Tally::new(texts.len() as f64);
        for (text, number) in texts.iter().zip(1..) {
            let mut notes = Vec::new();
            let rows = fp_core::recognise(text, Some(form), &self.limits).map(|found| {
                let facts = |verdict: &Verdict| {
                    let class =
                        run.settings.fields.contains(&Field::Class).then(|| found.class(verdict));
                    let has_density = run.settings.named_fields().contains(&Field::Density);
                    (
                        class.flatten(),
                        has_density.then(|| found.density(verdict, &self.limits)).flatten(),
                    )
                };
                let (facts, is_quadratic) =
                    (Vec::from_iter(found.verdicts.iter().map(facts)), found.is_quadratic());
                let polynomial = Arc::new(found.polynomial);
                notes.extend(found.notes.into_iter().map(|note| Note::new(NoteKind::Remark, note)));
                notes.extend(found.limit.map(|limit| {
                    let lead = "some undecided classes have a fixed period, which a higher ";
                    Note::new(
                        NoteKind::Undecided,
                        message![lead, Setting::Limit(limit), " may find"],
                    )
                }));
                notes.extend(found.undecided.map(|cause| {
                    Note::new(NoteKind::Undecided, message!["a period is undecided: ", cause])
                }));
                let (variables, formula) =
                    (Arc::from(found.variables), found.formula.map(Arc::new));
                let row = |(verdict, (class, density))| RecogniseRow {
                    class,
                    density,
                    is_quadratic,
                    polynomial: polynomial.clone(),
                    verdict,
                    variables: Arc::clone(&variables),
                    formula: formula.clone(),
                };
                Some(run.output(found.verdicts.into_iter().zip(facts).map(row).collect()))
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
