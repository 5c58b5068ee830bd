//! A family whose values all have a square factor says so, and no other does.

use crate::support::{column, command, json, output, rows, run};

fn unit_claim(options: &str) -> String {
    column(&rows(&format!("show {options}")), "unit").join(" ")
}

#[test]
fn a_fixed_square_divisor_is_named() {
    for (options, square) in [
        ("--polynomial 81n^2+18", "9"),
        ("--polynomial 81x^2*y^2+18y", "9"),
        ("--polynomial '(1000003^2*n)^2+2*1000003^2'", "1000006000009"),
        ("--omega --polynomial '(18n+9)^2+36'", "9"),
        ("--fraction '[4;4,8]'", "9"),
        // No coefficient shows that 3 divides n^3 - n.
        ("--fraction '[(n^3-n)^2/4;1,(n^3-n)^2/2]' --set n=4m+2", "9"),
    ] {
        assert!(
            unit_claim(options)
                .contains(&format!("multiple of {square}, so F is never squarefree")),
            "{options}"
        );
    }
    for layout in ["families", "table"] {
        assert!(
            run(&format!("emit latex --polynomial 81n^2+18 --layout {layout}"))
                .contains("never squarefree")
        );
    }
    // The first has the factor (n + 2)^2, and the second only the values 50 and 325.
    for options in ["--fraction '[(n+2)^2;1,2(n+2)^2]'", "--quotients '' --set a0=7+11s-20s(s-1)"] {
        assert!(unit_claim(options).contains("never squarefree"), "{options}");
    }
    // At n = 1 this is 3.
    assert!(!unit_claim("--fraction '[n^2;1,2n^2]'").contains("never"));
}

#[test]
fn never_squarefree_is_said_just_where_no_value_is() {
    let is_squarefree = |d: &String| {
        let d: u64 = d.parse().unwrap();
        (2..=d.isqrt()).all(|p| !d.is_multiple_of(p * p))
    };
    let (mut random, mut counts) = (fastrand::Rng::with_seed(4), [0, 0]);
    for _ in 0..120 {
        let (quotients, omega) = (
            random.choice(["", "1", "2,2", "3", "1,2,1", "2"]).unwrap(),
            random.choice(["", "--omega"]).unwrap(),
        );
        let step = random.choice([9, 25, 36, 225]).unwrap();
        let family =
            format!("--quotients '{quotients}' {omega} --set t0={step}s+{}", random.u8(2..30));
        let shown = output(&mut command(&format!("show {family} --format json")), b"");
        let Some(claim) = column(&json(&String::from_utf8(shown.stdout).unwrap()), "unit").pop()
        else {
            continue;
        };
        let has_squarefree =
            column(&rows(&format!("eval {family},s=0..11")), "d").iter().any(is_squarefree);
        assert_eq!(claim.contains("never squarefree"), !has_squarefree, "{family}");
        counts[usize::from(has_squarefree)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}
