//! The expansions of all parity classes of a period, from one polynomial.
//!
//! Write G(t0, a1, …, ak) for F, say, as a polynomial in the quotients of the first half of the
//! palindrome. The family of a parity class puts a_i = u_i + 1 or u_i + 2 with u_i = 2·t_i, and we
//! call that 1 or 2 the *offset*. So its F is G, Taylor-shifted by the offset in each a_i, with
//! each coefficient then doubled once for each factor t_i in its monomial.
//!
//! G is stored as one *tensor* for each power of t0: a dense array of coefficients with an *axis*
//! for each a_i, indexed by its exponent. Moving to another class shifts only the axes where the
//! parities differ, by one, and that takes additions alone.

use crate::algebra::construction::{Results, T0, continuants};
use crate::algebra::polynomial::{MonomialIndex, Monomials, Polynomial};
use crate::algebra::shapes::Shapes;
use crate::algebra::sparse::{Sparse, SparseRing};
use crate::algebra::{Form, Ring};
use crate::family::Family;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// Returns the offset, 1 or 2, of each quotient 2·t_i + offset in the first half of the palindrome.
/// Returns `None` unless `family` is the unaltered family of a parity class, with coefficients that
/// fit 128 bits.
pub(super) fn offsets(family: &Family) -> Option<Vec<i8>> {
    let is_altered =
        family.t0.is_some() || family.exponent > 1 || family.t.len() != family.half.len();
    // Halves are kept as whole numbers, so F is stored as 4·F and needs two more bits.
    if is_altered || family.bits_at(0.0, |_| 0.0) > 124.0 {
        return None;
    }
    family
        .half
        .iter()
        .zip(&family.t.names)
        .map(|(quotient, name)| quotient.class_offset(name))
        .collect()
}

/// The coefficients of a0, F, C and H for one form and period, in dense arrays that can be shifted
/// to any parity class of that period.
pub(super) struct Tensors {
    form: Form,
    /// The number n of quotients in the palindrome.
    length: usize,
    /// The names of the variables other than t0.
    variable_names: Vec<String>,
    /// How far the variable of each axis has been shifted from the quotient itself.
    offsets: Vec<i8>,
    polynomials: Results<DensePolynomial>,
}

impl Tensors {
    /// Expands the polynomials for the period of `family`, with no axis shifted yet. The family
    /// must be one that the function [`offsets`] accepts.
    pub fn new(family: &Family) -> Self {
        /// Returns a0, F, C and H with t0 as variable 0 and the quotient a_i itself as variable i.
        fn in_quotients<R: Ring>(
            ring: &mut R,
            family: &Family,
            variable: fn(&mut R, usize) -> R::Value,
        ) -> Results<R::Value> {
            let t0 = T0::Whole(variable(ring, 0));
            continuants(ring, family.form, family.length, |ring, index| variable(ring, index + 1))
                .solution_at(ring, &t0)
        }
        const FEW_VARIABLES: &str = "coefficients that fit 128 bits leave few variables";

        let (length, names) = (family.length, family.variables());
        let mut shapes = Shapes::new(names.len()).expect(FEW_VARIABLES);
        in_quotients(&mut shapes, family, Shapes::variable);
        let mut ring = SparseRing::new(&shapes).expect(FEW_VARIABLES);
        let polynomials = in_quotients(&mut ring, family, SparseRing::variable)
            .map(|sparse| DensePolynomial::new(&sparse, &ring, &names));
        Self {
            form: family.form,
            length,
            variable_names: family.t.names.clone(),
            offsets: vec![0; family.half.len()],
            polynomials,
        }
    }

    /// Whether `family` has the form, the period and the variables that these tensors were made
    /// for.
    pub fn serves(&self, family: &Family) -> bool {
        (self.form, self.length) == (family.form, family.length)
            && self.variable_names == family.t.names
    }

    /// Shifts the tensors to the parity class whose quotients are 2·t_i plus these `offsets`, and
    /// returns its polynomials.
    pub fn expand(&mut self, offsets: &[i8]) -> Results<Polynomial> {
        for (axis, (current, &wanted)) in self.offsets.iter_mut().zip(offsets).enumerate() {
            while *current != wanted {
                let step = (wanted - *current).signum();
                let Results { a0, d, x, y } = &mut self.polynomials;
                [a0, d, x, y].into_iter().for_each(|dense| dense.shift(axis, step));
                *current += step;
            }
        }
        self.polynomials.as_ref().map(DensePolynomial::to_polynomial)
    }
}

/// The layout of the coefficient of one power of t0, which is a row-major array with an axis for
/// each of the quotients a1 … ak.
struct TensorBlock {
    /// The index of the block's first coefficient in `DensePolynomial::data`.
    start: usize,
    /// The length of each axis, which is one more than the degree in that quotient.
    sizes: Vec<usize>,
}

impl TensorBlock {
    /// The number of coefficients in the block.
    fn len(&self) -> usize {
        self.sizes.iter().product()
    }
}

/// One of a0, F, C and H as a polynomial in t0 and the shifted quotients, with a place for every
/// coefficient up to its degrees.
struct DensePolynomial {
    /// The layout of the coefficient of each power of t0, from the constant up.
    blocks: Vec<TensorBlock>,
    /// The coefficients of every block, each multiplied by 2^`halvings` to make it an integer.
    data: Vec<i128>,
    /// The exponent of the power of 2 that `data` must be divided by.
    halvings: u32,
    /// Where to find each term, in printing order.
    order: Vec<StoredTerm>,
    /// The monomial of each term, in printing order.
    monomials: Arc<Monomials>,
}

/// Where a term of a [`DensePolynomial`] is stored, and how to scale its coefficient.
#[derive(Clone, Copy)]
struct StoredTerm {
    /// The index of the coefficient in `DensePolynomial::data`.
    place: u32,
    /// The term's degree in the variables other than t0. Putting 2·t_i for each of them doubles the
    /// coefficient this many times.
    degree: u32,
}

impl DensePolynomial {
    /// Lays out `sparse`, a polynomial of `ring` whose variables are `names`, with t0 first.
    fn new(sparse: &Sparse, ring: &SparseRing, names: &[&str]) -> Self {
        let terms: Vec<(Vec<u32>, i128)> = sparse
            .terms
            .iter()
            .map(|term| {
                let coefficient = term.coefficient.to_i128().expect("`offsets` bounds it");
                (ring.exponents(term.key).collect(), coefficient)
            })
            .collect();
        let monomials = || terms.iter().map(|(exponents, _)| exponents);
        // The terms ascend in the exponent of t0.
        let t0_degree = terms.last().map_or(0, |(exponents, _)| exponents[0]);
        let mut blocks: Vec<TensorBlock> = Vec::new();
        for t0_power in 0..=t0_degree {
            let size = |variable: usize| {
                let in_block = monomials().filter(|exponents| exponents[0] == t0_power);
                in_block.map(|exponents| exponents[variable] as usize + 1).max().unwrap_or(1)
            };
            let start = blocks.last().map_or(0, |last| last.start + last.len());
            blocks.push(TensorBlock { start, sizes: (1..names.len()).map(size).collect() });
        }
        let mut data = vec![0; blocks.iter().map(TensorBlock::len).sum()];
        for (exponents, coefficient) in terms {
            let block = &blocks[exponents[0] as usize];
            let place = exponents[1..]
                .iter()
                .zip(&block.sizes)
                .fold(0, |place, (&exponent, size)| place * size + exponent as usize);
            data[block.start + place] = coefficient;
        }
        let (order, monomials) = printing_order(&blocks, names);
        Self { blocks, data, halvings: sparse.halvings, order, monomials: Arc::new(monomials) }
    }

    /// Replaces the variable u of `axis` by u + `step`, for a step of 1 or −1.
    fn shift(&mut self, axis: usize, step: i8) {
        for block in &self.blocks {
            let size = block.sizes[axis];
            let stride: usize = block.sizes[axis + 1..].iter().product();
            let coefficients = &mut self.data[block.start..][..block.len()];
            // Within a slab, the exponents on all earlier axes are fixed.
            for slab in coefficients.chunks_exact_mut(size * stride) {
                match step {
                    1 => taylor_shift(slab, size, stride, i128::wrapping_add),
                    _ => taylor_shift(slab, size, stride, i128::wrapping_sub),
                }
            }
        }
    }

    /// Returns the polynomial of the current parity class, by putting 2·t_i for the variable of each
    /// axis.
    fn to_polynomial(&self) -> Polynomial {
        let coefficient =
            |term: &StoredTerm| (self.data[term.place as usize] << term.degree) >> self.halvings;
        Polynomial::from_words(self.monomials.clone(), self.order.iter().map(coefficient).collect())
    }
}

/// Shifts a variable by 1 or −1 with Horner's scheme, according as `combine` adds or subtracts.
///
/// `slab` has `size` rows of `stride` numbers, and each column holds the coefficients of one
/// polynomial in the variable, from the constant up.
fn taylor_shift(
    slab: &mut [i128],
    size: usize,
    stride: usize,
    combine: impl Fn(i128, i128) -> i128,
) {
    /// How many columns of coefficients undergo a Taylor shift together. So few stay in the cache.
    const STRIP: usize = 128;
    for first_column in (0..stride).step_by(STRIP) {
        let width = STRIP.min(stride - first_column);
        for done in 0..size - 1 {
            for row in (done..size - 1).rev() {
                let (lower, upper) = slab[row * stride + first_column..].split_at_mut(stride);
                lower[..width]
                    .iter_mut()
                    .zip(&upper[..width])
                    .for_each(|(low, &high)| *low = combine(*low, high));
            }
        }
    }
}

/// Lists every place of `blocks` in printing order, by falling total degree and then
/// lexicographically. Also returns the monomials of those places, in the same order.
fn printing_order(blocks: &[TensorBlock], names: &[&str]) -> (Vec<StoredTerm>, Monomials) {
    let widest = |axis: usize| blocks.iter().map(|block| block.sizes[axis]).max().unwrap_or(1);
    let sizes: Vec<usize> =
        [blocks.len()].into_iter().chain((0..names.len() - 1).map(widest)).collect();
    let mut monomials = Monomials::in_box(names, &sizes);
    let mut by_total_degree: Vec<Vec<(StoredTerm, MonomialIndex)>> =
        vec![Vec::new(); sizes.iter().sum()];
    for (t0_power, block) in blocks.iter().enumerate() {
        let mut exponents = vec![0; names.len()];
        exponents[0] = t0_power;
        for place in block.start..block.start + block.len() {
            let degree: usize = exponents[1..].iter().sum();
            let term = StoredTerm { place: place as u32, degree: degree as u32 };
            by_total_degree[degree + t0_power].push((term, monomials.locate(&exponents)));
            // Step to the exponents of the next place, as an odometer does.
            for (exponent, size) in exponents[1..].iter_mut().zip(&block.sizes).rev() {
                *exponent = if *exponent + 1 < *size { *exponent + 1 } else { 0 };
                if *exponent > 0 {
                    break;
                }
            }
        }
    }
    let (order, indices) = by_total_degree.into_iter().flatten().rev().unzip();
    monomials.terms = indices;
    (order, monomials)
}
