//! All classes of a period from one polynomial.
//!
//! Write G(t0, a1, …, ak) for F, say, as a polynomial in the quotients themselves. A class puts
//! a_i = u_i + 1 or u_i + 2 with u_i = 2·t_i. So its F is G, Taylor-shifted along each axis, with
//! each coefficient then doubled once for each t in its monomial. G is stored densely, as one
//! tensor for each power of t0. Moving to another class shifts only the axes where the parities
//! differ, by one, and that takes additions alone.

use crate::algebra::construction::{Results, T0, continuants};
use crate::algebra::polynomial::{Monomials, Polynomial};
use crate::algebra::shapes::Shapes;
use crate::algebra::sparse::{Sparse, SparseRing};
use crate::algebra::{Form, Ring};
use crate::family::Family;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// The 1 or 2 of each quotient, if `family` is a class's own and its coefficients fit 128 bits.
pub(super) fn offsets(family: &Family) -> Option<Vec<i8>> {
    // Halves are kept as whole numbers, so F is stored as 4·F.
    if family.t0.is_some()
        || family.exponent > 1
        || family.t.len() != family.half.len()
        || family.bits_at(0.0, |_| 0.0) > 124.0
    {
        return None;
    }
    family
        .half
        .iter()
        .zip(&family.t.names)
        .map(|(quotient, name)| quotient.class_offset(name))
        .collect()
}

pub(super) struct Tensors {
    form: Form,
    length: usize,
    t: Vec<String>,
    /// How far each axis is shifted now.
    offsets: Vec<i8>,
    polynomials: Results<Dense>,
}

impl Tensors {
    pub fn new(family: &Family) -> Self {
        fn in_quotients<R: Ring>(
            ring: &mut R,
            family: &Family,
            variable: fn(&mut R, usize) -> R::Value,
        ) -> Results<R::Value> {
            let t0 = T0::Whole(variable(ring, 0));
            continuants(ring, family.form, family.length, |ring, index| variable(ring, index + 1))
                .solution_at(ring, &t0)
        }
        const SMALL: &str = "coefficients that fit 128 bits leave few variables";

        let (length, names) = (family.length, family.variables());
        let mut shapes = Shapes::new(names.len()).expect(SMALL);
        in_quotients(&mut shapes, family, Shapes::variable);
        let mut ring = SparseRing::new(&shapes).expect(SMALL);
        let polynomials = in_quotients(&mut ring, family, SparseRing::variable)
            .map(|g| Dense::new(&g, &ring, &names));
        Self {
            form: family.form,
            length,
            t: family.t.names.clone(),
            offsets: vec![0; family.half.len()],
            polynomials,
        }
    }

    pub fn serves(&self, family: &Family) -> bool {
        (self.form, self.length) == (family.form, family.length) && self.t == family.t.names
    }

    pub fn expand(&mut self, offsets: &[i8]) -> Results<Polynomial> {
        for (axis, (now, &wanted)) in self.offsets.iter_mut().zip(offsets).enumerate() {
            while *now != wanted {
                let step = (wanted - *now).signum();
                let Results { a0, d, x, y } = &mut self.polynomials;
                [a0, d, x, y].into_iter().for_each(|dense| dense.shift(axis, step));
                *now += step;
            }
        }
        self.polynomials.as_ref().map(Dense::scaled)
    }
}

/// The coefficient of one power of t0, as a row-major tensor in a1 … ak.
struct TensorBlock {
    start: usize,
    sizes: Vec<usize>,
}

impl TensorBlock {
    fn len(&self) -> usize {
        self.sizes.iter().product()
    }
}

struct Dense {
    blocks: Vec<TensorBlock>,
    /// Every block, times 2^`halvings`.
    data: Vec<i128>,
    halvings: u32,
    /// In printing order: where each term is in `data`, and its degree in the t.
    order: Vec<(u32, u32)>,
    monomials: Arc<Monomials>,
}

impl Dense {
    fn new(g: &Sparse, ring: &SparseRing, names: &[&str]) -> Self {
        let terms: Vec<(Vec<u32>, i128)> = g
            .terms
            .iter()
            .map(|(key, value)| {
                (ring.exponents(*key).collect(), value.to_i128().expect("`offsets` bounds it"))
            })
            .collect();
        let mut blocks: Vec<TensorBlock> = Vec::new();
        for power in 0..=terms.last().map_or(0, |term| term.0[0]) {
            let size = |axis: usize| {
                let own = terms.iter().filter(|term| term.0[0] == power);
                own.map(|term| term.0[axis] as usize + 1).max().unwrap_or(1)
            };
            let start = blocks.last().map_or(0, |last| last.start + last.len());
            blocks.push(TensorBlock { start, sizes: (1..names.len()).map(size).collect() });
        }
        let mut data = vec![0; blocks.iter().map(TensorBlock::len).sum()];
        for (exponents, value) in terms {
            let block = &blocks[exponents[0] as usize];
            let place = exponents[1..]
                .iter()
                .zip(&block.sizes)
                .fold(0, |at, (&e, size)| at * size + e as usize);
            data[block.start + place] = value;
        }
        let (order, monomials) = printing_order(&blocks, names);
        Self { blocks, data, halvings: g.halvings, order, monomials: Arc::new(monomials) }
    }

    /// Replaces the variable x of `axis` by x + `step`, for a step of 1 or −1.
    fn shift(&mut self, axis: usize, step: i8) {
        for block in &self.blocks {
            let (size, stride) =
                (block.sizes[axis], block.sizes[axis + 1..].iter().product::<usize>());
            for slab in self.data[block.start..][..block.len()].chunks_exact_mut(size * stride) {
                match step {
                    1 => taylor_shift(slab, size, stride, i128::wrapping_add),
                    _ => taylor_shift(slab, size, stride, i128::wrapping_sub),
                }
            }
        }
    }

    fn scaled(&self) -> Polynomial {
        let coefficient =
            |&(place, degree): &(u32, u32)| self.data[place as usize] << degree >> self.halvings;
        Polynomial::from_words(self.monomials.clone(), self.order.iter().map(coefficient).collect())
    }
}

/// Horner's scheme on `size` rows of `stride` numbers. Columns go in strips that stay in the cache.
fn taylor_shift(
    slab: &mut [i128],
    size: usize,
    stride: usize,
    combine: impl Fn(i128, i128) -> i128,
) {
    const STRIP: usize = 128;
    for first in (0..stride).step_by(STRIP) {
        let width = STRIP.min(stride - first);
        for done in 0..size - 1 {
            for row in (done..size - 1).rev() {
                let (lower, upper) = slab[row * stride + first..].split_at_mut(stride);
                lower[..width]
                    .iter_mut()
                    .zip(&upper[..width])
                    .for_each(|(low, &high)| *low = combine(*low, high));
            }
        }
    }
}

/// Every place of the blocks in graded lexicographic order, and its monomial.
fn printing_order(blocks: &[TensorBlock], names: &[&str]) -> (Vec<(u32, u32)>, Monomials) {
    let widest = |axis: usize| blocks.iter().map(|block| block.sizes[axis]).max().unwrap_or(1);
    let sizes: Vec<usize> =
        [blocks.len()].into_iter().chain((0..names.len() - 1).map(widest)).collect();
    let mut monomials = Monomials::in_box(names, &sizes);
    let mut by_degree = vec![Vec::new(); sizes.iter().sum()];
    for (power, block) in blocks.iter().enumerate() {
        let mut exponents = vec![0; names.len()];
        exponents[0] = power;
        for place in block.start..block.start + block.len() {
            let degree: usize = exponents[1..].iter().sum();
            by_degree[degree + power]
                .push(((place as u32, degree as u32), monomials.locate(&exponents)));
            for (exponent, size) in exponents[1..].iter_mut().zip(&block.sizes).rev() {
                *exponent = if *exponent + 1 < *size { *exponent + 1 } else { 0 };
                if *exponent > 0 {
                    break;
                }
            }
        }
    }
    let order;
    (order, monomials.terms) = by_degree.into_iter().flatten().rev().unzip();
    (order, monomials)
}
