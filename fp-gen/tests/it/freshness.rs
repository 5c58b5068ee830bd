//! generated/ is what the code generates today.
//!
//! `FP_GEN_BLESS=1 cargo test -p fp-gen freshness` writes it anew.

use crate::support::root;
use fp_gen::{Emit, IntType, Selection, Target};
use std::fs;

#[test]
fn generated_files_are_up_to_date() {
    let folder = root().join("generated");
    let mut files =
        vec![(folder.join("src/families.rs"), Emit::new(Target::Rust, Selection::periods(1..=9)))];
    // The headers leave u64 out, to keep the folder small.
    for period in 1..=9 {
        files.push((
            folder.join(format!("c/period{period}.h")),
            Emit::new(Target::C, Selection::period(period)).int([IntType::U128]),
        ));
        files.push((
            folder.join(format!("latex/period{period}.tex")),
            Emit::new(Target::Latex, Selection::period(period)),
        ));
    }
    let present = ["c", "latex", "src"]
        .into_iter()
        .flat_map(|name| fs::read_dir(folder.join(name)).unwrap())
        .map(|entry| entry.unwrap().path());
    let orphans: Vec<_> = present
        .filter(|path| {
            !path.ends_with("lib.rs") && files.iter().all(|(generated, _)| generated != path)
        })
        .collect();
    assert!(orphans.is_empty(), "nothing generates {orphans:?}");

    let mut bytes = 0;
    for (path, emit) in &files {
        if std::env::var_os("FP_GEN_BLESS").is_some() {
            emit.write(path).unwrap();
        }
        emit.check(path).unwrap_or_else(|error| {
            panic!("{error}\nrun: FP_GEN_BLESS=1 cargo test -p fp-gen freshness")
        });
        bytes += fs::metadata(path).unwrap().len();
    }
    assert!(bytes < 1_500_000, "generated/ has grown to {bytes} bytes");
}
