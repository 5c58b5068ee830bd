//! Generated evaluators beside hand-written loops, in Rust and in C by two compilers.

mod rust;
mod work;

use work::{Answers, Contender, Points, Work, race};

/// Few enough to stay in the first-level cache, so that arithmetic is what is measured. Not a
/// power of two, or the columns of a batch would compete for the same lines of it.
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
compiled_by!(gcc, clang => [
    f5_u64 f9_u128 f9_u320 f17_u640 f33_u1344 f101_big f5_batch f9_batch fill_u64 fill_u128 checked_loop gmp_loop big_loop
]);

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
    let cell = |(ours, baseline)| {
        let [ratio, time] = race(points, ours, baseline, answers);
        format!("{ratio:.1}× ({time:.1} ns)")
    };
    println!(
        "| {work} | {name} | {} |",
        ours.into_iter().zip(baselines).map(cell).collect::<Vec<_>>().join(" | ")
    );
}

pub fn run() {
    crate::heading(&["work", "baseline", "Rust", "gcc", "clang"]);
    let gmp: (&str, [Contender; 3]) =
        ("GMP loop", [&gcc::gmp_loop, &gcc::gmp_loop, &clang::gmp_loop]);
    let (nine, five) =
        (Points::new(POINTS, &[1, 2, 1, 1], 8, 2), Points::new(POINTS, &[1, 1], 8, 1));
    row(
        "`eval_u128`, period 9, below 8",
        &nine,
        in_each!(f9_u128),
        ("checked loop", in_each!(checked_loop)),
        Answers::Same,
    );
    row("the same", &nine, in_each!(f9_u128), gmp, Answers::Same);
    row(
        "`u320`, period 9, below 1,000",
        &Points::new(POINTS, &[1, 2, 1, 1], 1000, 5),
        in_each!(f9_u320),
        gmp,
        Answers::Same,
    );
    row(
        "`u640`, period 17, below 1,000",
        &Points::new(POINTS, &[2; 8], 1000, 10),
        in_each!(f17_u640),
        gmp,
        Answers::Same,
    );
    row(
        "`u1344`, period 33, below 1,000",
        &Points::new(POINTS, &[2; 16], 1000, 21),
        in_each!(f33_u1344),
        gmp,
        Answers::Same,
    );
    let long = Points::new(POINTS / 4, &[2; 50], 1000, 70);
    row(
        "`big`, period 101, below 1,000",
        &long,
        in_each!(f101_big),
        ("recurrence, same library", in_each!(big_loop)),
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
