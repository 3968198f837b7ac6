//! Keeps the sky's shade on a plain backdrop to a pool under each plant. The whole of it reaches
//! further than a picture does, and would show as a grey box.

use super::beams::Grid;
use crate::{Scene, ground::crown_disc, noise::step};
use cultivar_growth::Skeleton;
use glam::{IVec3, Vec2, Vec3, Vec3Swizzles};

const CELLS: i32 = 160;
/// In radii of a crown: where a pool starts to fade, and where it ends in a plan and in a level view.
const FULL: f32 = 0.6;
const ENDS: [f32; 2] = [1.45, 2.0];
/// In plant sizes: the least radius in a level view, where a slim tree has room at its sides.
const SLIMMEST: f32 = 0.25;

pub(super) struct Pools {
    grid: Grid,
    shares: Vec<[f32; 1]>,
}

impl Pools {
    pub fn new(scene: &Scene<'_>) -> Self {
        let levelness = scene.lens().up.y.powi(2);
        let end = ENDS[0] + (ENDS[1] - ENDS[0]) * levelness;
        let disc = |plant: &Skeleton| crown_disc(plant, SLIMMEST * levelness);
        let discs: Vec<(Vec2, f32)> = scene.plants.iter().map(disc).collect();
        let reach = end * discs.iter().map(|disc| disc.1).fold(1e-9, f32::max);
        let (low, high) = scene.bounds();
        let side = (high - low).xz().max_element() + 2.0 * reach;
        let cell = side / (CELLS - 2) as f32;
        let origin = (low.midpoint(high) - 0.5 * side - cell).with_y(-0.5 * cell);
        // A grid has two levels at least. The upper one is never looked at.
        let grid = Grid { cells: IVec3::new(CELLS, 2, CELLS), origin, cell };
        let mut shares = vec![[0.0]; grid.count()];
        for (index, [share]) in shares[..grid.level()].iter_mut().enumerate() {
            let at = grid.middle(index).xz();
            let clear = |(centre, radius): &(Vec2, f32)| {
                step(FULL, end, at.distance(*centre) / (radius + 1e-9))
            };
            *share = 1.0 - discs.iter().map(clear).product::<f32>();
        }
        Self { grid, shares }
    }

    /// The share of the sky's shade that is kept at a point of the ground.
    #[inline]
    pub fn at(&self, point: Vec3) -> f32 {
        self.grid.sample(&self.shares, point.with_y(0.0))[0]
    }
}
