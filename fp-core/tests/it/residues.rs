//! The stated residues of F, against its values.

use crate::direct::{family, value_of};
use fp_core::{BigInt, Classes, Congruence, Family, Places, Selection, T0Domain};
use num_integer::Integer;

/// Checks at random points that just one of the family's residue cases applies, and that it gives
/// the residue that F has.
fn check(family: &Family) {
    let (cases, t0, mut names) = (family.residues(), &family.domain().t0, family.variables());
    let has_halves = matches!(t0, T0Domain::Free { halves, .. } if *halves != Places::Nowhere);
    let has_t0 = names.first() == Some(&"t0");
    if has_t0 {
        names[0] = "twice";
    }
    let mut random = family.period() as u64;
    let mut next = || {
        random = random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        BigInt::from(random >> 59)
    };
    let mut checked = 0;
    for _ in 0..60 {
        let mut point: Vec<BigInt> = names.iter().map(|_| next()).collect();
        if has_t0 {
            point[0] *= if has_halves { 1 } else { 2 };
            point[0] += BigInt::from(1) << (10 * family.period() + 10);
        }

        let holds = |Congruence { value, residues, modulus, .. }: &Congruence| {
            let twice =
                value_of(&format!("2*({value})").replace("t0", "(twice/2)"), &names, &point);
            residues
                .iter()
                .any(|&residue| twice.mod_floor(&(2 * modulus).into()) == (2 * residue).into())
        };
        let applying =
            cases.iter().filter(|case| case.condition.iter().any(|all| all.iter().all(holds)));
        let solution = match family.eval_halves(&point) {
            Err(error) => {
                assert!(
                    !error.to_string().contains("needs an even") || applying.count() == 0,
                    "{point:?}: {cases:?}"
                );
                continue;
            }
            Ok(solution) => solution,
        };
        let right: Vec<bool> =
            applying.map(|case| &solution.d % case.modulus == case.residue.into()).collect();
        assert_eq!(right, [true], "{:?} at {point:?}: {cases:?}", family.quotients());
        checked += 1;
    }
    assert!(checked > 5);
}

#[test]
fn every_class_has_true_conditions() {
    Selection::periods(1..=12).families().unwrap().for_each(|family| check(&family.unwrap()));
    [41, 42, 200].into_iter().for_each(|period| check(&family(Selection::class(period, 77u32))));
}

#[test]
fn every_join_has_true_conditions() {
    for period in [2, 4, 5, 6, 9] {
        let classes: Vec<String> = Classes::new(period, &Default::default())
            .unwrap()
            .map(|parity| parity.to_string())
            .collect();
        for (a, b) in
            classes.iter().flat_map(|a| classes.iter().filter(move |&b| a < b).map(move |b| (a, b)))
        {
            check(&family(Selection::join(a, b)));
        }
    }
}

#[test]
fn substituted_families_have_true_conditions() {
    let eight = |third: &str| Selection::quotients(&format!("1,2,{third},1,1,{third},2,1"));
    let selections = [
        eight("1"),
        eight("c").set("t0=0"),
        eight("2s^2+1").set("t0=s*u"),
        Selection::quotients("s+1").set("t0=u/2"),
        Selection::quotients("1,2,1"),
    ];
    selections.map(family).iter().for_each(check);
}
