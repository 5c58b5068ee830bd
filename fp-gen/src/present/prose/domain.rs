//! A family's domain in words: the values of its variables at which its statement holds.
//!
//! The variable t0, which moves a0 while the quotients stay as they are, gets a clause of its own.
//! It is either *free*, or *set* by the user to a number or a formula.

use super::residues::condition;
use super::shared::common;
use super::signs::*;
use super::{Letters, Phrase, phrase};
use fp_core::internal::{Reading, T0Ratio};
use fp_core::{
    Domain, Formula, Inequality, Interval, Places, Quantity, Range, ResidueClass, Substitution,
    T0Bound, T0Domain,
};

/// Returns `names` with commas between them. A run of five or more that is numbered from 1 is
/// shortened with dots, as in "t1, ..., t9".
pub(crate) fn names(names: &[&str]) -> Phrase {
    let stem = names.first().map_or("", |first| first.trim_end_matches('1'));
    let is_run =
        names.len() > 4 && names.iter().zip(1..).all(|(name, n)| *name == format!("{stem}{n}"));
    match names {
        [first, .., last] if is_run => {
            phrase![Phrase::name(first), COMMA, DOTS, COMMA, Phrase::name(last)]
        }
        _ => Phrase::joined(names.iter().map(Phrase::name), COMMA),
    }
}

/// Returns the condition that `subject` lies in `interval`, such as "1 <= s <= 4". With
/// `omits_lower_bound` that becomes "s <= 4", but "s >= 1" and "s = 1" stay as they are.
pub(crate) fn within(subject: Phrase, interval: &Interval, omits_lower_bound: bool) -> Phrase {
    let least = Phrase::number(interval.least.clone());
    match &interval.greatest {
        None => phrase![subject, AT_LEAST, least],
        Some(greatest) if *greatest == interval.least => phrase![subject, EQUALS, least],
        Some(greatest) => {
            let lower = (!omits_lower_bound).then(|| phrase![least, AT_MOST]);
            phrase![lower, subject, AT_MOST, Phrase::number(greatest.clone())]
        }
    }
}

/// Returns "odd" or "even" for a residue `class` modulo 2, and `None` for any other.
fn parity_word(class: &ResidueClass) -> Option<&'static str> {
    (class.modulus == 2.into()).then(|| if class.residue.bit(0) { "odd" } else { "even" })
}

/// Returns the condition that `variable` lies in a residue `class`, such as "n odd" or "n ≡ 1 (mod 3)".
pub(crate) fn in_class(variable: &str, class: &ResidueClass) -> Phrase {
    let congruence = || {
        phrase![
            CONGRUENT,
            Phrase::number(class.residue.clone()),
            Phrase::modulo(class.modulus.clone())
        ]
    };
    phrase![
        Phrase::name(variable),
        parity_word(class).map_or_else(congruence, |word| phrase![" ", word])
    ]
}

/// Returns the ranges of the variables other than t0, such as "integers s >= 1 and u >= 0 with s >=
/// u". `classes` has the residue class of each variable that is confined to one. Returns `None` if there
/// are no such variables.
pub(crate) fn variables(domain: &Domain, classes: &[Substitution]) -> Option<Phrase> {
    if domain.ranges.is_empty() {
        return None;
    }
    let is_half_line =
        |range: &Range| matches!(&range.intervals[..], [only] if only.greatest.is_none());
    // Neighbours with the same lower bound and no other are named together: "s, u >= 0".
    let share_bound =
        |range: &Range, next: &Range| is_half_line(range) && range.intervals == next.intervals;
    // The bounds come before the word "with", and the provisos after it.
    let (mut bounds, mut provisos) = (Vec::new(), Vec::new());
    for alike in domain.ranges.chunk_by(share_bound) {
        let subject = names(&Vec::from_iter(alike.iter().map(|range| range.variable.as_str())));
        match &alike[0].intervals[..] {
            [only] => bounds.push(within(subject, only, false)),
            several => {
                let least = Phrase::number(several[0].least.clone());
                bounds.push(phrase![subject.clone(), AT_LEAST, least]);
                // The lower bound of the first interval has just been stated.
                let alternative = |(index, interval)| within(subject.clone(), interval, index == 0);
                provisos.push(Phrase::listed(several.iter().enumerate().map(alternative), "or"));
            }
        }
    }
    let has_alternatives = !provisos.is_empty();
    // Variables that are all odd, or all even, need no proviso: they are "odd integers".
    let adjective = common(classes.iter().map(|of| parity_word(&of.class))).flatten();
    let adjective = adjective.filter(|_| classes.len() == domain.ranges.len());
    let confined = classes.iter().filter(|_| adjective.is_none());
    provisos.extend(confined.map(|of| in_class(&of.variable, &of.class)));
    provisos.extend(domain.inequalities.iter().map(
        |Inequality { left, is_upper, right, .. }| {
            phrase![left, if *is_upper { AT_MOST } else { AT_LEAST }, right]
        },
    ));
    let provisos = match has_alternatives {
        true => Phrase::joined(provisos, ", and with "),
        false => Phrase::listed(provisos, "and"),
    };
    Some(phrase![
        match (adjective, domain.ranges.len()) {
            (Some(adjective), 1) => format!("an {adjective} integer "),
            (Some(adjective), _) => format!("{adjective} integers "),
            (None, 1) => "an integer ".into(),
            (None, _) => "integers ".into(),
        },
        Phrase::listed(bounds, "and"),
        (!provisos.is_empty()).then(|| phrase![" with ", provisos]),
    ])
}

/// All that a statement supposes of its variables. Text lists it as [`clauses`](Self::clauses). A theorem
/// introduces the variables before its formulas, and has the [`conditions`](Self::conditions) after them.
pub(crate) struct Hypotheses {
    /// The ranges of the variables other than t0, as [`variables`] words them.
    pub variables: Option<Phrase>,
    /// The values of t0.
    pub t0: T0Domain,
    /// How to write a bound on t0 that is a ratio of continuants.
    pub t0_ratio: T0Ratio,
    /// The points at which the period collapses to a shorter one, or `None` if there are none.
    pub exceptions: Option<Exceptions>,
    /// Conditions that a proof needs besides, since it has no argument for them.
    pub further: Vec<Phrase>,
}

/// The points at which a quotient equals the closing one, so that the period is shorter.
pub(crate) struct Exceptions {
    /// The left and right sides of equations, one of which holds at each of the points.
    pub equations: Vec<(Formula, Formula)>,
    /// The points themselves, if they are known and few.
    pub points: Option<ListedPoints>,
}

/// A few points, each with a value for every variable.
pub(crate) struct ListedPoints {
    /// The names of the variables.
    variables: Vec<Formula>,
    /// The values of the `variables` at each point.
    values: Vec<Vec<Formula>>,
}

/// Returns `coordinates` as a tuple such as (t0, s), or without brackets if there is only one.
pub(crate) fn tuple(coordinates: &[Formula], letters: &Letters) -> Phrase {
    let listed =
        Phrase::joined(coordinates.iter().map(|coordinate| letters.formula(coordinate)), COMMA);
    if coordinates.len() == 1 { listed } else { phrase![OPEN, listed, CLOSE] }
}

impl Hypotheses {
    /// Returns the hypotheses of a `domain` in `names`, the variables with t0 first if it is one. The other
    /// arguments are those of [`variables`] and the field `t0_ratio`.
    pub fn new<T: ToString>(
        domain: &Domain,
        names: &[T],
        classes: &[Substitution],
        t0_ratio: &T0Ratio,
    ) -> Self {
        let listed = |values: &Vec<Vec<Formula>>| ListedPoints {
            variables: names.iter().map(|name| Formula::Name(name.to_string())).collect(),
            values: values.clone(),
        };
        let exceptions = domain.collapse.as_ref().map(|collapse| Exceptions {
            equations: collapse.equations.clone(),
            points: collapse.points.as_ref().map(listed),
        });
        Self {
            variables: variables(domain, classes),
            t0: domain.t0.clone(),
            t0_ratio: t0_ratio.clone(),
            exceptions,
            further: Vec::new(),
        }
    }

    /// Returns the hypotheses of one family's theorem.
    pub fn of(reading: &Reading) -> Self {
        Self::new(&reading.domain, &reading.variables, &reading.classes, &reading.t0_ratio)
    }

    /// Returns the words after "let" that make t0 a variable, such as "t0 ≥ 1 be an integer", or `None` if t0 is
    /// set. `q` is the name of the continuant Q_n if that has been introduced.
    pub fn t0_introduction(&self, q: Option<Phrase>, letters: &Letters) -> Option<Phrase> {
        self.t0_values(q, letters).map(|(t0, kind)| phrase![t0, " be ", kind])
    }

    /// Returns the two parts of [`t0_introduction`](Self::t0_introduction): t0 with its bound, and
    /// the kind of number that it is.
    pub fn t0_values(&self, q: Option<Phrase>, letters: &Letters) -> Option<(Phrase, Phrase)> {
        let T0Domain::Free { bound, halves } = &self.t0 else { return None };
        let bound =
            if let T0Bound::From(least) = bound { Some(phrase![AT_LEAST, least]) } else { None };
        let or_half = match (halves, q) {
            (Places::Nowhere, _) => None,
            (Places::Where(alternatives), _) => {
                Some(phrase![" or, if ", condition(alternatives, letters), ", half an odd integer"])
            }
            (Places::Undescribed, Some(q)) => {
                Some(phrase![" or, if ", q, " is even, half an odd integer"])
            }
            (Places::Everywhere | Places::Undescribed, _) => Some(" or half an odd integer".into()),
        };
        Some((phrase![letters.of(Quantity::T0), bound], phrase!["an integer", or_half]))
    }

    /// Returns what a theorem must still suppose once it has introduced its variables and its formulas,
    /// such as "a0 ≥ 1 and 2·a0 ≠ a1". Returns `None` if that is nothing. `has_q` says whether
    /// [`t0_introduction`](Self::t0_introduction) was given the name of Q_n.
    pub fn conditions(&self, has_q: bool, letters: &Letters) -> Option<Phrase> {
        let (may_be_small, integral) = match &self.t0 {
            T0Domain::Free { bound, halves } => {
                let may_be_fraction = *halves == Places::Undescribed && !has_q;
                let integral =
                    if may_be_fraction { &Places::Undescribed } else { &Places::Everywhere };
                (matches!(bound, T0Bound::Above(..)), integral)
            }
            T0Domain::Set { may_be_small, integral } => (*may_be_small, integral),
        };
        let mut conditions = conditions_on_a0(may_be_small, integral, letters);
        let has_alternatives =
            matches!(integral, Places::Where(alternatives) if alternatives.len() > 1);
        match &self.exceptions {
            Some(Exceptions { points: Some(ListedPoints { variables, values }), .. }) => {
                let values =
                    Phrase::joined(values.iter().map(|point| tuple(point, letters)), COMMA);
                conditions.push(phrase![tuple(variables, letters), DIFFERS, values]);
            }
            Some(Exceptions { equations, .. }) => {
                for alike in equations.chunk_by(|(left, _), (next, _)| left == next) {
                    let rights =
                        Phrase::list(alike.iter().map(|(_, right)| letters.formula(right)));
                    conditions.push(phrase![letters.formula(&alike[0].0), DIFFERS, rights]);
                }
            }
            None => {}
        }
        conditions.extend(self.further.iter().cloned());
        match has_alternatives {
            _ if conditions.is_empty() => None,
            true => Some(Phrase::joined(conditions, "; and that ")),
            false => Some(Phrase::listed(conditions, "and")),
        }
    }

    /// Returns a clause for each part that is present: the ranges of the variables, the values of t0 or what
    /// a0 must satisfy, and the points where the period collapses.
    pub fn clauses(&self, letters: &Letters) -> Vec<String> {
        let collapse = self.collapse(letters).map(|place| phrase!["the period collapses ", place]);
        let clauses = [self.variables.clone(), self.t0_clause(letters), collapse];
        clauses.iter().flatten().map(Phrase::to_string).collect()
    }

    /// Returns the clause that says which values of t0 are allowed, or if t0 is set, what a0 must
    /// satisfy. Returns `None` if t0 is set and needs no condition.
    fn t0_clause(&self, letters: &Letters) -> Option<Phrase> {
        match &self.t0 {
            T0Domain::Free { bound, halves } => {
                let bound = match (bound, &self.t0_ratio) {
                    (T0Bound::From(_), _) | (_, T0Ratio::OfDomain) => Some(bound),
                    (_, T0Ratio::OfOutline(bound)) => Some(bound),
                    (_, T0Ratio::Unwritten) => None,
                };
                let bound_on_a0 = || phrase![positive_a0(letters), " and ", Phrase::name("t0")];
                let or_half = |place: Phrase| phrase![", or half an odd integer where ", place];
                let or_half = match halves {
                    Places::Nowhere => Phrase::default(),
                    Places::Everywhere => " or half an odd integer".into(),
                    Places::Where(alternatives) => or_half(condition(alternatives, letters)),
                    Places::Undescribed => or_half(phrase![letters.of(Quantity::H), " is even"]),
                };
                Some(phrase![bound.map_or_else(bound_on_a0, t0_bound), " is an integer", or_half])
            }
            T0Domain::Set { may_be_small, integral } => {
                let clauses = conditions_on_a0(*may_be_small, integral, letters);
                (!clauses.is_empty()).then(|| Phrase::joined(clauses, ", and "))
            }
        }
    }

    /// Returns the words for the points where the period collapses to a shorter one, such as "at s = 3"
    /// or "where a0 = t". Returns `None` if it never collapses.
    fn collapse(&self, letters: &Letters) -> Option<Phrase> {
        let Exceptions { equations, points } = self.exceptions.as_ref()?;
        let equations = equations.iter().map(|(left, right)| phrase![left, EQUALS, right]);
        let equations = phrase!["where ", Phrase::listed(equations, "or")];
        let Some(ListedPoints { variables, values }) = points else { return Some(equations) };
        let besides_t0 = variables.len() - usize::from(matches!(self.t0, T0Domain::Free { .. }));
        let lead = (besides_t0 > 1).then(|| phrase![equations, ", that is "]);
        let values = Phrase::listed(values.iter().map(|point| tuple(point, letters)), "and");
        Some(phrase![lead, "at ", tuple(variables, letters), EQUALS, values])
    }
}

/// Returns the condition "a0 >= 1".
fn positive_a0(letters: &Letters) -> Phrase {
    phrase![letters.of(Quantity::A(0)), AT_LEAST, Phrase::number(1)]
}

/// Returns the conditions that make a0 a positive integer: that it is at least 1 if it `may_be_small`, and
/// that the point is one of those at which it is `integral`.
fn conditions_on_a0(may_be_small: bool, integral: &Places, letters: &Letters) -> Vec<Phrase> {
    let integrality = match integral {
        Places::Where(alternatives) => Some(condition(alternatives, letters)),
        Places::Undescribed => Some(phrase![letters.of(Quantity::A(0)), " is an integer"]),
        Places::Nowhere | Places::Everywhere => None,
    };
    may_be_small.then(|| positive_a0(letters)).into_iter().chain(integrality).collect()
}

/// Returns the lower bound on t0 as an inequality: "t0 >= 1", or "t0 >" followed by a ratio.
fn t0_bound(bound: &T0Bound) -> Phrase {
    let bracketed = |formula: &Formula, is_needed: bool| match is_needed {
        true => phrase![OPEN, formula, CLOSE],
        false => formula.into(),
    };
    let t0 = Phrase::name("t0");
    match bound {
        T0Bound::From(least) => phrase![t0, AT_LEAST, least],
        T0Bound::Above(zero @ Formula::Int(value), _) if value.bits() == 0 => {
            phrase![t0, ABOVE, zero]
        }
        T0Bound::Above(numerator, denominator) => phrase![
            t0,
            ABOVE,
            bracketed(numerator, matches!(numerator, Formula::Sum(_))),
            OVER,
            bracketed(denominator, !matches!(denominator, Formula::Int(_) | Formula::Name(_))),
        ],
    }
}
