//! Lists of numbers as people type, save and export them.
//!
//! What is ambiguous is refused. What is skipped is a plain comment, or is reported.

mod cell;
mod decode;
mod json;
mod lists;
mod records;
mod scanner;
mod totals;

pub(crate) use cell::TypedNumber;

use crate::error::{Error, Result};
use fp_core::{ErrorKind, Form, Limits};
use scanner::{Reading, Scanner};
use std::collections::HashSet;
use std::io::Read;
use std::path::Path;

/// A file whose every line has been checked. It is kept as text, since a short line such as
/// `1e999999` can be a long number.
#[derive(Debug)]
pub(crate) struct Input {
    text: String,
    limits: Limits,
    count: usize,
    /// The forms of the roots that its numbers are typed under, with `None` for a number without a root.
    forms: HashSet<Option<Form>>,
}

impl Input {
    /// Reads a file, or standard input for `-`. `tell` gets each note and warning.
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
        for (line, found) in &mut scanner {
            match found {
                Ok(Reading::Number(number)) => {
                    count += 1;
                    forms.insert(number.form);
                }
                Ok(Reading::Note(note)) => tell(format!("note: {name}, line {line}: {note}")),
                Ok(Reading::Warning(doubt)) => {
                    tell(format!("warning: {name}, line {line}: {doubt}"))
                }
                Err(Error::Family(cause)) if cause.kind() == ErrorKind::Limit => {
                    let error = Error::Family(cause);
                    return Err(Error::Unmet(format!("{name}, line {line}: {error}")));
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

    pub fn count(&self) -> usize {
        self.count
    }

    /// The forms of the roots that the numbers are typed under, with `None` for a number without a root.
    pub fn forms(&self) -> impl Iterator<Item = Option<Form>> {
        self.forms.iter().copied()
    }

    /// Each number, paired with the number of its line.
    pub fn numbers(&self) -> impl Iterator<Item = (usize, TypedNumber)> + Send {
        Scanner::new(&self.text, &self.limits).filter_map(|(line, found)| match found {
            Ok(Reading::Number(value)) => Some((line, value)),
            _ => None,
        })
    }
}
