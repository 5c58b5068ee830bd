//! A product of surds, written with powers of two simple ones if it can be.
//!
//! One numerical sample suggests the exponents, and exact division then confirms them.

use super::{Factor, Field, Surd};
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::budgets;
use crate::decided::Decided;
use crate::growing::base::without_powers;
use crate::growing::table::{Poly, Progression, T, base_at, numerator_at, power};
use crate::recognise::polynomial_root;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;

/// The greatest size of an exponent that is tried.
const MOST: usize = 64;

/// A number u + v·√D up to a rational factor, as [u, v].
type Pair = [BigInt; 2];

/// The values of surds at one large point.
struct Sample {
    point: Vec<BigInt>,
    t: BigInt,
    d: BigInt,
}

impl Sample {
    fn new(field: &Field, parameters: &[Progression]) -> Self {
        let value =
            |(values, more): (&Progression, u32)| &values.start + values.step * (7 + 3 * more);
        let point = Vec::from_iter(parameters.iter().zip(0..).map(value));
        let base = base_at(field.base, &point);
        let t = base.pow(2 + (64 / base.bits().max(1)) as u32);
        let d = numerator_at(&field.d, [&t; 3], &point) / field.d.denominator();
        Self { point, t, d }
    }

    fn pair(&self, [u, v, _]: &Surd) -> Pair {
        [u, v].map(|part| numerator_at(part, [&self.t; 3], &self.point))
    }

    fn times(&self, [u, v]: &Pair, [x, y]: &Pair) -> Pair {
        [u * x + v * y * &self.d, u * y + v * x]
    }

    /// Returns the powers of `surd` from the exponent 0 on.
    fn powers(&self, surd: &Surd) -> Vec<Pair> {
        let (base, one) = (self.pair(surd), [BigInt::one(), BigInt::zero()]);
        std::iter::successors(Some(one), |last| Some(self.times(last, &base)))
            .take(MOST + 1)
            .collect()
    }
}

/// Returns the exponent, of either sign, at which one of `powers` is a rational multiple of `pair`.
fn exponent_among(powers: &[Pair], [u, v]: &Pair) -> Option<i64> {
    powers.iter().zip(0..).find_map(|([x, y], exponent)| match (u * y, v * x) {
        (left, right) if left == right => Some(exponent),
        (left, right) => (left == -right).then_some(-exponent),
    })
}

impl Field<'_> {
    /// Returns some different surds u + √D, halved for (1 + √D)/2, whose norm is a fixed
    /// multiple of a power of T. `forms` are the middle coefficients of some forms of the period.
    pub(super) fn simple_surds(&self, forms: impl Iterator<Item = Poly>) -> Vec<Surd> {
        let degree = self.d.terms().map(|(monomial, _)| monomial.exponent(T)).max();
        let root = |value: &Poly| {
            let root = polynomial_root(
                &value.scaled(&value.denominator().pow(2), &1.into()),
                &mut BudgetedRing::new(budgets::SURD),
            );
            root.ok().map(|root| root.part.scaled(&1.into(), value.denominator()))
        };
        let [highest, lowest] = [degree, Some(0)]
            .map(|it| root(&self.d.keeping(|monomial, _| Some(monomial.exponent(T)) == it)));
        // D less the square of such a u has neither its highest nor its lowest power.
        let ends =
            highest.zip(lowest).into_iter().flat_map(|(high, low)| [&high + &low, &high - &low]);
        let mut forms = forms.map(|b| b.scaled(&1.into(), &self.form.closing_factor().into()));
        let mut parts: Vec<Poly> = Vec::new();
        for u in forms.next().into_iter().chain(root(&self.d)).chain(ends).chain(forms) {
            let norm = &(&u * &u) - &self.d;
            let is_simple = norm
                .terms()
                .map(|(monomial, _)| monomial.exponent(T))
                .collect::<BTreeSet<_>>()
                .len()
                == 1;
            parts.extend((is_simple && !parts.contains(&u)).then_some(u));
        }
        let denominator = Poly::constant(self.form.denominator());
        let surd = |u: Poly| {
            let multiple = Poly::constant(u.denominator().clone());
            [u.numerator(), multiple, denominator.clone()]
        };
        parts.into_iter().map(surd).collect()
    }

    /// Returns `surd` over `divisor` to the power `exponent`, or `None` unless that is rational.
    fn rational_part(
        &mut self,
        surd: Surd,
        divisor: &Surd,
        exponent: i64,
    ) -> Decided<Option<Surd>> {
        Ok(Some(self.times_power(surd, divisor, -exponent)?).filter(|[_, v, _]| v.is_zero()))
    }

    /// Returns the w for which the `rational` surd is 1/w^`degree`, or `None` if none is found.
    fn denominator_root(&mut self, [u, _, w]: &Surd, degree: u32) -> Decided<Option<Poly>> {
        let (count, rest) = match self.base.terms().len() {
            1 => (0, w.clone()),
            _ => without_powers(w, self.base, self.ring)?,
        };
        let root = rest.terms().next().map(|(monomial, coefficient)| {
            let powers = monomial
                .powers()
                .map(|(position, exponent)| (position, exponent / u64::from(degree)));
            Poly::new([(Monomial::new(powers), coefficient.abs().nth_root(degree))], BigInt::one())
        });
        let root = &root.unwrap_or(rest) * &power(self.base, count / degree, self.ring)?;
        Ok((*u == Poly::constant(1) && power(&root, degree, self.ring)? == *w).then_some(root))
    }

    /// Returns the product of `rest` and the `factors` as a fraction and a new list of factors, which
    /// are among the `simple` surds where they can be.
    pub(super) fn shortened(
        &mut self,
        rest: Surd,
        mut factors: Vec<Factor>,
        simple: &[Surd],
        parameters: &[Progression],
    ) -> Decided<([Poly; 2], Vec<Factor>)> {
        let sample = Sample::new(self, parameters);
        let all_powers = Vec::from_iter(simple.iter().map(|surd| sample.powers(surd)));
        if let Some(Factor { surd, slope, constant }) = factors.first().cloned() {
            let pair = sample.pair(&surd);
            let exponents = all_powers.iter().map(|powers| exponent_among(powers, &pair));
            let root = simple
                .iter()
                .zip(exponents)
                .find_map(|(root, it)| Some((root, it.filter(|&it| it > 1)?)));
            if let Some((root, times)) = root
                && let Some(rational) = self.rational_part(surd, root, times)?
            {
                let mut root = root.clone();
                match self.denominator_root(&rational, times as u32)? {
                    Some(denominator) => root[2] = &root[2] * &denominator,
                    None => factors.push(Factor { surd: rational, slope, constant }),
                }
                factors[0] =
                    Factor { surd: root, slope: slope * times, constant: constant * times };
            }
            let (pair, of_run) = (sample.pair(&rest), sample.powers(&factors[0].surd));
            let found = (0..=MOST / 4).find_map(|m| {
                simple.iter().zip(&all_powers).find_map(|(other, powers)| {
                    let [u, v] = &powers[m];
                    Some((
                        other,
                        m as i64,
                        exponent_among(&of_run, &sample.times(&pair, &[u.clone(), -v]))?,
                    ))
                })
            });
            if let Some((other, m, e)) = found {
                let shorter = self.times_power(rest.clone(), other, -m)?;
                if let Some([u, _, mut w]) = self.rational_part(shorter, &factors[0].surd, e)? {
                    factors[0].constant += e;
                    for factor in factors.iter_mut().filter(|factor| factor.is_reciprocal()) {
                        let count;
                        (count, w) = without_powers(&w, &factor.surd[2], self.ring)?;
                        factor.constant += i64::from(count);
                    }
                    factors.insert(0, Factor { surd: other.clone(), slope: 0, constant: m });
                    return Ok(([u, w], factors));
                }
            }
        }
        factors.insert(0, Factor { surd: rest, slope: 0, constant: 1 });
        Ok(([1, 1].map(Poly::constant), factors))
    }
}
