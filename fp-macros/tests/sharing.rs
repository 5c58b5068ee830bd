//! Modules with braces, derives and conditional attributes, in a crate that forbids unused code.

#![deny(warnings, missing_docs, clippy::all, clippy::pedantic)]
#![forbid(dead_code, unused_imports, unused_variables, non_snake_case)]

use serde::Deserialize;
use std::collections::{BTreeSet, HashSet};

// The run-time code must not take this for the standard library's.
type Result<T> = std::result::Result<T, pell::Error>;

fp_macros::fermat_pell! {
    #[derive(Hash, PartialOrd, Ord, Clone)]
    #[cfg_attr(test, derive(serde::Serialize, Deserialize))]
    #[int(u64, u256)]
    mod pell {
        pub mod ones = [1, 1, 1, 1];
        #[int(u4096)]
        pub mod five = period 5;
        #[omega]
        #[int(big)]
        #[batch]
        pub mod odd = [2*N + 1];
        #[cfg(not(test))]
        pub mod absent = [1, 1];
    }

    #[cfg_attr(test, int(u256), cfg_attr(all(), omega))]
    #[cfg_attr(not(test), int(u7))]
    #[derive(Hash, serde::Serialize)]
    mod alone = [1, 1];

    mod unused = period 3;
    mod empty {}
    mod mixed { mod free = [2]; mod set = polynomial n^2 + 2; }
}

#[test]
fn declarations_in_braces_share_their_types() -> Result<()> {
    let (ones, class) =
        (pell::ones::nth_u256(1)?, pell::five::period5_class3::nth_u256(1, [0, 0])?);
    assert_eq!(ones, class);
    assert!(pell::odd::nth_u256(0, [0])?.d < ones.d);
    assert_eq!(HashSet::from([ones, class]).len(), 1);
    let errors = BTreeSet::from([pell::ones::eval_u64(-9), pell::odd::nth_u64(u64::MAX, [0])]);
    assert!(errors.into_iter().eq([Err(pell::Error::OutsideDomain), Err(pell::Error::Overflow)]));
    Ok(())
}

#[test]
fn a_module_with_braces_lists_all_its_families() {
    let least = |family: &pell::Family| {
        (family.name, family.nth_u64(0, &vec![0; family.variables.len()]).unwrap().d)
    };
    assert_eq!(
        pell::FAMILIES.iter().map(least).collect::<Vec<_>>(),
        [
            ("ones", 13),
            ("five::period5_class1", 925),
            ("five::period5_class2", 29),
            ("five::period5_class3", 13),
            ("odd", 21)
        ]
    );
    assert_eq!(mixed::FAMILIES[1].variables, ["n"]);
}

#[test]
fn serde_takes_every_width() {
    let wide = pell::five::period5_class1::nth_u4096(u64::MAX, [u64::MAX; 2]);
    let text = serde_json::to_string(&wide).unwrap();
    assert_eq!(
        serde_json::from_str::<Result<pell::Solution<pell::Uint<64>>>>(&text).unwrap(),
        wide
    );
    for wrong in [r#"{"limbs":[1,2,3]}"#, r#"{"limbs":[1,2,3,4,5]}"#] {
        let error = serde_json::from_str::<pell::Uint<4>>(wrong).unwrap_err();
        assert!(error.to_string().contains("expected 4 limbs"), "{error}");
    }
}

#[test]
fn conditional_attributes_apply_where_their_conditions_hold() {
    // (1 + √17)/2 = [2; 1, 1, 3], and no √D has these quotients.
    let d = serde_json::to_string(&alone::nth_u256(0).unwrap().d).unwrap();
    assert_eq!(d, r#"{"limbs":[17,0,0,0]}"#);
}
