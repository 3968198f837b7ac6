//! Turntables, and transparent pictures that other programs can filter.

use crate::support::{Sandbox, assert_mentions, decode_png, species};

#[test]
fn a_turntable_keeps_its_scale_and_its_root_and_crops_nothing() {
    let sandbox = Sandbox::new();
    for flags in ["", "--shaded"] {
        let said = sandbox.warnings(&format!(
            "export coastal-pine -o 'views/{{frame}}.png' --turntable 6 --size 256 --background transparent {flags}"
        ));
        let told: Vec<usize> = said.split(' ').filter_map(|word| word.parse().ok()).collect();
        let (mut middles, mut heights) = (Vec::new(), Vec::new());
        for frame in 1..=6 {
            let (side, pixels) = decode_png(&sandbox.read(&format!("views/000{frame}.png")));
            let solid = || {
                (0..pixels.len()).filter(|at| pixels[*at][3] > 128).map(|at| (at % side, at / side))
            };
            assert!(solid().all(|(x, y)| x.min(y) > 0 && x.max(y) < side - 1));
            let bottom = solid().map(|(_, y)| y).max().unwrap();
            let foot: Vec<usize> =
                solid().filter(|(_, y)| *y == told[1] - 1).map(|(x, _)| x).collect();
            let middle = foot[0].midpoint(foot[foot.len() - 1]);
            assert!(
                middle.abs_diff(told[0]) <= 1 && bottom.abs_diff(told[1]) <= 1,
                "{said} {middle} {bottom}"
            );
            heights.push(bottom - solid().next().unwrap().1);
            middles.push(solid().map(|(x, _)| x).sum::<usize>() / solid().count());
        }
        let spread = |all: &[usize]| all.iter().max().unwrap() - all.iter().min().unwrap();
        assert!(
            spread(&heights) < heights[0] / 6 && spread(&middles) > 50,
            "{heights:?} {middles:?}"
        );
    }
    assert_eq!(sandbox.genome("views/0004.png"), species("coastal-pine"));
    assert_mentions(
        &sandbox.warnings("export fern -o 'views/{frame}.png' --turntable 2 --size 16"),
        &["0003.png", "0006.png"],
    );
    assert_eq!(sandbox.ok("export fern -o '{frame}.svg' --turntable 2"), "0001.svg\n0002.svg\n");
    sandbox.refuses("export fern -o fern.png --turntable 4", 1, &["fern.png", "{frame}"]);
}

#[test]
fn under_a_sky_a_turntable_has_the_horizon_of_a_still() {
    let sandbox = Sandbox::new();
    let options = "poplar --background sky --size 300x200";
    sandbox.ok(&format!("export {options} -o still.png"));
    sandbox.ok(&format!("export {options} --turntable 2 -o '{{frame}}.png'"));
    let [still, first, second] = ["still.png", "0001.png", "0002.png"].map(|name| {
        let (width, pixels) = decode_png(&sandbox.read(name));
        pixels.chunks(width).filter(|row| row[5][2] > row[5][1]).count()
    });
    assert!(
        still > 140 && still.abs_diff(first).max(still.abs_diff(second)) < 10,
        "{still}, {first}, {second}"
    );
}

#[test]
fn clear_pixels_have_the_colour_of_what_is_near() {
    let sandbox = Sandbox::new();
    sandbox.ok("export ginkgo -o a.png --size 151x97 --background transparent");
    let (width, pixels) = decode_png(&sandbox.read("a.png"));
    assert!(pixels[0][3] == 0 && pixels.iter().all(|pixel| pixel[3] > 0 || pixel[0] > 20));
    let edges = pixels[..pixels.len() / 2].chunks(width).flat_map(|row| row.array_windows());
    let gaps: Vec<u8> =
        edges.filter(|[a, b]| a[3] == 0 && b[3] > 100).map(|[a, b]| a[0].abs_diff(b[0])).collect();
    assert!(gaps.len() > 10 && gaps.iter().all(|gap| *gap < 50), "{gaps:?}");
}
