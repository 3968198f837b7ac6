//! The sets of three genes that colour a part of a plant, moved as points in Oklab.

use crate::measure::FLOWERING;
use cultivar_genome::{Genome, Locks};
use glam::{Vec3, vec3};

/// The names of its lightness, chroma and hue genes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pigment(pub [&'static str; 3]);

pub(crate) const LEAF: Pigment = Pigment(["leaf_lightness", "leaf_chroma", "leaf_hue"]);
pub(crate) const BLOOM: Pigment = Pigment(["bloom_lightness", "bloom_chroma", "bloom_hue"]);
pub(crate) const WOOD: Pigment = Pigment(["wood_lightness", "wood_chroma", "wood_hue"]);
pub(crate) const TIPS: Pigment = Pigment(["dip_lightness", "dip_chroma", "dip_hue"]);

/// Beyond these, a plant is a black or white shape, or glows like a sign.
const LIGHTNESS: (f32, f32) = (0.25, 0.95);
const MOST_CHROMA: f32 = 0.21;
/// Leaves of about this hue, from grass green to teal, look like plastic at a far lower chroma.
const PLASTIC_HUE: f32 = 160.0;
const MOST_PLASTIC_CHROMA: f32 = 0.085;

pub(crate) fn lab([lightness, chroma, hue_deg]: [f32; 3]) -> Vec3 {
    let (sin, cos) = libm::sincosf(hue_deg.to_radians());
    vec3(lightness, chroma * cos, chroma * sin)
}

/// The short way round from one hue to another, in degrees.
pub(crate) fn turn(from: f32, to: f32) -> f32 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}

/// The pigments that give a plant its colour from afar.
pub(crate) fn main(genome: &Genome) -> &'static [Pigment] {
    let gene = |name: &str| genome.get(name).unwrap_or_default();
    match (gene("leaves") > 0.0, gene("blossom")) {
        (false, _) if gene("dip") > 0.0 => &[WOOD, TIPS],
        (false, _) => &[WOOD],
        (true, 0.0) => &[LEAF],
        (true, ..FLOWERING) => &[LEAF, BLOOM],
        (true, _) => &[BLOOM],
    }
}

impl Pigment {
    pub fn lch(self, genome: &Genome) -> [f32; 3] {
        self.0.map(|name| genome.get(name).unwrap_or_default())
    }

    /// Locked genes stay as they are. A limit never pulls back a colour that is past it already.
    pub fn set(self, genome: &mut Genome, [lightness, chroma, hue]: [f32; 3], locks: &Locks) {
        let [was_light, was_rich, _] = self.lch(genome);
        let plastic = MOST_PLASTIC_CHROMA + (turn(hue, PLASTIC_HUE).abs() - 20.0).max(0.0) * 0.003;
        let most_chroma = if self == LEAF { plastic.min(MOST_CHROMA) } else { MOST_CHROMA };
        let values = [
            lightness.clamp(LIGHTNESS.0.min(was_light), LIGHTNESS.1.max(was_light)),
            chroma.clamp(0.0, most_chroma.max(was_rich)),
            hue.rem_euclid(360.0),
        ];
        for (name, value) in self.0.into_iter().zip(values) {
            if let Some(gene) = genome.plan().gene(name).ok().filter(|gene| !locks.holds(gene)) {
                genome.set(name, gene.round(value)).expect("rounding keeps it in range");
            }
        }
    }

    pub fn shift(self, genome: &mut Genome, by: Vec3, locks: &Locks) {
        let Vec3 { x, y, z } = lab(self.lch(genome)) + by;
        self.set(genome, [x, libm::hypotf(y, z), libm::atan2f(z, y).to_degrees()], locks);
    }
}
