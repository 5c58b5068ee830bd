//! Counting and numbering the permissible sequences without listing them.
//!
//! That turns on the parities of Q_n and P_{n-1}. By the half-palindrome formulas those depend
//! only on (Q_m, Q_{m-1}) mod 2 and the middle quotient, so a three-state automaton decides it,
//! and counting the automaton's paths numbers the classes.

use super::Parity;
use crate::algebra::Form;
use crate::error::{Error, ErrorKind, Result, brief};
use crate::limits::Limits;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::ops::RangeInclusive;

/// (Q_i, Q_{i-1}) mod 2, as an index.
type State = usize;
const ODD_EVEN: State = 0;
const EVEN_ODD: State = 1;
const ODD_ODD: State = 2;

fn step(state: State, odd: bool) -> State {
    match (state, odd) {
        (EVEN_ODD, _) => ODD_EVEN,
        (ODD_EVEN, true) | (ODD_ODD, false) => ODD_ODD,
        _ => EVEN_ODD,
    }
}

/// The automaton of one period, which reads the first half of a palindrome.
#[derive(Clone, Copy)]
struct Automaton {
    form: Form,
    length: usize,
}

impl Automaton {
    fn free_entries(self) -> usize {
        self.length.div_ceil(2)
    }

    /// The state after entry `index`. That after the middle of an odd length is `ODD_EVEN` for an odd
    /// Q_n, and otherwise `ODD_ODD` or `EVEN_ODD` as P_{n-1} is odd or even.
    fn next(self, index: usize, state: State, odd: bool) -> State {
        match (index == self.length / 2, state, odd) {
            (false, ..) => step(state, odd),
            (true, _, false) => EVEN_ODD,
            (true, EVEN_ODD, true) => ODD_ODD,
            (true, ..) => ODD_EVEN,
        }
    }

    /// Whether a palindrome that ends in `state` is permissible.
    fn accepts(self, state: State) -> bool {
        let q_is_even = state == ODD_ODD || state == EVEN_ODD && self.length % 2 == 1;
        !q_is_even || self.form.admits_even_q(state == ODD_ODD)
    }

    /// Row i holds, for each state, the number of permissible ways to go on from entry i.
    fn completions<N: Clone + Zero + One>(self) -> Vec<[N; 3]> {
        let mut rows: Vec<[N; 3]> =
            vec![
                std::array::from_fn(|state| if self.accepts(state) { N::one() } else { N::zero() });
                self.free_entries() + 1
            ];
        for index in (0..self.free_entries()).rev() {
            let after = |state, odd| rows[index + 1][self.next(index, state, odd)].clone();
            rows[index] = std::array::from_fn(|state| after(state, false) + after(state, true));
        }
        rows
    }
}

pub(super) fn is_permissible(form: Form, length: usize, half: &[bool]) -> bool {
    let automaton = Automaton { form, length };
    let entries = half.iter().enumerate();
    automaton
        .accepts(entries.fold(ODD_EVEN, |state, (index, &odd)| automaton.next(index, state, odd)))
}

/// The class, from 1, of the permissible palindrome of `length` entries that starts with `half`.
pub(crate) fn parity_class_number<N: Clone + Zero + One>(
    form: Form,
    length: usize,
    half: impl IntoIterator<Item = bool>,
) -> N {
    let automaton = Automaton { form, length };
    let (completions, mut state, mut class) = (automaton.completions::<N>(), ODD_EVEN, N::one());
    for (index, odd) in half.into_iter().enumerate().take(automaton.free_entries()) {
        if odd {
            class = class + completions[index + 1][automaton.next(index, state, false)].clone();
        }
        state = automaton.next(index, state, odd);
    }
    class
}

/// The number of classes of `period`, which is the paper's r(period − 1).
///
/// ```
/// assert_eq!(fp_core::class_count(9, &Default::default())?, 11u32.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn class_count(period: usize, limits: &Limits) -> Result<BigUint> {
    Form::Sqrt.class_count(period, limits)
}

impl Form {
    /// The number of classes of `period`.
    pub fn class_count(self, period: usize, limits: &Limits) -> Result<BigUint> {
        limits.check_period(period).map(|()| self.classes(period))
    }

    /// That of each of `periods`, of which there is at least one.
    pub fn class_counts(
        self,
        periods: RangeInclusive<usize>,
        limits: &Limits,
    ) -> Result<Vec<BigUint>> {
        require_ascending(&periods)?;
        limits.check_period(*periods.start()).and(limits.check_period(*periods.end()))?;
        Ok(periods.map(|period| self.classes(period)).collect())
    }
}

pub(crate) fn require_ascending(periods: &RangeInclusive<usize>) -> Result<()> {
    match (periods.start(), periods.end()) {
        (first, last) if first > last => {
            Err(Error::malformed(format!("the periods {first}..{last} run backwards")))
        }
        _ => Ok(()),
    }
}

/// The permissible sequences of a period in lexicographic order, made as they are asked for.
///
/// ```
/// let limits = fp_core::Limits::default();
/// let ninth = fp_core::Classes::starting_at(9, &9u32.into(), &limits)?.next().unwrap();
/// assert_eq!(ninth.to_string(), "1,0,1,1,1,1,0,1");
/// assert_eq!(fp_core::Classes::new(9, &limits)?.count(), 11);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classes {
    form: Form,
    length: usize,
    upcoming: Option<Vec<bool>>,
}

impl Classes {
    /// Every class of `period`.
    pub fn new(period: usize, limits: &Limits) -> Result<Self> {
        Self::starting_at(period, &BigUint::one(), limits)
    }

    /// The classes of `period` from number `class` on. Classes count from 1.
    pub fn starting_at(period: usize, class: &BigUint, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, period, class, limits)
    }

    /// The same for either form.
    pub fn of_form(form: Form, period: usize, class: &BigUint, limits: &Limits) -> Result<Self> {
        let count = form.class_count(period, limits)?;
        if class.is_zero() || *class > count {
            let (class, count) = (brief(class), brief(count));
            let message =
                format!("there is no class {class}: period {period} has classes 1 to {count}");
            return Err(Error::new(ErrorKind::OutsideDomain, message));
        }
        let automaton = Automaton { form, length: period - 1 };
        let completions = automaton.completions::<BigUint>();
        let (mut state, mut earlier) = (ODD_EVEN, class - 1u32);
        let entry = |index: usize| {
            let with_even = &completions[index + 1][automaton.next(index, state, false)];
            let odd = earlier >= *with_even;
            if odd {
                earlier -= with_even;
            }
            state = automaton.next(index, state, odd);
            odd
        };
        let half = (0..automaton.free_entries()).map(entry).collect();
        Ok(Self { form, length: period - 1, upcoming: Some(half) })
    }
}

impl Iterator for Classes {
    type Item = Parity;

    fn next(&mut self) -> Option<Parity> {
        let current = self.upcoming.take()?;
        let mut half = current.clone();
        // Count in binary. At least half of the sequences are permissible, and gaps are short.
        while let Some(last_even) = half.iter().rposition(|odd| !odd) {
            half[last_even] = true;
            half[last_even + 1..].fill(false);
            if is_permissible(self.form, self.length, &half) {
                self.upcoming = Some(half);
                break;
            }
        }
        Parity::from_half(self.form, self.length, current)
    }
}
