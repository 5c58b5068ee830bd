//! Choosing families, with the options that every command shares.

use super::builder::FamilyBuilder;
use super::families::{Families, FamilySets};
use super::growing::GrowingFamilies;
use super::names;
use super::parsed::{Origin, ParsedSelection};
use super::text::{Tree, TypedSource};
use super::values::Trees;
use crate::algebra::Form;
use crate::bind::Assignments;
use crate::error::{Error, Result, brief};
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

/// A choice of families: a constructor says where their quotients come from, and further methods
/// adjust them. Text is read as the command line reads it, and only when the families are asked
/// for.
///
/// ```
/// use fp_core::Selection;
///
/// let selection =
///     Selection::parity("1,0,1,1,1,1,0,1").vars("a,b,c,d").set("a=s, b=0, c=s, d=0, t0=s");
/// assert_eq!(selection.family()?.eval(&[1.into()])?.x, 47020351.into());
/// assert_eq!(Selection::periods(1..=9).families()?.count(), 46);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Selection {
    choice: Choice,
    /// The syntax trees of the numbers that were not given as text.
    pub(super) trees: Trees,
    /// The choice once it has been read, which copies of the selection share. It is kept because
    /// finding a polynomial's families takes time.
    parsed: Arc<OnceLock<Result<Arc<ParsedSelection>>>>,
    /// The families whose period grows, once they have been found. Copies share them too.
    pub(super) growing: Arc<OnceLock<Result<GrowingFamilies>>>,
}

/// The arguments and settings that a [`Selection`] was given, with their text not yet read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// Where the quotients come from.
    pub source: Source,
    /// The form, √D or (1 + √D)/2, that [`Selection::form`] was given, or `None` if that was not
    /// called.
    pub form: Option<Form>,
    /// The number of the solution of Pell's equation, from 1 at the least, as
    /// [`Selection::solution`] sets it.
    pub solution: NonZeroU32,
    /// The list of names that [`Selection::vars`] was given, or `None` if that was not called.
    pub vars: Option<String>,
    /// The text of each call of [`Selection::set`], in order.
    pub assignments: Vec<String>,
    /// Which part of the families is kept.
    pub shard: Shard,
    /// The limits on the selection, and on all that is done with its families.
    pub limits: Limits,
}

/// The arguments of the constructor that made a [`Selection`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// Every parity class of these periods.
    Periods(RangeInclusive<usize>),
    /// A period, and the number of one of its parity classes, counted from 1.
    Class(usize, BigUint),
    /// A palindrome of zeros and ones, which stand for even and odd quotients.
    Parity(String),
    /// Two palindromes of zeros and ones: the parities of the quotients at even c, and at odd c.
    Join(String, String),
    /// Palindromes of numbers or polynomials.
    Quotients(Vec<String>),
    /// Whole continued fractions.
    Fractions(Vec<String>),
    /// Polynomials F, whose continued fractions are to be found.
    Polynomials(Vec<String>),
}

impl Source {
    /// Returns the typed texts of this source, and their kind. There are none for a parity class.
    pub(super) fn texts(&self) -> (&[String], TextKind) {
        match self {
            Self::Quotients(texts) => (texts, TextKind::Quotients),
            Self::Fractions(texts) => (texts, TextKind::Fraction),
            Self::Polynomials(texts) => (texts, TextKind::Polynomial),
            _ => (&[], TextKind::Quotients),
        }
    }
}

impl Selection {
    /// Returns this selection with `change` made to its choice.
    fn changed(mut self, change: impl FnOnce(&mut Choice)) -> Self {
        change(&mut self.choice);
        Self { parsed: Arc::default(), growing: Arc::default(), ..self }
    }

    fn new(source: Source) -> Self {
        let choice = Choice {
            source,
            form: None,
            solution: NonZeroU32::MIN,
            vars: None,
            assignments: Vec::new(),
            shard: Shard::default(),
            limits: Limits::default(),
        };
        Self { choice, trees: Trees::default(), parsed: Arc::default(), growing: Arc::default() }
    }

    /// Chooses the family of every parity class of one period. A parity class is a pattern of odd
    /// and even quotients that some D has.
    pub fn period(period: usize) -> Self {
        Self::periods(period..=period)
    }

    /// Chooses the family of every parity class of several periods. A parity class is a pattern of
    /// odd and even quotients that some D has.
    pub fn periods(periods: RangeInclusive<usize>) -> Self {
        Self::new(Source::Periods(periods))
    }

    /// Chooses the family of one parity class of a period. The patterns of odd and even quotients
    /// that some D has are numbered from 1, in lexicographic order.
    pub fn class(period: usize, class: impl Into<BigUint>) -> Self {
        Self::new(Source::Class(period, class.into()))
    }

    /// Chooses the family whose quotients have the given parities: a palindrome with 0 for an even
    /// quotient and 1 for an odd one.
    pub fn parity(parity: &str) -> Self {
        Self::new(Source::Parity(parity.into()))
    }

    /// Chooses the family of Mc Laughlin's Theorem 4, which joins two parity classes by a further
    /// variable c. Its quotients have the parities `even` at even c, and `odd` at odd c.
    pub fn join(even: &str, odd: &str) -> Self {
        Self::new(Source::Join(even.into(), odd.into()))
    }

    /// Chooses the family whose quotients a1 … an are a palindrome of numbers or polynomials, such
    /// as `1,2s,1`.
    pub fn quotients(quotients: &str) -> Self {
        Self::quotient_lists([quotients])
    }

    /// Chooses a family for each of several palindromes of numbers or polynomials.
    pub fn quotient_lists(lists: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(Source::Quotients(lists.into_iter().map(Into::into).collect()))
    }

    /// Chooses the family of a whole continued fraction, such as `[n; n, 2n]`. Its last term says
    /// which [`Form`] it has.
    pub fn fraction(fraction: &str) -> Self {
        Self::fractions([fraction])
    }

    /// Chooses a family for each of several whole continued fractions, which must all have the same
    /// [`Form`].
    pub fn fractions(fractions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(Source::Fractions(fractions.into_iter().map(Into::into).collect()))
    }

    /// Chooses a family for each residue class on which [`recognise`](crate::recognise()) finds
    /// that the root of the polynomial has a fixed period.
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

    /// Chooses the families of each of several polynomials, as [`polynomial`](Self::polynomial)
    /// does for one. A polynomial with the sign ±, such as `n^2 ± 2`, stands for two.
    pub fn polynomials(polynomials: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let texts = polynomials.into_iter().flat_map(|text| syntax::with_each_sign(&text.into()));
        Self::new(Source::Polynomials(texts.collect()))
    }

    /// Makes the families give solution number `n` of Pell's equation in place of the least, which
    /// is number 1. Generated code always gives the least.
    pub fn solution(self, n: NonZeroU32) -> Self {
        self.changed(|choice| choice.solution = n)
    }

    /// Chooses between the families of √D and those of (1 + √D)/2. The default is √D, unless a
    /// typed fraction or root shows the other form.
    pub fn form(self, form: Form) -> Self {
        self.changed(|choice| choice.form = Some(form))
    }

    /// Gives the variables t1, t2, … of a parity class other names, from a list such as `a,b,c`.
    pub fn vars(self, names: &str) -> Self {
        self.changed(|choice| choice.vars = Some(names.into()))
    }

    /// Puts numbers or polynomials in place of variables, as in `a=s, t0=-3/2`. Calls add up.
    /// A range such as `s=1..10` gives a family for each value, and the last range runs fastest. A variable that
    /// is given a number or a range may stand in an exponent or a count, as in `2^n` and `repeat(1,m)`.
    ///
    /// ```
    /// let families = fp_core::Selection::quotients("repeat(1,m)").set("m=1..4").to_vec()?;
    /// // No D has the quotients 1, 1.
    /// assert_eq!(Vec::from_iter(families.iter().map(|family| family.period())), [2, 4, 5]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn set(self, assignments: &str) -> Self {
        self.changed(|choice| choice.assignments.push(assignments.into()))
    }

    /// Keeps only one shard of the families.
    pub fn shard(self, shard: Shard) -> Self {
        Self { choice: Choice { shard, ..self.choice }, ..self }
    }

    /// Replaces the default limits, for the selection and for all that is done with its families.
    pub fn limits(self, limits: Limits) -> Self {
        self.changed(|choice| choice.limits = limits)
    }

    /// Returns the arguments and settings that the selection was given.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// Returns the family of a selection that chooses exactly one.
    ///
    /// # Errors
    ///
    /// Fails where [`families`](Self::families) does, if the selection chooses no family or
    /// several, or if its one family is refused.
    pub fn family(&self) -> Result<Family> {
        let families = self.families()?;
        let mut count = families.remaining().clone();
        if count.is_one() {
            match <[_; 1]>::try_from(Vec::from_iter(families)) {
                Ok([family]) => return family,
                Err(several) => count = several.len().into(),
            }
        }
        Err(Error::malformed(format!("this chooses {} families where one is needed", brief(count))))
    }

    /// Returns every chosen family, all held in memory at once. The [gaps](Error::is_gap) of a range are passed
    /// over, unless there is nothing else.
    ///
    /// # Errors
    ///
    /// Fails if a family is refused, if there are more than [`Limits::families`], or if together they are
    /// larger than [`Limits::terms`].
    pub fn to_vec(&self) -> Result<Vec<Family>> {
        self.to_vec_with_gaps(&mut |_| {})
    }

    /// Returns what [`to_vec`](Self::to_vec) does, and gives each gap to `pass_over`.
    ///
    /// # Errors
    ///
    /// Fails as [`to_vec`](Self::to_vec) does.
    #[doc(hidden)]
    pub fn to_vec_with_gaps(&self, pass_over: &mut dyn FnMut(&Error)) -> Result<Vec<Family>> {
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
        let mut first_gap = None;
        let kept = families.filter(|family| {
            let gap = family.as_ref().err().filter(|error| error.is_gap());
            gap.inspect(|&gap| pass_over(gap))
                .inspect(|&gap| _ = first_gap.get_or_insert_with(|| gap.clone()))
                .is_none()
        });
        let kept = kept.map(add).collect::<Result<Vec<Family>>>()?;
        first_gap.filter(|_| kept.is_empty()).map_or(Ok(kept), Err)
    }

    /// Returns the chosen families in order, made as they are asked for.
    ///
    /// # Errors
    ///
    /// Fails if a text is malformed or passes the limits, if the settings contradict one another,
    /// or if a source has no family, like a parity that no D has. A refusal that is found only in
    /// making one family comes from the iterator instead.
    pub fn families(&self) -> Result<Families> {
        let parsed = self.parsed()?;
        Ok(Families::new(&parsed, &parsed.by_family, self.choice.shard))
    }

    /// Returns the chosen families in sets, each of which has all the residue classes of one text at
    /// one point of the ranges. A shard keeps whole sets.
    ///
    /// # Errors
    ///
    /// Fails as [`families`](Self::families) does.
    #[doc(hidden)]
    pub fn family_sets(&self) -> Result<FamilySets> {
        let parsed = self.parsed()?;
        Ok(FamilySets(Families::new(&parsed, &parsed.by_text, self.choice.shard)))
    }

    fn parsed(&self) -> Result<Arc<ParsedSelection>> {
        self.parsed.get_or_init(|| self.parse().map(Arc::new)).clone()
    }

    /// Reads the assignments of the choice.
    pub(super) fn assignments(&self) -> Result<Assignments> {
        let limits = &self.choice.limits;
        let lists = self.choice.assignments.iter().enumerate().map(|(index, text)| {
            self.trees.assignment(index).map_or_else(|| syntax::assignments(text, limits), Ok)
        });
        Assignments::new(lists, limits)
    }

    /// Reads all the text of the choice, and returns what its families are made from.
    fn parse(&self) -> Result<ParsedSelection> {
        let Choice { source, form, solution, vars, limits, .. } = &self.choice;
        let names = vars.as_ref().map_or(Ok(Vec::new()), |text| syntax::names(text, limits))?;
        names.iter().try_for_each(|name| names::check_variable(name))?;
        let assignments = self.assignments()?;
        let declared = names.iter().map(String::as_str).chain(assignments.variables());
        let declared = Vec::from_iter(declared);
        let doubts_about = |texts: &[String], kind: TextKind| {
            Vec::from_iter(texts.iter().map(|text| syntax::doubts(text, kind, &declared, limits)))
        };
        let (texts, kind) = source.texts();
        let mut doubts = doubts_about(texts, kind);
        let with_doubts = |index: usize, error: Error| {
            error.with_notes(doubts.get(index).map_or(&[], Vec::as_slice))
        };
        let origins = match source {
            Source::Periods(periods) => {
                let form = form.unwrap_or_default();
                let counts = form.class_counts(periods.clone(), limits)?;
                self.check_name_count(*periods.end(), &names)?;
                let origin = |(period, class_count)| Origin::Period { form, period, class_count };
                periods.clone().zip(counts).map(origin).collect()
            }
            Source::Class(..) | Source::Parity(_) | Source::Join(..) => {
                vec![Origin::Class(self.class_builder(&names)?.into())]
            }
            _ if vars.is_some() && !texts.is_empty() => {
                return Err(Error::malformed(
                    "quotients and polynomials name their own variables, so they take no other names",
                ));
            }
            _ => {
                let origin = |(index, text): (usize, &String)| {
                    let number = (texts.len() > 1).then_some(index + 1);
                    (self.trees.source.clone().map_or_else(|| Tree::parse(text, kind, limits), Ok))
                        .and_then(|tree| TypedSource::new(text, tree, *form, number, &assignments))
                        .map(|source| Origin::Text(source.into(), None))
                        .map_err(|error| with_doubts(index, error))
                };
                texts.iter().enumerate().map(origin).collect::<Result<_>>()?
            }
        };
        let doubts_about_values = doubts_about(&self.choice.assignments, TextKind::Assignments);
        let mut parsed = ParsedSelection::new(names, assignments, solution.get(), *limits);
        parsed.add_parts(origins).map_err(|(index, error)| with_doubts(index, error))?;
        doubts.extend(doubts_about_values);
        parsed.notes.extend(doubts.concat().into_iter().map(Message::from));
        Ok(parsed)
    }

    /// Returns the builder of a source that is one parity class or a join of two. `names` replace
    /// the names t1, t2, … if there are any.
    fn class_builder(&self, names: &[String]) -> Result<FamilyBuilder> {
        let limits = &self.choice.limits;
        let form = self.choice.form.unwrap_or_default();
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
            let (first_period, second_period) = (first.period(), second.period());
            if first_period != second_period {
                return Err(Error::malformed(format!(
                    "a join needs two classes of one period, not of {first_period} and {second_period}"
                ))
                .blame_join());
            }
            if first == *second {
                return Err(Error::malformed("a join needs two different classes").blame_join());
            }
        }
        self.check_name_count(first.period(), names)?;
        FamilyBuilder::of_classes(&first, second.as_ref(), names)
    }

    /// Fails if `names` were given, but not one for each variable of this `period` other than t0.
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
