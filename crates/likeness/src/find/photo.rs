//! Finds a tree against sky and ground. What stands out against the sky is surely tree. That teaches
//! its look, by which a smooth line is drawn round the rest of the crown; the trunk is sought below.

use super::{
    Hints, contour, odds, sky,
    trunk::{self, Crown, Trunk},
};
use crate::{
    Error,
    colour::{chroma, is_green},
    mask::Mask,
    plane::{Area, Plane, quantile, ramp},
};
use glam::{Vec2, Vec3, Vec4, vec2, vec4};

const ROUNDS: usize = 3;
/// The differences of look that matter: in lightness, two axes of hue, and the log of roughness.
const STEPS: Vec4 = vec4(8.0, 1.0, 1.1, 0.22);
/// A crown stands out if this share of its edge is against sky or unlike ground.
const CLEAR_EDGE: f32 = 0.62;
/// And if this share is against sky alone.
const SKY_EDGE: f32 = 0.45;

/// The tree's pixels, and a doubt if there is one.
pub(super) fn tree_in(
    lab: &Plane<Vec3>,
    hints: &Hints,
) -> Result<(Mask, Option<&'static str>), Error> {
    let side = hints.frame.clone().unwrap_or(lab.area()).side();
    let fine = lab.blurred(1);
    let change = fine.like(|x, y| {
        let step = |right: isize, down: isize| {
            fine.beside((x, y), right, down).distance(fine.beside((x, y), -right, -down))
        };
        (step(1, 0) + step(0, 1)) / 2.0
    });
    let sky = sky::of(lab, &change.blurred(2)).without(&hints.tree);
    let scene = Scene {
        lab,
        hints,
        looks: looks(lab, &change, &sky, side),
        top: skyline(&sky, hints),
        sky,
    };
    let mut crown = scene.first_guess().ok_or(Error::NoTree)?;
    let (mut trunk, mut gain, prior) = (None, lab.map(|_| 0.0), scene.prior(&crown, side));
    for _ in 0..ROUNDS {
        let (area, centre) = (crown.bounds().ok_or(Error::NoTree)?, centre_of(&crown));
        gain = scene.gain(&crown, &area, &prior, trunk).blurred((side / 100.0) as usize);
        let radii = vec2(area.x.len() as f32, area.y.len() as f32);
        crown = contour::best(&gain, centre, radii);
        trunk = scene.trunk_under(&crown);
    }
    let [skyward, clearness] = scene.clearness(&crown, &gain);
    let tree = scene.whole(&crown, trunk);
    if !hints.are_given && !scene.is_plantlike(&tree, &change, clearness) {
        return Err(Error::NoTree);
    }
    let is_unsure = (clearness < CLEAR_EDGE || skyward < SKY_EDGE) && !hints.are_given;
    Ok((tree, is_unsure.then_some("the tree is hard to tell from what is behind it")))
}

/// The colour and roughness round each pixel, of all but the sky.
fn looks(lab: &Plane<Vec3>, change: &Plane<f32>, sky: &Mask, side: f32) -> Plane<Vec4> {
    let (reach, weights) =
        ((side / 110.0).max(1.0) as usize, sky.map(|is_sky| if is_sky { 0.01 } else { 1.0 }));
    let looks = lab.like(|x, y| lab[(x, y)].extend((change[(x, y)] + 0.5).ln()) * weights[(x, y)]);
    looks.blurred(reach).zip(&weights.blurred(reach), |sum, weight| sum / weight)
}

/// What rises above the land on both its sides.
fn skyline(sky: &Mask, hints: &Hints) -> Mask {
    let frame = hints.frame.clone().unwrap_or(sky.area());
    let open = sky.opened(0.006 * frame.side());
    let lowest = |x: usize| (0..sky.height).rfind(|y| open[(x, *y)]).unwrap_or(0) as f32;
    let fringe = frame.x.len() / 6 + 1;
    let sides = [frame.x.start..frame.x.start + fringe, frame.x.end - fringe..frame.x.end];
    let horizon = sides.map(|side| quantile(side.map(lowest), 0.7));
    let above = sky
        .like(|x, y| !sky[(x, y)] && (y as f32) < horizon[0].min(horizon[1]))
        .without(&hints.other);
    above.grown(0.004 * frame.side()).pieces().largest().and(&above)
}

fn centre_of(mask: &Mask) -> Vec2 {
    let places = mask.places().filter(|(_, _, is_set)| *is_set);
    places.map(|(x, y, _)| vec2(x as f32, y as f32)).sum::<Vec2>() / mask.count().max(1) as f32
}

struct Scene<'a> {
    lab: &'a Plane<Vec3>,
    hints: &'a Hints,
    looks: Plane<Vec4>,
    sky: Mask,
    /// The part of the crown that stands against the sky.
    top: Mask,
}

impl Scene<'_> {
    /// An oval in the box; or an oval or cone that carries on from the top; or an oval in the middle.
    fn first_guess(&self) -> Option<Mask> {
        let (width, height) = (self.sky.width, self.sky.height);
        let top = self.top.bounds().filter(|top| top.y.len() > height / 12);
        // A top that is still widening where it meets the land is half of the crown at most.
        let is_widening = top.as_ref().is_some_and(|top| {
            self.top.span(top.y.end - 1).is_some_and(|last| last.len() * 10 > top.x.len() * 7)
        });
        let is_cone = is_widening
            && top.as_ref().is_some_and(|top| 2 * self.top.count() < top.x.len() * top.y.len());
        let area = match (self.hints.frame.clone(), top) {
            (Some(frame), _) => frame,
            (None, Some(top)) => {
                let depth = top.x.len().max(if is_widening { 2 * top.y.len() } else { 0 });
                let depth =
                    if is_cone { height } else { depth }.min((height - top.y.start) * 4 / 5);
                let spread = if is_cone { top.x.len() / 4 } else { 0 };
                Area {
                    x: top.x.start.saturating_sub(spread)..top.x.end + spread,
                    y: top.y.start..top.y.end.max(top.y.start + depth),
                }
            }
            (None, None) => {
                Area { x: width / 5..width - width / 5, y: height / 10..height * 7 / 10 }
            }
        };
        let radii = vec2(area.x.len() as f32, area.y.len() as f32) / 2.0;
        let centre = vec2(area.x.start as f32, area.y.start as f32) + radii;
        let shape = self.sky.like(|x, y| {
            let place = (vec2(x as f32, y as f32) - centre) / radii;
            if is_cone {
                place.y < 1.0 && place.x.abs() < (0.7 * (place.y + 1.0)).min(1.0)
            } else {
                place.length() < 0.9
            }
        });
        let guess = shape.or(&self.top).or(&self.hints.tree).without(&self.hints.other);
        (guess.without(&self.sky).count() > 50).then_some(guess)
    }

    /// How likely each pixel is to be crown for where it is, whatever the crown looks like.
    fn prior(&self, guess: &Mask, side: f32) -> Plane<f32> {
        let (Hints { frame, tree, other, .. }, sky) = (self.hints, &self.sky);
        let brushed_out = other
            .like(|x, y| other[(x, y)] && frame.as_ref().is_none_or(|frame| frame.contains(x, y)));
        let [near_tree, near_other] = [tree, &brushed_out]
            .map(|brushed| brushed.distances().map(|far| ramp(far, 0.08 * side, 0.0)));
        let (inward, sureness) =
            (guess.inverse().distances(), if frame.is_some() { 2.2 } else { 1.4 });
        // Where open sky shows under the crown, the land below it is far away.
        let open = sky
            .opened(0.004 * side)
            .pieces()
            .with_any(|x, y| y == 0 || x == 0 || x + 1 == sky.width);
        let widths: Vec<usize> = (0..sky.height)
            .map(|y| self.top.row(y).iter().filter(|is_top| **is_top).count())
            .filter(|width| *width > 0)
            .collect();
        let narrows =
            widths.last().zip(widths.iter().max()).is_some_and(|(last, most)| last * 10 < most * 6);
        let hem = |x: usize| {
            let lowest = (0..sky.height).rfind(|y| open[(x, *y)])?;
            ((0..lowest).filter(|y| self.top[(x, *y)]).count() as f32 > 0.06 * side && narrows)
                .then_some(lowest)
        };
        let hems: Vec<Option<usize>> = (0..sky.width).map(hem).collect();
        let beyond = sky
            .like(|x, y| f32::from(hems[x].is_some_and(|hem| y > hem)))
            .smeared((0.08 * side) as usize, 0);
        // A hedge or a wood runs right across the picture.
        let wide = self.looks.smeared(sky.width / 30, sky.height / 100);
        sky.like(|x, y| {
            let like = |edge: usize| {
                let is_land = !sky[(edge, y)] && !self.top[(edge, y)];
                f32::from(is_land)
                    * ramp(((wide[(x, y)] - wide[(edge, y)]) / STEPS).length(), 2.0, 0.7)
            };
            let (at, banded) = ((x, y), like(0) + like(sky.width - 1));
            -0.3 + sureness * ramp(inward[at], 0.0, 0.1 * side)
                - 0.6 * banded * ramp(inward[at], 0.15 * side, 0.0)
                - 4.0 * beyond[at]
                + 2.5 * (near_tree[at] - near_other[at])
        })
    }

    /// What each pixel is worth to a crown that is much like this one.
    fn gain(
        &self,
        crown: &Mask,
        area: &Area,
        prior: &Plane<f32>,
        trunk: Option<Trunk>,
    ) -> Plane<f32> {
        let (Hints { tree, other, .. }, outside) = (self.hints, crown.distances());
        let weights = crown.like(|x, y| match (x, y) {
            at if tree[at] => 4.0,
            at if self.sky[at] => 0.0,
            at if other[at] => -1.0,
            at if crown[at] => 1.0,
            // What is just under a crown may be more of it, in its own shade.
            at if area.x.contains(&x) && y > area.y.end - area.y.len() / 3 => {
                -ramp(outside[at], 0.05 * area.side(), 0.3 * area.side())
            }
            at => -ramp(outside[at], 0.02 * area.side(), 0.1 * area.side()),
        });
        let own = || {
            weights
                .places()
                .filter(|(_, _, weight)| *weight > 0.0)
                .map(|(x, y, _)| self.looks[(x, y)])
        };
        let mean = own().sum::<Vec4>() / own().count().max(1) as f32;
        let odds = odds::of(&self.looks, &weights, mean, STEPS);
        let middle = centre_of(&self.top.or(&crown.without(&self.sky))).x;
        crown.like(|x, y| {
            let at = (x, y);
            // A crown is much the same on both sides, and has no more beneath where its trunk shows.
            let mirrored = self.sky.at(2.0 * middle - x as f32, y as f32).unwrap_or(true);
            let beneath =
                trunk.map_or(0.0, |trunk| ramp(y as f32, trunk.ends[0].y, trunk.ends[1].y + 1.0));
            let prior = prior[at] - 0.6 * f32::from(mirrored) - 2.5 * beneath;
            match () {
                _ if tree[at] => 6.0,
                _ if other[at] => -6.0,
                _ if self.sky[at] => -0.25,
                _ if self.top[at] => 1.0 + odds[at].clamp(-1.0, 1.0),
                _ => odds[at].clamp(-2.0, 1.5) + prior,
            }
        })
    }

    fn trunk_under(&self, crown: &Mask) -> Option<Trunk> {
        let leafy = crown.without(&self.sky);
        let area = leafy.bounds()?;
        // Where the trunk stands against the sky, it need only be followed down.
        let stem = self
            .top
            .bounds()
            .and_then(|top| self.top.span(top.y.end - 1))
            .filter(|stem| stem.len() * 6 < area.x.len());
        let middle = stem.map_or(centre_of(&leafy).x, |stem| stem.start.midpoint(stem.end) as f32);
        let (frame, crown) =
            (self.hints.frame.as_ref(), Crown { colour: self.colour_of(&leafy), middle, area });
        let trunk =
            trunk::under(&crown, frame.map_or(self.lab.height, |frame| frame.y.end), self.lab)?;
        // A dark gap in foliage can pass for a trunk, but has no ground beside its foot.
        let side = crown.area.side();
        let (ground, [_, foot]) = (self.looks.blurred((0.03 * side) as usize), trunk.ends);
        let foliage = ground.at(middle, (crown.area.y.end as f32 - 0.2 * side).max(0.0))?;
        let is_ground = |way: f32| {
            ground
                .at(foot.x + way * 0.12 * side, foot.y)
                .is_none_or(|look| ((look - foliage) / STEPS).length() > 3.0)
        };
        if !is_ground(-1.0) && !is_ground(1.0) {
            return None;
        }
        // A box ends at the foot.
        frame
            .is_none_or(|frame| frame.y.end as f32 - trunk.ends[1].y < 0.15 * frame.y.len() as f32)
            .then_some(trunk)
    }

    fn colour_of(&self, part: &Mask) -> Vec3 {
        let colours = part.cells.iter().zip(&self.lab.cells).filter(|(is_set, _)| **is_set);
        colours.map(|(_, colour)| colour).sum::<Vec3>() / part.count().max(1) as f32
    }

    /// The share of the crown's edge that has sky just outside, and that has sky or something unlike it.
    fn clearness(&self, crown: &Mask, gain: &Plane<f32>) -> [f32; 2] {
        let rim = crown.grown(0.03 * crown.area().side()).without(crown);
        let clear = self.sky.zip(gain, |is_sky, gain| is_sky || gain < -1.6);
        [&self.sky, &clear].map(|clear| rim.and(clear).count() as f32 / rim.count().max(1) as f32)
    }

    /// The crown, the shoots that reach out of it against the sky, and the trunk.
    fn whole(&self, crown: &Mask, trunk: Option<Trunk>) -> Mask {
        let side = crown.bounds().map_or(0.0, |area| area.side());
        let land = self.sky.inverse().without(&self.hints.other);
        let shoots = land.without(&land.without(crown).opened(0.025 * side).grown(0.02 * side));
        let mut tree = land.and(
            &crown.or(&shoots.and(&crown.grown(0.1 * side)).and(&self.sky.grown(0.02 * side))),
        );
        if let Some(Trunk { ends, radius }) = trunk {
            tree.stroke(
                [ends[0].lerp(ends[1], -0.1 * side / ends[0].distance(ends[1]).max(1.0)), ends[1]],
                radius,
                true,
            );
        }
        tree.grown(0.006 * side).pieces().largest().and(&tree)
    }

    /// Foliage and twigs are rough, and stand out by their edge if they are not green.
    fn is_plantlike(&self, tree: &Mask, change: &Plane<f32>, clearness: f32) -> bool {
        let own = || tree.places().filter(|(_, _, is_tree)| *is_tree).map(|(x, y, _)| (x, y));
        let colour = self.colour_of(tree);
        let is_rough =
            quantile(own().map(|at| change[at]), 0.3) > if is_green(colour) { 0.9 } else { 2.0 };
        let has_sky = self.top.count() * 8 > tree.count();
        let stands_out = clearness > 0.4 && (has_sky || is_green(colour) || chroma(colour) > 9.0);
        is_rough && stands_out && tree.count() * 100 > tree.cells.len()
    }
}
