//! The shaded picture shows the plant that was picked from its thumbnail.

use crate::support::{eye, photo::photo};

const SIDE: usize = 400;

/// The vector picture and the shaded one, as cut-outs.
fn both(plant: &str) -> [Vec<[u8; 4]>; 2] {
    ["", "--shaded"].map(|flag| {
        photo(&format!("export {plant} {flag} --background transparent --size {SIDE}")).pixels
    })
}

/// CIELAB a and b of each pixel that has a clear colour.
fn tints(pixels: &[[u8; 4]]) -> impl Iterator<Item = glam::Vec2> {
    let solid = pixels.iter().filter(|pixel| pixel[3] > 128);
    let labs = solid.map(|pixel| eye::lab([0, 1, 2].map(|at| f32::from(pixel[at]) / 255.0)));
    labs.map(|[_, a, b]| glam::vec2(a, b)).filter(|tint| tint.length() > 12.0)
}

#[test]
fn long_sprays_neither_swell_their_crown_nor_leave_the_picture() {
    let plant =
        "palm --set leaf_shape=broad --set leaf_width=0.7 --set spray=24 --set bare_trunk=0.8";
    let [thumbnail, shaded] = both(plant);
    let cover = |pixels: &[[u8; 4]]| pixels.iter().map(|pixel| f32::from(pixel[3])).sum::<f32>();
    let swelling = cover(&shaded) / cover(&thumbnail);
    assert!((0.9..1.2).contains(&swelling), "{swelling}");
    let sides = shaded.chunks(SIDE).flat_map(|row| [row[0], row[SIDE - 1]]);
    assert!(sides.chain(shaded[..SIDE].iter().copied()).all(|pixel| pixel[3] == 0));
}

#[test]
fn flowers_among_leaves_keep_their_share_of_the_crown() {
    for plant in ["palm --set spray=16", "spruce", "juniper", "cypress", "oak", "birch"] {
        let pink = "--set blossom=0.4 --set bloom_hue=345 --set bloom_chroma=0.12";
        let [thumbnail, shaded] = both(&format!("{plant} {pink}")).map(|pixels| {
            let count =
                |sign: f32| tints(&pixels).filter(|tint| sign * tint.x > 6.0).count() as f32;
            count(1.0) / (count(1.0) + count(-1.0))
        });
        // A cypress's dense plumes still overgrow some of its flowers.
        let most = if plant == "cypress" { 0.3 } else { 0.12 };
        assert!((thumbnail - shaded).abs() < most, "{plant}: {thumbnail}, {shaded}");
    }
}

#[test]
fn leaves_keep_their_hue() {
    for plant in ["maple", "ginkgo", "japanese-maple", "oak", "birch", "spruce"] {
        let [thumbnail, shaded] = both(plant).map(|pixels| tints(&pixels).sum::<glam::Vec2>());
        let turn = thumbnail.angle_to(shaded).to_degrees();
        assert!(turn.abs() < 8.0, "{plant}: {turn}");
    }
}
