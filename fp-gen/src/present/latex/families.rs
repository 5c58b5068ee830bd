//! Which statements and tables a selection of families gets, and which of those carries the caption
//! and the label. docs/latex.md lists the cases.

use super::{Document, Heading, Style, TableCell, tex};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::{Layout, WrittenOut};
use crate::present::prose::overview::{self, Lead, Overview, Summary};
use crate::present::prose::{self, phrase};
use fp_core::internal::Detail;
use fp_core::{Expander, Family};

/// The choices that decide how a selection of families is set out in LaTeX.
pub(crate) struct Presentation {
    /// The layout that the user asked for, or `None` for the default.
    pub layout: Option<Layout>,
    /// Which polynomials are multiplied out.
    pub detail: Detail,
    /// Whether the selection chooses whole periods.
    pub is_of_periods: bool,
    /// Whether the selection chooses whole periods and sets no variable, so that each family stands
    /// for one parity class.
    pub are_classes: bool,
}

impl Document<'_> {
    /// Writes the statements and tables for `families`.
    ///
    /// # Errors
    ///
    /// Fails if the polynomials to multiply out are past the limits, if `style` has an invalid
    /// caption, label or environment, or if a template or the output fails.
    pub fn families(
        &mut self,
        style: &Style,
        families: &[Family],
        presentation: &Presentation,
    ) -> Result<()> {
        // Polynomials that are too large are refused before any is multiplied out.
        WrittenOut::size(presentation.detail, families)?;
        let is_table = Layout::or_default(presentation.layout, families.len() > 1) == Layout::Table;
        let groups: Vec<&[Family]> = match (is_table, presentation.is_of_periods) {
            (true, _) => overview::groups(families).collect(),
            (false, true) => {
                families.chunk_by(|family, next| family.period() == next.period()).collect()
            }
            (false, false) => vec![families],
        };
        let mut expander = Expander::default();
        for (group, number) in groups.iter().zip(1..) {
            let style = match groups.len() {
                1 => style.clone(),
                _ => {
                    style.part(if presentation.is_of_periods { group[0].period() } else { number })
                }
            };
            let lists_classes =
                presentation.is_of_periods && presentation.layout == Some(Layout::Families);
            if is_table && (group.len() > 1 || families.len() == 1 || presentation.is_of_periods) {
                self.overview(&style, group, presentation, &mut expander)?;
                continue;
            } else if lists_classes {
                self.table_of_classes(&style, group)?;
            }
            for (family, number) in group.iter().zip(1..) {
                let mut family_style = if lists_classes || group.len() > 1 {
                    style.part(number)
                } else {
                    style.clone()
                };
                if lists_classes || families.len() > 1 {
                    family_style.caption = None;
                    // A label would give every statement a number.
                    family_style.label.take_if(|_| lists_classes && style.environment.is_none());
                }
                let polynomials = WrittenOut::new(presentation.detail, family, &mut expander)?;
                self.family(&family_style, family, &polynomials)?;
            }
        }
        Ok(())
    }

    /// Writes one group of families as an overview: the statement that they share, a table with a
    /// row for each, and then any polynomials that are multiplied out.
    fn overview(
        &mut self,
        style: &Style,
        families: &[Family],
        presentation: &Presentation,
        expander: &mut Expander,
    ) -> Result<()> {
        let Overview { title, lead, columns, caption } =
            Overview::new(families, presentation.are_classes, || {
                Ok(families.iter().map(Summary::of).collect())
            })?;
        // The table has the caption. It has the label too, unless the statement can be cited.
        let mut statement_style = Style { caption: None, ..style.clone() };
        let mut table_style = style.clone();
        match style.environment {
            Some(_) => table_style = style.part("table"),
            None => statement_style.label = None,
        }
        let mut caption = tex(&caption);
        match lead {
            Lead::Shared(shared) => self.shared_statement(&statement_style, &title, &shared)?,
            Lead::ClaimForEachRow(claim) if style.environment.is_some() => {
                self.statement_of_rows(&statement_style, &title, &claim)?;
                caption = "The families of fixed quotients.".into();
            }
            Lead::ClaimForEachRow(_) => {}
        }
        let row = |index: usize| {
            columns.iter().map(|column| TableCell::of(&column.cells[index])).collect()
        };
        let headings =
            columns.iter().map(|column| Heading::new(&column.heading, column.alignment)).collect();
        self.table(
            &table_style,
            headings,
            &Vec::from_iter((0..families.len()).map(row)),
            &caption,
        )?;
        if presentation.detail == Detail::Compact {
            return Ok(());
        }
        for (family, row) in families.iter().zip(1..) {
            let heading = match presentation.are_classes {
                true => prose::title(family),
                false => phrase![title.clone(), format!(", row {row}")],
            };
            let polynomials = WrittenOut::new(presentation.detail, family, expander)?;
            self.polynomials_alone(style, &heading, family, &polynomials)?;
        }
        Ok(())
    }

    /// Writes the table of the parity classes of one period: the number of each class, and the
    /// parities of its quotients.
    fn table_of_classes(&mut self, style: &Style, classes: &[Family]) -> Result<()> {
        let cell = |text: Option<String>| TableCell::math(text.unwrap_or_default());
        let row = |family: &Family| {
            vec![
                cell(family.class().map(|class| class.to_string())),
                cell(family.parity().map(ToString::to_string)),
            ]
        };
        let mut rows: Vec<&Family> = classes.iter().collect();
        rows.dedup_by_key(|family| family.parity());
        let suffix = tex(&prose::wording(classes[0].form()).suffix);
        let caption =
            format!("The permissible sequences of period {}{suffix}.", classes[0].period());
        let headings = Heading::of_all(&[Field::Class, Field::Parity]);
        self.table(style, headings, &Vec::from_iter(rows.into_iter().map(row)), &caption)
    }
}
