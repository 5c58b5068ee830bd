fp_macros::fermat_pell! {
    mod whole_fraction = [3; 1, 1, 1, 1, 6];
}

fp_macros::fermat_pell! {
    mod unknown_form = periods 9;
}

fp_macros::fermat_pell! {
    mod dangling = [1, 2 +, 1];
}

fn main() {}
