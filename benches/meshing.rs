//! Triangles a second, beside EZ-Tree's "Oak Large". Both figures include growing the tree.
//!
//! EZ-Tree runs under Node: `npm ci --prefix benches/ez-tree` first.

mod support;

use cultivar_growth::{Growth, grow};
use cultivar_mesh::Mesh;
use std::process::Command;
use support::{eye::median, time};

/// EZ-Tree's triangles, and its median milliseconds for `generate()`.
fn ez_tree() -> Result<(f32, f32), String> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ez-tree/time.mjs");
    let output =
        Command::new("node").arg(script).output().map_err(|error| format!("node: {error}"))?;
    serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

fn main() {
    let mut rates = Vec::new();
    for species in cultivar::species::all().iter().filter(|one| one.is_founder) {
        let mesh = || Mesh::new(&grow(&species.genome, &Growth::default()));
        let (triangles, ms) = (mesh().triangle_count(), time(11, mesh));
        rates.push((species.name, triangles as f32 / ms / 1000.0));
        println!(
            "{:<18}{triangles:>9} triangles{ms:>8.2} ms{:>7.1} million a second",
            species.name,
            triangles as f32 / ms / 1000.0
        );
    }
    let (triangles, ms) = ez_tree().unwrap_or_else(|error| {
        panic!("cannot run EZ-Tree; try `npm ci --prefix benches/ez-tree`\n{error}")
    });
    let theirs = triangles / ms / 1000.0;
    println!(
        "{:<18}{triangles:>9} triangles{ms:>8.2} ms{theirs:>7.1} million a second",
        "EZ-Tree Oak Large"
    );
    let oak = rates.iter().find(|(name, _)| *name == "oak").expect("an oak").1;
    println!(
        "speedup: oak {:.1} median species {:.1}",
        oak / theirs,
        median(rates.iter().map(|(_, rate)| *rate)) / theirs
    );
}
