//! The trunk in a photo: an upright bar under the crown that differs from what is on both its sides.

use crate::plane::{Area, Plane};
use glam::{Vec2, Vec3, vec2};

/// Half its width, as shares of the crown's, and its lean.
const GIRTHS: [f32; 6] = [0.008, 0.013, 0.02, 0.03, 0.045, 0.07];
const SLOPES: [f32; 7] = [-0.18, -0.11, -0.05, 0.0, 0.05, 0.11, 0.18];
/// The contrast at which a row starts to count for a trunk, and the most that counts.
const FAINT: f32 = 4.5;
const PLAIN: f32 = 13.0;
/// Bark differs from leaves and grass more surely in hue than in lightness.
const WEIGHTS: Vec3 = Vec3::new(0.7, 2.5, 2.0);

#[derive(Clone, Copy, Debug)]
pub(super) struct Trunk {
    /// Where it first shows, and its foot.
    pub ends: [Vec2; 2],
    pub radius: f32,
}

/// A crown that a trunk is sought under.
pub(super) struct Crown {
    pub area: Area,
    pub middle: f32,
    pub colour: Vec3,
}

/// `floor` is the lowest row that it may reach.
pub(super) fn under(crown: &Crown, floor: usize, lab: &Plane<Vec3>) -> Option<Trunk> {
    let (width, height, hem) = (crown.area.x.len() as f32, crown.area.y.len(), crown.area.y.end);
    let [left, right] =
        [-0.4, 0.4].map(|side| ((crown.middle + side * width) as usize).min(lab.width));
    let sought = Area { x: left..right, y: (hem - height / 3).min(floor)..floor };
    if sought.x.is_empty() || sought.y.is_empty() {
        return None;
    }
    let corner = vec2(left as f32, sought.y.start as f32);
    let (smooth, middle) = (lab.cropped(&sought).smeared(0, height / 60), crown.middle - corner.x);
    let mut best = (0.055 * height as f32 * (PLAIN - FAINT), None);
    for radius in GIRTHS.map(|girth| (girth * width).max(1.0).round()) {
        let gains = gains(&smooth, radius, crown.colour);
        for x in ((middle - 0.22 * width) as usize..(middle + 0.22 * width) as usize)
            .step_by(1 + radius as usize / 3)
        {
            for slope in SLOPES {
                let at = |y: usize| {
                    vec2(x as f32 + slope * (y as f32 + corner.y - hem as f32), y as f32)
                };
                let trust = 1.0
                    - 3.0 * (x as f32 - middle).abs() / width
                    - 1.5 * slope.abs()
                    - 2.0 * radius / width;
                let (mut start, mut run) = (0, 0.0);
                for y in 0..gains.height {
                    run += gains.at(at(y).x, at(y).y).unwrap_or(-FAINT);
                    // One that starts far below the crown is not this tree's.
                    if run < 0.0 && y < height / 3 + height / 12 {
                        (start, run) = (y + 1, 0.0);
                    } else if run * trust.max(0.0) > best.0 && (y - start) as f32 > 4.0 * radius {
                        best = (
                            run * trust,
                            Some(Trunk {
                                ends: [at(start) + corner, at(y) + corner],
                                radius: 0.85 * radius,
                            }),
                        );
                    }
                }
            }
        }
    }
    best.1
}

/// How much each pixel looks like the middle of a trunk with this radius.
fn gains(lab: &Plane<Vec3>, radius: f32, foliage: Vec3) -> Plane<f32> {
    let (inside, beside) =
        (lab.smeared((0.7 * radius) as usize, 0), lab.smeared(1 + radius as usize / 2, 0));
    inside.like(|x, y| {
        let (own, reach) = (inside[(x, y)], (1.5 * radius) as isize + 2);
        let [left, right] =
            [-reach, reach].map(|step| (beside.beside((x, y), step, 0) - own) * WEIGHTS);
        // Both sides differ in the same way.
        let contrast = left.dot(right).max(0.0).sqrt().min(1.5 * left.length().min(right.length()));
        // Grass and leaves cast some of their colour on it.
        let around = own + (left + right) / WEIGHTS / 2.0;
        let greenness = ((0.45 * foliage.y).min(0.55 * around.y).min(-0.6) - own.y).max(0.0);
        let gaudiness = (own.z.abs() - around.z.max(8.5)).max(0.0);
        (contrast.min(PLAIN) - 4.0 * greenness - 2.0 * gaudiness).max(0.0) - FAINT
    })
}
