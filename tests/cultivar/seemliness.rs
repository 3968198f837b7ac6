//! Steps along traits lead to plants that could be real.

use crate::support::{Sandbox, litter_of, species, whole};
use cultivar_breeder::Trait;
use cultivar_genome::Genome;

fn toward(parent: &str, name: &str) -> Vec<Genome> {
    litter_of(&species(parent), |request| request.toward = vec![Trait::named(name).unwrap()])
}

#[test]
fn greens_do_not_turn_neon() {
    for (parent, name) in [("maple", "green"), ("spruce", "richer"), ("juniper", "blue-green")] {
        for child in toward(parent, name) {
            let [chroma, hue] = ["leaf_chroma", "leaf_hue"].map(|gene| child.get(gene).unwrap());
            assert!(chroma < 0.11 || hue < 132.0, "{parent}: {chroma}, {hue}");
        }
    }
}

#[test]
fn a_fruit_tree_in_blossom_has_no_fruit() {
    assert!(species("apple").get("berries") > Some(0.0));
    assert!(toward("apple", "in-blossom").iter().all(|child| child.get("berries") == Some(0.0)));
}

#[test]
fn a_willow_leans_by_its_trunk_so_that_its_curtains_still_hang() {
    for child in toward("willow", "leaning") {
        let [lean, shear] = ["lean", "offset_top"].map(|gene| child.get(gene).unwrap().abs());
        assert!(lean > 5.0 && shear < 0.4, "{lean}, {shear}");
    }
}

#[test]
fn a_tree_that_sheds_its_leaves_is_not_said_to_have_single_ones() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from oak --seed 1");
    let said = sandbox.ok("breed pop.jsonl --pick 1 --toward bare --seed 2");
    assert!(said.contains("bare") && !said.contains("single leaves"), "{said}");
}

#[test]
fn asking_again_and_again_for_a_stouter_tree_stops_short_of_a_lump() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from cherry --size 4 --seed 1");
    let picks = std::iter::once(1).chain((7..30).step_by(3));
    let is_bred = |pick: &u32| {
        let command = format!("breed pop.jsonl --pick {pick} --toward stouter --seed 1");
        sandbox.run(&command).status.success()
    };
    let last = picks.take_while(is_bred).last().unwrap();
    assert!(last >= 7, "it can be asked for twice");
    let plant = whole(&sandbox.genome(&format!("pop.jsonl@{}", last + 3)));
    let stoutest = plant.points().iter().map(|point| point.radius).fold(0.0, f32::max);
    assert!(stoutest < 0.22 * plant.size(), "{stoutest} of {}", plant.size());
}
