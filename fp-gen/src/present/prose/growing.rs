//! The theorem of a family whose period grows, in words that text and LaTeX share.

use super::domain::in_class;
use super::signs::*;
use super::{Letters, Phrase, phrase, residues};
use crate::present::options::Names;
use fp_core::internal::growing::{Blocks, Sequence, Theorem};
use fp_core::internal::{Expr, ExprKind, PellClaim};
use fp_core::{Bound, Form, Formula, Quantity};

/// Returns the condition that the variable of `bound` is at least its least value.
pub(crate) fn lower_bound(bound: &Bound) -> Phrase {
    phrase![Phrase::name(&bound.variable), AT_LEAST, Phrase::number(bound.least.clone())]
}

/// Returns the continued fraction of `theorem`, with each term or run as `entry` gives it.
pub(crate) fn fraction<'a>(
    theorem: &'a Theorem,
    mut entry: impl FnMut(&'a Expr) -> Phrase,
) -> Phrase {
    let a0 = entry(&theorem.a0);
    let period = theorem.quotients.iter().chain([&theorem.closing]).map(entry);
    Phrase::continued_fraction(a0, Phrase::joined(period, COMMA))
}

/// Returns the condition that `index` runs from 0 to `count` less 1.
pub(crate) fn index_range(index: &str, count: Phrase) -> Phrase {
    phrase![Phrase::number(0), AT_MOST, Phrase::name(index), BELOW, count]
}

/// Whether `sequence` is that of the Fibonacci numbers.
fn is_fibonacci(sequence: &Sequence) -> bool {
    sequence.sign == 1 && sequence.trace == Formula::Int(1.into())
}

/// The theorem of one growing family, with the letters of its statement.
pub(crate) struct Wording<'a> {
    pub theorem: &'a Theorem,
    pub letters: Letters,
    /// The name of the sequence that is written F, since it is Fibonacci's and that letter is free.
    fibonacci: Option<&'a str>,
}

impl<'a> Wording<'a> {
    /// Returns the wording of `theorem` with the user's `names`. If it `is_typeset`, a letter also
    /// gives way to a variable that would look like it.
    pub fn new(theorem: &'a Theorem, names: &Names, is_typeset: bool) -> Self {
        let letters = Letters::new(names, theorem.variables());
        let letters = if is_typeset { letters.typeset(&[]) } else { letters };
        let sequences = theorem.blocks().map_or(&[][..], |blocks| &blocks.sequences);
        let fibonacci = sequences.iter().find(|it| is_fibonacci(it) && letters.unused("F") == "F");
        let letters = letters.beside(fibonacci.map(|_| "F"));
        Self { theorem, letters, fibonacci: fibonacci.map(|sequence| &sequence.name[..]) }
    }

    /// Returns `expr` in the letters of the statement.
    pub fn of(&self, expr: &Expr) -> Phrase {
        Phrase::from(&expr.renamed(&|name| match name {
            "a0" => self.letters.symbol(Quantity::A(0)).to_string(),
            _ if name == self.theorem.radicand => self.letters.symbol(Quantity::F).to_string(),
            _ if Some(name) == self.fibonacci => "F".into(),
            _ => name.into(),
        }))
    }

    /// Returns the heading, such as "Period 2*k + 1".
    pub fn title(&self) -> Phrase {
        let root = (self.theorem.form == Form::Omega)
            .then(|| phrase![" of ", self.letters.root(Form::Omega)]);
        phrase!["Period ", self.of(&self.theorem.length), root]
    }

    /// Returns the values of the typed variables, such as "integers k >= 1 and a >= 3 with a odd".
    pub fn variables(&self) -> Phrase {
        let confined = self.theorem.bounds().filter(|bound| bound.class.modulus != 1.into());
        let classes =
            Phrase::listed(confined.map(|bound| in_class(&bound.variable, &bound.class)), "and");
        phrase![
            if self.theorem.parameters.is_empty() { "an integer " } else { "integers " },
            Phrase::listed(self.theorem.bounds().map(lower_bound), "and"),
            (!classes.is_empty()).then(|| phrase![" with ", classes])
        ]
    }

    /// Returns Pell's equation, with the right side that the least solution has.
    pub fn pell_equation(&self) -> Phrase {
        phrase![self.letters.pell_side(), EQUALS, self.of(&self.theorem.pell_constant())]
    }

    /// Returns the congruence that every D satisfies, or `None` if there is none to state.
    pub fn residue(&self) -> Option<Phrase> {
        let [residue, modulus] = self.theorem.residue?;
        Some(phrase![self.letters.f(), CONGRUENT, Phrase::number(residue), Phrase::modulo(modulus)])
    }

    /// Returns the sentence on the fundamental unit of the field.
    pub fn unit(&self) -> Phrase {
        // The sentence does not use the sign of the constant.
        let form = self.theorem.form;
        let pell = PellClaim { form, constant: form.pell_constant(1), number: 1 };
        residues::unit(pell, &self.theorem.unit, None, &self.letters)
    }

    /// Returns the definition of `sequence`, and whether it is that of the Fibonacci numbers.
    pub fn recurrence(&self, sequence: &Sequence) -> (Phrase, bool) {
        let term = |index: Expr| Expr::from(ExprKind::Element(sequence.name.clone(), index.into()));
        let i = Expr::name(&self.letters.unused("ijl"));
        let next = Expr::sum([
            Expr::product([Expr::from(&sequence.trace), term(i.clone())]),
            term(i.plus(-1)).negated_if(sequence.sign < 0),
        ]);
        let equation =
            |left: Expr, right: Expr| phrase![self.of(&term(left)), EQUALS, self.of(&right)];
        let [zero, one] = [0, 1].map(|start| equation(Expr::number(start), Expr::number(start)));
        (Phrase::listed([zero, one, equation(i.plus(1), next)], "and"), is_fibonacci(sequence))
    }

    /// Returns the two sides of each equation that gives the least solution.
    pub fn solution(&self) -> Vec<[Phrase; 2]> {
        let (theorem, letters) = (self.theorem, &self.letters);
        match (theorem.solution(), theorem.epsilon()) {
            (Some([x, y]), _) => {
                vec![[letters.of(Quantity::C), self.of(x)], [letters.of(Quantity::H), self.of(y)]]
            }
            (None, Some(epsilon)) => vec![[letters.unit(theorem.form), self.of(epsilon)]],
            (None, None) => Vec::new(),
        }
    }

    /// Returns the condition that the closing quotient exceeds the other terms, or `None` if the
    /// theorem need not suppose that.
    pub fn exceeds(&self, blocks: &Blocks) -> Option<Phrase> {
        let terms = Phrase::joined(blocks.exceeded.iter().map(|term| self.of(term)), COMMA);
        let greatest =
            if blocks.exceeded.len() > 1 { phrase![MAX, OPEN, terms, CLOSE] } else { terms };
        (!blocks.exceeded.is_empty())
            .then(|| phrase![self.of(&self.theorem.closing), ABOVE, greatest])
    }

    /// Returns the name of the multiplier, with its lower bound if it has one.
    pub fn multiplier(&self, blocks: &Blocks) -> Phrase {
        let bound = blocks.particular.is_some().then(|| phrase![AT_LEAST, Phrase::number(1)]);
        phrase![Phrase::name(&blocks.multiplier), bound]
    }

    /// Returns the sentence that says where a multiplier exists, or `None` if that is not known.
    pub fn permissible(&self, blocks: &Blocks) -> Option<Phrase> {
        let condition = blocks.permissible.as_ref()?;
        let claim = phrase![Phrase::name(&blocks.multiplier), " meets the hypotheses"];
        Some(match condition.iter().any(Vec::is_empty) {
            true => {
                phrase![
                    "For every ",
                    Phrase::name(&self.theorem.exponent.variable),
                    ", some ",
                    claim,
                    "."
                ]
            }
            false => phrase![
                "Some ",
                claim,
                " if and only if ",
                residues::condition(condition, &self.letters),
                "."
            ],
        })
    }

    /// Returns the sentence that says that the family has every D with its quotients.
    pub fn converse(&self, blocks: &Blocks) -> Phrase {
        let (exponent, letters) = (&self.theorem.exponent, &self.letters);
        let from = (exponent.least < blocks.complete_from.into()).then(|| {
            phrase![
                ", for ",
                Phrase::name(&exponent.variable),
                AT_LEAST,
                Phrase::number(blocks.complete_from)
            ]
        });
        let root = letters.root(self.theorem.form);
        phrase![
            "Conversely",
            from,
            ", every ",
            letters.f(),
            " for which the shortest period of ",
            root,
            " has these terms before its last arises in this way."
        ]
    }
}

#[cfg(feature = "requests")]
impl Wording<'_> {
    /// Returns this wording with the letters that the theorem's own formulas have.
    pub fn in_own_letters(self) -> Self {
        Self { fibonacci: None, ..self }
    }

    /// Returns the formulas that lead to D, each after those that it uses.
    pub fn definitions(&self) -> Vec<Phrase> {
        let (mut lines, theorem) = (Vec::new(), self.theorem);
        if let Some(blocks) = self.theorem.blocks() {
            for (definition, is_fibonacci) in blocks.sequences.iter().map(|it| self.recurrence(it))
            {
                lines.push(phrase![definition, is_fibonacci.then_some(", the Fibonacci numbers")]);
            }
            lines.extend(
                blocks
                    .definitions
                    .iter()
                    .map(|(name, it)| phrase![Phrase::name(name), EQUALS, self.of(it)]),
            );
            lines.push(phrase![self.of(&theorem.a0), EQUALS, self.of(&blocks.a0)]);
        }
        lines.push(phrase![self.letters.f(), EQUALS, self.of(&theorem.d)]);
        lines
    }

    /// Returns the formulas that lead to D, and then those of the least solution.
    pub fn formulas(&self) -> Vec<Phrase> {
        let solution =
            self.solution().into_iter().map(|[left, right]| phrase![left, EQUALS, right]);
        self.definitions().into_iter().chain(solution).collect()
    }

    /// Returns the conditions on the variables, one clause in each phrase.
    pub fn conditions(&self) -> Vec<Phrase> {
        let on_multiplier = self.theorem.blocks().map(|blocks| {
            let exceeds = self.exceeds(blocks).map(|condition| phrase![" and ", condition]);
            let a0 = self.of(&self.theorem.a0);
            phrase![
                "an integer ",
                self.multiplier(blocks),
                " for which ",
                a0,
                " is an integer",
                exceeds
            ]
        });
        [self.variables()].into_iter().chain(on_multiplier).collect()
    }

    /// Returns the conditions on the variables, and then the sentences on which D meet them.
    pub fn domain(&self) -> Vec<Phrase> {
        let sentences = self
            .theorem
            .blocks()
            .map(|it| self.permissible(it).into_iter().chain([self.converse(it)]));
        self.conditions().into_iter().chain(sentences.into_iter().flatten()).collect()
    }
}
