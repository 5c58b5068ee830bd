//! Lines of cells between tabs, as a text table. Columns only ever widen, and where they do depends
//! on the rows alone, so the output is the same on every run.

use crate::latex::{Column, Kind};

/// Rows that are measured together, unless they are streamed.
const BLOCK: usize = 1000;
/// A longer cell sticks out instead of widening its column.
const WIDEST: usize = 48;

pub(super) struct Aligner {
    /// The width of each column, and whether it is set flush right.
    columns: Vec<(usize, bool)>,
    is_streaming: bool,
    waiting: Vec<u8>,
    waiting_rows: usize,
    out: Vec<u8>,
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').map(|line| &line[..line.len() - 1])
}

fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte == b'\t').map(|cell| if cell.is_empty() { b"-" } else { cell })
}

impl Aligner {
    pub fn new(columns: &[Column]) -> Self {
        let columns =
            columns.iter().map(|column| (column.key.len(), column.kind == Kind::Number)).collect();
        Self { columns, is_streaming: false, waiting: Vec::new(), waiting_rows: 0, out: Vec::new() }
    }

    pub fn stream(&mut self, widest: &[u8]) {
        self.is_streaming = true;
        lines(widest).for_each(|line| self.measure(line));
    }

    /// Takes whole lines, and returns those that are ready.
    pub fn push(&mut self, bytes: &[u8]) -> &[u8] {
        self.out.clear();
        for line in lines(bytes) {
            if self.is_streaming {
                self.set(line);
                continue;
            }
            self.measure(line);
            self.waiting.extend(line.iter().chain(b"\n"));
            self.waiting_rows += 1;
            if self.waiting_rows == BLOCK {
                self.set_waiting();
            }
        }
        &self.out
    }

    pub fn flush(&mut self) -> &[u8] {
        self.out.clear();
        self.set_waiting();
        &self.out
    }

    fn set_waiting(&mut self) {
        self.waiting_rows = 0;
        lines(&std::mem::take(&mut self.waiting)).for_each(|line| self.set(line));
    }

    fn measure(&mut self, line: &[u8]) {
        for ((width, _), cell) in self.columns.iter_mut().zip(cells(line)) {
            *width = cell.len().min(WIDEST).max(*width);
        }
    }

    fn set(&mut self, line: &[u8]) {
        let mut gap = 0;
        for (&(width, flush_right), cell) in self.columns.iter().zip(cells(line)) {
            let padding = width.saturating_sub(cell.len());
            self.out.resize(self.out.len() + gap + if flush_right { padding } else { 0 }, b' ');
            self.out.extend_from_slice(cell);
            gap = 2 + if flush_right { 0 } else { padding };
        }
        self.out.push(b'\n');
    }
}
