//! Against PARI/GP.

use crate::support::{command, json, root, rows, run, succeed};
use fp_gen::{Form, Selection};
use std::process::Command;

fn gp(script: &str) -> String {
    succeed(Command::new("gp").args(["-q", "-f", "-s", "400M"]), script)
}

fn without_header(table: &str) -> &str {
    let (_header, rows) = table.split_once('\n').unwrap();
    rows
}

#[test]
#[ignore = "needs gp"]
fn units_below_10_000_equal_paris() {
    let script = r#"
        row(d) = {
          my(f = core(d), u = quadunit(quaddisc(d)), den = if (f % 4 == 1 && imag(u) % 2, 2, 1));
          my(a = trace(u) * den / 2, b = imag(u) * if (f % 4 == 1, den / 2, 1));
          my(least = quadunit(4 * d), plus = if (norm(least) == 1, least, least^2), power = 1);
          while (trace(u^power) != trace(least), power++);
          strjoin([d, norm(least), real(least), imag(least), real(plus), imag(plus), f, a, b, den, power], ",");
        }
        for (d = 2, 9999, if (!issquare(d), print(row(d))));
        foreach ([10^10 + 61, 9 * (10^9 + 21), 1009^2 * 5, 10^11 + 3], d, print(row(d)));
    "#;
    let expected = gp(script);
    let numbers: String =
        expected.lines().map(|row| row.split(',').next().unwrap().to_owned() + "\n").collect();
    let found = succeed(
        &mut command(
            "unit --format csv --columns d,norm,x,y,plus_x,plus_y,field,unit_a,unit_b,unit_den,power",
        ),
        &numbers,
    );
    assert_eq!(expected.lines().count(), 9904);
    without_header(&found)
        .lines()
        .zip(expected.lines())
        .for_each(|(found, expected)| assert_eq!(found, expected));
}

#[test]
#[ignore = "needs gp"]
fn fields_of_long_numbers_equal_paris() {
    let expected = gp("for (i = 1, 60, print(core((10^12 + 7919 * i)^2 + 1)));");
    let numbers: String = (1..=60).map(|i| format!("(10^12 + 7919 * {i})^2 + 1\n")).collect();
    assert_eq!(
        without_header(&succeed(&mut command("unit --format csv --columns field"), &numbers)),
        expected
    );
}

#[test]
#[ignore = "needs gp"]
fn squarefree_members_equal_paris() {
    for (from, to) in [(0, 30_000), (70_000_000, 70_002_000)] {
        let expected = gp(&format!(
            "for (k = {from}, {to}, if (issquarefree(4225*k^2 + 2564*k + 389), print(k, \",true\")));"
        ));
        let found = run(&format!(
            "members --quotients 1,2,1,1,1,1,2,1 --from {from} --to {to} --squarefree --format csv --columns k,squarefree"
        ));
        assert!(without_header(&found) == expected);
    }
}

#[test]
#[ignore = "needs gp"]
fn expanded_polynomials_equal_those_that_pari_multiplies_out() {
    for (options, variables, norm) in [
        ("--period 7 --class 3", "[t0, t1, t2, t3]", -1),
        ("--parity 000 --join 111", "[t0, c, t1, t2]", 1),
        ("--quotients '2(s-1)^2,2u,2(s-1)^2' --set t0=u-s/2", "[s, u]", 1),
    ] {
        let shown = &rows(&format!("show {options} --expand"))[0];
        let ours = ["a0", "F", "C", "H"].map(|key| shown[key].as_str().unwrap()).join(", ");
        let script = run(&format!("emit gp {options} --name f --expand"))
            + &format!("[a0, F, C, H] = f_polynomials({variables});")
            + &format!("print(C^2 - F*H^2, \" \", [a0, F, C, H] == [{ours}]);");
        assert_eq!(gp(&script).trim(), format!("{norm} 1"));
    }
}

#[test]
#[ignore = "needs gp"]
fn the_solutions_of_omega_equal_paris_units() {
    let expected = gp(
        r#"forstep (d = 5, 99999, 4, if (issquarefree(d), u = quadunit(d); print(d, ",", trace(u), ",", imag(u))));"#,
    );
    let numbers = String::from_iter(
        expected.lines().map(|row| format!("{}\n", row.split(',').next().unwrap())),
    );
    let places = json(&succeed(
        &mut command("classify --omega --format json --columns t0,quotients"),
        &numbers,
    ));
    assert_eq!(places.len(), expected.lines().count());
    for (place, expected) in places.iter().zip(expected.lines()) {
        let quotients = Selection::quotients(&place["quotients"].to_string().replace('"', ""));
        let family = quotients
            .form(Form::Omega)
            .set(&format!("t0={}", place["t0"].as_str().unwrap()))
            .family();
        let solution = family.unwrap().eval(&[]).unwrap();
        assert_eq!(format!("{},{},{}", solution.d, solution.x, solution.y), expected);
    }
}

#[test]
#[ignore = "needs gp"]
fn regulators_equal_paris() {
    let expected = gp(r#"
        row(d) = my(r = quadregulator(quaddisc(d))); printf(Str("%.", 15 - if (r < 1, 0, #digits(floor(r))), "f\n"), r);
        for (d = 2, 3000, if (!issquare(d), row(d)));
        foreach ([10^10 + 61, 98814608764, 10^12 + 39, 10^24 + 1], d, row(d));
    "#);
    let found =
        run("unit 2..3000 10^10+61 98814608764 10^12+39 10^24+1 --format csv --columns regulator");
    assert_eq!(without_header(&found), expected);
}

#[test]
#[ignore = "needs gp"]
fn the_manuals_script_finds_yokois_fields_whose_class_group_is_not_cyclic() {
    let page = std::fs::read_to_string(root().join("docs/literature.md")).unwrap();
    let script = page.split("```gp").nth(1).unwrap().split("```").next().unwrap();
    let family = run("emit gp --omega --polynomial 'n^2 + 4' --name yokoi");
    let printed = gp(&script.replace("read(\"yokoi.gp\");", &family));
    let (numbers, solution) = printed.split_once('[').unwrap();
    assert!(numbers.split_whitespace().eq(["2405", "3485", "6565", "9805"]), "{printed}");
    let [x, y]: [i64; 2] = serde_json::from_str(&format!("[{solution}")).unwrap();
    assert_eq!(x * x - 29 * y * y, 7);
}

#[test]
#[ignore = "needs gp"]
fn class_numbers_equal_paris() {
    // bnfcertify removes the hypothesis that PARI's class numbers rest on.
    let expected = gp(r#"
        row(d) = my(field = bnfinit(x^2 - core(d), 1)); if (d < 10^10 && !bnfcertify(field), error()); print(d, ",", field.no);
        for (d = 2, 20000, if (!issquare(d), row(d)));
        setrand(1);
        for (digits = 5, 13, for (i = 1, 12, row(10^digits + 1 + random(10^digits))));
        foreach ([10^12 + 1, 10^12 + 39, 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31, 9999999^2 + 2], d, row(d));
    "#);
    let numbers = String::from_iter(
        expected.lines().map(|row| row.split(',').next().unwrap().to_owned() + "\n"),
    );
    let found = succeed(&mut command("unit --format csv --columns d,h"), &numbers);
    assert!(expected.lines().count() > 19_900 && without_header(&found) == expected);
}

#[test]
#[ignore = "needs gp"]
fn squarefree_and_prime_values_of_up_to_fifty_digits_equal_paris() {
    for (n, count) in [("10^11", 300), ("10^15", 100), ("10^20", 30), ("9*10^24", 8)] {
        for (filter, test, count) in
            [("--squarefree", "issquarefree", count), ("--prime", "isprime", 1000)]
        {
            let expected = gp(&format!(
                "for (n = {n}, {n} + {count}, if ({test}(n^2 + 2), print(n, \",true\")));"
            ));
            let columns = format!("{filter} --format csv --columns n,{}", &filter[2..]);
            for request in [
                format!("members --polynomial n^2+2 --from {n} --to {n}+{count}"),
                format!("unit n^2+2 --set n={n}..{n}+{count}"),
            ] {
                assert_eq!(
                    without_header(&run(&format!("{request} {columns}"))),
                    expected,
                    "{request} {filter}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs gp"]
fn a_large_square_factor_is_found_behind_the_sieve() {
    // At each n, the square of a large prime divides n² + 1.
    let script = "foreach ([10^7, 10^10, 10^12], size, p = nextprime(size); while (p % 4 != 1, p = nextprime(p + 1));\
                  n = lift(truncate(sqrt(-1 + O(p^2)))); print(n, \" \", core(n^2 + 1)));";
    let cases = gp(script);
    assert_eq!(cases.lines().count(), 3);
    for line in cases.lines() {
        let (n, field) = line.split_once(' ').unwrap();
        let request = format!("members --polynomial n^2+1 --from {n} --to {n}");
        assert_eq!(rows(&format!("{request} --squarefree")).len(), 0, "{n}");
        assert_eq!(rows(&format!("{request} --columns field"))[0]["field"], field);
    }
}

#[test]
#[ignore = "needs gp"]
fn hard_numbers_of_every_length_below_10_to_the_52_are_decided() {
    // Most numbers are short, since the time doubles with every ten bits. The sieve fails most at
    // 113 bits.
    let script = r#"
        setrand(1);
        prime_of(bits) = randomprime([sqrtint(2^(2 * bits - 1)), 2^bits]);
        {for (bits = 64, 172,
          for (i = 1, if (bits == 113 || bits == 114, 250, bits <= 130, 35, bits <= 150, 6, 2),
            my(p = prime_of(bits \ 2), q = prime_of(bits - bits \ 2));
            print(p * q, ",", p * q));
          my(p = prime_of(bits \ 3), q = prime_of(bits - bits \ 3 * 2));
          print(p^2 * q, ",", q);
          print(p^3, ",", p))}
    "#;
    let expected = gp(script);
    let numbers: String =
        expected.lines().map(|row| row.split(',').next().unwrap().to_owned() + "\n").collect();
    let found = succeed(&mut command("unit --format csv --columns d,field"), &numbers);
    assert!(expected.lines().count() > 3000);
    assert_eq!(without_header(&found), expected);
}
