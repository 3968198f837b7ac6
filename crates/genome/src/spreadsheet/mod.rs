//! Driver tables as spreadsheets save them.

mod header;
mod lines;
mod numbers;

use crate::{
    Drivers, Error, Genome, Plan,
    drivers::{self, COLOURS, DIRECTIONS},
    text,
};
use header::{Column, LIGHT, Layout, STEP};
use lines::Line;
use numbers::{Doubt, Notation};
use std::sync::Arc;

/// Columns that matter on few rows, and may be empty on the rest.
const SPARSE: [&str; 5] = ["branch", "branch angle", "branch direction", "repeats", "repeat from"];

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

impl Genome {
    /// Reads a tab, comma or semicolon table into a coral genome, with any warnings.
    pub fn from_table(bytes: &[u8]) -> Result<(Self, Vec<String>), Error> {
        text::check_size(bytes.len())?;
        let ((lines, separator), mut warnings) = (lines::split(bytes), Vec::new());
        let mut layout = Layout::of(&lines, &mut warnings)?;
        layout.columns.sort_by_key(|column| column.name != STEP);
        warnings.extend(doubts(&layout, separator));
        let body: Vec<&Line> = layout.body.iter().filter(|line| !line.is_comment()).collect();
        if body.len() > drivers::MAX_ROWS {
            return Err(drivers::too_many_rows());
        }
        let columns = &layout.columns;
        let cells =
            body.iter().flat_map(|line| columns.iter().map(|column| line.cell(column.index)));
        let notation = Notation::of(cells);
        let read_row =
            |line: &&Line| columns.iter().map(|one| value(line, one, &notation)).collect();
        let mut rows: Vec<Vec<f32>> = body.iter().map(read_row).collect::<Result<_, _>>()?;
        let mut names: Vec<&str> = columns.iter().map(|column| column.name).collect();
        apply_light(&names, &mut rows);
        while let Some(spent) = names.iter().position(|name| [STEP, LIGHT].contains(name)) {
            names.remove(spent);
            rows.iter_mut().for_each(|row| _ = row.remove(spent));
        }
        let place = |row: usize, name: &str| match columns.iter().find(|one| one.name == name) {
            Some(column) => body[row].place(column.index),
            None => format!("row {}", body[row].number),
        };
        let mut genome = Self::new(Plan::named("coral")?);
        genome.drivers = Some(Arc::new(Drivers::new(&names, &rows, &place)?));
        for (name, value) in COAT {
            genome.set(name, value)?;
        }
        if names.iter().any(|name| COLOURS.contains(name)) {
            genome.set("dip", 0.0)?;
        }
        // Such tables give their widths for a pen, and stay wide out to their finest branches.
        if names.contains(&"branch") && names.contains(&"width") {
            genome.set("thickness", 0.004)?;
        }
        Ok((genome, warnings))
    }
}

/// What is read, but perhaps not as it was meant.
fn doubts(layout: &Layout<'_>, separator: u8) -> Vec<String> {
    let mut doubts = Vec::new();
    let mut hidden = layout.body.iter().filter(|line| line.is_comment() && line.numbers() >= 2);
    if let Some(first) = hidden.next() {
        let more = match hidden.count() {
            0 => String::new(),
            more => format!(", as are {more} more"),
        };
        doubts.push(format!("row {}: it starts with #, so it is left out{more}", first.number));
    }
    if let Some(header) = layout.header {
        let is_long = |line: &&Line| line.is_data() && !line.cell(header.cells.len()).is_empty();
        if let Some(line) = layout.body.iter().find(is_long).filter(|_| separator == b',') {
            doubts.push(format!(
                "row {}: it has more cells than the header; a number with a comma in it needs quotes",
                line.number
            ));
        }
        let has = |name: &str| layout.columns.iter().any(|column| column.name == name);
        let idle = ["branch angle", "branch direction", "repeat from"]
            .into_iter()
            .filter(|name| has(name));
        doubts.extend(idle.filter(|_| !has("repeats")).map(|name| {
            format!("row {}: \"{name}\" has no effect without a \"repeats\" column", header.number)
        }));
    }
    doubts
}

fn value(line: &Line, column: &Column, notation: &Notation) -> Result<f32, Error> {
    let (cell, name) = (line.cell(column.index), column.name);
    let is = |what: &str| Err(Error::new(format!("{name} is {}, {what}", text::quoted(cell))));
    match notation.value(cell) {
        _ if cell.is_empty() && SPARSE.contains(&name) => Ok(0.0),
        _ if cell.is_empty() => Err(Error::new(format!("{name} is empty; it needs a number"))),
        _ if name == "branch direction" => {
            let letters = cell.to_uppercase().replace("RL", "LR");
            match DIRECTIONS.iter().position(|known| *known == letters) {
                Some(code) => Ok(code as f32),
                None if cell == "0" => Ok(0.0),
                None => is("and must be L, R or LR"),
            }
        }
        // A formula that is meant to reach 255 may pass it by a little.
        Ok(255.0..256.0) if COLOURS.contains(&name) => Ok(255.0),
        Ok(number) => drivers::check_cell(name, number * column.scale),
        Err(Doubt::Either(one, other)) => is(&format!(
            "which could be {one} or {other}; write it without thousands separators, and use one decimal mark"
        )),
        Err(Doubt::NotANumber) if header::is_garbled(cell) => {
            is(&format!("which is not a number; {}", header::ENCODING_HINT))
        }
        Err(Doubt::NotANumber) => is("which is not a number"),
    }
    .map_err(|error| error.at(line.place(column.index)))
}

/// Multiplies the colours by their light. They then run to 1, so that a dark table stays dark.
fn apply_light(names: &[&str], rows: &mut [Vec<f32>]) {
    let Some(light) = names.iter().position(|name| *name == LIGHT) else { return };
    let colours: Vec<usize> = (0..names.len()).filter(|i| COLOURS.contains(&names[*i])).collect();
    let runs_to_255 = rows.iter().any(|row| colours.iter().any(|i| row[*i] > 1.0));
    for row in rows {
        let gain = row[light] / if runs_to_255 { 255.0 } else { 1.0 };
        colours.iter().for_each(|i| row[*i] = (row[*i] * gain).clamp(0.0, 1.0) + 0.0);
    }
}
