fp_macros::fermat_pell! {
    mod not_a_palindrome = [1, 2, 3, 1];
    mod not_permissible = [1, 1];
    mod not_everywhere = [s + 1, s + 1];
    mod zero = [1, 0, 1];
    mod negative = [-2];
    mod not_a_bit = parity [1, 2, 1];
    mod bad_second_class = parity [0, 0, 0] join [0, 1, 0];
    mod collapsed = [2] where t0 = 1/2;
    mod unknown = [2*s] where t0 = 1, u = 2;
    mod unbounded = polynomial 2*n^2 + 1;
    mod like_an_array = [1; 20];
    mod like_python = [[1] * 20];
    mod no_such_class = period 9 class 12;
    mod pasted = [3, 1, 2, 1, 6];
}

// A refused module causes no further errors where it is used.
fn main() {
    let _ = zero::nth_u64(0);
}
