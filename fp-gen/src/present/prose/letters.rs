//! The letters that one statement uses for its own quantities, and the notation that is made of them.
//!
//! fp-core's formulas have the names F, C, H, t0, and a, P or Q with an index. The user may choose other
//! letters for the first three. The others change only where a variable would be typeset just like them, as
//! `a_1` is like a1.

use super::signs::*;
use super::{Phrase, phrase};
use crate::present::options::{Names, as_typeset};
use fp_core::internal::{Surd, TypedPolynomial};
use fp_core::{BigInt, Family, Form, Formula, Quantity};

/// The letters of one statement or caption.
#[derive(Clone, Debug)]
pub(crate) struct Letters {
    /// The names of F, C and H, in that order.
    polynomials: [String; 3],
    /// The names of the statement's variables.
    variables: Vec<String>,
    /// Each of the letters a, P, Q and t that has given way to a variable, with the letter that replaces it.
    replaced: Vec<(char, String)>,
}

impl Default for Letters {
    /// Returns the letters F, C and H, for a statement whose variables clash with nothing.
    fn default() -> Self {
        Self::new(&Names::default(), [])
    }
}

impl Letters {
    /// Returns the letters of a statement in `variables`: F, C and H, unless `names` has others.
    pub fn new<'a>(names: &Names, variables: impl IntoIterator<Item = &'a str>) -> Self {
        let variables = variables.into_iter().map(String::from).collect();
        Self { polynomials: names.or(["F", "C", "H"]), variables, replaced: Vec::new() }
    }

    /// Returns the letters of a table of numbers: D, x and y, unless `names` has others.
    pub fn of_numbers(names: &Names) -> Self {
        let polynomials = names.or(["D", "x", "y"]);
        let [d, x, y] = &polynomials;
        // A chosen name may be the usual letter of another column, and then all keep their letters F, C, H.
        let are_distinct = d != x && d != y && x != y;
        if are_distinct { Self { polynomials, ..Self::default() } } else { Self::new(names, []) }
    }

    /// Returns these letters for a statement that also has these `variables`.
    pub fn beside<'a>(&self, variables: impl IntoIterator<Item = &'a str>) -> Self {
        let mut letters = self.clone();
        letters.variables.extend(variables.into_iter().map(String::from));
        letters
    }

    /// Returns these letters for typesetting, where a variable such as `a_1` looks like the statement's a1.
    /// The statement then uses another letter, unless the variable is that very quotient of `palindrome`.
    pub fn typeset(mut self, palindrome: &[TypedPolynomial]) -> Self {
        let is_its_quotient = |variable: &str, index: usize| {
            let quotient = index.checked_sub(1).and_then(|position| palindrome.get(position));
            quotient.is_some_and(|quotient| quotient.to_string() == variable)
        };
        for (stem, others) in [('a', "bcq"), ('P', "ARUp"), ('Q', "BSVq"), ('t', "swz")] {
            let clashes = |variable: &String| match variable.strip_prefix(&format!("{stem}_")) {
                Some(subscript) if stem == 't' => subscript == "0",
                Some(subscript) => subscript
                    .parse()
                    .ok()
                    .is_none_or(|index| stem != 'a' || !is_its_quotient(variable, index)),
                None => false,
            };
            if self.variables.iter().any(clashes) {
                self.replaced.push((stem, self.unused(others)));
            }
        }
        self
    }

    /// Returns a letter that begins no name of the statement, by preference one of `candidates`.
    pub fn unused(&self, candidates: &str) -> String {
        self.first_unused(candidates.chars().map(String::from))
    }

    /// Returns a Greek letter that begins no name of the statement, by preference the one called `name`.
    pub fn unused_greek(&self, name: &str) -> String {
        self.first_unused([name.to_owned()].into_iter())
    }

    /// Returns the first of `candidates`, or failing those some other letter, that begins no name of the
    /// statement.
    fn first_unused(&self, candidates: impl Iterator<Item = String>) -> String {
        let replacements = self.replaced.iter().map(|(_, letter)| letter);
        let taken =
            Vec::from_iter(self.variables.iter().chain(&self.polynomials).chain(replacements));
        let letters = candidates.chain(Formula::GREEK.map(String::from));
        let is_unused = |letter: &String| {
            let has_stem = |name: &&String| {
                name.strip_prefix(letter.as_str())
                    .is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
            };
            !taken.iter().any(has_stem)
        };
        letters
            .chain((2..).map(|length| "z".repeat(length)))
            .find(is_unused)
            .expect("the letters never end")
    }

    /// Whether the variable `name` would be typeset like F, C or H.
    pub fn is_taken(&self, name: &str) -> bool {
        self.polynomials.iter().any(|letter| as_typeset(letter) == as_typeset(name))
    }

    /// Returns what the statement calls the quantity that fp-core calls `name`, or `None` if that name stays.
    fn renamed(&self, name: &str) -> Option<String> {
        let [f, c, h] = &self.polynomials;
        // The least solution of a statement on a later one is (C1, H1), unless that would clash.
        let least = |letter: &String| {
            let has_subscript =
                letter.ends_with(|last: char| last.is_ascii_digit()) || letter.contains('_');
            let indexed = format!("{letter}1");
            let is_variable =
                |variable: &String| variable == name || as_typeset(variable) == indexed;
            let is_free = !self.variables.iter().any(is_variable) && !self.is_taken(&indexed);
            (!has_subscript && is_free && !matches!(letter.as_str(), "a" | "P" | "Q"))
                .then_some(indexed)
        };
        match name {
            "F" => Some(f.clone()),
            "C" => Some(c.clone()),
            "H" => Some(h.clone()),
            "C1" => least(c),
            "H1" => least(h),
            _ => self.replaced.iter().find_map(|(stem, letter)| {
                let index =
                    name.strip_prefix(*stem).filter(|index| index.parse::<usize>().is_ok())?;
                (*stem != 't' || index == "0").then(|| format!("{letter}{index}"))
            }),
        }
    }

    /// Returns a formula of fp-core in this statement's letters.
    pub fn formula(&self, formula: &Formula) -> Formula {
        let has_default_letters = self.replaced.is_empty() && self.polynomials == ["F", "C", "H"];
        if has_default_letters {
            formula.clone()
        } else {
            formula.renamed(&|name| self.renamed(name))
        }
    }

    /// Returns an expression of fp-core in this statement's letters.
    pub fn expression(&self, expression: &TypedPolynomial) -> TypedPolynomial {
        TypedPolynomial::new(self.formula(&expression.numerator), expression.denominator.clone())
    }

    /// Returns the name of `quantity`, such as a0 or F, as a formula.
    pub fn symbol(&self, quantity: Quantity) -> Formula {
        self.formula(&Formula::Name(quantity.to_string()))
    }

    /// Returns the name of `quantity`, such as a0 or F.
    pub fn of(&self, quantity: Quantity) -> Phrase {
        self.symbol(quantity).into()
    }

    /// Returns the letter `stem`, which is a, P or Q, with a `subscript` such as `i` or `n-1`.
    pub fn indexed(&self, stem: char, subscript: &str) -> Formula {
        let replacement = self.replaced.iter().find(|(replaced, _)| *replaced == stem);
        let letter = replacement.map_or(stem.to_string(), |(_, letter)| letter.clone());
        Formula::Name(format!("{letter}_{subscript}"))
    }

    /// Returns what the statement calls each of the variables of `family`, in their order.
    pub fn variables_of(&self, family: &Family) -> Vec<String> {
        family
            .variables()
            .into_iter()
            .map(|name| self.renamed(name).unwrap_or(name.into()))
            .collect()
    }

    /// Returns the name of F.
    pub fn f(&self) -> Phrase {
        self.of(Quantity::F)
    }

    /// Returns the number that is expanded: √F, or (1 + √F)/2.
    pub fn root(&self, form: Form) -> Phrase {
        root_of(form, self.f())
    }

    /// Returns the left side of Pell's equation, C² − F·H².
    pub fn pell_side(&self) -> Phrase {
        let [f, c, h] = self.polynomials.clone().map(Formula::Name);
        let square = |base: Formula| Formula::Power(base.into(), 2);
        Formula::Sum(vec![
            square(c),
            Formula::Product(vec![Formula::Int((-1).into()), f, square(h)]),
        ])
        .into()
    }

    /// Returns the pair (C, H).
    pub fn pair(&self) -> Phrase {
        phrase![OPEN, self.of(Quantity::C), COMMA, self.of(Quantity::H), CLOSE]
    }

    /// Returns the field Q(√F).
    pub fn field(&self) -> Phrase {
        phrase![RATIONALS, OPEN, Phrase::root(self.f()), CLOSE]
    }

    /// Returns the unit that the solution stands for: C + H·√F, or (C + H·√F)/2.
    pub fn unit(&self, form: Form) -> Phrase {
        let [rational, multiple] = [Quantity::C, Quantity::H].map(|quantity| self.symbol(quantity));
        self.surd(&Surd { rational, multiple, denominator: form.denominator().into() })
    }

    /// Returns `surd`, a number such as (n + √F)/2.
    pub fn surd(&self, Surd { rational, multiple, denominator }: &Surd) -> Phrase {
        let coefficient = match multiple {
            Formula::Int(value) if *value == BigInt::from(1) => Phrase::default(),
            Formula::Sum(_) => phrase![OPEN, multiple, CLOSE, TIMES],
            _ => phrase![multiple, TIMES],
        };
        Phrase::sum_over(
            phrase![rational, PLUS, coefficient, Phrase::root(self.f())],
            denominator.clone(),
        )
    }

    /// Returns the continued fraction [a0; `palindrome`, 2·a0], or with 2·a0 − 1 for (1 + √F)/2.
    pub fn fraction(&self, form: Form, palindrome: Phrase) -> Phrase {
        let comma = (!palindrome.is_empty()).then_some(COMMA);
        let closing = self.formula(&form.closing_quotient());
        Phrase::continued_fraction(self.of(Quantity::A(0)), phrase![palindrome, comma, closing])
    }

    /// Returns a1, …, an, the quotients of a palindrome whose length is called `length`.
    pub fn any_palindrome(&self, length: &str) -> Phrase {
        phrase![self.of(Quantity::A(1)), COMMA, DOTS, COMMA, self.indexed('a', length)]
    }
}

/// Returns the number of this `form` for a `radicand`: its square root, or half of 1 plus that root.
pub(crate) fn root_of(form: Form, radicand: Phrase) -> Phrase {
    match form {
        Form::Omega => {
            Phrase::sum_over(phrase![Phrase::number(1), PLUS, Phrase::root(radicand)], 2.into())
        }
        _ => Phrase::root(radicand),
    }
}

/// Returns √D or (1 + √D)/2, as `form` says, for a caption about numbers D.
pub(crate) fn root_of_d(form: Form) -> Phrase {
    root_of(form, Phrase::name("D"))
}
