//! An expanded polynomial, in the order in which it is printed.

use super::rational::RationalPolynomial;
use super::sparse::{Sparse, SparseRing};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

/// A polynomial written out. It prints like `4*t1^2*t2 - 1/2*c + 3`: by falling total degree, and
/// within one degree lexicographically in the family's variables.
#[derive(Clone, Debug)]
pub struct Polynomial(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Sparse {
        names: Vec<String>,
        ring: SparseRing,
        value: Sparse,
    },
    Rational {
        names: Vec<String>,
        value: RationalPolynomial,
    },
    /// One coefficient, perhaps zero, for each of the monomials.
    Words {
        monomials: Arc<Monomials>,
        coefficients: Vec<i128>,
    },
}

/// One term of a [`Polynomial`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Of the coefficient, which is not zero and is in lowest terms.
    pub numerator: BigInt,
    /// Positive.
    pub denominator: BigInt,
    /// One for each of the polynomial's [`variables`](Polynomial::variables).
    pub exponents: Vec<u32>,
}

/// The monomials that the classes of a period share. Each is a head in the first half of the
/// variables and a tail in the rest, so two small tables hold all their text.
#[derive(Debug)]
pub(crate) struct Monomials {
    names: Vec<String>,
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
        Self {
            names: names.iter().map(|&name| name.into()).collect(),
            sizes: sizes.to_vec(),
            heads,
            tails,
            terms: Vec::new(),
        }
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
    pub(crate) fn from_sparse(names: &[&str], ring: &SparseRing, mut value: Sparse) -> Self {
        value.terms.sort_by_cached_key(|&(key, _)| {
            Reverse((ring.exponents(key).map(u64::from).sum::<u64>(), key))
        });
        Self(Storage::Sparse {
            names: names.iter().map(|&name| name.to_owned()).collect(),
            ring: ring.clone(),
            value,
        })
    }

    pub(crate) fn from_rational(names: &[String], value: RationalPolynomial) -> Self {
        Self(Storage::Rational { names: names.into(), value })
    }

    /// The names that the exponents of a [`Term`] belong to.
    pub fn variables(&self) -> &[String] {
        match &self.0 {
            Storage::Sparse { names, .. } | Storage::Rational { names, .. } => names,
            Storage::Words { monomials, .. } => &monomials.names,
        }
    }

    pub(crate) fn from_words(monomials: Arc<Monomials>, coefficients: Vec<i128>) -> Self {
        Self(Storage::Words { monomials, coefficients })
    }

    #[cfg(feature = "numbers")]
    pub(crate) fn to_sparse(&self, ring: &SparseRing) -> Sparse {
        let common = self.terms().map(|term| term.denominator).max().unwrap_or(BigInt::one());
        let keyed =
            |term: Term| (ring.key(&term.exponents), term.numerator * (&common / term.denominator));
        let (mut terms, halvings) =
            (Vec::from_iter(self.terms().map(keyed)), common.bits() as u32 - 1);
        terms.sort_unstable_by_key(|term| term.0);
        Sparse { terms, halvings }
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        match &self.0 {
            Storage::Sparse { value, .. } => value.terms.len(),
            Storage::Rational { value, .. } => value.terms().len(),
            Storage::Words { coefficients, .. } => {
                coefficients.iter().filter(|&&value| value != 0).count()
            }
        }
    }

    /// The terms in printing order.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("2s+2").family()?;
    /// let h = fp_core::Expander::default().expand(&family)?.h;
    /// let terms: Vec<_> = h.terms().map(|term| (term.numerator, term.exponents)).collect();
    /// assert_eq!(terms, [(2.into(), vec![0, 1]), (2.into(), vec![0, 0])]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn terms(&self) -> Box<dyn Iterator<Item = Term> + '_> {
        match &self.0 {
            Storage::Sparse { ring, value, .. } => {
                Box::new(value.terms.iter().map(|(key, numerator)| {
                    let common =
                        numerator.trailing_zeros().unwrap_or(0).min(value.halvings.into()) as u32;
                    Term {
                        numerator: numerator >> common,
                        denominator: BigInt::one() << (value.halvings - common),
                        exponents: ring.exponents(*key).collect(),
                    }
                }))
            }
            Storage::Rational { names, value } => {
                Box::new(value.terms().map(|(monomial, numerator)| {
                    let common = (numerator % value.denominator()).gcd(value.denominator());
                    let exponents =
                        (0..names.len()).map(|index| monomial.exponent(index) as u32).collect();
                    Term {
                        numerator: numerator / &common,
                        denominator: value.denominator() / common,
                        exponents,
                    }
                }))
            }
            Storage::Words { monomials, coefficients } => {
                let present =
                    coefficients.iter().zip(monomials.factors()).filter(|(value, _)| **value != 0);
                Box::new(present.map(|(&value, [head, tail])| Term {
                    numerator: value.into(),
                    denominator: BigInt::one(),
                    exponents: [&head.exponents[..], &tail.exponents].concat(),
                }))
            }
        }
    }

    /// Gives the `Display` text to `take` in pieces of moderate size, since it may be far longer
    /// than the polynomial. It is ASCII without quotes, commas or backslashes.
    pub fn try_for_each_piece<E>(&self, take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let mut text = Text { piece: Vec::new(), is_empty: true, take };
        match &self.0 {
            Storage::Sparse { names, .. } | Storage::Rational { names, .. } => {
                let mut monomial = Vec::new();
                for Term { numerator, denominator, exponents } in self.terms() {
                    let mut size = numerator.magnitude().to_string();
                    if !denominator.is_one() {
                        size += &format!("/{denominator}");
                    }
                    monomial.clear();
                    append_monomial(&mut monomial, names, exponents);
                    text.term(numerator.is_negative(), &size, [&monomial, &[]])?;
                }
            }
            Storage::Words { monomials, coefficients } => {
                let mut digits = itoa::Buffer::new();
                for (&value, [head, tail]) in coefficients.iter().zip(monomials.factors()) {
                    let size = match u64::try_from(value.unsigned_abs()) {
                        Ok(0) => continue,
                        Ok(word) => digits.format(word),
                        Err(_) => digits.format(value.unsigned_abs()),
                    };
                    text.term(value < 0, size, [&head.text, &tail.text])?;
                }
            }
        }
        (text.take)(if text.is_empty { b"0" } else { &text.piece })
    }
}

struct Text<F> {
    piece: Vec<u8>,
    is_empty: bool,
    take: F,
}

impl<E, F: FnMut(&[u8]) -> Result<(), E>> Text<F> {
    #[inline]
    fn term(&mut self, negative: bool, size: &str, monomial: [&[u8]; 2]) -> Result<(), E> {
        const PIECE_BYTES: usize = 1 << 16;
        if self.piece.len() > PIECE_BYTES {
            (self.take)(&self.piece)?;
            self.piece.clear();
        }
        let out = &mut self.piece;
        if !std::mem::take(&mut self.is_empty) {
            out.extend_from_slice(&[b' ', if negative { b'-' } else { b'+' }, b' ']);
        } else if negative {
            out.push(b'-');
        }
        if size == "1" && monomial.iter().any(|part| !part.is_empty()) {
            out.extend_from_slice(&monomial.concat()[1..]);
        } else {
            out.extend_from_slice(size.as_bytes());
            out.extend_from_slice(monomial[0]);
            out.extend_from_slice(monomial[1]);
        }
        Ok(())
    }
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
        self.try_for_each_piece(|piece| f.write_str(&String::from_utf8_lossy(piece)))
    }
}
