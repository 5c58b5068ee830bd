//! Where the period collapses, if anywhere.
//!
//! It shrinks to p only if the quotients repeat after p, and a_p is the greatest. Then a_p closes the
//! short palindrome a1 … a_{p-1}, so that palindrome's Q divides a_p − σ·P_{p-2}·P_{p-1}. Dividing
//! those as polynomials leaves a remainder, which must be 0 or at least Q in size. These conditions
//! often leave no point or a few, and the rules then try each.

use super::analysis::{Analysis, Closing};
use super::region::Region;
use crate::algebra::construction::{T0, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::rational::RationalPolynomial;
use crate::algebra::{Integers, Ring};
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::{Collapse, Point};
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

const MOST_NAMED_POINTS: usize = 6;

impl Analysis<'_> {
    /// The indices of the quotients that may equal the closing one, and all points where one does if
    /// those are known. A point starts with 2·t0, if t0 is free.
    pub(super) fn collapsing(&self, closing: &Closing) -> (Vec<usize>, Option<Vec<Point>>) {
        let (mut indices, mut all) = (Vec::new(), Some(Vec::new()));
        for &index in
            self.family.collapsing.iter().filter(|_| !matches!(closing, Closing::Greatest))
        {
            let points = self.candidates(index, closing).and_then(|points| self.tried(points));
            if points.as_ref().is_none_or(|points| !points.is_empty()) {
                indices.push(index);
            }
            all = all.zip(points).map(|(all, points)| [all, points].concat());
        }
        all.iter_mut().for_each(|all| {
            all.sort();
            all.dedup();
        });
        (indices, all)
    }

    pub(super) fn described(
        &self,
        indices: Vec<usize>,
        points: Option<Vec<Point>>,
    ) -> Option<Collapse> {
        if indices.is_empty() || points.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        let quotients: Vec<_> =
            indices.iter().map(|&index| (index + 1, self.family.half[index].collected())).collect();
        let mut equations = Vec::new();
        for (&index, (_, quotient)) in indices.iter().zip(&quotients) {
            let a0 = Formula::name("a0");
            let (form, shift) = (self.family.form, self.family.form.closing_parity());
            let equation = match self.half[index]
                .as_ref()
                .is_some_and(|a| a.plus(shift).content().is_even())
            {
                true => {
                    (a0, Formula::sum([quotient.clone(), Formula::int(shift)]).half().collected())
                }
                false => (form.closing_quotient(), quotient.clone()),
            };
            if !equations.contains(&equation) {
                equations.push(equation);
            }
        }
        let written = |point: Point| {
            let mut values: Vec<Formula> = point.into_iter().map(Formula::Int).collect();
            if self.family.t0.is_none() {
                values[0] = values[0].clone().half();
            }
            values
        };
        let points = points.filter(|points| points.len() <= MOST_NAMED_POINTS);
        let points = points.map(|points| points.into_iter().map(written).collect());
        Some(Collapse { quotients, equations, points })
    }

    fn quotient(&self, index: usize) -> Option<&RationalPolynomial> {
        mirrored(&self.half, self.family.length, index).as_ref()
    }

    /// Some points, among which are all where the quotient `index` closes the period.
    fn candidates(&self, index: usize, closing: &Closing) -> Option<Vec<Point>> {
        let (short, last) = (index + 1, self.quotient(index)?);
        let mut locus =
            (self.family.t.len() <= budgets::COLLAPSE_VARIABLES).then(|| self.region.clone())?;
        for later in short..self.family.length {
            locus.require_zero(&(self.quotient(later)? - self.quotient(later - short)?));
        }
        for earlier in 0..short / 2 {
            locus.require(&(last - self.quotient(earlier)?).plus(1));
        }
        if let Closing::Known(closing) = closing {
            locus.require_zero(&(closing - last));
        }
        locus.points().or_else(|| self.where_divisible(&locus, index))
    }

    fn where_divisible(&self, locus: &Region, index: usize) -> Option<Vec<Point>> {
        let half: Vec<&RationalPolynomial> =
            (0..=index).map(|own| self.quotient(own)).collect::<Option<_>>()?;
        let mut ring = self.ring();
        let short = continuants(&mut ring, self.family.form, index, |_, own| half[own].clone());
        let (at_zero, last) =
            (short.closing(&mut ring, &T0::Whole(RationalPolynomial::constant(0))), half[index]);
        let dividend = ring.sub(last, &at_zero);
        let [ratio, rest] = ring.divide(&dividend, &short.q)?;
        let rest = rest.scaled(ratio.denominator(), &BigInt::one());
        let mut exact = locus.clone();
        exact.require_zero(&rest);
        let mut points = if is_never_whole(&ratio) { Vec::new() } else { exact.points()? };
        for rest in [-&rest, rest] {
            points.extend(locus.with(&(&rest - &short.q).plus(1)).points()?);
        }
        Some(points)
    }

    /// Those of `points` at which the rules find a collapse. `None` if one is past the limits.
    fn tried(&self, points: Vec<Point>) -> Option<Vec<Point>> {
        let mut found = Vec::new();
        for point in points {
            let outcome = match self.family.t0 {
                Some(_) => self.family.eval(&point).map(|_| None),
                None => self.family.collapsed_twice_t0(&point),
            };
            match outcome {
                Ok(twice_t0) => found.extend(twice_t0.map(|t| [vec![t], point].concat())),
                Err(error) if error.kind() == ErrorKind::Collapsed => found.push(point),
                Err(error) if error.kind() == ErrorKind::Limit => return None,
                Err(_) => {}
            }
        }
        Some(found)
    }
}

/// Whether `ratio` is provably an integer at no integer point.
fn is_never_whole(ratio: &RationalPolynomial) -> bool {
    let denominator = ratio.denominator();
    let is_fraction = |value: u32| {
        !ratio.numerator_in(&mut Integers, |_| value.into()).is_multiple_of(denominator)
    };
    let tried = denominator
        .to_u32()
        .filter(|&own| own <= budgets::COLLAPSE_RESIDUES && ratio.variables().len() == 1);
    ratio.is_plainly_fractional() || tried.is_some_and(|all| (0..all).all(is_fraction))
}
