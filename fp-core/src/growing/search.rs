//! The search through the residue classes of the exponent, for a D that is a polynomial in a^k.
//!
//! The moduli are tried in ascending order. Three large values of a class suggest what holds on it,
//! and a class gets a verdict only once that has been proved.

use super::base::{common_base, least_root, logarithm};
use super::bounds::{Sharp, large_values, sharpest};
use super::check::{Checked, Region, check};
use super::class::Class;
use super::exponential::{Exponential, Names, in_steps, least_exponent, slope};
use super::guess::{Period, Samples, Shape};
use super::table::{Attempt, Failure, Poly, Progression, T, Table};
use super::table::{base_at, later, optional, power, require};
use crate::algebra::rational::BudgetedRing;
use crate::algebra::{Form, log2};
use crate::budgets;
use crate::limits::Limits;
use crate::recognise::polynomial_root;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use std::collections::HashMap;

/// The most values of n that a theorem with parameters may leave out, beyond those at which a run
/// would have a negative count.
pub(super) const MOST_SKIPPED: u32 = 5;

/// What has been proved on a residue class.
pub(super) enum Outcome {
    /// The continued fraction is that of this table.
    Table(Box<Checked>),
    Square,
    /// D is no integer, or for (1 + √D)/2 is not 1 modulo 4.
    Outside,
}

/// A residue class of the exponent, and what holds on it.
pub(super) struct Verdict {
    /// The class, or `None` for all the classes that have no verdict of their own.
    pub class: Option<Class>,
    /// The values of each parameter. In an undecided class, only their residue classes count.
    pub parameters: Vec<Progression>,
    /// The least exponent from which on the outcome holds, and that outcome. It is `None` if the
    /// class is undecided.
    pub proved: Option<(u32, Outcome)>,
}

/// What D is at one point.
#[derive(Clone, PartialEq)]
enum Sample {
    /// The period has this length.
    Period(usize),
    Square,
    /// D is not of the form. The number is the numerator of the fractional part that shows it.
    Outside(BigInt),
    /// D is negative, or the period is too long.
    Other,
}

/// The search for the period of one formula.
pub(super) struct Search<'a> {
    d: &'a Exponential,
    form: Form,
    /// The least exponent at which the formula has no negative power.
    least: u32,
    /// The most terms of a period, for each unit of the exponent.
    pub terms_per_exponent: usize,
    /// The greatest modulus of which every class has been tried, or is to be tried.
    pub greatest_modulus: u32,
    samples: HashMap<(u32, Vec<BigInt>), Sample>,
}

/// A residue class that is being tried.
#[derive(Clone, Copy)]
struct Trial<'a> {
    modulus: u32,
    /// The least exponent of the class, at which n = 0.
    first: u32,
    /// An n at which the powers are large beside the coefficients.
    large: u32,
    /// Large values of the parameters.
    parameters: &'a [Progression],
}

impl Trial<'_> {
    fn exponent(self, n: u32) -> u32 {
        self.first + self.modulus * n
    }

    fn point(self) -> Vec<BigInt> {
        self.parameters.iter().map(|values| values.start.clone()).collect()
    }

    /// Returns the most values of n that a claim may leave out.
    fn most_skipped(self) -> u32 {
        if self.parameters.is_empty() { self.large } else { MOST_SKIPPED }
    }
}

/// Returns the work that a growing family with these `names` may take.
pub(super) fn budget(names: &Names, limits: &Limits) -> BudgetedRing {
    let factor = if names.parameters.is_empty() { 1.0 } else { 2.0 };
    BudgetedRing::new(factor * budgets::GROWING_WORK * limits.effort as f64)
}

impl<'a> Search<'a> {
    pub fn new(d: &'a Exponential, names: &Names, form: Form, limits: &Limits) -> Self {
        let scale = (limits.effort as f64 / Limits::default().effort as f64).cbrt();
        let moduli = budgets::EXPONENT_MODULI[usize::from(!names.parameters.is_empty())];
        Self {
            d,
            form,
            least: least_exponent(&d.exponents),
            terms_per_exponent: (budgets::TERMS_PER_EXPONENT * scale).round().max(1.0) as usize,
            greatest_modulus: (moduli * scale).round().clamp(1.0, 3600.0) as u32,
            samples: HashMap::new(),
        }
    }

    /// Returns large values for the parameters.
    fn large_values(&self, names: &Names) -> Vec<Progression> {
        large_values(names.parameters.len(), self.d.bases.iter().chain([&self.d.expanded]))
    }

    /// Returns the one verdict of a formula that is not searched.
    pub fn without_verdicts(&self, names: &Names) -> Vec<Verdict> {
        undecided(&[], &self.large_values(names))
    }

    /// Returns a verdict for each residue class. Where a class has none for all large values of the
    /// parameters, the even and the odd values of one parameter are tried apart.
    pub fn verdicts(&mut self, names: &Names, ring: &mut BudgetedRing) -> Vec<Verdict> {
        let large = self.large_values(names);
        let (mut verdicts, reached) = self.classes(&large, &[], ring);
        self.greatest_modulus = reached;
        let taken = Vec::from_iter(verdicts.iter().filter_map(|verdict| verdict.class));
        let mut rest = undecided(&taken, &large);
        for position in 0..large.len() {
            let (mut found, mut others) = (Vec::new(), Vec::new());
            for parity in [0u8, 1] {
                let mut values = large.clone();
                values[position] =
                    Progression { start: &large[position].start * 2 + parity, step: 2 };
                let (more, _) = self.classes(&values, &taken, ring);
                let classes = taken.iter().copied().chain(more.iter().filter_map(|it| it.class));
                others.extend(undecided(&Vec::from_iter(classes), &values));
                found.extend(more);
            }
            if !found.is_empty() {
                verdicts.extend(found);
                rest = others;
                break;
            }
        }
        verdicts.extend(rest);
        verdicts
    }

    /// Returns the verdicts that can be proved for these values of the `parameters`, on classes that
    /// meet none that is `taken`. Also returns the greatest modulus that was tried in full.
    fn classes(
        &mut self,
        parameters: &[Progression],
        taken: &[Class],
        ring: &mut BudgetedRing,
    ) -> (Vec<Verdict>, u32) {
        let (mut taken, mut verdicts) = (taken.to_vec(), Vec::new());
        let large = self.large_exponent(parameters);
        for modulus in 1..=self.greatest_modulus {
            for class in (0..modulus).map(|residue| Class { modulus, residue }) {
                if taken.iter().any(|&other| class.meets(other)) {
                    continue;
                }
                let first = class.first_from(self.least);
                let trial = Trial { modulus, first, large: large.div_ceil(modulus), parameters };
                match self.class(trial, ring) {
                    Ok(Sharp { skipped, parameters, proof }) => {
                        let proved = Some((trial.exponent(skipped), proof));
                        verdicts.push(Verdict { class: Some(class), parameters, proved });
                        taken.push(class);
                    }
                    Err(Failure::NotFound) => {}
                    Err(Failure::OverBudget) => return (verdicts, modulus - 1),
                }
            }
        }
        (verdicts, self.greatest_modulus)
    }

    /// Returns by how much the least exponent must grow to make every power large beside the
    /// coefficients, at the least of these values of the `parameters`.
    fn large_exponent(&self, parameters: &[Progression]) -> u32 {
        let Exponential { expanded, bases, exponents, .. } = self.d;
        let point = Vec::from_iter(parameters.iter().map(|values| values.start.clone()));
        let (mut bits, mut slowest) = (expanded.longest_bits() as f64, f64::INFINITY);
        bits += point.iter().map(log2).fold(0.0, f64::max) * expanded.degree() as f64;
        for (base, exponent) in bases.iter().zip(exponents) {
            let [slope, constant] = [slope(exponent, T), exponent.constant_term()]
                .map(|part| part.to_f64().unwrap_or_default() * log2(&base_at(base, &point)));
            bits += constant.max(0.0);
            slowest = if slope > 0.0 { slowest.min(slope) } else { slowest };
        }
        (16.0 + 2.0 * bits / slowest).min(1e6) as u32
    }

    /// Returns (D − 1)/4 for (1 + √D)/2, and D for √D. This is an integer just where D has the form.
    fn whole_if_of_form(&self, d: &Poly) -> Poly {
        let square = BigInt::from(self.form.denominator()).pow(2);
        d.plus(-i16::from(self.form.closing_parity())).scaled(&1.into(), &square)
    }

    /// Returns the discriminant that goes with `d`.
    fn discriminant(&self, d: &Poly) -> Poly {
        d.scaled(&self.form.closing_factor().pow(2).into(), &1.into())
    }

    /// Returns the period at the exponent `k` and the values `point`, or else what D is there.
    fn period(
        &self,
        k: u32,
        point: &[BigInt],
        ring: &mut BudgetedRing,
    ) -> Attempt<Result<Period, Sample>> {
        let numerator = Poly::constant(self.d.numerator_at(k, point, ring)?);
        let d = numerator.scaled(&1.into(), self.d.expanded.denominator());
        let scaled = self.whole_if_of_form(&d).scaled(&self.common_denominator(), &1.into());
        let fraction = scaled.constant_term().mod_floor(&self.common_denominator());
        let discriminant = self.discriminant(&d).constant_term();
        ring.spend(20.0 + (discriminant.bits() as f64 / 256.0).powi(2))?;
        Ok(match () {
            () if discriminant.is_negative() => Err(Sample::Other),
            () if !fraction.is_zero() => Err(Sample::Outside(fraction)),
            () if discriminant.sqrt().pow(2) == discriminant => Err(Sample::Square),
            () => {
                let longest = self.terms_per_exponent * (k as usize + 2);
                optional(Period::of(&discriminant, longest, ring))?.ok_or(Sample::Other)
            }
        })
    }

    /// Returns a multiple of the denominator of every value of [`whole_if_of_form`](Self::whole_if_of_form).
    fn common_denominator(&self) -> BigInt {
        self.d.expanded.denominator() * 4
    }

    fn sample(&mut self, k: u32, point: Vec<BigInt>, ring: &mut BudgetedRing) -> Attempt<Sample> {
        let key = (k, point);
        if !self.samples.contains_key(&key) {
            let period = self.period(k, &key.1, ring)?;
            let sample = period.map_or_else(|other| other, |it| Sample::Period(it.terms.len()));
            self.samples.insert(key.clone(), sample);
        }
        require(self.samples[&key] != Sample::Other).map(|()| self.samples[&key].clone())
    }

    /// Finds and proves what holds on one class.
    fn class(&mut self, trial: Trial, ring: &mut BudgetedRing) -> Attempt<Sharp<Outcome>> {
        let mut sample =
            |more: u32| self.sample(trial.exponent(trial.large + more), trial.point(), ring);
        let samples = [sample(0)?, sample(1)?, sample(2)?];
        let growth = match samples {
            [Sample::Period(a), Sample::Period(b), Sample::Period(c)] if a + c == 2 * b => {
                b.checked_sub(a)
            }
            [Sample::Period(_), ..] => None,
            ref other => other.iter().all(|it| *it == other[0]).then_some(0),
        };
        let growth = growth.ok_or(Failure::NotFound)?;
        for (position, values) in trial.parameters.iter().enumerate() {
            let mut neighbour = trial.point();
            neighbour[position] += values.step;
            require(self.sample(trial.exponent(trial.large), neighbour, ring)? == samples[0])?;
        }
        let terms =
            self.d.terms(&in_steps(trial.first, trial.modulus), &Poly::constant(0), ring)?;
        let base = common_base(terms.growths(), ring)?;
        let root = least_root(&base, &self.d.positive_bases(), ring)?;
        let is_period = matches!(samples[0], Sample::Period(_));
        // The greatest base gives the lowest degrees, but √D may need a root of that base.
        let steps = logarithm(&base, &root, ring)?;
        for divisor in (1..=steps).rev().filter(|divisor| steps.is_multiple_of(*divisor)) {
            let base = power(&root, divisor, ring)?;
            let d = terms.in_powers_of(&base, ring)?;
            let attempt = match is_period {
                true => self.table(trial, growth, &base, &d, ring),
                false => self.without_period(trial, &samples[0], &base, &d, ring),
            };
            if let Some(found) = optional(attempt)? {
                return Ok(found);
            }
        }
        Err(Failure::NotFound)
    }

    /// Proves that `d`, a polynomial in powers of `base`, is always what it is at the `sample`: a
    /// square, or not of the form.
    fn without_period(
        &self,
        trial: Trial,
        sample: &Sample,
        base: &Poly,
        d: &Poly,
        ring: &mut BudgetedRing,
    ) -> Attempt<Sharp<Outcome>> {
        let mut natural = self.whole_if_of_form(d);
        match sample {
            Sample::Outside(fraction) => {
                natural = &natural
                    - &Poly::constant(fraction.clone())
                        .scaled(&1.into(), &self.common_denominator())
            }
            _ => require(polynomial_root(d, ring).is_ok_and(|root| root.rest.is_zero()))?,
        }
        sharpest(trial.parameters, trial.most_skipped(), ring, |skipped, parameters, ring| {
            let region = Region { base, parameters, least_blocks: 0 };
            region.natural(base.plus(-1), ring)?;
            region.natural(later(&natural, base, skipped, ring)?, ring)?;
            Ok(if *sample == Sample::Square { Outcome::Square } else { Outcome::Outside })
        })
    }

    /// Guesses and proves the table of `d`, a polynomial in powers of `base` whose period has
    /// `growth` more terms at each n.
    fn table(
        &self,
        trial: Trial,
        growth: usize,
        base: &Poly,
        d: &Poly,
        ring: &mut BudgetedRing,
    ) -> Attempt<Sharp<Outcome>> {
        let degree = d.terms().map(|(monomial, _)| monomial.exponent(T) as u32).max().unwrap_or(0);
        // The closing quotient is about √Δ, which needs an even degree.
        let degree = require(degree % 2 == 0).map(|()| degree / 2)?;
        let period = |n: u32, point: &[BigInt], ring: &mut BudgetedRing| {
            self.period(trial.exponent(n), point, ring)?.map_err(|_| Failure::NotFound)
        };
        let (n, point) = (3 * trial.large + 4 * degree + 8, trial.point());
        let whole =
            Shape::of(&period(n, &point, ring)?, n, growth, &base_at(base, &point), degree, ring)?;
        // A polynomial in a parameter may have a denominator that only a later n cancels, or that
        // only the outer blocks of a run have.
        let (trimmed, has_parameters) = (whole.trimmed(), !trial.parameters.is_empty());
        let firsts = whole.first()..=whole.first() + if has_parameters { MOST_SKIPPED } else { 0 };
        let shapes = firsts.flat_map(|first| {
            let is_other = has_parameters && growth > 0 && trimmed.first() <= first;
            [(&whole, first)].into_iter().chain(is_other.then_some((&trimmed, first)))
        });
        for (shape, first) in shapes {
            let (large, parameters) = (trial.large.max(first + 1), trial.parameters);
            let samples =
                Samples { shape, base, degree, first, large, parameters, period: &period };
            let Some(guess) = optional(samples.table(ring))? else { continue };
            let table =
                Table { discriminant: later(&self.discriminant(d), base, first, ring)?, ..guess };
            let found =
                sharpest(parameters, trial.most_skipped(), ring, |skipped, values, ring| {
                    Ok(Outcome::Table(
                        check(table.later(skipped, ring)?, self.form, values, ring)?.into(),
                    ))
                })?;
            return Ok(Sharp { skipped: found.skipped + first, ..found });
        }
        Err(Failure::NotFound)
    }
}

/// Returns the verdicts for the classes other than those `taken`, with these `parameters`.
fn undecided(taken: &[Class], parameters: &[Progression]) -> Vec<Verdict> {
    let classes =
        Class::others(taken).map_or(vec![None], |all| all.into_iter().map(Some).collect());
    let verdict = |class| Verdict { class, parameters: parameters.to_vec(), proved: None };
    classes.into_iter().map(verdict).collect()
}
