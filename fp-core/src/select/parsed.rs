//! A selection whose texts have been parsed, and whose families have been numbered.
//!
//! A *range* is an assignment such as `s=1..10`, and a *point* takes one value from each range. The
//! selection is cut into *parts*, each of which has a *position* for every point. A position nearly
//! always has one family. It has several, or none, where the residue classes of a text change from
//! point to point.

use super::assign::{Environment, fixes_t0};
use super::builder::{FamilyBuilder, variable_name};
use super::text::{TextFamilies, TypedSource};
use crate::algebra::Form;
use crate::bind::{Assignments, require_integers};
use crate::budgets;
use crate::error::{Error, ErrorKind, Gap, Result};
use crate::family::Family;
use crate::limits::Limits;
use crate::message::Message;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Where the quotients of some families come from.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    /// Every parity class of a period. The builder of each is made when it is needed.
    Period { form: Form, period: usize, class_count: BigUint },
    /// One parity class, or two that are joined.
    Class(Arc<FamilyBuilder>),
    /// A typed text. In a selection without ranges, its families are made once and kept.
    Text(Arc<TypedSource>, Option<Arc<TextFamilies>>),
}

/// Consecutive positions of a selection that have the same origin.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub origin: Origin,
    /// Which of a text's residue classes the part has, from 0, and how many there are. With `None`
    /// it has all.
    residue_class: Option<(usize, usize)>,
    /// The words by which a message refers to the part. A period has them for each class.
    title: String,
    /// The variables with a range that only other parts have.
    skipped: Vec<String>,
    /// The number of points of the other ranges.
    pub point_count: BigUint,
    pub positions: Range<BigUint>,
}

impl Part {
    /// Returns this part's share of all the `families` that its text has at one point. If they are
    /// not one for each residue class, the first class has them all.
    fn own_classes<'a, T>(&self, families: &'a [T]) -> &'a [T] {
        match self.residue_class {
            Some((class, count)) if families.len() == count => &families[class..=class],
            Some((1.., _)) => &[],
            _ => families,
        }
    }
}

/// All that the families of a selection are made from.
#[derive(Debug)]
pub(super) struct ParsedSelection {
    /// The parts in which each residue class of a text has its own positions.
    pub by_family: Arc<[Part]>,
    /// The parts in which the residue classes of a text share their positions.
    pub by_text: Arc<[Part]>,
    /// The form, √D or (1 + √D)/2, of the families.
    pub form: Form,
    /// The names that replace t1, t2, … in a parity class. It is empty if none were given.
    pub names: Vec<String>,
    pub assignments: Assignments,
    /// The set variables that some part has.
    known: Vec<String>,
    /// What the user should know of the selection, such as a spelling that may have been meant
    /// otherwise.
    pub notes: Vec<Message>,
    /// The `notes` as text, with this library's names for settings.
    pub note_texts: OnceLock<Vec<String>>,
    /// The result of [`common_family`](Self::common_family), once it has been asked for.
    common_family: OnceLock<Option<Family>>,
    /// The number of the solution that the families give, from 1 at the least.
    exponent: u32,
    pub limits: Limits,
}

impl ParsedSelection {
    /// Returns the selection with these settings, which has no part yet.
    pub fn new(
        names: Vec<String>,
        assignments: Assignments,
        exponent: u32,
        limits: Limits,
    ) -> Self {
        let (by_family, by_text, form, known, notes, note_texts, common_family) =
            Default::default();
        Self {
            by_family,
            by_text,
            form,
            names,
            assignments,
            known,
            notes,
            note_texts,
            common_family,
            exponent,
            limits,
        }
    }

    /// Gives the selection the families of `origins`, and numbers them. Fails if a text cannot be
    /// lowered, or if the texts have different forms. The error comes with the index of its origin.
    pub fn add_parts(&mut self, origins: Vec<Origin>) -> Result<(), (usize, Error)> {
        let has =
            |name: &&str| origins.iter().rev().any(|from| self.has_variable(from, None, name));
        // A name that no origin has is not known, so a mistyped name is refused.
        self.known = self.assignments.variables().into_iter().filter(has).map(Into::into).collect();
        let (mut by_family, mut by_text, mut form) = (Vec::new(), Vec::new(), None);
        for (index, mut origin) in origins.into_iter().enumerate() {
            let mut classes = Vec::new();
            let shown = match &mut origin {
                Origin::Period { form, .. } => Ok(*form),
                Origin::Class(builder) => Ok(builder.form),
                Origin::Text(source, made) => self.survey(source, made, &mut classes),
            };
            // All the texts must have one form, since no row of a table says which it has.
            let agreed = shown.and_then(|shown| Form::agreed(form, Some(shown)));
            form = Some(agreed.map_err(|error| (index, error))?);
            self.push_part(&mut by_text, &origin, None, "");
            if classes.len() <= 1 {
                self.push_part(&mut by_family, &origin, None, "");
                continue;
            }
            for (class, words) in classes.iter().enumerate() {
                self.push_part(&mut by_family, &origin, Some((class, classes.len())), words);
            }
        }
        (self.by_family, self.by_text) = (by_family.into(), by_text.into());
        self.form = form.unwrap_or_default();
        Ok(())
    }

    /// Whether the families of `origin` have a variable called `name`, apart from t0 and a0. Of a
    /// text, only the residue class with the index `class` counts, unless that is `None`.
    fn has_variable(&self, origin: &Origin, class: Option<usize>, name: &str) -> bool {
        match origin {
            Origin::Period { period, .. } => {
                (0..period / 2).any(|index| variable_name(&self.names, index) == name)
            }
            Origin::Class(builder) => builder.has_variable(name),
            Origin::Text(source, _) => {
                let is_new_variable = || {
                    let general = source.general_builders(&self.assignments, &self.limits);
                    general.and_then(Result::ok).is_some_and(|general| {
                        let builders = general.builders.iter().enumerate();
                        let mut builders =
                            builders.filter(|(at, _)| class.is_none_or(|it| it == *at));
                        builders.any(|(_, builder)| {
                            builder.has_variable(name) || builder.may_introduce(name)
                        })
                    })
                };
                source.variables.iter().any(|variable| variable == name) || is_new_variable()
            }
        }
    }

    /// Appends a part of `origin` to `parts`. `class_words` say which `residue_class` it has.
    fn push_part(
        &self,
        parts: &mut Vec<Part>,
        origin: &Origin,
        residue_class: Option<(usize, usize)>,
        class_words: &str,
    ) {
        let class = residue_class.map(|(index, _)| index);
        let mut variables_of_part = self.assignments.variables();
        variables_of_part.retain(|name| fixes_t0(name) || self.has_variable(origin, class, name));
        let variables_of_part = Vec::from_iter(variables_of_part.into_iter().map(String::from));
        let needed = self.assignments.needed_by(&variables_of_part);
        let skipped =
            Vec::from_iter(self.known.iter().filter(|name| !needed.contains(&&name[..])).cloned());
        let point_count = self.assignments.count(&skipped);
        let (title, count) = match origin {
            Origin::Period { class_count, .. } => (String::new(), class_count * &point_count),
            Origin::Class(builder) => (builder.title.clone(), point_count.clone()),
            Origin::Text(source, _) => {
                let at = if class_words.is_empty() { "" } else { " at " };
                (format!("{}{at}{class_words}", source.title()), point_count.clone())
            }
        };
        let start = parts.last().map_or(BigUint::zero(), |last| last.positions.end.clone());
        let (origin, positions) = (origin.clone(), start.clone()..start + count);
        parts.push(Part { origin, residue_class, title, skipped, point_count, positions });
    }

    /// Finds what must be known of the text `source` before its families are asked for, and returns
    /// its form. Without ranges, it leaves the families in `made`. It gives `classes` the words for
    /// each residue class that is to have its own positions, and adds any note on the others.
    fn survey(
        &mut self,
        source: &TypedSource,
        made: &mut Option<Arc<TextFamilies>>,
        classes: &mut Vec<String>,
    ) -> Result<Form> {
        let (builders, count) = if !self.assignments.has_range() {
            let made = made.insert(self.at(&[], |point| source.families(point))?.into());
            (made.builders.clone(), (!made.is_one_class).then_some(made.families.len()))
        } else if let Some(Ok(general)) = source.general_builders(&self.assignments, &self.limits) {
            let is_set =
                |name: &&str| general.builders.iter().any(|builder| builder.has_confined(name));
            let is_one_class = self.assignments.variables().iter().any(is_set);
            (general.clone(), (!is_one_class).then_some(general.builders.len()))
        } else {
            return self.sampled_form(source);
        };
        // Where the values choose a residue class, the other classes are of no interest.
        if let Some(count) = count {
            classes.extend(builders.builders.iter().map(|builder| builder.title.clone()));
            classes.resize(count, String::new());
            self.notes.extend(builders.note.clone());
        }
        Ok(builders.builders[0].form)
    }

    /// Returns the form of a `source` that has no general families. The text is lowered at both
    /// ends of the ranges, so that one that is malformed or too large is refused at once.
    fn sampled_form(&self, source: &TypedSource) -> Result<Form> {
        let count = self.assignments.count(&[]);
        let first_few =
            (0..budgets::SAMPLED_POINTS).map(BigUint::from).filter(|index| *index < count);
        let mut form = None;
        for (tried, index) in [&count - 1u8].into_iter().chain(first_few).enumerate() {
            let point = self.assignments.point(&[], index);
            let mut is_alike = false;
            let outcome = self.at(&point, |environment| {
                is_alike = source.is_lowered_alike(environment);
                source.families(environment)
            });
            match outcome {
                Ok(made) => form = Some(made.builders.builders[0].form),
                Err(error) if is_alike => return Err(error),
                Err(error) if matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Limit) => {
                    return Err(error.at_point("", &point));
                }
                Err(_) => {}
            }
            if tried > 0 && form.is_some() {
                break;
            }
        }
        Ok(form.or(source.form).unwrap_or_default())
    }

    /// Solves the assignments at `point`, and returns what `work` makes of them.
    fn at<T>(
        &self,
        point: &[(String, BigInt)],
        work: impl FnOnce(Environment) -> Result<T>,
    ) -> Result<T> {
        let Self { assignments, known, exponent, limits, .. } = self;
        let values = &assignments.solve(point)?;
        require_integers(values)?;
        work(Environment { assignments, values, point, known, exponent: *exponent, limits })
    }

    /// Returns each family of `part` at the point with this `index`, or why it is refused. If the
    /// part is a whole period, `class` is the builder of the parity class. `is_only_part` says that
    /// an error need not name the part.
    pub fn families(
        &self,
        part: &Part,
        class: Option<&FamilyBuilder>,
        index: BigUint,
        is_only_part: bool,
    ) -> Vec<Result<Family>> {
        let point = self.assignments.point(&part.skipped, index);
        let mut has_values = false;
        let outcome = self.at(&point, |environment| {
            has_values = true;
            match &part.origin {
                Origin::Text(_, Some(made)) => Ok(part.own_classes(&made.families).to_vec()),
                Origin::Text(source, None) => {
                    let families = source.families(environment)?.families;
                    let has_all = part.residue_class.is_none();
                    Ok(if has_all { families } else { part.own_classes(&families).to_vec() })
                }
                Origin::Class(builder) => builder.families(environment),
                Origin::Period { .. } => class.expect("a period has classes").families(environment),
            }
        });
        let source = if let Origin::Text(source, _) = &part.origin { Some(source) } else { None };
        let has_varying_exponent =
            || source.is_some_and(|source| source.has_varying_exponent(&self.assignments));
        let explain = |error: Error| {
            let is_only = is_only_part && (&part.positions.end / &part.point_count).is_one();
            let title = if is_only { "" } else { class.map_or(&part.title, |class| &class.title) };
            let is_gap = match error.kind() {
                ErrorKind::Malformed if !has_varying_exponent() => return error,
                // A variable is no integer at this point.
                ErrorKind::OutsideDomain if !has_values => true,
                ErrorKind::NotPermissible => has_varying_exponent(),
                ErrorKind::Malformed | ErrorKind::Limit => false,
                _ => source.is_some_and(|source| source.is_polynomial()),
            };
            let error = error.at_point(title, &point);
            if !is_gap || point.is_empty() {
                return error;
            }
            let formula = match source.filter(|_| !is_only && part.residue_class.is_none()) {
                Some(source) => source.tree.entries(),
                None => Vec::new(),
            };
            error.into_gap(Gap { source: title.into(), formula, point: point.clone() })
        };
        let families = outcome.unwrap_or_else(|error| vec![Err(error)]);
        families.into_iter().map(|family| family.map_err(explain)).collect()
    }

    /// Returns the one family that gives all those of the selection when its variables run through
    /// their ranges. Returns `None` if there is no such family, or it is refused.
    pub fn common_family(&self) -> Option<&Family> {
        let find = || {
            let [part] = &self.by_text[..] else { return None };
            let mut families = match &part.origin {
                Origin::Period { .. } => return None,
                Origin::Class(builder) => self.at(&[], |at| builder.families(at)).ok()?,
                Origin::Text(source, _) if source.has_varying_exponent(&self.assignments) => {
                    return None;
                }
                Origin::Text(source, _) => {
                    let common = self.at(&[], |at| source.families(at)).ok()?;
                    // Numbers that choose one of several residue classes are values of the whole text.
                    let has_variable = |family: &Family| !family.variables().is_empty();
                    let is_of_text = common.builders.builders.len() > 1
                        && (self.assignments.has_range()
                            || !common.families.iter().flatten().any(has_variable));
                    (!is_of_text && self.is_common(source, &common)).then_some(common.families)?
                }
            };
            families.pop().filter(|_| families.is_empty())?.ok()
        };
        self.common_family.get_or_init(find).as_ref()
    }

    /// Whether every family of the text `source` comes from the same builders as the `common` ones.
    /// Returns `false` if the points are too many to check.
    fn is_common(&self, source: &TypedSource, common: &TextFamilies) -> bool {
        let is_alike = |index: u32| {
            let point = self.assignments.point(&[], index.into());
            self.at(&point, |at| source.families(at)).ok().is_none_or(|made| {
                made.lowered_with == common.lowered_with || made.families.iter().all(Result::is_err)
            })
        };
        let count = self.assignments.count(&[]).to_u32();
        count.is_some_and(|count| count <= budgets::CHECKED_POINTS && (0..count).all(is_alike))
    }
}
