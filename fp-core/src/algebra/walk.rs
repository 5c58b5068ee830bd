//! The continued fraction of √D or (1 + √D)/2, as far as the middle of its period.
//!
//! The complete quotients are (m_i + √D)/v_i. The period is 2i where m_{i+1} = m_i, and 2i + 1
//! where v_{i+1} = v_i. Both m and v stay below 2·√D, so they fit a word long after D does not.

use num_integer::Integer;

/// The first half of a continued fraction's period, which determines the rest by symmetry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Half<N> {
    /// The length of the whole period.
    pub period: usize,
    /// The partial quotients a1 … ak, where k = ⌊period/2⌋.
    pub quotients: Vec<N>,
}

/// Expands √D or (1 + √D)/2 as far as the middle of its period. Returns `None` if the middle is more than
/// `steps` quotients away.
///
/// The walk starts from (`root` + √D)/`first_v`, the complete quotient whose integer part is a1:
///
/// - `denominator` is 1 for √D, and 2 for (1 + √D)/2.
/// - `root` is a0 for √D, and 2·a0 − 1 for (1 + √D)/2.
/// - `first_v` is (D − `root`²)/`denominator`, and must not be zero.
pub(crate) fn walk<N: Integer + Clone>(
    (root, first_v): (&N, N),
    denominator: N,
    steps: u64,
) -> Option<Half<N>> {
    let (mut m, mut v, mut v_before) = (root.clone(), first_v, denominator);
    let mut quotients = Vec::new();
    loop {
        if v == v_before {
            return Some(Half { period: 2 * quotients.len() + 1, quotients });
        }
        if quotients.len() as u64 == steps {
            return None;
        }
        let (quotient, remainder) = (root.clone() + m.clone()).div_rem(&v);
        let m_next = root.clone() - remainder;
        quotients.push(quotient.clone());
        // v_next = v_before + quotient·(m − m_next), in two cases because N may be unsigned.
        let v_next = match m.cmp(&m_next) {
            std::cmp::Ordering::Equal => {
                return Some(Half { period: 2 * quotients.len(), quotients });
            }
            std::cmp::Ordering::Greater => v_before + quotient * (m - m_next.clone()),
            std::cmp::Ordering::Less => v_before - quotient * (m_next.clone() - m),
        };
        (m, v_before, v) = (m_next, v, v_next);
    }
}
