//! The command line. Results go to stdout, and progress and errors to stderr.

mod args;
mod breeding;
mod drawing;
mod export_flags;
mod like;
mod listing;
mod traits;
mod values;

use crate::source::Source;
use anyhow::Result;
use args::{Args, Command};
use clap::{CommandFactory, Parser};
use std::{
    ffi::{OsStr, OsString},
    io::{self, Write},
    process::ExitCode,
};

/// Runs the program with these arguments, of which the first is its own name.
pub fn run(args: impl IntoIterator<Item = OsString>) -> ExitCode {
    let args = match Args::try_parse_from(args).and_then(no_mistyped_command) {
        Ok(args) => args,
        Err(usage) => {
            let _ = usage.print();
            return ExitCode::from(usage.exit_code() as u8);
        }
    };
    let mut output = String::new();
    let result = dispatch(args, &mut output).and_then(|()| {
        match io::stdout().write_all(output.as_bytes()) {
            // A reader such as `head` has all that it wants.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            other => Ok(other?),
        }
    });
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell("error", &format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// A word that is no file and no species, but is nearly a command, is wrong usage.
fn no_mistyped_command(args: Args) -> Result<Args, clap::Error> {
    let mut command = Args::command();
    let is_plant =
        |word: &&str| std::path::Path::new(word).exists() || crate::species::named(word).is_some();
    let word = args.files.first().and_then(|first| first.to_str()).filter(|word| !is_plant(word));
    let mut names = command.get_subcommands().map(|known| known.get_name().to_owned());
    let meant = word.and_then(|word| {
        Some((word, names.find(|name| strsim::damerau_levenshtein(word, name) <= 1)?))
    });
    drop(names);
    match meant {
        Some((word, name)) => Err(command.error(
            clap::error::ErrorKind::InvalidSubcommand,
            format!("there is no command {word:?}; did you mean {name:?}?"),
        )),
        None => Ok(args),
    }
}

fn dispatch(args: Args, output: &mut String) -> Result<()> {
    let Some(command) = args.command else { return crate::window::open(&args.files) };
    *output = match command {
        Command::New(new) => breeding::new(new)?,
        Command::Breed(breed) => breeding::breed(breed)?,
        Command::Show { source, json, code } => listing::show(&load(&source)?, json, code),
        Command::Lineage { individual, out: Some(out), picture, .. } => {
            drawing::poster(&individual, &out, &picture)?
        }
        Command::Lineage { individual, json, .. } => listing::lineage(&load(&individual)?, json)?,
        Command::Export(export) => drawing::export(export)?,
        Command::Sheet { sources, out, picture } => drawing::sheet(&sources, &out, &picture)?,
        Command::Forest(forest) => drawing::forest(&forest)?,
        Command::Replay { individual, film } => drawing::replay(&individual, &film)?,
        Command::Morph { sources, film } => drawing::morph(&sources, &film)?,
        Command::Grow { source, film } => drawing::grow(source, &film)?,
        Command::Genes { plan, json, markdown } => listing::genes(plan, json, markdown),
        Command::Traits { plan, json } => traits::list(plan, json),
        Command::Species { json } => listing::species(json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "cultivar", &mut script);
            String::from_utf8(script)?
        }
    };
    Ok(())
}

fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn notify(notices: &[String]) {
    notices.iter().for_each(|notice| tell("warning", notice));
}

fn load(spec: &OsStr) -> Result<Source> {
    let mut notices = Vec::new();
    let source = Source::load(spec, &mut notices);
    notify(&notices);
    source
}
