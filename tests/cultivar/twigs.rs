//! A bare tree keeps the fine twigs of its sprays.

use crate::support::{species, whole, with};
use cultivar_genome::Genome;
use cultivar_growth::{Point, Shape};
use cultivar_mesh::Mesh;
use cultivar_render::{Backdrop, Scene, Size, View};
use glam::Vec3;
use std::collections::HashSet;

fn bare(name: &str) -> Genome {
    with(species(name), &[("leaves", 0.0)])
}

fn twigs(genome: &Genome) -> Vec<[Point; 2]> {
    whole(genome).fine_twigs(0.0, usize::MAX)
}

fn length(pieces: &[[Point; 2]]) -> f32 {
    pieces.iter().map(|[from, to]| from.position.distance(to.position)).sum()
}

#[test]
fn twigs_come_out_as_the_last_leaves_fall_and_only_on_a_tree_with_sprays() {
    let lengths = [0.3, 0.29, 0.2, 0.1, 0.0]
        .map(|leaves| length(&twigs(&with(species("oak"), &[("leaves", leaves)]))));
    assert!(lengths[0] == 0.0 && lengths[1] < 0.001 * lengths[4], "{lengths:?}");
    assert!(lengths[1..].windows(2).all(|two| two[0] < two[1]), "{lengths:?}");
    for (name, has_twigs) in [("winter", true), ("red-coral", false), ("fan-tree", false)] {
        let [plain, sprayed] = [0.0, 24.0].map(|spray| with(bare(name), &[("spray", spray)]));
        assert!(twigs(&plain).is_empty() && whole(&plain).points() == whole(&sprayed).points());
        assert_eq!(!twigs(&sprayed).is_empty(), has_twigs, "{name}");
        assert_eq!(sprayed.shows(sprayed.plan().gene("spray").unwrap()), has_twigs, "{name}");
    }
}

#[test]
fn every_twig_grows_from_a_limb_or_a_twig_and_none_into_the_ground() {
    // The spruce's skirt sweeps the ground.
    for name in ["spruce", "willow"] {
        let plant = whole(&bare(name));
        let pieces = plant.fine_twigs(0.0, usize::MAX);
        let bits = |at: Vec3| at.to_array().map(f32::to_bits);
        let ends: HashSet<_> = pieces.iter().map(|[_, to]| bits(to.position)).collect();
        let firsts = pieces.iter().map(|[from, _]| from.position);
        let firsts = Vec::from_iter(firsts.filter(|at| !ends.contains(&bits(*at))));
        assert!(firsts.len() > 2_000 && pieces.len() > 10 * firsts.len(), "{name}");
        for at in firsts.iter().step_by(10) {
            let mut wood = plant.limbs().iter().flat_map(|limb| plant.points_of(limb).windows(2));
            assert!(wood.any(|two| {
                let [a, b] = [two[0].position, two[1].position];
                at.distance(a) + at.distance(b) - a.distance(b) < 1e-6 * plant.size()
            }));
        }
        let floor = plant.bounds().0.y.min(0.0);
        assert!(pieces.iter().all(|[_, to]| to.position.y >= floor), "{name}");
    }
}

#[test]
fn a_plant_that_hangs_below_its_root_keeps_the_twigs_that_point_down() {
    let plant = whole(&with(bare("elm"), &[("lean", 80.0), ("upright", 0.0), ("droop", 0.0)]));
    let (pieces, wood) = (plant.fine_twigs(0.0, usize::MAX), plant.lowest_wood());
    assert!(wood < -0.05 * plant.size());
    assert!(pieces.iter().any(|[_, to]| to.position.y < wood - 0.005 * plant.size()));
}

#[test]
fn a_weeping_trees_twigs_hang_and_anothers_rise() {
    let [willow, oak] = ["willow", "oak"].map(|name| {
        let pieces = twigs(&bare(name));
        pieces.iter().map(|[from, to]| to.position.y - from.position.y).sum::<f32>()
            / length(&pieces)
    });
    assert!(willow < -0.6 && oak > 0.2, "{willow}, {oak}");
}

#[test]
fn twigs_fill_out_a_shaded_crown_and_stay_within_the_picture() {
    let side = 256;
    let cover = |genome: &Genome| {
        let (plants, size) = ([whole(genome)], Size::nearest(side, side));
        let scene = Scene::framed(&plants, View::FRONT, size, Backdrop::Transparent);
        let picture = scene.shade(&|_| true).unwrap();
        let is_edge =
            |at: u32| [at % side, at / side].iter().any(|own| [0, side - 1].contains(own));
        assert!(picture.pixels().iter().zip(0..).all(|(pixel, at)| pixel[3] == 0 || !is_edge(at)));
        picture.pixels().iter().map(|pixel| f32::from(pixel[3])).sum::<f32>()
    };
    for name in ["winter", "oak", "birch", "elm"] {
        let gain = cover(&bare(name)) / cover(&with(bare(name), &[("spray", 0.0)]));
        assert!(gain > 1.1, "{name}: {gain}");
    }
}

#[test]
fn a_mesh_has_the_twigs_that_its_budget_leaves_room_for() {
    let plant = whole(&species("winter"));
    let full = Mesh::new(&plant);
    assert!((50_000..=150_000).contains(&full.foliage.triangles.len()));
    assert!(full.foliage.vertices.iter().all(|vertex| vertex.shape == Some(Shape::Twiglet)));
    let wood = full.wood.triangles.len();
    let [tight, roomy] =
        [wood / 10, wood + 30_000].map(|budget| Mesh::within(&plant, budget).unwrap());
    assert!(tight.foliage.triangles.is_empty() && roomy.foliage.triangles.len() > 10_000);
    assert!(roomy.triangle_count() <= wood + 30_000);
}
