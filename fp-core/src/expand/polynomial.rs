//! An expanded polynomial, in the order in which it is printed.

use crate::algebra::sparse::{Sparse, SparseRing};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

/// A polynomial written out. It prints like `4*t1^2*t2 - 1/2*c + 3`: by falling total degree, and
/// within one degree lexicographically in the family's variables.
#[derive(Clone, Debug)]
pub struct Polynomial(Form);

#[derive(Clone, Debug)]
enum Form {
    Sparse {
        names: Vec<String>,
        ring: SparseRing,
        value: Sparse,
    },
    /// One coefficient, perhaps zero, for each of the monomials.
    Words {
        monomials: Arc<Monomials>,
        coefficients: Vec<i128>,
    },
}

/// One term of a [`Polynomial`].
pub struct Term {
    /// Not zero, and odd if there are halvings.
    pub numerator: BigInt,
    /// The denominator is 2 to this power.
    pub halvings: u32,
    /// One for each variable of the family.
    pub exponents: Vec<u32>,
}

/// The monomials that the classes of a period share. Each is a head in the first half of the
/// variables and a tail in the rest, so two small tables hold all their text.
#[derive(Debug)]
pub(super) struct Monomials {
    sizes: Vec<usize>,
    heads: Vec<Factor>,
    tails: Vec<Factor>,
    pub terms: Vec<(u32, u32)>,
}

#[derive(Debug)]
struct Factor {
    exponents: Vec<u32>,
    /// Such as `*t1^2*t3`.
    text: Vec<u8>,
}

impl Monomials {
    /// Tables for exponents below `sizes`, and no terms yet.
    pub fn in_box(names: &[&str], sizes: &[usize]) -> Self {
        let table = |names: &[&str], sizes: &[usize]| {
            let factor = |mut index: usize| {
                let mut exponents = vec![0; sizes.len()];
                for (exponent, size) in exponents.iter_mut().zip(sizes).rev() {
                    (*exponent, index) = ((index % size) as u32, index / size);
                }
                let mut text = Vec::new();
                append_monomial(&mut text, names, exponents.iter().copied());
                Factor { exponents, text }
            };
            (0..sizes.iter().product()).map(factor).collect()
        };
        let split = names.len().div_ceil(2);
        let (heads, tails) =
            (table(&names[..split], &sizes[..split]), table(&names[split..], &sizes[split..]));
        Self { sizes: sizes.to_vec(), heads, tails, terms: Vec::new() }
    }

    pub fn locate(&self, exponents: &[usize]) -> (u32, u32) {
        let index = |exponents: &[usize], sizes: &[usize]| {
            exponents.iter().zip(sizes).fold(0, |index, (exponent, size)| index * size + exponent)
                as u32
        };
        let split = exponents.len().div_ceil(2);
        (
            index(&exponents[..split], &self.sizes[..split]),
            index(&exponents[split..], &self.sizes[split..]),
        )
    }

    fn factors(&self) -> impl Iterator<Item = [&Factor; 2]> {
        self.terms
            .iter()
            .map(|&(head, tail)| [&self.heads[head as usize], &self.tails[tail as usize]])
    }
}

impl Polynomial {
    pub(super) fn from_sparse(names: &[&str], ring: &SparseRing, mut value: Sparse) -> Self {
        value.terms.sort_by_cached_key(|&(key, _)| {
            Reverse((ring.exponents(key).map(u64::from).sum::<u64>(), key))
        });
        Self(Form::Sparse {
            names: names.iter().map(|&name| name.to_owned()).collect(),
            ring: ring.clone(),
            value,
        })
    }

    pub(super) fn from_words(monomials: Arc<Monomials>, coefficients: Vec<i128>) -> Self {
        Self(Form::Words { monomials, coefficients })
    }

    #[cfg(feature = "numbers")]
    pub(super) fn to_sparse(&self, ring: &SparseRing) -> Sparse {
        let halvings = terms(self).map(|term| term.halvings).max().unwrap_or(0);
        let keyed =
            |term: Term| (ring.key(&term.exponents), term.numerator << (halvings - term.halvings));
        let mut terms: Vec<_> = terms(self).map(keyed).collect();
        terms.sort_unstable_by_key(|term| term.0);
        Sparse { terms, halvings }
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        match &self.0 {
            Form::Sparse { value, .. } => value.terms.len(),
            Form::Words { coefficients, .. } => {
                coefficients.iter().filter(|&&value| value != 0).count()
            }
        }
    }
}

/// The terms of `polynomial` in printing order.
pub fn terms(polynomial: &Polynomial) -> Box<dyn Iterator<Item = Term> + '_> {
    match &polynomial.0 {
        Form::Sparse { ring, value, .. } => Box::new(value.terms.iter().map(|(key, numerator)| {
            let common = numerator.trailing_zeros().unwrap_or(0).min(value.halvings.into()) as u32;
            Term {
                numerator: numerator >> common,
                halvings: value.halvings - common,
                exponents: ring.exponents(*key).collect(),
            }
        })),
        Form::Words { monomials, coefficients } => {
            let present =
                coefficients.iter().zip(monomials.factors()).filter(|(value, _)| **value != 0);
            Box::new(present.map(|(&value, [head, tail])| Term {
                numerator: value.into(),
                halvings: 0,
                exponents: [&head.exponents[..], &tail.exponents].concat(),
            }))
        }
    }
}

/// Appends the `Display` text of `polynomial`, which is ASCII with nothing to escape.
pub fn append_polynomial(out: &mut Vec<u8>, polynomial: &Polynomial) {
    let start = out.len();
    match &polynomial.0 {
        Form::Sparse { names, .. } => {
            let mut monomial = Vec::new();
            for Term { numerator, halvings, exponents } in terms(polynomial) {
                let mut size = numerator.abs().to_string();
                if halvings > 0 {
                    size += &format!("/{}", BigInt::one() << halvings);
                }
                monomial.clear();
                append_monomial(&mut monomial, names, exponents);
                append_term(out, start, numerator.is_negative(), &size, [&monomial, &[]]);
            }
        }
        Form::Words { monomials, coefficients } => {
            let mut digits = itoa::Buffer::new();
            for (&value, [head, tail]) in coefficients.iter().zip(monomials.factors()) {
                let size = match u64::try_from(value.unsigned_abs()) {
                    Ok(0) => continue,
                    Ok(word) => digits.format(word),
                    Err(_) => digits.format(value.unsigned_abs()),
                };
                append_term(out, start, value < 0, size, [&head.text, &tail.text]);
            }
        }
    }
    if out.len() == start {
        out.push(b'0');
    }
}

/// `start` is where the polynomial begins in `out`.
#[inline]
fn append_term(out: &mut Vec<u8>, start: usize, negative: bool, size: &str, monomial: [&[u8]; 2]) {
    if out.len() > start {
        out.extend_from_slice(&[b' ', if negative { b'-' } else { b'+' }, b' ']);
    } else if negative {
        out.push(b'-');
    }
    if size == "1" && monomial.iter().any(|part| !part.is_empty()) {
        out.extend_from_slice(&monomial.concat()[1..]);
        return;
    }
    out.extend_from_slice(size.as_bytes());
    out.extend_from_slice(monomial[0]);
    out.extend_from_slice(monomial[1]);
}

fn append_monomial(
    out: &mut Vec<u8>,
    names: &[impl AsRef<str>],
    exponents: impl IntoIterator<Item = u32>,
) {
    for (name, exponent) in names.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
        out.push(b'*');
        out.extend_from_slice(name.as_ref().as_bytes());
        if exponent > 1 {
            out.push(b'^');
            out.extend_from_slice(itoa::Buffer::new().format(exponent).as_bytes());
        }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        append_polynomial(&mut text, self);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
