//! The family tree, in the window and as a poster.

use crate::support::{
    Sandbox, decode_png, ids, root,
    window::{CONTROL, Window},
};
use egui::{Key, Rect};
use egui_kittest::kittest::Queryable;

/// Two founders, and a line of so many generations from them. Gives them all, the oldest first.
fn line(sandbox: &Sandbox, generations: usize) -> Vec<u64> {
    sandbox.ok("new pop.jsonl --from palm --from magnolia --size 3 --seed 1");
    let (mut line, mut picks) = (vec![1, 2], "1,2".to_owned());
    for _ in 0..generations {
        sandbox.ok(&format!("breed pop.jsonl --pick {picks} --seed 1 --strategy plain"));
        line.extend(ids(&sandbox.json("show pop.jsonl --json")).into_iter().max());
        picks = line[line.len() - 1].to_string();
    }
    sandbox.ok(&format!("breed pop.jsonl --pick {picks} --seed 1"));
    line
}

#[test]
fn the_family_tree_shows_side_branches_and_breeds_from_any_ancestor() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from palm --from magnolia --size 4 --seed 1");
    ["1,2", "5", "3"]
        .iter()
        .for_each(|picks| drop(sandbox.ok(&format!("breed pop.jsonl --pick {picks} --seed 1"))));
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    window.press(CONTROL, &[Key::Num3]);
    let shown = |window: &Window| {
        (1..=12)
            .filter(|id| window.0.query_by_label(&format!("Relative {id}")).is_some())
            .collect::<Vec<_>>()
    };
    assert_eq!(shown(&window), [1, 2, 3, 5]);
    window.click("Show unpicked siblings");
    assert_eq!(shown(&window).len(), 12);
    window.click("Relative 8");
    assert!(window.says("Child of Plant 5") && (window.says("more") || window.says("less")));
    window.keys(&[Key::ArrowLeft, Key::Minus, Key::Enter]);
    let step = window.population().current();
    assert_eq!(
        (&step.picked[..], step.from, window.population().steps().len()),
        (&[5][..], Some(1), 5)
    );
}

#[test]
fn a_long_line_opens_whole_with_large_pictures_and_labels() {
    let sandbox = Sandbox::new();
    let line = line(&sandbox, 12);
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    window.click("Family tree");
    let check = |window: &Window, least: f32| {
        let tiles: Vec<Rect> =
            line.iter().map(|id| window.rect(&format!("Relative {id}"))).collect();
        let view = window.rect("Ancestry");
        for (index, tile) in tiles.iter().enumerate() {
            assert!(view.contains_rect(*tile) && tile.width() > least, "{tile} in {view}");
            assert!(tiles[..index].iter().all(|other| !other.intersects(*tile)));
        }
        for (label, tile) in [("Founders", tiles[0]), ("Generation 12", tiles[13])] {
            let label = window.rect(label);
            assert!(view.contains_rect(label) && tile.x_range().contains(label.center().x));
        }
    };
    // In one row they would have less than 50 points each.
    check(&window, 85.0);
    window.0.set_size([900.0, 600.0].into());
    window.settle();
    check(&window, 70.0);
    window.clicks(&["Zoom in", "Zoom in", "Fit"]);
    check(&window, 70.0);
}

#[test]
fn the_window_and_the_command_draw_the_same_poster() {
    let sandbox = Sandbox::new();
    let subject = line(&sandbox, 3)[3];
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    window.clicks(&["Family tree", &format!("Relative {subject}")]);
    for name in ["poster.png", "poster.svg"] {
        window.click("Poster…");
        window.type_into("Width in pixels", "600");
        window.type_into("Height in pixels", "420");
        window.export_as(&sandbox, name, &[]);
        sandbox.ok(&format!("lineage pop.jsonl@{subject} -o own-{name} --size 600x420"));
        assert!(sandbox.read(name) == sandbox.read(&format!("own-{name}")), "{name}");
        assert_eq!(sandbox.genome(name), window.focused().genome);
    }
    window.click("Poster…");
    window.export_as(&sandbox, "all.svg", &["The whole family tree"]);
    let has_last = |name: &str| sandbox.text(name).contains(">Generation 3<");
    assert!(has_last("all.svg") && !has_last("poster.svg"));
}

#[test]
fn a_poster_shows_every_ancestor_and_keeps_names_as_text() {
    let (sandbox, name) = (Sandbox::new(), "<b> & \"Æsa\" ]]>");
    sandbox.write("named.json", crate::support::species("palm").with_name(name).to_json());
    sandbox.ok("new pop.jsonl --from named.json --from red-coral --size 3 --seed 1");
    sandbox.ok("breed pop.jsonl --pick 1,2 --seed 1");
    sandbox.ok("lineage pop.jsonl@4 -o poster.svg");
    let text = sandbox.text("poster.svg");
    let svg = roxmltree::Document::parse(&text).unwrap();
    let words = svg.descendants().filter(|node| node.has_tag_name("text"));
    let words: Vec<_> = words.filter_map(|node| node.text()).collect();
    for word in [name, "Red coral", "Founders", "Generation 1", "How Plant 4 came to be"] {
        assert!(words.contains(&word), "{word} in {words:?}");
    }
    let mut ids: Vec<_> = svg.descendants().filter_map(|node| node.attribute("id")).collect();
    ids.sort_unstable();
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(ids.iter().filter(|id| id.ends_with("-wood")).count(), 4);

    // The coral is only among the founders, at the left.
    sandbox.ok("lineage pop.jsonl@4 -o poster.png --size 600x420");
    let (width, pixels) = decode_png(&sandbox.read("poster.png"));
    let is_red = |[red, green, ..]: &&[u8; 4]| i32::from(*red) > i32::from(*green) + 70;
    assert!(pixels.chunks(width).flat_map(|row| &row[..width / 4]).filter(is_red).count() > 200);

    sandbox.refuses("lineage pop.jsonl@4 -o poster.glb", 2, &["poster.glb", ".png"]);
    sandbox.refuses("lineage pop.jsonl@4 --shaded", 2, &["--out"]);
    sandbox.refuses("lineage pop.jsonl@9 -o other.png", 1, &["pop.jsonl", "9"]);
    sandbox.refuses("lineage oak -o other.png", 1, &["no ancestors"]);
}

#[test]
fn the_examples_poster_is_small_enough_for_an_editor() {
    let (sandbox, example) = (Sandbox::new(), root().join("populations/example.jsonl"));
    sandbox.ok(&format!("lineage '{}@82' -o poster.svg", example.display()));
    assert!(sandbox.read("poster.svg").len() < 25_000_000);
}
