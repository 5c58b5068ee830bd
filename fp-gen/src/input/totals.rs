//! Rows that sum up a column, which a spreadsheet exports along with the data.

use fp_core::BigInt;

/// The words, in lower case, with which spreadsheets in several languages label a total.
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

/// Whether a row holds a D or sums up the rows above it.
pub(super) enum RowKind {
    /// The row holds a D.
    Data,
    /// The row could be a D or a total. It is read as a D, with a note.
    Doubtful,
    /// The row is a total, and is skipped.
    Total,
}

/// The running sum of a column, by which a row with its total is recognised.
#[derive(Default)]
pub(super) struct Totals {
    /// The sum of the values that have been read as D.
    sum: BigInt,
    /// How many values are in the sum.
    rows: usize,
}

impl Totals {
    /// Returns whether a row is a total, and adds its `value` to the sum unless it is.
    /// `cells[position]` holds the value, and `is_last` tells whether no data follows the row.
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
            let fewest_summands = if is_named { 2 } else { 3 };
            let has_enough_rows = self.rows >= fewest_summands;
            if is_sum && has_enough_rows && is_last() { RowKind::Doubtful } else { RowKind::Data }
        };
        if !matches!(verdict, RowKind::Total) {
            self.sum += value;
            self.rows += 1;
        }
        verdict
    }
}

/// Returns whether a cell labels a total: it has at most two words, and one is in [`LABELS`].
fn is_label(cell: &str) -> bool {
    let words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_known = |word: &str| LABELS.contains(&word.to_lowercase().as_str());
    words.clone().count() <= 2 && words.into_iter().any(is_known)
}
