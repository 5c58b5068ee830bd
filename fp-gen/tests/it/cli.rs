//! The commands' fields, formats, files and exit statuses.

use crate::support::{column, command, json, output, refusal, rows, run};
use serde_json::json;
use std::fs;

#[test]
fn json_has_the_documented_fields_and_types() {
    assert_eq!(
        rows("list --period 9")[8],
        json!({"period": 9, "class": 9, "parity": [1, 0, 1, 1, 1, 1, 0, 1]})
    );
    assert_eq!(
        rows("eval --quotients 1,2,1 --set t0=3/2"),
        [json!({"period": 4, "class": 2, "a0": "3", "d": "14", "x": "15", "y": "4", "norm": 1})]
    );
    assert_eq!(
        rows("members --quotients 1,1,1,1 --limit 1 --squarefree"),
        [
            json!({"k": "0", "t0": "0", "a0": "3", "d": "13", "x": "18", "y": "5", "squarefree": true, "power": 3})
        ]
    );
    assert_eq!(
        rows("classify 14"),
        [
            json!({"d": "14", "a0": "3", "period": 4, "class": 2, "k": "0", "t0": "3/2", "t": ["0", "0"], "parity": [1, 0, 1], "quotients": ["1", "2", "1"]})
        ]
    );
    assert_eq!(
        rows("unit 61"),
        [json!({
            "d": "61", "period": 11, "norm": -1, "x": "29718", "y": "3805", "plus_x": "1766319049", "plus_y": "226153980",
            "field": "61", "unit_a": "39", "unit_b": "5", "unit_den": "2", "power": 3,
        })]
    );
    assert_eq!(
        rows("search --period 3 --max 100"),
        [json!({"d": "41", "a0": "6", "class": 1, "quotients": ["2", "2"]})]
    );

    let shown = &rows("show --parity 0 --join 1 --vars s --expand")[0];
    assert_eq!(
        [&shown["class"], &shown["variables"], &shown["quotients"], &shown["norm"]],
        [&json!(null), &json!(["t0", "c", "s"]), &json!(["c + 2*s + 2"]), &json!(1)]
    );
    assert_eq!([&shown["a0"], &shown["H"]], ["t0*c + 2*t0*s + 2*t0", "c + 2*s + 2"]);
    assert_eq!(rows("show --period 101 --class 5")[0]["class"], json!(null));
}

#[test]
fn what_is_undecided_is_null() {
    let unit = &rows("unit '(10^60 + 12)^2 + 1' --max-prime 1000")[0];
    assert!(
        ["field", "unit_a", "unit_b", "unit_den", "power"].iter().all(|key| unit[key].is_null())
            && unit["y"] == "1"
    );
    assert!(
        run("members --period 1 --from 13439428026871 --limit 1 --squarefree --format latex --max-prime 1e6")
            .contains("undecided")
    );
    let members =
        rows("members --quotients 2,2 --from 1e40 --limit 20 --squarefree --max-prime 1000");
    assert!(
        members.len() == 20
            && members.iter().all(|row| row["squarefree"].is_null() && row["power"].is_null())
    );
}

#[test]
fn text_and_csv_tables() {
    assert_eq!(run("list --period 100 --count"), "938249922368853\n");
    assert_eq!(
        run("classify 7 130 --format csv --columns d,quotients,t"),
        "d,quotients,t\n7,\"1,1,1\",\"0,0\"\n130,\"2,2\",0\n"
    );
    assert_eq!(
        run("classify 7 130 --columns d,quotients,period"),
        "  d  quotients  period\n  7  1,1,1           4\n130  2,2             3\n"
    );
    assert_eq!(run("search --period 9 --max 100 --format csv"), "d,a0,class,quotients\n");
}

#[test]
fn show_states_the_domain_the_residues_and_the_members() {
    let shown = run("show --quotients 1,2,1,1,1,1,2,1");
    for line in
        ["t0 >= -12 is an integer", "F = 2 (mod 4) if t0 is odd", "D = 4225*k^2 + 2564*k + 389"]
    {
        assert!(shown.contains(&format!("  {line}\n")), "{shown}");
    }
    assert!(run("emit c --period 2 --class 1 --expand").contains("H = 2*t1 + 2."));
    assert!(run("show --parity 000 --join 111").contains("half an odd integer where c is even"));
    assert!(
        run("show --period 9 --class 1").contains("F = 2 (mod 4) if t0 + t1 + t2 + t3 + t4 is odd")
    );
}

#[test]
fn search_filters() {
    assert_eq!(column(&rows("search --period 9 --max 1e18 --least"), "d").len(), 11);
    assert_eq!(
        column(&rows("search --period 9 --min 107 --max 1e18 --class 9 --limit 2"), "d"),
        ["389", "610"]
    );
    assert_eq!(column(&rows("search --period 5 --max 1e5 --class 3 --least"), "d"), ["13"]);
}

#[test]
fn verify_says_how_it_checked() {
    let methods = |options: &str| column(&rows(&format!("verify {options} --max 2000")), "method");
    assert_eq!(methods("--period 5 --class 2"), ["exact", "sample points", "every D"]);
    assert_eq!(methods("--period 41 --class 2"), ["random points", "sample points", "not checked"]);
    assert_eq!(methods("--quotients 2s-100000"), ["exact", "sample points"]);
    assert_eq!(methods("--parity 000 --join 111"), ["exact", "sample points"]);
}

#[test]
fn verify_claims_only_what_it_checked() {
    let row = |options: &str, index: usize| rows(&format!("verify {options}")).remove(index);
    // The second domain is empty only because the root of 2 is irrational.
    for (options, index) in [("--period 41 --class 5", 2), ("--quotients 2s*u*(1-(s^2-2u^2)^2)", 1)]
    {
        let row = row(options, index);
        assert_eq!([&row["ok"], &row["method"]], [&json!(null), &json!("not checked")]);
    }
    for (options, points) in [
        ("--quotients 2,2 --set t0=1-u", "at 1 point"),
        ("--quotients 2,2 --set t0=3-u", "at 3 points"),
        ("--quotients 2s-2000,2004-2s,2004-2s,2s-2000", "at 24 points"),
        ("--quotients 2s-2000,2004-2s,2004-2s,2s-2000 --set t0=1", "at 1 point"),
    ] {
        let row = row(options, 1);
        assert!(row["ok"] == true && row["detail"].as_str().unwrap().ends_with(points), "{row}");
    }
    let huge = row(&format!("--quotients {}", ["2s^10000"; 600].join(",")), 0);
    assert!(huge["ok"] == true && huge["detail"].as_str().unwrap().contains("modulo"), "{huge}");
}

#[test]
fn requests_without_an_answer_exit_with_1() {
    let cases = [
        ("show --quotients 1,1", "not permissible"),
        ("unit 49", "square of 7"),
        ("unit 0", "square of 0"),
        ("unit -3", "negative"),
        ("eval --quotients 1,2,1,1,1,1,2,1 --set t0=-13", "t0 = -12"),
        ("eval --quotients 2 --set t0=1/2", "collapses"),
        ("eval --quotients 1,2,c,1,1,c,2,1 --set t0=0,c=0", "quotient a3 is 0"),
        ("show --quotients 1,1,1,1 --set t0=s+1/2", "even Q4"),
        ("show --period 9 --class 12", "classes 1 to 11"),
        ("emit c --period 101", "--max-families"),
        ("emit c --quotients 2*s^10000", "--max-stack"),
        ("unit 9^9^9^9", "--max-digits"),
        ("unit 10^30+57 --max-steps 1e4", "--max-steps"),
        ("show --quotients (a+b+c+d+e)^9999 --expand", "--max-terms"),
        ("show --period 2..17 --expand", "compact form"),
        ("emit latex --period 15 --expand", "--max-terms"),
        ("search --period 1e10 --max 1e18", "--max-steps"),
        ("list --period 99999999999", "--max-period"),
        ("list --period 60 --format latex --max-rows 10", "--max-rows"),
    ];
    for (arguments, cause) in cases {
        assert!(refusal(arguments, 1).contains(cause), "{arguments}");
    }
    assert!(
        refusal(&format!("show --quotients {}1{}", "(".repeat(20_000), ")".repeat(20_000)), 1)
            .contains("--max-nesting")
    );
}

#[test]
fn malformed_requests_exit_with_2() {
    let cases = [
        ("show --quotients [3;1,1,1,1,6]", "1,1,1,1"),
        ("show --period 0", "at least 1"),
        ("show --period 2..9 --class 1", "single period"),
        ("show --parity 00 --join 111", "one period"),
        ("show --period 9 --vars a,b", "4, not 2"),
        ("show --period 9 --vars a,b,c,a", "different name"),
        ("eval --period 5 --class 1 --set t0=1", "t1, t2"),
        ("members --quotients s+1 --limit 1", "--set s="),
        ("members --quotients 3 --set t0=2 --limit 1", "t0 must be left unset"),
        ("unit 1.23457E+17", "spreadsheet"),
        ("unit 61 --columns z", "the columns are d, period"),
        ("search --period 2 --max 10 --shard 0/2", "from 1"),
        ("emit c --period 2 --name 9-lives", "cannot name"),
        ("emit rust --quotients 1 --name type", "keyword"),
        ("emit c --period 2 --int u100", "multiple of 64"),
        ("emit python --period 2 --standalone", "only to latex"),
        ("emit latex --period 2 --label a%b", "label"),
        ("emit latex --period 2 --caption 数", "pdflatex cannot"),
    ];
    for (arguments, cause) in cases {
        assert!(refusal(arguments, 2).contains(cause), "{arguments}");
    }
}

#[test]
fn other_numbers_are_answered_despite_a_square() {
    let result = output(&mut command("classify 2 4 3 --format json"), b"");
    assert_eq!(
        (result.status.code(), column(&json(&String::from_utf8(result.stdout).unwrap()), "d")),
        (Some(1), vec!["2".into(), "3".into()])
    );
}

#[test]
fn the_recorded_command_makes_the_same_text() {
    for arguments in [
        r"emit rust --quotients '2\,s + 1' --set t0=s**2 --int u64,big --max-stack 1e6",
        "emit latex --period 3 --caption \"it's 100% */ ??/\"",
        "unit 61 --format latex",
    ] {
        let text = run(arguments);
        let (_, recorded) = text.lines().next().unwrap().split_once("fp-gen ").unwrap();
        assert_eq!(run(recorded), text);
    }
}

#[test]
fn names_and_paths_stay_out_of_the_code() {
    let code = |options: &str| {
        run(&format!("emit c --period 9 --class 9 {options}"))
            .split_once("*/")
            .unwrap()
            .1
            .to_owned()
    };
    assert_eq!(code("--vars int,lambda,type,x"), code(""));
    assert_eq!(code("--vars 'out,\nt,k,d'"), code(""));

    let folder = tempfile::tempdir().unwrap();
    let template = folder.path().join("a*/*b.tera");
    fs::create_dir(template.parent().unwrap()).unwrap();
    fs::write(&template, "{{ command }}").unwrap();
    let recorded = run(&format!("emit c --period 1 --template {template:?}"));
    assert!(!recorded.contains("*/") && !recorded.contains("/*"), "{recorded}");
}

#[test]
fn a_users_template_sees_the_documented_context() {
    let template = tempfile::NamedTempFile::new().unwrap();
    let render = |target: &str, source: &str| {
        fs::write(&template, source).unwrap();
        format!(
            "emit {target} --period 2 --class 2 --vars s --expand --template {:?}",
            template.path()
        )
    };
    let source = "{% for f in families %}{{ target }} {{ f.name }} {{ f.period }} {{ f.class }} {{ f.parity[0] }} {{ f.norm }} {{ f.variables[1] }} \
                  {{ f.quotients[0] }}|{{ f.formulas[1].value }}|{{ f.expanded[3].value }}|{{ f.functions[0].steps[0].value }}{% endfor %}";
    assert_eq!(
        run(&render("python", source)),
        "python period2_class2 2 2 1 1 s 2*s + 1|t0*a1|2*s + 1|2 * t[0] + 1\n"
    );
    assert_eq!(
        run(&render("latex", r"\def\a#1{{#1}<< families[0].period >>}")),
        "\\def\\a#1{{#1}2}\n"
    );
    assert!(refusal(&render("c", "{{ familys }}"), 2).contains("familys"));
}

#[test]
fn every_command_has_help_with_an_example_that_runs() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "list",
        "show",
        "eval",
        "members",
        "classify",
        "unit",
        "search",
        "verify",
        "emit",
        "completions",
    ] {
        let help = run(&format!("{name} --help"));
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  fp-gen ")).collect();
        assert!(!examples.is_empty() && !help.contains('\x1b'), "{name}");
        examples.into_iter().for_each(|example| {
            assert!(
                command(example).current_dir(&folder).output().unwrap().status.success(),
                "{example}"
            )
        });
    }
}

#[test]
fn a_point_that_is_named_as_not_permissible_has_positive_quotients() {
    for (quotients, place) in [
        ("s-100,s-100", "at s = 101 the parity is 1,1,"),
        ("s-1000,1003-s,1003-s,s-1000", "at s = 1001 the parity is 1,0,0,1,"),
        ("2-3s,2-3s", "where s is odd the parity is 1,1,"),
    ] {
        let message = refusal(&format!("show --quotients {quotients}"), 1);
        assert!(message.contains(place), "{message}");
    }
}

#[test]
fn fixed_quotients_give_short_files() {
    for target in ["rust", "c"] {
        let lines = run(&format!("emit {target} --quotients 1,1,1,1")).lines().count();
        assert!(lines <= 250, "{target}: {lines} lines");
    }
}

#[test]
fn twice_t0_is_a_column_on_request() {
    assert_eq!(run("classify 14 --columns t0,twice_t0 --format csv"), "t0,twice_t0\n3/2,3\n");
    assert_eq!(
        run("members --quotients 1,2,1 --limit 2 --columns twice_t0 --format csv"),
        "twice_t0\n3\n4\n"
    );
    assert!(!run("classify 14 --format csv").contains("twice_t0"));
}

#[test]
fn search_gives_the_first_d_of_each_period() {
    // OEIS A013646.
    let least = ["2", "3", "41", "7", "13", "19", "58", "31", "106", "43", "61", "46"];
    for options in ["--threads 1", "--threads 4 --max 2000"] {
        let found = rows(&format!("search --period 1..54 --first {options}"));
        assert_eq!(column(&found, "d")[..12], least);
        assert!(found.iter().map(|row| row["period"].as_u64().unwrap()).eq(1..=54));
    }
    let short = output(&mut command("search --period 1..5 --first --max 20 --columns d"), b"");
    assert_eq!(short.stdout, b" d\n 2\n 3\n 7\n13\n");
    assert!(String::from_utf8(short.stderr).unwrap().contains("the first being 3"));
    assert_eq!(rows("search --period 4..5 --max 1e18 --least").len(), 3 + 3);
    assert!(refusal("search --period 4..5 --max 100 --class 1", 2).contains("single period"));
}
