//! Fills in `{id}`, `{name}`, `{seed}`, `{lod}` and `{frame}`.
//!
//! A name stays one harmless part of a file name.

use crate::source::Plant;
use anyhow::{Context, Result, bail};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

pub const SEED: &str = "{seed}";
pub const LOD: &str = "{lod}";
pub const FRAME: &str = "{frame}";

pub fn holds(path: &Path, word: &str) -> bool {
    path.to_string_lossy().contains(word)
}

pub fn ends_with(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_lowercase().ends_with(ending)
}

/// A different path for each plant. Plants with no id are numbered in order.
pub fn paths(template: &Path, plants: &[Plant]) -> Result<Vec<PathBuf>> {
    let text = template.to_string_lossy();
    if !["{id}", "{name}", SEED].iter().any(|word| text.contains(word)) {
        if plants.len() > 1 {
            bail!(
                "{text}: there are {} plants, so the name needs {{id}} or {{name}} in it",
                plants.len()
            );
        }
        return Ok(vec![template.into(); plants.len()]);
    }
    let mut taken = HashSet::new();
    let path = |(plant, number): (&Plant, u32)| {
        let id = plant.id.unwrap_or(number);
        let name = file_name(&Plant { id: Some(id), ..plant.clone() }.label());
        let with = |suffix: String| {
            text.replace("{id}", &format!("{id}{suffix}"))
                .replace(SEED, &format!("{}{suffix}", plant.genome.seed()))
                .replace("{name}", &format!("{name}{suffix}"))
        };
        let mut tries = (1..).map(|n| with(if n == 1 { String::new() } else { format!("-{n}") }));
        // Many file systems ignore letter case.
        tries.find(|path| taken.insert(path.to_lowercase())).map(PathBuf::from)
    };
    Ok(plants.iter().zip(1..).filter_map(path).collect())
}

/// The path of one of so many `frames`, counted from 1.
pub fn frame(template: &Path, number: usize, frames: usize) -> PathBuf {
    let digits = frames.to_string().len().max(4);
    template.to_string_lossy().replace(FRAME, &format!("{number:0digits$}")).into()
}

/// Frames of a longer series are not ours to remove, but another program would run on into them.
pub fn old_tail(template: &Path, frames: usize, series: &str) -> Option<String> {
    let later = (frames + 1..).map(|number| frame(template, number, frames));
    let old: Vec<PathBuf> = later.take_while(|path| path.exists()).collect();
    let (first, last) = (old.first()?.display(), old.last()?.display());
    Some(match old.len() {
        1 => format!(
            "{first} is left from an earlier {series}; remove it, or it will follow this one"
        ),
        _ => format!(
            "{first} to {last} are left from an earlier {series}; remove them, or they will follow this one"
        ),
    })
}

/// What to say of the first word in braces that an export will not fill in.
pub fn unfilled(template: &Path, has_turntable: bool) -> Option<String> {
    let text = template.to_string_lossy();
    let words =
        text.split('{').skip(1).filter_map(|rest| Some(format!("{{{}}}", rest.split_once('}')?.0)));
    words.into_iter().find_map(|word| match word.as_str() {
        "{id}" | "{name}" | SEED | LOD => None,
        FRAME => (!has_turntable).then(|| format!("{FRAME} stays in the name as it is; it is for --turntable")),
        _ => Some(format!("{word} stays in the name as it is; the words are {{id}}, {{name}}, {SEED}, {LOD} and {FRAME}")),
    })
}

/// The path of each level of detail, or the path itself if it asks for none.
pub fn levels(path: PathBuf) -> Vec<PathBuf> {
    let level = |level: usize| path.to_string_lossy().replace(LOD, &level.to_string()).into();
    if holds(&path, LOD) { (0..cultivar_game::LEVELS).map(level).collect() } else { vec![path] }
}

/// A name without the characters that could steer a path, or that some system refuses.
pub fn file_name(name: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -_()'+,".contains(c);
    let mut safe: String = name.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    safe.truncate(safe.floor_char_boundary(100));
    let safe = safe.trim_matches([' ', '_', '-']);
    let device = safe.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_lowercase();
    if safe.is_empty() || ["con", "prn", "aux", "nul", "com", "lpt"].contains(&device.as_str()) {
        return format!("plant{safe}");
    }
    safe.into()
}

/// A template that gives many files gets its folder made. A lone file's must exist, so that a slip
/// of the keyboard is reported.
pub fn make_folder(template: &Path, path: &Path) -> Result<()> {
    match path.parent().filter(|_| template != path) {
        Some(folder) => std::fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot make the folder", folder.display())),
        None => Ok(()),
    }
}
