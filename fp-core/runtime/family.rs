/// One of [`FAMILIES`]. Each method on `self` calls the function of the same name in the family's
/// module, and takes `t` as a slice. A `t` that is not as long as `variables` is outside the
/// domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    /// The name of the family's module.
    pub name: &'static str,
    /// The period of the continued fraction.
    pub period: usize,
    /// The sign of `x^2 - d*y^2`, as 1 or -1.
    pub norm: i8,
    /// The number of the family's parity class within its period, if it has one.
    pub class: Option<u64>,
    /// The names of the entries of `t`.
    pub variables: &'static [&'static str],
    /// The parity of each quotient, with 1 for an odd one, unless the parities depend on `t`.
    pub parity: Option<&'static [u8]>,
    place: usize,
}

/// The key of a family's parities, or 0 if they vary; its place in `FAMILIES`; and the first half
/// of its quotients. The triple `(i, step, offset)` is the quotient `step * t[i] + offset`.
type Candidate = (u64, usize, &'static [(usize, u32, i64)]);

/// The values of a family's variables: the first so many entries of the array.
#[derive(Clone, Copy)]
struct Variables([u64; MOST_VARIABLES], usize);

impl ::core::ops::Deref for Variables {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.0[..self.1]
    }
}

impl ::core::fmt::Debug for Variables {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Debug::fmt(&**self, f)
    }
}

impl Family {
    /// The family that has the quotients a1, ..., an, and the `t` at which it has them.
    /// Only a family whose quotients are each linear in at most one variable is found.
    pub fn lookup(
        quotients: &[u64],
    ) -> Option<(
        &'static Self,
        impl ::core::ops::Deref<Target = [u64]> + Copy + ::core::fmt::Debug + use<>,
    )> {
        let (period, half) = (quotients.len() + 1, &quotients[..quotients.len().div_ceil(2)]);
        if half.iter().zip(quotients.iter().rev()).any(|(a, mirrored)| a != mirrored || *a == 0) {
            return None;
        }
        let key = half.iter().fold(period as u64, |key, a| key.rotate_left(1) ^ (a & 1));
        for key in [key, 0] {
            let first = CANDIDATES.partition_point(|candidate| candidate.0 < key);
            for &(_, place, terms) in CANDIDATES[first..].iter().take_while(|found| found.0 == key)
            {
                let family = &FAMILIES[place];
                let mut t = Variables([0; MOST_VARIABLES], family.variables.len());
                if family.period == period && solve(half, terms, &mut t.0) {
                    return Some((family, t));
                }
            }
        }
        None
    }
}

/// Solves `terms` for the `t` at which they equal `half`, and returns whether there is one.
fn solve(half: &[u64], terms: &[(usize, u32, i64)], t: &mut [u64]) -> bool {
    for (a, &(i, step, offset)) in half.iter().zip(terms) {
        let multiple = a.wrapping_sub(offset as u64);
        match step {
            0 => {}
            2 => t[i] = multiple / 2,
            _ => t[i] = multiple / u64::from(step),
        }
    }
    half.iter().zip(terms).all(|(&a, &(i, step, offset))| {
        let multiple = t.get(i).map_or(0, |&value| i128::from(value) * i128::from(step));
        multiple + i128::from(offset) == i128::from(a)
    })
}

#[inline]
fn array<T, const K: usize>(t: &[T]) -> &[T; K] {
    t.first_chunk().expect("each caller has matched the length")
}
