//! `emit rust` and the macro, in one downstream crate.

use super::oracle::Function;
use super::{WITH_BIG, cases};
use crate::support::{downstream_cargo, run, succeed};
use std::fmt::Write;
use std::process::Command;

#[test]
fn emitted_rust_and_the_macro_are_exact_and_clean() {
    let folder = tempfile::tempdir().unwrap();
    let mut library =
        String::from("//! Generated.\n#![no_std]\n#![deny(warnings, missing_docs)]\n");
    let mut declarations = String::new();
    let mut main = include_str!("../drivers/driver.rs").to_owned();
    for (number, case) in cases().iter().enumerate() {
        // Batches of a hundred variables would add much compile time and nothing new.
        let batch = case.variables < 20;
        let file = folder.path().join(format!("emitted{number}.rs"));
        run(&format!(
            "emit rust {} --name emitted{number} --int {} {} -o {file:?}",
            case.options,
            case.ints,
            if batch { "--batch" } else { "" }
        ));
        for edition in ["2021", "2024"] {
            let style =
                ["--check", "--color", "never", "--config-path", "/dev/null", "--edition", edition];
            succeed(Command::new("rustfmt").args(style).arg(&file), "");
        }
        writeln!(library, "include!({file:?});").unwrap();
        // The macro prints the same text, so a third of the cases show that it passes them on.
        let modules = if number % 3 == 0 { &["emitted", "declared"][..] } else { &["emitted"] };
        writeln!(declarations, "#[cfg({})]", modules.len() == 2).unwrap();
        declarations.extend(case.is_omega.then_some("#[omega] "));
        writeln!(
            declarations,
            "#[int({})] {} pub mod declared{number} = {};",
            case.ints,
            if batch { "#[batch]" } else { "" },
            case.declaration
        )
        .unwrap();

        // One function for all cases would take the borrow checker far longer.
        writeln!(main, "fn case{number}(exam: &mut Exam) {{").unwrap();
        for (module, function, int) in modules.iter().flat_map(|module| {
            case.functions().into_iter().flat_map(move |function| {
                case.ints.split(',').map(move |int| (format!("{module}{number}"), function, int))
            })
        }) {
            let name = function.name();
            let index = case.twice_t0.is_none().then_some(if function == Function::Nth {
                "u64"
            } else {
                "i64"
            });
            let arguments = |[index_text, t]: [&str; 2]| {
                [index.map(|_| index_text), (case.variables > 0).then_some(t)]
                    .into_iter()
                    .flatten()
                    .map(|a| format!("{a},"))
                    .collect::<String>()
            };
            let (key, path) =
                (format!("\"{number} {name} {int}\""), format!("downstream::{module}"));
            let call = if int == "big" {
                arguments(["&p.index()", "&p.t()"])
            } else {
                arguments(["p.index()", "p.t()"])
            };
            writeln!(main, "exam.answer({key}, |p| text!({path}::{name}_{int}({call})));").unwrap();
            if int == "big" {
                writeln!(main, "let mut s = {path}::Scratch::new(); exam.answer({key}, |p| text!({path}::{name}_big_with(&mut s, {call})));").unwrap();
            } else if batch && !call.is_empty() {
                let (index, variables) = (index.unwrap_or("u64"), case.variables);
                writeln!(main, "batch!(exam, {key}, {module}, {index}, {variables}, |i, t, out| {path}::{name}_batch_{int}({} out));", arguments(["i", "t"])).unwrap();
            }
            if case.has_members() && function == Function::Nth {
                writeln!(main, "exam.members({key}, {}, |p| {path}::nth_{int}({call}).ok(), |p| {path}::members_{int}({call}), |p, out| {path}::fill_{int}({call} out));", int == "big").unwrap();
            }
        }
        main += "}\n";
    }
    writeln!(library, "fp_macros::fermat_pell! {{\n{declarations}}}").unwrap();
    library += "const _: () = assert!(matches!(emitted9::eval_u128(1, [1, 0, 1, 0]), Ok(s) if s.x == 47020351));\n";
    library += "const _: () = assert!(declared9::eval_u1024(i64::MIN, [u64::MAX; 4]).is_err());\n";
    let calls =
        String::from_iter((0..cases().len()).map(|number| format!("case{number}(&mut exam);\n")));
    main += &format!("fn main() {{\nlet mut exam = Exam::read();\n{calls}exam.print();\n}}\n");

    let cargo = downstream_cargo("downstream", "2021", &[("lib.rs", &library), ("main.rs", &main)]);
    cargo("clippy --lib -- -D warnings", "");
    WITH_BIG.mark(&cargo("run", &WITH_BIG.questions));
}
