//! What the captions of tables of numbers say of the families that their rows come from.

use super::domain::Hypotheses;
use super::signs::*;
use super::{Letters, Phrase, phrase, root_of_d};
use crate::field::Field;
use crate::present::options::Names;
use fp_core::internal::{Detail, Reading};
use fp_core::{BigInt, Family, Form, Quantity};

/// The most characters of the different quotients, and of F, that a caption has.
const LONGEST: usize = 200;

/// Returns the words that say which D `family` gives, such as "D = n² + 2, for which √D = [n; n, 2·n]".
/// They name only the period if the quotients are too long for a caption.
pub(crate) fn values_of(family: &Family) -> Phrase {
    /// The most quotients of a caption that are not in a run, which LaTeX abbreviates.
    const MOST_QUOTIENTS: usize = 60;

    let (reading, d) = (Reading::new(family, Detail::Compact), Phrase::name("D"));
    let (form, period) = (family.form(), &reading.period);
    // Twelve is a multiple of the length of every block whose runs are abbreviated.
    let is_new = |&index: &usize| index < 12 || period[index] != period[index - 12];
    let new_terms = Vec::from_iter((0..period.len()).filter(is_new).take(MOST_QUOTIENTS + 1));
    let length: usize = new_terms.iter().map(|&index| period[index].to_string().len()).sum();
    let clashes = reading.variables.iter().any(|variable| variable == "D");
    if new_terms.len() > MOST_QUOTIENTS || length > LONGEST || clashes {
        return phrase![
            d,
            " with given quotients, for which ",
            root_of_d(form),
            format!(" has period {}", family.period())
        ];
    }
    let letters = Letters::new(&Names::default(), reading.variables.iter().map(String::as_str))
        .typeset(period);
    let f =
        reading.result(Quantity::F).filter(|f| reading.is_whole && f.to_string().len() <= LONGEST);
    let fraction = Phrase::continued_fraction(
        letters.expression(&reading.a0).into(),
        Phrase::list(period.iter().map(|term| letters.expression(term))),
    );
    let value = f.map(|f| phrase![EQUALS, f.clone(), ","]);
    phrase![d, value, " for which ", root_of_d(form), EQUALS, fraction]
}

/// Returns the caption of the steps of √d or (1 + √d)/2, for a table with the columns `fields`.
pub(crate) fn steps_of_number(form: Form, d: &BigInt, fields: &[Field]) -> Phrase {
    steps(form, phrase![" for ", Phrase::name("D"), EQUALS, Phrase::number(d.clone())], fields)
}

/// Returns the caption of the steps of `family`, for a table with the columns `fields`.
pub(crate) fn steps_of_family(family: &Family, fields: &[Field]) -> Phrase {
    let reading = Reading::new(family, Detail::Compact);
    let (hypotheses, letters) = (Hypotheses::of(&reading), Letters::default());
    let f =
        reading.result(Quantity::F).filter(|f| reading.is_whole && f.to_string().len() <= LONGEST);
    let f = f.map(|f| phrase![" for ", Phrase::name("D"), EQUALS, f.clone()]);
    let conditions =
        hypotheses.conditions(false, &letters).map(|conditions| phrase![", if ", conditions]);
    let variables = hypotheses.variables.map(|variables| phrase![", with ", variables]);
    steps(family.form(), phrase![f, variables, conditions], fields)
}

/// Returns the caption of a table of steps with the columns `fields`. `which` says for which D it holds.
fn steps(form: Form, which: Phrase, fields: &[Field]) -> Phrase {
    let [p, q, a] = ['P', 'Q', 'a'].map(|stem| Letters::default().indexed(stem, "i"));
    let complete = phrase![OPEN, p, PLUS, Phrase::root(Phrase::name("D")), CLOSE, OVER, q];
    let has_convergents = fields.iter().any(|field| matches!(field, Field::X | Field::Y));
    let convergents = has_convergents
        .then(|| phrase![" and the convergents ", Phrase::name("x"), OVER, Phrase::name("y")]);
    let lead = phrase![
        "The complete quotients ",
        complete,
        if has_convergents { "," } else { " and" },
        " their integer parts ",
        a
    ];
    phrase![lead, convergents, " of ", root_of_d(form), which, "."]
}
