//! The checker takes true tables that were written down without the guess, and rejects changed ones.

use super::*;
use crate::growing::table::{Failure, PARAMETERS};

/// Reads a polynomial in X, Y, T and the parameter a.
fn poly(text: &str) -> Poly {
    let (limits, ring) = (&Default::default(), &mut BudgetedRing::new(1e6));
    let tree = crate::syntax::expression(text, limits).unwrap();
    let typed = crate::lower::Lowering::new(&[], limits).polynomial(&tree).unwrap();
    typed.rational(ring, |name| "XYTa".find(name).unwrap()).unwrap()
}

/// The table of (1 + √D)/2 for D = (a^k + a + 1)² − 4·a, where k = n + 1. Shanks has a = 2.
fn bernstein(a: &str) -> Table {
    let with_a = |text: &str| poly(&text.replace('a', a));
    let run = Run {
        extra: 1,
        entry: ["Y", "X*Y + a - 1", "X"].map(with_a),
        block: vec![poly("X"), poly("Y")],
    };
    Table {
        base: poly(a),
        discriminant: with_a("(a*T + a + 1)^2 - 4*a"),
        closing: with_a("a*T + a - 1"),
        segments: vec![Segment::Run(run)],
    }
}

/// The table of √(b²/4 + e) with the closing quotient b, and some fixed `quotients` in T = 2^n.
fn fixed(closing: &str, excess: &str, quotients: &[&str]) -> Table {
    Table {
        base: poly("2"),
        discriminant: poly(&format!("({closing})^2 + 4*({excess})")),
        closing: poly(closing),
        segments: quotients.iter().map(|quotient| Segment::Fixed(poly(quotient))).collect(),
    }
}

fn outcome(table: &Table, form: Form, least_a: i32) -> Result<(), Failure> {
    let values = [Progression { start: least_a.into(), step: 1 }];
    check(table.clone(), form, &values, &mut BudgetedRing::new(1e7)).map(drop)
}

/// Returns every polynomial of `table`.
fn polynomials(table: &mut Table) -> Vec<&mut Poly> {
    let in_segments = table.segments.iter_mut().flat_map(|segment| match segment {
        Segment::Fixed(quotient) => vec![quotient],
        Segment::Run(run) => run.entry.iter_mut().chain(&mut run.block).collect(),
    });
    [&mut table.base, &mut table.discriminant, &mut table.closing]
        .into_iter()
        .chain(in_segments)
        .collect()
}

#[test]
fn a_change_to_any_polynomial_is_rejected() {
    for table in [bernstein("2"), bernstein("a")] {
        assert_eq!(outcome(&table, Form::Omega, 2), Ok(()));
        // The last change vanishes at the first three values of n, so samples would miss it.
        for change in ["1", "-1", "2", "X", "2Y", "2T", "X*Y", "2a", "8(T - 1)(T - 2)(T - 4)"] {
            for place in 0..polynomials(&mut table.clone()).len() {
                let mut changed = table.clone();
                let polynomial = polynomials(&mut changed).remove(place);
                *polynomial = &*polynomial + &poly(change);
                assert_eq!(
                    outcome(&changed, Form::Omega, 2),
                    Err(Failure::NotFound),
                    "{place}: {change}"
                );
            }
        }
    }
}

#[test]
fn a_change_to_the_layout_is_rejected() {
    let changes: [fn(&mut Run); 4] = [
        |run| run.extra += 1,
        |run| run.extra -= 1,
        |run| run.block.reverse(),
        |run| _ = run.block.pop(),
    ];
    for change in changes {
        let mut table = bernstein("2");
        let Segment::Run(run) = &mut table.segments[0] else { unreachable!() };
        change(run);
        assert_eq!(outcome(&table, Form::Omega, 2), Err(Failure::NotFound));
    }
}

#[test]
fn true_identities_are_not_enough() {
    let rejected = Err(Failure::NotFound);
    assert_eq!(outcome(&fixed("2T", "2", &["T"]), Form::Sqrt, 0), Ok(()));
    // The closing quotient has the other parity.
    assert_eq!(outcome(&fixed("2T", "2", &["T"]), Form::Omega, 0), rejected);
    assert_eq!(outcome(&bernstein("2"), Form::Sqrt, 0), rejected);
    // The period is the shortest one twice, for every n or only for a = 1.
    assert_eq!(outcome(&fixed("2T", "1", &["2T"]), Form::Sqrt, 0), rejected);
    assert_eq!(outcome(&bernstein("a"), Form::Omega, 1), rejected);
    // The quotient is no integer for odd n, although it is one for even n.
    assert_eq!(outcome(&fixed("2T + 4", "3", &["(2T + 4)/3"]), Form::Sqrt, 0), rejected);
    assert_eq!(outcome(&fixed("2T^2 + 4", "3", &["(2T^2 + 4)/3"]), Form::Sqrt, 0), Ok(()));
    // The quotient is 0 at n = 5 alone.
    assert_eq!(outcome(&fixed("2(T - 32)^2", "2", &["(T - 32)^2"]), Form::Sqrt, 0), rejected);
    assert_eq!(outcome(&fixed("2(T - 33)^2", "2", &["(T - 33)^2"]), Form::Sqrt, 0), Ok(()));
}

#[test]
fn a_number_that_is_proved_natural_is_natural() {
    use crate::algebra::Integers;
    use num_integer::Integer;
    let (mut random, mut proved) = (fastrand::Rng::with_seed(34), [0; 2]);
    for _ in 0..3000 {
        let monomials = ["X^2*Y", "X*Y", "X*a", "Y^2", "X", "Y", "a", "1"];
        let terms =
            monomials.map(|it| format!("{}*{it}", random.i32(-3..9) * i32::from(random.bool())));
        let value =
            poly(&format!("({})/{}", terms.join(" + "), [1, 1, 2, 3, 4][random.usize(..5)]));
        let base = poly(["2", "3", "a", "2a + 1"][random.usize(..4)]);
        let values = [Progression { start: random.u8(1..4).into(), step: random.u32(1..3) }];
        let region = Region { base: &base, parameters: &values, least_blocks: random.u32(0..4) };
        if region.natural(value.clone(), &mut BudgetedRing::new(1e6)).is_err() {
            continue;
        }
        proved[usize::from(*value.denominator() != 1.into())] += 1;
        for [j, i, steps] in
            (0..6 * 6 * 4u32).map(|number| [number % 6, number / 6 % 6, number / 36])
        {
            let a = &values[0].start + values[0].step * steps;
            let base = base.numerator_in(&mut Integers, |_| a.clone());
            let at = |position: usize| {
                if position == PARAMETERS { a.clone() } else { base.pow([j, i][position]) }
            };
            let numerator = value.numerator_in(&mut Integers, at);
            let is_natural = numerator >= 0.into() && numerator.is_multiple_of(value.denominator());
            assert!(is_natural || i + j + 1 < region.least_blocks, "{value:?} at {j}, {i}, {a}");
        }
    }
    assert!(proved[0] > 500 && proved[1] > 50, "{proved:?}");
}
