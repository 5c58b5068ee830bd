//! The library as another program uses it.

use fp_core::{
    BigInt, Expander, Form, HalfInteger, Limits, Parity, Periodic, Selection, Sieve, Status,
    recognise,
};
use std::collections::{BTreeSet, HashSet};

/// The last periodic row of `polynomial`.
fn periodic(polynomial: &str) -> Periodic {
    let verdicts = recognise(polynomial, None, &Limits::default()).unwrap().verdicts;
    let mut rows = verdicts.into_iter().filter_map(|verdict| match verdict.status {
        Status::Periodic(fraction) => Some(*fraction),
        _ => None,
    });
    rows.next_back().unwrap()
}

#[test]
fn an_error_reads_well_from_unwrap() {
    let error = Selection::class(20_000, 1u32).family().unwrap_err();
    assert_eq!(
        format!("{error:?}"),
        "period 20000 is too long; the limit is 10000\nLimits::period raises this limit"
    );
    assert!(format!("{error:#?}").contains("kind: Limit"));
}

#[test]
fn a_setter_changes_its_own_limit_alone() {
    let mut expected = Limits::default();
    (expected.period, expected.effort) = (7, 8);
    assert_eq!(Limits::default().with_period(7).with_effort(8), expected);
}

#[test]
fn polynomials_have_values_and_degrees() {
    // √29 = [5; 2, 1, 1, 2, 10], and 70² − 29·13² = −1.
    let Periodic { x, y, quotients, .. } = periodic("n^2 + 4");
    assert_eq!(
        [&x, &y, &quotients[1]].map(|p| p.eval(&[5.into()]).unwrap()),
        [70, 13, 1].map(BigInt::from)
    );
    assert_eq!([&x, &y, &quotients[1]].map(|p| p.degree()), [3, 2, 0]);
    assert_eq!(
        y.eval(&[4.into()]).unwrap_err().to_string(),
        "outside the domain: the value 17/2 is not an integer"
    );
    assert!(y.eval(&[]).unwrap_err().to_string().ends_with("(n): 1, not 0"));

    for selection in [Selection::class(7, 2u32), Selection::join("000", "111")] {
        let family = selection.family().unwrap();
        let point =
            Vec::from_iter((0..family.variables().len()).map(|i| BigInt::from(900 / (1 + 30 * i))));
        let f = Expander::default().expand(&family).unwrap().f;
        assert_eq!(f.eval(&point), family.eval(&point).map(|solution| solution.d));
        assert_eq!(
            Some(f.degree()),
            f.terms().map(|term| term.exponents.iter().sum::<u32>().into()).max()
        );
    }
}

#[test]
fn polynomials_are_equal_whatever_made_them() {
    let expanded =
        |selection: Selection| Expander::default().expand(&selection.family().unwrap()).unwrap();
    let same = [
        periodic("a^2*b^2 + 2*b").x,
        periodic("2*b + b^2*a^2").x,
        expanded(Selection::fraction("[a*b; a, 2*a*b]")).c,
    ];
    assert_eq!(HashSet::from(same).len(), 1);
    // One has the variable t0, which does not occur in it.
    assert_eq!(expanded(Selection::quotients("2n")).h, periodic("n^2 + 2").closing);
    assert_eq!(
        expanded(Selection::class(7, 1u32)),
        expanded(Selection::quotients("2t1+2,2t2+2,2t3+2,2t3+2,2t2+2,2t1+2"))
    );
    assert_ne!(periodic("n^2 + 2").x, periodic("m^2 + 2").x);
    assert_ne!(periodic("n^2 + 2").x, periodic("n^2 - 2").x);
}

#[test]
fn numbers_go_in_as_numbers() {
    let d = |selection: Selection| {
        selection.family().and_then(|family| family.eval(&[])).map(|found| found.d)
    };
    assert_eq!(d(Selection::quotient_values([0u8; 0]).set_value("a0", 3)), Ok(10.into()));
    assert_eq!(d(Selection::quotient_values([100]).set_value("a0", 100)), Ok(10_002.into()));
    assert_eq!(d(Selection::fraction_values(4, [2, 2, 7])), Ok(61.into()));
    let class = Selection::parity_values([1, 0, 1]).set_value("t1", 0).set_value("t2", 0u64);
    assert_eq!(d(class.set_value("t0", BigInt::from(2))), Ok(33.into()));
    assert_eq!(Selection::parity_values([]).family().unwrap().period(), 1);
    assert!(Selection::parity_values([101]).family().is_err());
    assert!(Selection::quotient_values([1, -2, 1]).family().is_err());
}

#[test]
fn values_print_parse_and_sort() {
    let halves =
        BTreeSet::from(["3/2", "-12", "4/2", "1"].map(|text| text.parse::<HalfInteger>().unwrap()));
    assert!(halves.iter().map(ToString::to_string).eq(["-12", "1", "3/2", "2"]));
    assert!("1/3".parse::<HalfInteger>().is_err() && "root".parse::<Form>().is_err());
    assert_eq!(Form::Omega.to_string().parse(), Ok(Form::Omega));
    let parities =
        BTreeSet::from(["111", "000", "101"].map(|text| text.parse::<Parity>().unwrap()));
    assert!(parities.iter().map(Parity::class).eq([1, 2, 3].map(Some)));

    let families = Selection::period(9).families().unwrap();
    assert_eq!(format!("{families:?}"), "Families { position: 0, remaining: 11, .. }");
    let sieve = Sieve::new(&Selection::quotients("2,2").family().unwrap()).unwrap();
    assert!(format!("{sieve:?}").contains(r#"["2", "2"]"#));
}

#[test]
#[should_panic = "(29718, 3805) is not the least solution for sqrt(13)"]
fn only_the_least_solution_gives_later_ones() {
    let fraction = |d: u8| fp_core::ContinuedFraction::of(&d.into(), &Limits::default()).unwrap();
    let [least, of_61] = [13, 61].map(|d| fraction(d).least_solution().unwrap());
    let (root, three) = (fraction(13), 3.try_into().unwrap());
    assert!(root.later_solution(&of_61, three).is_err());
    let third = root.later_solution(&least, three).unwrap();
    assert_eq!(third.x, 23382.into());
    assert!([&of_61, &third].iter().all(|other| root.later_solution(other, three).is_err()));
    root.solution_of_norm_one(&of_61);
}

#[test]
fn arithmetic_on_polynomials_agrees_with_their_values() {
    use fp_core::Polynomial;
    let value = |polynomial: &Polynomial, point: [i64; 3]| {
        let of = |name: &String| point["abc".find(name.as_str()).unwrap()].into();
        polynomial.eval(&Vec::from_iter(polynomial.variables().iter().map(of))).unwrap()
    };
    let texts = ["0", "7", "c - 2a", "b(b + 1)/2", "(a + b)^3 - c*a", "c^2*b - 5"];
    let polynomials = texts.map(|text| text.parse::<Polynomial>().unwrap());
    let mut random = fastrand::Rng::with_seed(5);
    for (f, g) in polynomials.iter().flat_map(|f| polynomials.iter().map(move |g| (f, g))) {
        let point = [(); 3].map(|()| random.i64(-9..10));
        let (at_f, at_g) = (value(f, point), value(g, point));
        assert_eq!(value(&(f * g - g + 3), point), &at_f * &at_g - &at_g + 3);
        assert_eq!(value(&-f.pow(5), point), -at_f.pow(5));
        let moved = [point[0], at_g.try_into().unwrap(), point[2]];
        assert_eq!(value(&f.substitute("b", g), point), value(f, moved));
    }
}

#[test]
fn a_familys_polynomials_solve_pells_equation() {
    let family = fp_core::Selection::class(5, 1u8).family().unwrap();
    let fp_core::Expansion { f, c, h, .. } = fp_core::Expander::default().expand(&family).unwrap();
    assert_eq!((c.pow(2) - &f * h.pow(2)).to_integer(), Some((-1).into()));
    assert_eq!(f.coefficients("t0")[2], h.pow(2));
    assert!(fp_core::pell(49).is_err());
}
