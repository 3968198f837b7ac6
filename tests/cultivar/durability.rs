//! Nothing is lost: not to a crash, a full disk, a second writer or a damaged line.

use crate::support::{BINARY, Sandbox, assert_mentions, ids};
use cultivar_genome::Dice;
use cultivar_population::{Event, Store};
use std::{process::Stdio, time::Instant};

const BREED: [&str; 6] = ["breed", "pop.jsonl", "--pick", "1", "--strategy", "plain"];

fn started(generations: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from turtle-127 --size 3 --seed 1");
    (0..generations).for_each(|_| drop(sandbox.ok(&BREED.join(" "))));
    sandbox
}

fn generation(sandbox: &Sandbox) -> u32 {
    cultivar_population::read(&sandbox.path("pop.jsonl")).unwrap().0.current().generation
}

#[test]
fn two_hundred_kills_lose_no_acknowledged_generation() {
    let (sandbox, mut dice) = (started(0), Dice::new(1));
    let (mut pace, mut outcomes) = (std::time::Duration::from_millis(10), [0, 0]);
    while outcomes[0] < 200 {
        let before = sandbox.read("pop.jsonl");
        let (known, start) = (generation(&sandbox), Instant::now());
        let mut child = sandbox
            .command(BINARY)
            .args(BREED)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep((pace * 2).mul_f32(dice.unit()).saturating_sub(start.elapsed()));
        child.kill().unwrap();
        let is_acknowledged = !child.wait_with_output().unwrap().stdout.is_empty();
        // The moment of the kill follows the time that a run takes, so that it falls all through one.
        pace = pace.mul_f32(if is_acknowledged { 0.85 } else { 1.05 });
        outcomes[usize::from(is_acknowledged)] += 1;
        let now = generation(&sandbox);
        assert!(now == known + 1 || (now == known && !is_acknowledged));
        assert!(
            sandbox
                .read("pop.jsonl")
                .starts_with(&before[..=before.iter().rposition(|byte| *byte == b'\n').unwrap()])
        );
    }
    assert!(outcomes[1] >= 10, "too few runs got as far as writing");
    sandbox.ok(&BREED.join(" "));
}

#[test]
fn a_file_cut_at_any_byte_of_its_last_record_opens_and_breeds_on() {
    let sandbox = Sandbox::new();
    sandbox.write("plant.json", crate::support::neutral("torus").to_json());
    sandbox.ok("new pop.jsonl --from plant.json --size 2 --seed 1");
    let sound = sandbox.read("pop.jsonl").len();
    sandbox.ok(&BREED.join(" "));
    let whole = sandbox.read("pop.jsonl");
    for length in sound..whole.len() {
        sandbox.write("pop.jsonl", &whole[..length]);
        let (output, is_complete) = (sandbox.run("show pop.jsonl"), length == whole.len() - 1);
        assert!(
            output.stdout.starts_with(if is_complete { b"Generation 1" } else { b"Generation 0" }),
            "cut at {length}"
        );
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("line 3 was cut short"),
            length > sound && !is_complete
        );
        if length % 100 == 0 || is_complete {
            sandbox.ok(&BREED.join(" "));
            assert_eq!(
                (generation(&sandbox), sandbox.run("show pop.jsonl").stderr.len()),
                (1 + u32::from(is_complete), 0)
            );
            assert!(
                is_complete
                    || length == sound
                    || sandbox
                        .read("pop.jsonl.torn")
                        .ends_with(&[&whole[sound..length], b"\n"].concat())
            );
        }
    }
}

#[test]
fn a_damaged_line_is_named_and_the_rest_recovered_to_a_copy() {
    let sandbox = started(3);
    let mut lines: Vec<String> = sandbox.text("pop.jsonl").lines().map(String::from).collect();
    lines[2].replace_range(20..30, "\0\0 oops \0\0");
    let damaged = lines.join("\n") + "\n";
    sandbox.write("pop.jsonl", &damaged);
    for line in ["show pop.jsonl", "breed pop.jsonl"] {
        let output = sandbox.run(line);
        assert_eq!(output.status.code(), Some(1));
        assert_mentions(
            &String::from_utf8_lossy(&output.stderr),
            &["pop.jsonl: line 3", "pop.recovered.jsonl"],
        );
    }
    assert_eq!((sandbox.text("pop.jsonl"), sandbox.files().len()), (damaged, 2));
    let (recovered, _) = cultivar_population::read(&sandbox.path("pop.recovered.jsonl")).unwrap();
    assert_eq!(
        recovered.individuals().iter().map(|one| one.id).collect::<Vec<_>>(),
        [1, 2, 3, 6, 7, 8, 9]
    );
    sandbox.ok("breed pop.recovered.jsonl --pick 9");
}

#[test]
fn writers_take_turns_and_readers_never_wait() {
    let sandbox = started(0);
    let writers: Vec<_> = (0..6)
        .map(|_| {
            sandbox
                .command(BINARY)
                .args(BREED)
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap()
        })
        .collect();
    for writer in writers {
        let output = writer.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    assert_eq!(generation(&sandbox), 6);

    let holder = Store::open(&sandbox.path("pop.jsonl")).unwrap();
    sandbox.refuses(&BREED.join(" "), 1, &["pop.jsonl", "another Cultivar"]);
    assert_eq!(ids(&sandbox.json("show pop.jsonl --json")).len(), 3);
    drop(holder);
}

#[test]
fn a_store_whose_file_vanishes_keeps_the_work_for_save_as() {
    let sandbox = started(2);
    let (mut store, _) = Store::open(&sandbox.path("pop.jsonl")).unwrap();
    [Event::name(4, "Keeper"), Event::go_to(1), Event::pick(1, &[4])]
        .into_iter()
        .for_each(|event| store.record(event).unwrap());
    std::fs::remove_file(sandbox.path("pop.jsonl")).unwrap();
    assert!(store.record(Event::star(4, true)).is_err() && !store.is_saved());
    store.save_as(&sandbox.path("copy.jsonl")).unwrap();
    assert_eq!(
        &cultivar_population::read(&sandbox.path("copy.jsonl")).unwrap().0,
        store.population()
    );
    assert!(store.is_saved() && store.population().get(4).unwrap().starred);
}

#[test]
fn a_store_takes_up_its_file_once_it_is_free_unless_both_have_bred() {
    let sandbox = started(1);
    let path = sandbox.path("pop.jsonl");
    let detached = || Store::detached(&path, cultivar_population::read(&path).unwrap().0, "busy");
    let (mut holder, mut second) = (Store::open(&path).unwrap().0, detached());
    assert!(second.record(Event::star(4, true)).is_err());
    holder.record(Event::name(5, "Theirs")).unwrap();
    assert_mentions(&second.reconnect().unwrap_err().to_string(), &["another Cultivar"]);
    drop(holder);
    second.reconnect().unwrap();
    let stored = cultivar_population::read(&path).unwrap().0;
    assert!(second.is_saved() && &stored == second.population());
    assert!(
        stored.get(4).unwrap().starred && stored.get(5).unwrap().genome.name() == Some("Theirs")
    );
    drop(second);

    let mut late = detached();
    let request = cultivar_breeder::Request::new(&[4], 1);
    let event = cultivar_breeder::Breeder::default().breed(late.population(), &request).unwrap();
    assert!(late.record(event).is_err());
    sandbox.ok(&BREED.join(" "));
    let (theirs, ours) = (sandbox.read("pop.jsonl"), late.population().clone());
    assert_mentions(&late.reconnect().unwrap_err().to_string(), &["pop.jsonl", "elsewhere"]);
    assert!(sandbox.read("pop.jsonl") == theirs && late.population() == &ours && !late.is_saved());
}

#[test]
fn reading_damaged_bytes_writes_no_file() {
    let sandbox = started(1);
    let (damaged, before) = (sandbox.text("pop.jsonl") + "oops\n", sandbox.files());
    let error = cultivar_population::from_bytes(damaged.as_bytes(), &sandbox.path("x.jsonl"));
    assert_mentions(&error.unwrap_err().to_string(), &["x.jsonl", "line 4"]);
    assert_eq!(sandbox.files(), before);
}

/// A limit on file size makes writes fail part-way, as a full disk does.
#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_population_and_old_exports_whole() {
    let sandbox = started(0);
    ["old.png", "old.glb", "old.obj", "old.mtl", "old.gif"]
        .iter()
        .for_each(|name| sandbox.write(name, "the old file"));
    let contents = || {
        sandbox
            .files()
            .into_keys()
            .map(|path| (std::fs::read(&path).unwrap(), path))
            .collect::<Vec<_>>()
    };
    let (before, blocks) = (contents(), sandbox.read("pop.jsonl").len() / 512 + 2);
    for line in [
        &BREED.join(" ")[..],
        "export fern -o old.png",
        "export fern -o old.glb",
        "export fern -o old.obj",
        "grow fern -o old.gif --frames 4",
        "new other.jsonl",
    ] {
        let output = sandbox
            .command("sh")
            .args(["-c", &format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}"), BINARY])
            .output()
            .unwrap();
        assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{line}");
        assert_mentions(&String::from_utf8_lossy(&output.stderr), &["too large"]);
        assert!(contents() == before, "{line}");
    }
    sandbox.ok(&BREED.join(" "));
}

#[test]
#[cfg(unix)]
fn a_read_only_folder_can_be_read_and_is_left_alone() {
    use std::{
        fs::{Permissions, set_permissions},
        os::unix::{
            fs::{MetadataExt, PermissionsExt},
            process::CommandExt,
        },
    };
    let (sandbox, tools) = (started(1), Sandbox::new());
    // The superuser ignores permissions, so then the binary runs as nobody, from where nobody can reach it.
    let is_root = sandbox.path("pop.jsonl").metadata().unwrap().uid() == 0;
    assert!(tools.command("cp").args([BINARY, "cultivar"]).status().unwrap().success());
    for (path, mode) in
        [(sandbox.path("pop.jsonl"), 0o444), (sandbox.path(""), 0o555), (tools.path(""), 0o755)]
    {
        set_permissions(path, Permissions::from_mode(mode)).unwrap();
    }
    let before = sandbox.files();
    for (line, code) in [
        ("show pop.jsonl", 0),
        ("breed pop.jsonl", 1),
        ("new other.jsonl", 1),
        ("export fern -o a.json", 1),
    ] {
        let mut command = sandbox.command(tools.path("cultivar"));
        if is_root {
            command.uid(65534).gid(65534);
        }
        let output = command.args(line.split(' ')).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}");
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("Permission denied"),
            code == 1
        );
    }
    assert_eq!(sandbox.files(), before);
    set_permissions(sandbox.path(""), Permissions::from_mode(0o755)).unwrap();
}
