//! Names, formulas, hypotheses and certificates as Lean reads them.

use crate::present::prose::joined;
use fp_core::internal::TypedPolynomial;
use fp_core::internal::proof::{Certificate, Hypothesis, Proof, Slack};
use fp_core::{BigInt, Congruence, Formula, Interval};
use std::collections::HashMap;

/// The keywords of Lean that have no underscore, and the names that the proofs use.
const RESERVED: &str = "Int List Nat Pell Prop Sort StateRefT Type abbrev at attribute axiom bif break by calc \
    catch class coinductive construction continue def deriving do dsimproc elab else end example exists export \
    extends finally for forall fraction from fun generalizing have haveI hiding idbg if import in include \
    inductive inferInstanceAs infix infixl infixr initialize instance least let letI local logNamedError \
    logNamedErrorAt logNamedWarning logNamedWarningAt macro match matches meta mut mutual namespace nofun nomatch \
    noncomputable nonrec notation omit opaque open palindrome partial postfix prefix private protected public \
    renaming repeat return rfl scoped seal section show simproc sorry structure suffices syntax then theorem \
    throwNamedError throwNamedErrorAt try universe unless unsafe unseal until using variable where while with";

/// Whether Lean may take `name` for something else. Many keywords are words with underscores between them, and
/// so are the names of the proofs' own lemmas, so every name of that shape counts.
fn is_reserved(name: &str) -> bool {
    let ends_in_word =
        |(_, last): (&str, &str)| last.len() > 1 && last.starts_with(char::is_alphabetic);
    RESERVED.split(' ').any(|word| word == name)
        || name.rsplit_once('_').is_some_and(ends_in_word)
        || name.bytes().all(|byte| byte == b'_')
}

/// Returns the name of a family as the name of a namespace. Guillemets let Lean take any word for a name.
pub(super) fn namespace(name: &str) -> String {
    let is_numbered = name.contains(|character: char| character.is_ascii_digit());
    if is_reserved(name) && !is_numbered { format!("«{name}»") } else { name.into() }
}

/// Spells the formulas of one family, in which a named quantity is a function of its variables.
pub(super) struct Speller<'a> {
    proof: &'a Proof,
    /// For each named quantity, whether it depends on each of the variables.
    dependencies: HashMap<String, Vec<bool>>,
}

impl<'a> Speller<'a> {
    pub fn new(proof: &'a Proof) -> Self {
        let mut dependencies: HashMap<String, Vec<bool>> = HashMap::new();
        for equation in &proof.definitions {
            let names = equation.value.names();
            let is_used = |(index, variable): (usize, &String)| {
                names.iter().any(|&name| {
                    name == variable || dependencies.get(name).is_some_and(|used| used[index])
                })
            };
            let used = proof.variables.iter().enumerate().map(is_used).collect();
            dependencies.insert(equation.quantity.to_string(), used);
        }
        Self { proof, dependencies }
    }

    /// Whether `name` is a named quantity, and not a variable.
    pub fn is_defined(&self, name: &str) -> bool {
        self.dependencies.contains_key(name)
    }

    /// Returns the name of a variable, with a prime if Lean has another use for the name.
    pub fn variable(&self, name: &str) -> String {
        if is_reserved(name) && name != "twice_t0" { format!("{name}'") } else { name.into() }
    }

    /// Returns the variables that the named `quantity` depends on, or all of them for `None`, each after a space.
    pub fn variables_of(&self, quantity: Option<&str>) -> String {
        let is_used = |&(index, _): &(usize, &String)| {
            quantity.is_none_or(|name| self.dependencies[name][index])
        };
        self.proof
            .variables
            .iter()
            .enumerate()
            .filter(is_used)
            .map(|(_, name)| format!(" {}", self.variable(name)))
            .collect()
    }

    /// Returns the declaration of the variables that [`variables_of`](Self::variables_of) lists, after a space.
    pub fn binders_of(&self, quantity: Option<&str>) -> String {
        let variables = self.variables_of(quantity);
        if variables.is_empty() {
            variables
        } else {
            format!(" ({} : Int)", variables.trim_start())
        }
    }

    /// Returns `formula`, with each named quantity applied to its variables.
    pub fn formula(&self, formula: &Formula) -> String {
        let spelt = |name: &str| match self.is_defined(name).then(|| self.variables_of(Some(name)))
        {
            Some(arguments) if !arguments.is_empty() => format!("({name}{arguments})"),
            Some(_) => name.into(),
            None => self.variable(name),
        };
        formula.renamed(&|name| Some(spelt(name))).to_string()
    }

    /// Returns `expression`, whose denominator is Lean's division of integers.
    pub fn expression(
        &self,
        TypedPolynomial { numerator, denominator }: &TypedPolynomial,
    ) -> String {
        let numerator = self.formula(numerator);
        if *denominator == 1.into() {
            numerator
        } else {
            format!("{}/{denominator}", grouped(numerator))
        }
    }

    /// Returns `formula` as an argument of a function.
    pub fn argument(&self, formula: &Formula) -> String {
        grouped(self.formula(formula))
    }

    /// Returns the proposition that `hypothesis` is.
    pub fn hypothesis(&self, hypothesis: &Hypothesis) -> String {
        let congruence = |Congruence { value, residues, modulus, .. }: &Congruence| {
            let cases = residues
                .iter()
                .map(|residue| format!("{} % {modulus} = {residue}", self.argument(value)));
            if residues.len() == 1 {
                joined(cases, "")
            } else {
                format!("({})", joined(cases, " ∨ "))
            }
        };
        match hypothesis {
            Hypothesis::Class(name, class) => {
                format!("{} % {} = {}", self.variable(name), class.modulus, class.residue)
            }
            Hypothesis::AtMost(low, high) => {
                format!("{} ≤ {}", self.formula(low), self.formula(high))
            }
            Hypothesis::Differs(name, value) => format!("{} ≠ {value}", self.variable(name)),
            Hypothesis::Within(name, intervals) => {
                let name = self.variable(name);
                let within = |Interval { least, greatest, .. }: &Interval| match greatest {
                    Some(greatest) => format!("{least} ≤ {name} ∧ {name} ≤ {greatest}"),
                    None => format!("{least} ≤ {name}"),
                };
                joined(intervals.iter().map(within), " ∨ ")
            }
            Hypothesis::Congruences(condition) => {
                joined(condition.iter().map(|all| joined(all.iter().map(congruence), " ∧ ")), " ∨ ")
            }
        }
    }

    /// Returns the lines of the tactics that follow `certificate`, to prove a goal of the shape 0 < ….
    pub fn tactics(&self, certificate: &Certificate) -> Vec<String> {
        let fixing = |variable: &str, value: &BigInt| {
            format!("have : {} = {value} := by omega", self.variable(variable))
        };
        match certificate {
            Certificate::Linear => vec!["omega".into()],
            Certificate::Excluded { variable, value } => {
                vec![fixing(variable, value), "subst_vars; omega".into()]
            }
            Certificate::Cut { variable, at, parts } => {
                let [below, above] = parts.each_ref().map(|part| self.tactics(part));
                let indents = ["· "].into_iter().chain(std::iter::repeat("  "));
                let below = indents.zip(below).map(|(indent, line)| format!("{indent}{line}"));
                [format!("by_cases {} ≤ {at}", self.variable(variable))]
                    .into_iter()
                    .chain(below)
                    .chain(above)
                    .collect()
            }
            Certificate::Sum { slacks, fixed, factor, natural } => {
                let introduction = |Slack { name, low, high }: &Slack| {
                    format!(
                        "obtain ⟨{name}, _⟩ := Pell.from_bound {} {} (by omega)",
                        self.argument(low),
                        self.argument(high)
                    )
                };
                let conclusion = format!(
                    "exact Pell.positive {factor} {} (by multiply_out)",
                    self.argument(natural)
                );
                let values = fixed.iter().map(|(variable, value)| fixing(variable, value));
                slacks.iter().map(introduction).chain(values).chain([conclusion]).collect()
            }
        }
    }
}

/// Returns `text` in brackets, unless it is one word or is in brackets already.
pub(super) fn grouped(text: String) -> String {
    let is_word =
        text.chars().all(|character| character.is_alphanumeric() || "_'".contains(character));
    let is_call =
        text.strip_prefix('(').is_some_and(|rest| rest.find(['(', ')']) == Some(rest.len() - 1));
    if is_word || is_call { text } else { format!("({text})") }
}

/// Returns `line` with a line break at its end, and with more of them if it is long. Lean reads the rest of a
/// line as the same command or tactic if it is indented further, except within a proof that follows `by`.
pub(super) fn wrapped(line: &str) -> String {
    /// The most characters of a line, unless it has no place to break.
    const LONGEST: usize = 100;
    /// The most characters of a bracket that is kept on one line.
    const LONGEST_GROUP: usize = 40;

    let indent =
        line.chars().take_while(|&character| character == ' ' || character == '·').count() + 4;
    let (mut text, mut column, mut rest) = (String::new(), 0, line);
    while !rest.is_empty() {
        let word = &rest[..word_length(rest, LONGEST_GROUP)];
        let width = word.chars().count();
        if column > indent && column + width > LONGEST {
            text += &format!("\n{:indent$}{}", "", word.trim_start());
            column = indent + width - 1;
        } else {
            text += word;
            column += width;
        }
        rest = &rest[word.len()..];
    }
    text + "\n"
}

/// Returns the length in bytes of the first word of `text`, with the spaces before it. A word takes in all of a
/// proof that begins with `by`, and any bracket of up to `longest_group` bytes.
fn word_length(text: &str, longest_group: usize) -> usize {
    let mut position = text.len() - text.trim_start().len();
    if text[position..].starts_with(":= by") {
        return text.len();
    }
    while let Some(next) = text[position..].chars().next().filter(|&next| next != ' ') {
        let inside = &text[position..];
        let most = if inside.starts_with("(by ") { usize::MAX } else { longest_group };
        let mut characters =
            inside.char_indices().take_while(|&(offset, _)| offset <= most).skip(1);
        let first_bracket =
            (next == '(').then(|| characters.find(|&(_, character)| "()".contains(character)));
        position += match first_bracket.flatten() {
            Some((offset, ')')) => offset + 1,
            _ => next.len_utf8(),
        };
    }
    position
}
