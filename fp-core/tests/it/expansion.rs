//! Polynomials written out.

use crate::direct::{family, value_of};
use fp_core::{BigInt, ErrorKind, Expander, Expansion, Selection};

fn texts(expansion: Expansion) -> [String; 4] {
    [expansion.a0, expansion.f, expansion.c, expansion.h].map(|polynomial| polynomial.to_string())
}

#[test]
fn the_shifted_tensor_equals_the_product_of_polynomials() {
    let mut expander = Expander::default();
    for class in Selection::periods(1..=9).families().unwrap().map(Result::unwrap) {
        // Written this way, the quotients are not recognised as a class's own.
        let disguised: Vec<String> =
            class.quotients().iter().map(|a| format!("{a} + t1 - t1")).collect();
        let multiplied =
            Expander::default().expand(&family(Selection::quotients(&disguised.join(","))));
        assert_eq!(
            texts(expander.expand(&class).unwrap()),
            texts(multiplied.unwrap()),
            "{}",
            class.name()
        );
    }
}

#[test]
fn printed_polynomials_have_the_values_of_their_families() {
    let selections = [
        Selection::class(8, 13u32),
        Selection::join("10011001", "10111101").set("t1=0,t4=u^2"),
        Selection::quotients("2*(u-1)*(v-2)+1").set("t0=u*v+1"),
        Selection::quotients("10^30*s+2, 4, 10^30*s+2").set("t0=(10^70*s+1)/2"),
    ];
    for family in selections.map(family) {
        let names = family.variables();
        let mut point: Vec<BigInt> = (3..).map(BigInt::from).take(names.len()).collect();
        if names[0] == "t0" {
            point[0] <<= 40;
        }
        let solution = family.eval(&point).unwrap();
        let values = texts(Expander::default().expand(&family).unwrap())
            .map(|text| value_of(&text, &names, &point));
        assert_eq!(values, [solution.a0, solution.d, solution.x, solution.y]);
    }
}

#[test]
fn f_has_the_known_numbers_of_terms() {
    for (period, terms) in [(5, 80), (7, 564), (9, 4184), (11, 32412), (13, 260_000)] {
        assert_eq!(
            Expander::default()
                .expand(&family(Selection::class(period, 1u32)))
                .unwrap()
                .f
                .term_count(),
            terms
        );
    }
}

#[test]
fn hopeless_expansions_are_refused_from_the_estimate() {
    for selection in [
        Selection::class(17, 1u32),
        Selection::class(400, 1u32),
        Selection::quotients("(a+b+c+d+e)^9999"),
        Selection::quotients("(s+1)^9999"),
    ] {
        let error = Expander::default().expand(&family(selection)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.to_string().contains("compact form"),
            "{error}"
        );
    }
}

#[test]
#[cfg(feature = "numbers")]
fn the_identity_holds_as_polynomials_up_to_period_10() {
    let mut expander = Expander::default();
    for family in Selection::periods(1..=10).families().unwrap().map(Result::unwrap) {
        let [identity, root] = &family.verify(&mut expander)[..] else { panic!() };
        assert!(
            identity.method == fp_core::Method::Exact
                && [identity.holds, root.holds] == [Some(true); 2],
            "{identity:?} {root:?}"
        );
    }
}
