//! The macro's Rust and its hand-written baselines.

use super::work::Work;

fp_macros::fermat_pell! {
    #[int(u64)] #[batch] mod f5 = period 5 class 3;
    #[int(u128)] #[batch] mod f9 = period 9 class 9;
    mod ones = [1, 1, 1, 1];
    #[omega] #[int(u64)] #[batch] mod omega_f5 = parity [1, 1, 1, 1];
    #[omega] #[int(u128)] #[batch] mod omega_f9 = parity [1, 0, 1, 1, 1, 1, 0, 1];
    #[omega] mod omega_ones = [1, 1, 1, 1];
}

/// Defines a contender. Where the points are for ω, `$family` in its body stands for `$twin`.
macro_rules! contender {
    ($name:ident, $family:ident or $twin:ident, $body:expr) => {
        pub fn $name(work: &Work) {
            let run: fn(&Work) = if work.shape.is_omega {
                use $twin as $family;
                $body
            } else {
                $body
            };
            run(work)
        }
    };
}

fn each_point<const K: usize, S, E: std::fmt::Debug>(
    work: &Work,
    eval: impl Fn(i64, [u64; K]) -> Result<S, E>,
) {
    let points = work.points.t0.iter().zip(work.points.rows.as_chunks().0);
    points.zip(work.out()).for_each(|((&t0, &t), out)| *out = eval(t0, t).unwrap());
}

contender!(f5_u64, f5 or omega_f5, |work| each_point(work, f5::eval_u64));
contender!(f9_u128, f9 or omega_f9, |work| each_point(work, f9::eval_u128));

macro_rules! batch {
    ($family:ident :: $function:ident) => {
        |work| {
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
contender!(f5_batch, f5 or omega_f5, batch!(f5::eval_batch_u64));
contender!(f9_batch, f9 or omega_f9, batch!(f9::eval_batch_u128));

contender!(fill_u64, ones or omega_ones, |work| _ = ones::fill_u64(0, work.out()));
contender!(fill_u128, ones or omega_ones, |work| _ = ones::fill_u128(0, work.out()));

/// The members of 1,1,1,1 from their closed forms.
pub fn members_directly(work: &Work) {
    let values = (0u64..).flat_map(|k| match work.shape.is_omega {
        true => [5 * k + 6, 100 * k * k + 244 * k + 149, 50 * k + 61, 5],
        false => [5 * k + 3, 25 * k * k + 36 * k + 13, 25 * k + 18, 5],
    });
    work.out::<u64>()
        .chunks_mut(work.limbs)
        .zip(values)
        .for_each(|(limbs, value)| limbs[0] = value);
}

pub fn fill_with_a_constant(work: &Work) {
    work.out::<u8>().fill(7);
}

/// The recurrence over half a palindrome of even length, in words, with every overflow caught.
fn checked<const OMEGA: bool>(half: &[u64], t0: i64) -> Option<[u128; 4]> {
    let (mut p, mut p_before, mut q, mut q_before) = (0u64, 1u64, 1u64, 0u64);
    for &a in half {
        (q, q_before) = (q.checked_mul(a)?.checked_add(q_before)?, q);
        (p, p_before) = (p * a + p_before, p);
    }
    let [p, p1, q, q1] = [p, p_before, q, q_before].map(u128::from);
    let (q, p, p_before) = ((q * q).checked_add(q1 * q1)?, p * q + p1 * q1, p * p + p1 * p1);
    let along = |value: u128, factor: i128| i128::try_from(value).ok()?.checked_mul(factor);
    let (product, t) = (p_before.checked_mul(p)?, 2 * i128::from(t0) + i128::from(OMEGA));
    let (offset, factor, scale) = if OMEGA { (product, t, 2) } else { (product / 2, t0.into(), 1) };
    let root = offset.checked_add_signed(along(q, factor)?).filter(|&root| root > 0)?;
    let excess = p_before.checked_mul(p_before)?.checked_add_signed(along(p, t)?)?;
    let d = root.checked_mul(root)?.checked_add(excess.checked_mul(scale * scale)?)?;
    Some([root.div_ceil(scale), d, root.checked_mul(q)?.checked_add(p.checked_mul(scale)?)?, q])
}

pub fn checked_loop(work: &Work) {
    let half = |t: [u64; 4]| [2 * t[0] + 1, 2 * t[1] + 2, 2 * t[2] + 1, 2 * t[3] + 1];
    match work.shape.is_omega {
        true => each_point(work, |t0, t| checked::<true>(&half(t), t0).ok_or(())),
        false => each_point(work, |t0, t| checked::<false>(&half(t), t0).ok_or(())),
    }
}
