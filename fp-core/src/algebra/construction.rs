//! Mc Laughlin's Theorem 2, written once for every [`Ring`] and for either [`Form`], √D or ω = (1 +
//! √D)/2.
//!
//! Let P_i/Q_i be the convergents of [0; a1, …, an] for a palindrome of quotients, and σ = (−1)^n.
//!
//! - The *continuants* are P_{n-1}, P_n and Q_n. They are computed from half of the palindrome.
//! - The parameter *t0* chooses one D among those with these quotients. It enters through the
//!   *multiplier* t, which is 2·t0 for √D and 2·t0 + 1 for ω.
//! - The *closing quotient* b = t·Q_n + σ·P_{n-1}·P_n ends the period.
//! - The *root* is b/2 = a0 for √D, and b = 2·a0 − 1 for ω. Its square is just below D.
//! - The *excess* e = t·P_n + σ·P_{n-1}² makes up the rest: D is root² + e, or root² + 4e for ω.

use super::formula::Formula;
use super::power::least_norm;
use super::rational::{Budgeted, BudgetedRing, RationalPolynomial};
use super::{Form, Quantity, Ring};
use crate::decided::Decided;

/// The continuants P_{n-1}, P_n and Q_n of a whole palindrome a1 … an, where P_i/Q_i are the
/// convergents of [0; a1, …, an]. With t0, they determine a0, F, C and H.
#[derive(Clone)]
pub(crate) struct Continuants<V> {
    /// Whether the palindrome belongs to √D or to (1 + √D)/2.
    pub form: Form,
    /// The number n of quotients in the palindrome.
    pub length: usize,
    /// The denominator Q_n of the last convergent.
    pub q: V,
    /// The numerator P_n of the last convergent, which in a palindrome equals Q_{n-1}.
    pub p: V,
    /// The numerator P_{n-1} of the last convergent but one.
    pub r: V,
}

/// Two successive convergents P_i/Q_i and P_{i-1}/Q_{i-1} of [0; a1, a2, …].
pub(crate) struct Convergents<V> {
    /// The numerators P_i and P_{i-1}, in that order.
    pub p: [V; 2],
    /// The denominators Q_i and Q_{i-1}, in that order.
    pub q: [V; 2],
}

/// The four results of a family: a0, and the values d, x and y of its polynomials F, C and H.
#[derive(Clone, Copy, Debug)]
pub struct Results<V> {
    /// The integer part of √d, or of (1 + √d)/2.
    pub a0: V,
    /// The value of F, which is the D of Pell's equation.
    pub d: V,
    /// The value of C, which is the x in x² − d·y² = ±1, or ±4 for (1 + √d)/2.
    pub x: V,
    /// The value of H, which is the y in x² − d·y² = ±1, or ±4 for (1 + √d)/2.
    pub y: V,
}

impl<V> Results<V> {
    /// Applies `convert` to a0, d, x and y, in that order.
    pub fn map<W>(self, mut convert: impl FnMut(V) -> W) -> Results<W> {
        Results { a0: convert(self.a0), d: convert(self.d), x: convert(self.x), y: convert(self.y) }
    }

    /// Borrows each of the four results.
    pub fn as_ref(&self) -> Results<&V> {
        Results { a0: &self.a0, d: &self.d, x: &self.x, y: &self.y }
    }

    /// Returns a0, d, x and y in that order, each after the name of its field.
    pub fn named(self) -> [(&'static str, V); 4] {
        [("a0", self.a0), ("d", self.d), ("x", self.x), ("y", self.y)]
    }

    /// Returns a0, d, x and y in that order, for code that treats all four alike.
    pub fn into_array(self) -> [V; 4] {
        self.named().map(|(_, value)| value)
    }
}

/// The parameter t0, which says where a0 lies along its arithmetic progression. It is an integer
/// or, where Q_n is even, may be half an odd one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum T0<V> {
    /// The value held is t0 itself.
    Whole(V),
    /// The value held is 2·t0.
    Halves(V),
}

impl T0<Formula> {
    /// Returns the same t0 as `Whole` if its formula can be halved without leaving a fraction, and
    /// otherwise unchanged.
    pub fn in_lowest_terms(self) -> Self {
        let Self::Halves(twice) = self else { return self };
        let half = twice.clone().half();
        let half = if matches!(half, Formula::Half(_)) { half.collected() } else { half };
        if half.has_half() { Self::Halves(twice) } else { Self::Whole(half) }
    }
}

impl<V> T0<V> {
    /// The value that is held: t0 for `Whole`, and 2·t0 for `Halves`.
    pub fn value(&self) -> &V {
        let (Self::Whole(value) | Self::Halves(value)) = self;
        value
    }

    /// Applies `convert` to the value that is held, and keeps the variant.
    pub fn map<W>(&self, convert: impl FnOnce(&V) -> W) -> T0<W> {
        match self {
            Self::Whole(value) => T0::Whole(convert(value)),
            Self::Halves(value) => T0::Halves(convert(value)),
        }
    }
}

/// Returns P_{n-1}, P_n and Q_n for a palindrome of `length` quotients, by running the recurrence
/// of the convergents only to its middle.
///
/// `quotient` is asked once for each entry up to and including the middle, in order and counting
/// from 0.
pub(crate) fn continuants<R: Ring>(
    ring: &mut R,
    form: Form,
    length: usize,
    quotient: impl FnMut(&mut R, usize) -> R::Value,
) -> Continuants<R::Value> {
    continuants_in_steps(ring, form, length, quotient, |_, _| {})
}

/// Returns what [`continuants`] does, and gives `visit` the P_i and Q_i of each step on the way to the middle.
pub(crate) fn continuants_in_steps<R: Ring>(
    ring: &mut R,
    form: Form,
    length: usize,
    mut quotient: impl FnMut(&mut R, usize) -> R::Value,
    mut visit: impl FnMut(&R::Value, &R::Value),
) -> Continuants<R::Value> {
    let (zero, one) = (ring.small(0), ring.small(1));
    let mut half = Convergents { p: [zero.clone(), one.clone()], q: [one, zero] };
    for index in 0..length / 2 {
        let next_quotient = quotient(ring, index);
        for ([current, previous], label) in
            [(&mut half.p, Quantity::P(index + 1)), (&mut half.q, Quantity::Q(index + 1))]
        {
            let next = ring.mul_add(&next_quotient, current, previous);
            *previous = std::mem::replace(current, ring.label(label, next));
        }
        half.p[0] = ring.assume_at_most(half.p[0].clone(), &half.q[0]);
        visit(&half.p[0], &half.q[0]);
    }
    let middle = (length % 2 == 1).then(|| quotient(ring, length / 2));
    reflect(ring, form, length, &half, middle)
}

/// Returns the names of P_{n-1}, P_n and Q_n, in that order, for a palindrome of n = `length`
/// entries.
pub(crate) fn continuant_names(length: usize) -> [Quantity; 3] {
    [Quantity::P(length.saturating_sub(1)), Quantity::P(length), Quantity::Q(length)]
}

/// Returns P_{n-1}, P_n and Q_n for a palindrome of `length` quotients, from the last two
/// convergents of its first `half`. `middle` is the middle quotient, which only an odd length has.
///
/// The formulas are under "Half the palindrome" in docs/mathematics.md.
pub(crate) fn reflect<R: Ring>(
    ring: &mut R,
    form: Form,
    length: usize,
    half: &Convergents<R::Value>,
    middle: Option<R::Value>,
) -> Continuants<R::Value> {
    let Convergents { p: [p, p_before], q: [q, q_before] } = half;
    let [r, p, q] = match &middle {
        None => [
            ring.dot([p, p, p_before, p_before]),
            ring.dot([p, q, p_before, q_before]),
            ring.dot([q, q, q_before, q_before]),
        ],
        Some(middle) => {
            let next = ring.mul_add(middle, q, q_before);
            let q_after = ring.label(Quantity::Q(length / 2 + 1), next);
            let twice_p_before = ring.double(p_before);
            let p_sum = ring.mul_add(middle, p, &twice_p_before);
            let q_sum = ring.add(&q_after, q_before);
            let p_sum = if length > 1 { ring.assume_at_most(p_sum, &q_sum) } else { p_sum };
            [ring.mul(p, &p_sum), ring.dot([p, &q_after, p_before, q]), ring.mul(q, &q_sum)]
        }
    };
    let [r_name, p_name, q_name] = continuant_names(length);
    let (r, p, q) = (ring.label(r_name, r), ring.label(p_name, p), ring.label(q_name, q));
    // P_{n-1} and P_n lie from 1 to Q_n, except that one is zero in the shortest palindromes.
    let [r, p] = [r, p]
        .map(|numerator| if length > 1 { ring.assume_at_most(numerator, &q) } else { numerator });
    Continuants { form, length, r, p, q }
}

impl<V: Clone> Continuants<V> {
    /// Whether the palindrome has an even length n, so that the sign σ = (−1)^n is 1.
    pub fn is_even_length(&self) -> bool {
        self.length.is_multiple_of(2)
    }

    /// Returns a + σ·b, where σ = (−1)^n for a palindrome of length n.
    pub fn add_signed<R: Ring<Value = V>>(&self, ring: &mut R, a: &V, b: &V) -> V {
        if self.is_even_length() { ring.add(a, b) } else { ring.sub(a, b) }
    }

    /// Returns the root at `t0`, whose square is just below D. For √D the root is a0 = t0·Q_n +
    /// σ·P_{n-1}·P_n/2, and for (1 + √D)/2 it is 2·a0 − 1.
    pub fn root<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let root = self.form.root(ring, self, t0);
        self.labelled_root(ring, root)
    }

    /// Returns `root`, labelled as a0 if the form is √D, where the two are equal. A ring that
    /// replaces values by names gets no label here, since `solution` defines a0 for it.
    pub fn labelled_root<R: Ring<Value = V>>(&self, ring: &mut R, root: V) -> V {
        let is_a0 = self.form.root_is_a0() && !ring.names_values();
        if is_a0 { ring.label(Quantity::A(0), root) } else { root }
    }

    /// Returns the closing quotient b at `t0`, which is the last quotient of the period.
    pub fn closing<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let root = self.root(ring, t0);
        self.form.closing(ring, &root)
    }

    /// Returns the excess e = t·P_n + σ·P_{n-1}² at `t0`, which is D − root² for √D and a quarter
    /// of that for (1 + √D)/2. In the domain, e lies between 1 and the last quotient of the period.
    pub fn excess<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let t = self.form.multiplier(ring, t0);
        let (t_times_p, r_squared) = (ring.mul(&t, &self.p), ring.square(&self.r));
        self.add_signed(ring, &t_times_p, &r_squared)
    }

    /// Returns a0, F, C and H, given what [`root`](Self::root) and [`excess`](Self::excess) return
    /// for one t0.
    pub fn solution<R: Ring<Value = V>>(&self, ring: &mut R, root: V, excess: &V) -> Results<V> {
        let a0 = self.form.a0(ring, &root);
        let a0 = ring.label(Quantity::A(0), a0);
        let root = if ring.names_values() { self.form.root_of_a0(ring, &a0) } else { root };
        let (excess, p) = (self.form.scaled(ring, excess, 2), self.form.scaled(ring, &self.p, 1));
        let (f, c) = (ring.mul_add(&root, &root, &excess), ring.mul_add(&root, &self.q, &p));
        let (d, x) = (ring.label(Quantity::F, f), ring.label(Quantity::C, c));
        Results { a0, d, x, y: ring.label(Quantity::H, self.q.clone()) }
    }

    /// Returns a0, F, C and H at `t0`.
    pub fn solution_at<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> Results<V> {
        let (root, excess) = (self.root(ring, t0), self.excess(ring, t0));
        self.solution(ring, root, &excess)
    }
}

impl<V: Clone + PartialEq> Continuants<V> {
    /// Checks that the palindrome of these continuants is that of `d`, whose root is `root`: a0 for √D,
    /// and 2·a0 − 1 for (1 + √D)/2. Returns the results if they solve Pell's equation for `d`.
    pub fn solution_of<R: Ring<Value = V>>(
        &self,
        ring: &mut R,
        d: &V,
        root: V,
    ) -> Option<Results<V>> {
        let square = ring.square(&root);
        let mut excess = ring.sub(d, &square);
        for _ in 0..2 * self.form.closing_parity() {
            excess = ring.half(&excess);
        }
        let results = self.solution(ring, root, &excess);
        let constant = ring.small(self.form.pell_constant(least_norm(self.length + 1)).into());
        (ring.pell_side([d, &results.x, &results.y]) == constant).then_some(results)
    }
}

impl Results<Budgeted> {
    /// Returns the four polynomials, unless one of them is undecided.
    pub(crate) fn decided(self) -> Decided<Results<RationalPolynomial>> {
        Ok(Results { a0: self.a0?, d: self.d?, x: self.x?, y: self.y? })
    }
}

impl Continuants<RationalPolynomial> {
    /// Returns the last term of the period where 2·t0 is `twice_t0`.
    pub fn closing_at(&self, twice_t0: RationalPolynomial, ring: &mut BudgetedRing) -> Budgeted {
        let [r, p, q] = [&self.r, &self.p, &self.q].map(|continuant| Ok(continuant.clone()));
        Continuants { form: self.form, length: self.length, r, p, q }
            .closing(ring, &T0::Halves(Ok(twice_t0)))
    }
}

impl Continuants<Budgeted> {
    /// Returns the three polynomials, unless one of them is undecided.
    pub fn decided(self) -> Decided<Continuants<RationalPolynomial>> {
        Ok(Continuants { form: self.form, length: self.length, r: self.r?, p: self.p?, q: self.q? })
    }

    /// Solves for the t0 at which the root (a0 for √D, and 2·a0 − 1 for (1 + √D)/2) equals `root`.
    ///
    /// Solving for t0 takes a division by Q_n. Returns the quotient, which is 2·t0 if the division is
    /// exact, and then the remainder. A Q_n of zero decides nothing.
    pub fn twice_t0_for(
        &self,
        root: &RationalPolynomial,
        ring: &mut BudgetedRing,
    ) -> Decided<[RationalPolynomial; 2]> {
        let closing = self.form.closing(ring, &Ok(root.clone()))?;
        let closing_at_zero =
            self.closing(ring, &T0::Whole(Ok(RationalPolynomial::constant(0))))?;
        ring.divide(&(&closing - &closing_at_zero), &self.q.clone()?)
    }
}
