//! What a file is wanted for, which the export dialog asks before its format.

use crate::export::Lines;
use egui::{Button, Label, RichText, Ui};

/// A file name's ending, its format's name, and what that is good for.
pub type Kind = (&'static str, &'static str, &'static str);

pub struct Use {
    label: &'static str,
    pub kinds: &'static [Kind],
    /// How its SVGs are drawn, if that is what tells it from another use.
    lines: &'static [Lines],
}

const fn of(label: &'static str, kinds: &'static [Kind]) -> Use {
    Use { label, kinds, lines: &[] }
}

const PICTURES: [Kind; 2] = [
    (".png", "PNG", "Opening it brings the plant back."),
    (".svg", "SVG", "A vector drawing, for illustration."),
];
const MODELS: [Kind; 2] = [
    (".glb", "GLB", "A textured model for Blender and game engines."),
    (".obj", "OBJ", "With its MTL file and images beside it."),
];
const PLOT: [Kind; 1] = [(".svg", "SVG", "An SVG in pen and ink, with a layer for each pen.")];
const CUT: [Kind; 1] = [(".svg", "SVG", "An SVG in one piece, for laser and vinyl cutters.")];
const SOLIDS: [Kind; 2] = [
    (".stl", "STL", "One solid, to print with supports."),
    (".scad", "OpenSCAD", "Source with parameters at the top."),
];

pub const PLANT: [Use; 6] = [
    Use { lines: &[Lines::None], ..of("Picture", &PICTURES) },
    of("Game", &MODELS),
    Use { lines: &[Lines::Drawing, Lines::Centres], ..of("Pen plotter", &PLOT) },
    Use { lines: &[Lines::Cut], ..of("Cutter", &CUT) },
    of("3D printer", &SOLIDS),
    of("Genome", &[(".json", "JSON", "The genes, as text that you can read and edit.")]),
];
pub const FILM: [Use; 3] = [
    of("GIF", &[(".gif", "GIF", "Plays everywhere, in 256 colours.")]),
    of("APNG", &[(".apng", "APNG", "Full colour and transparency; plays in browsers.")]),
    of("Numbered PNGs", &[("-{frame}.png", "PNG", "One file a frame, for video editors.")]),
];
pub const FOREST: [Use; 1] = [of("PNG", &[(".png", "PNG", "One picture of the whole forest.")])];
pub const POSTER: [Use; 2] = [
    of("PNG", &[(".png", "PNG", "2970 × 2100 suits A4 or A3. A tall size makes it upright.")]),
    of("SVG", &[(".svg", "SVG", "A vector drawing, whose words can be edited.")]),
];

impl Use {
    /// The kind with this ending, if such a file would be for this use.
    fn kind(&self, ending: &str, lines: Lines) -> Option<&Kind> {
        let suits = ending != ".svg" || self.lines.is_empty() || self.lines.contains(&lines);
        self.kinds.iter().find(|kind| kind.0 == ending && suits)
    }
}

/// A row of uses, and a row of the chosen one's formats. Gives the ending that was asked for.
pub fn choose(ui: &mut Ui, uses: &[Use], ending: &str, lines: &mut Lines) -> Option<&'static str> {
    let current = uses.iter().find_map(|one| Some((one, one.kind(ending, *lines)?)));
    let mut asked = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 8.0;
        for one in uses {
            let is_current = current.is_some_and(|(own, _)| own.label == one.label);
            if ui.add(Button::new(one.label).selected(is_current)).clicked() && !is_current {
                asked = Some((one, &one.kinds[0]));
            }
        }
    });
    ui.horizontal(|ui| {
        let Some((one, chosen)) = current else { return drop(ui.weak("Choose what it is for.")) };
        for kind in one.kinds.iter().filter(|_| one.kinds.len() > 1) {
            if ui.radio(kind == chosen, kind.1).clicked() {
                asked = Some((one, kind));
            }
        }
        ui.add(Label::new(RichText::new(chosen.2).weak()).truncate());
    });
    let (one, kind) = asked?;
    *lines = one.lines.first().copied().unwrap_or(*lines);
    Some(kind.0)
}
