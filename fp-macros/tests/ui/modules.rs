#![deny(deprecated)]

const N: u64 = 2;

fp_macros::fermat_pell! { mod constant = [1, N, 1]; }
fp_macros::fermat_pell! { mod outer { mod inner {} } }
fp_macros::fermat_pell! { mod taken { mod support = [2]; } }
fp_macros::fermat_pell! { mod refused { mod good = [2]; mod bad = [1, 1]; } }
fp_macros::fermat_pell! { #[derive("Hash")] mod quoted = [2]; }
fp_macros::fermat_pell! { #[cfg_attr(all(), int(u100))] mod narrow = [2]; }

fn main() {
    const COUNT: usize = 4;
    fp_macros::fermat_pell! { mod local = [2*s + 2] where s = COUNT; }
}
