//! A tiny front view of a plant, made straight from a coarse skeleton.

use cultivar_growth::Skeleton;
use glam::{Vec2, Vec3};

pub(crate) const SIDE: usize = 24;
/// From the eye to a plant, in plant sizes, and the share of the sketch that it fills.
const EYE_DISTANCE: f32 = 2.6;
const FILL: f32 = 0.88;

/// What lies over one cell, in cell areas.
#[derive(Clone, Copy, Default)]
pub(crate) struct Patch {
    pub wood: f32,
    pub leaves: f32,
    /// sRGB, summed by area.
    pub wood_colour: Vec3,
    pub leaf_colour: Vec3,
}

impl Patch {
    /// How much of the cell is hidden, if its parts overlap at random.
    pub fn cover(&self) -> f32 {
        let area = self.wood * 1.5 + self.leaves * 1.3;
        1.0 - 1.0 / (1.0 + area * (1.0 + area * (0.5 + area / 6.0)))
    }

    /// The share of what shows that is wood. Leaves tend to hide it.
    pub fn wood_share(&self) -> f32 {
        self.wood / (self.wood + self.leaves * (1.0 + self.leaves) + 1e-9)
    }

    /// Thick foliage shades itself.
    pub fn colour(&self) -> Vec3 {
        (self.leaf_colour * (1.0 - 0.4 * self.leaves / (self.leaves + 3.0)) / (self.leaves + 1e-9))
            .lerp(self.wood_colour / (self.wood + 1e-9), self.wood_share())
    }
}

fn channels(colour: [u8; 3]) -> Vec3 {
    Vec3::from_array(colour.map(|byte| f32::from(byte) / 255.0))
}

/// Rows from the bottom up. The plant is framed to fit, as in a thumbnail.
pub(crate) fn sketch(plant: &Skeleton) -> Vec<Patch> {
    let around = |(low, high): (Vec3, Vec3), at: Vec3| (low.min(at), high.max(at));
    // The wood alone sets the frame, as the leaves of a coarse skeleton are too large.
    let (low, high) =
        plant.points().iter().map(|point| point.position).fold((Vec3::ZERO, Vec3::ZERO), around);
    let size = (high - low).truncate().max_element().max(1e-9);
    let eye = ((low + high) / 2.0)
        .with_z(high.z.max(0.0) * 0.3 + EYE_DISTANCE * size.max(0.5 * (high - low).z));
    let seen = |point: Vec3| (point - eye).with_z(1.0) / (eye.z - point.z).max(0.1 * size);
    let (low, high) = plant
        .points()
        .iter()
        .map(|point| seen(point.position))
        .fold((Vec3::MAX, Vec3::MIN), around);
    let zoom = FILL * SIDE as f32 / (high - low).truncate().max_element().max(1e-3);
    // A point's cell, and the cells in a metre there.
    let place = |point: Vec3| {
        let at = seen(point);
        ((at - (low + high) / 2.0).truncate() * zoom + (SIDE as f32 - 1.0) / 2.0, at.z * zoom)
    };
    let mut patches = vec![Patch::default(); SIDE * SIDE];
    // Area is shared among four cells, so that a small move is a small change.
    let mut spread = |at: Vec2, area: f32, colour: Vec3, is_wood: bool| {
        let at = at.clamp(Vec2::ZERO, Vec2::splat(SIDE as f32 - 1.001));
        let (x, y) = (at.x as usize, at.y as usize);
        let (right, up) = (at.x - x as f32, at.y - y as f32);
        for (offset, share) in [
            (0, (1.0 - right) * (1.0 - up)),
            (1, right * (1.0 - up)),
            (SIDE, (1.0 - right) * up),
            (SIDE + 1, right * up),
        ] {
            let patch = &mut patches[y * SIDE + x + offset];
            let (sum, tint) = if is_wood {
                (&mut patch.wood, &mut patch.wood_colour)
            } else {
                (&mut patch.leaves, &mut patch.leaf_colour)
            };
            *sum += area * share;
            *tint += colour * (area * share);
        }
    };
    for limb in plant.limbs() {
        let points = plant.points_of(limb);
        let closing = limb.closed.then(|| [points[points.len() - 1], points[0]]);
        for [a, b] in points.array_windows().chain(&closing) {
            let ((from, _), (to, scale)) = (place(a.position), place(b.position));
            let width = (a.radius + b.radius) * scale;
            let (length, colour) = (from.distance(to), channels(b.colour));
            let (pieces, strands) = (length as usize + 1, (width as usize + 1).min(SIDE));
            let across = if strands > 1 {
                (to - from).normalize_or_zero().perp() * width
            } else {
                Vec2::ZERO
            };
            for (piece, strand) in
                (0..pieces).flat_map(|piece| (0..strands).map(move |strand| (piece, strand)))
            {
                let at = from.lerp(to, (piece as f32 + 0.5) / pieces as f32)
                    + across * ((strand as f32 + 0.5) / strands as f32 - 0.5);
                spread(at, length * width / (pieces * strands) as f32, colour, true);
            }
        }
    }
    for leaf in plant.leaves() {
        let (at, scale) = place(leaf.position + leaf.axis.clamp_length_max(0.1 * size) * 0.5);
        let area = 2.0
            * leaf.shape.fill()
            * leaf.axis.truncate().perp_dot(leaf.side.truncate()).abs()
            * scale
            * scale;
        spread(at, area, channels(leaf.colour), false);
    }
    patches
}
