//! The linear light that comes to the eye from bark, leaves, twigs and turf.

use super::{
    ambient::Ambient, bark::Rinds, fruit, geometry::Geometry, matter::Matter, sun::SunMap,
};
use crate::light::Daylight;
use cultivar_growth::{Leaf, Point, Shape};
use cultivar_mesh::{Blade, leaf_markings, linear_from_srgb};
use fearless_simd::Simd;
use glam::{Mat3, Vec2, Vec3, vec3};

/// The square of the spread of the tiny slopes in a leaf's wax, and what it reflects face on.
const ROUGHNESS: f32 = 0.13;
const MIRROR: f32 = 0.03;
/// A photograph shows leaves yellower in the sun and bluer in the shade than the light alone would.
const WARM: Vec3 = vec3(1.26, 1.105, 0.89);
const COOL: Vec3 = vec3(0.79, 0.93, 1.16);
/// A low sun strikes the whole side of a conifer, and is golden already. More warmth would turn it to straw.
const LOW_SUN: Vec3 = vec3(0.66, 0.7, 0.7);
/// Under cloud leaves are between warm and cool, as they are in the sun on the whole.
const MILD: Vec3 = vec3(1.06, 1.02, 0.96);
/// A photograph shows the shade on grass bluer too, and bark among leaves less green.
const COOL_GROUND: Vec3 = vec3(0.94, 1.0, 1.27);
const BARK_IN_SHADE: Vec3 = vec3(1.04, 1.0, 1.07);

pub(super) struct Lighting {
    pub day: Daylight,
    pub sun: Option<SunMap>,
    /// What casts the shadow on a backdrop, if the sun is too low to.
    pub raised_sun: Option<SunMap>,
    pub ambient: Ambient,
    pub rinds: Rinds,
    /// What the colours of wood and of foliage are multiplied by, to stand out from the backdrop.
    pub gains: [f32; 2],
}

/// A point that the eye sees.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub position: Vec3,
    pub to_eye: Vec3,
    /// The width of a pixel there.
    pub pixel: f32,
    /// A unit vector that differs much from pixel to pixel.
    pub spin: Vec2,
}

impl Lighting {
    #[inline(always)]
    pub fn soft_sun<S: Simd>(&self, simd: S, spot: &Spot, normal: Vec3) -> f32 {
        match &self.sun {
            Some(sun) => sun.soft(simd, spot.position, normal, spot.spin),
            None => 0.0,
        }
    }

    #[inline(always)]
    fn sharp_sun<S: Simd>(&self, simd: S, position: Vec3, normal: Vec3) -> f32 {
        match &self.sun {
            Some(sun) => sun.sharp(simd, position, normal),
            None => 0.0,
        }
    }

    /// The sun's gleam, as a share of its light: the GGX lobe, with Schlick's rise at a slant.
    #[inline(always)]
    fn gleam(&self, normal: Vec3, to_eye: Vec3) -> f32 {
        let half = (self.day.sun + to_eye).normalize_or(normal);
        let lobe = ROUGHNESS / (normal.dot(half).powi(2) * (ROUGHNESS - 1.0) + 1.0).powi(2);
        let mirror = MIRROR + (1.0 - MIRROR) * (1.0 - half.dot(to_eye)).powi(5);
        lobe * mirror * (4.0 * normal.dot(self.day.sun)).clamp(0.0, 1.0)
            / (4.0 * normal.dot(to_eye).max(0.35))
    }

    #[inline(always)]
    pub fn leaf<S: Simd>(&self, simd: S, leaf: &Leaf, spot: &Spot) -> Vec3 {
        let (length, width) = (leaf.axis.length() + 1e-30, leaf.side.length() + 1e-30);
        let (x, y) = (leaf.axis / length, leaf.side / width);
        let axes = Mat3::from_cols(x, y, x.cross(y));
        let at = axes.transpose() * (spot.position - leaf.position) / vec3(length, width, width);
        let mut colour = linear_from_srgb(leaf.colour);
        if leaf.shape == Shape::Berry {
            let (colour, normal) = fruit::skin(colour, Blade::normal(leaf.shape, at), leaf.luck);
            return self.foliage(simd, leaf.shape, colour, axes * normal, spot);
        }
        if width > 1.5 * spot.pixel || leaf.shape.is_shoot() {
            colour *= leaf_markings(leaf.shape, at.truncate());
        }
        let normal = if leaf.shape.is_shoot() {
            // Needles are too fine to light one by one. A shoot is lit as a rod, and as part of its spray's face.
            let front = spot.to_eye.reject_from_normalized(x).normalize_or(y);
            let (across, face) =
                (front.cross(x), axes.z_axis * axes.z_axis.dot(spot.to_eye).signum());
            let out = ((spot.position - leaf.position).dot(across) / width).clamp(-0.95, 0.95);
            (across * out + front * (1.0 - out * out).sqrt() + x * (0.8 * at.x - 0.15) + face * 0.5)
                .normalize()
        } else {
            axes * Blade::normal(leaf.shape, at)
        };
        self.foliage(simd, leaf.shape, colour, normal, spot)
    }

    #[inline(always)]
    fn foliage<S: Simd>(
        &self,
        simd: S,
        shape: Shape,
        colour: Vec3,
        mut normal: Vec3,
        spot: &Spot,
    ) -> Vec3 {
        let gain = self.gains[usize::from(shape != Shape::Twiglet)];
        let mut matter = Matter::of(Some(shape), colour * gain);
        let mut plane = normal;
        if shape.is_shoot() {
            plane = self.day.sun;
        } else if normal.dot(spot.to_eye) < 0.0 {
            normal = -normal;
            matter = if shape.is_sheet() { matter.underside() } else { matter };
        }
        let (sunlight, glow) = (
            self.day.sunlight * self.sharp_sun(simd, spot.position, plane),
            self.ambient.at(spot.position),
        );
        let facing = normal.dot(self.day.sun);
        // No leaf is flat, so some of it catches the sun even at a slant.
        let front = if shape.is_shoot() { 0.1 + 1.15 * facing } else { 0.065 + 0.88 * facing };
        let slant = normal.dot(spot.to_eye).max(0.0);
        let sheen = glow.on(normal * (2.0 * slant) - spot.to_eye)
            * (0.7 * MIRROR + 0.12 * (1.0 - slant).powi(4))
            + sunlight * self.gleam(normal, spot.to_eye);
        let cool = if self.day.is_overcast { MILD } else { COOL };
        let (warm, cool) = match shape {
            Shape::Blossom | Shape::Twiglet => (sunlight, Vec3::ONE),
            _ if shape.is_shoot() => (sunlight * WARM.lerp(LOW_SUN, self.day.lowness), cool * 1.15),
            _ => (sunlight * WARM, cool),
        };
        matter.reflects * (warm * front.max(0.0) + glow.on(normal) * cool)
            + matter.transmits * (sunlight * (-facing).max(0.0) + glow.on(-normal) * cool)
            + sheen * matter.gloss
    }

    #[inline(always)]
    pub fn triangle<S: Simd>(
        &self,
        simd: S,
        geometry: &Geometry,
        index: usize,
        spot: &Spot,
    ) -> Vec3 {
        let [a, b, c] = geometry.corners(index);
        let (ab, ac, offset) =
            (b.position - a.position, c.position - a.position, spot.position - a.position);
        let (face, area) = ab.cross(ac).normalize_and_length();
        let of_b = (offset.cross(ac).dot(face) / (area + 1e-30)).clamp(0.0, 1.0);
        let of_c = (ab.cross(offset).dot(face) / (area + 1e-30)).clamp(0.0, 1.0 - of_b);
        let mix = |a: Vec3, b: Vec3, c: Vec3| a + (b - a) * of_b + (c - a) * of_c;
        let uv = a.uv + (b.uv - a.uv) * of_b + (c.uv - a.uv) * of_c;
        let normal = mix(a.normal, b.normal, c.normal).normalize_or(Vec3::Y);
        let colour =
            mix(linear_from_srgb(a.colour), linear_from_srgb(b.colour), linear_from_srgb(c.colour));
        if let Some(shape) = a.shape {
            return self.foliage(simd, shape, colour * leaf_markings(shape, uv), normal, spot);
        }
        let tile = (area / ((b.uv - a.uv).perp_dot(c.uv - a.uv).abs() + 1e-12)).sqrt();
        let rind = self.rinds.of(index);
        let (slope, shade) =
            rind.relief(uv, tile / spot.pixel * (0.4 + 0.6 * normal.dot(spot.to_eye)));
        let tangent = mix(a.tangent, b.tangent, c.tangent);
        let bumped =
            (normal - tangent * slope.x - normal.cross(tangent) * slope.y).normalize_or(normal);
        let matter = Matter::of(
            None,
            colour * rind.weathering(spot.position, shade) * (shade * self.gains[0]),
        );
        // A bump cannot catch the sun once the limb itself has turned away, nor a furrow a slanting sun.
        let facing = normal.dot(self.day.sun);
        let reach = (facing * 4.0 + 0.2 + 1.5 * (shade - 1.0).min(0.0)).clamp(0.0, 1.0);
        let sunlight = if reach > 0.0 {
            self.day.sunlight * (reach * self.soft_sun(simd, spot, normal))
        } else {
            Vec3::ZERO
        };
        // The look at the sky starts a little off the surface, or that would shade itself.
        let glow = self.ambient.at(spot.position + normal * (1.2 * self.ambient.cell()));
        let ambient = glow.on(bumped) * BARK_IN_SHADE * (1.25 + 0.6 * shade);
        matter.reflects * (sunlight * bumped.dot(self.day.sun).max(0.0) + ambient)
            + sunlight * (matter.gloss * shade * self.gleam(bumped, spot.to_eye))
    }

    /// A limb too thin for a mesh has the light of a tube, averaged across it.
    #[inline(always)]
    pub fn twig<S: Simd>(&self, simd: S, [a, b]: &[Point; 2], spot: &Spot) -> Vec3 {
        let heading = (b.position - a.position).normalize_or_zero();
        let normal = spot.to_eye.reject_from_normalized(heading).normalize_or(Vec3::Y);
        let facing = 0.25 * heading.cross(self.day.sun).length() + 0.4 * normal.dot(self.day.sun);
        let sun =
            self.sharp_sun(simd, spot.position + self.day.sun * (2.0 * a.radius), self.day.sun);
        Matter::of(None, linear_from_srgb(b.colour) * self.gains[0]).reflects
            * (self.day.sunlight * (sun * facing.max(0.05))
                + self.ambient.at(spot.position).on(normal * 0.8) * 1.25)
    }

    /// What level ground gets from all but the sun.
    #[inline(always)]
    pub fn ambient_on_ground(&self, spot: &Spot) -> Vec3 {
        let tint = if self.day.is_overcast { Vec3::ONE } else { COOL_GROUND };
        self.ambient.on_ground(spot.position).0 * tint
    }

    /// What level ground gets from the sun, and from all else.
    #[inline(always)]
    pub fn on_ground<S: Simd>(&self, simd: S, spot: &Spot) -> [Vec3; 2] {
        [self.day.sunlight * self.soft_sun(simd, spot, Vec3::Y), self.ambient_on_ground(spot)]
    }

    /// A blade of grass or a fallen leaf, in the light of the ground there.
    #[inline(always)]
    pub fn turf(&self, leaf: &Leaf, spot: &Spot, [sunlight, ambient]: [Vec3; 2]) -> Vec3 {
        let colour = linear_from_srgb(leaf.colour);
        let facing = leaf.axis.cross(leaf.side).normalize_or(Vec3::Y).dot(self.day.sun).abs();
        if leaf.shape != Shape::Willow || leaf.luck != 0 {
            return colour * (sunlight * facing + ambient) * 0.6;
        }
        // Grass is darker low down, where other blades shade it.
        let height = ((spot.position - leaf.position).dot(leaf.axis) / leaf.axis.length_squared())
            .clamp(0.0, 1.0);
        colour
            * (sunlight * (0.45 * self.day.sun.y + 0.55 * facing) + ambient)
            * (0.45 + 0.85 * height)
    }
}
