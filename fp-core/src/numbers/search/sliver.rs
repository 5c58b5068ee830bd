//! The D whose quotients begin with a prefix and go on with a quotient that is too large for the walk.
//!
//! After the prefix, the complete quotient is (2m − b + √(b² + 4e))/(2v), and its integer part is ⌊m/v⌋. With
//! the prefix's last convergents p′/q′ and p/q, and s = p·q′ − p′·q = ±1,
//!
//! ```text
//! v = s·(p² + q·(b·p − e·q))        m = −s·(p·p′ + q·(b·p′ − e·q′))        v′ = −s·(p′² + q′·(b·p′ − e·q′))
//! ```
//!
//! where v′ is the v of the step before. All three are linear in (b, e). A next quotient above A needs
//! 1 ≤ v ≤ b/(A + 1), so the pairs lie in a thin strip. The strip is cut into lines in the direction of
//! whichever convergent gives the fewest. Each pair on a line then takes the steps that are left of half a period.

use super::pairs::{Batch, State};
use super::prefixes::{Convergent, Prefix, PrefixWalk, Progression};
use super::vectors::vectorised;

/// The integers i from `first` to `last` that some linear conditions leave.
struct Interval {
    first: i64,
    last: i64,
}

impl Interval {
    /// Keeps the i for which `value` + i·`slope` is at least 0.
    #[inline(always)]
    fn require(&mut self, value: i64, slope: i64) {
        match slope.signum() {
            1 => self.first = self.first.max(-value.div_euclid(slope)),
            -1 => self.last = self.last.min(value.div_euclid(-slope)),
            _ if value < 0 => self.last = i64::MIN,
            _ => {}
        }
    }
}

impl PrefixWalk {
    /// Gives `take` each D of the walk's periods that lies in the sliver of `prefix`.
    pub(super) fn sliver(&self, prefix: &Prefix, take: &mut impl FnMut(Progression)) {
        vectorised(
            #[inline(always)]
            || self.test_lines(prefix, take),
        );
    }

    #[inline(always)]
    fn test_lines(&self, prefix: &Prefix, take: &mut impl FnMut(Progression)) {
        let ([before, last], least_quotient) = (prefix.last_two(), self.greatest_next(prefix) + 1);
        let sign: i64 = if prefix.len() % 2 == 1 { 1 } else { -1 };
        let (least_b, greatest_b) = (*self.closing.start(), *self.closing.end());

        // v = s·p² + q·j, where the integer j = s·(b·p − e·q) says how far across the strip a pair is.
        let offset = sign * last.p * last.p;
        let (least_j, greatest_j) = (
            (-offset).div_euclid(last.q) + 1,
            (greatest_b / least_quotient - offset).div_euclid(last.q),
        );
        if least_j > greatest_j {
            return;
        }
        let j_along = |direction: Convergent| sign * (direction.q * last.p - direction.p * last.q);
        let lines_times_q = |direction: Convergent| {
            (greatest_j - least_j) * direction.q + (greatest_b - least_b) * j_along(direction).abs()
        };
        let bases = prefix.convergents.windows(2);
        let Some(&[across, along]) = bases.min_by_key(|basis| lines_times_q(basis[1])) else {
            return;
        };

        // The pairs are (b, e) = line·across + i·along, where a convergent stands for the vector (q, p).
        let (j_across, j_step) = (j_along(across), j_along(along));
        let orientation = (j_across * along.q - j_step * across.q).signum();
        let line_at = |j: i64, b: i64| orientation * (j * along.q - b * j_step);
        let corners = [
            line_at(least_j, least_b),
            line_at(least_j, greatest_b),
            line_at(greatest_j, least_b),
            line_at(greatest_j, greatest_b),
        ];
        let (low, high) = corners
            .iter()
            .fold((i64::MAX, i64::MIN), |(low, high), &corner| (low.min(corner), high.max(corner)));

        let step_of = |direction: Convergent| {
            let j_before = sign * (direction.q * before.p - direction.p * before.q);
            State {
                b: direction.q,
                m: -last.q * j_before,
                v: last.q * j_along(direction),
                v_before: -before.q * j_before,
            }
        };
        let origin = State {
            b: 0,
            m: -sign * last.p * before.p,
            v: offset,
            v_before: -sign * before.p * before.p,
        };
        let (step_across, step_along) = (step_of(across), step_of(along));
        let mut batch = Batch::new(self, prefix.len(), least_quotient);
        let parity = i64::from(self.form.closing_parity());
        for line in -(-low).div_euclid(last.q)..high.div_euclid(last.q) + 1 {
            let (b, j) = (line * across.q, line * j_across);
            let mut on_line = Interval { first: i64::MIN, last: i64::MAX };
            on_line.require(b - least_b, along.q);
            on_line.require(greatest_b - b, -along.q);
            on_line.require(j - least_j, j_step);
            on_line.require(greatest_j - j, -j_step);
            if on_line.first > on_line.last {
                continue;
            }
            // From a pair of the box the values are small, so the slanted side b ≥ (A + 1)·v can cut the line.
            let start = origin.plus(line, step_across).plus(on_line.first, step_along);
            on_line = Interval { first: 0, last: on_line.last - on_line.first };
            if on_line.last > 0 {
                on_line.require(
                    start.b - least_quotient * start.v,
                    step_along.b - least_quotient * step_along.v,
                );
            }
            if on_line.first > on_line.last {
                continue;
            }
            // The form fixes the parity of b. With an odd step every other pair has it, and else all or none.
            on_line.first += (start.b + on_line.first * along.q + parity) & 1;
            let (pair, stride) = (start.plus(on_line.first, step_along), 1 + along.q % 2);
            if pair.b & 1 == parity {
                let count = ((on_line.last - on_line.first) >> (stride - 1)) + 1;
                batch.add_line(pair, step_along.plus(stride - 1, step_along), count, take);
            }
        }
        batch.test(take);
    }
}
