//! What exported files carry, and what they are called.

use crate::support::{Sandbox, assert_mentions, decode_png, input, plot::Plot, species};

const AWKWARD: [&str; 8] = [
    "</svg>\"&",
    "two\nlines\r\nv 0 0 0",
    "../../up",
    "*/ cube(9); \\",
    "include <x> {id}",
    "Ängö 桜 🌸\u{1}\u{ffff}",
    "NUL",
    "]]><cultivar-genome>",
];

#[test]
fn pictures_models_and_codes_bring_their_plant_back() {
    let sandbox = Sandbox::new();
    for name in AWKWARD {
        let genome = species("turtle-127").with_name(name);
        sandbox.write("plant.json", genome.to_json());
        for out in [
            "a.png --size 32",
            "a.svg",
            "b.svg --plotter",
            "c.svg --page 40x40",
            "d.svg --cut --page 40x40",
            "a.glb",
            "a.json",
        ] {
            sandbox.ok(&format!("export plant.json -o {out}"));
            assert_eq!(sandbox.genome(out.split(' ').next().unwrap()), genome, "{out}");
        }
        assert_eq!(sandbox.genome(sandbox.ok("show plant.json --code").trim()), genome);
    }
}

#[test]
fn a_name_stays_text_in_every_format() {
    let sandbox = Sandbox::new();
    let export = |name: &str| {
        sandbox.write("plant.json", species("turtle-flat").with_name(name).to_json());
        ["a.svg", "a.obj", "a.scad"].map(|out| {
            sandbox.ok(&format!("export plant.json -o {out}"));
            sandbox.text(out)
        })
    };
    let plain = export("Plain");
    for name in AWKWARD {
        let [svg, obj, scad] = export(name);
        let [document, usual] =
            [&svg, &plain[0]].map(|svg| roxmltree::Document::parse(svg).unwrap());
        assert_eq!(document.descendants().count(), usual.descendants().count());
        let title =
            document.descendants().find(|node| node.has_tag_name("title")).unwrap().text().unwrap();
        assert!(title == name || name.contains(['\r', '\u{1}']), "{title}");
        for (text, usual, comment) in [(obj, &plain[1], "# "), (scad, &plain[2], "// ")] {
            let (first, rest) = text.split_once('\n').unwrap();
            assert!(first.starts_with(comment) && !first.ends_with('\\') && !first.contains('\r'));
            assert_eq!(rest, usual.split_once('\n').unwrap().1);
        }
    }
}

#[test]
fn a_name_cannot_steer_a_path_and_no_two_collide() {
    let sandbox = Sandbox::new();
    let names: Vec<&str> =
        AWKWARD.into_iter().chain(["..", "/etc/x", "Same", "same", "same"]).collect();
    for (index, name) in names.iter().enumerate() {
        sandbox.write(&format!("{index}.json"), species("fern").with_name(name).to_json());
    }
    let before = sandbox.files();
    sandbox.ok(&format!(
        "export {} -o 'a/b/{{name}}.json'",
        (0..names.len()).map(|index| format!("{index}.json ")).collect::<String>()
    ));
    let written: Vec<_> =
        sandbox.files().into_keys().filter(|path| !before.contains_key(path)).collect();
    assert_eq!(written.len(), names.len());
    assert!(written.iter().all(|path| path.parent().unwrap() == sandbox.path("a/b")
        && !path.file_name().unwrap().to_str().unwrap().starts_with('.')));
}

#[test]
fn svg_is_grouped_and_the_plotter_gets_lines_only() {
    let sandbox = Sandbox::new();
    sandbox.ok("export turtle-flat --set leaves=5 -o a.svg");
    sandbox.ok("export turtle-flat --set leaves=5 -o b.svg --plotter");
    let (svg, plot) = (sandbox.text("a.svg"), sandbox.text("b.svg"));
    let paths = |text: &str, group: &str| {
        let document = roxmltree::Document::parse(text).unwrap();
        let groups = document
            .descendants()
            .filter(|node| node.attribute("id").is_some_and(|id| id.starts_with(group)));
        groups.flat_map(|group| group.children()).filter(|node| node.has_tag_name("path")).count()
    };
    assert!(paths(&svg, "wood") >= 127 && paths(&svg, "foliage") >= 320);
    let layers = Plot::read(&plot).layers;
    assert_eq!([0, 1].map(|layer| layers[layer].steps().count()), [132, 320]);
    assert!(paths(&plot, "wood") <= 64 && paths(&plot, "foliage") <= 320);
    assert!(!plot.replace("fill=\"none\"", "").contains("fill=") && !plot.contains("<rect"));
}

#[test]
fn a_png_has_the_size_and_backdrop_asked_for() {
    let sandbox = Sandbox::new();
    for (size, width, height) in
        [("1", 1, 1), ("7x3", 7, 3), ("16384x2", 16384, 2), ("90x160 --shaded", 90, 160)]
    {
        sandbox.ok(&format!("export palm -o a.png --background '#204060' --size {size}"));
        let (got, pixels) = decode_png(&sandbox.read("a.png"));
        assert_eq!((got, pixels.len()), (width, width * height));
        assert!(width == 1 || pixels[0] == [0x20, 0x40, 0x60, 255]);
    }
}

#[test]
fn a_picture_with_no_genome_says_so() {
    let sandbox = Sandbox::new();
    sandbox.ok("sheet fern palm -o sheet.png --size 40");
    sandbox.write("drawing.svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"/>");
    sandbox.write("photo.jpg", b"\xff\xd8\xff\xe0");
    for file in ["sheet.png", "drawing.svg", "photo.jpg"] {
        sandbox.refuses(&format!("show {file}"), 1, &[file, "no genome"]);
    }
}

#[test]
fn a_plant_past_the_segment_limit_is_exported_with_a_notice() {
    let output =
        Sandbox::new().run("export torus --set depth=5 --set segments=22 -o a.png --size 16");
    assert!(output.status.success());
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["2,000,000"]);
}

#[test]
fn a_plant_that_grows_nothing_makes_no_model_and_its_picture_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.csv", input("grows-nothing.csv"));
    for out in ["a.glb", "a.obj", "a.stl", "a.scad"] {
        sandbox.refuses(&format!("export empty.csv -o {out}"), 1, &[out, "grows nothing"]);
    }
    for out in ["a.png", "a.png --shaded", "a.svg", "a.skeleton.json"] {
        assert_mentions(
            &sandbox.warnings(&format!("export empty.csv --size 32 -o {out}")),
            &["grows nothing"],
        );
    }
}
