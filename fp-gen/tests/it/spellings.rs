//! Every typed character counts: what sources print is read, and the rest is refused with advice that works.

use crate::support::{column, command, notes, output, refusal, rows, run, succeed};
use std::process::Command;

fn quoted(text: &str) -> String {
    shlex::try_quote(text).unwrap().into()
}

fn d_of_fraction(fraction: &str) -> String {
    column(&rows(&format!("eval --fraction {}", quoted(fraction))), "d").remove(0)
}

fn f_of(option: &str, text: &str) -> String {
    column(&rows(&format!("show {option} {} --expand", quoted(text))), "F").remove(0)
}

fn refused_fraction(fraction: &str, status: i32) -> String {
    let [message, in_verify] = ["show", "verify"]
        .map(|job| refusal(&format!("{job} --fraction {}", quoted(fraction)), status));
    assert_eq!(message, in_verify);
    message
}

#[test]
fn fractions_are_read_as_sources_print_them() {
    for (fraction, d) in [
        (r"\sqrt{3} & = [1,\overline{1,2}] \\", "3"),
        (r"\hline $\sqrt{7}$ &=& $[2;\overline{1,1,1,4}]$ \\[2pt] \hline", "7"),
        (r"7 & [2;\overline{1,1,1,4}] \\", "7"),
        (r"\[ \sqrt{D} = \sqrt{6} = \Bigl[2;\overline{2,4}\Bigr], \]", "6"),
        (r"[2;\overline{2,4}] = \sqrt6.", "6"),
        (r"3\sqrt{2} = [4; \overline{4, 8}]", "18"),
        (r"\sqrt{12}/2 = <1, \overline{1, 2}>", "3"),
        (r"\frac{1+3\sqrt{5}}{2} = \langle 3; \overline{1,5} \rangle", "45"),
        ("sqrt(8) = [2,repeat(1,4)]", "8"),
        ("[2,repeat(4)]", "5"),
        ("[3;1,2,1,6,1,2,1,6,...]", "14"),
        ("{3,1,2,1,6,1,2,1,6}", "14"),
        ("{3,1,2,1,6,1,2}", "14"),
        (r"\sqrt{3} = [1;1,2,1,2,\ldots]", "3"),
        ("[1,periodic(2)]", "2"),
        ("[3, period(1,1,1,1,6)]", "13"),
        ("[1,repeat(1,2)]", "3"),
        ("[3, repeat(1,1,1,1,6)].", "13"),
        ("[1,repeat(2,1)]", "2"),
        ("[3; repeat(1,4), 6]", "13"),
        ("[2; repeat([1,4],1)]", "8"),
        ("[[1]]", "5"),
        ("[(1)*]", "5"),
        (r"\phi = [\overline{1}]", "5"),
        ("[1; (1), (2)]", "3"),
        (r"{\displaystyle {\sqrt {19}}=[4;{\overline {2,1,3,1,2,8}}].}", "19"),
        (r"[1;{\overline {2}}]", "2"),
        ("ContinuedFraction[Sqrt[13]] == {3, {1, 1, 1, 1, 6}}", "13"),
        (r"\sqrt[2]{D_{n+1}} = \lbrack 1; (1,2)^* \rbrack \label{eq:3}", "3"),
        ("[1;2] & 2", "2"),
    ] {
        assert_eq!(d_of_fraction(fraction), d, "{fraction}");
    }
    assert_eq!(run("eval --fraction '[[1]]'"), run("eval --fraction '[1;1]' --omega"));
    for fraction in [
        r"<k-1, \overline{1, 2(k-1)}>",
        r"\sqrt{k^2-1} = \langle k-1, \overline{1, 2(k-1)} \rangle",
        r"\sqrt{D(k)} &= \left< k-1; \overline{1, 2k-2} \right>. \\",
        "[k-1, repeat(1, 2k-2)]",
    ] {
        assert_eq!(f_of("--fraction", fraction), "k^2 - 1", "{fraction}");
    }
    assert_eq!(f_of("--fraction", r"n\sqrt{n^2+2} = [n^2; \overline{1, 2n^2}]"), "n^4 + 2*n^2");
}

#[test]
fn polynomials_and_numbers_are_read_as_sources_print_them() {
    for (polynomial, f) in [
        ("a(n) = 36*n^2 - 17*n + 2.", "36*n^2 - 17*n + 2"),
        (r"D(n) &= n^2 + 2, \\", "n^2 + 2"),
        (r"\sqrt{D} = \sqrt{n^2+2}", "n^2 + 2"),
        (r"\ell^2+2", "ell^2 + 2"),
        (r"2\sqrt{n^2+1}", "4*n^2 + 4"),
    ] {
        assert_eq!(column(&rows(&format!("recognise {}", quoted(polynomial))), "polynomial")[0], f);
    }
    assert_eq!(run("classify '2*sqrt(3)'"), run("classify 12"));
    assert_eq!(run(r"classify '(1+3\sqrt{5})/2'"), run("classify 45 --omega"));
    assert_eq!(run("show --quotients '<1,2,1>.'"), run("show --quotients 1,2,1"));
}

#[test]
fn a_root_or_a_side_that_could_be_misread_is_refused() {
    assert!(refusal(r"classify '\sqrt[3]{8}'", 2).contains("only square roots"));
    assert!(refusal("recognise '√2n'", 2).contains("put brackets"));
    assert!(refusal("show --quotients 'a_{n+1}'", 2).contains("subscript"));
    for side in [r"2\sqrt{D}", "sqrt13", "SQRT(5)", "root(5)", "GoldenRatio"] {
        assert!(refused_fraction(&format!("{side} = [1;2]"), 2).contains("cannot be checked"));
    }
    assert!(notes(r"show --fraction '[3;\overline{1^4,6}]'").contains("repeat(1,4)"));
}

#[test]
fn a_pre_period_is_refused_in_every_spelling() {
    for fraction in [
        "[1, 1, [2]]",
        "[1; 1, (2)*]",
        "[1; 1, (2)]",
        "[1; 1(2)]",
        "[1; 1 (2)]",
        "[1; 1, 2*]",
        "{2,2,{4}}",
        r"[1; 1, \overline{2}]",
        r"[1; \overline{1}, 2]",
        "[1, 1, repeat(2)]",
        "[1, 1, repeat(2,2)]",
        "[n; n, [2n]]",
        "[n; n, (2n)*]",
        "[1; 2, 3, (1, 4)*]",
        "[1; (2), (1, 4)]",
        "[1, [1, [2]]]",
    ] {
        let message = refused_fraction(fraction, 2);
        assert!(
            message.contains("does not start after a0") && message.contains("SymPy"),
            "{message}"
        );
    }
    assert!(notes("show --fraction '[n; n, (2n)]'").contains("read as arithmetic"));
}

#[test]
fn another_surd_is_said_to_be_one() {
    for (fraction, status) in [
        (r"[\overline{1,2,3}]", 2),
        ("[[2]]", 2),
        ("[0; (1)*]", 2),
        ("[2; 1, 2, 4]", 2),
        ("[3;1,1,6]", 1),
        ("[4;1,2,1,8]", 1),
        ("[n;1,1,2n]", 1),
        ("sqrt(15) + 7 = [3;1,2,1,6]", 2),
    ] {
        let message = refused_fraction(fraction, status);
        assert!(message.contains("surd of another form") && message.contains("SymPy"), "{message}");
        assert!(!message.contains("--"), "{message}");
    }
    for surd in
        ["(2+sqrt(7))/3", "1+sqrt(2)", "sqrt(7/2)", "1/sqrt(2)", "0-sqrt(2)", "sqrt(1+sqrt(2))"]
    {
        assert!(
            refusal(&format!("classify '{surd}'"), 2).contains("surd of another form"),
            "{surd}"
        );
    }
    assert!(refusal("recognise 'sqrt(n^2+sqrt(2))'", 2).contains("surd of another form"));
    assert!(!refusal("classify '(1+sqrt(7))/2'", 1).contains("--"));
}

#[test]
fn a_left_side_is_checked_or_refused() {
    for fraction in [
        r"3\sqrt{3} = [4; \overline{4, 8}]",
        "99 = [1;1,2]",
        "3 = [1;1,2]",
        r"5 & [1;1,2] \\",
        "n = [n;n,2n]",
        "sqrt(n) = [n;n,2n]",
        "sqrt(n2) = [n;n,2n]",
        "sqrt(m^2+3) = [n;n,2n]",
        "sqrt(7) = sqrt(3) = [1;1,2]",
        "[1;1,2] = sqrt(2)",
        "sqrt(D) = [2;3]",
    ] {
        assert!(
            refused_fraction(fraction, 1).contains("is not the continued fraction of"),
            "{fraction}"
        );
    }
    for fraction in [
        "sqrt(3 = [1;1,2]",
        "3+ = [1;1,2]",
        "= [1;1,2]",
        r"[1;2] \\ [2;4]",
        "[1;1,2)",
        "[3;repeat(1,4],6]",
    ] {
        refused_fraction(fraction, 2);
    }
    for polynomial in ["n = n^2+2", "sqrt(n) = n^2+2", "sqrt(D) = n^2+2", "7 = n^2+2", "n^2+2, n>1"]
    {
        refusal(&format!("recognise '{polynomial}'"), 2);
    }
    refusal("show --parity '(101]'", 2);
}

#[test]
fn lost_exponents_and_functions_are_noted() {
    for (polynomial, offer) in [
        ("k2 + 1", "k^2"),
        ("25n2-14n+2", "n^2"),
        ("x2y2+4y", "x^2*y^2"),
        ("floor(n)^2+1", "floor is read as a variable"),
        ("F(n)^2+1", "F is read as a variable"),
        ("Fibonacci[n]^2+4", "Fibonacci is read as a variable"),
    ] {
        assert!(notes(&format!("recognise '{polynomial}'")).contains(offer), "{polynomial}");
    }
    assert_eq!(rows("recognise 'k2 + 1'")[0]["status"], "unbounded");
    for arguments in ["recognise 't1^2*t2^2+2t1'", "show --period 7 --class 1 --set t3=t2"] {
        assert_eq!(notes(arguments), "");
    }
}

#[test]
fn terms_after_the_period_must_repeat_it() {
    assert_eq!(f_of("--fraction", r"[n;2n,2n,2n,\dots]"), "n^2 + 1");
    for fraction in ["[3;1,2,1,6,1,3,...]", r"[3;\overline{1,2,1,6,1,2}]", "[3;1,2,...]"] {
        assert!(refused_fraction(fraction, 2).contains("period"), "{fraction}");
    }
}

#[test]
fn a_d_may_be_given_by_its_field_or_its_equation() {
    for (text, expected) in [
        ("Q(sqrt(229))", &["229"][..]),
        (r"K = \mathbb{Q}(\sqrt{7})", &["7"]),
        ("x^2 - 61*y^2 = 1", &["61"]),
        (r"X^{2}-94Y^{2}=\pm 1", &["94"]),
        ("13^(1/2)", &["13"]),
        ("2, 3, 5", &["2", "3", "5"]),
        ("10^2 ± 2", &["102", "98"]),
    ] {
        assert_eq!(column(&rows(&format!("unit {}", quoted(text))), "d"), expected, "{text}");
    }
    for text in ["x^2 - 61y^2 = 3", "1,000", "123,127,131", "13^(1/3)"] {
        refusal(&format!("unit {}", quoted(text)), 2);
    }
    for text in ["n^2 ± 2", r"n^2 \pm 2"] {
        let polynomials = column(&rows(&format!("recognise {}", quoted(text))), "polynomial");
        assert_eq!(polynomials, ["n^2 + 2", "n^2 - 2"]);
    }
    let oeis = "123,127,131,139,151,163,167,488,\n";
    assert_eq!(succeed(&mut command("unit --format json"), oeis).lines().count(), 8);
}

#[test]
fn a_message_gives_the_true_cause() {
    for (arguments, status, cause) in [
        ("recognise '(n^2+1)/25'", 1, "25*n + 7 for n, or 25*n + 18 for n"),
        ("show --quotients 1,1,2s,2s,1,1 --set a0=16", 1, "a0 = 16 for every s"),
        ("classify 'prime(n)' --set n=1..6", 2, "--prime"),
        ("unit 'fibonacci(n)' --set n=3..9", 2, "repeat(1,m)"),
        ("unit 'binomial(n,2)' --set n=3..9", 2, "functions"),
        ("show --quotients 1,2,2,2", 2, "error: not a palindrome"),
    ] {
        let message = refusal(arguments, status);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    for polynomial in ["n^2+r", "2n^2+r"] {
        assert!(!refusal(&format!("show --polynomial {polynomial}"), 1).contains("--max"));
    }
    let several = refusal("steps --polynomial n^2+2 --set n=1..3", 2);
    run(&format!("steps --polynomial n^2+2 {}", advice(&several, "as with ", "\n")));
}

/// What stands in `message` between `before` and `after`, or the end of the line.
fn advice<'a>(message: &'a str, before: &str, after: &str) -> &'a str {
    let (_, rest) = message.split_once(before).unwrap_or_else(|| panic!("{message}"));
    rest.lines().next().unwrap().split(after).next().unwrap()
}

#[test]
fn the_advice_of_a_message_works() {
    for (fraction, d) in [("[3;1,1,6]", "17"), ("[4; (1, 2, 1, 7)*]", "14"), ("[4;1,2,1,8]", "14")]
    {
        let message = refused_fraction(fraction, 1);
        assert_eq!(d_of_fraction(advice(&message, "these quotients has ", "\n")), d);
    }
    for fraction in ["[3;1,1,1,1,6]", "4,2,2,7", "[1;2,]", r"[n;\overline{n,2n}]"] {
        let message = refusal(&format!("show --quotients {}", quoted(fraction)), 2);
        run(&format!("show {} {}", advice(&message, "give it with ", ","), quoted(fraction)));
        let quotients = advice(&message, "its quotients give ", "\n").replace(" with ", " ");
        run(&format!("show --quotients {quotients}"));
    }
    assert!(!refusal("show --quotients '[3;1,1,6]'", 2).contains("--fraction"));
    let message = refusal("show --quotients 1,2,1,6", 2);
    run(&format!("show --quotients {}", advice(&message, "and give ", "\n")));

    for quotients in ["1,1", "s,s", "a,b,a"] {
        let message = refusal(&format!("show --quotients {quotients}"), 1);
        let other_form =
            output(&mut command(&format!("show --quotients {quotients} --omega")), b"");
        assert_eq!(message.contains("with --omega"), other_form.status.success(), "{message}");
        run(advice(&message, "`fp-gen ", "`"));
    }
    for family in [
        "--quotients a,b,a",
        "--polynomial n^2+r",
        "--polynomial '(m+1)^2-2r'",
        "--fraction '[s;3,2s]'",
    ] {
        let message =
            String::from_utf8(output(&mut command(&format!("show {family}")), b"").stderr).unwrap();
        let values = advice(&message, "--set ", ", or ").split(' ').next().unwrap();
        let followed = output(&mut command(&format!("show {family} --set {values}")), b"");
        assert!(followed.status.success(), "{message}{followed:?}");
    }
    assert!(!refused_fraction("[n;n,n,2n]", 1).contains("--set"));
    let power = notes("recognise 'k2 + 1'");
    assert_eq!(
        rows(&format!("recognise '{} + 1'", advice(&power, "write ", "\n")))[0]["status"],
        "periodic"
    );
    let unset = refusal("eval --period 5 --class 1", 2);
    run(&format!("eval --period 5 --class 1 {}", advice(&unset, "add ", ", for")));
}

#[test]
#[ignore = "needs python3 with SymPy"]
fn the_tool_that_a_message_names_does_the_job() {
    let reduce = advice(&refused_fraction("[1, 1, [2]]", 2), "SymPy's ", " ").to_owned();
    let expand = advice(&refusal("classify '(2+sqrt(7))/3'", 2), "SymPy's ", " ").to_owned();
    let value = advice(&refused_fraction("[3;1,1,6]", 1), "continued fraction: ", ". ").to_owned();
    let script = format!(
        "from sympy import *\nprint({reduce}([1, 1, [2]]), {expand}((2 + sqrt(7))/3), {expand}(sympify('{value}')))"
    );
    let printed = succeed(Command::new("/usr/bin/python3").arg("-"), &script);
    assert_eq!(printed, "(sqrt(2) + 2)/2 [[1, 1, 1, 4]] [3, [1, 1, 6]]\n");
}
