//! Several families as what they share, stated once, and a table with a row for each.

use super::signs::*;
use super::{Phrase, domain, phrase, residues, solution, wording};
use crate::error::Result;
use crate::field::Alignment;
use fp_core::internal::{Binding, Claim, FieldClaims, PellClaim, T0Ratio, UnitClaim};
use fp_core::{Family, Formula, Outline, Places, Quantity, T0Bound, T0Domain};
use std::collections::BTreeSet;

/// Runs of families that can share an overview: those of fixed quotients, or those of one period. The
/// shared formulas would hide an F or an a0 that was typed, so such a family stands alone.
pub(crate) fn groups(families: &[Family]) -> impl Iterator<Item = &[Family]> {
    families.chunk_by(|a, b| {
        (a.form(), is_fixed(a)) == (b.form(), is_fixed(b))
            && (is_fixed(a) || a.period() == b.period() && !a.is_explicit() && !b.is_explicit())
    })
}

fn is_fixed(family: &Family) -> bool {
    family.variables().iter().all(|&name| name == "t0")
}

pub(crate) struct Overview {
    pub title: Phrase,
    pub lead: Lead,
    pub columns: Vec<Column>,
    /// It says all that a reader of the table alone needs.
    pub caption: Phrase,
}

pub(crate) struct Column {
    pub heading: Phrase,
    pub alignment: Alignment,
    pub cells: Vec<Phrase>,
}

/// What stands before the table.
pub(crate) enum Lead {
    /// The table has the numbers, and this says what holds in each row.
    OfRows(Phrase),
    Shared(Box<Shared>),
}

/// The theorem of some families of one period.
pub(crate) struct Shared {
    /// The names a1 … ak, whose values each row gives.
    pub half: Phrase,
    /// The continued fraction in those names, and its solution.
    pub claim: Claim,
    pub variables: Option<Phrase>,
    /// What t0 is set to, if that is the same in every row.
    pub t0: Option<Binding>,
    pub outline: Outline,
    pub condition: Option<Phrase>,
    pub collapse: Option<Phrase>,
    pub unit: Phrase,
    /// Said only of all the classes of a period.
    pub partition: Option<Phrase>,
}

/// The value that all of `values` have, if they agree.
fn common<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values.next().filter(|first| values.all(|value| value == *first))
}

/// What takes long to find out about one family of a period.
pub(crate) struct Summary {
    field: FieldClaims,
    /// A polynomial that F is congruent to, or failing that the residues that occur.
    residue: Phrase,
    modulus: u8,
    /// A small D.
    example: Phrase,
}

impl Summary {
    pub fn of(family: &Family) -> Self {
        let field = FieldClaims::of(family);
        let occurring: BTreeSet<u8> = field.residues.iter().map(|case| case.residue % 4).collect();
        let listed = Phrase::listed(occurring.into_iter().map(Phrase::number), "or");
        let (residue, modulus) = family
            .residue_formula()
            .map_or((listed, 4), |(value, modulus)| (value.into(), modulus));
        let example = family.example().map(|own| Phrase::number(own.d)).into();
        Self { field, residue, modulus, example }
    }
}

struct Columns<'a> {
    families: &'a [Family],
    all: Vec<Column>,
}

impl Columns<'_> {
    /// Adds a column, unless it is empty.
    fn add(
        &mut self,
        heading: impl Into<Phrase>,
        alignment: Alignment,
        cell: impl Fn(&Family) -> Phrase,
    ) {
        self.add_cells(heading.into(), alignment, self.families.iter().map(cell).collect());
    }

    fn add_cells(&mut self, heading: Phrase, alignment: Alignment, cells: Vec<Phrase>) {
        if !cells.iter().all(Phrase::is_empty) {
            self.all.push(Column { heading, alignment, cells });
        }
    }
}

impl Overview {
    /// `families` is one of the [`groups`]. They `are_classes` if they are classes with no variable set.
    /// `summaries` gives the [`Summary`] of each. It is called only if they are needed, and may use threads.
    pub fn new(
        families: &[Family],
        are_classes: bool,
        summaries: impl FnOnce() -> Result<Vec<Summary>>,
    ) -> Result<Self> {
        let period = common(families.iter().map(Family::period));
        let title = period.map_or("Fixed quotients".into(), |_| super::period(&families[0]));
        let mut columns = Columns { families, all: Vec::new() };
        let (lead, caption) = match is_fixed(&families[0]) && !are_classes {
            true => {
                let claim = columns.of_fixed_quotients();
                (Lead::OfRows(claim.clone()), claim)
            }
            false => {
                let shared = columns.of_a_period(summaries()?, are_classes);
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
        Ok(Self { title, lead, columns: columns.all, caption })
    }
}

impl Columns<'_> {
    fn of_fixed_quotients(&mut self) -> Phrase {
        let families = self.families;
        let is_point = families[0].variables().is_empty();
        let (norm, root) =
            (common(families.iter().map(Family::pell_constant)), wording(families[0].form()).of_d);
        for (index, (name, _)) in families[0].range_values().iter().enumerate().filter(|_| is_point)
        {
            let value = |family: &Family| {
                family.range_values().get(index).filter(|own| own.0 == *name).cloned()
            };
            let is_taken = ["D", "x", "y"].contains(&name.as_str());
            let heading = if is_taken { super::parameter(name) } else { Phrase::name(name) };
            self.add(heading, Alignment::Right, |family| {
                value(family).map(|own| Phrase::number(own.1)).into()
            });
        }
        if common(families.iter().map(Family::period)).is_none() {
            self.add("Period", Alignment::Right, |family| Phrase::number(family.period()));
        }
        self.add("Quotients", Alignment::Left, |family| Phrase::joined(family.palindrome(), COMMA));
        let of_k = || (!is_point).then(|| phrase![OPEN, Phrase::name("k"), CLOSE]);
        let alignment = if is_point { Alignment::Right } else { Alignment::Left };
        let y = phrase![Phrase::name("y"), of_k().filter(|_| families[0].solution_number() > 1)];
        for (heading, alignment, quantities) in [
            (phrase![Phrase::name("D"), of_k()], alignment, [Quantity::D, Quantity::F]),
            (phrase![Phrase::name("x"), of_k()], alignment, [Quantity::C; 2]),
            (y, Alignment::Right, [Quantity::H; 2]),
        ] {
            self.add(heading, alignment, |family| {
                let formulas = family.formulas();
                let mut all = formulas
                    .members
                    .into_iter()
                    .chain(formulas.member_solution)
                    .chain(formulas.results);
                all.find(|own| quantities.contains(&own.quantity)).map(|own| own.value).into()
            });
        }
        if norm.is_none() || families[0].solution_number() > 1 {
            self.add(PELL_FORM, Alignment::Right, |family| Phrase::number(family.pell_constant()));
        }
        let (d, k) = (|| Phrase::name("D"), Phrase::name("k"));
        let pair = phrase![OPEN, Phrase::name("x"), COMMA, Phrase::name("y"), CLOSE];
        let pell = PellClaim::of(&families[0]);
        let which = match norm {
            None if pell.number == 1 => {
                phrase!["the least solution of ", PELL_FORM, " with the given value"]
            }
            _ => solution::which(pell, PELL_FORM),
        };
        let least = phrase![", and ", pair, " is ", which, "."];
        if is_point {
            return phrase![root, " has the given quotients", least];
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
            least
        ]
    }

    fn of_a_period(&mut self, summaries: Vec<Summary>, are_classes: bool) -> Shared {
        let (families, first) = (self.families, &self.families[0]);
        let (form, period, outline) = (first.form(), first.period(), first.outline());
        let names: Vec<String> =
            (1..=period / 2).map(|index| Quantity::A(index).to_string()).collect();
        let half = domain::names(&Vec::from_iter(names.iter().map(String::as_str)));
        let variables = common(families.iter().map(|family| domain::variables(family.domain())));
        let set_t0: Vec<Option<Formula>> = families.iter().map(Family::t0).collect();
        let t0 = common(set_t0.iter().cloned());
        let least_t0 = common(families.iter().map(least_t0)).flatten();

        self.add("Class", Alignment::Right, |family| family.class().map(Phrase::number).into());
        self.add(half.clone(), Alignment::Left, |family| {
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
        if t0.is_none() {
            let cells = set_t0.into_iter().map(Into::into).collect();
            self.add_cells(Phrase::name("t0"), Alignment::Right, cells);
        }
        self.add("Domain", Alignment::Left, |family| {
            let own_variables = domain::variables(family.domain()).filter(|_| variables.is_none());
            let own_t0 =
                self::least_t0(family).filter(|_| least_t0.is_none()).map(domain::t0_bound);
            Phrase::joined(own_variables.into_iter().chain(own_t0), ", and ")
        });
        self.add("Halves", Alignment::Left, |family| match halves(family) {
            Some(Places::Nowhere) => "no".into(),
            Some(places) => {
                domain::where_halves(places).map_or("yes".into(), |own| phrase!["if ", own])
            }
            None => Phrase::default(),
        });
        self.add_residues(&summaries);
        let (fields, examples): (Vec<_>, _) =
            summaries.into_iter().map(|summary| (summary.field, summary.example)).unzip();
        self.add_cells(Phrase::name("D"), Alignment::Right, examples);

        let is_whole = are_classes
            && form
                .class_count(period, &Default::default())
                .is_ok_and(|all| all == families.len().into());
        let partition = phrase![
            "Each ",
            Phrase::name("D"),
            " for which ",
            wording(form).of_d,
            format!(" has period {period} arises in this way from exactly one row.")
        ];
        let palindrome = (1..period).map(|i| Formula::Name(names[i.min(period - i) - 1].clone()));
        let claim = Claim { palindrome: palindrome.collect(), pell: PellClaim::of(first) };
        Shared {
            half,
            variables: variables.unwrap_or(Some("the variables in the domain of that row".into())),
            t0: t0.flatten().map(|value| Binding { name: "t0".into(), value }),
            condition: condition(families, least_t0.unwrap_or(&outline.bound)),
            outline,
            collapse: collapse(families),
            unit: residues::unit(claim.pell, &UnitClaim::shared_by(form, &fields)),
            claim,
            partition: is_whole.then_some(partition),
        }
    }

    fn add_residues(&mut self, summaries: &[Summary]) {
        let shared = common(summaries.iter().map(|own| own.modulus));
        let cell = |own: &Summary| {
            let is_told = shared.is_none() && !own.residue.is_empty();
            phrase![own.residue.clone(), is_told.then(|| residues::modulo(own.modulus))]
        };
        let heading = phrase![Phrase::name("F"), shared.map(residues::modulo)];
        self.add_cells(heading, Alignment::Left, summaries.iter().map(cell).collect());
    }
}

fn least_t0(family: &Family) -> Option<&T0Bound> {
    match &family.domain().t0 {
        T0Domain::Free { bound: bound @ T0Bound::From(_), .. } => Some(bound),
        _ => None,
    }
}

fn halves(family: &Family) -> Option<&Places> {
    if let T0Domain::Free { halves, .. } = &family.domain().t0 { Some(halves) } else { None }
}

/// What every row asks of t0 or a0, if any asks something.
fn condition(families: &[Family], bound: &T0Bound) -> Option<Phrase> {
    let set = |family: &Family| domain::t0(family.domain(), &T0Ratio::Unwritten);
    match common(families.iter().map(halves)) {
        Some(None) => common(families.iter().map(set))
            .unwrap_or_else(|| Some(phrase![domain::positive_a0(), " is an integer"])),
        Some(Some(halves)) => Some(phrase![domain::t0_bound(bound), domain::t0_steps(halves)]),
        None => Some(phrase![
            domain::t0_bound(bound),
            " is an integer, or half an odd integer where the row allows halves"
        ]),
    }
}

/// Where the period of any row collapses.
fn collapse(families: &[Family]) -> Option<Phrase> {
    let own = families.iter().filter_map(|family| family.domain().collapse.as_ref());
    let indices: BTreeSet<usize> = own.flat_map(|own| &own.quotients).map(|own| own.0).collect();
    let closing = families[0].form().closing_quotient();
    let equations =
        indices.iter().map(|&i| phrase![&closing, EQUALS, Phrase::name(Quantity::A(i))]);
    (!indices.is_empty()).then(|| phrase!["where ", Phrase::listed(equations, "or")])
}
