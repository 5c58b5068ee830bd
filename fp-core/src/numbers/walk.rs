//! The continued fraction of √D or (1 + √D)/2, as far as the middle of its period.
//!
//! The complete quotients are (m_i + √D)/v_i. The period is 2i where m_{i+1} = m_i, and 2i + 1
//! where v_{i+1} = v_i. Both m and v stay below 2·√D, so they fit a word long after D does not.

use num_integer::Integer;

/// The first half of a period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Half<N> {
    pub period: usize,
    /// a1 … ak.
    pub quotients: Vec<N>,
}

/// `None` if the middle is more than `steps` quotients away. `first` is m and v of the second complete
/// quotient: the form's root, and (D − root²)/`denominator`, which is not zero.
pub(super) fn walk<N: Integer + Clone>(
    first: (&N, N),
    denominator: N,
    steps: u64,
) -> Option<Half<N>> {
    let (root, mut m, mut v, mut v_before) = (first.0, first.0.clone(), first.1, denominator);
    let mut quotients = Vec::new();
    loop {
        if v == v_before {
            return Some(Half { period: 2 * quotients.len() + 1, quotients });
        }
        if quotients.len() as u64 == steps {
            return None;
        }
        let (a, remainder) = (root.clone() + m.clone()).div_rem(&v);
        let m_next = root.clone() - remainder;
        quotients.push(a.clone());
        let v_next = match m.cmp(&m_next) {
            std::cmp::Ordering::Equal => {
                return Some(Half { period: 2 * quotients.len(), quotients });
            }
            std::cmp::Ordering::Greater => v_before + a * (m - m_next.clone()),
            std::cmp::Ordering::Less => v_before - a * (m_next.clone() - m),
        };
        (m, v_before, v) = (m_next, v, v_next);
    }
}
