//! The theorem of a growing family and its proof, in the user's variables. Text, LaTeX and Lean all
//! spell these values.

mod claim;
mod point;
mod proof;
mod runs;
mod spelling;

pub use super::blocks::{BlockSegment, Blocks, Repetition, Sequence};
pub use super::table::Progression;
pub use claim::{Axis, Case, Claim, Place, PowerValue, Term};
#[cfg(feature = "numbers")]
pub(super) use point::Point;
pub use proof::{BlockProduct, ProvedRow, ProvedRun, ProvedSegment, RunsProof};
pub use runs::Runs;
pub(super) use spelling::Speller;

use super::Bound;
use super::table::Segment;
use crate::algebra::Form;
use crate::statement::UnitClaim;
use crate::syntax::{Expr, ExprKind};

/// What is proved of a family whose period depends on an exponent or a count.
pub struct Theorem {
    /// Whether the continued fraction is that of √D or of (1 + √D)/2.
    pub form: Form,
    /// The values of the variable in the exponents or the counts.
    pub exponent: Bound,
    /// The values of the other typed variables.
    pub parameters: Vec<Bound>,
    /// The name by which other formulas refer to D. No variable has that name.
    pub radicand: String,
    /// The number D.
    pub d: Expr,
    /// The integer part of the continued fraction.
    pub a0: Expr,
    /// The period without its last term. A run or a repeated block is one entry.
    pub quotients: Vec<Expr>,
    /// The last term of the period.
    pub closing: Expr,
    /// The length of the shortest period.
    pub length: Expr,
    /// That length, or `None` if it grows.
    pub period: Option<usize>,
    /// The norm of the least solution, or `None` if it changes with the exponent.
    pub norm: Option<i8>,
    /// The norm as a formula, such as −1 or (−1)^(m + 1).
    pub sign: Expr,
    /// A short formula that has the parity of the number of quotients.
    pub parity: Expr,
    /// The residue of every D and its modulus, which is 4 or 8, if D has one residue.
    pub residue: Option<[u8; 2]>,
    /// How the least solution stands to the fundamental unit of the field.
    pub unit: UnitClaim,
    /// What only one kind of family has.
    pub kind: Kind,
}

/// The two kinds of growing family.
pub enum Kind {
    /// D is a polynomial in a power.
    Runs(Box<Runs>),
    /// The quotients have a repeated block.
    Blocks(Box<Blocks>),
}

/// One row of the table of complete quotients (p + √D)/q. In a run it stands for many steps.
#[derive(Clone, Debug)]
pub struct Step {
    /// The number of the step.
    pub i: Expr,
    /// The p of the complete quotient.
    pub p: Expr,
    /// The q of the complete quotient.
    pub q: Expr,
    /// The integer part of the complete quotient.
    pub a: Expr,
    /// The numerator and the denominator of the convergent, if they have formulas.
    pub convergent: Option<[Expr; 2]>,
    /// The index of the row's run and the number of its blocks, or `None` outside the runs.
    pub run: Option<(String, Expr)>,
}

impl Theorem {
    /// Yields the values of the exponent, and then those of each parameter.
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        [&self.exponent].into_iter().chain(&self.parameters)
    }

    /// Returns every name that the statement gives a meaning, but for a0.
    pub fn variables(&self) -> Vec<&str> {
        let typed = self.bounds().map(|bound| bound.variable.as_str());
        match &self.kind {
            Kind::Runs(runs) => typed.chain([runs.index()]).collect(),
            Kind::Blocks(blocks) => typed.chain(blocks.names()).collect(),
        }
    }

    /// Returns the part of the theorem on repeated blocks, or `None` if it has none.
    pub fn blocks(&self) -> Option<&Blocks> {
        if let Kind::Blocks(blocks) = &self.kind { Some(blocks) } else { None }
    }

    /// Returns the least solution as a product, in which a root stands for √D. Returns `None` for
    /// a repeated block, and if no product was found.
    pub fn epsilon(&self) -> Option<&Expr> {
        if let Kind::Runs(runs) = &self.kind { runs.epsilon.as_ref() } else { None }
    }

    /// Returns the x and the y of the least solution, or `None` if they have no closed form.
    pub fn solution(&self) -> Option<&[Expr; 2]> {
        match &self.kind {
            Kind::Runs(runs) => runs.solution.as_ref(),
            Kind::Blocks(blocks) => Some(&blocks.solution),
        }
    }

    /// Whether a run with an index has no block at the least exponent.
    pub fn has_empty_run(&self) -> bool {
        let is_empty = |segment: &Segment| matches!(segment, Segment::Run(run) if run.extra == 0);
        matches!(&self.kind, Kind::Runs(runs) if runs.checked.table.segments.iter().any(is_empty))
    }

    /// Returns the value of x² − D·y² at the least solution.
    pub fn pell_constant(&self) -> Expr {
        match self.norm {
            Some(norm) => Expr::number(self.form.pell_constant(norm)),
            None => Expr::product([Expr::number(self.form.pell_constant(1)), self.sign.clone()]),
        }
    }

    /// Returns the table of complete quotients, from step 0 to the period.
    pub fn steps(&self) -> Vec<Step> {
        match &self.kind {
            Kind::Runs(runs) => runs.steps(self),
            Kind::Blocks(blocks) => blocks.steps(self),
        }
    }
}

/// Returns the square root of the number called `name`.
fn root_of(name: &str) -> Expr {
    ExprKind::Root(Expr::name(name).into()).into()
}
