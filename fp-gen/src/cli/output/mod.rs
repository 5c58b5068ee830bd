//! Rows on their way out. Workers encode them as lines, and one [`Table`] writes those in order.

mod align;
mod destination;
mod encode;
mod progress;

pub(super) use destination::Destination;
pub(super) use encode::{Cell, Encoder};
pub(super) use progress::Progress;

use super::arguments::{Format, Rows};
use super::interrupt;
use crate::error::{Error, Result};
use crate::latex::{Column, Style};
use align::Aligner;
use fp_core::Shard;

pub(super) struct Table {
    destination: Destination,
    layout: Layout,
    /// Written before the first row, so that a request that fails outright prints nothing.
    header: Option<Vec<u8>>,
}

enum Layout {
    /// The lines are final.
    Direct,
    Aligned(Aligner),
    /// Column widths depend on every row, so all are kept.
    Latex {
        style: Style,
        columns: Vec<Column>,
        caption: String,
        rows: Vec<Vec<String>>,
        most_rows: u64,
    },
}

/// Refuses the options for LaTeX with any other format.
pub(super) fn latex_style(options: &Rows) -> Result<Style> {
    let style = options.latex.style();
    if options.format != Format::Latex && style != Style::default() {
        return Err(Error::Malformed(
            "--standalone, --caption, --label and --width need --format latex".into(),
        ));
    }
    style.validate().map(|()| style)
}

/// The command of this process, as a LaTeX file records it.
pub(super) fn recorded_command() -> String {
    interrupt::command_with(&[&interrupt::DESTINATION[..], &["--threads"]].concat(), &[])
}

impl Table {
    /// `caption` is LaTeX's default. Each row has a cell for each of `columns`.
    pub fn open(options: &Rows, columns: &[Column], caption: &str) -> Result<(Self, Encoder)> {
        let (style, encoder) = (latex_style(options)?, Encoder::new(options, columns)?);
        let columns = encoder.columns(columns);
        let layout = match options.format {
            Format::Json | Format::Csv => Layout::Direct,
            Format::Text => Layout::Aligned(Aligner::new(&columns)),
            Format::Latex => Layout::Latex {
                style,
                columns,
                caption: caption.into(),
                rows: Vec::new(),
                most_rows: options.max_rows,
            },
        };
        Ok((
            Self {
                destination: Destination::open(options.output.as_deref())?,
                layout,
                header: encoder.header(),
            },
            encoder,
        ))
    }

    /// Makes text rows go out as they come, in columns that suit the encoded row `widest`. Only the
    /// first shard has a header, so that the shards together are the whole.
    pub fn stream(&mut self, widest: &[u8], shard: Option<Shard>) {
        if let Layout::Aligned(aligner) = &mut self.layout {
            aligner.stream(widest);
        }
        if shard.is_some_and(|shard| !shard.to_string().starts_with("1/")) {
            self.header = None;
        }
    }

    /// Takes whole encoded lines.
    pub fn write(&mut self, lines: &[u8]) -> Result<()> {
        if lines.is_empty() {
            return Ok(());
        }
        self.write_header()?;
        match &mut self.layout {
            Layout::Direct => self.destination.write(lines),
            Layout::Aligned(aligner) => self.destination.write(aligner.push(lines)),
            Layout::Latex { rows, most_rows, .. } => {
                rows.extend(
                    String::from_utf8_lossy(lines)
                        .lines()
                        .map(|line| line.split('\t').map(Into::into).collect()),
                );
                if rows.len() as u64 > *most_rows {
                    let message = format!(
                        "the table has more than {most_rows} rows, which is the limit for LaTeX\n--max-rows raises this limit"
                    );
                    return Err(Error::Unmet(message));
                }
                Ok(())
            }
        }
    }

    fn write_header(&mut self) -> Result<()> {
        self.header.take().map_or(Ok(()), |header| self.write(&header))
    }

    /// Ends the table. After an `outcome` that is an error, the rows so far are kept, but apart
    /// from the file that was asked for.
    pub fn close(mut self, outcome: Result<()>) -> Result<()> {
        if outcome.is_ok() {
            self.write_header()?;
        }
        match &mut self.layout {
            Layout::Aligned(aligner) => self.destination.write(aligner.flush())?,
            Layout::Latex { style, columns, caption, rows, .. } if outcome.is_ok() => {
                let table = style.table(columns, rows, caption)?;
                self.destination
                    .write(style.document(&recorded_command(), &[table], false)?.as_bytes())?;
            }
            _ => {}
        }
        self.destination.close(outcome)
    }
}
