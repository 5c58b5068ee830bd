//! Which statements and tables some families get, and which of those has the caption and the label.

use super::{Document, Heading, Style, TableCell, tex};
use crate::error::Result;
use crate::field::Field;
use crate::present::layout::{Layout, WrittenOut};
use crate::present::prose::overview::{self, Lead, Overview, Summary};
use crate::present::prose::{self, phrase};
use fp_core::internal::Detail;
use fp_core::{Expander, Family};

pub(crate) struct Presentation {
    pub layout: Option<Layout>,
    pub detail: Detail,
    /// Whether whole periods are chosen.
    pub is_of_periods: bool,
    /// Whether those are chosen with no variable set, so that each family is a class.
    pub are_classes: bool,
}

impl Document<'_> {
    pub fn families(
        &mut self,
        style: &Style,
        families: &[Family],
        how: &Presentation,
    ) -> Result<()> {
        WrittenOut::size(how.detail, families)?;
        let is_table = Layout::or_default(how.layout, families.len() > 1) == Layout::Table;
        let groups: Vec<&[Family]> = match (is_table, how.is_of_periods) {
            (true, _) => overview::groups(families).collect(),
            (false, true) => families.chunk_by(|a, b| a.period() == b.period()).collect(),
            (false, false) => vec![families],
        };
        let mut expander = Expander::default();
        for (group, number) in groups.iter().zip(1..) {
            let style = match groups.len() {
                1 => style.clone(),
                _ => style.part(if how.is_of_periods { group[0].period() } else { number }),
            };
            let has_list = how.is_of_periods && how.layout == Some(Layout::Families);
            if is_table && (group.len() > 1 || families.len() == 1 || how.is_of_periods) {
                self.overview(&style, group, how, &mut expander)?;
                continue;
            } else if has_list {
                self.table_of_classes(&style, group)?;
            }
            for (family, number) in group.iter().zip(1..) {
                let mut own =
                    if has_list || group.len() > 1 { style.part(number) } else { style.clone() };
                if has_list || families.len() > 1 {
                    own.caption = None;
                    // A label would give every statement a number.
                    own.label.take_if(|_| has_list && style.environment.is_none());
                }
                self.family(&own, family, &WrittenOut::new(how.detail, family, &mut expander)?)?;
            }
        }
        Ok(())
    }

    fn overview(
        &mut self,
        style: &Style,
        families: &[Family],
        how: &Presentation,
        expander: &mut Expander,
    ) -> Result<()> {
        let Overview { title, lead, columns, caption } =
            Overview::new(families, how.are_classes, || {
                Ok(families.iter().map(Summary::of).collect())
            })?;
        // The table has the caption. It has the label too, unless the statement can be cited.
        let (mut of_statement, mut of_table) =
            (Style { caption: None, ..style.clone() }, style.clone());
        match style.environment {
            Some(_) => of_table = style.part("table"),
            None => of_statement.label = None,
        }
        let mut caption = tex(&caption);
        match lead {
            Lead::Shared(shared) => self.shared_statement(&of_statement, &title, &shared)?,
            Lead::OfRows(claim) if style.environment.is_some() => {
                self.statement_of_rows(&of_statement, &title, &claim)?;
                caption = "The families of fixed quotients.".into();
            }
            Lead::OfRows(_) => {}
        }
        let row =
            |index: usize| columns.iter().map(|own| TableCell::of(&own.cells[index])).collect();
        let headings =
            columns.iter().map(|own| Heading::new(&own.heading, own.alignment)).collect();
        self.table(&of_table, headings, &Vec::from_iter((0..families.len()).map(row)), &caption)?;
        for (family, row) in families.iter().zip(1..).filter(|_| how.detail != Detail::Compact) {
            let heading = match how.are_classes {
                true => prose::title(family),
                false => phrase![title.clone(), format!(", row {row}")],
            };
            self.polynomials_alone(
                style,
                &heading,
                family,
                &WrittenOut::new(how.detail, family, expander)?,
            )?;
        }
        Ok(())
    }

    fn table_of_classes(&mut self, style: &Style, classes: &[Family]) -> Result<()> {
        let entry = |text: Option<String>| TableCell::math(text.unwrap_or_default());
        let row = |family: &Family| {
            vec![
                entry(family.class().map(|class| class.to_string())),
                entry(family.parity().map(ToString::to_string)),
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
