//! The families of a selection whose exponent or count is a variable without a number.

use super::Selection;
use super::text::Tree;
use crate::bind::{Assignments, Value, require_integers};
use crate::error::{Error, ErrorKind, Result, brief, joined};
use crate::growing::{self, Discovery, GrowingFamily};
use crate::limits::check;
use crate::message::Message;
use crate::recognise::{Status, Verdict};
use crate::syntax::{self, ExprKind};
use num_traits::ToPrimitive;

/// The growing families of a selection.
#[derive(Clone, Debug)]
pub struct GrowingFamilies {
    /// The families, in the order of the texts and then of the points of the ranges.
    pub families: Vec<GrowingFamily>,
    /// What the user should know, such as which residue classes have no family.
    pub notes: Vec<Message>,
}

/// Whether `tree` has a period that may grow, with these `values`. A list of quotients has one only
/// if a count has a variable.
fn grows(tree: &Tree, values: &[Value]) -> bool {
    let mut free = syntax::exponent_variables(tree.expressions());
    free.retain(|name| {
        !values.iter().any(|it| it.name == name && it.polynomial.names().is_empty())
    });
    let Tree::Quotients(entries) = tree else { return !free.is_empty() };
    let mut counts = Vec::new();
    for entry in entries.iter().flatten() {
        entry.walk(&mut |part| {
            if let ExprKind::Repeat { count, .. } = &part.kind {
                counts.push(&**count);
            }
        });
    }
    syntax::variables(counts).iter().any(|name| free.contains(name))
}

/// Returns the words that say what holds on the classes of `found` that have no family, or `None` if
/// every class has one.
fn why_no_family(found: &Discovery) -> Option<Message> {
    let has = |status: Status| found.verdicts.iter().any(|verdict| verdict.status == status);
    let outside =
        if found.form.may_be_cube() { "it is no integer" } else { "it is not 1 modulo 4" };
    let proved = [(Status::Outside, outside), (Status::Square, "it is a square")];
    let proved =
        proved.into_iter().filter(|(status, _)| has(status.clone())).map(|(_, words)| words.into());
    let undecided =
        found.undecided.clone().map(|cause| Message::from("its period is undecided: ") + cause);
    let reasons = Vec::from_iter(proved.chain(undecided));
    (!reasons.is_empty()).then(|| Message::joined(reasons, ", or "))
}

impl Selection {
    /// Returns whether an exponent or a count of the selection has a variable without a number, as in
    /// `(2^k + 3)^2 - 8` or `repeat(1,m)`. Such a selection has
    /// [`growing_families`](Self::growing_families), and no others. Returns `false` if it is malformed.
    pub fn is_growing(&self) -> bool {
        let is_growing = || {
            let (assignments, trees) = (self.assignments()?, self.typed_trees()?);
            let values = assignments.solve(&assignments.point(&[], 0u8.into()))?;
            Result::<_>::Ok(trees.iter().any(|(_, tree)| grows(tree, &values)))
        };
        is_growing().unwrap_or(false)
    }

    /// Finds and proves the families of a selection that [is growing](Self::is_growing). A formula
    /// for D has one for each residue class of its exponent on which a period is proved.
    ///
    /// This takes up to a few seconds for each text, as [`Limits::effort`](crate::Limits::effort) allows.
    ///
    /// ```
    /// let ones = &fp_core::Selection::quotients("repeat(1,m)").growing_families()?[0];
    /// assert_eq!([ones.a0(), ones.d()], ["(t*U(m + 1) + 1)/2", "a0^2 + t*U(m) + 1"]);
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a text is malformed, passes the limits or is not growing, or if no family is proved
    /// for it.
    pub fn growing_families(&self) -> Result<Vec<GrowingFamily>> {
        self.growing().map(|growing| growing.families)
    }

    /// Returns each typed text with its syntax tree.
    fn typed_trees(&self) -> Result<Vec<(&str, Tree)>> {
        let (texts, kind) = self.choice().source.texts();
        let tree = |text: &String| {
            self.trees
                .source
                .clone()
                .map_or_else(|| Tree::parse(text, kind, &self.choice().limits), Ok)
        };
        texts.iter().map(|text| Ok((text.trim(), tree(text)?))).collect()
    }

    /// Returns what [`growing_families`](Self::growing_families) does, with the notes on them.
    ///
    /// # Errors
    ///
    /// Fails as that method does.
    #[doc(hidden)]
    pub fn growing(&self) -> Result<GrowingFamilies> {
        if self.choice().shard != Default::default() {
            return Err(Error::malformed(
                "a period that grows is stated in one piece, so it has no shards",
            ));
        }
        self.growing.get_or_init(|| self.find_growing()).clone()
    }

    fn find_growing(&self) -> Result<GrowingFamilies> {
        let (choice, assignments, trees) =
            (self.choice(), self.assignments()?, self.typed_trees()?);
        let refusal = match () {
            () if trees.is_empty() => {
                Some("only a polynomial, quotients or a fraction can have a period that grows")
            }
            () if choice.vars.is_some() => Some(
                "quotients and polynomials name their own variables, so they take no other names",
            ),
            () if choice.solution.get() > 1 => {
                Some("a period that grows is stated only with its least solution")
            }
            () => None,
        };
        refusal.map_or(Ok(()), |refusal| Err(Error::malformed(refusal)))?;
        require_known(&assignments, &trees)?;
        let count = assignments.count(&[]);
        let total = count.to_f64().unwrap_or(f64::INFINITY) * trees.len() as f64;
        check("families", total, choice.limits.families, || {
            format!("this chooses {} families", brief(total))
        })?;
        let mut growing = GrowingFamilies { families: Vec::new(), notes: Vec::new() };
        let (declared, kind) = (assignments.variables(), choice.source.texts().1);
        let mut first_failure = None;
        for ((text, tree), number) in trees.iter().zip(1..) {
            let doubts = syntax::doubts(text, kind, &declared, &choice.limits);
            for index in 0..count.to_u64().unwrap_or_default() {
                let point = assignments.point(&[], index.into());
                let mut label = if trees.len() > 1 { format!("{number}") } else { String::new() };
                label.extend(
                    point.iter().map(|(name, value)| format!("_{name}{value}").replace('-', "m")),
                );
                let outcome = assignments.solve(&point).and_then(|values| {
                    require_integers(&values)?;
                    values
                        .iter()
                        .find(|value| value.is_fraction())
                        .map_or(Ok(()), |it| Err(it.fraction_refusal()))?;
                    self.add_growing(tree, &values, &label, &mut growing)
                });
                let source = if trees.len() > 1 { brief(text) } else { String::new() };
                match outcome.map_err(|error| error.at_point(&source, &point)) {
                    // A range passes over a point that has no family.
                    Err(error)
                        if !point.is_empty()
                            && !matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Limit) =>
                    {
                        growing.notes.push(error.first_line());
                        first_failure.get_or_insert(error);
                    }
                    outcome => outcome.map_err(|error| error.with_notes(&doubts))?,
                }
            }
            growing.notes.extend(doubts.into_iter().map(Message::from));
        }
        first_failure.filter(|_| growing.families.is_empty()).map_or(Ok(growing), Err)
    }

    /// Adds to `growing` the families of `tree`, with `values` in place of their variables. Their
    /// names have the `label`.
    fn add_growing(
        &self,
        tree: &Tree,
        values: &[Value],
        label: &str,
        growing: &mut GrowingFamilies,
    ) -> Result<()> {
        let (form, limits) = (self.choice().form, &self.choice().limits);
        let theorems = match tree {
            _ if !grows(tree, values) => {
                return Err(Error::malformed(
                    "this period does not depend on an exponent or a count, so it cannot be stated beside one that does",
                ));
            }
            Tree::Quotients(list) => {
                vec![growing::of_quotients(
                    list.as_deref().unwrap_or_default(),
                    values,
                    form.unwrap_or_default(),
                    limits,
                )?]
            }
            Tree::Fraction(tree) => growing::of_fraction(tree, values, form, limits)?,
            Tree::Polynomial(tree) => {
                let found = Discovery::of(tree, values, form, label, limits)?;
                found.variables.iter().try_for_each(|name| super::check_variable(name))?;
                let (name, others, known) =
                    (brief(&found.formula), why_no_family(&found), growing.families.len());
                let family = |Verdict { status, .. }| {
                    if let Status::Growing(family) = status { Some(family) } else { None }
                };
                growing.families.extend(found.verdicts.into_iter().filter_map(family));
                let Some(others) = others else { return Ok(()) };
                if growing.families.len() > known {
                    growing.notes.push(
                        Message::from(format!("on the other residue classes of {name}, ")) + others,
                    );
                    return Ok(());
                }
                let (kind, verdict) = match found.undecided {
                    Some(_) => (ErrorKind::Undecided, "no known family"),
                    None => (ErrorKind::OutsideDomain, "no family"),
                };
                return Err(Error::new(
                    kind,
                    Message::from(format!("{name} has {verdict}: ")) + others,
                ));
            }
        };
        for theorem in theorems {
            theorem.bounds().try_for_each(|bound| super::check_variable(&bound.variable))?;
            growing.families.push(GrowingFamily::new(theorem, label));
        }
        Ok(())
    }
}

/// Fails if one of the `assignments` sets a variable that none of the `trees` depends on.
fn require_known(assignments: &Assignments, trees: &[(&str, Tree)]) -> Result<()> {
    let typed = syntax::variables(trees.iter().flat_map(|(_, tree)| tree.expressions()));
    let needed = assignments.needed_by(&typed);
    let Some(name) = assignments.variables().into_iter().find(|name| !needed.contains(name)) else {
        return Ok(());
    };
    Err(Error::malformed(format!(
        "there is no variable {name} to set; the text has {}",
        joined(&typed, ", ")
    )))
}
