//! Makes the gallery page and its pictures, in `docs` or in the folder given.

use cultivar_genome::Plan;
use std::{ffi::OsString, path::PathBuf, process::ExitCode};

fn main() -> anyhow::Result<()> {
    let folder = std::env::args_os().nth(1).map_or(PathBuf::from("docs"), PathBuf::from);
    std::fs::create_dir_all(folder.join("images"))?;
    let mut page = String::from(
        "# Gallery\n\nThis page and its pictures are made by:\n\n```sh\ncargo run --release --example gallery\n```\n\n\
         Each name below is a SOURCE on the command line, and each plant is in the window's Collection.\n",
    );
    let mut section = |title: &str, text: &str, file: &str, args: &[&str]| {
        page += &format!("\n## {title}\n\n{text}\n\n![{title}](images/{file}.png)\n");
        let out = folder.join(format!("images/{file}.png"));
        let args =
            ["cultivar"].iter().chain(args).chain(&["-o"]).map(OsString::from).chain([out.into()]);
        anyhow::ensure!(cultivar::run(args) == ExitCode::SUCCESS, "could not draw {file}");
        Ok(())
    };
    for plan in Plan::all() {
        let own = cultivar::species::all().iter().filter(|one| one.genome.plan() == plan);
        let names: Vec<&str> = own.map(|one| one.name).collect();
        let text = format!("{}.\n\n`{}`", plan.about(), names.join("`, `"));
        section(
            &format!("The {} plan", plan.name()),
            &text,
            plan.name(),
            &[&["sheet", "--size", "240"], &names[..]].concat(),
        )?;
    }
    // Each is shown with the command that makes it.
    for (title, file, command) in [
        (
            "In open country",
            "shaded",
            "export oak --background sky --quality best --size 1400x1000",
        ),
        (
            "In the evening",
            "evening",
            "export maple --background sky --light evening --size 1200x860",
        ),
        (
            "True leaves",
            "leaves",
            "sheet birch spruce juniper willow cherry pine --shaded --size 440x520",
        ),
        (
            "A plan, with its shadow",
            "plan",
            "export elm --view top --shadow --background transparent --size 800x640",
        ),
        (
            "A forest",
            "forest",
            "forest birch spruce maple --count 15 --background sky --light morning --size 1400x760",
        ),
    ] {
        section(
            title,
            &format!("`cultivar {command}`"),
            file,
            &command.split(' ').collect::<Vec<_>>(),
        )?;
    }
    let (scratch, sketch) =
        (tempfile::tempdir()?, concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/sketch.png"));
    let population = scratch.path().join("mine.jsonl").display().to_string();
    let fitting = ["cultivar", "new", &population, "--like", sketch, "--seed", "1"];
    anyhow::ensure!(
        cultivar::run(fitting.map(OsString::from)) == ExitCode::SUCCESS,
        "could not fit the sketch"
    );
    section(
        "From a sketch",
        "`cultivar new mine.jsonl --like sketch.png --seed 1`, with [this sketch](images/sketch.png), and then its first plant, shaded.",
        "sketched",
        &["export", &format!("{population}@1"), "--quality", "best", "--size", "440"],
    )?;
    Ok(std::fs::write(folder.join("gallery.md"), page)?)
}
