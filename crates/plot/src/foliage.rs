//! Foliage in pen and ink. Leaves are taken from near to far while there is room for them. In the
//! light little but the edges of the masses is drawn, and in the shade every leaf.

use crate::{
    Stage,
    cover::Cover,
    marks::Mark,
    paper::Paper,
    stage::{Placing, Sight},
};
use cultivar_growth::{Leaf, Shape, common::hash};
use cultivar_render::{Backdrop, Light, Picture, Quality, Scene, plot::Stroke};
use glam::{IVec2, Vec2, Vec3};

/// In pens: the length of the shortest leaf.
pub const SHORTEST: f32 = 10.0;
const MOST_LEAVES: usize = 400_000;
/// A leaf is left out unless this share of it shows.
const LEAST_SHOWING: f32 = 0.55;
/// With fewer leaves than this there are no masses, and each is drawn whole.
const FEW: usize = 350;

struct Placed {
    mark: Mark,
    depth: f32,
    shade: f32,
    is_bloom: bool,
    colour: [u8; 3],
}

pub struct Foliage {
    leaves: Vec<Placed>,
    /// With the leaves that were left out too.
    masses: Cover,
    /// A leaf whose background is this much farther off is at the edge of a mass.
    step_back: f32,
    /// Those that were placed. Their depths all differ.
    pub cover: Cover,
}

impl Foliage {
    /// `wood` is what the limbs hide.
    pub fn new(stage: &Stage<'_>, placing: &Placing<impl Sight>, wood: &Cover, pen: f32) -> Self {
        let (plant, page) = (&stage.plants[0], stage.page.size_mm);
        let shortest = SHORTEST * pen * if plant.has_fronds() { 0.4 } else { 1.0 };
        let opened = plant.true_leaves(1.25 * shortest / placing.mm_per_metre(), MOST_LEAVES);
        let enlarged = |leaf: &Leaf| {
            let leaf = placing.leaf(leaf);
            let least = if leaf.shape == Shape::Berry { 0.45 * shortest } else { shortest };
            let scale = (least / leaf.axis.truncate().length().max(1e-9)).max(1.0);
            let axis = leaf.axis * Vec3::new(scale, scale, 1.0);
            let side = if leaf.shape == Shape::Berry {
                (0.5 * axis.truncate().perp()).extend(0.0)
            } else {
                leaf.side * scale
            };
            Leaf::loose(
                [leaf.position - 0.25 * (axis - leaf.axis), axis, side],
                leaf.colour,
                leaf.shape,
            )
        };
        let blades =
            opened.iter().filter(|leaf| leaf.shape != Shape::Twiglet && leaf.axis != Vec3::ZERO);
        let mut blades: Vec<Leaf> = blades.map(enlarged).collect();
        blades.sort_by(|a, b| a.centre().z.total_cmp(&b.centre().z));
        let mut foliage = Self {
            leaves: Vec::new(),
            masses: Cover::new(page, 2.0 * wood.cell),
            step_back: 0.06 * plant.size() * placing.mm_per_metre(),
            cover: Cover::new(page, wood.cell),
        };
        if blades.is_empty() {
            return foliage;
        }
        let tones = Tones::new(stage, placing, &blades, 0.55 * shortest);
        let mut depth = f32::MIN;
        for (leaf, seed) in blades.iter().zip(0..) {
            depth = leaf.centre().z.max(depth.next_up());
            let shade = (tones.shade(placing.pixel(leaf.centre().truncate()))
                + 0.25 * (hash(seed) - 0.5))
                .clamp(0.0, 1.0);
            let mark = Mark::new(leaf, shade, pen, seed);
            if mark.body.iter().any(|corner| foliage.masses.depth(*corner) > depth) {
                foliage.masses.add_patch(&mark.body, depth);
            }
            let probes = mark.body.iter().map(|corner| corner.lerp(leaf.centre().truncate(), 0.3));
            let showing =
                probes.filter(|at| foliage.cover.depth(*at).min(wood.depth(*at)) > depth).count();
            if showing as f32 >= LEAST_SHOWING * mark.body.len() as f32 {
                foliage.cover.add_patch(&mark.body, depth);
                let is_bloom = matches!(leaf.shape, Shape::Blossom | Shape::Berry);
                foliage.leaves.push(Placed { mark, depth, shade, is_bloom, colour: leaf.colour });
            }
        }
        foliage
    }

    /// The strokes and mean colour of the leaves, or of the flowers and fruit.
    pub fn draw(&self, is_bloom: bool, wood: &Cover, paper: &mut Paper) -> (Vec<Stroke>, Vec3) {
        let (mut strokes, mut colours, pen) = (Vec::new(), Vec::new(), paper.pen);
        let is_sparse = self.leaves.iter().filter(|leaf| leaf.is_bloom == is_bloom).count() < FEW;
        for (Placed { mark, depth, shade, colour, .. }, seed) in
            self.leaves.iter().zip(0..).filter(|(leaf, _)| leaf.is_bloom == is_bloom)
        {
            colours.push(Vec3::from(colour.map(f32::from)));
            let shows = |at: Vec3, _| {
                self.cover.depth(at.truncate()).min(wood.depth(at.truncate())) >= *depth
            };
            let lifted =
                |line: &[Vec2]| line.iter().map(|at| at.extend(*depth)).collect::<Vec<Vec3>>();
            mark.lines.iter().for_each(|line| paper.draw(&lifted(line), shows, &mut strokes));
            if !mark.is_outlined {
                continue;
            }
            let (base, tip) = (mark.body[0], mark.body[mark.body.len() / 2]);
            // In the light only a tip is drawn, and more of the leaf as the shade deepens.
            let drawn =
                if is_sparse { 2.0 } else { 0.3 + (shade - 0.12 + 0.1 * hash(seed)) / 0.42 };
            let is_drawn = |at: Vec3, heading: Vec2| {
                let beside = at.truncate() - heading.perp() * (1.5 * pen);
                let is_edge = self.masses.depth(beside) > depth + self.step_back
                    || self.masses.depth(2.0 * beside - at.truncate()).is_infinite();
                let back = (tip - at.truncate()).dot(tip - base) / tip.distance_squared(base);
                shows(at, heading) && (back < drawn || is_edge)
            };
            paper.draw(&lifted(&[&mark.body[..], &[base]].concat()), is_drawn, &mut strokes);
        }
        (strokes, colours.iter().sum::<Vec3>() / colours.len().max(1) as f32)
    }
}

/// The light on the crown, read from a small shaded picture.
struct Tones {
    picture: Picture,
    reach: i32,
    /// The lightness at some leaves, from dark to light.
    ladder: Vec<f32>,
}

impl Tones {
    fn new(
        stage: &Stage<'_>,
        placing: &Placing<impl Sight>,
        leaves: &[Leaf],
        blur_mm: f32,
    ) -> Self {
        let scene = Scene::new(
            stage.plants,
            stage.camera,
            Stage::picture(stage.page),
            Backdrop::Transparent,
        );
        let scene = scene.lit(Light::sun_at(-58.0, 42.0)).at_quality(Quality::Draft);
        let picture = scene.shade(&|_| true).expect("nothing cancels it");
        let reach = (placing.pixel(Vec2::X * blur_mm) - placing.pixel(Vec2::ZERO))
            .x
            .clamp(1.0, 16.0) as i32;
        let mut tones = Self { picture, reach, ladder: Vec::new() };
        let sample = leaves.iter().step_by(leaves.len() / 2000 + 1);
        tones.ladder =
            sample.map(|leaf| tones.lightness(placing.pixel(leaf.centre().truncate()))).collect();
        tones.ladder.sort_by(f32::total_cmp);
        tones
    }

    fn lightness(&self, pixel: Vec2) -> f32 {
        let size =
            IVec2::new(self.picture.size().width() as i32, self.picture.size().height() as i32);
        let near = (-3..=3).flat_map(|y| (-3..=3).map(move |x| IVec2::new(x, y) * self.reach / 3));
        let (light, cover) = near.fold((0, 1), |(light, cover), step| {
            let at = (pixel.as_ivec2() + step).clamp(IVec2::ZERO, size - 1);
            let [red, green, blue, alpha] =
                self.picture.pixels()[(at.y * size.x + at.x) as usize].map(u32::from);
            (light + red + 2 * green + blue, cover + alpha)
        });
        light as f32 / cover as f32
    }

    /// The share of the crown that is lighter than a place.
    fn shade(&self, pixel: Vec2) -> f32 {
        let own = self.lightness(pixel);
        1.0 - self.ladder.partition_point(|other| *other < own) as f32 / self.ladder.len() as f32
    }
}
