//! What the export dialog can write: its formats, its first settings, and the job that writes it.

use super::{export_job::Job, export_options::SIMPLE};
use crate::{
    animation::Motion,
    export::{self, Options, film::Film},
    forest::Forest,
    pedigree::Poster,
    source::Plant,
    style::Style,
};
use cultivar_render::{Backdrop, Size};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

/// A file name's ending, a button's label, and what it is good for.
pub type Kind = (&'static str, &'static str, &'static str);

const PLANT_KINDS: [Kind; 7] = [
    (".png", "PNG", "A picture. It carries its genome, so opening it brings the plant back."),
    (".svg", "SVG", "A vector drawing, for illustration, plotters and cutters."),
    (".glb", "GLB", "A textured model for Blender and game engines."),
    (".obj", "OBJ", "A textured model, with its MTL file and images beside it."),
    (".stl", "STL", "One watertight solid on a base, for 3D printing."),
    (".scad", "OpenSCAD", "Source with parameters at the top."),
    (".json", "Genome", "The genes, as text that you can read and edit."),
];
const FILM_KINDS: [Kind; 3] = [
    (".gif", "GIF", "Plays everywhere, in 256 colours."),
    (".apng", "APNG", "Full colour and transparency; plays in browsers."),
    ("-{frame}.png", "Numbered PNGs", "One file a frame, for video editors."),
];
const POSTER_KINDS: [Kind; 2] = [
    (".png", "PNG", "A picture. A tall size makes an upright poster."),
    (".svg", "SVG", "A vector drawing, whose words can be edited."),
];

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
#[derive(Clone, Copy, Default)]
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

    pub fn kinds(&self) -> &'static [Kind] {
        match self {
            Self::Plant(_) => &PLANT_KINDS,
            Self::Film(..) => &FILM_KINDS,
            Self::Forest(_) => &PLANT_KINDS[..1],
            Self::Poster(_) => &POSTER_KINDS,
        }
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
        if let Self::Forest(_) = self {
            (style.light, style.backdrop) = (shown.light, shown.backdrop);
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
    [vec![what], exported.notes, exported.notices].concat().join("\n")
}
