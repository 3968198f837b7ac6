//! The picture that a population's plants are to resemble.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::sync::Arc;

/// The format version that brought targets.
pub(crate) const SINCE: u32 = 2;

/// A small copy of a picture, and what the person has said about where its tree is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Target {
    /// A PNG or JPEG file.
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub picture: Arc<[u8]>,
    /// The left, top, width and height of a box round the tree, in the copy's pixels.
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    pub frame: Option<[u16; 4]>,
    /// Later ones lie over earlier ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub strokes: Vec<Stroke>,
}

/// One stroke of a brush that says "tree" or "not tree", in the copy's pixels.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stroke {
    pub tree: bool,
    pub radius: u8,
    pub points: Vec<[u16; 2]>,
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<[u8]>, D::Error> {
    let bytes = STANDARD.decode(String::deserialize(deserializer)?);
    bytes.map(Arc::from).map_err(|_| de::Error::custom("\"picture\" is not Base64"))
}
