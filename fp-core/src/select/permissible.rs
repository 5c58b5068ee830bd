//! Mc Laughlin's Theorem 1 for polynomial quotients: every pattern of parities that they reach must
//! be *permissible*, which means that some D has quotients of those parities.
//!
//! Whether a pattern is permissible depends only on the parities of the continuants P_{n-1} and Q_n.
//! Modulo 2, the continuants are Boolean functions of the parities of the variables.
//! So one run of the construction on such functions decides all patterns at once.

use super::builder::FamilyBuilder;
use super::names;
use crate::algebra::Form;
use crate::algebra::Variables;
use crate::algebra::boolean::{BinaryDigits, Bit};
use crate::algebra::construction::continuants;
use crate::algebra::formula::Formula;
use crate::budgets;
use crate::error::{Error, ErrorKind, Result, brief, joined};
use crate::family::inside::Explorer;
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::sequence::{Alternative, Parity, mirrored, not_permissible};
use num_bigint::BigInt;
use std::collections::BTreeSet;

/// The facts about a family that follow from the parities of its quotients.
pub(super) struct Parities {
    /// The parities of the quotients, or `None` if they differ from point to point.
    pub parity: Option<Parity>,
    /// Whether the continuant Q_n is even, or `None` if that differs from point to point.
    pub even_q: Option<bool>,
    /// The indices, from 0, of the quotients that can equal the closing quotient and so end the
    /// period early.
    pub collapsing: Vec<usize>,
}

/// Returns what follows from the parities of the `builder`'s quotients, of which `half` has the
/// first half. Fails if they reach a pattern of parities that no D has, or too many patterns to
/// check.
pub(super) fn analyse(
    builder: &FamilyBuilder,
    half: &[Formula],
    limits: &Limits,
) -> Result<Parities> {
    let FamilyBuilder { form, length, ref t, is_whole_fraction, .. } = *builder;
    let mut ring = BinaryDigits::new(1, budgets::PARITY_PATTERNS);
    let variable = |ring: &mut BinaryDigits, index| ring.variable(index);
    let odd: Vec<Bit> =
        half.iter().map(|quotient| t.evaluate(quotient, &mut ring, &variable).remove(0)).collect();
    let whole = continuants(&mut ring, form, length, |_, index| vec![odd[index].clone()]);
    // A pattern fails where Q_n is even and P_{n-1}, which is `r`, has the wrong parity for the
    // form.
    let unfit_r = if form.admits_even_q(true) { whole.r[0].not() } else { whole.r[0].clone() };
    let fails = ring.and(&whole.q[0].not(), &unfit_r);
    // With an even Q_n, a pattern is permissible for just one of the forms.
    let other_form_fails = whole.q[0].not().xor(&fails);
    let alternative = match other_form_fails.as_constant() {
        _ if is_whole_fraction => Alternative::UseAnotherProgram,
        Some(false) if !ring.exhausted => Alternative::SwitchForm,
        _ => Alternative::ChangeQuotients,
    };
    let refused = RefusedQuotients { form, length, half, t, alternative };
    if ring.exhausted {
        return Err(refused.refusal_by_sampling());
    }
    if fails.as_constant() != Some(false) {
        let refusal = refused.refusal(failing_patterns(&fails, t.len()));
        // Other parities cannot mend a whole fraction whose a0 does not fit its quotients.
        let remedy = remedy(&fails, t)
            .filter(|_| !is_whole_fraction || builder.has_polynomial_radicand(limits));
        return Err(refusal.followed_by(remedy.unwrap_or_default()));
    }
    let fixed: Option<Vec<bool>> = odd.iter().map(Bit::as_constant).collect();
    Ok(Parities {
        parity: fixed.and_then(|fixed| Parity::from_half(form, length, fixed)),
        even_q: whole.q[0].as_constant().map(|odd| !odd),
        collapsing: collapsing(form, length, &odd),
    })
}

/// Fixed parities for some of the variables that decide whether the quotients are permissible. Bit
/// i of each field is about the ith of those variables.
#[derive(Clone, Copy)]
struct Case {
    /// The variables whose parity is fixed.
    fixed: u32,
    /// The fixed variables that are odd.
    odd: u32,
}

/// Returns a sentence that says at which parities of the variables `t` the function `fails` is 0,
/// and offers substitutions that keep to those. Returns `None` if there are no such parities, or if
/// too many variables or cases would have to be named.
fn remedy(fails: &Bit, t: &Variables) -> Option<Message> {
    const MOST_VARIABLES: usize = 5;
    const MOST_OFFERS: usize = 4;
    let deciding =
        Vec::from_iter(BTreeSet::from_iter(fails.terms().flatten().map(|digit| digit.variable())));
    if deciding.len() > MOST_VARIABLES {
        return None;
    }
    // A pattern has a bit for each deciding variable, which is set if the variable is odd.
    let pattern_count = 1u32 << deciding.len();
    let has_bit = |bits: u32, variable| {
        let position = deciding.iter().position(|&candidate| candidate == variable);
        position.is_some_and(|position| bits >> position & 1 == 1)
    };
    let passes = |pattern: u32| !fails.at(|variable| has_bit(pattern, variable));
    let patterns_of =
        |case: Case| (0..pattern_count).filter(move |pattern| pattern & case.fixed == case.odd);
    let mut cases = Vec::from_iter((0..pattern_count).flat_map(|fixed| {
        (0..pattern_count).filter(move |odd| odd & !fixed == 0).map(move |odd| Case { fixed, odd })
    }));
    // From the widest case down, keep each in which all patterns pass and some pattern is new.
    cases.sort_by_key(|case| case.fixed.count_ones());
    let mut covered = BTreeSet::new();
    cases.retain(|&case| {
        let covered_before = covered.len();
        if patterns_of(case).all(passes) {
            covered.extend(patterns_of(case));
        }
        covered.len() > covered_before
    });

    let fixed_parities = |case: Case| {
        deciding
            .iter()
            .filter(move |&&variable| has_bit(case.fixed, variable))
            .map(move |&variable| (&t.names[variable], has_bit(case.odd, variable)))
    };
    let offer = |&case: &Case| {
        let values = fixed_parities(case)
            .zip(names::fresh(&t.names))
            .map(|((name, odd), new)| format!("{name}=2{new}{}", if odd { "+1" } else { "" }));
        Setting::Values(joined(values, ","))
    };
    (1..=MOST_OFFERS).contains(&cases.len()).then(|| {
        let places = joined(cases.iter().map(|&case| in_words(fixed_parities(case))), ", or ");
        Message::from(format!(". These quotients are permissible just where {places}: add "))
            + Message::joined(cases.iter().map(offer), ", or ")
    })
}

/// Returns words such as "s is odd and t is even", given each variable's name and whether it is
/// odd.
fn in_words<'a>(parities: impl Iterator<Item = (&'a String, bool)>) -> String {
    let clause = |(name, odd)| format!("{name} is {}", if odd { "odd" } else { "even" });
    joined(parities.map(clause), " and ")
}

/// Returns some patterns at which `fails` is 1, each saying which of the `variable_count` variables
/// are odd. There is at least one, provided that `fails` is not always 0.
fn failing_patterns(fails: &Bit, variable_count: usize) -> impl Iterator<Item = Vec<bool>> {
    /// The number of variables, from the first, whose parities are tried both ways.
    const VARIED: usize = 8;
    // A shortest term is the only one that is 1 where just its own variables are odd.
    let shortest = fails.terms().min_by_key(|term| term.len());
    let first: Vec<bool> = (0..variable_count)
        .map(|index| shortest.into_iter().flatten().any(|digit| digit.variable() == index))
        .collect();
    let flipped = move |flips: usize| -> Vec<bool> {
        first
            .iter()
            .enumerate()
            .map(|(index, &odd)| odd ^ (index < VARIED && flips >> index & 1 == 1))
            .collect()
    };
    (0..1 << variable_count.min(VARIED))
        .map(flipped)
        .filter(|odd| fails.at(|variable| odd[variable]))
}

/// Returns `period`/l for each prime l that divides `period`, in ascending order. Every shorter period
/// divides one of these numbers.
pub fn greatest_proper_divisors(period: usize) -> impl Iterator<Item = usize> {
    let is_prime = |l: usize| (2..=l.isqrt()).all(|divisor| !l.is_multiple_of(divisor));
    let primes = (2..=period).rev().filter(move |&l| period.is_multiple_of(l) && is_prime(l));
    primes.map(move |l| period / l)
}

/// Returns the indices, from 0, of the quotients that can equal the closing quotient and so end the
/// period early. `odd` has the parities of the first half of the quotients.
///
/// A shorter period divides period/l for some prime l. The quotients then repeat with period/l,
/// which is permissible and ends in the closing quotient. Parities rule most such places out.
fn collapsing(form: Form, length: usize, odd: &[Bit]) -> Vec<usize> {
    let period = length + 1;
    let is_closing_odd = form.closing_parity() == 1;
    // Whether the term of the period at `index` is odd, or `None` if that varies.
    let parity = |index: usize| {
        if index == length {
            Some(is_closing_odd)
        } else {
            mirrored(odd, length, index).as_constant()
        }
    };
    let may_be_equal = |left: usize, right: usize| {
        parity(left).zip(parity(right)).is_none_or(|(left, right)| left == right)
    };
    let may_be_permissible = |short: usize| {
        let half: Option<Vec<bool>> = (0..short / 2).map(parity).collect();
        half.is_none_or(|half| Parity::from_half(form, short - 1, half).is_some())
    };
    let can_repeat = |short: usize| {
        (short..period).all(|index| may_be_equal(index, index - short))
            && parity(short - 1) != Some(!is_closing_odd)
            && may_be_permissible(short)
    };
    greatest_proper_divisors(period)
        .filter(|&short| can_repeat(short))
        .map(|short| short - 1)
        .collect()
}

/// Quotients that are being refused for their parities, with all that the error needs to name.
struct RefusedQuotients<'a> {
    form: Form,
    /// The length n of the palindrome.
    length: usize,
    /// The first half of the quotients.
    half: &'a [Formula],
    /// The variables other than t0.
    t: &'a Variables,
    /// What the error advises the user to do instead.
    alternative: Alternative,
}

impl RefusedQuotients<'_> {
    /// Returns which of the first half of the quotients are odd, given which variables are `odd`.
    fn parities_at(&self, odd: &[bool]) -> Vec<bool> {
        let variable = |_: &mut BinaryDigits, index: usize| vec![Bit::constant(odd[index])];
        let parity =
            |quotient| self.t.evaluate(quotient, &mut BinaryDigits::new(1, usize::MAX), &variable);
        self.half.iter().map(|quotient| parity(quotient)[0] == Bit::constant(true)).collect()
    }

    /// Returns the error for quotients that reach too many patterns to decide together. It names a
    /// failing pattern if a pseudorandom sample has one, and otherwise says that there are too
    /// many. If any pattern fails, about a third usually do.
    fn refusal_by_sampling(&self) -> Error {
        let scramble =
            |seed: usize| (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let point = |trial: usize| -> Vec<bool> {
            (0..self.t.len())
                .map(|index| scramble(index).wrapping_mul(scramble(trial) | 1) >> 63 == 1)
                .collect()
        };
        let fails = |odd: &Vec<bool>| {
            Parity::from_half(self.form, self.length, self.parities_at(odd)).is_none()
        };
        let mut failing = (0..64).map(point).filter(fails).peekable();
        if failing.peek().is_some() {
            return self.refusal(failing);
        }
        let message = "the quotients reach too many parity patterns to check; fix the parity of \
                       some variables, by writing 2*u or 2*u + 1 for them";
        Error::new(ErrorKind::Limit, message)
    }

    /// Returns the error for parities that are not permissible. It names a point of the domain
    /// whose variables have one of the `failing` patterns, or only the first pattern if no such
    /// point is found.
    fn refusal(&self, failing: impl Iterator<Item = Vec<bool>>) -> Error {
        let palindrome_text = |half: Vec<String>| {
            brief(joined((0..self.length).map(|index| mirrored(&half, self.length, index)), ","))
        };
        if self.half.iter().all(|quotient| quotient.names().is_empty()) {
            let quotients = palindrome_text(self.half.iter().map(Formula::to_string).collect());
            return not_permissible(self.form, &quotients, self.length, self.alternative);
        }
        let mut failing = failing.peekable();
        let first = failing.peek().cloned().unwrap_or_default();
        let mut explorer = Explorer::new(self.half, self.t);
        let inside = failing.find_map(|odd| {
            let point =
                explorer.point_from(odd.iter().map(|&odd| BigInt::from(odd)).collect(), 2)?;
            Some((odd, point))
        });
        let (odd, place) = match inside {
            Some((odd, point)) => {
                let values = self.t.names.iter().zip(point);
                let values = values.map(|(name, value)| format!("{name} = {}", brief(value)));
                (odd, format!("at {}", joined(values, ", ")))
            }
            None => {
                let place =
                    format!("where {}", in_words(self.t.names.iter().zip(first.iter().copied())));
                (first, place)
            }
        };
        let parity = palindrome_text(
            self.parities_at(&odd).into_iter().map(|odd| u8::from(odd).to_string()).collect(),
        );
        not_permissible(
            self.form,
            &format!("{place} the parity is {parity}, which"),
            self.length,
            self.alternative,
        )
    }
}
