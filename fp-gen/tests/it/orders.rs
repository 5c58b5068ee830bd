//! Discriminants and their orders, and the field's discriminant, unit norm and narrow class number.

use crate::support::{column, notes, refusal, rows, run, succeed};
use std::process::Command;

#[test]
fn the_orders_have_the_values_of_pari() {
    let table = run(
        "unit 20 40 96 136 148 189 --discriminant --format csv --columns d,x,y,norm,conductor,h,h_plus,unit",
    );
    let expected = "d,x,y,norm,conductor,h,h_plus,unit
20,4,1,-1,2,1,1,2+sqrt(5)
40,6,1,-1,1,2,2,3+sqrt(10)
96,10,1,1,2,2,4,5+2*sqrt(6)
136,70,6,1,1,2,4,35+6*sqrt(34)
148,12,1,-1,2,3,3,6+sqrt(37)
189,110,8,1,3,1,2,55+12*sqrt(21)
";
    assert_eq!(table, expected);
    let fundamental = rows("unit 1..130 --discriminant --fundamental --where h=2 --where norm=-1");
    assert_eq!(column(&fundamental, "d"), ["40", "65", "85", "104"]);
}

#[test]
fn a_discriminant_is_expanded_in_its_own_form() {
    let columns = "--columns a0,period,class,t0,quotients";
    assert_eq!(
        rows(&format!("classify 40 21 --discriminant {columns}")),
        [
            rows(&format!("classify 10 {columns}")).remove(0),
            rows(&format!("classify 21 --omega {columns}")).remove(0)
        ]
    );
    assert_eq!(column(&rows("classify 1..17 --discriminant"), "d"), ["5", "8", "12", "13", "17"]);
    assert_eq!(column(&rows("unit 'n^2+4' --set n=1..4 --omega"), "d"), ["5", "13"]);
    assert_eq!(column(&rows("unit '3n' --set n=1..8 --discriminant"), "d"), ["12", "21", "24"]);
    assert_eq!(rows("unit 1..99 --omega"), rows("unit 1..99 --discriminant --congruent '1 mod 4'"));
    for row in rows("unit 5..60 --discriminant --solution 1..3") {
        let [d, x, y, plus_x, plus_y] = ["d", "x", "y", "plus_x", "plus_y"]
            .map(|key| row[key].as_str().unwrap().parse::<i128>().unwrap());
        assert_eq!(
            [x * x - d * y * y, plus_x * plus_x - d * plus_y * plus_y],
            [4 * i128::from(row["norm"].as_i64().unwrap()), 4]
        );
    }
    for (options, status, cause) in [
        ("7 --discriminant", 1, "no discriminant"),
        ("36 --discriminant", 1, "36 is the square of 6"),
        ("8 --omega", 1, "1 modulo 4"),
        ("'sqrt(10)' --discriminant", 2, "without a root"),
    ] {
        assert!(refusal(&format!("unit {options}"), status).contains(cause), "{options}");
    }
}

#[test]
fn a_norm_beside_another_unit_has_a_note() {
    for request in [
        "unit 40 --columns d,unit,norm,h",
        "unit 2..10",
        "members --polynomial n^2+4 --to 3 --columns unit,norm",
    ] {
        assert_eq!(notes(request).matches("unit_norm").count(), 1, "{request}");
    }
    for request in [
        "unit 40 --columns unit,norm,unit_norm",
        "unit 40 --columns d,norm",
        "unit 10 12",
        "unit 40 --discriminant",
    ] {
        assert_eq!(notes(request), "", "{request}");
    }
}

/// Compares the columns of `unit` with these `options` with what the GP function `facts` gives for each D.
fn assert_agrees_with_pari(options: &str, columns: &str, facts: &str, least_rows: usize) {
    let ours =
        run(&format!("unit {options} --digits 12 --format csv --columns d,{columns},regulator"));
    let ours = Vec::from_iter(ours.lines().skip(1).map(|line| line.rsplit_once(',').unwrap()));
    let calls = ours.iter().map(|(exact, regulator)| {
        format!("check({}, {regulator})\n", exact.split(',').next().unwrap())
    });
    let script = format!(
        "{facts}\ncheck(d, r) = my(v = facts(d)); print(d, \",\", strjoin(v[^-1], \",\"), if(abs(v[#v]/r - 1) < 1e-10, \"\", \" regulator\"));\n{}",
        String::from_iter(calls)
    );
    let theirs = succeed(Command::new("gp").args(["-q", "-s", "500M"]), &script);
    assert!(ours.len() >= least_rows && theirs.lines().count() == ours.len());
    ours.iter().zip(theirs.lines()).for_each(|((ours, _), theirs)| assert_eq!(*ours, theirs));
}

#[test]
#[ignore = "needs gp"]
fn every_discriminant_to_20000_agrees_with_pari() {
    let facts = "facts(d) = my(u = quadunit(d), n = norm(u), h = quadclassunit(d).no, c = coredisc(d, 1)); \
        [trace(u), imag(u), n, n, c[1], c[2], h, h*(3 + n)/2, quadregulator(d)];";
    let columns = "x,y,norm,unit_norm,discriminant,conductor,h,h_plus";
    assert_agrees_with_pari("1..20000 --discriminant", columns, facts, 9859);
    let facts = "facts(d) = my(c = coredisc(d), n = norm(quadunit(c)), h = quadclassunit(c).no); \
        [n, c, sqrtint(4*d/c), h, h*(3 + n)/2, quadregulator(c)];";
    assert_agrees_with_pari("1..3000", "unit_norm,discriminant,conductor,h,h_plus", facts, 2946);
}

#[test]
#[ignore = "needs gp"]
fn large_conductors_agree_with_pari() {
    let facts = "facts(d) = my(q = quadclassunit(d), c = coredisc(d, 1), i = quadunitindex(c[1], c[2]), n = norm(quadunit(c[1]))^i); \
        [n, c[2], q.no, q.no*(3 + n)/2, q.reg];";
    let conductors = "f=1000000000..1000000012";
    for field in ["5", "8", "12", "229", "1000033", "4*99991"] {
        let options = format!("'{field}*f^2' --set {conductors} --discriminant");
        assert_agrees_with_pari(&options, "unit_norm,conductor,h,h_plus", facts, 13);
    }
    // A power of the unit makes the conductor large and the period short, so the class number is large too.
    let powers = "'5*2^80' '13*3^50*7^8' '(2^61-1)^2*8' '5*280571172992510140037611932413038677189525^2' --discriminant";
    let by_formula = "facts(d) = my(c = coredisc(d, 1), i = quadunitindex(c[1], c[2]), p = factor(c[2])[,1], \
        h = quadclassunit(c[1]).no*c[2]*prod(j = 1, #p, 1 - kronecker(c[1], p[j])/p[j])/i); [h, i*quadregulator(c[1])];";
    assert_agrees_with_pari(powers, "h", by_formula, 4);
}
