//! Finds the least D whose square root has some given quotients, for period 7. Run with `cargo run`
//! for a few examples, or give the first three quotients, as in `cargo run -- 1 1 2`.

fp_macros::fermat_pell! {
    #[int(u128)]
    mod seven = period 7;
}

use seven::{Family, Solution};

/// Prints the least D whose root has the quotients a, b, c, c, b, a.
fn print_least([a, b, c]: [u64; 3]) {
    let quotients = [a, b, c, c, b, a];
    // The families of a period have every pattern of odd and even quotients that some D has.
    let Some((family, t)) = Family::lookup(&quotients) else {
        return println!("{quotients:?}: no D has these quotients");
    };
    match family.nth_u128(0, &t) {
        Ok(Solution { d, x, y, .. }) => {
            println!("{quotients:?}: {}: D = {d}, {x}^2 - {d}*{y}^2 = {}", family.name, family.norm)
        }
        Err(error) => println!("{quotients:?}: {}: {error}", family.name),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let given: Vec<u64> =
        std::env::args().skip(1).map(|text| text.parse()).collect::<Result<_, _>>()?;
    match given[..] {
        [] => (0..8).for_each(|bits| print_least([1 + bits / 4, 1 + bits / 2 % 2, 1 + bits % 2])),
        [a, b, c] => print_least([a, b, c]),
        _ => return Err("give three quotients, or none".into()),
    }
    Ok(())
}
