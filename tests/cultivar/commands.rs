//! The command line's contract.

use crate::support::{BINARY, Sandbox, assert_mentions, decode_png, ids, species};
use serde_json::json;
use std::process::Stdio;

#[test]
fn the_same_seed_and_picks_give_the_same_file_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    for (file, threads, seed) in [("a", "1", "5"), ("b", "3", "5"), ("c", "1", "6")] {
        for args in
            [&["new", file, "--size", "6"][..], &["breed", file, "--pick", "2,4"], &["breed", file]]
        {
            assert!(
                sandbox
                    .command(BINARY)
                    .env("RAYON_NUM_THREADS", threads)
                    .args(args)
                    .args(["--seed", seed])
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
        }
    }
    assert!(sandbox.read("a") == sandbox.read("b") && sandbox.read("a") != sandbox.read("c"));
}

#[test]
fn breeding_appends_and_the_past_starts_a_side_branch() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --size 4 --seed 1");
    assert_eq!(ids(&sandbox.json("show pop.jsonl --json")), [1, 2, 3, 4]);
    let events = || sandbox.text("pop.jsonl").split_once('\n').unwrap().1.to_owned();
    let first = events();
    assert_mentions(&sandbox.ok("breed pop.jsonl --pick 2,3 --seed 1"), &["Generation 1"]);
    assert_eq!(ids(&sandbox.json("show pop.jsonl --json")), [5, 2, 3, 6]);
    sandbox.ok("breed pop.jsonl --pick 4 --seed 1");
    assert_eq!(ids(&sandbox.json("show pop.jsonl --json")), [7, 8, 9, 4]);
    assert!(events().starts_with(&first));

    let lineage = sandbox.json("lineage pop.jsonl@6 --json");
    let (mut parents, ids): (Vec<u64>, _) = (
        serde_json::from_value(
            lineage["individuals"].as_array().unwrap().last().unwrap()["parents"].clone(),
        )
        .unwrap(),
        ids(&lineage),
    );
    parents.sort();
    assert_eq!(ids, [parents, vec![6]].concat());
    assert_eq!(lineage["individuals"][0]["picked"], true);
}

#[test]
fn new_starts_from_a_mix_or_from_given_plants() {
    let sandbox = Sandbox::new();
    sandbox.ok("new mix.jsonl --plan all");
    let mix = sandbox.json("show mix.jsonl --json");
    let plans: std::collections::HashSet<_> = mix["individuals"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["genome"]["plan"].as_str().unwrap())
        .collect();
    assert_eq!((ids(&mix).len(), plans.len()), (16, 5));
    sandbox.ok("new own.jsonl --from Fern --from mix.jsonl@2 --size 5");
    assert_eq!(
        (sandbox.genome("own.jsonl@1"), sandbox.genome("own.jsonl@2")),
        (species("fern"), sandbox.genome("mix.jsonl@2"))
    );
}

#[test]
fn listings_have_their_documented_shape() {
    let sandbox = Sandbox::new();
    let all = sandbox.json("species --json");
    assert!(
        all.as_array().unwrap().iter().any(|one| one["name"] == "cherry" && one["plan"] == "tree")
    );
    let genes = sandbox.json("genes --plan fork --json");
    let style = genes.as_array().unwrap().iter().find(|gene| gene["name"] == "style").unwrap();
    assert_eq!(
        (&style["choices"], &style["neutral"], &style["group"]),
        (&json!(["spherical", "wander", "alternate"]), &json!("spherical"), &json!("shape"))
    );
    assert_mentions(&sandbox.ok("completions zsh"), &["breed", "--strength"]);
}

#[test]
fn set_changes_the_output_alone_and_a_sheet_has_a_cell_each() {
    let sandbox = Sandbox::new();
    sandbox.ok("export fan-tree --set Style=wander --set depth=3 --set seed=8 -o a.json");
    let genome = sandbox.genome("a.json");
    assert_eq!(
        (genome.get("style"), genome.get("depth"), genome.seed()),
        (Some(1.0), Some(3.0), 8)
    );
    sandbox.ok("sheet a.json fern torus palm --size 100 --background white -o sheet.png");
    let (width, pixels) = decode_png(&sandbox.read("sheet.png"));
    let is_inked = |left: usize, rows: std::ops::Range<usize>| {
        rows.flat_map(|y| &pixels[y * width + left..][..100]).any(|pixel| pixel[2] < 200)
    };
    assert!(
        width == 200
            && [0, 100].iter().all(|left| is_inked(*left, 0..100)
                && is_inked(*left, 101..116)
                && is_inked(*left, 120..216))
    );
}

#[test]
fn a_failure_says_why_exits_1_and_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.json --size 3 --seed 1");
    sandbox.write("future.jsonl", "{\"format\":\"cultivar-population\",\"version\":3}\n{}\n");
    sandbox.write("notes.txt", "dear diary");
    sandbox.write("old.glb", "the old file");
    let cases: [(&str, &[&str]); 19] = [
        ("show missing.json", &["missing.json", "no such file"]),
        ("breed missing.jsonl", &["missing.jsonl"]),
        ("missing.jsonl", &["missing.jsonl"]),
        ("show chery", &["\"cherry\""]),
        ("show notes.txt", &["notes.txt", "not a genome"]),
        ("breed notes.txt", &["notes.txt", "line 1", "not a population"]),
        ("breed future.jsonl", &["future.jsonl", "too new"]),
        ("new pop.json", &["pop.json", "exists"]),
        ("breed pop.json --pick 99", &["pop.json", "99", "1 to 3"]),
        ("breed pop.json --pick 1,2,3", &["no room"]),
        ("breed pop.json --pick 1 --lock colur", &["\"colour\""]),
        ("lineage pop.json@99", &["pop.json", "99"]),
        ("lineage oak", &["@"]),
        ("export pop.json -o a.png", &["{id}"]),
        ("export oak -o pop.json", &["never overwritten"]),
        ("export oak -o nowhere/a.json", &["nowhere/a.json"]),
        ("export oak -o a.png --set curl=900", &["-90 to 90"]),
        ("export oak -o a.png --set drop=1", &["\"droop\""]),
        ("export fern -o old.glb --triangles 5", &["100"]),
    ];
    for (line, mentions) in cases {
        sandbox.refuses(line, 1, mentions);
    }
}

#[test]
fn wrong_usage_exits_2_and_names_the_limit() {
    let sandbox = Sandbox::new();
    let cases = [
        ("exprot oak", "export"),
        ("new a --size 65", "64"),
        ("new a --plan shrub", "plan"),
        ("breed a --strength 2", "0 to 1"),
        ("breed a --strength NaN", "0 to 1"),
        ("export oak -o a.bmp", ".png"),
        ("export oak -o a.png --size 16385", "16,384"),
        ("export oak -o a.png --view behind", "front"),
        ("grow oak -o a.gif --frames 10001", "10,000"),
        ("grow oak -o a.png", "{frame}"),
    ];
    for (line, mention) in cases {
        sandbox.refuses(line, 2, &[mention]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_points_to_the_command_line() {
    Sandbox::new().refuses("", 1, &["cannot open the window", "DISPLAY", "cultivar --help"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = Sandbox::new()
        .command(BINARY)
        .current_dir(".")
        .args(["genes", "--plan", "all", "--json"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
