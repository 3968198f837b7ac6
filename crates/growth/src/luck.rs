//! A branch's random numbers.
//!
//! As in the paper, nodes share a short table of draws. The seed fills the table, and a branch's
//! path from the root says which entries it reads. So no branch depends on another, and two seeds
//! can be mixed smoothly.

use crate::frame::Angle;
use cultivar_genome::{Dice, Genome};

pub(crate) const DRAWS: usize = 256;

/// A hash of the path from the root. Each of its eight bytes picks one draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path(u64);

impl Path {
    pub const ROOT: Self = Self(0x243f_6a88_85a3_08d3);

    #[inline]
    pub fn child(self, number: usize) -> Self {
        let x = self.0.wrapping_add((number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let x = (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        Self(x ^ x >> 32)
    }

    /// As a genome stores a cut.
    pub fn bits(self) -> u64 {
        self.0
    }

    /// An index below [`DRAWS`], for each `draw` below 8.
    #[inline]
    pub fn pick(self, draw: usize) -> usize {
        usize::from(self.0.to_le_bytes()[draw])
    }

    /// Uniform in `0..1`, whatever the seed: for choices of detail, not of form.
    #[inline]
    pub fn lot(self) -> f32 {
        (self.0.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 40) as i32 as f32 / (1 << 24) as f32
    }
}

pub(crate) struct Luck {
    normals: [f32; DRAWS],
    units: [f32; DRAWS],
}

impl Luck {
    fn of_seed(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        Self {
            normals: std::array::from_fn(|_| dice.normal()),
            units: std::array::from_fn(|_| dice.unit()),
        }
    }

    /// The weighted mean of several seeds' draws, with the normal ones scaled to keep their spread.
    fn of_blend(seeds: impl Iterator<Item = (u64, f32)>) -> Self {
        let (mut luck, mut squares) = (Self { normals: [0.0; DRAWS], units: [0.0; DRAWS] }, 0.0);
        for (seed, share) in seeds {
            let one = Self::of_seed(seed);
            for i in 0..DRAWS {
                luck.normals[i] += one.normals[i] * share;
                luck.units[i] += one.units[i] * share;
            }
            squares += share * share;
        }
        luck.normals.iter_mut().for_each(|normal| *normal /= f32::sqrt(squares));
        luck
    }

    /// The draws of a genome, moved `towards` those of another seed by a share from 0 to 1.
    pub fn new(genome: &Genome, towards: Option<(u64, f32)>) -> Self {
        let mut luck = match genome.seeds().count() {
            1 => Self::of_seed(genome.seed()),
            _ => Self::of_blend(genome.seeds()),
        };
        if let Some((other, mix)) = towards.filter(|(other, _)| *other != genome.seed()) {
            let other = Self::of_seed(other);
            // A quarter turn, not a straight line, so that the spread stays the same on the way.
            let share = Angle::degrees(90.0 * mix);
            for i in 0..DRAWS {
                luck.normals[i] = luck.normals[i] * share.cos + other.normals[i] * share.sin;
                luck.units[i] += (other.units[i] - luck.units[i]) * mix;
            }
        }
        luck
    }

    #[inline]
    pub fn normal(&self, path: Path, draw: usize) -> f32 {
        self.normals[path.pick(draw)]
    }

    #[inline]
    pub fn unit(&self, path: Path, draw: usize) -> f32 {
        self.units[path.pick(draw)]
    }

    /// `make` for every draw of a gene with this mean and spread, to index with [`Path::pick`].
    pub fn table<T: Copy>(&self, mean: f32, spread: f32, make: impl Fn(f32) -> T) -> [T; DRAWS] {
        if spread == 0.0 {
            return [make(mean); DRAWS];
        }
        self.normals.map(|normal| make(mean + spread * normal))
    }
}
