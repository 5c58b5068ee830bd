//! What there is to say about a family, worded once for plain text and for LaTeX.

use fp_core::{Condition, Congruence, Domain, Family, Formula, HalfInteger, ResidueCase, T0Domain};

/// How formulas are spelt.
pub(crate) trait Notation {
    /// Of two spellings of fixed text, the one for this notation.
    fn pick<'a>(&self, plain: &'a str, tex: &'a str) -> &'a str;
    fn expr(&self, expr: &Formula) -> String;
    /// A formula as part of a sentence.
    fn inline(&self, formula: String) -> String;

    fn name(&self, name: &str) -> String {
        self.expr(&Formula::Name(name.into()))
    }

    fn fraction(&self, numerator: &Formula, denominator: &Formula) -> String {
        let bracket = |expr: &Formula, needed: bool| {
            if needed { format!("({})", self.expr(expr)) } else { self.expr(expr) }
        };
        let (above, below) = (
            bracket(numerator, matches!(numerator, Formula::Sum(_))),
            bracket(denominator, !matches!(denominator, Formula::Int(_) | Formula::Name(_))),
        );
        format!("{above}{}{below}", self.pick("/", "/\\penalty500 "))
    }

    fn at_least(&self, left: String, right: &str) -> String {
        self.inline(format!("{left} {} {right}", self.pick(">=", "\\geq")))
    }

    fn congruence(&self, left: String, residues: &str, modulus: u8) -> String {
        let [relation, open, close] = [("=", "\\equiv"), ("(mod ", "\\fpgenmod{"), (")", "}")]
            .map(|(plain, tex)| self.pick(plain, tex));
        self.inline(format!("{left} {relation} {residues} {open}{modulus}{close}"))
    }

    fn condition(&self, condition: &Condition) -> String {
        let congruence = |Congruence { value, residues, modulus, .. }: &Congruence| match (
            modulus,
            &residues[..],
        ) {
            (2, [residue]) => format!(
                "{} is {}",
                self.inline(self.expr(value)),
                ["even", "odd"][usize::from(*residue)]
            ),
            _ => self.congruence(self.expr(value), &joined(residues, ", "), *modulus),
        };
        joined(
            condition.iter().map(|all| listed(all.iter().map(congruence).collect(), "and")),
            ", or ",
        )
    }

    /// "if ...", or nothing if the case holds everywhere.
    fn when(&self, case: &ResidueCase) -> String {
        let condition = self.condition(&case.condition);
        if condition.is_empty() { condition } else { format!("if {condition}") }
    }

    /// Theorem 3, for the residues that occur.
    fn unit(&self, cases: &[ResidueCase]) -> String {
        let formula = |plain: &str, tex: &str| self.inline(self.pick(plain, tex).into());
        let f = formula("F", "F");
        let may_be_cube =
            |case: &ResidueCase| matches!((case.modulus, case.residue), (8, 5) | (4, 1));
        if !cases.is_empty() && cases.iter().all(|case| case.residue == 0) {
            return format!("So {f} is never squarefree.");
        }
        let claim = format!(
            "At any such point where {f} is squarefree, {} is the fundamental unit of {}",
            formula("C + H*sqrt(F)", "C + H\\sqrt{F}"),
            formula("Q(sqrt(F))", "\\mathbb{Q}(\\sqrt{F})")
        );
        match cases.is_empty() || cases.iter().any(may_be_cube) {
            true => format!(
                "{claim}, except that for {} it may be the cube of that unit.",
                self.congruence("F".into(), "5", 8)
            ),
            false => claim + ".",
        }
    }
}

pub(crate) struct Plain;

impl Notation for Plain {
    fn pick<'a>(&self, plain: &'a str, _: &'a str) -> &'a str {
        plain
    }

    fn expr(&self, expr: &Formula) -> String {
        expr.to_string()
    }

    fn inline(&self, formula: String) -> String {
        formula
    }
}

/// Such as "Period 9, class 9".
pub(crate) fn title(family: &Family) -> String {
    let classes = match (family.class(), family.parity(), family.joined_classes()) {
        (Some(class), ..) => format!(", class {class}"),
        (None, Some(_), _) => String::new(),
        (None, None, Some([even, odd])) => format!(", classes {even} and {odd}"),
        (None, None, None) => ", in more than one class".into(),
    };
    format!("Period {}{classes}", family.period())
}

/// "a", "a and b", "a, b and c".
fn listed(items: Vec<String>, conjunction: &str) -> String {
    match &items[..] {
        [rest @ .., last] if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

pub(crate) struct Prose<'a, N> {
    pub notation: N,
    pub domain: &'a Domain,
    /// Whether the reader sees a0, F, C and H written out, and so no continuants.
    pub expanded: bool,
}

impl<N: Notation> Prose<'_, N> {
    /// A phrase such as "integers t1, t2 >= 0", unless t0 is the only variable.
    pub fn variables(&self) -> Option<String> {
        let (notation, t) = (&self.notation, &self.domain.variables);
        let is_numbered =
            t.len() > 4 && t.iter().zip(1..).all(|(name, number)| *name == format!("t{number}"));
        let names = match is_numbered {
            true => vec![
                notation.name(&t[0]),
                notation.pick("...", "\\dots").into(),
                notation.name(t.last()?),
            ],
            false => t.iter().map(|name| notation.name(name)).collect(),
        };
        let bound = notation.at_least(names.join(notation.pick(", ", ",\\allowbreak ")), "0");
        let small: Vec<_> = self
            .domain
            .may_be_small
            .iter()
            .map(|a| notation.at_least(notation.expr(a), "1"))
            .collect();
        let proviso = if small.is_empty() {
            String::new()
        } else {
            format!(" with {}", listed(small, "and"))
        };
        (!t.is_empty()).then(|| {
            format!("{} {bound}{proviso}", if t.len() == 1 { "an integer" } else { "integers" })
        })
    }

    /// A clause that says which t0 are allowed, unless there is nothing to say.
    pub fn t0(&self) -> Option<String> {
        let notation = &self.notation;
        let (t0, positive_a0) = (notation.name("t0"), notation.at_least(notation.name("a0"), "1"));
        let (bound, halves) = match &self.domain.t0 {
            T0Domain::Set { value, may_be_small } => {
                let whole = match (value, self.even_q()) {
                    (Formula::Half(twice), Some(even)) => {
                        let integral = twice
                            .as_int()
                            .is_none()
                            .then(|| format!("{} is even", notation.inline(notation.expr(twice))));
                        Some(joined(integral.into_iter().chain(even), " or "))
                    }
                    _ => None,
                };
                let clauses: Vec<String> =
                    may_be_small.then_some(positive_a0).into_iter().chain(whole).collect();
                return (!clauses.is_empty()).then(|| clauses.join(", and "));
            }
            T0Domain::From { least, halves } => {
                (notation.at_least(t0, &self.half_integer(least)), halves)
            }
            T0Domain::Above { halves, .. } if self.expanded => {
                (format!("{positive_a0} and {}", notation.inline(t0)), halves)
            }
            T0Domain::Above { numerator, denominator, halves } => {
                let bound = if numerator.as_int().is_some_and(|n| n.bits() == 0) {
                    "0".into()
                } else {
                    notation.fraction(numerator, denominator)
                };
                (notation.inline(format!("{t0} > {bound}")), halves)
            }
        };
        Some(match (halves, self.even_q()) {
            (false, _) => format!("{bound} is an integer"),
            (true, Some(Some(even))) => {
                format!("{bound} is an integer, or half an odd integer where {even}")
            }
            (true, _) => format!("{bound} is an integer or half an odd integer"),
        })
    }

    /// `None` if H is even everywhere. Else a clause that says where, unless it is nowhere.
    fn even_q(&self) -> Option<Option<String>> {
        match &self.domain.even_q {
            Some(condition) if condition.iter().any(Vec::is_empty) => None,
            Some(condition) => {
                Some((!condition.is_empty()).then(|| self.notation.condition(condition)))
            }
            None => Some(Some(format!("{} is even", self.notation.inline("H".into())))),
        }
    }

    fn half_integer(&self, value: &HalfInteger) -> String {
        let twice = value.twice();
        self.notation.expr(&if twice.bit(0) {
            Formula::Half(Box::new(Formula::Int(twice.clone())))
        } else {
            Formula::Int(twice / 2)
        })
    }

    /// A clause that says where the period collapses, if it can.
    pub fn collapse(&self) -> Option<String> {
        let notation = &self.notation;
        let equation = |a: &Formula| {
            notation.inline(format!("{} = {}", notation.pick("2*a0", "2a_0"), notation.expr(a)))
        };
        let equations: Vec<String> = self.domain.collapsing.iter().map(equation).collect();
        (!equations.is_empty()).then(|| listed(equations, "or"))
    }
}

/// The items with `separator` between them.
pub(crate) fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
