//! A family's theorems on the fundamental unit, as the values that templates/lean/field.lean.tera
//! lays out.

use super::syntax::grouped;
use super::view::{Viewer, as_integer, at_point, hypothesis_count};
use crate::present::prose::joined;
use crate::templates::object;
use fp_core::internal::proof::{
    FormalProof, Method, Outcome, Positive, Trial, UnitProof, UnitReason, Witness, subscripted,
};
use fp_core::internal::{TypedPolynomial, UnitClaim};
use fp_core::{BigInt, Form, ResidueCase};
use tera::Value;

/// How a theorem on the unit knows that F does not have some residue.
struct Avoided {
    /// The name of the hypothesis or of the theorem that says so.
    name: &'static str,
    /// The claim, such as F % 4 ≠ 0.
    claim: String,
    /// The proof from the family's other hypotheses, or `None` if the claim is a hypothesis itself.
    proof: Option<String>,
}

impl Avoided {
    /// Returns the declaration of the hypothesis after a space, or nothing if the claim is proved.
    fn binder(&self) -> String {
        if self.proof.is_none() {
            format!(" ({} : {})", self.name, self.claim)
        } else {
            String::new()
        }
    }

    /// Returns the proof of the claim, as an argument.
    fn argument(&self) -> String {
        self.proof.clone().unwrap_or(self.name.into())
    }
}

/// Returns the values of F at the `trials` that give cubes, without repeats.
fn cubes(trials: &[Trial]) -> Vec<&Trial> {
    let mut cubes =
        Vec::from_iter(trials.iter().filter(|trial| matches!(trial.outcome, Outcome::Cube { .. })));
    cubes.sort_by_key(|trial| &trial.values.d);
    cubes.dedup_by_key(|trial| &trial.values.d);
    cubes
}

impl Viewer<'_> {
    /// Returns the theorems on the field, and an example for each theorem of the family.
    pub fn field(&self, FormalProof { proof, point, unit_point }: &FormalProof) -> Value {
        let (count, least_count) = (proof.hypotheses.len(), hypothesis_count(proof));
        let mut examples = Vec::from_iter(
            [
                ("fraction", count),
                ("no_collapse", count + self.supposed_count()),
                ("least", least_count),
                ("shortest", least_count),
            ]
            .map(|(name, count)| format!("{name}{}", at_point(point, count))),
        );
        let (names, mut on_residues): (Vec<&str>, Vec<Value>) =
            self.on_residues().into_iter().unzip();
        examples.extend(names.into_iter().map(|name| format!("{name}{}", at_point(point, count))));
        let (mut unit, mut cube, mut cubes_at, mut unit_or_cube, mut square) =
            (None, None, Vec::new(), None, None);
        let mut avoided =
            |name, modulus, residue| self.avoided(name, [modulus, residue], &mut on_residues);
        // The number of hypotheses that `unit` has beyond those of `least`.
        let mut further = 0;
        match &proof.unit {
            None | Some(UnitProof { claim: UnitClaim::MultipleOfFour, .. }) => {}
            Some(UnitProof {
                reason: UnitReason::SquareFactor { root, excess, cofactor }, ..
            }) => {
                square = Some(self.square_factor(root, excess, cofactor));
                examples.push(format!("square_factor{}", at_point(point, count)));
            }
            Some(_) if proof.pell.form == Form::Omega => unit = Some(self.omega_unit()),
            Some(UnitProof { reason: UnitReason::Cube(root), .. }) => {
                [unit, cube] = [1, 2].map(|part| Some(self.cube(root, part)));
            }
            Some(UnitProof {
                reason: UnitReason::TooSmall { margin, multiple, trials }, ..
            }) => {
                let not_four = avoided("not_four", 4, 0);
                further = usize::from(not_four.proof.is_none()) + cubes(trials).len();
                unit = Some(self.too_small(&not_four, margin.as_ref(), multiple, trials));
                cubes_at.extend(cubes(trials).into_iter().map(|trial| self.cube_at(trial)));
            }
            Some(UnitProof {
                reason: UnitReason::LargeMultiplier { multiplier, excess }, ..
            }) => {
                unit = Some(self.large_multiplier(multiplier, excess));
            }
            Some(UnitProof { claim, .. }) => {
                let not_four = avoided("not_four", 4, 0);
                if *claim != UnitClaim::Unit {
                    let f = as_integer(self.argument(&proof.results.d));
                    unit_or_cube = Some(
                        object! { f: f, binders: not_four.binder(), not_four: not_four.argument() },
                    );
                    let count = least_count + usize::from(not_four.proof.is_none());
                    let point = unit_point.as_ref().or(not_four.proof.as_ref().map(|_| point));
                    examples.extend(
                        point.map(|point| format!("unit_or_cube{}", at_point(point, count))),
                    );
                }
                let conditions = [not_four, avoided("not_five", 8, 5)];
                further = conditions.iter().filter(|condition| condition.proof.is_none()).count();
                unit = Some(self.unit_by_residues(&conditions));
            }
        }
        // Without a point that meets its hypotheses, the theorem might say nothing.
        let unit = unit.filter(|_| unit_point.is_some());
        examples.extend(
            unit_point
                .iter()
                .map(|point| format!("unit{}", at_point(point, least_count + further))),
        );
        object! {
            examples: examples,
            on_residues: on_residues,
            unit: unit,
            cube: cube,
            cubes_at: cubes_at,
            unit_or_cube: unit_or_cube,
            square: square,
        }
    }

    /// Returns how a theorem knows that F is not `residue` modulo `modulus`. If the residues of F
    /// show that, a theorem `name` that says so is added to `theorems`.
    fn avoided(
        &self,
        name: &'static str,
        [modulus, residue]: [u8; 2],
        theorems: &mut Vec<Value>,
    ) -> Avoided {
        let (cases, arguments) = (&self.proof.residues.cases, &self.arguments);
        let claim =
            format!("{} % {modulus} ≠ {residue}", as_integer(self.argument(&self.proof.results.d)));
        let may_have = |case: &ResidueCase| {
            let common = case.modulus.min(modulus);
            case.residue % common == residue % common
        };
        let proof = if residue == 0 && self.proof.pell.constant == -1 {
            Some(format!("(construction{arguments}).not_four"))
        } else if cases.is_empty() || cases.iter().any(may_have) {
            None
        } else {
            let comment = format!("F is never {residue} modulo {modulus}.");
            theorems.push(
                object! { name: name, comment: comment, claim: claim, lines: self.by_digits() },
            );
            Some(format!("({name}{arguments})"))
        };
        Avoided { name, claim, proof }
    }

    /// Returns the last two arguments of `Pell.IsFieldUnit` for the unit C + H·√F.
    fn doubled_solution(&self) -> String {
        format!(
            "(2*{}) (2*{})",
            self.argument(&self.proof.results.x),
            self.argument(&self.proof.results.y)
        )
    }

    /// Returns the theorem on the unit of a family of (1 + √F)/2.
    fn omega_unit(&self) -> Value {
        object! {
            description: "(C + H·√F)/2",
            binders: "",
            pair: format!("{} {}", self.argument(&self.proof.results.x), self.argument(&self.proof.results.y)),
            term: format!("(construction{}).omega_unit {}", self.arguments, self.absent()),
        }
    }

    /// Returns the theorem that C + H·√F is the unit, as F is neither 0 modulo 4 nor 5 modulo 8.
    fn unit_by_residues(&self, [not_four, not_five]: &[Avoided; 2]) -> Value {
        let (four, five) = (not_four.argument(), not_five.argument());
        object! {
            description: "C + H·√F",
            binders: not_four.binder() + &not_five.binder(),
            pair: self.doubled_solution(),
            term: format!("(construction{}).unit {} {four} (.of_residue {five})", self.arguments, self.absent()),
        }
    }

    /// Returns the theorem that C + H·√F is the unit, since the `multiplier` of Q_n less 1 is a
    /// positive `excess`. The period is odd, so 4 does not divide F.
    fn large_multiplier(&self, multiplier: &Witness, excess: &Positive) -> Value {
        let (results, construction) =
            (&self.proof.results, format!("(construction{})", self.arguments));
        let multiplier = self.speller.argument(&multiplier.formula);
        let [twice_a0, f, h] = match self.proof.method {
            Method::Written(_) => {
                [vec![&results.a0], vec![&results.d, &results.a0], vec![&results.y]]
                    .map(|parts| self.multiplying_out(parts))
            }
            Method::Named(_) => {
                let twice_a0 = format!("((twice_a0{}).trans (by multiply_out))", self.arguments);
                [twice_a0, "(by put_in [F])".into(), "(by put_in [H])".into()]
            }
        };
        let no_cube = format!(
            "palindrome₁.no_cube {multiplier} {} large₁ {twice_a0} {f} {h}",
            self.argument(&results.a0)
        );
        object! {
            description: "C + H·√F",
            binders: "",
            pair: self.doubled_solution(),
            term: "",
            claim: self.claim("large₁", format!("{multiplier} - 1"), None, &excess.certificate),
            lines: [format!("exact {construction}.unit {} {construction}.not_four ({no_cube})", self.absent())],
        }
    }

    /// Returns the theorem that C + H·√F is the unit, since the `margin` keeps it from being a cube
    /// except at the points of the `trials`. The formula of the margin is `multiple` times
    /// F − 2·H − 3.
    fn too_small(
        &self,
        not_four: &Avoided,
        margin: Option<&Positive>,
        multiple: &BigInt,
        trials: &[Trial],
    ) -> Value {
        let Self { proof, speller, .. } = self;
        let (mut binders, mut hypotheses) = (not_four.binder(), self.hypothesis_names.clone());
        hypotheses.extend((hypothesis_count(proof) > hypotheses.len()).then(|| "distinct₁".into()));
        for (cube, index) in cubes(trials).into_iter().zip(1..) {
            let name = subscripted("not_cube", index);
            binders += &format!(
                " ({name} : {} ≠ {})",
                as_integer(self.argument(&proof.results.d)),
                cube.values.d
            );
            hypotheses.push(name);
        }
        let mut lines = vec![format!(
            "refine (construction{}).unit {} {} ?_",
            self.arguments,
            self.absent(),
            not_four.argument()
        )];
        let reverting = if hypotheses.is_empty() {
            String::new()
        } else {
            format!("revert {}; ", hypotheses.join(" "))
        };
        for Trial { point, outcome, .. } in trials {
            let trace =
                if let Outcome::Between(trace) = outcome { trace.clone() } else { BigInt::ZERO };
            let decision =
                format!("refine .of_trial {trace} ?_; {reverting}subst_vars; decide +kernel");
            let equations =
                point.iter().map(|(name, value)| format!("{} = {value}", speller.variable(name)));
            match point.len() {
                0 => lines.push(decision),
                count => lines.extend([
                    format!("by_cases point₁ : {}", joined(equations, " ∧ ")),
                    format!(
                        "· obtain {} := point₁",
                        if count == 1 {
                            "rfl".into()
                        } else {
                            format!("⟨{}⟩", vec!["rfl"; count].join(", "))
                        }
                    ),
                    format!("  {decision}"),
                ]),
            }
        }
        match margin {
            Some(Positive { value, certificate, .. }) => {
                let identity = self.multiplying_out([&proof.results.d, &proof.results.y]);
                let margin = speller.argument(value);
                lines.push(format!(
                    "refine .of_size (Pell.positive_of_multiple {multiple} {margin} {identity} ?_)"
                ));
                lines.extend(speller.tactics(certificate));
            }
            None => lines.extend((!proof.variables.is_empty()).then(|| "exfalso; omega".into())),
        }
        object! { description: "C + H·√F", binders: binders, pair: self.doubled_solution(), term: "", claim: false, lines: lines }
    }

    /// Returns the theorem that the cube `root` of the solution is the unit if `part` is 1, and the
    /// theorem that it is a cube root if `part` is 2.
    fn cube(&self, root: &[Witness; 2], part: u8) -> Value {
        let results = &self.proof.results;
        let stated = root.each_ref().map(|witness| match self.proof.method {
            Method::Written(_) => witness.shown.clone(),
            Method::Named(_) => witness.formula.clone().into(),
        });
        let is_divided = |(written, _): &(&TypedPolynomial, _)| written.denominator != 1.into();
        let divisions = stated.iter().zip(root).filter(is_divided);
        let mut lines = Vec::from_iter(divisions.map(|(written, witness)| {
            let (written, value) =
                (self.speller.expression(written), self.speller.formula(&witness.formula));
            format!("have : {written} = {value} := Pell.divide (by multiply_out)")
        }));
        let pair = joined(stated.iter().map(|value| self.argument(value)), " ");
        let [trace, multiple] =
            [&results.x, &results.y].map(|result| self.multiplying_out([result]));
        lines.push(format!(
            "exact ((construction{}).cube {} {pair} {trace} {multiple}).{part}",
            self.arguments,
            self.absent()
        ));
        object! { description: "the cube root of C + H·√F", binders: "", pair: pair, term: "", claim: false, lines: lines }
    }

    /// Returns the theorem that the solution at the point of `trial` is a cube.
    fn cube_at(&self, Trial { point, stated_point, values, outcome }: &Trial) -> Value {
        let point = match self.proof.method {
            Method::Written(_) => {
                Vec::from_iter(stated_point.iter().map(|(_, value)| value.clone()))
            }
            Method::Named(_) => Vec::from_iter(point.iter().map(|(_, value)| value.clone())),
        };
        object! {
            d: values.d.to_string(),
            solution: format!("{} {}", values.x, values.y),
            pair: if let Outcome::Cube { u, v, .. } = outcome { format!("{u} {v}") } else { String::new() },
            arguments: at_point(&point, self.proof.hypotheses.len()),
        }
    }

    /// Returns the proof that F is the square of `root` times `cofactor`, where `excess` is
    /// `root` − 1.
    fn square_factor(&self, root: &Witness, excess: &Positive, cofactor: &Witness) -> Value {
        let [root, cofactor] =
            [root, cofactor].map(|witness| grouped(self.speller.formula(&witness.formula)));
        let identity = self.multiplying_out([&self.proof.results.d]);
        object! {
            claim: self.claim("greater₁", format!("{root} - 1"), None, &excess.certificate),
            lines: [format!("exact ⟨{root}, by omega, {cofactor}, {identity}⟩")],
        }
    }
}
