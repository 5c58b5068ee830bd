//! What Mc Laughlin's paper prints, and the places where it needs care.

use crate::direct::{continued_fraction, family, ints, value_of};
use fp_core::{BigInt, Classes, ErrorKind, Expander, Limits, Selection, class_count};

fn expanded(selection: Selection) -> [String; 4] {
    let expansion = Expander::default().expand(&family(selection)).unwrap();
    [expansion.a0, expansion.f, expansion.c, expansion.h].map(|polynomial| polynomial.to_string())
}

/// A polynomial in `name` from its coefficients, the constant first as in the paper.
fn polynomial(name: &str, coefficients: &[u64]) -> String {
    let term = |(power, coefficient)| match power {
        0 => format!("{coefficient}"),
        1 => format!("{coefficient}*{name}"),
        _ => format!("{coefficient}*{name}^{power}"),
    };
    coefficients.iter().enumerate().rev().map(term).collect::<Vec<_>>().join(" + ")
}

#[test]
fn section_2_example_1() {
    let member = family(Selection::quotients("22,34,97,32,15,17,17,15,32,97,34,22"))
        .members(&[])
        .unwrap()
        .next()
        .unwrap();
    assert_eq!(member.solution.a0.to_string(), "715523991929487");
    assert_eq!(member.solution.d.to_string(), "511974583026708642469996019005");
    // Its product of J and K matrices: P_{n-1} is even and Q_{n-1} odd, so Q_n is odd.
    assert!(member.solution.y.bit(0));
}

#[test]
fn section_3_counts_permissible_sequences() {
    for m in 0..12u32 {
        let listed = |length: u32| {
            Classes::new(length as usize + 1, &Limits::default()).unwrap().count() as i64
        };
        assert_eq!(3 * listed(2 * m), (-1i64).pow(m) + 2i64.pow(m + 1));
        assert_eq!(3 * listed(2 * m + 1), (-1i64).pow(m) + 5 * 2i64.pow(m));
    }
    assert_eq!(class_count(100, &Limits::default()).unwrap(), ((5 * (1u64 << 49) - 1) / 3).into());
}

#[test]
fn section_4_lists_eleven_sequences() {
    let halves =
        ["0000", "0001", "0011", "0100", "0101", "0111", "1001", "1010", "1011", "1100", "1110"];
    let listed = Classes::new(9, &Limits::default())
        .unwrap()
        .map(|parity| parity.to_string().replace(',', ""));
    assert_eq!(
        listed.collect::<Vec<_>>(),
        halves.map(|half| format!("{half}{}", half.chars().rev().collect::<String>()))
    );
}

/// No variable has a degree above 2 in the formulas of section 4, so three values of each variable
/// prove the identities.
#[test]
fn section_4_continuants_and_family() {
    let ninth = family(Selection::class(9, 9u32).vars("a,b,c,d"));
    for point in 0..81 {
        let [a, b, c, d] = [1, 3, 9, 27].map(|place| point / place % 3);
        let (u, v) = (
            3 + 4 * a + 2 * b + 4 * a * b,
            4 + 3 * b + 4 * c + 4 * b * c + 6 * d + 4 * b * d + 8 * c * d + 8 * b * c * d,
        );
        let (w, z) = (3 + 2 * b + 4 * (1 + b) * c, 1 + 2 * d + 2 * d * d);
        let r = 2 + b + 3 * c + 2 * b * c + a * w;
        let p8: i64 = -1 - 2 * d + 2 * u * v + 4 * w * r * z;
        let p7 = 4 * (1 + b) * v + 2 * w * w * z;
        let q8 = 8 * r * r * z + u * (3 + 4 * c + 4 * d + 8 * c * d + (2 + 4 * a) * v);
        for t0 in 0..2 {
            let solution = ninth.eval(&ints([t0, a, b, c, d])).unwrap();
            let a0 = BigInt::from(p8 * p7 / 2 + t0 * q8);
            assert_eq!((&solution.a0, &solution.y), (&a0, &q8.into()));
            assert_eq!(solution.x, &a0 * q8 + p8);
            assert_eq!(solution.d, &a0 * &a0 + 2 * t0 * p8 + p7 * p7);
            assert_eq!(solution.d % 4, (1 + t0 * t0).into());
        }
    }
}

#[test]
fn section_5_g_of_s() {
    let g = Selection::class(9, 9u32).vars("a,b,c,d").set("a=s,b=0,c=s,d=0,t0=s");
    let f = [
        639557, 6858268, 33078145, 94534688, 177380352, 228442240, 204593408, 125870080, 50925568,
        12238848, 1327104,
    ];
    let c =
        [51982, 534625, 2429840, 6408000, 10812928, 12115200, 9019392, 4304896, 1196032, 147456];
    let printed = [&[799, 4289, 9184, 9856, 5312, 1152][..], &f, &c, &[65, 320, 576, 448, 128]]
        .map(|coefficients| polynomial("s", coefficients));
    assert_eq!(expanded(g.clone()), printed);
    assert_eq!(expanded(Selection::quotients("2s+1,2,2s+1,1,1,2s+1,2,2s+1").set("t0=s")), printed);
    let solution = family(g).eval(&ints([1])).unwrap();
    assert_eq!([solution.d, solution.x, solution.y], ints([935888258, 47020351, 1537]));
}

#[test]
fn section_5_g_of_c() {
    let printed = [
        &[65, 214, 288, 184, 48][..],
        &[4325, 28140, 83652, 147440, 168000, 126528, 61504, 17664, 2304],
    ]
    .map(|coefficients| polynomial("c", coefficients));
    let g = Selection::quotients("1,2,c,1,1,c,2,1").set("t0=0");
    assert_eq!(expanded(g.clone())[..2], printed);
    assert_eq!(family(g).eval(&ints([0])).unwrap_err().kind(), ErrorKind::OutsideDomain);
    let (_, quotients) = continued_fraction(4325).unwrap();
    assert_eq!(quotients.len(), 4);

    // The theorem's own family has the quotient c + 2.
    let joined = Selection::join("10011001", "10111101").set("t0=0,t1=0,t2=0,t3=0,t4=0");
    assert_eq!(expanded(joined.clone().set("c=c-2"))[..2], printed);
    assert_eq!(
        family(joined).eval(&ints([1])).unwrap().d,
        value_of(&printed[1], &["c"], &ints([3]))
    );
}

#[test]
fn checked_values() {
    let eight = "1,2,1,1,1,1,2,1";
    let points = [
        ("", "3", [3, 10, 3, 1]),
        ("1,2,1", "3/2", [3, 14, 15, 4]),
        ("1,1,1,1", "1", [8, 74, 43, 5]),
        (eight, "0", [799, 639557, 51982, 65]),
        (eight, "-12", [19, 389, 1282, 65]),
    ];
    for (quotients, t0, expected) in points {
        let solution =
            family(Selection::quotients(quotients).set(&format!("t0={t0}"))).eval(&[]).unwrap();
        assert_eq!([solution.a0, solution.d, solution.x, solution.y], ints(expected));
    }
    assert_eq!(
        family(Selection::quotients(eight)).eval(&ints([-13])).unwrap_err().kind(),
        ErrorKind::OutsideDomain
    );
}

#[test]
fn a_collapsed_period_is_an_error_and_no_member() {
    for (quotients, twice_t0, least) in [("2", 1, 6), ("1,2,1", 2, 14)] {
        let family = family(Selection::quotients(quotients));
        assert_eq!(family.eval_halves(&ints([twice_t0])).unwrap_err().kind(), ErrorKind::Collapsed);
        assert_eq!(family.members(&[]).unwrap().next().unwrap().solution.d, least.into());
    }
}

#[test]
fn two_class_families_have_half_integer_coefficients() {
    let join = Selection::join("0,0,0", "1,1,1");
    let a0 = "t0*c^3 + 6*t0*c^2 - 1/2*c^3 + 14*t0*c - 3*c^2 + 12*t0 - 13/2*c - 5";
    assert_eq!(expanded(join.clone().set("t1=0,t2=0"))[0], a0);
    // Q3 is even just where c is, so only there may t0 be a half.
    assert!(family(join.clone()).eval_halves(&ints([3, 0, 0, 0])).is_ok());
    assert_eq!(
        family(join).eval_halves(&ints([3, 1, 0, 0])).unwrap_err().kind(),
        ErrorKind::OutsideDomain
    );

    let classes: Vec<String> =
        Classes::new(9, &Limits::default()).unwrap().map(|parity| parity.to_string()).collect();
    let pairs =
        classes.iter().flat_map(|a| classes.iter().filter(move |&b| a != b).map(move |b| (a, b)));
    let has_halves = |(a, b): &(&String, &String)| {
        expanded(Selection::join(a, b).set("t1=0,t2=0,t3=0,t4=0"))[0].contains('/')
    };
    assert_eq!(pairs.filter(has_halves).count(), 78);
}
