//! A few genomes, many seeds.

mod layout;

use crate::{
    source::Plant,
    style::{Cancelled, Progress, QUICK_SEGMENTS, Style, grow},
};
use cultivar_genome::{Dice, Genome};
use cultivar_growth::{Growth, MAX_SEGMENTS, Skeleton};
use cultivar_render::{Backdrop, Picture, Size, View};
use layout::{Kind, Layout};
use rayon::prelude::*;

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
        let mut dice = Dice::new(self.plant.genome.seed());
        let layout =
            Layout::new(self.measured(progress)?, self.count, aspect, style.view, &mut dice);
        let plants = self.planted(&layout, dice, style, progress)?;
        // Under a sky, a wood too wide for its picture runs off the edges, and does not shrink to a hedge.
        let framed = Vec::from_iter((0..plants.len()).filter(|index| layout.is_central(*index)));
        let camera = if style.backdrop == Backdrop::Sky && framed.len() < plants.len() {
            style.framing(&Vec::from_iter(framed.into_iter().map(|index| plants[index].clone())))
        } else {
            style.framing(&plants)
        };
        style.paint(&plants, camera, progress)
    }

    /// Their detail is always the same, so that a preview is laid out as its export is.
    fn measured(&self, progress: Progress<'_>) -> Result<Vec<Kind>, Cancelled> {
        let growth = Growth::default().for_pixels(128.0).within(QUICK_SEGMENTS);
        let measure = |genome: &Genome| {
            let plant = grow(genome, &growth, progress)?;
            Ok((plant.size(), (plant.bounds().1 - plant.bounds().0).x))
        };
        let all: Vec<(f32, f32)> =
            self.kinds().into_par_iter().map(measure).collect::<Result<_, _>>()?;
        let largest = all.iter().map(|(size, _)| *size).fold(0.0, f32::max);
        let kind = |(own, width): (f32, f32)| {
            let size = (own / largest).max(SMALLEST);
            Kind { size, width: width / own * size }
        };
        Ok(all.into_iter().map(kind).collect())
    }

    /// Each kind's first plant is its own. Near ones have more of the detail.
    fn planted(
        &self,
        layout: &Layout,
        mut dice: Dice,
        style: &Style,
        progress: Progress<'_>,
    ) -> Result<Vec<Skeleton>, Cancelled> {
        let genomes = self.kinds();
        let luck: Vec<(u64, f32, f32)> =
            (0..self.count).map(|_| (dice.seed(), dice.unit(), dice.unit())).collect();
        let areas: f32 = (0..self.count).map(|index| layout.prominence(index).powi(2)).sum();
        let segments = if style.draft { 3 * QUICK_SEGMENTS } else { MAX_SEGMENTS };
        let plant = |(index, (seed, turn, stature)): (usize, (u64, f32, f32))| {
            let (genome, seen) = (genomes[index % genomes.len()].clone(), layout.prominence(index));
            let genome = if index < genomes.len() { genome } else { genome.with_seed(seed) };
            let growth = Growth::default()
                .for_pixels(style.size.height() as f32 * (2.0 * seen).min(0.8))
                .within((segments as f32 * seen * seen / areas) as usize);
            let skeleton = grow(&genome, &growth, progress)?;
            let (low, high) = skeleton.bounds();
            // A flat plant would vanish if it were seen edge on.
            let turn =
                (turn - 0.5) * if (high - low).z < 0.35 * (high - low).x { 70.0 } else { 360.0 };
            let (turn, stature) =
                if index == 0 { (0.0, 1.05) } else { (turn, 0.78 + 0.27 * stature) };
            let scale = stature * layout.kind(index).size / skeleton.size();
            let lift = (-low.y - 0.05 * skeleton.size()).max(0.0) * scale;
            Ok(skeleton.moved(turn, scale, layout.place(index).with_y(lift)))
        };
        luck.into_par_iter().enumerate().map(plant).collect()
    }
}
