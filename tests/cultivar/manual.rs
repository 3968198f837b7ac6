//! The manual stays true: its commands run, its links lead somewhere, and its generated pages are current.

use crate::support::{Sandbox, root};
use rayon::prelude::*;
use std::path::PathBuf;

fn read(path: impl AsRef<std::path::Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    std::fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn pages() -> Vec<PathBuf> {
    files_in("docs")
        .filter(|path| path.extension().unwrap() == "md")
        .chain([root().join("README.md")])
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs the program's own commands in order. Any other needs more than Rust, or would run these
/// tests again, so it must be among those that `.ci` runs.
fn run_all<'a>(commands: impl Iterator<Item = &'a str>) {
    let (sandbox, ci) = (Sandbox::new(), files_in(".ci").map(read).collect::<String>());
    std::fs::create_dir(sandbox.path("populations")).unwrap();
    sandbox.write("populations/example.jsonl", read("populations/example.jsonl"));
    sandbox.write("drivers.tsv", read("tests/data/v1/drivers.tsv"));
    std::fs::copy(root().join("docs/images/sketch.png"), sandbox.path("sketch.png")).unwrap();
    for command in commands.map(|line| line.split(" # ").next().unwrap().trim()) {
        match command.strip_prefix("cultivar ") {
            Some(arguments) => drop(sandbox.ok(arguments.split(" > ").next().unwrap())),
            None => assert!(ci.contains(command), "nothing runs `{command}`"),
        }
    }
}

#[test]
fn every_command_in_the_manual_runs() {
    pages().par_iter().for_each(|path| run_all(blocks(&read(path), "sh").flat_map(str::lines)));
}

#[test]
fn every_example_in_the_help_runs() {
    let sandbox = Sandbox::new();
    let commands = [
        "",
        "new",
        "breed",
        "show",
        "lineage",
        "export",
        "sheet",
        "forest",
        "replay",
        "morph",
        "grow",
        "traits",
        "completions",
    ];
    let help = commands.map(|command| sandbox.ok(&format!("{command} --help"))).concat();
    let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  cultivar ")).collect();
    assert!(examples.len() > commands.len());
    run_all(examples.into_iter());
}

#[test]
fn every_genome_in_the_manual_is_valid() {
    let text: String = pages().iter().map(read).collect();
    let genomes: Vec<_> = blocks(&text, "json")
        .filter(|block| block.starts_with("{\"format\": \"cultivar-genome\""))
        .map(cultivar_genome::Genome::from_json)
        .collect();
    assert!(!genomes.is_empty() && genomes.iter().all(Result::is_ok), "{genomes:?}");
}

#[test]
fn every_link_leads_to_a_file() {
    for path in pages() {
        for link in
            read(&path).split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                link.starts_with("http") || path.with_file_name(link).exists() || link.is_empty(),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn the_generated_pages_are_current() {
    assert!(
        read("docs/genes.md") == Sandbox::new().ok("genes --plan all --markdown"),
        "regenerate docs/genes.md as its first line says"
    );
    let gallery = read("docs/gallery.md");
    assert!(
        cultivar::species::all().iter().all(|one| gallery.contains(&format!("`{}`", one.name))),
        "regenerate docs/gallery.md as its first line says"
    );
    assert_eq!(
        files_in("populations").filter(|path| path.extension().unwrap() == "json").count(),
        cultivar::species::all().len()
    );
}
