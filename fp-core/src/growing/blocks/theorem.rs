//! The theorem of a palindrome with repeated blocks.

use super::continuants::{Continuants, Matrix, Piece};
use super::typed::pieces;
use super::{BlockSegment, Blocks, permissible};
use crate::algebra::Form;
use crate::algebra::rational::BudgetedRing;
use crate::decided::Decided;
use crate::error::{Error, ErrorKind, Result};
use crate::growing::Bound;
use crate::growing::base::exact_quotient;
use crate::growing::bounds::{large_values, least_values};
use crate::growing::check::{self, Region};
use crate::growing::entries::Entry;
use crate::growing::exponential::{Names, WithPowers, least_exponent, too_long};
use crate::growing::statement::{Kind, Speller, Term, Theorem};
use crate::growing::table::{Attempt, Failure, Poly, Progression, T, optional};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::statement::UnitClaim;
use crate::syntax::{Expr, ExprKind};
use num_traits::One;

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

/// Returns the least value of the counts' variable at which each block of `whole` is repeated at
/// least `times` times.
fn least_with(whole: &Continuants, times: i64) -> u32 {
    let counts = whole.pieces.iter().filter_map(|piece| piece.count);
    let excesses = counts.map(|[slope, constant]| {
        Poly::variable(T).scaled(&slope.into(), &1.into()).plus(constant - times)
    });
    least_exponent(&Vec::from_iter(excesses))
}

/// Returns a term b0 of a repeated block and an e0 with e0·Q_n = b0·P_n + P_{n-1}, or `None` if no
/// such term has an e0 with integer coefficients.
fn particular_solution(whole: &Continuants, ring: &mut BudgetedRing) -> Decided<Option<[Poly; 2]>> {
    let Matrix([q, p, _, r]) = whole.matrix();
    let repeated = whole.pieces.iter().filter(|piece| piece.count.is_some());
    for term in repeated.flat_map(|piece| &piece.terms) {
        let excess = exact_quotient(&(&(term * p) + r), q, ring)?;
        if let Some(excess) = excess.filter(|excess| excess.denominator().is_one()) {
            return Ok(Some([term.clone(), excess]));
        }
    }
    Ok(None)
}

/// Returns the theorem of the palindrome `list`.
pub(super) fn theorem(
    list: Vec<Entry<WithPowers>>,
    form: Form,
    limits: &Limits,
) -> Result<Theorem> {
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
    let permissible = permissible::condition(&whole, form, &speller);
    if permissible.as_ref().is_some_and(Vec::is_empty) {
        let cause = format!(
            "no {} has quotients with these parities, for any {}",
            form.of("D"),
            names.exponent
        );
        return Err(Error::new(ErrorKind::NotPermissible, cause));
    }
    let particular = particular_solution(&whole, ring).map_err(|_| too_long())?;
    let particular = particular.map(|pair| pair.map(|part| whole.expr(&part, &speller)));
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
    let exponent = Progression { start: least_with(&whole, 0).into(), step: 1 };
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
        sign: speller.sign(growth, first.rem_euclid(2)),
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
            complete_from: least_with(&whole, 1),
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
