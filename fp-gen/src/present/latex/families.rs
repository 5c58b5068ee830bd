//! Which statements and tables a selection of families gets, and which of those carries the caption
//! and the label. docs/latex.md lists the cases.

use super::proof::add_continuants;
use super::statement::{Single, any_length, tables, written_out};
use super::{Document, Heading, Style, TableCell};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::layout::{Layout, WrittenOut};
use crate::present::options::{Content, as_typeset};
use crate::present::prose::domain::Hypotheses;
use crate::present::prose::overview::{self, Lead, Overview, Setting, Summary, Table};
use crate::present::prose::shared::{self, Shared};
use crate::present::prose::{self, Letters, Phrase, phrase};
use fp_core::internal::{Detail, Reading};
use fp_core::{Expander, Family};
use std::collections::HashMap;

/// The choices that decide how a selection of families is set out in LaTeX.
pub(crate) struct Presentation<'a> {
    /// The layout that the user asked for, or `None` for the default.
    pub layout: Option<Layout>,
    /// Which polynomials are multiplied out.
    pub detail: Detail,
    /// The user's choices of letters and of parts to leave out.
    pub content: &'a Content,
    /// Whether the selection chooses whole periods.
    pub is_of_periods: bool,
    /// Whether the selection chooses whole periods and sets no variable, so that each family stands
    /// for one parity class.
    pub are_classes: bool,
    /// The ending of the labels that tables get if the user gives none. It differs between fragments.
    pub label_suffix: String,
}

impl Presentation<'_> {
    fn setting(&self, style: &Style) -> Setting<'_> {
        Setting {
            content: self.content,
            are_classes: self.are_classes,
            is_typeset: true,
            is_proved: style.has_proofs,
        }
    }
}

/// A table of families that is ready to be written after the theorem that cites it.
struct CitedTable<'a> {
    families: &'a [Family],
    table: Table,
    /// The style of the table, which has at least one label.
    style: Style,
}

/// Refuses `variables` of which two would be typeset alike, such as `t1` and `t_1`.
pub(super) fn require_distinct<'a>(variables: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let mut seen: HashMap<String, &str> = HashMap::new();
    let is_subscripted = |name: &&str| name.ends_with(|last: char| last.is_ascii_digit());
    for variable in variables.into_iter().filter(is_subscripted) {
        if let Some(other) =
            seen.insert(as_typeset(variable), variable).filter(|other| *other != variable)
        {
            return Err(Error::Malformed(format!(
                "the variables {other} and {variable} would look the same in LaTeX; rename one of them"
            )));
        }
    }
    Ok(())
}

impl Document<'_> {
    /// Writes the statements and tables for `families`.
    ///
    /// # Errors
    ///
    /// Fails if the polynomials to multiply out are past the limits, if `style` has an invalid
    /// caption, label or environment, if two things would have one name, or if a template or the
    /// output fails.
    pub fn families(
        &mut self,
        style: &Style,
        families: &[Family],
        presentation: &Presentation,
    ) -> Result<()> {
        // Polynomials that are too large are refused before any is multiplied out.
        WrittenOut::size(presentation.detail, families)?;
        let is_table = Layout::or_default(presentation.layout, families.len() > 1) == Layout::Table;
        let periods = || families.chunk_by(|family, next| family.period() == next.period());
        let mut expander = Expander::default();
        let are_least = families.iter().all(|family| family.solution_number() == 1);
        if is_table && presentation.are_classes && are_least && periods().count() > 1 {
            return self.several_periods(style, families, presentation, &mut expander);
        }
        let groups: Vec<&[Family]> = match (is_table, presentation.is_of_periods) {
            (true, _) => overview::groups(families).collect(),
            (false, true) => periods().collect(),
            (false, false) => vec![families],
        };
        for (group, number) in groups.iter().zip(1..) {
            let suffix = if presentation.is_of_periods { group[0].period() } else { number };
            let style = if groups.len() == 1 { style.clone() } else { style.part(suffix) };
            let lists_classes =
                presentation.is_of_periods && presentation.layout == Some(Layout::Families);
            if is_table && (group.len() > 1 || families.len() == 1 || presentation.is_of_periods) {
                self.overview(&style, group, number, presentation, &mut expander)?;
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
                }
                // A label would give every statement a number.
                if lists_classes && style.environment.is_none() {
                    family_style.labels.clear();
                }
                self.single(&family_style, family, presentation, &mut expander)?;
            }
        }
        Ok(())
    }

    /// Writes the statement of one family.
    fn single(
        &mut self,
        style: &Style,
        family: &Family,
        presentation: &Presentation,
        expander: &mut Expander,
    ) -> Result<()> {
        let names = &presentation.content.names;
        // With fixed quotients, the values of F in ascending order say more than a polynomial in t0.
        let letters = Letters::new(names, []);
        let in_order = family
            .in_ascending_order(&letters.unused("kjm"))
            .filter(|_| presentation.detail == Detail::Compact && !presentation.are_classes);
        let converse = match presentation.are_classes {
            true => shared::partition(std::slice::from_ref(family), &letters),
            false => in_order.is_some().then(|| shared::all_with_these_quotients(family, &letters)),
        };
        let family = in_order.as_ref().unwrap_or(family);
        let reading = Reading::for_paper(family, presentation.detail);
        names.check_against(prose::variables(&reading))?;
        require_distinct(prose::variables(&reading))?;
        let letters = Letters::new(names, prose::variables(&reading))
            .typeset(&reading.period)
            .with_convergents();
        let is_written_out = presentation.detail == Detail::Results && !reading.results.is_empty();
        let detail = if is_written_out { Detail::Compact } else { presentation.detail };
        let polynomials = WrittenOut::new(detail, family, expander)?;
        let is_whole_period = presentation.are_classes && converse.is_some();
        let hypotheses = Hypotheses::of(&reading);
        let single =
            Single { family, reading, hypotheses, letters, polynomials, converse, is_whole_period };
        self.family(style, single, presentation)
    }

    /// Writes one group of families as an overview: the statement that they share, a table with a
    /// row for each, and then any polynomials that are multiplied out. The group is the fragment's
    /// `number`th.
    fn overview(
        &mut self,
        style: &Style,
        families: &[Family],
        number: usize,
        presentation: &Presentation,
        expander: &mut Expander,
    ) -> Result<()> {
        require_distinct(overview::variables(families))?;
        let setting = presentation.setting(style);
        let Overview { title, lead, mut table } =
            Overview::new(families, setting, || Ok(families.iter().map(Summary::of).collect()))?;
        let table_style = style.of_table(|| format!("tab:{}-{number}", presentation.label_suffix));
        let (cited, letters) = (tables(&table_style.labels[..1]), setting.letters(families));
        match lead {
            Lead::Shared(shared) => {
                self.theorem_of_period(&style.of_theorem(), &shared, cited, &letters)?;
                if style.has_proofs {
                    self.proof_of_shared(&shared, &[&table], None, &letters)?;
                }
            }
            Lead::ClaimForEachRow(claim) if style.environment.is_some() || style.has_proofs => {
                self.open(&style.of_theorem(), &title)?;
                self.text(&phrase!["Each row of ", cited, claim])?;
                self.close(style)?;
                table.caption =
                    "The integers with given partial quotients, and the solutions of their Pell equations.".into();
                if style.has_proofs {
                    let letters = setting.letters_of_values(families);
                    add_continuants(&mut table, families, &letters);
                    self.proof_of_rows(families, &letters)?;
                }
            }
            Lead::ClaimForEachRow(_) => {}
        }
        self.cited_table(
            CitedTable { families, table, style: table_style },
            presentation.detail,
            &letters,
            expander,
        )
    }

    /// Writes one theorem for the parity `classes` of several periods, and a table for each period. The
    /// shortest periods have too few rows for tables of their own, so they share one.
    fn several_periods(
        &mut self,
        style: &Style,
        classes: &[Family],
        presentation: &Presentation,
        expander: &mut Expander,
    ) -> Result<()> {
        /// The longest period that shares its table with the shorter ones.
        const LONGEST_SHARING: usize = 4;
        let (setting, content) = (presentation.setting(style), presentation.content);
        content.names.check_against(overview::variables(classes))?;
        require_distinct(overview::variables(classes))?;
        let (summaries, letters) =
            (Vec::from_iter(classes.iter().map(Summary::of)), setting.letters(classes));
        let shared = Shared::new(classes, &summaries, setting, &letters);
        let periods_of =
            |classes: &[Family]| classes[0].period()..=classes[classes.len() - 1].period();
        let (mut cited, mut later_summaries) = (Vec::new(), &summaries[..]);
        for families in classes.chunk_by(|class, next| {
            class.period() == next.period() || next.period() <= LONGEST_SHARING
        }) {
            let summaries = later_summaries.split_off(..families.len()).unwrap_or_default();
            let style = style.parts(periods_of(families));
            let style =
                style.of_table(|| format!("tab:{}-{}", presentation.label_suffix, cited.len() + 1));
            cited.push(CitedTable {
                families,
                table: Table::under(&shared, families, summaries, setting, &letters),
                style,
            });
        }
        let mut theorem_style = style.parts(periods_of(classes));
        theorem_style.labels.splice(..0, style.labels.clone());
        let labels = Vec::from_iter(cited.iter().map(|table| table.style.labels[0].clone()));
        self.theorem_of_periods(
            &theorem_style.of_theorem(),
            classes[0].period(),
            &shared,
            tables(&labels),
            &letters,
        )?;
        if style.has_proofs {
            let tables = Vec::from_iter(cited.iter().map(|cited| &cited.table));
            self.proof_of_shared(&shared, &tables, Some(any_length(&letters)), &letters)?;
        }
        cited
            .into_iter()
            .try_for_each(|table| self.cited_table(table, presentation.detail, &letters, expander))
    }

    /// Writes a table of families, and then the polynomials of each row that `detail` multiplies out.
    fn cited_table(
        &mut self,
        cited: CitedTable,
        detail: Detail,
        letters: &Letters,
        expander: &mut Expander,
    ) -> Result<()> {
        let CitedTable { families, table: Table { columns, caption, .. }, style } = cited;
        let row = |index: usize| {
            columns.iter().map(|column| TableCell::of(&column.cells[index])).collect()
        };
        let headings =
            columns.iter().map(|column| Heading::new(&column.heading, column.alignment)).collect();
        self.table(&style, headings, (0..families.len()).map(row).collect(), &caption, letters)?;
        for (family, row) in families.iter().zip(1usize..).filter(|_| detail != Detail::Compact) {
            let polynomials = WrittenOut::new(detail, family, expander)?;
            let variables = letters.variables_of(family);
            let equations = written_out(&polynomials, &variables, letters);
            if !equations.is_empty() {
                self.open(&Style::default(), &Phrase::default())?;
                self.text(&phrase![format!("In row {row} of "), tables(&style.labels[..1]), ","])?;
                self.equations(&equations, '.')?;
                self.close(&Style::default())?;
            }
        }
        Ok(())
    }

    /// Writes the table of the parity classes of one period: the number of each class, and the
    /// parities of its quotients.
    fn table_of_classes(&mut self, style: &Style, classes: &[Family]) -> Result<()> {
        let cell = |text: Option<String>| TableCell::number(text.unwrap_or_default());
        let row = |family: &Family| {
            vec![
                cell(family.class().map(|class| class.to_string())),
                cell(family.parity().map(ToString::to_string)),
            ]
        };
        let mut rows: Vec<&Family> = classes.iter().collect();
        rows.dedup_by_key(|family| family.parity());
        let period = classes[0].period();
        let (form, periods) = (classes[0].form(), shared::periods(period, period));
        let are_all = form.class_count(period, classes[0].limits())? == rows.len().into();
        let caption = prose::parities_caption(form, &periods, are_all);
        let headings =
            [Field::Class, Field::Parity].map(|field| Heading::of(field, &Letters::default()));
        self.table(
            style,
            headings.into(),
            rows.into_iter().map(row).collect(),
            &caption,
            &Letters::default(),
        )
    }
}
