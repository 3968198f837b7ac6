//! The kinds of file that a plant can become, and their options.

use super::naming;
use crate::style::Style;
use anyhow::{Context, Result};
use cultivar_game::Recipe;
use cultivar_growth::Skeleton;
use cultivar_mesh::Print;
use cultivar_render::Camera;
use std::path::{Path, PathBuf};

pub const MAX_VARIANTS: usize = 1000;
pub const MAX_VIEWS: usize = 360;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Glb,
    Obj,
    Stl,
    Scad,
    Skeleton,
    Genome,
}

impl Format {
    /// A skeleton comes before a genome, as its ending is the longer.
    pub const ALL: [Self; 8] = [
        Self::Png,
        Self::Svg,
        Self::Glb,
        Self::Obj,
        Self::Stl,
        Self::Scad,
        Self::Skeleton,
        Self::Genome,
    ];

    pub fn ending(self) -> &'static str {
        [".png", ".svg", ".glb", ".obj", ".stl", ".scad", ".skeleton.json", ".json"][self as usize]
    }

    pub fn of(path: &Path) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|format| naming::ends_with(path, format.ending()));
        found.with_context(|| {
            format!("the name must end in one of {}", Self::ALL.map(Self::ending).join(", "))
        })
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }

    pub fn is_model(self) -> bool {
        matches!(self, Self::Glb | Self::Obj)
    }

    /// The other files that writing `path` may write.
    pub fn companions(self, path: &Path) -> Vec<PathBuf> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let names = (self == Self::Obj).then(|| cultivar_mesh::obj_companions(&stem));
        names.into_iter().flatten().map(|name| path.with_file_name(name)).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub style: Style,
    /// For SVG: centre lines only.
    pub plotter: bool,
    /// For PNG and SVG: so many views round the plant.
    pub turntable: Option<usize>,
    /// For GLB and OBJ.
    pub recipe: Recipe,
    /// For STL and OpenSCAD.
    pub print: Print,
    /// How many individuals of each plant. The first is the plant itself.
    pub variants: usize,
}

impl Options {
    /// It is a name with `{lod}` in it that asks for levels, and OBJ has no place for wind.
    pub fn for_name(mut self, template: &Path) -> Self {
        self.recipe.levels = naming::holds(template, naming::LOD);
        self.recipe.wind &= naming::ends_with(template, Format::Glb.ending());
        self
    }

    /// The camera of the picture, or of a turntable's first view.
    pub(super) fn framing(&self, style: &Style, plants: &[Skeleton; 1]) -> Camera {
        match self.turntable {
            Some(_) => {
                Camera::for_circling(&plants[0], style.view, style.size, style.framed_shadow())
            }
            None => style.framing(plants),
        }
    }
}
