//! Files as people bring them, and files that must be refused.

use crate::support::{Sandbox, species, utf16};

/// The same text as editors on other systems would save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let big_endian = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let shouted = text
        .replace("genes", "Genes")
        .replace("stem_ratio", "Stem_Ratio")
        .replace("\"tree\"", "\"TREE\"")
        .replace("\"format\"", "\"Format\"")
        .replace("\"event\":\"generation\"", "\"Event\":\"Generation\"");
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        format!("\n{}", text.replace('\n', "\n \n")),
        text.trim_end().into(),
        shouted,
    ];
    texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(text), utf16(&text.replace('\n', "\r\n"))[2..].into(), big_endian])
        .collect()
}

#[test]
fn a_genome_reads_the_same_however_it_was_saved() {
    let (sandbox, genome) = (Sandbox::new(), species("oak").with_name("Чудо-дуб"));
    for bytes in resaved(&genome.to_json()) {
        sandbox.write("Bäume 木.JSON", bytes);
        assert_eq!(sandbox.genome("'Bäume 木.JSON'"), genome);
    }
}

#[test]
fn a_population_reads_and_breeds_the_same_however_it_was_saved() {
    let sandbox = Sandbox::new();
    sandbox.ok("new clean.jsonl --from palm --size 3 --seed 1");
    let text = sandbox.text("clean.jsonl");
    let breed = |file: &str| {
        sandbox.ok(&format!("breed {file} --pick 2 --seed 1 --strategy plain"));
        sandbox.json(&format!("lineage {file}@4 --json"))
    };
    let want = breed("clean.jsonl");
    for bytes in resaved(&text).into_iter().chain([text.replace('\n', "\r").into_bytes()]) {
        sandbox.write("jardín@home.jsonl", &bytes);
        assert_eq!(breed("jardín@home.jsonl"), want);
        assert!(sandbox.read("jardín@home.jsonl").starts_with(&bytes));
    }
}

#[test]
fn a_bad_genome_is_refused_by_file_line_and_cause() {
    let sandbox = Sandbox::new();
    let cases: [(&str, &[&str]); 9] = [
        ("\"genes\": {\"brnch_angle\": 4}", &["brnch_angle", "\"branch_angle\""]),
        ("\"genes\": {\"stem_ratio\": 4}", &["stem_ratio", "0.1 to 0.98"]),
        ("\"genes\": {\"curl\": NaN}", &["column"]),
        ("\"genes\": {\"curl\": \"NaN\"}", &["-90 to 90"]),
        ("\"genes\": {\"curl\": 1e60}", &["-90 to 90"]),
        ("\"genes\": {\"leaf_shape\": \"round\"}", &["broad, needle"]),
        ("\"genes\": {\"curl\": 1, \"Curl\": 2}", &["twice"]),
        ("\"gene\": {}", &["\"genes\""]),
        ("\"seed\": -1", &["seed"]),
    ];
    for (line, mentions) in cases {
        sandbox.write(
            "bad.json",
            format!(
                "{{\"format\": \"cultivar-genome\", \"version\": 1, \"plan\": \"tree\",\n{line}}}"
            ),
        );
        sandbox.refuses(
            "export bad.json -o a.png",
            1,
            &[&["bad.json", "line 2"], mentions].concat(),
        );
    }
    sandbox.write(
        "new.json",
        r#"{"genes": {"wings": 2}, "plan": "dragon", "version": 3, "format": "cultivar-genome"}"#,
    );
    sandbox.refuses("show new.json", 1, &["new.json", "too new"]);
    sandbox.write("latin.json", b"{\n\"name\": \"\xc4sche\"}");
    sandbox.refuses("show latin.json", 1, &["line 2", "UTF-8"]);
}

#[test]
fn hostile_input_is_refused_with_its_limit() {
    let sandbox = Sandbox::new();
    let header = "{\"format\":\"cultivar-population\",\"version\":1}\n";
    let sparse = |name: &str, start: &str, length: u64| {
        sandbox.write(name, start);
        std::fs::File::options()
            .write(true)
            .open(sandbox.path(name))
            .unwrap()
            .set_len(length)
            .unwrap();
    };
    sparse("large.json", "{", 900 << 20);
    sandbox.refuses("show large.json", 1, &["1 MiB"]);
    sparse("large.jsonl", header, (1 << 30) + 1);
    sandbox.refuses("show large.jsonl", 1, &["1 GiB"]);
    sandbox.write("deep.json", "{\"name\":".to_owned() + &"[".repeat(200_000));
    sandbox.refuses("show deep.json", 1, &["recursion limit"]);

    let genome = r#"{"format":"cultivar-genome","version":1,"plan":"tree"}"#;
    let born = |id: u32, parents: &str| {
        format!(r#"{{"id":{id},"parents":[{parents}],"operator":"mutation","genome":{genome}}}"#)
    };
    let generation = |born: &[String]| {
        format!(
            "{header}{{\"event\":\"generation\",\"step\":0,\"grid\":[1],\"born\":[{}]}}\n",
            born.join(",")
        )
    };
    sandbox.write("crowd.jsonl", generation(&(1..=65).map(|id| born(id, "")).collect::<Vec<_>>()));
    sandbox.refuses("show crowd.jsonl", 1, &["line 2", "64"]);
    sandbox.write("cycle.jsonl", generation(&[born(1, "2"), born(2, "1")]));
    let output = sandbox.run("lineage cycle.jsonl@1");
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("cyclic")
    );

    let mut bomb = Vec::new();
    let mut encoder = png::Encoder::new(&mut bomb, 1, 1);
    encoder.add_ztxt_chunk("cultivar-genome".into(), " ".repeat(30 << 20)).unwrap();
    encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
    sandbox.write("bomb.png", bomb);
    sandbox.refuses("show bomb.png", 1, &["bomb.png", "1 MiB"]);
}
