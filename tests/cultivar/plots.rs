//! SVG for pen plotters and cutters.

use crate::support::{
    ONE_OF_EACH_PLAN, Sandbox, assert_mentions, figures,
    plot::{Layer, PX_PER_MM, Plot},
};
use glam::{Vec2, vec2};

fn plot(arguments: &str) -> (Plot, String) {
    let sandbox = Sandbox::new();
    let said = sandbox.warnings(&format!("export {arguments} -o out.svg"));
    (Plot::read(&sandbox.text("out.svg")), said)
}

fn labels(plot: &Plot) -> Vec<&str> {
    plot.layers.iter().map(|layer| &layer.label[..]).collect()
}

fn total(plot: &Plot, measure: fn(&Layer) -> f32) -> f32 {
    plot.layers.iter().map(measure).sum()
}

#[track_caller]
fn assert_fills(plot: &Plot, margin: f32, name: &str) {
    let ((low, high), room) = (plot.bounds(), plot.size - 2.0 * margin);
    assert!(low.min(plot.size - high).min_element() >= margin, "{name}: {low} to {high}");
    assert!(((high - low) / room).max_element() > 0.88, "{name}: {low} to {high}");
}

#[track_caller]
fn assert_reported(plot: &Plot, said: &str, mm: f32) {
    let [strokes, drawn, travelled] = figures(said);
    assert_eq!(strokes, total(plot, |layer| layer.strokes.len() as f32), "{said}");
    let own = vec2(total(plot, Layer::drawn), total(plot, Layer::travelled)) * mm / 1000.0;
    assert!(own.abs_diff_eq(vec2(drawn, travelled), 0.06), "{said}: not {own}");
}

/// The lengths in millimetres of the runs of ink in a row.
fn runs(row: &[bool]) -> Vec<f32> {
    row.chunk_by(|a, b| a == b)
        .filter(|run| run[0])
        .map(|run| run.len() as f32 / PX_PER_MM)
        .collect()
}

#[test]
fn every_plan_fills_its_page_in_numbered_layers_with_little_travel() {
    for name in ONE_OF_EACH_PLAN.into_iter().chain(["oak"]) {
        let (plot, said) = plot(&format!("{name} --page A4 --pen-mm 0.4"));
        assert_eq!(
            (&plot.sides, plot.size),
            (&["210mm".into(), "297mm".into()], vec2(210.0, 297.0))
        );
        let count = match name {
            "red-coral" | "torus" => 1,
            "turtle-127" => 3,
            _ => 2,
        };
        assert_eq!(labels(&plot), ["1 wood", "2 foliage", "3 flowers"][..count], "{name}");
        assert!(plot.layers.iter().all(|layer| layer.width == 0.4));
        assert_fills(&plot, 15.0, name);
        assert_reported(&plot, &said, 1.0);
        assert!(
            total(&plot, Layer::travelled) < 1.05 * total(&plot, Layer::greedy_travel),
            "{name}"
        );
        assert!(name != "oak" || (10_000.0..=25_000.0).contains(&total(&plot, Layer::drawn)));
    }
}

#[test]
fn a_bare_tree_has_a_trunk_in_outline_and_a_crown_that_is_no_blot() {
    let (plot, _) = plot("winter --page A4");
    let (ink, (low, high)) = (plot.raster(0.4, false), plot.bounds());
    let row = |share: f32| ((low.y + (high.y - low.y) * share) * PX_PER_MM) as usize;
    let trunk = &ink[row(0.85)];
    let width = (trunk.iter().rposition(|ink| *ink).unwrap()
        - trunk.iter().position(|ink| *ink).unwrap()) as f32
        / PX_PER_MM;
    let lines = runs(trunk);
    assert!(
        width > 8.0 && lines.len() >= 4 && lines.iter().sum::<f32>() < 0.7 * width,
        "{lines:?} in {width}"
    );
    let side = (15.0 * PX_PER_MM) as usize;
    let squares = ink.chunks_exact(side).flat_map(|rows| {
        (0..ink[0].len() / side).map(move |x| {
            rows.iter().flat_map(|row| &row[x * side..][..side]).filter(|ink| **ink).count()
        })
    });
    let darkest = squares.max().unwrap() as f32 / (side * side) as f32;
    assert!((0.3..0.7).contains(&darkest), "{darkest}");
}

#[test]
fn lines_behind_others_are_left_out() {
    // Every limb is thick, so no outline may cross another.
    let crossings = |arguments: &str| {
        let (plot, _) = plot(arguments);
        let steps: Vec<&[Vec2; 2]> = plot.layers[0].steps().collect();
        let spans = |[a, b]: &[Vec2; 2], [c, d]: &[Vec2; 2]| {
            let [one, other] = [c, d].map(|end| (b - a).normalize_or_zero().perp_dot(end - a));
            one.min(other) < -0.4 && one.max(other) > 0.4
        };
        let pairs =
            steps.iter().enumerate().flat_map(|(i, a)| steps[..i].iter().map(move |b| (a, b)));
        pairs
            .filter(|(a, b)| a[0].distance_squared(b[0]) < 900.0 && spans(a, b) && spans(b, a))
            .count()
    };
    let [drawn, all] =
        ["--page A4", "--plotter --size 200"].map(|flag| crossings(&format!("staghorn {flag}")));
    assert!(all > 50 && drawn < all / 10, "{drawn} of {all}");
}

#[test]
fn a_broader_pen_draws_fewer_lines_and_pages_have_any_size() {
    let [fine, broad] = [0.3, 0.9].map(|pen| plot(&format!("workshop --page a5 --pen-mm {pen}")).0);
    assert!(total(&fine, Layer::drawn) > 1.8 * total(&broad, Layer::drawn));
    for (flags, size, margin) in [
        ("--page A3", vec2(297.0, 420.0), 15.0),
        ("--page letter --plotter", vec2(215.9, 279.4), 15.0),
        ("--page A4-landscape --margin-mm 40", vec2(297.0, 210.0), 40.0),
        ("--page 100x140.5mm", vec2(100.0, 140.5), 7.0),
        ("--page '120mm × 90mm' --margin-mm 0 --view top", vec2(120.0, 90.0), 0.0),
        ("--pen-mm 0.5", vec2(210.0, 297.0), 15.0),
    ] {
        let (plot, _) = plot(&format!("staghorn {flags}"));
        assert_eq!((plot.size, &plot.sides[1]), (size, &format!("{}mm", size.y)));
        assert_fills(&plot, margin, flags);
    }
}

#[test]
fn centre_lines_are_layered_ordered_and_reported_too() {
    let (plot, said) = plot("workshop --plotter --size 300");
    assert_eq!((labels(&plot), &plot.sides[0][..]), (vec!["1 wood", "2 foliage"], "300"));
    assert_reported(&plot, &said, 25.4 / 96.0);
    assert!(total(&plot, Layer::travelled) < 1.05 * total(&plot, Layer::greedy_travel));
}

#[test]
fn a_turntable_on_a_page_keeps_its_root_in_place() {
    let sandbox = Sandbox::new();
    let said = sandbox
        .warnings("export bonsai --cut --foliage none --page A5 --turntable 3 -o {frame}.svg");
    let [x, y] = figures(said.lines().last().unwrap());
    for frame in 1..=3 {
        let plot = Plot::read(&sandbox.text(&format!("000{frame}.svg")));
        let sole = plot.layers[0].strokes.concat().into_iter().filter(|at| (at.y - y).abs() < 1.5);
        let (left, right) =
            sole.fold((f32::MAX, f32::MIN), |(a, b), at| (a.min(at.x), b.max(at.x)));
        assert!((left.midpoint(right) - x).abs() < 2.5, "{left} to {right}: {said}");
    }
}

/// The sizes of the connected pieces.
fn pieces(mut rows: Vec<Vec<bool>>) -> Vec<usize> {
    let mut sizes = Vec::new();
    for start in
        (0..rows.len()).flat_map(|y| (0..(210.0 * PX_PER_MM) as usize).map(move |x| (x, y)))
    {
        if rows[start.1].get(start.0) != Some(&true) {
            continue;
        }
        let (mut waiting, mut size) = (vec![start], 0);
        while let Some((x, y)) = waiting.pop() {
            if std::mem::take(&mut rows[y][x]) {
                size += 1;
                waiting.extend((0..9).map(|i| (x + i % 3 - 1, y + i / 3 - 1)));
            }
        }
        sizes.push(size);
    }
    sizes
}

/// Whether a disc of nearly this diameter can roll to within a little of every part of the edge.
fn is_thick(plot: &Plot, thickness: f32) -> bool {
    let (core, reach) = (plot.raster(0.9 * thickness, true), (0.8 * thickness * PX_PER_MM) as i32);
    let is_reached = |at: &Vec2| {
        let near = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| glam::ivec2(x, y)));
        let mut near = near
            .filter(|step| step.length_squared() <= reach * reach)
            .map(|step| (at * PX_PER_MM).as_ivec2() + step);
        near.any(|at| core[at.y as usize][at.x as usize])
    };
    plot.layers[0].strokes.iter().flatten().all(is_reached)
        && pieces(core).into_iter().filter(|size| *size > 4).count() == 1
}

#[test]
fn a_cut_is_one_piece_of_closed_paths_with_nothing_thin() {
    let flags = ["", "--foliage leaves", "--foliage none"];
    let all = ONE_OF_EACH_PLAN
        .map(String::from)
        .into_iter()
        .chain(flags.map(|flag| format!("oak {flag}")));
    let mut areas = Vec::new();
    for name in all {
        let (plot, said) = plot(&format!("{name} --cut --page A5 --min-thickness-mm 1.2"));
        let loops = &plot.layers[0].strokes;
        assert!(labels(&plot) == ["1 cut"] && loops.iter().all(|one| one.first() == one.last()));
        let outer = loops
            .last()
            .unwrap()
            .iter()
            .fold((Vec2::MAX, Vec2::MIN), |(a, b), at| (a.min(*at), b.max(*at)));
        assert_eq!(outer, plot.bounds(), "{name}: the outline comes after the holes");
        assert_reported(&plot, &said, 1.0);
        assert_fills(&plot, 11.0, &name);
        assert!(is_thick(&plot, 1.2), "{name}");
        assert!(name != "oak --foliage leaves" || !is_thick(&plot, 1.7), "the check can fail");
        let [area] = pieces(plot.raster(0.001, true))[..] else { panic!("{name} is in pieces") };
        areas.push(area);
    }
    assert!(areas[5] > areas[6] && areas[5] > areas[7], "{areas:?}");
}

#[test]
fn bad_pages_and_pens_are_refused_and_idle_flags_pointed_out() {
    let sandbox = Sandbox::new();
    for (flags, code, mentions) in [
        ("--page B4", 2, &["--page", "A4", "300x200mm"][..]),
        ("--page 8.5x11in", 2, &["millimetres", "10 to 3000"]),
        ("--page 0x100mm", 2, &["10 to 3000"]),
        ("--page NaNx100", 2, &["10 to 3000"]),
        ("--pen-mm 0", 2, &["--pen-mm", "0.05 to 5"]),
        ("--page 50x50 --pen-mm 3", 1, &["a.svg", "pen of 3 mm", "60 mm across", "42 mm"]),
        ("--cut --min-thickness-mm 10", 1, &["a.svg", "parts of 10 mm"]),
        ("--margin-mm -1", 2, &["--margin-mm"]),
        ("--margin-mm 101", 1, &["a.svg", "margin of 101 mm", "210 × 297"]),
    ] {
        sandbox.refuses(&format!("export fern -o a.svg {flags}"), code, mentions);
    }
    let said =
        sandbox.warnings("export staghorn -o a.png --size 16 --page A4 --cut --margin-mm 200");
    assert_mentions(
        &said,
        &["--page has no effect", "--cut has no effect", "--margin-mm has no effect"],
    );
    let said = sandbox
        .warnings("export staghorn -o a.svg --cut --pen-mm 1 --size 300 --min-thickness-mm 2");
    assert_mentions(&said, &["--pen-mm has no effect", "--size has no effect"]);
    assert_eq!(said.matches("warning").count(), 2, "{said}");
}
