//! One genome, many seeds.

use cultivar_genome::{Dice, Genome};
use cultivar_growth::{Growth, MAX_SEGMENTS, Skeleton, grow};
use cultivar_render::Size;
use glam::{Vec3, vec3};
use rayon::prelude::*;

/// Plants standing in a wedge that widens away from the viewer, as the view does. The first is the
/// genome's own plant, and stands in front.
pub fn forest(genome: &Genome, count: usize, size: Size) -> Vec<Skeleton> {
    let mut dice = Dice::new(genome.seed());
    let aspect = size.width() as f32 / size.height() as f32;
    let crowd = (count as f32 / 12.0).sqrt();
    let (half_width, depth) = ((0.7 * aspect - 0.3).max(0.2) * crowd.powf(0.7), 4.5 * crowd);
    // On the screen: across from -1 to 1, and back from 0 to 1.
    let mut spots: Vec<(f32, f32)> = vec![(-0.3, 0.0)];
    while spots.len() < count {
        let gap = |&(x, z): &(f32, f32)| {
            spots
                .iter()
                .map(|(u, v)| (x - u).powi(2) + (0.9 * (z - v)).powi(2))
                .fold(f32::MAX, f32::min)
        };
        let tries: Vec<(f32, f32)> =
            (0..12).map(|_| (2.0 * dice.unit() - 1.0, dice.unit().powf(0.8))).collect();
        spots.extend(tries.into_iter().max_by(|a, b| gap(a).total_cmp(&gap(b))));
    }
    let luck: Vec<(u64, f32, f32)> =
        (0..count).map(|_| (dice.seed(), dice.unit(), dice.unit())).collect();
    let growth = Growth::default()
        .for_pixels(size.height() as f32 * 0.8 / crowd.max(1.0))
        .within(MAX_SEGMENTS / count.max(1));
    let plant = |index: usize| {
        let ((across, back), (seed, turn, stature)) = (spots[index], luck[index]);
        let one = if index == 0 { genome.clone() } else { genome.clone().with_seed(seed) };
        let skeleton = grow(&one, &growth);
        let (low, high) = skeleton.bounds();
        // A flat plant would vanish if it were seen edge on.
        let turn = (turn - 0.5) * if (high - low).z < 0.35 * (high - low).x { 70.0 } else { 360.0 };
        let (turn, stature) = if index == 0 { (0.0, 1.05) } else { (turn, 0.78 + 0.27 * stature) };
        let scale = stature / skeleton.size();
        let lift = (-low.y - 0.05 * skeleton.size()).max(0.0) * scale;
        let place: Vec3 = vec3(across * half_width * (1.0 + back * 1.35), lift, -back * depth);
        skeleton.moved(turn, scale, place)
    };
    (0..count).into_par_iter().map(plant).collect()
}
