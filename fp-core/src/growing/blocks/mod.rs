//! Quotients with a block that is repeated a variable number of times.
//!
//! Let M be the product of the matrices with the rows (a, 1) and (1, 0) for the terms a of a block.
//! If M has the trace c and the determinant −s, then M^m = U(m + 1)·I + U(m)·(M − c·I), where
//! U(0) = 0, U(1) = 1 and U(i + 1) = c·U(i) + s·U(i − 1). So the continuants of the palindrome are
//! polynomials in two terms of each such Lucas sequence, and the construction applies as it stands.

mod continuants;
mod permissible;
mod steps;

use super::Bound;
use super::base::exact_quotient;
use super::bounds::{large_values, least_values};
use super::check::{self, Region};
use super::exponential::{Names, WithPowers, least_exponent, slope, too_long};
use super::fraction::{Entry, entries};
use super::statement::{Kind, Speller, Term, Theorem};
use super::table::{Attempt, Failure, Poly, Progression, T, optional};
use crate::algebra::formula::Formula;
use crate::algebra::rational::BudgetedRing;
use crate::algebra::{Form, TypedPolynomial};
use crate::bind::Value;
use crate::error::{Error, ErrorKind, Result, brief};
use crate::family::Condition;
use crate::limits::Limits;
use crate::lower::is_shifted;
use crate::message::{Message, Setting};
use crate::statement::UnitClaim;
use crate::syntax::{Expr, ExprKind};
use continuants::{Continuants, Matrix, Piece};
use num_traits::{One, Signed, ToPrimitive};

/// The part of a theorem that only a family with a repeated block has.
pub struct Blocks {
    /// The Lucas sequences that the formulas use.
    pub sequences: Vec<Sequence>,
    /// The parts of the palindrome, in order.
    pub segments: Vec<BlockSegment>,
    /// The continuants P_{n-1}, P_n and Q_n of the palindrome.
    pub continuants: [Expr; 3],
    /// The names of the long continuants that the other formulas use, each with its value.
    pub definitions: Vec<(String, Expr)>,
    /// The name of the integer t by which Q_n is multiplied in the closing quotient.
    pub multiplier: String,
    /// A term b0 of a block and an e0 with e0·Q_n = b0·P_n + P_{n-1}, if there are such. The closing
    /// quotient is then b0 + t·Q_n for t ≥ 1. Otherwise it is t·Q_n + (−1)^n·P_{n-1}·P_n.
    pub particular: Option<[Expr; 2]>,
    /// The terms that the closing quotient is supposed to exceed. With a `particular` solution it
    /// does so anyway, and the list is empty.
    pub exceeded: Vec<Expr>,
    /// The closing quotient in terms of t.
    pub closing: Expr,
    /// The integer part in terms of t. The theorem supposes that it is an integer.
    pub a0: Expr,
    /// The e of D = a0² + e, or of D = (2·a0 − 1)² + 4·e.
    pub excess: Expr,
    /// The x and the y of the least solution.
    pub solution: [Expr; 2],
    /// Where some t makes a0 an integer, or `None` if the variables are too many to say.
    pub permissible: Option<Condition>,
    /// The least value of the count's variable at which no block is left out. From there on, every D
    /// with these quotients belongs to the family.
    pub complete_from: u32,
    speller: Speller,
    whole: Continuants,
}

/// The Lucas sequence with U(0) = 0, U(1) = 1 and U(i + 1) = `trace`·U(i) + `sign`·U(i − 1).
#[derive(Clone, PartialEq)]
pub struct Sequence {
    /// The letter of the sequence.
    pub name: String,
    /// The trace of a block's matrix.
    pub trace: Formula,
    /// 1 for a block of odd length, and −1 for one of even length.
    pub sign: i8,
}

/// One quotient, or one repeated block.
pub struct BlockSegment {
    /// The quotient, or the quotients of the block.
    pub terms: Vec<Term>,
    /// What a block has besides.
    pub repetition: Option<Repetition>,
}

/// How a block is repeated.
pub struct Repetition {
    /// The number of repetitions.
    pub count: Expr,
    /// The matrix of the block, row by row.
    pub matrix: [Formula; 4],
    /// The position of the block's Lucas sequence in the family's list.
    pub sequence: usize,
}

impl Blocks {
    /// Yields the names that the theorem introduces, but for a0.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let sequences = self.sequences.iter().map(|sequence| &sequence.name);
        let defined = self.definitions.iter().map(|(name, _)| name);
        sequences.chain(defined).chain([&self.multiplier]).map(String::as_str)
    }
}

/// Returns the theorem of the quotients `list`, with `values` in place of their variables.
///
/// # Errors
///
/// Fails if the list is no palindrome, has a variable in an exponent, passes the `limits`, or is
/// that of no D.
pub(crate) fn of_quotients(
    list: &[Expr],
    values: &[Value],
    form: Form,
    limits: &Limits,
) -> Result<Theorem> {
    theorem(entries(list, values, limits)?, form, limits)
}

/// Returns the theorem of the continued fraction with the integer part `a0` and this `period`,
/// which has no power with a variable exponent. `sides` are the other sides of its equation.
pub(super) fn of_fraction(
    a0: WithPowers,
    mut period: Vec<Entry<WithPowers>>,
    sides: &[(String, WithPowers)],
    form: Option<Form>,
    limits: &Limits,
) -> Result<Theorem> {
    let last = period.pop().filter(|last| last.count.is_none());
    let twice = TypedPolynomial::new(
        a0.formula.numerator.clone().scaled(2),
        a0.formula.denominator.clone(),
    );
    let mut shown = None;
    for (form, last) in [Form::Sqrt, Form::Omega].into_iter().zip(last.iter().cycle()) {
        shown =
            shown.or(is_shifted(&last.terms[0].formula, form.closing_parity(), &twice, limits)?
                .then_some(form));
    }
    let terms =
        Vec::from_iter(period.iter().flat_map(|entry| &entry.terms).map(|term| &term.formula));
    let is_used = |name: &str| {
        let counts = period.iter().filter_map(|entry| entry.count.as_ref());
        terms.iter().copied().chain(counts).any(|it| it.names().contains(&name))
    };
    let is_free =
        matches!(a0.formula.clone().whole(), Some(Formula::Name(name)) if !is_used(&name));
    if shown.is_none() || !is_free || !sides.is_empty() {
        return Err(Error::malformed(
            "with a repeated block, a0 and D are polynomials in a Lucas sequence, which cannot be typed; \
             write a letter of its own for a0, and end the period in twice that letter, as in [a; repeat(1,m), 2a], \
             or in one less",
        ));
    }
    theorem(period, Form::agreed(form, shown)?, limits)
}

/// Returns the pieces of the palindrome `list`. Fails unless every term is a polynomial with integer
/// coefficients, and every count is one that rises.
fn pieces(list: &[Entry<WithPowers>], names: &Names, limits: &Limits) -> Result<Vec<Piece>> {
    let whole = |polynomial: Poly, typed: &TypedPolynomial| match polynomial.denominator().is_one()
    {
        true => Ok(polynomial),
        false => Err(Error::malformed(format!(
            "beside a count that has a variable, {} needs integer coefficients; write its variables as \
             multiples of new ones",
            brief(typed)
        ))),
    };
    let piece = |Entry { count, terms }: &Entry<WithPowers>| {
        let term =
            |term: &WithPowers| whole(names.polynomial(&term.formula, &[], limits)?, &term.formula);
        let linear =
            count.as_ref().map(|count| whole(names.linear(count, limits)?, count)).transpose()?;
        if linear.as_ref().is_some_and(|count| !slope(count, T).is_positive()) {
            return Err(Error::malformed(format!(
                "the count of a run must rise with {}",
                names.exponent
            )));
        }
        let parts = |count: Poly| {
            [slope(&count, T), count.constant_term()].map(|it| it.to_i64().unwrap_or(0))
        };
        Ok(Piece {
            terms: terms.iter().map(term).collect::<Result<_>>()?,
            count: linear.map(parts),
        })
    };
    list.iter().map(piece).collect()
}

/// Returns the least values of the parameters that make every term of the `pieces` positive, and
/// the proofs for those terms.
fn positive_terms(
    pieces: &[Piece],
    count: usize,
    ring: &mut BudgetedRing,
) -> Attempt<(Vec<Progression>, Vec<check::Term>)> {
    let terms = || pieces.iter().flat_map(|piece| &piece.terms);
    let mut prove = |parameters: &[Progression]| -> Attempt<Vec<check::Term>> {
        let region = Region { base: &Poly::constant(1), parameters, least_blocks: 0 };
        terms().map(|term| check::term(term.clone(), region, ring)).collect()
    };
    let large = large_values(count, terms());
    prove(&large)?;
    let least = least_values(&large, |values| Ok(optional(prove(values))?.is_some()))?;
    Ok((least.clone(), prove(&least)?))
}

fn theorem(list: Vec<Entry<WithPowers>>, form: Form, limits: &Limits) -> Result<Theorem> {
    let typed = || list.iter().flat_map(|entry| &entry.terms);
    if typed().any(|term| !term.powers.is_empty()) {
        let cause = "quotients with a variable in an exponent fix no D without a0; give the whole continued fraction with ";
        return Err(Error::malformed(Message::from(cause) + Setting::Fraction));
    }
    let names = Names::of(typed(), list.iter().filter_map(|entry| entry.count.as_ref()))?;
    names.all().try_for_each(|name| crate::select::check_variable(name))?;
    let (pieces, ring) =
        (pieces(&list, &names, limits)?, &mut BudgetedRing::new(limits.terms as f64));
    let (parameters, proofs) =
        positive_terms(&pieces, names.parameters.len(), ring).map_err(|failure| match failure {
            Failure::OverBudget => too_long(),
            Failure::NotFound => Error::outside(
                "no lower bounds on the variables were found that make every quotient positive",
            ),
        })?;
    let speller = Speller::without_powers(&names);
    let whole = Continuants::new(pieces, &speller, ring).map_err(|_| too_long())?;
    let Matrix([q, p, mirrored, r]) = whole.matrix();
    if p != mirrored {
        let k = &names.exponent;
        return Err(Error::malformed(format!(
            "the quotients are not seen to read the same backwards for every {k}"
        )));
    }
    let least_for = |blocks: i64| {
        let counts = whole.pieces.iter().filter_map(|piece| piece.count);
        let counts = counts.map(|[slope, constant]| {
            Poly::variable(T).scaled(&slope.into(), &1.into()).plus(constant - blocks)
        });
        least_exponent(&Vec::from_iter(counts))
    };
    let permissible = permissible::condition(&whole, form, &speller);
    if permissible.as_ref().is_some_and(Vec::is_empty) {
        let cause = format!(
            "no {} has quotients with these parities, for any {}",
            form.of("D"),
            names.exponent
        );
        return Err(Error::new(ErrorKind::NotPermissible, cause));
    }
    let mut particular = None;
    for term in
        whole.pieces.iter().filter(|piece| piece.count.is_some()).flat_map(|piece| &piece.terms)
    {
        let excess = exact_quotient(&(&(term * p) + r), q, ring).map_err(|_| too_long())?;
        let excess = excess.filter(|excess| excess.denominator().is_one());
        particular =
            particular.or(excess.map(|excess| [term, &excess].map(|it| whole.expr(it, &speller))));
    }
    let [growth, first] = whole.length();
    let (norm, parity) = speller.norm(growth, first.rem_euclid(2));
    let mut letters = Names {
        parameters: [&names.parameters[..], &whole.sequence_names()].concat(),
        ..names.clone()
    };
    let mut fresh = |candidates: &str| {
        letters.parameters.push(letters.unused(candidates));
        letters.parameters[letters.parameters.len() - 1].clone()
    };
    let multiplier = fresh("tsuvw");
    let continuants = [r, p, q].map(|continuant| whole.expr(continuant, &speller));
    let mut definitions = Vec::new();
    let [p, q, r] = [(1, "PAK"), (2, "QBL"), (0, "REM")].map(|(place, candidates)| {
        let value = continuants[place].clone();
        if !matches!(value.kind, ExprKind::Sum(_)) || place == 0 && particular.is_some() {
            return value;
        }
        definitions.push((fresh(candidates), value));
        Expr::name(&definitions[definitions.len() - 1].0)
    });
    let signed = |factors: [Expr; 2]| match norm {
        Some(norm) => Expr::product(factors).negated_if(norm == 1),
        None => Expr::product([Expr::number(-1).to_the(parity.clone())].into_iter().chain(factors)),
    };
    let [closing, excess] = particular.clone().unwrap_or_else(|| {
        [signed([p.clone(), r.clone()]), signed([r.to_the(Expr::number(2)), Expr::number(1)])]
    });
    let with_t = |continuant: &Expr, rest: Expr| {
        Expr::sum([Expr::product([Expr::name(&multiplier), continuant.clone()]), rest])
    };
    let (closing, excess) = (with_t(&q, closing), with_t(&p, excess));
    let last = Expr::from(&form.closing_quotient());
    let root = if form.root_is_a0() { Expr::name("a0") } else { last.clone() };
    let times = |factor: u8, value: &Expr| Expr::product([Expr::number(factor), value.clone()]);
    let x = Expr::sum([Expr::product([root.clone(), q.clone()]), times(form.denominator(), &p)]);
    let d = Expr::sum([root.to_the(Expr::number(2)), times(form.denominator().pow(2), &excess)]);

    let mut proofs = proofs.iter().zip(typed()).map(|(proof, typed)| Term {
        expr: typed.expr(),
        ..speller.term(proof, &Poly::constant(1), 0)
    });
    let segments =
        Vec::from_iter(whole.pieces.iter().enumerate().map(|(place, piece)| BlockSegment {
            terms: proofs.by_ref().take(piece.terms.len()).collect(),
            repetition: whole.repetition(place, &speller),
        }));
    let exponent = Progression { start: least_for(0).into(), step: 1 };
    Ok(Theorem {
        form,
        exponent: Bound::new(&names.exponent, &exponent),
        parameters: names
            .parameters
            .iter()
            .zip(&parameters)
            .map(|(name, it)| Bound::new(name, it))
            .collect(),
        radicand: speller.radicand(),
        d,
        a0: Expr::name("a0"),
        quotients: segments.iter().map(BlockSegment::entry).collect(),
        closing: last,
        length: speller.linear(growth, first, 0),
        period: None,
        norm,
        parity,
        residue: None,
        unit: if form.may_be_cube() { UnitClaim::UnitUnlessFive } else { UnitClaim::Unit },
        kind: Kind::Blocks(Box::new(Blocks {
            sequences: whole.sequences.clone(),
            exceeded: if particular.is_some() { Vec::new() } else { greatest_terms(&segments) },
            segments,
            continuants,
            definitions,
            multiplier,
            particular,
            a0: closing.plus(form.closing_parity().into()).over(Expr::number(2)),
            closing,
            excess,
            solution: [x, q],
            permissible,
            complete_from: least_for(1),
            speller,
            whole,
        })),
    })
}

/// Returns the different terms of `segments` that have a variable, and the greatest of the others.
fn greatest_terms(segments: &[BlockSegment]) -> Vec<Expr> {
    let (mut varying, mut greatest) = (Vec::<&Term>::new(), None);
    for term in segments.iter().flat_map(|segment| &segment.terms) {
        match term.polynomial.numerator.as_int() {
            Some(number) => greatest = greatest.max(Some(number)),
            None if varying.iter().any(|other| other.polynomial == term.polynomial) => {}
            None => varying.push(term),
        }
    }
    // A term with a variable is at least 1.
    let greatest = greatest.filter(|number| !number.is_one() || varying.is_empty());
    varying
        .iter()
        .map(|term| term.expr.clone())
        .chain(greatest.cloned().map(Expr::number))
        .collect()
}

impl BlockSegment {
    /// Returns the segment as an entry of a list of quotients.
    fn entry(&self) -> Expr {
        let mut entries = Vec::from_iter(self.terms.iter().map(|term| term.expr.clone()));
        match &self.repetition {
            Some(it) => {
                ExprKind::Repeat { entries, count: it.count.clone().into(), index: None }.into()
            }
            None => entries.remove(0),
        }
    }
}
