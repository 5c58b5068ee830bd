//! A polynomial that is multiplied out, with its terms in the order in which they are printed.

use super::convolution::KeyedTerm;
use super::rational::RationalPolynomial;
use super::sparse::{Sparse, SparseRing};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

/// A polynomial that is multiplied out. It prints like `4*t1^2*t2 - 1/2*c + 3`: by falling total
/// degree, and within one degree lexicographically in the family's variables.
#[derive(Clone, Debug)]
pub struct Polynomial {
    storage: Storage,
}

/// The terms of a [`Polynomial`], kept as they were computed so that they need no conversion.
#[derive(Clone, Debug)]
enum Storage {
    /// A polynomial of `ring` in the variables `names`, with its terms sorted into printing order.
    Sparse { names: Vec<String>, ring: SparseRing, value: Sparse },
    /// A polynomial with any denominator, in the variables `names`.
    Rational { names: Vec<String>, value: RationalPolynomial },
    /// A polynomial with one 128-bit coefficient, perhaps zero, for each of the shared `monomials`.
    Words { monomials: Arc<Monomials>, coefficients: Vec<i128> },
}

/// One term of a [`Polynomial`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Term {
    /// The numerator of the coefficient in lowest terms, which is never zero.
    pub numerator: BigInt,
    /// The denominator of the coefficient in lowest terms, which is always positive.
    pub denominator: BigInt,
    /// The exponent of each of the polynomial's [`variables`](Polynomial::variables), in order.
    pub exponents: Vec<u32>,
}

/// The list of monomials that the parity classes of a period share in one of their polynomials.
///
/// Each monomial is a *head* in the first half of the variables times a *tail* in the rest, so two
/// small tables hold the text of them all.
#[derive(Debug)]
pub(crate) struct Monomials {
    /// The names of the variables.
    names: Vec<String>,
    /// The number of exponents, from 0 up, that each variable can have.
    sizes: Vec<usize>,
    /// Every monomial in the first half of the variables, in lexicographic order.
    heads: Vec<HalfMonomial>,
    /// Every monomial in the other variables, in lexicographic order.
    tails: Vec<HalfMonomial>,
    /// The monomial of each term, in printing order.
    pub terms: Vec<MonomialIndex>,
}

/// A monomial, given by the positions of its two halves in the tables of [`Monomials`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct MonomialIndex {
    head: u32,
    tail: u32,
}

/// A monomial in one half of the variables, with its text made in advance.
#[derive(Debug)]
struct HalfMonomial {
    exponents: Vec<u32>,
    /// The text with a `*` before each variable, such as `*t1^2*t3`.
    text: Vec<u8>,
}

impl Monomials {
    /// Makes the tables for every monomial in `names` whose exponents are below `sizes`. The list of
    /// terms starts empty.
    pub fn in_box(names: &[&str], sizes: &[usize]) -> Self {
        let table = |names: &[&str], sizes: &[usize]| {
            let monomial_at = |mut index: usize| {
                let mut exponents = vec![0; sizes.len()];
                for (exponent, size) in exponents.iter_mut().zip(sizes).rev() {
                    (*exponent, index) = ((index % size) as u32, index / size);
                }
                let mut text = Vec::new();
                append_monomial(&mut text, names, exponents.iter().copied());
                HalfMonomial { exponents, text }
            };
            (0..sizes.iter().product()).map(monomial_at).collect()
        };
        let split = names.len().div_ceil(2);
        let heads = table(&names[..split], &sizes[..split]);
        let tails = table(&names[split..], &sizes[split..]);
        Self {
            names: names.iter().map(|&name| name.into()).collect(),
            sizes: sizes.to_vec(),
            heads,
            tails,
            terms: Vec::new(),
        }
    }

    /// Returns where the tables hold the monomial with these `exponents`.
    pub fn locate(&self, exponents: &[usize]) -> MonomialIndex {
        let index = |exponents: &[usize], sizes: &[usize]| {
            let digits = exponents.iter().zip(sizes);
            digits.fold(0, |index, (exponent, size)| index * size + exponent) as u32
        };
        let split = exponents.len().div_ceil(2);
        MonomialIndex {
            head: index(&exponents[..split], &self.sizes[..split]),
            tail: index(&exponents[split..], &self.sizes[split..]),
        }
    }

    /// Returns the head and the tail of each term's monomial, in printing order.
    fn halves(&self) -> impl Iterator<Item = [&HalfMonomial; 2]> {
        self.terms
            .iter()
            .map(|index| [&self.heads[index.head as usize], &self.tails[index.tail as usize]])
    }
}

impl Polynomial {
    /// Wraps `value`, a polynomial of `ring` in the variables `names`, and sorts it for printing.
    pub(crate) fn from_sparse(names: &[&str], ring: &SparseRing, mut value: Sparse) -> Self {
        value.terms.sort_by_cached_key(|&KeyedTerm { key, .. }| {
            let total_degree: u64 = ring.exponents(key).map(u64::from).sum();
            Reverse((total_degree, key))
        });
        let names = names.iter().map(|&name| name.to_owned()).collect();
        Self { storage: Storage::Sparse { names, ring: ring.clone(), value } }
    }

    /// Wraps `value`, whose variables are called `names`.
    pub(crate) fn from_rational(names: &[String], value: RationalPolynomial) -> Self {
        Self { storage: Storage::Rational { names: names.into(), value } }
    }

    /// The names of the variables, in the order of the exponents of a [`Term`].
    pub fn variables(&self) -> &[String] {
        match &self.storage {
            Storage::Sparse { names, .. } | Storage::Rational { names, .. } => names,
            Storage::Words { monomials, .. } => &monomials.names,
        }
    }

    /// Makes the polynomial that has one of `coefficients`, perhaps zero, for each of `monomials`.
    pub(crate) fn from_words(monomials: Arc<Monomials>, coefficients: Vec<i128>) -> Self {
        Self { storage: Storage::Words { monomials, coefficients } }
    }

    /// Returns this polynomial as a value of `ring`, which must have room for its degrees. Every
    /// denominator must be a power of 2.
    #[cfg(feature = "numbers")]
    pub(crate) fn to_sparse(&self, ring: &SparseRing) -> Sparse {
        let denominator = self.terms().map(|term| term.denominator).max().unwrap_or(BigInt::one());
        let keyed = |term: Term| KeyedTerm {
            key: ring.key(&term.exponents),
            coefficient: term.numerator * (&denominator / term.denominator),
        };
        let mut terms = Vec::from_iter(self.terms().map(keyed));
        terms.sort_unstable_by_key(|term| term.key);
        Sparse { terms, halvings: denominator.bits() as u32 - 1 }
    }

    /// The number of nonzero terms.
    pub fn term_count(&self) -> usize {
        match &self.storage {
            Storage::Sparse { value, .. } => value.terms.len(),
            Storage::Rational { value, .. } => value.terms().len(),
            Storage::Words { coefficients, .. } => {
                coefficients.iter().filter(|&&coefficient| coefficient != 0).count()
            }
        }
    }

    /// Returns the nonzero terms, in the order in which they are printed.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("2s+2").family()?;
    /// let h = fp_core::Expander::default().expand(&family)?.h;
    /// let terms: Vec<_> = h.terms().map(|term| (term.numerator, term.exponents)).collect();
    /// assert_eq!(terms, [(2.into(), vec![0, 1]), (2.into(), vec![0, 0])]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn terms(&self) -> Box<dyn Iterator<Item = Term> + '_> {
        match &self.storage {
            Storage::Sparse { ring, value, .. } => {
                Box::new(value.terms.iter().map(|KeyedTerm { key, coefficient }| {
                    let twos = coefficient.trailing_zeros().unwrap_or(0);
                    let cancelled_twos = twos.min(value.halvings.into()) as u32;
                    Term {
                        numerator: coefficient >> cancelled_twos,
                        denominator: BigInt::one() << (value.halvings - cancelled_twos),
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
                let terms = coefficients.iter().zip(monomials.halves());
                let nonzero = terms.filter(|(coefficient, _)| **coefficient != 0);
                Box::new(nonzero.map(|(&coefficient, [head, tail])| Term {
                    numerator: coefficient.into(),
                    denominator: BigInt::one(),
                    exponents: [&head.exponents[..], &tail.exponents].concat(),
                }))
            }
        }
    }

    /// Passes the `Display` text to `take` in pieces of moderate size, since the text may take far
    /// more memory than the polynomial. The text is ASCII without quotes, commas or backslashes.
    ///
    /// # Errors
    ///
    /// Stops at the first error that `take` returns, and returns that error.
    pub fn try_for_each_piece<E>(&self, take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let mut writer = PieceWriter { piece: Vec::new(), is_before_first_term: true, take };
        match &self.storage {
            Storage::Sparse { names, .. } | Storage::Rational { names, .. } => {
                let mut monomial = Vec::new();
                for Term { numerator, denominator, exponents } in self.terms() {
                    let mut magnitude = numerator.magnitude().to_string();
                    if !denominator.is_one() {
                        magnitude += &format!("/{denominator}");
                    }
                    monomial.clear();
                    append_monomial(&mut monomial, names, exponents);
                    writer.write_term(numerator.is_negative(), &magnitude, [&monomial, &[]])?;
                }
            }
            Storage::Words { monomials, coefficients } => {
                let mut digits = itoa::Buffer::new();
                for (&coefficient, [head, tail]) in coefficients.iter().zip(monomials.halves()) {
                    let magnitude = match u64::try_from(coefficient.unsigned_abs()) {
                        Ok(0) => continue,
                        Ok(word) => digits.format(word),
                        Err(_) => digits.format(coefficient.unsigned_abs()),
                    };
                    writer.write_term(coefficient < 0, magnitude, [&head.text, &tail.text])?;
                }
            }
        }
        (writer.take)(if writer.is_before_first_term { b"0" } else { &writer.piece })
    }
}

/// Writes the terms of a polynomial, and hands the text on whenever enough has gathered.
struct PieceWriter<F> {
    /// The text that has not been handed on yet.
    piece: Vec<u8>,
    is_before_first_term: bool,
    /// The function that receives each piece.
    take: F,
}

impl<E, F: FnMut(&[u8]) -> Result<(), E>> PieceWriter<F> {
    /// Writes one term with its sign. `magnitude` is the text of the coefficient without a sign, and
    /// the two strings of `monomial` together give its variables, each empty or like `*t1^2*t3`. The text
    /// goes to the callback `take`, and an error of that callback is returned.
    #[inline]
    fn write_term(
        &mut self,
        is_negative: bool,
        magnitude: &str,
        monomial: [&[u8]; 2],
    ) -> Result<(), E> {
        const PIECE_BYTES: usize = 1 << 16;
        if self.piece.len() > PIECE_BYTES {
            (self.take)(&self.piece)?;
            self.piece.clear();
        }
        let out = &mut self.piece;
        let is_first = std::mem::take(&mut self.is_before_first_term);
        if !is_first {
            out.extend_from_slice(&[b' ', if is_negative { b'-' } else { b'+' }, b' ']);
        } else if is_negative {
            out.push(b'-');
        }
        if magnitude == "1" && monomial.iter().any(|part| !part.is_empty()) {
            // A coefficient of 1 is left out, and so is the `*` after it.
            out.extend_from_slice(&monomial.concat()[1..]);
        } else {
            let [head, tail] = monomial;
            out.extend_from_slice(magnitude.as_bytes());
            out.extend_from_slice(head);
            out.extend_from_slice(tail);
        }
        Ok(())
    }
}

/// Appends a monomial to `out` with a `*` before each variable that occurs, such as `*t1^2*t3`.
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
