//! Emits the C headers, and compiles them with their baselines once by gcc and once by clang.

use fp_gen::{Emit, Selection, Target};
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let families = [
        ("f5", Selection::class(5, 3u32), "u64", true),
        ("f9", Selection::class(9, 9u32), "u128,u320", true),
        ("f17", Selection::class(17, 1u32), "u640", false),
        ("f33", Selection::class(33, 1u32), "u1344", false),
        ("f101", Selection::class(101, 1u32), "big", false),
        ("ones", Selection::quotients("1,1,1,1"), "u64,u128", false),
    ];
    for (name, selection, ints, batch) in families {
        let ints: Vec<_> = ints.split(',').map(str::parse).collect::<Result<_, _>>()?;
        Emit::new(Target::C, selection)
            .name(name)
            .int(ints)
            .batch(batch)
            .write(out.join(format!("{name}.h")))?;
    }
    for compiler in ["gcc", "clang"] {
        let mut build = cc::Build::new();
        build.compiler(compiler).opt_level(2).define("COMPILER", compiler).include(&out);
        build.file("peers/evaluators.c").compile(&format!("by_{compiler}"));
    }
    println!("cargo::rustc-link-lib=gmp");
    println!("cargo::rerun-if-changed=peers/evaluators.c");
    Ok(())
}
