//! Lean checks the theorems of `emit lean`, and rejects false ones.

use super::claims::random_family;
use super::theorems::typed_families;
use crate::support::{command, output, refusal, run, succeed};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// Compiles `source` as the module `name` in `folder`, whose other modules it may import.
fn compile(folder: &Path, name: &str, source: &str) {
    fs::write(folder.join(format!("{name}.lean")), source).unwrap();
    let mut lean = Command::new("lean");
    lean.args(["-o", &format!("{name}.olean"), &format!("{name}.lean")]).env("LEAN_PATH", folder);
    assert_eq!(succeed(lean.current_dir(folder), ""), "");
}

/// The folder that has the general part as the compiled module `General`.
fn project() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lean");
        fs::create_dir_all(&folder).unwrap();
        compile(&folder, "General", &run("emit lean --general"));
        folder
    })
}

/// The families of several requests in one file, so that Lean starts once.
struct File {
    source: String,
    /// The number of the line on which each request's part begins, with the request's options.
    parts: Vec<(usize, String)>,
}

/// What Lean says about one place of a file.
#[derive(Debug)]
struct Message {
    /// The options of the request that the place belongs to.
    options: String,
    is_error: bool,
    text: String,
}

/// The text of the families of a request, without the general part.
fn families(options: &str) -> String {
    let emitted = run(&format!("emit lean {options}"));
    let settings = emitted.find("## Settings for the families").unwrap();
    emitted[settings..][emitted[settings..].find("\nnamespace ").unwrap()..].into()
}

impl File {
    fn new() -> Self {
        Self { source: run("emit lean --period 1 --name first --using General"), parts: Vec::new() }
    }

    fn add(&mut self, options: &str, families: &str) {
        let part = self.parts.len();
        self.parts.push((self.source.lines().count() + 1, options.into()));
        self.source += &format!("\nnamespace Part{part}\n{families}\nend Part{part}\n");
    }

    fn check(&self) -> Vec<Message> {
        let mut lean = Command::new("lean");
        lean.env("LEAN_PATH", project());
        let printed =
            output(lean.args(["--json", "-DmaxErrors=1000", "--stdin"]), self.source.as_bytes());
        let message = |json: &serde_json::Value| {
            let line = json["pos"]["line"].as_u64().unwrap() as usize;
            let part = self.parts.iter().rfind(|(start, _)| *start <= line);
            Message {
                options: part.map_or("the general theorem".into(), |(_, options)| options.clone()),
                is_error: json["severity"] != "information",
                text: format!(
                    "{}\n{:.600}",
                    self.source.lines().nth(line - 1).unwrap(),
                    json["data"].as_str().unwrap()
                ),
            }
        };
        let messages = Vec::from_iter(
            crate::support::json(std::str::from_utf8(&printed.stdout).unwrap()).iter().map(message),
        );
        assert!(
            printed.status.success() || messages.iter().any(|message| message.is_error),
            "{printed:?}"
        );
        messages
    }
}

/// Lean accepts each theorem of every family of `requests`, with no warning and no axioms but
/// Lean's three.
fn assert_accepted(requests: impl IntoIterator<Item = String>) {
    let (mut file, mut theorems) = (File::new(), 0);
    for options in requests {
        let emitted = families(&options);
        let mut text = emitted.clone();
        let mut namespace = "";
        for line in emitted.lines() {
            namespace = line.strip_prefix("namespace ").unwrap_or(namespace);
            if let Some(theorem) =
                line.strip_prefix("theorem ").and_then(|rest| rest.split(' ').next())
            {
                text += &format!("#print axioms {namespace}.{theorem}\n");
                theorems += 1;
            }
        }
        file.add(&options, &text);
    }
    let (errors, reports): (Vec<_>, Vec<_>) =
        file.check().into_iter().partition(|message| message.is_error);
    let errors = errors.iter().map(|Message { options, text, .. }| format!("{options}\n{text}\n"));
    assert_eq!(String::from_iter(errors), "");
    assert_eq!(reports.len(), theorems);
    for Message { options, text, .. } in reports {
        let axioms = text
            .split_once("depends on axioms: ")
            .unwrap_or_default()
            .1
            .split(['[', ']', ','])
            .map(str::trim);
        assert!(
            axioms
                .into_iter()
                .all(|axiom| ["", "propext", "Classical.choice", "Quot.sound"].contains(&axiom)),
            "{options}: {text}"
        );
    }
}

#[test]
#[ignore = "needs lean"]
fn families_of_every_source_are_proved() {
    let typed = typed_families().into_iter().map(|(options, _)| options);
    let others = [
        "--period 1..4",
        "--period 1..3 --omega",
        "--period 8 --class 3",
        "--parity 0,1,1,0 --omega",
        "--parity 0,0,0 --join 1,0,1",
        "--period 3 --expand",
        "--period 4 --class 1 --expand --omega",
        "--fraction '[3;1,1,1,1,6]'",
        "--fraction '[1;1]'",
        "--quotients '5-s,2,5-s'",
        "--quotients 2a-2b,2a-2b",
        "--quotients 1,2s,1 --set t0=2",
        "--quotients 's^2-7s+13,2,s^2-7s+13' --set t0=s",
        "--quotients 1,3,3,1 --set t0=s-8",
        "--quotients 2,4,s,3,2,2,3,s,4,2 --set t0=s^3-13s+1",
        "--quotients 2fun,2h,2h,2fun --name end",
        "--quotients 2unit,2residues,2unit",
        "--period 6 --vars d,b,c",
        "--period 54 --class 3",
        "--quotients 1,s,2,s,1 --set t0=s^2+1",
        "--quotients 2s+1,1,1,1,1,2s+1 --set t0=1",
        "--quotients 2s+1,1,1,1,1,2s+1 --set a0=20s^2+57s+33",
        "--quotients s-3,s^2-1,s^2-1,s-3 --set t0=0",
        "--quotients 3,5,5,3",
        "--polynomial '(m*n+3)^2-3'",
    ];
    let is_for_lean =
        |options: &String| !options.contains("--solution") && !options.contains("--width");
    assert_accepted(typed.filter(is_for_lean).chain(others.map(String::from)));
}

#[test]
#[ignore = "needs lean"]
fn random_families_are_proved() {
    let mut random = fastrand::Rng::with_seed(24);
    let options =
        (0..).map(|trial| random_family(&mut random, &["s", "u"][..1 + trial % 2]).options());
    let is_stated =
        |options: &String| output(&mut command(&format!("show {options}")), b"").status.success();
    assert_accepted(options.filter(is_stated).take(40));
}

#[test]
#[ignore = "needs lean"]
fn growing_families_are_proved() {
    let others = [
        "--omega --polynomial '(2^k*3^k+7)^2-24'",
        "--omega --polynomial '((-2)^k+3)^2-8' --set k=2m",
        "--omega --polynomial '(length^fun+length-1)^2+4length'",
        "--polynomial '((3^k+1)/2)^2+3^k'",
        "--polynomial '(5a^k+3)^2-8'",
        "--omega --polynomial '(q*(q*r+1)^j+r)^2+4*(q*r+1)^j'",
        "--fraction '[2^(k-1)+1; run(i,k,[2^i,2^(k-1-i)]), 2^k+1]'",
    ];
    let proved = super::growing::KNOWN.iter().filter(|known| !known.rows.is_empty());
    let formulas = proved.map(|known| format!("--polynomial {}", known.options));
    let blocks = super::growing::BLOCKS.map(|list| format!("--quotients {list}"));
    assert_accepted(formulas.chain(blocks).chain(others.map(String::from)));
}

#[test]
#[ignore = "needs lean"]
fn a_theorem_says_what_the_statement_says_and_a_changed_one_is_rejected() {
    const SHANKS: &str = "--omega --polynomial '(2^k+3)^2-8' --name f";
    let mut file = File::new();
    let stated = [
        ("--polynomial n^2-2 --name f", "example : ∀ n : Int, 3 ≤ n → Pell.IsLeast (n^2 - 2) 1 (n^2 - 1) n := f.least
example : Pell.SqrtFraction 23 4 [1, 3, 1, 8] := f.fraction 5 (by decide)
example : Pell.SqrtShortest 23 4 [1, 3, 1, 8] := f.shortest 5 (by decide)
example : ∀ n : Int, 3 ≤ n → Pell.IsFieldUnit (n^2 - 2) (2*(n^2 - 1)) (2*n) := f.unit
example : ∀ n : Int, 3 ≤ n → (n % 2 = 0 → (n^2 - 2) % 4 = 2) ∧ (n % 2 = 1 → (n^2 - 2) % 4 = 3) := f.residues"),
        ("--polynomial n^2+1 --name f", "example : ∀ n : Int, 1 ≤ n → n^2 + 1 ≠ 5 → Pell.IsFieldUnit (n^2 + 1) (2*n) (2*1) := f.unit
example : Pell.IsFieldUnit 5 1 1 := f.unit_cubed_at_5.1"),
        ("--polynomial 4n^2+4n+5 --name f", "example : Pell.IsFieldUnit 13 3 1 := f.unit 1 (by decide)"),
        // √21 = [4; 1, 1, 2, 1, 1, 8]. The last hypothesis of `least` follows from the others.
        ("--period 6 --class 7 --name f", "example : Pell.IsLeast 21 1 55 12 := f.least 3 0 0 0 (by decide) (by decide) (by decide) (by decide) (f.no_collapse 3 0 0 0 (by decide) (by decide) (by decide) (by decide))"),
        ("--period 3", "example : ∀ d a0 period, Pell.SqrtShortest d a0 period → period.length = 3 → Pell.ExactlyOne [∃ t0 t1 : Int, 0 ≤ t1 ∧ 1 ≤ t0 ∧ period3_class1.F t0 t1 = d] := period3.complete"),
        (SHANKS, "example : ∀ k : Nat, 1 ≤ k → Pell.OmegaFraction ((2^k + 3)^2 - 8) (2^(k - 1) + 1) (Pell.run k (fun j => [2^j, 2^(k - 1 - j)]) ++ [2^k + 1]) := f.fraction
example : Pell.OmegaShortest 113 5 [1, 4, 2, 2, 4, 1, 9] := (f.shortest 3 (by decide)).1
example : Pell.IsLeast 113 (-4) 1552 146 := f.least 3 (by decide)"),
        ("--quotients 'repeat(1,m)' --name f", "example : Pell.SqrtFraction 13 3 [1, 1, 1, 1, 6] := f.fraction 4 1 3 (by decide) (by decide)
example : Pell.IsLeast 13 (-1) 18 5 := f.least 4 1 3 (by decide) (by decide)"),
    ];
    stated.iter().for_each(|(options, uses)| file.add("unchanged", &(families(options) + uses)));
    let changes = [
        ("--polynomial n^2-2", "3 ≤ n", "2 ≤ n"),
        ("--polynomial n^2-2", "(n^2 - 1)", "(n^2 + 1)"),
        ("--polynomial n^2-2", "(n^2 - 2)", "(n^2 - 3)"),
        ("--polynomial n^2+4 --omega", "n % 2 = 1", "n % 2 = 0"),
        ("--period 3 --class 1", "1 ≤ t0", "0 ≤ t0"),
        ("--period 5 --class 2", "^2 + 2*t0", "^2 + 4*t0"),
        ("--polynomial n^2-2", "% 4 = 3)", "% 4 = 1)"),
        ("--period 9 --class 9", "% 8 = 5)", "% 8 = 1)"),
        ("--polynomial n^2+1", "≠ 5)", "≠ 6)"),
        ("--polynomial n^2-2", "(2*(n^2 - 1))", "(2*n^2)"),
        (
            "--polynomial n^2+2",
            "Shortest (n^2 + 2) n [n, 2*n]",
            "Shortest (n^2 + 2) n [n, 2*n, n, 2*n]",
        ),
        ("--period 3", "1 ≤ t0", "2 ≤ t0"),
        ("--period 2", "period2_class1.IsValue d, ", ""),
        (SHANKS, "1 ≤ k", "0 ≤ k"),
        (SHANKS, "^2 - 8", "^2 - 4"),
        (SHANKS, "= 2*k + 1", "= 2*k + 3"),
        (SHANKS, "[2^j, 2^(k - 1 - j)]", "[2^j, 2^(k - j)]"),
        ("--omega --polynomial '(a^k+a+1)^2-4a'", "2 ≤ a", "1 ≤ a"),
        ("--quotients 'repeat(1,m)'", "1 ≤ t", "0 ≤ t"),
        ("--quotients 'repeat(1,m)'", "(-(-1)^m)", "((-1)^m)"),
    ];
    let name =
        |(options, before, after): (&str, &str, &str)| format!("{options}: {before} to {after}");
    for change @ (options, before, after) in changes {
        let right = families(options);
        assert!(right.contains(before), "{right}");
        file.add(&name(change), &right.replace(before, after));
    }
    let mut rejected = Vec::from_iter(
        file.check().into_iter().filter(|message| message.is_error).map(|message| message.options),
    );
    rejected.dedup();
    assert_eq!(rejected, changes.map(name));
}

#[test]
#[ignore = "needs lean"]
fn a_file_stands_alone_and_files_of_a_project_are_imported_together() {
    compile(project(), "Alone", &run("emit lean --period 2 --omega"));
    // The first two families have the same default name, and the last two files have a family in
    // common.
    let requests = [
        "--polynomial n^2+2",
        "--polynomial n^2-1",
        "--polynomial n^2-2 --name f",
        "--period 3",
        "--period 3 --class 1",
    ];
    let mut imports = String::new();
    for (number, options) in requests.iter().enumerate() {
        compile(
            project(),
            &format!("Part{number}"),
            &run(&format!("emit lean {options} --using General")),
        );
        imports += &format!("import Part{number}\n");
    }
    let uses = "example := f.unit\nexample := period3.complete\n\
        example : Pell.SqrtShortest 11 3 [3, 6] := period2_family.shortest 3 (by decide)\n";
    compile(project(), "Together", &(imports + uses));
}

#[test]
fn a_released_signature_keeps_its_spelling() {
    let emitted = Vec::from_iter(families("--polynomial '(6n)^2+8'").split_whitespace()).join(" ");
    let least =
        "Pell.IsLeast ((6*n)^2 + 8) 1 ((((6*n)^2 + 8)^2 - 8*((6*n)^2 + 8) + 8)/8) (27*n^3 + 3*n)";
    assert!(emitted.contains(least), "{emitted}");
}

#[test]
fn the_size_of_a_file_is_linear_in_the_period() {
    let size = |period: usize| {
        run(&format!("emit lean --period {period} --class 1 --using General")).len()
    };
    assert!(size(1600) < 5 * size(400));
}

#[test]
fn what_lean_cannot_be_given_is_refused() {
    assert!(refusal("emit lean --polynomial n^2-2 --solution 2", 2).contains("--solution"));
    assert!(refusal("emit lean --period 9 --class 1 --expand", 1).contains("120 terms"));
}
