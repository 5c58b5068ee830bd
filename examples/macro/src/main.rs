//! Families from the macro. Run with `cargo run`.

fp_macros::fermat_pell! {
    /// The D whose root is [a0; 1, 1, 1, 1, 2·a0].
    mod ones = [1, 1, 1, 1];
    /// The polynomial g(s) of the paper's section 5.
    #[int(u128, u512)]
    mod g = [2*s + 1, 2, 2*s + 1, 1, 1, 2*s + 1, 2, 2*s + 1] where t0 = s;
}

fn main() -> Result<(), g::Error> {
    for member in ones::members_u64(0).take(3) {
        println!("{}^2 - {}*{}^2 = -1", member.x, member.d, member.y);
    }
    println!("g(1) = {}", g::eval_u128([1])?.d);
    println!("g(10^9) = {}", g::eval_u512([1_000_000_000])?.d);
    assert_eq!(g::eval_u128([1_000_000_000]), Err(g::Error::Overflow));
    Ok(())
}
