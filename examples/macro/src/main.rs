//! Finds the least D of each parity class of period 7. Run with `cargo run`, or name some of the classes,
//! as in `cargo run -- 2 5`.

fp_macros::fermat_pell! {
    #[int(u128)]
    mod seven = period 7;
}

use seven::{Family, Solution, FAMILIES};

/// Returns every member of `family` whose a0 is below `bound`, in ascending order.
fn members_below(family: &Family, bound: u64) -> Vec<Solution<u128>> {
    // No quotient is above a0, and each is 2·t + 1 or 2·t + 2. So every t is below bound/2.
    let (values, variables) = (bound / 2, family.variables.len() as u32);
    let mut found = Vec::new();
    for point in 0..values.pow(variables) {
        let t: Vec<u64> = (0..variables).map(|i| point / values.pow(i) % values).collect();
        found.extend(family.members_u128(0, &t).take_while(|member| member.a0 < bound.into()));
    }
    found.sort_by_key(|member| member.d);
    found
}

fn main() -> Result<(), String> {
    let choose = |text: String| {
        let family = FAMILIES.iter().find(|family| family.class == text.parse().ok());
        family.ok_or(format!("the classes are 1 to {}, not {text}", FAMILIES.len()))
    };
    let mut chosen: Vec<&Family> =
        std::env::args().skip(1).map(choose).collect::<Result<_, _>>()?;
    if chosen.is_empty() {
        chosen.extend(FAMILIES);
    }
    for family in chosen {
        let least = (1..).find_map(|bits| members_below(family, 1 << bits).into_iter().next());
        let Solution { d, x, y, .. } = least.expect("every class has members");
        println!("{}: D = {d}, {x}^2 - {d}*{y}^2 = {}", family.name, family.norm);
    }
    Ok(())
}
