//! A plant as its main limbs, and masked cards that show its leaves and twigs at their true size.
//!
//! The crown is divided into as many clumps as the budget has cards. As many as the atlas has room
//! for are drawn, and each of the rest shows the drawn one that is most like it.

mod bits;
mod card;
mod clumps;
mod pressing;

use crate::{
    atlas::{self, Layout, Smallest},
    canvas::Patch,
    light::Light,
};
use bits::{Bit, Source};
use card::Card;
use cultivar_growth::{Opener, Skeleton};
use cultivar_mesh::{
    Mesh,
    model::{Corner, Model, Part, Stuff},
};
use glam::{Vec2, Vec3};
use pressing::Pressing;
use rayon::prelude::*;

const CARD_TRIANGLES: usize = 4;
/// The share of the budget that limbs get, with leaves and without.
const WOOD_SHARES: [f32; 2] = [0.36, 0.7];
/// How coarse they may be. Under leaves, or as rings, a few shapely ones look better than many.
const STRAYS: [f32; 2] = [0.17, 0.45];
/// The most leaves that sprays open into. Only those that are drawn are opened.
const MOST_LEAVES: usize = 4_000_000;
/// Fewer different pictures would be seen to repeat.
const FEWEST_PICTURES: usize = 20;
/// Each picture has at least so many texels of the atlas.
const LEAST_TEXELS: usize = 600;
/// A plant thinner than this share of its width is flat, as a fern is. All of it shows at once, so each
/// of its cards has a picture of its own, of about so many texels.
const FLAT: f32 = 0.15;
const FLAT_TEXELS: usize = 8000;
/// How far a card is folded along its diagonal, as a share of its width, so that it shows edge on.
const FOLD: f32 = 0.16;
/// How much of a card's normal is its own, in a round plant and a flat one. The rest is the crown's.
const FACES: [f32; 2] = [0.45, 0.8];

/// What all the levels of one plant share.
pub(crate) struct Crown<'a> {
    plant: &'a Skeleton,
    opener: Opener<'a>,
    light: Light,
    bits: Vec<Bit>,
    /// The normal of a flat plant.
    plane: Option<Vec3>,
}

impl<'a> Crown<'a> {
    pub fn new(plant: &'a Skeleton) -> Self {
        let (opener, light) = rayon::join(|| plant.opener(0.0, MOST_LEAVES), || Light::new(plant));
        let extent = plant.bounds().1 - plant.bounds().0;
        let middling = extent.element_sum() - extent.min_element() - extent.max_element();
        let plane = Vec3::AXES.into_iter().rfind(|axis| extent.dot(*axis) < FLAT * middling);
        Self { bits: bits::of(plant, &opener, &light), plant, opener, light, plane }
    }

    /// The atlas is `side` texels square. Cards share pictures so that `sharpness` texels would span
    /// the plant.
    pub fn model(&self, triangles: usize, side: usize, sharpness: f32) -> Model {
        let (mesh, is_meshed) = self.limbs(triangles);
        let is_left =
            |bit: &&Bit| !matches!(bit.source, Source::Twig(limb, _) if is_meshed[limb as usize]);
        let mut bits: Vec<Bit> = self.bits.iter().filter(is_left).copied().collect();
        let mut count = (triangles - mesh.triangle_count()) / CARD_TRIANGLES;
        // More cards than that would only cut limbs and rings to pieces.
        count = count.min(self.plant.leaves().len() + is_meshed.iter().filter(|is| !**is).count());
        if self.plane.is_some() {
            count = count.min(side * side / FLAT_TEXELS + 1);
        }
        let (mut wood, cards) = rayon::join(
            || Part::wood(&mesh, triangles),
            || {
                (count > 0 && !bits.is_empty())
                    .then(|| self.cards(&mut bits, count, side, sharpness))
            },
        );
        wood.iter_mut().for_each(|wood| self.light.darken(wood));
        Model { parts: [wood, cards].into_iter().flatten().collect(), ..Model::default() }
    }

    fn limbs(&self, triangles: usize) -> (Mesh, Vec<bool>) {
        let (leaves, [leafy, bare]) = (self.plant.leaves().len(), WOOD_SHARES);
        let [leafy, bare] = [leafy, bare].map(|share| (share * triangles as f32) as usize);
        if leaves > 0 {
            let spare = triangles.saturating_sub(CARD_TRIANGLES * leaves);
            return Mesh::main_limbs(self.plant, spare.clamp(leafy, bare), STRAYS[0]);
        }
        let has_rings = self.plant.limbs().iter().any(|limb| limb.closed);
        let strays = STRAYS[usize::from(!has_rings)];
        let within = |triangles: usize| Mesh::main_limbs(self.plant, triangles, strays);
        let whole = within(triangles);
        if whole.1.contains(&false) { within(bare) } else { whole }
    }

    fn cards(&self, bits: &mut [Bit], count: usize, side: usize, sharpness: f32) -> Part {
        let clumps = clumps::divide(bits, count);
        let card = |(number, clump): (usize, std::ops::Range<usize>)| {
            Card::new(&bits[clump], &self.light, self.plane, number as u32)
        };
        let cards: Vec<Card<'_>> = clumps.into_par_iter().enumerate().map(card).collect();
        let area: f32 = cards.iter().map(|card| card.extent.element_product()).sum();
        let room = atlas::FILL * (side as f32 * self.plant.size() / sharpness).powi(2);
        let share = if self.plane.is_some() { 1.0 } else { room / area };
        let pictures = (cards.len() as f32 * share) as usize;
        let kinds =
            card::kinds(&cards, pictures.max(FEWEST_PICTURES).min(side * side / LEAST_TEXELS));

        let press = |kind: &Vec<usize>| {
            Pressing::new(&cards[kind[0]], kind.len() > 1, self.plant, &self.opener)
        };
        let pressings: Vec<Pressing> = kinds.par_iter().map(press).collect();
        let rectangles: Vec<[Vec2; 2]> =
            pressings.iter().map(|pressing| pressing.bounds().map(Vec3::truncate)).collect();
        let layout = Layout::new(&rectangles, side);
        // A picture is as light as the lightest cards that show it, and tints darken the rest. So an
        // engine that ignores tints still shows most of the crown's shade.
        let lightest = |kind: &Vec<usize>| {
            let mut shades: Vec<f32> = kind.iter().map(|card| cards[*card].shade).collect();
            shades.sort_by(|a, b| b.total_cmp(a));
            shades[shades.len() / 8]
        };
        let shades: Vec<f32> = kinds.iter().map(lightest).collect();
        let draw = |kind: usize| pressings[kind].draw(layout.places[kind].window, shades[kind]);
        let patches: Vec<Patch> = (0..kinds.len()).into_par_iter().map(draw).collect();
        let uses: Vec<f32> = kinds.iter().map(|kind| kind.len() as f32).collect();
        let mut part =
            layout.paint(&patches, &uses, Smallest::Cards).part(|cutoff| Stuff::Cards { cutoff });
        for (kind, members) in kinds.iter().enumerate() {
            for card in members.iter().map(|card| &cards[*card]) {
                let tint = (card.shade / shades[kind]).min(1.0);
                self.faces(card, &layout, kind, tint)
                    .into_iter()
                    .for_each(|face| part.add_quad(face));
            }
        }
        part
    }

    /// Its front and back. Each is folded outwards, so that together they are a thin tetrahedron.
    fn faces(&self, card: &Card<'_>, layout: &Layout, kind: usize, tint: f32) -> [[Corner; 4]; 2] {
        let window = layout.places[kind].window;
        let (places, width) = (window.corners(), (window.high - window.low).min_element());
        // A flat plant is as thin at every level.
        let fold = 0.5 * FOLD * if self.plane.is_some() { 0.05 * self.plant.size() } else { width };
        let corner = |index: usize, side: f32| {
            let offset = card.axes * places[index].extend([fold, -fold][index % 2]);
            let outward = self.light.outward(card.middle + 0.7 * offset);
            let normal = outward
                .lerp(card.axes.z_axis * side, FACES[usize::from(self.plane.is_some())])
                .normalize_or(outward);
            let tangent = card.axes.x_axis.reject_from_normalized(normal).try_normalize();
            Corner {
                position: card.middle + offset,
                normal,
                tangent: tangent.unwrap_or_else(|| normal.any_orthonormal_vector()).extend(1.0),
                uv: layout.uv(kind, places[index]),
                tint: Vec3::splat(tint),
            }
        };
        [
            [0, 1, 2, 3].map(|index| corner(index, 1.0)),
            [1, 0, 3, 2].map(|index| corner(index, -1.0)),
        ]
    }
}
