//! The soft shadows that set a plant on the ground.

use crate::{Backdrop, Picture, Scene};
use cultivar_growth::Skeleton;
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

/// How much stronger shadows are on grass, which is dark already, and their greatest opacity there.
const ON_GRASS: f32 = 3.2;
const DARKEST: f32 = 0.55;
/// The least height of one there, as a share of its width. Grass stands up in a shadow, and shows it from a low eye.
const LEAST_DEPTH: f32 = 0.06;

/// An ellipse that fades from its middle to nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shadow {
    pub centre: Vec2,
    pub radii: Vec2,
    pub opacity: f32,
}

/// 1 for a plant that stands on its root, down to 0 for one that surrounds it, like a snowflake.
pub(crate) fn standing(plant: &Skeleton) -> f32 {
    // Its bounds reach below the root by the foot's radius, however well it stands.
    let depth = plant.root().y - plant.bounds().0.y - foot_radius(plant);
    (1.6 - 10.0 * depth / plant.size()).clamp(0.0, 1.0)
}

/// The height of the ground: at the roots of plants that stand, and under any that do not.
pub(crate) fn level(plants: &[Skeleton]) -> f32 {
    let under =
        |plant: &Skeleton| if standing(plant) > 0.0 { plant.root().y } else { plant.bounds().0.y };
    plants.iter().map(under).reduce(f32::min).unwrap_or(0.0)
}

/// The size of the largest plant, which grass and a viewer are measured by.
pub(crate) fn scale(plants: &[Skeleton]) -> f32 {
    plants.iter().map(Skeleton::size).reduce(f32::max).unwrap_or(1.0)
}

/// The middle and radius of the ground under a crown. The radius is at least `slimmest` plant sizes.
pub(crate) fn crown_disc(plant: &Skeleton, slimmest: f32) -> (Vec2, f32) {
    let (low, high) = plant.bounds();
    (low.midpoint(high).xz(), (0.5 * (high - low).xz().max_element()).max(slimmest * plant.size()))
}

fn foot_radius(plant: &Skeleton) -> f32 {
    plant.points().first().map_or(0.0, |point| point.radius)
}

pub(crate) fn shadows(scene: &Scene<'_>) -> Vec<Shadow> {
    let (lens, mut shadows) = (scene.lens(), Vec::new());
    let Some(backdrop) = scene.backdrop.colour() else { return shadows };
    let is_outdoors = scene.backdrop == Backdrop::Sky;
    let (strength, darkest) = if is_outdoors {
        (ON_GRASS, DARKEST)
    } else {
        (2.2 - 1.25 * crate::tone::luma(backdrop), 1.0)
    };
    let mut add = |centre: Vec3, radius: f32, opacity: f32| {
        let seen = lens.view_from_world(centre);
        if seen.z > 1.5 * radius {
            let (at, scale) = lens.screen_from_view(seen);
            let slant = ((lens.eye.y - centre.y) / seen.length()).max(0.0);
            let depth =
                if is_outdoors { slant.max(LEAST_DEPTH) } else { slant * (0.55 + 0.45 * slant) };
            let radii = vec2(1.0, depth) * radius * scale;
            shadows.push(Shadow { centre: at, radii, opacity: (opacity * strength).min(darkest) });
        }
    };
    let (near, far) = scene.depths();
    for plant in scene.plants {
        let ((low, high), root) = (plant.bounds(), plant.root());
        let width = ((high - low) * lens.right.abs()).element_sum();
        let pool = 0.46 * width.max(0.4 * plant.size());
        // The pool always reaches the foot, or a plant that leans would seem to float beside it.
        let aside = (((low + high) / 2.0).with_y(root.y) - root) * 0.7;
        let sideways = lens.right * aside.dot(lens.right);
        let under_crown = root
            + sideways.clamp_length_max(0.6 * pool)
            + (aside - sideways).clamp_length_max(0.2 * pool)
            + lens.right * (0.04 * width);
        let foot = foot_radius(plant);
        let mut clearness = standing(plant);
        if scene.plants.len() > 1 {
            clearness *=
                1.0 - 0.7 * ((lens.view_from_world(root).z - near) / (far - near)).clamp(0.0, 1.0);
            // Wide, faint pools run together into a forest floor.
            add(root, 1.3 * plant.size(), 0.055 * clearness);
        }
        add(under_crown, pool, 0.2 * clearness);
        add(root + lens.right * (0.5 * foot), 2.2 * foot + 0.035 * plant.size(), 0.34 * clearness);
    }
    shadows.retain(|shadow| shadow.opacity > 0.0 && shadow.radii.y > 0.01);
    shadows
}

impl Shadow {
    pub const COLOUR: [u8; 3] = [14, 18, 16];

    /// The opacity at a squared distance from the middle, where the rim is at 1.
    pub fn opacity_at(&self, squared: f32) -> f32 {
        let inside = (1.0 - squared).max(0.0);
        self.opacity * inside * inside
    }

    pub fn paint(&self, picture: &mut Picture) {
        let size = picture.size();
        let [low, high] = [self.centre - self.radii, self.centre + self.radii + 1.0]
            .map(|at| at.clamp(Vec2::ZERO, size.vector()));
        let rows = picture.pixels_mut().chunks_mut(size.width() as usize).enumerate();
        for (y, row) in rows.take(high.y as usize).skip(low.y as usize) {
            for (x, pixel) in row.iter_mut().enumerate().take(high.x as usize).skip(low.x as usize)
            {
                let offset = (vec2(x as f32, y as f32) + 0.5 - self.centre) / self.radii;
                darken(pixel, self.opacity_at(offset.length_squared()));
            }
        }
    }
}

#[inline]
pub(crate) fn darken(pixel: &mut [u8; 4], opacity: f32) {
    let share = (opacity * 1024.0) as i32;
    for (own, shadow) in pixel.iter_mut().zip(Shadow::COLOUR) {
        *own =
            (i32::from(*own) + (((i32::from(shadow) - i32::from(*own)) * share + 512) >> 10)) as u8;
    }
}
