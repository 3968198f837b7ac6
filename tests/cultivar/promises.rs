//! What each format version wrote must open, and grow the same plants, in every later one.
//! The files in `tests/data/v1` and `v2`, and the figures here, never change.

use crate::support::{Sandbox, root, whole};
use cultivar_genome::{Dice, Genome, Plan};
use serde_json::Value;

fn kept(version: u32, name: &str) -> std::path::PathBuf {
    root().join(format!("tests/data/v{version}")).join(name)
}

/// FNV-1a over every number of the skeleton. Adding zero makes -0 and 0 the same.
fn hash(genome: &Genome) -> String {
    let (skeleton, mut words) = (whole(genome), Vec::new());
    let colour = |[red, green, blue]: [u8; 3]| u32::from_le_bytes([red, green, blue, 0]);
    for limb in skeleton.limbs() {
        words.extend([limb.parent.unwrap_or(u32::MAX), limb.closed.into()]);
        for point in skeleton.points_of(limb) {
            words.extend(
                (point.position.extend(point.radius) + 0.0)
                    .to_array()
                    .map(f32::to_bits)
                    .into_iter()
                    .chain([colour(point.colour)]),
            );
        }
    }
    for leaf in skeleton.leaves() {
        words.extend(
            [leaf.position, leaf.axis, leaf.side]
                .iter()
                .flat_map(|vector| (*vector + 0.0).to_array().map(f32::to_bits)),
        );
        words.extend([colour(leaf.colour), leaf.limb, leaf.shape as u32]);
    }
    let bytes = words.iter().flat_map(|word| word.to_le_bytes());
    format!(
        "{:016x}",
        bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte))
            .wrapping_mul(0x100_0000_01b3))
    )
}

#[test]
fn kept_files_grow_their_kept_skeletons() {
    for (version, least) in [(1, 30), (2, 20)] {
        let list = std::fs::read_to_string(kept(version, "hashes.txt")).unwrap();
        let line = |line: &str| {
            let source = line.split(' ').next().unwrap();
            let path = kept(version, source);
            let genome = Sandbox::new().genome(&shlex::try_quote(path.to_str().unwrap()).unwrap());
            assert_eq!(genome.format_version(), version, "{source}");
            format!("{source} {}\n", hash(&genome))
        };
        assert!(list.lines().count() >= least);
        let got: String = list.lines().map(line).collect();
        assert!(got == list, "the hashes of version {version} are now\n{got}");
    }
}

#[test]
fn the_kept_population_opens_whole() {
    let (population, notices) = cultivar_population::read(&kept(1, "population.jsonl")).unwrap();
    let (step, keeper) = (population.current(), population.get(6).unwrap());
    assert_eq!(
        (notices.len(), population.individuals().len(), population.steps().len()),
        (0, 11, 4)
    );
    assert_eq!((step.number, step.next, &step.selected[..]), (2, Some(3), &[8][..]));
    assert!(keeper.starred && keeper.picked && keeper.genome.name() == Some("Keeper"));
}

#[test]
fn the_kept_population_of_version_2_opens_with_what_was_asked_and_forgotten() {
    let (population, notices) = cultivar_population::read(&kept(2, "population.jsonl")).unwrap();
    let asked = |step: u32| &population.step(step).unwrap().breeding.as_ref().unwrap().toward;
    assert_eq!((notices.len(), population.individuals().len()), (0, 13));
    assert_eq!(asked(1), &["windswept", "flat-topped"]);
    let forgets: Vec<bool> = population.steps().iter().map(|step| step.forgets).collect();
    assert_eq!(forgets, [false, false, true, false]);
}

#[test]
fn no_gene_is_lost_narrowed_or_given_another_neutral_value() {
    let genes: Vec<Value> = [1, 2]
        .map(|version| std::fs::read_to_string(kept(version, "genes.jsonl")).unwrap())
        .concat()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(genes.len() > 200);
    for old in genes {
        let gene =
            Plan::named(old[0].as_str().unwrap()).unwrap().gene(old[1].as_str().unwrap()).unwrap();
        let value = |value: &Value| {
            gene.parse(&value.as_str().map_or(value.to_string(), String::from)).unwrap()
        };
        assert_eq!(value(&old[2]), gene.neutral, "{old}");
        assert!(old[3].as_array().unwrap().iter().map(value).is_sorted(), "{old}");
    }
}

#[test]
fn the_dice_are_xoshiro256_plus_plus() {
    // Its first outputs from the SplitMix64 seed 0 start 0x53175d61, 0x61da6f3d and 0x5c0fdf91.
    let mut dice = Dice::new(0);
    assert_eq!(
        (dice.seed(), dice.unit(), dice.below(1 << 16)),
        (0x5317_5d61, 0x61_da6f as f32 / 16_777_216.0, 0x5c0f)
    );
}
