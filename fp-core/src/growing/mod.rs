//! Families whose period grows with an exponent or with a count.
//!
//! There are two kinds. If D is a polynomial in a^k, the period has *runs*: blocks of quotients that
//! change with their number j. If the quotients are given and have a *repeated block*, D is a
//! polynomial in the terms of a Lucas sequence.
//!
//! | module | job |
//! |---|---|
//! | `entries`, `exponential`, `base` | read what was typed as polynomials in the powers of one base |
//! | `table` | holds a claim on the runs, for every k of a residue class |
//! | `guess` | proposes a table, from the continued fractions of some numbers |
//! | `check` | proves a table, and shares no code with the guess |
//! | `bounds` | finds the least values from which a proof holds |
//! | `class`, `search`, `polynomial` | go through the residue classes of a formula for D |
//! | `fraction` | checks a typed continued fraction with runs |
//! | `unit` | writes the least solution as a product |
//! | `blocks` | treats repeated blocks |
//! | `statement` | puts the theorem and its proof in the user's variables |
//! | `verify` | compares that statement with continued fractions of numbers |

mod base;
mod blocks;
mod bounds;
mod check;
mod class;
mod entries;
mod exponential;
mod fraction;
mod guess;
mod polynomial;
mod search;
pub mod statement;
mod table;
mod unit;
#[cfg(feature = "numbers")]
mod verify;

pub(crate) use blocks::of_quotients;
pub(crate) use fraction::of_fraction;
pub(crate) use polynomial::Discovery;

use crate::algebra::Form;
use crate::algebra::class::ResidueClass;
use num_bigint::BigInt;
use statement::Theorem;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The values of one variable of a [`GrowingFamily`]: those of a residue class, from some value on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bound {
    /// The name of the variable.
    pub variable: String,
    /// The residue class, whose modulus is 1 if the variable takes every large integer.
    pub class: ResidueClass,
    /// The least value, which lies in the class.
    pub least: BigInt,
}

impl Bound {
    fn new(variable: &str, table::Progression { start, step }: &table::Progression) -> Self {
        let class = ResidueClass { modulus: (*step).into(), residue: start % step };
        Self { variable: variable.into(), class, least: start.clone() }
    }
}

/// A continued fraction whose period depends on an exponent or a count, proved for all its values.
///
/// [`Selection::growing_families`](crate::Selection::growing_families) and
/// [`recognise`](crate::recognise()) make one. Its formulas are text in the variables that were typed.
///
/// ```
/// use fp_core::{Form, Selection};
///
/// let shanks = &Selection::polynomial("(2^k + 3)^2 - 8").form(Form::Omega).growing_families()?[0];
/// assert_eq!(shanks.length(), "2*k + 1");
/// assert_eq!(shanks.quotients(), ["run(j, k, [2^j, 2^(k - 1 - j)])"]);
/// assert_eq!(shanks.exponent().least, 1.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone)]
pub struct GrowingFamily {
    name: String,
    theorem: Arc<Theorem>,
}

impl GrowingFamily {
    /// Returns the family of `theorem`. Its name has the `label`, and the residue classes of its
    /// variables.
    pub(crate) fn new(theorem: Theorem, label: &str) -> Self {
        let confined = theorem.bounds().filter(|bound| bound.class.modulus != 1.into());
        let part = |Bound { variable, class, .. }: &Bound| {
            format!("_{variable}_{}_mod_{}", class.residue, class.modulus)
        };
        let name = format!(
            "{}growing{label}{}",
            theorem.form.prefix(),
            String::from_iter(confined.map(part))
        );
        Self { name, theorem: theorem.into() }
    }

    /// The name of the family in Lean, such as `growing_k_0_mod_3`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the continued fraction is that of √D or of (1 + √D)/2.
    pub fn form(&self) -> Form {
        self.theorem.form
    }

    /// The values of the variable that stands in the exponents or the counts.
    pub fn exponent(&self) -> &Bound {
        &self.theorem.exponent
    }

    /// The values of the other variables that were typed.
    pub fn parameters(&self) -> &[Bound] {
        &self.theorem.parameters
    }

    /// Returns the formula for D. With a repeated block, it has a0 and terms of a Lucas sequence.
    pub fn d(&self) -> String {
        self.theorem.d.to_string()
    }

    /// Returns the formula for the integer part of the continued fraction.
    pub fn a0(&self) -> String {
        self.theorem.blocks().map_or(&self.theorem.a0, |blocks| &blocks.a0).to_string()
    }

    /// Returns the period without its last term. A run is one entry: `run(j, k, [2^j, 1])` stands
    /// for that block at j = 0, …, k − 1.
    pub fn quotients(&self) -> Vec<String> {
        self.theorem.quotients.iter().map(ToString::to_string).collect()
    }

    /// Returns the formula for the length of the shortest period.
    pub fn length(&self) -> String {
        self.theorem.length.to_string()
    }

    /// The length of the period, or `None` if that grows.
    pub fn period(&self) -> Option<usize> {
        self.theorem.period
    }

    /// The norm of the least solution, or `None` if it is 1 and −1 by turns.
    pub fn norm(&self) -> Option<i8> {
        self.theorem.norm
    }

    /// Returns the least solution x + y·√D, or (x + y·√D)/2, as a product. Returns `None` for a
    /// repeated block, and if no product was found.
    pub fn epsilon(&self) -> Option<String> {
        self.theorem.epsilon().map(ToString::to_string)
    }

    /// Returns the theorem as syntax trees.
    #[doc(hidden)]
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    /// Returns all that tells this family from another.
    fn key(&self) -> (&str, Vec<&Bound>, [String; 2], Vec<String>) {
        (&self.name, self.theorem.bounds().collect(), [self.d(), self.a0()], self.quotients())
    }
}

impl PartialEq for GrowingFamily {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for GrowingFamily {}

impl Hash for GrowingFamily {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for GrowingFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrowingFamily").field(&self.key()).finish()
    }
}
