//! Words with mathematics in them, which print as plain text or as LaTeX.

use fp_core::{BigInt, Formula};
use std::fmt;

/// Part of a sentence. Its `Display` text is plain.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub(crate) Vec<Span>);

/// Formulas and signs that follow one another are one piece of mathematics.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Span {
    Words(String),
    Formula(Formula),
    Sign(Sign),
}

/// Mathematics that is no polynomial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sign {
    pub plain: &'static str,
    pub tex: &'static str,
    /// Its width in LaTeX.
    pub ems: f64,
}

pub(crate) mod signs {
    use super::Sign;

    macro_rules! signs {
        ($($name:ident: $plain:literal, $tex:literal, $ems:literal;)*) => {
            $(pub const $name: Sign = Sign { plain: $plain, tex: $tex, ems: $ems };)*
        };
    }

    signs! {
        EQUALS: " = ", "=", 1.34;
        DIFFERS: " is not ", r"\neq ", 1.34;
        CONGRUENT: " = ", r"\equiv ", 1.34;
        INCONGRUENT: " is not ", r"\not\equiv ", 1.34;
        AT_LEAST: " >= ", r"\geq ", 1.34;
        AT_MOST: " <= ", r"\leq ", 1.34;
        ABOVE: " > ", ">", 1.34;
        EITHER_SIGN: "+-", r"\pm ", 0.78;
        OVER: "/", r"/\penalty500 ", 0.5;
        COMMA: ", ", ",", 0.45;
        DOTS: "...", r"\dots", 1.34;
        OPEN: "(", "(", 0.39;
        CLOSE: ")", ")", 0.39;
        MODULO: " (mod ", r"\fpgenmod{", 3.0;
        END_MODULO: ")", "}", 0.39;
        MOD: " mod ", r"\bmod ", 2.5;
        ROOT_OF_F: "sqrt(F)", r"\sqrt{F}", 1.6;
        ROOT_OF_D: "sqrt(D)", r"\sqrt{D}", 1.7;
        OMEGA_OF_F: "(1 + sqrt(F))/2", r"(1+\sqrt{F})/2", 4.6;
        OMEGA_OF_D: "(1 + sqrt(D))/2", r"(1+\sqrt{D})/2", 4.7;
        OMEGA_WITH_OPTION: "(1 + sqrt(F))/2, with --omega,", r"(1+\sqrt{F})/2", 4.6;
        HALF_UNIT: "(C + H*sqrt(F))/2", r"(C+H\sqrt{F})/2", 6.3;
        NORM_FORM: "C^2 - F*H^2", "C^2-FH^2", 4.6;
        PELL_FORM: "x^2 - D*y^2", "x^2-Dy^2", 4.1;
        UNIT: "C + H*sqrt(F)", r"C+H\sqrt{F}", 4.5;
        FIELD: "Q(sqrt(F))", r"\mathbb{Q}(\sqrt{F})", 3.2;
        EITHER_ONE: "+-1", r"\pm1", 1.28;
        EITHER_FOUR: "+-4", r"\pm4", 1.28;
        PLUS_PELL_EQUATION: "plus_x^2 - D*plus_y^2 = 1", "x_+^2-Dy_+^2=1", 6.8;
        PELL_UNIT: "x + y*sqrt(D)", r"x+y\sqrt{D}", 4.0;
        MERSENNE_PRIME: "2^127 - 1", "2^{127}-1", 3.5;
    }
}

/// Joins words, formulas, signs and phrases.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::present::prose::Phrase::from_iter([$($crate::present::prose::Phrase::from($part)),*])
    };
}
pub(crate) use phrase;

impl Phrase {
    /// A variable, or a quantity such as a0.
    pub(crate) fn name(name: impl ToString) -> Self {
        Formula::Name(name.to_string()).into()
    }

    pub(crate) fn number(value: impl Into<BigInt>) -> Self {
        Formula::Int(value.into()).into()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn joined(
        items: impl IntoIterator<Item = impl Into<Self>>,
        between: impl Into<Self>,
    ) -> Self {
        let between = between.into();
        let after_first =
            |(index, item)| [if index > 0 { between.clone() } else { Self::default() }, item];
        items.into_iter().map(Into::into).enumerate().flat_map(after_first).collect()
    }

    /// "a", "a and b", "a, b and c".
    pub(crate) fn listed(items: impl IntoIterator<Item = Self>, conjunction: &str) -> Self {
        let mut items = Vec::from_iter(items);
        match items.pop() {
            Some(last) if !items.is_empty() => {
                phrase![Self::joined(items, ", "), format!(" {conjunction} "), last]
            }
            last => last.into(),
        }
    }
}

impl FromIterator<Phrase> for Phrase {
    fn from_iter<I: IntoIterator<Item = Phrase>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(|part| part.0).collect())
    }
}

impl From<String> for Phrase {
    fn from(words: String) -> Self {
        Self(Vec::from_iter((!words.is_empty()).then_some(Span::Words(words))))
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Formula> for Phrase {
    fn from(formula: Formula) -> Self {
        Self(vec![Span::Formula(formula)])
    }
}

impl From<&Formula> for Phrase {
    fn from(formula: &Formula) -> Self {
        formula.clone().into()
    }
}

impl From<Sign> for Phrase {
    fn from(sign: Sign) -> Self {
        Self(vec![Span::Sign(sign)])
    }
}

impl<T: Into<Phrase>> From<Option<T>> for Phrase {
    fn from(part: Option<T>) -> Self {
        part.map_or(Self::default(), Into::into)
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|span| match span {
            Span::Words(words) => f.write_str(words),
            Span::Formula(formula) => formula.fmt(f),
            Span::Sign(sign) => f.write_str(sign.plain),
        })
    }
}
