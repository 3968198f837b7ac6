//! Skeletons, against figures that other programs produced.

use crate::support::{Sandbox, neutral, root, species, whole, with};
use cultivar_growth::{Growth, MAX_SEGMENTS, grow};
use glam::DVec3;
use serde_json::{Value, json};

fn mean(points: impl ExactSizeIterator<Item = DVec3>) -> DVec3 {
    let count = points.len() as f64;
    points.sum::<DVec3>() / count
}

fn bounds(points: impl Iterator<Item = DVec3>) -> Vec<f64> {
    let (low, high) = points
        .fold((DVec3::MAX, DVec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
    [low.to_array(), high.to_array()].concat()
}

fn figures(skeleton: &Value) -> Value {
    let point =
        |point: &Value| DVec3::from_array([0, 1, 2].map(|axis| point[axis].as_f64().unwrap()));
    let limbs: Vec<Vec<DVec3>> = skeleton["limbs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|limb| limb["points"].as_array().unwrap().iter().map(point).collect())
        .collect();
    if skeleton["limbs"][0]["closed"] == true {
        let centre = |ring: &Vec<DVec3>| mean(ring.iter().copied());
        let normal =
            |ring: &Vec<DVec3>| (ring[0] - centre(ring)).cross(ring[1] - centre(ring)).normalize();
        return json!({
            "rings": limbs.len(),
            "ring_radius": [limbs.iter().map(|ring| ring[0].distance(centre(ring))).sum::<f64>() / limbs.len() as f64],
            "centre_bounds": bounds(limbs.iter().map(centre)),
            "mean_squared_normal": mean(limbs.iter().map(|ring| normal(ring) * normal(ring))).to_array(),
        });
    }
    let segments: Vec<&[DVec3; 2]> = limbs.iter().flat_map(|limb| limb.array_windows()).collect();
    json!({
        "segments": segments.len(),
        "leaves": skeleton["leaves"].as_array().unwrap().len(),
        "total_length": [segments.iter().map(|[a, b]| a.distance(*b)).sum::<f64>()],
        "bounds": bounds(limbs.iter().flatten().copied()),
        "mean_end": mean(segments.iter().map(|[_, end]| *end)).to_array(),
    })
}

#[test]
fn the_reference_figures_hold() {
    let cases: Value = serde_json::from_slice(
        &std::fs::read(root().join("tests/data/reference-cases.json")).unwrap(),
    )
    .unwrap();
    let sandbox = Sandbox::new();
    assert_eq!(cases.as_object().unwrap().len(), 13);
    for (name, case) in cases.as_object().unwrap() {
        let mut genome = case["genome"].clone();
        (genome["format"], genome["version"]) = ("cultivar-genome".into(), 1.into());
        sandbox.write("case.json", genome.to_string());
        sandbox.ok("export case.json -o out.skeleton.json");
        let got = figures(&serde_json::from_slice(&sandbox.read("out.skeleton.json")).unwrap());
        for (figure, want) in case["expect"].as_object().unwrap() {
            let numbers =
                |value: &Value| serde_json::from_value::<Vec<f64>>(value.clone()).unwrap();
            if want.is_array() {
                let slack =
                    1e-3 * numbers(want).iter().fold(0.0, |most: f64, value| most.max(value.abs()));
                assert!(
                    numbers(&got[figure])
                        .iter()
                        .zip(numbers(want))
                        .all(|(got, want)| (got - want).abs() <= slack),
                    "{name} {figure}: {}",
                    got[figure]
                );
            } else {
                assert_eq!(&got[figure], want, "{name} {figure}");
            }
        }
    }
}

#[test]
fn every_limb_starts_on_its_parent_and_no_thicker() {
    for one in cultivar::species::all()
        .iter()
        .filter(|one| one.genome.get("swell").is_none_or(|swell| swell == 0.0))
    {
        let skeleton = whole(&one.genome);
        for limb in skeleton.limbs() {
            let (Some(parent), start) = (limb.parent, skeleton.points_of(limb)[0]) else {
                continue;
            };
            let joint = skeleton
                .points_of(&skeleton.limbs()[parent as usize])
                .iter()
                .find(|point| point.position == start.position);
            assert!(joint.is_some_and(|joint| start.radius <= joint.radius * 1.05), "{}", one.name);
        }
    }
}

#[test]
fn radii_follow_the_pipe_rule() {
    for power in [2.0, 2.3] {
        let skeleton = whole(&with(neutral("tree"), &[("pipe_power", power)]));
        let trunk = skeleton.points_of(&skeleton.limbs()[0]);
        for [node, next] in trunk[1..8].array_windows() {
            let branches = skeleton.limbs()[1..]
                .iter()
                .map(|limb| skeleton.points_of(limb)[0])
                .filter(|start| start.position == node.position);
            let children: f32 = branches.chain([*next]).map(|child| child.radius.powf(power)).sum();
            assert!((children / node.radius.powf(power) - 1.0).abs() < 1e-3);
        }
    }
}

#[test]
fn luck_belongs_to_a_branch_and_not_to_the_order_of_growth() {
    let gnarled = with(
        neutral("tree"),
        &[("curl_spread", 20.0), ("branch_angle_spread", 15.0), ("branches_spread", 0.5)],
    )
    .with_seed(9);
    let points = |genome| {
        whole(genome)
            .points()
            .iter()
            .map(|point| point.position.to_array().map(f32::to_bits))
            .collect::<std::collections::HashSet<_>>()
    };
    let (pruned, reseeded) =
        (with(gnarled.clone(), &[("cutoff", 0.1)]), gnarled.clone().with_seed(10));
    assert!(
        points(&pruned).is_subset(&points(&gnarled))
            && points(&pruned).len() < points(&gnarled).len() / 3
    );
    assert!(points(&reseeded).intersection(&points(&gnarled)).count() < 4);
}

#[test]
fn length_scales_the_whole_plant() {
    for name in crate::support::ONE_OF_EACH_PLAN {
        let genome = species(name);
        let (small, large) = (
            whole(&genome),
            whole(&with(genome.clone(), &[("length", 4.0 * genome.get("length").unwrap())])),
        );
        assert!((large.size() / small.size() - 4.0).abs() < 1e-3, "{name}");
        assert!((large.points()[0].radius / small.points()[0].radius - 4.0).abs() < 1e-3, "{name}");
    }
}

#[test]
fn a_vast_plant_is_grown_evenly_to_the_finest_level_that_fits() {
    let vast = with(
        neutral("tree"),
        &[("stem_ratio", 0.9), ("branch_ratio", 0.8), ("cutoff", 0.001), ("leaves", 0.0)],
    );
    let skeleton = whole(&vast);
    assert!(
        skeleton.is_cut_short()
            && (MAX_SEGMENTS / 4..=MAX_SEGMENTS).contains(&skeleton.segment_count())
    );
    let (low, high) = skeleton.bounds();
    assert!((low.x + high.x).abs() < 0.01 * high.x, "it is lopsided");

    let rings = grow(&with(neutral("torus"), &[("depth", 6.0)]), &Growth::default().within(50_000));
    assert!(rings.is_cut_short() && rings.limbs().len() == 16 * 16 * 16);
}

#[test]
fn growth_towards_a_seed_runs_from_its_own_plant_to_that_seeds() {
    let (palm, growth) = (species("palm"), Growth::default());
    let tip = |plant: cultivar_growth::Skeleton| {
        plant.points_of(&plant.limbs()[0]).last().unwrap().position
    };
    let [start, middle, end] =
        [0.0, 0.5, 1.0].map(|mix| tip(grow(&palm, &growth.towards_seed(99, mix))));
    let (own, other) = (tip(whole(&palm)), tip(whole(&palm.clone().with_seed(99))));
    assert!(start.distance(own) < 1e-3 && end.distance(other) < 1e-3);
    assert!(middle.distance(own) > 1e-2 && middle.distance(other) > 1e-2);
}
