//! Turns plants into lit marks, ordered from far to near.

use super::{
    canopy::Canopy,
    mark::{Form, Mark, SUN, TUBE_RADIUS_PX},
};
use crate::{
    Scene,
    camera::{End, Lens},
    hash,
    tone::{Tone, channels},
};
use cultivar_growth::{Limb, Point, Shape, Skeleton};
use glam::{Vec2, Vec3, vec2, vec3};

/// Depths are told apart this finely. Marks in one bucket keep the order that they were made in.
const BUCKETS: usize = 4096;
/// Bark is drawn on limbs at least this thick.
const BARK_RADIUS_PX: f32 = 1.5;

/// Every mark that shows in the scene, from far to near.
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
    let (sun, fills) =
        (scene.camera.sun(), Shape::ALL.iter().map(|shape| shape.fill()).collect::<Vec<f32>>());
    for plant in scene.plants {
        let mut canopy = Canopy::new(plant, sun);
        let lit: Vec<(u16, f32)> = plant
            .leaves()
            .iter()
            .map(|leaf| canopy.add(leaf, sun, fills[leaf.shape as usize]))
            .collect();
        if lit.is_empty() {
            shade_with_wood(plant, &mut canopy);
        }
        canopy.close();
        for (index, limb) in plant.limbs().iter().enumerate() {
            sheet.add_limb(plant, limb, index as u32, &canopy);
        }
        sheet.add_leaves(plant, &lit, &canopy);
    }
    sheet.ordered()
}

/// Where there are leaves, they cast nearly all the shade. Where there are none, the wood does.
fn shade_with_wood(plant: &Skeleton, canopy: &mut Canopy) {
    let most = (plant.size() / 32.0).powi(2) * 0.3;
    for limb in plant.limbs() {
        for [a, b] in plant.points_of(limb).array_windows() {
            let area = (a.position.distance(b.position) * (a.radius + b.radius) * 0.5).min(most);
            canopy.add_area(b.position, b.radius.to_bits(), area);
        }
    }
}

struct Sheet {
    lens: Lens,
    tone: Tone,
    far: f32,
    buckets_per_metre: f32,
    marks: Vec<Mark>,
    buckets: Vec<u16>,
}

#[inline]
fn bytes(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|channel| (channel as i32).min(255) as u8)
}

impl Sheet {
    #[inline]
    fn push(&mut self, mark: Mark, depth: f32) {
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

    fn add_leaves(&mut self, plant: &Skeleton, lit: &[(u16, f32)], canopy: &Canopy) {
        let (lens, near) = (self.lens, 0.01 * plant.size());
        for (leaf, &(cell, facing)) in plant.leaves().iter().zip(lit) {
            let middle = leaf.centre();
            let seen = lens.view_from_world(middle);
            // A leaf that brushes the camera would fill the picture.
            let reach = leaf.axis.abs().element_sum() * 0.5 + leaf.side.abs().element_sum();
            if seen.z < near + reach {
                continue;
            }
            let (at, scale) = lens.screen_from_view(seen);
            let from_middle = at - lens.size * 0.5;
            if (from_middle.abs() - lens.size * 0.5).max_element() > reach * scale * 2.0 {
                continue;
            }
            let slope = from_middle * (1.0 / lens.focal_px);
            let flat = |vector: Vec3| {
                let turned = lens.turn(vector);
                (vec2(turned.x, turned.y) - slope * turned.z) * scale
            };
            let (axis, side) = match leaf.shape {
                Shape::Berry => {
                    let radius = leaf.side.length() * scale;
                    (Vec2::Y * (2.0 * radius), Vec2::X * radius)
                }
                _ => (flat(leaf.axis), flat(leaf.side)),
            };
            let (sun, open) =
                (canopy.sunlight(cell) * (0.62 + 0.38 * facing), canopy.openness(middle));
            // Petals pass light on, so their shade stays rosy and light. A leaf's turns cool.
            let light = match leaf.shape {
                Shape::Blossom | Shape::Berry => {
                    vec3(0.64, 0.5, 0.58)
                        + vec3(0.14, 0.17, 0.15) * open
                        + vec3(0.3, 0.44, 0.34) * sun
                }
                _ => {
                    vec3(0.27, 0.35, 0.4)
                        + vec3(0.26, 0.26, 0.25) * open
                        + vec3(0.74, 0.62, 0.48) * sun
                }
            };
            let colour =
                self.tone.hazed(channels(leaf.colour) * light * self.tone.foliage_gain, seen.z);
            let mark = Mark {
                from: at - axis * 0.5,
                to: at + axis * 0.5,
                girth: side,
                colour: bytes(colour),
                form: Form::Leaf(leaf.shape),
            };
            self.push(mark, seen.z);
        }
    }

    #[inline]
    fn wood(&self, point: &Point, sun: f32, canopy: &Canopy, depth: f32) -> Vec3 {
        let light = vec3(0.54, 0.55, 0.6)
            + 0.14 * canopy.openness(point.position)
            + vec3(0.4, 0.37, 0.3) * sun;
        self.tone.hazed(channels(point.colour) * light * self.tone.wood_gain, depth)
    }

    #[inline]
    fn add_limb(&mut self, plant: &Skeleton, limb: &Limb, number: u32, canopy: &Canopy) {
        let (points, near) = (plant.points_of(limb), 0.004 * plant.size());
        let mut a = if limb.closed { &points[points.len() - 1] } else { &points[0] };
        let mut seen_a = self.lens.view_from_world(a.position);
        for (index, b) in points.iter().enumerate().skip(usize::from(!limb.closed)) {
            let seen_b = self.lens.view_from_world(b.position);
            if let Some([from, to]) = self.lens.clip([(seen_a, a.radius), (seen_b, b.radius)], near)
            {
                let depth = (from.depth + to.depth) * 0.5;
                // A limb's first segment goes behind its parent, which hides the joint.
                let is_first = index == 1 && limb.parent.is_some();
                if from.radius_px + to.radius_px < TUBE_RADIUS_PX {
                    let sun = canopy.sunlight(canopy.cell(b.position, number));
                    let colour = bytes(self.wood(b, sun, canopy, depth));
                    let mark = Mark {
                        from: from.at,
                        to: to.at,
                        girth: vec2(from.radius_px, to.radius_px),
                        colour,
                        form: Form::Limb,
                    };
                    self.push(
                        mark,
                        if is_first { depth.max(from.depth) } else { depth - a.radius },
                    );
                } else {
                    let colours = [(a, from), (b, to)].map(|(point, end)| {
                        self.wood(point, canopy.smooth_sunlight(point.position), canopy, end.depth)
                    });
                    let is_foot = limb.parent.is_none()
                        && !limb.closed
                        && a.position.distance(points[0].position) < 1.3 * points[0].radius;
                    let form = if is_foot { Form::Foot } else { Form::Limb };
                    let front = from.depth.min(to.depth) - a.radius;
                    self.add_tube(
                        [from, to],
                        colours,
                        form,
                        if is_first { from.depth.max(front) } else { front },
                    );
                    let bare = if is_first { 0.5 } else { 0.0 };
                    self.add_bark(
                        plant,
                        [from, to],
                        colours,
                        bare,
                        front - 1.5 * a.radius,
                        number << 8 ^ index as u32,
                    );
                }
            }
            (a, seen_a) = (b, seen_b);
        }
    }

    /// In as many pieces as it takes for the light to change with no visible step.
    fn add_tube(&mut self, [from, to]: [End; 2], colours: [Vec3; 2], form: Form, depth: f32) {
        let steps = (colours[1] - colours[0]).abs().max_element() / 2.0;
        let pieces = steps.min(from.at.distance(to.at) / 7.0).clamp(1.0, 24.0) as usize;
        for piece in 0..pieces {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|at| (piece as f32 + at) / pieces as f32);
            let (start, end) = (from.towards(to, start), from.towards(to, end));
            let colour = bytes(colours[0].lerp(colours[1], middle));
            self.push(
                Mark {
                    from: start.at,
                    to: end.at,
                    girth: vec2(start.radius_px, end.radius_px),
                    colour,
                    form,
                },
                depth,
            );
        }
    }

    /// Pen strokes for the furrows and marks of bark, on the segment from the share `bare` on.
    fn add_bark(
        &mut self,
        plant: &Skeleton,
        [from, to]: [End; 2],
        colours: [Vec3; 2],
        bare: f32,
        depth: f32,
        number: u32,
    ) {
        let (bark, radius) = (plant.bark(), (from.radius_px + to.radius_px) / 2.0);
        if radius < BARK_RADIUS_PX {
            return;
        }
        let (length, across) =
            (from.at.distance(to.at) + 1e-6, (to.at - from.at).normalize_or(Vec2::Y).perp());
        let girths = (length / radius).min(40.0);
        let furrows = if bark.depth > 0.0 && radius > 2.0 * BARK_RADIUS_PX {
            girths * bark.ridges * 0.2
        } else {
            0.0
        };
        let dashes = girths * bark.marks * 1.3;
        let count = |wanted: f32| (wanted + hash(number)) as u32;
        for (stroke, is_dash) in (0..count(furrows))
            .map(|i| (i, false))
            .chain((0..count(dashes)).map(|i| (i + 500, true)))
        {
            let luck = |draw: u32| hash(number.wrapping_mul(4099).wrapping_add(stroke * 4 + draw));
            let (share, place) = (bare + (1.0 - bare) * luck(0), 1.7 * luck(1) - 0.85);
            let point = |share: f32, place: f32| {
                let end = from.towards(to, share.clamp(bare, 1.0));
                end.at + across * (end.radius_px * place.clamp(-0.85, 0.85))
            };
            let (reach, wander) =
                ((0.4 + luck(2)) * 0.8 / girths, (luck(3) - 0.5) * bark.roughness * 0.5);
            let (ends, width, shade) = match is_dash {
                true => (
                    [point(share, place - 0.15 - 0.5 * luck(2)), point(share, place + 0.3)],
                    0.05 + 0.1 * luck(3),
                    0.42,
                ),
                false => (
                    [point(share - reach, place - wander), point(share + reach, place + wander)],
                    0.45 / bark.ridges.max(10.0),
                    1.0 - 0.5 * bark.depth,
                ),
            };
            let sunny = across.dot(SUN).signum() * place;
            let colour = bytes(colours[0].lerp(colours[1], share) * shade * (1.0 + 0.25 * sunny));
            self.push(
                Mark {
                    from: ends[0],
                    to: ends[1],
                    girth: vec2(width, width * 0.4) * radius,
                    colour,
                    form: Form::Limb,
                },
                depth,
            );
        }
    }
}
