//! Words with mathematics in them, which print as plain text or as LaTeX.

use fp_core::{BigInt, Formula};
use std::fmt;

/// Part of a sentence, made of words and mathematics. `Display` prints it as plain text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub(crate) Vec<Span>);

/// One stretch of a [`Phrase`]. In LaTeX, formulas and signs that follow one another are set as one
/// piece of mathematics.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Span {
    /// Ordinary text, not yet escaped for LaTeX.
    Words(String),
    /// A number, a name or a polynomial expression.
    Formula(Formula),
    /// A fixed piece of notation, such as ≥ or √F.
    Sign(Sign),
}

/// A fixed piece of mathematical notation that a [`Formula`] cannot express, such as ≥ or √F.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sign {
    /// The sign in plain text, with any spaces around it.
    pub plain: &'static str,
    /// The sign in LaTeX's math mode.
    pub tex: &'static str,
    /// The width of the typeset sign in ems. An em is the size of the font.
    pub ems: f64,
}

/// Every [`Sign`] that phrases use.
pub(crate) mod signs {
    use super::Sign;

    /// Declares a constant for each line of the shape `NAME: plain text, LaTeX, width in ems;`.
    macro_rules! signs {
        ($($name:ident: $plain:literal, $tex:literal, $ems:literal;)*) => {
            $(
                #[doc = concat!("The sign that plain text prints as `", $plain, "`.")]
                pub const $name: Sign = Sign { plain: $plain, tex: $tex, ems: $ems };
            )*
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

/// Builds a [`Phrase`] from words, formulas, signs and other phrases, with nothing between them. A
/// part may be an `Option`, and `None` adds nothing.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::present::prose::Phrase::from_iter([$($crate::present::prose::Phrase::from($part)),*])
    };
}
pub(crate) use phrase;

impl Phrase {
    /// Returns the name of a variable, or of a quantity such as a0, set as mathematics.
    pub(crate) fn name(name: impl ToString) -> Self {
        Formula::Name(name.to_string()).into()
    }

    /// Returns an integer, set as mathematics.
    pub(crate) fn number(value: impl Into<BigInt>) -> Self {
        Formula::Int(value.into()).into()
    }

    /// Returns the words, formulas and signs of the phrase, in order.
    fn into_spans(self) -> Vec<Span> {
        let Self(spans) = self;
        spans
    }

    /// Borrows the words, formulas and signs of the phrase, in order.
    pub(crate) fn spans(&self) -> &[Span] {
        let Self(spans) = self;
        spans
    }

    /// Whether the phrase has neither words nor mathematics.
    pub(crate) fn is_empty(&self) -> bool {
        self.spans().is_empty()
    }

    /// Returns `parts` as one phrase, with `between` between each part and the next.
    pub(crate) fn joined(
        parts: impl IntoIterator<Item = impl Into<Self>>,
        between: impl Into<Self>,
    ) -> Self {
        let between = between.into();
        let with_separator =
            |(index, part)| [if index > 0 { between.clone() } else { Self::default() }, part];
        parts.into_iter().map(Into::into).enumerate().flat_map(with_separator).collect()
    }

    /// Returns `parts` as an English list. With the conjunction "and", that is "a", "a and b" or
    /// "a, b and c".
    pub(crate) fn listed(parts: impl IntoIterator<Item = Self>, conjunction: &str) -> Self {
        let mut parts = Vec::from_iter(parts);
        match parts.pop() {
            Some(last) if !parts.is_empty() => {
                phrase![Self::joined(parts, ", "), format!(" {conjunction} "), last]
            }
            last => last.into(),
        }
    }
}

impl FromIterator<Phrase> for Phrase {
    fn from_iter<I: IntoIterator<Item = Phrase>>(parts: I) -> Self {
        Self(parts.into_iter().flat_map(Self::into_spans).collect())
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
        self.spans().iter().try_for_each(|span| match span {
            Span::Words(words) => f.write_str(words),
            Span::Formula(formula) => formula.fmt(f),
            Span::Sign(sign) => f.write_str(sign.plain),
        })
    }
}
