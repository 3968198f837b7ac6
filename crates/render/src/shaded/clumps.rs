//! Brings out the clumps of a finished picture's foliage, which are too small for the sky's grid.
//!
//! Neighbouring leaves pass colour to each other, so thick foliage is richer than thin, and a clump shades
//! the hollow beside it. Without those a crown is an even speckle. Each leaf keeps its edges and its own lightness.

use super::cells::Cells;
use crate::{Picture, tone::LUMA};
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles, vec2, vec3};
use rayon::prelude::*;

/// The cells along a picture. One is a few leaves wide.
const CELLS: f32 = 330.0;
/// How many times as wide as a clump a bough is, and the part of a crown round that.
const BOUGH: usize = 3;
const CROWN: usize = 7;
/// How far a leaf takes its neighbours' hue.
const SHARED_HUE: f32 = 0.8;
/// How much more a few leaves stand out from their clump, and that from its bough.
const RELIEF: [f32; 2] = [0.6, 0.18];
/// The same for hue, in which a clump stands out from its part of the crown.
const HUE_RELIEF: [f32; 2] = [0.14, 0.55];
/// The share of its richness that foliage gains, from bare air to a solid mass, and the cover that leaves it as it is.
const RICHNESS: f32 = 0.4;
const USUAL_COVER: f32 = 0.7;
/// The sRGB levels that a clump gains for each by which it is lighter than the usual. Sunlit ones are warmer.
const LIT: Vec3 = vec3(0.03, -0.012, -0.015);
const USUAL_LEVEL: f32 = 70.0;
/// The levels that the thinnest foliage gains from the twigs in it, which are too fine to draw.
const THIN: Vec3 = vec3(3.0, -1.3, -1.2);
/// The most of its lightness, and of its hue, that a leaf loses. One in deep shade would turn black or mauve.
const MOST_LOST: f32 = 0.4;
/// In sRGB levels: a shift of hue fades from this on, as it is then between two trees. Green beside orange would be emerald.
const UNLIKE: f32 = 19.0;

fn hue(colour: Vec3) -> Vec3 {
    colour - colour.dot(LUMA)
}

/// What is added to the foliage, from its mean `colours` and the share of the picture that it covers.
fn changes(colours: &Cells, cover: &Cells) -> Cells {
    let clumps = colours.widened();
    let [boughs, crown] = [BOUGH, CROWN].map(|by| colours.coarsened(by).widened());
    colours.filled(|at: Vec2| {
        let cover = Some(cover.mean_at(at)?.x).filter(|cover| *cover > 0.0)?;
        let crown = crown.mean_at(at)?;
        let bough = boughs.mean_at(at).unwrap_or(crown);
        let clump = clumps.mean_at(at).unwrap_or(bough);
        let near = colours.mean_at(at).unwrap_or(clump);
        let lift = (RELIEF[0] * (near - clump) + RELIEF[1] * (clump - bough)).dot(LUMA);
        let shift = hue(HUE_RELIEF[0] * (near - clump) + HUE_RELIEF[1] * (clump - crown))
            + LIT * (near.dot(LUMA) - USUAL_LEVEL)
            + THIN * (1.0 - cover);
        Some(lift + shift / (1.0 + (shift / UNLIKE).length_squared().powi(2)))
    })
}

/// As much of a `change` as a leaf of this `colour` can take.
#[inline]
fn bearable(change: Vec3, colour: Vec3) -> Vec3 {
    let (own, shift) = (hue(colour), hue(change));
    let lost = -shift.dot(own) / (own.length_squared() + 1e-3);
    shift / (lost / MOST_LOST).max(1.0) + change.dot(LUMA).max(-MOST_LOST * colour.dot(LUMA))
}

/// `leafiness` is the share of each pixel that leaves fill, out of 255. Other pixels do not change.
pub(super) fn bring_out(picture: &mut Picture, leafiness: &[u8]) {
    let shape @ [width, _] =
        [picture.size().width(), picture.size().height()].map(|px| px as usize);
    let side = ((leafiness.len() as f32).sqrt() / CELLS).round().max(1.0) as usize;
    let pixels = picture.pixels();
    let colours = Cells::of(shape, side, |index| match leafiness[index] {
        u8::MAX => Vec4::from(pixels[index].map(f32::from)).with_w(1.0),
        _ => Vec4::ZERO,
    });
    let cover =
        Cells::of(shape, side, |index| Vec4::new(f32::from(leafiness[index]), 0.0, 0.0, 255.0));
    let changes = changes(&colours, &cover);
    let rows = picture.pixels_mut().par_chunks_mut(width).zip(leafiness.par_chunks(width));
    rows.enumerate().for_each(|(y, (pixels, leafiness))| {
        for (x, (pixel, share)) in
            pixels.iter_mut().zip(leafiness).enumerate().filter(|(_, (_, share))| **share > 0)
        {
            let (at, own) = (vec2(x as f32, y as f32) + 0.5, Vec4::from(pixel.map(f32::from)));
            let mut colour = own.xyz();
            // At the edge of a leaf, some of the colour is the backdrop's.
            if let Some(near) = (*share == u8::MAX).then(|| colours.mean_at(at)).flatten() {
                // A bright leaf takes more of the hue, though not in proportion, or it would be chalky or lurid.
                let (lightness, usual) = (colour.dot(LUMA), near.dot(LUMA));
                let shared = hue(near) * ((lightness + 8.0) / (usual + 8.0)).sqrt();
                colour = colour.lerp(shared + lightness, SHARED_HUE);
                let cover = cover.mean_at(at).map_or(USUAL_COVER, |cover| cover.x);
                colour += hue(colour) * (RICHNESS * (cover - USUAL_COVER));
            }
            let change = changes.mean_at(at).unwrap_or_default() * (f32::from(*share) / 255.0);
            colour += bearable(change, colour);
            *pixel = (colour + 0.5).min(Vec3::splat(own.w)).extend(own.w).as_u8vec4().into();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Size;

    #[test]
    fn leaves_share_hue_and_clumps_stand_out_but_edges_stay_and_nothing_else_changes() {
        const SIDE: usize = 1320;
        let mut picture = Picture::filled(Size::nearest(SIDE as u32, SIDE as u32), None);
        let is_leaf = |index: usize| index % SIDE < 1000;
        let is_in_clump = |index: usize| (500..516).contains(&(index % SIDE));
        for (index, pixel) in picture.pixels_mut().iter_mut().enumerate() {
            let lift = if is_in_clump(index) { 50 } else { 0 };
            let [r, g, b] = [[110, 120, 30], [30, 60, 60]][index % 2].map(|level| level + lift);
            *pixel = [r, g, b, 255];
        }
        let before = picture.pixels().to_vec();
        let leafiness =
            Vec::from_iter((0..SIDE * SIDE).map(|index| 255 * u8::from(is_leaf(index))));
        bring_out(&mut picture, &leafiness);
        let [before, after] = [&before[..], picture.pixels()]
            .map(|pixels| move |x: usize| Vec4::from(pixels[600 * SIDE + x].map(f32::from)).xyz());
        let step = |of: &dyn Fn(usize) -> Vec3| of(200) - of(201);
        let (was, is) = (step(&before), step(&after));
        assert!(is.dot(LUMA) > 0.8 * was.dot(LUMA), "{was} to {is}");
        assert!((is - is.dot(LUMA)).length() < 0.45 * (was - was.dot(LUMA)).length());
        let gain = |x: usize| (after(x) + after(x + 1) - before(x) - before(x + 1)).dot(LUMA) / 2.0;
        assert!(gain(508) > 5.0 && gain(494) < -2.0 && gain(200).abs() < 1.0);
        assert!((1000..SIDE).all(|x| after(x) == before(x)));
    }

    /// How far green stands above the other channels in the middle row of a crown, after it is brought out.
    fn greenness(leaf: impl Fn(usize, usize) -> Option<[u8; 3]>) -> impl Fn(usize) -> i32 {
        const SIDE: usize = 660;
        let mut picture = Picture::filled(Size::nearest(SIDE as u32, SIDE as u32), None);
        let mut leafiness = vec![0; SIDE * SIDE];
        for (index, pixel) in picture.pixels_mut().iter_mut().enumerate() {
            if let Some([r, g, b]) = leaf(index % SIDE, index / SIDE) {
                (*pixel, leafiness[index]) = ([r, g, b, 255], 255);
            }
        }
        bring_out(&mut picture, &leafiness);
        move |x: usize| {
            let [r, g, b, _] = picture.pixels()[SIDE * SIDE / 2 + x].map(i32::from);
            2 * g - r - b
        }
    }

    #[test]
    fn a_clump_of_its_own_hue_stands_out_the_more_but_only_so_far() {
        let gain = |[r, g, b]: [u8; 3]| {
            let leaf = |x: usize, _| Some(if x / 20 == 15 { [r, g, b] } else { [75, 85, 55] });
            let after = greenness(leaf);
            after(310) - after(100) - (2 * i32::from(g) - i32::from(r) - i32::from(b) - 40)
        };
        let [mild, vivid] = [[65, 90, 50], [0, 200, 0]].map(gain);
        assert!(mild > 5 && vivid < 45, "{mild}, {vivid}");
    }

    #[test]
    fn green_keeps_its_hue_beside_orange() {
        let after = greenness(|x, _| Some(if x < 331 { [60, 90, 40] } else { [220, 90, 30] }));
        for x in 290..328 {
            assert!(after(x).abs_diff(after(100)) < 14, "{x}: {}, {}", after(x), after(100));
        }
    }

    #[test]
    fn thick_foliage_is_richer_than_thin() {
        let after = greenness(|x, y| (x < 330 || y % 2 + x % 2 == 0).then_some([60, 90, 40]));
        assert!(after(100) > 83 && after(560) < 70, "{}, {}", after(100), after(560));
    }
}
