//! The templates that are built into fp-gen. This crate has no stable interface.

#![no_std]

macro_rules! embedded {
    ($($name:literal,)*) => {
        [$(($name, include_str!(concat!($name, ".tera")))),*]
    };
}

/// The name and the source of each template.
pub const TEMPLATES: &[(&str, &str)] = &embedded![
    "c/at.h",
    "c/batch.h",
    "c/file.h",
    "c/functions.h",
    "c/runtime/big.h",
    "c/runtime/big_words.h",
    "c/runtime/columns.h",
    "c/runtime/exact.h",
    "c/runtime/follow.h",
    "c/runtime/follow_big.h",
    "c/runtime/follow_limbs.h",
    "c/runtime/kernels.h",
    "c/runtime/lanes.h",
    "c/runtime/limbs.h",
    "c/runtime/lookup.h",
    "c/runtime/mpz.h",
    "c/runtime/narrow.h",
    "c/runtime/rows.h",
    "c/runtime/solution.h",
    "c/runtime/solver.h",
    "c/runtime/stages.h",
    "c/runtime/status_text.h",
    "c/runtime/store.h",
    "c/runtime/sweep.h",
    "c/runtime/wide.h",
    "c/runtime/words.h",
    "c/statements.h",
    "c/table.h",
    "gp/script.gp",
    "latex/column.tex",
    "latex/document.tex",
    "latex/proof.tex",
    "latex/statement.tex",
    "latex/table.tex",
    "lean/family.lean",
    "lean/field.lean",
    "lean/general.lean",
    "lean/general/certificates.lean",
    "lean/general/classical.lean",
    "lean/general/complete.lean",
    "lean/general/construction.lean",
    "lean/general/digits.lean",
    "lean/general/growing.lean",
    "lean/general/shortest.lean",
    "lean/general/unit.lean",
    "lean/growing.lean",
    "lean/period.lean",
    "python/module.py",
    "rust/file.rs",
    "rust/functions.rs",
    "rust/statements.rs",
    "rust/table.rs",
];
