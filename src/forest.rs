//! A few genomes, many seeds.

use crate::{
    source::Plant,
    style::{Cancelled, Progress, QUICK_SEGMENTS, Style, grow},
};
use cultivar_genome::{Dice, Genome};
use cultivar_growth::{Growth, MAX_SEGMENTS, Skeleton};
use cultivar_render::{Backdrop, Picture, Size, View};
use glam::{Mat3, Vec3, vec3};
use rayon::prelude::*;

/// From so high a view a forest is a plan, whose plants stand about so many crowns apart.
const PLAN_FROM_DEG: f32 = 55.0;
const SPACING: f32 = 0.8;
/// The least size of one kind beside the largest, so that a fern shows among oaks.
const SMALLEST: f32 = 0.2;

#[derive(Clone, Debug)]
pub struct Forest {
    pub plant: Plant,
    /// The other kinds that grow among it.
    pub companions: Vec<Genome>,
    /// At least one of each kind.
    pub count: usize,
}

impl Forest {
    pub const USUAL_SIZE: (u32, u32) = (1920, 1080);
    pub const USUAL_COUNT: usize = 14;
    pub const MAX_COUNT: usize = 500;

    pub fn name(&self) -> String {
        match self.companions.len() {
            0 => format!("A forest of {}", self.plant.label()),
            others => format!("A forest of {} and {others} more", self.plant.label()),
        }
    }

    pub fn kinds(&self) -> Vec<&Genome> {
        [&self.plant.genome].into_iter().chain(&self.companions).collect()
    }

    /// Under a sky, a level view is that of someone who stands there.
    pub fn view(backdrop: Backdrop) -> View {
        View { yaw_deg: 0.0, pitch_deg: if backdrop == Backdrop::Sky { 0.0 } else { 2.0 } }
    }

    /// It is arranged for a picture of the `whole` size, which a preview's `style` is smaller than.
    pub fn paint(
        &self,
        style: &Style,
        whole: Size,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        let aspect = whole.width() as f32 / whole.height() as f32;
        let plants = plant(&self.kinds(), self.count, aspect, style, progress)?;
        style.paint(&plants, style.framing(&plants), progress)
    }
}

/// Places on the screen, across from -1 to 1 and back from 0 to 1, which is `deep` times as far. Kinds of these
/// `widths` take turns, and each plant goes where it has most room. A `thinning` below 1 puts more at the back.
fn spots(
    widths: &[f32],
    count: usize,
    [deep, thinning]: [f32; 2],
    dice: &mut Dice,
) -> Vec<(f32, f32)> {
    let mut spots: Vec<(f32, f32)> = vec![(-0.3, 0.0)];
    while spots.len() < count {
        let own = widths[spots.len() % widths.len()];
        let gap = |&(x, z): &(f32, f32)| {
            let from = |((u, v), width): (&(f32, f32), &f32)| {
                ((x - u).powi(2) + (deep * (z - v)).powi(2)) / (own + width + 0.01).powi(2)
            };
            spots.iter().zip(widths.iter().cycle()).map(from).fold(f32::MAX, f32::min)
        };
        let tries: Vec<(f32, f32)> =
            (0..12).map(|_| (2.0 * dice.unit() - 1.0, dice.unit().powf(thinning))).collect();
        spots.extend(tries.into_iter().max_by(|a, b| gap(a).total_cmp(&gap(b))));
    }
    spots
}

/// Plants standing in a wedge that widens away from the viewer, as the view does, or from above in a plot
/// of the picture's shape. The kinds take turns, beginning with their own plants, and the first stands in front.
fn plant(
    kinds: &[&Genome],
    count: usize,
    aspect: f32,
    style: &Style,
    progress: Progress<'_>,
) -> Result<Vec<Skeleton>, Cancelled> {
    let mut dice = Dice::new(kinds[0].seed());
    let crowd = (count as f32 / 12.0).sqrt();
    let is_plan = style.view.pitch_deg >= PLAN_FROM_DEG;
    let growth = Growth::default()
        .for_pixels(style.size.height() as f32 * 0.8 / crowd.max(1.0))
        .within(if style.draft { 3 * QUICK_SEGMENTS } else { MAX_SEGMENTS } / count.max(1));
    let mut grown: Vec<Skeleton> =
        kinds.par_iter().map(|kind| grow(kind, &growth, progress)).collect::<Result<_, _>>()?;
    let largest = grown.iter().map(Skeleton::size).fold(0.0, f32::max);
    let measures = |own: &Skeleton| {
        let size = (own.size() / largest).max(SMALLEST);
        (size, (own.bounds().1 - own.bounds().0).x / own.size() * size)
    };
    let (sizes, widths): (Vec<f32>, Vec<f32>) = grown.iter().map(measures).unzip();
    let spots =
        spots(&widths, count, if is_plan { [2.0 / aspect, 1.0] } else { [0.9, 0.8] }, &mut dice);
    let luck: Vec<(u64, f32, f32)> =
        spots.iter().map(|_| (dice.seed(), dice.unit(), dice.unit())).collect();
    let seeded = |index: usize| kinds[index % kinds.len()].clone().with_seed(luck[index].0);
    let others =
        (kinds.len()..count).into_par_iter().map(|index| grow(&seeded(index), &growth, progress));
    grown.extend(others.collect::<Result<Vec<Skeleton>, _>>()?);
    let [size, crown] = [&sizes, &widths]
        .map(|all| (all.iter().map(|one| one * one).sum::<f32>() / all.len() as f32).sqrt());
    let (half_width, depth, widening) = if is_plan {
        let side = (count as f32).sqrt() * (SPACING * crown).max(0.2 * size);
        (0.5 * side * aspect.sqrt(), side / aspect.sqrt(), 0.0)
    } else {
        // However tall the picture, the wedge is wider than a crown, or the forest would be one bush.
        let front = (size * (0.7 * aspect - 0.3).max(0.2)).max(0.6 * crown);
        (front * crowd.powf(0.7), 4.5 * size * crowd, 1.35)
    };
    let facing = Mat3::from_rotation_y(if is_plan { style.view.yaw_deg.to_radians() } else { 0.0 });
    let plant = |(index, skeleton): (usize, Skeleton)| {
        let ((across, back), (_, turn, stature)) = (spots[index], luck[index]);
        let (low, high) = skeleton.bounds();
        // A flat plant would vanish if it were seen edge on.
        let turn = (turn - 0.5) * if (high - low).z < 0.35 * (high - low).x { 70.0 } else { 360.0 };
        let (turn, stature) = if index == 0 { (0.0, 1.05) } else { (turn, 0.78 + 0.27 * stature) };
        let scale = stature * sizes[index % sizes.len()] / skeleton.size();
        let lift = (-low.y - 0.05 * skeleton.size()).max(0.0) * scale;
        let place: Vec3 =
            facing * vec3(across * half_width * (1.0 + back * widening), lift, -back * depth);
        skeleton.moved(turn, scale, place)
    };
    Ok(grown.into_par_iter().enumerate().map(plant).collect())
}
