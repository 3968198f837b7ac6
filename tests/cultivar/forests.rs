//! Forests: their kinds, how they are laid out, and their view in the window.

use crate::support::{Sandbox, decode_png, photo::photo, species, whole, window::Window, with};
use cultivar_genome::Genome;
use cultivar_growth::Skeleton;
use cultivar_render::{Backdrop, Scene, Size, View};
use glam::Vec3;

fn is_orange(pixel: &&[u8; 4]) -> bool {
    pixel[3] > 128 && f32::from(pixel[0]) > 1.5 * f32::from(pixel[1])
}

/// Two plants of one size, well apart from left to right.
fn pair(genomes: [Genome; 2]) -> Vec<Skeleton> {
    let placed = |(genome, x): (&Genome, f32)| {
        let plant = whole(genome);
        let scale = 1.0 / plant.size();
        plant.moved(0.0, scale, Vec3::X * x)
    };
    genomes.iter().zip([-1.2, 1.2]).map(placed).collect()
}

#[test]
fn kinds_grow_together_at_their_true_sizes_and_even_the_smallest_shows() {
    let sandbox = Sandbox::new();
    let orange_over_green = |length: f32| {
        let green = with(species("maple"), &[("leaf_hue", 135.0), ("length", 2.0)]);
        sandbox.write("green.json", green.to_json());
        sandbox.write("orange.json", with(species("maple"), &[("length", length)]).to_json());
        let flags = "--count 8 --view top --size 300 --background transparent";
        sandbox.ok(&format!("forest green.json orange.json {flags} -o out.png"));
        let pixels = decode_png(&sandbox.read("out.png")).1;
        let solid = pixels.iter().filter(|pixel| pixel[3] > 128);
        let (orange, green): (Vec<&[u8; 4]>, Vec<_>) =
            solid.partition(|pixel| pixel[0] > pixel[1].saturating_add(20));
        orange.len() as f32 / green.len() as f32
    };
    let [same, half, tiny] = [2.0, 1.0, 0.01].map(orange_over_green);
    assert!((0.6..1.6).contains(&same), "{same}");
    assert!((0.1..0.4).contains(&half) && (0.005..0.06).contains(&tiny), "{half}, {tiny}");
}

#[test]
fn a_small_kind_is_not_lost_behind_a_large_one() {
    let sandbox = Sandbox::new();
    for seed in 1..9 {
        let flags = format!("--set seed={seed} --size 320x180 --background transparent");
        sandbox.ok(&format!("forest oak spruce maple {flags} -o {seed}.png"));
        let pixels = decode_png(&sandbox.read(&format!("{seed}.png"))).1;
        let solid = pixels.iter().filter(|pixel| pixel[3] > 128).count();
        let share = pixels.iter().filter(is_orange).count() as f32 / solid as f32;
        assert!(share > 0.03, "seed {seed}: {share}");
    }
}

#[test]
fn a_large_wood_runs_off_the_edges_under_a_sky_but_a_cut_out_is_whole() {
    let at_edges = |flags: &str| {
        let pixels = photo(&format!("forest maple --size 320x180 {flags}")).pixels;
        [0, 319].map(|x| pixels.iter().skip(x).step_by(320).filter(is_orange).count())
    };
    assert!(at_edges("--count 300 --background sky").iter().all(|count| *count > 5));
    assert_eq!(at_edges("--count 300 --background transparent"), [0, 0]);
    assert_eq!(at_edges("--count 300 --background sky --view 0,15"), [0, 0]);
    assert_eq!(at_edges("--count 8 --background sky"), [0, 0]);
}

#[test]
fn each_kind_has_its_own_bark() {
    let shaded = |marks: [f32; 2]| {
        let birch =
            |marks: f32| with(species("birch"), &[("bark_marks", marks), ("thickness", 0.03)]);
        let (plants, size) = (pair(marks.map(birch)), Size::nearest(600, 220));
        Scene::framed(&plants, View::FRONT, size, Backdrop::Transparent).shade(&|_| true).unwrap()
    };
    let smooth = shaded([0.0; 2]);
    for (marks, side) in [([0.9, 0.0], 0..300), ([0.0, 0.9], 300..600)] {
        let scarred = shaded(marks);
        let pixels = smooth.pixels().iter().zip(scarred.pixels()).enumerate();
        let changed: Vec<usize> =
            pixels.filter(|(_, (a, b))| a[1].abs_diff(b[1]) > 30).map(|(at, _)| at % 600).collect();
        let own = changed.iter().filter(|x| side.contains(*x)).count();
        assert!(own > 100 && changed.len() - own < own / 50, "{own} of {}", changed.len());
    }
}

#[test]
fn leaves_fall_only_under_the_kind_that_sheds_them() {
    let plants = pair([species("spruce"), species("maple")]);
    let view = View { yaw_deg: 0.0, pitch_deg: 20.0 };
    let scene = Scene::framed(&plants, view, Size::nearest(1200, 500), Backdrop::Sky);
    let (picture, camera) = (scene.shade(&|_| true).unwrap(), scene.camera());
    let [spruce, maple] = [0, 1].map(|index| {
        let [x, y] = camera.pixel_of(plants[index].root(), picture.size()).map(|at| at as usize);
        let before_the_foot = picture.pixels().chunks(1200).skip(y + 2).take(60);
        before_the_foot.flat_map(|row| &row[x - 120..x + 120]).filter(is_orange).count()
    });
    assert!(maple > 300 && spruce < 15, "{maple}, {spruce}");
}

#[test]
fn every_kind_needs_a_place() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from palm --size 16 --seed 1");
    sandbox.refuses("forest pop.jsonl --count 15 -o a.png", 1, &["--count", "15", "16 plants"]);
    sandbox.refuses("forest pop.jsonl --starred -o a.png", 1, &["--starred", "no individual"]);
    let crowd = "pop.jsonl ".repeat(32);
    sandbox.refuses(&format!("forest {crowd}-o a.png"), 1, &["512 plants", "at most 500"]);
    sandbox.ok("forest pop.jsonl --size 80 -o usual.png");
    sandbox.ok("forest pop.jsonl --size 80 --count 16 -o all.png");
    assert!(sandbox.read("usual.png") == sandbox.read("all.png"));
}

#[test]
fn the_window_mixes_in_the_starred_trees_as_the_command_does() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for tile in ["Tree 1", "Tree 2", "Tree 4"] {
        window.use_menu(tile, "Star it");
    }
    window.use_menu("Tree 1", "Plant a forest of it");
    window.slide("How many", 0.0);
    let alone = window.picture("The forest").unwrap();
    window.click("With starred");
    assert!(window.has("3 trees") && window.has("A forest of Palm and 2 more"));
    window.click("Export forest…");
    window.type_into("Width in pixels", "160");
    window.type_into("Height in pixels", "90");
    window.export_as(&sandbox, "window.png", &[]);
    let flags = "--count 3 --size 160x90 --shaded --background sky";
    sandbox.ok(&format!("forest pop.jsonl --starred {flags} -o line.png"));
    assert!(sandbox.read("window.png") == sandbox.read("line.png"));

    window.click("With starred");
    window.slide("How many", 0.0);
    assert!(window.picture("The forest").unwrap() == alone);
}

#[test]
fn the_window_keeps_a_forest_as_it_was_left() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.use_menu("Tree 2", "Star it");
    window.use_menu("Tree 1", "Plant a forest of it");
    window.slide("How many", 0.18);
    window.clicks(&["With starred", "Replant", "evening"]);
    let left = window.picture("The forest").unwrap();
    window.click("Close");
    window.use_menu("Tree 1", "Plant a forest of it");
    assert!(window.picture("The forest").unwrap() == left);

    window.click("Breed");
    window.use_menu("Tree 3", "Star it");
    window.use_menu("Tree 1", "Plant a forest of it");
    assert!(window.has("A forest of Palm and 2 more") && window.has("3 trees"));
}

#[test]
fn a_small_picture_is_laid_out_as_a_large_one_is() {
    for seed in 1..7 {
        let [small, large] = [400, 1280].map(|width| {
            let flags = format!("--count 40 --set seed={seed} --size {width}x{}", width / 2);
            photo(&format!("forest spruce maple cherry {flags} --view top --background black"))
        });
        for part in 0..8 {
            let across = || part as f32 / 8.0..(part + 1) as f32 / 8.0;
            let [small, large] = [&small, &large].map(|photo| photo.mean(across(), 0.0..0.5));
            assert!(small.distance(large) < 4.0, "seed {seed}: {small}, {large}");
        }
    }
}
