//! The kinds of file that a plant can become, and their options.

use super::naming;
use crate::style::Style;
use anyhow::{Context, Result, ensure};
use cultivar_game::Recipe;
use cultivar_growth::Skeleton;
use cultivar_mesh::{Foliage, Print};
use cultivar_plot::{Page, Stage};
use cultivar_render::{Backdrop, Camera, Size};
use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

pub const MAX_VARIANTS: usize = 1000;
pub const MAX_VIEWS: usize = 360;
pub const PEN_MM: RangeInclusive<f32> = 0.05..=5.0;
pub const FOLIAGES: [(&str, Foliage); 3] =
    [("clumps", Foliage::Clumps), ("leaves", Foliage::Leaves), ("none", Foliage::None)];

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

/// What an SVG is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    /// The filled shapes of the vector picture.
    None,
    Centres,
    /// Pen and ink, on a page.
    Drawing,
    /// A silhouette, on a page.
    Cut,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub style: Style,
    /// For SVG.
    pub lines: Lines,
    /// For a drawing or a cut.
    pub page: Page,
    pub pen_mm: f32,
    /// For PNG and SVG: so many views round the plant.
    pub turntable: Option<usize>,
    /// For GLB and OBJ.
    pub recipe: Recipe,
    /// For STL and OpenSCAD. A cut takes its thickness and foliage too.
    pub print: Print,
    /// How many individuals of each plant. The first is the plant itself.
    pub variants: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            style: Style::new(Size::nearest(1024, 1024), Backdrop::PAPER),
            lines: Lines::None,
            page: Page::A4,
            pen_mm: 0.4,
            turntable: None,
            recipe: Recipe::default(),
            print: Print::default(),
            variants: 1,
        }
    }
}

impl Options {
    pub fn has_page(&self) -> bool {
        matches!(self.lines, Lines::Drawing | Lines::Cut)
    }

    /// Refuses a page that has no room for a plant.
    pub fn check_page(&self) -> Result<()> {
        let (what, width) = match self.lines {
            Lines::Drawing => ("a pen", self.pen_mm),
            Lines::Cut => ("parts", self.print.min_thickness_mm),
            Lines::None | Lines::Centres => return Ok(()),
        };
        let (room, needed) = (self.page.room()?.min_element(), 20.0 * width);
        ensure!(
            room >= needed,
            "for {what} of {width} mm, the page must be {needed} mm across within its margins, and it is {room} mm"
        );
        Ok(())
    }

    /// It is a name with `{lod}` in it that asks for levels, and OBJ has no place for wind, nor
    /// any format but SVG for lines.
    pub fn for_name(mut self, template: &Path) -> Self {
        self.recipe.levels = naming::holds(template, naming::LOD);
        self.recipe.wind &= naming::ends_with(template, Format::Glb.ending());
        if !naming::ends_with(template, Format::Svg.ending()) {
            self.lines = Lines::None;
        }
        self
    }

    /// The camera of the picture, or of a turntable's first view.
    pub(super) fn framing(&self, style: &Style, plants: &[Skeleton; 1]) -> Camera {
        let page =
            Style { view: style.view, ..Style::new(Stage::picture(self.page), Backdrop::PAPER) };
        let style = if self.has_page() { &page } else { style };
        match self.turntable {
            Some(_) => Camera::for_circling(
                &plants[0],
                style.view,
                style.size,
                style.backdrop,
                style.framed_shadow(),
            ),
            None => style.framing(plants),
        }
    }
}
