//! Drafts from a typed list of quotients or a typed polynomial.

use super::draft::Draft;
use super::fraction::refusal_as_quotients;
use super::names;
use crate::algebra::class::PointClass;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Variables, are_equal};
use crate::budgets;
use crate::error::{Culprit, Error, ErrorKind, Result, brief, joined};
use crate::family::Substitution;
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::recognise::{Answer, PeriodicClass, Status};
use crate::sequence::require_palindrome;
use crate::syntax::{self, TypedList, TypedPolynomial};
use num_traits::One;

/// Whether `a` + `shift` is the polynomial `b`.
pub(super) fn is_shifted(
    a: &TypedPolynomial,
    shift: u8,
    b: &TypedPolynomial,
    limits: &Limits,
) -> Result<bool> {
    if (&a.denominator, shift) == (&b.denominator, 0) {
        return are_equal(&a.numerator, &b.numerator, limits);
    }
    let left = Formula::sum([a.numerator.clone(), Formula::Int(&a.denominator * shift)]);
    are_equal(
        &left.scaled(b.denominator.clone()),
        &b.numerator.clone().scaled(a.denominator.clone()),
        limits,
    )
}

impl Draft {
    pub fn of_quotients(form: Form, text: &str, limits: &Limits) -> Result<Self> {
        let Some(TypedList { entries, starts_with_a0: false }) = syntax::sequence(text, limits)?
        else {
            return Err(refusal_as_quotients(text, limits));
        };
        let palindrome = |entries: &[TypedPolynomial]| {
            require_palindrome(entries, |left, right| is_shifted(left, 0, right, limits))
        };
        if let Err(error) = palindrome(&entries) {
            // A pasted continued fraction has the closing quotient at its end, and perhaps a0 at its start.
            if Self::of_fraction(None, text, limits).is_ok() {
                return Err(refusal_as_quotients(text, limits));
            }
            let shorter = &entries[..entries.len() - 1];
            if shorter.len() > 1 && palindrome(shorter).is_ok() {
                let offer = brief(joined(shorter, ","));
                return Err(error.followed_by(format!(
                    "; if the last entry closes the period, leave it out and give {offer}"
                )));
            }
            return Err(error);
        }
        Self::of_palindrome(form, entries, format!("quotients {}", brief(text.trim())), limits)
    }

    /// The draft of `entries`, which are known to be a palindrome. Messages call it by its `title`.
    pub(super) fn of_palindrome(
        form: Form,
        mut entries: Vec<TypedPolynomial>,
        title: String,
        limits: &Limits,
    ) -> Result<Self> {
        let length = entries.len();
        limits.check_period(length + 1)?;
        for (index, entry) in entries.iter().enumerate() {
            let checked = entry.names().into_iter().try_for_each(names::check_variable);
            checked.map_err(|error| error.blame(Culprit::Entry(index)))?;
            if entry.names().is_empty() && !entry.denominator.is_one() {
                let message = format!("a quotient is an integer, and {} is none", brief(entry));
                return Err(Error::malformed(message).blame(Culprit::Entry(index)));
            }
        }
        entries.truncate(length.div_ceil(2));
        let t = entries.iter().flat_map(TypedPolynomial::names).collect();
        Ok(Self { title, ..Self::new(form, length, entries, t) })
    }

    /// One for each periodic row, or more where a quotient of that has fractions for coefficients. The
    /// note says what holds on the other classes.
    pub fn of_polynomial(
        form: Option<Form>,
        text: &str,
        limits: &Limits,
    ) -> Result<(Vec<Self>, Option<Message>)> {
        let (answer, text) = (Answer::of(text, form, limits)?, brief(text.trim()));
        answer.names.iter().try_for_each(|name| names::check_variable(name))?;
        let (mut ring, mut drafts) =
            (BudgetedRing::new(budgets::REWRITING_FACTOR * limits.terms as f64), Vec::new());
        for row in &answer.rows {
            let own = Self::of_row(&answer, row, &mut ring);
            drafts.extend(own.ok_or_else(|| {
                Error::past_limit("terms", "the families are too long to write out")
            })?);
        }
        let rest = answer.rest.as_ref().map(|status| match status {
            Status::Unbounded => "its period is unbounded".into(),
            Status::Square => "it is a square".into(),
            _ => {
                Message::from("its period is undecided, which a higher ")
                    + Setting::Limit(answer.limit.unwrap_or("effort"))
                    + " may change"
            }
        });
        let outside = (!answer.outside.is_empty()).then(|| "it is not 1 modulo 4".into());
        let others = Message::joined(rest.into_iter().chain(outside), ", or ");
        if drafts.is_empty() {
            let message = Message::from(format!("{text} has no family: ")) + others;
            return Err(Error::new(ErrorKind::OutsideDomain, message));
        }
        drafts.iter_mut().for_each(|draft| {
            draft.title = joined(
                [&text].into_iter().chain(Some(&draft.title).filter(|own| !own.is_empty())),
                " at ",
            )
        });
        Ok((
            drafts,
            (!others.is_empty()).then(|| {
                Message::from(format!("on the other residue classes of {text}, ")) + others
            }),
        ))
    }

    fn of_row(answer: &Answer, row: &PeriodicClass, ring: &mut BudgetedRing) -> Option<Vec<Self>> {
        let length = row.quotients.len();
        let parts =
            [&row.quotients[..length.div_ceil(2)], std::slice::from_ref(&row.twice_t0)].concat();
        let draft = |class: PointClass, ring: &mut BudgetedRing| {
            let origins = class_substitutions(&answer.names, &class, &answer.names);
            let renamed = |name: &String| {
                origins
                    .iter()
                    .find(|own| own.variable == *name)
                    .map_or(name.clone(), |own| own.inner.clone())
            };
            let names: Vec<String> = answer.names.iter().map(renamed).collect();
            let formula = |own: &RationalPolynomial| {
                Some(class.in_steps(own, ring)?.formula(|index| Formula::name(&names[index])))
            };
            let mut formulas: Vec<Formula> = parts.iter().map(formula).collect::<Option<_>>()?;
            let t0 = Some(T0::Halves(formulas.pop()?).in_lowest_terms());
            let t = names.iter().map(String::as_str).collect::<Variables>();
            let mut draft = Self::new(
                answer.form,
                length,
                formulas.into_iter().map(TypedPolynomial::from).collect(),
                t,
            );
            draft.suffix.extend(origins.iter().map(|own| {
                format!("_{}_{}_mod_{}", own.variable, own.class.residue, own.class.modulus)
            }));
            Some(Self { t0, title: joined(&origins, ", "), origins, is_explicit: true, ..draft })
        };
        let classes = row.class.with_whole_coefficients(&parts, ring)?;
        classes.into_iter().map(|class| draft(class, ring)).collect()
    }
}

/// The variables `names` in terms of new ones, which are not among `taken`, where `class` restricts them.
pub(super) fn class_substitutions(
    names: &[String],
    class: &PointClass,
    taken: &[String],
) -> Vec<Substitution> {
    let restricted = names.iter().zip(&class.0).filter(|own| !own.1.modulus.is_one());
    let substitution = |((variable, class), inner): ((&String, &crate::ResidueClass), String)| {
        Substitution { variable: variable.clone(), class: class.clone(), inner }
    };
    restricted.zip(names::fresh(taken)).map(substitution).collect()
}
