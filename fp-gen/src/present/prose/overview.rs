//! Overviews. An *overview* presents several families at once: what they share is stated once, and
//! a table has a row for each family.

use super::signs::*;
use super::{Phrase, domain, phrase, residues, solution, wording};
use crate::error::Result;
use crate::field::Alignment;
use fp_core::internal::{Binding, Claim, FieldClaims, PellClaim, T0Ratio, UnitClaim};
use fp_core::{Family, Formula, Outline, Places, Quantity, T0Bound, T0Domain};
use std::collections::BTreeSet;

/// Splits `families` into runs that can share an [`Overview`]. The families of a run have one form
/// (√D or (1 + √D)/2), and either all have fixed quotients or all have one period.
///
/// The formulas that a period shares would hide an F or an a0 that the user typed, so such a family
/// stands alone unless its quotients are fixed.
pub(crate) fn groups(families: &[Family]) -> impl Iterator<Item = &[Family]> {
    families.chunk_by(|family, next| {
        if family.form() != next.form() {
            return false;
        }
        match (has_fixed_quotients(family), has_fixed_quotients(next)) {
            (true, true) => true,
            (false, false) => {
                family.period() == next.period() && !family.is_explicit() && !next.is_explicit()
            }
            _ => false,
        }
    })
}

/// Whether the quotients of `family` are numbers, so that it has no variable except perhaps t0.
fn has_fixed_quotients(family: &Family) -> bool {
    family.variables().iter().all(|&name| name == "t0")
}

/// Several families presented together: what they share, and a table with a row for each.
pub(crate) struct Overview {
    /// The title, such as "Period 9", or "Fixed quotients" if the periods differ.
    pub title: Phrase,
    /// The statement that stands before the table.
    pub lead: Lead,
    /// The columns of the table, from left to right.
    pub columns: Vec<Column>,
    /// The caption of the table, which says all that a reader of the table alone needs.
    pub caption: Phrase,
}

/// One column of a table of phrases.
pub(crate) struct Column {
    pub heading: Phrase,
    pub alignment: Alignment,
    /// The cell of each row. An empty phrase is printed as a dash.
    pub cells: Vec<Phrase>,
}

/// The statement that stands before the table of an [`Overview`].
pub(crate) enum Lead {
    /// For families with fixed quotients, one sentence that says what holds in each row. The table
    /// itself has the values of D, x and y.
    ClaimForEachRow(Phrase),
    /// For families of one period, the theorem that they share.
    Shared(Box<Shared>),
}

/// The theorem that several families of one period share. Their table gives what differs.
pub(crate) struct Shared {
    /// The names a1 … ak of the first half of the palindrome, whose values each row gives.
    pub quotient_names: Phrase,
    /// The continued fraction in terms of a1 … ak, and the solution that it gives.
    pub claim: Claim,
    /// The ranges of the variables other than t0, or words that refer to the row if they differ.
    /// `None` if no family has such a variable.
    pub variables: Option<Phrase>,
    /// The value that t0 is set to, if that is the same in every row.
    pub t0: Option<Binding>,
    /// The formulas for a0, F, C and H in terms of the continuants P_{n-1}, P_n and Q_n.
    pub outline: Outline,
    /// The condition on t0 or a0, or `None` if no row needs one.
    pub condition: Option<Phrase>,
    /// The points where the period collapses to a shorter one, or `None` if it does so in no row.
    pub collapse: Option<Phrase>,
    /// The sentence on the fundamental unit of Q(√F).
    pub unit: Phrase,
    /// The sentence that each D of this period comes from exactly one row. `None` unless the rows
    /// are all the parity classes of the period.
    pub partition: Option<Phrase>,
}

/// Returns the value that all of `values` have, or `None` if they differ or there are none.
fn common<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values.next().filter(|first| values.all(|value| value == *first))
}

/// How the families of an overview compare in something that a family may lack.
enum Agreement<T> {
    /// Every family has this value.
    Same(T),
    /// No family has a value.
    Absent,
    /// The values differ, or only some families have one.
    Varies,
}

impl<T: PartialEq> Agreement<T> {
    /// Compares `values`, which has one entry for each family.
    fn of(values: impl IntoIterator<Item = Option<T>>) -> Self {
        match common(values) {
            Some(value) => value.map_or(Self::Absent, Self::Same),
            None => Self::Varies,
        }
    }

    fn varies(&self) -> bool {
        matches!(self, Self::Varies)
    }

    /// Returns the value that every family has, or `None` if there is no such value.
    fn into_shared(self) -> Option<T> {
        if let Self::Same(value) = self { Some(value) } else { None }
    }
}

/// The facts in one family's row of an [`Overview`] that are slow to compute. They are kept apart
/// so that the caller can compute them on several threads.
pub(crate) struct Summary {
    /// The residues of F, and what they say of the unit of Q(√F).
    field: FieldClaims,
    /// A polynomial that F is congruent to, or failing that a list of the residues that occur.
    residue: Phrase,
    /// The modulus of `residue`, which is 4 or 8.
    modulus: u8,
    /// A small value D of F. The phrase is empty if none was found.
    example: Phrase,
}

impl Summary {
    /// Computes the summary of `family`.
    pub fn of(family: &Family) -> Self {
        let field = FieldClaims::of(family);
        let occurring: BTreeSet<u8> = field.residues.iter().map(|case| case.residue % 4).collect();
        let listed = Phrase::listed(occurring.into_iter().map(Phrase::number), "or");
        let (residue, modulus) = family
            .residue_formula()
            .map_or((listed, 4), |(value, modulus)| (value.into(), modulus));
        let example = family.example().map(|solution| Phrase::number(solution.d)).into();
        Self { field, residue, modulus, example }
    }
}

/// The table of an [`Overview`] while its columns are being added.
struct TableBuilder<'a> {
    /// The family of each row.
    families: &'a [Family],
    columns: Vec<Column>,
}

impl TableBuilder<'_> {
    /// Adds a column in which `cell` gives each family's cell, unless every cell is empty.
    fn add(
        &mut self,
        heading: impl Into<Phrase>,
        alignment: Alignment,
        cell: impl Fn(&Family) -> Phrase,
    ) {
        self.add_cells(heading.into(), alignment, self.families.iter().map(cell).collect());
    }

    /// Adds a column of `cells`, unless every cell is empty.
    fn add_cells(&mut self, heading: Phrase, alignment: Alignment, cells: Vec<Phrase>) {
        if !cells.iter().all(Phrase::is_empty) {
            self.columns.push(Column { heading, alignment, cells });
        }
    }
}

impl Overview {
    /// Builds the overview of `families`, which must be one of the runs that [`groups`] returns.
    ///
    /// `are_classes` says that each family is a whole parity class, with no variable set.
    /// `summaries` gives the [`Summary`] of each family. It is called only if they are needed, and
    /// may use threads.
    ///
    /// # Errors
    ///
    /// Fails only if `summaries` does.
    pub fn new(
        families: &[Family],
        are_classes: bool,
        summaries: impl FnOnce() -> Result<Vec<Summary>>,
    ) -> Result<Self> {
        let period = common(families.iter().map(Family::period));
        let title = period.map_or("Fixed quotients".into(), |_| super::period(&families[0]));
        let mut table = TableBuilder { families, columns: Vec::new() };
        let (lead, caption) = match has_fixed_quotients(&families[0]) && !are_classes {
            true => {
                let claim = table.fill_for_fixed_quotients();
                (Lead::ClaimForEachRow(claim.clone()), claim)
            }
            false => {
                let shared = table.fill_for_period(summaries()?, are_classes);
                let caption = phrase![
                    format!("The families of period {}", families[0].period()),
                    wording(families[0].form()).suffix,
                    ", each with a small value ",
                    Phrase::name("D"),
                    " of ",
                    Phrase::name("F"),
                    ".",
                ];
                (Lead::Shared(shared.into()), caption)
            }
        };
        Ok(Self { title, lead, columns: table.columns, caption })
    }
}

impl TableBuilder<'_> {
    /// Adds the columns for families with fixed quotients, and returns the sentence that says what
    /// holds in each row.
    fn fill_for_fixed_quotients(&mut self) -> Phrase {
        let (families, first) = (self.families, &self.families[0]);
        // With t0 set too, a row has a single D. Otherwise it has a polynomial D(k).
        let is_point = first.variables().is_empty();
        let shared_norm = common(families.iter().map(Family::pell_constant));
        let root = wording(first.form()).root_of_d;
        if is_point {
            self.add_range_values();
        }
        if common(families.iter().map(Family::period)).is_none() {
            self.add("Period", Alignment::Right, |family| Phrase::number(family.period()));
        }
        self.add("Quotients", Alignment::Left, |family| Phrase::joined(family.palindrome(), COMMA));
        let of_k = || (!is_point).then(|| phrase![OPEN, Phrase::name("k"), CLOSE]);
        let alignment = if is_point { Alignment::Right } else { Alignment::Left };
        // The y of the least solution does not depend on k.
        let y_heading = phrase![Phrase::name("y"), of_k().filter(|_| first.solution_number() > 1)];
        for (heading, alignment, quantities) in [
            (phrase![Phrase::name("D"), of_k()], alignment, [Quantity::D, Quantity::F]),
            (phrase![Phrase::name("x"), of_k()], alignment, [Quantity::C; 2]),
            (y_heading, Alignment::Right, [Quantity::H; 2]),
        ] {
            self.add(heading, alignment, |family| formula_for(family, &quantities).into());
        }
        if shared_norm.is_none() || first.solution_number() > 1 {
            self.add(PELL_FORM, Alignment::Right, |family| Phrase::number(family.pell_constant()));
        }
        let (d, k) = (|| Phrase::name("D"), Phrase::name("k"));
        let pair = phrase![OPEN, Phrase::name("x"), COMMA, Phrase::name("y"), CLOSE];
        let pell = PellClaim::of(first);
        let which = match shared_norm {
            None if pell.number == 1 => {
                phrase!["the least solution of ", PELL_FORM, " with the given value"]
            }
            _ => solution::which(pell, PELL_FORM),
        };
        let solution_clause = phrase![", and ", pair, " is ", which, "."];
        if is_point {
            return phrase![root, " has the given quotients", solution_clause];
        }
        let values = phrase![Phrase::joined((0..3).map(Phrase::number), COMMA), COMMA, DOTS];
        phrase![
            "For ",
            k,
            EQUALS,
            values,
            ", these are all ",
            d(),
            " for which ",
            root,
            " has the given quotients",
            solution_clause
        ]
    }

    /// Adds a column for each variable that was set to a range, with its value in each family.
    fn add_range_values(&mut self) {
        for (index, (name, _)) in self.families[0].range_values().iter().enumerate() {
            let is_taken = ["D", "x", "y"].contains(&name.as_str());
            let heading = if is_taken { super::parameter(name) } else { Phrase::name(name) };
            self.add(heading, Alignment::Right, |family| match family.range_values().get(index) {
                Some((variable, value)) if variable == name => Phrase::number(value.clone()),
                _ => Phrase::default(),
            });
        }
    }

    /// Adds the columns for families of one period, and returns the theorem that they share. What
    /// is the same in every row goes into the theorem, and what differs into a column.
    fn fill_for_period(&mut self, summaries: Vec<Summary>, are_classes: bool) -> Shared {
        let (families, first) = (self.families, &self.families[0]);
        let (form, period, outline) = (first.form(), first.period(), first.outline());
        let names: Vec<String> =
            (1..=period / 2).map(|index| Quantity::A(index).to_string()).collect();
        let quotient_names = domain::names(&Vec::from_iter(names.iter().map(String::as_str)));
        let variables =
            Agreement::of(families.iter().map(|family| domain::variables(family.domain())));
        let set_t0: Vec<Option<Formula>> = families.iter().map(Family::t0).collect();
        let t0 = Agreement::of(set_t0.iter().cloned());
        let shared_least_t0 = Agreement::of(families.iter().map(least_t0)).into_shared();

        self.add("Class", Alignment::Right, |family| family.class().map(Phrase::number).into());
        self.add(quotient_names.clone(), Alignment::Left, |family| {
            Phrase::joined(&family.palindrome()[..period / 2], COMMA)
        });
        self.add("Where", Alignment::Left, |family| {
            Phrase::joined(
                family
                    .substitution_bindings()
                    .into_iter()
                    .map(|binding| phrase![Phrase::name(binding.name), EQUALS, binding.value]),
                ", ",
            )
        });
        if t0.varies() {
            let cells = set_t0.into_iter().map(Into::into).collect();
            self.add_cells(Phrase::name("t0"), Alignment::Right, cells);
        }
        self.add("Domain", Alignment::Left, |family| {
            let ranges = domain::variables(family.domain()).filter(|_| variables.varies());
            let bound =
                least_t0(family).filter(|_| shared_least_t0.is_none()).map(domain::t0_bound);
            Phrase::joined(ranges.into_iter().chain(bound), ", and ")
        });
        self.add("Halves", Alignment::Left, |family| match halves(family) {
            Some(Places::Nowhere) => "no".into(),
            Some(places) => domain::where_halves(places)
                .map_or("yes".into(), |condition| phrase!["if ", condition]),
            None => Phrase::default(),
        });
        self.add_residues(&summaries);
        let (fields, examples): (Vec<_>, _) =
            summaries.into_iter().map(|summary| (summary.field, summary.example)).unzip();
        self.add_cells(Phrase::name("D"), Alignment::Right, examples);

        let has_every_class = are_classes
            && form
                .class_count(period, &Default::default())
                .is_ok_and(|count| count == families.len().into());
        let partition = phrase![
            "Each ",
            Phrase::name("D"),
            " for which ",
            wording(form).root_of_d,
            format!(" has period {period} arises in this way from exactly one row.")
        ];
        let palindrome = (1..period).map(|i| Formula::Name(names[i.min(period - i) - 1].clone()));
        let claim = Claim { palindrome: palindrome.collect(), pell: PellClaim::of(first) };
        Shared {
            quotient_names,
            variables: match variables {
                Agreement::Same(ranges) => Some(ranges),
                Agreement::Absent => None,
                Agreement::Varies => Some("the variables in the domain of that row".into()),
            },
            t0: t0.into_shared().map(|value| Binding { name: "t0".into(), value }),
            condition: shared_condition(families, shared_least_t0.unwrap_or(&outline.bound)),
            outline,
            collapse: shared_collapse(families),
            unit: residues::unit(claim.pell, &UnitClaim::shared_by(form, &fields)),
            claim,
            partition: has_every_class.then_some(partition),
        }
    }

    /// Adds the column of the residues of F. The modulus is in the heading if every row has the
    /// same one, and otherwise in each cell.
    fn add_residues(&mut self, summaries: &[Summary]) {
        let shared_modulus = common(summaries.iter().map(|summary| summary.modulus));
        let cell = |Summary { residue, modulus, .. }: &Summary| {
            let needs_modulus = shared_modulus.is_none() && !residue.is_empty();
            phrase![residue.clone(), needs_modulus.then(|| residues::modulo(*modulus))]
        };
        let heading = phrase![Phrase::name("F"), shared_modulus.map(residues::modulo)];
        self.add_cells(heading, Alignment::Left, summaries.iter().map(cell).collect());
    }
}

/// Returns the first formula of `family` that defines one of `quantities`, or `None` if none does.
/// The formulas in k, the index of a member, are searched before the general ones.
fn formula_for(family: &Family, quantities: &[Quantity]) -> Option<Formula> {
    let formulas = family.formulas();
    let mut definitions =
        formulas.members.into_iter().chain(formulas.member_solution).chain(formulas.results);
    let definition = definitions.find(|definition| quantities.contains(&definition.quantity))?;
    Some(definition.value)
}

/// Returns the bound that gives the least t0 of `family` as a polynomial. Returns `None` if t0 is
/// set, or if its bound is a ratio of continuants.
fn least_t0(family: &Family) -> Option<&T0Bound> {
    match &family.domain().t0 {
        T0Domain::Free { bound: bound @ T0Bound::From(_), .. } => Some(bound),
        _ => None,
    }
}

/// Returns the points of `family` where t0 may be half an odd integer, or `None` if t0 is set.
fn halves(family: &Family) -> Option<&Places> {
    if let T0Domain::Free { halves, .. } = &family.domain().t0 { Some(halves) } else { None }
}

/// Returns one condition on t0 or a0 that serves for all `families`, or `None` if none of them
/// needs one. `bound` is the lower bound to state for a free t0.
fn shared_condition(families: &[Family], bound: &T0Bound) -> Option<Phrase> {
    let condition_of = |family: &Family| domain::t0(family.domain(), &T0Ratio::Unwritten);
    match Agreement::of(families.iter().map(halves)) {
        // Every family has t0 set.
        Agreement::Absent => match Agreement::of(families.iter().map(condition_of)) {
            Agreement::Same(condition) => Some(condition),
            Agreement::Absent => None,
            Agreement::Varies => Some(phrase![domain::positive_a0(), " is an integer"]),
        },
        Agreement::Same(halves) => Some(phrase![domain::t0_bound(bound), domain::t0_steps(halves)]),
        Agreement::Varies => Some(phrase![
            domain::t0_bound(bound),
            " is an integer, or half an odd integer where the row allows halves"
        ]),
    }
}

/// Returns the words for the points where the period of any of `families` collapses to a shorter
/// one, such as "where 2*a0 = a2". Returns `None` if no period collapses.
fn shared_collapse(families: &[Family]) -> Option<Phrase> {
    let collapses = families.iter().filter_map(|family| family.domain().collapse.as_ref());
    let indices: BTreeSet<usize> =
        collapses.flat_map(|collapse| &collapse.quotients).map(|&(index, _)| index).collect();
    let closing = families[0].form().closing_quotient();
    let equations =
        indices.iter().map(|&i| phrase![&closing, EQUALS, Phrase::name(Quantity::A(i))]);
    (!indices.is_empty()).then(|| phrase!["where ", Phrase::listed(equations, "or")])
}
