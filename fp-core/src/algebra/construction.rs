//! Theorem 2 over half the palindrome, written once for every [`Ring`].

use super::{Quantity, Ring};

/// The continuants of the whole palindrome a1 … an.
#[derive(Clone)]
pub(crate) struct Continuants<V> {
    /// n.
    pub length: usize,
    /// Q_n.
    pub q: V,
    /// P_n, which equals Q_{n-1}.
    pub p: V,
    /// P_{n-1}.
    pub r: V,
}

/// Two successive convergents of [0; a1, a2, …], each as [current, previous].
pub(crate) struct Convergents<V> {
    pub p: [V; 2],
    pub q: [V; 2],
}

/// What a family gives: a0, and the values d, x and y of F, C and H.
#[derive(Clone, Copy, Debug)]
pub struct Results<V> {
    /// The integer part of √d.
    pub a0: V,
    /// F.
    pub d: V,
    /// C.
    pub x: V,
    /// H.
    pub y: V,
}

impl<V> Results<V> {
    /// Converts each, in the order of the fields.
    pub fn map<W>(self, mut convert: impl FnMut(V) -> W) -> Results<W> {
        Results { a0: convert(self.a0), d: convert(self.d), x: convert(self.x), y: convert(self.y) }
    }

    /// Borrows each.
    pub fn as_ref(&self) -> Results<&V> {
        Results { a0: &self.a0, d: &self.d, x: &self.x, y: &self.y }
    }

    /// Each with the name of its field.
    pub fn named(self) -> [(&'static str, V); 4] {
        [("a0", self.a0), ("d", self.d), ("x", self.x), ("y", self.y)]
    }

    /// For what treats all four alike.
    pub fn into_array(self) -> [V; 4] {
        self.named().map(|(_, value)| value)
    }
}

/// Where along its progression a0 lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum T0<V> {
    Whole(V),
    /// Half of this value.
    Halves(V),
}

impl<V> T0<V> {
    pub fn value(&self) -> &V {
        let (Self::Whole(value) | Self::Halves(value)) = self;
        value
    }

    pub fn map<W>(&self, convert: impl FnOnce(&V) -> W) -> T0<W> {
        match self {
            Self::Whole(value) => T0::Whole(convert(value)),
            Self::Halves(value) => T0::Halves(convert(value)),
        }
    }
}

/// Runs the recurrence to the middle of a palindrome of `length` entries. `quotient` is asked for
/// each entry of the first half once, in order and from 0.
pub(crate) fn continuants<R: Ring>(
    ring: &mut R,
    length: usize,
    mut quotient: impl FnMut(&mut R, usize) -> R::Value,
) -> Continuants<R::Value> {
    let (zero, one) = (ring.small(0), ring.small(1));
    let mut half = Convergents { p: [zero.clone(), one.clone()], q: [one, zero] };
    for index in 0..length / 2 {
        let a = quotient(ring, index);
        for (pair, label) in
            [(&mut half.p, Quantity::P(index + 1)), (&mut half.q, Quantity::Q(index + 1))]
        {
            let next = ring.mul_add(&a, &pair[0], &pair[1]);
            pair[1] = std::mem::replace(&mut pair[0], ring.label(label, next));
        }
        half.p[0] = ring.below(half.p[0].clone(), &half.q[0]);
    }
    let middle = (length % 2 == 1).then(|| quotient(ring, length / 2));
    reflect(ring, length, &half, middle)
}

/// The continuants of a palindrome from the convergents of its first half and its middle entry.
pub(crate) fn reflect<R: Ring>(
    ring: &mut R,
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
        Some(a) => {
            let next = ring.mul_add(a, q, q_before);
            let q_after = ring.label(Quantity::Q(length / 2 + 1), next);
            let twice_p_before = ring.double(p_before);
            let p_sum = ring.mul_add(a, p, &twice_p_before);
            let q_sum = ring.add(&q_after, q_before);
            [ring.mul(p, &p_sum), ring.dot([p, &q_after, p_before, q]), ring.mul(q, &q_sum)]
        }
    };
    let r = ring.label(Quantity::P(length.saturating_sub(1)), r);
    let (p, q) = (ring.label(Quantity::P(length), p), ring.label(Quantity::Q(length), q));
    // P_{n-1} or P_n is zero in the shortest palindromes.
    let [r, p] = [r, p].map(|value| if length > 1 { ring.below(value, &q) } else { value });
    Continuants { length, r, p, q }
}

impl<V: Clone> Continuants<V> {
    /// Whether σ = (−1)^n is 1.
    pub fn is_even_length(&self) -> bool {
        self.length.is_multiple_of(2)
    }

    /// `a + σ·b`.
    fn add_signed<R: Ring<Value = V>>(&self, ring: &mut R, a: &V, b: &V) -> V {
        if self.is_even_length() { ring.add(a, b) } else { ring.sub(a, b) }
    }

    /// P_{n-1}·Q_{n-1}/2.
    pub fn offset<R: Ring<Value = V>>(&self, ring: &mut R) -> V {
        let product = ring.mul(&self.r, &self.p);
        ring.half(&product)
    }

    /// a0 = t0·Q_n + σ·P_{n-1}·Q_{n-1}/2.
    pub fn a0<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let offset = self.offset(ring);
        let mut along = ring.mul(t0.value(), &self.q);
        if let T0::Halves(_) = t0 {
            along = ring.half(&along);
        }
        self.add_signed(ring, &along, &offset)
    }

    /// F − a0² = 2·t0·P_n + σ·P_{n-1}², which lies between 1 and 2·a0 in the domain.
    pub fn excess<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> V {
        let twice_t0 = match t0 {
            T0::Whole(t0) => ring.double(t0),
            T0::Halves(twice_t0) => twice_t0.clone(),
        };
        let (along, square) = (ring.mul(&twice_t0, &self.p), ring.square(&self.r));
        self.add_signed(ring, &along, &square)
    }

    /// a0, F, C and H, given the first and F − a0².
    pub fn solution<R: Ring<Value = V>>(&self, ring: &mut R, a0: V, excess: &V) -> Results<V> {
        let f = ring.mul_add(&a0, &a0, excess);
        let c = ring.mul_add(&a0, &self.q, &self.p);
        let (d, x) = (ring.label(Quantity::F, f), ring.label(Quantity::C, c));
        Results { a0, d, x, y: ring.label(Quantity::H, self.q.clone()) }
    }

    /// a0, F, C and H at `t0`.
    pub fn solution_at<R: Ring<Value = V>>(&self, ring: &mut R, t0: &T0<V>) -> Results<V> {
        let a0 = self.a0(ring, t0);
        let (a0, excess) = (ring.label(Quantity::A(0), a0), self.excess(ring, t0));
        self.solution(ring, a0, &excess)
    }
}
