//! One tree from its settings to its mesh, beside EZ-Tree's "Oak Large" and at as many triangles.
//!
//! EZ-Tree runs under Node: `npm ci --prefix benches/ez-tree` first.

mod support;

use cultivar_growth::{Growth, grow};
use cultivar_mesh::Mesh;
use std::process::Command;
use support::{eye::median, spread, time};

/// EZ-Tree's triangles, and its median milliseconds for `generate()`.
fn ez_tree() -> Result<(f32, f32), String> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ez-tree/time.mjs");
    let output =
        Command::new("node").arg(script).output().map_err(|error| format!("node: {error}"))?;
    serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

fn main() {
    let (triangles, their_ms) = ez_tree().unwrap_or_else(|error| {
        panic!("cannot run EZ-Tree; try `npm ci --prefix benches/ez-tree`\n{error}")
    });
    println!("{:<18}{triangles:>9} triangles{their_ms:>8.2} ms", "EZ-Tree Oak Large");
    let mut gains = Vec::new();
    for species in cultivar::species::all() {
        let plant = || grow(&species.genome, &Growth::default());
        let (within, whole) =
            (|| Mesh::within(&plant(), triangles as usize).expect("room"), || Mesh::new(&plant()));
        let (count, ms) = (within().triangle_count(), time(11, within));
        println!(
            "{:<18}{count:>9} triangles{ms:>8.2} ms; with no limit{:>9} in{:>7.2} ms",
            species.name,
            whole().triangle_count(),
            time(11, whole)
        );
        // A plant that needs fewer triangles has an easier job, so it is not compared.
        if count as f32 >= 0.95 * triangles {
            gains.push((species.name, their_ms / ms));
        }
    }
    let all = || gains.iter().map(|(_, gain)| *gain);
    println!(
        "EZ-Tree's time over ours, for the {} species that fill its triangles: {}",
        gains.len(),
        spread(all())
    );
    let oak = gains.iter().find(|(name, _)| *name == "oak").expect("an oak").1;
    println!("speedup: oak {oak:.1} median species {:.1}", median(all()));
}
