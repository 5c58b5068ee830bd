//! A family whose period grows, as the values that templates/lean/growing.lean.tera lays out. `runs` and
//! `blocks` have the proofs of the two kinds, and `claims` the inequalities in either.

mod blocks;
mod claims;
mod runs;

use super::syntax::{grouped, is_reserved, namespace};
use crate::present::prose::joined;
use crate::templates::object;
use claims::Claims;
use fp_core::internal::growing::{Kind, Theorem};
use fp_core::internal::proof::subscripted;
use fp_core::internal::{Expr, ExprKind};
use fp_core::{Bound, Form, Formula};
use tera::Value;

/// Spells the formulas of one family.
struct Speller<'a> {
    theorem: &'a Theorem,
}

/// Some variables and hypotheses of a theorem.
#[derive(Clone, Default)]
struct Binders {
    /// The declarations, each after a space.
    declared: String,
    /// The names, each after a space.
    arguments: String,
}

impl Binders {
    /// Adds `name`, which has the type or proves the proposition `of`.
    fn add(&mut self, name: &str, of: &str) {
        self.declared += &format!(" ({name} : {of})");
        self.arguments += &format!(" {name}");
    }

    /// Adds `more` after these.
    fn and(mut self, more: &Self) -> Self {
        self.declared += &more.declared;
        self.arguments += &more.arguments;
        self
    }
}

/// One operand of `++` in a list of quotients: a run, or consecutive fixed terms.
enum Piece<'a> {
    Fixed(&'a [Expr]),
    Run { entries: &'a [Expr], count: &'a Expr, index: Option<&'a str> },
}

/// Returns the pieces of `quotients`. An empty list is one piece.
fn pieces(quotients: &[Expr]) -> Vec<Piece<'_>> {
    let is_fixed = |entry: &Expr| !matches!(entry.kind, ExprKind::Repeat { .. });
    let chunks = quotients.chunk_by(|entry, next| is_fixed(entry) && is_fixed(next));
    let pieces = chunks.map(|chunk| match &chunk[0].kind {
        ExprKind::Repeat { entries, count, index } => {
            Piece::Run { entries, count, index: index.as_deref() }
        }
        _ => Piece::Fixed(chunk),
    });
    pieces.chain(quotients.is_empty().then_some(Piece::Fixed(&[]))).collect()
}

/// Returns the proof for a whole list from the `proofs` for its pieces, which `lemma` joins.
fn folded(lemma: &str, proofs: impl Iterator<Item = String>) -> String {
    proofs.reduce(|so_far, next| format!("({lemma} {so_far} {next})")).unwrap_or_default()
}

impl Speller<'_> {
    /// Returns what Lean calls `name`. A sequence is a function, and a defined name is its value.
    fn name(&self, name: &str) -> String {
        if let Some(blocks) = self.theorem.blocks() {
            if let Some(sequence) = blocks.sequences.iter().find(|sequence| sequence.name == name) {
                return format!(
                    "Pell.lucas {} {} ",
                    grouped(self.formula(&sequence.trace)),
                    grouped(sequence.sign.to_string())
                );
            }
            if let Some((_, value)) = blocks.definitions.iter().find(|(defined, _)| defined == name)
            {
                return self.argument(value);
            }
        }
        let is_taken = is_reserved(name) || matches!(name, "quotients" | "length");
        if is_taken { format!("{name}'") } else { name.into() }
    }

    fn expr(&self, expr: &Expr) -> String {
        expr.renamed(&|name| self.name(name)).to_string()
    }

    /// Returns `expr` as an argument of a function.
    fn argument(&self, expr: &Expr) -> String {
        grouped(self.expr(expr))
    }

    fn formula(&self, formula: &Formula) -> String {
        self.expr(&Expr::from(formula))
    }

    /// Returns the variables of `bounds`, which have the type `of`.
    fn variables(&self, bounds: &[Bound], of: &str) -> Binders {
        let mut binders = Binders::default();
        bounds.iter().for_each(|bound| binders.add(&self.name(&bound.variable), of));
        binders
    }

    /// Returns the hypotheses that give each variable the values of its entry of `bounds`. Their
    /// names begin with `stem`.
    fn hypotheses(&self, bounds: &[Bound], stem: &str) -> Binders {
        let mut claims = Vec::new();
        for Bound { variable, class, least, .. } in bounds {
            // The exponent is a natural number.
            let is_idle = *least == 0.into() && *variable == self.theorem.exponent.variable;
            claims.extend((!is_idle).then(|| format!("{least} ≤ {}", self.name(variable))));
            claims.extend((class.modulus != 1.into()).then(|| {
                format!("{} % {} = {}", self.name(variable), class.modulus, class.residue)
            }));
        }
        let mut binders = Binders::default();
        claims
            .iter()
            .zip(1..)
            .for_each(|(claim, number)| binders.add(&subscripted(stem, number), claim));
        binders
    }

    /// Returns the list of quotients, and the proof that gives its length.
    fn quotients(&self) -> [String; 2] {
        let list = |entries: &[Expr]| {
            format!("[{}]", joined(entries.iter().map(|it| self.expr(it)), ", "))
        };
        let (lists, lengths): (Vec<_>, Vec<_>) = pieces(&self.theorem.quotients)
            .into_iter()
            .map(|piece| match piece {
                Piece::Fixed(entries) => {
                    (list(entries), format!("(Pell.list_length {})", entries.len()))
                }
                Piece::Run { entries, count, index } => {
                    let index = index.map_or("_".into(), |index| self.name(index));
                    let run = format!(
                        "Pell.run {} (fun {index} => {})",
                        self.argument(count),
                        list(entries)
                    );
                    (run, format!("(Pell.run_length {})", entries.len()))
                }
            })
            .unzip();
        [lists.join(" ++ "), folded("Pell.length_add", lengths.into_iter())]
    }
}

/// What the two kinds of family state differently.
struct Particulars {
    /// The variables besides those that were typed.
    variables: Binders,
    /// The hypotheses besides the bounds on the typed variables.
    hypotheses: Binders,
    /// D.
    d: String,
    /// The x and the y of the least solution.
    solution: [String; 2],
    /// A value for each of the `variables`, at the least values of the typed ones that allow one.
    example: Option<Vec<fp_core::BigInt>>,
    /// The values that only the proof of this kind needs.
    proof: Value,
}

/// Returns the values for the family with this `theorem` and this `name`.
pub(super) fn family(theorem: &Theorem, name: &str) -> Value {
    let speller = Speller { theorem };
    let (exponent, parameters) = (std::slice::from_ref(&theorem.exponent), &theorem.parameters[..]);
    let typed = speller.variables(exponent, "Nat").and(&speller.variables(parameters, "Int"));
    let on_exponent = speller.hypotheses(exponent, "hk");
    let on_parameters = speller.hypotheses(parameters, "h");
    let mut claims =
        Claims::new(&speller, speller.variables(parameters, "Int").and(&on_parameters));
    let list = format!("quotients{}", typed.arguments);
    let particulars = match &theorem.kind {
        Kind::Runs(runs) => runs::particulars(&speller, runs, &typed, &mut claims),
        Kind::Blocks(blocks) => blocks::particulars(&speller, blocks, &mut claims),
    };
    let Particulars { variables, hypotheses, d, solution: [x, y], example, proof } = particulars;
    let hypotheses = on_exponent.clone().and(&on_parameters).and(&hypotheses);
    let example = example.map(|point| {
        let proofs = hypotheses.arguments.split(' ').skip(1).map(|_| "(by decide)".into());
        joined(point.iter().map(|value| grouped(value.to_string())).chain(proofs), " ")
    });
    let variables = typed.clone().and(&variables);
    let of_length = typed.clone().and(&on_exponent);
    let [quotients, length_proof] = speller.quotients();
    // The general theorems have the sign by the number of quotients.
    let constant = match theorem.norm {
        Some(_) => theorem.pell_constant(),
        None => Expr::product([
            Expr::number(theorem.form.pell_constant(1)),
            Expr::number(-1).to_the(theorem.parity.clone()),
        ])
        .negated_if(true),
    };
    let is_omega = theorem.form == Form::Omega;
    object! {
        name: namespace(name),
        form: if is_omega { "Omega" } else { "Sqrt" },
        root: theorem.form.of("F"),
        s: theorem.form.denominator(),
        has_runs: matches!(theorem.kind, Kind::Runs(_)),
        typed: typed.declared,
        variables: variables.declared,
        hypotheses: hypotheses.declared,
        arguments: variables.clone().and(&hypotheses).arguments,
        length_binders: of_length.declared,
        length_arguments: of_length.arguments,
        quotients: quotients,
        list: format!("({list})"),
        bare_list: list,
        length: speller.expr(&theorem.length),
        length_proof: length_proof,
        parity: speller.argument(&theorem.parity),
        is_norm_fixed: theorem.norm.is_some(),
        constant: speller.argument(&constant),
        d: d,
        a0: speller.argument(&theorem.a0),
        closing: speller.argument(&theorem.closing),
        last: speller.expr(&theorem.closing),
        x: x,
        y: y,
        claims: claims.into_values(),
        proof: proof,
        example: example,
    }
}
