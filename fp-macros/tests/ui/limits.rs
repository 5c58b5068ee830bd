fp_macros::fermat_pell! {
    mod too_many = period 99;
    mod too_long = period 9000 class 1;
    mod too_large = [2, 9^9^9^9, 2];
    mod too_deep = [s^9999];
    #[int(u100)]
    mod no_such_type = [1];
    #[limits(speed = 1)]
    mod no_such_limit = [1];
}

fn main() {}
