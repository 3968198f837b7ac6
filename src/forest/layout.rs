//! Where the plants of a forest stand. Lengths are in sizes of the largest kind.

use cultivar_genome::Dice;
use cultivar_render::View;
use glam::{Mat3, Vec2, Vec3, vec2, vec3};

/// From so high a view a forest is a plot of the picture's shape, whose plants stand about so many crowns apart.
const PLOT_FROM_DEG: f32 = 20.0;
const SPACING: f32 = 0.8;
/// From no higher than this, near plants hide much of the far ones.
const LEVEL_DEG: f32 = 5.0;
/// So many kinds have their own plant in the front part of a wedge, which is this share of its depth.
const SHOWN_KINDS: usize = 5;
const FRONT: f32 = 0.2;
/// How far a wedge's centre reaches to the side, for each unit of the picture's aspect, and back.
const CENTRE: Vec2 = vec2(0.85, 6.0);
/// About how far from a wedge's front the viewer stands.
const VIEWER: f32 = 3.0;

#[derive(Clone, Copy)]
pub struct Kind {
    pub size: f32,
    pub width: f32,
}

/// A wedge that widens away from the viewer, as the view does, or a plot.
pub struct Layout {
    kinds: Vec<Kind>,
    /// Of the picture.
    aspect: f32,
    half_width: f32,
    depth: f32,
    widening: f32,
    facing: Mat3,
    /// Whether it is a wedge that is seen level, from its front.
    is_faced: bool,
    /// As they are seen: across from -1 to 1, and back from 0 to 1.
    spots: Vec<Vec2>,
}

impl Layout {
    /// The kinds take turns, and the first plant stands in front.
    pub fn new(kinds: Vec<Kind>, count: usize, aspect: f32, view: View, dice: &mut Dice) -> Self {
        let usual = |of: fn(&Kind) -> f32| {
            (kinds.iter().map(|kind| of(kind).powi(2)).sum::<f32>() / kinds.len() as f32).sqrt()
        };
        let (size, crown) = (usual(|kind| kind.size), usual(|kind| kind.width));
        let (half_width, depth, widening) = if view.pitch_deg >= PLOT_FROM_DEG {
            let side = (count as f32).sqrt() * (SPACING * crown).max(0.2 * size);
            let stretch = (aspect * view.pitch_deg.to_radians().sin()).sqrt();
            (0.5 * side * stretch, side / stretch, 0.0)
        } else {
            let crowd = (count as f32 / 12.0).sqrt();
            // However tall the picture, the wedge is wider than a crown, or the forest would be one bush.
            let front = (size * (0.7 * aspect - 0.3).max(0.2)).max(0.6 * crown);
            (front * crowd.powf(0.7), 4.5 * size * crowd, 1.35)
        };
        // One may walk round a wedge, but a plot must stay square to the picture.
        let facing =
            Mat3::from_rotation_y(if widening > 0.0 { 0.0 } else { view.yaw_deg.to_radians() });
        let is_faced = view.pitch_deg <= LEVEL_DEG && view.yaw_deg == 0.0;
        let mut layout = Self {
            kinds,
            aspect,
            half_width,
            depth,
            widening,
            facing,
            is_faced,
            spots: vec![vec2(-0.3, 0.0)],
        };
        while layout.spots.len() < count {
            layout.add(dice);
        }
        layout
    }

    /// The next plant goes where it has most room, and in a wedge, where it is least in line with another.
    fn add(&mut self, dice: &mut Dice) {
        let (index, is_wedge) = (self.spots.len(), self.widening > 0.0);
        let (kinds, own) = (&self.kinds, self.kind(index).width);
        let least = |apart: &dyn Fn(Vec2) -> f32| {
            let others = self.spots.iter().zip(kinds.iter().cycle());
            others
                .map(|(spot, kind)| apart(*spot) / (own + kind.width + 0.01))
                .fold(f32::MAX, f32::min)
        };
        let scale = vec2(1.0, if is_wedge { 0.9 } else { self.depth / self.half_width });
        let room = |at: Vec2| {
            let clear = if is_wedge { least(&|spot| (spot.x - at.x).abs()) } else { 1.0 };
            clear * least(&|spot| ((spot - at) * scale).length()).powi(2)
        };
        let back = |luck: f32| match is_wedge {
            true if index < kinds.len().min(SHOWN_KINDS) => FRONT * luck,
            true => luck.powf(0.8),
            false => luck,
        };
        let tries = (0..24).map(|_| vec2(2.0 * dice.unit() - 1.0, back(dice.unit())));
        let best = tries.map(|at| (room(at), at)).max_by(|a, b| a.0.total_cmp(&b.0));
        self.spots.extend(best.map(|(_, at)| at));
    }

    /// How far to the side a plant is seen to stand, as if it were in the front row.
    fn aside(&self, index: usize) -> f32 {
        self.spots[index].x * self.half_width
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.kinds[index % self.kinds.len()]
    }

    /// Whether a picture must hold it. Only a wedge that is faced has plants to spare.
    pub fn is_central(&self, index: usize) -> bool {
        let reach = self.aside(index).abs() + 0.5 * self.kind(index).width;
        let is_near = self.spots[index].y * self.depth < CENTRE.y;
        let most = self.kinds.iter().map(|kind| kind.width).fold(CENTRE.x * self.aspect, f32::max);
        let is_within = is_near && reach < most;
        index == 0 || !self.is_faced || is_within
    }

    /// About the most of the picture's height that a plant fills.
    pub fn prominence(&self, index: usize) -> f32 {
        let away = match self.is_faced {
            true => 1.0 + self.spots[index].y * self.depth / VIEWER,
            false => (self.spots.len() as f32 / 12.0).sqrt().max(1.0),
        };
        self.kind(index).size / away
    }

    pub fn place(&self, index: usize) -> Vec3 {
        let back = self.spots[index].y;
        self.facing
            * vec3(self.aside(index) * (1.0 + back * self.widening), 0.0, -back * self.depth)
    }
}
