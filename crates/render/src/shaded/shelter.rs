//! How far a plant hides each place in it from the light all round, for baking into models.

use super::{
    ambient,
    beams::{self, Beam, Grid, Moments},
    geometry::Geometry,
};
use cultivar_growth::Skeleton;
use glam::Vec3;

const CELLS: f32 = 44.0;
const WAYS: usize = 16;
/// The ground's brightness, with the sky's as 1.
const GROUND: f32 = 0.35;

pub struct Shelter {
    grid: Grid,
    moments: Vec<Moments>,
}

impl Shelter {
    pub fn new(plant: &Skeleton) -> Self {
        let segments = plant.limbs().iter().flat_map(|limb| plant.points_of(limb).array_windows());
        let geometry = Geometry {
            leaves: plant.leaves().into(),
            twigs: segments.copied().collect(),
            ..Geometry::default()
        };
        let ((low, high), pad) = (plant.bounds(), 0.06 * plant.size());
        let grid = Grid::new(low - pad, high + pad, CELLS);
        let density = ambient::density(&geometry, &grid);
        let mut moments = vec![[0.0; 4]; grid.count()];
        for (side, light) in [(1.0, 1.0), (-1.0, GROUND)] {
            let light = light * 2.0 / (1.0 + GROUND);
            let beams = beams::ways(WAYS).map(|way| Beam::new(&grid, way * side, light, &[]));
            beams::shine(&grid, &density, None, beams.collect(), &mut moments);
        }
        Self { grid, moments }
    }

    /// How far off a surface to look, so that it does not shade itself.
    pub fn reach(&self) -> f32 {
        self.grid.cell
    }

    /// The share of the light that reaches a point, and the mean of the directions that it comes from.
    pub fn at(&self, point: Vec3) -> (f32, Vec3) {
        let [share, x, y, z] = self.grid.sample(&self.moments, point);
        (share, Vec3::new(x, y, z) / (share + 1e-9))
    }
}
