//! Rows that sum up a column, which a spreadsheet exports along with the data.

use fp_core::BigInt;

const LABELS: [&str; 24] = [
    "average",
    "celkem",
    "count",
    "ergebnis",
    "gesamt",
    "gesamtergebnis",
    "gesamtsumme",
    "mean",
    "razem",
    "soma",
    "somma",
    "somme",
    "subtotal",
    "sum",
    "suma",
    "summa",
    "summe",
    "totaal",
    "total",
    "totale",
    "totals",
    "totalt",
    "итого",
    "合計",
];

pub(super) enum RowKind {
    Data,
    /// It could be either, and is read.
    Doubtful,
    Total,
}

#[derive(Default)]
pub(super) struct Totals {
    sum: BigInt,
    rows: usize,
}

impl Totals {
    /// Judges a row by its value and its cells, of which `cells[position]` holds the value.
    pub fn judge(
        &mut self,
        value: &BigInt,
        cells: &[String],
        position: usize,
        is_last: impl Fn() -> bool,
    ) -> RowKind {
        let is_sum = self.rows > 0 && *value == self.sum;
        let (before, after) = cells.split_at(position);
        let verdict = if before.iter().any(|cell| is_label(cell)) {
            if is_sum || is_last() { RowKind::Total } else { RowKind::Doubtful }
        } else if is_sum && after.iter().any(|cell| is_label(cell)) {
            RowKind::Total
        } else {
            // Without a label, 2, 3, 5 is more likely a list than a sum.
            let is_named = before.first().is_some_and(|cell| !super::cell::is_numeric(cell));
            let is_telling = self.rows >= if is_named { 2 } else { 3 };
            if is_sum && is_telling && is_last() { RowKind::Doubtful } else { RowKind::Data }
        };
        if !matches!(verdict, RowKind::Total) {
            self.sum += value;
            self.rows += 1;
        }
        verdict
    }
}

fn is_label(cell: &str) -> bool {
    let words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_known = |word: &str| LABELS.contains(&word.to_lowercase().as_str());
    words.clone().count() <= 2 && words.into_iter().any(is_known)
}
