//! A table with repeats, unrolled. Which row comes next does not depend on a branch's side, so all
//! branches of one level take the same rows, and the table becomes a plain list.

use crate::{
    DriverRow, Drivers, Error,
    drivers::{MAX_VALUE, Place},
};

/// The most steps from the root to a tip. Growth counts them in 16 bits.
const MAX_STEPS: usize = 60_000;

/// What a branch does from one fork to the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Each `dr` is a length here, and no longer a ratio.
    pub steps: Vec<DriverRow>,
    /// How the branches of the next stretch start, if there is one.
    pub fan: Option<Fan>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fan {
    pub branches: f32,
    /// Between neighbours.
    pub angle_rad: f32,
    /// A branch starts at each angle for each of these: 1 follows the + columns, and -1 the −.
    pub sides: &'static [f32],
}

/// `None` for a table with no repeats.
pub(crate) fn unroll(drivers: &Drivers, place: Place<'_>) -> Result<Option<Vec<Stretch>>, Error> {
    let Some(mut repeats) = drivers.column("repeats") else { return Ok(None) };
    let rows = drivers.rows();
    let needed = |name: &str| {
        let missing = || Error::new(format!("a table with \"repeats\" needs a \"{name}\" column"));
        drivers.column(name).ok_or_else(missing)
    };
    let (branches, repeat_from) = (needed("branch")?, needed("repeat from")?);
    let (angles, directions) = (drivers.column("branch angle"), drivers.column("branch direction"));
    let fault = |row: usize, column: &str, cause: &str| Error::new(cause).at(place(row, column));

    let (mut course, mut taken, mut dr, mut next) = (Vec::new(), 0, 1.0, 0);
    let mut load = |row: usize| {
        (dr, taken) = (dr * rows[row].dr, taken + 1);
        if dr.abs() > MAX_VALUE {
            let cause = "with repeats each dr is a ratio, and the steps grow past 1,000,000 here";
            return Err(fault(row, "dr", cause));
        }
        if taken > MAX_STEPS {
            return Err(fault(row, "repeats", "the repeats pass the limit of 60,000 steps here"));
        }
        Ok((row, DriverRow { dr, ..rows[row] }))
    };
    while next < rows.len() {
        let (mut steps, (mut row, mut step)) = (Vec::new(), load(next)?);
        while branches[row] == 0.0 && next < rows.len() {
            if repeats[next] > 0.0 {
                repeats[next] -= 1.0;
                if repeat_from[next] as usize >= rows.len() {
                    let cause = format!("repeat from must be a row from 0 to {}", rows.len() - 1);
                    return Err(fault(next, "repeat from", &cause));
                }
                next = repeat_from[next] as usize;
            }
            steps.push(step);
            (row, step) = load(next)?;
            next += 1;
        }
        // A branch that starts on a fork draws nothing, and its own branches start after it.
        next += usize::from(steps.is_empty());
        let fan = || {
            let sides: &[f32] = match directions.as_ref().map(|codes| codes[row] as u8) {
                Some(0) => return Err(fault(row, "branch direction", "a fork needs L, R or LR")),
                Some(1) => &[-1.0],
                Some(2) | None => &[1.0],
                Some(_) => &[-1.0, 1.0],
            };
            let angle_rad = angles.as_ref().map_or(0.0, |angles| angles[row]);
            Ok(Fan { branches: branches[row], angle_rad, sides })
        };
        course.push(Stretch { steps, fan: (next < rows.len()).then(fan).transpose()? });
    }
    Ok(Some(course))
}
