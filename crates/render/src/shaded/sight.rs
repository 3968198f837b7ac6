//! A geometry as the eye or the sun sees it: sorted into tiles, then drawn a tile at a time.

use super::{
    geometry::{Geometry, Thing},
    raster::{Canvas, Dab},
};
use crate::camera::Lens;
use cultivar_growth::{Leaf, Point, Shape, common::hash};
use cultivar_mesh::Blade;
use fearless_simd::{Level, Simd, dispatch};
use glam::{IVec2, Mat3, Vec2, Vec3};
use std::f32::consts::FRAC_2_PI;

/// Takes the world to pixels and a nearness, which is above 0 for all that can be seen.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub turn: Mat3,
    pub origin: Vec3,
    /// For the eye, its lens and the least depth that shows. The sun's rays are parallel.
    pub perspective: Option<(Lens, f32)>,
}

/// What stands for a leaf of this length in pixels, unless its own outline would show.
#[inline(always)]
fn dab_for(shape: Shape, length_px: f32) -> Option<Dab> {
    let (dab, longest) = match shape {
        Shape::Berry => return None,
        Shape::Fir => (Dab::Rod, 10.0),
        Shape::Scale | Shape::Pine if length_px < 4.5 => return Some(Dab::Lens),
        Shape::Scale => (Dab::Feather, 20.0),
        Shape::Pine => (Dab::Feather, 8.0),
        Shape::Blossom => (Dab::Lens, 6.0),
        Shape::Maple | Shape::Lobed if length_px < 5.0 => return Some(Dab::Lens),
        Shape::Maple | Shape::Lobed => (Dab::Star, 13.0),
        Shape::Oak if length_px >= 7.0 => (Dab::Lobes, 13.0),
        Shape::Pinnate if length_px >= 7.0 => (Dab::Feather, 13.0),
        Shape::Ginkgo if length_px >= 5.0 => (Dab::Fan, 13.0),
        _ => (Dab::Lens, 13.0),
    };
    (length_px < longest).then_some(dab)
}

impl Sight {
    pub fn through(lens: Lens, near: f32) -> Self {
        let turn = Mat3::from_cols(lens.right, -lens.up, lens.forward).transpose();
        Self { turn, origin: lens.eye, perspective: Some((lens, near)) }
    }

    #[inline(always)]
    pub fn view(&self, point: Vec3) -> Vec3 {
        self.turn * (point - self.origin)
    }

    #[inline(always)]
    fn screen(&self, seen: Vec3) -> Vec3 {
        let Some((lens, near)) = &self.perspective else { return seen };
        let nearness = if seen.z > *near { 1.0 / seen.z } else { 0.0 };
        (seen.truncate() * (lens.focal_px * nearness) + lens.size * 0.5).extend(nearness)
    }

    /// The pixels in a metre at a place on the screen.
    #[inline(always)]
    fn scale(&self, at: Vec3) -> f32 {
        match &self.perspective {
            Some((lens, _)) => lens.focal_px * at.z,
            None => self.turn.x_axis.length(),
        }
    }

    #[inline(always)]
    fn place(&self, point: Vec3) -> Vec3 {
        self.screen(self.view(point))
    }

    /// A box on the screen round a leaf. None is drawn that brushes the eye.
    #[inline]
    fn leaf_box(&self, leaf: &Leaf) -> Option<[Vec2; 2]> {
        let (from, to) = (self.place(leaf.position), self.place(leaf.position + leaf.axis));
        let reach = 1.25 * leaf.side.length() + 0.12 * leaf.axis.length();
        let is_clear = self.perspective.is_none() || 8.0 * reach * from.z.max(to.z) < 1.0;
        let pad = reach * self.scale(from.max(to));
        (from.z.min(to.z) > 0.0 && is_clear)
            .then(|| [from.min(to).truncate() - pad, from.max(to).truncate() + pad])
    }

    /// A twig as a strip that faces the viewer.
    #[inline(always)]
    fn strip(&self, [a, b]: &[Point; 2]) -> [Vec3; 4] {
        let (from, to) = (self.place(a.position), self.place(b.position));
        let across = (to - from).truncate().normalize_or(Vec2::X).perp().extend(0.0);
        let (one, other) =
            (across * (a.radius * self.scale(from)), across * (b.radius * self.scale(to)));
        [from - one, from + one, to + other, to - other]
    }

    /// For each tile of a screen, row by row, the codes of the things that may touch it.
    pub fn sort(&self, geometry: &Geometry, screen: IVec2, tile: IVec2) -> Vec<Vec<u32>> {
        let (tiles, per_px) = ((screen + tile - 1) / tile, tile.as_vec2().recip());
        let mut lists = vec![Vec::new(); tiles.element_product() as usize];
        let mut add = |thing: Thing, [low, high]: [Vec2; 2]| {
            let from = (low * per_px).as_ivec2().max(IVec2::ZERO);
            let to = (high * per_px + 1.0).as_ivec2().min(tiles);
            for y in from.y..to.y {
                (from.x..to.x).for_each(|x| lists[(y * tiles.x + x) as usize].push(thing.code()));
            }
        };
        let round = |corners: &[Vec3]| {
            let (low, high) = corners
                .iter()
                .fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(*at), high.max(*at)));
            (low.z > 0.0).then(|| [low.truncate(), high.truncate()])
        };
        let places: Vec<Vec3> =
            geometry.vertices.iter().map(|vertex| self.place(vertex.position)).collect();
        for (index, triangle) in geometry.triangles.iter().enumerate() {
            let [a, b, c] = triangle.map(|corner| places[corner as usize]);
            let faces_away = (b - a).truncate().perp_dot((c - a).truncate()) > 0.0;
            let is_hidden = faces_away && geometry.vertices[triangle[0] as usize].shape.is_none();
            if let Some(found) = round(&[a, b, c]).filter(|_| !is_hidden) {
                add(Thing::Triangle(index), found);
            }
        }
        for (index, twig) in geometry.twigs.iter().enumerate() {
            round(&self.strip(twig)).into_iter().for_each(|found| add(Thing::Twig(index), found));
        }
        for (index, leaf) in geometry.leaves.iter().enumerate() {
            self.leaf_box(leaf).into_iter().for_each(|found| add(Thing::Leaf(index), found));
        }
        lists
    }

    pub fn draw(
        &self,
        geometry: &Geometry,
        things: &[u32],
        turf: &[Leaf],
        canvas: &mut Canvas<'_>,
    ) {
        dispatch!(Level::new(), simd => self.draw_by(simd, geometry, things, turf, canvas));
    }

    // These are plain loops, because a closure would not be compiled for the chosen instructions.
    #[inline(always)]
    fn draw_by<S: Simd>(
        &self,
        simd: S,
        geometry: &Geometry,
        things: &[u32],
        turf: &[Leaf],
        canvas: &mut Canvas<'_>,
    ) {
        let mut corners = Vec::new();
        for &code in things {
            match Thing::of_code(code) {
                Thing::Triangle(index) => {
                    let [a, b, c] = geometry.corners(index);
                    let [a, b, c] =
                        [self.place(a.position), self.place(b.position), self.place(c.position)];
                    canvas.triangle(simd, [a, b, c], code);
                }
                Thing::Twig(index) => {
                    let [a, b, c, d] = self.strip(&geometry.twigs[index]);
                    for triangle in [[a, b, c], [a, c, d]] {
                        canvas.triangle(simd, triangle, code);
                    }
                }
                Thing::Leaf(index) | Thing::Turf(index) => {
                    self.leaf(simd, &geometry.leaves[index], code, &mut corners, canvas);
                }
            }
        }
        for (index, leaf) in turf.iter().enumerate() {
            self.leaf(simd, leaf, Thing::Turf(index).code(), &mut corners, canvas);
        }
    }

    #[inline(always)]
    fn leaf<S: Simd>(
        &self,
        simd: S,
        leaf: &Leaf,
        code: u32,
        corners: &mut Vec<Vec3>,
        canvas: &mut Canvas<'_>,
    ) {
        let (seen, half) = (self.view(leaf.centre()), self.turn * leaf.axis * 0.5);
        let middle = self.screen(seen);
        let (scale, length) = (self.scale(middle), leaf.axis.length());
        match dab_for(leaf.shape, length * scale) {
            _ if middle.z <= 0.0 => {}
            // A rod that faces the viewer, as wide as a flat strip is on average. It is blunt, or the
            // leaves at its tip would seem to float.
            _ if leaf.shape == Shape::Twiglet => {
                let along = self.shift(seen, middle.z, half);
                let across = along.truncate().normalize_or(Vec2::X).perp().extend(0.0)
                    * (FRAC_2_PI * leaf.side.length() * scale);
                canvas.dab(simd, Dab::Rod, [middle, along, across], code);
            }
            Some(dab) => {
                // Barbs and lobes are too fine to cast their own shadows.
                let is_cut = !matches!(dab, Dab::Lens | Dab::Rod);
                let dab = if is_cut && self.perspective.is_none() { Dab::Lens } else { dab };
                let (mut along, widening) =
                    (self.shift(seen, middle.z, half), leaf.shape.fill() / dab.fill());
                let across = if leaf.shape.is_shoot() {
                    // A shoot is round, so it is as wide from any side, and shows even end on.
                    let (way, radius) = (
                        along.truncate().normalize_or(Vec2::X),
                        leaf.side.length() * scale * widening,
                    );
                    along += (way * (0.4 * radius)).extend(0.0);
                    (way.perp() * radius).extend(0.0)
                } else {
                    self.shift(seen, middle.z, self.turn * leaf.side * widening)
                };
                // Each arm is compiled with its own outline.
                match dab {
                    Dab::Lens => canvas.dab(simd, Dab::Lens, [middle, along, across], code),
                    Dab::Star => canvas.dab(simd, Dab::Star, [middle, along, across], code),
                    Dab::Lobes => canvas.dab(simd, Dab::Lobes, [middle, along, across], code),
                    Dab::Fan => canvas.dab(simd, Dab::Fan, [middle, along, across], code),
                    Dab::Rod => canvas.dab(simd, Dab::Rod, [middle, along, across], code),
                    Dab::Feather => canvas.dab(simd, Dab::Feather, [middle, along, across], code),
                }
            }
            None => {
                for &[a, b, c] in self.lay(leaf, corners) {
                    let [a, b, c] = [corners[a as usize], corners[b as usize], corners[c as usize]];
                    if a.z > 0.0 && b.z > 0.0 && c.z > 0.0 {
                        canvas.triangle(simd, [a, b, c], code);
                    }
                }
            }
        }
    }

    /// How far a short step in the view moves a point of this nearness on the screen.
    #[inline(always)]
    fn shift(&self, seen: Vec3, nearness: f32, step: Vec3) -> Vec3 {
        let Some((lens, _)) = &self.perspective else { return step };
        let back = step.z * nearness;
        ((step.truncate() - seen.truncate() * back) * lens.focal_px).extend(-back) * nearness
    }

    /// Puts a leaf's corners on the screen, with the detail that shows there, and gives its triangles.
    #[inline(always)]
    fn lay(&self, leaf: &Leaf, corners: &mut Vec<Vec3>) -> &'static [[u32; 3]] {
        let (base, length) = (self.view(leaf.position), leaf.axis.length());
        let blade = Blade::of(
            leaf.shape,
            Blade::level_for(leaf.shape, length * self.scale(self.screen(base))),
        );
        // Some leaves are flatter than others.
        let fold = if leaf.shape.is_sheet() { 0.3 + 1.5 * hash(leaf.luck) } else { 1.0 };
        let face = leaf.axis.cross(leaf.side) * (fold / (length + 1e-30));
        let axes = self.turn * Mat3::from_cols(leaf.axis, leaf.side, face);
        corners.clear();
        for corner in &blade.corners {
            corners.push(self.screen(base + axes * *corner));
        }
        &blade.triangles
    }
}
