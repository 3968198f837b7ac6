//! Driver tables with accessory functions: branching, colour and repeats.

use crate::support::{Sandbox, assert_mentions, whole};
use cultivar_genome::Genome;

const HEADER: &str = "Dr,dphi+,dphi-,Branch,Branch Angle,Branch Direction,Repeats,Repeat from\n";

fn read(table: &str) -> Genome {
    let (genome, warnings) = Genome::from_table(table.as_bytes()).unwrap();
    assert_eq!(warnings, [""; 0]);
    genome
}

/// Where each segment ends, in order of x and then y.
fn ends(table: &str) -> Vec<(i32, i32)> {
    let skeleton = whole(&read(table));
    let points = skeleton.limbs().iter().flat_map(|limb| &skeleton.points_of(limb)[1..]);
    let mut ends: Vec<_> =
        points.map(|point| point.position.round().as_ivec3()).map(|at| (at.x, at.y)).collect();
    ends.sort();
    ends
}

#[test]
fn with_a_branch_column_no_turn_is_only_a_straight_step() {
    let table = "dr,dphi+,dphi-,Branch\n1,0,0,0\n9,0,0,1\n2,1.5707963,-1.5707963,0\n9,0,0,0\n";
    assert_eq!(ends(table), [(-2, 0), (-2, 2), (0, 1), (0, 2), (2, 0), (2, 2)]);
}

#[test]
fn colours_run_to_255_and_are_multiplied_by_their_light() {
    let skeleton =
        whole(&read("dr,dphi+,R,G,B,L,\n1,0.1,200,100,0,0.5,77\n1,0.1,0,0,0,1,77\n1,1,0,0,0,1,\n"));
    assert_eq!(skeleton.points()[1].colour, [100, 50, 0]);
}

#[test]
fn with_repeats_each_dr_is_a_ratio_and_a_fork_fans_out() {
    // The trunk loads row 0 twice, so it steps 2 and 4. Three branches then step 2 and 1.
    let table = format!("{HEADER}2,0,0,,,,,\n1,0,0,3,1.5707963,R,,\n0.5,0,0,,,,,\n");
    assert_eq!(ends(&table), [(-2, 6), (0, 2), (0, 6), (0, 8), (2, 6)]);

    let turning = |direction: &str| {
        ends(&format!("{HEADER}1,0,0,,,,,\n1,0,0,1,0,{direction},,\n1,1.5707963,-1.5707963,,,,,\n"))
    };
    assert_eq!(turning("R"), [(0, 1), (0, 2), (1, 2)]);
    assert_eq!(turning("l"), [(-1, 2), (0, 1), (0, 2)]);
    assert_eq!(turning("LR"), [(-1, 2), (0, 1), (0, 2), (1, 2)]);
}

#[test]
fn every_branch_takes_its_own_copy_of_the_repeats() {
    // Each level steps twice and forks in two, and each repeat adds a level.
    for repeats in 0..5 {
        let table =
            format!("{HEADER}0.9,0.1,-0.1,,,,,\n1,0,0,1,0,LR,,\n1,0.1,-0.1,,,,{repeats},0\n");
        let forks = (2_usize << repeats) - 1;
        assert_eq!(whole(&read(&table)).segment_count(), 2 * forks + (forks + 1), "{repeats}");
    }
}

#[test]
fn a_bad_accessory_is_named_by_row_and_column() {
    for (rows, parts) in [
        ("1,0,0,,,,,\n1,0,0,2,1,up,,\n1,0,0,,,,,\n", ["row 3, column 6", "L, R or LR"]),
        ("1,0,0,,,,,\n1,0,0,2,1,,,\n1,0,0,,,,,\n", ["row 3, column 6", "L, R or LR"]),
        ("1,0,0,,,,,\n1,0,0,,,,1,7\n", ["row 3, column 8", "0 to 1"]),
        ("1,0,0,1.5,,,,\n1,0,0,,,,,\n", ["row 2, column 4", "whole number"]),
        ("9,0,0,,,,,\n1,0,0,,,,99,0\n", ["row 2, column 1", "ratio"]),
    ] {
        let error = Genome::from_table(format!("{HEADER}{rows}").as_bytes()).unwrap_err();
        assert_mentions(&error.to_string(), &parts);
    }
}

#[test]
fn such_a_table_needs_version_2_and_can_be_bred() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "fan.csv",
        format!("{HEADER}0.8,0.1,-0.1,,,,,\n1,0,0,2,0.6,LR,,\n1,0.1,-0.1,,,,3,0\n"),
    );
    sandbox.ok("new reef.jsonl --from fan.csv --size 4 --seed 1");
    assert!(sandbox.text("reef.jsonl").lines().next().unwrap().contains("\"version\":2"));
    let (table, child) = (sandbox.genome("fan.csv"), sandbox.genome("reef.jsonl@3"));
    assert!(table.to_json().contains("\"version\": 2"));
    assert!(child.drivers() == table.drivers() && whole(&child).points() != whole(&table).points());
    assert_eq!((table.format_version(), Genome::from_code(&table.to_code()).unwrap()), (2, table));
}
