//! Numbers as spreadsheets write them: with a decimal point or comma, and perhaps grouped.

/// What else stands between groups of three digits.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a cell is worth with a decimal point, and with a decimal comma.
fn readings(cell: &str) -> [Option<f32>; 2] {
    let cell = cell.replace(['−', '–'], "-");
    [read(&cell, '.', ','), read(&cell, ',', '.')]
}

pub(super) fn is_number(cell: &str) -> bool {
    readings(cell) != [None, None]
}

fn read(cell: &str, decimal: char, group: char) -> Option<f32> {
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let groups: Vec<&str> = whole.split(|c| c == group || GROUP_MARKS.contains(&c)).collect();
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group));
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    let point = if cell.contains(decimal) { "." } else { "" };
    let plain = format!("{}{point}{fraction}", groups.concat());
    plain.parse().ok().filter(|number: &f32| number.is_finite())
}

/// Why a cell has no one value.
pub(super) enum Doubt {
    NotANumber,
    Either(f32, f32),
}

/// The decimal marks that a table is seen to use, which settle a cell such as "1,200".
pub(super) struct Notation {
    has_points: bool,
    has_commas: bool,
}

impl Notation {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut has_points, mut has_commas) = (false, false);
        for cell in cells {
            has_points |= matches!(readings(cell), [Some(_), None]);
            has_commas |= matches!(readings(cell), [None, Some(_)]);
        }
        Self { has_points, has_commas }
    }

    pub fn value(&self, cell: &str) -> Result<f32, Doubt> {
        match readings(cell) {
            [None, None] => Err(Doubt::NotANumber),
            [Some(only), None] | [None, Some(only)] => Ok(only),
            [Some(point), Some(comma)] => match (self.has_points, self.has_commas) {
                _ if point == comma => Ok(point),
                (true, false) => Ok(point),
                (false, true) => Ok(comma),
                (false, false) if cell.contains('.') => Ok(point),
                _ => Err(Doubt::Either(point, comma)),
            },
        }
    }
}
