//! Builders from whole continued fractions, checked against all that the text says of them.
//!
//! A *whole* continued fraction is typed with a0 and all of its period, as in `[n; n, 2n]`. Its
//! *radicand* is the D for which it is √D or (1 + √D)/2.

use super::builder::FamilyBuilder;
use super::names;
use crate::algebra::TypedPolynomial;
use crate::algebra::construction::continuants;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Integers, Magnitude, Ring, Variables, log2};
use crate::decided::Decided;
use crate::error::{Error, ErrorKind, Result, brief, joined};
use crate::limits::Limits;
use crate::lower::{Equality, OtherSide, Radicand, TypedFraction, is_shifted};
use crate::message::{Message, Setting};
use crate::sequence::{Parity, require_palindrome};
use crate::syntax::OTHER_FRACTION;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

/// The D of a continued fraction, as a fraction that need not be in lowest terms.
struct Ratio<V> {
    numerator: V,
    /// The continuant Q_n of the fraction's quotients.
    denominator: V,
}

impl FamilyBuilder {
    /// Returns the builder of a typed continued fraction. Its last term says which form it has, and
    /// that form must agree with the one that was `chosen`, if any.
    pub fn of_fraction(
        chosen: Option<Form>,
        TypedFraction { form, a0, quotients: period, closing, other_sides }: TypedFraction,
        limits: &Limits,
    ) -> Result<Self> {
        a0.names().into_iter().try_for_each(names::check_variable)?;
        let form = Form::agreed(chosen, Some(form))?;
        require_palindrome(&period, |left, right| is_shifted(left, 0, right, limits)).map_err(
            |error| {
                error
                    .with_heading("the period without its last term")
                    .followed_by(format!(", so this is {OTHER_FRACTION}"))
            },
        )?;
        let mut builder = Self::of_palindrome(form, period, limits)?;
        builder.t = builder.t.names.iter().map(String::as_str).chain(a0.names()).collect();
        builder.require_whole_radicand(&a0, limits)?;
        other_sides.iter().try_for_each(|side| builder.check_other_side(side, &a0, limits))?;
        let radicands = other_sides.iter().filter_map(|side| match &side.claim {
            Equality::Root(Radicand { d, .. }) => Some(d),
            _ => None,
        });
        let quotients = std::mem::take(&mut builder.provenance.spellings);
        builder.keep_spellings(radicands.chain([&a0, &closing]).chain(&quotients));
        Ok(Self { a0: Some(a0), is_whole_fraction: true, ..builder })
    }

    /// Computes in `ring` the D whose continued fraction has the integer part `a0` and the
    /// builder's quotients. `half` has the values of the first half of the quotients.
    fn radicand<R: Ring>(&self, ring: &mut R, a0: &R::Value, half: &[R::Value]) -> Ratio<R::Value> {
        let whole = continuants(ring, self.form, self.length, |_, index| half[index].clone());
        let root = self.form.root_of_a0(ring, a0);
        let closing = self.form.closing(ring, &root);
        // D = root² + e for √D, and root² + 4e for (1 + √D)/2. Here the root is a0 or 2·a0 − 1, and
        // the excess e is (closing·P_n + P_{n-1})/Q_n.
        let excess_times_q = ring.mul_add(&closing, &whole.p, &whole.r);
        let square = ring.square(&root);
        let scaled_excess_times_q = self.form.scaled(ring, &excess_times_q, 2);
        Ratio {
            numerator: ring.mul_add(&square, &whole.q, &scaled_excess_times_q),
            denominator: whole.q,
        }
    }

    /// Refuses a fraction of positive numbers whose D is not an integer of its form. The rules of the family
    /// would refuse it too, but in terms of t0 and of settings that do not apply to a whole fraction.
    fn require_whole_radicand(&self, a0: &TypedPolynomial, limits: &Limits) -> Result<()> {
        let positive = |term: &TypedPolynomial| {
            term.numerator
                .as_int()
                .filter(|value| value.is_positive() && term.denominator.is_one())
                .cloned()
        };
        let (Some(a0), Some(half)) =
            (positive(a0), self.half.iter().map(positive).collect::<Option<Vec<_>>>())
        else {
            return Ok(());
        };
        let Ratio { numerator: bits, .. } =
            self.radicand(&mut Magnitude, &log2(&a0), &Vec::from_iter(half.iter().map(log2)));
        // The numerator has up to twice the digits of the values that the limit is about.
        limits.check_bits("the family's numbers", bits / 2.0)?;
        let Ratio { numerator, denominator: q } = self.radicand(&mut Integers, &a0, &half);
        let (d, remainder) = numerator.div_rem(&q);
        if remainder == BigInt::ZERO && self.form.applies_to(&d) {
            return Ok(());
        }
        let parities = half.iter().map(Integer::is_odd).collect();
        // Parities that one form rules out belong to the other, so the example is then of that
        // form.
        let (kind, example_form) = match Parity::from_half(self.form, self.length, parities) {
            Some(_) => (ErrorKind::OutsideDomain, self.form),
            None => (ErrorKind::NotPermissible, Form::of_closing(self.form == Form::Sqrt)),
        };
        let which = if self.form == Form::Sqrt { "an integer D" } else { "a D that is 1 modulo 4" };
        let mut message =
            format!("this is not {} for {which}, but {OTHER_FRACTION}", self.form.of("D"));
        if q.bits() < 100 {
            let value = TypedPolynomial::new(Formula::Int(numerator), q);
            message += &format!(": {}", self.form.of(brief(value)));
        }
        message.extend(self.least_fraction(example_form, limits));
        Err(Error::new(kind, message))
    }

    /// Returns a sentence that gives the least D of `form` with the builder's quotients, which are
    /// numbers. Returns `None` if that family is refused.
    fn least_fraction(&self, form: Form, limits: &Limits) -> Option<String> {
        let family = Self { form, ..self.clone() }.finish(1, limits).ok()?;
        let least = family.members(&[]).ok()?.next()?.solution;
        let closing = &least.a0 * 2u8 - form.closing_parity();
        let period = joined(family.quotients().into_iter().chain([closing.to_string()]), ",");
        Some(format!(
            ". The least D with these quotients has {} = {}",
            form.of(brief(least.d)),
            brief(format!("[{};{period}]", least.a0))
        ))
    }

    /// Refuses a `side` that is typed as equal to this continued fraction and is not.
    fn check_other_side(
        &self,
        side: &OtherSide,
        a0: &TypedPolynomial,
        limits: &Limits,
    ) -> Result<()> {
        let is_same_form = |form: &Option<Form>| form.is_none_or(|form| form == self.form);
        let advice = match &side.claim {
            Equality::Name(form) if is_same_form(form) => return Ok(()),
            Equality::Name(_) => {
                format!("its last term makes it that of {}", self.form.of("D")).into()
            }
            Equality::Rational => "a periodic continued fraction is irrational".into(),
            Equality::Root(Radicand { d, form })
                if is_same_form(form) && self.has_radicand(d, a0, limits)? =>
            {
                return Ok(());
            }
            Equality::Root(..) => {
                Message::from(Setting::Recognise) + " finds the continued fraction of a root"
            }
        };
        let cause = Message::from(format!("this is not the continued fraction of {}; ", side.text));
        Err(Error::new(ErrorKind::OutsideDomain, cause + advice))
    }

    /// Whether the fraction with the integer part `a0` and the builder's quotients is of the root
    /// of `d`. Fails if the two are too long to compare.
    fn has_radicand(
        &self,
        d: &TypedPolynomial,
        a0: &TypedPolynomial,
        limits: &Limits,
    ) -> Result<bool> {
        let variables: Variables =
            self.t.names.iter().map(String::as_str).chain(d.names()).collect();
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let mut compare = || -> Decided<bool> {
            let Ratio { numerator, denominator } = self.expanded_radicand(a0, &mut ring)?;
            let d = d.rational(&mut ring, |name| variables.position(name).unwrap_or(0))?;
            Ok(ring.mul(&d, &denominator)? == numerator)
        };
        compare().map_err(|_| {
            Error::past_limit("terms", "the two sides of the equation are too long to compare")
        })
    }

    /// Whether the D of this whole fraction is a polynomial, though its coefficients may be
    /// fractions. Returns `false` if D is too long to tell.
    pub(super) fn has_polynomial_radicand(&self, limits: &Limits) -> bool {
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let Some(a0) = &self.a0 else { return false };
        self.expanded_radicand(a0, &mut ring)
            .and_then(|Ratio { numerator, denominator }| ring.divide(&numerator, &denominator))
            .is_ok_and(|[_, remainder]| remainder.is_zero())
    }

    /// Returns the D of the fraction with the integer part `a0` and the builder's quotients, with
    /// its numerator and denominator multiplied out.
    fn expanded_radicand(
        &self,
        a0: &TypedPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<Ratio<RationalPolynomial>> {
        let mut expanded = |typed: &TypedPolynomial| {
            typed.rational(ring, |name| self.t.position(name).unwrap_or(0))
        };
        let half = Vec::from_iter(self.half.iter().map(&mut expanded));
        let a0 = expanded(a0);
        let Ratio { numerator, denominator } = self.radicand(ring, &a0, &half);
        Ok(Ratio { numerator: numerator?, denominator: denominator? })
    }
}
