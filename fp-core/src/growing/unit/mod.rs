//! The least solution of a growing period, as a product.
//!
//! The solution is the product of the complete quotients of one period. Block j of a run has the
//! product γ·φ_j/φ_(j+1), where γ does not depend on j, and φ_j is the product of the block's first
//! few rows. So a run of m blocks gives γ^m·φ_0/φ_m. All of this is computed in exact polynomials.

mod shorten;

use super::base::{exact_quotient, logarithm, without_powers};
use super::check::{Checked, Row};
use super::table::{Attempt, Failure, Poly, Progression, Run, Segment, T, X, Y};
use super::table::{optional, power, require, substituted};
use crate::algebra::Form;
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::decided::Decided;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The number (u + v·√D)/w, as [u, v, w].
pub(super) type Surd = [Poly; 3];

/// A surd to the power `slope`·n + `constant`.
#[derive(Clone)]
pub(super) struct Factor {
    pub surd: Surd,
    pub slope: i64,
    pub constant: i64,
}

impl Factor {
    /// Whether the surd is 1/w.
    pub fn is_reciprocal(&self) -> bool {
        self.surd[..2] == [1, 0].map(Poly::constant)
    }
}

/// The product of the complete quotients of one block of a run.
#[derive(Clone)]
pub(super) struct BlockProduct {
    /// The factor γ, which does not depend on j.
    pub constant: Surd,
    /// The number of rows whose product is φ_j.
    pub first_rows: usize,
}

/// The least solution, as the fraction `scalar` times some factors.
#[derive(Clone)]
pub(super) struct Unit {
    pub scalar: [Poly; 2],
    pub factors: Vec<Factor>,
    /// The product over a block of each run, in order.
    pub blocks: Vec<BlockProduct>,
}

/// Arithmetic on surds.
struct Field<'a> {
    form: Form,
    base: &'a Poly,
    d: Poly,
    /// Polynomials that may divide all three parts of a surd.
    divisors: Vec<Poly>,
    ring: &'a mut BudgetedRing,
}

fn scalar(numerator: Poly, denominator: Poly) -> Surd {
    [numerator, Poly::constant(0), denominator]
}

fn all<V>([u, v, w]: [Decided<V>; 3]) -> Decided<[V; 3]> {
    Ok([u?, v?, w?])
}

/// Returns `value` without the number and the monomial that divide all its terms.
fn primitive(value: &Poly) -> Poly {
    let least = |at: usize| value.terms().map(|(monomial, _)| monomial.exponent(at)).min();
    let common =
        Monomial::new(value.variables().into_iter().map(|at| (at, least(at).unwrap_or(0))));
    let terms =
        value.terms().filter_map(|(monomial, it)| Some((monomial.over(&common)?, it.clone())));
    Poly::new(terms, value.content().max(BigInt::one()))
}

impl Field<'_> {
    /// Returns `surd` with integer coefficients, and without the common factors that are found.
    fn reduced(&mut self, mut surd: Surd) -> Decided<Surd> {
        let variables = surd[2].variables().into_iter().map(Poly::variable);
        let mut waiting = [self.divisors.clone(), variables.collect()].concat();
        let mut rounds = 2;
        loop {
            while let Some(divisor) = waiting.last() {
                let mut quotients = Vec::new();
                for part in surd.iter().rev().filter(|_| divisor.degree() > 0) {
                    let Some(quotient) = exact_quotient(part, divisor, self.ring)? else { break };
                    quotients.insert(0, quotient);
                }
                match quotients.try_into() {
                    Ok(smaller) => surd = smaller,
                    Err(_) => _ = waiting.pop(),
                }
            }
            rounds -= 1;
            if rounds == 0 {
                break;
            }
            for part in &surd {
                let rest = without_powers(&primitive(part), self.base, self.ring)?;
                waiting.push(rest.1);
            }
        }
        let multiple =
            surd.iter().fold(BigInt::one(), |so_far, part| so_far.lcm(part.denominator()));
        let whole = surd.map(|part| part.scaled(&multiple, &BigInt::one()));
        let common = whole.iter().fold(BigInt::zero(), |so_far, part| so_far.gcd(&part.content()));
        let sign = if whole[2].ends_negative() { -1 } else { 1 };
        Ok(whole.map(|part| part.scaled(&sign.into(), &common)))
    }

    fn mul(&mut self, [u, v, w]: &Surd, [x, y, z]: &Surd) -> Decided<Surd> {
        let ring = &mut *self.ring;
        let (irrational, mixed) = (ring.mul(v, y)?, ring.mul(v, x)?);
        let (irrational, denominator) = (ring.mul(&irrational, &self.d)?, ring.mul(w, z)?);
        let product = [ring.mul_add(u, x, &irrational)?, ring.mul_add(u, y, &mixed)?, denominator];
        self.reduced(product)
    }

    fn inverse(&mut self, [u, v, w]: &Surd) -> Decided<Surd> {
        let (square, other) = (self.ring.square(u)?, self.ring.square(v)?);
        let norm = &square - &self.ring.mul(&other, &self.d)?;
        self.divisors.push(primitive(&norm));
        self.reduced([u * w, -&(v * w), norm])
    }

    /// Returns `surd` times `factor` to the power `exponent`.
    fn times_power(&mut self, surd: Surd, factor: &Surd, exponent: i64) -> Decided<Surd> {
        let factor = if exponent < 0 { self.inverse(factor)? } else { factor.clone() };
        (0..exponent.abs()).try_fold(surd, |product, _| self.mul(&product, &factor))
    }

    /// Returns the product of the complete quotients of consecutive rows, each a form with its
    /// quotient. Since α_i·α_(i+1) = a_i·α_(i+1) + 1, it is linear in the last of them.
    fn product(&mut self, rows: &[([Poly; 3], Poly)]) -> Decided<Surd> {
        let one = Poly::constant(1);
        let Some((([a, b, _], _), earlier)) = rows.split_last() else {
            return Ok(scalar(one.clone(), one));
        };
        let (mut last, mut before) = (one, Poly::constant(0));
        for (_, quotient) in earlier {
            (last, before) = (self.ring.mul_add(quotient, &last, &before)?, last);
        }
        let denominator = self.ring.double(a)?;
        let rational = &self.ring.mul(&last, b)? + &self.ring.mul(&before, &denominator)?;
        let multiple = last.scaled(&self.form.closing_factor().into(), &BigInt::one());
        self.reduced([rational, multiple, denominator])
    }

    /// Returns `surd` with X = A^p and Y = A^q, for the exponents [p, q] of either sign. The one of
    /// X and Y at the position `long` also gets the factor T.
    fn at_end(&mut self, surd: &Surd, exponents: [i64; 2], long: usize) -> Decided<Surd> {
        let exponent_of = |monomial: &Monomial| {
            (0..2).map(|at| exponents[at] * monomial.exponent(at) as i64).sum::<i64>()
        };
        let terms = surd.iter().flat_map(Poly::terms);
        let least = terms.map(|(monomial, _)| exponent_of(monomial)).min().unwrap_or(0);
        let parts = surd.each_ref().map(|part| {
            part.terms().try_fold(Poly::constant(0), |sum, (monomial, coefficient)| {
                let rest = monomial.powers().filter(|(at, _)| *at > T);
                let moved = Monomial::new(rest.chain([(T, monomial.exponent(long))]));
                let term = Poly::new([(moved, coefficient.clone())], part.denominator().clone());
                let factor = power(self.base, (exponent_of(monomial) - least) as u32, self.ring)?;
                self.ring.mul_add(&term, &factor, &sum)
            })
        });
        self.reduced(all(parts)?)
    }

    /// Returns `value` with X, or Y, multiplied by the base, as `position` says.
    fn next(&mut self, value: &Poly, position: usize) -> Decided<Poly> {
        substituted(value, &[(position, &(self.base * &Poly::variable(position)))], self.ring)
    }

    fn next_row(
        &mut self,
        (form, quotient): &([Poly; 3], Poly),
        position: usize,
    ) -> Decided<([Poly; 3], Poly)> {
        Ok((
            all(form.each_ref().map(|part| self.next(part, position)))?,
            self.next(quotient, position)?,
        ))
    }

    /// Returns the product over a block of `run`, and the factor φ_0/φ_m. Fails if no number of
    /// first rows leaves a factor γ that does not depend on j.
    fn block(&mut self, run: &Run, rows: &[([Poly; 3], Poly)]) -> Attempt<(BlockProduct, Surd)> {
        let extra = i64::from(run.extra);
        for first_rows in 0..rows.len() {
            // The later rows of one block, and then the first rows of the next.
            let mut turned = Vec::new();
            for (place, row) in rows.iter().enumerate().cycle().skip(first_rows).take(rows.len()) {
                turned.push(self.next_row(row, if place < first_rows { X } else { Y })?);
            }
            let product = self.product(&turned)?;
            let [this, next] =
                [Y, X].map(|at| all(product.each_ref().map(|part| self.next(part, at))));
            let ([u, v, w], [x, y, z]) = (this?, next?);
            if self.ring.mul(&u, &z)? == self.ring.mul(&x, &w)?
                && self.ring.mul(&v, &z)? == self.ring.mul(&y, &w)?
            {
                let constant = self.at_end(&product, [0, extra - 2], Y)?;
                let head = self.product(&rows[..first_rows])?;
                let ends =
                    [self.at_end(&head, [0, extra - 1], Y)?, self.at_end(&head, [extra, -1], X)?];
                let ratio = self.times_power(ends[0].clone(), &ends[1], -1)?;
                return Ok((BlockProduct { constant, first_rows }, ratio));
            }
        }
        Err(Failure::NotFound)
    }

    /// Returns the z for which `surd` is A^z times `other`. Fails if there is none.
    fn ratio(&mut self, surd: &Surd, other: &Surd) -> Attempt<i64> {
        let [u, v, w] = self.times_power(surd.clone(), other, -1)?;
        require(v.is_zero())?;
        let [above, below] = [u, w].map(|part| logarithm(&part, self.base, self.ring));
        Ok(i64::from(above?) - i64::from(below?))
    }
}

/// Returns the least solution of a table that is proved for this `form` and these `parameters`.
pub(super) fn unit(
    Checked { table, rows, excess, .. }: &Checked,
    form: Form,
    parameters: &[Progression],
    ring: &mut BudgetedRing,
) -> Attempt<Unit> {
    let d = table.d(form);
    let mut field = Field { form, base: &table.base, d, divisors: vec![table.base.clone()], ring };
    let one = Poly::constant(1);
    let closing =
        ([one.clone(), table.closing.clone(), excess.value.clone()], table.closing.clone());
    let pair = |row: &Row| (row.form.clone(), row.quotient.value.clone());
    let (mut factors, mut blocks) = (Vec::<Factor>::new(), Vec::new());
    // The closing row comes first, since the row after it is the first of the period.
    let (mut rest, mut fixed) = (scalar(one.clone(), one.clone()), vec![closing.clone()]);
    for (segment, rows) in table.segments.iter().zip(rows) {
        let Segment::Run(run) = segment else {
            fixed.extend(rows.iter().map(pair));
            continue;
        };
        let before = field.product(&std::mem::take(&mut fixed))?;
        let (block, ends) = field.block(run, &Vec::from_iter(rows.iter().map(pair)))?;
        field.divisors.extend([&before[2], &ends[2]].map(primitive));
        rest = field.mul(&rest, &before)?;
        rest = field.mul(&rest, &ends)?;
        let mut same = None;
        for (place, factor) in factors.iter().enumerate() {
            same =
                same.or(optional(field.ratio(&block.constant, &factor.surd))?.map(|z| (place, z)));
        }
        let (place, z) = same.unwrap_or_else(|| {
            factors.push(Factor { surd: block.constant.clone(), slope: 0, constant: 0 });
            (factors.len() - 1, 0)
        });
        factors[place].slope += 1;
        factors[place].constant += i64::from(run.extra);
        let whole = &power(&table.base, run.extra, field.ring)? * &Poly::variable(T);
        rest = field.times_power(rest, &scalar(whole, one.clone()), z)?;
        blocks.push(block);
    }
    let last = field.product(&fixed)?;
    rest = field.mul(&rest, &last)?;

    let fixed_rows =
        table.segments.iter().zip(rows).filter(|(it, _)| matches!(it, Segment::Fixed(_)));
    let rows = [closing].into_iter().chain(fixed_rows.map(|(_, rows)| pair(&rows[0])));
    let simple = field.simple_surds(rows.map(|([_, b, _], _)| b));
    let (scalar, factors) = field.shortened(rest, factors, &simple, parameters)?;
    Ok(Unit { scalar, factors, blocks })
}
