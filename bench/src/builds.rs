//! What generated code and the macro cost to compile.

use crate::process::{fp_gen, output, program, root, time};
use std::fs;

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let median_time = |name: &str, arguments: &str| {
        crate::median((0..5).map(|_| time(program(name, arguments).current_dir(&folder), None)))
    };

    crate::heading(&["period", "types", "Rust source", "rustc, debug", "C source", "cc -O0"]);
    for (period, ints) in [
        (50, "u64,u128"),
        (100, "u64,u128"),
        (200, "u64,u128"),
        (400, "u64,u128"),
        (200, "u4096,big"),
    ] {
        let fixed = ints.trim_end_matches(",big");
        let emit = |target: &str, file: &str| {
            time(
                &mut fp_gen(&format!(
                    "emit {target} --period {period} --class 1 --name f --int {fixed}"
                )),
                Some(&path(file)),
            );
            fs::metadata(path(file)).unwrap().len() / 1000
        };
        let (rust_size, c_size) = (emit("rust", "f.rs"), emit("c", "f.h"));
        // Each function is used, so that it is compiled to machine code.
        let functions = || {
            fixed
                .split(',')
                .flat_map(|int| ["eval", "eval_halves", "nth"].map(|name| format!("{name}_{int}")))
        };
        let uses: String = functions()
            .map(|name| format!("std::hint::black_box(f::{name} as fn(_, _) -> _);"))
            .collect();
        fs::write(path("main.rs"), format!("include!(\"f.rs\"); fn main() {{ {uses} }}")).unwrap();
        let uses: String = functions().map(|name| format!("(void (*)(void))f_{name},")).collect();
        fs::write(
            path("main.c"),
            format!("#include \"f.h\"\nvoid (*all[])(void) = {{ {uses} }};\n"),
        )
        .unwrap();
        let (rustc, cc) =
            (median_time("rustc", "--edition 2021 -g main.rs"), median_time("cc", "-g -c main.c"));
        println!(
            "| {period} | {fixed} | {rust_size} kB | {rustc:.2} s | {c_size} kB | {cc:.2} s |"
        );
    }

    // The macro as a downstream debug build has it: unoptimised.
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[dependencies]\nfermat-pell-macros = {{ path = {:?} }}\n",
        root().join("fp-macros")
    );
    fs::create_dir(path("src")).unwrap();
    fs::write(path("Cargo.toml"), manifest).unwrap();
    fs::write(path("src/lib.rs"), "").unwrap();
    output(program(env!("CARGO"), "build --quiet --target-dir target").current_dir(&folder));
    let libraries =
        fs::read_dir(path("target/debug/deps")).unwrap().map(|entry| entry.unwrap().path());
    let is_macro = |file: &std::path::PathBuf| {
        file.to_string_lossy().contains("fp_macros")
            && file.extension() == Some(std::env::consts::DLL_EXTENSION.as_ref())
    };
    let library = libraries.into_iter().find(is_macro).unwrap();
    let compile = |declarations: &str| {
        fs::write(path("user.rs"), format!("fp_macros::fermat_pell! {{ {declarations} }} pub fn f(x: u64) -> String {{ format!(\"{{x}}\") }}")).unwrap();
        let arguments = format!(
            "--edition 2021 -g --crate-type lib user.rs --extern fp_macros={}",
            library.display()
        );
        time(program("rustc", &arguments).current_dir(&folder), None)
    };
    println!();
    crate::heading(&["one call of `nth_u128` at period 11", "time", "machine code"]);
    time(&mut fp_gen("emit c --period 11 --class 3 --name f"), Some(&path("f.h")));
    let c = "#include \"f.h\"\nint call(uint64_t k, const uint64_t *t, pell_solution_u128 *s) { return f_nth_u128(k, t, s); }";
    fs::write(path("call.c"), c).unwrap();
    let rust = "fp_macros::fermat_pell! { mod f = period 11 class 3; } \
                pub fn call(k: u64, t: [u64; 5]) -> Result<f::Solution<u128>, f::Error> { f::nth_u128(k, t) }";
    fs::write(path("call.rs"), rust).unwrap();
    let release = format!(
        "--edition 2021 -C opt-level=3 --crate-type lib --emit obj call.rs --extern fp_macros={}",
        library.display()
    );
    for (label, compiler, arguments) in [
        ("gcc -O2", "gcc", "-O2 -c call.c"),
        ("clang -O2", "clang", "-O2 -c call.c"),
        ("the macro, in a release build", "rustc", &release),
    ] {
        let seconds = median_time(compiler, arguments);
        let sizes = output(program("size", "call.o").current_dir(&folder));
        let bytes: u64 =
            sizes.lines().nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
        println!("| {label} | {seconds:.2} s | {} kB |", bytes / 1000);
    }
    println!();
    crate::heading(&["declaration", "added to a debug build"]);
    let classes =
        String::from_iter((1..=11).map(|class| format!("mod f{class} = period 9 class {class};")));
    for (label, declaration) in [
        ("`mod f9 = period 9 class 9;`", "mod f9 = period 9 class 9;"),
        ("`mod nine = period 9;`", "mod nine = period 9;"),
        (
            "its eleven classes, declared in one module with braces",
            &format!("mod nine {{ {classes} }}"),
        ),
        ("its eleven classes, declared separately", &classes),
    ] {
        let added = crate::median((0..15).map(|_| compile(declaration) - compile("")));
        println!("| {label} | {:.0} ms |", 1000.0 * added);
    }
}
