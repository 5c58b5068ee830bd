//! Families and numbers, typed as sources print them.

use crate::support::{column, notes, refusal, rows, run};
use serde_json::json;

#[test]
fn a_doubtful_spelling_is_refused_or_noted() {
    for run in
        ["[1]*20", "1{20}", "20*[1]", "[1,2]*3", "[1]*3+[2]+[1]*3", "1,1,...,1", r"1,\dots,1"]
    {
        assert!(refusal(&format!("show --quotients '{run}'"), 2).contains("repeat(1,20)"), "{run}");
    }
    for run in ["1^20", "1^{20}", "1x20", "1_20"] {
        assert!(notes(&format!("show --quotients '{run}'")).contains("repeat(1,20)"), "{run}");
    }
    assert!(notes("show --quotients 'b,2b,n+b(2bn+1),2b,b'").contains("b*n"));
    assert!(notes("recognise 'a^2b^2+2ab'").contains("a*b"));
    assert_eq!(notes("show --quotients '2lambda,2s^2,2s^2,2lambda'"), "");
    let whole = refusal("show --quotients '[4;2,2,7]'", 2);
    assert!(whole.contains("(1 + sqrt(61))/2") && whole.contains("--fraction"), "{whole}");
    let sometimes = refusal("show --quotients a,b,a", 1);
    assert!(
        sometimes.contains("a is odd, or b is even: add --set a=2u+1, or --set b=2u"),
        "{sometimes}"
    );
}

#[test]
fn runs_are_written_out() {
    let quotients =
        |list: &str| rows(&format!("show --quotients '{list}'"))[0]["quotients"].clone();
    assert_eq!(quotients("repeat(1,21)"), json!(vec!["1"; 21]));
    assert_eq!(quotients("repeat([1,2s],3),1"), quotients("1,2s,1,2s,1,2s,1"));
    assert_eq!(quotients("2*[3]+1"), json!(["7"]));
    assert_eq!(quotients("repeat([repeat(1,0),repeat(2,0),2],2)"), json!(["2", "2"]));
    refusal("show --quotients 'repeat(1,0);repeat(1,0),'", 2);
    assert!(refusal("show --quotients 'repeat(1,20)'", 1).contains("not permissible"));
    assert!(refusal("show --quotients 'repeat(1,1e18)'", 1).contains("--max-period"));
}

#[test]
fn a_family_can_be_given_by_its_a0_or_its_whole_fraction() {
    for family in
        ["--quotients n --set a0=n", r"--fraction '[n;\overline{n,2n}]'", "--polynomial n^2+2"]
    {
        assert_eq!(rows(&format!("show {family} --expand"))[0]["F"], "n^2 + 2");
    }
    for fraction in ["[3;1,1,1,1,6]", "[3, [1,1,1,1,6]]", "[3; (1,1,1,1,6)*]", "{3,{1,1,1,1,6}}"] {
        assert_eq!(rows(&format!("eval --fraction '{fraction}'"))[0]["d"], "13");
    }
    assert_eq!(run("eval --fraction '[4;2,2,7]' --columns d,x,y --format csv"), "d,x,y\n61,39,5\n");
    assert!(refusal("eval --fraction '[3;1,1,1,1,6]' --omega", 2).contains("keep to one"));
    assert!(refusal("eval --fraction '[3;6]' --fraction '[2;3]'", 2).contains("keep to one"));
    for right in [r"\sqrt{n^2+2}=[n;n,2n]", r"\sqrt{D(n)}=[n;n,2n]", "(1+sqrt(61))/2 = [4;2,2,7]"] {
        assert_eq!(notes(&format!("show --fraction '{right}'")), "");
    }
    for wrong in ["sqrt(n^2+3)=[n;n,2n]", "(1+sqrt(13))/2=[3;6]"] {
        assert!(refusal(&format!("show --fraction '{wrong}'"), 1).contains("is not the continued"));
    }
    assert!(refusal("eval --fraction '[4;2,2,9]'", 2).contains("neither 2*a0"));
    assert!(refusal("show --quotients 1,2,1 --set a0=4", 1).contains("a0 is 2*k + 3"));
}

#[test]
fn a_variable_that_is_confined_to_a_class_is_said_to_be() {
    let halves = &rows("show --quotients '(a-1)/2,1,1,(a-1)/2'")[0];
    assert_eq!(
        (&halves["quotients"], &halves["formulas"][0]),
        (&json!(["u", "1", "1", "u"]), &json!("a = 2*u + 1"))
    );
    for target in ["show --format json", "emit rust", "emit c", "emit python", "emit gp"] {
        assert!(run(&format!("{target} --polynomial n^2+4")).contains("n = 2*u + 1"), "{target}");
    }
    for target in ["show", "emit latex"] {
        assert!(
            run(&format!("{target} --polynomial n^2+4")).contains("an odd integer"),
            "{target}"
        );
    }
    assert!(notes("show --polynomial n^2+3").contains("unbounded"));
    assert!(refusal("emit c --polynomial 2n^2+1", 1).contains("unbounded"));
    let values = rows("eval --polynomial n^2+4 --set n=2..5");
    assert_eq!(
        (column(&values, "d"), column(&values, "x")),
        (
            ["8", "13", "20", "29"].map(String::from).into(),
            ["3", "18", "9", "70"].map(String::from).into()
        )
    );
    for (arguments, expected) in [
        ("--quotients '(a-1)/2' --set u=3,a0=3u", &["87"][..]),
        ("--quotients '(a-1)/2' --set u=3,t0=u", &["87"]),
        ("--quotients '(a-1)/2,2b,(a-1)/2' --set u=b,b=1,t0=3/2", &["14"]),
        ("--polynomial n^2+4 --set n=2m+1,m=3", &["53"]),
        ("--polynomial n^2+4 --set n=4m+2,m=1..2", &["40", "104"]),
        ("--polynomial n^2+4 --polynomial u^2+2 --set n=5,u=3", &["29", "11"]),
        (
            "--fraction '[a;(a-1)/2,1,1,(a-1)/2,2a]' --fraction '[n;n,2n]' --set u=2,n=3",
            &["29", "11"],
        ),
        ("--fraction '[a;(a-1)/2,1,1,(a-1)/2,2a]' --fraction '[u;u,2u]' --set u=2", &["29", "6"]),
    ] {
        assert_eq!(column(&rows(&format!("eval {arguments}")), "d"), expected, "{arguments}");
    }
    assert!(rows("verify --polynomial n^2-4").iter().all(|row| row["ok"] == true));
}

#[test]
fn recognise_has_a_row_for_each_class_and_one_for_the_rest() {
    let [periodic, rest] = &rows("recognize n^2+3")[..] else { panic!() };
    let expected = json!({"polynomial": "n^2 + 3", "status": "periodic", "modulus": "3", "residue": "0", "from": "3",
        "period": 2, "norm": 1, "a0": "n", "quotients": ["2/3*n"], "x": "2/3*n^2 + 1", "y": "2/3*n"});
    assert_eq!(*periodic, expected);
    assert!(
        rest["status"] == "unbounded" && rest["modulus"].is_null() && rest["residue"].is_null()
    );
    assert_eq!(rows("recognise '(1+sqrt(n^2+4))/2'"), rows("recognise --omega 'D(n) = n^2+4'"));
    assert!(refusal("recognise n^2+10^12", 1).contains("--max-classes"));
    assert_eq!(rows("recognise m+n^2+4-m"), rows("recognise n^2+4"));
    assert!(refusal("recognise 'D(2n+1)=n^2+4'", 2).contains("left side"));
    assert!(refusal("recognise n^2/2", 1).contains("not integers"));
    assert!(refusal("recognise n^2+2 n^2+", 2).contains("expected"));
    assert_eq!(rows("recognise n^4+4n --max-effort 10")[0]["status"], "undecided");
    for job in ["classify", "unit"] {
        assert!(refusal(&format!("{job} n^2+2"), 2).contains("fp-gen recognise"));
    }
}

#[test]
fn numbers_come_under_roots_and_in_ranges() {
    assert_eq!(run("classify 'sqrt(13)'"), run("classify 13"));
    assert_eq!(run("classify '(1+sqrt(13))/2'"), run("classify 13 --omega"));
    assert!(refusal("unit 'sqrt(13)+a-b'", 2).contains("expected sqrt(D)"));
    assert!(notes("classify 13 '(1+sqrt(13))/2'").contains("as it was typed"));
    assert!(refusal("classify 'sqrt(13)' --omega", 2).contains("keep to one"));
    assert_eq!(column(&rows("classify 0..26 --omega"), "d"), ["5", "13", "17", "21"]);
    assert_eq!(notes("unit 2..1000 --columns d,x,y,unit"), "");
    let all = rows("unit 2..1000");
    let largest =
        all.iter().max_by_key(|row| row["plus_x"].as_str().map(|x| (x.len(), x))).unwrap();
    assert_eq!((all.len(), &largest["d"]), (969, &json!("661")));
    for range in ["5..2", "2..", "2...9", "-- -5..9"] {
        assert!(refusal(&format!("unit {range}"), 2).contains("2..1000"), "{range}");
    }
}

#[test]
fn later_solutions_and_regulators_are_given_on_request() {
    let csv = |arguments: &str| {
        run(&format!("{arguments} --format csv")).split_once('\n').unwrap().1.to_owned()
    };
    assert_eq!(csv("unit 2 --solution 3 --columns x,y,norm,plus_x,power"), "7,5,-1,3,3\n");
    assert_eq!(csv("eval --quotients '' --set a0=1 --solution 4 --columns x,y,norm"), "17,12,1\n");
    assert_eq!(
        csv("show --polynomial 25n^2-14n+2 --solution 2 --expand --columns C,H"),
        "1250*n^2 - 700*n + 99,250*n - 70\n"
    );
    assert_eq!(csv("unit 61 --columns regulator"), "3.66421846088644\n");
    // The solution for 13 is the cube of the unit, and this is its square.
    assert_eq!(
        csv(
            "members --quotients 1,1,1,1 --limit 1 --squarefree --solution 2 --columns d,x,power,regulator"
        ),
        "13,649,6,1.19476321728711\n"
    );
    assert!(refusal("emit rust --period 2 --solution 2", 2).contains("--solution"));
    assert!(refusal("unit 2 --solution 0", 2).contains("counted from 1"));
    assert!(refusal("unit 2 --solution 4e9", 1).contains("--max-digits"));
}
