//! All four levels with cards and wind, beside one 2048×1920 shaded picture. Each is the whole command.
//!
//! Species may be named after `--`; with none, it takes them all.

mod support;

fn main() {
    support::exports_beside(
        "-o tree{lod}.glb --cards --wind",
        "-o tree.png --shaded --size 2048x1920",
    );
}
