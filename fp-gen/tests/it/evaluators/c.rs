//! `emit c`, with every header in one program.

use super::oracle::Function;
use super::{Exam, cases};
use crate::support::{run, succeed};
use std::fmt::Write;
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
            if !["u64", "u128", "big"].contains(&int) {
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
                    format!(" FILL_BIG(f{number});")
                } else {
                    format!(" FILL({int}, f{number})")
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
    std::fs::write(folder.join("main.c"), source).unwrap();
}

/// Compiles and runs the program with each of `compilers`.
fn examine(with_gmp: bool, compilers: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    write_program(folder.path(), with_gmp);
    let exam = Exam::new(|int| with_gmp || int != "big");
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
    assert!(String::from_utf8_lossy(&compile("-include 2.h 1.h").stderr).contains("redefinition"));
}
