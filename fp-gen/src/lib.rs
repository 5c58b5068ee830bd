//! Renders Fermat-Pell families as Rust, C, LaTeX, PARI/GP or Python. This is what `fp-gen emit`
//! runs, and a build script can call it too.
//!
//! ```
//! use fp_gen::{Emit, Selection, Target};
//!
//! let header = Emit::new(Target::C, Selection::class(9, 9u32)).name("f9").render()?;
//! assert!(header.contains("f9_eval_u128"));
//! # Ok::<(), fp_gen::Error>(())
//! ```
//!
//! The feature `requests` adds what the other commands do, and `cli` the binary. Both are on by default.

// Parts of the code for tables and prose are used only by the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
mod cli;
mod emit;
mod error;
mod field;
mod file;
#[cfg(feature = "requests")]
mod input;
mod present;
#[cfg(feature = "requests")]
pub mod requests;
#[cfg(feature = "requests")]
mod table;
mod templates;
#[cfg(feature = "requests")]
mod workers;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use emit::{Emit, Target};
pub use error::{Error, Result};
#[cfg(feature = "requests")]
pub use fp_core::{Congruent, Filter};
pub use fp_core::{Form, IntType, Limits, Selection, Shard};
pub use present::latex::Width;
pub use present::layout::Layout;
pub use present::options::{Names, Part};
