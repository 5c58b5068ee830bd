//! The polynomials of a table, by interpolation from the periods of numbers.

use super::{Part, Period, Shape};
use crate::algebra::rational::BudgetedRing;
use crate::budgets;
use crate::growing::table::{Attempt, Failure, PARAMETERS, Poly, Progression, Run, Segment, Table};
use crate::growing::table::{T, X, Y, base_at, require};
use num_bigint::BigInt;
use std::collections::hash_map::{Entry, HashMap};

/// The periods to which a table is fitted.
pub struct Samples<'a> {
    pub shape: &'a Shape,
    /// The base of the table.
    pub base: &'a Poly,
    /// The greatest degree of a polynomial in X, in Y or in T.
    pub degree: u32,
    /// The n of the shape at which the table's n is 0.
    pub first: u32,
    /// An n of the shape from which on the periods should have that shape.
    pub large: u32,
    /// For each parameter, values at which the periods should have the shape.
    pub parameters: &'a [Progression],
    pub period: PeriodAt<'a>,
}

/// A function that returns the period at some n of a shape, and some values of the parameters.
type PeriodAt<'a> = &'a dyn Fn(u32, &[BigInt], &mut BudgetedRing) -> Attempt<Period>;

/// A function that returns some polynomials at the node with a given number.
type Values<'a> = &'a mut dyn FnMut(u32, &mut BudgetedRing) -> Attempt<Vec<Poly>>;

/// Returns the polynomials of least degree in the variable at `position` that have these `values`
/// at the nodes. This is Newton's method, which adds nodes until one more changes nothing. Fails if
/// that takes a degree above `most`.
fn interpolate(
    position: usize,
    most: u32,
    node: impl Fn(u32) -> BigInt,
    values: Values,
    ring: &mut BudgetedRing,
) -> Attempt<Vec<Poly>> {
    // `differences` has the divided differences that end at the latest node, by their order.
    let (mut differences, mut sums) = (Vec::<Vec<Poly>>::new(), Vec::new());
    let mut basis = Poly::constant(1);
    for number in 0..=most + 1 {
        let mut highest = values(number, ring)?;
        for (earlier, order) in differences.iter_mut().zip(1..) {
            let gap = node(number) - node(number - order);
            let mut higher = Vec::new();
            for (new, old) in highest.iter().zip(&*earlier) {
                higher.push(ring.sub(new, old)?.scaled(&1.into(), &gap));
                ring.spend(8.0 * new.weight().powi(2).min(new.weight() * 4.0))?;
            }
            *earlier = std::mem::replace(&mut highest, higher);
        }
        if number > 0 && highest.iter().all(Poly::is_zero) {
            return Ok(sums);
        }
        sums.resize(highest.len(), Poly::constant(0));
        for (sum, coefficient) in sums.iter_mut().zip(&highest) {
            *sum = ring.mul_add(coefficient, &basis, sum)?;
        }
        basis = &basis * &Poly::variable(position).plus(-node(number));
        differences.push(highest);
    }
    Err(Failure::NotFound)
}

impl Samples<'_> {
    /// Returns the table that fits the periods.
    pub fn table(&self, ring: &mut BudgetedRing) -> Attempt<Table> {
        let mut polynomials = self.in_parameters(&[], ring)?.into_iter();
        let mut next = || polynomials.next().expect("each quotient and each form was fitted");
        let (discriminant, closing) = (next(), next());
        let Shape(parts) = self.shape;
        let segments = parts.iter().map(|part| match *part {
            Part::Fixed => Segment::Fixed(next()),
            Part::Run { size, extra } => Segment::Run(Run {
                extra: (extra + i64::from(self.first)) as u32,
                entry: [next(), next(), next()],
                block: (0..size).map(|_| next()).collect(),
            }),
        });
        Ok(Table { base: self.base.clone(), discriminant, closing, segments: segments.collect() })
    }

    /// Returns the polynomials of the table in order, with the values `point` for the first few
    /// parameters.
    fn in_parameters(&self, point: &[BigInt], ring: &mut BudgetedRing) -> Attempt<Vec<Poly>> {
        let Some(Progression { start, step }) = self.parameters.get(point.len()) else {
            return self.at_point(point, ring);
        };
        let node = |number: u32| start + step * number;
        let values: Values =
            &mut |number, ring| self.in_parameters(&[point, &[node(number)]].concat(), ring);
        interpolate(PARAMETERS + point.len(), budgets::DEGREE_IN_A_PARAMETER, node, values, ring)
    }

    /// Returns the polynomials of the table in order, with the values `point` for all parameters.
    fn at_point(&self, point: &[BigInt], ring: &mut BudgetedRing) -> Attempt<Vec<Poly>> {
        let (Shape(parts), base) = (self.shape, &base_at(self.base, point));
        require(*base > 1.into())?;
        let start =
            |part: usize, n: u32| parts[..part].iter().map(|it| it.length(n)).sum::<usize>();
        let mut periods: HashMap<u32, Period> = HashMap::new();
        let mut read = |n: u32, ring: &mut BudgetedRing, pick: &dyn Fn(&Period) -> Vec<BigInt>| {
            let period = match periods.entry(n) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert((self.period)(n, point, ring)?),
            };
            require(period.terms.len() == start(parts.len(), n) + 1)?;
            Attempt::Ok(Vec::from_iter(pick(period).into_iter().map(Poly::constant)))
        };
        let powers_from = |least: u32| move |number: u32| base.pow(least + number);
        let mut in_t = |pick: &dyn Fn(&Period, u32) -> Vec<BigInt>, ring: &mut BudgetedRing| {
            let values: Values = &mut |number, ring| {
                let n = self.large + number;
                read(n, ring, &|period| pick(period, n))
            };
            interpolate(T, 2 * self.degree, powers_from(self.large - self.first), values, ring)
        };
        let mut fixed = in_t(
            &|period, n| {
                let places = (0..parts.len()).filter(|&part| matches!(parts[part], Part::Fixed));
                let terms = [parts.len()].into_iter().chain(places);
                let terms = terms.map(|part| period.terms[start(part, n)].clone());
                [period.discriminant()].into_iter().chain(terms).collect()
            },
            ring,
        )?
        .into_iter();
        let mut all = Vec::from_iter(fixed.by_ref().take(2));
        for (part, layout) in parts.iter().enumerate() {
            let Part::Run { size, extra } = *layout else {
                all.extend(fixed.next());
                continue;
            };
            // At n = `large`, the first block has this many blocks after it.
            let after = (i64::from(self.large) + extra - 1) as u32;
            for is_entry in [true, false] {
                let in_y: Values = &mut |j, ring| {
                    let values: Values = &mut |more, ring| {
                        let n = self.large + j + more;
                        let row = start(part, n) + size * j as usize;
                        read(n, ring, &|period| match is_entry {
                            true => period.forms[row].to_vec(),
                            false => period.terms[row..row + size].to_vec(),
                        })
                    };
                    let nodes = powers_from(after + u32::from(is_entry));
                    interpolate(Y, self.degree, nodes, values, ring)
                };
                all.extend(interpolate(X, self.degree, powers_from(0), in_y, ring)?);
            }
        }
        Ok(all)
    }
}
