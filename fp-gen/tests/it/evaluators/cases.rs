//! The families that are examined, and the points at which they are.

use super::oracle::{Function, Line};
use crate::support::run;
use fp_core::BigInt;
use std::collections::BTreeSet;
use std::sync::LazyLock;

type Quotients = Box<dyn Fn(&[BigInt]) -> Vec<BigInt> + Send + Sync>;

pub struct Case {
    /// The options that choose the family on the command line.
    pub options: &'static str,
    /// The declaration that chooses the family in the macro.
    pub declaration: String,
    pub is_omega: bool,
    pub ints: &'static str,
    pub variables: usize,
    pub quotients: Quotients,
    pub twice_t0: Option<fn(&[BigInt]) -> BigInt>,
}

const USUAL: &str = "u64,u128,u192,big";

fn palindrome(half: Vec<BigInt>, length: usize) -> Vec<BigInt> {
    (0..length).map(|index| half[index.min(length - 1 - index)].clone()).collect()
}

fn spaced(parity: &str) -> String {
    parity.chars().map(|bit| format!("{bit},")).collect()
}

fn class(parity: &str, ints: &'static str) -> Case {
    let offsets: Vec<u8> = parity.bytes().map(|bit| if bit == b'1' { 1 } else { 2 }).collect();
    Case {
        options: format!("--parity '{parity}'").leak(),
        declaration: format!("parity [{}]", spaced(parity)),
        is_omega: false,
        ints,
        variables: parity.len().div_ceil(2),
        quotients: Box::new(move |t| {
            palindrome(
                t.iter().zip(&offsets).map(|(t, offset)| t * 2 + offset).collect(),
                offsets.len(),
            )
        }),
        twice_t0: None,
    }
}

fn join(even: &'static str, odd: &'static str) -> Case {
    let first = class(even, USUAL);
    Case {
        options: format!("--parity {even} --join {odd}").leak(),
        declaration: format!("{} join [{}]", first.declaration, spaced(odd)),
        variables: first.variables + 1,
        quotients: Box::new(move |t| {
            let differs = even.bytes().zip(odd.bytes()).map(|(a, b)| u8::from(a != b));
            (first.quotients)(&t[1..])
                .into_iter()
                .zip(differs)
                .map(|(a, differs)| a + &t[0] * differs)
                .collect()
        }),
        is_omega: false,
        ints: USUAL,
        twice_t0: None,
    }
}

fn typed(
    text: &str,
    variables: usize,
    quotients: impl Fn(&[BigInt]) -> Vec<BigInt> + Send + Sync + 'static,
) -> Case {
    let (options, declaration) = (format!("--quotients='{text}'").leak(), format!("[{text}]"));
    Case {
        options,
        declaration,
        is_omega: false,
        ints: USUAL,
        variables,
        quotients: Box::new(quotients),
        twice_t0: None,
    }
}

fn fixed(text: &'static str) -> Case {
    typed(text, 0, move |_| text.split(',').map(|a| a.parse().unwrap()).collect())
}

fn with_t0(case: Case, value: &str, twice_t0: fn(&[BigInt]) -> BigInt) -> Case {
    let (options, declaration) = (
        format!("{} --set 't0={value}'", case.options).leak(),
        format!("{} where t0 = {value}", case.declaration),
    );
    Case { options, declaration, twice_t0: Some(twice_t0), ..case }
}

fn omega(case: Case) -> Case {
    Case { options: format!("{} --omega", case.options).leak(), is_omega: true, ..case }
}

pub fn cases() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
        let g =
            |t: &[BigInt]| palindrome(vec![&t[0] * 2 + 1, 2.into(), &t[0] * 2 + 1, 1.into()], 8);
        let mut cases: Vec<Case> = ["", "0", "1", "00", "000", "101", "111", "1111", "00000"]
            .map(|parity| class(parity, USUAL))
            .into();
        cases.extend([
            class("10111101", "u64,u128,u320,u1024,big"),
            class("101101101", "u128,u256"),
            class("1111111111111111", "u128,u640"),
            class("01011111010", "u64,u128"),
            class(&"0".repeat(32), "u128,u1344"),
            class(&"0".repeat(52), "u64"),
            class(&"1".repeat(63), "u512,u1024,big"),
            class(&"1".repeat(130), "u768,u2048"),
            class(&"0".repeat(199), "u128,u4096,big"),
            join("000", "111"),
            join("0", "1"),
            join("10011001", "10111101"),
            fixed("2"),
            fixed("1,2,1"),
            fixed("1,2,1,1,1,1,2,1"),
            fixed("22,34,97,32,15,17,17,15,32,97,34,22"),
            fixed("36893488147419103232,36893488147419103232"),
            typed("2*(u-1)*(v-2)+1", 2, |t| vec![(&t[0] - 1) * (&t[1] - 2) * 2 + 1]),
            typed("2*s^3-6*s, 18-2*s, 2*s^3-6*s", 1, |t| {
                palindrome(vec![t[0].pow(3) * 2 - &t[0] * 6, 18 - &t[0] * 2], 3)
            }),
            // At s = 0, Q is even and just above 2^96, and yet two members fit 192 bits.
            typed("622,3566,7551,2811,2*s+40,2811,7551,3566,622", 1, |t| {
                let half = [622, 3566, 7551, 2811].map(BigInt::from);
                palindrome([&half[..], &[&t[0] * 2 + 40]].concat(), 9)
            }),
            // No proof is found that this domain is empty.
            typed("2*s*u*(1-(s^2-2*u^2)^2)", 2, |t| {
                vec![&t[0] * &t[1] * 2 * (1 - (t[0].pow(2) - t[1].pow(2) * 2u8).pow(2))]
            }),
            with_t0(typed("2*s+1,2,2*s+1,1,1,2*s+1,2,2*s+1", 1, g), "s", |t| &t[0] * 2),
            with_t0(typed("s+1", 2, |t| vec![&t[0] + 1]), "(u-3*s)/2", |t| &t[1] - &t[0] * 3),
            with_t0(class("101", USUAL), "7/2", |_| 7.into()),
            with_t0(fixed("1,2,1,1,1,1,2,1"), "-12", |_| (-24).into()),
        ]);
        let omegas = [
            class("", USUAL),
            class("1", USUAL),
            class("11", USUAL),
            class("010", USUAL),
            class("11111", "u64,u128,big"),
            class("10111101", "u64,u128,u320,big"),
            class("10110101101", "u128"),
            class(&"1".repeat(16), "u128,u256,u640"),
            class(&"1".repeat(63), "u512,big"),
            class(&"1".repeat(131), "u768,u2048"),
            join("00", "11"),
            fixed("1,1"),
            fixed("1,2,1,1,2,1"),
            fixed("36893488147419103233"),
            with_t0(
                typed("2*(s-u)^3+1", 2, |t| vec![(&t[0] - &t[1]).pow(3) * 2 + 1]),
                "s-1",
                |t| &t[0] * 2 - 2,
            ),
            with_t0(typed("s,s", 2, |t| vec![t[0].clone(); 2]), "(u-3*s)/2", |t| &t[1] - &t[0] * 3),
        ];
        cases.extend(omegas.map(omega));
        cases
    });
    &CASES
}

impl Case {
    pub fn has_members(&self) -> bool {
        self.twice_t0.is_none()
    }

    pub fn functions(&self) -> Vec<Function> {
        let has_even_q = [6, 7, 8, 2, 3].into_iter().any(|value| {
            Line::new(self, &vec![BigInt::from(value); self.variables])
                .is_some_and(|line| line.twice_t0_step() == 1)
        });
        match (self.twice_t0, has_even_q) {
            (Some(_), _) => vec![Function::Eval],
            (None, true) => vec![Function::Eval, Function::Halves, Function::Nth],
            (None, false) => vec![Function::Eval, Function::Nth],
        }
    }

    /// The bounds that the guards have, read from the generated documentation: those of the
    /// variables, and those of the index.
    fn guards(&self) -> [BTreeSet<BigInt>; 2] {
        let source = run(&format!("emit rust {} --int {}", self.options, self.ints))
            .replace("\n    /// ", " ");
        let mut bounds = [BTreeSet::new(), BTreeSet::new()];
        for claim in source
            .split("fastest where")
            .skip(1)
            .flat_map(|rest| rest.lines().next().unwrap().split('`').skip(1).step_by(2))
        {
            if claim.starts_with(['d', 'y']) {
                continue;
            }
            let bound = claim.rsplit(" < ").next().unwrap();
            let bound = bound.strip_prefix("2^").map_or_else(
                || bound.parse().unwrap(),
                |bits| BigInt::from(1) << bits.parse::<u32>().unwrap(),
            );
            bounds[usize::from(!claim.starts_with("t["))].insert(bound);
        }
        bounds
    }

    pub fn points(&self, function: Function) -> BTreeSet<(BigInt, Vec<BigInt>)> {
        let mut random = fastrand::Rng::with_seed(self.options.len() as u64);
        let (is_long, power) = (self.variables > 20, |bits: u32| BigInt::from(1) << bits);
        let [mut bounds, mut index_bounds] = self.guards();
        bounds.extend([power(0), power(1), power(2)]);
        if !is_long {
            bounds.extend([power(60), power(64), power(70), -power(0)]);
        }
        index_bounds.extend([power(0), power(1), power(62), power(63), power(64)]);

        let mut vectors = BTreeSet::new();
        for bound in &bounds {
            vectors.insert(vec![bound - 1; self.variables]);
            vectors.insert(
                (0..self.variables)
                    .map(|i| if i == 0 { bound.clone() } else { 0.into() })
                    .collect(),
            );
        }
        // The last variable is the middle quotient of an even period.
        let only_last = |i| if i + 1 == self.variables { u64::MAX.into() } else { 0.into() };
        vectors.insert((0..self.variables).map(only_last).collect());
        for _ in 0..if is_long { 2 } else { 24 } {
            let most_bits = if is_long { 4 } else { [2, 3, 5, 11, 20, 64][random.usize(..6)] };
            vectors.insert(
                (0..self.variables)
                    .map(|_| (random.u64(..) >> (64 - random.u32(1..=most_bits))).into())
                    .collect(),
            );
        }

        // Gauss-Kuzmin quotients, with one of any size among them, so that Q takes every length.
        for round in 0..if self.variables == 0 {
            0
        } else if is_long {
            8
        } else {
            16
        } {
            let mut t: Vec<BigInt> = (0..self.variables)
                .map(|_| ((0.5 / (random.f64().exp2() - 1.0)) as u64).into())
                .collect();
            if round % 2 == 1 {
                t[random.usize(..self.variables)] = (random.u64(..) >> random.u32(..64)).into();
            }
            vectors.insert(t);
        }

        // One variable takes Q to either side of each bound that the words and the lanes put on it.
        for bits in
            [30, 31, 49, 52, 62, 63, 64].into_iter().filter(|_| !is_long && self.variables > 0)
        {
            let mut t = Vec::from_iter((0..self.variables).map(|_| BigInt::from(random.u8(1..3))));
            let place = random.usize(..self.variables);
            t[place] = 0.into();
            for bit in (0..64).rev() {
                t[place].set_bit(bit, true);
                let is_short = Line::new(self, &t).is_some_and(|line| line.q.bits() <= bits);
                t[place].set_bit(bit, is_short);
            }
            vectors.insert(t.clone());
            t[place] += 1;
            vectors.insert(t);
        }

        // Where t0 is set, only the variables can take a0 through every length.
        for quarters in (0..256).filter(|_| self.twice_t0.is_some() && self.variables > 0) {
            let mut t = vec![BigInt::from(0); self.variables];
            t[0] = ((f64::from(quarters) / 4.0).exp2() as u64).into();
            vectors.insert(t);
        }

        let mut points = BTreeSet::new();
        for t in vectors {
            let mut indices: Vec<BigInt> = index_bounds
                .iter()
                .flat_map(|bound| [bound - 1, bound.clone(), -bound, -bound - 1])
                .collect();
            indices.extend((0..3).map(|_| BigInt::from(random.i64(..) >> random.u32(..64))));
            if let Some(line) = Line::new(self, &t) {
                // Where a0 reaches 1, where it leaves the lanes and the words, and where d and x
                // reach the end of each type.
                let widths = self
                    .ints
                    .split(',')
                    .filter_map(|int| int.strip_prefix('u')?.parse::<u32>().ok());
                let edges = widths
                    .flat_map(|bits| [power(bits / 2), power(bits) / &line.q])
                    .chain([59, 62, 63].map(power))
                    .map(|a0| a0 >> u8::from(self.is_omega))
                    .chain([power(0)]);
                for twice_t0 in edges.map(|a0| line.twice_t0_from(&a0)) {
                    let index = match function {
                        Function::Eval => twice_t0 / 2,
                        Function::Halves => twice_t0,
                        Function::Nth => {
                            (twice_t0 - line.twice_t0_from(&power(0))) / line.twice_t0_step()
                        }
                    };
                    indices.extend((-2..=1).map(|step| &index + step));
                }
            }
            if is_long {
                indices.retain(|index| index.bits() < 2 || random.u8(..6) == 0);
            }
            let indices = if self.twice_t0.is_some() { vec![0.into()] } else { indices };
            points.extend(indices.into_iter().map(|index| (index, t.clone())));
        }
        points
    }
}
