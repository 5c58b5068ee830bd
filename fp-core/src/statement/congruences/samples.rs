//! One point for each combination of residues modulo 8 that a narrow domain has.
//!
//! A domain is *narrow* if some variable takes fewer than 8 values, or if a congruence restricts it. Other
//! congruences may then hold always or never, and trying them at these points shows which.

use crate::algebra::intervals::Intervals;
use crate::budgets;
use crate::family::{Congruence, Family, Places, Point, Range};
use num_bigint::BigInt;

/// Points that between them have every combination of residues modulo 8 that occurs in a domain.
pub(crate) struct Samples {
    /// The names of the family's variables, in the order of a point's coordinates.
    names: Vec<String>,
    /// The sample points. If t0 is free, the first coordinate of each is 2·t0.
    points: Vec<Point>,
}

impl Samples {
    /// Returns a point for each combination of residues modulo 8 that occurs within `ranges` and meets the
    /// congruences in `places`. Returns `None` if that would be too many points, or if nothing rules out any
    /// combination, since the points would then tell nothing.
    pub fn new(family: &Family, ranges: &[Range], places: &Places) -> Option<Self> {
        let values = |range: &Range| Vec::from_iter(Intervals(range.intervals.clone()).values(8));
        let mut axes: Vec<Vec<BigInt>> = ranges.iter().map(values).collect();
        if axes.iter().all(|axis| axis.len() >= 8) && !matches!(places, Places::Where(_)) {
            return None;
        }
        if family.t0.is_none() {
            let step = if family.has_halves() { 1 } else { 2 };
            axes.insert(0, (0..8).map(|index| BigInt::from(step * index)).collect());
        }
        let mut points = vec![Point::new()];
        for axis in axes {
            if points.len() * axis.len() > budgets::RESIDUE_SAMPLES {
                return None;
            }
            let extended =
                |point: &Point, value: &BigInt| [&point[..], std::slice::from_ref(value)].concat();
            points = points
                .iter()
                .flat_map(|point| axis.iter().map(|value| extended(point, value)))
                .collect();
        }
        let names = family.variables().into_iter().map(String::from).collect();
        let mut samples = Self { names, points: Vec::new() };
        points.retain(|point| places.may_have(&|name| samples.value(point, name)));
        samples.points = points;
        Some(samples)
    }

    /// Returns the coordinate of `point` for the variable `name`, or `None` if there is no such variable.
    fn value(&self, point: &Point, name: &str) -> Option<BigInt> {
        self.names.iter().position(|known| known == name).map(|index| point[index].clone())
    }

    /// Returns `congruences` without those that every sample meets. Returns `None` if no sample meets them
    /// all.
    pub fn narrowed(&self, mut congruences: Vec<Congruence>) -> Option<Vec<Congruence>> {
        let meets = |point: &Point, congruence: &Congruence| {
            congruence.holds(&|name| self.value(point, name))
        };
        let meets_all =
            |point: &Point| congruences.iter().all(|congruence| meets(point, congruence));
        if !self.points.iter().any(meets_all) {
            return None;
        }
        congruences.retain(|congruence| !self.points.iter().all(|point| meets(point, congruence)));
        Some(congruences)
    }
}
