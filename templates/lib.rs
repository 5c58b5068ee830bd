//! The templates that are built into fp-gen. This crate has no stable interface.

#![no_std]

macro_rules! embedded {
    ($($name:literal,)*) => {
        [$(($name, include_str!(concat!($name, ".tera")))),*]
    };
}

/// The name and the source of each template.
pub const TEMPLATES: &[(&str, &str)] = &embedded![
    "c/header.h",
    "gp/script.gp",
    "latex/column.tex",
    "latex/document.tex",
    "latex/family.tex",
    "latex/table.tex",
    "python/module.py",
    "rust/module.rs",
];
