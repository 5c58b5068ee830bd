//! Where the period collapses, if anywhere: where it is shorter than the family's period.
//!
//! The period shrinks to p only if the quotients repeat after p, and a_p is the greatest. Then a_p closes the
//! short palindrome a1 … a_{p-1}, so that palindrome's continuant Q divides a_p − σ·P_{p-2}·P_{p-1}, where
//! σ = (−1)^(p−1). Dividing those as polynomials leaves a remainder, which must be 0 or at least Q in size.
//! These conditions often leave no point or a few, and `family::rules` then tries each.

use super::analysis::{Analysis, Closing};
use super::region::{Region, with_variable_fixed};
use crate::algebra::Integers;
use crate::algebra::construction::continuants;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::RationalPolynomial;
use crate::budgets;
use crate::error::ErrorKind;
use crate::family::{Collapse, Point};
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The most points of collapse that a statement lists one by one.
const MOST_NAMED_POINTS: usize = 6;

/// The quotients and the points at which a family's period may end early.
pub(super) struct CollapseSites {
    /// The indices, from 0, of the quotients that may equal the closing quotient (the period's last term).
    pub indices: Vec<usize>,
    /// All the points at which a quotient equals the closing quotient, or `None` if they are not known. If t0
    /// is free, the first coordinate of each is 2·t0.
    pub points: Option<Vec<Point>>,
}

impl Analysis<'_> {
    /// Finds the quotients and the points at which the period may end early, given what is known of the
    /// `closing` quotient.
    pub(super) fn collapse_sites(&self, closing: &Closing) -> CollapseSites {
        let mut sites = CollapseSites { indices: Vec::new(), points: Some(Vec::new()) };
        if matches!(closing, Closing::Greatest) {
            return sites;
        }
        for &index in &self.family.collapsing {
            let points =
                self.candidates(index, closing).and_then(|points| self.collapsing_among(points));
            if points.as_ref().is_none_or(|points| !points.is_empty()) {
                sites.indices.push(index);
            }
            sites.points =
                sites.points.zip(points).map(|(earlier, points)| [earlier, points].concat());
        }
        if let Some(points) = &mut sites.points {
            points.sort();
            points.dedup();
        }
        sites
    }

    /// Raises the lower bound of each variable at whose least value a quotient always equals the `closing`
    /// quotient. So a statement asks for n ≥ 1, and needs no exception for n = 0.
    pub(super) fn drop_collapsing_faces(&mut self, closing: &RationalPolynomial) {
        let quotients =
            self.family.collapsing.iter().filter_map(|&index| self.half[index].as_ref());
        for gap in Vec::from_iter(quotients.map(|quotient| closing - quotient)) {
            for variable in gap.variables() {
                let least = self.region.least(variable);
                let has_more_values = self.region.range(variable).count() != Some(1);
                let on_face = with_variable_fixed(&gap, variable, &least);
                if has_more_values && on_face.is_ok_and(|gap| gap.is_zero()) {
                    self.region.narrow(variable, &Intervals::starting_at(least + 1));
                }
            }
        }
    }

    /// Returns the `sites` as a statement gives them, or `None` if the period never ends early.
    pub(super) fn described(&self, sites: CollapseSites) -> Option<Collapse> {
        let CollapseSites { indices, points } = sites;
        if indices.is_empty() || points.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        let quotients: Vec<_> =
            indices.iter().map(|&index| (index + 1, self.family.half[index].collected())).collect();
        let (form, parity) = (self.family.form, self.family.form.closing_parity());
        let mut equations = Vec::new();
        for (&index, (_, quotient)) in indices.iter().zip(&quotients) {
            // The equation 2·a0 − parity = quotient is solved for a0 if that brings in no fraction.
            let can_be_halved = self.half[index]
                .as_ref()
                .is_some_and(|polynomial| polynomial.plus(parity).content().is_even());
            let equation = if can_be_halved {
                let twice_a0 = Formula::sum([quotient.clone(), Formula::int(parity)]);
                (Formula::name("a0"), twice_a0.half().collected())
            } else {
                (form.closing_quotient(), quotient.clone())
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

    /// Returns the quotient at `index`, from 0, of the whole palindrome. Returns `None` if it was too long to
    /// multiply out.
    fn quotient(&self, index: usize) -> Option<&RationalPolynomial> {
        mirrored(&self.half, self.family.length, index).as_ref()
    }

    /// Returns a few points that include all those where the quotient at `index`, from 0, ends the period.
    /// Returns `None` if no short list was found.
    fn candidates(&self, index: usize, closing: &Closing) -> Option<Vec<Point>> {
        let (short_period, last) = (index + 1, self.quotient(index)?);
        if self.family.t.len() > budgets::COLLAPSE_VARIABLES {
            return None;
        }
        let mut locus = self.region.clone();
        // The quotients repeat after the short period.
        for later in short_period..self.family.length {
            locus.require_zero(&(self.quotient(later)? - self.quotient(later - short_period)?));
        }
        // No quotient of the short period is greater than its last.
        for earlier in 0..short_period / 2 {
            locus.require(&(last - self.quotient(earlier)?).plus(1));
        }
        if let Closing::Known(closing) = closing {
            locus.require_zero(&(closing - last));
        }
        locus.points().or_else(|| self.where_divisible(&locus, index))
    }

    /// Returns a few points of `locus` that include all those where the quotient at `index` can close the
    /// palindrome before it, by the test of divisibility that the module's header explains. Returns `None`
    /// if no short list was found.
    fn where_divisible(&self, locus: &Region, index: usize) -> Option<Vec<Point>> {
        let quotients: Vec<&RationalPolynomial> =
            (0..=index).map(|position| self.quotient(position)).collect::<Option<_>>()?;
        let mut ring = self.ring();
        let short = continuants(&mut ring, self.family.form, index, |_, position| {
            Ok(quotients[position].clone())
        })
        .decided()
        .ok()?;
        let closing_at_zero = short.closing_at(RationalPolynomial::constant(0), &mut ring).ok()?;
        let dividend = ring.sub(quotients[index], &closing_at_zero).ok()?;
        let [ratio, remainder] = ring.divide(&dividend, &short.q).ok()?;
        let remainder = remainder.scaled(ratio.denominator(), &BigInt::one());
        // Either the remainder is 0 and the ratio is an integer, or the remainder is at least Q in size.
        let mut exact = locus.clone();
        exact.require_zero(&remainder);
        let mut points = if is_never_whole(&ratio) { Vec::new() } else { exact.points()? };
        for signed_remainder in [-&remainder, remainder] {
            points.extend(locus.with(&(&signed_remainder - &short.q).plus(1)).points()?);
        }
        Some(points)
    }

    /// Returns the points among `points` at which the period does end early. If t0 is free, each gains 2·t0
    /// as its first coordinate. Returns `None` if the values at some point pass the limits.
    fn collapsing_among(&self, points: Vec<Point>) -> Option<Vec<Point>> {
        let mut found = Vec::new();
        for point in points {
            let outcome = match self.family.t0 {
                Some(_) => self.family.eval(&point).map(|_| None),
                None => self.family.collapsed_twice_t0(&point),
            };
            match outcome {
                Ok(Some(twice_t0)) => found.push([vec![twice_t0], point].concat()),
                Err(error) if error.kind() == ErrorKind::Collapsed => found.push(point),
                Err(error) if error.kind() == ErrorKind::Limit => return None,
                Ok(None) | Err(_) => {}
            }
        }
        Some(found)
    }
}

/// Whether it can be proved that `ratio` never takes an integer value at integer arguments.
fn is_never_whole(ratio: &RationalPolynomial) -> bool {
    let denominator = ratio.denominator();
    let is_fraction = |value: u32| {
        !ratio.numerator_in(&mut Integers, |_| value.into()).is_multiple_of(denominator)
    };
    // In one variable, the residues modulo a small denominator can all be tried.
    let small_modulus = denominator
        .to_u32()
        .filter(|&modulus| modulus <= budgets::COLLAPSE_RESIDUES && ratio.variables().len() == 1);
    ratio.is_plainly_fractional()
        || small_modulus.is_some_and(|modulus| (0..modulus).all(is_fraction))
}
