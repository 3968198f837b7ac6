//! A file says which release can read it, before it holds anything that an earlier one cannot.

use crate::support::{BINARY, Sandbox, assert_mentions, neutral, root, species, utf16, with};
use cultivar_genome::{Dice, Genome, Plan, text::Encoding};
use cultivar_population::{Event, Store};
use serde_json::Value;
use std::{process::Stdio, time::Instant};

const PLAIN: &str = "breed pop.jsonl --pick 1 --strategy plain";
/// Only the wind makes a turtle windswept.
const WINDSWEPT: &str = "breed pop.jsonl --pick 1 --toward windswept";

/// With a population of version 1.
fn started() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("export turtle-127 turtle-135 --set spray=0 -o {id}.json");
    sandbox.ok("new pop.jsonl --from 1.json --from 2.json --size 2 --seed 1");
    assert_eq!(versions(&sandbox, "pop.jsonl"), (1.0, false));
    sandbox
}

/// The version in the header, and whether any line needs version 2.
fn versions(sandbox: &Sandbox, name: &str) -> (f64, bool) {
    let bytes = sandbox.read(name);
    let text = Encoding::detect(&bytes).decode(&bytes).0;
    let (header, rest) = text.trim_start().split_once('\n').unwrap();
    let header: Value = serde_json::from_str(header).unwrap();
    let is_needed = ["\"version\":2", "\"wind\"", "\"forget\""].iter().any(|it| rest.contains(it));
    (header["version"].as_f64().unwrap(), is_needed)
}

#[test]
fn a_genome_is_version_2_only_while_it_uses_a_later_gene() {
    let released = std::fs::read_to_string(root().join("tests/data/v1/genes.jsonl")).unwrap();
    let mut later = 0;
    for plan in Plan::all() {
        let is_released =
            |name: &str| released.contains(&format!("[\"{}\", \"{name}\",", plan.name()));
        let written = |genome: &Genome| {
            let json: Value = serde_json::from_str(&genome.to_json()).unwrap();
            let genes = json["genes"].as_object().unwrap().keys();
            let unknown: Vec<String> = genes.filter(|name| !is_released(name)).cloned().collect();
            (json["version"].as_u64().unwrap(), genome.to_code()[..10].to_owned(), unknown)
        };
        let roll = Genome::roll(plan, &mut Dice::new(1));
        assert_eq!(written(&roll), (1, "cultivar1:".into(), vec![]));
        for gene in plan.genes().iter().filter(|gene| !is_released(gene.name)) {
            let genome = with(roll.clone(), &[(gene.name, 0.5)]);
            assert_eq!(written(&genome), (2, "cultivar2:".into(), vec![gene.name.into()]));
            assert_eq!(Genome::from_json(&genome.to_json()).unwrap(), genome);
            assert_eq!(Genome::from_code(&genome.to_code()).unwrap(), genome);
            assert_eq!(written(&with(genome, &[(gene.name, gene.neutral)])).0, 1);
            later += 1;
        }
    }
    assert!(later >= 40);
}

#[test]
fn a_population_becomes_version_2_when_it_first_needs_to() {
    let sandbox = started();
    sandbox.ok(PLAIN);
    assert_eq!(versions(&sandbox, "pop.jsonl"), (1.0, false));
    let old = sandbox.text("pop.jsonl");
    for line in [WINDSWEPT, &format!("{PLAIN} --forget")] {
        sandbox.write("pop.jsonl", &old);
        sandbox.ok(line);
        assert_eq!(versions(&sandbox, "pop.jsonl"), (2.0, true));
        assert!(sandbox.text("pop.jsonl").starts_with(&old.replacen(":1}", ":2}", 1)));

        let (mut store, _) = Store::open(&sandbox.path("pop.jsonl")).unwrap();
        let _ = std::fs::remove_file(sandbox.path("copy.jsonl"));
        store.save_as(&sandbox.path("copy.jsonl")).unwrap();
        assert_eq!(versions(&sandbox, "copy.jsonl"), (2.0, true));
        let (copy, _) = cultivar_population::read(&sandbox.path("copy.jsonl")).unwrap();
        assert_eq!(&copy, store.population());
    }
    sandbox.ok("new baobab.jsonl --from baobab --size 1");
    assert_eq!(versions(&sandbox, "baobab.jsonl"), (2.0, true));
}

#[test]
fn a_title_needs_version_2_and_a_blank_one_takes_it_away() {
    let sandbox = started();
    let (mut store, _) = Store::open(&sandbox.path("pop.jsonl")).unwrap();
    for (name, title) in [(" Two\nlines ", Some("Two\nlines")), (" ", None)] {
        store.record(Event::title(name)).unwrap();
        let (read, _) = cultivar_population::read(&sandbox.path("pop.jsonl")).unwrap();
        assert_eq!((read.title(), versions(&sandbox, "pop.jsonl").0), (title, 2.0));
    }
}

#[test]
fn the_version_is_raised_in_place_however_the_file_was_saved() {
    let sandbox = started();
    let clean = sandbox.text("pop.jsonl");
    let body = clean.split_once('\n').unwrap().1;
    let big_endian = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let encodings: [fn(&str) -> Vec<u8>; 4] =
        [|text| text.into(), |text| format!("\u{feff}{text}").into(), utf16, big_endian];
    let headers = [
        ("\r\n { \"version\" : 1.0 , \"format\": \"cultivar-population\" }\r\n", "1.0", "2  "),
        ("{\"by\":\"Æsa 木\",\"format\":\"cultivar-population\",\"version\":1}\n", "1", "2"),
    ];
    for (encode, (header, old, new)) in encodings.iter().flat_map(|it| headers.map(|h| (it, h))) {
        sandbox.write("pop.jsonl", encode(&format!("{header}{body}")));
        sandbox.ok(WINDSWEPT);
        let raised = encode(&format!("{}{body}", header.replace(old, new)));
        assert!(sandbox.read("pop.jsonl").starts_with(&raised), "{header}");
        assert_ne!(sandbox.genome("pop.jsonl@3").get("wind"), Some(0.0));
    }
}

#[test]
fn no_kill_leaves_a_later_gene_under_an_earlier_header() {
    let (sandbox, mut dice) = (started(), Dice::new(1));
    let old = sandbox.read("pop.jsonl");
    let (mut pace, mut outcomes) = (std::time::Duration::from_millis(10), [0, 0]);
    while outcomes.iter().any(|count| *count < 25) {
        sandbox.write("pop.jsonl", &old);
        let (start, mut command) = (Instant::now(), sandbox.command(BINARY));
        let mut child = command.args(WINDSWEPT.split(' ')).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(pace.mul_f32(0.9 + 0.2 * dice.unit()).saturating_sub(start.elapsed()));
        child.kill().unwrap();
        child.wait().unwrap();
        let (version, is_needed) = versions(&sandbox, "pop.jsonl");
        assert!(version == 2.0 || !is_needed);
        cultivar_population::read(&sandbox.path("pop.jsonl")).unwrap();
        // The kills close in on the moment of writing.
        pace = pace.mul_f32(if is_needed { 0.93 } else { 1.07 });
        outcomes[usize::from(is_needed)] += 1;
    }
}

/// A limit on file size stops the line part-way. Its signal kills the writer, unless it is ignored.
#[test]
#[cfg(unix)]
fn the_version_is_raised_before_the_line_and_lowered_if_the_disk_is_full() {
    let sandbox = started();
    let old = sandbox.read("pop.jsonl");
    let run = |trap: &str| {
        let blocks = old.len() / 512 + 2;
        let script = format!("{trap} ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {WINDSWEPT}");
        sandbox.command("sh").args(["-c", &script, BINARY]).output().unwrap().status.code()
    };
    assert_eq!(run("trap '' XFSZ;"), Some(1));
    assert!(sandbox.read("pop.jsonl") == old);
    assert_eq!((run(""), versions(&sandbox, "pop.jsonl")), (None, (2.0, true)));
    sandbox.ok(WINDSWEPT);
}

#[test]
fn a_writer_that_waits_through_the_change_of_version_carries_on_from_it() {
    let sandbox = started();
    let (mut first, _) = Store::open(&sandbox.path("pop.jsonl")).unwrap();
    let mut second = sandbox.command(BINARY);
    let mut second = second.args(PLAIN.split(' ')).stdout(Stdio::null()).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(100));
    first.record(Event::forget(0)).unwrap();
    drop(first);
    let is_written = second.wait().unwrap().success();
    let (population, notices) = cultivar_population::read(&sandbox.path("pop.jsonl")).unwrap();
    assert!(population.step(0).unwrap().forgets && notices.is_empty());
    assert_eq!(population.steps().len(), 1 + usize::from(is_written));
    assert_eq!(versions(&sandbox, "pop.jsonl"), (2.0, true));
}

#[test]
fn what_a_later_release_wrote_is_too_new_and_never_damage() {
    let sandbox = started();
    sandbox.ok(PLAIN);
    let sound = sandbox.text("pop.jsonl");
    let (start, last) = sound.trim_end().rsplit_once('\n').unwrap();
    let later_lines = [
        last.replace("\"version\":1", "\"version\":3"),
        last.replace("\"genes\":{", "\"genes\":{\"wings\":2,"),
        last.replace("\"turtle\"", "\"dragon\""),
        last.replace("\"mutation\"", "\"graft\""),
        last.replace("\"step\"", "\"weather\":\"fair\",\"step\""),
        "{\"event\":\"prune\",\"id\":1}".into(),
    ];
    // Without its line break, such a line is not taken for a torn one either.
    for (line, ending) in later_lines.iter().flat_map(|line| [(line, "\n"), (line, "")]) {
        sandbox.write("pop.jsonl", format!("{start}\n{line}{ending}"));
        for command in ["show pop.jsonl", PLAIN] {
            sandbox.refuses(command, 1, &["pop.jsonl: line 3", "too new"]);
        }
    }
    sandbox.write("pop.jsonl", sound.replacen(":1}", ":3}", 1) + "in a later format\n");
    sandbox.refuses(PLAIN, 1, &["pop.jsonl: line 1", "too new", "version 3"]);

    let code = species("baobab").to_code().replace("cultivar2:", "cultivar3:");
    assert_mentions(&Genome::from_code(&code).unwrap_err().to_string(), &["too new"]);
}

#[test]
fn a_later_gene_in_a_genome_marked_1_is_read() {
    let text = r#"{"format":"cultivar-genome","version":1,"plan":"tree","genes":{"wind":0.5}}"#;
    assert_eq!(Genome::from_json(text).unwrap(), with(neutral("tree"), &[("wind", 0.5)]));
}
