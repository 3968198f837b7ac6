//! What the export dialog can write: its formats, its first settings, and the job that writes it.

use super::{
    export_job::Job,
    export_options::SIMPLE,
    export_uses::{self, Use},
};
use crate::{
    animation::Motion,
    export::{self, Options, film::Film},
    forest::Forest,
    pedigree::Poster,
    source::Plant,
    style::Style,
};
use cultivar_render::{Backdrop, Light, Size};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

#[derive(Clone, Debug)]
pub enum Target {
    Plant(Plant),
    /// With its name.
    Film(String, Arc<Motion>),
    Forest(Forest),
    /// The family as it is on show, and the ancestors alone.
    Poster([Arc<Poster>; 2]),
}

/// What is asked of a target, beside the options that the command line shares.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Of a film.
    pub frames: usize,
    pub all_starred: bool,
    pub ancestors_only: bool,
}

impl Target {
    pub fn name(&self) -> String {
        match self {
            Self::Plant(plant) => plant.label(),
            Self::Film(name, _) => name.clone(),
            Self::Forest(forest) => forest.name(),
            Self::Poster([family, _]) => family.title.clone(),
        }
    }

    /// What its settings are remembered under.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Plant(_) => "plant",
            Self::Film(..) => "film",
            Self::Forest(_) => "forest",
            Self::Poster(_) => "poster",
        }
    }

    pub fn uses(&self) -> &'static [Use] {
        match self {
            Self::Plant(_) => &export_uses::PLANT,
            Self::Film(..) => &export_uses::FILM,
            Self::Forest(_) => &export_uses::FOREST,
            Self::Poster(_) => &export_uses::POSTER,
        }
    }

    /// The first of its file names' endings that `suits`.
    pub fn ending(&self, suits: impl Fn(&str) -> bool) -> Option<&'static str> {
        let kinds = self.uses().iter().flat_map(|one| one.kinds);
        kinds.map(|(ending, ..)| *ending).find(|ending| suits(ending))
    }

    pub fn usual_ending(&self) -> &'static str {
        self.uses()[0].kinds[0].0
    }

    pub fn usual_options(&self) -> Options {
        let (width, height) = match self {
            Self::Plant(_) => (2048, 2048),
            Self::Film(..) => (512, 512),
            Self::Forest(_) => Forest::USUAL_SIZE,
            Self::Poster(_) => Poster::USUAL_SIZE,
        };
        Options {
            style: Style::new(Size::nearest(width, height), Backdrop::PAPER),
            recipe: SIMPLE,
            ..Options::default()
        }
    }

    /// Takes over what the view that it came from was showing.
    pub fn start_from(&self, shown: Style, style: &mut Style) {
        (style.view, style.shaded) = (shown.view, shown.shaded);
        // A plain view leaves the light and backdrop as they were last chosen.
        if matches!(self, Self::Forest(_)) || shown.backdrop == Backdrop::Sky {
            (style.light, style.backdrop) = (shown.light, shown.backdrop);
        } else if shown.light != Light::default() {
            style.light = shown.light;
        }
    }

    /// `plants` are those of a plant's export.
    pub fn write(
        &self,
        context: &egui::Context,
        plants: Vec<Plant>,
        path: PathBuf,
        options: Options,
        extent: Extent,
    ) -> Job {
        let (target, style) = (self.clone(), options.style);
        Job::start(context, move |progress| {
            let remarks = match &target {
                Self::Plant(_) => {
                    return Ok(said(export::export(&plants, &path, &options, progress)?, &path));
                }
                Self::Film(_, motion) => {
                    Film { motion, frames: extent.frames, style }.save(&path, progress)?
                }
                Self::Forest(forest) => {
                    export::save_forest(forest, &style, &path, progress).map(|()| None)?
                }
                Self::Poster(posters) => {
                    let poster = &posters[usize::from(extent.ancestors_only)];
                    export::save_poster(poster, &style, &path, progress).map(|()| None)?
                }
            };
            Ok([&[format!("Exported {}", path.display())], remarks.as_slice()].concat().join("\n"))
        })
    }
}

fn said(exported: export::Exported, template: &Path) -> String {
    let folder = template.parent().unwrap_or(Path::new(""));
    let what = match &exported.paths[..] {
        [only] => format!("Exported {}", only.display()),
        all => format!("Exported {} files to {}", all.len(), folder.display()),
    };
    // Remarks need not name a file that has just been named.
    let name = exported.paths.first().filter(|_| exported.paths.len() == 1);
    let name = name.map(|path| format!("{}: ", path.display())).unwrap_or_default();
    let remarks = exported.notes.iter().chain(&exported.notices);
    remarks.fold(what, |all, remark| all + "\n" + remark.strip_prefix(&name).unwrap_or(remark))
}
