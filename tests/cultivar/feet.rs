//! A trunk meets the ground all round, however it leans, and rises from roots to its fork with no waist.

use crate::support::{Sandbox, species, whole, with};
use cultivar_growth::Skeleton;
use cultivar_mesh::Mesh;
use cultivar_render::{Backdrop, Camera, Scene, Size, View};
use glam::{Vec3, Vec3Swizzles, vec3};
use rayon::prelude::*;
use std::f32::consts::TAU;

fn leaning() -> Vec<(String, Skeleton)> {
    let mut all = Vec::new();
    for name in ["pine", "oak", "baobab", "figure-1"] {
        for (lean, flare) in [(0.0, 0.7), (20.0, 0.0), (35.0, 2.5), (-55.0, 0.7), (75.0, 1.2)] {
            let genes = [("lean", lean), ("flare", flare), ("leaves", 0.0), ("orders", 0.0)];
            all.push((format!("{name} {genes:?}"), whole(&with(species(name), &genes))));
        }
        let genes =
            [("lean", 20.0), ("flare", 2.5), ("thickness", 0.14), ("leaves", 0.0), ("orders", 0.0)];
        all.push((format!("{name} {genes:?}"), whole(&with(species(name), &genes))));
    }
    all
}

/// The corners that lie on the ground must ring the root, and none near it may be far below.
fn assert_stands(corners: impl Iterator<Item = Vec3>, radius: f32, case: &str) {
    let near: Vec<Vec3> = corners.filter(|at| at.xz().length() < 2.5 * radius).collect();
    let is_rim = |at: &&Vec3| at.y.abs() < 0.01 * radius && at.xz().length() > 0.4 * radius;
    let mut turns: Vec<f32> = near.iter().filter(is_rim).map(|at| at.xz().to_angle()).collect();
    turns.sort_by(f32::total_cmp);
    turns.push(turns.first().unwrap_or_else(|| panic!("{case} floats")) + TAU);
    let gap = turns.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f32::max);
    let lowest = near.iter().map(|at| at.y).fold(0.0, f32::min);
    assert!(gap < 0.42 * TAU && lowest > -0.1 * radius, "{case}: {gap} radians, {lowest} m");
}

#[test]
fn a_mesh_stands_on_a_level_foot_at_any_lean_and_budget() {
    for (case, plant) in leaning() {
        for mesh in [Mesh::new(&plant), Mesh::within(&plant, 300).unwrap()] {
            let corners = mesh.wood.vertices.iter().map(|vertex| vertex.position);
            assert_stands(corners, plant.points()[0].radius, &case);
        }
    }
}

#[test]
fn an_exported_model_stands_on_it_too() {
    let sandbox = Sandbox::new();
    sandbox.ok("export pine --set lean=35 --set flare=2.5 --triangles 20000 -o a.obj");
    let wood = &tobj::load_obj(sandbox.path("a.obj"), &tobj::GPU_LOAD_OPTIONS).unwrap().0[0].mesh;
    let radius =
        whole(&with(species("pine"), &[("lean", 35.0), ("flare", 2.5)])).points()[0].radius;
    assert_stands(wood.positions.chunks(3).map(Vec3::from_slice), radius, "a.obj");
}

#[test]
fn a_picture_shows_a_level_foot_at_any_lean() {
    const SIDE: usize = 160;
    leaning().into_par_iter().for_each(|(case, plant)| {
        let (radius, size) = (plant.points()[0].radius, Size::nearest(SIDE as u32, SIDE as u32));
        // The eye is on the ground, so a level foot ends at the picture's middle row.
        let corners = [-4.0, 4.0].map(|side| (vec3(1.0, 1.0, 0.0) * side * radius).into());
        let (plants, camera) = ([plant], Camera::framing_points(corners, View::FRONT, size));
        let scene = Scene::new(&plants, camera, size, Backdrop::Transparent);
        for (kind, picture) in
            [("vector", scene.draw()), ("shaded", scene.shade(&|_| true).unwrap())]
        {
            let bottom =
                |x: usize| (0..SIDE).rposition(|y| picture.pixels()[y * SIDE + x][3] > 127);
            // A radius is about 17 pixels.
            let rows = [68, 74, 80, 86, 92].map(|x| bottom(x).unwrap_or(0) as f32 + 1.0);
            assert!(rows.iter().all(|row| (79.0..=85.0).contains(row)), "{case} {kind}: {rows:?}");
            assert!((rows[0] - rows[4]).abs() <= 2.0, "{case} {kind}: {rows:?}");
        }
    });
}

#[test]
fn a_wide_foot_stays_clear_of_the_pictures_edge() {
    let plants =
        [whole(&with(species("pine"), &[("lean", 50.0), ("flare", 2.5), ("thickness", 0.06)]))];
    let scene = Scene::framed(&plants, View::FRONT, Size::nearest(200, 200), Backdrop::Transparent);
    for picture in [scene.draw(), scene.shade(&|_| true).unwrap()] {
        let is_inside =
            |at: usize| (2..198).contains(&(at % 200)) && (2..198).contains(&(at / 200));
        assert!(
            picture.pixels().iter().enumerate().all(|(at, pixel)| pixel[3] == 0 || is_inside(at))
        );
    }
}

#[test]
fn a_trunk_with_a_slight_flare_has_roots() {
    for name in ["oak", "elm", "cherry"] {
        let plant = whole(&species(name));
        let (radius, mesh) = (plant.points()[0].radius, Mesh::new(&plant));
        let corners = mesh.wood.vertices.iter().map(|vertex| vertex.position / radius);
        let rim = corners.filter(|at| at.y.abs() < 0.001).map(|at| at.xz().length());
        let reach = rim.filter(|reach| *reach < 3.0).fold(0.0, f32::max);
        assert!(reach > 1.3, "{name}: {reach}");
    }
}

#[test]
fn a_stout_trunk_has_no_waist_at_its_fork() {
    let plant = whole(&with(species("oak"), &[("thickness", 0.05), ("leaves", 0.0)]));
    let (trunk, wood) = (plant.points_of(&plant.limbs()[0]), Mesh::new(&plant).wood.vertices);
    // The trunk's bark comes first, and a branch's starts afresh.
    let bark = &wood[..wood.windows(2).position(|pair| pair[1].uv.y < pair[0].uv.y - 1.0).unwrap()];
    let girth = |point: &cultivar_growth::Point| {
        bark.iter().map(|vertex| vertex.position.distance(point.position)).fold(f32::MAX, f32::min)
    };
    let above = trunk.iter().find(|point| point.radius < 0.5 * trunk[0].radius).unwrap();
    let middle = trunk.iter().find(|point| point.position.y > 0.6 * above.position.y).unwrap();
    assert!(girth(above) > 0.8 * girth(middle), "{} over {}", girth(above), girth(middle));
}

#[test]
fn many_stems_rise_from_a_stool_as_stout_as_them_all() {
    for name in ["berry-bush", "staghorn"] {
        let plant = whole(&species(name));
        let stems = plant.limbs().iter().filter(|limb| limb.parent.is_none());
        let all = stems.map(|limb| plant.points_of(limb)[0].radius.powi(2)).sum::<f32>().sqrt();
        let mesh = Mesh::new(&plant);
        let corners = || mesh.wood.vertices.iter().map(|vertex| vertex.position);
        assert_stands(corners(), all, name);
        let rim = corners().filter(|at| at.y.abs() < 0.001 * all).map(|at| at.xz().length() / all);
        let reach = rim.filter(|reach| *reach < 3.0).fold(0.0, f32::max);
        assert!(reach > 0.95, "{name}: {reach}");
    }
}
