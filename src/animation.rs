//! Plants that change over time, seen by a camera that holds still.

use crate::style::{Cancelled, Progress, Style, grow};
use cultivar_genome::{Between, Genome, interpolate};
use cultivar_growth::{Growth, Shape, Skeleton};
use cultivar_population::{Individual, Population};
use cultivar_render::{Backdrop, Camera, Picture, View};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

pub const FRAMES_PER_SECOND: u16 = 25;
pub const MAX_FRAMES: usize = 10_000;
/// The age at which growing starts. Any younger, and there is nothing to see.
const SEEDLING: f32 = 0.1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Motion {
    /// Through these keyframes; at least one.
    Morph(Vec<Genome>),
    /// From seedling to adult.
    Grow(Genome),
}

impl Motion {
    /// From a founder to this individual, by way of first parents.
    pub fn replay(population: &Population, winner: &Individual) -> Self {
        let mut keys: Vec<Genome> = population.line(winner).map(|one| one.genome.clone()).collect();
        keys.reverse();
        Self::Morph(keys)
    }

    pub fn usual_frames(&self) -> usize {
        match self {
            Self::Morph(keys) => (50 + 12 * keys.len()).min(400),
            Self::Grow(_) => 100,
        }
    }

    /// Enough to tell it from other motions, without reading a long line of keys.
    pub fn ends(&self) -> (Option<&Genome>, Option<&Genome>, usize) {
        match self {
            Self::Morph(keys) => (keys.first(), keys.last(), keys.len()),
            Self::Grow(genome) => (None, Some(genome), 0),
        }
    }

    /// The genome at a time from 0 to 1. Where two plants fade across, it is the clearer one.
    pub fn genome_at(&self, time: f32) -> Genome {
        match self {
            Self::Grow(genome) => genome.clone(),
            Self::Morph(keys) => {
                let between = between(keys, time);
                let [from, to] = between.plants();
                if between.mix < 0.5 { from } else { to }
            }
        }
    }

    /// The picture at a time from 0 to 1.
    pub fn frame(
        &self,
        time: f32,
        style: &Style,
        growth: Growth,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        let keys = match self {
            Self::Morph(keys) => keys,
            Self::Grow(genome) => {
                let camera = style.framing(&[grow(genome, &growth, progress)?]);
                let young = growth.at_age(1.0 - (1.0 - SEEDLING) * (1.0 - time));
                return style.paint(&[grow(genome, &young, progress)?], camera, progress);
            }
        };
        let between = between(keys, time);
        let ([from, to], mix) = (between.plants(), between.mix);
        let growth = growth.softened(8.0 * mix.min(1.0 - mix));
        let draw = |genome: &Genome, growth: Growth| Stage::draw(genome, style, growth, progress);
        if between.is_one_plant() {
            return draw(&from, growth);
        }
        // What has no halfway form, such as a plan or a leaf shape, fades across. Between plans, one
        // body also draws back while the other grows.
        let age = |share: f32| if from.plan() == to.plan() { 1.0 } else { 1.0 - 0.45 * share };
        let mut picture = draw(&from, growth.at_age(age(mix)))?;
        picture.dissolve(&draw(&to, growth.at_age(age(1.0 - mix)))?, mix * mix * (3.0 - 2.0 * mix));
        Ok(picture)
    }

    /// The picture of a film that has stopped. A morph then shows just the plant of
    /// [`genome_at`](Self::genome_at), with nothing faded or half grown.
    pub fn still(
        &self,
        time: f32,
        style: &Style,
        growth: Growth,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        match self {
            Self::Morph(_) => Stage::draw(&self.genome_at(time), style, growth, progress),
            Self::Grow(_) => self.frame(time, style, growth, progress),
        }
    }
}

fn between(keys: &[Genome], time: f32) -> Between {
    let mut between = interpolate(keys, time * (keys.len() - 1) as f32).expect("a morph has a key");
    // Leaves of two shapes meet in width, so that little is left to fade across.
    if let [Some(from), Some(to)] = [&between.from, &between.to].map(leaf_aspect) {
        widen_leaves(&mut between.from, (to / from).powf(between.mix));
        widen_leaves(&mut between.to, (from / to).powf(1.0 - between.mix));
    }
    between
}

fn leaf_aspect(genome: &Genome) -> Option<f32> {
    let (gene, value) = genome.genes().find(|(gene, _)| gene.name == "leaf_shape")?;
    Shape::ALL.iter().find(|shape| shape.name() == gene.show(value)).map(|shape| shape.aspect())
}

fn widen_leaves(genome: &mut Genome, factor: f32) {
    let width = genome.genes().find(|(gene, _)| gene.name == "leaf_width");
    if let Some((gene, value)) = width {
        let wider = (value * factor).clamp(gene.range.0, gene.range.1);
        genome.set(gene.name, wider).expect("it is in range");
    }
}

/// A fixed camera, and the space in front of it. Plants are scaled to fill that space about their
/// root, since a fern and an oak have to share it.
struct Stage {
    camera: Camera,
    half_width: f32,
}

impl Stage {
    fn draw(
        genome: &Genome,
        style: &Style,
        growth: Growth,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        let stage = Self::new(style);
        style.paint(&[stage.set(grow(genome, &growth, progress)?)], stage.camera, progress)
    }

    fn new(style: &Style) -> Self {
        let half_width =
            0.5 * (style.size.width() as f32 / style.size.height() as f32).clamp(0.3, 1.6);
        let sides = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
            .map(|[x, z]| [x * half_width, 0.5, z * half_width]);
        // From above, the near side of a skirt is lower than the root, and the far side of a flat top is higher than its middle.
        let tilt = (style.view.pitch_deg / 8.0).clamp(0.0, 1.0);
        let rims = (0..24).map(|index| {
            let at = Vec2::from_angle(TAU * (index / 2) as f32 / 12.0) * (0.9 * half_width);
            [at.x, 0.5 + tilt * [-0.5, 0.4][index % 2], at.y]
        });
        let points = sides.into_iter().chain(rims).chain([[0.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
        // Under a sky, a level view is that of someone who stands there and looks up. None is lower.
        let (standing, pitch_deg) = (View { pitch_deg: -6.0, ..style.view }, style.view.pitch_deg);
        let is_standing =
            style.backdrop == Backdrop::Sky && (pitch_deg == 0.0 || pitch_deg < standing.pitch_deg);
        let view = if is_standing { standing } else { style.view };
        Self { camera: Camera::framing_points(points, view, style.size), half_width }
    }

    fn set(&self, plant: Skeleton) -> Skeleton {
        let (low, high) = plant.bounds();
        let lift = (-low.y - 0.03 * plant.size()).max(0.0);
        let reach = high.max(-low).with_y(0.0).max_element();
        let scale = 1.0 / (high.y + lift).max(reach / self.half_width).max(1e-9);
        plant.moved(0.0, scale, Vec3::Y * (lift * scale))
    }
}
