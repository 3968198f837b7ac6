//! Text as people save it. Every reader of users' files decodes through here.

use crate::Error;
use std::borrow::Cow;

/// The most bytes that a genome, a driver table or a text code may hold.
pub const MAX_BYTES: usize = 1 << 20;

/// How a text file stores its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Goes by the byte-order mark or, without one, by the zero bytes of UTF-16.
    pub fn detect(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] | [1..=127, 0, _, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..=127, 0, _, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    /// The text without its byte-order mark, and whether any bytes had to be replaced.
    pub fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
        }
        .decode_with_bom_removal(bytes)
    }

    /// The bytes that continue a file in this encoding.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.as_bytes().to_vec(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Decodes UTF-8 or UTF-16. A legacy code page is refused, as guessing would garble names.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let (text, replaced) = Encoding::detect(bytes).decode(bytes);
    if replaced {
        let before = text.split('\u{fffd}').next().unwrap_or_default();
        return Err(Error::new("this is not UTF-8 or UTF-16 text; save it as UTF-8")
            .at(format!("line {}", before.matches('\n').count() + 1)));
    }
    Ok(text)
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_BYTES {
        return Err(Error::new("larger than the limit of 1 MiB for a genome or driver table"));
    }
    Ok(())
}

/// Whether a line is a comment, or the fence that a chat or Markdown file puts round a listing.
#[doc(hidden)]
pub fn is_remark(line: &str) -> bool {
    ["//", "#", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// JSON with spaces for its comments, fences and trailing commas, so that every line keeps its number.
#[doc(hidden)]
pub fn without_comments(json: &str) -> String {
    let json = json.replace("\r\n", "\n").replace('\r', "\n");
    let lines = json
        .split('\n')
        .map(|line| if is_remark(line) && !line.contains("*/") { "" } else { line });
    let json = lines.collect::<Vec<&str>>().join("\n");
    let mut bytes = json.clone().into_bytes();
    // It stops at a stray slash, which is then the JSON reader's to report.
    if json_strip_comments::strip_slice(&mut bytes).is_err() {
        return json;
    }
    json.match_indices('\n').for_each(|(at, _)| bytes[at] = b'\n');
    String::from_utf8(bytes).unwrap_or(json)
}

/// The 32-bit FNV-1a hash. Stored codes depend on it.
#[doc(hidden)]
pub fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// Whether a typed name means `known`: letter case, and spaces or hyphens for `_`, do not matter.
pub fn same_name(typed: &str, known: &str) -> bool {
    let fold = |byte: u8| match byte {
        b' ' | b'-' => b'_',
        other => other.to_ascii_lowercase(),
    };
    typed.trim().bytes().map(fold).eq(known.bytes().map(fold))
}

/// The known name that is spelled most like `typed`.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |name: &str| {
        strsim::normalized_damerau_levenshtein(&typed, name) + strsim::sorensen_dice(&typed, name)
    };
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// A user's text made safe and short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("{start:?}{more}")
}
