//! What the flags of `export` ask for, and which of them do nothing for its format.

use super::args::Export;
use crate::export::{Format, Lines, Options, naming};
use anyhow::Result;
use cultivar_game::Recipe;
use cultivar_plot::Page;

impl Export {
    fn lines(&self) -> Lines {
        let has_page = self.page.is_some() || self.margin_mm.is_some() || self.pen_mm.is_some();
        match (self.cut, has_page, self.plotter) {
            (true, ..) => Lines::Cut,
            (_, true, _) => Lines::Drawing,
            (.., true) => Lines::Centres,
            _ => Lines::None,
        }
    }

    pub(super) fn options(&self) -> Options {
        let usual = Options::default();
        let mut print = usual.print;
        print.height_mm = self.height_mm.unwrap_or(print.height_mm);
        print.min_thickness_mm = self.min_thickness_mm.unwrap_or(print.min_thickness_mm);
        print.foliage = self.foliage.unwrap_or(print.foliage);
        Options {
            style: self.picture.style(1024, 1024),
            lines: self.lines(),
            page: Page {
                size_mm: self.page.unwrap_or(usual.page.size_mm),
                margin_mm: self.margin_mm,
            },
            pen_mm: self.pen_mm.unwrap_or(usual.pen_mm),
            turntable: self.turntable,
            recipe: Recipe {
                triangles: self.triangles,
                cards: self.cards,
                wind: self.wind,
                height_m: self.height,
                ..usual.recipe
            },
            print,
            variants: self.variants.unwrap_or(usual.variants),
        }
    }

    /// A notice for each flag that has no effect.
    pub(super) fn idle_flags(&self) -> Result<Vec<String>> {
        let (format, options) = (Format::of(&self.out)?, self.options().for_name(&self.out));
        let is_cut = options.lines == Lines::Cut;
        // Whether this is what a flag is for, and what that is.
        let png = (format == Format::Png, ".png");
        let svg = (format == Format::Svg, ".svg");
        let models = (format.is_model(), ".glb and .obj");
        let pictures = (format.is_picture(), ".png and .svg");
        let prints = matches!(format, Format::Stl | Format::Scad);
        let flags = [
            ("--shaded", self.picture.shaded, png),
            ("--light", self.picture.light.is_some(), png),
            ("--quality", self.picture.quality.is_some(), png),
            ("--shadow", self.picture.shadow, png),
            ("--plotter", self.plotter, svg),
            ("--page", self.page.is_some(), svg),
            ("--margin-mm", self.margin_mm.is_some(), svg),
            ("--cut", self.cut, svg),
            ("--pen-mm", self.pen_mm.is_some(), (svg.0 && !is_cut, ".svg without --cut")),
            ("--triangles", self.triangles.is_some(), models),
            ("--cards", self.cards, models),
            ("--height", self.height.is_some(), models),
            (naming::LOD, naming::holds(&self.out, naming::LOD), models),
            ("--wind", self.wind, (format == Format::Glb, ".glb")),
            ("--turntable", self.turntable.is_some(), pictures),
            (
                "--size",
                self.picture.size.is_some(),
                (pictures.0 && !options.has_page(), ".png and .svg with no page"),
            ),
            ("--view", self.picture.view.is_some(), pictures),
            ("--height-mm", self.height_mm.is_some(), (prints, ".stl and .scad")),
            (
                "--min-thickness-mm",
                self.min_thickness_mm.is_some(),
                (prints || is_cut, ".stl and .scad, and --cut"),
            ),
            (
                "--foliage",
                self.foliage.is_some(),
                (format == Format::Stl || is_cut, ".stl and --cut"),
            ),
        ];
        let idle = flags.into_iter().filter(|(_, is_given, (fits, _))| *is_given && !fits);
        Ok(idle
            .map(|(flag, _, (_, uses))| format!("{flag} has no effect here; it is for {uses}"))
            .collect())
    }
}
