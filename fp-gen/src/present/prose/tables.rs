//! The captions of tables of values D: which D they are, and what the columns say of each.

use super::signs::*;
use super::{Letters, Phrase, Span, any_fraction, captions, phrase, root_of_d, solution};
use crate::field::Field;
use fp_core::internal::{Detail, PellClaim, Points, Reading, TypedPiece, typed_pieces};
use fp_core::{Family, Filter, Formula, Limits, Quantity, Selection, Source};

/// The caption of a table of `members` or `eval`.
pub(crate) struct ValuesCaption {
    selection: Selection,
    filter: Filter,
    /// Whether each D has a row for each of several solutions.
    has_several_solutions: bool,
}

impl ValuesCaption {
    pub fn new(selection: Selection, filter: Filter, has_several_solutions: bool) -> Self {
        Self { selection, filter, has_several_solutions }
    }

    /// Returns the caption of the table with the columns `fields`.
    pub fn of(&self, fields: &[Field]) -> Phrase {
        let Ok(families) = self.selection.families() else { return Phrase::default() };
        let (form, family) = (families.form(), families.before_ranges());
        let running = families.only_variables();
        let variables =
            [families.ranged_variables(), running.iter().map(String::as_str).collect()].concat();
        let fraction = any_fraction(form, &variables);
        let values = match &family {
            Some(family) => captions::values_of(family),
            None => self.typed_values().unwrap_or_else(|| {
                phrase![Phrase::name("D"), " for which ", fraction, ", with given quotients"]
            }),
        };
        let number = self.selection.choice().solution.get();
        let of_any_norm = PellClaim { form, constant: form.pell_constant(1), number };
        let which = match family {
            _ if self.has_several_solutions => solution::several(of_any_norm.constant),
            Some(family) => solution::which(PellClaim::of(&family), PELL_FORM),
            None => solution::which_of_either_sign(of_any_norm, PELL_FORM),
        };
        let power = fields.contains(&Field::Power).then_some(match self.has_several_solutions {
            true => ", each of which gives the stated power of the fundamental unit",
            false => ", which gives the stated power of the fundamental unit",
        });
        let has_solution =
            power.is_some() || fields.iter().any(|field| matches!(field, Field::X | Field::Y));
        let solution = has_solution.then(|| phrase![", and ", which, power]);
        let order = fields.contains(&Field::K).then(|| {
            phrase![", in ascending order from ", Phrase::name("k"), EQUALS, Phrase::number(0)]
        });
        let lead = match self.filter {
            Filter { prime: true, .. } => "Prime values ",
            Filter { squarefree: true, .. } => "Squarefree values ",
            _ => "Values ",
        };
        let residues = residues(&self.filter).map(|residues| phrase![", with ", residues]);
        let FieldWords { radicand, facts } = FieldWords::of(fields, false);
        let field = Phrase::listed(radicand.into_iter().chain(facts), "and");
        let field = (!field.is_empty())
            .then(|| phrase![if residues.is_some() { ", and " } else { ", with " }, field]);
        phrase![lead, values, residues, order, field, solution, "."]
    }

    /// Returns the words that say which D the rows have, from the polynomials or the one list of quotients that the user
    /// typed. Returns `None` for any other selection, and if the text is not fit for a caption.
    fn typed_values(&self) -> Option<Phrase> {
        let (choice, d) = (self.selection.choice(), Phrase::name("D"));
        let form = self.selection.families().ok()?.form();
        let where_set =
            assignments(&Points::parse(&choice.assignments, &choice.limits).ok()?, &choice.limits)?;
        match &choice.source {
            Source::Polynomials(texts) if texts.len() == 1 => {
                Some(phrase![d, EQUALS, typed(&texts[0], &choice.limits)?, where_set])
            }
            Source::Polynomials(_) => Some(phrase![d, " of each polynomial", where_set]),
            Source::Quotients(texts) if texts.len() == 1 => {
                let quotients = typed(&texts[0], &choice.limits)?;
                let period = phrase![
                    quotients,
                    ", followed by ",
                    Letters::default().formula(&form.closing_quotient())
                ];
                Some(phrase![
                    d,
                    " for which the period of ",
                    root_of_d(form),
                    " is ",
                    period,
                    where_set
                ])
            }
            _ => None,
        }
    }
}

/// Returns the polynomial F of `family` in the user's variables, or its quotients if F is too long to multiply out.
pub(crate) fn polynomial_of(family: &Family) -> Phrase {
    let reading = Reading::new(family, Detail::Compact);
    match reading.result(Quantity::F).filter(|_| reading.is_whole) {
        Some(f) => f.clone().into(),
        None => Phrase::list(reading.period.clone()),
    }
}

/// Returns the condition of `filter` on residues, such as D ≡ 5 (mod 8), or `None` if it has none.
fn residues(filter: &Filter) -> Option<Phrase> {
    let congruent = filter.congruent.as_ref()?;
    let residues = Phrase::joined(congruent.residues().iter().copied().map(Phrase::number), COMMA);
    Some(phrase![Phrase::name("D"), CONGRUENT, residues, Phrase::modulo(congruent.modulus())])
}

/// Returns the words `d`, which stand for some D, narrowed to those that `filter` keeps: "squarefree D with
/// D ≡ 5 (mod 8)".
pub(crate) fn filtered(filter: &Filter, d: Phrase) -> Phrase {
    let residues = residues(filter).map(|residues| match d == Phrase::name("D") {
        true => Phrase::from_iter(residues.spans()[1..].iter().cloned().map(Phrase::from)),
        false => phrase![" with ", residues],
    });
    let kind = filter.prime.then_some("prime ").or(filter.squarefree.then_some("squarefree "));
    phrase![kind, d, residues]
}

/// The words for the columns of a table that are about the field Q(√D).
pub(crate) struct FieldWords {
    /// The words for the squarefree part of D, or `None` if no column needs them.
    pub radicand: Option<Phrase>,
    /// Words such as "the fundamental unit and regulator of Q(√D)", or `None` if there is no such column.
    pub facts: Option<Phrase>,
}

impl FieldWords {
    /// Returns the words for the columns `fields`. With `needs_unit`, the unit is named even if it has no column.
    pub fn of(fields: &[Field], needs_unit: bool) -> Self {
        let has = |wanted: &[Field]| wanted.iter().any(|field| fields.contains(field));
        let (letters, [a, b, c, m]) =
            (Letters::of_numbers(&Default::default()), ["a", "b", "c", "m"].map(Phrase::name));
        let has_parts = has(&[Field::UnitA, Field::UnitB, Field::UnitDen]);
        let parts = has_parts
            .then(|| phrase![" ", OPEN, a, PLUS, b, Phrase::root(m.clone()), CLOSE, OVER, c]);
        let facts = [
            (needs_unit || has_parts || has(&[Field::Unit]))
                .then(|| phrase!["fundamental unit", parts]),
            has(&[Field::Regulator]).then(|| "regulator".into()),
            has(&[Field::ClassNumber]).then(|| phrase!["class number ", Phrase::name("h")]),
        ];
        let facts = Phrase::listed(facts.into_iter().flatten(), "and");
        let radicand = (has_parts || has(&[Field::Radicand])).then(|| {
            let name = has_parts.then(|| phrase![" ", m]);
            phrase!["the squarefree part", name, " of ", letters.f(), " that names its field"]
        });
        Self {
            radicand,
            facts: (!facts.is_empty()).then(|| phrase!["the ", facts, " of ", letters.field()]),
        }
    }
}

/// Returns the words ", where a = 3 and b = 2^n" for the variables of `points` that have no range. Returns `None`
/// if one of them is not fit for a caption.
pub(crate) fn assignments(points: &Points, limits: &Limits) -> Option<Phrase> {
    let equation = |(name, value): (&str, String)| {
        Some(phrase![Phrase::name(name), EQUALS, typed(&value, limits)?])
    };
    let equations: Vec<Phrase> = points.single_values().map(equation).collect::<Option<_>>()?;
    Some(
        (!equations.is_empty())
            .then(|| phrase![", where ", Phrase::listed(equations, "and")])
            .into(),
    )
}

/// Returns a formula or a list of quotients as the user typed it, or `None` if it is not fit for a caption.
pub(crate) fn typed(text: &str, limits: &Limits) -> Option<Phrase> {
    typed_pieces(text, limits).map(|pieces| phrase_of(&pieces))
}

fn phrase_of(pieces: &[TypedPiece]) -> Phrase {
    let is_number = |piece: &TypedPiece| matches!(piece, TypedPiece::Polynomial(value) if matches!(value.numerator, Formula::Int(_)));
    let phrase = |(index, piece): (usize, &TypedPiece)| match piece {
        TypedPiece::Polynomial(value) => value.clone().into(),
        TypedPiece::Symbol('+') => PLUS.into(),
        TypedPiece::Symbol('-') => MINUS.into(),
        TypedPiece::Symbol('*') if pieces.get(index + 1).is_some_and(is_number) => DOT.into(),
        // Without a dot, a/2*n would read as a/(2n).
        TypedPiece::Symbol('*') if pieces[..index].contains(&TypedPiece::Symbol('/')) => DOT.into(),
        TypedPiece::Symbol('*') => TIMES.into(),
        TypedPiece::Symbol('/') => OVER.into(),
        TypedPiece::Symbol('(') => OPEN.into(),
        TypedPiece::Symbol(')') => CLOSE.into(),
        TypedPiece::Symbol(_) => COMMA.into(),
        TypedPiece::Exponent(exponent) => Span::Exponent(phrase_of(exponent)).into(),
        TypedPiece::Run { entries, count } => {
            let entries = phrase_of(entries);
            phrase![entries.clone(), COMMA, DOTS, COMMA, entries, " (", phrase_of(count), " times)"]
        }
    };
    pieces.iter().enumerate().map(phrase).collect()
}
