//! The proof of a theorem on repeated blocks: the continuants of its palindrome.

use super::claims::{Claims, Context};
use super::{Binders, Particulars, Piece, Speller, folded, pieces};
use crate::emit::lean::syntax::grouped;
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::Expr;
use fp_core::internal::growing::{BlockSegment, Blocks};
use fp_core::internal::proof::subscripted;

/// Returns the proof that every quotient has a property, which linear arithmetic shows of each.
fn for_every_term(speller: &Speller) -> String {
    let each = |entries: &[Expr]| {
        entries.iter().fold("(List.forall_mem_nil _)".into(), |rest: String, _| {
            format!("(Pell.each (by omega) {rest})")
        })
    };
    let proofs = pieces(&speller.theorem.quotients).into_iter().map(|piece| match piece {
        Piece::Fixed(entries) => each(entries),
        Piece::Run { entries, .. } => format!("(Pell.run_all {})", each(entries)),
    });
    folded("Pell.both", proofs)
}

/// Returns the proof of the formula for the continuants of `segment`, or `None` unless it is a
/// repeated block.
fn continuants(segment: &BlockSegment, blocks: &Blocks, speller: &Speller) -> Option<String> {
    let repetition = segment.repetition.as_ref()?;
    let sequence = &blocks.sequences[repetition.sequence];
    let numbers = [&sequence.trace]
        .into_iter()
        .chain(&repetition.matrix)
        .map(|it| grouped(speller.formula(it)));
    let mut numbers = Vec::from_iter(numbers);
    numbers.insert(1, grouped(sequence.sign.to_string()));
    numbers.extend(
        [repetition.count.clone(), repetition.count.plus(1)].map(|count| speller.argument(&count)),
    );
    let terms = joined(segment.terms.iter().map(|term| speller.expr(&term.expr)), ", ");
    Some(format!(
        "Pell.continuants_run (l := [{terms}]) {} (by multiply_matrices [])",
        numbers.join(" ")
    ))
}

/// Returns what a family states and proves in its own way if it has repeated `blocks`.
pub(super) fn particulars(speller: &Speller, blocks: &Blocks, claims: &mut Claims) -> Particulars {
    let (theorem, t) = (speller.theorem, speller.name(&blocks.multiplier));
    let (mut variables, mut hypotheses) = (Binders::default(), Binders::default());
    [&t, "a0"].into_iter().for_each(|name| variables.add(name, "Int"));
    let closing = speller.expr(&theorem.closing);
    let bounds = blocks.particular.iter().map(|_| format!("1 ≤ {t}"));
    let bounds = bounds
        .chain(blocks.exceeded.iter().map(|term| format!("{} < {closing}", speller.expr(term))));
    hypotheses.add("ha₀", &format!("{closing} = {}", speller.expr(&blocks.closing)));
    bounds.zip(1..).for_each(|(bound, number)| hypotheses.add(&subscripted("ht", number), &bound));
    let mut positive = Vec::new();
    for term in blocks.segments.iter().flat_map(|segment| &segment.terms) {
        if term.polynomial.numerator.as_int().is_none() {
            let proof = claims.prove(&term.claim, Context::Parameters);
            let claim = format!("0 < {} := {proof}.positive", speller.expr(&term.expr));
            positive.extend((!positive.contains(&claim)).then_some(claim));
        }
    }
    let [r, p, q] = blocks.continuants.each_ref().map(|continuant| speller.expr(continuant));
    let runs = Vec::from_iter(
        blocks.segments.iter().filter_map(|segment| continuants(segment, blocks, speller)),
    );
    Particulars {
        variables,
        hypotheses,
        d: speller.argument(&theorem.d),
        solution: blocks.solution.each_ref().map(|part| speller.argument(part)),
        example: theorem.small_point(),
        proof: object! {
            positive: positive,
            every: for_every_term(speller),
            runs: runs,
            matrix: format!("⟨{q}, {p}, {p}, {r}⟩"),
            multiplier: t,
            particular: blocks.particular.as_ref().map(|pair| joined(pair.iter().map(|it| speller.argument(it)), " ")),
        },
    }
}
