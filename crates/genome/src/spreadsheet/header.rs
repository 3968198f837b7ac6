//! Finds which column is which, in what units, and where the numbers start.

use super::{lines::Line, numbers};
use crate::{
    Error,
    drivers::{COLUMNS, is_angle},
    text,
};

/// Counts the rows. It is checked like any column, and then dropped.
pub(super) const STEP: &str = "s";
/// Multiplies the colour.
pub(super) const LIGHT: &str = "l";
const SHORT_COLOURS: [(&str, &str); 3] = [("r", "red"), ("g", "green"), ("b", "blue")];
pub(super) const ENCODING_HINT: &str =
    "it looks garbled by an old text encoding, so save the table as UTF-8";

pub(super) struct Column {
    pub index: usize,
    pub name: &'static str,
    /// Turns its numbers into radians or metres.
    pub scale: f32,
}

pub(super) struct Layout<'a> {
    pub header: Option<&'a Line>,
    pub columns: Vec<Column>,
    pub body: &'a [Line],
}

impl<'a> Layout<'a> {
    pub fn of(lines: &'a [Line], warnings: &mut Vec<String>) -> Result<Self, Error> {
        let first_numbers = lines.iter().position(Line::is_data).ok_or_else(|| {
            Error::new("not a genome, population or driver table: it has no rows of numbers")
        })?;
        let (above, body) = lines.split_at(first_numbers);
        above.iter().try_for_each(refuse_garbled)?;
        let is_plain = |line: &Line| !line.is_comment() && names(line).flatten().count() >= 2;
        // NumPy writes its header as a comment. Other comments may well mention a column.
        let is_commented = |line: &Line| {
            COLUMNS[..2].iter().all(|needed| names(line).any(|name| name == Some(needed)))
        };
        match above.iter().rposition(is_plain).or(above.iter().rposition(is_commented)) {
            Some(at) => Self::by_header(&lines[at], &lines[at + 1..], warnings),
            None => Ok(Self::by_position(above, body, warnings)),
        }
    }

    fn by_position(above: &[Line], body: &'a [Line], warnings: &mut Vec<String>) -> Self {
        if let Some(names) = above.last().filter(|line| line.filled().count() >= 4) {
            warnings.push(format!(
                "row {}: no known column names; reading the columns as s, dr, dphi+, dphi-",
                names.number
            ));
        }
        let rows = body.iter().filter(|line| !line.is_comment());
        let margin = rows.filter_map(|line| line.cells.iter().position(|c| !c.is_empty())).min();
        let column = |(index, name)| Column { index, name, scale: 1.0 };
        let columns = (margin.unwrap_or(0)..).zip([STEP, "dr", "dphi+", "dphi-"]).map(column);
        Self { header: None, columns: columns.collect(), body }
    }

    fn by_header(
        header: &'a Line,
        mut body: &'a [Line],
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let mut columns = Vec::new();
        for (index, name) in names(header).enumerate() {
            let title = title(header.cell(index)).0;
            match name {
                Some(name) => columns.push(Column { index, name, scale: 1.0 }),
                // A column with no name, or with a number at its head, is scratch work.
                None if title.is_empty() || numbers::is_number(title) => {}
                None => warnings.push(format!(
                    "{}; the column is ignored",
                    Error::unknown("column", title, COLUMNS).at(header.place(index))
                )),
            }
        }
        let is_units = |line: &&Line| {
            let units =
                || columns.iter().map(|column| (column.name, unit(line.cell(column.index))));
            let is_known =
                |(name, unit): (&str, String)| !unit.is_empty() && scale(name, &unit).is_some();
            // Dashes stand for no unit.
            !line.is_data() && (units().any(is_known) || units().all(|(_, unit)| unit.is_empty()))
        };
        let units = body.first().filter(is_units);
        body = &body[usize::from(units.is_some())..];
        let has_ratios = columns.iter().any(|column| column.name == "repeats");
        for Column { index, name, scale: to_usual } in &mut columns {
            let (line, given) = match units.filter(|line| !line.cell(*index).is_empty()) {
                Some(line) => (line, line.cell(*index)),
                None => (header, title(header.cell(*index)).1),
            };
            if is_angle(name) || (*name == "dr" && !has_ratios) {
                *to_usual = scale(name, &unit(given))
                    .ok_or_else(|| unknown_unit(name, given).at(line.place(*index)))?;
            }
        }
        Ok(Self { header: Some(header), columns, body })
    }
}

/// A heading without a comment's `#`, and any unit that follows it in brackets.
fn title(cell: &str) -> (&str, &str) {
    let cell = cell.trim_start_matches('#').trim_start();
    cell.find(['(', '[']).map_or((cell, ""), |at| (cell[..at].trim_end(), &cell[at..]))
}

fn folded(title: &str) -> String {
    let name = title.to_lowercase().replace(['φ', 'ϕ'], "phi").replace(['θ', 'ϑ'], "theta");
    name.replace(['−', '–'], "-").replace([' ', '_', '\u{a0}'], "")
}

/// What each cell of a line names. One letter is a colour only where all three are there.
fn names(line: &Line) -> impl Iterator<Item = Option<&'static str>> {
    let titles: Vec<String> = line.cells.iter().map(|cell| folded(title(cell).0)).collect();
    let has = |name: &str| titles.iter().any(|title| title == name);
    let mut known: Vec<(String, &str)> =
        COLUMNS.into_iter().chain([STEP]).map(|name| (folded(name), name)).collect();
    if SHORT_COLOURS.iter().all(|(letter, _)| has(letter)) {
        known.extend(SHORT_COLOURS.map(|(letter, name)| (letter.into(), name)));
    }
    if SHORT_COLOURS.iter().all(|(letter, name)| has(letter) || has(name)) {
        known.push((LIGHT.into(), LIGHT));
    }
    titles.into_iter().map(move |title| Some(known.iter().find(|(own, _)| *own == title)?.1))
}

/// Whether some text has lost a character to a code page, or is UTF-8 that was read as one.
pub(super) fn is_garbled(text: &str) -> bool {
    text.contains(['\u{fffd}', 'Î', 'Ï', 'â', 'Â'])
}

/// A φ, θ or − that a code page lacks becomes `?`. Ignoring such a column would grow another plant.
fn refuse_garbled(line: &Line) -> Result<(), Error> {
    let is_lost = |cell: &String| {
        let title = title(cell).0;
        title.starts_with(['d', 'D'])
            && title.chars().count() <= "dtheta???".len()
            && (title.contains('?') || is_garbled(title))
    };
    match line.cells.iter().position(is_lost).filter(|_| names(line).flatten().count() > 0) {
        Some(index) => Err(Error::new(format!(
            "unknown column {}; {ENCODING_HINT}, or name the columns dphi+, dphi-, dtheta+ and dtheta-",
            text::quoted(line.cell(index))
        ))
        .at(line.place(index))),
        None => Ok(()),
    }
}

fn unit(cell: &str) -> String {
    cell.trim_matches(['#', '(', ')', '[', ']', ' ', '-', '–', '—']).to_lowercase()
}

fn scale(column: &str, unit: &str) -> Option<f32> {
    match (is_angle(column), unit) {
        (_, "") | (true, "rad" | "radian" | "radians") => Some(1.0),
        (true, "deg" | "degree" | "degrees" | "°") => Some(1_f32.to_radians()),
        (false, "m" | "metre" | "metres" | "meter" | "meters") => Some(1.0),
        (false, "cm") => Some(0.01),
        (false, "mm") => Some(0.001),
        _ => None,
    }
}

fn unknown_unit(column: &str, given: &str) -> Error {
    let known = if is_angle(column) { "rad or deg" } else { "m, cm or mm" };
    let hint = if is_garbled(given) { format!("; {ENCODING_HINT}") } else { String::new() };
    Error::new(format!(
        "the unit of {column} is {}, and must be {known}{hint}",
        text::quoted(given)
    ))
}
