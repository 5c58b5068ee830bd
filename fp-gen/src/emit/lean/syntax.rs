//! Names, formulas, hypotheses and certificates as Lean reads them.

use crate::present::prose::joined;
use fp_core::internal::proof::{Certificate, Hypothesis, Method, Named, Proof, Slack};
use fp_core::internal::{Equation, TypedPolynomial};
use fp_core::{BigInt, Congruence, Formula, Interval, Quantity};
use std::collections::{BTreeSet, HashMap};

/// The keywords of Lean that have no underscore, and the names that the proofs use.
const RESERVED: &str = "Int IsValue List Nat Pell Prop Sort StateRefT Type abbrev at attribute axiom bif break by calc \
    catch class coinductive construction continue def deriving do dsimproc elab else end example exists export \
    extends finally for forall fraction from fun generalizing have haveI hiding idbg if import in include \
    inductive inferInstanceAs infix infixl infixr initialize instance least let letI local logNamedError \
    logNamedErrorAt logNamedWarning logNamedWarningAt macro match matches meta mut mutual namespace nofun nomatch \
    noncomputable nonrec notation omit opaque open palindrome partial postfix prefix private protected public \
    renaming repeat residues return rfl scoped seal section shortest show simproc sorry structure suffices syntax then theorem \
    throwNamedError throwNamedErrorAt try unit universe unless unsafe unseal until using variable where while with";

/// Whether Lean may take `name` for something else. Many keywords are words with underscores between them, and
/// so are the names of the proofs' own lemmas, so every name of that shape counts.
pub(super) fn is_reserved(name: &str) -> bool {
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

/// Returns one part of the name of a module, in guillemets if it may be a keyword.
pub(super) fn module_part(name: &str) -> String {
    if name.starts_with(char::is_lowercase) { namespace(name) } else { name.into() }
}

/// Spells the formulas of one family, in which a named quantity is a function of its variables.
pub(super) struct Speller<'a> {
    proof: &'a Proof,
    /// For each named quantity, the positions of the variables that it depends on.
    dependencies: HashMap<String, BTreeSet<usize>>,
}

impl<'a> Speller<'a> {
    pub fn new(proof: &'a Proof) -> Self {
        let positions: HashMap<&str, usize> =
            proof.variables.iter().map(String::as_str).zip(0..).collect();
        let is_listed = matches!(proof.method, Method::Named(Named { is_listed: true, .. }));
        let mut dependencies: HashMap<String, BTreeSet<usize>> = HashMap::new();
        for Equation { quantity, value } in &proof.definitions {
            let name = quantity.to_string();
            let names = match quantity {
                Quantity::P(_) | Quantity::Q(_) if is_listed => {
                    // Only the last continuants are defined, and each from all the quotients.
                    let is_last = proof.continuants.iter().any(|last| last.names() == [&name]);
                    proof
                        .half
                        .iter()
                        .filter(|_| is_last)
                        .flat_map(|quotient| quotient.value.names())
                        .collect()
                }
                _ => value.names(),
            };
            let direct = names.iter().filter_map(|name| positions.get(name));
            let used =
                direct.chain(names.iter().filter_map(|&name| dependencies.get(name)).flatten());
            dependencies.insert(name, used.copied().collect());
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

    /// Returns the variables that the named `quantity` depends on, each after a space.
    pub fn variables_of(&self, quantity: &str) -> String {
        let variable = |&index: &usize| format!(" {}", self.variable(&self.proof.variables[index]));
        self.dependencies[quantity].iter().map(variable).collect()
    }

    /// Returns the tactic that puts `value` in place of `written`, which is an exact division.
    pub fn dividing(&self, written: &TypedPolynomial, value: &Formula) -> String {
        let (written, value) = (self.expression(written), self.formula(value));
        format!("rw [show {written} = {value} from Pell.divide (by multiply_out)]")
    }

    /// Returns `formula`, with each named quantity applied to its variables.
    pub fn formula(&self, formula: &Formula) -> String {
        let spelt = |name: &str| match self.is_defined(name).then(|| self.variables_of(name)) {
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
            Certificate::SetAside => vec!["exfalso; omega".into()],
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
                let introduction = |Slack { name, low, high, .. }: &Slack| {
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

/// Returns the declaration of `variables`, each of which stands after a space, as does the
/// declaration.
pub(super) fn binders_for(variables: &str) -> String {
    if variables.is_empty() {
        String::new()
    } else {
        format!(" ({} : Int)", variables.trim_start())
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
        let mut depth = 0;
        let mut closes = |character: char| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        };
        let most = if inside.starts_with("(by ") { usize::MAX } else { longest_group };
        let mut characters = inside.char_indices().take_while(|&(offset, _)| offset <= most);
        let end = (next == '(').then(|| characters.find(|&(_, character)| closes(character)));
        position += end.flatten().map_or(next.len_utf8(), |(offset, _)| offset + 1);
    }
    position
}
