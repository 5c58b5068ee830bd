//! LaTeX is typeset, and the pages are read back.

use crate::support::{column, rows, run, succeed};
use std::collections::HashMap;
use std::fs;
use std::process::Command;

/// The words of the typeset fragments, once they are known to be inside the margins.
fn typeset(class: &str, fragments: &[String]) -> String {
    typeset_in(class, "", fragments, |input| input)
}

/// Typesets the fragments after `preamble`, and returns their words. `place` gives the LaTeX around
/// each `\input`.
fn typeset_in(
    class: &str,
    preamble: &str,
    fragments: &[String],
    place: impl Fn(String) -> String,
) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut document = format!(
        "\\documentclass{class}\\usepackage{{amsmath,amssymb,booktabs,longtable,amsthm}}{preamble}\\pagestyle{{empty}}\\begin{{document}}\n"
    );
    // The margins, in points from the left edge of the paper.
    document +=
        "\\typeout{MARGINS \\the\\dimexpr1in+\\oddsidemargin\\relax\\space\\the\\textwidth}\n";
    for (number, arguments) in fragments.iter().enumerate() {
        fs::write(folder.path().join(format!("part{number}.tex")), run(arguments)).unwrap();
        document += &place(format!("\\input{{part{number}}}\n"));
    }
    fs::write(folder.path().join("main.tex"), document + "\\end{document}\n").unwrap();
    let tool = |line: &str| succeed(Command::new("sh").args(["-c", line]).current_dir(&folder), "");
    let log = tool(
        "pdflatex -interaction=nonstopmode -halt-on-error main && pdflatex -interaction=nonstopmode main",
    );
    let last_run = log.rsplit("This is pdfTeX").next().unwrap();
    assert!(!last_run.contains("undefined"), "{class}: {last_run}");
    assert!(
        !log.contains("Overfull"),
        "{class}: {}",
        log.split_once("Overfull").unwrap().1.chars().take(400).collect::<String>()
    );

    // The log is no proof, so measure where the words are.
    let points = |text: &str| text.trim_end_matches("pt").parse::<f64>().unwrap() * 72.0 / 72.27;
    let margins: Vec<f64> =
        log.split("MARGINS ").nth(1).unwrap().split_whitespace().take(2).map(points).collect();
    for word in tool("pdftotext -bbox main.pdf -").lines().filter(|line| line.contains("<word")) {
        let edge = |name: &str| {
            word.split(name).nth(1).unwrap().split('"').nth(1).unwrap().parse::<f64>().unwrap()
        };
        assert!(
            edge("xMin") > margins[0] - 1.0 && edge("xMax") < margins[0] + margins[1] + 1.0,
            "{class}: {word}"
        );
    }
    tool("pdftotext -raw main.pdf -")
}

/// The text of a PDF on one line, with hyphenated words joined.
fn words(text: &str) -> String {
    text.replace("-\n", "").replace('\n', " ")
}

const CLASSES: [&str; 3] = ["{article}", "{amsart}", "[12pt,oneside]{amsart}"];

fn awkward() -> Vec<String> {
    let long = "10^199+7";
    [
        "emit latex --period 41 --class 1000",
        "emit latex --period 42 --class 1000 --caption 'Supercalifragilisticexpialidocious_and_then_some_more_of_the_same_without_any_space_in_it'",
        "emit latex --parity 10011001 --join 10111101",
        "emit latex --parity 000 --join 111 --expand",
        "emit latex --period 6 --omega",
        "emit latex --quotients s,s --omega",
        "emit latex --polynomial n^2+4 --solution 3",
        "emit latex --polynomial a^2*b^2+4b",
        "emit latex --polynomial n^2+61",
        "emit latex --polynomial n^2-4 --proof",
        "emit latex --period 8 --omega --proof",
        "emit latex --quotients 'u^2-7u+11,2s-2u,u^2-7u+11' --set t0=u^2+9 --proof",
        "emit latex --quotients 'repeat(1,60)' --solution 2 --proof",
        "emit latex --quotients 1,2,1 --quotients 2,2 --proof",
        "steps 94 --format latex",
        "steps --period 5 --class 3 --format latex",
        "emit latex --fraction '[b(1+2b*n)+n; b, 2b, b(1+2b*n)+n, 2b, b, 2b(1+2b*n)+2n]'",
        "emit latex --quotients a,2b,a",
        "members --quotients 'repeat(1,60)' --limit 3 --format latex",
        "members --quotients 1,2,3,4,5,6,7,8,9,10,11,12,11,10,9,8,7,6,5,4,3,2,1 --limit 3 --format latex",
        "recognise n^2+2 n^2-2 n^2+3 n^2+4 --format latex",
        "recognise n^2+64 '(b(1+2b*n)+n)^2+2(1+2b*n)' --format latex",
        "unit 2..30 --columns d,unit,regulator --format latex",
        "emit latex --period 12 --class 1 --expand-continuants",
        "emit latex --quotients 2s+1,2,2s+1,1,1,2s+1,2,2s+1 --set t0=s --expand",
        "emit latex --quotients '2(t_1-1)(lambda-2)(a_rather_long_name+1)(another_long_name^12+3)+1'",
        &format!("emit latex --quotients '2({long}),4,2({long})'"),
        &format!("emit latex --quotients '2({long})s+2' --expand"),
        "list --period 15 --format latex",
        "list --period 90..99 --count --format latex",
        "members --quotients 1,2,1 --limit 150 --squarefree --format latex",
        "classify 2 61 94 1000003 10^40+1 --format latex",
        "unit 2 45 61 94 --format latex",
        "unit 61 1000099 10^40+1 100000007 --format latex",
        "search --period 30 --max 3000 --format latex",
        "eval --period 5 --set t0=9,t1=1,t2=2 --format latex",
        "verify --period 4 --max 100 --format latex",
        "eval --quotients 2s+1,2,2s+1,1,1,2s+1,2,2s+1 --set t0=s,s=1..10 --format latex",
        "emit latex --period 21 --class 5 --set t1=0..1,t2=9..10,t3=1,t4=1,t5=1,t6=1,t7=1,t8=1,t9=1,t10=1",
    ]
    .map(String::from)
    .into()
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn periods_1_to_9_and_awkward_cases_share_a_document_within_its_margins() {
    let fragments: Vec<String> = (1..=9)
        .map(|period| format!("emit latex --period {period} --label p{period}"))
        .chain(awkward())
        .collect();
    for class in CLASSES {
        let text = typeset(class, &fragments);
        assert_eq!(
            words(&text).matches("arises in this way").count(),
            9 + 1 + 1 + 1 + 1 + 5,
            "{class}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn growing_periods_stay_within_the_margins() {
    let requests = [
        "emit latex --proof --polynomial '(2^k+3)^2-8'",
        "emit latex --proof --polynomial '((2a+1)^k+a)^2+2a+1'",
        "emit latex --proof --polynomial '(b(1+2b*n)^k+n)^2+2(1+2b*n)^k'",
        "emit latex --proof --omega --polynomial '(2^k+7)^2+4*2^k'",
        "emit latex --proof --omega --polynomial '(2^k-3)^2+20*2^k'",
        "emit latex --proof --quotients 'x,repeat([y+1,2x,3,2x,y+1],2m+1),x'",
        "recognise '(2^k+3)^2-8' '(2^k-3)^2+20*2^k' n^2+4 --omega --format latex",
        "steps --polynomial '((2a+1)^k+a)^2+2a+1' --format latex",
        "steps --quotients '3,repeat([1,2],m),1,3' --format latex",
    ];
    let narrow = requests.map(|request| format!("{request} --width 229pt"));
    for (class, fragments) in
        [("{amsart}", requests.map(String::from)), ("[twocolumn]{article}", narrow)]
    {
        // A long table cannot stand in one of two columns.
        let count = if class == "{amsart}" { fragments.len() } else { 6 };
        let text = words(&typeset(class, &fragments[..count]));
        assert_eq!(text.matches("and the period is").count(), 8, "{class}");
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn the_width_option_serves_two_columns() {
    let fragments: Vec<String> = awkward()
        .into_iter()
        .chain(["emit latex --period 9".into()])
        .map(|arguments| arguments + " --width column")
        .collect();
    for class in ["[twocolumn]{article}", "[twocolumn]{amsart}"] {
        assert!(typeset(class, &fragments).contains("1766319049"));
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn every_coefficient_of_period_9_is_on_the_page() {
    let text = typeset("{amsart}", &["emit latex --period 9 --expand".into()]);
    // A coefficient is the number after a sign or an equals sign.
    let coefficients = |text: &str| {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for term in text.split(['+', '=']).map(str::trim_start) {
            *counts.entry(term.chars().take_while(char::is_ascii_digit).collect()).or_default() +=
                1;
        }
        counts
    };
    let families = rows("show --period 9 --expand");
    let polynomials = families
        .iter()
        .flat_map(|family| ["a0", "F", "C", "H"].map(|key| family[key].as_str().unwrap()));
    let (found, expected) =
        (coefficients(&text), coefficients(&polynomials.collect::<Vec<_>>().join("=")));
    assert!(expected.values().sum::<usize>() > 11 * 4184);
    for (coefficient, count) in expected {
        assert!(found.get(&coefficient).is_some_and(|&found| found >= count), "{coefficient}");
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn long_numbers_keep_every_digit_across_lines_and_pages() {
    for arguments in
        ["members --quotients 1,2,1,1,1,1,2,1 --from 7^116 --limit 12", "unit 1000000007"]
    {
        let text = typeset("{article}", &[format!("{arguments} --format latex")]);
        // Headers are repeated on each page, and have no digits.
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        for value in rows(arguments)
            .iter()
            .flat_map(|row| ["d", "x", "y"].map(|key| row[key].as_str().unwrap().to_owned()))
        {
            assert!(digits.contains(&value), "{value}");
        }
        assert!(text.matches('\u{c}').count() > 1 && text.matches("Values").count() > 1);
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn a_caption_shows_as_typed() {
    let text = typeset(
        "{article}",
        &[r"list --period 3 --format latex --caption '5% & #1 \input{x} $a$ <b|c> --- a_b'".into()],
    );
    assert!(text.contains(r"5% & #1 \input{x} $a$ <b|c> --- a"), "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn standalone_documents_compile() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in [
        "emit latex --period 4",
        "unit 61 --format latex --width column",
        "show --quotients 1 --format latex",
    ] {
        fs::write(folder.path().join("main.tex"), run(&format!("{arguments} --standalone")))
            .unwrap();
        let log = succeed(
            Command::new("pdflatex")
                .args(["-interaction=nonstopmode", "main"])
                .current_dir(&folder),
            "",
        );
        assert!(log.contains("Output written") && !log.contains("Overfull"));
    }
}

#[test]
fn formulas_have_no_clutter() {
    let source = run("emit latex --quotients '1*s-1+(2),(2*(u)),s+1' --set s=2v,t0=1-v")
        + &run("emit latex --parity 0 --join 1 --set t0=3-c --expand");
    for expected in [
        "[a_0; \\overline{2v + 1, 2u, 2v + 1, 2a_0}]",
        "a_0 &= c - c^2 - 2ct_1 + 6t_1 + 6,",
        "\\usepackage{amsmath,amssymb,booktabs,longtable}",
    ] {
        assert!(source.contains(expected), "{expected}: {source}");
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn a_period_takes_few_pages() {
    for (periods, most) in [("9", 1), ("13", 3), ("1..9", 10)] {
        let text = typeset("{article}", &[format!("emit latex --period {periods}")]);
        assert!(text.matches('\u{c}').count() <= most, "{periods}");
    }
    let text = typeset("{article}", &["emit latex --period 9 --layout families".into()]);
    assert_eq!(words(&text).matches("is the least solution of").count(), 11);
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn tables_fit_slides() {
    let fragments = [
        "emit latex --period 8",
        "emit latex --period 9",
        "emit latex --period 5 --set t1=0..1,t2=0..1",
        "emit latex --period 8 --class 1",
        "unit 2 45 61 94 --format latex",
        "verify --period 4 --max 100 --format latex",
    ]
    .map(String::from);
    let frame = |input| format!("\\begin{{frame}}[allowframebreaks]{input}\\end{{frame}}\n");
    let slides = typeset_in("[10pt,aspectratio=169]{beamer}", "", &fragments, frame);
    assert!(slides.contains("24341") && slides.contains("29718"));
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn statements_are_numbered_and_cited() {
    let fragments = [
        "emit latex --quotients 2s,2s --label a",
        "emit latex --period 5 --environment theorem --label b",
        "emit latex --period 4 --layout families --environment theorem --label c",
        "emit latex --period 3 --label d",
        "emit latex --period 2..6 --environment theorem --label e",
    ]
    .map(String::from);
    let preamble = r"\newtheorem{theorem}{Theorem}\AtEndDocument{\par cited
        \ref{a}, \ref{b}, \ref{b-table}, \ref{c}, \ref{c-3}, \ref{d}, \ref{e}, \ref{e-6}, \ref{e-3-table},
        \ref{e-6-table}, \ref{released}.}";
    let section = |input| format!("\\setcounter{{section}}{{6}}\\section{{S}}{input}");
    // A fragment of the last release comes first, and shares the numbers of families with the others.
    let released = include_str!("released/statement.tex");
    let preamble = format!(
        "{preamble}\\begin{{filecontents}}{{released.tex}}\n{released}\\end{{filecontents}}\n\\AtBeginDocument{{\\input{{released}}}}"
    );
    let text = words(&typeset_in("{article}", &preamble, &fragments, section));
    for expected in
        ["cited 2, 1, 1, 2, 4, 3, 5, 5, 3, 5, 1.", "Family 3 (Period 3, class 1)", "Tables 3 to 5"]
    {
        assert!(text.contains(expected), "{expected}: {text}");
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn fragments_work_with_hyperref_cleveref_and_includeonly() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    let tool = |line: &str| succeed(Command::new("sh").args(["-c", line]).current_dir(&folder), "");
    let chapter =
        |requests: &[&str]| String::from_iter(requests.iter().map(|request| run(request)));
    write(
        "one.tex",
        chapter(&[
            "emit latex --quotients 2s,2s --label a",
            "unit 2..150 --format latex --label b",
        ]),
    );
    write(
        "two.tex",
        chapter(&[
            "unit 2 3 --format latex --label c",
            "classify 2..50 --format latex --width column --label d",
            "emit latex --period 5 --environment theorem --label e",
            "emit latex --quotients 2s --label f",
        ]),
    );
    for only in ["", r"\includeonly{two}"] {
        write(
            "main.tex",
            format!(
                r"\documentclass{{article}}\usepackage{{amsmath,amssymb,booktabs,longtable,amsthm,hyperref,cleveref}}
                \newtheorem{{theorem}}{{Theorem}}{only}\begin{{document}}
                Cited: \Cref{{a,f}}; \autoref{{f}}; \cref{{b}}; \cref{{c}}; \cref{{d}}; \cref{{e}}; \cref{{e-table}}.
                \include{{one}}\include{{two}}\end{{document}}"
            ),
        );
        let log = tool(
            "pdflatex -interaction=nonstopmode -halt-on-error main > log && pdflatex -halt-on-error main",
        );
        assert!(!log.contains("undefined") && !log.contains("same identifier"), "{log}");
        let text = words(&tool("pdftotext -raw -l 1 main.pdf -"));
        let cited =
            "Cited: Families 1 and 2; Family 2; table 1; table 2; table 3; theorem 1; table 4.";
        assert!(text.contains(cited), "{text}");
    }
}

#[test]
#[ignore = "needs pdflatex and poppler"]
fn no_heading_is_left_at_the_foot_of_a_page() {
    // Each fragment starts with ever less room on its page, once after a section's heading.
    let sweep = |input: String| -> String {
        let page = |(points, heading)| {
            format!(
                "\\clearpage x\\par\\vspace{{\\dimexpr\\textheight-{points}pt}}x\\par{heading}{input}"
            )
        };
        (20..130)
            .step_by(7)
            .flat_map(|points| [(points, ""), (points, r"\section{Heading}")])
            .map(page)
            .collect()
    };
    let fragments = [
        "emit latex --period 7 --class 1",
        "emit latex --period 7 --environment theorem",
        "emit latex --polynomial n^2+4 --environment theorem",
        "list --period 13 --format latex --width column",
    ];
    let preamble = r"\newtheorem{theorem}{Theorem}";
    let text = typeset_in("{article}", preamble, &fragments.map(String::from), sweep);
    let last_lines = Vec::from_iter(text.split('\u{c}').filter_map(|page| page.lines().last()));
    assert!(last_lines.len() >= 10, "only {} pages", last_lines.len());
    for last in last_lines {
        // The heading of a theorem runs into its first line, which may end a page as any line may.
        let is_alone =
            ["Period", "Theorem"].iter().any(|heading| last.contains(heading)) && last.len() < 30;
        let is_heading = is_alone
            || last.contains("Heading")
            || ["Table", "Class", "Values"].iter().any(|heading| last.starts_with(heading));
        assert!(
            !is_heading
                && !["let", "then", "Moreover,"].iter().any(|lead_in| last.ends_with(lead_in)),
            "{last}"
        );
    }
}

/// Fragments of the kinds that authors write every day.
fn everyday() -> [&'static str; 26] {
    [
        "emit latex --general --environment lemma",
        "emit latex --polynomial n^2+1 --proof --using lem:pell",
        "emit latex --period 5 --proof --using lem:pell",
        "steps --polynomial n^2-2 --format latex",
        "emit latex --polynomial n^2-2 --environment theorem --names F=D,C=x,H=y",
        "emit latex --polynomial n^2+4 --omega --environment theorem --label a",
        "emit latex --polynomial a^2*b^2+4b",
        "emit latex --polynomial '(b(1+2b*n)+n)^2+2(1+2b*n)' --width 240pt",
        "emit latex --period 1..9 --environment theorem",
        "emit latex --period 13",
        "emit latex --omega --polynomial '(2^k+3)^2-8' --proof",
        "emit latex --polynomial '(b(1+2b*n)^k+n)^2+2(1+2b*n)^k' --proof",
        "emit latex --quotients 'repeat(1,m)' --proof --using lem:pell",
        "find --period 10 --congruent '5 mod 8' --cube --limit 4 --format latex",
        "find --through 94 --format latex",
        "emit latex --period 5 --omega --expand",
        "emit latex --period 9 --class 9",
        "emit latex --quotients a,2b,a",
        "emit latex --quotients 'repeat(1,60)'",
        "emit latex --period 5 --set t1=0..1,t2=0..1",
        "members --quotients 1,2,1 --limit 100 --squarefree --format latex",
        "members --quotients 1,2,3,4,5,6,7,8,9,10,11,12,11,10,9,8,7,6,5,4,3,2,1 --limit 3 --format latex",
        "recognise n^2+4 n^2+3 --format latex",
        "unit 2 45 61 94 --format latex --columns d,unit,regulator --caption-tex 'Units of $K$'",
        "classify 61 94 --format latex",
        "list --period 9 --format latex",
    ]
}

#[test]
fn an_everyday_fragment_defines_nothing_and_has_short_lines() {
    for arguments in everyday() {
        let source = run(arguments);
        for command in ["fpgen", r"\def", "command", r"\let", "makeatletter", r"\if", "penalty"] {
            assert!(!source.contains(command), "{arguments}: {command}");
        }
        let is_prose = |line: &&str| {
            !line.starts_with('%') && !line.contains(r"\label") && !line.ends_with(r"\\")
        };
        assert!(source.lines().filter(is_prose).all(|line| line.len() <= 110), "{source}");
    }
}

#[test]
#[ignore = "needs pandoc"]
fn pandoc_converts_every_formula() {
    let labelled =
        ["emit latex --polynomial n^2+1 --label a --proof", "unit 2..150 --format latex"];
    for arguments in everyday().into_iter().chain(labelled) {
        let source = run(arguments);
        let html = succeed(
            Command::new("pandoc").args(["-f", "latex", "--mathml", "--fail-if-warnings"]),
            &source,
        );
        let body = String::from_iter(source.lines().filter(|line| !line.starts_with('%')));
        let displays = body.replace(r"\\", "").matches(r"\[").count()
            + body.matches(r"\begin{align*}").count();
        assert_eq!(html.matches(r#"<math display="block""#).count(), displays, "{arguments}");
        // Pandoc keeps the source of each formula that it converts. It may repeat a caption or a heading.
        let bare = |text: &str| String::from_iter(text.split_whitespace());
        let converted = bare(
            &html
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&#39;", "'")
                .replace("&amp;", "&"),
        );
        for formula in body.split('$').skip(1).step_by(2).map(bare) {
            assert!(
                converted.contains(&format!(">{formula}</annotation>")),
                "{arguments}: {formula}"
            );
        }
        assert_eq!(
            html.matches("<table").count(),
            body.matches(r"\bottomrule").count(),
            "{arguments}"
        );
    }
}

#[test]
fn a_column_with_one_value_moves_to_the_caption() {
    let members = "members --quotients 1,2,1 --limit 3 --format latex";
    let source = run(members).replace("\n ", "");
    assert!(
        source.contains(r"\overline{1, 2, 1, 2a_0}") && source.contains("In every row, $y = 4$.}"),
        "{source}"
    );
    assert!(source.contains(r"$0$ & $3$ & $14$ & $15$ \\"), "{source}");
    assert!(
        run(&format!("{members} --caption Mine"))
            .contains("\\end{tabular}\n\n\\smallskip\nIn every row, $y = 4$.")
    );
    assert!(run(&format!("{members} --columns d,y")).contains(r"$14$ & $4$ \\"));
    assert!(
        run("members --quotients 'repeat(1,60)' --limit 2 --format latex")
            .contains(r"\underbrace{1, \dots, 1}_{60}")
    );
    // A value of F is called the least only where that is proved.
    assert!(run("emit latex --period 6").contains("$418$"));
    for options in ["--period 19", "--period 6 --set t1=3"] {
        let source = run(&format!("emit latex {options}"));
        assert!(source.contains("Example of $F$") && !source.contains("Least"), "{options}");
    }
}

#[test]
fn a_regulator_is_rounded_to_the_digits_that_are_asked_for() {
    let exact = column(&rows("unit 2..700 1000099 100000007 --columns regulator"), "regulator");
    for digits in [1, 2, 3, 7] {
        let rounded = column(
            &rows(&format!("unit 2..700 1000099 100000007 --columns regulator --digits {digits}")),
            "regulator",
        );
        for (exact, rounded) in exact.iter().zip(rounded) {
            let expected = format!("{:.*e}", digits - 1, exact.parse::<f64>().unwrap());
            assert_eq!(rounded.parse::<f64>(), expected.parse(), "{exact}");
            let significant = rounded.trim_start_matches(['0', '.']).replace('.', "");
            assert!(significant.len() == digits || !rounded.contains('.'), "{rounded}");
        }
    }
    assert!(
        run("members --quotients 1,2,1 --limit 1 --squarefree --columns regulator --digits 3")
            .ends_with(" 3.40\n")
    );
}
