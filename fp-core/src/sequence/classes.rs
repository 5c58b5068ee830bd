//! Counting and numbering the permissible sequences of parities without listing them.
//!
//! Let P_i/Q_i be the convergents of [0; a1, …, an]. Whether a palindrome is permissible depends on
//! the parities of Q_n and P_{n-1}. With m = ⌊n/2⌋, those depend only on (Q_m, Q_{m-1}) mod 2 and
//! on the middle quotient (see "Half the palindrome" in docs/mathematics.md). So an automaton with
//! three states decides it, and counting the automaton's paths numbers the parity classes.

use super::Parity;
use crate::algebra::Form;
use crate::error::{Error, ErrorKind, Result, brief};
use crate::limits::Limits;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::ops::RangeInclusive;

/// The parities of two successive denominators Q_i and Q_{i-1}, as an index into a table. The two
/// are coprime, so they are never both even.
type State = usize;
/// Q_i is odd and Q_{i-1} is even. The automaton starts here, with Q_0 = 1 and Q_{-1} = 0.
const ODD_EVEN: State = 0;
/// Q_i is even and Q_{i-1} is odd.
const EVEN_ODD: State = 1;
/// Q_i and Q_{i-1} are both odd.
const ODD_ODD: State = 2;

/// Returns the state after one more quotient a, which is `odd` or even, by Q_{i+1} = a·Q_i +
/// Q_{i-1}.
fn step(state: State, odd: bool) -> State {
    match (state, odd) {
        (EVEN_ODD, _) => ODD_EVEN,
        (ODD_EVEN, true) | (ODD_ODD, false) => ODD_ODD,
        _ => EVEN_ODD,
    }
}

/// The automaton that reads the parities of the first half of a palindrome, and decides whether a
/// number of this `form` can have such quotients.
#[derive(Clone, Copy)]
struct Automaton {
    form: Form,
    /// The number n of quotients in the whole palindrome.
    length: usize,
}

impl Automaton {
    /// The number of entries that determine the palindrome: its first half, with any middle entry.
    fn free_entries(self) -> usize {
        self.length.div_ceil(2)
    }

    /// Returns the state after reading entry `index`, counted from 0, which is `odd` or even.
    ///
    /// After the middle entry of an odd length, the state describes the whole palindrome instead.
    /// It is `ODD_EVEN` if Q_n is odd. If Q_n is even, it is `ODD_ODD` for an odd P_{n-1} and
    /// `EVEN_ODD` for an even one.
    fn next(self, index: usize, state: State, odd: bool) -> State {
        let is_middle = index == self.length / 2;
        match (is_middle, state, odd) {
            (false, ..) => step(state, odd),
            (true, _, false) => EVEN_ODD,
            (true, EVEN_ODD, true) => ODD_ODD,
            (true, ..) => ODD_EVEN,
        }
    }

    /// Whether a palindrome is permissible, given the `state` after all of its free entries.
    fn accepts(self, state: State) -> bool {
        let q_is_even = state == ODD_ODD || (state == EVEN_ODD && self.length % 2 == 1);
        !q_is_even || self.form.admits_even_q(state == ODD_ODD)
    }

    /// Returns a table whose row i holds, for each state, the number of ways to choose the entries
    /// from i on so that the palindrome is permissible.
    fn completions<N: Clone + Zero + One>(self) -> Vec<[N; 3]> {
        let last_row: [N; 3] =
            std::array::from_fn(|state| if self.accepts(state) { N::one() } else { N::zero() });
        let mut rows = vec![last_row; self.free_entries() + 1];
        for index in (0..self.free_entries()).rev() {
            let after = |state, odd| rows[index + 1][self.next(index, state, odd)].clone();
            rows[index] = std::array::from_fn(|state| after(state, false) + after(state, true));
        }
        rows
    }
}

/// Whether some number of this `form` has the palindrome of `length` parities that starts with
/// `half`, in which `true` means odd.
pub(super) fn is_permissible(form: Form, length: usize, half: &[bool]) -> bool {
    let automaton = Automaton { form, length };
    let entries = half.iter().enumerate();
    let last_state =
        entries.fold(ODD_EVEN, |state, (index, &odd)| automaton.next(index, state, odd));
    automaton.accepts(last_state)
}

/// Returns the number of a parity class: its position, from 1, among the permissible palindromes of
/// `length` entries in lexicographic order. The class is the one that starts with `half`.
pub(crate) fn parity_class_number<N: Clone + Zero + One>(
    form: Form,
    length: usize,
    half: impl IntoIterator<Item = bool>,
) -> N {
    let automaton = Automaton { form, length };
    let completions = automaton.completions::<N>();
    let (mut state, mut class) = (ODD_EVEN, N::one());
    for (index, odd) in half.into_iter().enumerate().take(automaton.free_entries()) {
        if odd {
            // Every palindrome that agrees so far and has an even entry here comes earlier.
            class = class + completions[index + 1][automaton.next(index, state, false)].clone();
        }
        state = automaton.next(index, state, odd);
    }
    class
}

/// Counts the parity classes of `period`: the patterns of odd and even quotients that a √D of that
/// period can have. The count is Mc Laughlin's r(period − 1).
///
/// ```
/// assert_eq!(fp_core::class_count(9, &Default::default())?, 11u32.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if `period` is 0 or above [`Limits::period`].
pub fn class_count(period: usize, limits: &Limits) -> Result<BigUint> {
    Form::Sqrt.class_count(period, limits)
}

impl Form {
    /// Counts the parity classes of `period`: the patterns of odd and even quotients that a number
    /// of this form and that period can have.
    ///
    /// # Errors
    ///
    /// Fails if `period` is 0 or above [`Limits::period`].
    pub fn class_count(self, period: usize, limits: &Limits) -> Result<BigUint> {
        limits.check_period(period).map(|()| self.classes(period))
    }

    /// Counts the parity classes of each of `periods`, as [`class_count`](Self::class_count) does
    /// for one period.
    ///
    /// # Errors
    ///
    /// Fails if the range is empty, starts at 0, or ends above [`Limits::period`].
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

/// Refuses a range of periods whose first is above its last.
pub(crate) fn require_ascending(periods: &RangeInclusive<usize>) -> Result<()> {
    match (periods.start(), periods.end()) {
        (first, last) if first > last => {
            Err(Error::malformed(format!("the periods {first}..{last} run backwards")))
        }
        _ => Ok(()),
    }
}

/// An iterator over the parity classes of a period: the patterns of odd and even that its quotients
/// can have. They come in lexicographic order, and each is made when it is asked for.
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
    /// The number n of quotients in each palindrome.
    length: usize,
    /// The first half of the next class to yield, or `None` after the last class.
    upcoming: Option<Vec<bool>>,
}

impl Classes {
    /// Lists every parity class of √D for `period`.
    ///
    /// # Errors
    ///
    /// Fails if `period` is 0 or above [`Limits::period`].
    pub fn new(period: usize, limits: &Limits) -> Result<Self> {
        Self::starting_at(period, &BigUint::one(), limits)
    }

    /// Lists the parity classes of √D for `period`, from the one numbered `class` on. Classes count
    /// from 1.
    ///
    /// # Errors
    ///
    /// Fails if `period` is 0 or above [`Limits::period`], or has no class with that number.
    pub fn starting_at(period: usize, class: &BigUint, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, period, class, limits)
    }

    /// Lists the parity classes of `form` for `period`, from the one numbered `class` on. Classes
    /// count from 1.
    ///
    /// # Errors
    ///
    /// Fails if `period` is 0 or above [`Limits::period`], or has no class with that number.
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
        // An entry is odd if all the classes that have an even entry there are to be skipped.
        let (mut state, mut to_skip) = (ODD_EVEN, class - 1u32);
        let entry = |index: usize| {
            let classes_if_even = &completions[index + 1][automaton.next(index, state, false)];
            let odd = to_skip >= *classes_if_even;
            if odd {
                to_skip -= classes_if_even;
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
