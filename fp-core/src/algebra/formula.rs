//! Polynomials as they were typed: unexpanded, with only their constants folded.

use super::{Ring, Symbolic};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::fmt;

/// A polynomial that is not multiplied out. It prints like `2*(s + 1)^2 - P7*P8/2`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// An integer.
    Int(BigInt),
    /// A variable, or a named quantity such as `Q8`.
    Name(String),
    /// A sum of two or more terms, none of which is a sum. A constant term comes last.
    Sum(Vec<Formula>),
    /// A product of two or more factors, none of which is a product. A constant factor comes first.
    Product(Vec<Formula>),
    /// A base raised to an exponent of at least 2.
    Power(Box<Formula>, u32),
    /// Half of a formula.
    Half(Box<Formula>),
}

/// A formula written as `numerator`/2^`halvings`.
struct Halved<'a> {
    numerator: &'a Formula,
    halvings: usize,
}

/// What the way a formula is written shows about its values, wherever no variable is negative.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PlainBound {
    /// The formula holds a negative number, so nothing is shown.
    Unknown,
    AtLeastZero,
    AtLeastOne,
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

    /// Returns the sum of `terms`, with inner sums flattened and the constants added up.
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

    /// Returns the product of `factors`, with inner products flattened and the constants multiplied
    /// together.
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

    /// Returns this formula to the power `exponent`. The power of a number is computed at once, so
    /// the caller must have checked that it is within the limit on digits.
    pub(crate) fn power(self, exponent: u32) -> Self {
        match (self, exponent) {
            (Self::Int(base), _) => Self::Int(base.pow(exponent)),
            (_, 0) => Self::int(1),
            (base, 1) => base,
            (base, _) => Self::Power(Box::new(base), exponent),
        }
    }

    /// Returns half of this formula. An even constant factor is halved, and any other formula is
    /// wrapped in `Half`.
    pub(crate) fn half(self) -> Self {
        let mut factors = self.into_factors();
        match &mut factors[0] {
            Self::Int(constant) if constant.is_even() => *constant /= 2,
            _ => return Self::Half(Box::new(Self::product(factors))),
        }
        Self::product(factors)
    }

    /// Returns this formula times the integer `factor`, which is not multiplied into brackets.
    pub(crate) fn scaled(self, factor: impl Into<BigInt>) -> Self {
        Self::product([Self::int(factor), self])
    }

    /// Returns the terms of a sum. Any other formula is its own only term.
    fn into_terms(self) -> Vec<Formula> {
        if let Self::Sum(terms) = self { terms } else { vec![self] }
    }

    /// Returns the factors of a product. Any other formula is its own only factor.
    fn into_factors(self) -> Vec<Formula> {
        if let Self::Product(factors) = self { factors } else { vec![self] }
    }

    /// The formulas directly inside this one, of which a number or a name has none.
    pub(crate) fn parts(&self) -> &[Formula] {
        match self {
            Self::Int(_) | Self::Name(_) => &[],
            Self::Sum(parts) | Self::Product(parts) => parts,
            Self::Power(part, _) | Self::Half(part) => std::slice::from_ref(part),
        }
    }

    /// Splits this formula into a numerator and a denominator that is a power of 2. The denominator
    /// is at most 2^63, so the numerator of a formula that is halved more often is still a
    /// [`Half`](Self::Half).
    pub fn over_a_power_of_two(&self) -> (&Formula, u64) {
        let Halved { numerator, halvings } = self.without_halvings(u64::BITS as usize - 1);
        (numerator, 1 << halvings)
    }

    /// Splits this formula into a numerator that is not a `Half`, and a denominator that is a power
    /// of 2 of any size.
    #[doc(hidden)]
    pub fn over_its_denominator(&self) -> (&Formula, BigInt) {
        let Halved { numerator, halvings } = self.without_halvings(usize::MAX);
        (numerator, BigInt::one() << halvings)
    }

    /// Takes up to `most` outer halvings off this formula.
    fn without_halvings(&self, most: usize) -> Halved<'_> {
        let (mut numerator, mut halvings) = (self, 0);
        while let Self::Half(whole) = numerator
            && halvings < most
        {
            (numerator, halvings) = (whole, halvings + 1);
        }
        Halved { numerator, halvings }
    }

    /// Returns the integer if this formula is an [`Int`](Self::Int), and otherwise `None`.
    pub fn as_int(&self) -> Option<&BigInt> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }

    /// Returns 1 if this formula is 2·`name` + 1 and 2 if it is 2·`name` + 2, as the quotients in
    /// the family of a parity class are. Returns `None` for any other formula.
    pub(crate) fn class_offset(&self, name: &str) -> Option<i8> {
        [1, 2]
            .into_iter()
            .find(|&offset| *self == Self::sum([Self::name(name).scaled(2), Self::int(offset)]))
    }

    /// Returns the terms in the order in which they are printed. Each pair says whether the term is
    /// subtracted, and gives the term without that sign. A term that is added comes first if there
    /// is one.
    pub fn signed_terms(&self) -> Vec<(bool, Formula)> {
        let mut terms: Vec<_> =
            self.clone().into_terms().into_iter().map(Self::split_sign).collect();
        if let Some(first_added) = terms.iter().position(|(is_negative, _)| !is_negative) {
            terms[..=first_added].rotate_right(1);
        }
        terms
    }

    /// Returns whether this term is written with a minus sign, and the term without that sign: one
    /// pair of [`signed_terms`](Self::signed_terms).
    fn split_sign(self) -> (bool, Formula) {
        match self {
            Self::Int(value) => (value.is_negative(), Self::Int(value.abs())),
            Self::Product(ref factors) if factors[0].as_int().is_some_and(Signed::is_negative) => {
                (true, self.scaled(-1))
            }
            Self::Half(whole) => {
                let (is_negative, unsigned) = whole.split_sign();
                (is_negative, Self::Half(Box::new(unsigned)))
            }
            other => (false, other),
        }
    }

    /// Whether a halving occurs anywhere in this formula.
    pub(crate) fn has_half(&self) -> bool {
        matches!(self, Self::Half(_)) || self.parts().iter().any(Self::has_half)
    }

    /// Lists every occurrence of a name in this formula, from left to right and with repeats.
    #[doc(hidden)]
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Name(name) => vec![name],
            _ => self.parts().iter().flat_map(Self::names).collect(),
        }
    }

    /// Returns this formula with each name replaced by what `rename` gives for it. A name for which
    /// `rename` gives `None` stays.
    pub fn renamed(&self, rename: &impl Fn(&str) -> Option<String>) -> Self {
        let name = |_: &mut Symbolic, name: &str| Self::Name(rename(name).unwrap_or(name.into()));
        self.evaluate(&mut Symbolic::default(), &name)
    }

    /// The total degree as the formula is written. The true degree is lower if leading terms
    /// cancel.
    pub(crate) fn degree(&self) -> f64 {
        let degrees = self.parts().iter().map(Self::degree);
        match self {
            Self::Name(_) => 1.0,
            Self::Product(_) => degrees.sum(),
            Self::Power(base, exponent) => base.degree() * f64::from(*exponent),
            _ => degrees.fold(0.0, f64::max),
        }
    }

    /// The memory that this formula takes, counted in nodes. A number counts once more for each 512
    /// bits.
    pub(crate) fn size(&self) -> usize {
        let for_long_number = self.as_int().map_or(0, |value| value.bits() as usize / 512);
        let for_parts: usize = self.parts().iter().map(Self::size).sum();
        1 + for_long_number + for_parts
    }

    /// The depth to which brackets nest when this formula is printed.
    pub(crate) fn nesting(&self) -> usize {
        let is_bracketed = |part: &Formula| match self {
            Self::Sum(_) => false,
            Self::Product(_) => matches!(part, Self::Sum(_)),
            _ => !part.parts().is_empty(),
        };
        let depths =
            self.parts().iter().map(|part| part.nesting() + usize::from(is_bracketed(part)));
        depths.max().unwrap_or(0)
    }

    /// Whether the way this formula is written shows that it is at least 1 wherever no variable is
    /// negative. A result of `false` proves nothing.
    pub(crate) fn is_plainly_positive(&self) -> bool {
        self.plain_bound() == PlainBound::AtLeastOne
    }

    /// Returns the lower bound that follows from the signs of the numbers in this formula.
    fn plain_bound(&self) -> PlainBound {
        let (mut has_positive_part, mut are_all_parts_positive) = (false, true);
        for part in self.parts() {
            match part.plain_bound() {
                PlainBound::Unknown => return PlainBound::Unknown,
                PlainBound::AtLeastZero => are_all_parts_positive = false,
                PlainBound::AtLeastOne => has_positive_part = true,
            }
        }
        let is_positive = match self {
            Self::Int(value) if value.is_negative() => return PlainBound::Unknown,
            Self::Int(value) => value.is_positive(),
            Self::Name(_) | Self::Half(_) => false,
            Self::Sum(_) => has_positive_part,
            Self::Product(_) | Self::Power(..) => are_all_parts_positive,
        };
        if is_positive { PlainBound::AtLeastOne } else { PlainBound::AtLeastZero }
    }

    /// Returns the value of this formula in `ring`, where `variable` gives the value of each name.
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

    /// Writes one term, whose sign has already been split off and written. A sum is put in
    /// brackets.
    fn write_unsigned(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |f: &mut fmt::Formatter<'_>, part: &Formula, is_bare: bool| {
            if is_bare { write!(f, "{part}") } else { write!(f, "({part})") }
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
        for (index, (is_negative, term)) in self.signed_terms().iter().enumerate() {
            f.write_str(match (index, is_negative) {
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
