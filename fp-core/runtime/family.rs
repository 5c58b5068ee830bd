/// One of [`FAMILIES`]. Each method calls the function of the same name in the family's module, and
/// takes `t` as a slice. A `t` that is not as long as `variables` is outside the domain.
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
    place: usize,
}

#[inline]
fn array<T, const K: usize>(t: &[T]) -> &[T; K] {
    t.first_chunk().expect("each caller has matched the length")
}
