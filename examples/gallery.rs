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
    section(
        "Shaded",
        "The cherry, with `--shaded`.",
        "shaded",
        &["export", "cherry", "--shaded", "--size", "1200x1000"],
    )?;
    section(
        "A forest",
        "One genome and many seeds, from `forest`.",
        "forest",
        &["forest", "birch", "--size", "1400x760"],
    )?;
    Ok(std::fs::write(folder.join("gallery.md"), page)?)
}
