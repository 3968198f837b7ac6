//! Spires, dead wood, and the sprays of firs.

use crate::support::{eye, species, whole, with};
use cultivar_growth::{Growth, Limb, Shape, Skeleton, grow};
use glam::Vec3;
use std::collections::HashSet;

fn boughs(plant: &Skeleton) -> impl Iterator<Item = (usize, &Limb)> {
    plant.limbs().iter().enumerate().filter(|(_, limb)| limb.parent == Some(0))
}

#[test]
fn a_spire_keeps_its_height_with_even_joints_and_a_straighter_trunk() {
    for seed in 1..=5 {
        let [plain, spire] = [0.0, 1.0].map(|spire| {
            let genes = [("spire", spire), ("stagger", 0.0), ("orders", 1.0), ("upright", 0.0)];
            let plant = whole(&with(species("spruce").with_seed(seed), &genes));
            let trunk = plant.points_of(&plant.limbs()[0]);
            let steps =
                Vec::from_iter(trunk.windows(2).map(|two| two[1].position - two[0].position));
            let length: f32 = steps.iter().map(|step| step.length()).sum();
            let turning: f32 = steps.windows(2).map(|two| two[0].angle_between(two[1])).sum();
            (length, length / steps[steps.len() - 2].length(), turning)
        });
        let case = format!("seed {seed}: {plain:?}, {spire:?}");
        assert!((0.9..1.1).contains(&(spire.0 / plain.0)), "{case}");
        assert!(spire.1 < 0.3 * plain.1 && spire.2 < 0.25 * plain.2, "{case}");
    }
}

#[test]
fn dieback_bares_the_low_boughs_and_spares_the_high_ones() {
    let leafy_share = |dieback: f32, heights: std::ops::Range<f32>| {
        let plant = whole(&with(species("spruce"), &[("dieback", dieback)]));
        let mut leafy = HashSet::new();
        for leaf in plant.leaves() {
            let parent = |limb: &u32| plant.limbs()[*limb as usize].parent;
            leafy.extend(std::iter::successors(Some(leaf.limb), parent));
        }
        let height = |limb: &Limb| plant.points_of(limb)[0].position.y / plant.size();
        let within =
            Vec::from_iter(boughs(&plant).filter(|(_, limb)| heights.contains(&height(limb))));
        let count = within.iter().filter(|(index, _)| leafy.contains(&(*index as u32))).count();
        count as f32 / within.len() as f32
    };
    assert_eq!([leafy_share(0.0, 0.0..0.15), leafy_share(0.8, 0.0..0.15)], [1.0, 0.0]);
    assert!(leafy_share(0.8, 0.4..1.0) > 0.85);
}

#[test]
fn a_firs_shoots_stay_joined_however_they_hang() {
    for droop in [0.0, 1.0] {
        let plant = whole(&with(species("spruce"), &[("leaf_droop", droop)]));
        let opener = plant.opener(0.0, usize::MAX);
        for index in (0..plant.leaves().len()).step_by(97) {
            let mut shoots = Vec::new();
            opener.open(index, &mut shoots);
            let shape = shoots[0].shape;
            assert!(shoots.len() > 1 && shoots.iter().all(|shoot| shoot.shape == shape));
            assert!(matches!(shape, Shape::Fir | Shape::Twiglet));
            for (number, shoot) in shoots.iter().enumerate().skip(1) {
                let holds = |from: Vec3, axis: Vec3| {
                    let along = (shoot.position - from).dot(axis) / axis.length_squared();
                    shoot.position.distance(from + axis * along.clamp(0.0, 1.0))
                        < 0.1 * axis.length()
                };
                assert!(shoots[..number].iter().any(|older| holds(older.position, older.axis)));
            }
        }
    }
}

#[test]
fn crowded_sprays_are_fewer_in_a_thumbnail_and_cover_as_much() {
    for (name, leaves) in [("spruce", 4.0), ("birch", 2.8)] {
        let crowded = with(species(name), &[("leaves", leaves), ("leaf_size", 0.01)]);
        let [full, small] = [Growth::default(), Growth::default().for_pixels(256.0)]
            .map(|growth| grow(&crowded, &growth));
        let area = |plant: &Skeleton| -> f32 {
            plant.leaves().iter().map(|leaf| leaf.axis.cross(leaf.side).length()).sum()
        };
        assert!(2 * small.leaves().len() < full.leaves().len(), "{name}");
        assert!((0.9..1.1).contains(&(area(&small) / area(&full))), "{name}");
    }
}

#[test]
fn a_firs_sprays_shrink_towards_the_tips_of_its_boughs_and_those_are_clad_in_needles() {
    let plant = whole(&species("spruce"));
    let opener = plant.opener(0.0, usize::MAX);
    let own = eye::median(plant.leaves().iter().map(|leaf| leaf.axis.length()));
    let tip = |limb: u32| plant.points_of(&plant.limbs()[limb as usize]).last().unwrap().position;
    let length = |behind: std::ops::Range<f32>| {
        let sprays = (0..plant.leaves().len()).map(|index| opener.spray(index));
        let there =
            sprays.filter(|one| behind.contains(&(one.position.distance(tip(one.limb)) / own)));
        eye::median(there.map(|one| one.axis.length()))
    };
    assert!(length(0.0..1.0) < 0.3 * length(5.0..9.0));

    let (leaves, mut clad) = (plant.true_leaves(0.0, usize::MAX), HashSet::new());
    for leaf in leaves.iter().filter(|leaf| leaf.shape == Shape::Fir) {
        let along = (tip(leaf.limb) - leaf.position).dot(leaf.axis) / leaf.axis.length_squared();
        let gap = (leaf.position + leaf.axis * along).distance(tip(leaf.limb));
        if (0.5..1.0).contains(&along) && gap < 1e-3 * own {
            clad.insert(leaf.limb);
        }
    }
    assert_eq!(clad, HashSet::from_iter(plant.leaves().iter().map(|leaf| leaf.limb)));
}

#[test]
fn a_conifer_sheds_some_low_sprays_and_hardly_any_high_ones() {
    for name in ["spruce", "juniper"] {
        let plant = whole(&species(name));
        let opener = plant.opener(0.0, usize::MAX);
        let bare_share = |heights: std::ops::Range<f32>| {
            let is_there = |index: &usize| {
                heights.contains(&(plant.leaves()[*index].position.y / plant.size()))
            };
            let is_bare = |index: &&usize| {
                let mut parts = Vec::new();
                opener.open(**index, &mut parts);
                parts.iter().all(|part| part.shape == Shape::Twiglet)
            };
            let there = Vec::from_iter((0..plant.leaves().len()).filter(is_there));
            there.iter().filter(is_bare).count() as f32 / there.len() as f32
        };
        let (low, high) = (bare_share(0.0..0.3), bare_share(0.75..1.0));
        assert!((0.05..0.4).contains(&low) && high < 0.4 * low, "{name}: {low}, {high}");
    }
}

#[test]
fn a_skirt_sweeps_the_ground_but_does_not_go_under_it() {
    let lowest = |plant: Skeleton| {
        let leaves = plant.true_leaves(0.0, usize::MAX);
        let tips = leaves.iter().map(|leaf| (leaf.position + leaf.axis).y / plant.size());
        (tips.fold(1.0, f32::min), plant.bounds().0.y / plant.size())
    };
    for name in ["spruce", "juniper"] {
        let (tip, _) = lowest(whole(&species(name)));
        assert!((0.0..0.005).contains(&tip), "{name}: {tip}");
    }
    // A plant that hangs below its root has no ground there.
    let (tip, bound) =
        lowest(whole(&with(species("juniper"), &[("lean", 80.0), ("upright", 0.0)])));
    assert!(bound < -0.05 && tip < 0.9 * bound, "{tip}, {bound}");
}
