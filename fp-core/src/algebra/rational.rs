//! Small polynomials with rational coefficients, for reasoning about a family.
//!
//! Variables are known by their positions, from 0. The polynomials of `sparse` are far faster, but
//! their ring must know every degree beforehand and cannot divide.

use super::Ring;
use super::formula::Formula;
use crate::decided::{Decided, Undecided};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

/// A product of powers of variables. Monomials are ordered by total degree, and then
/// lexicographically. The default monomial is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial {
    /// The total degree, which is the sum of the exponents.
    pub degree: u64,
    /// The power of each variable that occurs, from the first variable on.
    powers: Vec<VariablePower>,
}

/// One variable of a [`Monomial`], with its exponent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct VariablePower {
    /// The variable's position, reversed so that an earlier variable makes a monomial greater.
    variable: Reverse<usize>,
    /// The exponent, which is at least 1.
    exponent: u64,
}

impl Monomial {
    /// Returns the product of `powers`, each a variable's position and then its exponent. They may
    /// come in any order, and may repeat a variable.
    pub fn new(powers: impl IntoIterator<Item = (usize, u64)>) -> Self {
        let mut powers: Vec<VariablePower> = powers
            .into_iter()
            .filter(|&(_, exponent)| exponent > 0)
            .map(|(variable, exponent)| VariablePower { variable: Reverse(variable), exponent })
            .collect();
        powers.sort_unstable_by_key(|&VariablePower { variable: Reverse(position), .. }| position);
        powers.dedup_by(|later, earlier| {
            let is_same_variable = later.variable == earlier.variable;
            if is_same_variable {
                earlier.exponent += later.exponent;
            }
            is_same_variable
        });
        Self { degree: powers.iter().map(|power| power.exponent).sum(), powers }
    }

    /// Lists the position and then the exponent of each variable that occurs, from the first on.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.powers
            .iter()
            .map(|&VariablePower { variable: Reverse(position), exponent }| (position, exponent))
    }

    /// Returns the exponent of `variable`, which is 0 if it does not occur.
    pub fn exponent(&self, variable: usize) -> u64 {
        self.powers()
            .find(|&(position, _)| position == variable)
            .map_or(0, |(_, exponent)| exponent)
    }

    /// Returns this monomial with the power of `variable` left out.
    fn without(&self, variable: usize) -> Self {
        Self::new(self.powers().filter(|&(position, _)| position != variable))
    }

    /// Returns this monomial divided by `divisor`, or `None` if `divisor` does not divide it.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.powers().all(|(variable, power)| self.exponent(variable) >= power);
        let lowered = |(variable, power)| (variable, power - divisor.exponent(variable));
        divides.then(|| Self::new(self.powers().map(lowered)))
    }
}

/// A polynomial with rational coefficients, kept in lowest terms as a *numerator* with integer
/// coefficients over one positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RationalPolynomial {
    /// The nonzero coefficients of the numerator, by monomial.
    terms: BTreeMap<Monomial, BigInt>,
    /// The least positive common denominator of the coefficients.
    denominator: BigInt,
}

impl RationalPolynomial {
    /// Returns the sum of `terms` divided by the nonzero `denominator`, with like terms merged and
    /// the fraction reduced.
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

    /// Returns the variable at position `index` as a polynomial.
    pub fn variable(index: usize) -> Self {
        Self::new([(Monomial::new([(index, 1)]), BigInt::one())], BigInt::one())
    }

    /// Lists the monomials of the numerator with their coefficients, from the leading term down.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &BigInt)> + Clone {
        self.terms.iter().rev()
    }

    /// The least positive common denominator of the coefficients.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// Returns this polynomial times its denominator, which has integer coefficients.
    pub fn numerator(&self) -> Self {
        Self { terms: self.terms.clone(), denominator: BigInt::one() }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree, which is taken as 0 for the zero polynomial.
    pub fn degree(&self) -> u64 {
        self.terms().next().map_or(0, |(leading, _)| leading.degree)
    }

    /// The constant term of the numerator.
    pub fn constant_term(&self) -> BigInt {
        self.terms.get(&Monomial::default()).cloned().unwrap_or_default()
    }

    /// Returns this polynomial with its constant term left out.
    pub fn without_constant(&self) -> Self {
        self.keeping(|monomial, _| monomial.degree > 0)
    }

    /// Returns the part of this polynomial whose terms pass `keep`, which is given each monomial
    /// and its coefficient in the numerator.
    pub fn keeping(&self, keep: impl Fn(&Monomial, &BigInt) -> bool) -> Self {
        let kept = self.terms().filter(|(monomial, value)| keep(monomial, value));
        let cloned = kept.map(|(monomial, coefficient)| (monomial.clone(), coefficient.clone()));
        Self::new(cloned, self.denominator.clone())
    }

    /// The greatest common divisor of the numerator's coefficients.
    pub fn content(&self) -> BigInt {
        self.terms.values().fold(BigInt::ZERO, gcd)
    }

    /// Whether the coefficients alone show that this polynomial is not an integer at any integer
    /// point. A result of `false` proves nothing.
    pub fn is_plainly_fractional(&self) -> bool {
        let varying = self.terms().filter(|(monomial, _)| monomial.degree > 0);
        // Modulo this number, every value of the numerator equals its constant term.
        let modulus =
            varying.map(|(_, coefficient)| coefficient).fold(self.denominator.clone(), gcd);
        !self.constant_term().is_multiple_of(&modulus)
    }

    /// Returns the positions of the variables that occur in this polynomial.
    pub fn variables(&self) -> BTreeSet<usize> {
        self.terms.keys().flat_map(Monomial::powers).map(|(variable, _)| variable).collect()
    }

    /// Returns the coefficients of the numerator from the constant up. The polynomial must have at
    /// most one variable.
    pub fn coefficients(&self) -> Vec<BigInt> {
        let mut by_degree = vec![BigInt::ZERO; self.degree() as usize + 1];
        for (monomial, coefficient) in self.terms() {
            by_degree[monomial.degree as usize] = coefficient.clone();
        }
        by_degree
    }

    /// Returns this polynomial plus an integer.
    pub fn plus(&self, constant: impl Into<BigInt>) -> Self {
        self + &Self::constant(constant)
    }

    /// Returns this polynomial with `variable` + `shift` in place of `variable`.
    pub fn shifted(&self, variable: usize, shift: &BigInt) -> Self {
        // A row is the polynomial in `variable` that multiplies one monomial in the other variables.
        let mut rows: BTreeMap<Monomial, Vec<BigInt>> = BTreeMap::new();
        for (monomial, value) in self.terms() {
            let power = monomial.exponent(variable) as usize;
            let row = rows.entry(monomial.without(variable)).or_default();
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

    /// Returns this polynomial times the fraction `numerator`/`denominator`.
    pub fn scaled(&self, numerator: &BigInt, denominator: &BigInt) -> Self {
        let terms = self.terms().map(|(monomial, value)| (monomial.clone(), value * numerator));
        Self::new(terms, &self.denominator * denominator)
    }

    /// Takes one step of long division: finds the first term that the leading term of `divisor`
    /// divides, and returns their quotient. Returns `None` if there is no such term, or `divisor`
    /// is zero.
    pub fn leading_quotient(&self, divisor: &Self) -> Option<Self> {
        let (leading, leading_coefficient) = divisor.terms().next()?;
        let over_leading = |(monomial, coefficient): (&Monomial, &BigInt)| {
            Some((monomial.over(leading)?, coefficient * &divisor.denominator))
        };
        let term = self.terms().find_map(over_leading)?;
        Some(Self::new([term], &self.denominator * leading_coefficient))
    }

    /// Whether the leading coefficient is negative. In one variable, that means the polynomial is
    /// below 0 for all large values. In several, it is only what the leading term suggests.
    pub fn ends_negative(&self) -> bool {
        self.terms().next().is_some_and(|(_, coefficient)| coefficient.is_negative())
    }

    /// The length in bits of the numerator's longest coefficient, or of the denominator if that is
    /// longer.
    pub fn longest_bits(&self) -> u64 {
        self.terms.values().map(BigInt::bits).fold(self.denominator.bits(), u64::max)
    }

    /// The size of this polynomial as a budget counts it, which roughly follows its memory: 1 for
    /// each term, and 1 more for each 1024 bits of coefficients.
    pub fn weight(&self) -> f64 {
        self.terms.values().map(|value| 1.0 + value.bits() as f64 / 1024.0).sum()
    }

    /// Returns the value of the numerator in `ring`, where `variable` gives the value of the
    /// variable at each position.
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
            let rest = monomial.without(first);
            by_power.entry(monomial.exponent(first)).or_default().push((rest, value.clone()));
        }
        let (base, mut total, mut previous_power) = (variable(first), ring.small(0), None);
        for (power, terms) in by_power.into_iter().rev() {
            if let Some(higher_power) = previous_power.replace(power) {
                let raised = ring.power(&base, (higher_power - power) as u32);
                total = ring.mul(&total, &raised);
            }
            // With `dyn`, each level of the recursion has the same type of closure.
            let variable = &variable as &dyn Fn(usize) -> R::Value;
            let coefficient = Self::new(terms, BigInt::one()).numerator_in(ring, variable);
            total = ring.add(&total, &coefficient);
        }
        total
    }

    /// Returns this polynomial as a formula, where `name` gives the formula of the variable at each
    /// position. The denominator must be a power of 2.
    pub fn halved_formula(&self, name: impl Fn(usize) -> Formula) -> Formula {
        (1..self.denominator.bits()).fold(self.formula(name), |formula, _| formula.half())
    }

    /// Returns the numerator as a formula, where `name` gives the formula of the variable at each
    /// position.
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

/// Returns the greatest common divisor of `so_far`, which is not negative, and `next`. This is
/// quick where the result is small, as it mostly is. The gcd of num-bigint alone is slow on numbers
/// of unlike sizes.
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
        let terms = [(self, other), (other, self)].into_iter().flat_map(|(summand, opposite)| {
            summand
                .terms()
                .map(|(monomial, value)| (monomial.clone(), value * &opposite.denominator))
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
        let degree = (self.degree() + other.degree()) as usize;
        // A dense product in one variable is summed in an array, which is quicker than a map.
        if let [variable] = Vec::from_iter(&self.variables() | &other.variables())[..]
            && degree <= self.terms.len() * other.terms.len()
        {
            let mut sums = vec![BigInt::ZERO; degree + 1];
            for (left, left_coefficient) in &self.terms {
                for (right, right_coefficient) in other.terms() {
                    sums[(left.degree + right.degree) as usize] +=
                        left_coefficient * right_coefficient;
                }
            }
            let term = |(sum, power)| (Monomial::new([(variable, power)]), sum);
            return RationalPolynomial::new(sums.into_iter().zip(0..).map(term), denominator);
        }
        let terms = self.terms().flat_map(|(left, left_coefficient)| {
            other.terms().map(move |(right, right_coefficient)| {
                let monomial = Monomial::new(left.powers().chain(right.powers()));
                (monomial, left_coefficient * right_coefficient)
            })
        });
        RationalPolynomial::new(terms, denominator)
    }
}

/// Arithmetic on [`RationalPolynomial`] that gives up once it has done a given amount of work.
#[derive(Clone)]
pub(crate) struct BudgetedRing {
    /// The work that may still be done, in products of two terms with small coefficients. Once it
    /// is negative, every operation is undecided.
    budget: f64,
}

impl BudgetedRing {
    /// Makes a ring that may do `budget` products of two terms with small coefficients.
    pub fn new(budget: f64) -> Self {
        Self { budget }
    }

    /// The work that may still be done, which is negative once the budget has run out.
    pub fn budget(&self) -> f64 {
        self.budget
    }

    /// Charges `work` to the budget, and fails if the budget has no room for it.
    pub fn spend(&mut self, work: f64) -> Decided<()> {
        self.budget -= work;
        if self.budget >= 0.0 { Ok(()) } else { Err(Undecided) }
    }

    pub fn add(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> Budgeted {
        self.spend(a.weight() + b.weight()).map(|()| a + b)
    }

    pub fn sub(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> Budgeted {
        self.spend(a.weight() + b.weight()).map(|()| a - b)
    }

    pub fn mul(&mut self, a: &RationalPolynomial, b: &RationalPolynomial) -> Budgeted {
        self.spend(a.weight() * b.weight()).map(|()| a * b)
    }

    pub fn square(&mut self, a: &RationalPolynomial) -> Budgeted {
        self.mul(a, a)
    }

    pub fn double(&mut self, a: &RationalPolynomial) -> Budgeted {
        self.mul(&RationalPolynomial::constant(2), a)
    }

    /// Returns a·b + c.
    pub fn mul_add(
        &mut self,
        a: &RationalPolynomial,
        b: &RationalPolynomial,
        c: &RationalPolynomial,
    ) -> Budgeted {
        let product = self.mul(a, b)?;
        self.add(&product, c)
    }

    /// Returns `polynomial` with `value(i)` in place of each variable i.
    pub fn compose(
        &mut self,
        polynomial: &RationalPolynomial,
        value: impl Fn(usize) -> RationalPolynomial,
    ) -> Budgeted {
        let numerator = polynomial.numerator_in(self, |variable| Ok(value(variable)))?;
        Ok(numerator.scaled(&BigInt::one(), &polynomial.denominator))
    }

    /// Divides two polynomials, and returns the quotient and then the remainder. The divisor's
    /// leading term divides no term of the remainder. A `divisor` of zero decides nothing.
    pub fn divide(
        &mut self,
        dividend: &RationalPolynomial,
        divisor: &RationalPolynomial,
    ) -> Decided<[RationalPolynomial; 2]> {
        divisor.terms().next().ok_or(Undecided)?;
        let (mut quotient, mut remainder) = (RationalPolynomial::constant(0), dividend.clone());
        while let Some(term) = remainder.leading_quotient(divisor) {
            let product = self.mul(&term, divisor)?;
            (quotient, remainder) = (self.add(&quotient, &term)?, self.sub(&remainder, &product)?);
        }
        Ok([quotient, remainder])
    }
}

/// A polynomial, unless the budget ran out on the way to it.
pub(crate) type Budgeted = Decided<RationalPolynomial>;

/// Borrows a polynomial that has been computed.
fn known(value: &Budgeted) -> Decided<&RationalPolynomial> {
    value.as_ref().map_err(|&undecided| undecided)
}

/// Whatever is computed from an undecided value is undecided too.
impl Ring for BudgetedRing {
    type Value = Budgeted;

    fn constant(&mut self, value: &BigInt) -> Budgeted {
        Ok(RationalPolynomial::constant(value.clone()))
    }
    fn add(&mut self, a: &Budgeted, b: &Budgeted) -> Budgeted {
        self.add(known(a)?, known(b)?)
    }
    fn sub(&mut self, a: &Budgeted, b: &Budgeted) -> Budgeted {
        self.sub(known(a)?, known(b)?)
    }
    fn mul(&mut self, a: &Budgeted, b: &Budgeted) -> Budgeted {
        self.mul(known(a)?, known(b)?)
    }
    /// Returns a·b + c·d. Neither product is made unless the budget has room for both.
    fn dot(&mut self, [a, b, c, d]: [&Budgeted; 4]) -> Budgeted {
        let [a, b, c, d] = [known(a)?, known(b)?, known(c)?, known(d)?];
        self.spend(a.weight() * b.weight() + c.weight() * d.weight())?;
        self.add(&(a * b), &(c * d))
    }
    fn half(&mut self, a: &Budgeted) -> Budgeted {
        Ok(known(a)?.scaled(&BigInt::one(), &2.into()))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Reads a polynomial in s, u and v, which are the variables 0, 1 and 2.
    pub fn parse(text: &str) -> RationalPolynomial {
        let formula = &crate::lower::formulas(text)[0];
        let variable = |_: &mut BudgetedRing, name: &str| {
            Ok(RationalPolynomial::variable("suv".find(name).unwrap()))
        };
        formula.evaluate(&mut BudgetedRing::new(1e9), &variable).unwrap()
    }

    #[test]
    fn division_leaves_a_remainder_below_the_divisor() {
        let divide = |dividend, divisor| {
            BudgetedRing::new(1e6).divide(&parse(dividend), &parse(divisor)).unwrap()
        };
        assert_eq!(divide("(2s+2)(2s+3)", "2s+4"), [parse("2s+1"), parse("2")]);
        assert_eq!(divide("s^2*u+u+3", "s*u+1"), [parse("s"), parse("u-s+3")]);
        let [quotient, remainder] = divide("s^2", "2s+1");
        assert_eq!((quotient.numerator(), quotient.denominator()), (parse("2s-1"), &4.into()));
        assert_eq!((remainder.numerator(), remainder.denominator()), (parse("1"), &4.into()));
    }

    #[test]
    fn composition_substitutes_every_variable_at_once() {
        let swapped = |index: usize| RationalPolynomial::variable(1 - index).plus(index);
        let result = BudgetedRing::new(1e6).compose(&parse("s^5*u - 3u^2 + 7"), swapped);
        assert_eq!(result, Ok(parse("u^5*(s+1) - 3(s+1)^2 + 7")));
        assert_eq!(BudgetedRing::new(10.0).compose(&parse("(s+u)^9"), swapped), Err(Undecided));
    }
}
