//! The macro's Rust and its hand-written baselines.

use super::work::Work;
use num_bigint::BigInt;
use std::cell::RefCell;

fp_macros::fermat_pell! {
    #[int(u64)] #[batch] mod f5 = period 5 class 3;
    #[int(u128, u320)] #[batch] mod f9 = period 9 class 9;
    #[int(u640)] mod f17 = period 17 class 1;
    #[int(u1344)] mod f33 = period 33 class 1;
    #[int(big)] mod f101 = period 101 class 1;
    mod ones = [1, 1, 1, 1];
}

fn each_point<const K: usize, S, E: std::fmt::Debug>(
    work: &Work,
    eval: impl Fn(i64, [u64; K]) -> Result<S, E>,
) {
    let points = work.points.t0.iter().zip(work.points.rows.as_chunks().0);
    points.zip(work.out()).for_each(|((&t0, &t), out)| *out = eval(t0, t).unwrap());
}

pub fn f5_u64(work: &Work) {
    each_point(work, f5::eval_u64);
}

pub fn f9_u128(work: &Work) {
    each_point(work, f9::eval_u128);
}

pub fn f9_u320(work: &Work) {
    each_point(work, f9::eval_u320);
}

pub fn f17_u640(work: &Work) {
    each_point(work, f17::eval_u640);
}

pub fn f33_u1344(work: &Work) {
    each_point(work, f33::eval_u1344);
}

macro_rules! batch {
    ($name:ident, $family:ident :: $function:ident) => {
        pub fn $name(work: &Work) {
            let (mut status, count) = ([Ok(()); super::POINTS], work.count);
            let mut columns = work.out().chunks_mut(count);
            let [a0, d, x, y] = std::array::from_fn(|_| columns.next().unwrap());
            let t = std::array::from_fn(|j| &work.points.columns[j * count..][..count]);
            $family::Columns::limit_vector_bits(work.vector_bits as u32);
            $family::$function(
                &work.points.t0,
                t,
                $family::Columns { a0, d, x, y, status: &mut status },
            );
            std::hint::black_box(&status);
        }
    };
}
batch!(f5_batch, f5::eval_batch_u64);
batch!(f9_batch, f9::eval_batch_u128);

pub fn fill_u64(work: &Work) {
    ones::fill_u64(0, work.out());
}

pub fn fill_u128(work: &Work) {
    ones::fill_u128(0, work.out());
}

/// The members of 1,1,1,1 from their closed forms.
pub fn members_directly(work: &Work) {
    let values = (0u64..).flat_map(|k| [5 * k + 3, 25 * k * k + 36 * k + 13, 25 * k + 18, 5]);
    work.out::<u64>()
        .chunks_mut(work.limbs)
        .zip(values)
        .for_each(|(limbs, value)| limbs[0] = value);
}

pub fn fill_with_a_constant(work: &Work) {
    work.out::<u8>().fill(7);
}

/// The recurrence over a palindrome of even length, with every operation checked.
fn checked(quotients: &[u64], t0: i64) -> Option<[u128; 4]> {
    let (mut p, mut p_before, mut q, mut q_before) = (0u128, 1u128, 1u128, 0u128);
    for &a in quotients {
        (p, p_before) = (p.checked_mul(a.into())?.checked_add(p_before)?, p);
        (q, q_before) = (q.checked_mul(a.into())?.checked_add(q_before)?, q);
    }
    let along = |value: u128, factor: i128| i128::try_from(value).ok()?.checked_mul(factor);
    let a0 = (p_before.checked_mul(p)? / 2)
        .checked_add_signed(along(q, t0.into())?)
        .filter(|&a0| a0 > 0)?;
    let excess =
        p_before.checked_mul(p_before)?.checked_add_signed(along(p, 2 * i128::from(t0))?)?;
    Some([a0, a0.checked_mul(a0)?.checked_add(excess)?, a0.checked_mul(q)?.checked_add(p)?, q])
}

pub fn checked_loop(work: &Work) {
    each_point(work, |t0, t: [u64; 4]| {
        let [a1, a2, a3, a4] = [2 * t[0] + 1, 2 * t[1] + 2, 2 * t[2] + 1, 2 * t[3] + 1];
        checked(&[a1, a2, a3, a4, a4, a3, a2, a1], t0).ok_or(())
    });
}

/// Calls `eval` at each point of period 101, which the first call turns into num-bigint's integers.
fn each_big_point(
    work: &Work,
    mut eval: impl FnMut(&BigInt, &[BigInt; 50], &mut dyn FnMut([&BigInt; 4])),
) {
    thread_local!(static POINTS: RefCell<Vec<(BigInt, [BigInt; 50])>> = const { RefCell::new(Vec::new()) });
    POINTS.with_borrow_mut(|points| {
        if points.is_empty() {
            let words = work.points.t0.iter().zip(work.points.rows.as_chunks::<50>().0);
            points.extend(words.map(|(&t0, t)| (t0.into(), t.map(Into::into))));
        }
        for ((t0, t), out) in points.iter().zip(work.out::<u64>().chunks_mut(4 * work.limbs)) {
            eval(t0, t, &mut |values| {
                for (value, out) in std::hint::black_box(values)
                    .into_iter()
                    .zip(out.chunks_mut(work.limbs))
                    .filter(|_| work.exports != 0)
                {
                    value.iter_u64_digits().zip(out).for_each(|(digit, out)| *out = digit);
                }
            });
        }
    });
}

pub fn f101_big(work: &Work) {
    let mut scratch = f101::Scratch::new();
    each_big_point(work, |t0, t, keep| {
        let solution = f101::eval_big_with(&mut scratch, t0, t).unwrap();
        keep([&solution.a0, &solution.d, &solution.x, &solution.y]);
    });
}

pub fn big_loop(work: &Work) {
    each_big_point(work, |t0, t, keep| {
        let half: Vec<BigInt> =
            t.iter().zip(&work.points.offsets).map(|(t, offset)| t * 2u32 + offset).collect();
        let [mut p, mut p_before, mut q, mut q_before] = [0, 1, 1, 0].map(BigInt::from);
        for a in half.iter().chain(half.iter().rev()) {
            p_before += a * &p;
            q_before += a * &q;
            (p, p_before, q, q_before) = (p_before, p, q_before, q);
        }
        let a0 = ((&p_before * &p) >> 1) + t0 * &q;
        keep([&a0, &(&a0 * &a0 + &p_before * &p_before + t0 * 2u32 * &p), &(&a0 * &q + p), &q]);
    });
}
