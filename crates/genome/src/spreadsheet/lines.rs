//! Splits a saved sheet into lines of cells.

use super::numbers;
use crate::text::Encoding;

/// A line with something in it, and its number as a spreadsheet shows it.
pub(super) struct Line {
    pub number: usize,
    pub cells: Vec<String>,
}

/// The lines, and whichever separator gives the most rows of numbers.
pub(super) fn split(bytes: &[u8]) -> (Vec<Line>, u8) {
    // A legacy code page does no harm to titles and notes. Where it does harm, an error says so.
    let text = Encoding::detect(bytes).decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    [b',', b';', b'\t']
        .map(|separator| (split_at(&text, separator), separator))
        .into_iter()
        .max_by_key(|(lines, _)| lines.iter().filter(|line| line.numbers() >= 2).count())
        .unwrap_or_default()
}

fn split_at(text: &str, separator: u8) -> Vec<Line> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let line = |record: csv::StringRecord| {
        // The reader's position is before any empty lines that it skipped.
        let position = record.position()?;
        let skipped =
            text.as_bytes()[position.byte() as usize..].iter().take_while(|b| **b == b'\n');
        let number = position.line() as usize + skipped.count();
        let line = Line { number, cells: record.iter().map(|cell| cell.trim().into()).collect() };
        // A chat or a Markdown file puts a fence round a table.
        (line.filled().count() > 0 && !line.cell(0).starts_with("```")).then_some(line)
    };
    reader.records().flatten().filter_map(line).collect()
}

impl Line {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn numbers(&self) -> usize {
        self.filled().filter(|cell| numbers::is_number(cell)).count()
    }

    pub fn place(&self, index: usize) -> String {
        format!("row {}, column {}", self.number, index + 1)
    }

    /// A `#` starts a comment, but also a failed formula in every language: `#N/A`, `#NV`, `#ЗНАЧ!`.
    pub fn is_comment(&self) -> bool {
        self.filled().next().is_some_and(|first| first.starts_with('#')) && !self.starts_in_error()
    }

    fn starts_in_error(&self) -> bool {
        let is_error = |cell: &str| {
            cell.strip_prefix('#').is_some_and(|rest| {
                !rest.is_empty() && !rest.contains(' ') && !numbers::is_number(rest)
            })
        };
        let mut cells = self.filled();
        cells.next().is_some_and(|first| {
            is_error(first)
                && (first.ends_with(['!', '?'])
                    || first == "#N/A"
                    || cells.any(|cell| is_error(cell) || numbers::is_number(cell)))
        })
    }

    /// A row that starts with a number is data even if the rest of it is bad, and must be reported.
    pub fn is_data(&self) -> bool {
        let is_wide = self.filled().count() >= 4;
        !self.is_comment()
            && (self.numbers() >= 2
                || (is_wide && (numbers::is_number(self.cell(0)) || self.starts_in_error())))
    }
}
