//! Reads a population file: a header, then one event to a line.

use crate::{
    Error, Event, Population,
    header::{self, Header, START_BYTES},
    write_whole,
};
use cultivar_genome::text::Encoding;
use serde::de::IgnoredAny;
use serde_json::Value;
use std::{
    fs::File,
    io::{Cursor, Read, Seek},
    path::{Path, PathBuf},
};

pub(crate) const MAX_BYTES: u64 = 1 << 30;

/// A population file's contents, and what a writer needs to carry on from them.
pub(crate) struct Contents {
    pub population: Population,
    pub notices: Vec<String>,
    pub header: Header,
    pub encoding: Encoding,
    /// The bytes that hold whole events.
    pub sound_bytes: u64,
    /// What follows them: the start of a line that a crash cut short.
    pub torn: Vec<u8>,
    pub ends_in_newline: bool,
}

/// Reads a population with any notices, even while another process is writing to it.
pub fn read(path: &Path) -> Result<(Population, Vec<String>), Error> {
    let contents = contents(&mut File::open(path).map_err(Error::io(path))?, path)?;
    Ok((contents.population, contents.notices))
}

/// Reads a population that is already in memory. `path` is only its name in messages, and no
/// recovered copy is written.
pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<Population, Error> {
    Ok(parse_all(Cursor::new(bytes), bytes.len() as u64, path, |_, _| None)?.population)
}

pub(crate) fn contents(file: &mut File, path: &Path) -> Result<Contents, Error> {
    let length = file.metadata().map_err(Error::io(path))?.len();
    parse_all(file, length, path, recover)
}

/// The header, and the bytes that were read to find it.
fn start(mut file: impl Read + Seek, path: &Path) -> Result<(Header, Vec<u8>), Error> {
    let mut bytes = Vec::new();
    file.rewind()
        .and_then(|()| file.take(START_BYTES).read_to_end(&mut bytes))
        .map_err(Error::io(path))?;
    let header = Header::parse(&bytes).map_err(|fault| Error::refused(path, fault.to_string()))?;
    Ok((header, bytes))
}

fn parse_all(
    mut file: impl Read + Seek,
    length: u64,
    path: &Path,
    recover: fn(&Population, &Path) -> Option<PathBuf>,
) -> Result<Contents, Error> {
    if length > MAX_BYTES {
        return Err(Error::refused(path, "larger than the limit of 1 GiB for a population"));
    }
    let (_, mut bytes) = start(&mut file, path)?;
    bytes.reserve(length as usize);
    (&mut file).take(MAX_BYTES).read_to_end(&mut bytes).map_err(Error::io(path))?;
    // A writer may have raised the version, and written lines that need it, since it was read.
    let (header, _) = start(&mut file, path)?;

    let encoding = Encoding::detect(&bytes);
    let (text, is_garbled) = encoding.decode(&bytes);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    };
    let mut population = Population::empty();
    let (mut damage, mut torn_line) = (None, None);
    let lines = text.split_inclusive('\n').zip(1..).filter(|(line, _)| header::has_content(line));
    for (line, number) in lines.skip(1) {
        let applied = match parse(line) {
            Err(error) if !line.ends_with('\n') && !error.is_data() => {
                torn_line = Some(number);
                break;
            }
            Err(error) if is_of_a_later_release(line, &error) => {
                let cause = format!(
                    "line {number}: {}. If that line was not edited, this population is too new; \
                     update Cultivar. The file is untouched",
                    without_line(&error)
                );
                return Err(Error::refused(path, cause));
            }
            Err(error) => Err(without_line(&error)),
            Ok(_) if is_garbled && line.contains('\u{fffd}') => {
                Err("this is not UTF-8 or UTF-16 text".into())
            }
            Ok(event) if damage.is_some() => {
                population.salvage(event);
                Ok(())
            }
            Ok(event) => population.apply(event).map_err(|invalid| {
                parse(line).into_iter().for_each(|event| population.salvage(event));
                invalid.to_string()
            }),
        };
        damage = damage.or(applied.err().map(|cause| (number, cause)));
    }
    if let Some((line, cause)) = damage {
        return Err(Error::Damaged {
            path: path.into(),
            line,
            cause,
            recovered: recover(&population, path),
        });
    }
    if population.steps().is_empty() {
        return Err(Error::refused(path, "line 2: the first generation is missing or cut short"));
    }
    let [newline, carriage_return] = ["\n", "\r"].map(|ending| encoding.encode(ending));
    let whole_lines = bytes
        .chunks(newline.len())
        .rposition(|unit| unit == newline || unit == carriage_return)
        .map_or(0, |unit| (unit + 1) * newline.len());
    let sound =
        if torn_line.is_some() { whole_lines } else { bytes.len() - bytes.len() % newline.len() };
    let notice = |line: usize| {
        format!(
            "{}: line {line} was cut short, by a crash or by a write still under way, and is set aside",
            path.display()
        )
    };
    Ok(Contents {
        population,
        notices: torn_line.map(notice).into_iter().collect(),
        header,
        encoding,
        sound_bytes: sound as u64,
        torn: bytes[sound..].to_vec(),
        ends_in_newline: sound == whole_lines,
    })
}

fn parse(line: &str) -> serde_json::Result<Event> {
    serde_json::from_str(line).or_else(|error| {
        // The slow way, for a line in which someone has changed the letter case.
        let mut value: Value = serde_json::from_str(line)?;
        lower_case(&mut value);
        serde_json::from_value(value).map_err(|_| error)
    })
}

/// Whether a line is sound, but has a version or a word that this release does not know: an event,
/// key, operator, plan or gene. Recovering round it would drop work that a later release can read.
fn is_of_a_later_release(line: &str, error: &serde_json::Error) -> bool {
    let message = error.to_string();
    (message.starts_with("unknown ") || message.starts_with("this genome is too new"))
        && !line.contains('\u{fffd}')
        && serde_json::from_str::<IgnoredAny>(line).is_ok()
}

fn lower_case(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(lower_case),
        Value::Object(map) => {
            *map = std::mem::take(map)
                .into_iter()
                .map(|(key, value)| (key.to_lowercase(), value))
                .collect();
            map.iter_mut()
                .filter(|(key, _)| !["name", "picture"].contains(&key.as_str()))
                .for_each(|(_, value)| lower_case(value));
        }
        Value::String(text) => *text = text.to_lowercase(),
        _ => {}
    }
}

/// serde counts lines within the one line that it was given.
fn without_line(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let cause: String = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause)
        .chars()
        .take(300)
        .collect();
    if error.line() == 1 { format!("{cause} (column {})", error.column()) } else { cause }
}

/// Writes what was read beside the damaged file. It overwrites nothing, and repeats no copy.
fn recover(population: &Population, path: &Path) -> Option<PathBuf> {
    population.steps().first()?;
    let mut bytes = Vec::new();
    population.write_to(&mut bytes).ok()?;
    let mut names = (1..100).map(|n| {
        path.with_extension(if n == 1 {
            "recovered.jsonl".into()
        } else {
            format!("recovered-{n}.jsonl")
        })
    });
    let copy = names
        .find(|copy| !copy.exists() || std::fs::read(copy).is_ok_and(|there| there == bytes))?;
    (copy.exists() || write_whole(&copy, false, |out| out.write_all(&bytes)).is_ok())
        .then_some(copy)
}
