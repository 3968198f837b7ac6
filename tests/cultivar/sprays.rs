//! A leaf of the skeleton may stand for a spray of true ones.

use crate::support::{Sandbox, eye, root, species, whole, with};
use cultivar_breeder::Stock;
use cultivar_genome::{Dice, Genome, Locks, Plan};
use cultivar_growth::{Leaf, Shape};
use cultivar_render::{Backdrop, Scene, Size, View};
use std::collections::HashSet;

fn area(leaves: &[Leaf]) -> f32 {
    let blades = leaves.iter().filter(|leaf| leaf.shape != Shape::Twiglet);
    blades.map(|leaf| leaf.axis.cross(leaf.side).length() * leaf.shape.fill()).sum()
}

#[test]
fn trees_bear_hundreds_of_thousands_of_leaves_of_their_own_shape_and_size() {
    for (name, shape, metres) in [
        ("oak", Shape::Oak, 0.06..0.14),
        ("birch", Shape::Birch, 0.03..0.07),
        ("willow", Shape::Willow, 0.07..0.16),
        // This is a shoot with its needles.
        ("spruce", Shape::Fir, 0.06..0.16),
    ] {
        let plant = whole(&species(name));
        let leaves = plant.true_leaves(0.0, usize::MAX);
        let own = || leaves.iter().filter(|leaf| leaf.shape == shape);
        let length = eye::median(own().map(|leaf| leaf.axis.length()));
        assert!(
            own().count() > 300_000 && metres.contains(&length),
            "{name}: {} of {length} m",
            own().count()
        );
    }
}

#[test]
fn sprays_open_no_further_than_asked_and_keep_their_area() {
    for name in ["oak", "spruce", "cherry", "apple"] {
        let plant = whole(&species(name));
        let (closed, mut before) = (plant.leaves().len(), 0);
        for most in [0, closed, closed + 1, closed * 3 / 2, closed * 3, closed * 6] {
            let leaves = plant.true_leaves(0.0, most);
            assert!(
                (before.max(closed)..=most.max(closed)).contains(&leaves.len()),
                "{name} in {most}"
            );
            let share = area(&leaves) / area(plant.leaves());
            assert!((0.85..1.5).contains(&share), "{name} in {most}: {share}");
            before = leaves.len();
        }
        assert!(before > 4 * closed, "{name}");
        assert!(*plant.true_leaves(plant.size(), usize::MAX) == *plant.leaves());
    }
}

#[test]
fn sprays_change_nothing_in_the_skeleton_and_without_them_nothing_opens() {
    let [sprayed, single] =
        [26.0, 0.0].map(|spray| whole(&with(species("oak"), &[("spray", spray)])));
    assert!(sprayed.points() == single.points() && sprayed.leaves() == single.leaves());
    assert!(*single.true_leaves(0.0, usize::MAX) == *single.leaves());
    let sandbox = Sandbox::new();
    let spray = |value: u32| {
        sandbox.ok(&format!("export turtle-flat --set spray={value} -o a.skeleton.json"));
        serde_json::from_slice::<serde_json::Value>(&sandbox.read("a.skeleton.json")).unwrap()["spray"].as_f64()
    };
    assert_eq!([0, 12].map(spray), [None, Some(13.0)]);
}

#[test]
fn every_leaf_shape_is_drawn_as_its_own_and_only_the_first_four_are_version_1() {
    let (gene, mut pictures) = (Plan::default().gene("leaf_shape").unwrap(), HashSet::new());
    let host =
        with(species("turtle-flat"), &[("spray", 0.0), ("leaves", 1.0), ("leaf_size", 0.12)]);
    for choice in 0..=gene.range.1 as u32 {
        let genome = with(host.clone(), &[("leaf_shape", choice as f32)]);
        assert_eq!(genome.format_version(), if choice < 4 { 1 } else { 2 });
        assert_eq!(Genome::from_code(&genome.to_code()).unwrap(), genome);
        let plants = [whole(&genome)];
        assert_eq!(plants[0].leaves()[0].shape.name(), gene.show(choice as f32));
        let scene = Scene::framed(&plants, View::FRONT, Size::nearest(200, 200), Backdrop::PAPER);
        for picture in [scene.draw(), scene.shade(&|_| true).unwrap()] {
            assert!(pictures.insert(picture.pixels().to_vec()), "{choice}");
        }
    }
    assert_eq!(pictures.len(), 2 * 14);
}

#[test]
fn mutation_reaches_the_new_shapes_but_never_from_a_plant_of_version_1() {
    let shapes = |parent: Genome| -> HashSet<u32> {
        let mut dice = Dice::new(1);
        let children = (0..600).map(|_| parent.mutate(1.0, &Locks::default(), &mut dice));
        children.map(|child| child.get("leaf_shape").unwrap() as u32).collect()
    };
    assert_eq!(shapes(species("oak")).len(), 14);
    assert_eq!(shapes(species("fern")), (0..4).collect());
}

#[test]
fn leafy_dice_rolls_have_sprays_of_many_kinds() {
    let founders =
        cultivar::species::breeder().found(&Stock::Dice(vec![Plan::default()]), 32, 1).unwrap();
    let genomes = founders.individuals().iter().map(|one| &one.genome);
    let leafy: Vec<&Genome> = genomes.filter(|genome| genome.get("leaves") > Some(0.0)).collect();
    assert!(leafy.len() > 16 && leafy.iter().all(|genome| genome.get("spray") >= Some(8.0)));
    let kinds: HashSet<u32> = leafy.iter().map(|it| it.get("leaf_shape").unwrap() as u32).collect();
    assert!(kinds.len() >= 6, "{kinds:?}");
}

#[test]
fn rolled_trees_have_a_real_form_that_suits_their_leaves() {
    let founders =
        cultivar::species::breeder().found(&Stock::Dice(vec![Plan::default()]), 64, 2).unwrap();
    let mut seen = HashSet::new();
    for one in founders.individuals() {
        let gene = |name: &str| one.genome.get(name).unwrap();
        let plant = whole(&one.genome);
        let bears = |shape| plant.leaves().iter().any(|leaf| leaf.shape == shape);
        let is_spire = bears(Shape::Fir) || bears(Shape::Scale);
        let is_green = (105.0..150.0).contains(&gene("leaf_hue"));
        assert_eq!(gene("spire") > 0.0, is_spire, "{}", one.genome.to_json());
        assert!(is_green || !(is_spire || bears(Shape::Pine) || bears(Shape::Blossom)));
        let kinds = [
            ("spire", is_spire),
            ("room", gene("room") > 0.0),
            ("plain", gene("room") + gene("spire") == 0.0),
            ("weeping", gene("veil") > 0.2),
            ("autumn", !is_green),
            ("blossom", bears(Shape::Blossom)),
        ];
        seen.extend(kinds.into_iter().filter(|(_, is)| *is).map(|(kind, _)| kind));
    }
    assert_eq!(seen.len(), 6, "{seen:?}");
}

#[test]
fn a_plant_of_the_first_release_gains_sprays_in_one_step() {
    let sandbox = Sandbox::new();
    sandbox.write("old.json", std::fs::read(root().join("tests/data/v1/acacia.json")).unwrap());
    sandbox.ok("new pop.jsonl --from old.json --size 4");
    sandbox.ok("breed pop.jsonl --pick 1 --toward sprays");
    assert_eq!(whole(&sandbox.genome("pop.jsonl@1")).spray(), 1.0);
    assert!((5..=7).all(|id| whole(&sandbox.genome(&format!("pop.jsonl@{id}"))).spray() > 10.0));
}

#[test]
fn an_oak_keeps_its_leaves_alike_in_size_where_a_maple_does_not() {
    let spread = |shape: &str| {
        let choice =
            (0..14).find(|n| Plan::default().gene("leaf_shape").unwrap().show(*n as f32) == shape);
        let plant = whole(&with(species("oak"), &[("leaf_shape", choice.unwrap() as f32)]));
        let leaves = plant.true_leaves(0.0, usize::MAX);
        let blades = leaves.iter().filter(|leaf| leaf.shape != Shape::Twiglet);
        let mut lengths = Vec::from_iter(blades.map(|leaf| leaf.axis.length()));
        lengths.sort_by(f32::total_cmp);
        lengths[lengths.len() * 9 / 10] / lengths[lengths.len() / 10]
    };
    let (oak, maple) = (spread("oak"), spread("maple"));
    assert!(oak < 0.8 * maple, "{oak}, {maple}");
}

#[test]
fn an_oak_and_a_birch_shed_a_few_sprays_and_a_maple_none() {
    let bare_share = |name: &str| {
        let plant = whole(&species(name));
        let opener = plant.opener(0.0, usize::MAX);
        let is_bare = |index: &usize| {
            let mut parts = Vec::new();
            opener.open(*index, &mut parts);
            parts.iter().all(|part| part.shape == Shape::Twiglet)
        };
        (0..plant.leaves().len()).filter(is_bare).count() as f32 / plant.leaves().len() as f32
    };
    let [oak, birch, maple] = ["oak", "birch", "maple"].map(bare_share);
    assert!([oak, birch].iter().all(|share| (0.02..0.15).contains(share)), "{oak}, {birch}");
    assert_eq!(maple, 0.0);
}

#[test]
fn a_fine_crown_has_both_tight_and_loose_sprays_and_a_coarse_one_does_not() {
    let variety = |spray: f32| {
        let plant = whole(&with(species("oak"), &[("spray", spray)]));
        let opener = plant.opener(0.0, usize::MAX);
        let reach = |index: usize| {
            let (spray, mut leaves) = (opener.spray(index), vec![]);
            opener.open(index, &mut leaves);
            // The first part is the main twiglet.
            (leaves.len() > 12).then(|| leaves[0].axis.length() / spray.axis.length())
        };
        let mut all = Vec::from_iter((0..plant.leaves().len()).step_by(7).filter_map(reach));
        all.sort_by(f32::total_cmp);
        all[all.len() * 9 / 10] / all[all.len() / 10]
    };
    let [coarse, fine] = [12.0, 27.0].map(variety);
    assert!(coarse < 1.35 && fine > 1.7, "{coarse}, {fine}");
}
