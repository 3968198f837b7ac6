//! A palm's ringed trunk and the ribs of its fronds.

use crate::support::{species, whole, with};
use cultivar_mesh::{BarkMap, Mesh};
use glam::vec2;

#[test]
fn a_palms_marks_go_round_its_trunk_and_a_cherrys_do_not() {
    let darkest_ring = |name: &str| {
        let map = BarkMap::new(whole(&species(name)).bark(), 128);
        // A ring may wander a little.
        let darkest = |x: u32, y: u32| {
            let shade = |y: u32| map.sample(vec2(x as f32, y as f32) / 128.0).1;
            (y..y + 5).map(shade).fold(1.0, f32::min) / map.mean_shade()
        };
        let unmarked = |y: u32| (0..128).filter(|x| darkest(*x, y) > 0.7).count();
        (0..128).map(unmarked).min().unwrap()
    };
    let [palm, cherry] = ["palm", "cherry"].map(darkest_ring);
    assert!(palm < 13 && cherry > 30, "{palm}, {cherry}");
}

#[test]
fn every_rib_is_green_even_in_blossom_and_none_is_a_hair() {
    let plant = whole(&with(species("palm"), &[("blossom", 0.7)]));
    let wood = Mesh::new(&plant).wood.vertices;
    for rib in plant.limbs().iter().filter(|limb| limb.parent.is_some()) {
        let points = plant.points_of(rib);
        let middle = points[points.len() / 2].position;
        let reach = middle.distance(points[0].position);
        let gap = |index: &usize| wood[*index].position.distance(middle);
        let nearest = (0..wood.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
        let [red, green, blue] = wood[nearest].colour.map(i32::from);
        assert!(green + 5 > red && green > blue + 40, "{red}, {green}, {blue}");
        assert!(gap(&nearest) > 0.005 * reach, "{} of {reach}", gap(&nearest));
    }
}
