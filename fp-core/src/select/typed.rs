//! Drafts from what sources print: a list of quotients, a whole continued fraction, or a polynomial.

use super::draft::Draft;
use super::names;
use crate::algebra::Form;
use crate::algebra::Variables;
use crate::algebra::are_equal;
use crate::algebra::class::PointClass;
use crate::algebra::construction::{T0, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::{Culprit, Error, ErrorKind, Result, brief, joined};
use crate::family::{Family, Substitution};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::recognise::{Answer, PeriodicClass, Status};
use crate::sequence::require_palindrome;
use crate::syntax::{self, TypedPolynomial};
use num_traits::One;

/// Whether `a` + `shift` is the polynomial `b`.
fn is_shifted(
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
        let (entries, is_whole_fraction) = syntax::sequence(text, limits)?;
        if is_whole_fraction {
            return Err(whole_fraction_refusal(text, &entries, limits));
        }
        Self::of_entries(form, entries, format!("quotients {}", brief(text.trim())), limits)
    }

    fn of_entries(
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
        require_palindrome(&entries, |a, b| is_shifted(a, 0, b, limits))?;
        entries.truncate(length.div_ceil(2));
        let t = entries.iter().flat_map(TypedPolynomial::names).collect();
        Ok(Self { title, ..Self::new(form, length, entries, t) })
    }

    /// The last term says which form it has, and must agree with the one that was `chosen`.
    pub fn of_fraction(chosen: Option<Form>, text: &str, limits: &Limits) -> Result<Self> {
        let (a0, mut period) = syntax::continued_fraction(text, limits)?;
        a0.names().into_iter().try_for_each(names::check_variable)?;
        let last = period.pop().expect("a period has a term");
        let twice_a0 = TypedPolynomial::new(a0.numerator.clone().scaled(2), a0.denominator.clone());
        let is_odd = is_shifted(&last, 1, &twice_a0, limits)?;
        if !is_odd && !is_shifted(&last, 0, &twice_a0, limits)? {
            return Err(Error::malformed(format!(
                "the period ends in {}, which is neither 2*a0, as for sqrt(D), nor 2*a0 - 1, as for \
                 (1 + sqrt(D))/2, with a0 = {}{}",
                brief(last),
                brief(a0),
                if period.is_empty() { "; a run of quotients is written repeat(1,20)" } else { "" }
            )));
        }
        let form = Form::agreed(chosen, Some(Form::of_closing(is_odd)))?;
        let mut draft =
            Self::of_entries(form, period, format!("fraction {}", brief(text.trim())), limits)?;
        draft.t = draft.t.names.iter().map(String::as_str).chain(a0.names()).collect();
        if let Some((left, _)) = text.rsplit_once('=') {
            draft.check_left_side(left, &a0, limits)?;
        }
        Ok(Self { a0: Some(a0), ..draft })
    }

    /// Refuses a root that is typed as equal to this continued fraction and is not. One with other
    /// variables, such as `sqrt(D)`, only names it.
    fn check_left_side(&self, left: &str, a0: &TypedPolynomial, limits: &Limits) -> Result<()> {
        let Ok((d, Some(form))) = syntax::radicand(left, limits) else { return Ok(()) };
        if form == self.form && d.names().iter().any(|name| !self.has_variable(name)) {
            return Ok(());
        }
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let all = [&d, a0]
            .into_iter()
            .chain(&self.half)
            .map(|own| own.rational(&mut ring, |name| self.t.position(name).unwrap_or(0)));
        let is_right = all.collect::<Option<Vec<_>>>().and_then(|all| {
            let whole =
                continuants(&mut ring, self.form, self.length, |_, index| all[2 + index].clone());
            let root = self.form.root_of_a0(&mut ring, &all[1]);
            let [twice_t0, rest] = whole.twice_t0_for(&root, &mut ring)?;
            let found = whole.solution_at(&mut ring, &T0::Halves(twice_t0)).d;
            ring.checked(form == self.form && rest.is_zero() && found == all[0])
        });
        match is_right {
            Some(false) => Err(Error::new(
                ErrorKind::OutsideDomain,
                Message::from(format!(
                    "this is not the continued fraction of {}; ",
                    brief(left.trim())
                )) + Setting::Recognise
                    + " finds that",
            )),
            _ => Ok(()),
        }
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
                    + Setting::Limit("effort")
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

/// `[2; 1, 2]` would pass for a palindrome, but its punctuation says that 2 is a0.
fn whole_fraction_refusal(text: &str, entries: &[TypedPolynomial], limits: &Limits) -> Error {
    let family = Draft::of_fraction(None, text, limits).and_then(|draft| draft.finish(1, limits));
    let number = |family: Family| {
        Some(format!(", that of {},", family.form.of(brief(family.eval(&[]).ok()?.d))))
    };
    let omega = family.as_ref().is_ok_and(|family| family.form != Form::default());
    let number = family.ok().and_then(number).unwrap_or(",".into());
    let quotients = entries.iter().take(entries.len().saturating_sub(1)).skip(1);
    Error::malformed(
        Message::from(format!(
            "this is a whole continued fraction{number} not a palindrome; give it with "
        )) + Setting::Fraction
            + format!(", or for all D with its quotients give {}", brief(joined(quotients, ",")))
            + if omega { Message::from(" with ") + Setting::Omega } else { Message::default() },
    )
}
