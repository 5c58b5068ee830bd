//! Reads files of numbers D, as people type, save and export them. docs/input.md lists what is
//! accepted.
//!
//! Anything ambiguous is refused. Anything that is skipped is either a plain comment or is
//! reported. A D may be typed under a root, which shows its *form*: whether √D or (1 + √D)/2 is
//! meant.

mod cell;
mod decode;
mod json;
mod lists;
mod records;
mod scanner;
mod totals;

pub(crate) use lists::list_terms;

pub(crate) use cell::TypedNumber;

use crate::error::{Error, Result, message};
use fp_core::{ErrorKind, Form, Limits};
use scanner::{Finding, Reading, Scanner};
use std::collections::HashSet;
use std::io::Read;
use std::path::Path;

/// A file of numbers D whose every line has been checked. It is kept as text, since a short line
/// such as `1e999999` can be a long number.
#[derive(Debug)]
pub(crate) struct Input {
    /// The decoded contents of the file.
    text: String,
    /// The limits under which the numbers were checked, and will be read again.
    limits: Limits,
    /// How many numbers the file holds.
    count: usize,
    /// The forms, √D or (1 + √D)/2, in which the numbers are typed, with `None` for a number
    /// without a root.
    forms: HashSet<Option<Form>>,
}

/// A number from a file, and where it stands.
pub(crate) struct NumberOnLine {
    /// The number of the line, counted from 1.
    pub line: usize,
    pub number: TypedNumber,
}

impl Input {
    /// Reads and checks a file, or standard input for `-`. `tell` gets each note and warning.
    ///
    /// # Errors
    ///
    /// Fails if a number passes the `limits`. The error is malformed if the file cannot be read, has a
    /// malformed or ambiguous line, or has titles but no numbers.
    pub fn read(path: &Path, limits: &Limits, tell: impl Fn(String)) -> Result<Self> {
        let mut bytes = Vec::new();
        let (name, read) = match path.to_str() {
            Some("-") => ("standard input".into(), std::io::stdin().read_to_end(&mut bytes)),
            _ => (
                path.display().to_string(),
                std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
            ),
        };
        let text = read
            .and_then(|_| decode::text(bytes))
            .map_err(|error| Error::Malformed(format!("cannot read {name}: {error}")))?;

        let (mut count, mut scanner) = (0, Scanner::new(&text, limits));
        let mut forms = HashSet::new();
        for Finding { line, reading } in &mut scanner {
            match reading {
                Ok(Reading::Number(number)) => {
                    count += 1;
                    forms.insert(number.form);
                }
                Ok(Reading::Note(note)) => tell(format!("note: {name}, line {line}: {note}")),
                Ok(Reading::Warning(doubt)) => {
                    tell(format!("warning: {name}, line {line}: {doubt}"))
                }
                Err(Error::Family(cause)) => {
                    let is_malformed = cause.kind() != ErrorKind::Limit;
                    let message = message![format!("{name}, line {line}: "), cause.message()];
                    return Err(Error::Unspelt { is_malformed, message });
                }
                Err(error) => {
                    return Err(Error::Malformed(format!("{name}, line {line}: {error}")));
                }
            }
        }
        if count == 0 && scanner.has_titles() {
            return Err(Error::Malformed(format!(
                "{name} has text but no numbers; put one D on each line, or call their column d"
            )));
        }
        Ok(Self { text, limits: *limits, count, forms })
    }

    /// Returns how many numbers the file holds.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Yields each distinct form, √D or (1 + √D)/2, in which the numbers are typed, with `None` for
    /// a number without a root.
    pub fn forms(&self) -> impl Iterator<Item = Option<Form>> {
        self.forms.iter().copied()
    }

    /// Yields the file's numbers in order, each with its line.
    pub fn numbers(&self) -> impl Iterator<Item = NumberOnLine> + Send {
        Scanner::new(&self.text, &self.limits).filter_map(|Finding { line, reading }| match reading
        {
            Ok(Reading::Number(number)) => Some(NumberOnLine { line, number }),
            _ => None,
        })
    }
}
