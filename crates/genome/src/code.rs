//! The text code: a genome short enough to paste into a chat.
//!
//! After the prefix comes URL-safe Base64 of a zlib stream. The stream holds the genome's JSON
//! without genes, a zero byte, then for each gene a 16-bit hash of its name and its value.

use crate::{Error, FORMAT_VERSION, Genome, text};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde_json::{Map, Value};

/// In place of a count of decimals, this marks a value stored as its raw bits.
const RAW: u64 = 7;

impl Genome {
    pub fn to_code(&self) -> String {
        let mut head: Map<String, Value> =
            serde_json::from_str(&self.to_json()).expect("a genome is a JSON object");
        head.retain(|key, _| !["format", "version", "genes"].contains(&key.as_str()));
        let mut bytes = Value::Object(head).to_string().into_bytes();
        bytes.push(0);
        for (gene, value) in self.genes().filter(|(gene, value)| *value != gene.neutral) {
            bytes.extend(tag(gene.name));
            let mut packed = pack(value);
            while packed >= 0x80 {
                bytes.push(packed as u8 | 0x80);
                packed >>= 7;
            }
            bytes.push(packed as u8);
        }
        let squeezed = miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 9);
        format!("{}{}", prefix(self.format_version()), URL_SAFE_NO_PAD.encode(squeezed))
    }

    /// Whether some text is meant as a code, sound or not.
    pub fn is_code(text: &str) -> bool {
        let rest = text.trim_start_matches(is_wrapping).strip_prefix("cultivar");
        rest.and_then(|rest| rest.split_once(':'))
            .is_some_and(|(version, _)| version.parse::<u32>().is_ok())
    }

    /// Reads a code. Line breaks and quotes that a mail or chat program added are ignored.
    pub fn from_code(code: &str) -> Result<Self, Error> {
        text::check_size(code.len())?;
        let damaged = || Error::new("this code is cut short or damaged; copy it again");
        let code: String = code.chars().filter(|c| !is_wrapping(*c)).collect();
        let body = (1..=FORMAT_VERSION).find_map(|version| code.strip_prefix(&prefix(version)));
        let body = body.ok_or_else(|| match Self::is_code(&code) {
            true => Error::new("this code is too new; update Cultivar"),
            false => Error::new("not a plant code, which starts with \"cultivar1:\" or the like"),
        })?;
        let squeezed = URL_SAFE_NO_PAD.decode(body).map_err(|_| damaged())?;
        let bytes =
            miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&squeezed, text::MAX_BYTES)
                .map_err(|error| {
                    text::check_size(error.output.len() + 1).err().unwrap_or_else(damaged)
                })?;
        let end = bytes.iter().position(|byte| *byte == 0).ok_or_else(damaged)?;
        let mut head: Map<String, Value> =
            serde_json::from_slice(&bytes[..end]).map_err(|_| damaged())?;
        head.insert("format".into(), "cultivar-genome".into());
        head.insert("version".into(), 1.into());
        let mut genome = Self::from_json(&Value::Object(head).to_string())?;
        let mut rest = &bytes[end + 1..];
        while let Some((wanted, after)) = rest.split_first_chunk::<2>() {
            let gene = genome.plan.genes().iter().find(|gene| tag(gene.name) == *wanted);
            let gene = gene.ok_or_else(|| {
                Error::new("this code has a gene that is too new; update Cultivar")
            })?;
            let length =
                after.iter().take(9).position(|byte| *byte < 0x80).ok_or_else(damaged)? + 1;
            let packed =
                after[..length].iter().rfold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
            genome.set(gene.name, unpack(packed))?;
            rest = &after[length..];
        }
        Ok(genome)
    }
}

fn prefix(version: u32) -> String {
    format!("cultivar{version}:")
}

fn is_wrapping(c: char) -> bool {
    c.is_whitespace() || "\"'`".contains(c)
}

/// FNV-1a, folded to two bytes. Names, unlike table positions, never change.
fn tag(name: &str) -> [u8; 2] {
    let hash = text::fnv_1a(name);
    ((hash ^ hash >> 16) as u16).to_le_bytes()
}

/// Digits, then a sign bit, then three bits for the count of decimals.
fn pack(value: f32) -> u64 {
    (0..RAW)
        .map(|decimals| {
            let digits =
                (f64::from(value.abs()) * 10_u32.pow(decimals as u32) as f64).round() as u64;
            digits << 4 | u64::from(value < 0.0) << 3 | decimals
        })
        .find(|packed| unpack(*packed) == value)
        .unwrap_or(u64::from(value.to_bits()) << 4 | RAW)
}

fn unpack(packed: u64) -> f32 {
    let (digits, sign) = (packed >> 4, if packed & 8 == 0 { 1.0 } else { -1.0 });
    match packed & 7 {
        RAW => f32::from_bits(digits as u32),
        decimals => (sign * digits as f64 / f64::from(10_u32.pow(decimals as u32))) as f32,
    }
}

#[cfg(test)]
mod tests {
    use crate::Plan;
    use std::collections::HashSet;

    #[test]
    fn no_two_genes_of_a_plan_share_a_tag() {
        for plan in Plan::all() {
            let tags: HashSet<_> = plan.genes().iter().map(|gene| super::tag(gene.name)).collect();
            assert_eq!(tags.len(), plan.genes().len(), "{plan:?}");
        }
    }
}
