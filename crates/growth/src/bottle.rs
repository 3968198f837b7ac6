//! Swells a trunk into a bottle, which narrows again as its boughs leave it.

use crate::{Point, quick::larger};

/// The swelling ends this far up the plant, or a little above the first fork if that is higher.
const LEAST_HEIGHT: f32 = 0.5;
const PAST_FORK: f32 = 1.3;

pub(crate) struct Bottle {
    swelling: f32,
    neck: f32,
}

impl Bottle {
    pub fn new(swelling: f32, first_fork: f32, top: f32) -> Self {
        Self { swelling, neck: (first_fork * PAST_FORK).max(top * LEAST_HEIGHT).min(top).max(1e-9) }
    }

    /// Whether a segment from this height needs links to show the swelling's curve.
    pub fn reaches(&self, height: f32) -> bool {
        height < self.neck
    }

    pub fn swell(&self, point: &mut Point) {
        let up = (point.position.y / self.neck).clamp(0.0, 1.0);
        // Widest a third of the way up, and tangent to the plain trunk at the neck.
        let shoulder = larger(up - 0.33, 0.0) / 0.67;
        let waist = larger(0.33 - up, 0.0) / 0.33;
        let profile =
            (1.0 - shoulder * shoulder) * (1.0 - shoulder * shoulder) - 0.25 * waist * waist;
        point.radius *= 1.0 + self.swelling * profile;
    }
}
