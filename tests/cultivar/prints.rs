//! STL files, measured as a slicer would find them.

use crate::support::{
    ONE_OF_EACH_PLAN, Sandbox, assert_mentions, figures, solid::Stl, species, whole,
};
use cultivar_mesh::{Mesh, Print};
use glam::{Vec3, vec3};

fn print(arguments: &str) -> (Stl, String) {
    let sandbox = Sandbox::new();
    let said = sandbox.warnings(&format!("export {arguments} -o out.stl"));
    (Stl::read(&sandbox.read("out.stl")), said)
}

/// Only the webs where two parts happen to touch are out of a ball's reach, and they are short.
fn is_thick(stl: &Stl, thickness: f32) -> bool {
    let webs = stl.area_beyond_a_ball(thickness, 0.1 * thickness, 0.7 * thickness);
    webs.is_some_and(|webs| webs < 0.01 * stl.area())
}

#[track_caller]
fn assert_printable(stl: &Stl, height: f32, thickness: f32, name: &str) {
    let ((low, high), (volume, centre)) = (stl.bounds(), stl.mass());
    assert!(low.z == 0.0 && (high.z - height).abs() < 0.01, "{name}: {low} to {high}");
    assert!(stl.shells() == 1 && volume > 0.0, "{name} is not one solid");
    assert!(is_thick(stl, thickness), "{name} has a thin part");
    let sole =
        Stl(stl.0.iter().filter(|facet| facet.iter().all(|at| at.z == 0.0)).copied().collect());
    let (from, to) = sole.bounds();
    assert!(sole.area() > 200.0, "{name} has no base");
    assert!(
        (centre - from.midpoint(to)).truncate().length() < 0.4 * (to - from).x,
        "{name} topples"
    );
}

#[test]
fn every_plan_is_one_thick_solid_that_stands_and_is_reported_truly() {
    for name in ONE_OF_EACH_PLAN.into_iter().chain(["bonsai"]) {
        let (stl, said) = print(name);
        assert_printable(&stl, 100.0, 1.0, name);
        let (size, islands) = (stl.bounds().1 - stl.bounds().0, stl.islands(0.2) as f32);
        let [x, y, z, volume, claimed] = figures(&said);
        assert!(
            vec3(x, y, z).abs_diff_eq(size, 0.51) && (volume - stl.mass().0 / 1000.0).abs() < 0.06,
            "{said}"
        );
        assert!((claimed - islands).abs() <= 3.0 + 0.08 * islands, "{said}: not {islands}");
        assert!(name != "bonsai" || islands <= 65.0, "{islands}");
    }
}

#[test]
fn other_sizes_and_awkward_plants_print_too() {
    for name in [
        "palm",
        "torus --set segments=6",
        "fan-tree --set depth=6 --foliage leaves",
        "snowflake",
        "river-delta",
        "pine --set lean=50 --foliage none",
    ] {
        let (stl, _) = print(&format!("{name} --height-mm 80 --min-thickness-mm 1.5"));
        assert_printable(&stl, 80.0, 1.5, name);
    }
}

#[test]
fn a_thin_leaf_is_noticed() {
    let plant = |foliage: &str| {
        let genes = "--set depth=2 --set thickness=0.06 --set leaf_size=0.15 --set leaves=2";
        print(&format!(
            "fan-tree {genes} --height-mm 50 --min-thickness-mm 0.4 --foliage {foliage}"
        ))
        .0
    };
    let leafy = plant("leaves");
    assert!(is_thick(&leafy, 0.4) && !is_thick(&leafy, 0.7) && is_thick(&plant("none"), 0.7));
}

#[test]
fn foliage_is_masses_or_leaves_or_nothing() {
    let [usual, clumps, leaves, none] =
        ["", "--foliage clumps", "--foliage Leaves", "--foliage none"]
            .map(|flag| print(&format!("workshop --height-mm 60 {flag}")).0);
    assert!(usual.0 == clumps.0, "the same plant gives the same file");
    let [massed, leafy, bare] = [&clumps, &leaves, &none].map(|stl| stl.mass().0);
    assert!(massed > 1.5 * leafy && leafy > 1.1 * bare, "{massed}, {leafy}, {bare}");
    assert!(leaves.islands(0.2) > clumps.islands(0.2));
    let sandbox = Sandbox::new();
    sandbox.refuses(
        "export oak -o a.stl --foliage some",
        2,
        &["--foliage", "clumps, leaves or none"],
    );
    assert_mentions(
        &sandbox.warnings("export fern -o a.scad --foliage none"),
        &["--foliage has no effect"],
    );
}

#[test]
fn no_limb_is_lost_on_the_way_to_one_piece() {
    for name in ["red-coral", "torus"] {
        let (plant, mut print) = (whole(&species(name)), Print::default());
        print.height_mm = 60.0;
        let corners: Vec<Vec3> = Mesh::printed(&plant, print)
            .wood
            .vertices
            .iter()
            .map(|vertex| vertex.position)
            .collect();
        for point in plant.points().iter().step_by(plant.points().len() / 200 + 1) {
            let reach = point.radius + 0.045 * plant.size();
            assert!(
                corners.iter().any(|at| at.distance_squared(point.position) < reach * reach),
                "{name}"
            );
        }
    }
}

#[test]
fn a_thick_trunk_has_bark() {
    let roughness = |depth: f32| {
        let (stl, _) = print(&format!(
            "cylinder --foliage none --set thickness=0.08 --set bark_depth={depth}"
        ));
        let trunk =
            Stl(stl.0.into_iter().filter(|facet| (15.0..60.0).contains(&facet[0].z)).collect());
        trunk.0.len() as f32 / trunk.area()
    };
    assert!(roughness(1.0) > 2.0 * roughness(0.0));
}

#[test]
fn a_thickness_that_the_size_forbids_is_pointed_out() {
    let (stl, said) = print("turtle-127 --height-mm 8 --min-thickness-mm 5");
    assert_mentions(&said, &["warning: out.stl", "too low for parts of 5 mm", "2.00 mm"]);
    assert!(stl.shells() == 1 && stl.bounds().1.z == 8.0);
    let (stl, said) = print("cylinder --height-mm 900 --min-thickness-mm 0.1 --foliage none");
    assert_mentions(&said, &["warning: out.stl", "too large for parts of 0.1 mm"]);
    assert!(stl.shells() == 1 && stl.bounds().1.z == 900.0);
}
