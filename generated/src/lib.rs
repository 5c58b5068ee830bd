//! Exact evaluators of every Fermat-Pell family of periods 1 to 9, without dependencies.
//!
//! ```
//! let s = fp_families::period9_class9::eval_u128(1, [1, 0, 1, 0])?;
//! assert_eq!((s.d, s.x, s.y), (935888258, 47020351, 1537));
//! # Ok::<(), fp_families::Error>(())
//! ```

#![no_std]

mod families;

pub use families::*;
