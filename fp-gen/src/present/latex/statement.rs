//! Statements as theorems. A *statement* is the theorem about one family, or the theorem that the rows
//! of a table share.
//!
//! Each runs in the same order: the variables, the formulas, any further conditions, the continued
//! fraction with the solution of Pell's equation, the residues of F, and the unit of its field.

use super::display::{Displayed, RightSide};
use super::math::{pieces, width};
use super::proof::Proved;
use super::{Document, Presentation, Style};
use crate::error::Result;
use crate::present::layout::WrittenOut;
use crate::present::options::Part;
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::shared::{self, Agreement, Shared};
use crate::present::prose::signs::*;
use crate::present::prose::{Letters, Phrase, Span, phrase, residues, root_of, solution};
use fp_core::internal::{
    Equation, FieldClaims, FieldReading, PellClaim, Reading, UnitClaim, results_of_any_period,
};
use fp_core::{Family, Form, Formula, Quantity};
use num_traits::One;

/// The theorem of one family, with all that writing it needs.
pub(super) struct Single<'a> {
    pub family: &'a Family,
    pub reading: Reading,
    /// What the statement supposes of its variables.
    pub hypotheses: Hypotheses,
    pub letters: Letters,
    /// The polynomials that are multiplied out, which the `reading` leaves room for.
    pub polynomials: WrittenOut,
    /// The sentence that says which F are all in this family, or `None` if there is none to say.
    pub converse: Option<Phrase>,
    /// Whether the family has every F of its period.
    pub is_whole_period: bool,
}

/// Returns `equation` for a display, in the statement's `letters`.
fn displayed<'a>(equation: impl Into<Equation>, letters: &Letters) -> Displayed<'a> {
    let Equation { quantity, value } = equation.into();
    Displayed::new(letters.of(quantity), letters.expression(&value))
}

/// Returns an equation for each of the multiplied-out `polynomials`, which are in `variables`.
pub(super) fn written_out<'a>(
    polynomials: &'a WrittenOut,
    variables: &'a [String],
    letters: &Letters,
) -> Vec<Displayed<'a>> {
    let equation = |(quantity, polynomial)| Displayed {
        left: letters.of(quantity),
        right: RightSide::Terms { polynomial, variables },
    };
    polynomials.named().into_iter().map(equation).collect()
}

/// Returns the heading of a statement on `periods`, which are words such as "period 9".
fn title(periods: &str, form: Form, letters: &Letters) -> Phrase {
    phrase![
        periods.replacen('p', "P", 1),
        (form == Form::Omega).then(|| phrase![" of ", letters.root(form)])
    ]
}

/// Returns the words that lead to the claim: "Then", after "Suppose that …" if there are
/// `conditions`. They have a sentence of their own, as the claims on residues and on the unit need
/// them too.
fn then(conditions: Option<Phrase>) -> Phrase {
    conditions.map_or("Then".into(), |conditions| phrase!["Suppose that ", conditions, ". Then"])
}

/// Returns the words for the tables that have these `labels`, such as "Table 2" or "Tables 2 to 5".
pub(super) fn tables(labels: &[String]) -> Phrase {
    let reference = |label: &String| Span::Reference(label.clone());
    match labels {
        [first, last] => phrase!["Tables", reference(first), " and", reference(last)],
        [first, .., last] => phrase!["Tables", reference(first), " to", reference(last)],
        _ => phrase!["Table", labels.first().map(reference)],
    }
}

/// Returns `palindrome` as a list. A long one keeps two quotients at each end and its middle, with dots
/// between them.
pub(super) fn abridged(palindrome: &[Formula]) -> Phrase {
    /// The most quotients that are set without dots.
    const LONGEST: usize = 12;
    let length = palindrome.len();
    if length <= LONGEST {
        return Phrase::list(palindrome.to_vec());
    }
    // A palindrome of even length has its middle quotient twice.
    let parts =
        [&palindrome[..2], &palindrome[(length - 1) / 2..=length / 2], &palindrome[length - 2..]];
    Phrase::joined(parts.map(|part| Phrase::list(part.to_vec())), phrase![COMMA, DOTS, COMMA])
}

impl Document<'_> {
    /// Whether `phrase` is narrow enough to stand in a sentence, and not in a display.
    pub(super) fn is_short(&self, phrase: &Phrase) -> bool {
        width(&pieces(phrase)) <= 0.6 * self.ems
    }

    /// Writes the statement of one family.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
    pub(super) fn family(
        &mut self,
        style: &Style,
        mut single: Single,
        Presentation { content, detail, .. }: &Presentation,
    ) -> Result<()> {
        let (has_residues, mut has_unit) = (content.has(Part::Residues), content.has(Part::Unit));
        let claims =
            (has_residues || has_unit || style.has_proofs).then(|| FieldClaims::of(single.family));
        let mut field = claims.as_ref().map(|claims| single.reading.field(single.family, claims));
        let proved = claims
            .filter(|_| style.has_proofs)
            .map(|claims| Proved::new(single.family, &single.reading, *detail, &claims));
        // A statement with a proof claims only what the proof shows.
        if let (Some(proved), Some(field)) = (&proved, &mut field) {
            single.hypotheses = proved.hypotheses(single.family, &single.reading, &single.letters);
            single.converse = single.converse.filter(|_| proved.proof.before.is_some());
            match &proved.proof.unit {
                Some(unit) if unit.claim != field.unit => {
                    (field.unit, field.value) = (unit.claim.clone(), None)
                }
                Some(_) => {}
                None => has_unit = false,
            }
        }
        let single = &single;
        let Single { family, reading, letters, .. } = single;
        let class = family
            .class()
            .filter(|_| !family.is_explicit())
            .map(|class| format!(", class {class}"));
        self.open(
            style,
            &phrase![
                title(&shared::periods(family.period(), family.period()), family.form(), letters),
                class
            ],
        )?;
        match reading.is_closed_form() {
            true => self.in_closed_form(single)?,
            false => self.in_named_quantities(single)?,
        }
        self.sign_of_later_solution(reading.pell, letters)?;
        self.sentences(single.converse.clone())?;
        // The sentence on the unit says so itself if 4 divides F.
        let is_said = |field: &FieldReading| {
            field.residues.is_empty() || has_unit && field.unit == UnitClaim::MultipleOfFour
        };
        let has_residues = has_residues && !field.as_ref().is_some_and(is_said);
        if let Some(field) = &field {
            if has_residues {
                self.residues(field, letters)?;
            }
            self.sentences(has_unit.then(|| {
                residues::unit(reading.pell, &field.unit, field.value.as_ref(), letters)
            }))?;
        }
        let values = field.filter(|_| has_unit).and_then(|it| it.unit.squarefree_values(family));
        self.sentences(values.iter().map(|it| residues::squarefree_values(it.density, letters)))?;
        self.close(style)?;
        proved.map_or(Ok(()), |proved| {
            self.proof_of_family(single, &proved, has_residues, has_unit, values)
        })
    }

    /// Writes the claims of a family whose F, continued fraction and solution are short polynomials.
    fn in_closed_form(&mut self, single: &Single) -> Result<()> {
        let Single { reading, hypotheses, letters, .. } = single;
        let value = |quantity| Phrase::from(reading.result(quantity).cloned());
        let definition = phrase![letters.f(), EQUALS, value(Quantity::F)];
        let lead = then(hypotheses.conditions(false, letters));
        if self.is_short(&definition) {
            let variables =
                hypotheses.variables.clone().map(|variables| phrase![" for ", variables]);
            self.text(&phrase!["Let ", definition, variables, ". ", lead])?;
        } else {
            self.text(
                &hypotheses
                    .variables
                    .clone()
                    .map_or("Let".into(), |variables| phrase!["For ", variables, ", let"]),
            )?;
            self.equations(&[Displayed::new(letters.f(), value(Quantity::F))], '.')?;
            self.text(&lead)?;
        }
        self.fraction_of(single)?;
        let which = solution::which(reading.pell, letters.pell_side());
        let pair = phrase![
            letters.pair(),
            EQUALS,
            OPEN,
            value(Quantity::C),
            COMMA,
            value(Quantity::H),
            CLOSE
        ];
        let is_whole =
            |quantity| reading.result(quantity).is_some_and(|value| value.denominator.is_one());
        if self.is_short(&pair) && is_whole(Quantity::C) && is_whole(Quantity::H) {
            return self.text(&phrase!["and ", which, " is ", pair, "."]);
        }
        self.text(&phrase!["and ", which, " is"])?;
        let solution = [Quantity::C, Quantity::H]
            .map(|quantity| Displayed::new(letters.of(quantity), value(quantity)));
        self.stacked_equations(&solution, '.')
    }

    /// Writes the claims of a family whose formulas name a0, and perhaps quotients and continuants.
    fn in_named_quantities(&mut self, single: &Single) -> Result<()> {
        let Single { family, reading, letters, hypotheses, polynomials, .. } = single;
        self.text(
            &match (hypotheses.variables.clone(), hypotheses.t0_introduction(None, letters)) {
                (Some(variables), Some(t0)) => {
                    phrase!["Take ", variables, ", and let ", t0, ". Put"]
                }
                (Some(variables), None) => phrase!["For ", variables, ", put"],
                (None, Some(t0)) => phrase!["Let ", t0, ", and put"],
                (None, None) => "Put".into(),
            },
        )?;
        let variables = letters.variables_of(family);
        let substitutions = reading
            .substitutions
            .iter()
            .map(|of| Displayed::new(Phrase::name(&of.variable), of.value()));
        let equations = substitutions
            .chain(reading.definitions.iter().map(|equation| displayed(equation.clone(), letters)))
            .chain(written_out(polynomials, &variables, letters))
            .chain(reading.results.iter().map(|equation| displayed(equation.clone(), letters)));
        self.equations(&Vec::from_iter(equations), '.')?;
        self.text(&then(hypotheses.conditions(false, letters)))?;
        self.fraction_of(single)?;
        self.text(&phrase![
            "and ",
            letters.pair(),
            " is ",
            solution::which(reading.pell, letters.pell_side()),
            "."
        ])
    }

    /// Displays the continued fraction of one family. Its left side has the value of F, if that is short.
    fn fraction_of(&mut self, Single { reading, letters, .. }: &Single) -> Result<()> {
        let value = reading
            .result(Quantity::F)
            .filter(|_| reading.is_whole)
            .map(|f| Phrase::from(f.clone()));
        let radicand = value.filter(|value| width(&pieces(value)) <= 0.25 * self.ems);
        let left = root_of(reading.pell.form, radicand.unwrap_or(letters.f()));
        let period = Phrase::list(reading.period.iter().map(|term| letters.expression(term)));
        let fraction = Phrase::continued_fraction(letters.expression(&reading.a0).into(), period);
        self.stacked_equations(&[Displayed::new(left, fraction)], ',')
    }

    /// Says which sign the right side of Pell's equation has, if `pell` claims a later solution than the least.
    fn sign_of_later_solution(&mut self, pell: PellClaim, letters: &Letters) -> Result<()> {
        let equation = phrase![letters.pell_side(), EQUALS, Phrase::number(pell.constant)];
        self.sentences((pell.number > 1).then(|| phrase!["It satisfies ", equation, "."]))
    }

    /// Writes the theorem that the families of one period share. It refers to their `table`.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
    pub(super) fn theorem_of_period(
        &mut self,
        style: &Style,
        shared: &Shared,
        table: Phrase,
        letters: &Letters,
    ) -> Result<()> {
        let (length, hypotheses) = (shared.palindrome.len(), &shared.hypotheses);
        self.open(
            style,
            &title(&shared::periods(length + 1, length + 1), shared.pell.form, letters),
        )?;
        let t0 = letters.of(Quantity::T0);
        let half =
            Some(shared::half_of_palindrome(length + 1, letters)).filter(|half| !half.is_empty());
        let taken =
            Phrase::listed(half.into_iter().chain(shared.t0.varies().then(|| t0.clone())), "and");
        let row = if taken.is_empty() {
            phrase!["a row of ", table]
        } else {
            phrase![taken, " from a row of ", table]
        };
        let taken = match hypotheses.variables.clone() {
            Some(variables) if shared.has_one_domain => phrase!["For ", variables, ", take ", row],
            variables => {
                phrase!["Take ", row, variables.map(|variables| phrase![", with ", variables])]
            }
        };
        let palindrome = abridged(&shared.palindrome);
        let convergents = (length > 0).then(|| {
            phrase![", and let ", convergents(palindrome.clone(), &letters.unused("ijk"), letters)]
        });
        self.text(&phrase![taken, convergents, "."])?;
        let q = letters.of(Quantity::Q(length));
        self.text(
            &hypotheses
                .t0_introduction(Some(q), letters)
                .map_or("Put".into(), |t0| phrase!["Let ", t0, ", and put"]),
        )?;
        let set_t0 = if let Agreement::Same(value) = &shared.t0 {
            Some(Displayed::new(t0, value))
        } else {
            None
        };
        let results =
            shared.outline.results.iter().map(|result| displayed(result.clone(), letters));
        self.equations(&Vec::from_iter(set_t0.into_iter().chain(results)), '.')?;
        self.text(&then(hypotheses.conditions(true, letters)))?;
        self.shared_claims(
            shared,
            palindrome,
            solution::which(shared.pell, letters.pell_side()),
            letters,
        )?;
        self.close(style)
    }

    /// Writes the theorem that the parity classes of several periods share, the first of which is
    /// `shortest`. It refers to their `tables`.
    ///
    /// # Errors
    ///
    /// Fails if `style` has an invalid caption, label or environment, or if a template or the
    /// output fails.
    pub(super) fn theorem_of_periods(
        &mut self,
        style: &Style,
        shortest: usize,
        shared: &Shared,
        tables: Phrase,
        letters: &Letters,
    ) -> Result<()> {
        let (form, hypotheses) = (shared.pell.form, &shared.hypotheses);
        self.open(
            style,
            &title(&shared::periods(shortest, shared.palindrome.len() + 1), form, letters),
        )?;
        let (n, sign) = (any_length(letters), letters.unused_greek("sigma"));
        let variables = hypotheses.variables.clone().map(|variables| phrase![", with ", variables]);
        let (period, palindrome) =
            (phrase![Phrase::name(&n), PLUS, Phrase::number(1)], letters.any_palindrome(&n));
        self.text(&phrase![
            "Take a row of ",
            tables,
            variables,
            ", and let ",
            period,
            " be its period."
        ])?;
        let before_first =
            phrase![", with ", letters.indexed('P', "-1"), EQUALS, Phrase::number(1)];
        self.text(&phrase![
            "Complete its entries to a palindrome ",
            palindrome.clone(),
            ", and let ",
            convergents(palindrome.clone(), &letters.beside([&n[..]]).unused("ijk"), letters),
            (shortest == 1).then_some(before_first),
            "."
        ])?;
        let continuants = [('P', format!("{n}-1")), ('P', n.clone()), ('Q', n.clone())];
        let continuants = continuants.map(|(stem, subscript)| letters.indexed(stem, &subscript));
        let t0 = hypotheses.t0_introduction(Some(continuants[2].clone().into()), letters);
        let power = phrase![OPEN, Phrase::number(-1), CLOSE, Span::Exponent(Phrase::name(n))];
        self.text(&phrase!["Let ", t0, ". With ", Phrase::name(&sign), EQUALS, power, ", put"])?;
        let results = results_of_any_period(form, continuants, Formula::Name(sign.clone()));
        self.equations(
            &Vec::from_iter(results.into_iter().map(|result| displayed(result, letters))),
            '.',
        )?;
        let is_positive = phrase![letters.of(Quantity::A(0)), AT_LEAST, Phrase::number(1)];
        let is_longest =
            phrase![letters.formula(&form.closing_quotient()), DIFFERS, palindrome.clone()];
        self.text(&then(Some(phrase![is_positive, " and ", is_longest])))?;
        let constant = Formula::Product(vec![
            Formula::Int(form.pell_constant(-1).into()),
            Formula::Name(sign),
        ]);
        let which = solution::numbered(1, phrase![letters.pell_side(), EQUALS, constant]);
        self.shared_claims(shared, palindrome, which, letters)?;
        self.close(style)
    }

    /// Writes what a `shared` theorem claims, from the continued fraction with the quotients `palindrome`
    /// on. `which` says which solution (C, H) is.
    fn shared_claims(
        &mut self,
        shared: &Shared,
        palindrome: Phrase,
        which: Phrase,
        letters: &Letters,
    ) -> Result<()> {
        let form = shared.pell.form;
        self.stacked_equations(
            &[Displayed::new(letters.root(form), letters.fraction(form, palindrome))],
            ',',
        )?;
        self.text(&phrase!["and ", letters.pair(), " is ", which, "."])?;
        self.sign_of_later_solution(shared.pell, letters)?;
        let residue = shared.residue.clone().map(|residue| phrase!["Moreover, ", residue, "."]);
        self.sentences(
            [shared.partition.clone(), residue, shared.unit_sentence(letters)]
                .into_iter()
                .flatten(),
        )
    }
}

/// Returns the letter for the length of the palindrome in a theorem on several periods.
pub(super) fn any_length(letters: &Letters) -> String {
    letters.unused("nmr")
}

/// Returns the words "p_i/q_i be the convergents of [0; `palindrome`]", where `i` names the index.
pub(super) fn convergents(palindrome: Phrase, i: &str, letters: &Letters) -> Phrase {
    let fraction = phrase![OPEN_SQUARE, Phrase::number(0), SEMICOLON, palindrome, CLOSE_SQUARE];
    phrase![
        letters.indexed('P', i),
        OVER,
        letters.indexed('Q', i),
        " be the convergents of ",
        fraction
    ]
}
