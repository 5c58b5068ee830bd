//! The N-th solution from the least.
//!
//! The unit (x + y·√D)/k has the trace T = 2x/k. With the Lucas sequence U_0 = 0, U_1 = 1 and
//! U_{j+1} = T·U_j − norm·U_{j-1}, its N-th power has k·U_{N+1} − x·U_N and y·U_N in place of x and y.

use super::construction::Results;
use super::{Form, Ring};

/// The norm of the least solution, for a continued fraction of this period.
pub(crate) fn least_norm(period: usize) -> i8 {
    if period.is_multiple_of(2) { 1 } else { -1 }
}

/// Which power of a least solution is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Power {
    pub form: Form,
    /// That of the least solution.
    pub norm: i8,
    /// At least 1.
    pub exponent: u32,
}

impl Power {
    pub fn norm_of_result(self) -> i8 {
        if self.exponent % 2 == 1 { self.norm } else { 1 }
    }

    /// log2 of the new x, from log2 of the least solution's x. It errs by less than one bit.
    pub fn bits_of_x(self, least_bits: f64) -> f64 {
        // The unit is the greater root of z² − T·z + norm, which is T itself to a float's precision if T is large.
        let trace_bits = least_bits + f64::from(self.form.closing_factor()).log2();
        let trace = trace_bits.min(64.0).exp2();
        let unit_over_trace =
            (1.0 + (1.0 - 4.0 * f64::from(self.norm) / (trace * trace)).sqrt()) / 2.0;
        (trace_bits + unit_over_trace.log2()) * f64::from(self.exponent)
            - f64::from(self.form.closing_factor()).log2()
    }

    /// The new x, and what y is multiplied by.
    pub fn factors<R: Ring>(self, ring: &mut R, x: &R::Value) -> [R::Value; 2] {
        let (trace, norm) = (self.form.closing(ring, x), ring.small(self.norm.into()));
        let (mut u, mut next) = (ring.small(1), trace.clone());
        for bit in (0..self.exponent.ilog2()).rev() {
            let (twice_next, scaled) = (ring.double(&next), ring.mul(&trace, &u));
            let v = ring.sub(&twice_next, &scaled);
            let (square, next_square) = (ring.square(&u), ring.square(&next));
            let square = ring.mul(&norm, &square);
            (u, next) = (ring.mul(&u, &v), ring.sub(&next_square, &square));
            if self.exponent >> bit & 1 == 1 {
                let (scaled, before) = (ring.mul(&trace, &next), ring.mul(&norm, &u));
                u = std::mem::replace(&mut next, ring.sub(&scaled, &before));
            }
        }
        let (scaled, product) = (self.form.scaled(ring, &next, 1), ring.mul(x, &u));
        [ring.sub(&scaled, &product), u]
    }

    pub fn of<R: Ring>(self, ring: &mut R, least: Results<R::Value>) -> Results<R::Value> {
        if self.exponent == 1 {
            return least;
        }
        let [x, factor] = self.factors(ring, &least.x);
        Results { x, y: ring.mul(&least.y, &factor), ..least }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integers;
    use num_bigint::BigInt;

    #[test]
    fn a_power_is_a_repeated_product() {
        for (form, norm, d, x, y) in [
            (Form::Sqrt, -1, 2, 1, 1),
            (Form::Omega, -1, 5, 1, 1),
            (Form::Sqrt, 1, 14, 15, 4),
            (Form::Sqrt, -1, 13, 18, 5),
            (Form::Omega, 1, 21, 5, 1),
            (Form::Omega, -1, 61, 39, 5),
        ] {
            let (mut a, mut b, k) = (BigInt::from(x), BigInt::from(y), form.denominator());
            for exponent in 1..40 {
                let [own_x, factor] =
                    Power { form, norm, exponent }.factors(&mut Integers, &x.into());
                let bits = Power { form, norm, exponent }.bits_of_x(f64::from(x).log2());
                assert!((bits - crate::algebra::log2(&a)).abs() < 1.0, "{d}, {exponent}");
                assert_eq!((&own_x, &(factor * y)), (&a, &b), "{d}, {exponent}");
                (a, b) = ((&a * x + &b * y * d) / k, (a * y + b * x) / k);
            }
        }
    }
}
