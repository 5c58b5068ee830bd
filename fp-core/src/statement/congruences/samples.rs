//! One point for each combination of residues modulo 8 that a narrow domain has.

use crate::algebra::intervals::Intervals;
use crate::budgets;
use crate::family::{Congruence, Family, Places, Point, Range};
use num_bigint::BigInt;

pub(crate) struct Samples {
    names: Vec<String>,
    points: Vec<Point>,
}

impl Samples {
    /// Those in `ranges` that are among `places`. `None` if they would be all, or too many.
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
            (points.len() * axis.len() <= budgets::RESIDUE_SAMPLES).then_some(())?;
            let longer =
                |point: &Point, value: &BigInt| [&point[..], std::slice::from_ref(value)].concat();
            points =
                points.iter().flat_map(|point| axis.iter().map(|own| longer(point, own))).collect();
        }
        let names = family.variables().into_iter().map(String::from).collect();
        let mut samples = Self { names, points: Vec::new() };
        points.retain(|point| places.may_have(&|name| samples.value(point, name)));
        samples.points = points;
        Some(samples)
    }

    fn value(&self, point: &Point, name: &str) -> Option<BigInt> {
        self.names.iter().position(|own| own == name).map(|index| point[index].clone())
    }

    /// The congruences without those that every point meets. `None` if no point meets them all.
    pub fn narrowed(&self, mut all: Vec<Congruence>) -> Option<Vec<Congruence>> {
        let meets = |point: &Point, own: &Congruence| own.holds(&|name| self.value(point, name));
        self.points.iter().find(|point| all.iter().all(|own| meets(point, own)))?;
        all.retain(|own| !self.points.iter().all(|point| meets(point, own)));
        Some(all)
    }
}
