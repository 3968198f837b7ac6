//! A prevailing wind, which combs each shoot downwind as it grows.

use crate::quick::larger;
use glam::Vec3;

/// How hard a full wind pulls on a trunk and on a twig, against a shoot's own heading of 1.
const PULL: (f32, f32) = (0.15, 1.35);
/// The share of its length that a twig loses by growing straight into a full wind.
const STUNTING: f32 = 0.75;
/// The share of its rise or fall that a twig loses in a full wind.
const LEVELLING: f32 = 0.45;

/// `wind` runs from -1 (to the left) to 1, and `flow` is the shoot's share of the trunk's sap.
#[inline]
pub(crate) fn combed(step: Vec3, wind: f32, flow: f32) -> Vec3 {
    let length = step.length();
    if length < 1e-12 {
        return step;
    }
    let (heading, force) = (step / length, wind.abs());
    // The thinner the limb, the more it gives way.
    let give = larger(1.0 - flow.sqrt().sqrt(), 0.0);
    let pull = wind * (PULL.0 + (PULL.1 - PULL.0) * give);
    let rise = heading.y * (1.0 - LEVELLING * force * give);
    let bent = Vec3::new(heading.x + pull, rise, heading.z);
    // A shoot that is pulled against its heading stays short, so none turns round with a jump.
    let step = bent / larger(bent.length(), 1.0);
    let stunted = 1.0 - STUNTING * give * larger(-heading.x * wind, 0.0);
    step * (length * stunted)
}
