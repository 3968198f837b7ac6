//! Limbs that seek room, and staggered boughs.

use crate::support::{species, whole, with};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow};
use glam::Vec3;

fn places(plant: &Skeleton) -> Vec<Vec3> {
    plant.leaves().iter().map(|leaf| leaf.position).collect()
}

fn middle(places: &[Vec3]) -> Vec3 {
    places.iter().sum::<Vec3>() / places.len() as f32
}

/// The share of the places that are less than half as far from the middle of their dome as nine
/// tenths are. That is level with the lowest tenth.
fn core(mut places: Vec<Vec3>) -> f32 {
    places.sort_by(|a, b| a.y.total_cmp(&b.y));
    let middle = middle(&places).with_y(places[places.len() / 10].y);
    let mut gaps: Vec<f32> = places.iter().map(|at| at.distance(middle)).collect();
    gaps.sort_by(f32::total_cmp);
    let half = 0.5 * gaps[gaps.len() * 9 / 10];
    gaps.partition_point(|gap| *gap < half) as f32 / gaps.len() as f32
}

#[test]
fn room_moves_foliage_from_the_core_of_the_crown_to_its_outside() {
    for seed in 1..=5 {
        let oak = species("oak").with_seed(seed);
        let [plain, roomy] =
            [0.0, 1.0].map(|room| core(places(&whole(&with(oak.clone(), &[("room", room)])))));
        assert!(roomy < 0.6 * plain, "seed {seed}: {plain} and {roomy}");
    }
}

#[test]
fn a_wide_crown_is_no_ring_from_above() {
    for seed in 1..=5 {
        let oak = whole(&species("oak").with_seed(seed));
        let flat = oak.leaves().iter().map(|leaf| leaf.position.with_y(0.0));
        let share = core(flat.collect());
        // A disc that is evenly covered has 0.225.
        assert!(share > 0.17, "seed {seed}: {share}");
    }
}

#[test]
fn a_small_change_moves_each_thick_limb_a_little() {
    let forks = |genome: &Genome| {
        let plant = grow(genome, &Growth::default().softened(0.3));
        let starts = plant.limbs().iter().map(|limb| plant.points_of(limb)[0]);
        (Vec::from_iter(starts.filter(|at| at.radius > 0.0005 * plant.size())), plant.size())
    };
    for (name, gene, from) in [
        ("oak", "branch_ratio", 0.58),
        ("oak", "stem_ratio", 0.8),
        ("oak", "room", 0.5),
        ("elm", "room", 0.0),
        ("elm", "stagger", 0.0),
        ("elm", "spire", 0.0),
    ] {
        let [(before, size), (after, _)] =
            [from, from + 0.0003].map(|value| forks(&with(species(name), &[(gene, value)])));
        let thick = before.iter().filter(|fork| fork.radius > 0.002 * size);
        let moves: Vec<f32> = thick
            .map(|fork| {
                after.iter().map(|to| to.position.distance(fork.position)).fold(size, f32::min)
            })
            .collect();
        let most = moves.iter().fold(0.0, |most, by| by.max(most)) / size;
        assert!(
            moves.len() > 20 && most > 0.0 && most < 0.01,
            "{name} {gene}: {most} of {}",
            moves.len()
        );
    }
}

#[test]
fn a_crown_that_seeks_room_still_yields_to_wind_lean_and_weight() {
    let oak = whole(&species("oak"));
    for (gene, value, way) in [
        ("wind", 0.6, Vec3::X),
        ("lean", -30.0, Vec3::NEG_X),
        ("droop", 0.8, Vec3::NEG_Y),
        ("flat_top", 1.0, Vec3::NEG_Y),
    ] {
        let moved = middle(&places(&whole(&with(species("oak"), &[(gene, value)]))))
            - middle(&places(&oak));
        assert!(moved.dot(way) > 0.05 * oak.size(), "{gene}: {moved}");
    }
}

#[test]
fn staggered_boughs_leave_no_long_stretch_of_trunk_bare() {
    let widest_gap = |stagger: f32| {
        let plant = whole(&with(species("spruce"), &[("stagger", stagger)]));
        let boughs = plant.limbs().iter().filter(|limb| limb.parent == Some(0));
        let mut heights: Vec<f32> =
            boughs.map(|limb| plant.points_of(limb)[0].position.y).collect();
        heights.sort_by(f32::total_cmp);
        heights.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f32::max)
    };
    let [whorled, staggered] = [0.0, 1.0].map(widest_gap);
    assert!(staggered < 0.4 * whorled, "{whorled} m and {staggered} m");
}
