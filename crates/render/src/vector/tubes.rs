//! Limbs thick enough to be shaded, with pen strokes for their bark.

use super::{
    canopy::Canopy,
    foot::{FOOT_RADII, Stance, foot_heading, is_in_foot},
    lanes::WOOD,
    mark::{Form, Mark, SUN},
    project::Sheet,
};
use crate::{camera::End, noise::step, tone::channels};
use cultivar_growth::{Limb, Point, Skeleton, common::hash};
use glam::{Vec2, Vec3, vec2};

/// Bark is drawn on limbs at least this thick.
const BARK_RADIUS_PX: f32 = 1.5;
const BLUNT_RADIUS_PX: f32 = 0.6;
/// A limb this thick shows half of the crown's shade.
const EVEN_RADIUS_PX: f32 = 9.0;
/// In the shaded picture, the sun and the ground light a trunk more than a twig. So wood gains this
/// light as its radius goes from one share of the plant to the other, unless it is bright already.
const BASKING: Vec3 = Vec3::new(0.23, 0.21, 0.17);
const STOUT: [f32; 2] = [0.003, 0.016];

fn bytes(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|channel| channel as u8)
}

impl Sheet {
    /// The segment of a limb that ends at its point `index`, whatever its size and place.
    pub(super) fn add_segment(
        &mut self,
        plant: &Skeleton,
        limb: &Limb,
        index: usize,
        canopy: &Canopy,
    ) {
        let points = plant.points_of(limb);
        let (a, b) = (&points[index.checked_sub(1).unwrap_or(points.len() - 1)], &points[index]);
        let stance = Stance::of(plant, limb);
        let is_foot = stance == Stance::Rising && is_in_foot(a, points);
        let seen_rise = |way: Vec3| -self.lens.turn(way).truncate().normalize_or_zero().y;
        let rise = if is_foot { seen_rise(foot_heading(points)) } else { 0.0 };
        let is_foot = rise > 0.3;
        let rests = stance != Stance::None && !is_foot && self.lens.forward.y.abs() < 0.7;
        let seen = [a, b].map(|point| {
            // What is under the ground is left out, by a thinner tube that rests on it.
            let sunk = point.radius - (point.position.y - plant.root().y);
            let lift = if rests { 0.5 * sunk.clamp(0.0, point.radius) } else { 0.0 };
            let (mut at, mut radius) = (point.position + Vec3::Y * lift, point.radius - lift);
            if rests && point == &points[0] {
                // The cut through it is long, and starts as a wedge behind the root.
                let back = (a.position - b.position).with_y(0.0).normalize_or_zero();
                (at, radius) = (
                    point.position + (back * 1.3 + Vec3::Y * 0.08) * point.radius,
                    0.08 * point.radius,
                );
            }
            (self.lens.view_from_world(at), radius)
        });
        let near = 0.004 * plant.size();
        let Some([mut from, mut to]) = self.lens.clip(seen, near) else { return };
        let lit = |(point, end): (&Point, End)| {
            // A fat limb's round ends overlap so far that any quick change of light would show as bands.
            let dappled = 1.0 / (1.0 + (end.radius_px / EVEN_RADIUS_PX).powi(2));
            let sunlight = 0.5 + (canopy.smooth_sunlight(point.position) - 0.5) * dappled;
            let light = WOOD[0] + WOOD[1] * canopy.openness(point.position) + WOOD[2] * sunlight;
            let stoutness = step(STOUT[0], STOUT[1], point.radius / plant.size());
            let room = step(200.0, 135.0, channels(point.colour).max_element());
            let light = light + BASKING * (stoutness * room);
            self.tone.hazed(channels(point.colour) * light * self.tone.wood_gain, end.depth)
        };
        let colours = [(a, from), (b, to)].map(lit);
        if is_foot {
            // A foot is cut level, and a level cut through a leaning trunk is wider than the trunk.
            let next = points.array_windows().find(|[point, _]| !is_in_foot(point, points));
            let above = next.map_or(rise, |[a, b]| seen_rise(b.position - a.position));
            for (end, point) in [(&mut from, a), (&mut to, b)] {
                let share =
                    point.position.distance(points[0].position) / (FOOT_RADII * points[0].radius);
                end.radius_px /= (rise + (above - rise) * share.min(1.0)).max(0.65);
            }
        }
        let front = from.depth.min(to.depth) - a.radius;
        // A limb's first segment goes behind its parent, which hides the joint.
        let (depth, bare) =
            if index == 1 && limb.parent.is_some() { (from.depth, 0.5) } else { (front, 0.0) };
        let is_blunt = !limb.closed && index + 1 == points.len() && to.radius_px > BLUNT_RADIUS_PX;
        let form = if is_foot {
            Form::Foot
        } else if is_blunt {
            Form::Tip
        } else {
            Form::Limb
        };
        if rests && index == 1 {
            // A second wedge lies before the root, for a trunk that arches up from there.
            let ahead = (b.position - a.position).with_y(0.0).normalize_or_zero();
            let toe = self.lens.view_from_world(a.position + (ahead + Vec3::Y * 0.08) * a.radius);
            if let Some(ends) = self.lens.clip([(toe, 0.08 * a.radius), seen[1]], near) {
                self.add_tube(ends, colours, Form::Limb, depth);
            }
        }
        self.add_tube([from, to], colours, form, depth);
        let number = (limb.parent.map_or(0, |parent| parent + 1) << 8) ^ index as u32;
        let across = if is_foot { Vec2::X } else { (to.at - from.at).normalize_or(Vec2::Y).perp() };
        self.add_bark(plant, ([from, to], across), colours, bare, front - 1.5 * a.radius, number);
    }

    /// In as many pieces as it takes for the light to change with no visible step.
    fn add_tube(&mut self, [from, to]: [End; 2], colours: [Vec3; 2], form: Form, depth: f32) {
        let steps = (colours[1] - colours[0]).abs().max_element() / 2.0;
        let pieces = steps.min(from.at.distance(to.at) / 5.0).clamp(1.0, 24.0) as usize;
        for piece in 0..pieces {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|at| (piece as f32 + at) / pieces as f32);
            let (start, end) = (from.towards(to, start), from.towards(to, end));
            let colour = bytes(colours[0].lerp(colours[1], middle));
            self.push(
                Mark {
                    from: start.at,
                    to: end.at,
                    girth: vec2(start.radius_px, end.radius_px),
                    colour,
                    form,
                },
                depth,
            );
        }
    }

    /// Pen strokes for the furrows and marks of bark, on the segment from the share `bare` on.
    fn add_bark(
        &mut self,
        plant: &Skeleton,
        ([from, to], across): ([End; 2], Vec2),
        colours: [Vec3; 2],
        bare: f32,
        depth: f32,
        number: u32,
    ) {
        let (bark, radius) = (plant.bark(), (from.radius_px + to.radius_px) / 2.0);
        if radius < BARK_RADIUS_PX {
            return;
        }
        let length = from.at.distance(to.at) + 1e-6;
        let girths = (length / radius).min(40.0);
        let furrows = if bark.depth > 0.0 && radius > 2.0 * BARK_RADIUS_PX {
            (girths + 0.3) * bark.ridges * 0.42
        } else {
            0.0
        };
        let dashes = girths * bark.marks * 2.0;
        let count = |wanted: f32| (wanted + hash(number)) as u32;
        for (stroke, is_dash) in (0..count(furrows))
            .map(|i| (i, false))
            .chain((0..count(dashes)).map(|i| (i + 1000, true)))
        {
            let luck = |draw: u32| hash(number.wrapping_mul(4099).wrapping_add(stroke * 4 + draw));
            let (share, place) = (bare + (1.0 - bare) * luck(0), 1.7 * luck(1) - 0.85);
            let point = |share: f32, place: f32| {
                let end = from.towards(to, share.clamp(bare, 1.0));
                end.at + across * (end.radius_px * place.clamp(-0.85, 0.85))
            };
            let (reach, wander) = (
                (0.4 + luck(2)) * 0.8 / girths,
                (luck(3) - 0.5) * bark.roughness * 0.4 * girths.min(1.0),
            );
            let (ends, width, shade) = match is_dash {
                true => (
                    [point(share, place - 0.15 - 0.5 * luck(2)), point(share, place + 0.3)],
                    0.03 + 0.06 * luck(3),
                    0.5,
                ),
                false => (
                    [point(share - reach, place - wander), point(share + reach, place + wander)],
                    0.3 / bark.ridges.max(10.0),
                    1.0 - 0.42 * bark.depth,
                ),
            };
            let sunny = across.dot(SUN).signum() * place;
            let colour = bytes(colours[0].lerp(colours[1], share) * shade * (1.0 + 0.25 * sunny));
            self.push(
                Mark {
                    from: ends[0],
                    to: ends[1],
                    girth: vec2(width, width * 0.6) * radius,
                    colour,
                    form: Form::Limb,
                },
                depth,
            );
        }
    }
}
