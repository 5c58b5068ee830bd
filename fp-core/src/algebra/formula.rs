//! Polynomials as they were typed: unexpanded, with only their constants folded.

use super::{Ring, Symbolic};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::fmt;

/// A polynomial that is not multiplied out. It prints like `2*(s + 1)^2 - P7*P8/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// A number.
    Int(BigInt),
    /// A variable, or a named quantity such as `Q8`.
    Name(String),
    /// Two or more terms, none a sum; a constant comes last.
    Sum(Vec<Formula>),
    /// Two or more factors, none a product; a constant comes first.
    Product(Vec<Formula>),
    /// A power above the first.
    Power(Box<Formula>, u32),
    /// Half of an expression.
    Half(Box<Formula>),
}

impl Formula {
    /// The names of variables that stand for Greek letters, as in TeX.
    pub const GREEK: [&str; 34] = [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
        "lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
        "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi",
        "Omega",
    ];

    pub(crate) fn int(value: impl Into<BigInt>) -> Self {
        Self::Int(value.into())
    }

    pub(crate) fn name(name: impl Into<String>) -> Self {
        Self::Name(name.into())
    }

    pub(crate) fn sum(terms: impl IntoIterator<Item = Formula>) -> Self {
        let (mut kept, mut constant) = (Vec::new(), BigInt::zero());
        for term in terms.into_iter().flat_map(Self::into_terms) {
            match term {
                Self::Int(value) => constant += value,
                other => kept.push(other),
            }
        }
        if !constant.is_zero() || kept.is_empty() {
            kept.push(Self::Int(constant));
        }
        if kept.len() == 1 { kept.remove(0) } else { Self::Sum(kept) }
    }

    pub(crate) fn product(factors: impl IntoIterator<Item = Formula>) -> Self {
        let (mut kept, mut constant) = (Vec::new(), BigInt::one());
        for factor in factors.into_iter().flat_map(Self::into_factors) {
            match factor {
                Self::Int(value) => constant *= value,
                other => kept.push(other),
            }
        }
        if constant.is_zero() || kept.is_empty() {
            return Self::Int(constant);
        }
        if !constant.is_one() {
            kept.insert(0, Self::Int(constant));
        }
        if kept.len() == 1 { kept.remove(0) } else { Self::Product(kept) }
    }

    /// The caller has checked that a constant power is within the limit on digits.
    pub(crate) fn power(self, exponent: u32) -> Self {
        match (self, exponent) {
            (Self::Int(base), _) => Self::Int(base.pow(exponent)),
            (_, 0) => Self::int(1),
            (base, 1) => base,
            (base, _) => Self::Power(Box::new(base), exponent),
        }
    }

    pub(crate) fn half(self) -> Self {
        let mut factors = self.into_factors();
        match &mut factors[0] {
            Self::Int(constant) if constant.is_even() => *constant /= 2,
            _ => return Self::Half(Box::new(Self::product(factors))),
        }
        Self::product(factors)
    }

    pub(crate) fn scaled(self, factor: impl Into<BigInt>) -> Self {
        Self::product([Self::int(factor), self])
    }

    fn into_terms(self) -> Vec<Formula> {
        if let Self::Sum(terms) = self { terms } else { vec![self] }
    }

    fn into_factors(self) -> Vec<Formula> {
        if let Self::Product(factors) = self { factors } else { vec![self] }
    }

    fn parts(&self) -> &[Formula] {
        match self {
            Self::Int(_) | Self::Name(_) => &[],
            Self::Sum(parts) | Self::Product(parts) => parts,
            Self::Power(part, _) | Self::Half(part) => std::slice::from_ref(part),
        }
    }

    /// This formula as a numerator and a power of 2. The power is at most 2^63, so the numerator of a formula
    /// that is halved more often is still a [`Half`](Self::Half).
    pub fn over_a_power_of_two(&self) -> (&Formula, u64) {
        let (numerator, halvings) = self.without_halvings(u64::BITS as usize - 1);
        (numerator, 1 << halvings)
    }

    /// This formula as a numerator that is not halved, and its whole denominator.
    #[doc(hidden)]
    pub fn over_its_denominator(&self) -> (&Formula, BigInt) {
        let (numerator, halvings) = self.without_halvings(usize::MAX);
        (numerator, BigInt::one() << halvings)
    }

    /// What is left when up to `most` halvings are taken off, and how many were.
    fn without_halvings(&self, most: usize) -> (&Formula, usize) {
        let (mut numerator, mut halvings) = (self, 0);
        while let Self::Half(whole) = numerator
            && halvings < most
        {
            (numerator, halvings) = (whole, halvings + 1);
        }
        (numerator, halvings)
    }

    /// The value, if this is a number.
    pub fn as_int(&self) -> Option<&BigInt> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }

    /// The 1 or 2, if this is 2·`name` + 1 or 2·`name` + 2 as in a class's own family.
    pub(crate) fn class_offset(&self, name: &str) -> Option<i8> {
        [1, 2]
            .into_iter()
            .find(|&offset| *self == Self::sum([Self::name(name).scaled(2), Self::int(offset)]))
    }

    /// The terms as they are written: whether each is subtracted, and its size. A term that is
    /// added comes first if there is one.
    pub fn signed_terms(&self) -> Vec<(bool, Formula)> {
        let mut terms: Vec<_> =
            self.clone().into_terms().into_iter().map(Self::split_sign).collect();
        if let Some(first_added) = terms.iter().position(|(negative, _)| !negative) {
            terms[..=first_added].rotate_right(1);
        }
        terms
    }

    fn split_sign(self) -> (bool, Formula) {
        match self {
            Self::Int(value) => (value.is_negative(), Self::Int(value.abs())),
            Self::Product(ref factors) if factors[0].as_int().is_some_and(Signed::is_negative) => {
                (true, self.scaled(-1))
            }
            Self::Half(whole) => {
                let (negative, size) = whole.split_sign();
                (negative, Self::Half(Box::new(size)))
            }
            other => (false, other),
        }
    }

    pub(crate) fn has_half(&self) -> bool {
        matches!(self, Self::Half(_)) || self.parts().iter().any(Self::has_half)
    }

    /// Every occurrence of a name, from left to right.
    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::Name(name) => vec![name],
            _ => self.parts().iter().flat_map(Self::names).collect(),
        }
    }

    /// With each name for which `rename` has another replaced.
    pub fn renamed(&self, rename: &impl Fn(&str) -> Option<String>) -> Self {
        let name = |_: &mut Symbolic, name: &str| Self::Name(rename(name).unwrap_or(name.into()));
        self.evaluate(&mut Symbolic::default(), &name)
    }

    pub(crate) fn degree(&self) -> f64 {
        let degrees = self.parts().iter().map(Self::degree);
        match self {
            Self::Name(_) => 1.0,
            Self::Product(_) => degrees.sum(),
            Self::Power(base, exponent) => base.degree() * f64::from(*exponent),
            _ => degrees.fold(0.0, f64::max),
        }
    }

    /// The memory of the tree, counted in nodes.
    pub(crate) fn size(&self) -> usize {
        1 + self.as_int().map_or(0, |value| value.bits() as usize / 512)
            + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// How deeply brackets nest when this is written out.
    pub(crate) fn nesting(&self) -> usize {
        let bracketed = |part: &Formula| match self {
            Self::Sum(_) => false,
            Self::Product(_) => matches!(part, Self::Sum(_)),
            _ => !part.parts().is_empty(),
        };
        let depths = self.parts().iter().map(|part| part.nesting() + usize::from(bracketed(part)));
        depths.max().unwrap_or(0)
    }

    /// Whether the form alone shows a value of at least 1 wherever no variable is negative.
    pub(crate) fn is_plainly_positive(&self) -> bool {
        self.plain_minimum() == Some(true)
    }

    /// `None` if a negative number occurs, else whether the value at zero is positive.
    fn plain_minimum(&self) -> Option<bool> {
        let parts: Vec<bool> =
            self.parts().iter().map(Self::plain_minimum).collect::<Option<_>>()?;
        match self {
            Self::Int(value) => (!value.is_negative()).then(|| value.is_positive()),
            Self::Name(_) | Self::Half(_) => Some(false),
            Self::Sum(_) => Some(parts.contains(&true)),
            Self::Product(_) | Self::Power(..) => Some(!parts.contains(&false)),
        }
    }

    /// The value in `ring`, with `variable` giving the value of each name.
    pub(crate) fn evaluate<R: Ring>(
        &self,
        ring: &mut R,
        variable: &impl Fn(&mut R, &str) -> R::Value,
    ) -> R::Value {
        match self {
            Self::Int(value) => ring.constant(value),
            Self::Name(name) => variable(ring, name),
            Self::Sum(parts) | Self::Product(parts) => {
                let combine = if matches!(self, Self::Sum(_)) { R::add } else { R::mul };
                let mut total = parts[0].evaluate(ring, variable);
                for part in &parts[1..] {
                    let value = part.evaluate(ring, variable);
                    total = combine(ring, &total, &value);
                }
                total
            }
            Self::Power(base, exponent) => {
                let base = base.evaluate(ring, variable);
                ring.power(&base, *exponent)
            }
            Self::Half(whole) => {
                let whole = whole.evaluate(ring, variable);
                ring.half(&whole)
            }
        }
    }

    fn write_unsigned(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |f: &mut fmt::Formatter<'_>, part: &Formula, bare: bool| {
            if bare { write!(f, "{part}") } else { write!(f, "({part})") }
        };
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Name(name) => f.write_str(name),
            Self::Sum(_) => operand(f, self, false),
            Self::Product(factors) => factors.iter().enumerate().try_for_each(|(index, factor)| {
                f.write_str(if index > 0 { "*" } else { "" })?;
                operand(f, factor, !matches!(factor, Self::Sum(_) | Self::Half(_)))
            }),
            Self::Power(base, exponent) => {
                operand(f, base, matches!(**base, Self::Name(_)))?;
                write!(f, "^{exponent}")
            }
            Self::Half(_) => {
                let (whole, denominator) = self.over_its_denominator();
                whole.write_unsigned(f)?;
                write!(f, "/{denominator}")
            }
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (negative, term)) in self.signed_terms().iter().enumerate() {
            f.write_str(match (index, negative) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            term.write_unsigned(f)?;
        }
        Ok(())
    }
}
