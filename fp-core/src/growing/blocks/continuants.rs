//! The continuants of a list with repeated blocks, as polynomials in terms of Lucas sequences.

use super::{Repetition, Sequence};
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::decided::Decided;
use crate::growing::exponential::Names;
use crate::growing::statement::Speller;
use crate::growing::table::{PARAMETERS, Poly};
use crate::syntax::{Expr, ExprKind};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// One quotient, or one repeated block.
pub(super) struct Piece {
    pub terms: Vec<Poly>,
    /// The slope and the constant of the number of repetitions, or `None` for a single quotient.
    pub count: Option<[i64; 2]>,
}

/// A matrix of continuants, row by row.
#[derive(Clone)]
pub(super) struct Matrix(pub [Poly; 4]);

impl Matrix {
    fn identity() -> Self {
        Self([1, 0, 0, 1].map(Poly::constant))
    }

    pub fn times(&self, Self([e, f, g, h]): &Self, ring: &mut BudgetedRing) -> Decided<Self> {
        let Self([a, b, c, d]) = self;
        let [w, x, y, z] = [[a, e, b, g], [a, f, b, h], [c, e, d, g], [c, f, d, h]]
            .map(|[a, b, c, d]| ring.mul(c, d).and_then(|second| ring.mul_add(a, b, &second)));
        Ok(Self([w?, x?, y?, z?]))
    }

    /// Returns these continuants with the further `quotient` at the end of their list.
    pub fn followed_by(&self, quotient: &Poly, ring: &mut BudgetedRing) -> Decided<Self> {
        let [zero, one] = [0, 1].map(Poly::constant);
        self.times(&Self([quotient.clone(), one.clone(), one, zero]), ring)
    }

    /// Returns the mth power of this matrix, where the variables at `position` and after it stand
    /// for U(m + 1) and U(m).
    pub fn power(&self, position: usize) -> Self {
        let (Self([w, x, y, z]), next, last) =
            (self, Poly::variable(position), Poly::variable(position + 1));
        Self([&next - &(z * &last), x * &last, y * &last, &next - &(w * &last)])
    }
}

/// The terms U(m + 1) and U(m) of one sequence, where m is `slope`·k + `constant` + `step`·j.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pair {
    pub sequence: usize,
    pub slope: i64,
    pub constant: i64,
    pub step: i64,
}

/// The continuants of a list. Their polynomials have the parameters, and after them two variables
/// for each of the `pairs`.
pub(super) struct Continuants {
    pub pieces: Vec<Piece>,
    /// The matrix of each piece's terms, taken once, and the position of its sequence if it has one.
    pub blocks: Vec<(Matrix, Option<usize>)>,
    /// The continuants of the pieces before each piece, and then those of all.
    pub before: Vec<Matrix>,
    pub sequences: Vec<Sequence>,
    /// The trace of each sequence.
    pub traces: Vec<Poly>,
    pub pairs: Vec<Pair>,
    /// The position of the first variable after the parameters.
    pub first_term: usize,
}

/// Returns the position of `item` in `list`, to which it is added unless it is there.
fn place_in<V: PartialEq>(list: &mut Vec<V>, item: V) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl Continuants {
    pub fn new(pieces: Vec<Piece>, speller: &Speller, ring: &mut BudgetedRing) -> Decided<Self> {
        let first_term = PARAMETERS + speller.names.parameters.len();
        let (mut blocks, mut before) = (Vec::new(), vec![Matrix::identity()]);
        let (mut recurrences, mut pairs) = (Vec::new(), Vec::new());
        for Piece { terms, count } in &pieces {
            let block = terms
                .iter()
                .try_fold(Matrix::identity(), |so_far, term| so_far.followed_by(term, ring))?;
            let (mut factor, mut place) = (block.clone(), None);
            if let Some([slope, constant]) = *count {
                let sign: i8 = if terms.len() % 2 == 1 { 1 } else { -1 };
                let sequence =
                    *place.insert(place_in(&mut recurrences, (&block.0[0] + &block.0[3], sign)));
                let pair = place_in(&mut pairs, Pair { sequence, slope, constant, step: 0 });
                factor = block.power(first_term + 2 * pair);
            }
            before.push(before[before.len() - 1].times(&factor, ring)?);
            blocks.push((block, place));
        }
        let mut names = speller.names.clone();
        let mut sequence = |(trace, sign): &(Poly, i8)| {
            let name = Names::unused(&names, "UVWSZ");
            names.parameters.push(name.clone());
            Sequence { name, trace: speller.formula(trace).numerator, sign: *sign }
        };
        let sequences = recurrences.iter().map(&mut sequence).collect();
        let traces = recurrences.into_iter().map(|(trace, _)| trace).collect();
        Ok(Self { pieces, blocks, before, sequences, traces, pairs, first_term })
    }

    /// The continuants of the whole list.
    pub fn matrix(&self) -> &Matrix {
        &self.before[self.pieces.len()]
    }

    pub fn sequence_names(&self) -> Vec<String> {
        self.sequences.iter().map(|sequence| sequence.name.clone()).collect()
    }

    /// Returns the slope and the constant of the length of the period.
    pub fn length(&self) -> [i64; 2] {
        self.pieces.iter().fold([0, 1], |[growth, first], Piece { terms, count }| {
            let ([slope, constant], size) = (count.unwrap_or([0, 1]), terms.len() as i64);
            [growth + size * slope, first + size * constant]
        })
    }

    /// Returns how the piece at `place` is repeated, or `None` if it is a single quotient.
    pub fn repetition(&self, place: usize, speller: &Speller) -> Option<Repetition> {
        let ([slope, constant], (Matrix(block), sequence)) =
            (self.pieces[place].count?, &self.blocks[place]);
        let matrix = block.each_ref().map(|entry| speller.formula(entry).numerator);
        Some(Repetition {
            count: speller.linear(slope, constant, 0),
            matrix,
            sequence: (*sequence)?,
        })
    }

    /// Returns `polynomial` with its terms of Lucas sequences, such as (x + 1)·U(m + 1) − U(m).
    pub fn expr(&self, polynomial: &Poly, speller: &Speller) -> Expr {
        self.expr_with(polynomial, &self.pairs, speller)
    }

    /// Returns what [`expr`](Self::expr) does, for a polynomial with the variables of these `pairs`.
    pub fn expr_with(&self, polynomial: &Poly, pairs: &[Pair], speller: &Speller) -> Expr {
        let mut groups: BTreeMap<Monomial, Vec<(Monomial, BigInt)>> = BTreeMap::new();
        for (monomial, coefficient) in polynomial.terms() {
            let (rest, terms): (Vec<_>, Vec<_>) =
                monomial.powers().partition(|(at, _)| *at < self.first_term);
            groups
                .entry(Monomial::new(terms))
                .or_default()
                .push((Monomial::new(rest), coefficient.clone()));
        }
        let element = |(position, exponent): (usize, u64)| {
            let place = position - self.first_term;
            let Pair { sequence, slope, constant, step } = pairs[place / 2];
            let index = speller.linear(slope, constant + i64::from(place.is_multiple_of(2)), step);
            Expr::from(ExprKind::Element(self.sequences[sequence].name.clone(), index.into()))
                .to_the(Expr::number(exponent))
        };
        let term = |(monomial, terms): (Monomial, Vec<_>)| {
            let coefficient = Poly::new(terms, 1.into());
            let is_negative = coefficient.ends_negative() && monomial.degree > 0;
            let coefficient =
                speller.expr(&if is_negative { -&coefficient } else { coefficient }, 0);
            Expr::product([coefficient].into_iter().chain(monomial.powers().map(element)))
                .negated_if(is_negative)
        };
        Expr::sum(groups.into_iter().rev().map(term))
    }
}
