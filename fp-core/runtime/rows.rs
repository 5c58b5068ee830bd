//! Schoolbook arithmetic on limbs, least significant first.

use super::words::trimmed;

/// Limb `index`, or zero past the end.
#[inline]
pub(crate) const fn limb(a: &[u64], index: usize) -> u64 {
    if index < a.len() {
        return a[index];
    }
    0
}

#[inline]
pub(crate) const fn bit_length(a: &[u64]) -> u64 {
    match trimmed(a) {
        [rest @ .., top] => 64 * rest.len() as u64 + top.ilog2() as u64 + 1,
        [] => 0,
    }
}

/// Adds or subtracts `a * factor`, from limb `at` on. Returns the carry or borrow.
#[inline]
pub(crate) const fn row(out: &mut [u64], at: usize, a: &[u64], factor: u64, add: bool) -> u64 {
    let (mut carry, mut i) = (0, 0);
    while i < a.len() {
        let product = a[i] as u128 * factor as u128 + carry as u128;
        let (result, wrapped) = match add {
            true => out[at + i].overflowing_add(product as u64),
            false => out[at + i].overflowing_sub(product as u64),
        };
        out[at + i] = result;
        carry = (product >> 64) as u64 + wrapped as u64;
        i += 1;
    }
    carry
}

/// Long division (Knuth's algorithm D) by a divisor other than zero. `rest` goes in as
/// the dividend and comes out as the remainder. `quotient` goes in as zero.
pub(crate) const fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) {
    /// The top word of the pair `high`, `a[index]`, after a shift to the left.
    const fn window(high: u64, a: &[u64], index: usize, shift: u32) -> u64 {
        (((((high as u128) << 64) | limb(a, index) as u128) << shift) >> 64) as u64
    }
    let divisor = trimmed(divisor);
    let n = divisor.len();
    let shift = divisor[n - 1].leading_zeros();
    let leading = window(divisor[n - 1], divisor, n.wrapping_sub(2), shift);
    let mut place = (trimmed(rest).len() + 1).saturating_sub(n);
    while place > 0 {
        place -= 1;
        let top = place + n - 1;
        let above = limb(rest, top + 1);
        let high = window(above, rest, top, shift);
        let low = window(rest[top], rest, top.wrapping_sub(1), shift);
        // At most 2 too large.
        let mut digit = u64::MAX;
        if high < leading {
            digit = ((((high as u128) << 64) | low as u128) / leading as u128) as u64;
        }
        let mut deficit = row(rest, place, divisor, digit, false) - above;
        while deficit > 0 {
            deficit -= row(rest, place, divisor, 1, true);
            digit -= 1;
        }
        if above != 0 {
            rest[top + 1] = 0;
        }
        if digit != 0 {
            quotient[place] = digit;
        }
    }
}
