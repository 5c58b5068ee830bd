fp_macros::fermat_pell! {
    mod two_semicolons = [3; 1, 1, 1, 1; 6];
}

fp_macros::fermat_pell! {
    mod unknown_form = periods 9;
}

fp_macros::fermat_pell! {
    mod dangling = [1, 2 +, 1];
}

fn main() {}
