//! Dice, mutation, recombination and interpolation.

use crate::support::{neutral, species, with};
use cultivar_genome::{Crossing, Dice, Genome, Group, Locks, Plan, Scale, interpolate, recombine};
use std::collections::HashSet;

fn mutants(parent: &Genome, strength: f32, locks: &Locks, count: usize) -> Vec<Genome> {
    let mut dice = Dice::new(3);
    (0..count).map(|_| parent.mutate(strength, locks, &mut dice)).collect()
}

#[test]
fn every_table_is_sound() {
    for plan in Plan::all() {
        let mut names = HashSet::new();
        for gene in plan.genes() {
            let (low, high) = gene.range;
            assert!(
                names.insert(gene.name) && Group::ALL.iter().all(|group| group.name() != gene.name),
                "{}",
                gene.name
            );
            assert!(
                low <= gene.dice.0 && gene.dice.0 <= gene.dice.1 && gene.dice.1 <= high,
                "{}",
                gene.name
            );
            assert!(
                (low..=high).contains(&gene.neutral) && (gene.scale != Scale::Log || low > 0.0),
                "{}",
                gene.name
            );
            assert!(!gene.label.contains('_') && gene.help.len() > 10, "{}", gene.name);
            assert!(
                gene.spread_of().is_none_or(|mean| gene.neutral == 0.0 && plan.gene(mean).is_ok()),
                "{}",
                gene.name
            );
        }
        let labels: HashSet<_> = plan.genes().iter().map(|gene| gene.label).collect();
        assert_eq!(labels.len(), names.len(), "two {plan:?} genes share a label");
    }
}

#[test]
fn mutation_is_unbiased_and_scales_with_strength() {
    let parent = with(species("oak"), &[("branch_angle", 80.0)]);
    let steps = |strength| {
        mutants(&parent, strength, &Locks::default(), 4000)
            .iter()
            .map(|child| child.get("branch_angle").unwrap() - 80.0)
            .collect::<Vec<_>>()
    };
    let size = |steps: &[f32]| steps.iter().map(|step| step.abs()).sum::<f32>();
    let (gentle, wild) = (steps(0.2), steps(1.0));
    assert!(wild.iter().sum::<f32>().abs() < 0.08 * size(&wild));
    assert!(size(&wild) > 5.0 * size(&gentle) && size(&gentle) > 0.0);
    assert_eq!(size(&steps(0.0)), 0.0);
}

#[test]
fn mutation_reflects_at_bounds_instead_of_sticking() {
    let (mut genome, mut dice, mut values) = (species("oak"), Dice::new(5), Vec::new());
    for _ in 0..20_000 {
        genome = genome.mutate(1.0, &Locks::default(), &mut dice);
        values.push(genome.get("bark_depth").unwrap());
    }
    let share = |low: f32, high: f32| {
        values.iter().filter(|value| (low..=high).contains(*value)).count() as f32
            / values.len() as f32
    };
    assert!(share(0.0, 0.0) + share(1.0, 1.0) < 0.03);
    assert!((share(0.0, 0.5) - 0.5).abs() < 0.05);
}

#[test]
fn children_keep_the_seed_and_what_is_locked_and_are_short_to_write() {
    let (parent, locks) = (
        with(species("cherry"), &[("twist", 137.507_77)]),
        Locks::parse(["Colour", "twist"]).unwrap(),
    );
    for child in mutants(&parent, 1.0, &locks, 50) {
        assert_eq!((child.seed(), child.name()), (parent.seed(), None));
        let changes = child.changes_from(&parent);
        assert!(
            !changes.is_empty()
                && changes
                    .iter()
                    .all(|(gene, _)| gene.group != Group::Colour && gene.name != "twist")
        );
        assert!(
            changes.iter().all(|(gene, _)| child.get(gene.name).unwrap().to_string().len() <= 8)
        );
    }
}

#[test]
fn crossing_draws_on_every_parent() {
    let parents = [20.0, 50.0, 110.0].map(|angle| {
        with(neutral("tree"), &[("branch_angle", angle), ("branch_ratio", angle / 200.0)])
    });
    let cross = |crossing| {
        let mut dice = Dice::new(1);
        let child = |_| {
            recombine(
                &parents[0],
                &[&parents[1], &parents[2]],
                crossing,
                &Locks::default(),
                &mut dice,
            )
        };
        (0..200)
            .map(child)
            .map(|child| {
                (
                    child.get("branch_angle").unwrap() as i32,
                    (child.get("branch_ratio").unwrap() * 200.0).round() as i32,
                )
            })
            .collect::<HashSet<_>>()
    };
    assert_eq!(cross(Crossing::ByGene).len(), 9);
    assert_eq!(cross(Crossing::ByGroup), HashSet::from([(20, 20), (50, 50), (110, 110)]));
    assert!(
        cross(Crossing::Blend).len() > 20
            && cross(Crossing::Blend).iter().all(|(angle, _)| (21..110).contains(angle))
    );
}

#[test]
fn across_plans_the_body_comes_from_one_and_the_coat_from_both() {
    let (coral, oak, mut dice) = (species("red-coral"), species("oak"), Dice::new(2));
    let children: Vec<Genome> = (0..30)
        .map(|_| recombine(&coral, &[&oak], Crossing::ByGene, &Locks::default(), &mut dice))
        .collect();
    for child in &children {
        assert_eq!((child.plan(), child.seed()), (coral.plan(), coral.seed()));
        assert!(
            child
                .genes()
                .all(|(gene, value)| gene.group.is_coat() || coral.get(gene.name) == Some(value))
        );
    }
    for parent in [&coral, &oak] {
        assert!(children.iter().any(|child| child.get("wood_hue") == parent.get("wood_hue")));
    }
}

#[test]
fn the_spline_meets_each_key_smoothly_and_never_overshoots() {
    let keys =
        [0.0, 0.1, 1.0, 1.0, 0.2].map(|depth| with(neutral("tree"), &[("bark_depth", depth)]));
    let at = |position: f32| interpolate(&keys, position).unwrap().from.get("bark_depth").unwrap();
    for (index, key) in keys.iter().enumerate() {
        assert_eq!(&interpolate(&keys, index as f32).unwrap().from, key);
    }
    assert!((0..200).all(|step| at(step as f32 / 100.0) <= at((step + 1) as f32 / 100.0)));
    assert_eq!(at(2.5), 1.0);
    assert!(((at(1.0) - at(0.99)) - (at(1.01) - at(1.0))).abs() < 4e-4);
}

#[test]
fn angles_take_the_short_way_round() {
    let keys = [350.0, 30.0].map(|hue| with(neutral("tree"), &[("leaf_hue", hue)]));
    assert_eq!(interpolate(&keys, 0.5).unwrap().from.get("leaf_hue"), Some(10.0));
}

#[test]
fn every_species_survives_json_and_a_short_code() {
    for one in cultivar::species::all() {
        let code = one.genome.to_code();
        assert_eq!(Genome::from_json(&one.genome.to_json()).unwrap(), one.genome);
        assert_eq!(
            Genome::from_code(&format!(" \"{}\n{}\" ", &code[..40], &code[40..])).unwrap(),
            one.genome
        );
        assert!(code.len() < 400, "{}: {}", one.name, code.len());
        assert!(
            Genome::from_code(&code[..code.len() - 4])
                .unwrap_err()
                .to_string()
                .contains("cut short")
        );
    }
}
