//! The kinds of file that a plant can become, and their options.

use super::naming;
use crate::style::Style;
use anyhow::{Context, Result};
use cultivar_mesh::Print;
use std::path::{Path, PathBuf};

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
    /// For GLB and OBJ.
    pub triangles: Option<usize>,
    /// For STL and OpenSCAD.
    pub print: Print,
}
