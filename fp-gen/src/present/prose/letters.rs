//! The letters that one statement, proof or table uses for its own quantities, and the notation
//! that is made of them. Every such letter is chosen here, so that none is also a variable of the
//! user's.
//!
//! fp-core's formulas have the names F, C, H, t0, and a, P or Q with an index. The user may choose
//! other letters for the first three. A table of numbers has D, x and y in their place, and some
//! more letters in its headings. Each usual letter changes only where a variable would be typeset
//! just like it, as `a_1` is like a1.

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
    /// Each of the [`TABLE_LETTERS`] that has given way to a variable, with the letter that
    /// replaces it.
    replaced_alone: Vec<(char, String)>,
    /// The names of the least solution in a statement on a later one, if C1 and H1 have given way
    /// to a variable.
    least: Option<[String; 2]>,
}

/// The letters that a table of numbers has without a subscript, besides D, x and y. Each comes with
/// its substitutes.
const TABLE_LETTERS: [(char, &str); 8] = [
    ('n', "rs"),
    ('i', "jl"),
    ('k', "jl"),
    ('h', "g"),
    ('a', "up"),
    ('b', "vq"),
    ('c', "we"),
    ('m', "fe"),
];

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
        let (polynomials, replaced, replaced_alone) =
            (names.or(["F", "C", "H"]), Vec::new(), Vec::new());
        Self { polynomials, variables, replaced, replaced_alone, least: None }
    }

    /// Returns the letters of a table of numbers in `variables`: D, x and y, unless `names` or a
    /// variable has those.
    pub fn of_numbers<'a>(names: &Names, variables: impl IntoIterator<Item = &'a str>) -> Self {
        let mut letters = Self::new(names, variables);
        let polynomials @ [d, x, y] = &names.or(["D", "x", "y"]);
        // A chosen name may be the usual letter of another column, and then all keep their letters F, C, H.
        if d != x && d != y && x != y {
            letters.polynomials = polynomials.clone();
        }
        // The two letters of a solution change together.
        for (places, substitutes) in [(0..1, ["dN", ""]), (1..3, ["XU", "YV"])] {
            if letters.polynomials[places.clone()].iter().any(|name| letters.is_variable(name)) {
                for (place, substitutes) in places.zip(substitutes) {
                    letters.polynomials[place] = letters.unused(substitutes);
                }
            }
        }
        for (usual, substitutes) in TABLE_LETTERS {
            let name = usual.to_string();
            if letters.is_variable(&name) || letters.is_taken(&name) {
                letters.replaced_alone.push((usual, letters.unused(substitutes)));
            }
        }
        letters
    }

    /// Returns the letters of a command's LaTeX table that has the columns `fields`, for a user who
    /// has these `variables`.
    #[cfg(feature = "requests")]
    pub fn of_table(variables: &[String], fields: &[crate::field::Field]) -> Self {
        // A formula for D may have a variable such as a1, which no family has. It is typeset as a_1
        // is. Beside t1, t2, … every t with an index clashes, as t_0 always does.
        let has_every_t = fields.contains(&crate::field::Field::T);
        let as_it_clashes = |name: &String| match as_typeset(name).split_at_checked(1) {
            Some(("t", index)) if has_every_t && index.parse::<u64>().is_ok() => "t_0".into(),
            Some((stem, index)) if index.parse::<u64>().is_ok() => format!("{stem}_{index}"),
            _ => name.clone(),
        };
        let variables = Vec::from_iter(variables.iter().map(as_it_clashes));
        Self::of_numbers(&Names::default(), variables.iter().map(String::as_str)).typeset(&[])
    }

    /// Returns whether one of the variables is typeset like `name`.
    fn is_variable(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| as_typeset(variable) == as_typeset(name))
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
        let is_unfit = |name: &str| self.renamed(name).is_none() && self.is_variable(name);
        if is_unfit("C1") || is_unfit("H1") {
            let first = self.unused("UX");
            self.least = Some([first.clone(), self.beside([&first[..]]).unused("VY")]);
        }
        self
    }

    /// Returns these letters for a typeset statement or proof, whose convergents are p_i/q_i. The
    /// capitals P_i and Q_i are left to complete quotients.
    pub fn with_convergents(mut self) -> Self {
        self.replaced.retain(|(stem, _)| !"PQ".contains(*stem));
        // The two letters change together.
        let is_free = |letter: &str| self.unused(letter) == letter;
        let pair = [["p", "q"], ["A", "B"], ["U", "V"]]
            .into_iter()
            .find(|pair| pair.iter().copied().all(is_free));
        for (place, stem) in ['P', 'Q'].into_iter().enumerate() {
            self.replaced
                .push((stem, pair.map_or_else(|| self.unused("RS"), |pair| pair[place].into())));
        }
        self
    }

    /// Returns a letter that begins no name of the statement, by preference one of `candidates`.
    pub fn unused(&self, candidates: &str) -> String {
        /// Letters that no table has for anything else. A Greek one cannot be a subscript.
        const SPARE: &str = "lrswzgf";
        self.first_unused(candidates.chars().chain(SPARE.chars()).map(String::from))
    }

    /// Returns a Greek letter that begins no name of the statement, by preference the one called `name`.
    pub fn unused_greek(&self, name: &str) -> String {
        self.first_unused([name.to_owned()].into_iter())
    }

    /// Returns the first of `candidates`, or failing those some other letter, that begins no name of the
    /// statement.
    fn first_unused(&self, candidates: impl Iterator<Item = String>) -> String {
        let replacements =
            self.replaced.iter().chain(&self.replaced_alone).map(|(_, letter)| letter);
        let replacements = replacements.chain(self.least.iter().flatten());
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
    fn is_taken(&self, name: &str) -> bool {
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
            let is_free = !self.is_variable(&indexed) && !self.is_taken(&indexed);
            (!has_subscript && is_free && !matches!(letter.as_str(), "a" | "P" | "Q"))
                .then_some(indexed)
        };
        match name {
            "F" => Some(f.clone()),
            "C" => Some(c.clone()),
            "H" => Some(h.clone()),
            // A family with its least solution may have a variable called C1.
            _ if self.variables.iter().any(|variable| variable == name) && name != "t0" => None,
            "C1" => self.least.as_ref().map_or(least(c), |[name, _]| Some(name.clone())),
            "H1" => self.least.as_ref().map_or(least(h), |[_, name]| Some(name.clone())),
            _ => self.replaced.iter().find_map(|(stem, letter)| {
                let index =
                    name.strip_prefix(*stem).filter(|index| index.parse::<usize>().is_ok())?;
                (*stem != 't' || index == "0").then(|| format!("{letter}{index}"))
            }),
        }
    }

    /// Returns a formula of fp-core in this statement's letters.
    pub fn formula(&self, formula: &Formula) -> Formula {
        let has_default_letters =
            self.replaced.is_empty() && self.least.is_none() && self.polynomials == ["F", "C", "H"];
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
        Formula::Name(format!("{}_{subscript}", self.stem(stem)))
    }

    /// Returns the letter that takes subscripts in place of `usual`, which is a, P, Q or t.
    pub fn stem(&self, usual: char) -> String {
        substitute(&self.replaced, usual)
    }

    /// Returns the letter that a table has in place of `usual`, which is D, x, y or one of the
    /// [`TABLE_LETTERS`].
    pub fn name_for(&self, usual: char) -> String {
        let polynomial = "Dxy".find(usual).map(|place| self.polynomials[place].clone());
        polynomial.unwrap_or_else(|| substitute(&self.replaced_alone, usual))
    }

    /// Returns the letter of [`name_for`](Self::name_for) as a phrase.
    pub fn letter(&self, usual: char) -> Phrase {
        Phrase::name(self.name_for(usual))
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

    /// Returns the equation √D = [a0; a1, …, an, 2·a0], or the like for (1 + √D)/2.
    #[cfg(feature = "requests")]
    pub fn any_fraction(&self, form: Form) -> Phrase {
        phrase![
            self.root(form),
            EQUALS,
            self.fraction(form, self.any_palindrome(&self.name_for('n')))
        ]
    }

    /// Returns a1, …, an, the quotients of a palindrome whose length is called `length`.
    pub fn any_palindrome(&self, length: &str) -> Phrase {
        phrase![self.of(Quantity::A(1)), COMMA, DOTS, COMMA, self.indexed('a', length)]
    }
}

/// Returns the letter that `replaced` has for `usual`, or else `usual` itself.
fn substitute(replaced: &[(char, String)], usual: char) -> String {
    let replacement = replaced.iter().find(|(letter, _)| *letter == usual);
    replacement.map_or(usual.to_string(), |(_, letter)| letter.clone())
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
