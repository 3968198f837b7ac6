//! The export dialog's format and settings, as the settings file keeps them.
//!
//! Choices are kept by name. One that is missing, unknown or out of range gives way to the usual one.

use super::{
    export_making::{HEIGHT_MM, LINES, THICKNESS_MM},
    export_options::{BACKDROPS, HEIGHT_M, INDIVIDUALS, TRIANGLES},
};
use crate::{
    export::{FOLIAGES, MAX_VIEWS, Options, PEN_MM},
    style::{LIGHTS, QUALITIES, name_of, set_named},
};
use cultivar_plot::Page;
use cultivar_render::Size;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Remembered {
    pub ending: String,
    size: [u32; 2],
    backdrop: String,
    light: String,
    quality: String,
    shadow: bool,
    lines: String,
    page_mm: [f32; 2],
    margin_mm: Option<f32>,
    pen_mm: f32,
    turntable: Option<usize>,
    variants: usize,
    triangles: Option<usize>,
    cards: bool,
    levels: bool,
    wind: bool,
    height_m: Option<f32>,
    height_mm: f32,
    min_thickness_mm: f32,
    foliage: String,
}

fn set_within<T: PartialOrd>(slot: &mut T, range: RangeInclusive<T>, value: T) {
    if range.contains(&value) {
        *slot = value;
    }
}

impl Remembered {
    pub fn of(ending: &str, options: &Options) -> Self {
        let Options { style, lines, page, pen_mm, turntable, recipe, print, variants } = *options;
        Self {
            ending: ending.into(),
            size: [style.size.width(), style.size.height()],
            backdrop: name_of(&BACKDROPS, style.backdrop).into(),
            light: name_of(&LIGHTS, style.light).into(),
            quality: name_of(&QUALITIES, style.quality).into(),
            shadow: style.keeps_shadow,
            lines: name_of(&LINES, lines).into(),
            page_mm: page.size_mm.into(),
            margin_mm: page.margin_mm,
            pen_mm,
            turntable,
            variants,
            triangles: recipe.triangles,
            cards: recipe.cards,
            levels: recipe.levels,
            wind: recipe.wind,
            height_m: recipe.height_m,
            height_mm: print.height_mm,
            min_thickness_mm: print.min_thickness_mm,
            foliage: name_of(&FOLIAGES, print.foliage).into(),
        }
    }

    pub fn restore(&self, options: &mut Options) {
        let Options { style, lines, page, pen_mm, turntable, recipe, print, variants } = options;
        style.size = Size::new(self.size[0], self.size[1]).unwrap_or(style.size);
        set_named(&mut style.backdrop, &BACKDROPS, &self.backdrop);
        set_named(&mut style.light, &LIGHTS, &self.light);
        set_named(&mut style.quality, &QUALITIES, &self.quality);
        style.keeps_shadow = self.shadow;
        set_named(lines, &LINES, &self.lines);
        set_within(&mut page.size_mm.x, Page::LEAST_MM..=Page::MOST_MM, self.page_mm[0]);
        set_within(&mut page.size_mm.y, Page::LEAST_MM..=Page::MOST_MM, self.page_mm[1]);
        page.margin_mm =
            self.margin_mm.filter(|margin| (0.0..=page.widest_margin()).contains(margin));
        set_within(pen_mm, PEN_MM, self.pen_mm);
        *turntable = self.turntable.filter(|views| (1..=MAX_VIEWS).contains(views));
        set_within(variants, INDIVIDUALS, self.variants);
        recipe.triangles = self.triangles.filter(|count| TRIANGLES.contains(count));
        (recipe.cards, recipe.levels, recipe.wind) = (self.cards, self.levels, self.wind);
        recipe.height_m = self.height_m.filter(|height| HEIGHT_M.contains(height));
        set_within(&mut print.height_mm, HEIGHT_MM, self.height_mm);
        set_within(&mut print.min_thickness_mm, THICKNESS_MM, self.min_thickness_mm);
        set_named(&mut print.foliage, &FOLIAGES, &self.foliage);
    }
}
