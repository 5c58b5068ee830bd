//! Evaluates any family from its quotients, at a cost that follows their sizes.
//!
//! With Q = Q_n, P = P_n, R = P_{n-1}, s = (-1)^n and t = 2*t0 + parity, the closing quotient is
//! `b = t*Q + s*P*R` and the excess is `e = t*P + s*R^2`. For `sqrt(d)` the parity is 0, and
//! `a0 = b/2`, `d = a0^2 + e`, `x = a0*Q + P`, `y = Q`. For `(1 + sqrt(d))/2` it is 1; see `for_odd`.

use ::core::prelude::rust_2021::*;

use super::words::{
    add_product, add_square, divide, negate_if, saturated, shift_left, shift_right,
};
use super::words::{fits, trimmed};
use super::{Error, Solution, Uint};

/// Which `d` of a palindrome is wanted.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    Member(u64),
    TwiceT0(i128),
    /// Whether it is negative, and its size. `Overflow` then means only that the limbs are too few.
    LongTwiceT0(bool, &'a [u64]),
}

/// The quotients are positive and below 2^127.
pub(crate) struct Point<'a> {
    /// The quotients before the middle, if they are below 2^63.
    pub(crate) half: &'a [u64],
    /// Otherwise they are here.
    pub(crate) huge: &'a [u128],
    /// Empty for an even n.
    pub(crate) middle: &'a [u128],
    /// The quotients that can equal the closing one.
    pub(crate) collapsing: &'a [u128],
    /// That of the closing quotient.
    pub(crate) parity: u64,
    pub(crate) choice: Choice<'a>,
}

type Outcome<const L: usize> = Result<Solution<Uint<L>>, Error>;

/// Runs the recurrence over half the palindrome, in words while they last, and reflects it to get Q,
/// P and R. Then it finishes in words if they are short enough, and otherwise in limbs.
#[inline(always)]
pub(crate) const fn solve<const L: usize>(point: &Point) -> Outcome<L> {
    let (left, rest) = run([1, 0, 0, 1], point.half);
    let (right, is_short) = match *point.middle {
        [] => (left, true),
        [middle @ ..0x8000_0000_0000_0000] => {
            let middle = &[middle as u64];
            let (right, rest) = run(left, middle);
            (right, rest.is_empty())
        }
        _ => (left, false),
    };
    if !is_short || !rest.is_empty() || !point.huge.is_empty() {
        return long(left, rest, point);
    }
    let ([q, q1, p, p1], [v, v1, u, u1]) = (left, right);
    let [q, p, r] = [dot(q, v, q1, v1), dot(p, v, p1, v1), dot(p, u, p1, u1)];
    match if q >> 63 == 0 { in_words(q as u64, p as u64, r as u64, point) } else { None } {
        Some(outcome) => Uint::widened(outcome),
        None => in_limbs([&pair(q), &pair(p), &pair(r)], point),
    }
}

#[inline]
const fn dot(a: u64, b: u64, c: u64, d: u64) -> u128 {
    a as u128 * b as u128 + c as u128 * d as u128
}

#[inline]
const fn pair(value: u128) -> [u64; 2] {
    [value as u64, (value >> 64) as u64]
}

/// Takes the convergents `[q, q', p, p']` on while they stay below 2^63. Returns what is left.
#[inline(always)]
const fn run(start: [u64; 4], quotients: &[u64]) -> ([u64; 4], &[u64]) {
    let ([mut q, mut q1, mut p, mut p1], mut i) = (start, 0);
    while i < quotients.len() {
        let Some(product) = (quotients[i] as i64).checked_mul(q as i64) else { break };
        let Some(next) = product.checked_add(q1 as i64) else { break };
        (q, q1, p, p1) = (next as u64, q, quotients[i] * p + p1, p);
        i += 1;
    }
    ([q, q1, p, p1], quotients.split_at(i).1)
}

#[inline(always)]
const fn collapses(closing: u128, point: &Point) -> bool {
    let (mut found, mut i) = (false, 0);
    while i < point.collapsing.len() {
        (found, i) = (found | (point.collapsing[i] == closing), i + 1);
    }
    found
}

/// Member `k` is this many times Q beyond `least`, the least positive `b` modulo Q.
#[inline(always)]
const fn steps(k: u64, least: u128, low_limb: u64, q: u128, q_is_odd: bool, point: &Point) -> u128 {
    let is_unfit = low_limb & 1 != point.parity;
    let is_skipped = collapses(least.saturating_add(if is_unfit { q } else { 0 }), point);
    is_unfit as u128 + ((k as u128 + is_skipped as u128) << q_is_odd as u32)
}

/// `None` unless the choice and `a0` fit a word too.
#[inline(always)]
const fn in_words(q: u64, p: u64, r: u64, point: &Point) -> Option<Result<Solution<u128>, Error>> {
    let (sign, offset) = (if point.middle.is_empty() { 1 } else { -1 }, p as u128 * r as u128);
    let (closing, excess) = match point.choice {
        Choice::Member(k @ ..0x2000_0000_0000_0000) => {
            // Dividing 128 bits takes a call.
            let back =
                if offset >> 64 == 0 { offset as u64 / q } else { (offset / q as u128) as u64 };
            let back = back + (sign < 0) as u64;
            let least =
                (offset as u64).wrapping_sub(back.wrapping_mul(q)).wrapping_mul(sign as u64);
            let excess =
                r.wrapping_mul(r).wrapping_sub(back.wrapping_mul(p)).wrapping_mul(sign as u64);
            let steps = steps(k, least as u128, least, q as u128, q & 1 == 1, point) as u64;
            (dot(steps, q, least, 1), dot(steps, p, excess, 1))
        }
        Choice::TwiceT0(t) if t as i64 as i128 == t && t as i64 != i64::MAX => {
            let t = t as i64 + point.parity as i64;
            let closing = t as i128 * q as i128 + sign as i128 * offset as i128;
            if closing < 1 || closing as u64 & 1 != point.parity {
                return Some(Err(Error::OutsideDomain));
            }
            if collapses(closing as u128, point) {
                return Some(Err(Error::CollapsedPeriod));
            }
            let square = (r as u128 * r as u128) as i128;
            (closing as u128, (t as i128 * p as i128 + sign as i128 * square) as u128)
        }
        _ => return None,
    };
    if closing >> (65 - 2 * point.parity) != 0 {
        return None;
    }
    let (root, a0) =
        ((closing >> (1 - point.parity)) as u64, (closing >> 1) + point.parity as u128);
    let d = dot(root, root, 0, 0) + (excess << (2 * point.parity));
    Some(Ok(Solution::new(a0, d, dot(root, q, p, 1 + point.parity), q as u128)))
}

/// Goes on from the convergents `start`, which the quotients `rest` take past a word.
#[inline(never)]
const fn long<const L: usize>(start: [u64; 4], rest: &[u64], point: &Point) -> Outcome<L> {
    // Half the palindrome may have 4 limbs, or 32 on a second try. A quotient adds up to 2 more,
    // and the whole has twice as many and a carry.
    if L <= 8 || rest.len() < 100 {
        let whole = &mut [[0; 13]; 3];
        if continuants::<6, 13>(whole, start, rest, point, 4) {
            return in_limbs([&whole[0], &whole[1], &whole[2]], point);
        }
    }
    if L > 8 {
        let (whole, most) = (&mut [[0; 69]; 3], if L < 64 { L.div_ceil(2) } else { 32 });
        if continuants::<34, 69>(whole, start, rest, point, most) {
            return in_limbs([&whole[0], &whole[1], &whole[2]], point);
        }
    }
    // Q is too long for the type, and P*R/Q too large for 2*t0 to cancel.
    let (mut q, mut q1, mut i) = (1, 0, 0);
    while i < point.half.len() + point.huge.len() {
        let quotient = if point.huge.is_empty() { point.half[i] } else { point.huge[i] as u64 };
        (q, q1, i) = ((quotient & q) ^ q1, q, i + 1);
    }
    match point.choice {
        Choice::TwiceT0(t) if !point.middle.is_empty() || t & 1 == 1 && q != q1 => {
            Err(Error::OutsideDomain)
        }
        _ => Err(Error::Overflow),
    }
}

/// Writes Q, P and R, unless the convergents of the half have more than `most` limbs.
#[inline(always)]
const fn continuants<const H: usize, const N: usize>(
    whole: &mut [[u64; N]; 3],
    start: [u64; 4],
    mut rest: &[u64],
    point: &Point,
    most: usize,
) -> bool {
    let (mut left, mut length, mut huge) = ([[0; H]; 4], 1, point.huge);
    [left[0][0], left[1][0], left[2][0], left[3][0]] = start;
    while !rest.is_empty() && length <= most {
        (rest, length) = advance(&mut left, length, rest);
    }
    while !huge.is_empty() && length <= most {
        (length, huge) = (leap(&mut left, length, huge[0]), huge.split_at(1).1);
    }
    if length > most {
        return false;
    }
    let mut right = left;
    match *point.middle {
        [] => {}
        [middle @ ..0x8000_0000_0000_0000] => {
            length = advance(&mut right, length, &[middle as u64]).1
        }
        [middle, ..] => length = leap(&mut right, length, middle),
    }
    match length {
        2 => reflect(whole, &left, &right, 2),
        3 => reflect(whole, &left, &right, 3),
        _ => reflect(whole, &left, &right, length),
    }
    true
}

/// Takes convergents of `length` limbs past one run of `quotients`. Returns the rest, and the length.
#[inline(always)]
const fn advance<'a, const H: usize>(
    rows: &mut [[u64; H]; 4],
    length: usize,
    quotients: &'a [u64],
) -> (&'a [u64], usize) {
    let (([a, b, c, d], rest), [q, q1, p, p1]) = (run([1, 0, 0, 1], quotients), rows);
    let (mut sums, mut i) = ([0u128; 4], 0);
    while i <= length {
        sums[0] = (sums[0] >> 64) + dot(q[i], a, q1[i], c);
        sums[1] = (sums[1] >> 64) + dot(q[i], b, q1[i], d);
        sums[2] = (sums[2] >> 64) + dot(p[i], a, p1[i], c);
        sums[3] = (sums[3] >> 64) + dot(p[i], b, p1[i], d);
        (q[i], q1[i], p[i], p1[i]) =
            (sums[0] as u64, sums[1] as u64, sums[2] as u64, sums[3] as u64);
        i += 1;
    }
    (rest, length + (q[length] != 0) as usize)
}

/// Takes convergents of `length` limbs past one quotient of two words. Returns their length.
#[cold]
const fn leap<const H: usize>(
    [q, q1, p, p1]: &mut [[u64; H]; 4],
    length: usize,
    quotient: u128,
) -> usize {
    add_product(q1, &pair(quotient), q.split_at(length).0);
    add_product(p1, &pair(quotient), p.split_at(length).0);
    (*q, *q1, *p, *p1) = (*q1, *q, *p1, *p);
    trimmed(q).len()
}

/// The whole palindrome from the convergents before its middle, and those after it.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn reflect<const H: usize, const N: usize>(
    whole: &mut [[u64; N]; 3],
    left: &[[u64; H]; 4],
    right: &[[u64; H]; 4],
    length: usize,
) {
    let mut i = 0;
    while i < 6 {
        let (a, b) = ([0, 1, 2, 3, 2, 3][i], [0, 1, 0, 1, 2, 3][i]);
        let sum = whole[i / 2].split_at_mut(2 * length + 1).0;
        add_product(sum, left[a].split_at(length).0, right[b].split_at(length).0);
        i += 1;
    }
}

/// Chooses code for the length of Q. With a constant length, the compiler unrolls every loop.
#[inline(always)]
const fn in_limbs<const L: usize>(whole: [&[u64]; 3], point: &Point) -> Outcome<L> {
    let is_word = match point.choice {
        Choice::Member(k) => k >> 61 == 0,
        Choice::TwiceT0(t) => t.unsigned_abs() >> 62 == 0,
        Choice::LongTwiceT0(..) => false,
    };
    match trimmed(whole[0]).len() {
        1 if is_word && L > 2 => unrolled::<L, 1, 18>(whole, point),
        2 if is_word && L > 2 => unrolled::<L, 2, 31>(whole, point),
        3 if is_word && L > 4 => unrolled::<L, 3, 44>(whole, point),
        4 if is_word && L > 6 => unrolled::<L, 4, 57>(whole, point),
        5 if is_word && L > 8 => unrolled::<L, 5, 70>(whole, point),
        n => looped(whole, n, if is_word { 1 } else { 2 }, point),
    }
}

/// For a Q of `N` limbs and a choice of one. `ROOM` is what `finish` needs for that.
#[inline(never)]
const fn unrolled<const L: usize, const N: usize, const ROOM: usize>(
    whole: [&[u64]; 3],
    point: &Point,
) -> Outcome<L> {
    match point.choice {
        Choice::Member(_) => finish(whole, N, 1, true, point, &mut [0; ROOM]),
        _ => finish(whole, N, 1, false, point, &mut [0; ROOM]),
    }
}

/// For a Q of up to 69 limbs and a choice of up to 64. Short ones have less room to clear.
#[inline(never)]
const fn looped<const L: usize>(
    whole: [&[u64]; 3],
    n: usize,
    width: usize,
    point: &Point,
) -> Outcome<L> {
    let (is_member, width) = match point.choice {
        Choice::LongTwiceT0(_, size) => (false, size.len()),
        choice => (::core::matches!(choice, Choice::Member(_)), width),
    };
    let (mut small, mut large);
    let room: &mut [u64] = if n <= 12 && width <= 12 {
        small = [0; 168];
        &mut small
    } else {
        large = [0; 912];
        &mut large
    };
    finish(whole, n, width, is_member, point, room)
}

/// The solution, from a Q of `n` limbs and a choice of `width` limbs. `room` is zeros to work in:
/// `11*n + 6*width + 1` for a member, and otherwise `13*max(n, width) + 1`.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn finish<const L: usize>(
    whole: [&[u64]; 3],
    n: usize,
    width: usize,
    is_member: bool,
    point: &Point,
    room: &mut [u64],
) -> Outcome<L> {
    let (q, p, r) = (whole[0].split_at(n).0, whole[1].split_at(n).0, whole[2].split_at(n).0);
    let (is_odd, m) =
        (!point.middle.is_empty(), n + if is_member || width > n { width } else { n });
    let (closing, room) = room.split_at_mut(m + 1);
    let (d, room) = room.split_at_mut(2 * m);
    let (x, room) = room.split_at_mut(m + n);
    let (products, room) = room.split_at_mut(2 * m);
    let excess = d.split_at_mut(m + 1).0;
    match (is_member, point.choice) {
        (true, Choice::Member(k)) => {
            least([q, p, r], is_odd, closing.split_at_mut(n).0, excess.split_at_mut(n).0, room);
            let least = saturated(closing);
            let steps = pair(steps(k, least, closing[0], saturated(q), q[0] & 1 == 1, point));
            add_product(closing, steps.split_at(width).0, q);
            add_product(excess, steps.split_at(width).0, p);
        }
        (_, choice) => {
            let t = if let Choice::TwiceT0(t) = choice { t + point.parity as i128 } else { 0 };
            let words = pair(t.unsigned_abs());
            let (is_negative, size, parity) = match choice {
                Choice::LongTwiceT0(is_negative, size) => {
                    (is_negative, size.split_at(width).0, point.parity)
                }
                _ => (t < 0, words.split_at(width).0, 0),
            };
            combine(closing, is_negative, is_odd, [size, q, p, r]);
            if parity == 1 {
                add_product(closing, &[1], q);
            }
            if closing[m] >> 63 == 1 || closing[0] & 1 != point.parity || saturated(closing) == 0 {
                return Err(Error::OutsideDomain);
            }
            if collapses(saturated(closing), point) {
                return Err(Error::CollapsedPeriod);
            }
            combine(excess, is_negative, is_odd, [size, p, r, r]);
            if parity == 1 {
                add_product(excess, &[1], p);
            }
        }
    }
    shift_right(closing, 1);
    let a0 = closing.split_at(m).0;
    add_square(d, a0, products);
    add_product(x.split_at_mut(n).0, &[1], p);
    add_product(x, q, a0);
    if !fits(d, L) || !fits(x, L) {
        return Err(Error::Overflow);
    }
    let solution = Solution::new(Uint::low(a0), Uint::low(d), Uint::low(x), Uint::low(q));
    if point.parity == 0 { Ok(solution) } else { for_odd(solution, 2 * m + 1) }
}

/// The solution for an odd `b`, from what the formulas for an even one make of `b - 1`. That is
/// `a0 + 1`, `4*(d + a0) + 1` and `2*x + y`, which have at most `length` limbs.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn for_odd<const L: usize>(mut s: Solution<Uint<L>>, length: usize) -> Outcome<L> {
    let (mut a0, mut d, mut x, mut i) = (1, 1, 0, 0);
    while i < L && i < length {
        a0 += s.a0.limbs[i] as u128;
        d += 4 * (s.d.limbs[i] as u128 + s.a0.limbs[i] as u128);
        x += 2 * s.x.limbs[i] as u128 + s.y.limbs[i] as u128;
        (s.a0.limbs[i], s.d.limbs[i], s.x.limbs[i]) = (a0 as u64, d as u64, x as u64);
        (a0, d, x, i) = (a0 >> 64, d >> 64, x >> 64, i + 1);
    }
    if d | x == 0 { Ok(s) } else { Err(Error::Overflow) }
}

/// `+-size*a +- b*c`, in two's complement.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn combine(sum: &mut [u64], is_negative: bool, is_odd: bool, [size, a, b, c]: [&[u64]; 4]) {
    add_product(sum, size, a);
    negate_if(sum, is_negative != is_odd);
    add_product(sum, b, c);
    negate_if(sum, is_odd);
}

/// The least positive `b` that is `s*P*R` modulo Q, and `e` there, which is no greater.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn least(
    [q, p, r]: [&[u64]; 3],
    is_odd: bool,
    closing: &mut [u64],
    excess: &mut [u64],
    room: &mut [u64],
) {
    let (n, shift) = (q.len(), q[q.len() - 1].leading_zeros());
    let (offset, room) = room.split_at_mut(2 * n);
    let (divisor, room) = room.split_at_mut(n);
    let back = room.split_at_mut(n).0;
    // Division needs the top bit of Q set, so P*R is scaled with it.
    shift_left(divisor, q, shift);
    shift_left(back, r, shift);
    add_product(offset, back, p);
    divide(back, offset, divisor);
    add_product(closing, &[1], offset);
    shift_right(closing, shift);
    if is_odd {
        negate_if(closing, true);
        add_product(closing, &[1], q);
        add_product(excess, &[1], p);
    }
    combine(excess, !is_odd, is_odd, [back, p, r, r]);
}
