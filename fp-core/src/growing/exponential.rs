//! A typed formula with a variable in its exponents, and its polynomial in X, Y and T.

use super::base::{exact_quotient, logarithm};
use super::table::{
    Attempt, Failure, PARAMETERS, Poly, T, X, base_at, power, require, substituted,
};
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::algebra::{Integers, TypedPolynomial, Variables, log2};
use crate::error::{Error, Result, brief};
use crate::limits::{Limits, check};
use crate::lower::TypedPower;
use crate::syntax::Expr;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

/// The variables of a growing family.
#[derive(Clone, Debug)]
pub(super) struct Names {
    /// The variable in the exponents and the counts.
    pub exponent: String,
    /// The other variables, in order of first use.
    pub parameters: Vec<String>,
}

/// A lowered expression, in which a variable stands for each power with a variable exponent.
#[derive(Clone, Debug)]
pub(crate) struct WithPowers {
    pub formula: TypedPolynomial,
    pub powers: Vec<TypedPower>,
    /// The index of the run that the expression stands in, if it stands in one.
    pub index: Option<String>,
}

impl WithPowers {
    /// Returns the expression as it was typed.
    pub(super) fn expr(&self) -> Expr {
        let variable = |name: &str| match self.powers.iter().find(|power| power.name == name) {
            Some(power) => Expr::from(&power.base).to_the(Expr::from(&power.exponent)),
            None => Expr::name(name),
        };
        Expr::of_polynomial(&self.formula, &variable)
    }
}

impl Names {
    /// Finds the variables of some `expressions`, and of the `counts` of their runs. Fails unless
    /// the exponents and the counts have exactly one variable, which stands nowhere else.
    pub fn of<'a>(
        expressions: impl IntoIterator<Item = &'a WithPowers>,
        counts: impl IntoIterator<Item = &'a TypedPolynomial>,
    ) -> Result<Self> {
        let mut in_exponents = Vec::from_iter(counts.into_iter().flat_map(TypedPolynomial::names));
        let (mut others, mut indices) = (Vec::new(), Vec::new());
        for WithPowers { formula, powers, index } in expressions {
            let of = |name: &str| powers.iter().find(|power| power.name == name);
            for name in formula.names() {
                let Some(power) = of(name) else {
                    others.push(name);
                    continue;
                };
                if power.base.names().into_iter().any(|name| of(name).is_some()) {
                    let message = format!("{} is a power of a power that varies", brief(name));
                    return Err(Error::malformed(message));
                }
                if power.exponent.names().into_iter().any(|name| of(name).is_some()) {
                    let message = format!(
                        "an exponent must be linear, and {} has a power for its exponent",
                        brief(name)
                    );
                    return Err(Error::malformed(message));
                }
                others.extend(power.base.names());
                let names = power.exponent.names().into_iter();
                in_exponents.extend(names.filter(|&name| index.as_deref() != Some(name)));
            }
            indices.extend(index.as_deref());
        }
        let Variables { names: exponents, .. } = in_exponents.into_iter().collect();
        let Variables { names: parameters, .. } = others.into_iter().collect();
        let [exponent] = <[String; 1]>::try_from(exponents).map_err(|several| {
            Error::malformed(format!(
                "a period can grow with only one variable, and the exponents and counts have {}; \
                 put numbers in place of the others",
                if several.is_empty() { "none".into() } else { several.join(" and ") }
            ))
        })?;
        let is_misplaced = |name: &&String| **name == exponent || indices.contains(&name.as_str());
        if let Some(name) = parameters.iter().find(is_misplaced) {
            return Err(Error::malformed(format!(
                "{name} stands in an exponent or a count and also outside one; a period that grows \
                 is found only for polynomials in a power such as 2^{exponent}"
            )));
        }
        Ok(Self { exponent, parameters })
    }

    /// Yields every name.
    pub fn all(&self) -> impl Iterator<Item = &String> {
        [&self.exponent].into_iter().chain(&self.parameters)
    }

    /// Returns the first of the letters `candidates` that is no name, or else a longer name.
    pub fn unused(&self, candidates: &str) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", &candidates[..1]));
        let mut names = candidates.chars().map(String::from).chain(numbered);
        names.find(|name| self.all().all(|taken| taken != name)).unwrap_or_default()
    }

    /// Multiplies out a polynomial in the parameters and in the further variables `more`, which
    /// come after the parameters.
    pub fn polynomial(
        &self,
        typed: &TypedPolynomial,
        more: &[&str],
        limits: &Limits,
    ) -> Result<Poly> {
        let names = self.parameters.iter().map(String::as_str).chain(more.iter().copied());
        let names = Variables::from_iter(names);
        expanded(typed, |name| PARAMETERS + names.position(name).unwrap_or_default(), limits)
    }

    /// Multiplies out an exponent or a count. Its variable k is at the position of T, and the index
    /// of a run is at the position of X. Fails unless it is linear.
    pub fn linear(&self, typed: &TypedPolynomial, limits: &Limits) -> Result<Poly> {
        let linear = expanded(typed, |name| if name == self.exponent { T } else { X }, limits)?;
        if linear.degree() > 1 {
            let (typed, k) = (brief(typed), &self.exponent);
            return Err(Error::malformed(format!(
                "an exponent or a count must be linear, as 2*{k} + 1 is, and {typed} is not"
            )));
        }
        let size = (linear.longest_bits() as f64 - 1.0).exp2();
        let cause =
            || format!("the exponent or count {} has too large a coefficient", brief(typed));
        check("degree", size, limits.degree, cause).map(|()| linear)
    }

    /// Multiplies out the count of a run, as [`linear`](Self::linear) does. Fails unless the count
    /// rises with its variable.
    pub fn count(&self, typed: &TypedPolynomial, limits: &Limits) -> Result<Poly> {
        let (count, k) = (self.linear(typed, limits)?, &self.exponent);
        let refusal = || Error::malformed(format!("the count of a run must rise with {k}"));
        slope(&count, T).is_positive().then_some(count).ok_or_else(refusal)
    }
}

/// Returns the error for polynomials that pass the limit on terms.
pub(super) fn too_long() -> Error {
    Error::past_limit("terms", "the formula is too long to multiply out")
}

fn expanded(
    typed: &TypedPolynomial,
    position: impl Fn(&str) -> usize,
    limits: &Limits,
) -> Result<Poly> {
    typed.rational(&mut BudgetedRing::new(limits.terms as f64), position).map_err(|_| too_long())
}

/// Returns the coefficient in the numerator of `linear` of the variable at `position`.
pub(super) fn slope(linear: &Poly, position: usize) -> BigInt {
    linear
        .keeping(|monomial, _| monomial.exponent(position) > 0)
        .numerator_in(&mut Integers, |_| 1.into())
}

/// Returns the least k ≥ 0 at which none of the `linear` formulas in k that rise is negative.
pub(super) fn least_exponent<'a>(linear: impl IntoIterator<Item = &'a Poly>) -> u32 {
    let rising = linear.into_iter().filter(|linear| slope(linear, T).is_positive());
    let least = rising.map(|linear| (-linear.constant_term()).div_ceil(&slope(linear, T)));
    least.filter_map(|least| least.to_u32()).max().unwrap_or(0)
}

/// Returns k = `from` + `modulus`·n, with n at the position of T.
pub(super) fn in_steps(from: u32, modulus: u32) -> Poly {
    Poly::variable(T).scaled(&modulus.into(), &1.into()).plus(from)
}

/// A polynomial in the parameters and in some powers.
#[derive(Clone, Debug)]
pub(super) struct Exponential {
    pub typed: WithPowers,
    /// The polynomial multiplied out. The powers are its variables from the position `first_power`.
    pub expanded: Poly,
    pub first_power: usize,
    /// The base of each power.
    pub bases: Vec<Poly>,
    /// The exponent of each power, as [`Names::linear`] gives it.
    pub exponents: Vec<Poly>,
}

/// A polynomial as a sum of terms, in each of which the powers have been multiplied together.
pub(super) struct Terms {
    /// Each coefficient, with the factors by which its term grows when j, i or n grows by 1.
    terms: Vec<(Poly, [Poly; 3])>,
    /// What the sum must be divided by, if an exponent has a negative constant.
    divisor: Poly,
}

impl Exponential {
    /// Multiplies `typed` out. Fails if a base has a fraction or an exponent is not linear.
    pub fn new(typed: WithPowers, names: &Names, limits: &Limits) -> Result<Self> {
        let power_names = Vec::from_iter(typed.powers.iter().map(|power| power.name.as_str()));
        let expanded = names.polynomial(&typed.formula, &power_names, limits)?;
        let (mut bases, mut exponents) = (Vec::new(), Vec::new());
        for TypedPower { name, base, exponent } in &typed.powers {
            let base = names.polynomial(base, &[], limits)?;
            if base.is_zero() || !base.denominator().is_one() {
                let message =
                    format!("the base of {} must be an integer other than 0", brief(name));
                return Err(Error::malformed(message));
            }
            bases.push(base);
            exponents.push(names.linear(exponent, limits)?);
        }
        let first_power = PARAMETERS + names.parameters.len();
        Ok(Self { typed, expanded, first_power, bases, exponents })
    }

    /// Returns the bases without their signs.
    pub fn positive_bases(&self) -> Vec<Poly> {
        self.bases
            .iter()
            .map(|base| if base.ends_negative() { -base } else { base.clone() })
            .collect()
    }

    /// Returns the numerator's value where the exponent is `k` and the parameters are `point`. No
    /// exponent may have an index or a fraction, or be negative there.
    pub fn numerator_at(
        &self,
        k: u32,
        point: &[BigInt],
        ring: &mut BudgetedRing,
    ) -> Attempt<BigInt> {
        let mut values = point.to_vec();
        for (base, exponent) in self.bases.iter().zip(&self.exponents) {
            let exponent = exponent.numerator_in(&mut Integers, |_| k.into()).to_u32();
            let (base, exponent) = (base_at(base, point), exponent);
            let exponent = exponent.ok_or(Failure::NotFound)?;
            let bits = log2(&base).max(0.0) * f64::from(exponent) * self.expanded.degree() as f64;
            ring.spend((1.0 + bits / 2048.0).powi(2) * self.expanded.weight())?;
            values.push(base.pow(exponent));
        }
        Ok(self
            .expanded
            .numerator_in(&mut Integers, |position| values[position - PARAMETERS].clone()))
    }

    /// Returns the exponent of each power, with `k` and `index` put in. These two and the results
    /// are linear in j, i and n, at the positions of X, Y and T. Fails if a result has a fraction.
    pub fn exponents_at(
        &self,
        k: &Poly,
        index: &Poly,
        ring: &mut BudgetedRing,
    ) -> Attempt<Vec<Poly>> {
        let at = |exponent: &Poly| {
            let exponent = substituted(exponent, &[(T, k), (X, index)], ring)?;
            require(exponent.denominator().is_one()).map(|()| exponent)
        };
        self.exponents.iter().map(at).collect()
    }

    /// Returns the terms of the polynomial, with `k` and `index` as for
    /// [`exponents_at`](Self::exponents_at). Fails if a power falls when j, i or n grows.
    pub fn terms(&self, k: &Poly, index: &Poly, ring: &mut BudgetedRing) -> Attempt<Terms> {
        let exponents = self.exponents_at(k, index, ring)?;
        let mut product = |exponent_of: &dyn Fn(usize, &Poly) -> BigInt| {
            let mut product = Poly::constant(1);
            for (at, (base, exponent)) in self.bases.iter().zip(&exponents).enumerate() {
                let exponent = exponent_of(self.first_power + at, exponent).to_u32();
                let factor = power(base, exponent.ok_or(Failure::NotFound)?, ring)?;
                product = ring.mul(&product, &factor)?;
            }
            Attempt::Ok(product)
        };
        let lacking = |position: usize, exponent: &Poly| {
            let degree =
                self.expanded.terms().map(|(monomial, _)| monomial.exponent(position)).max();
            (-exponent.constant_term()).max(BigInt::ZERO) * degree.unwrap_or(0)
        };
        let (divisor, mut terms) = (product(&lacking)?, Vec::new());
        for (monomial, coefficient) in self.expanded.terms() {
            let rest = Monomial::new(monomial.powers().filter(|(at, _)| *at < self.first_power));
            let rest =
                Poly::new([(rest, coefficient.clone())], self.expanded.denominator().clone());
            let constant = product(&|position, exponent| {
                exponent.constant_term() * monomial.exponent(position) + lacking(position, exponent)
            })?;
            let [x, y, t] = [0, 1, 2].map(|axis| {
                product(&|position, exponent| slope(exponent, axis) * monomial.exponent(position))
            });
            terms.push((&rest * &constant, [x?, y?, t?]));
        }
        Ok(Terms { terms, divisor })
    }
}

impl Terms {
    /// Yields the factors by which the terms grow.
    pub fn growths(&self) -> impl Iterator<Item = &Poly> {
        self.terms.iter().flat_map(|(_, growths)| growths)
    }

    /// Returns the polynomial in the powers X, Y and T of `base`. Fails if there is none.
    pub fn in_powers_of(&self, base: &Poly, ring: &mut BudgetedRing) -> Attempt<Poly> {
        let mut sum = Poly::constant(0);
        for (coefficient, growths) in &self.terms {
            let mut powers = Vec::new();
            for (position, growth) in growths.iter().enumerate() {
                powers.push((position, logarithm(growth, base, ring)?.into()));
            }
            let monomial = Poly::new([(Monomial::new(powers), 1.into())], 1.into());
            sum = ring.mul_add(coefficient, &monomial, &sum)?;
        }
        exact_quotient(&sum, &self.divisor, ring)?.ok_or(Failure::NotFound)
    }
}
