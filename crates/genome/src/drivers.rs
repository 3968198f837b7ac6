use crate::{Error, text};
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hasher};

pub(crate) const MAX_ROWS: usize = 10_000;
/// Keeps every sum over a table far from the largest `f32`.
const MAX_VALUE: f32 = 1e6;
pub(crate) const COLUMNS: [&str; 9] =
    ["dr", "dphi+", "dphi-", "dtheta+", "dtheta-", "width", "red", "green", "blue"];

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
}

/// A driver table: the functions of the genetic equation, given row by row.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Drivers {
    columns: Vec<&'static str>,
    rows: Vec<Vec<f32>>,
    #[serde(skip)]
    pub(crate) fingerprint: u64,
}

/// Checks one cell of the column with this name.
pub(crate) fn check_cell(column: &str, value: f32) -> Result<f32, Error> {
    let (low, high) = match column {
        "red" | "green" | "blue" => (0.0, 255.0),
        "width" => (0.0, MAX_VALUE),
        _ => (-MAX_VALUE, MAX_VALUE),
    };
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
    pub(crate) fn new(given: &[&'static str], rows: &[Vec<f32>]) -> Result<Self, Error> {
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
        Ok(drivers)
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
        Self::new(&columns, &stored.rows)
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
        let to_byte = if greatest(&at[6..]) > 1.0 { 1.0 } else { 255.0 };
        let fill = |row: &Vec<f32>| {
            let [dr, phi, phi_minus, theta, theta_minus, width, colour @ ..] =
                at.map(|i| i.map(|i| row[i]));
            let pair = |plus: Option<f32>, minus: Option<f32>| {
                let plus = plus.unwrap_or(0.0);
                [plus, minus.unwrap_or(-plus)]
            };
            let painted = colour.iter().any(Option::is_some);
            DriverRow {
                dr: dr.unwrap_or(0.0),
                dphi_rad: pair(phi, phi_minus),
                dtheta_rad: pair(theta, theta_minus),
                width: width.filter(|_| widest > 0.0).map(|width| width / widest),
                colour: painted
                    .then(|| colour.map(|part| (part.unwrap_or(0.0) * to_byte + 0.5) as u8)),
            }
        };
        self.rows.iter().map(fill).collect()
    }
}
