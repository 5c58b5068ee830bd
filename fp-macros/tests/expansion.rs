//! The macro's syntax, under denied lints. fp-gen's tests examine the functions themselves.

#![deny(warnings, missing_docs, clippy::all, clippy::pedantic)]
#![forbid(unsafe_code)]

mod families {
    fp_macros::fermat_pell! {
        /// Documentation carries over.
        pub mod ones = [1, 1, 1, 1];
        pub(crate) mod f9 = parity [1, 0, 1, 1, 1, 1, 0, 1];
        pub mod both = parity [0, 0, 0] join [1, 1, 1];
        #[int(u128, big)]
        pub mod g = [2*s + 1, 2, 2*s + 1, 1, 1, 2*s + 1, 2, 2*s + 1] where t0 = s;
        pub mod nine = period 9;
        #[int(u64)]
        pub mod short = period 1..=3;
        pub mod ninth = period 9 class 9 where t1 = 1, t2 = 0x0, t3 = 1u8, t4 = 0;
        pub mod keywords = [2*type + 2int + 1] where t0 = x^2;
        pub mod half = [1, 2, 1,] where t0 = 3/2;
        pub mod plus_two = polynomial n^2 + 2;
        pub mod plus_four = polynomial n^2 + 4;
        pub mod whole = [n; n, 2*n];
        pub mod by_a0 = [1, n - 2, 1] where a0 = n - 1;
        pub mod runs = [repeat([1, 2], 1), 1];
        #[omega]
        pub mod chowla = polynomial 4*n^2 + 1 where n = 2*s;
        #[cfg(any())]
        pub mod ones = [];
    }
}

macro_rules! twice {
    ($quotient:expr, $bit:literal) => {
        fp_macros::fermat_pell! {
            mod doubled = [2 * $quotient];
            mod passed = parity [$bit];
        }
    };
}
twice!(s + 1, 1);

#[test]
fn each_form_gives_the_known_values() {
    use families::{both, f9, g, half, keywords, nine, ninth, ones, short};

    const LEAST: ones::Solution<u64> = match ones::nth_u64(0) {
        Ok(solution) => solution,
        Err(_) => panic!(),
    };
    assert_eq!((LEAST.d, LEAST.x, LEAST.y), (13, 18, 5));
    assert_eq!(ones::members_u128(1).next().unwrap().d, 74);
    assert_eq!(f9::eval_u128(1, [1, 0, 1, 0]).unwrap().d, 935_888_258);
    assert_eq!(g::eval_u128([1]).unwrap().x, 47_020_351);
    assert_eq!(g::eval_big(&[1.into()]).unwrap().y, num_bigint::BigInt::from(1537));
    assert_eq!(ninth::eval_u64(1).unwrap().y, 1537);
    assert_eq!(nine::period9_class9::eval_u64(-13, [0; 4]), Err(nine::Error::OutsideDomain));
    assert_eq!(short::period2_class1::eval_halves_u64(1, [0]), Err(short::Error::CollapsedPeriod));
    assert_eq!(both::nth_u64(0, [0, 0, 0]).unwrap().d, 55);
    assert_eq!(keywords::eval_u64([1, 0, 2]).unwrap().d, 12 * 12 + 8);
    assert_eq!(half::eval_u64().unwrap().d, 14);
}

#[test]
fn families_can_be_written_as_they_are_printed() {
    use families::{by_a0, chowla, plus_four, plus_two, runs, whole};

    assert_eq!(plus_two::eval_u64([5]).unwrap().x, 26);
    assert_eq!(plus_four::period5_family_n_1_mod_2::eval_u64([1]).unwrap().x, 18);
    assert_eq!(whole::eval_u64([5]).unwrap().d, 27);
    assert_eq!(by_a0::eval_u64([5]).unwrap().d, 23);
    assert_eq!(runs::nth_u64(0).unwrap().d, 14);
    assert_eq!(
        chowla::eval_u64([2]).map(|solution| (solution.d, solution.x, solution.y)),
        Ok((65, 16, 2))
    );
}

#[test]
fn another_macros_expression_keeps_its_brackets() {
    assert_eq!(doubled::nth_u64(0, [2]).unwrap().y, 6);
    assert_eq!(passed::nth_u64(0, [0]).unwrap().d, 3);
}

#[test]
fn mistakes_are_reported_at_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn a_sum_is_one_entry_of_a_list_without_commas() {
    fp_macros::fermat_pell! {
        mod four = [2 + 2];
        mod squares = [n^2 + 1; 2*n^2 + 2];
    }
    assert_eq!(four::nth_u64(0).unwrap().d, 18);
    assert_eq!(squares::eval_u64([2]).unwrap().d, 26);
}
