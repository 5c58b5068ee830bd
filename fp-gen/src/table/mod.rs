//! Rows as text, CSV, JSON or LaTeX.

pub(crate) mod align;
pub(crate) mod encode;
pub(crate) mod extent;
pub(crate) mod lines;
