//! Measures a plant's form from its pixels alone. It shares no code with the breeder's traits.
#![allow(dead_code, reason = "each test and benchmark uses its own part")]

use super::eye;
use cultivar_genome::Genome;
use cultivar_render::Backdrop;

fn alphas(genome: &Genome, side: usize) -> Vec<f32> {
    let picture = eye::picture(genome, side as u32, Backdrop::Transparent);
    picture.pixels().iter().map(|pixel| f32::from(pixel[3]) / 255.0).collect()
}

/// Where the alpha at 96 pixels, blurred by 2, is above 0.15.
pub struct Outline(Vec<bool>);

impl Outline {
    pub fn of(genome: &Genome) -> Self {
        const SIDE: usize = 96;
        let bell: Vec<f32> = (-6..=6).map(|x: i32| (-(x * x) as f32 / 8.0).exp()).collect();
        let total: f32 = bell.iter().sum();
        // It blurs the rows and writes them as columns, so twice blurs both ways.
        let pass = |from: Vec<f32>| -> Vec<f32> {
            let blurred = |index: usize| {
                let row = &from[index % SIDE * SIDE..][..SIDE];
                let tap = |(offset, weight): (usize, &f32)| {
                    Some(row.get((index / SIDE + offset).checked_sub(6)?)? * weight)
                };
                bell.iter().enumerate().filter_map(tap).sum::<f32>() / total
            };
            (0..SIDE * SIDE).map(blurred).collect()
        };
        Self(pass(pass(alphas(genome, SIDE))).iter().map(|alpha| *alpha > 0.15).collect())
    }

    /// Intersection over union.
    pub fn overlap(&self, other: &Self) -> f32 {
        let pairs = || self.0.iter().zip(&other.0);
        pairs().filter(|(a, b)| **a && **b).count() as f32
            / pairs().filter(|(a, b)| **a || **b).count().max(1) as f32
    }
}

/// The rows of a picture that hold the plant, from its foot up.
pub struct Figure(Vec<Vec<f32>>);

impl Figure {
    pub fn of(genome: &Genome, side: usize) -> Self {
        let is_blank = |row: &Vec<f32>| row.iter().all(|alpha| *alpha < 0.15);
        let alphas = alphas(genome, side);
        let mut rows: Vec<Vec<f32>> =
            alphas.chunks(side).rev().map(<[f32]>::to_vec).skip_while(is_blank).collect();
        while rows.pop_if(|row| is_blank(row)).is_some() {}
        Self(rows)
    }

    /// With no leaves to hide its wood.
    pub fn bare(genome: &Genome, side: usize) -> Self {
        let mut bare = genome.clone();
        bare.set("leaves", 0.0).expect("every plan has leaves");
        Self::of(&bare, side)
    }

    /// The rows between two shares of the height; at least one.
    fn band(&self, from: f32, to: f32) -> &[Vec<f32>] {
        let row = |share: f32| ((share * self.0.len() as f32) as usize).min(self.0.len() - 1);
        &self.0[row(from)..=row(to)]
    }

    /// The width between two shares of the height, as a share of the height.
    pub fn width_between(&self, from: f32, to: f32) -> f32 {
        let inked = |x: &usize| self.band(from, to).iter().any(|row| row[*x] >= 0.15);
        let mut columns = (0..self.0[0].len()).filter(inked);
        let left = columns.next().unwrap_or(0);
        (columns.next_back().unwrap_or(left) + 1 - left) as f32 / self.0.len() as f32
    }

    pub fn width(&self) -> f32 {
        self.width_between(0.0, 1.0)
    }

    /// The trunk's width where it is thinnest just above the foot, as a share of the height.
    pub fn girth(&self) -> f32 {
        let widest_run = |row: &Vec<f32>| {
            row.split(|alpha| *alpha < 0.05).map(|run| run.iter().sum()).fold(0.0, f32::max)
        };
        self.band(0.05, 0.14).iter().map(widest_run).fold(f32::MAX, f32::min) / self.0.len() as f32
    }

    /// How far the centre of its ink lies to one side of its foot, as a share of the height.
    pub fn offset(&self) -> f32 {
        let centre = |rows: &[Vec<f32>]| {
            let cells = || rows.iter().flat_map(|row| row.iter().enumerate());
            cells().map(|(x, alpha)| x as f32 * alpha).sum::<f32>()
                / cells().map(|(_, alpha)| alpha).sum::<f32>()
        };
        (centre(&self.0) - centre(self.band(0.0, 0.01))).abs() / self.0.len() as f32
    }

    /// The share of the height below which lies this share of its ink.
    pub fn height_of(&self, share: f32) -> f32 {
        let mut left = share * self.0.iter().flatten().sum::<f32>();
        let row = self.0.iter().position(|row| {
            left -= row.iter().sum::<f32>();
            left <= 0.0
        });
        row.unwrap_or(self.0.len()) as f32 / self.0.len() as f32
    }

    /// Its ink, as a share of the square on its height.
    pub fn ink(&self) -> f32 {
        self.0.iter().flatten().sum::<f32>() / (self.0.len() * self.0.len()) as f32
    }
}

/// One thing that a person might want of a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wish {
    /// 1.6 times as wide for its height.
    Wide,
    /// 1.8 times as narrow.
    Narrow,
    /// A trunk 2.5 times as stout.
    Stout,
    /// The crown's centre a quarter of the height further from the foot.
    Swept,
}

impl Wish {
    pub const ALL: [Self; 4] = [Self::Wide, Self::Narrow, Self::Stout, Self::Swept];

    /// On a scale on which a gain of 1 grants the wish.
    pub fn score(self, genome: &Genome) -> f32 {
        match self {
            Self::Wide => Figure::of(genome, 96).width().log(1.6),
            Self::Narrow => -Figure::of(genome, 96).width().log(1.8),
            Self::Stout => Figure::bare(genome, 160).girth().log(2.5),
            Self::Swept => Figure::of(genome, 96).offset() / 0.25,
        }
    }
}
