//! The captions of tables of values D: which D they are, and what the columns say of each.

use super::captions::{self, Values};
use super::signs::*;
use super::typed::typed;
use super::{Letters, Phrase, Span, phrase, ranges, solution};
use crate::field::Field;
use fp_core::internal::{Assignments, Expr, PellClaim};
use fp_core::{
    BigInt, BigUint, Families, Filter, Form, Formula, Quantity, Selection, Shard, Source,
};
use num_traits::ToPrimitive;
use std::num::NonZeroU32;

/// The caption of a table of `members` or `eval`.
pub(crate) struct ValuesCaption {
    pub selection: Selection,
    pub filter: Filter,
    /// The number of the last solution, if each D has a row for each of a range of solutions.
    pub last_solution: Option<NonZeroU32>,
    /// The part of the families that the table has.
    pub shard: Shard,
}

/// What a caption says of the variable through which the rows of each family run. In `eval` there
/// is none.
#[derive(Default)]
pub(crate) struct Running {
    /// Whether the variable is k, which numbers the members of fixed quotients.
    pub is_numbered: bool,
    /// The range of the variable, such as "1 ≤ n ≤ 9". There are several if the families have
    /// different variables.
    pub bounds: Vec<Phrase>,
    /// The sentences that narrow the range further, each after a space.
    pub sentences: Phrase,
}

impl ValuesCaption {
    /// Returns the caption of the table with the columns `fields`.
    pub fn of(&self, fields: &[Field], letters: &Letters, running: Running) -> Phrase {
        let choice = self.selection.choice();
        let Ok(families) = self.selection.families() else { return Phrase::default() };
        let assignments = families.assignments();
        let (form, family) = (families.form(), families.before_ranges());
        let has_every_a0 =
            running.is_numbered || assignments.ranges().any(|(name, _)| name == "a0");
        let of_family =
            family.as_ref().and_then(|family| captions::values_of(family, has_every_a0, letters));
        // The formulas of a family have the single values put in.
        let single_values =
            if of_family.is_some() { Vec::new() } else { single_values(assignments) };
        let Values { formula, clause } =
            of_family.unwrap_or_else(|| self.typed_values(&families, letters));
        let (ranges, shard) = self.ranges(&families);
        let conditions = [single_values, ranges, running.bounds].concat();
        let subject = phrase![letters.f(), formula.map(|formula| phrase![EQUALS, formula])];
        let clause = clause.map(|clause| match running.is_numbered {
            true => {
                let numbers = Phrase::list((0..3).map(|k| Formula::Int(k.into())));
                let k = phrase![letters.letter('k'), EQUALS, numbers, COMMA, DOTS];
                phrase![", where ", k, " numbers in ascending order the ", letters.f(), " ", clause]
            }
            false => phrase![", ", clause],
        });
        let values = phrase![
            kind(&self.filter),
            "values ",
            with_conditions(subject, conditions, &self.filter, letters)
        ];

        let number = choice.solution.get();
        let of_any_norm = PellClaim { form, constant: form.pell_constant(1), number };
        let which = match (self.last_solution, family) {
            (Some(last), _) => {
                solution::several(letters.pell_side(), of_any_norm.constant, number..=last.get())
            }
            (_, Some(family)) => solution::which(PellClaim::of(&family), letters.pell_side()),
            _ => solution::which_of_either_sign(of_any_norm, letters.pell_side()),
        };
        let contents = each_row(
            fields,
            which,
            Rows { form, is_range: self.last_solution.is_some(), is_of_order: false },
            letters,
        );
        if let Some(counted) =
            counted(fields, phrase![values.clone(), clause.clone()], self.last_solution.is_some())
        {
            return phrase![counted, contents, running.sentences, shard];
        }
        phrase!["The ", values, clause, ".", contents, running.sentences, shard]
    }

    /// Returns the range of each variable of `families` that has one. If the table is a shard that
    /// those ranges cannot describe, it also returns a sentence that does.
    fn ranges(&self, families: &Families) -> (Vec<Phrase>, Option<&'static str>) {
        let assignments = families.assignments();
        match Vec::from_iter(assignments.ranges())[..] {
            _ if self.shard == Shard::default() => (range_conditions(assignments), None),
            [] if matches!(
                self.selection.choice().source,
                Source::Polynomials(_) | Source::Quotients(_)
            ) =>
            {
                (Vec::new(), None)
            }
            [(name, range)] if families.has_one_source() => {
                let part = self.shard.of(BigUint::ZERO..assignments.count(&[]));
                let [first, end] =
                    [part.start, part.end].map(|offset| range.start() + BigInt::from(offset));
                (
                    Vec::from_iter(ranges::between(Phrase::name(name), Some(first), Some(end - 1))),
                    None,
                )
            }
            _ => {
                let part = " The table has only some of these families, from the family of its \
                            first row to the family of its last.";
                (range_conditions(assignments), Some(part))
            }
        }
    }

    /// Returns the words that say which D the rows have, from the way in which the user chose the
    /// families.
    fn typed_values(&self, families: &Families, letters: &Letters) -> Values {
        let (choice, form) = (self.selection.choice(), families.form());
        let alternatives = || {
            // Without a range, each text is one of the families that a shard divides.
            let shard =
                if families.assignments().has_range() { Shard::default() } else { self.shard };
            let texts = families.typed_texts();
            let part = shard.of(BigUint::ZERO..texts.len().into());
            let texts = &texts[part.start.to_usize()?..part.end.to_usize()?];
            let all: Option<Vec<Phrase>> = texts.iter().map(|entries| typed(entries)).collect();
            all.filter(|all| (1..=MOST_ALTERNATIVES).contains(&all.len()))
        };
        let of_period = |classes: String, period: String| {
            phrase![
                "in the family of ",
                classes,
                " for which ",
                letters.root(form),
                format!(" has {period}")
            ]
        };
        let given =
            || phrase!["for which ", letters.any_fraction(form), " has the given quotients"];
        let clause = match &choice.source {
            Source::Polynomials(_) => {
                let formula = alternatives().map(|formulas| either_formula(formulas, letters));
                let clause =
                    formula.is_none().then(|| "that the polynomials in the table take".into());
                return Values { formula, clause };
            }
            Source::Quotients(_) => alternatives().map_or_else(given, |lists| {
                let closing = letters.formula(&form.closing_quotient());
                let lists = Phrase::joined(lists, ", or is ");
                phrase![
                    "for which the period of ",
                    letters.root(form),
                    " is ",
                    lists,
                    ", followed by ",
                    closing
                ]
            }),
            Source::Periods(periods) => of_period(
                "each parity class".into(),
                super::shared::periods(*periods.start(), *periods.end()),
            ),
            Source::Class(period, class) => {
                of_period(format!("parity class {class}"), format!("period {period}"))
            }
            _ => given(),
        };
        Values { formula: None, clause: Some(clause) }
    }
}

/// What the rows of a table of numbers are about.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    /// The form whose equation the solutions solve.
    pub form: Form,
    /// Whether each D has a row for each of several solutions.
    pub is_range: bool,
    /// Whether each D is the discriminant of an order.
    pub is_of_order: bool,
}

impl Rows {
    /// Returns the rows for the least solution of this `form`, or of a discriminant if they are `is_of_order`.
    pub fn least(form: Form, is_of_order: bool) -> Self {
        Self { form: if is_of_order { Form::Omega } else { form }, is_range: false, is_of_order }
    }

    /// Returns the number that is expanded.
    pub fn root(self, letters: &Letters) -> Phrase {
        let half = phrase![Phrase::root(letters.f()), OVER, Phrase::number(2)];
        match self.is_of_order {
            true => phrase![
                half,
                " or ",
                letters.root(Form::Omega),
                ", as ",
                letters.f(),
                " is even or odd,"
            ],
            false => letters.root(self.form),
        }
    }

    /// Returns the words for the least solution of norm 1, if the columns `fields` have it. They are
    /// short if they come `after_another` solution.
    pub fn plus_solution(
        self,
        fields: &[Field],
        after_another: bool,
        letters: &Letters,
    ) -> Option<Phrase> {
        fields.iter().find(|field| matches!(field, Field::PlusX | Field::PlusY))?;
        let [x_squared, y_squared] = ['x', 'y'].map(|usual| {
            phrase![letters.letter(usual), SUBSCRIPT_PLUS, Span::Exponent(Phrase::number(2))]
        });
        let equation = phrase![
            x_squared,
            MINUS,
            letters.f(),
            y_squared,
            EQUALS,
            Phrase::number(self.form.pell_constant(1))
        ];
        Some(if after_another {
            phrase!["the least one of ", equation]
        } else {
            solution::numbered(1, equation)
        })
    }

    /// Returns the sentence that says what the columns `fields` hold about the least solution and the
    /// field, after a space. It is empty if there is no such column.
    pub fn contents(self, fields: &[Field], letters: &Letters) -> Phrase {
        let least = PellClaim { form: self.form, constant: self.form.pell_constant(1), number: 1 };
        each_row(fields, solution::which_of_either_sign(least, letters.pell_side()), self, letters)
    }
}

/// Returns the sentence that says what the columns `fields` of the `rows` hold about the solution and
/// the field, after a space. It is empty if there is no such column. The words `which` describe the
/// solution, or the several solutions.
fn each_row(fields: &[Field], which: Phrase, rows: Rows, letters: &Letters) -> Phrase {
    let power = fields.contains(&Field::Power).then_some(match rows.is_range {
        true => ", each of which gives the stated power of the fundamental unit",
        false => ", which gives the stated power of the fundamental unit",
    });
    let has_solution =
        power.is_some() || fields.iter().any(|field| matches!(field, Field::X | Field::Y));
    let FieldWords { names, facts } = FieldWords::of(fields, false, rows, letters);
    let plus = rows.plus_solution(fields, has_solution, letters);
    let contents = [facts, has_solution.then(|| phrase![which, power]), plus];
    let contents = Phrase::listed(names.into_iter().chain(contents).flatten(), "and");
    (!contents.is_empty()).then(|| phrase![" Each row has ", contents, "."]).into()
}

/// Returns the first sentence of the caption if the columns `fields` count the D that are `described`,
/// and otherwise `None`. `is_range` says that each D has several solutions.
pub(crate) fn counted(fields: &[Field], described: Phrase, is_range: bool) -> Option<Phrase> {
    let each = is_range.then_some(", each counted once for every solution");
    let groups = (fields.len() > 1).then_some(", for each value of the other columns that occurs");
    fields
        .contains(&Field::CountOfD)
        .then(|| phrase!["The number of ", described, each, groups, "."])
}

/// Whether the columns `fields` say only which D there are, and nothing of their expansions.
pub(crate) fn are_only_numbers(fields: &[Field]) -> bool {
    use Field::{D, Prime, Squarefree, Variable};
    fields.iter().all(|field| matches!(field, D | Variable(_) | Squarefree | Prime))
}

/// Returns what a caption calls the value in the column `field`, or `None` unless that is a number.
pub(crate) fn numeric_noun(field: Field, letters: &Letters) -> Option<Phrase> {
    let of_solution = |usual: char, is_plus: bool| {
        phrase!["a solution's ", letters.letter(usual), is_plus.then_some(SUBSCRIPT_PLUS)]
    };
    let [a0, t0] = [Quantity::A(0), Quantity::T0].map(|quantity| letters.of(quantity));
    Some(match field {
        Field::Variable(variable) => Phrase::name(&variable.name),
        Field::D => "a value".into(),
        Field::A0 => phrase!["the integer part ", a0],
        Field::K => letters.letter('k'),
        Field::T0 => t0,
        Field::TwiceT0 => phrase!["twice ", t0],
        Field::Period => "a period".into(),
        Field::Class => "a parity class".into(),
        Field::Solution => "a solution's number".into(),
        Field::Norm => "a solution's norm".into(),
        Field::X | Field::PlusX => of_solution('x', field == Field::PlusX),
        Field::Y | Field::PlusY => of_solution('y', field == Field::PlusY),
        Field::Radicand => "a squarefree part".into(),
        Field::UnitA => "a first coefficient of the fundamental unit".into(),
        Field::UnitB => "a second coefficient of the fundamental unit".into(),
        Field::UnitDen => "a denominator of the fundamental unit".into(),
        Field::Power => "an exponent of the solution, as a power of the fundamental unit,".into(),
        Field::Regulator => "a regulator".into(),
        Field::ClassNumber => "a class number".into(),
        Field::NarrowClassNumber => "a narrow class number".into(),
        Field::Discriminant => "a field discriminant".into(),
        Field::Conductor => "a conductor".into(),
        Field::UnitNorm => "a fundamental unit of norm".into(),
        _ => return None,
    })
}

/// The most typed formulas or ranges that a caption repeats.
pub(crate) const MOST_ALTERNATIVES: usize = 4;

/// Returns the words that follow "D =" for a D that one of `formulas` gives: "n² + 1 or
/// D = n² + 2".
pub(crate) fn either_formula(formulas: Vec<Phrase>, letters: &Letters) -> Phrase {
    Phrase::joined(formulas, phrase![" or ", letters.f(), EQUALS])
}

/// Returns "prime " or "squarefree " if `filter` keeps only such D, and otherwise `None`.
pub(crate) fn kind(filter: &Filter) -> Option<&'static str> {
    filter.prime.then_some("prime ").or(filter.squarefree.then_some("squarefree "))
}

/// The sentence that says what the column of densities holds, after a space.
pub(crate) const DENSITY: &str =
    " The density is the proportion of the values that are squarefree, to five decimals.";

/// Returns the condition that D has one of the residues of `congruent`.
pub(crate) fn congruence(congruent: &fp_core::Congruent, letters: &Letters) -> Phrase {
    let residues = Phrase::joined(congruent.residues().iter().copied().map(Phrase::number), COMMA);
    phrase![letters.f(), CONGRUENT, residues, Phrase::modulo(congruent.modulus())]
}

/// Returns the words `subject`, which stand for some D, narrowed by `conditions` and by the
/// residues that `filter` allows: "D = n² + 4 with 1 ≤ n ≤ 9 and D ≡ 5 (mod 8)". A single condition
/// that starts with the subject stands alone, as "D ≤ 200" does.
pub(crate) fn with_conditions(
    subject: Phrase,
    mut conditions: Vec<Phrase>,
    filter: &Filter,
    letters: &Letters,
) -> Phrase {
    conditions.extend(filter.congruent.as_ref().map(|it| congruence(it, letters)));
    match &conditions[..] {
        [] => subject,
        [only] if only.spans().starts_with(subject.spans()) => only.clone(),
        _ => phrase![subject, " with ", Phrase::listed(conditions, "and")],
    }
}

/// The words for the columns of a table that are about the field Q(√D).
pub(crate) struct FieldWords {
    /// The words for the squarefree part of D, the discriminant and the conductor, each if a column needs it.
    pub names: [Option<Phrase>; 3],
    /// Words such as "the fundamental unit and regulator of Q(√D)", or `None` if there is no such column.
    pub facts: Option<Phrase>,
}

impl FieldWords {
    /// Returns the words for the columns `fields` of these `rows`. With `needs_unit`, the unit is named even if it has no column.
    pub fn of(fields: &[Field], needs_unit: bool, rows: Rows, letters: &Letters) -> Self {
        let has = |wanted: &[Field]| wanted.iter().any(|field| fields.contains(field));
        let [a, b, c, m, h] = ['a', 'b', 'c', 'm', 'h'].map(|usual| letters.letter(usual));
        let has_parts = has(&[Field::UnitA, Field::UnitB, Field::UnitDen]);
        let parts = has_parts
            .then(|| phrase![" ", OPEN, a, PLUS, b, Phrase::root(m.clone()), CLOSE, OVER, c]);
        let (has_unit, has_norm) =
            (needs_unit || has_parts || has(&[Field::Unit]), has(&[Field::UnitNorm]));
        let facts = [
            has_unit.then(|| {
                phrase!["fundamental unit", parts, has_norm.then_some(" (with its norm)")]
            }),
            (has_norm && !has_unit).then(|| "norm of the fundamental unit".into()),
            has(&[Field::Regulator]).then(|| "regulator".into()),
            has(&[Field::ClassNumber]).then(|| phrase!["class number ", h.clone()]),
            has(&[Field::NarrowClassNumber])
                .then(|| phrase!["narrow class number ", h, Span::Exponent(PLUS.into())]),
        ];
        let facts = Phrase::listed(facts.into_iter().flatten(), "and");
        let radicand = (has_parts || has(&[Field::Radicand])).then(|| {
            let name = has_parts.then(|| phrase![" ", m]);
            phrase!["the squarefree part", name, " of ", letters.f(), " that names its field"]
        });
        let order = match rows.is_of_order {
            true => phrase!["the order of discriminant ", letters.f()],
            false => phrase![INTEGERS, OPEN_SQUARE, letters.root(rows.form), CLOSE_SQUARE],
        };
        let names = [
            radicand,
            has(&[Field::Discriminant]).then(|| phrase!["the discriminant of ", letters.field()]),
            has(&[Field::Conductor]).then(|| phrase!["the conductor of ", order.clone()]),
        ];
        let ring = if rows.is_of_order { order } else { letters.field() };
        Self { names, facts: (!facts.is_empty()).then(|| phrase!["the ", facts, " of ", ring]) }
    }
}

/// Returns an equation such as b = 2^n for each variable of `assignments` that has no range. A value
/// that is not fit for a caption is called given.
pub(crate) fn single_values(assignments: &Assignments) -> Vec<Phrase> {
    let equation = |(name, value): (&str, &Expr)| match typed(std::slice::from_ref(value)) {
        Some(value) => phrase![Phrase::name(name), EQUALS, value],
        None => phrase!["a given ", Phrase::name(name)],
    };
    assignments.single_values().map(equation).collect()
}

/// Returns a condition such as 1 ≤ n ≤ 9 for each variable of `assignments` that has a range.
pub(crate) fn range_conditions(assignments: &Assignments) -> Vec<Phrase> {
    let ends = assignments.ranges().map(|(name, range)| (name, range.clone().into_inner()));
    ends.filter_map(|(name, (first, last))| {
        ranges::between(Phrase::name(name), Some(first), Some(last))
    })
    .collect()
}
