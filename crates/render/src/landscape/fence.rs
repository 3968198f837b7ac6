//! A fence of posts and wire round the meadow, which gives the plant a scale.

use super::{Site, strip::Strip};
use crate::{camera::Lens, light::Daylight, noise::noise};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, vec3};
use std::f32::consts::TAU;

const POSTS: u32 = 150;
/// In plant sizes: the height and radius of a post.
const HEIGHT: f32 = 0.066;
const RADIUS: f32 = 0.0034;
/// The heights of the wires, as shares of a post's.
const WIRES: [f32; 3] = [0.35, 0.62, 0.88];
/// The linear colour of weathered wood.
const WOOD: Vec3 = vec3(0.09, 0.082, 0.066);

/// A post as it is seen, in pixels.
#[derive(Clone, Copy)]
struct Post {
    foot: Vec2,
    head: Vec2,
    radius: f32,
    colour: Vec3,
}

/// The posts in their order, with none for one that is not behind the plant.
pub(super) struct Fence(Vec<Option<Post>>);

impl Fence {
    pub fn new(lens: &Lens, site: &Site) -> Self {
        let nearest = lens.view_from_world(site.centre).z.max(site.size);
        let post = |number: u32| {
            let luck = |draw: u32| hash(number % POSTS * 4 + draw);
            let way = Vec2::from_angle(TAU * (number as f32 + 0.35 * luck(0)) / POSTS as f32);
            let distance = 0.9 + 0.8 * noise(way * 1.6 + site.shift);
            let foot = site.beyond_viewer(lens, way, distance);
            let rise = vec3(0.2 * (luck(1) - 0.5), 0.88 + 0.24 * luck(2), 0.2 * (luck(3) - 0.5));
            let ends =
                [foot, foot + rise * (HEIGHT * site.size)].map(|end| lens.view_from_world(end));
            ends.iter().all(|end| end.z > nearest).then(|| {
                let [(foot, per_metre), (head, _)] = ends.map(|end| lens.screen_from_view(end));
                let radius = RADIUS * site.size * per_metre * (0.8 + 0.4 * luck(1));
                Post { foot, head, radius, colour: WOOD * (0.5 + luck(3)) }
            })
        };
        Self((0..=POSTS).map(post).collect())
    }

    /// The rows of pixels that it reaches.
    pub fn rows(&self) -> impl Iterator<Item = f32> {
        self.0.iter().flatten().flat_map(|post| [post.head.y, post.foot.y + post.radius])
    }

    pub fn paint(&self, strip: &mut Strip, lens: &Lens, day: &Daylight) {
        for pair in self.0.array_windows() {
            let [Some(post), Some(next)] = *pair else { continue };
            let (radius, shade) = (post.radius * strip.scale, day.skylight * 0.55);
            for height in WIRES {
                let ends = [post, next].map(|post| strip.place(post.foot.lerp(post.head, height)));
                strip.stroke(ends, 0.07 * radius, WOOD * shade);
            }
            let ends = [post.foot, post.head].map(|end| strip.place(end));
            let sunward = Vec2::X * (0.45 * radius * day.sun.dot(lens.right));
            let lit = shade + day.sunlight * (0.4 - 0.3 * day.sun.dot(lens.forward));
            strip.stroke(ends, radius, post.colour * shade);
            strip.stroke(ends.map(|end| end + sunward), 0.55 * radius, post.colour * lit);
        }
    }
}
