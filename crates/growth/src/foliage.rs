//! Sets leaves, flowers and berries along a sprout's twigs.

use crate::{
    Leaf, Shape, Skeleton,
    colour::oklch_to_srgb,
    frame::Angle,
    luck::{Luck, Path},
    spray::Sprays,
    sprout::Sprout,
};
use cultivar_genome::tables::coat;
use glam::{Vec3, vec3};

const POSES: usize = 128;
const SHADES: usize = 24;
pub(crate) const GOLDEN_ANGLE: f32 = 137.508;
/// Leaves that cover less of a pixel than this are thinned out.
const THIN_BELOW_PX2: f32 = 1.2;
/// A conifer's sprays, and those of other plants, lie many deep when there are more than so many. They are then
/// thinned until they are this long.
const CROWD_OF_SHOOTS: f32 = 16_000.0;
const CROWD_OF_SPRAYS: f32 = 30_000.0;
const CROWDED_PX: f32 = 5.0;
/// Sprays shorter than this share of their plant are thinned from a smaller crowd, until they are that long.
/// Any longer, and they would change its outline.
const FINE: f32 = 0.0172;
const CROWD_OF_FINE: f32 = 8_500.0;

/// One leaf in its twig's frame. Consecutive poses follow each other round the twig.
#[derive(Clone, Copy)]
struct Pose {
    heading: Vec3,
    side: Vec3,
    length: f32,
    half_width: f32,
    /// Its own share of the colour's variation, in shades.
    shade: u8,
    shape: Shape,
}

impl Pose {
    fn new(number: usize, shape: Shape, coat: &coat::Genes, luck: &Luck) -> Self {
        let path = Path::ROOT.child(1000 + number);
        let loose = 1.0 - coat.leaf_rows;
        let spiral = number as f32 * GOLDEN_ANGLE;
        let row = if number.is_multiple_of(2) { 0.0 } else { 180.0 };
        let round = Angle::degrees(row + loose * ((spiral - row + 180.0) % 360.0 - 180.0));
        let out =
            Angle::degrees(coat.leaf_angle * (1.0 + (0.06 + 0.18 * loose) * luck.normal(path, 0)));
        let outward = vec3(round.cos, 0.0, round.sin);
        let heading = Vec3::Y * out.cos + outward * out.sin;
        let in_plane = outward * out.cos - Vec3::Y * out.sin;
        let spin =
            Angle::degrees(loose * 180.0 * luck.unit(path, 1) * (coat.leaf_angle / 20.0).min(1.0));
        // The golden ratio spreads the flowers evenly over the poses, whatever their share.
        let flowers = ((number as f32 * 0.618_034).fract() + 0.002) < coat.blossom * 1.003;
        let (shape, scale, width) =
            if flowers { (Shape::Blossom, 0.72, 1.0) } else { (shape, 1.0, coat.leaf_width) };
        let length = scale * (1.0 + (0.06 + 0.12 * loose) * luck.normal(path, 2));
        Self {
            heading,
            side: in_plane * spin.cos + heading.cross(in_plane) * spin.sin,
            length,
            half_width: length * shape.aspect() * width,
            shade: ((0.2 + 0.1 * luck.normal(path, 3)) * SHADES as f32 + 0.5) as u8,
            shape,
        }
    }
}

/// Shades from darker and cooler to lighter and warmer, as leaves vary on one plant.
fn palette(
    lightness: f32,
    chroma: f32,
    hue: f32,
    variety: f32,
    hue_swing: f32,
) -> [[u8; 3]; SHADES] {
    // Light shades lean towards yellow, whichever side of it the hue is on.
    let to_yellow = (-Angle::degrees(hue - 95.0).sin * 4.0).clamp(-1.0, 1.0);
    std::array::from_fn(|i| {
        let swing = variety * (2.0 * i as f32 / (SHADES - 1) as f32 - 1.0);
        let hue = hue + hue_swing * to_yellow * swing;
        // A dark yellow reads as mud, so yellows are lifted.
        let yellowness = (Angle::degrees(hue - 88.0).cos * 4.0 - 3.0).max(0.0);
        oklch_to_srgb(
            lightness + 0.2 * swing + 0.4 * yellowness * (0.82 - lightness).max(0.0),
            chroma,
            hue,
        )
    })
}

pub(crate) fn add(sprout: &Sprout<'_>, size: f32, skeleton: &mut Skeleton) {
    let (coat, growth, luck) = (&sprout.coat, sprout.growth, sprout.luck);
    if sprout.twigs.is_empty() {
        return;
    }
    let shape = Shape::of_gene(coat.leaf_shape);
    skeleton.sprays = Sprays {
        more: coat.spray,
        droop: coat.leaf_droop,
        rows: coat.leaf_rows,
        leaf_shape: coat.leaf_shape,
        blossom: coat.blossom,
    };
    let is_rib = |parent: u32| skeleton.limbs[parent as usize].parent.is_none();
    skeleton.bark.is_ringed =
        skeleton.has_fronds() && skeleton.limbs.iter().all(|limb| limb.parent.is_none_or(is_rib));
    let poses: [Pose; POSES] = std::array::from_fn(|number| Pose::new(number, shape, coat, luck));
    let greens =
        palette(coat.leaf_lightness, coat.leaf_chroma, coat.leaf_hue, coat.leaf_variety, 45.0);
    let blooms = match coat.blossom + coat.berries > 0.0 {
        true => palette(
            coat.bloom_lightness,
            coat.bloom_chroma,
            coat.bloom_hue,
            0.15 + 0.3 * coat.leaf_variety,
            8.0,
        ),
        false => greens,
    };
    // A seedling's leaves are large for its size.
    let youth = 1.0 - growth.maturity;
    let share = coat.leaf_size + youth * youth * youth * (0.14 - coat.leaf_size).max(0.0);
    let length_px = share * growth.resolution_px;
    // Needles are thinned by their length too, or they would turn into spikes.
    let area_px2 = length_px * length_px * (shape.aspect() * coat.leaf_width).max(0.15);
    let wanted = coat.leaves * sprout.twigs.iter().map(|twig| twig.clusters).sum::<f32>();
    let room = growth.budget.saturating_sub(sprout.twigs.len() * 2).max(growth.budget / 4) as f32;
    let shortness = length_px / CROWDED_PX;
    let crowd = if shape.is_shoot() { CROWD_OF_SHOOTS } else { CROWD_OF_SPRAYS };
    let spared = (crowd / wanted).min((CROWD_OF_FINE / wanted).max(share * share / (FINE * FINE)));
    let uncrowded = (shortness * shortness).max(spared).max(1.0 - 0.1 * coat.spray);
    let kept = (area_px2 / THIN_BELOW_PX2).min(uncrowded).min(room / wanted).clamp(1e-6, 1.0);
    let length = share * size * (1.0 / kept).sqrt().min(8.0);

    let leaves = &mut skeleton.leaves;
    leaves.reserve((wanted * kept) as usize + sprout.twigs.len());
    for twig in &sprout.twigs {
        let path = twig.path.child(98);
        let mut count = coat.leaves * twig.clusters * kept;
        if kept < 1.0 {
            count = (count + path.lot()) as i32 as f32;
        }
        let (length, spacing) = (length * twig.scale, twig.step * (1.0 / count.max(1.0)));
        let y = twig.step.normalize_or(Vec3::Y);
        let (x, z) = (twig.side, twig.side.cross(y));
        let world = |v: Vec3| x * v.x + y * v.y + z * v.z;
        let (first_pose, patch) = (path.pick(0), (twig.patch * 0.6 * SHADES as f32) as u8);
        let (whole, bits) = (count as u32, path.lot().to_bits().wrapping_mul(0x9e37_79b9));
        let last = count - whole as f32;
        leaves.extend((0..whole + u32::from(last > 0.0)).map(|number| {
            let pose = &poses[(first_pose + number as usize) % POSES];
            let length = if number < whole { length } else { length * last.sqrt() };
            let (heading, side) = (world(pose.heading), world(pose.side));
            let hanging = heading.with_y(heading.y - coat.leaf_droop);
            let per_squared = 1.0 / (hanging.length_squared() + 1e-6);
            let shades = if pose.shape == Shape::Blossom { &blooms } else { &greens };
            Leaf {
                position: twig.end - spacing * number as f32,
                axis: hanging * (length * pose.length * per_squared.sqrt()),
                side: (side + hanging * (side.y * coat.leaf_droop * per_squared))
                    * (length * pose.half_width),
                colour: shades[usize::from(patch + pose.shade).min(SHADES - 1)],
                shape: pose.shape,
                limb: twig.limb,
                luck: bits.wrapping_add(number),
            }
        }));
        let ripeness =
            || (coat.berries * 1.05 * twig.clusters.min(1.0) - luck.unit(path, 1)) * 20.0;
        if coat.berries != 0.0 && ripeness() > 0.0 {
            let width = length * 0.6 * ripeness().min(1.0);
            leaves.push(Leaf {
                position: twig.end,
                axis: Vec3::NEG_Y * width,
                side: Vec3::X * (width / 2.0),
                colour: blooms[path.pick(2) % SHADES],
                shape: Shape::Berry,
                limb: twig.limb,
                luck: bits,
            });
        }
        if sprout.is_traced {
            skeleton.trace.leaves.resize(leaves.len(), twig.path.bits());
        }
    }
    leaves.truncate(growth.budget);
}
