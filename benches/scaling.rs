//! What ten times the work costs in time and memory, and what a long history costs.
//!
//! Each job runs in a process of its own, so that its peak memory can be read.

mod support;

use cultivar_breeder::Request;
use cultivar_population::Store;
use std::{path::Path, process::Command};
use support::{eye::median, long_history, time};

/// Milliseconds and peak MB of a command, less those of a command that does nothing.
fn cost(args: &[String]) -> (f32, f32) {
    let run = |args: &[String]| {
        let once = || {
            let output = Command::new(std::env::current_exe().expect("our path"))
                .arg("--job")
                .args(args)
                .output()
                .expect("a process");
            let text = String::from_utf8_lossy(&output.stdout);
            let figures: Option<(f32, f32)> =
                text.lines().last().and_then(|line| serde_json::from_str(line).ok());
            figures
                .filter(|_| output.status.success())
                .unwrap_or_else(|| panic!("{args:?}: {}", String::from_utf8_lossy(&output.stderr)))
        };
        let runs = [once(), once(), once()];
        (median(runs.map(|run| run.0)), median(runs.map(|run| run.1)))
    };
    let (idle, busy) = (run(&["--version".into()]), run(args));
    (busy.0 - idle.0, busy.1 - idle.1)
}

/// `jobs` are a small command and one about ten times as large, each with its amount of work.
fn compare(what: &str, folder: &Path, jobs: [(usize, String); 2]) {
    let factor = jobs[1].0 as f32 / jobs[0].0 as f32;
    let [small, large] = jobs.map(|(_, line)| {
        cost(
            &line
                .split(' ')
                .map(|word| word.replace('%', &folder.to_string_lossy()))
                .collect::<Vec<_>>(),
        )
    });
    let per_ten = |small: f32, large: f32| large / small * 10.0 / factor;
    println!(
        "{what:<20}x{factor:<5.1}{:>6.0} to {:>5.0} ms{:>6.1} to {:>6.1} MB   per tenfold: time {:.1}, memory {:.1}",
        small.0,
        large.0,
        small.1,
        large.1,
        per_ten(small.0, large.0),
        per_ten(small.1, large.1)
    );
}

/// Plants with millions of segments, against the elm in a picture of the same size.
fn dense_plants(folder: &Path) {
    let dense = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/inputs/dense.json");
    let oak = "oak --set cutoff=0.001 --set branch_ratio=0.9";
    let plants = [
        (dense, ""),
        oak.split_once(' ').expect("words"),
        (dense, "--set leaf_size=0.2"),
        ("torus", "--set depth=5"),
    ];
    for picture in ["--size 256", "--size 256 --shaded", "--size 900"] {
        let ms = |source: &str, changes: &str| {
            let out = folder.join("a.png");
            let words = ["export", source, "-o", out.to_str().expect("Unicode")].into_iter();
            let flags = [changes, picture].into_iter().flat_map(str::split_whitespace);
            cost(&words.chain(flags).map(String::from).collect::<Vec<_>>()).0
        };
        let (elm, times) = (ms("elm", ""), plants.map(|(source, changes)| ms(source, changes)));
        println!(
            "{picture}: elm {elm:.0} ms; dense.json, dense oak, dense.json with huge leaves, deep torus {times:.0?} ms, or {:.0?} elms",
            times.map(|ms| ms / elm)
        );
    }
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    if args.get(1).is_some_and(|flag| flag == "--job") {
        let (ms, status) = support::once(|| cultivar::run(args[1..].iter().map(Into::into)));
        assert_eq!(status, std::process::ExitCode::SUCCESS);
        return println!("[{ms}, {}]", support::memory_mb("VmHWM"));
    }
    let scratch = tempfile::tempdir().expect("a folder");
    let folder = scratch.path();
    let by_cutoff = |cutoff: f32| {
        let mut winter = support::species("winter");
        winter.set("cutoff", cutoff).expect("in range");
        let segments = cultivar_growth::grow(&winter, &Default::default()).segment_count();
        (segments, format!("export winter --set cutoff={cutoff} -o %/a.glb"))
    };
    let by_side = |side: usize, flag: &str| {
        (side * side, format!("export oak --size {side} -o %/a.png{flag}"))
    };
    let by_frames = |frames: usize| {
        (frames, format!("morph oak birch --size 256 --frames {frames} -o %/a.gif"))
    };
    let by_history = |generations: usize| {
        drop(
            Store::create(&folder.join(format!("{generations}.jsonl")), long_history(generations))
                .expect("a file"),
        );
        (generations, format!("show %/{generations}.jsonl"))
    };
    compare("segments", folder, [0.034, 0.0115].map(by_cutoff));
    compare("pixels, vector", folder, [1300, 4111].map(|side| by_side(side, "")));
    compare("pixels, shaded", folder, [1000, 3162].map(|side| by_side(side, " --shaded")));
    compare("frames", folder, [30, 300].map(by_frames));
    compare("generations", folder, [100, 1000].map(by_history));

    dense_plants(folder);

    let path = folder.join("1000.jsonl");
    let parse = || {
        let text = std::fs::read_to_string(&path).expect("the file");
        text.lines()
            .for_each(|line| drop(serde_json::from_str::<serde_json::Value>(line).expect("JSON")));
    };
    let (parsing, opening) = (time(5, parse), time(5, || Store::open(&path).expect("a store")));
    println!(
        "1,000 generations: opening {opening:.0} ms, parsing the JSON {parsing:.0} ms, ratio {:.2}",
        opening / parsing
    );

    // The same parents and seeds in both, so that only the length of the history differs.
    let [new, young] = [2, 20].map(|generations| {
        Store::create(&folder.join(format!("{generations}.jsonl")), long_history(generations))
            .expect("a file")
    });
    let [new, young, old] =
        [new, young, Store::open(&path).expect("a store").0].map(|mut store| {
            let (breeder, start) =
                (cultivar::species::breeder(), store.population().current().clone());
            let mut picks = start.grid.iter().cycle();
            time(15, || {
                let request = Request::new(&[*picks.next().expect("a pick")], 1);
                store
                    .record(breeder.breed(store.population(), &request).expect("a generation"))
                    .expect("saved");
            })
        });
    println!(
        "breeding and saving: {new:.0} ms after 2 generations, {young:.0} after 20, {old:.0} after 1,000"
    );
    println!(
        "1,000 against 2: {:.2}; against 20, when guided breeding's memory is full: {:.2}",
        old / new,
        old / young
    );
}
