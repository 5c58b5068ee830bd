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
    /// Which solution it is, counted over both signs from 1 at the least.
    pub number: u32,
}

impl PellClaim {
    /// The claim for the solution that `family` gives.
    pub fn of(family: &Family) -> Self {
        Self {
            form: family.form(),
            constant: family.pell_constant(),
            number: family.solution_number(),
        }
    }

    /// The equation in plain text, given the names of C, F and H.
    pub fn equation(self, [x, d, y]: [&str; 3]) -> String {
        format!("{x}^2 - {d}*{y}^2 = {}", self.constant)
    }
}

/// The central claim of a statement: the continued fraction of the root of F, and the solution that it gives.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The quotients a1 … an.
    pub palindrome: Vec<Formula>,
    /// What is claimed of (C, H), with the form of the root.
    pub pell: PellClaim,
}

impl Claim {
    /// The claim that `family` makes, in its variables.
    pub fn of(family: &Family) -> Self {
        Self { palindrome: family.palindrome(), pell: PellClaim::of(family) }
    }

    /// The last term of the period, in terms of a0.
    pub fn closing_quotient(&self) -> Formula {
        self.pell.form.closing_quotient()
    }

    /// The continued fraction in plain text, given the name of F: `sqrt(F) = [a0; 1, 2, 1, 2*a0]`.
    pub fn fraction(&self, d: &str) -> String {
        let period = joined(self.palindrome.iter().chain([&self.closing_quotient()]), ", ");
        format!("{} = [a0; {period}]", self.pell.form.of(d))
    }
}

/// Which polynomials of a statement are multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// None: the formulas are in named continuants, unless they are short.
    Compact,
    /// P_{n-1}, P_n and Q_n, with a0, F, C and H in terms of them.
    Continuants,
    /// a0, F, C and H.
    Results,
}

/// A name and the formula that it stands for.
#[derive(Clone, Debug)]
pub struct Binding {
    /// A variable that the user typed, t0, or a quantity such as `Q8`.
    pub name: String,
    /// Its value, in the variables and the names that are bound before it.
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

/// How a theorem writes a bound on t0 that is a ratio of continuants. It may use only names that are bound.
#[derive(Clone, Debug)]
pub enum T0Ratio {
    /// As the family's [`Domain`](crate::Domain) has it, in the named continuants of the compact form.
    OfDomain,
    /// As this bound, in P_{n-1}, P_n and Q_n.
    OfOutline(T0Bound),
    /// Not at all, since no continuant has a name. The theorem asks for a0 ≥ 1, which is the same condition.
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
    /// Each typed variable that is confined to a residue class, such as n = 2·u + 1.
    pub substitutions: Vec<Binding>,
    /// The value of t0, if that is set and is to be stated.
    pub t0: Option<Binding>,
    /// The named quotients and continuants that `results` uses.
    pub definitions: Vec<Definition>,
    /// a0, F, C and H, unless they are multiplied out.
    pub results: Vec<Definition>,
    /// How the bound on a free t0 is written, where it is a ratio of continuants.
    pub t0_ratio: T0Ratio,
    /// t0, a0 and D of member k, if the quotients are fixed. These alone are in a variable k of their own.
    pub members: Vec<Definition>,
}

impl Theorem {
    /// The theorem of `family`, with room for the polynomials that `detail` multiplies out.
    pub fn new(family: &Family, detail: Detail) -> Self {
        let formulas = family.formulas();
        let (t0, definitions, results, t0_ratio) = match detail {
            Detail::Compact => {
                (formulas.t0, formulas.definitions, formulas.results, T0Ratio::OfDomain)
            }
            Detail::Continuants => {
                let outline = family.outline();
                (family.t0(), Vec::new(), outline.results, T0Ratio::OfOutline(outline.bound))
            }
            Detail::Results => (None, Vec::new(), Vec::new(), T0Ratio::Unwritten),
        };
        Self {
            substitutions: family.substitution_bindings(),
            t0: t0.map(|value| Binding { name: "t0".into(), value }),
            definitions,
            results,
            t0_ratio,
            members: formulas.members,
        }
    }

    /// The `definitions` and the `results`, with the `substitutions` carried out. They are then in the
    /// family's variables and in one another, so a target needs none of the user's other names.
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
    /// The [`substitutions`](Self::substitutions), each as the typed variable and its value.
    #[doc(hidden)]
    pub fn substitution_bindings(&self) -> Vec<Binding> {
        let binding = |origin: &crate::Substitution| Binding {
            name: origin.variable.clone(),
            value: origin.value(),
        };
        self.origins.iter().map(binding).collect()
    }
}
