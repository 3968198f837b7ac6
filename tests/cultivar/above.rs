//! Plans: plants as they are seen from straight above.

use crate::support::{photo::photo, species, whole};
use cultivar_render::{Camera, Size, View};
use glam::{Vec2, Vec3};

#[test]
fn what_is_upright_stays_upright_to_the_edge_of_a_plan() {
    let (plants, size) = ([whole(&species("oak"))], Size::nearest(400, 400));
    let (camera, (low, high)) = (Camera::framing(&plants, View::TOP, size), plants[0].bounds());
    let [foot, top] = [low.y, high.y].map(|y| Vec2::from(camera.pixel_of(high.with_y(y), size)));
    assert!(foot.distance(top) < 8.0, "{foot}, {top}");
}

#[test]
fn an_orbit_out_of_a_plan_regains_its_perspective_without_a_jump() {
    let (plants, size) = ([whole(&species("oak"))], Size::nearest(400, 400));
    let (mut camera, (low, high)) = (Camera::framing(&plants, View::TOP, size), plants[0].bounds());
    let side = low.midpoint(high).with_x(high.x);
    let across = |camera: Camera, at: Vec3| camera.pixel_of(at, size)[0] - 200.0;
    let before = across(camera, side);
    for _ in 0..45 {
        camera.orbit(0.0, -2.0);
        assert!((across(camera, side) / before - 1.0).abs() < 0.05, "{:?}", camera.view());
    }
    assert!(across(camera, side.with_z(high.z)) > 1.3 * across(camera, side.with_z(low.z)));
    assert!((camera.magnification() - 1.0).abs() < 1e-3);
}

#[test]
fn a_forest_from_above_fills_a_picture_of_any_shape() {
    for (size, view) in
        [("300x150", "top"), ("150x300", "top"), ("300x150", "50,90"), ("300x150", "0,45")]
    {
        let flags = format!("--count 30 --background transparent --size {size} --view {view}");
        let pixels = photo(&format!("forest oak {flags}")).pixels;
        let cover = pixels.iter().filter(|pixel| pixel[3] > 128).count() as f32 / 45_000.0;
        assert!(cover > 0.25, "{flags}: {cover}");
    }
}

#[test]
fn a_forests_plan_on_paper_is_as_dark_as_its_cut_out() {
    let [cut_out, paper] = ["transparent", "paper"].map(|backdrop| {
        photo(&format!("forest oak --view top --shaded --size 240 --background {backdrop}")).pixels
    });
    let green = |pixels: &[[u8; 4]]| {
        let crowns = pixels.iter().zip(&cut_out).filter(|(_, cut)| cut[3] == 255);
        crowns.map(|(pixel, _)| f32::from(pixel[1])).sum::<f32>()
    };
    let ratio = green(&paper) / green(&cut_out);
    assert!((0.9..1.05).contains(&ratio), "{ratio}");
}
