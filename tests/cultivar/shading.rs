//! The shaded picture's light, backdrops and qualities, as the program writes them.

use crate::support::{
    Sandbox, assert_mentions, eye,
    photo::{Photo, colour, photo},
};
use glam::Vec3;
use rayon::prelude::*;

#[test]
fn crowns_have_dark_hearts_and_lit_clumps_in_elevation_and_in_plan() {
    let cases = ["oak", "spruce", "willow", "elm", "poplar", "oak --view top"];
    cases.par_iter().for_each(|case| {
        // The plant is about 400 pixels high.
        let all = photo(&format!("export {case} --shaded --background transparent --size 640x456"))
            .crown();
        let at = |share: f32| all[(share * all.len() as f32) as usize];
        let mean = all.iter().sum::<f32>() / all.len() as f32;
        let spread =
            (all.iter().map(|one| (one - mean).powi(2)).sum::<f32>() / all.len() as f32).sqrt();
        let report = format!(
            "{case}: {:.2}, from {:.0} by {:.0} to {:.0}",
            spread / at(0.5),
            at(0.05),
            at(0.5),
            at(0.95)
        );
        println!("{report}");
        // From above, the eye sees little but what the sky sees.
        let darkest = if case.ends_with("top") { 15.0 } else { 12.0 };
        assert!(spread >= 0.5 * at(0.5) && at(0.05) < darkest && at(0.95) > 54.0, "{report}");
    });
}

#[test]
fn a_thumbnail_has_the_tone_of_the_shaded_picture() {
    ["oak", "birch", "spruce", "willow", "cherry", "maple"].par_iter().for_each(|name| {
        let [thumbnail, shaded] = ["--size 256", "--size 600 --shaded"].map(|flags| {
            let photo = photo(&format!("export {name} --background transparent {flags}"));
            photo.mean(0.0..1.0, 0.0..1.0)
        });
        assert!((thumbnail - shaded).abs().max_element() < 20.0, "{name}: {thumbnail}, {shaded}");
    });
}

#[test]
fn the_light_comes_from_where_it_is_asked_to() {
    let lit = |light: &str| {
        photo(&format!(
            "export maple --set leaf_hue=130 --background transparent --size 120 --light {light}"
        ))
    };
    let leftness =
        |photo: &Photo| photo.mean(0.0..0.4, 0.0..0.6).y / photo.mean(0.6..1.0, 0.0..0.6).y;
    let [morning, noon, evening, overcast, right] =
        ["Morning", "noon", "evening", "overcast", "80,30"].map(lit);
    assert!(leftness(&morning) > 1.25 && leftness(&evening) < 0.85 && leftness(&right) < 0.85);
    assert!((0.85..1.15).contains(&leftness(&overcast)));
    let warmth =
        |photo: &Photo| photo.mean(0.0..1.0, 0.0..1.0).x / photo.mean(0.0..1.0, 0.0..1.0).y;
    assert!(warmth(&evening) > 1.05 * warmth(&noon));
    assert!(lit("-72,20").pixels == morning.pixels);
}

#[test]
fn cloud_does_not_turn_a_crown_teal() {
    for name in ["oak", "spruce", "birch"] {
        let [day, overcast] = ["day", "overcast"].map(|light| {
            let flags = format!("--background transparent --size 160 --light {light}");
            let mean = photo(&format!("export {name} {flags}")).mean(0.0..1.0, 0.0..0.7);
            (mean.x - mean.z) / mean.y
        });
        assert!(overcast > 0.7 * day, "{name}: yellower by {day} in the sun, and {overcast}");
    }
}

#[test]
fn a_low_sun_does_not_turn_a_conifer_to_straw() {
    let [day, evening] = ["day", "evening"].map(|light| {
        let flags = format!("--background transparent --size 240 --light {light}");
        let crown = photo(&format!("export pine {flags}")).crown();
        crown[crown.len() * 9 / 10]
    });
    assert!(evening < 0.92 * day && evening > 50.0, "lit to {day} by day, and {evening}");
}

#[test]
fn an_evening_sky_goes_from_blue_to_a_glow_and_is_nowhere_mauve() {
    let evening = photo("export poplar --background sky --size 160 --light evening");
    let bands = (0..14).map(|band| band as f32 * 0.05);
    let sky: Vec<Vec3> = bands.map(|down| evening.mean(0.0..0.3, down..down + 0.05)).collect();
    assert!(sky[0].z > sky[0].x + 20.0 && sky[13].x > sky[13].z + 10.0, "{sky:?}");
    assert!(sky.iter().all(|band| band.y > band.x.min(band.z)), "{sky:?}");
}

#[test]
fn shade_on_the_grass_is_bluer_than_sunlight() {
    let photo = photo("export oak --shaded --background sky --size 640x600");
    let beside_the_trunk = photo.pixels.chunks(640).skip(500).take(60).flat_map(|row| &row[420..]);
    let mut grass: Vec<Vec3> = beside_the_trunk.map(colour).collect();
    grass.sort_by(|a, b| a.element_sum().total_cmp(&b.element_sum()));
    let [shade, sun] = [&grass[..grass.len() / 7], &grass[grass.len() / 2..]].map(|part| {
        let sum: Vec3 = part.iter().sum();
        sum.z / sum.y
    });
    assert!(shade > 1.15 * sun && shade < 1.0, "{shade}, {sun}");
}

#[test]
fn petals_fall_under_their_tree_and_not_across_the_field() {
    let flags = "--set bloom_hue=265 --set bloom_chroma=0.2 --set bloom_lightness=0.5 --view top";
    let photo =
        photo(&format!("export magnolia --shaded --background sky --size 2400x600 {flags}"));
    let is_petal = |pixel: &&[u8; 4]| pixel[2] > pixel[1].saturating_add(25);
    let petals = |across: std::ops::Range<usize>| {
        photo.pixels.chunks(2400).flat_map(|row| &row[across.clone()]).filter(is_petal).count()
    };
    let [near, far] = [850..920, 0..400].map(petals);
    assert!(near > 10 && far == 0, "{near}, {far}");
}

#[test]
fn under_a_sky_one_tree_or_a_forest_stands_on_grass() {
    for command in [
        "export pine",
        "export pine --shaded",
        "export pine --view 0,-20",
        "export pine --shaded --view 30,-90",
        "forest pine --count 4 --view 0,-20",
        "forest pine --count 4",
        "forest pine --count 4 --shaded",
    ] {
        let photo = photo(&format!("{command} --background sky --size 240x160"));
        let [sky, grass] = [0.0..0.1, 0.96..1.0].map(|down| photo.mean(0.0..1.0, down));
        assert!(photo.pixels.iter().all(|pixel| pixel[3] == 255), "{command}");
        assert!(sky.z > sky.x + 20.0 && grass.y > grass.z + 20.0, "{command}: {sky}, {grass}");
    }
}

#[test]
fn each_seed_has_its_own_country_which_holds_still_while_genes_change() {
    let sky = |sets: &str| {
        let photo = photo(&format!("export poplar {sets} --background sky --size 400x200"));
        photo.pixels.chunks(400).take(140).flat_map(|row| row[..110].to_vec()).collect::<Vec<_>>()
    };
    let own = sky("--set seed=1");
    let change = |sets: &str| {
        let steps = own.iter().zip(sky(sets)).map(|(a, b)| f32::from(a[0].abs_diff(b[0])));
        steps.sum::<f32>() / own.len() as f32
    };
    let [seed, gene] = ["--set seed=2", "--set seed=1 --set branch_angle_spread=3"].map(change);
    assert!(seed > 3.0 && gene < 0.3, "{seed}, {gene}");
}

#[test]
fn turned_leaves_lie_on_the_grass_and_green_ones_do_not() {
    let fallen = |hue: u32| {
        let photo = photo(&format!(
            "export maple --set leaf_hue={hue} --shaded --background sky --size 500"
        ));
        let ground = &photo.pixels[photo.pixels.len() * 88 / 100..];
        ground.iter().filter(|pixel| f32::from(pixel[0]) > 1.5 * f32::from(pixel[1])).count()
    };
    let [orange, green] = [45, 135].map(fallen);
    assert!(orange > 300 && green < 30, "{orange}, {green}");
}

#[test]
fn each_quality_is_nearer_to_a_far_larger_picture() {
    let levels = |side: usize, quality: &str| {
        let photo = photo(&format!("export elm --size {side} --quality {quality}"));
        eye::shrink(&photo.pixels, side, side / 160)
    };
    let truth = levels(960, "good");
    let [draft, good, best] =
        ["draft", "good", "best"].map(|quality| eye::psnr(&levels(160, quality), &truth));
    assert!(draft < good && good < best, "{draft}, {good}, {best}");
}

#[test]
fn a_bad_light_or_quality_is_named_and_so_is_one_that_a_format_cannot_have() {
    let sandbox = Sandbox::new();
    sandbox.refuses("export oak -o a.png --light dusk", 2, &["dusk", "--light", "evening"]);
    sandbox.refuses("export oak -o a.png --light 10,-5", 2, &["--light", "up"]);
    sandbox.refuses("export oak -o a.png --light 10,nan", 2, &["--light", "up"]);
    sandbox.refuses("export oak -o a.png --quality 3", 2, &["--quality", "best"]);
    for flag in ["--light=noon", "--quality=best", "--shadow"] {
        let warning = sandbox.warnings(&format!("export palm -o a.glb {flag}"));
        assert_mentions(&warning, &[flag.split('=').next().unwrap(), "no effect"]);
    }
}

#[test]
fn no_opened_spray_is_cut_by_the_frame() {
    let sprayed = cultivar::species::all().iter().filter(|one| one.genome.get("spray") > Some(0.0));
    let long = ["bonsai --set leaf_size=0.04 --set spray=8", "oak --set leaf_size=0.04"];
    sprayed.map(|one| one.name).chain(long).collect::<Vec<_>>().par_iter().for_each(|name| {
        for view in ["front", "top"] {
            let photo = photo(&format!(
                "export {name} --view {view} --size 160 --quality good --background transparent"
            ));
            let is_inside =
                |at: usize| (1..159).contains(&(at % 160)) && (1..159).contains(&(at / 160));
            let mut all = photo.pixels.iter().enumerate();
            assert!(
                all.all(|(at, pixel)| pixel[3] == 0 || is_inside(at)),
                "{name} from the {view}"
            );
        }
    });
}

#[test]
fn a_forest_in_a_tall_picture_is_still_wider_than_one_tree() {
    let [tree, forest] = ["export", "forest"].map(|command| {
        let photo = photo(&format!("{command} oak --background transparent --size 300x600"));
        let solid = || (0..photo.pixels.len()).filter(|at| photo.pixels[*at][3] > 128);
        let span = |of: fn(usize) -> usize| {
            (solid().map(of).max().unwrap() - solid().map(of).min().unwrap()) as f32
        };
        span(|at| at % 300) / span(|at| at / 300)
    });
    assert!(forest > 1.4 * tree, "{forest}, {tree}");
}

#[test]
fn a_sunlit_trunk_is_about_as_light_in_a_thumbnail_as_when_shaded() {
    for name in ["pine", "elm", "acacia", "poplar"] {
        let [thumbnail, shaded] = ["", "--shaded"].map(|flag| {
            let photo = photo(&format!("export {name} --background transparent --size 400 {flag}"));
            let foot = photo.pixels.iter().rposition(|pixel| pixel[3] > 230).unwrap() / 400;
            photo.mean(0.0..1.0, foot as f32 / 400.0 - 0.07..1.0).y
        });
        assert!((0.8..1.2).contains(&(thumbnail / shaded)), "{name}: {thumbnail}, {shaded}");
    }
}
