//! Generated evaluators beside hand-written loops, in Rust and in C by two compilers.

mod rust;
mod words;
mod work;

use work::{Answers, Contender, Points, Work, race};

/// The number of points in a race. They fit the first-level cache, so that arithmetic is what is
/// measured. With a power of two, the columns of a batch would compete for the same cache lines.
const POINTS: usize = 208;

/// Declares a module for each compiler, with a safe function for each contender of the C file.
macro_rules! compiled_by {
    ($($compiler:ident),* => $names:tt) => { $(compiled_by!($compiler $names);)* };
    ($compiler:ident [$($name:ident)*]) => {
        mod $compiler {
            $(pub fn $name(work: &super::Work) {
                unsafe extern "C" {
                    #[link_name = concat!(stringify!($compiler), "_", stringify!($name))]
                    fn contender(work: *const std::ffi::c_void);
                }
                // SAFETY: `Work` starts with the fields of the C struct, and its buffers are alive.
                unsafe { contender(std::ptr::from_ref(work).cast()) }
            })*
        }
    };
}
compiled_by!(gcc, clang => [f5_u64 f9_u128 f5_batch f9_batch fill_u64 fill_u128 checked_loop]);

// After the macro, which it uses.
pub mod races;

macro_rules! in_each {
    ($name:ident) => {
        [&rust::$name, &gcc::$name, &clang::$name]
    };
}

fn row(
    work: &str,
    points: &Points,
    ours: [Contender; 3],
    (name, baselines): (&str, [Contender; 3]),
    answers: Answers,
) {
    let [for_sqrt, for_omega] = [points, &points.twin()].map(|points| {
        std::array::from_fn(|compiler| race(points, ours[compiler], baselines[compiler], answers))
    });
    let cells = for_sqrt.map(|[ratio, time]| format!("{ratio:.1}× ({time:.1} ns)")).join(" | ");
    println!("| {work} | {name} | {cells} | {} |", twin_cell(for_omega.map(|[ratio, _]| ratio)));
}

/// The table cell with the speed ratios of Rust, gcc and clang for the family of ω.
fn twin_cell(ratios: [f64; 3]) -> String {
    ratios.map(|ratio| format!("{ratio:.1}")).join(", ")
}

pub fn run() {
    crate::heading(&["work", "baseline", "Rust", "gcc", "clang", "ω"]);
    let (nine, five) =
        (Points::new(POINTS, &[1, 2, 1, 1], 8, 2), Points::new(POINTS, &[1, 1], 8, 1));
    row(
        "`eval_u128`, period 9, below 8",
        &nine,
        in_each!(f9_u128),
        ("checked loop", in_each!(checked_loop)),
        Answers::Same,
    );
    for bits in [512, 256] {
        let (work, answers) =
            (|what| format!("batch, {what}, up to {bits} bits"), Answers::Columns(bits));
        row(
            &work("`u128`, period 9"),
            &nine,
            in_each!(f9_batch),
            ("our scalar call", in_each!(f9_u128)),
            answers,
        );
        row(
            &work("`u64`, period 5"),
            &five,
            in_each!(f5_batch),
            ("our scalar call", in_each!(f5_u64)),
            answers,
        );
    }
    let constant: (&str, [Contender; 3]) = ("memset", [&rust::fill_with_a_constant; 3]);
    for (count, name) in [(1 << 20, "2^20"), (1 << 12, "4,096")] {
        let answers = Answers::Given(rust::members_directly);
        row(
            &format!("`fill_u64`, {name} members"),
            &Points::new(count, &[], 1, 1),
            in_each!(fill_u64),
            constant,
            answers,
        );
        row(
            &format!("`fill_u128`, {name} members"),
            &Points::new(count, &[], 1, 2),
            in_each!(fill_u128),
            constant,
            answers,
        );
    }
}
