//! The kinds of tree that an outline alone does not tell apart. A willow can be bent into a fir's
//! cone, so a plant also pays for not being of the kind that the picture shows.

use crate::{
    colour::{chroma, is_green},
    figure::{Figure, Grid, centred},
    plane::{Plane, ramp},
};
use cultivar_genome::{Genome, Plan};
use glam::{Vec2, Vec4, vec2};

/// How surely a picture shows each kind, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Habit {
    pub bare: f32,
    pub palm: f32,
    pub spire: f32,
    pub weeping: f32,
    /// Of a colour that a coral might be, and leaves seldom are.
    unleafy: f32,
    slimness: f32,
}

impl Habit {
    /// `marks` are the tree's pixels as they are, where `picture` has a sketch's closed lines filled in.
    pub fn of(
        picture: &Plane<Vec4>,
        marks: &Plane<Vec4>,
        grid: Grid,
        is_sketch: bool,
    ) -> Option<Self> {
        let figure = Figure::of(picture, Grid { closing: 0.03, ..grid })?;
        let loose = Figure::of(picture, Grid { closing: 0.15, ..grid })?;
        let close = Grid { columns: 2 * grid.columns, rows: 2 * grid.rows, ..grid };
        let (radiance, hang) = strokes(&centred(marks, close)?, &figure);
        let width = figure.greatest_width();
        let spikiness = 0.8 * (0.76 - loose.fullness).max(0.0);
        // Bare limbs spread from the top of a trunk too, but lower down.
        let is_twiggy = loose.fullness < 0.42 && (is_sketch || !is_green(figure.colour));
        let tall_stem = ramp(figure.crown_base - if is_twiggy { 0.17 } else { 0.0 }, 0.36, 0.46);
        let palm = tall_stem
            * ramp(radiance + spikiness, 0.05, 0.17)
            * ramp(width / (1.0 - figure.crown_base), 0.7, 1.0);
        let is_drab = !is_sketch && chroma(figure.colour) < 4.5;
        let most_fullness = if is_drab {
            0.72
        } else if figure.texture < 0.1 {
            0.6
        } else {
            0.44
        };
        let leafless = if is_green(figure.colour) && !is_sketch { 0.0 } else { 1.0 };
        let bare = leafless
            * (1.0 - palm)
            * ramp(loose.fullness, most_fullness + 0.06, most_fullness - 0.06);
        // A spire narrows evenly to a point from low down, where a dome keeps its shoulders.
        let share = |up: f32| loose.width(up) / loose.greatest_width();
        let (top, low) = (
            (share(0.7) + share(0.8) + share(0.9)) / 3.0,
            share(0.1).max(share(0.2)).max(share(0.3)),
        );
        let is_autumnal = !is_green(figure.colour) && chroma(figure.colour) > 8.0;
        let slimness = ramp(width / (1.0 - figure.crown_base), 0.6, 0.35);
        let spire = ramp(top - 0.14 * slimness + 0.12 * hang.min(0.0), 0.5, 0.4)
            * ramp(f32::from(is_autumnal), 1.5, 0.0)
            * ramp(low, 0.7, 0.9)
            * ramp(width / (1.0 - figure.crown_base), 1.7, 1.3);
        let weeping = ramp(hang, 0.12, 0.3)
            * ramp(figure.texture, 0.03, 0.08)
            * (1.0 - slimness)
            * ramp(low, 0.72, 0.88);
        let leafy = (1.0 - bare) * (1.0 - palm);
        Some(Self {
            bare,
            palm,
            slimness,
            unleafy: if is_sketch { 0.0 } else { leafless },
            spire: spire * leafy,
            weeping: weeping * leafy * (1.0 - spire),
        })
    }

    /// How much of the limbs shows, and so of any contortion, from 0 to 1.
    pub fn exposure(&self) -> f32 {
        self.bare.max(0.3 * self.palm)
    }

    /// From 0 if a plant is of a kind that the picture may show, to 1 if it surely is not.
    pub fn clash(&self, genome: &Genome) -> f32 {
        let gene = |name: &str| genome.get(name).unwrap_or_default();
        let weeps = ramp(gene("droop") * gene("twig_length"), 0.5, 1.3);
        let other = 1.0 - self.bare.max(self.palm).max(self.spire).max(self.weeping);
        let belief = match () {
            _ if gene("leaves") == 0.0 && genome.plan() != Plan::default() => {
                self.bare.max(self.unleafy * other)
            }
            _ if gene("leaves") == 0.0 => self.bare * (1.0 - 0.5 * weeps),
            _ if is_palm(genome) => self.palm,
            // Pines, cedars and junipers are of any shape.
            _ if has_needles(genome) => {
                let has_one_leader = gene("forking") == 0.0 && gene("stem_ratio") > 0.89;
                // A cypress is the slim spire, and a fir the broad one.
                let suits =
                    if has_leaves(genome, &["scale"]) { 0.45 + 0.55 * self.slimness } else { 1.0 };
                (self.spire * if has_one_leader { suits } else { 0.5 }).max(0.88 * other)
            }
            _ => other + (self.weeping.max(0.4 * other) - other) * weeps,
        };
        1.0 - belief
    }
}

/// Its boughs are many times as long as the stem that bears them.
pub(crate) fn is_palm(genome: &Genome) -> bool {
    genome.get("reach").is_some_and(|reach| reach > 8.0)
}

pub(crate) fn has_needles(genome: &Genome) -> bool {
    has_leaves(genome, &["needle", "pine", "fir", "scale"])
}

fn has_leaves(genome: &Genome, shapes: &[&str]) -> bool {
    genome
        .genes()
        .any(|(gene, value)| gene.name == "leaf_shape" && shapes.contains(&&*gene.show(value)))
}

/// How much the edges in a crown run out from its middle, and how much they hang; each from -1 to 1.
fn strokes(cells: &Plane<Vec4>, figure: &Figure) -> (f32, f32) {
    let crown_rows = (cells.height as f32 * (1.0 - figure.crown_base)) as usize;
    let crown = || cells.places().take(crown_rows * cells.width);
    let area = crown().map(|(_, _, cell)| cell.w).sum::<f32>().max(1e-6);
    let hub = crown().map(|(x, y, cell)| vec2(x as f32, y as f32) * cell.w).sum::<Vec2>() / area;
    let tone = cells.map(|cell| cell.truncate().element_sum() / 3.0 + 0.7 * (1.0 - cell.w));
    let (mut radial, mut upright, mut total) = (0.0, 0.0, 1e-6);
    for (x, y, _) in crown() {
        let step = |right: isize, down: isize| {
            tone.beside((x, y), right, down) - tone.beside((x, y), -right, -down)
        };
        let (rising, falling) = (step(1, -1), step(1, 1));
        let (normal, strength) =
            vec2(2.0 * step(1, 0) + falling + rising, 2.0 * step(0, 1) + falling - rising)
                .normalize_and_length();
        let outward = (vec2(x as f32, y as f32) - hub).normalize_or_zero();
        radial += strength * (1.0 - 2.0 * normal.dot(outward).powi(2));
        upright += strength * (2.0 * normal.x * normal.x - 1.0);
        total += strength;
    }
    (radial / total, upright / total)
}
