//! Generated code beside hand-written machine words, GMP and FLINT, on the families and points of
//! build/races.rs.

use super::words;
use super::work::{Answers, Contender, Points, Shape, Work, race};
use num_bigint::BigInt;
use std::hint::black_box;
use std::sync::OnceLock;

/// Calls generated Rust at each point.
macro_rules! contender {
    (scalar $name:ident $function:ident $indices:ident) => {
        |work: &Work| {
            let points = work.points.t0.iter().zip(work.points.rows.as_chunks().0);
            for ((&index, &t), out) in points.zip(work.out()) {
                match $name::$function(index as _, t) {
                    Ok(solution) if work.exports != 0 => *out = solution,
                    outcome => assert!(black_box(&outcome).is_ok()),
                }
            }
        }
    };
    (sweep $name:ident $function:ident $indices:ident) => {
        |work: &Work| {
            let mut members = vec![Default::default(); work.shape.run.into()];
            let points = work.points.members.iter().zip(work.points.rows.as_chunks().0);
            for ((&from, &t), out) in points.zip(work.out()) {
                assert_eq!($name::$function(from, t, black_box(&mut members)), members.len());
                if work.exports != 0 {
                    *out = members[members.len() - 1];
                }
            }
        }
    };
    (batch $name:ident $function:ident $indices:ident) => {
        |work: &Work| {
            let (mut status, count) = ([Ok(()); 1024], work.count);
            let mut columns = work.out().chunks_mut(count);
            let [a0, d, x, y] = std::array::from_fn(|_| columns.next().unwrap());
            let t = std::array::from_fn(|j| &work.points.columns[j * count..][..count]);
            let columns = $name::Columns { a0, d, x, y, status: &mut status };
            $name::$function(&work.points.$indices, t, columns);
            black_box(&status);
        }
    };
    (big $name:ident $function:ident $indices:ident) => {
        |work: &Work| {
            static ARGUMENTS: OnceLock<[Vec<BigInt>; 2]> = OnceLock::new();
            let [indices, rows] = ARGUMENTS.get_or_init(|| converted(work.points));
            let mut scratch = $name::Scratch::new();
            let outs = work.out::<u64>().chunks_mut(4 * work.limbs);
            for ((index, t), out) in indices.iter().zip(rows.as_chunks().0).zip(outs) {
                let s = black_box($name::$function(&mut scratch, index, t).unwrap());
                if work.exports != 0 {
                    export([&s.a0, &s.d, &s.x, &s.y], out);
                }
            }
        }
    };
}

fn converted(points: &Points) -> [Vec<BigInt>; 2] {
    [
        points.t0.iter().map(|&index| index.into()).collect(),
        points.rows.iter().map(|&t| t.into()).collect(),
    ]
}

fn export(values: [&BigInt; 4], out: &mut [u64]) {
    for (value, out) in values.into_iter().zip(out.chunks_mut(out.len() / 4)) {
        value.iter_u64_digits().zip(out).for_each(|(digit, out)| *out = digit);
    }
}

macro_rules! races {
    ($($kind:ident $name:ident $function:ident $indices:ident $label:literal, $offsets:expr, $limbs:literal, $shape:expr, [$($words:ident)?];)*) => {
        $(include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));)*
        compiled_by!(gcc, clang => [gmp flint $($name $($words)?)*]);

        /// Runs either the races of consecutive members, or all the others.
        pub fn run(wants_sweeps: bool) {
            crate::heading(&["period", "function", "points", "peer", "Rust", "gcc", "clang", "ω"]);
            let mut first = None;
            $(if (stringify!($kind) == "sweep") == wants_sweeps {
                let text = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".txt"));
                let answers = if stringify!($kind) == "batch" { Answers::Columns(512) } else { Answers::Same };
                let ours: [Contender; 3] = [&contender!($kind $name $function $indices), &gcc::$name, &clang::$name];
                let points = Points::read(text, &$offsets, $limbs, $shape);
                let in_words: &[[Contender; 3]] = &[$([
                    &|work: &Work| words::each_point::<_, $limbs>(work, $offsets, $shape),
                    &gcc::$words,
                    &clang::$words,
                ])?];
                let outcome = match in_words {
                    [peers] => against("words", &points, ours, *peers, answers),
                    _ => against_the_faster_library(&points, ours, answers),
                };
                print_in_pairs($label, &mut first, outcome);
            })*
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/races.rs"));

/// The name and time of the peer, and how many times faster Rust, gcc and clang are than it.
type Outcome = (String, [f64; 3]);

/// Races the code of each compiler against its own one of `peers`. The peer's time is the one
/// beside gcc.
fn against(
    name: &str,
    points: &Points,
    ours: [Contender; 3],
    peers: [Contender; 3],
    answers: Answers,
) -> Outcome {
    let results: [_; 3] =
        std::array::from_fn(|compiler| race(points, ours[compiler], peers[compiler], answers));
    let [gcc_ratio, gcc_time] = results[1];
    (format!("{name}, {:.0} ns", gcc_ratio * gcc_time), results.map(|[ratio, _]| ratio))
}

fn against_the_faster_library(points: &Points, ours: [Contender; 3], answers: Answers) -> Outcome {
    let [flint_over_gmp, _] = race(points, &gcc::gmp, &gcc::flint, Answers::Same);
    match flint_over_gmp < 1.0 {
        true => against("FLINT", points, ours, [&gcc::flint, &gcc::flint, &clang::flint], answers),
        false => against("GMP", points, ours, [&gcc::gmp, &gcc::gmp, &clang::gmp], answers),
    }
}

/// Prints one row for two races. The outcome for √D waits in `first` until the one for ω comes.
fn print_in_pairs(label: &str, first: &mut Option<Outcome>, outcome: Outcome) {
    match first.take() {
        None => *first = Some(outcome),
        Some((peer, ratios)) => {
            let (_, omega_ratios) = outcome;
            let cells = ratios.map(|ratio| format!("{ratio:.1}×")).join(" | ");
            println!("| {label} | {peer} | {cells} | {} |", super::twin_cell(omega_ratios));
        }
    }
}
