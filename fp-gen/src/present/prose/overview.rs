//! Overviews. An *overview* presents several families at once: what they share is stated once, and
//! a table has a row for each family.

use super::shared::{self, Agreement, Shared, common};
use super::signs::*;
use super::{Letters, Phrase, phrase, residues, solution};
use crate::error::Result;
use crate::field::Alignment;
use crate::present::options::{Content, Part};
use fp_core::internal::{FieldClaims, PellClaim, least_of_classes};
use fp_core::{Family, Formula, Quantity, ResidueCase};
use num_traits::Signed;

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
    pub table: Table,
}

/// A table of phrases, with a row for each family.
pub(crate) struct Table {
    /// The columns of the table, from left to right.
    pub columns: Vec<Column>,
    /// The caption of the table, which says all that a reader of the table alone needs.
    pub caption: Phrase,
    /// Whether one of the columns has the residues of F.
    pub has_residues: bool,
    /// Whether one of the columns has the least F of each row.
    pub has_least_values: bool,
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
    /// For families with fixed quotients, the words after "Each row" that say what it gives. The table
    /// itself has the values of D, x and y.
    ClaimForEachRow(Phrase),
    /// For families of one period, the theorem that they share.
    Shared(Box<Shared>),
}

/// The facts in one family's row of an [`Overview`] that are slow to compute. They are kept apart
/// so that the caller can compute them on several threads.
pub(crate) struct Summary {
    /// The residues of F, and what they say of the unit of Q(√F).
    pub(super) field: FieldClaims,
    /// A polynomial that F is congruent to, if one was found that is easier to read than F.
    formula: Option<Residue<Formula>>,
    /// A small value of F. The phrase is empty if none was found.
    example: Phrase,
}

/// What F is congruent to in one row.
#[derive(PartialEq)]
pub(super) struct Residue<T = Phrase> {
    pub value: T,
    /// The modulus, which is 4 or 8.
    pub modulus: u8,
}

/// Whether `residue` is easier to read than F: no term multiplies two variables, and no coefficient
/// reaches the `modulus`, as one may beside a t0 that is half an odd integer.
fn is_readable(residue: &Formula, modulus: u8) -> bool {
    let are_readable = |parts: &[Formula]| parts.iter().all(|part| is_readable(part, modulus));
    match residue {
        Formula::Int(value) => value.abs() < modulus.into(),
        Formula::Name(_) => true,
        Formula::Sum(terms) => are_readable(terms),
        Formula::Product(factors) => {
            factors.len() == 2 && factors[0].as_int().is_some() && are_readable(factors)
        }
        Formula::Power(base, _) | Formula::Half(base) => is_readable(base, modulus),
    }
}

impl Summary {
    /// Computes the summary of `family`.
    pub fn of(family: &Family) -> Self {
        let formula =
            family.residue_formula().filter(|(value, modulus)| is_readable(value, *modulus));
        Self {
            field: FieldClaims::of(family),
            formula: formula.map(|(value, modulus)| Residue { value, modulus }),
            example: family.example().map(|solution| Phrase::number(solution.d)).into(),
        }
    }

    /// Returns what F is congruent to: a polynomial, or one residue under a congruence and otherwise
    /// another. Returns `None` if nothing so short can be said.
    pub(super) fn residue(&self, letters: &Letters) -> Option<Residue> {
        if let Some(Residue { value, modulus }) = &self.formula {
            return Some(Residue { value: letters.formula(value).into(), modulus: *modulus });
        }
        let modulus = common(self.field.residues.iter().map(|case| case.modulus))?;
        let residue = |case: &ResidueCase| Phrase::number(case.residue);
        let value = match &self.field.residues[..] {
            [only] => residue(only),
            [first, second] if first.condition.concat().len() == 1 => {
                let condition = residues::condition(&first.condition, letters);
                phrase![residue(first), " if ", condition, ", else ", residue(second)]
            }
            _ => return None,
        };
        Some(Residue { value, modulus })
    }
}

/// What decides how the families of an [`Overview`] are set out, besides the families themselves.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    /// The user's choices of letters and of parts to leave out.
    pub content: &'a Content,
    /// Whether each family is a whole parity class, with no variable set.
    pub are_classes: bool,
    /// Whether the overview is for a paper, and not for the terminal.
    pub is_typeset: bool,
    /// Whether a proof follows the theorem, which then claims only what the proof shows.
    pub is_proved: bool,
}

impl Setting<'_> {
    /// Returns the letters of the theorem that `families` share.
    pub fn letters(self, families: &[Family]) -> Letters {
        let letters = Letters::new(&self.content.names, variables(families));
        if self.is_typeset { letters.typeset(&[]).with_convergents() } else { letters }
    }

    /// Returns the letters of a table of `families` whose quotients are fixed.
    pub fn letters_of_values(self, families: &[Family]) -> Letters {
        // Only a table of single values has a column for each variable.
        let shown = variables(families).into_iter().filter(|_| families[0].variables().is_empty());
        let letters = Letters::of_numbers(&self.content.names, shown);
        if self.is_typeset { letters.typeset(&[]).with_convergents() } else { letters }
    }

    /// Whether `families` get a table of values or of polynomials in k, and no shared formulas.
    pub fn has_values(self, families: &[Family]) -> bool {
        has_fixed_quotients(&families[0]) && !self.are_classes
    }
}

/// Returns every name that the overview of `families` has for a variable, without repeats.
pub(crate) fn variables(families: &[Family]) -> Vec<&str> {
    let mut names = std::collections::BTreeSet::new();
    for family in families {
        names.extend(family.variables());
        names.extend(
            family.substitutions().iter().map(|substitution| substitution.variable.as_str()),
        );
        names.extend(family.range_values().iter().map(|(name, _)| name.as_str()));
    }
    names.into_iter().collect()
}

impl Overview {
    /// Builds the overview of `families`, which must be one of the runs that [`groups`] returns.
    ///
    /// `summaries` gives the [`Summary`] of each family. It is called only if they are needed, and
    /// may use threads.
    ///
    /// # Errors
    ///
    /// Fails if a name that the user has chosen is that of a variable, or if `summaries` fails.
    pub fn new(
        families: &[Family],
        setting: Setting,
        summaries: impl FnOnce() -> Result<Vec<Summary>>,
    ) -> Result<Self> {
        setting.content.names.check_against(variables(families))?;
        let period = common(families.iter().map(Family::period));
        let title = period.map_or("Fixed quotients".into(), |_| super::period(&families[0]));
        if setting.has_values(families) {
            let mut table = TableBuilder { families, columns: Vec::new() };
            let claim = table.fill_for_fixed_quotients(&setting.letters_of_values(families));
            let table = Table {
                columns: table.columns,
                caption: phrase!["Each row", claim.clone()],
                has_residues: false,
                has_least_values: false,
            };
            return Ok(Self { title, lead: Lead::ClaimForEachRow(claim), table });
        }
        let (summaries, letters) = (summaries()?, setting.letters(families));
        let shared = Shared::new(families, &summaries, setting, &letters);
        let table = Table::under(&shared, families, &summaries, setting, &letters);
        Ok(Self { title, lead: Lead::Shared(shared.into()), table })
    }
}

impl Table {
    /// Returns the table of some of the families that have the theorem `shared`, given the [`Summary`] of
    /// each. It has what the theorem leaves open.
    pub fn under(
        shared: &Shared,
        families: &[Family],
        summaries: &[Summary],
        setting: Setting,
        letters: &Letters,
    ) -> Self {
        let (first, last) = (&families[0], &families[families.len() - 1]);
        let mut table = TableBuilder { families, columns: Vec::new() };
        table.add_period();
        if families.len() == 1 || Agreement::of(families.iter().map(Family::class)).varies() {
            let heading = if setting.is_typeset { "No." } else { "Class" };
            table
                .add(heading, Alignment::Right, |family| family.class().map(Phrase::number).into());
        }
        table.add(shared::half_of_palindrome(last.period(), letters), Alignment::Left, |family| {
            Phrase::list(family.palindrome().into_iter().take(family.period() / 2))
        });
        table.add("Where", Alignment::Left, |family| {
            let bindings = family.substitution_bindings().into_iter();
            Phrase::joined(
                bindings.map(|binding| phrase![Phrase::name(binding.name), EQUALS, binding.value]),
                ", ",
            )
        });
        if shared.t0.varies() {
            table.add(letters.of(Quantity::T0), Alignment::Right, |family| family.t0().into());
        }
        if !setting.are_classes && Agreement::of(families.iter().map(shared::ranges)).varies() {
            table.add("Domain", Alignment::Left, |family| shared::ranges(family).into());
        }
        let wants_residues = setting.content.has(Part::Residues) && shared.residue.is_none();
        let has_residues = wants_residues && table.add_residues(summaries, letters);
        let has_least_values = table.add_examples(summaries, setting.are_classes, letters);
        let periods = shared::periods(first.period(), last.period());
        let caption = phrase![
            if shared.partition.is_some() {
                "The families in which "
            } else {
                "Families in which "
            },
            letters.root(first.form()),
            format!(" has {periods}.")
        ];
        Self { columns: table.columns, caption, has_residues, has_least_values }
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

    /// Adds the column of the periods, unless the families have only one.
    fn add_period(&mut self) {
        if common(self.families.iter().map(Family::period)).is_none() {
            self.add("Period", Alignment::Right, |family| Phrase::number(family.period()));
        }
    }

    /// Adds the columns for families with fixed quotients, and returns the words after "Each row" that
    /// say what it gives.
    fn fill_for_fixed_quotients(&mut self, letters: &Letters) -> Phrase {
        let (families, first) = (self.families, &self.families[0]);
        // With t0 set too, a row has a single D. Otherwise it has a polynomial D(k).
        let is_point = first.variables().is_empty();
        let shared_norm = common(families.iter().map(Family::pell_constant));
        let [k, n] = ['k', 'n'].map(|usual| letters.name_for(usual));
        let quotients = letters.any_palindrome(&n);
        if is_point {
            self.add_range_values();
        }
        self.add_period();
        self.add(quotients.clone(), Alignment::Left, |family| Phrase::list(family.palindrome()));
        let alignment = if is_point { Alignment::Right } else { Alignment::Left };
        for (quantity, alignment, quantities) in [
            (Quantity::F, alignment, [Quantity::D, Quantity::F]),
            (Quantity::C, alignment, [Quantity::C; 2]),
            (Quantity::H, Alignment::Right, [Quantity::H; 2]),
        ] {
            let in_k = |formula: Formula| formula.renamed(&|name| (name == "k").then(|| k.clone()));
            self.add(letters.of(quantity), alignment, |family| {
                formula_for(family, &quantities).map(in_k).into()
            });
        }
        let pell = PellClaim::of(first);
        let which = match shared_norm {
            None => solution::which_of_either_sign(pell, letters.pell_side()),
            Some(_) => solution::which(pell, letters.pell_side()),
        };
        if shared_norm.is_none() || pell.number > 1 {
            self.add(letters.pell_side(), Alignment::Right, |family| {
                Phrase::number(family.pell_constant())
            });
        }
        let fraction = phrase![
            letters.root(pell.form),
            " has a continued fraction ",
            letters.fraction(pell.form, quotients.clone())
        ];
        let claim = phrase![
            " for which ",
            fraction,
            " of period ",
            Phrase::name(n),
            PLUS,
            Phrase::number(1),
            " with the row's ",
            quotients
        ];
        let values = phrase![
            Phrase::name(k),
            EQUALS,
            Phrase::list((0..3).map(|k| Formula::Int(k.into()))),
            COMMA,
            DOTS
        ];
        let which_f = if is_point {
            " gives an integer ".into()
        } else {
            phrase![" gives, for ", values, ", all integers "]
        };
        phrase![which_f, letters.f(), claim, ", and ", which, "."]
    }

    /// Adds a column for each variable that was set to a range, with its value in each family.
    fn add_range_values(&mut self) {
        for (index, (name, _)) in self.families[0].range_values().iter().enumerate() {
            self.add(Phrase::name(name), Alignment::Right, |family| {
                match family.range_values().get(index) {
                    Some((variable, value)) if variable == name => Phrase::number(value.clone()),
                    _ => Phrase::default(),
                }
            });
        }
    }

    /// Adds the column of the residues of F, if every row has a short one, and returns whether it did.
    /// The modulus is in the heading
    /// if every row has the same one, and otherwise in each cell.
    fn add_residues(&mut self, summaries: &[Summary], letters: &Letters) -> bool {
        let residues = summaries.iter().map(|summary| summary.residue(letters));
        let Some(residues) = residues.collect::<Option<Vec<Residue>>>() else { return false };
        let shared_modulus = common(residues.iter().map(|residue| residue.modulus));
        let heading = match shared_modulus {
            Some(modulus) => phrase![letters.f(), MOD, Phrase::number(modulus)],
            None => phrase!["Residue of ", letters.f()],
        };
        let cell = |Residue { value, modulus }| {
            phrase![value, shared_modulus.is_none().then(|| Phrase::modulo(modulus))]
        };
        self.add_cells(heading, Alignment::Left, residues.into_iter().map(cell).collect());
        true
    }

    /// Adds a column with a value of F for each row. It is the least value if the rows `are_classes` and
    /// that is proved in every row. The heading says which, and so does the result.
    fn add_examples(
        &mut self,
        summaries: &[Summary],
        are_classes: bool,
        letters: &Letters,
    ) -> bool {
        let periods = self.families.chunk_by(|family, next| family.period() == next.period());
        let least = are_classes.then(|| periods.map(least_of_classes).collect::<Option<Vec<_>>>());
        let least = least.flatten();
        let are_least = least.is_some();
        let (heading, cells) = match least {
            Some(least) => ("Least ", least.concat().into_iter().map(Phrase::number).collect()),
            None => {
                ("Example of ", summaries.iter().map(|summary| summary.example.clone()).collect())
            }
        };
        self.add_cells(phrase![heading, letters.f()], Alignment::Right, cells);
        are_least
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
