use crate::{Error, Stretch, course, text};
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hasher};

pub(crate) const MAX_ROWS: usize = 10_000;
/// Keeps every sum over a table far from the largest `f32`.
pub(crate) const MAX_VALUE: f32 = 1e6;
pub(crate) const COLUMNS: [&str; 14] = [
    "dr",
    "dphi+",
    "dphi-",
    "dtheta+",
    "dtheta-",
    "width",
    "red",
    "green",
    "blue",
    "branch",
    "branch angle",
    "branch direction",
    "repeats",
    "repeat from",
];
pub(crate) const COLOURS: [&str; 3] = ["red", "green", "blue"];
/// The columns from here on came with format version 2.
const FIRST_ACCESSORY: usize = 9;
/// A branch direction is stored as its place here.
pub(crate) const DIRECTIONS: [&str; 4] = ["", "L", "R", "LR"];

/// Names the place of a cell in a message, given its row from 0 and its column's name.
pub(crate) type Place<'a> = &'a dyn Fn(usize, &str) -> String;

/// One step of the genetic equation. Pairs hold the + branch's value, then the − branch's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DriverRow {
    pub dr: f32,
    pub dphi_rad: [f32; 2],
    pub dtheta_rad: [f32; 2],
    /// As a share of the table's greatest width.
    pub width: Option<f32>,
    pub colour: Option<[u8; 3]>,
    /// Whether a + branch, and a − branch, forks here.
    pub forks: [bool; 2],
}

/// A driver table: the functions of the genetic equation, given row by row.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Drivers {
    columns: Vec<&'static str>,
    rows: Vec<Vec<f32>>,
    #[serde(skip)]
    pub(crate) fingerprint: u64,
}

pub(crate) fn is_angle(column: &str) -> bool {
    column.starts_with("dphi") || column.starts_with("dtheta") || column == "branch angle"
}

/// Checks one cell of the column with this name.
pub(crate) fn check_cell(column: &str, value: f32) -> Result<f32, Error> {
    let (low, high) = match column {
        "red" | "green" | "blue" => (0.0, 255.0),
        "width" => (0.0, MAX_VALUE),
        "branch" => (0.0, 100.0),
        "branch direction" => (0.0, 3.0),
        "repeats" | "repeat from" => (0.0, MAX_ROWS as f32),
        _ => (-MAX_VALUE, MAX_VALUE),
    };
    if value.fract() != 0.0 && COLUMNS[FIRST_ACCESSORY..].contains(&column) && !is_angle(column) {
        return Err(Error::new(format!("{column} is {value}, and must be a whole number")));
    }
    if (low..=high).contains(&value) {
        return Ok(value + 0.0);
    }
    Err(Error::new(format!("{column} is {value}, outside its range of {low} to {high}")))
}

pub(crate) fn too_many_rows() -> Error {
    Error::new("more rows than the limit of 10,000 for a driver table")
}

impl Drivers {
    /// Takes rows of checked cells, and puts the columns in their usual order.
    pub(crate) fn new(
        given: &[&'static str],
        rows: &[Vec<f32>],
        place: Place<'_>,
    ) -> Result<Self, Error> {
        if let Some(missing) = COLUMNS[..2].iter().find(|name| !given.contains(name)) {
            return Err(Error::new(format!("a driver table needs a \"{missing}\" column")));
        }
        if rows.len() < 2 {
            return Err(Error::new("a driver table needs at least two rows of numbers"));
        }
        let order: Vec<usize> = COLUMNS
            .iter()
            .filter_map(|name| given.iter().position(|other| other == name))
            .collect();
        if order.len() < given.len() {
            return Err(Error::new("a column of the driver table is named twice"));
        }
        let rows: Vec<Vec<f32>> =
            rows.iter().map(|row| order.iter().map(|i| row[*i]).collect()).collect();
        let columns: Vec<&str> = order.iter().map(|i| given[*i]).collect();
        let mut hasher = DefaultHasher::new();
        hasher.write(columns.concat().as_bytes());
        rows.iter().flatten().for_each(|value| hasher.write_u32(value.to_bits()));
        let drivers = Self { columns, rows, fingerprint: hasher.finish() };
        // The table is stored in a genome, which has to open again with its genes and indents.
        let stored = serde_json::to_string(&drivers).map_or(0, |json| json.len());
        text::check_size(stored + 5 * drivers.rows.len() + 8192)?;
        course::unroll(&drivers, place)?;
        Ok(drivers)
    }

    pub(crate) fn format_version(&self) -> u32 {
        1 + u32::from(self.columns.iter().any(|name| COLUMNS[FIRST_ACCESSORY..].contains(name)))
    }

    pub(crate) fn column(&self, name: &str) -> Option<Vec<f32>> {
        let index = self.columns.iter().position(|other| *other == name)?;
        Some(self.rows.iter().map(|row| row[index]).collect())
    }

    /// For a table with repeats: what a branch does between forks, from the trunk to the tips.
    #[doc(hidden)]
    pub fn course(&self) -> Option<Vec<Stretch>> {
        course::unroll(self, &|_, _| String::new()).expect("it was checked when it was read")
    }

    pub(crate) fn from_value(value: &serde_json::Value) -> Result<Self, Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Stored {
            columns: Vec<String>,
            rows: Vec<Vec<f32>>,
        }
        let mut stored =
            Stored::deserialize(value).map_err(|error| Error::new(format!("drivers: {error}")))?;
        if stored.rows.len() > MAX_ROWS {
            return Err(too_many_rows());
        }
        let known = |name: &String| {
            let found = COLUMNS.into_iter().find(|known| name.eq_ignore_ascii_case(known));
            found.ok_or_else(|| Error::unknown("driver column", name, COLUMNS))
        };
        let columns: Vec<&str> = stored.columns.iter().map(known).collect::<Result<_, _>>()?;
        for (index, row) in stored.rows.iter_mut().enumerate() {
            let in_row = |cause: String| Error::new(format!("driver row {}: {cause}", index + 1));
            if row.len() != columns.len() {
                return Err(in_row(format!("{} values for {} columns", row.len(), columns.len())));
            }
            for (value, column) in row.iter_mut().zip(&columns) {
                *value = check_cell(column, *value).map_err(|error| in_row(error.to_string()))?;
            }
        }
        Self::new(&columns, &stored.rows, &|row, _| format!("driver row {}", row + 1))
    }

    /// The rows with every driver filled in.
    ///
    /// A missing − column mirrors its + column. Colours run to 1, or to 255 if any is above 1.
    pub fn rows(&self) -> Vec<DriverRow> {
        let at = COLUMNS.map(|name| self.columns.iter().position(|other| *other == name));
        let greatest = |columns: &[Option<usize>]| {
            let cells = columns.iter().flatten().flat_map(|i| self.rows.iter().map(|row| row[*i]));
            cells.fold(0.0, f32::max)
        };
        let widest = greatest(&at[5..6]);
        let to_byte = if greatest(&at[6..FIRST_ACCESSORY]) > 1.0 { 1.0 } else { 255.0 };
        let fill = |row: &Vec<f32>| {
            let [dr, phi, phi_minus, theta, theta_minus, width, red, green, blue, branch, ..] =
                at.map(|i| i.map(|i| row[i]));
            let pair = |plus: Option<f32>, minus: Option<f32>| {
                let plus = plus.unwrap_or(0.0);
                [plus, minus.unwrap_or(-plus)]
            };
            let (colour, dphi_rad) = ([red, green, blue], pair(phi, phi_minus));
            let painted = colour.iter().any(Option::is_some);
            DriverRow {
                dr: dr.unwrap_or(0.0),
                dphi_rad,
                dtheta_rad: pair(theta, theta_minus),
                width: width.filter(|_| widest > 0.0).map(|width| width / widest),
                colour: painted
                    .then(|| colour.map(|part| (part.unwrap_or(0.0) * to_byte + 0.5) as u8)),
                forks: dphi_rad.map(|dphi| branch.map_or(dphi == 0.0, |branch| branch != 0.0)),
            }
        };
        self.rows.iter().map(fill).collect()
    }
}
