//! Builders from a typed polynomial: one for each residue class on which its root has a fixed
//! period.

use super::builder::FamilyBuilder;
use super::integral::{class_substitutions, fractional_values, whole_parts};
use super::names;
use crate::algebra::class::PointClass;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, TypedPolynomial, Variables};
use crate::bind::Value;
use crate::budgets;
use crate::decided::Decided;
use crate::error::{Error, ErrorKind, Result, joined};
use crate::family::Provenance;
use crate::limits::Limits;
use crate::lower::Radicand;
use crate::message::Message;
use crate::recognise::{Answer, PeriodicClass, Status};

/// The builders that one typed text gives.
#[derive(Debug)]
pub(super) struct TextBuilders {
    /// A builder for each residue class of a polynomial, or the one builder of any other text.
    pub builders: Vec<FamilyBuilder>,
    /// A note on why the other residue classes have no family, or `None` if there are no others.
    pub note: Option<Message>,
    /// The kind of error for a point on another residue class: it is outside the domain, or its
    /// period is undecided.
    pub rest: ErrorKind,
}

impl From<FamilyBuilder> for TextBuilders {
    fn from(builder: FamilyBuilder) -> Self {
        Self { builders: vec![builder], note: None, rest: ErrorKind::OutsideDomain }
    }
}

impl TextBuilders {
    /// Returns the builders of the polynomial `radicand`, which messages call `name`. A residue
    /// class is split further until the quotients, and the `values` that the polynomial was given,
    /// have integer coefficients. Fails if no class has a fixed period.
    pub fn of_polynomial(
        form: Option<Form>,
        radicand: Radicand,
        name: &str,
        values: &[Value],
        limits: &Limits,
    ) -> Result<Self> {
        let answer = Answer::of(radicand, form, limits)?;
        answer.names.iter().try_for_each(|name| names::check_variable(name))?;
        let too_long = || Error::past_limit("terms", "the families are too long to write out");
        let mut ring = BudgetedRing::new(budgets::REWRITING_FACTOR * limits.terms as f64);
        let variables = Variables::from_iter(answer.names.iter().map(String::as_str));
        let fractions = fractional_values(values, &variables)
            .map(|value| value.rational(&mut ring, |name| variables.position(name).unwrap_or(0)));
        let fractions: Vec<_> = fractions.collect::<Decided<_>>().map_err(|_| too_long())?;
        let mut builders = Vec::new();
        for row in &answer.rows {
            builders.extend(
                builders_of_row(&answer, row, &fractions, &mut ring).map_err(|_| too_long())?,
            );
        }
        let rest = match answer.rest {
            Some(Status::Undecided) => ErrorKind::Undecided,
            _ => ErrorKind::OutsideDomain,
        };
        let others = why_no_family(&answer, limits);
        if builders.is_empty() {
            let verdict =
                if rest == ErrorKind::Undecided { "no known family" } else { "no family" };
            let others = if others.is_empty() { "a variable is no integer".into() } else { others };
            return Err(Error::new(
                rest,
                Message::from(format!("{name} has {verdict}: ")) + others,
            ));
        }
        // Nobody would write m² + m as ((2m + 1)² − 1)/4.
        let is_whole = answer.form != Form::Sqrt || answer.outside.is_empty();
        builders
            .iter_mut()
            .for_each(|builder| builder.keep_spellings(is_whole.then_some(&answer.typed)));
        let note = (!others.is_empty())
            .then(|| Message::from(format!("on the other residue classes of {name}, ")) + others);
        Ok(Self { builders, note, rest })
    }

    /// Returns the share of all integer points that the residue classes of the builders hold.
    pub fn density(&self) -> f64 {
        let bits = |builder: &FamilyBuilder| -> f64 {
            builder
                .provenance
                .substitutions
                .iter()
                .map(|of| crate::algebra::log2(&of.class.modulus))
                .sum()
        };
        self.builders.iter().map(|builder| (-bits(builder)).exp2()).sum()
    }
}

/// Returns the words that say what holds on the residue classes of `answer` that have no family.
fn why_no_family(answer: &Answer, limits: &Limits) -> Message {
    let rest = answer.rest.as_ref().map(|status| match status {
        Status::Unbounded => "its period is unbounded".into(),
        Status::Square => "it is a square".into(),
        _ => Message::from("its period is undecided") + answer.advice(limits),
    });
    let outside = (!answer.outside.is_empty()).then(|| match answer.form {
        Form::Sqrt => "it is no integer".into(),
        Form::Omega => "it is not 1 modulo 4".into(),
    });
    Message::joined(outside.into_iter().chain(rest), ", or ")
}

/// Returns the builders of one `row` of a polynomial's `answer`: one for each part of its residue
/// class on which the quotients, 2·t0 and the `fractions` have integer coefficients.
fn builders_of_row(
    answer: &Answer,
    row: &PeriodicClass,
    fractions: &[RationalPolynomial],
    ring: &mut BudgetedRing,
) -> Decided<Vec<FamilyBuilder>> {
    let length = row.quotients.len();
    let half = &row.quotients[..length.div_ceil(2)];
    let polynomials = [half, std::slice::from_ref(&row.twice_t0)].concat();
    let builder = |class: PointClass, ring: &mut BudgetedRing| -> Decided<FamilyBuilder> {
        let substitutions = class_substitutions(&answer.names, &class, &answer.names);
        let renamed = |name: &String| {
            substitutions
                .iter()
                .find(|substitution| substitution.variable == *name)
                .map_or(name.clone(), |substitution| substitution.inner.clone())
        };
        let names: Vec<String> = answer.names.iter().map(renamed).collect();
        let mut formula = |polynomial: &RationalPolynomial| -> Decided<Formula> {
            Ok(class.in_steps(polynomial, ring)?.formula(|index| Formula::name(&names[index])))
        };
        let formulas: Vec<Formula> = half.iter().map(&mut formula).collect::<Decided<_>>()?;
        let t0 = Some(T0::Halves(formula(&row.twice_t0)?).in_lowest_terms());
        let t = names.iter().map(String::as_str).collect::<Variables>();
        let half = formulas.into_iter().map(TypedPolynomial::from).collect();
        let (suffix, title) = (names::class_suffix(&substitutions), joined(&substitutions, ", "));
        let mut builder =
            FamilyBuilder { t0, suffix, title, ..FamilyBuilder::new(answer.form, length, half, t) };
        builder.provenance = Provenance { substitutions, is_explicit: true, ..builder.provenance };
        Ok(builder)
    };
    let mut builders = Vec::new();
    for part in whole_parts(&row.class, fractions, ring)? {
        for class in part.with_whole_coefficients(&polynomials, ring)? {
            builders.push(builder(class, ring)?);
        }
    }
    Ok(builders)
}
