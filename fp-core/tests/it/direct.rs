//! Independent answers, and short ways to ask the library.

use fp_core::{BigInt, Family, Selection};

/// a0 and a1 … an of √d by the textbook algorithm. `None` for a square.
pub fn continued_fraction(d: u64) -> Option<(u64, Vec<u64>)> {
    let (d, root) = (u128::from(d), u128::from(d.isqrt()));
    let (mut m, mut v, mut a, mut quotients) = (0, 1, root, Vec::new());
    if root * root == d {
        return None;
    }
    loop {
        m = a * v - m;
        v = (d - m * m) / v;
        a = (root + m) / v;
        if v == 1 {
            return Some((root as u64, quotients));
        }
        quotients.push(a as u64);
    }
}

pub fn family(selection: Selection) -> Family {
    selection.family().unwrap()
}

pub fn ints<const N: usize>(values: [i64; N]) -> [BigInt; N] {
    values.map(Into::into)
}

/// The value of a printed polynomial, with `values` for `names`, by the parser of integers.
pub fn value_of(polynomial: &str, names: &[&str], values: &[BigInt]) -> BigInt {
    let word = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric());
        names
            .iter()
            .position(|known| *known == name)
            .map_or(word.to_owned(), |at| format!("({}){}", values[at], &word[name.len()..]))
    };
    let text: String =
        polynomial.split_inclusive(|c: char| !c.is_alphanumeric()).map(word).collect();
    fp_core::parse_integer(&text, &Default::default()).unwrap()
}
