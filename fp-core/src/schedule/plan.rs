//! Which functions a family gets, and what each of them falls back on.

use super::code::{Code, Statement};
use super::range::{self, Bounds, Ranges};
use super::{guard, lanes, registers, words};
use crate::error::{Error, Result};
use crate::family::Family;
use crate::limits::check;
use crate::program::{Entry, Op, Program, lower};
use std::{fmt, str::FromStr};

/// An integer type for the results of generated functions: `u64`, `u128`, `u192` and every other
/// multiple of 64 bits up to `u4096`, or `big`.
///
/// ```
/// assert_eq!("u256".parse::<fp_core::IntType>()?.to_string(), "u256");
/// assert!("u100".parse::<fp_core::IntType>().is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IntType(u64);

impl IntType {
    /// 64 bits.
    pub const U64: Self = Self(64);
    /// 128 bits.
    pub const U128: Self = Self(128);
    /// Unbounded: num-bigint in Rust, GMP in C.
    pub const BIG: Self = Self(u64::MAX);

    pub(crate) fn bits(self) -> Option<u64> {
        (self != Self::BIG).then_some(self.0)
    }

    /// The number of limbs, for the types that are arrays of them.
    pub(crate) fn limbs(self) -> Option<u64> {
        self.bits().filter(|&bits| bits > 128).map(|bits| bits / 64)
    }
}

impl FromStr for IntType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text.trim(), text.trim().strip_prefix('u').and_then(|bits| bits.parse().ok())) {
            ("big", _) => Ok(Self::BIG),
            (_, Some(bits @ 64..=4096)) if bits % 64 == 0 => Ok(Self(bits)),
            _ => Err(Error::malformed(
                "an integer type is u64, u128, u192, ... (any multiple of 64 up to u4096) or big",
            )),
        }
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bits() {
            Some(bits) => write!(f, "u{bits}"),
            None => f.write_str("big"),
        }
    }
}

/// What to generate for each family.
#[derive(Clone, Debug)]
pub struct Options {
    /// In any order, and perhaps with repeats.
    pub ints: Vec<IntType>,
    /// Whether to add functions that take many points.
    pub batch: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { ints: vec![IntType::U64, IntType::U128], batch: false }
    }
}

impl Options {
    pub(crate) fn sorted_ints(&self) -> Vec<IntType> {
        let mut ints = self.ints.clone();
        ints.sort_unstable();
        ints.dedup();
        ints
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    Checked,
    Exact,
}

/// One of `eval`, `eval_halves` and `nth`, at every type.
pub(crate) struct Function {
    pub entry: Entry,
    pub variables: usize,
    pub fixed: Vec<FixedWidth>,
    /// Computes `u128`, and falls back on `exact`.
    pub checked: Option<Code>,
    pub exact: Option<Exact>,
    /// The code and its number of registers.
    pub big: Option<(Code, usize)>,
}

impl Function {
    /// The names of its parameters.
    pub fn parameters(&self) -> Vec<&'static str> {
        self.entry.index().into_iter().chain((self.variables > 0).then_some("t")).collect()
    }
}

pub(crate) struct FixedWidth {
    pub int: IntType,
    pub code: Code,
    /// The guard in words, if the code has a fast path and needs one.
    pub guard: Option<String>,
    pub fallback: Tier,
    /// The vector kernel of the batch function.
    pub lanes: Option<Code>,
}

pub(crate) struct Exact {
    pub code: Code,
    pub registers: usize,
    /// The limbs of each register.
    pub capacity: usize,
    /// The limbs of each result.
    pub result_limbs: u64,
}

pub(crate) fn entries(family: &Family) -> Vec<Entry> {
    match (&family.t0, family.has_halves()) {
        (Some(_), _) => vec![Entry::Fixed],
        (None, true) => vec![Entry::Eval, Entry::Halves, Entry::Nth],
        (None, false) => vec![Entry::Eval, Entry::Nth],
    }
}

pub(crate) fn plan(family: &Family, options: &Options) -> Result<Vec<Function>> {
    let ints = options.sorted_ints();
    if ints.iter().any(|int| int.bits().is_some()) {
        // A first estimate, so that range analysis never meets numbers that are too long.
        check_stack(family, family.bits_at(64.0, |_| 64.0) / 8.0)?;
    }
    entries(family)
        .into_iter()
        .map(|entry| function(family, &lower(family, entry), &ints, options.batch))
        .collect()
}

fn check_stack(family: &Family, bytes: f64) -> Result<()> {
    check("stack", bytes, family.limits.stack, || {
        let bytes = crate::limits::rounded(bytes);
        format!(
            "to be exact for all 64-bit arguments, {} needs {bytes} bytes of stack or more (the type big needs none)",
            family.name
        )
    })
}

fn function(family: &Family, program: &Program, ints: &[IntType], batch: bool) -> Result<Function> {
    let fixed_width = |&int: &IntType| {
        let ranges = guard::fast(program, int.bits()?);
        let mut code =
            ranges.as_ref().map_or_else(Code::default, |ranges| words::schedule(program, ranges));
        if ranges.is_none() {
            code.statements.push(Statement::Fallback);
        }
        let lanes = (batch && int <= IntType::U128)
            .then(|| lanes::schedule(program, int.bits()?))
            .flatten();
        let guard = ranges.and_then(|ranges| describe_guard(program, &ranges));
        Some(FixedWidth { int, code, guard, fallback: Tier::Exact, lanes })
    };
    let mut fixed: Vec<FixedWidth> = ints.iter().filter_map(fixed_width).collect();

    let wants_checked = |width: &FixedWidth| width.int <= IntType::U128 && width.code.falls_back();
    let checked = fixed.iter().any(wants_checked).then(|| guard::checked(program)).flatten();
    let checked = checked.map(|ranges| words::schedule(program, &ranges));
    for width in fixed.iter_mut().filter(|width| checked.is_some() && wants_checked(width)) {
        width.fallback = Tier::Checked;
    }

    let needs_exact =
        fixed.iter().any(|width| width.fallback == Tier::Exact && width.code.falls_back())
            || checked.as_ref().is_some_and(Code::falls_back);
    let widest = ints.iter().filter_map(|int| int.bits()).fold(128, u64::max);
    let exact = needs_exact.then(|| exact(program, widest));
    if let Some(exact) = &exact {
        check_stack(family, (8 * exact.capacity * exact.registers) as f64)?;
    }
    let big = ints.contains(&IntType::BIG).then(|| registers::schedule(program, None));
    Ok(Function { entry: program.entry, variables: program.variables, fixed, checked, exact, big })
}

fn exact(program: &Program, result_bits: u64) -> Exact {
    let (code, registers) = registers::schedule(program, Some(result_bits));
    let longest = std::cell::Cell::new(0);
    // If the analysis ends early at a check that always fails, so does the code.
    range::analyse(program, Bounds::of_types(program, result_bits), |seen| {
        longest.set(longest.get().max(seen.computed().limbs()));
        true
    });
    let constants = program
        .live()
        .filter_map(|(_, op)| if let Op::Const(value) = op { Some(value.bits()) } else { None });
    // A product is accumulated over the sum of its factors' lengths, and one limb for the carry.
    let capacity = longest.get().max(constants.max().unwrap_or(0).div_ceil(64) as usize) + 3;
    Exact { code, registers, capacity, result_limbs: result_bits / 64 }
}

fn describe_guard(program: &Program, ranges: &Ranges) -> Option<String> {
    let (bounds, full) = (ranges.bounds, Bounds::of_types(program, 0));
    let power =
        |bits: u64| if bits <= 12 { (1u64 << bits).to_string() } else { format!("2^{bits}") };
    let variables = (program.variables > 0 && bounds.variable_bits < full.variable_bits)
        .then(|| format!("every `t[i] < {}`", power(bounds.variable_bits)));
    let index = program.entry.index().filter(|_| bounds.index_bits < full.index_bits).map(|name| {
        match program.entry {
            Entry::Nth => format!("`{name} < {}`", power(bounds.index_bits)),
            _ => format!("`-{0} <= {name} < {0}`", power(bounds.index_bits)),
        }
    });
    variables.into_iter().chain(index).reduce(|first, second| format!("{first} and {second}"))
}

/// The greatest k below 2^64 whose member fits `bits` bits, or 0 if none does.
pub(crate) fn last_member_that_fits(family: &Family, bits: u64) -> Result<u64> {
    let members = family.members(&[])?;
    let fits = |k: u64| {
        let solution = members.clone().skip_ahead(&k.into()).current().solution;
        solution.d.bits().max(solution.x.bits()) <= bits
    };
    Ok((0..64).rev().fold(0, |k, bit| if fits(k | 1 << bit) { k | 1 << bit } else { k }))
}
