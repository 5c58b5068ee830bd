//! Real quotients take the fast code, and the floating point of the vector kernels is exact.
//!
//! These tests need an x86-64 processor with AVX2 and FMA, and fail on one without.

use crate::support::{downstream_cargo, run, succeed};
use std::fs;
use std::path::Path;
use std::process::Command;

const COMPILERS: [&str; 2] = ["cc -O2", "cc -O3 -ffast-math -ffp-contract=fast"];
const MORE_COMPILERS: [&str; 4] = [
    "gcc -O0",
    "gcc -Ofast -march=native -masm=intel",
    "clang -O2 -ffp-contract=off",
    "clang -Ofast -march=native",
];

/// Compiles `main.c` in `folder`, and returns what the program prints for `input`.
fn run_c(folder: &Path, compiler: &str, input: &str) -> String {
    let line = format!("{compiler} -Wall -Wextra -Werror main.c -lm && ./a.out");
    succeed(Command::new("sh").args(["-c", &line]).current_dir(folder), input)
}

/// Runs drivers/real.c on a family, and returns the share of points that its kernels leave to
/// scalar code.
fn scalar_share(options: &str, variables: usize, int: &str, compiler: &str) -> f64 {
    let header = run(&format!("emit c {options} --name f --int {int} --batch"))
        .replace("    limbs = 2;", "    limbs = 2, slow_calls++;")
        .replace("    uint64_t at[", "    scalar_points++;\n    uint64_t at[");
    assert!(header.contains("slow_calls") && header.contains("scalar_points"));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f.h"), header).unwrap();
    fs::write(folder.path().join("main.c"), include_str!("../drivers/real.c")).unwrap();
    let printed =
        run_c(folder.path(), &format!("{compiler} -DVARIABLES={variables} -DTYPE={int}"), "");
    let counts =
        Vec::from_iter(printed.split_whitespace().map(|count| count.parse::<f64>().unwrap()));
    let [in_words, slow, scalar] = counts[..] else { panic!("{printed}") };
    assert!(in_words > 3000.0 && slow == 0.0, "{options}: {printed}");
    scalar / 8006.0
}

#[test]
fn real_quotients_take_the_straight_line_code_and_the_lanes() {
    for (options, variables, int, most) in [
        ("--parity 0000", 2, "u128", 0.05),
        ("--parity 10101 --omega", 3, "u64", 0.1),
        ("--parity 1001001 --omega", 4, "u128", 0.1),
        ("--parity 100011110001", 6, "u128", 0.05),
        ("--parity 111111111111111", 8, "u128", 0.05),
    ] {
        let share = scalar_share(options, variables, int, "cc -O1");
        assert!(share < most, "{options}: {share}");
    }
}

#[test]
#[ignore = "needs gcc and clang"]
fn batches_agree_with_single_points_under_any_compiler_flags() {
    for compiler in COMPILERS.iter().chain(&MORE_COMPILERS) {
        // Q is near the bound of the doubles at many points of this period.
        let long = "--parity 100101011110011110101001";
        for options in [long, &format!("{long} --omega")] {
            let share = scalar_share(options, 12, "u128", compiler);
            assert!(share < 0.5, "{compiler}, {options}: {share}");
        }
    }
}

/// Returns lines `a b c` at the edges of the proof of `mul_div`, and lines with their quotients.
/// The operands are near their bounds, and the remainder is near 0, c/2 or c, where a rounding can
/// go either way.
fn edges_of_mul_div() -> [String; 2] {
    let mut random = fastrand::Rng::with_seed(52);
    let mut lines = [String::new(), String::new()];
    for _ in 0..20_000 {
        let bits = [1, 2, 26, 31, 49, 50, 51, 52, 52, 52][random.usize(..10)];
        let mut near_top =
            |bound: u128| bound - 1 - u128::from(random.u64(..) >> random.u32(12..64)) % bound;
        let c = near_top((1 << bits) - 1) + 1;
        let a = near_top(c.min(1 << 49));
        // A small remainder r needs b = r/a modulo c, which Euclid's algorithm gives.
        let inverse = num_integer::Integer::extended_gcd(&(a as i128), &(c as i128)).x;
        let remainder = [0, c as i128 / 2][random.usize(..2)] + random.i128(-2..=2);
        let b = match random.u8(..8) {
            0 => c,
            1 => c - 1,
            _ => (inverse * remainder).rem_euclid(c as i128) as u128,
        };
        lines[0] += &format!("{a} {b} {c}\n");
        lines[1] += &format!("{}\n", a * b / c);
    }
    lines
}

fn check_mul_div_in_c(compilers: &[&str]) {
    let (folder, [operands, quotients]) = (tempfile::tempdir().unwrap(), edges_of_mul_div());
    run(&format!("emit c --parity 1111 --name f --batch -o {:?}", folder.path().join("f.h")));
    fs::write(folder.path().join("main.c"), include_str!("../drivers/mul_div.c")).unwrap();
    for compiler in compilers {
        assert!(run_c(folder.path(), compiler, &operands) == quotients, "{compiler}");
    }
}

#[test]
fn the_division_in_doubles_is_exact_in_c() {
    check_mul_div_in_c(&COMPILERS);
}

#[test]
#[ignore = "needs gcc and clang"]
fn the_division_in_doubles_is_exact_under_more_compiler_flags() {
    check_mul_div_in_c(&MORE_COMPILERS);
}

#[test]
fn the_division_in_doubles_is_exact_in_rust() {
    let family = run("emit rust --period 3..4 --batch");
    let main = r#"
include!("family.rs");
use support::lanes::{self, Block, Vector};

struct Divide;
impl lanes::Kernel<2> for Divide {
    #[inline(always)]
    fn run<V: Vector>(a: V, [b, c]: [V; 2]) -> Block<V> {
        (V::splat(0), [[lanes::mul_div(a, b, c); 2]; 4])
    }
}

fn main() {
    let words = Vec::from_iter(include_str!("operands.txt").split_whitespace().map(|word| word.parse::<u64>().unwrap()));
    let [a, b, c] = [0, 1, 2].map(|place| Vec::from_iter(words.iter().copied().skip(place).step_by(3)));
    let quotients = [256, 512].map(|bits| {
        let [mut a0, mut d, mut x, mut y] = [(); 4].map(|()| vec![0u64; a.len()]);
        let status = &mut vec![Ok(()); a.len()];
        Columns::limit_vector_bits(bits);
        let points = lanes::Points::new(Some(&a[..]), [&b, &c], Columns { a0: &mut a0, d: &mut d, x: &mut x, y: &mut y, status });
        points.vectorised(Divide, |_, _| panic!("a point was not in a vector"));
        a0
    });
    assert!(quotients[0] == quotients[1]);
    quotients[0].iter().for_each(|quotient| println!("{quotient}"));
}
"#;
    let [operands, quotients] = edges_of_mul_div();
    let sources = [("family.rs", &family[..]), ("operands.txt", &operands), ("main.rs", main)];
    assert!(downstream_cargo("mul_div", "2021", &sources)("run", "") == quotients);
}
