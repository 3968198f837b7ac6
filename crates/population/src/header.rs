//! The first line of a population file, which says what release can read the rest.

use cultivar_genome::{
    FORMAT_VERSION,
    text::{self, Encoding},
};
use serde_json::value::RawValue;
use std::{collections::HashMap, ops::Range};

const FORMAT: &str = "cultivar-population";
/// The header lies within this many bytes of the start.
pub(crate) const START_BYTES: u64 = 4096;

pub(crate) fn line(version: u32) -> String {
    format!("{{\"format\":\"{FORMAT}\",\"version\":{version}}}\n")
}

/// Blank lines and comments are passed over.
pub(crate) fn has_content(line: &str) -> bool {
    !line.trim().is_empty() && !text::is_remark(line)
}

/// Whether a file that starts with these bytes is meant as a population.
pub fn is_population(start: &[u8]) -> bool {
    !matches!(Header::parse(start), Err(Fault::Missing))
}

#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub version: u32,
    /// The bytes of the file that spell the version.
    pub place: Range<usize>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("line 1: not a population, which starts with {}", line(1).trim())]
    Missing,
    #[error("line 1: \"version\" must be a whole number from 1 to {FORMAT_VERSION}")]
    Version,
    #[error(
        "line 1: this population is too new: it is version {0}, and this Cultivar reads up to \
         version {FORMAT_VERSION}; update Cultivar"
    )]
    TooNew(f64),
}

impl Header {
    pub fn parse(start: &[u8]) -> Result<Self, Fault> {
        let encoding = Encoding::detect(start);
        let text = encoding.decode(start).0.to_ascii_lowercase();
        let first = text
            .split(['\n', '\r'])
            .find(|line| has_content(line))
            .unwrap_or_default()
            .trim_start();
        let keys: HashMap<String, &RawValue> =
            serde_json::from_str(first).map_err(|_| Fault::Missing)?;
        let format =
            keys.get("format").and_then(|raw| serde_json::from_str::<String>(raw.get()).ok());
        if format.is_none_or(|format| format != FORMAT) {
            return Err(Fault::Missing);
        }
        let spelling = keys.get("version").ok_or(Fault::Version)?.get();
        let version: f64 = serde_json::from_str(spelling).map_err(|_| Fault::Version)?;
        if version > f64::from(FORMAT_VERSION) {
            return Err(Fault::TooNew(version));
        }
        if version < 1.0 || version.fract() != 0.0 {
            return Err(Fault::Version);
        }
        let mark = encoding.encode("\u{feff}");
        let before = &text[..spelling.as_ptr().addr() - text.as_ptr().addr()];
        let from =
            encoding.encode(before).len() + if start.starts_with(&mark) { mark.len() } else { 0 };
        Ok(Self { version: version as u32, place: from..from + encoding.encode(spelling).len() })
    }

    /// Another version, padded to fill [`Self::place`] so that nothing else in the file moves.
    pub fn spelling(&self, version: u32, encoding: Encoding) -> Vec<u8> {
        let width = self.place.len() / encoding.encode(" ").len();
        encoding.encode(&format!("{version:<width$}"))
    }
}
