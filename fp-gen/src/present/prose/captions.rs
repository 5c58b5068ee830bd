//! What the captions of tables of numbers say of the families that their rows come from.

use super::domain::Hypotheses;
use super::signs::*;
use super::{Letters, Phrase, phrase};
use crate::field::Field;
use fp_core::internal::{Detail, Reading};
use fp_core::{BigInt, Family, Form, Quantity};

/// The most characters of the different quotients, and of F, that a caption has.
const LONGEST: usize = 200;

/// The words that say which D a table has, apart from the ranges of its variables.
#[derive(Default)]
pub(crate) struct Values {
    /// The formula that D is a value of.
    pub formula: Option<Phrase>,
    /// The words that say more of D, such as "for which √D = [n; n, 2·n]".
    pub clause: Option<Phrase>,
}

/// Returns the theorem of `family`, in its variables alone if that is short.
fn reading_of(family: &Family) -> Reading {
    Reading::in_variables(family).unwrap_or_else(|| Reading::new(family, Detail::Compact))
}

/// Returns F in the variables of its `reading` alone, or `None` if that is too long for a caption.
fn short_f(reading: &Reading, letters: &Letters) -> Option<Phrase> {
    let f = reading.result(Quantity::F).filter(|_| reading.is_whole)?;
    (f.to_string().len() <= LONGEST).then(|| letters.expression(f).into())
}

/// Returns the words that say which D `family` gives, or `None` if they would be too long for a
/// caption. With `has_every_a0`, t0 is free and the table does not name it, so the words give only
/// the quotients.
pub(crate) fn values_of(family: &Family, has_every_a0: bool, letters: &Letters) -> Option<Values> {
    /// The most quotients of a caption that are not in a run, which LaTeX abbreviates.
    const MOST_QUOTIENTS: usize = 60;

    let reading = match has_every_a0 {
        true => Reading::new(family, Detail::Compact),
        false => Reading::in_variables(family)?,
    };
    let period = &reading.period;
    // Twelve is a multiple of the length of every block whose runs are abbreviated.
    let is_new = |&index: &usize| index < 12 || period[index] != period[index - 12];
    let new_terms = Vec::from_iter((0..period.len()).filter(is_new).take(MOST_QUOTIENTS + 1));
    let length: usize = new_terms.iter().map(|&index| period[index].to_string().len()).sum();
    if new_terms.len() > MOST_QUOTIENTS || length > LONGEST {
        return None;
    }
    let fraction = Phrase::continued_fraction(
        letters.expression(&reading.a0).into(),
        Phrase::list(period.iter().map(|term| letters.expression(term))),
    );
    // The same terms may also spell a shorter period, whose D has no row.
    let may_collapse = has_every_a0 && family.closing_candidates().next().is_some();
    let shortest = may_collapse.then(|| format!(" has the shortest period {}", family.period()));
    let clause = phrase!["for which ", letters.root(family.form()), EQUALS, fraction, shortest];
    Some(Values { formula: short_f(&reading, letters), clause: Some(clause) })
}

/// Returns the polynomial F of `family` in the user's variables, or its quotients if F is too long
/// to multiply out.
pub(crate) fn polynomial_of(family: &Family) -> Phrase {
    let reading = Reading::new(family, Detail::Compact);
    match reading.result(Quantity::F).filter(|_| reading.is_whole) {
        Some(f) => f.clone().into(),
        None => Phrase::list(reading.period.clone()),
    }
}

/// Returns the words for the domain of `family`, such as "an integer n ≥ 3 with n ≡ 0 (mod 3)".
/// Returns `None` if it has no variable.
pub(crate) fn hypotheses(family: &Family, letters: &Letters) -> Option<Phrase> {
    let reading = reading_of(family);
    let hypotheses = Hypotheses::of(&reading);
    let t0 = hypotheses.t0_values(None, letters).map(|(t0, kind)| phrase![t0, ", which is ", kind]);
    let variables = Phrase::listed(hypotheses.variables.clone().into_iter().chain(t0), "and");
    let substitutions = reading.substitutions.iter();
    let substitutions =
        substitutions.map(|of| phrase![", where ", Phrase::name(&of.variable), EQUALS, of.value()]);
    let conditions =
        hypotheses.conditions(false, letters).map(|conditions| phrase![", if ", conditions]);
    (!variables.is_empty())
        .then(|| phrase![variables, Phrase::from_iter(substitutions), conditions])
}

/// Returns the caption of the steps of √d or (1 + √d)/2, for a table with the columns `fields`.
pub(crate) fn steps_of_number(
    form: Form,
    d: &BigInt,
    fields: &[Field],
    letters: &Letters,
) -> Phrase {
    steps(form, phrase![" for ", letters.f(), EQUALS, Phrase::number(d.clone())], fields, letters)
}

/// Returns the caption of the steps of `family`, for a table with the columns `fields`.
pub(crate) fn steps_of_family(family: &Family, fields: &[Field], letters: &Letters) -> Phrase {
    let f =
        short_f(&reading_of(family), letters).map(|f| phrase![", where ", letters.f(), EQUALS, f]);
    let hypotheses = hypotheses(family, letters).map(|hypotheses| phrase![", for ", hypotheses]);
    steps(family.form(), phrase![f, hypotheses], fields, letters)
}

/// Returns the caption of a table of steps with the columns `fields`. `which` says for which D it holds.
pub(crate) fn steps(form: Form, which: Phrase, fields: &[Field], letters: &Letters) -> Phrase {
    let [p, q, a] = ['P', 'Q', 'a'].map(|stem| letters.indexed(stem, &letters.name_for('i')));
    let complete = phrase![OPEN, p, PLUS, Phrase::root(letters.f()), CLOSE, OVER, q];
    let has_convergents = fields.iter().any(|field| matches!(field, Field::X | Field::Y));
    let convergents = has_convergents
        .then(|| phrase![" and the convergents ", letters.letter('x'), OVER, letters.letter('y')]);
    let lead = phrase![
        "The complete quotients ",
        complete,
        if has_convergents { "," } else { " and" },
        " their integer parts ",
        a
    ];
    phrase![lead, convergents, " of ", letters.root(form), which, "."]
}
