//! The one model of what is stated about a family. Text, JSON, LaTeX and generated code all start from it.

use crate::algebra::formula::Formula;
use crate::algebra::{Definition, Form, Symbolic};
use crate::error::joined;
use crate::family::Family;
use crate::family::T0Bound;

/// What a statement claims of its solution (C, H) of Pell's equation.
#[derive(Clone, Copy, Debug)]
pub struct PellClaim {
    /// Whether the solution comes from √F or from (1 + √F)/2.
    pub form: Form,
    /// The value of C² − F·H².
    pub constant: i8,
    /// The position of (C, H) among the solutions of either sign, where the least solution is 1.
    pub number: u32,
}

impl PellClaim {
    /// Returns the claim for the solution that `family` gives.
    pub fn of(family: &Family) -> Self {
        Self {
            form: family.form(),
            constant: family.pell_constant(),
            number: family.solution_number(),
        }
    }

    /// Returns Pell's equation in plain text, given the names of C, F and H in that order.
    pub fn equation(self, [x, d, y]: [&str; 3]) -> String {
        format!("{x}^2 - {d}*{y}^2 = {}", self.constant)
    }
}

/// The central claim of a statement: the continued fraction of √F or (1 + √F)/2, and the solution of
/// Pell's equation that it gives.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The quotients a1 … an, which are the period without its last term.
    pub palindrome: Vec<Formula>,
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
}

impl Claim {
    /// Returns the claim that `family` makes, written in the family's variables.
    pub fn of(family: &Family) -> Self {
        Self { palindrome: family.palindrome(), pell: PellClaim::of(family) }
    }

    /// Returns the last term of the period: 2·a0 for √F, and 2·a0 − 1 for (1 + √F)/2.
    pub fn closing_quotient(&self) -> Formula {
        self.pell.form.closing_quotient()
    }

    /// Returns the continued fraction in plain text, given the name of F: `sqrt(F) = [a0; 1, 2, 1, 2*a0]`.
    pub fn fraction(&self, d: &str) -> String {
        let period = joined(self.palindrome.iter().chain([&self.closing_quotient()]), ", ");
        format!("{} = [a0; {period}]", self.pell.form.of(d))
    }
}

/// Which polynomials of a statement are multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Nothing is multiplied out. The formulas use named continuants (the P_i and Q_i of the convergents),
    /// unless they are short.
    Compact,
    /// The continuants P_{n-1}, P_n and Q_n are multiplied out, and a0, F, C and H are written in terms
    /// of them.
    Continuants,
    /// The polynomials a0, F, C and H are multiplied out.
    Results,
}

/// A name and the formula that it stands for.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The name that is bound: a variable that the user typed, t0, or a quantity such as `Q8`.
    pub name: String,
    /// The formula that the name stands for, in the variables and the names that are bound before it.
    pub value: Formula,
}

impl From<Definition> for Binding {
    fn from(Definition { quantity, value }: Definition) -> Self {
        Self { name: quantity.to_string(), value }
    }
}

impl std::fmt::Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.name, self.value)
    }
}

/// How a theorem writes a lower bound on t0 that is a ratio of continuants (the P_i and Q_i of the
/// convergents). The bound may use only names that the theorem defines.
#[derive(Clone, Debug)]
pub enum T0Ratio {
    /// The bound is written as the family's [`Domain`](crate::Domain) has it, in the named continuants of
    /// the compact formulas.
    OfDomain,
    /// The bound is the one held here, which is in terms of P_{n-1}, P_n and Q_n.
    OfOutline(T0Bound),
    /// The bound is not written, since no continuant has a name. The theorem asks for a0 ≥ 1, which is the
    /// same condition.
    Unwritten,
}

/// The formulas of one family.
///
/// A theorem is closed: every name in a formula is one of the family's variables, or is bound earlier. The
/// order is that of the fields. The polynomials that its [`Detail`] multiplies out can have millions of
/// terms, so they are not held here. They come between `definitions` and `results`.
///
/// The conditions on the variables are [`Family::domain`], and what follows for the residues of F and the
/// unit of its field is a [`FieldClaims`](super::FieldClaims). Both cost far more than the formulas.
#[derive(Clone, Debug)]
pub struct Theorem {
    /// The value of each typed variable that is confined to a residue class, such as n = 2·u + 1.
    pub substitutions: Vec<Binding>,
    /// The value of t0, if that is set and is to be stated.
    pub t0: Option<Binding>,
    /// The named quotients and continuants that `results` uses.
    pub definitions: Vec<Definition>,
    /// The formulas for a0, F, C and H. The list is empty for [`Detail::Results`], which multiplies them out.
    pub results: Vec<Definition>,
    /// How the bound on a free t0 is written, where it is a ratio of continuants.
    pub t0_ratio: T0Ratio,
    /// The formulas for t0, a0 and D of member k (the D at position k among those with these quotients), if
    /// the quotients are fixed. These are the only formulas in the extra variable k.
    pub members: Vec<Definition>,
}

impl Theorem {
    /// Returns the theorem of `family`, without the polynomials that `detail` multiplies out.
    pub fn new(family: &Family, detail: Detail) -> Self {
        let formulas = family.formulas();
        let t0_binding = |value| Binding { name: "t0".into(), value };
        let without_formulas = Self {
            substitutions: family.substitution_bindings(),
            t0: None,
            definitions: Vec::new(),
            results: Vec::new(),
            t0_ratio: T0Ratio::Unwritten,
            members: formulas.members,
        };
        match detail {
            Detail::Compact => Self {
                t0: formulas.t0.map(t0_binding),
                definitions: formulas.definitions,
                results: formulas.results,
                t0_ratio: T0Ratio::OfDomain,
                ..without_formulas
            },
            Detail::Continuants => {
                let outline = family.outline();
                Self {
                    t0: family.t0().map(t0_binding),
                    results: outline.results,
                    t0_ratio: T0Ratio::OfOutline(outline.bound),
                    ..without_formulas
                }
            }
            Detail::Results => without_formulas,
        }
    }

    /// Returns the `definitions` and the `results`, with the `substitutions` carried out. They then use only
    /// the family's variables and one another, so a target needs none of the user's other names.
    pub fn in_variables(&self) -> impl Iterator<Item = Binding> {
        let value_of = |_: &mut Symbolic, name: &str| {
            let substitution = self.substitutions.iter().find(|binding| binding.name == name);
            substitution.map_or_else(|| Formula::name(name), |binding| binding.value.clone())
        };
        self.definitions.iter().chain(&self.results).map(move |definition| Binding {
            name: definition.quantity.to_string(),
            value: definition.value.evaluate(&mut Symbolic::default(), &value_of),
        })
    }
}

impl Family {
    /// Returns the [`substitutions`](Self::substitutions), each as the typed variable and its value.
    #[doc(hidden)]
    pub fn substitution_bindings(&self) -> Vec<Binding> {
        let binding = |substitution: &crate::Substitution| Binding {
            name: substitution.variable.clone(),
            value: substitution.value(),
        };
        self.provenance.substitutions.iter().map(binding).collect()
    }
}
