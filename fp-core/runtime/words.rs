//! Arithmetic on 64-bit limbs, least significant first. Results wrap to the length of their slice.

/// The limbs in use, without leading zeros.
#[inline]
pub(crate) const fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// The value, or `u128::MAX` if it is greater.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn saturated(a: &[u64]) -> u128 {
    let high = if a.len() > 1 { a[1] } else { 0 };
    if fits(a, 2) { ((high as u128) << 64) | a[0] as u128 } else { u128::MAX }
}

/// Adds `a * b` to `sum`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (mut top, mut i) = (0, 0);
    while i < a.len() && i < sum.len() {
        let (row, mut carry, mut j) = (sum.split_at_mut(i).1, 0, 0);
        let end = if b.len() < row.len() { b.len() } else { row.len() };
        while j < end {
            let total = a[i] as u128 * b[j] as u128 + row[j] as u128 + carry;
            (row[j], carry, j) = (total as u64, total >> 64, j + 1);
        }
        if end < row.len() {
            let total = row[end] as u128 + carry + top;
            (row[end], top) = (total as u64, total >> 64);
        }
        i += 1;
    }
    i += b.len();
    while i < sum.len() {
        let total = sum[i] as u128 + top;
        (sum[i], top, i) = (total as u64, total >> 64, i + 1);
    }
}

/// Adds the square of `a` to `sum`, which is twice as long. `room` has as many zeros.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn add_square(sum: &mut [u64], a: &[u64], room: &mut [u64]) {
    let (mut carry, mut i) = (0, 0);
    while i < a.len() {
        // Each product off the diagonal is made once, and added twice.
        let row = room.split_at_mut(i + a.len() + 1).0.split_at_mut(2 * i + 1).1;
        add_product(row, &[a[i]], a.split_at(i + 1).1);
        let square = a[i] as u128 * a[i] as u128;
        let low = sum[2 * i] as u128 + 2 * room[2 * i] as u128 + square as u64 as u128 + carry;
        let high =
            sum[2 * i + 1] as u128 + 2 * room[2 * i + 1] as u128 + (square >> 64) + (low >> 64);
        (sum[2 * i], sum[2 * i + 1], carry, i) = (low as u64, high as u64, high >> 64, i + 1);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn negate_if(a: &mut [u64], is_wanted: bool) {
    let (mask, mut carry, mut i) = ((is_wanted as u64).wrapping_neg(), is_wanted, 0);
    while i < a.len() {
        (a[i], carry) = (a[i] ^ mask).overflowing_add(carry as u64);
        i += 1;
    }
}

/// `bits` is below 64.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn shift_left(out: &mut [u64], a: &[u64], bits: u32) {
    let (mut below, mut i) = (0, 0);
    while i < a.len() {
        out[i] = ((((a[i] as u128) << 64) | below as u128) << (bits & 63) >> 64) as u64;
        (below, i) = (a[i], i + 1);
    }
}

/// `bits` is below 64.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn shift_right(a: &mut [u64], bits: u32) {
    let (mut above, mut i) = (0, a.len());
    while i > 0 {
        i -= 1;
        (a[i], above) = (((((above as u128) << 64) | a[i] as u128) >> (bits & 63)) as u64, a[i]);
    }
}

/// Long division (Knuth's algorithm D) by a divisor whose top bit is set. `rest` goes in as a dividend
/// of twice its length, whose upper half is the smaller, and its lower half comes out as the remainder.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn divide(quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) {
    let (n, leading, mut place) = (divisor.len(), divisor[divisor.len() - 1], divisor.len());
    while place > 0 {
        place -= 1;
        let window = rest.split_at_mut(place).1.split_at_mut(n + 1).0;
        let (top, mut digit) = (((window[n] as u128) << 64) | window[n - 1] as u128, u64::MAX);
        if window[n] < leading {
            digit = (top / leading as u128) as u64;
            if n > 1 {
                let left = window[n - 1].wrapping_sub(digit.wrapping_mul(leading)) as u128;
                digit -= (digit as u128 * divisor[n - 2] as u128
                    > (left << 64) | window[n - 2] as u128) as u64;
            }
        }
        let (mut borrow, mut i) = (0, 0);
        while i < n {
            let product = digit as u128 * divisor[i] as u128 + borrow as u128;
            let (difference, wrapped) = window[i].overflowing_sub(product as u64);
            (window[i], borrow, i) = (difference, (product >> 64) as u64 + wrapped as u64, i + 1);
        }
        // The digit is rarely too large, and by at most 2.
        window[n] = window[n].wrapping_sub(borrow);
        while window[n] != 0 {
            add_product(window, &[1], divisor);
            digit -= 1;
        }
        quotient[place] = digit;
    }
}

/// Whether the value needs no more than `length` limbs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn fits(a: &[u64], length: usize) -> bool {
    let (mut above, mut i) = (0, length);
    while i < a.len() {
        (above, i) = (above | a[i], i + 1);
    }
    above == 0
}
