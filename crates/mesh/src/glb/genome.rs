//! Finds genomes in a glTF file, whichever program saved it last.

use serde::Deserialize;
use serde_json::Value;
use std::io::{self, Read};

pub(super) const KEY: &str = "cultivar-genome";
/// Our own JSON chunk holds a genome of at most 1 MiB twice, escaped, and little else.
const MOST_JSON_BYTES: u32 = 8 << 20;

/// All else is passed over, so that embedded buffers are not copied.
#[derive(Deserialize)]
struct Document {
    asset: Holder,
    #[serde(default)]
    nodes: Vec<Holder>,
}

#[derive(Deserialize)]
struct Holder {
    #[serde(default)]
    extras: Value,
}

/// The different genome texts in a glTF document: the asset's, then those of its nodes.
pub fn genomes_in_gltf(json: &[u8]) -> io::Result<Vec<String>> {
    let Document { asset, nodes } = serde_json::from_slice(json)?;
    let mut genomes: Vec<String> = Vec::new();
    for holder in [asset].iter().chain(&nodes) {
        let genome = holder.extras[KEY].as_str();
        let is_new = |genome: &&str| !genomes.iter().any(|known| known == genome);
        genomes.extend(genome.filter(is_new).map(String::from));
    }
    Ok(genomes)
}

/// The same for a GLB file. Reads only its first chunk.
pub fn genomes_in_glb(mut file: impl Read) -> io::Result<Vec<String>> {
    let mut header = [0; 20];
    file.read_exact(&mut header)?;
    let length = u32::from_le_bytes([header[12], header[13], header[14], header[15]]);
    if length > MOST_JSON_BYTES {
        return Err(io::Error::other("its JSON chunk is past the limit of 8 MiB"));
    }
    let mut text = Vec::new();
    file.take(length.into()).read_to_end(&mut text)?;
    genomes_in_gltf(&text)
}

/// The genome text that [`write_glb`](crate::write_glb) stored, if this GLB file has one. Reads only
/// its first chunk.
pub fn genome_in_glb(file: impl Read) -> io::Result<Option<String>> {
    Ok(genomes_in_glb(file)?.into_iter().next())
}
