//! Generates the families of period 9.

use fp_gen::{Emit, Selection, Target};
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = Path::new(&std::env::var("OUT_DIR")?).join("nine.rs");
    Emit::new(Target::Rust, Selection::period(9)).write(file)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
