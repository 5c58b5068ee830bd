//! Drafts from a typed list of quotients or a typed polynomial.

use super::draft::Draft;
use super::fraction::refusal_as_quotients;
use super::names;
use crate::algebra::TypedPolynomial;
use crate::algebra::class::{PointClass, ResidueClass};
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
use crate::syntax::{self, Bound, TypedList};
use num_traits::One;

/// Whether `left` + `shift` is the same polynomial as `right`. Fails if they are too long to
/// compare.
pub(super) fn is_shifted(
    left: &TypedPolynomial,
    shift: u8,
    right: &TypedPolynomial,
    limits: &Limits,
) -> Result<bool> {
    if shift == 0 && left.denominator == right.denominator {
        return are_equal(&left.numerator, &right.numerator, limits);
    }
    let shifted = Formula::sum([left.numerator.clone(), Formula::Int(&left.denominator * shift)]);
    are_equal(
        &shifted.scaled(right.denominator.clone()),
        &right.numerator.clone().scaled(left.denominator.clone()),
        limits,
    )
}

/// The drafts, or unfinished families, of one typed polynomial.
pub(super) struct PolynomialDrafts {
    /// A draft for each residue class on which the period is fixed. There is at least one.
    pub drafts: Vec<Draft>,
    /// A note on why the other residue classes have no family, or `None` if there are no others.
    pub note: Option<Message>,
}

impl Draft {
    /// Reads `text` as a palindrome of quotients, and returns its draft. If the text is a whole
    /// continued fraction instead, the error says how to give that.
    pub fn of_quotients(form: Form, text: Bound, limits: &Limits) -> Result<Self> {
        let Some(TypedList { entries, starts_with_a0: false }) = syntax::sequence(text, limits)?
        else {
            return Err(refusal_as_quotients(text, limits));
        };
        let check_palindrome = |entries: &[TypedPolynomial]| {
            require_palindrome(entries, |left, right| is_shifted(left, 0, right, limits))
        };
        if let Err(error) = check_palindrome(&entries) {
            // A pasted continued fraction has the closing quotient at its end, and perhaps a0 at its start.
            if Self::of_fraction(None, text, limits).is_ok() {
                return Err(refusal_as_quotients(text, limits));
            }
            let shorter = &entries[..entries.len() - 1];
            if shorter.len() > 1 && check_palindrome(shorter).is_ok() {
                let offer = brief(joined(shorter, ","));
                return Err(error.followed_by(format!(
                    "; if the last entry closes the period, leave it out and give {offer}"
                )));
            }
            return Err(error);
        }
        Self::of_palindrome(form, entries, format!("quotients {}", brief(text.text.trim())), limits)
    }

    /// Returns the draft of `entries`, which are known to be a palindrome. Messages call it by its
    /// `title`. Fails if the period is too long, a variable has a reserved name, or a number is not
    /// an integer.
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
        let mut draft = Self { title, ..Self::new(form, length, entries.clone(), t) };
        draft.keep_spellings(&entries);
        Ok(draft)
    }

    /// Reads `text` as a polynomial, and returns a draft for each residue class on which its root
    /// has a fixed period. A class is split further where a quotient has fractions for
    /// coefficients. Fails if there is no such class.
    pub fn of_polynomial(
        form: Option<Form>,
        text: Bound,
        limits: &Limits,
    ) -> Result<PolynomialDrafts> {
        let answer = Answer::of(text, form, limits)?;
        let text = brief(text.text.trim());
        answer.names.iter().try_for_each(|name| names::check_variable(name))?;
        let mut ring = BudgetedRing::new(budgets::REWRITING_FACTOR * limits.terms as f64);
        let mut drafts = Vec::new();
        for row in &answer.rows {
            let row_drafts = Self::of_row(&answer, row, &mut ring).ok_or_else(|| {
                Error::past_limit("terms", "the families are too long to write out")
            })?;
            drafts.extend(row_drafts);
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
        for draft in &mut drafts {
            draft.keep_spellings([&answer.typed]);
            draft.title = match draft.title.as_str() {
                "" => text.clone(),
                residue_class => format!("{text} at {residue_class}"),
            };
        }
        let note = (!others.is_empty())
            .then(|| Message::from(format!("on the other residue classes of {text}, ")) + others);
        Ok(PolynomialDrafts { drafts, note })
    }

    /// Returns the drafts of one `row` of a polynomial's `answer`: one for each part of its residue
    /// class on which the quotients and 2·t0 have integer coefficients. Returns `None` if the
    /// budget of `ring` runs out.
    fn of_row(answer: &Answer, row: &PeriodicClass, ring: &mut BudgetedRing) -> Option<Vec<Self>> {
        let length = row.quotients.len();
        // The first half of the quotients, and then 2·t0.
        let polynomials =
            [&row.quotients[..length.div_ceil(2)], std::slice::from_ref(&row.twice_t0)].concat();
        let draft = |class: PointClass, ring: &mut BudgetedRing| {
            let substitutions = class_substitutions(&answer.names, &class, &answer.names);
            let renamed = |name: &String| {
                substitutions
                    .iter()
                    .find(|substitution| substitution.variable == *name)
                    .map_or(name.clone(), |substitution| substitution.inner.clone())
            };
            let names: Vec<String> = answer.names.iter().map(renamed).collect();
            let formula = |polynomial: &RationalPolynomial| {
                let in_steps = class.in_steps(polynomial, ring)?;
                Some(in_steps.formula(|index| Formula::name(&names[index])))
            };
            let mut formulas: Vec<Formula> =
                polynomials.iter().map(formula).collect::<Option<_>>()?;
            let t0 = Some(T0::Halves(formulas.pop()?).in_lowest_terms());
            let t = names.iter().map(String::as_str).collect::<Variables>();
            let half = formulas.into_iter().map(TypedPolynomial::from).collect();
            let mut draft = Self::new(answer.form, length, half, t);
            draft.suffix.extend(substitutions.iter().map(
                |Substitution { variable, class, .. }| {
                    format!("_{variable}_{}_mod_{}", class.residue, class.modulus)
                },
            ));
            Some(Self {
                t0,
                title: joined(&substitutions, ", "),
                substitutions,
                is_explicit: true,
                ..draft
            })
        };
        let classes = row.class.with_whole_coefficients(&polynomials, ring)?;
        classes.into_iter().map(|class| draft(class, ring)).collect()
    }
}

/// Returns a substitution such as n = 2u + 1 for each of the variables `names` that `class`
/// confines to a residue class. The new variables have names that are not among `taken`.
pub(super) fn class_substitutions(
    names: &[String],
    class: &PointClass,
    taken: &[String],
) -> Vec<Substitution> {
    let PointClass(residue_classes) = class;
    let restricted = names.iter().zip(residue_classes).filter(|(_, class)| !class.modulus.is_one());
    let substitution = |((variable, class), inner): ((&String, &ResidueClass), String)| {
        Substitution { variable: variable.clone(), class: class.clone(), inner }
    };
    restricted.zip(names::fresh(taken)).map(substitution).collect()
}
