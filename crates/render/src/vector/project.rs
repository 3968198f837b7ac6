//! Turns plants into lit marks, ordered from far to near.

use super::{
    canopy::Canopy,
    lanes::{Blades, LANES, Spots},
    mark::{Form, Mark, TUBE_RADIUS_PX},
};
use crate::{
    Light, Scene,
    camera::{End, Lens},
    tone::Tone,
};
use cultivar_growth::{Leaf, Shape, Skeleton};
use fearless_simd::{Level, Simd, dispatch};
use glam::{Vec2, Vec3, vec2};

/// Depths are told apart this finely. Marks in one bucket keep the order that they were made in.
const BUCKETS: usize = 4096;

/// A real leaf that is shorter than this is drawn with a plain outline.
const OUTLINE_FROM_PX: f32 = 10.5;
/// Fir and scale shoots and birch sprays are lighter than leaves of their colour, as they are in the shaded picture.
const FINE_GAIN: f32 = 1.13;

/// Every mark that shows in the scene, from far to near. A spray is one mark at any size, so that a
/// large picture and an SVG match the thumbnail.
pub fn marks(scene: &Scene<'_>) -> Vec<Mark> {
    let (near, far) = scene.depths();
    let count = scene.plants.iter().map(|plant| plant.leaves().len() + plant.points().len()).sum();
    let mut sheet = Sheet {
        lens: scene.lens(),
        tone: Tone::new(scene),
        far,
        buckets_per_metre: (BUCKETS - 1) as f32 / (far - near),
        marks: Vec::with_capacity(count),
        buckets: Vec::with_capacity(count),
    };
    let sun = Light::DAY.sun(scene.camera.view());
    for plant in scene.plants {
        dispatch!(Level::new(), simd => sheet.add_plant(simd, plant, sun));
    }
    sheet.ordered()
}

pub(super) struct Sheet {
    pub lens: Lens,
    pub tone: Tone,
    far: f32,
    buckets_per_metre: f32,
    marks: Vec<Mark>,
    buckets: Vec<u16>,
}

#[inline(always)]
fn unpacked(colour: u32) -> [u8; 3] {
    let [red, green, blue, _] = colour.to_le_bytes();
    [red, green, blue]
}

impl Sheet {
    #[inline(always)]
    pub fn push(&mut self, mark: Mark, depth: f32) {
        self.marks.push(mark);
        self.buckets.push(
            (((self.far - depth) * self.buckets_per_metre) as i32).clamp(0, BUCKETS as i32 - 1)
                as u16,
        );
    }

    fn ordered(self) -> Vec<Mark> {
        let mut starts = [0_u32; BUCKETS];
        self.buckets.iter().for_each(|bucket| starts[usize::from(*bucket) % BUCKETS] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
        let mut order = vec![0_u32; self.marks.len()];
        for (index, bucket) in self.buckets.iter().enumerate() {
            let start = &mut starts[usize::from(*bucket) % BUCKETS];
            order[*start as usize] = index as u32;
            *start += 1;
        }
        order.iter().map(|index| self.marks[*index as usize]).collect()
    }

    // These are plain loops, because a closure would not be compiled for the chosen instructions.
    #[inline(always)]
    fn add_plant<S: Simd>(&mut self, simd: S, plant: &Skeleton, sun: Vec3) {
        let leaves = plant.leaves();
        let fills: Vec<f32> = Shape::ALL.iter().map(|shape| shape.fill()).collect();
        let mut canopy = Canopy::new(plant, sun);
        let bears = |shape: Shape| leaves.iter().take(64).any(|leaf| leaf.shape == shape);
        // A birch's sprays open into long strands where they hang.
        let strand = if bears(Shape::Birch) { (0.1 * (plant.spray() - 1.0)).min(1.0) } else { 0.0 };
        let mut blades = Vec::with_capacity(leaves.len() / LANES + 1);
        for leaves in leaves.chunks(LANES) {
            let batch = Blades::new(simd, leaves, strand, sun, &self.lens, &canopy);
            for (lane, leaf) in (0..LANES).zip(leaves) {
                canopy.add(batch.spots.cell[lane], batch.area[lane] * fills[leaf.shape as usize]);
            }
            blades.push(batch);
        }
        let mut spots = Vec::with_capacity(plant.points().len() / LANES + 1);
        for points in plant.points().chunks(LANES) {
            spots.push(Spots::of_points(simd, points, &self.lens, &canopy));
        }
        if blades.is_empty() {
            shade_with_wood(plant, &spots, &mut canopy);
        }
        canopy.close();
        let mut colours = Vec::with_capacity(spots.len());
        for (batch, points) in spots.iter().zip(plant.points().chunks(LANES)) {
            colours.push(batch.light_points(simd, points, &canopy, &self.tone));
        }
        self.add_limbs(plant, &spots, colours.as_flattened(), &canopy);
        let fineness = if bears(Shape::Fir) || bears(Shape::Scale) { 1.0 } else { strand };
        let gain = 1.0 + (FINE_GAIN - 1.0) * fineness;
        for (batch, leaves) in blades.iter().zip(leaves.chunks(LANES)) {
            let colours = batch.light(simd, &canopy, &self.tone, gain);
            self.add_leaves(plant, leaves, batch, &colours, &fills);
        }
    }

    #[inline(always)]
    fn add_leaves(
        &mut self,
        plant: &Skeleton,
        leaves: &[Leaf],
        blades: &Blades,
        colours: &[u32; LANES],
        fills: &[f32],
    ) {
        let (spots, near, middle) = (&blades.spots, 0.01 * plant.size(), self.lens.size * 0.5);
        for (lane, leaf) in (0..LANES).zip(leaves) {
            let (at, reach) = (vec2(spots.x[lane], spots.y[lane]), blades.reach[lane]);
            if spots.depth[lane] < near + reach
                || ((at - middle).abs() - middle).max_element() > reach * spots.scale[lane]
            {
                continue;
            }
            let [axis_x, axis_y, side_x, side_y] = &blades.flat;
            let (mut half, mut side) =
                (vec2(axis_x[lane], axis_y[lane]) * 0.5, vec2(side_x[lane], side_y[lane]));
            if leaf.shape == Shape::Berry {
                let radius = leaf.side.length() * spots.scale[lane];
                (half, side) = (Vec2::Y * radius, Vec2::X * radius);
            }
            let mut shape = leaf.shape;
            if shape as usize > Shape::Berry as usize && reach * spots.scale[lane] < OUTLINE_FROM_PX
            {
                let is_strand = shape == Shape::Birch && plant.spray() > 1.0;
                let is_narrow = is_strand || shape == Shape::Willow || shape.is_shoot();
                shape = if is_narrow { Shape::Needle } else { Shape::Broad };
                side *= fills[leaf.shape as usize] / fills[shape as usize];
            }
            let mark = Mark {
                from: at - half,
                to: at + half,
                girth: side,
                colour: unpacked(colours[lane]),
                form: Form::Leaf(shape),
            };
            self.push(mark, spots.depth[lane]);
        }
    }

    /// Thin segments that are wholly in the picture are nearly all of a plant, and need no more work.
    #[inline(always)]
    fn add_limbs(&mut self, plant: &Skeleton, spots: &[Spots], colours: &[u32], canopy: &Canopy) {
        let (near, middle, mut first) = (0.01 * plant.size(), self.lens.size * 0.5, 0);
        for limb in plant.limbs() {
            let points = plant.points_of(limb);
            let end = |index: usize| {
                let (batch, lane) = (&spots[(first + index) / LANES], (first + index) % LANES);
                let end = End {
                    at: vec2(batch.x[lane], batch.y[lane]),
                    radius_px: points[index].radius * batch.scale[lane],
                    depth: batch.depth[lane],
                };
                (end, end.depth > near && ((end.at - middle).abs() - middle).max_element() < 0.0)
            };
            let (mut from, mut was_inside) = end(if limb.closed { points.len() - 1 } else { 0 });
            for index in usize::from(!limb.closed)..points.len() {
                let (to, is_inside) = end(index);
                if was_inside && is_inside && from.radius_px + to.radius_px < TUBE_RADIUS_PX {
                    let girth = vec2(from.radius_px, to.radius_px);
                    let mark = Mark {
                        from: from.at,
                        to: to.at,
                        girth,
                        colour: unpacked(colours[first + index]),
                        form: Form::Limb,
                    };
                    let depth = (from.depth + to.depth) * 0.5 - points[index].radius;
                    self.push(
                        mark,
                        if index == 1 && from.depth > depth { from.depth } else { depth },
                    );
                } else {
                    self.add_segment(plant, limb, index, canopy);
                }
                (from, was_inside) = (to, is_inside);
            }
            first += points.len();
        }
    }
}

/// Where there are leaves, they cast nearly all the shade. Where there are none, the wood does.
fn shade_with_wood(plant: &Skeleton, spots: &[Spots], canopy: &mut Canopy) {
    let (most, mut index) = ((plant.size() / 32.0).powi(2) * 0.3, 0);
    for limb in plant.limbs() {
        index += 1;
        for [a, b] in plant.points_of(limb).array_windows() {
            canopy.add(
                spots[index / LANES].cell[index % LANES],
                (a.position.distance(b.position) * b.radius).min(most),
            );
            index += 1;
        }
    }
}
