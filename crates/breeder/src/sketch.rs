//! A tiny front view of a plant, made straight from a coarse skeleton.
//!
//! It is framed as a thumbnail is, but is not drawn by the renderer, whose pictures may differ
//! between processors.

use cultivar_growth::Skeleton;
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

pub(crate) const SIDE: usize = 24;
/// As in a thumbnail: the tangent of half the view, and the share of it that the plant fills.
const HALF_VIEW: f32 = 0.22;
const FILL: f32 = 0.88;
/// Leaves cluster, and so hide less than their area would at random. This matches thumbnails best.
const LEAF_OPACITY: f32 = 0.82;
/// The share of a leaf's length and width that holds most of its area.
const LEAF_CORE: f32 = 0.6;

/// What lies over one cell.
#[derive(Clone, Copy, Default)]
pub(crate) struct Patch {
    /// The share of the cell that is hidden, and that is by all but the trunks.
    pub cover: f32,
    pub crown_cover: f32,
    /// In cell areas.
    pub wood: f32,
    pub leaves: f32,
    /// sRGB, summed by area.
    pub wood_colour: Vec3,
    pub leaf_colour: Vec3,
}

impl Patch {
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

pub(crate) struct Sketch {
    /// Rows from the bottom up.
    pub patches: Vec<Patch>,
    /// The width and height of the wood, in cells.
    pub extent: Vec2,
    pub root: Vec2,
}

/// The view from the nearest place that shows all of a plant's wood. The leaves do not count, as
/// those of a coarse skeleton are too large.
struct Eye {
    place: Vec3,
    nearest: f32,
}

impl Eye {
    fn framing(plant: &Skeleton) -> Self {
        let (mut high, mut low, mut depths) = (Vec2::MIN, Vec2::MAX, vec2(0.0, 0.0));
        for point in plant.points() {
            let margin = HALF_VIEW * FILL * point.position.z + vec2(1.0, 0.6) * point.radius;
            (high, low) =
                (high.max(point.position.xy() + margin), low.min(point.position.xy() - margin));
            depths = vec2(depths.x.min(point.position.z), depths.y.max(point.position.z));
        }
        let back = (high - low).max_element() / (2.0 * HALF_VIEW * FILL);
        let place = ((high + low) / 2.0).extend(back.max(depths.y + 0.3 * (depths.y - depths.x)));
        Self { place, nearest: 0.05 * plant.size() }
    }

    /// A point's place in the sketch, and the cells in a metre there.
    #[inline]
    fn see(&self, point: Vec3) -> (Vec2, f32) {
        let scale = SIDE as f32 / (2.0 * HALF_VIEW) / (self.place.z - point.z).max(self.nearest);
        ((point - self.place).xy() * scale + SIDE as f32 / 2.0, scale)
    }
}

#[derive(Clone, Copy)]
enum Layer {
    Trunk,
    Limb,
    Leaf,
}

/// Areas are gathered in grains, of which a cell has `FINENESS` a side, so that a clump or a limb
/// hides no more than its own part of a cell.
struct Canvas<const FINENESS: usize> {
    grains: Vec<[f32; 3]>,
    patches: Vec<Patch>,
}

impl<const FINENESS: usize> Canvas<FINENESS> {
    /// Area is shared among four grains, so that a small move is a small change.
    #[inline(always)]
    fn add(&mut self, at: Vec2, area: f32, layer: Layer) {
        let side = SIDE * FINENESS;
        let grain =
            (at * FINENESS as f32 - 0.5).max(Vec2::ZERO).min(Vec2::splat(side as f32 - 1.001));
        let (x, y) = (grain.x as i32, grain.y as i32);
        let (right, up, amount) =
            (grain.x - x as f32, grain.y - y as f32, area * (FINENESS * FINENESS) as f32);
        let grains = &mut self.grains[y as usize * side + x as usize..][..side + 2];
        for (row, amount) in [(0, amount - amount * up), (side, amount * up)] {
            grains[row][layer as usize] += amount - amount * right;
            grains[row + 1][layer as usize] += amount * right;
        }
    }

    /// Spreads an area over the parallelogram with these sides round `centre`.
    #[inline(always)]
    fn strip(
        &mut self,
        centre: Vec2,
        [along, across]: [Vec2; 2],
        area: f32,
        colour: [u8; 3],
        layer: Layer,
    ) {
        let [pieces, strands] = [along, across].map(|side| {
            ((side.abs().max_element() * (0.8 * FINENESS as f32)) as i32).min(2 * SIDE as i32) + 1
        });
        let colour = Vec3::from_array(colour.map(f32::from)) * (1.0 / 255.0);
        if pieces + strands == 2 {
            self.add(centre, area, layer);
            return self.tint(centre, area, colour, layer);
        }
        let (step, aside) = (along * (1.0 / pieces as f32), across * (1.0 / strands as f32));
        let (first, area) =
            (centre - (along - step + across - aside) * 0.5, area / (pieces * strands) as f32);
        for piece in 0..pieces {
            for strand in 0..strands {
                let at = first + step * piece as f32 + aside * strand as f32;
                self.add(at, area, layer);
                self.tint(at, area, colour, layer);
            }
        }
    }

    #[inline(always)]
    fn tint(&mut self, at: Vec2, area: f32, colour: Vec3, layer: Layer) {
        let [x, y] = at.to_array().map(|place| (place as i32).clamp(0, SIDE as i32 - 1) as usize);
        let patch = &mut self.patches[y * SIDE + x];
        let (sum, tint) = match layer {
            Layer::Leaf => (&mut patch.leaves, &mut patch.leaf_colour),
            _ => (&mut patch.wood, &mut patch.wood_colour),
        };
        (*sum, *tint) = (*sum + area, *tint + colour * area);
    }

    fn finish(mut self) -> Vec<Patch> {
        let (side, share) = (SIDE * FINENESS, 1.0 / (FINENESS * FINENESS) as f32);
        for (y, row) in self.grains.chunks(side).enumerate() {
            for (patch, grains) in
                self.patches[y / FINENESS * SIDE..].iter_mut().zip(row.chunks(FINENESS))
            {
                for [trunk, limbs, leaves] in grains.iter().filter(|grain| **grain != [0.0; 3]) {
                    // Twigs and leaves overlap at random, and a trunk does not overlap itself.
                    let area = limbs + leaves * LEAF_OPACITY;
                    let gaps = 1.0 / (1.0 + area * (1.0 + area * (0.5 + area * 0.3)));
                    patch.crown_cover += share * (1.0 - gaps);
                    patch.cover += share * (1.0 - gaps * (1.0 - trunk).max(0.0));
                }
            }
        }
        self.patches
    }
}

impl Sketch {
    pub fn of<const FINENESS: usize>(plant: &Skeleton) -> Self {
        let (eye, grains) =
            (Eye::framing(plant), vec![[0.0; 3]; SIDE * SIDE * FINENESS * FINENESS]);
        let mut canvas =
            Canvas::<FINENESS> { grains, patches: vec![Patch::default(); SIDE * SIDE] };
        let (root, _) = eye.see(Vec3::ZERO);
        let (mut low, mut high) = (root, root);
        for limb in plant.limbs() {
            let points = plant.points_of(limb);
            let layer =
                if limb.parent.is_none() && !limb.closed { Layer::Trunk } else { Layer::Limb };
            let start = &points[if limb.closed { points.len() - 1 } else { 0 }];
            let (mut from, mut radius) = (eye.see(start.position).0, start.radius);
            for point in &points[usize::from(!limb.closed)..] {
                let (to, scale) = eye.see(point.position);
                let (along, width) = (to - from, (radius + point.radius) * scale);
                let length = along.length() + 1e-9;
                canvas.strip(
                    from + along / 2.0,
                    [along, along.perp() * (width / length)],
                    length * width,
                    point.colour,
                    layer,
                );
                (from, radius, low, high) = (to, point.radius, low.min(to), high.max(to));
            }
        }
        for leaf in plant.leaves() {
            let (at, scale) = eye.see(leaf.centre());
            let (along, across) = (leaf.axis.xy() * scale, leaf.side.xy() * (2.0 * scale));
            let area = leaf.shape.fill() * along.perp_dot(across).abs();
            canvas.strip(
                at,
                [along * LEAF_CORE, across * LEAF_CORE],
                area,
                leaf.colour,
                Layer::Leaf,
            );
        }
        let extent = (high - low).min(Vec2::splat(SIDE as f32));
        Self { patches: canvas.finish(), extent, root }
    }
}
