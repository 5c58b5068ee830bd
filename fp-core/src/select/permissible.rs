//! Theorem 1 for polynomial quotients: every parity pattern that they reach must be permissible.
//!
//! Modulo 2, the continuants are Boolean functions of the parities of the variables. So one run of
//! the construction on such functions decides all patterns at once.

use super::draft::Draft;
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

/// What the parities of the quotients decide. The fields are those of `Family`.
pub(super) struct Parities {
    pub parity: Option<Parity>,
    pub even_q: Option<bool>,
    pub collapsing: Vec<usize>,
}

/// Checks that every parity pattern of the `draft` is permissible. `half` has its quotients a1 … ak.
pub(super) fn analyse(draft: &Draft, half: &[Formula], limits: &Limits) -> Result<Parities> {
    let Draft { form, length, ref t, is_whole_fraction, .. } = *draft;
    let mut ring = BinaryDigits::new(1, budgets::PARITY_PATTERNS);
    let variable = |ring: &mut BinaryDigits, index| ring.variable(index);
    let odd: Vec<Bit> =
        half.iter().map(|a| t.evaluate(a, &mut ring, &variable).remove(0)).collect();
    let whole = continuants(&mut ring, form, length, |_, index| vec![odd[index].clone()]);
    let unfit_r = if form.admits_even_q(true) { whole.r[0].not() } else { whole.r[0].clone() };
    let fails = ring.and(&whole.q[0].not(), &unfit_r);
    // With an even Q_n, a pattern is permissible for just one of the forms.
    let other_form_fails = whole.q[0].not().xor(&fails);
    let alternative = match other_form_fails.as_constant() {
        _ if is_whole_fraction => Alternative::UseAnotherProgram,
        Some(false) if !ring.exhausted => Alternative::SwitchForm,
        _ => Alternative::ChangeQuotients,
    };
    let patterns = Patterns { form, length, half, t, alternative };
    if ring.exhausted {
        return Err(patterns.probe());
    }
    if fails.as_constant() != Some(false) {
        let refusal = patterns.refusal(failing_patterns(&fails, t.len()));
        // Other parities cannot mend a whole fraction whose a0 does not fit its quotients.
        let remedy = remedy(&fails, t)
            .filter(|_| !is_whole_fraction || draft.has_polynomial_radicand(limits));
        return Err(refusal.followed_by(remedy.unwrap_or_default()));
    }
    let fixed: Option<Vec<bool>> = odd.iter().map(Bit::as_constant).collect();
    Ok(Parities {
        parity: fixed.and_then(|fixed| Parity::from_half(form, length, fixed)),
        even_q: whole.q[0].as_constant().map(|odd| !odd),
        collapsing: collapsing(form, length, &odd),
    })
}

/// Where `fails` is 0, and the substitutions that keep to that, if few variables decide it.
fn remedy(fails: &Bit, t: &Variables) -> Option<Message> {
    const MOST_VARIABLES: usize = 5;
    const MOST_OFFERS: usize = 4;
    let deciding =
        Vec::from_iter(BTreeSet::from_iter(fails.terms().flatten().map(|digit| digit.variable())));
    let all = 1u32 << Some(deciding.len()).filter(|&count| count <= MOST_VARIABLES)?;
    // A pattern has a bit for each deciding variable, and a case fixes the bits of its mask.
    let is_odd = |pattern: u32, variable| {
        deciding.iter().position(|&own| own == variable).is_some_and(|at| pattern >> at & 1 == 1)
    };
    let passes = |pattern: u32| !fails.at(|variable| is_odd(pattern, variable));
    let members = |(mask, bits): (u32, u32)| (0..all).filter(move |pattern| pattern & mask == bits);
    let mut cases = Vec::from_iter((0..all).flat_map(|mask| {
        (0..all).filter(move |bits| bits & !mask == 0).map(move |bits| (mask, bits))
    }));
    cases.sort_by_key(|case| case.0.count_ones());
    let mut covered = BTreeSet::new();
    cases.retain(|&case| {
        members(case).all(passes)
            && members(case).filter(|&pattern| covered.insert(pattern)).count() > 0
    });

    let fixed = |(mask, bits): (u32, u32)| {
        deciding
            .iter()
            .filter(move |&&own| is_odd(mask, own))
            .map(move |&own| (&t.names[own], is_odd(bits, own)))
    };
    let option = |&case: &(u32, u32)| {
        let values = fixed(case)
            .zip(names::fresh(&t.names))
            .map(|((name, odd), new)| format!("{name}=2{new}{}", if odd { "+1" } else { "" }));
        Setting::Values(joined(values, ","))
    };
    (1..=MOST_OFFERS).contains(&cases.len()).then(|| {
        let places = joined(cases.iter().map(|&case| in_words(fixed(case))), ", or ");
        Message::from(format!(". These quotients are permissible just where {places}: add "))
            + Message::joined(cases.iter().map(option), ", or ")
    })
}

/// Such as "s is odd and t is even".
fn in_words<'a>(parities: impl Iterator<Item = (&'a String, bool)>) -> String {
    let clause = |(name, odd)| format!("{name} is {}", if odd { "odd" } else { "even" });
    joined(parities.map(clause), " and ")
}

/// Some parities of the variables at which `fails` is 1, of which there is at least one.
fn failing_patterns(fails: &Bit, variables: usize) -> impl Iterator<Item = Vec<bool>> {
    const VARIED: usize = 8;
    // A shortest term is the only one that is 1 where just its own variables are odd.
    let shortest = fails.terms().min_by_key(|term| term.len());
    let first: Vec<bool> = (0..variables)
        .map(|index| shortest.into_iter().flatten().any(|digit| digit.variable() == index))
        .collect();
    let flipped = move |flips: usize| -> Vec<bool> {
        first
            .iter()
            .enumerate()
            .map(|(i, &odd)| odd ^ (i < VARIED && flips >> i & 1 == 1))
            .collect()
    };
    (0..1 << variables.min(VARIED)).map(flipped).filter(|odd| fails.at(|variable| odd[variable]))
}

/// A collapsed period divides period/l for some prime l, and then the quotients repeat with that
/// period, which is permissible and ends in the closing quotient. Parities rule most such places out.
fn collapsing(form: Form, length: usize, odd: &[Bit]) -> Vec<usize> {
    let (period, closing) = (length + 1, form.closing_parity() == 1);
    let parity = |index: usize| {
        if index == length { Some(closing) } else { mirrored(odd, length, index).as_constant() }
    };
    let is_prime = |l: usize| (2..=l.isqrt()).all(|divisor| !l.is_multiple_of(divisor));
    let can_repeat = |short: usize| {
        (short..period).all(|i| parity(i).zip(parity(i - short)).is_none_or(|(a, b)| a == b))
            && parity(short - 1) != Some(!closing)
            && (0..short / 2)
                .map(parity)
                .collect::<Option<_>>()
                .is_none_or(|half| Parity::from_half(form, short - 1, half).is_some())
    };
    let primes = (2..=period).rev().filter(|&l| period.is_multiple_of(l) && is_prime(l));
    primes.map(|l| period / l).filter(|&short| can_repeat(short)).map(|short| short - 1).collect()
}

struct Patterns<'a> {
    form: Form,
    length: usize,
    half: &'a [Formula],
    t: &'a Variables,
    alternative: Alternative,
}

impl Patterns<'_> {
    fn parities_at(&self, odd: &[bool]) -> Vec<bool> {
        let variable = |_: &mut BinaryDigits, index: usize| vec![Bit::constant(odd[index])];
        let parity = |a| self.t.evaluate(a, &mut BinaryDigits::new(1, usize::MAX), &variable);
        self.half.iter().map(|a| parity(a)[0] == Bit::constant(true)).collect()
    }

    /// Looks for a failing pattern at random, where there are too many to decide together. If any
    /// fails, about a third usually do.
    fn probe(&self) -> Error {
        let scramble =
            |n: usize| (n as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let point = |trial: usize| -> Vec<bool> {
            (0..self.t.len())
                .map(|i| scramble(i).wrapping_mul(scramble(trial) | 1) >> 63 == 1)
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

    /// Names a point of the domain whose variables have one of the `failing` parities. If none is
    /// found, it names only the parities.
    fn refusal(&self, failing: impl Iterator<Item = Vec<bool>>) -> Error {
        let whole = |half: Vec<String>| {
            brief(joined((0..self.length).map(|i| mirrored(&half, self.length, i)), ","))
        };
        if self.half.iter().all(|quotient| quotient.names().is_empty()) {
            let quotients = whole(self.half.iter().map(Formula::to_string).collect());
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
        let parity = whole(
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
