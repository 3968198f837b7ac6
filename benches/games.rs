//! All four levels with cards and wind, beside one 2048×1920 shaded picture. Each is the whole command.
//!
//! Species may be named after `--`; with none, it takes them all.

mod support;

use std::process::{Command, Stdio};
use support::{spread, time_each};

fn main() {
    let named: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (folder, mut ratios) = (tempfile::tempdir().expect("a folder"), Vec::new());
    for name in cultivar::species::all().iter().map(|species| species.name) {
        if !named.is_empty() && !named.iter().any(|wanted| wanted == name) {
            continue;
        }
        let export = |flags: &str| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_cultivar"));
            command.args(["export", name]).args(flags.split(' ')).current_dir(&folder);
            assert!(command.stdout(Stdio::null()).status().expect("it runs").success());
        };
        let [levels, picture] = time_each(
            3,
            [&mut || export("-o tree{lod}.glb --cards --wind"), &mut || {
                export("-o tree.png --shaded --size 2048x1920")
            }],
        );
        println!(
            "{name:<18}levels{levels:>6.0} ms, picture{picture:>6.0} ms:{:>5.2}",
            levels / picture
        );
        ratios.push(levels / picture);
    }
    println!("the levels' time over the picture's: {}", spread(ratios));
}
