//! The values of a theorem's formulas at one point.

#![cfg_attr(not(feature = "numbers"), expect(dead_code, reason = "only `verify` reads a period"))]

use super::Theorem;
use crate::syntax::{Expr, ExprKind};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// The number (u + v·√D)/w, as [u, v, w].
pub type Number = [BigInt; 3];

/// The values of the names of a statement at one point.
#[derive(Clone)]
pub struct Point<'a> {
    pub theorem: &'a Theorem,
    /// Each name with its value. A later entry hides an earlier one.
    values: Vec<(&'a str, BigInt)>,
    pub d: BigInt,
}

impl<'a> Point<'a> {
    /// Returns the point of `theorem` at which each typed variable is so many `steps` from its least
    /// value. A multiplier is the first that the theorem takes after `skipped` others. Returns `None`
    /// if it takes none there.
    pub fn new(
        theorem: &'a Theorem,
        steps: impl Iterator<Item = usize>,
        skipped: usize,
    ) -> Option<Self> {
        let values = theorem.bounds().zip(steps).map(|(bound, steps)| {
            (bound.variable.as_str(), &bound.least + &bound.class.modulus * steps)
        });
        let point =
            Self { theorem, values: values.collect(), d: BigInt::ZERO }.with_multiplier(skipped)?;
        Some(Self { d: point.integer(&theorem.d).unwrap_or_default(), ..point })
    }

    fn times(&self, [u, v, w]: &Number, [x, y, z]: &Number) -> Number {
        [u * x + v * y * &self.d, u * y + v * x, w * z]
    }

    fn inverse(&self, [u, v, w]: &Number) -> Number {
        [u * w, -v * w, u * u - v * v * &self.d]
    }

    /// Returns the value of `expr`, or `None` if an exponent or an index is no integer.
    pub fn number(&self, expr: &Expr) -> Option<Number> {
        let whole = |value: BigInt| [value, BigInt::ZERO, BigInt::one()];
        Some(match &expr.kind {
            ExprKind::Number { numerator, scale } => {
                [numerator.clone(), BigInt::ZERO, scale.clone()]
            }
            ExprKind::Name(name) => {
                whole(self.values.iter().rfind(|(it, _)| it == name)?.1.clone())
            }
            ExprKind::Brackets(inner) => self.number(inner)?,
            ExprKind::Negated(inner) => self.times(&self.number(inner)?, &whole((-1).into())),
            ExprKind::Divisor(inner) => self.inverse(&self.number(inner)?),
            ExprKind::Root(_) => [0, 1, 1].map(BigInt::from),
            ExprKind::Sum(terms) => terms.iter().try_fold(whole(0.into()), |[u, v, w], term| {
                self.number(term).map(|[x, y, z]| [u * &z + x * &w, v * &z + y * &w, w * z])
            })?,
            ExprKind::Product(factors) => {
                factors.iter().try_fold(whole(1.into()), |so_far, it| {
                    Some(self.times(&so_far, &self.number(it)?))
                })?
            }
            ExprKind::Power(parts) => {
                let (base, exponent) =
                    (self.number(&parts[0])?, self.integer(&parts[1])?.to_i64()?);
                let base = if exponent < 0 { self.inverse(&base) } else { base };
                (0..exponent.abs()).fold(whole(1.into()), |so_far, _| self.times(&so_far, &base))
            }
            ExprKind::Element(name, index) => {
                let blocks = self.theorem.blocks()?;
                let sequence = blocks.sequences.iter().find(|sequence| sequence.name == *name)?;
                let trace = self.integer(&Expr::from(&sequence.trace))?;
                let next = |[last, next]: [BigInt; 2], _| {
                    [next.clone(), &trace * next + last * sequence.sign]
                };
                let [term, _] =
                    (0..self.integer(index)?.to_u32()?).fold([0, 1].map(BigInt::from), next);
                whole(term)
            }
            ExprKind::Repeat { .. } => return None,
        })
    }

    /// Returns the value of `expr`, or `None` unless it is an integer.
    pub fn integer(&self, expr: &Expr) -> Option<BigInt> {
        let [u, v, w] = self.number(expr)?;
        (v.is_zero() && !w.is_zero() && u.is_multiple_of(&w)).then(|| u / w)
    }

    /// Returns this point with the `value` for the variable `name`.
    fn with(mut self, name: &'a str, value: BigInt) -> Self {
        self.values.push((name, value));
        self
    }

    /// Returns the terms that the statement claims, from a0 to the end of the first period.
    pub fn terms(&self) -> Option<Vec<BigInt>> {
        let (Theorem { a0, quotients, closing, .. }, mut terms) = (self.theorem, Vec::new());
        for entry in [a0].into_iter().chain(quotients).chain([closing]) {
            let ExprKind::Repeat { entries, count, index } = &entry.kind else {
                terms.push(self.integer(entry)?);
                continue;
            };
            for j in 0..self.integer(count)?.to_u32()? {
                let block = self.clone().with(index.as_deref().unwrap_or_default(), j.into());
                terms.extend(
                    entries.iter().map(|it| block.integer(it)).collect::<Option<Vec<_>>>()?,
                );
            }
        }
        Some(terms)
    }

    /// Returns this point with the first multiplier that the theorem takes, after the first
    /// `skipped`. Returns `None` if it takes none here. A family without blocks needs no multiplier.
    fn with_multiplier(mut self, skipped: usize) -> Option<Self> {
        let Some(blocks) = self.theorem.blocks() else { return Some(self) };
        for (name, value) in &blocks.definitions {
            self = self.clone().with(name, self.integer(value)?);
        }
        let closing =
            |t: u8| self.clone().with(&blocks.multiplier, t.into()).integer(&blocks.closing);
        let (at_zero, step) = (closing(0)?, closing(1)? - closing(0)?);
        let exceeded = blocks.exceeded.iter().map(|term| self.integer(term)).max().flatten();
        let least: BigInt =
            exceeded.map_or(BigInt::ZERO, |term| (term - at_zero).div_floor(&step)) + 1;
        let with_a0 = |more: usize| {
            let point = self.clone().with(&blocks.multiplier, &least + more);
            point.integer(&blocks.a0).map(|a0| point.with("a0", a0))
        };
        (0..2 * skipped + 2).filter_map(with_a0).nth(skipped)
    }
}

impl Theorem {
    /// Returns small values that meet the hypotheses of a theorem on repeated blocks: those of the
    /// typed variables, and then the multiplier and a0. Returns `None` if none were found.
    pub fn small_point(&self) -> Option<Vec<BigInt>> {
        let blocks = self.blocks()?;
        // Only the count modulo 6, and the parities of the other variables, decide on a multiplier.
        let patterns = 1 << self.parameters.len().min(crate::budgets::PARITIES_OF_A_BLOCK);
        let point = (0..6 * patterns).find_map(|number: usize| {
            let parities = (0..).map(|place| (number / 6).checked_shr(place).unwrap_or(0) & 1);
            Point::new(self, [(number + 1) % 6].into_iter().chain(parities), 0)
        })?;
        let names =
            self.bounds().map(|bound| &bound.variable[..]).chain([&blocks.multiplier[..], "a0"]);
        names.map(|name| point.integer(&Expr::name(name))).collect()
    }
}
