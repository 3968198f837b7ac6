//! Alters a plant by what its drawing shows to be wrong. These genes act plainly enough to be worked
//! out, which leaves the search for those that do not.

use crate::{
    aim::{Aim, Look, Seen},
    editor::Editor,
    figure::Figure,
};
use cultivar_genome::Genome;
use nalgebra::{SMatrix, SVector};

pub(crate) const LEVELS: [&str; 5] = ["base", "lower", "middle", "upper", "top"];
/// The heights at which the crown's edges are compared.
const SAMPLES: usize = 40;
/// The unknowns: the log of each width, each offset, and a shift of the whole.
const UNKNOWNS: usize = 2 * LEVELS.len() + 1;
/// How dearly a change counts against the edges' error, and a bend or slant in the outline's genes.
const CAUTION: f32 = 0.012;
const SMOOTHNESS: f32 = 0.004;
const STRAIGHTNESS: f32 = 0.8;

/// The sizes of the whole: the bare trunk, its girth, the fullness and the colour. Gives the share of
/// the height that the crown will now start at.
pub(crate) fn proportions(
    aim: &Aim,
    look: Look,
    origin: &Genome,
    plant: &mut Editor<'_>,
    seen: &Figure,
) -> f32 {
    let (wanted, bare) = (aim.figure(look), plant.get("bare_trunk"));
    let depth = |figure: &Figure| 1.0 - 0.35 * figure.crown_base - 0.65 * figure.hem;
    plant.set("bare_trunk", 1.0 - (1.0 - bare) * depth(wanted) / depth(seen));
    if let Some((wanted, own)) = wanted.trunk.zip(seen.trunk) {
        plant.scale("thickness", (aim.girth(wanted.width) / own.width).powf(0.7), (0.005, 0.075));
    }
    if plant.get("leaves") > 0.0 {
        let usual = |name: &str| origin.get(name).unwrap_or_default();
        let gaps = |figure: &Figure| 1.06 - figure.fullness;
        let want = (gaps(seen) / gaps(wanted).max(0.1)).powf(0.25 + 0.25 * aim.detail);
        plant.scale(
            "leaves",
            want,
            (0.8 * usual("leaves"), (2.4 - 1.1 * aim.habit.palm) * usual("leaves")),
        );
        plant.scale(
            "leaf_size",
            want.powf(0.3),
            (0.85 * usual("leaf_size"), 1.15 * usual("leaf_size")),
        );
    }
    if let Some(palette) = aim.palette {
        palette.touch_up(plant, seen);
    }
    1.0 - (1.0 - seen.crown_base) * (1.0 - plant.get("bare_trunk")) / (1.0 - bare)
}

/// Gives a tree longer or shorter boughs, which is more natural than stretching it.
pub(crate) fn reach(wanted: &Figure, plant: &mut Editor<'_>, seen: &Figure) {
    let breadth = |figure: &Figure| figure.greatest_width() / (1.0 - figure.crown_base);
    plant.scale("reach", (breadth(wanted) / breadth(seen)).powf(0.5).clamp(0.75, 1.2), (0.1, 30.0));
}

/// Leads the crown's edges to the picture's, by least squares on the outline's genes. The crown is
/// about to start at `crown_base`.
pub(crate) fn outline(aim: &Aim, look: Look, plant: &mut Editor<'_>, seen: &Seen, crown_base: f32) {
    let (wanted, stiffness) =
        (aim.figure(look), 1.0 + 5.0 * aim.habit.exposure() + 30.0 * aim.habit.palm);
    let names = ["width", "offset"].map(|kind| LEVELS.map(|level| format!("{kind}_{level}")));
    let names = names.as_flattened();
    let now = |index: usize| {
        if index < LEVELS.len() {
            plant.get(&names[index]).max(1e-3).ln()
        } else {
            plant.get(&names[index])
        }
    };
    let (own, mut equations) = (&seen.figure, Equations::default());
    let scale = (1.0 - crown_base) / (1.0 - own.crown_base);
    let first_fork = 1.0 - (1.0 - seen.first_fork) * scale;
    for up in (0..SAMPLES).map(|sample| (sample as f32 + 0.5) / SAMPLES as f32) {
        let height = crown_base + (1.0 - crown_base) * up;
        let there = (height - wanted.crown_base) / (1.0 - wanted.crown_base);
        let Some((edges, goals)) = own.edges(up).zip(wanted.edges(there.max(0.0))) else {
            continue;
        };
        let level = (4.0 * (height - first_fork) / (1.0 - first_fork)).clamp(0.0, 3.999);
        let rise = (height / first_fork.max(0.3)).min(1.0);
        let middle = 0.25 * (edges[0] + edges[1]) * scale;
        for (edge, goal) in edges.map(|edge| edge * scale).into_iter().zip(goals) {
            let shares =
                [(level as usize, 1.0 - level.fract()), (level as usize + 1, level.fract())];
            let widths = shares.map(|(index, share)| (index, share * (edge - middle)));
            let offsets = shares
                .map(|(index, share)| (LEVELS.len() + index, share * rise * (0.5 + 0.5 * rise)));
            // An edge that is far out is a stray shoot or a gap, which no smooth change would mend.
            equations.add(
                &[&widths[..], &offsets, &[(UNKNOWNS - 1, 1.0)]].concat(),
                goal - edge,
                1.0 / (1.0 + 15.0 * (goal - edge).abs()),
            );
        }
    }
    let feet =
        wanted.trunk.zip(own.trunk).map(|(wanted, own)| wanted.line[0] - own.line[0] * scale);
    equations.add(
        &[(UNKNOWNS - 1, 1.0)],
        feet.unwrap_or_default(),
        if feet.is_some() { 6.0 } else { 0.1 },
    );
    for (index, name) in names.iter().enumerate() {
        let (is_width, level) = (index < LEVELS.len(), index % LEVELS.len());
        let unit = if is_width { 1.0 } else { 25.0 };
        equations.add(&[(index, 1.0)], 0.0, if plant.is_free(name) { CAUTION * unit } else { 1e4 });
        if level > 0 {
            equations.add(
                &[(index, 1.0), (index - 1, -1.0)],
                now(index - 1) - now(index),
                SMOOTHNESS * unit * stiffness,
            );
        }
    }
    for index in LEVELS.len() + 2..names.len() {
        let kink = now(index) - 2.0 * now(index - 1) + now(index - 2);
        equations.add(&[(index, 1.0), (index - 1, -2.0), (index - 2, 1.0)], -kink, STRAIGHTNESS);
    }
    let Some(changes) = equations.squares.cholesky().map(|squares| squares.solve(&equations.sums))
    else {
        return;
    };
    let values: Vec<f32> =
        (0..names.len()).map(|index| now(index) + changes[index].clamp(-0.6, 0.6)).collect();
    for (index, (name, value)) in names.iter().zip(values).enumerate() {
        plant.set(name, if index < LEVELS.len() { value.exp().min(3.0) } else { value });
    }
}

/// The normal equations of a least-squares problem.
#[derive(Default)]
struct Equations {
    squares: SMatrix<f32, UNKNOWNS, UNKNOWNS>,
    sums: SVector<f32, UNKNOWNS>,
}

impl Equations {
    /// Asks that some unknowns, each times a factor, add up to `goal`.
    fn add(&mut self, terms: &[(usize, f32)], goal: f32, weight: f32) {
        for (row, factor) in terms {
            self.sums[*row] += weight * factor * goal;
            terms.iter().for_each(|(column, other)| {
                self.squares[(*row, *column)] += weight * factor * other
            });
        }
    }
}
