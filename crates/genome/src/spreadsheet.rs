//! Driver tables as spreadsheets save them.

use crate::{
    Drivers, Error, Genome, Plan,
    drivers::{self, COLUMNS},
    text::{self, Encoding},
};
use std::sync::Arc;

/// The coat that a table starts with: bare, slim and warm at the tips.
const COAT: [(&str, f32); 11] = [
    ("leaves", 0.0),
    ("thickness", 0.016),
    ("pipe_power", 2.6),
    ("wood_lightness", 0.42),
    ("wood_chroma", 0.11),
    ("wood_hue", 15.0),
    ("dip", 0.95),
    ("dip_lightness", 0.74),
    ("dip_chroma", 0.15),
    ("dip_hue", 50.0),
    ("bark_depth", 0.15),
];

/// A line with something in it, and its number as a spreadsheet shows it.
struct Line {
    number: usize,
    cells: Vec<String>,
}

impl Genome {
    /// Reads a tab, comma or semicolon table into a coral genome, with any warnings.
    pub fn from_table(bytes: &[u8]) -> Result<(Self, Vec<String>), Error> {
        text::check_size(bytes.len())?;
        // Only titles and notes can hold other characters, so a legacy code page does no harm.
        let text =
            Encoding::detect(bytes).decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
        let lines = [b'\t', b';', b',']
            .map(|separator| split(&text, separator))
            .into_iter()
            .rev()
            .max_by_key(|lines| lines.iter().filter(|line| line.numbers() >= 2).count())
            .unwrap_or_default();
        let mut warnings = Vec::new();
        let (mut columns, body) = find_columns(&lines, &mut warnings)?;
        // Rows count the steps, so s is checked like any column and then dropped.
        columns.sort_by_key(|(_, name)| *name != "s");
        let steps = columns.partition_point(|(_, name)| *name == "s");
        if body.len() > drivers::MAX_ROWS {
            return Err(drivers::too_many_rows());
        }
        let read_row = |line: &Line| -> Result<Vec<f32>, Error> {
            let cells = columns.iter().map(|(index, name)| line.cell(*index, name));
            Ok(cells.collect::<Result<Vec<f32>, Error>>()?.split_off(steps))
        };
        let rows: Vec<Vec<f32>> = body.iter().map(read_row).collect::<Result<_, _>>()?;
        let names: Vec<&str> = columns[steps..].iter().map(|(_, name)| *name).collect();
        let mut genome = Self::new(Plan::named("coral")?);
        genome.drivers = Some(Arc::new(Drivers::new(&names, &rows)?));
        for (name, value) in COAT {
            genome.set(name, value)?;
        }
        if names.iter().any(|name| COLUMNS[6..].contains(name)) {
            genome.set("dip", 0.0)?;
        }
        Ok((genome, warnings))
    }
}

fn split(text: &str, separator: u8) -> Vec<Line> {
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
        let cells: Vec<String> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        let first = cells.iter().find(|cell| !cell.is_empty())?;
        (!first.starts_with('#') || first.ends_with(['!', '?']) || first == "#N/A")
            .then_some(Line { number, cells })
    };
    reader.records().flatten().filter_map(line).take(2 * drivers::MAX_ROWS).collect()
}

type Columns = Vec<(usize, &'static str)>;

/// The place and name of each column that we use, and the lines that hold their numbers.
fn find_columns<'a>(
    lines: &'a [Line],
    warnings: &mut Vec<String>,
) -> Result<(Columns, &'a [Line]), Error> {
    // A row that starts with a number is data even if the rest of it is bad, and must be reported.
    let is_data = |line: &Line| {
        line.numbers() >= 2 || (line.filled() >= 4 && number(&line.cells[0]).is_some())
    };
    let first_numbers = lines.iter().position(is_data).ok_or_else(|| {
        Error::new("not a genome, population or driver table: it has no rows of numbers")
    })?;
    let is_header =
        |line: &Line| line.cells.iter().filter_map(|cell| column_named(cell)).count() >= 2;
    let Some(at) = lines[..first_numbers].iter().rposition(is_header) else {
        let body = &lines[first_numbers..];
        if let Some(names) = lines[..first_numbers].last().filter(|line| line.filled() >= 4) {
            warnings.push(format!(
                "row {}: no known column names; reading the columns as s, dr, dphi+, dphi-",
                names.number
            ));
        }
        let margin =
            body.iter().filter_map(|line| line.cells.iter().position(|c| !c.is_empty())).min();
        return Ok(((margin.unwrap_or(0)..).zip(["s", "dr", "dphi+", "dphi-"]).collect(), body));
    };
    let mut columns = Vec::new();
    for (index, cell) in lines[at].cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        match column_named(cell) {
            Some(name) => columns.push((index, name)),
            None => warnings.push(format!(
                "{}; the column is ignored",
                Error::unknown("column", cell, COLUMNS).at(lines[at].place(index))
            )),
        }
    }
    Ok((columns, &lines[at + 1..]))
}

fn column_named(cell: &str) -> Option<&'static str> {
    let name = cell.to_lowercase().replace(['φ', 'ϕ'], "phi").replace(['θ', 'ϑ'], "theta");
    let name = name.replace(['−', '–'], "-").replace([' ', '_', '\u{a0}'], "");
    COLUMNS.into_iter().chain(["s"]).find(|known| *known == name)
}

fn number(cell: &str) -> Option<f32> {
    let plain = cell.replace(',', ".").replace(['−', '–'], "-");
    plain.parse().ok().filter(|number: &f32| number.is_finite())
}

impl Line {
    fn numbers(&self) -> usize {
        self.cells.iter().filter_map(|cell| number(cell)).count()
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn place(&self, index: usize) -> String {
        format!("row {}, column {}", self.number, index + 1)
    }

    fn cell(&self, index: usize, name: &str) -> Result<f32, Error> {
        let cell = self.cells.get(index).map_or("", String::as_str);
        match number(cell) {
            Some(value) => drivers::check_cell(name, value),
            None if cell.is_empty() => {
                Err(Error::new(format!("{name} is empty; it needs a number")))
            }
            None => {
                Err(Error::new(format!("{name} is {}, which is not a number", text::quoted(cell))))
            }
        }
        .map_err(|error| error.at(self.place(index)))
    }
}
