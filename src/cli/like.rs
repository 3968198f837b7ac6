//! `--like`: reads the picture, and fits a grid to it.

use super::{args::Like, drawing::with_bar, tell};
use crate::{likeness::Fit, source};
use anyhow::{Context, Result, anyhow, ensure};
use cultivar_likeness::{Error, Finding};
use cultivar_population::{Cell, Target};
use std::path::Path;

const ADVICE: &str =
    "say where the tree is with --box X,Y,W,H, or open the picture in the window and brush it";

/// The picture that was asked for, if one was. A population stands for the picture that it keeps.
pub fn target(like: &Like) -> Result<Option<Target>> {
    let read = |path: &Path| {
        ensure!(path.exists(), "no such file");
        ensure!(path.is_file(), "this is not an ordinary file");
        if !source::is_population(path) {
            return Ok(cultivar_likeness::read(path, like.frame)?);
        }
        ensure!(like.frame.is_none(), "--box needs the picture itself, not a population's copy");
        let (population, _) = cultivar_population::read(path)?;
        population.target().cloned().context("this population has no picture")
    };
    like.like
        .as_deref()
        .map(|path| read(path).with_context(|| path.display().to_string()))
        .transpose()
}

/// `file` is where the picture is from.
pub fn cells(fit: &Fit, file: &Path) -> Result<Vec<Cell>> {
    let named = |error: Error| match error {
        Error::NoTree if fit.target.frame.is_some() => {
            anyhow!("{}: no tree was found in that box", file.display())
        }
        Error::NoTree => anyhow!("{}: {error}. If there is one, {ADVICE}", file.display()),
        _ => anyhow!("{}: {error}", file.display()),
    };
    let found = Finding::of(&fit.target).map_err(named)?;
    if let Some(doubt) = found.doubt {
        tell(
            "warning",
            &format!("{}: {doubt}. If these plants are wrong, {ADVICE}", file.display()),
        );
    }
    let mut search = fit.search(&found).map_err(named)?;
    with_bar(|progress| {
        while search.advance(&|| true) && progress(search.progress()) {}
        Ok(fit.cells(search.grid()))
    })
}
