//! The N-th solution of Pell's equation from the least, by raising its unit to the N-th power.
//!
//! A solution stands for the unit (x + y·√D)/k, where k is 1 for √D and 2 for (1 + √D)/2. That unit
//! has the trace T = 2x/k. With the Lucas sequence U_0 = 0, U_1 = 1 and U_{j+1} = T·U_j −
//! norm·U_{j-1}, its N-th power has k·U_{N+1} − x·U_N and y·U_N in place of x and y.

use super::construction::Results;
use super::{Form, Ring};

/// Returns the norm, 1 or −1, of the least solution for a continued fraction of this `period`.
pub(crate) fn least_norm(period: usize) -> i8 {
    if period.is_multiple_of(2) { 1 } else { -1 }
}

/// A choice of one solution of Pell's equation, as a power of the least solution's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Power {
    /// Whether the solution belongs to √D or to (1 + √D)/2.
    pub form: Form,
    /// The norm of the least solution, which is 1 or −1.
    pub norm: i8,
    /// The power that the least solution is raised to, which is at least 1.
    pub exponent: u32,
}

impl Power {
    /// The norm, 1 or −1, of the least solution raised to this power.
    pub fn norm_of_result(self) -> i8 {
        if self.exponent % 2 == 1 { self.norm } else { 1 }
    }

    /// Estimates log2 of this power's x, given `least_bits`, which is log2 of the least solution's
    /// x. The error is less than one bit.
    pub fn bits_of_x(self, least_bits: f64) -> f64 {
        // The unit is the greater root of z² − T·z + norm. If the trace T is large, that is T itself to
        // a float's precision.
        let trace_over_x_bits = f64::from(self.form.closing_factor()).log2();
        let trace_bits = least_bits + trace_over_x_bits;
        let trace = trace_bits.min(64.0).exp2();
        let unit_over_trace =
            (1.0 + (1.0 - 4.0 * f64::from(self.norm) / (trace * trace)).sqrt()) / 2.0;
        let unit_bits = trace_bits + unit_over_trace.log2();
        unit_bits * f64::from(self.exponent) - trace_over_x_bits
    }

    /// Given the least solution's `x`, returns this power's x, and then the factor by which the
    /// least solution's y must be multiplied.
    pub fn factors<R: Ring>(self, ring: &mut R, x: &R::Value) -> [R::Value; 2] {
        let (trace, norm) = (self.form.closing(ring, x), ring.small(self.norm.into()));
        // `u` and `u_next` are U_j and U_{j+1}, where j is the leading bits of the exponent read so far.
        let (mut u, mut u_next) = (ring.small(1), trace.clone());
        for bit in (0..self.exponent.ilog2()).rev() {
            // Double j: U_{2j} = U_j·(2·U_{j+1} − T·U_j), and U_{2j+1} = U_{j+1}² − norm·U_j².
            let (twice_next, trace_times_u) = (ring.double(&u_next), ring.mul(&trace, &u));
            let cofactor = ring.sub(&twice_next, &trace_times_u);
            let (square, next_square) = (ring.square(&u), ring.square(&u_next));
            let signed_square = ring.mul(&norm, &square);
            (u, u_next) = (ring.mul(&u, &cofactor), ring.sub(&next_square, &signed_square));
            if (self.exponent >> bit) & 1 == 1 {
                // Add 1 to j, by the recurrence.
                let (trace_times_next, signed_u) = (ring.mul(&trace, &u_next), ring.mul(&norm, &u));
                u = std::mem::replace(&mut u_next, ring.sub(&trace_times_next, &signed_u));
            }
        }
        let (k_times_next, x_times_u) = (self.form.scaled(ring, &u_next, 1), ring.mul(x, &u));
        [ring.sub(&k_times_next, &x_times_u), u]
    }

    /// Returns the results `least` with their x and y raised to this power. a0 and d stay as they
    /// are.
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
            let (mut expected_x, mut expected_y) = (BigInt::from(x), BigInt::from(y));
            let denominator = form.denominator();
            for exponent in 1..40 {
                let power = Power { form, norm, exponent };
                let [power_x, y_factor] = power.factors(&mut Integers, &x.into());
                let bits = power.bits_of_x(f64::from(x).log2());
                assert!((bits - crate::algebra::log2(&expected_x)).abs() < 1.0, "{d}, {exponent}");
                assert_eq!(
                    (&power_x, &(y_factor * y)),
                    (&expected_x, &expected_y),
                    "{d}, {exponent}"
                );
                (expected_x, expected_y) = (
                    (&expected_x * x + &expected_y * y * d) / denominator,
                    (expected_x * y + expected_y * x) / denominator,
                );
            }
        }
    }
}
