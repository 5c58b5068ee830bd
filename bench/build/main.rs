//! Emits the generated code, and compiles the C with its baselines once by gcc and once by clang.

mod races;

use fp_gen::{Emit, Form, Selection, Target};
use races::{Race, Source};
use std::fmt::Write;
use std::path::{Path, PathBuf};

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

fn main() -> Result {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let families = [
        ("f5", Selection::parity("1111"), "u64"),
        ("f9", Selection::parity("10111101"), "u128"),
        ("ones", Selection::quotients("1,1,1,1"), "u64,u128"),
    ];
    for (name, selection, ints) in families {
        for (form, prefix) in [(Form::Sqrt, ""), (Form::Omega, "omega_")] {
            let emit =
                Emit::new(Target::C, selection.clone().form(form)).name(&format!("{prefix}{name}"));
            let emit = emit.int(ints.split(',').flat_map(str::parse)).batch(name != "ones");
            emit.write(out.join(format!("{prefix}{name}.h")))?;
        }
    }
    write_races(&out)?;
    // Only a release build is timed.
    let level = if std::env::var("PROFILE")? == "release" { 2 } else { 0 };
    std::thread::scope(|scope| {
        for compiler in ["gcc", "clang"] {
            let mut build = cc::Build::new();
            build.compiler(compiler).opt_level(level).define("COMPILER", compiler).include(&out);
            build.out_dir(out.join(compiler)).files(["peers/evaluators.c", "peers/races.c"]);
            scope.spawn(move || build.compile(&format!("by_{compiler}")));
        }
    });
    println!("cargo::rustc-link-lib=flint\ncargo::rustc-link-lib=gmp");
    println!("cargo::rerun-if-changed=peers");
    Ok(())
}

/// Writes each race's code and points, and the lists that peers/races.c and src/evaluators/races.rs read.
fn write_races(out: &Path) -> Result {
    let (mut c, mut rust) = (String::new(), String::from("races! {\n"));
    for (number, race) in races::all().enumerate() {
        let (name, Race { function, int, offsets, period, .. }) = (format!("race{number}"), &race);
        let (is_batch, variables) = (function.ends_with("batch"), offsets.len());
        let power = if race.source == Source::Squares { 2 } else { 1 };
        let half = offsets.iter().zip(1..).map(|(offset, i)| format!("2*v{i:03}^{power}+{offset}"));
        let quotients = race.palindrome(&Vec::from_iter(half)).join(",");
        for (target, extension) in [(Target::C, "h"), (Target::Rust, "rs")] {
            let emit =
                Emit::new(target, Selection::quotients(&quotients).form(race.form)).name(&name);
            emit.int([int.parse()?])
                .batch(is_batch)
                .write(out.join(format!("{name}.{extension}")))?;
        }
        let numbers = race
            .points
            .iter()
            .map(|(index, t)| format!("{index} {t:?}\n").replace(['[', ']', ','], ""));
        std::fs::write(out.join(format!("{name}.txt")), String::from_iter(numbers))?;

        let kind = if is_batch {
            "batch"
        } else if *function == "fill" {
            "sweep"
        } else if *int == "big" {
            "big"
        } else {
            "scalar"
        };
        let (limbs, is_nth) =
            (race.bits().map_or(64, |bits| bits / 64), !function.starts_with("eval"));
        let (has_middle, is_omega, run) = (period % 2 == 0, race.form == Form::Omega, race.run());
        writeln!(
            c,
            "#include \"{name}.h\"\nRACE_{kind}({name}, {function}_{int}, {int}, {variables})"
        )?;
        if race.is_in_words() {
            let offsets = format!("{offsets:?}").replace(['[', ']'], "");
            writeln!(
                c,
                "WORDS({name}_words, {limbs}, {has_middle}, {is_nth}, {is_omega}, {run}, {offsets})"
            )?;
        }
        let shape = format!(
            "Shape {{ has_middle: {has_middle}, is_nth: {is_nth}, is_squared: {}, is_omega: {is_omega}, run: {run} }}",
            power == 2,
        );
        let function = format!("{function}_{int}{}", if kind == "big" { "_with" } else { "" });
        let indices = if is_nth { "members" } else { "t0" };
        let peer = if race.is_in_words() { format!("{name}_words") } else { String::new() };
        let label = race.label();
        writeln!(
            rust,
            "{kind} {name} {function} {indices} {label:?}, {offsets:?}, {limbs}, {shape}, [{peer}];"
        )?;
    }
    std::fs::write(out.join("races.h"), c)?;
    Ok(std::fs::write(out.join("races.rs"), rust + "}\n")?)
}
