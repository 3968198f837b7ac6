//! Seeded property tests: any genome in range works, and no reader panics on any bytes.

use crate::support::{Sandbox, root, solid::Stl};
use cultivar_genome::{Genome, Plan, Scale};
use cultivar_growth::{Growth, grow};
use cultivar_mesh::{Foliage, Mesh, Print};
use cultivar_plot::{Page, Stage};
use cultivar_render::{Backdrop, Camera, Scene, Size, View};
use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed},
};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 60,
        ..Config::default()
    }
}

fn any_foliage() -> impl Strategy<Value = Foliage> {
    proptest::sample::select(&[Foliage::Clumps, Foliage::Leaves, Foliage::None])
}

/// Each gene is at one end of its range, anywhere within it, or neutral.
fn any_genome() -> impl Strategy<Value = Genome> {
    let table =
        Genome::from_table(&std::fs::read(root().join("tests/data/v1/drivers.tsv")).unwrap())
            .unwrap()
            .0;
    let bases: Vec<Genome> =
        Plan::all().map(Genome::new).chain([Genome::new(Plan::default()), table]).collect();
    let choices = prop::collection::vec((0..6, 0.0..=1.0_f32), 100);
    (prop::sample::select(bases), choices, any::<u64>()).prop_map(|(mut genome, choices, seed)| {
        for (gene, (kind, share)) in genome.plan().genes().iter().zip(choices) {
            let (low, high) = gene.range;
            let value = [low, high, gene.neutral]
                .get(kind as usize)
                .copied()
                .unwrap_or((low + (high - low) * share).min(high));
            genome
                .set(
                    gene.name,
                    if matches!(gene.scale, Scale::Choice(_)) { value.round() } else { value },
                )
                .unwrap();
        }
        genome.with_seed(seed)
    })
}

/// A few bytes changed, put in or cut off.
fn damaged(file: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(b"0019-.e\"{}[],;\t\n".to_vec())];
    let sound = std::fs::read(root().join("tests/data/v1").join(file)).unwrap();
    prop::collection::vec((0..8, any::<Index>(), byte), 1..4).prop_map(move |changes| {
        let mut bytes = sound.clone();
        for (kind, place, byte) in changes {
            // A picture's header and genome are at its start.
            let at = place.index(bytes.len().min(if file.ends_with("jsonl") {
                usize::MAX
            } else {
                4000
            }));
            match kind {
                0 => bytes.truncate(at + 1),
                1 | 2 => bytes.insert(at, byte),
                _ => bytes[at] = byte,
            }
        }
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(140))]

    #[test]
    fn any_genome_grows_draws_and_meshes(genome in any_genome(), age in prop_oneof![Just(1.0), 0.0..1.0_f32], yaw_deg in -180.0..180.0_f32, pitch_deg in -90.0..90.0_f32, foliage in any_foliage()) {
        let plants = [grow(&genome, &Growth::default().within(3000).at_age(age))];
        let skeleton = &plants[0];
        prop_assert!((1..=3000).contains(&skeleton.segment_count()) && skeleton.leaves().len() <= 3000);
        prop_assert!(skeleton.points().iter().all(|point| point.position.is_finite() && point.radius.is_finite() && point.radius > 0.0));
        prop_assert!(skeleton.leaves().iter().all(|leaf| (leaf.position + leaf.axis + leaf.side).is_finite()));

        let scene = Scene::framed(&plants, View { yaw_deg, pitch_deg }, Size::nearest(48, 40), Backdrop::PAPER);
        prop_assert!([scene.draw(), scene.draft(), scene.shade(&|_| true).unwrap()].iter().all(|picture| picture.pixels().iter().all(|pixel| pixel[3] == 255)));
        let mut text = Vec::new();
        scene.write_plotter_svg("", "", &mut text).unwrap();
        cultivar_mesh::write_scad(skeleton, "", Print::default(), &mut text).unwrap();
        prop_assert!(!["NaN", "inf"].iter().any(|word| String::from_utf8_lossy(&text).contains(word)));

        let small = Mesh::within(skeleton, 500).unwrap();
        prop_assert!((1..=500).contains(&small.triangle_count()));
        for mesh in [Mesh::new(skeleton), small] {
            let mut vertices = mesh.wood.vertices.iter().chain(&mesh.foliage.vertices);
            prop_assert!(vertices.all(|vertex| vertex.position.is_finite() && vertex.uv.is_finite() && vertex.normal.is_normalized()));
        }
        let (mut stl, mut print) = (Vec::new(), Print::default());
        (print.height_mm, print.foliage) = (12.0, foliage);
        cultivar_mesh::write_stl(skeleton, print, &mut stl).unwrap();
        prop_assert!(stl[84..].chunks(50).all(|facet| facet[..48].as_chunks().0.iter().all(|word| f32::from_le_bytes(*word).is_finite())));
        prop_assert!(Stl::read(&stl).shells() == 1 && Stl::read(&stl).bounds().1.z == 12.0);
    }

    #[test]
    fn any_genome_is_drawn_and_cut_within_its_margins(genome in any_genome(), yaw_deg in -180.0..180.0_f32, pitch_deg in -90.0..90.0_f32, foliage in any_foliage()) {
        let plants = [grow(&genome, &Growth::default().within(600))];
        let page = Page { size_mm: glam::vec2(36.0, 30.0), margin_mm: Some(2.0) };
        let stage = Stage::new(&plants, Camera::framing(&plants, View { yaw_deg, pitch_deg }, Stage::picture(page)), page, false).unwrap();
        let cut = cultivar_plot::cut(&stage, 1.0, foliage, &|_| true).unwrap();
        prop_assert!(!cut.pens[0].strokes.is_empty());
        for plot in [cut, cultivar_plot::drawing(&stage, 0.4, &|_| true).unwrap()] {
            let mut points = plot.pens.iter().flat_map(|pen| pen.strokes.iter().flatten());
            prop_assert!(points.all(|at| at.min(page.size_mm - at).min_element() >= 2.0));
        }
    }

    #[test]
    fn any_genome_survives_its_file_and_its_code(genome in any_genome(), name in "\\PC{1,12}") {
        let genome = genome.with_name(&name);
        prop_assert_eq!(&Genome::from_json(&genome.to_json()).unwrap(), &genome);
        prop_assert_eq!(&Genome::from_code(&genome.to_code()).unwrap(), &genome);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_file_is_read_or_refused_by_name(
        bytes in prop_oneof![
            damaged("tree.json"), damaged("table.json"), damaged("drivers.tsv"), damaged("code.txt"),
            damaged("population.jsonl"), damaged("plant.png"), damaged("plant.svg"), damaged("plant.glb"),
        ]
    ) {
        let sandbox = Sandbox::new();
        sandbox.write("input", bytes);
        let output = sandbox.run("show input --json");
        let message = String::from_utf8_lossy(&output.stderr);
        match output.status.code() {
            Some(0) => prop_assert!(serde_json::from_slice::<serde_json::Value>(&output.stdout).is_ok()),
            Some(1) => prop_assert!(message.starts_with("error: input: "), "{}", message),
            _ => prop_assert!(false, "{}", message),
        }
    }
}
