//! Choosing families, with the options that every command shares.

use super::draft::Draft;
use super::families::{Drafts, Families, Recipe};
use super::names;
use crate::algebra::Form;
use crate::error::{Culprit, Error, Result, brief};
use crate::family::Family;
use crate::limits::{Limits, check, rounded};
use crate::message::Message;
use crate::sequence::{Classes, Parity};
use crate::shard::Shard;
use crate::syntax::{self, TextKind};
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use std::num::NonZeroU32;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

/// A choice of families. Each method matches the command-line option of the same name, and text is
/// read as the command line reads it.
///
/// ```
/// use fp_core::Selection;
///
/// let g = Selection::parity("1,0,1,1,1,1,0,1").vars("a,b,c,d").set("a=s, b=0, c=s, d=0, t0=s");
/// assert_eq!(g.family()?.eval(&[1.into()])?.x, 47020351.into());
/// assert_eq!(Selection::periods(1..=9).families()?.count(), 46);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Selection {
    choice: Choice,
    /// What the choice comes to, which for a polynomial takes some finding.
    recipe: OnceLock<Result<Arc<Recipe>>>,
}

/// What a [`Selection`] was given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// Where the quotients come from.
    pub source: Source,
    /// What [`Selection::form`] was given.
    pub form: Option<Form>,
    /// What [`Selection::solution`] was given.
    pub solution: NonZeroU32,
    /// The text of [`Selection::vars`].
    pub vars: Option<String>,
    /// The text of each [`Selection::set`].
    pub assignments: Vec<String>,
    /// Which part of the families is kept.
    pub shard: Shard,
    /// The limits.
    pub limits: Limits,
}

/// The arguments of the constructor that made a [`Selection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// Every class of these periods.
    Periods(RangeInclusive<usize>),
    /// A period and one of its classes.
    Class(usize, BigUint),
    /// A 0/1 palindrome.
    Parity(String),
    /// The parities at even and at odd c.
    Join(String, String),
    /// Palindromes of numbers or polynomials.
    Quotients(Vec<String>),
    /// Whole continued fractions.
    Fractions(Vec<String>),
    /// Polynomials F.
    Polynomials(Vec<String>),
}

impl Selection {
    fn of(choice: Choice) -> Self {
        Self { choice, recipe: OnceLock::new() }
    }

    fn new(source: Source) -> Self {
        let (shard, limits) = Default::default();
        Self::of(Choice {
            source,
            form: None,
            solution: NonZeroU32::MIN,
            vars: None,
            assignments: Vec::new(),
            shard,
            limits,
        })
    }

    /// Every class of one period.
    pub fn period(period: usize) -> Self {
        Self::periods(period..=period)
    }

    /// Every class of several periods.
    pub fn periods(periods: RangeInclusive<usize>) -> Self {
        Self::new(Source::Periods(periods))
    }

    /// One class of a period, counted from 1.
    pub fn class(period: usize, class: impl Into<BigUint>) -> Self {
        Self::new(Source::Class(period, class.into()))
    }

    /// The class of a 0/1 palindrome.
    pub fn parity(parity: &str) -> Self {
        Self::new(Source::Parity(parity.into()))
    }

    /// Theorem 4's family, which has the first parity at even c and the second at odd c.
    pub fn join(even: &str, odd: &str) -> Self {
        Self::new(Source::Join(even.into(), odd.into()))
    }

    /// A palindrome of numbers or polynomials.
    pub fn quotients(quotients: &str) -> Self {
        Self::quotient_lists([quotients])
    }

    /// Several palindromes, as `--quotients` given more than once.
    pub fn quotient_lists(lists: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(Source::Quotients(lists.into_iter().map(Into::into).collect()))
    }

    /// A whole continued fraction, such as `[n; n, 2n]`. Its last term says which [`Form`] it has.
    pub fn fraction(fraction: &str) -> Self {
        Self::fractions([fraction])
    }

    /// Several, as `--fraction` given more than once.
    pub fn fractions(fractions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(Source::Fractions(fractions.into_iter().map(Into::into).collect()))
    }

    /// The family of each residue class on which [`recognise`](crate::recognise) finds F periodic.
    ///
    /// ```
    /// let families = fp_core::Selection::polynomial("n^2 + 4").to_vec()?;
    /// assert_eq!(families[1].substitutions()[0].to_string(), "n = 2*u + 1");
    /// assert_eq!(families[1].quotients(), ["u", "1", "1", "u"]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn polynomial(polynomial: &str) -> Self {
        Self::polynomials([polynomial])
    }

    /// Several, as `--polynomial` given more than once.
    pub fn polynomials(polynomials: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(Source::Polynomials(polynomials.into_iter().map(Into::into).collect()))
    }

    /// Solution number `n` in place of the least, which is number 1. Generated code always gives the least.
    pub fn solution(self, n: NonZeroU32) -> Self {
        Self::of(Choice { solution: n, ..self.choice })
    }

    /// The families of this form, as `--omega` chooses [`Form::Omega`]. The default is √D.
    pub fn form(self, form: Form) -> Self {
        Self::of(Choice { form: Some(form), ..self.choice })
    }

    /// Other names for t1, t2, ….
    pub fn vars(self, names: &str) -> Self {
        Self::of(Choice { vars: Some(names.into()), ..self.choice })
    }

    /// Puts numbers or polynomials in place of variables, as in `a=s, t0=-3/2`. Calls add up.
    /// A range such as `s=1..10` gives a family for each value, and the last range runs fastest.
    pub fn set(mut self, assignments: &str) -> Self {
        self.choice.assignments.push(assignments.into());
        Self::of(self.choice)
    }

    /// Keeps only one shard of the families.
    pub fn shard(self, shard: Shard) -> Self {
        Self { choice: Choice { shard, ..self.choice }, ..self }
    }

    /// Replaces the default limits, for the selection and for all that is done with its families.
    pub fn limits(self, limits: Limits) -> Self {
        Self::of(Choice { limits, ..self.choice })
    }

    /// What it was given.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// The family, where just one is chosen.
    pub fn family(&self) -> Result<Family> {
        let mut families = self.families()?;
        match (families.remaining().clone(), families.next()) {
            (count, Some(family)) if count.is_one() => family,
            (count, _) => Err(Error::malformed(format!(
                "this chooses {} families where one is needed; choose a class",
                brief(count)
            ))),
        }
    }

    /// Every chosen family, all held in memory at once.
    ///
    /// # Errors
    ///
    /// Fails if a family is refused, if there are more than [`Limits::families`], or if together they are
    /// larger than [`Limits::terms`].
    pub fn to_vec(&self) -> Result<Vec<Family>> {
        let families = self.families()?;
        let count = families.remaining().to_f64().unwrap_or(f64::INFINITY);
        check("families", count, self.choice.limits.families, || {
            format!("this chooses {} families (a class chooses one)", brief(families.remaining()))
        })?;
        let check_size = |size: f64| {
            check("terms", size, self.choice.limits.terms, || {
                format!(
                    "these {count} families together take the memory of {} terms (shards take fewer each)",
                    rounded(size)
                )
            })
        };
        // The families of one source are alike, so a large selection of them is refused at once.
        if count > 1.0 && families.has_one_source() {
            families.largest().try_for_each(|family| check_size(family.size() as f64 * count))?;
        }
        let mut size = 0;
        let add = |family: Result<Family>| {
            size += family.as_ref().map_or(0, Family::size);
            check_size(size as f64).and(family)
        };
        families.map(add).collect()
    }

    /// The chosen families in order, made as they are asked for.
    pub fn families(&self) -> Result<Families> {
        let recipe = self.recipe.get_or_init(|| self.recipe().map(Arc::new));
        Ok(Families::new(&recipe.clone()?, self.choice.shard))
    }

    fn recipe(&self) -> Result<Recipe> {
        let (limits, form) = (&self.choice.limits, self.choice.form.unwrap_or_default());
        let names = self
            .choice
            .vars
            .as_deref()
            .map_or(Ok(Vec::new()), |text| syntax::names(text, limits))?;
        names.iter().try_for_each(|name| names::check_variable(name))?;
        let mut assignments = Vec::new();
        for text in &self.choice.assignments {
            let culprit = Culprit::Assignment(assignments.len());
            assignments
                .extend(syntax::assignments(text, limits).map_err(|error| error.blame(culprit))?);
        }
        let declared = names.iter().chain(assignments.iter().map(|own| &own.0));
        let (declared, mut notes) = (Vec::from_iter(declared.map(String::as_str)), Vec::new());
        let sources = match &self.choice.source {
            Source::Periods(periods) => {
                let counts = form.class_counts(periods.clone(), limits)?;
                self.check_name_count(*periods.end(), &names)?;
                periods
                    .clone()
                    .zip(counts)
                    .map(|(period, count)| Drafts::Period(form, period, count))
                    .collect()
            }
            Source::Quotients(texts) | Source::Fractions(texts) | Source::Polynomials(texts) => {
                let (mut all, mut shared_form) = (Vec::new(), None);
                for (text, number) in texts.iter().zip(1..) {
                    let mut drafts = self.typed_drafts(text, &declared, &mut notes)?;
                    // No row of a table says which form it has.
                    shared_form = Some(Form::agreed(shared_form, Some(drafts[0].form))?);
                    for draft in drafts.iter_mut().filter(|_| texts.len() > 1) {
                        draft.name += &format!("{number}");
                    }
                    all.extend(Drafts::of_one_text(drafts, &assignments));
                }
                all
            }
            _ => vec![Drafts::One(self.draft(&names)?.into())],
        };
        notes.extend(
            self.choice
                .assignments
                .iter()
                .flat_map(|text| syntax::doubts(text, TextKind::Assignments, &declared, limits))
                .map(Message::from),
        );
        Ok(Recipe::new(sources, names, assignments, notes, self.choice.solution.get(), *limits))
    }

    fn typed_drafts(
        &self,
        text: &str,
        declared: &[&str],
        notes: &mut Vec<Message>,
    ) -> Result<Vec<Draft>> {
        let Choice { source, form, vars, limits, .. } = &self.choice;
        if vars.is_some() {
            return Err(Error::malformed(
                "quotients and polynomials name their own variables, so they take no other names",
            ));
        }
        let kind = match source {
            Source::Quotients(_) => TextKind::Quotients,
            Source::Fractions(_) => TextKind::Fraction,
            _ => TextKind::Polynomial,
        };
        let doubts = syntax::doubts(text, kind, declared, limits);
        let drafts = match source {
            Source::Quotients(_) => {
                Draft::of_quotients(form.unwrap_or_default(), text, limits).map(|own| vec![own])
            }
            Source::Fractions(_) => Draft::of_fraction(*form, text, limits).map(|own| vec![own]),
            _ => Draft::of_polynomial(*form, text, limits).map(|(drafts, note)| {
                notes.extend(note);
                drafts
            }),
        };
        notes.extend(doubts.iter().cloned().map(Message::from));
        drafts.map_err(|error| error.with_notes(&doubts))
    }

    fn draft(&self, names: &[String]) -> Result<Draft> {
        let (limits, form) = (&self.choice.limits, self.choice.form.unwrap_or_default());
        let (first, second) = match &self.choice.source {
            Source::Parity(text) => (Parity::of_form(form, text, limits)?, None),
            Source::Join(even, odd) => (
                Parity::of_form(form, even, limits)?,
                Some(Parity::of_form(form, odd, limits).map_err(Error::blame_join)?),
            ),
            Source::Class(period, class) => {
                let mut classes = Classes::of_form(form, *period, class, limits)?;
                (classes.next().expect("the class exists"), None)
            }
            _ => unreachable!("the other sources are not one class or two"),
        };
        if let Some(second) = &second {
            let (a, b) = (first.period(), second.period());
            if a != b {
                return Err(Error::malformed(format!(
                    "a join needs two classes of one period, not of {a} and {b}"
                ))
                .blame_join());
            }
            if first == *second {
                return Err(Error::malformed("a join needs two different classes").blame_join());
            }
        }
        self.check_name_count(first.period(), names)?;
        Draft::of_classes(&first, second.as_ref(), names)
    }

    fn check_name_count(&self, period: usize, names: &[String]) -> Result<()> {
        let (needed, given) = (period / 2, names.len());
        if self.choice.vars.is_none() || needed == given {
            return Ok(());
        }
        Err(Error::malformed(format!(
            "period {period} needs a name for each variable besides t0: {needed}, not {given}"
        )))
    }
}
