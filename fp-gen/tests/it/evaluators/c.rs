//! `emit c`, with every header in one program.

use super::oracle::{Function, Line};
use super::{Case, FIXED_WIDTHS, WITH_BIG, cases};
use crate::support::{run, succeed};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

const WARNINGS: &str = "-Wall -Wextra -pedantic -Werror";
const SANITISER: &str = "-fsanitize=undefined -fno-sanitize-recover=all";

/// Writes the headers and `main.c`.
fn write_program(folder: &Path, with_gmp: bool) {
    let mut includes =
        String::from("static int vector_bits;\n#define PELL_MOST_VECTOR_BITS vector_bits\n");
    let (mut functions, mut main) = (String::new(), String::new());
    if with_gmp {
        includes += "#include <stdio.h>\n#include <gmp.h>\n";
    }
    for (number, case) in cases().iter().enumerate() {
        let ints: Vec<&str> =
            case.ints.split(',').filter(|&int| with_gmp || int != "big").collect();
        let (batch, header) = (case.variables < 20, folder.join(format!("f{number}.h")));
        run(&format!(
            "emit c {} --name f{number} --int {} {} -o {header:?}",
            case.options,
            ints.join(","),
            if batch { "--batch" } else { "" }
        ));
        writeln!(includes, "#include \"f{number}.h\"\n#include \"f{number}.h\"").unwrap();
        for (function, &int) in case
            .functions()
            .into_iter()
            .flat_map(|function| ints.iter().map(move |int| (function, int)))
        {
            let arguments = |index: &str, t: &str| {
                [case.twice_t0.is_none().then_some(index), (case.variables > 0).then_some(t)]
                    .into_iter()
                    .flatten()
                    .map(|a| format!("{a}, "))
                    .collect::<String>()
            };
            let (name, fills) = (
                format!("f{number}_{}", function.name()),
                case.has_members() && function == Function::Nth,
            );
            let (index, read) = if function == Function::Nth {
                ("uint64_t", "strtoull")
            } else {
                ("int64_t", "strtoll")
            };
            let mut body = match int {
                "big" => {
                    format!("ANSWER_BIG({name}_big({}&big));", arguments("numbers[0]", "big_t"))
                }
                _ => format!(
                    "WORDS({index}, {read}); ANSWER({int}, {name}_{int}({}&s));",
                    arguments("i", "t")
                ),
            };
            if !["u64", "big"].contains(&int) {
                body += &format!(" CONVERT({int})");
            }
            if batch && int != "big" && !arguments("", "").is_empty() {
                body += &format!(
                    " BATCH({int}, {index}, {name}_batch_{int}(POINTS, {}out))",
                    arguments("is", "ts")
                );
            }
            if fills {
                body += &if int == "big" {
                    let (fill, nth) = (arguments("numbers[0]", "big_t"), format!("{name}_big"));
                    format!(
                        " FILL_BIG(f{number}_fill_big({fill}big_filled, 5), {nth}({fill}&big));"
                    )
                } else {
                    let fill =
                        format!("f{number}_fill_{int}({}filled, run)", arguments("from", "t"));
                    format!(" FILL({int}, {fill}, {name}_{int}({}&s))", arguments("from + k", "t"))
                };
            }
            writeln!(
                functions,
                "__attribute__((noinline)) static void ask_{name}_{int}(void) {{\n{}\n}}",
                body.replace("; ", ";\n")
            )
            .unwrap();
            writeln!(
                main,
                "if (!strcmp(key, \"{number} {} {int}\")) ask_{name}_{int}();",
                function.name()
            )
            .unwrap();
        }
    }
    let driver = include_str!("../drivers/driver.h");
    let source = format!(
        "{includes}{driver}{functions}int main(void) {{\nwhile (next_question()) {{\n{main}}}\nreturn 0;\n}}\n"
    );
    fs::write(folder.join("main.c"), source).unwrap();
}

/// Compiles and runs the program with each of `compilers`.
fn examine(with_gmp: bool, compilers: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    write_program(folder.path(), with_gmp);
    let exam = if with_gmp { &WITH_BIG } else { &FIXED_WIDTHS };
    for compiler in compilers {
        let line =
            format!("{compiler} {WARNINGS} main.c -o main {}", if with_gmp { "-lgmp" } else { "" });
        succeed(Command::new("sh").args(["-c", &line]).current_dir(&folder), "");
        exam.mark(&succeed(&mut Command::new(folder.path().join("main")), &exam.questions));
    }
}

#[test]
fn c_is_exact_and_has_no_undefined_behaviour() {
    examine(false, &[&format!("cc -std=c99 {SANITISER}")]);
}

/// Whether this processor can enter the function with this C declaration.
fn can_run(declaration: &str) -> bool {
    #[cfg(target_arch = "x86_64")]
    let (has_v8, has_v4) = (
        is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq"),
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
    );
    #[cfg(not(target_arch = "x86_64"))]
    let (has_v8, has_v4) = (false, false);
    match declaration.split(' ').next() {
        Some("PELL_KERNEL8") => has_v8,
        Some("PELL_KERNEL4") => has_v4,
        _ => true,
    }
}

/// Makes each `return` in a family's own code, other than that of an error, note that it was reached.
fn with_notes(header: &str, places: &mut Vec<String>) -> String {
    let (support, family) = header.split_at(header.find("#ifndef PELL_FAMILY_").unwrap());
    let mut function = "";
    let lines = family.lines().map(|line| {
        if line.starts_with("PELL_") {
            function = line.split('(').next().unwrap();
        }
        // A fill is no tier, and has nothing to return if no member fits its type.
        let is_wanted = can_run(function) && !function.contains("_fill_");
        let Some(value) = line.trim_start().strip_prefix("return ").filter(|_| is_wanted) else {
            return format!("{line}\n");
        };
        places.push(format!("{function}: {value}"));
        format!("return (reached[{}] = 1), {value}\n", places.len() - 1)
    });
    support.to_owned() + &String::from_iter(lines)
}

#[test]
fn every_tier_that_this_processor_can_run_is_reached() {
    let (folder, mut places) = (tempfile::tempdir().unwrap(), Vec::new());
    write_program(folder.path(), false);
    // Where the domain is bounded, large arguments reach a tier only to be refused.
    let is_unbounded = |case: &Case| Line::new(case, &vec![1000.into(); case.variables]).is_some();
    for (number, _) in cases().iter().enumerate().filter(|(_, case)| is_unbounded(case)) {
        let header = folder.path().join(format!("f{number}.h"));
        fs::write(&header, with_notes(&fs::read_to_string(&header).unwrap(), &mut places)).unwrap();
    }
    let notes = format!(
        "#include <stdio.h>\nstatic char reached[{0}];\n__attribute__((destructor)) static void report(void) {{\n\
         for (int i = 0; i < {0}; i++) printf(\"%d\", reached[i]);\n}}\n",
        places.len()
    );
    fs::write(folder.path().join("notes.h"), notes).unwrap();
    succeed(
        Command::new("cc")
            .args(["-include", "notes.h", "main.c", "-o", "main"])
            .current_dir(&folder),
        "",
    );
    let output = succeed(&mut Command::new(folder.path().join("main")), &FIXED_WIDTHS.questions);
    let notes = output.lines().last().unwrap().chars();
    let missed = Vec::from_iter(
        places.iter().zip(notes).filter(|(_, note)| *note != '1').map(|(place, _)| place),
    );
    assert!(missed.is_empty(), "{missed:#?}");
    for tier in ["_general(", "_general_u128,", "_huge(", "_huge_u128(", "_exact(", "PELL_OK"] {
        assert!(places.iter().any(|place| place.contains(tier)), "no case has {tier}");
    }
}

#[test]
#[ignore = "needs gcc, g++ and GMP"]
fn c_is_exact_with_gmp_and_optimised_as_cpp_by_gcc() {
    examine(true, &[&format!("gcc -std=c99 {SANITISER},address"), "g++ -x c++ -std=c++11 -O2"]);
}

#[test]
#[ignore = "needs clang and GMP"]
fn c_is_exact_with_clang() {
    examine(true, &["clang -std=c99 -O2", &format!("clang++ -x c++ -std=c++17 {SANITISER}")]);
}

#[test]
fn a_header_compiles_on_its_own_and_two_families_of_one_name_clash() {
    let folder = tempfile::tempdir().unwrap();
    for class in [1, 2] {
        run(&format!(
            "emit c --period 5 --class {class} --name f -o {:?}",
            folder.path().join(format!("{class}.h"))
        ));
    }
    let compile = |files: &str| {
        Command::new("sh")
            .args(["-c", &format!("cc -std=c99 -O2 {WARNINGS} -c -x c {files}")])
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    assert!(compile("1.h").status.success());
    // What gcc warns about depends on how far it has inlined.
    fs::write(
        folder.path().join("user.c"),
        "#include \"1.h\"\nvoid (*used)(void) = (void (*)(void))f_nth_u128;\n",
    )
    .unwrap();
    for level in ["-Og", "-O1", "-O3", "-Os"] {
        assert!(compile(&format!("{level} user.c")).status.success(), "{level}");
    }
    assert!(String::from_utf8_lossy(&compile("-include 2.h 1.h").stderr).contains("redefinition"));
}

#[test]
#[ignore = "needs gcc, clang and GMP"]
fn the_routines_on_limbs_agree_with_gmp() {
    let folder = tempfile::tempdir().unwrap();
    // The cube calls for signed registers, and the wide type for arrays.
    run(&format!("emit c --quotients 2s^3+2,2s^3+2 --int u256 -o {:?}", folder.path().join("f.h")));
    fs::write(folder.path().join("words.c"), include_str!("../drivers/words.c")).unwrap();
    // Optimising gcc has assembly of its own.
    for compiler in ["gcc -O2", "clang"] {
        let line = format!("{compiler} words.c -lgmp && ./a.out");
        succeed(Command::new("sh").args(["-c", &line]).current_dir(&folder), "");
    }
}
