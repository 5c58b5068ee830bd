//! The continued fraction of √D, as far as the middle of its period.
//!
//! The complete quotients are (m_i + √D)/v_i. The period is 2i where m_{i+1} = m_i, and 2i + 1
//! where v_{i+1} = v_i. Both m and v stay below 2·√D, so they fit a word long after D does not.

use crate::error::{Error, ErrorKind, Result, brief};
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// The first half of a period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Half<N> {
    pub period: usize,
    /// a1 … ak.
    pub quotients: Vec<N>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AnyHalf {
    Words(Half<u64>),
    Big(Half<BigInt>),
}

/// `None` if the middle is more than `steps` quotients away. `excess` is D − a0², and not zero.
pub(super) fn walk<N: Integer + Clone>(a0: &N, excess: N, steps: u64) -> Option<Half<N>> {
    let (mut m, mut v, mut v_before) = (a0.clone(), excess, N::one());
    let mut quotients = Vec::new();
    loop {
        if v == v_before {
            return Some(Half { period: 2 * quotients.len() + 1, quotients });
        }
        if quotients.len() as u64 == steps {
            return None;
        }
        let (a, remainder) = (a0.clone() + m.clone()).div_rem(&v);
        let m_next = a0.clone() - remainder;
        quotients.push(a.clone());
        let v_next = match m.cmp(&m_next) {
            std::cmp::Ordering::Equal => {
                return Some(Half { period: 2 * quotients.len(), quotients });
            }
            std::cmp::Ordering::Greater => v_before + a * (m - m_next.clone()),
            std::cmp::Ordering::Less => v_before - a * (m_next.clone() - m),
        };
        (m, v_before, v) = (m_next, v, v_next);
    }
}

/// a0 and the first half of the period of √`d`.
pub(super) fn half_period(d: &BigInt, limits: &Limits) -> Result<(BigInt, AnyHalf)> {
    if d.is_negative() {
        let message = format!(
            "{} is negative, so it has no real square root; D is a positive non-square",
            brief(d)
        );
        return Err(Error::new(ErrorKind::OutsideDomain, message));
    }
    let a0 = crate::huge::sqrt(d);
    let excess = d - &a0 * &a0;
    if excess.is_zero() {
        let message = format!(
            "{} is the square of {}, so its root has no period; D is a positive non-square",
            brief(d),
            brief(&a0)
        );
        return Err(Error::new(ErrorKind::Square, message));
    }
    // A step on long numbers counts once for each word, so that the limit bounds the time.
    let mut steps = limits.steps;
    let half = match (a0.to_u64(), excess.to_u64(), a0.bits()) {
        // Division of 32 bits is several times faster on some processors.
        (Some(a0), Some(excess), ..=31) => walk(&(a0 as u32), excess as u32, steps)
            .map(|half| half.map(u64::from))
            .map(AnyHalf::Words),
        (Some(a0), Some(excess), ..=63) => walk(&a0, excess, steps).map(AnyHalf::Words),
        (.., bits) => {
            steps /= 4 + bits.div_ceil(64);
            walk(&a0, excess, steps).map(AnyHalf::Big)
        }
    };
    let hopeless = || {
        let weight = if steps < limits.steps {
            ", and a step on numbers this long counts for several"
        } else {
            ""
        };
        let (d, period, limit) = (brief(d), 2 * u128::from(steps), limits.steps);
        let message = format!(
            "the period of sqrt({d}) is longer than {period}; the limit is {limit} steps along half of it{weight}"
        );
        Error::past_limit("steps", message)
    };
    Ok((a0, half.ok_or_else(hopeless)?))
}

impl<N> Half<N> {
    fn map<M>(self, convert: fn(N) -> M) -> Half<M> {
        Half { period: self.period, quotients: self.quotients.into_iter().map(convert).collect() }
    }
}

impl AnyHalf {
    pub fn period(&self) -> usize {
        let (Self::Words(Half { period, .. }) | Self::Big(Half { period, .. })) = self;
        *period
    }

    pub fn quotient(&self, index: usize) -> BigInt {
        match self {
            Self::Words(half) => half.quotients[index].into(),
            Self::Big(half) => half.quotients[index].clone(),
        }
    }

    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        (0..self.period() / 2).map(|index| self.quotient(index))
    }
}
