//! Small polynomials with rational coefficients, for reasoning about a family.
//!
//! `sparse` is far faster, but must know every degree beforehand and cannot divide.

use super::Ring;
use super::formula::Formula;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

/// A product of powers of variables. The order is by total degree, and then lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial {
    pub degree: u64,
    /// Each variable that occurs, from the first, with its exponent.
    powers: Vec<(Reverse<usize>, u64)>,
}

impl Monomial {
    pub fn new(powers: impl IntoIterator<Item = (usize, u64)>) -> Self {
        let occurring = powers.into_iter().filter(|power| power.1 > 0);
        let mut powers = Vec::from_iter(occurring.map(|(index, power)| (Reverse(index), power)));
        powers.sort_unstable_by_key(|power| power.0.0);
        powers.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0 };
            is_same
        });
        Self { degree: powers.iter().map(|power| power.1).sum(), powers }
    }

    pub fn powers(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.powers.iter().map(|&(Reverse(variable), exponent)| (variable, exponent))
    }

    pub fn exponent(&self, variable: usize) -> u64 {
        self.powers().find(|power| power.0 == variable).map_or(0, |power| power.1)
    }

    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.powers().all(|(variable, power)| self.exponent(variable) >= power);
        let lowered = |(variable, power)| (variable, power - divisor.exponent(variable));
        divides.then(|| Self::new(self.powers().map(lowered)))
    }
}

/// Integer terms over a positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RationalPolynomial {
    terms: BTreeMap<Monomial, BigInt>,
    denominator: BigInt,
}

impl RationalPolynomial {
    pub fn new(terms: impl IntoIterator<Item = (Monomial, BigInt)>, denominator: BigInt) -> Self {
        let mut sums: BTreeMap<Monomial, BigInt> = BTreeMap::new();
        terms.into_iter().for_each(|(monomial, value)| *sums.entry(monomial).or_default() += value);
        sums.retain(|_, value| !value.is_zero());
        let common = sums.values().fold(denominator.abs(), gcd) * denominator.signum();
        if !common.is_one() {
            sums.values_mut().for_each(|value| *value /= &common);
        }
        Self { terms: sums, denominator: denominator / common }
    }

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::new([(Monomial::default(), value.into())], BigInt::one())
    }

    pub fn variable(index: usize) -> Self {
        Self::new([(Monomial::new([(index, 1)]), BigInt::one())], BigInt::one())
    }

    /// The terms of the numerator, from the leading one down.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &BigInt)> + Clone {
        self.terms.iter().rev()
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn numerator(&self) -> Self {
        Self { terms: self.terms.clone(), denominator: BigInt::one() }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn degree(&self) -> u64 {
        self.terms().next().map_or(0, |term| term.0.degree)
    }

    /// That of the numerator.
    pub fn constant_term(&self) -> BigInt {
        self.terms.get(&Monomial::default()).cloned().unwrap_or_default()
    }

    pub fn without_constant(&self) -> Self {
        self.keeping(|monomial, _| monomial.degree > 0)
    }

    pub fn keeping(&self, keep: impl Fn(&Monomial, &BigInt) -> bool) -> Self {
        let kept = self.terms().filter(|(monomial, value)| keep(monomial, value));
        Self::new(kept.map(|term| (term.0.clone(), term.1.clone())), self.denominator.clone())
    }

    /// The greatest common divisor of the numerator's coefficients.
    pub fn content(&self) -> BigInt {
        self.terms.values().fold(BigInt::ZERO, gcd)
    }

    /// Whether its coefficients alone show that no value is an integer.
    pub fn is_plainly_fractional(&self) -> bool {
        let varying = self.terms().filter(|term| term.0.degree > 0).map(|term| term.1);
        !self.constant_term().is_multiple_of(&varying.fold(self.denominator.clone(), gcd))
    }

    pub fn variables(&self) -> BTreeSet<usize> {
        self.terms.keys().flat_map(Monomial::powers).map(|power| power.0).collect()
    }

    /// Those of the numerator from the constant up, where there is at most one variable.
    pub fn coefficients(&self) -> Vec<BigInt> {
        let mut all = vec![BigInt::ZERO; self.degree() as usize + 1];
        self.terms().for_each(|(monomial, value)| all[monomial.degree as usize] = value.clone());
        all
    }

    pub fn plus(&self, constant: impl Into<BigInt>) -> Self {
        self + &Self::constant(constant)
    }

    /// With `variable` + `shift` in place of `variable`.
    pub fn shifted(&self, variable: usize, shift: &BigInt) -> Self {
        let mut rows: BTreeMap<Monomial, Vec<BigInt>> = BTreeMap::new();
        for (monomial, value) in self.terms() {
            let power = monomial.exponent(variable) as usize;
            let row = rows
                .entry(Monomial::new(monomial.powers().filter(|own| own.0 != variable)))
                .or_default();
            row.resize(row.len().max(power + 1), BigInt::ZERO);
            row[power] = value.clone();
        }
        let terms = rows.into_iter().flat_map(|(rest, mut row)| {
            shift_coefficients(&mut row, shift);
            row.into_iter().zip(0..).map(move |(value, power)| {
                (Monomial::new(rest.powers().chain([(variable, power)])), value)
            })
        });
        Self::new(terms, self.denominator.clone())
    }

    /// Times `numerator/denominator`.
    pub fn scaled(&self, numerator: &BigInt, denominator: &BigInt) -> Self {
        let terms = self.terms().map(|(monomial, value)| (monomial.clone(), value * numerator));
        Self::new(terms, &self.denominator * denominator)
    }

    /// Its first term that the leading one of `divisor` divides, over that.
    pub fn leading_quotient(&self, divisor: &Self) -> Option<Self> {
        let (leading, coefficient) = divisor.terms().next()?;
        let over = |(monomial, value): (&Monomial, &BigInt)| {
            Some((monomial.over(leading)?, value * &divisor.denominator))
        };
        Some(Self::new([self.terms().find_map(over)?], &self.denominator * coefficient))
    }

    /// Whether it is below 0 for large values of the variables, as far as its leading term tells.
    pub fn ends_negative(&self) -> bool {
        self.terms().next().is_some_and(|term| term.1.is_negative())
    }

    /// The length of its longest coefficient, or of the denominator if that is longer.
    pub fn longest_bits(&self) -> u64 {
        self.terms.values().map(BigInt::bits).fold(self.denominator.bits(), u64::max)
    }

    /// The words of memory that it takes, roughly.
    pub fn weight(&self) -> f64 {
        self.terms.values().map(|value| 1.0 + value.bits() as f64 / 1024.0).sum()
    }

    /// The numerator's value in `ring`, given that of each variable.
    pub fn numerator_in<R: Ring>(
        &self,
        ring: &mut R,
        variable: impl Fn(usize) -> R::Value,
    ) -> R::Value {
        // Horner's rule in the first variable, whose coefficients are polynomials in the others.
        let Some(&first) = self.variables().first() else {
            return ring.constant(&self.constant_term());
        };
        let mut by_power: BTreeMap<u64, Vec<(Monomial, BigInt)>> = BTreeMap::from([(0, vec![])]);
        for (monomial, value) in self.terms() {
            let rest = Monomial::new(monomial.powers().filter(|power| power.0 != first));
            by_power.entry(monomial.exponent(first)).or_default().push((rest, value.clone()));
        }
        let (base, mut total, mut above) = (variable(first), ring.small(0), None);
        for (power, terms) in by_power.into_iter().rev() {
            if let Some(above) = above.replace(power) {
                let raised = ring.power(&base, (above - power) as u32);
                total = ring.mul(&total, &raised);
            }
            let variable = &variable as &dyn Fn(usize) -> R::Value;
            let coefficient = Self::new(terms, BigInt::one()).numerator_in(ring, variable);
            total = ring.add(&total, &coefficient);
        }
        total
    }

    /// As a formula, where the denominator is a power of 2.
    pub fn halved_formula(&self, name: impl Fn(usize) -> Formula) -> Formula {
        (1..self.denominator.bits()).fold(self.formula(name), |value, _| value.half())
    }

    /// The numerator as a formula.
    pub fn formula(&self, name: impl Fn(usize) -> Formula) -> Formula {
        Formula::sum(self.terms().map(|(monomial, value)| {
            let powers = monomial.powers().map(|(index, power)| name(index).power(power as u32));
            Formula::product(powers).scaled(value.clone())
        }))
    }
}

/// Turns the coefficients of p(x), from the constant up, into those of p(x + `shift`), by Horner's rule.
pub(super) fn shift_coefficients(coefficients: &mut [BigInt], shift: &BigInt) {
    let length = coefficients.len();
    for power in (1..length).flat_map(|low| (low..length).rev()) {
        let carried = &coefficients[power] * shift;
        coefficients[power - 1] += carried;
    }
}

/// Quick where the result is small, as it mostly is. The library's is slow on unlike sizes.
fn gcd(so_far: BigInt, next: &BigInt) -> BigInt {
    match &so_far {
        _ if so_far.is_one() => so_far,
        _ if so_far.is_zero() => next.abs(),
        _ => (next % &so_far).gcd(&so_far),
    }
}

impl Add for &RationalPolynomial {
    type Output = RationalPolynomial;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "fractions are added by multiplying")]
    fn add(self, other: Self) -> RationalPolynomial {
        let terms = [(self, other), (other, self)].into_iter().flat_map(|(own, rest)| {
            own.terms().map(|(monomial, value)| (monomial.clone(), value * &rest.denominator))
        });
        RationalPolynomial::new(terms, &self.denominator * &other.denominator)
    }
}

impl Neg for &RationalPolynomial {
    type Output = RationalPolynomial;

    fn neg(self) -> RationalPolynomial {
        self.scaled(&-BigInt::one(), &BigInt::one())
    }
}

impl Sub for &RationalPolynomial {
    type Output = RationalPolynomial;

    fn sub(self, other: Self) -> RationalPolynomial {
        self + &-other
    }
}

impl Mul for &RationalPolynomial {
    type Output = RationalPolynomial;

    fn mul(self, other: Self) -> RationalPolynomial {
        let denominator = &self.denominator * &other.denominator;
        if let [variable] = Vec::from_iter(&self.variables() | &other.variables())[..]
            && (self.degree() + other.degree()) as usize <= self.terms.len() * other.terms.len()
        {
            let mut sums = vec![BigInt::ZERO; (self.degree() + other.degree()) as usize + 1];
            for (left, a) in &self.terms {
                other
                    .terms()
                    .for_each(|(right, b)| sums[(left.degree + right.degree) as usize] += a * b);
            }
            let term = |(sum, power)| (Monomial::new([(variable, power)]), sum);
            return RationalPolynomial::new(sums.into_iter().zip(0..).map(term), denominator);
        }
        let terms = self.terms().flat_map(|(left, a)| {
            let product = move |(right, b): (&Monomial, &BigInt)| {
                (Monomial::new(left.powers().chain(right.powers())), a * b)
            };
            other.terms().map(product)
        });
        RationalPolynomial::new(terms, denominator)
    }
}

/// Arithmetic on [`RationalPolynomial`] that gives up once it has done a given amount of work.
#[derive(Clone)]
pub(crate) struct BudgetedRing {
    /// In products of small terms. Once it is negative, every result is meaningless.
    budget: f64,
}

impl BudgetedRing {
    pub fn new(budget: f64) -> Self {
        Self { budget }
    }

    pub fn budget(&self) -> f64 {
        self.budget
    }

    /// Whether the budget has room for `work` more.
    pub fn spend(&mut self, work: f64) -> bool {
        self.budget -= work;
        self.budget >= 0.0
    }

    /// `value`, unless the budget ran out on the way to it.
    pub fn checked<T>(&self, value: T) -> Option<T> {
        (self.budget >= 0.0).then_some(value)
    }

    /// `polynomial` with `value(i)` in place of each variable i.
    pub fn compose(
        &mut self,
        polynomial: &RationalPolynomial,
        value: impl Fn(usize) -> RationalPolynomial,
    ) -> Option<RationalPolynomial> {
        let numerator = polynomial.numerator_in(self, value);
        self.checked(numerator.scaled(&BigInt::one(), &polynomial.denominator))
    }

    /// The quotient and a remainder in which the divisor's leading term divides no term.
    pub fn divide(
        &mut self,
        dividend: &RationalPolynomial,
        divisor: &RationalPolynomial,
    ) -> Option<[RationalPolynomial; 2]> {
        divisor.terms().next()?;
        let (mut quotient, mut rest) = (RationalPolynomial::constant(0), dividend.clone());
        loop {
            let Some(term) = rest.leading_quotient(divisor) else { return Some([quotient, rest]) };
            let product = self.mul(&term, divisor);
            (quotient, rest) = (self.add(&quotient, &term), self.sub(&rest, &product));
            self.checked(())?;
        }
    }
}

impl Ring for BudgetedRing {
    type Value = RationalPolynomial;

    fn constant(&mut self, value: &BigInt) -> RationalPolynomial {
        RationalPolynomial::constant(value.clone())
    }
    fn add(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> RationalPolynomial {
        if self.spend(a.weight() + b.weight()) { a + b } else { self.small(0) }
    }
    fn sub(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> RationalPolynomial {
        if self.spend(a.weight() + b.weight()) { a - b } else { self.small(0) }
    }
    fn mul(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> RationalPolynomial {
        if self.spend(a.weight() * b.weight()) { a * b } else { self.small(0) }
    }
    /// Neither product is made unless the budget has room for both.
    fn dot(&mut self, [a, b, c, d]: [&RationalPolynomial; 4]) -> RationalPolynomial {
        match self.spend(a.weight() * b.weight() + c.weight() * d.weight()) {
            true => self.add(&(a * b), &(c * d)),
            false => self.small(0),
        }
    }
    fn half(&mut self, a: &RationalPolynomial) -> RationalPolynomial {
        a.scaled(&BigInt::one(), &2.into())
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// A polynomial in s, u and v, which are the variables 0, 1 and 2.
    pub fn parse(text: &str) -> RationalPolynomial {
        let formula = &crate::syntax::formulas(text)[0];
        let variable = |_: &mut BudgetedRing, name: &str| {
            RationalPolynomial::variable("suv".find(name).unwrap())
        };
        formula.evaluate(&mut BudgetedRing::new(1e9), &variable)
    }

    #[test]
    fn division_leaves_a_remainder_below_the_divisor() {
        let divide = |a, b| BudgetedRing::new(1e6).divide(&parse(a), &parse(b)).unwrap();
        assert_eq!(divide("(2s+2)(2s+3)", "2s+4"), [parse("2s+1"), parse("2")]);
        assert_eq!(divide("s^2*u+u+3", "s*u+1"), [parse("s"), parse("u-s+3")]);
        let [quotient, rest] = divide("s^2", "2s+1");
        assert_eq!((quotient.numerator(), quotient.denominator()), (parse("2s-1"), &4.into()));
        assert_eq!((rest.numerator(), rest.denominator()), (parse("1"), &4.into()));
    }

    #[test]
    fn composition_substitutes_every_variable_at_once() {
        let swapped = |index: usize| RationalPolynomial::variable(1 - index).plus(index);
        let result = BudgetedRing::new(1e6).compose(&parse("s^5*u - 3u^2 + 7"), swapped);
        assert_eq!(result, Some(parse("u^5*(s+1) - 3(s+1)^2 + 7")));
        assert_eq!(BudgetedRing::new(10.0).compose(&parse("(s+u)^9"), swapped), None);
    }
}
