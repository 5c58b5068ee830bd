//! The routines that generated Rust carries, against num-bigint.

// Other items of these files are used only by generated functions.
#[allow(dead_code, missing_docs, unreachable_pub)]
#[path = "../../runtime"]
mod support {
    include!("../../runtime/solution.rs");
    include!("../../runtime/uint.rs");
    include!("../../runtime/uint_public.rs");
    include!("../../runtime/members.rs");
    include!("../../runtime/members_uint.rs");
    include!("../../runtime/sweep_uint.rs");
    pub use num_bigint::BigInt;
    pub mod big_words;
    pub mod exact;
    pub mod limbs;
    pub mod narrow;
    pub mod rows;
    pub mod solver;
    pub mod sweep;
    pub mod words;

    /// Computes `a·b + 2·c·d + e` with `limbs::Column`, which is visible only inside this module.
    pub fn in_columns([a, b, c, d, e]: [u64; 5]) -> [u64; 3] {
        let [mut sum, mut cross] = [limbs::Column::ZERO; 2];
        sum.add_product(a, b);
        cross.add_product(c, d);
        sum.add_twice(cross);
        cross.clear();
        sum.add_twice(cross);
        sum.add_word(e);
        [(); 3].map(|()| sum.finish())
    }
}

use fp_core::{BigInt, BigUint, Form, Selection};
use support::solver::{self, Choice, Point};
use support::{Error, Solution, Uint, big_words, exact, limbs, narrow, rows, sweep, words};

fn value(limbs: &[u64]) -> BigUint {
    limbs.iter().rev().fold(BigUint::ZERO, |value, &limb| (value << 64) + limb)
}

/// Limbs that are mostly extreme, since carries and corrections are otherwise rare.
fn operands<const N: usize>() -> impl Iterator<Item = [[u64; N]; 3]> {
    let mut random = fastrand::Rng::with_seed(N as u64);
    let mut limb =
        move |_| [0, 1, 1 << 63, u64::MAX - 1, u64::MAX, random.u64(..)][random.usize(..6)];
    std::iter::repeat_with(move || [(); 3].map(|()| std::array::from_fn(&mut limb))).take(3000)
}

fn wrapped(value: BigUint, limbs: usize) -> BigUint {
    value % (BigUint::from(1u8) << (64 * limbs))
}

#[test]
fn products_and_squares_wrap_to_their_length() {
    for [a, b, c] in operands::<3>() {
        for length in 3..=7 {
            let mut sum = [&c[..], &[0; 4]].concat();
            words::add_product(&mut sum[..length], &a, &b);
            assert_eq!(value(&sum), wrapped(value(&a) * value(&b) + value(&c), length));
        }
        let mut sum = [c, b].concat();
        let expected = wrapped(value(&a).pow(2) + value(&sum), 6);
        words::add_square(&mut sum, &a, &mut [0; 6]);
        assert_eq!(value(&sum), expected);
    }
}

#[test]
fn both_divisions_give_quotient_and_remainder() {
    for [low, high, mut divisor] in operands::<3>().filter(|[_, _, divisor]| *divisor != [0; 3]) {
        let (dividend, mut quotient) = (value(&[low, high].concat()), [0; 6]);
        let mut rest = [low, high].concat();
        rows::divide(&mut quotient, &mut rest, &divisor);
        assert_eq!(
            [value(&quotient), value(&rest)],
            [&dividend / value(&divisor), &dividend % value(&divisor)]
        );

        divisor[2] |= 1 << 63;
        if value(&high) < value(&divisor) {
            let (mut quotient, mut rest) = ([0; 3], [low, high].concat());
            words::divide(&mut quotient, &mut rest, &divisor);
            assert_eq!(
                [value(&quotient), value(&rest[..3])],
                [&dividend / value(&divisor), dividend % value(&divisor)]
            );
        }
    }
}

#[test]
fn shifts_and_negation() {
    for ([a, ..], bits) in operands::<3>().zip((0..64).cycle()) {
        let (mut left, mut right, mut negative) = ([0; 3], a, a);
        words::shift_left(&mut left, &a, bits);
        words::shift_right(&mut right, bits);
        words::negate_if(&mut negative, true);
        assert_eq!(
            [value(&left), value(&right)],
            [wrapped(value(&a) << bits, 3), value(&a) >> bits]
        );
        assert_eq!(wrapped(value(&negative) + value(&a), 3), BigUint::ZERO);
        assert_eq!(words::saturated(&a), value(&a).try_into().unwrap_or(u128::MAX));
    }
}

#[test]
fn arrays_of_constant_length() {
    for [a, b, _] in operands::<3>() {
        let sum: [u64; 4] = limbs::add(&a, &b);
        assert_eq!(value(&sum), value(&a) + value(&b));
        assert_eq!(limbs::sub::<3>(&sum, &b), a);
        assert_eq!(value(&limbs::half::<3>(&sum)), value(&sum) >> 1);
        assert_eq!(limbs::bit_length(&a), value(&a).bits());
        assert_eq!(limbs::is_below_one(&limbs::extend::<5>(&a)), a[2] >> 63 == 1 || a == [0; 3]);
    }
}

#[test]
fn signed_registers() {
    for [a, b, c] in operands::<3>() {
        let [x, y, z, result] = &mut [exact::Int::<9>::ZERO; 4];
        exact::set_limbs(x, &a);
        exact::set_limbs(y, &b);
        exact::set_limbs(z, &c);
        exact::linear(result, -3, z, 5);
        exact::sub(x, z);
        exact::add_product(result, x, y);
        let [a, b, c] = [a, b, c].map(|limbs| BigInt::from(value(&limbs)));
        let expected: BigInt = (a - &c) * b - c * 3 + 5;
        assert_eq!(exact::is_below_one(result), expected < 1.into());
        let size = exact::solution::<9, 9>(result, result, result, result).unwrap().d;
        assert_eq!(&value(&size.limbs), expected.magnitude());
    }
}

#[test]
fn columns_and_signed_words() {
    for [[a, b, c], [d, e, _], other] in operands::<3>() {
        let expected = value(&[a]) * b + value(&[c]) * d * 2u8 + e;
        assert_eq!(value(&support::in_columns([a, b, c, d, e])), expected);

        let mut unsigned = [0; 4];
        words::add_product(&mut unsigned, &[a], &other);
        let signed: BigInt =
            BigInt::from(a as i64) * BigInt::from(value(&other)) + (BigInt::from(1) << 256);
        assert_eq!(
            value(&limbs::correct_sign(&unsigned, &[a], &other)),
            wrapped(signed.into_parts().1, 4)
        );
    }
}

#[test]
fn registers_multiply_divide_and_halve() {
    let size =
        |int: &exact::Int<9>| value(&exact::solution::<9, 9>(int, int, int, int).unwrap().d.limbs);
    for [a, b, c] in operands::<3>().filter(|[_, _, divisor]| *divisor != [0; 3]) {
        let [x, y, z, product, quotient, spare] = &mut [exact::Int::<9>::ZERO; 6];
        for (register, limbs) in [(&mut *x, a), (&mut *y, b), (&mut *z, c)] {
            exact::set_limbs(register, words::trimmed(&limbs));
        }
        exact::mul(product, x, y);
        exact::add(product, z);
        exact::div(quotient, product, z, spare);
        let expected = (value(&a) * value(&b) + value(&c)) / value(&c);
        assert_eq!(
            (size(quotient), exact::bit_length(quotient)),
            (expected.clone(), expected.bits())
        );
        exact::flag_odd(x, quotient);
        exact::halve(quotient);
        exact::flag_zero(y, quotient);
        let half: BigUint = &expected >> 1;
        assert_eq!([size(x), size(y)], [expected.bit(0), half == BigUint::ZERO].map(BigUint::from));
        assert_eq!(size(quotient), half);
    }
}

#[test]
fn wide_integers_print_compare_and_convert() {
    for ([a, b, _], [[at], ..]) in operands::<3>().zip(operands::<1>()) {
        let [x, y] = [a, b].map(|limbs| Uint { limbs });
        assert_eq!((x.to_string(), x.cmp(&y)), (value(&a).to_string(), value(&a).cmp(&value(&b))));
        assert_eq!(BigUint::new(x.u32_digits().collect()), value(&a));
        let line = Uint::<4>::polynomial::<4>(&[limbs::resize(&a), limbs::resize(&b)], at);
        assert_eq!(value(&line.limbs), value(&a) * at + value(&b));

        let mut stored = Solution::default();
        big_words::store(&mut stored, &Solution::new(x, y, x, y));
        assert_eq!([stored.a0, stored.y], [a, b].map(|limbs| value(&limbs).into()));
        let [one, d, x] = [&[1], &a[..2], &b[..2]].map(Uint::<2>::low);
        let narrowed = narrow::to_u64(Ok(Solution::new(one, d, x, one)))
            .map(|solution| [solution.d, solution.x]);
        assert_eq!(
            narrowed,
            if a[1] | b[1] == 0 { Ok([a[0], b[0]]) } else { Err(Error::Overflow) }
        );
    }
}

#[test]
fn a_uint_converts_and_prints_in_hexadecimal() {
    for [limbs, ..] in operands::<3>() {
        let (uint, big) = (Uint { limbs }, value(&limbs));
        assert_eq!(
            format!("{uint:x} {uint:#X} {uint:#060x}"),
            format!("{big:x} {big:#X} {big:#060x}")
        );
        assert_eq!(u128::try_from(uint), u128::try_from(&big).or(Err(Error::Overflow)));
        assert_eq!(u64::try_from(uint), u64::try_from(&big).or(Err(Error::Overflow)));
        assert_eq!(Uint::from_u64(limbs[0]).limbs, [limbs[0], 0, 0]);
        assert_eq!(Uint::from(1 << 70).limbs, [0, 64, 0]);
    }
}

/// Sweeps lines of made-up members, whose Q has any length and whose a0 often comes within 1 of
/// the bound of the type. True families seldom come so near.
fn sweeps_agree_with_the_formulas<T>(bits: u64, convert: fn(&BigUint) -> T)
where
    T: sweep::Leading + PartialEq + std::fmt::Debug,
{
    let mut random = fastrand::Rng::with_seed(bits);
    for round in 0..1500u64 {
        let mut number = |bits: u64| {
            let bytes = Vec::from_iter((0..bits.div_ceil(8)).map(|_| random.u8(..)));
            BigUint::from_bytes_le(&bytes) % (BigUint::from(1u8) << bits) + 1u8
        };
        let (scale, from) = (1 + round % 2, [0, 5, u64::MAX - 7][round as usize % 3]);
        let bound = (BigUint::from(1u8) << (bits / 2)) / scale;
        let q = number(if round % 5 == 0 { bits / 2 + 1 } else { 1 + round % (bits / 2) });
        let (halves, p) = (1 + u64::from(q.bit(0)), number(bits) % &q);
        let step = &q * halves / 2u8;
        let near_the_bound = (bound + number(2) + &step * 2u8 - 2u8) % &step + 1u8;
        let first_a0 = if round % 7 < 4 { near_the_bound } else { number(bits) % &step + 1u8 };
        let first_excess = number(bits) % &first_a0 + 1u8;
        let nth = |k: u64| {
            let a0 = &first_a0 + &step * k;
            let (root, excess) = (&a0 * scale + 1u8 - scale, &first_excess + &p * halves * k);
            let (d, x) = (&root * &root + excess * scale * scale, root * &q + &p * scale);
            match d.bits().max(x.bits()) <= bits {
                true => Ok(Solution::new(convert(&a0), convert(&d), convert(&x), convert(&q))),
                false => Err(Error::Overflow),
            }
        };
        let member = |distance: u64| nth(from.checked_add(distance)?).ok();
        let mut filled = vec![Solution::default(); [9, 2, 400, 1][round as usize % 41 % 4]];
        let expected = Vec::from_iter((0..filled.len() as u64).map_while(member));
        let count = sweep::fill(nth, from, scale, &mut filled);
        assert_eq!(filled[..count], expected, "round {round}");

        let mut members = sweep::members(nth, from, scale);
        let last = members.size_hint().0.saturating_sub(1) as u64;
        let found = [members.nth(last as usize), members.next()];
        assert_eq!(found, [member(last), member(last + 1)], "round {round}");
    }
}

#[test]
fn a_sweep_ends_at_the_last_member_that_fits() {
    fn wide<const N: usize>(value: &BigUint) -> Uint<N> {
        Uint::low(&value.to_u64_digits())
    }
    sweeps_agree_with_the_formulas::<u64>(64, |value| value.try_into().unwrap());
    sweeps_agree_with_the_formulas::<u128>(128, |value| value.try_into().unwrap());
    sweeps_agree_with_the_formulas(192, wide::<3>);
    sweeps_agree_with_the_formulas(256, wide::<4>);
    sweeps_agree_with_the_formulas(832, wide::<13>);
}

/// The length of Q runs from one word to past the type, so every branch on its size is taken.
#[test]
fn the_solver_agrees_with_the_library() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(1), [0; 2]);
    for round in 0..1500usize {
        let (length, most_bits) = (1 + round % 40, [2, 8, 40, 63, 126][round / 40 % 5]);
        let mut quotient = |_| 1 + random.u128(..) % (1 << random.u32(..most_bits));
        let quotients = Vec::from_iter((0..length.div_ceil(2)).map(&mut quotient));
        let (half, middle) = quotients.split_at(length / 2);
        let whole = Vec::from_iter(quotients.iter().chain(half.iter().rev()).map(u128::to_string));
        let selection = |form| Selection::quotients(&(whole.join(",") + ",")).form(form).family();
        let family = selection([Form::Sqrt, Form::Omega][round / 200 % 2]);
        let Ok(family) = family else { continue };
        let k = random.u64(..) >> random.u32(..64);
        let member = family.members_from(&[], &k.into()).unwrap().next().unwrap();
        let fp_core::Solution { a0, d, x, y, .. } = member.solution;
        let fits = d.bits().max(x.bits()) <= 64 * 16;
        let expected = if fits { Ok(Solution::new(a0, d, x, y)) } else { Err(Error::Overflow) };
        outcomes[usize::from(fits)] += 1;

        let mut room = [0; 64];
        let by_t0 = big_words::twice_t0(1, member.t0.twice(), &mut room).filter(|_| fits);
        let words = Vec::from_iter(half.iter().map(|&quotient| quotient as u64));
        let (half, huge) = if most_bits < 64 { (&words[..], &[][..]) } else { (&[][..], half) };
        // A quotient collapses the period only where the palindrome repeats after it.
        let repeats = |short: &usize| {
            (length + 1) % short == 0 && (*short..length).all(|i| whole[i] == whole[i - short])
        };
        let collapsing =
            Vec::from_iter((1..=quotients.len()).filter(repeats).map(|short| quotients[short - 1]));
        let parity = family.form().closing_parity().into();
        for choice in by_t0.into_iter().chain([Choice::Member(k)]) {
            let point = Point { half, huge, middle, collapsing: &collapsing, parity, choice };
            let found = solver::solve::<16>(&point)
                .map(|solution| big_words::store(&mut Solution::default(), &solution).clone());
            assert_eq!(found, expected, "{whole:?}, member {k}");
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}
