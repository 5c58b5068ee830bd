//! The choices that change what a statement says, in text and in LaTeX alike.

use crate::error::{Error, Result};
use fp_core::Quantity;
use fp_core::internal::growing::Theorem;
use std::{fmt, str::FromStr};

/// Other letters for the polynomials F, C and H of a statement, such as `F=D,C=x,H=y`.
///
/// ```
/// assert_eq!("C=x, F=Delta".parse::<fp_gen::Names>()?.to_string(), "F=Delta,C=x");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Names {
    /// The names of F, C and H, in that order. An entry is `None` if its polynomial keeps its letter.
    chosen: [Option<String>; 3],
}

/// A part of a statement that can be left out, together with its column in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Part {
    /// The residues of F modulo 4 or 8
    Residues,
    /// The sentence on the fundamental unit of the field
    Unit,
}

/// The user's choices of what statements say.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Content {
    /// The letters for F, C and H.
    pub names: Names,
    /// The parts that are left out.
    pub omitted: Vec<Part>,
}

impl Content {
    /// Whether statements have this `part`.
    pub fn has(&self, part: Part) -> bool {
        !self.omitted.contains(&part)
    }
}

/// The polynomials that [`Names`] can rename, in the order of its entries.
const RENAMED: [Quantity; 3] = [Quantity::F, Quantity::C, Quantity::H];

/// Returns `name` without underscores. Two names that differ only in those are typeset alike.
pub(crate) fn as_typeset(name: &str) -> String {
    name.replace('_', "")
}

impl Names {
    /// Returns the names of F, C and H, with the `defaults` for those that the user has not chosen.
    pub(crate) fn or(&self, defaults: [&str; 3]) -> [String; 3] {
        [0, 1, 2].map(|index| self.chosen[index].as_deref().unwrap_or(defaults[index]).to_owned())
    }

    /// Whether F has been given another name, or the letter D has been given to C or H. The values of F
    /// can then not be called D.
    pub(crate) fn displaces_d(&self) -> bool {
        self.pairs().any(|(quantity, name)| quantity == Quantity::F || name == "D")
    }

    /// Yields each polynomial that has another name, with that name.
    fn pairs(&self) -> impl Iterator<Item = (Quantity, &str)> {
        RENAMED
            .into_iter()
            .zip(&self.chosen)
            .filter_map(|(quantity, name)| Some((quantity, name.as_deref()?)))
    }

    /// Checks that no chosen name is one of the `variables` of a statement.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Malformed`] if one is.
    pub(crate) fn check_against<'a>(
        &self,
        variables: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        for variable in variables {
            let is_variable =
                |(_, name): &(Quantity, &str)| as_typeset(name) == as_typeset(variable);
            if let Some((quantity, name)) = self.pairs().find(is_variable) {
                return Err(Error::Malformed(format!(
                    "{quantity} cannot be called {name}, since {variable} is a variable of the family; \
                     choose another name for one of them"
                )));
            }
        }
        Ok(())
    }

    /// Checks that no chosen name is a variable of `theorem`, or a letter that it introduces.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Malformed`] if one is.
    pub(crate) fn check_against_growing(&self, theorem: &Theorem) -> Result<()> {
        self.check_against(theorem.bounds().map(|bound| bound.variable.as_str()))?;
        let introduced =
            theorem.variables().into_iter().find(|&it| self.check_against([it]).is_err());
        introduced.map_or(Ok(()), |letter| {
            Err(Error::Malformed(format!(
                "this theorem uses the letter {letter} for something else, so choose another name"
            )))
        })
    }
}

/// Returns why `name` cannot stand for a polynomial in any statement, or `None` if it can.
fn objection(name: &str) -> Option<&'static str> {
    /// The most characters of a name.
    const LONGEST: usize = 16;
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
        && name.len() <= LONGEST;
    let is_index =
        |suffix: &str| !suffix.is_empty() && suffix.bytes().all(|byte| byte.is_ascii_digit());
    let typeset = as_typeset(name);
    if !is_name {
        Some(
            "a name is a letter, or a short word such as Delta, with an optional subscript as in D_n",
        )
    } else if typeset == "t0" || typeset.strip_prefix(['a', 'P', 'Q']).is_some_and(is_index) {
        Some("statements use t0, the quotients a0, a1, ... and the convergents P1/Q1, ...")
    } else {
        None
    }
}

impl FromStr for Names {
    type Err = Error;

    /// Parses pairs such as `F=D`, with commas between them. A name may be spelt as in TeX, as `\Delta` or
    /// `D_{n}`.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Malformed`] if a pair is not of that shape, if a polynomial is named twice, or if
    /// two things would have one name.
    fn from_str(text: &str) -> Result<Self> {
        let mut names = Self::default();
        for pair in text.split(',') {
            let (old, new) = pair.split_once('=').unwrap_or((pair, ""));
            let position = RENAMED.iter().position(|quantity| quantity.to_string() == old.trim());
            let (Some(position), old) = (position, old.trim()) else {
                return Err(Error::Malformed(
                    "only F, C and H can be renamed, as in F=D,C=x,H=y".into(),
                ));
            };
            let new = new.trim().trim_start_matches('\\').replace(['{', '}'], "");
            if let Some(reason) = objection(&new) {
                return Err(Error::Malformed(format!("{old} cannot be called {new:?}: {reason}")));
            }
            if names.chosen[position].replace(new).is_some() {
                return Err(Error::Malformed(format!("{old} is renamed twice")));
            }
        }
        let all = names.or(["F", "C", "H"]);
        for [first, second] in [[0, 1], [0, 2], [1, 2]] {
            if as_typeset(&all[first]) == as_typeset(&all[second]) {
                return Err(Error::Malformed(format!(
                    "{} and {} would both be called {}",
                    RENAMED[first], RENAMED[second], all[first]
                )));
            }
        }
        Ok(names)
    }
}

impl fmt::Display for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = self.pairs().map(|(quantity, name)| format!("{quantity}={name}"));
        f.write_str(&Vec::from_iter(pairs).join(","))
    }
}

impl fmt::Display for Part {
    /// Writes the word by which `--omit` names the part.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Residues => "residues",
            Self::Unit => "unit",
        })
    }
}
