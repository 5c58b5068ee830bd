//! `--set` means the same in every command.

use crate::support::{column, command, json, notes, output, refusal, rows, run};
use fp_gen::Selection;
use std::collections::BTreeMap;

fn d_of(arguments: &str) -> Vec<String> {
    column(&rows(arguments), "d")
}

fn f_of(arguments: &str) -> Vec<String> {
    column(&rows(&format!("show {arguments} --expand")), "F")
}

#[test]
fn values_are_bound_before_anything_is_checked() {
    assert_eq!(
        d_of("eval --quotients a,b,a --set a=2,b=m/2,m=4,t0=3"),
        d_of("eval --quotients 2,2,2 --set t0=3")
    );
    assert_eq!(d_of("eval --polynomial n^2+2 --set n=m/2,m=1..6"), ["3", "6", "11"]);
    assert_eq!(f_of("--polynomial n^2+k --set k=2"), ["n^2 + 2"]);
    assert_eq!(f_of("--polynomial n^2+k --set k=3..4").len(), 3);
    assert_eq!(d_of("eval --polynomial n^2+k --set k=2,n=3"), ["11"]);
    assert_eq!(d_of("eval --polynomial '(n^2-1)/4' --set n=5"), ["6"]);
    assert!(run("show --polynomial '(n^2-1)/4' --set n=2m+1").contains("sqrt(m^2 + m)"));
    assert_eq!(d_of("eval --quotients a,b --set a=2,b=a,t0=1"), ["41"]);
    assert_eq!(d_of("eval --fraction '[a;b,c]' --set a=3,b=a,c=2a"), ["11"]);
    assert_eq!(d_of("eval --polynomial n^2+n/k --set k=1,n=3"), ["12"]);
    // The value of t0 gets the value of the new variable u once.
    assert_eq!(
        f_of("--quotients '(a-1)/2' --set t0=u,u=u+1"),
        f_of("--quotients u+1 --set t0=u+1")
    );
}

#[test]
fn k_numbers_the_members_of_fixed_quotients() {
    let all = d_of("members --quotients 2,2 --to 7");
    assert_eq!(d_of("eval --quotients 2,2 --set k=0..7"), all);
    let odd = Vec::from_iter(all.into_iter().skip(1).step_by(2));
    assert_eq!(d_of("members --quotients 2,2 --set k=2m+1 --to 3"), odd);
    assert!(refusal("show --quotients s,s --set s=2u,k=1", 2).contains("no variable k"));
}

#[test]
fn numbers_from_the_library_are_never_read_as_text() {
    let smuggled = Selection::quotients("a,b,a").set_value("a=2, b", 2).family();
    assert!(smuggled.unwrap_err().to_string().contains("there is no variable"));
    let family = Selection::fraction_values(3, [1, 2, 1, 6]).family().unwrap();
    assert_eq!(family.eval(&[]).unwrap().d, 14.into());
}

#[test]
fn a_range_tells_an_undecided_value_from_one_without_a_family() {
    let none = notes("eval --polynomial n^2+3 --set n=1..4");
    assert!(none.contains("there is no family") && !none.contains("undecided"), "{none}");
    let undecided = notes("eval --polynomial n^4+3 --set n=1..4");
    assert!(
        undecided.contains("undecided") && !undecided.contains("there is no family"),
        "{undecided}"
    );
}

/// The D in the JSON rows of a run, by the value of m. A run that fails has only the rows that it printed.
fn d_by_m(arguments: &str) -> BTreeMap<i64, i64> {
    let printed = output(&mut command(&format!("{arguments} --format json")), b"").stdout;
    let pair = |row: &serde_json::Value| {
        // A family of `show` has the value of m at the end of its name.
        let m = row.get("m").unwrap_or(&row["name"]).as_str().unwrap().rsplit('_').next().unwrap();
        let d = row.get("d").unwrap_or(&row["F"]).as_str().unwrap();
        (m.parse().unwrap(), d.parse().unwrap())
    };
    json(&String::from_utf8(printed).unwrap()).iter().map(pair).collect()
}

#[test]
fn unit_eval_members_and_show_give_the_same_d() {
    type Polynomial = (&'static str, fn(i64, i64) -> i64);
    // Each polynomial is given with 4 times its value at n and k.
    let polynomials: [Polynomial; 6] = [
        ("n^2+k", |n, k| 4 * (n * n + k)),
        ("n^2-k", |n, k| 4 * (n * n - k)),
        ("k^2n^2+2k", |n, k| 4 * (k * k * n * n + 2 * k)),
        ("4n^2+k", |n, k| 4 * (4 * n * n + k)),
        ("(n^2-k^2)/4", |n, k| n * n - k * k),
        ("n^2+2^k", |n, k| 4 * (n * n + (1 << k))),
    ];
    // Each value of n is given with twice its value at m.
    type Assignment = (&'static str, fn(i64) -> i64);
    let values: [Assignment; 6] = [
        ("n=m", |m| 2 * m),
        ("n=m/2", |m| m),
        ("n=2m+1", |m| 4 * m + 2),
        ("n=j+1,j=3m", |m| 6 * m + 2),
        ("n=(m^2+m)/2", |m| m * m + m),
        ("n=2j,j=m", |m| 4 * m),
    ];
    let (mut random, mut compared) = (fastrand::Rng::with_seed(32), 0);
    for _ in 0..40 {
        let (text, four_d) = random.choice(polynomials).unwrap();
        let ((n, twice_n), k) = (random.choice(values).unwrap(), random.i64(1..5));
        let k_text = random.choice([format!("k={k}"), format!("k=i/2,i={}", 2 * k)]).unwrap();
        let mut parts = [n, &k_text];
        random.shuffle(&mut parts);
        let chosen = format!("'{text}' --set '{}'", parts.join(","));

        let d_at = |m: i64| {
            let four_d = (twice_n(m) % 2 == 0).then(|| four_d(twice_n(m) / 2, k))?;
            Some(four_d / 4).filter(|d| four_d % 4 == 0 && *d > 0 && d.isqrt().pow(2) != *d)
        };
        let direct = BTreeMap::from_iter((0..=24).filter_map(|m| Some((m, d_at(m)?))));
        assert_eq!(d_by_m(&format!("unit {chosen} --set m=0..24")), direct, "{chosen}");
        let members = d_by_m(&format!("members --polynomial {chosen} --to 24"));
        assert!(members.iter().all(|(m, d)| direct.get(m) == Some(d)), "{chosen}");
        for job in ["eval", "show --expand"] {
            let request = format!("{job} --polynomial {chosen} --set m=0..24");
            assert_eq!(d_by_m(&request), members, "{request}");
        }
        compared += members.len();
    }
    assert!(compared > 400, "{compared}");
}

#[test]
fn a_value_without_a_family_fails_only_its_own_shard() {
    let request = "show --polynomial n^2+3 --set n=3m+1 --shard";
    let succeeds =
        |shard| output(&mut command(&format!("{request} {shard}/3")), b"").status.success();
    assert_eq!((1..=3).filter(|&shard| succeeds(shard)).count(), 2);
    assert!(succeeds(2));
}
