//! Oppenheimer's recursive tree, and the genes around it that make it a real one.

use super::{LENGTH, coat, habit, wood};
use crate::{Gene, plan::Declaration};

pub(crate) const PLAN: Declaration = Declaration {
    about: "Oppenheimer's recursive tree: a stem with side branches at every node",
    tables: &[TABLE, habit::TABLE, wood::TABLE, coat::TABLE],
    dice: &[],
};

genes! {
    Shape "Stem" {
        length: LENGTH;
        length_spread: Gene::spread("Uneven joints", 100.0, 0.2).metres().chance(0.0);
        stem_ratio: Gene::new("Stem vigour", "Each length of stem as a share of the one before")
            .range(0.1, 0.98).dice(0.79, 0.87).neutral(0.8);
        stem_ratio_spread: Gene::spread("Uneven stem", 0.3, 0.04);
        curl: Gene::new("Curl", "How far the stem turns at each node")
            .degrees().range(-90.0, 90.0).dice(-6.0, 6.0);
        curl_spread: Gene::spread("Gnarl", 60.0, 18.0).degrees();
        twist: Gene::new("Twist", "How far the stem rolls between nodes; 137.5 is common in nature")
            .circle(-180.0).dice(125.0, 150.0);
        twist_spread: Gene::spread("Uneven twist", 120.0, 30.0).degrees();
    }
    Shape "Branches" {
        branches: Gene::new("Branches", "Side branches at each node")
            .range(0.0, 8.0).dice(1.0, 2.0).integer().neutral(2.0);
        branches_spread: Gene::spread("Uneven count", 3.0, 0.4).chance(0.5);
        branch_ratio: Gene::new("Branch length", "A branch's first length as a share of its parent's")
            .range(0.05, 0.95).dice(0.47, 0.62).neutral(0.4);
        branch_ratio_spread: Gene::spread("Uneven branches", 0.3, 0.09);
        branch_angle: Gene::new("Branch angle", "The angle between a branch and its stem")
            .degrees().range(0.0, 170.0).dice(36.0, 78.0).neutral(60.0);
        branch_angle_spread: Gene::spread("Uneven angles", 60.0, 14.0).degrees();
        angle_by_order: Gene::new("Twig angle", "Added to the angle at each of the first three finer orders")
            .degrees().range(-40.0, 40.0).dice(-10.0, 6.0);
        flatten: Gene::new("Flat sprays", "Spreads side shoots level, as in cedar and beech")
            .dice(0.2, 0.9).chance(0.35);
    }
    Shape "Crown" {
        crown: Gene::new("Crown fullness", "The outline: 0 is a cone, 1 a dome and 2 a column")
            .range(0.0, 2.0).dice(0.0, 1.6);
        reach: Gene::new("Crown width", "Scales the boughs that leave the trunk")
            .range(0.1, 30.0).dice(0.8, 1.6).log().neutral(1.0);
        whorl: Gene::new("Extra boughs", "More branches at each node of the trunk")
            .range(0.0, 8.0).dice(1.0, 3.0).integer();
        stagger: Gene::new("Staggered boughs", "Spaces the boughs evenly up the trunk, instead of in whorls")
            .dice(0.4, 1.0).since(2);
        room: Gene::new("Room seeking", "Leads each limb to its own part of the crown, so that foliage forms masses")
            .dice(0.6, 1.0).since(2);
        spire: Gene::new("Spire", "Grows as a conifer does, with a straight trunk, evenly spaced joints and boughs like fans")
            .dice(0.4, 1.0).since(2);
        dieback: Gene::new("Dieback", "Leaves the lowest boughs and the inner twigs dead and bare")
            .dice(0.2, 0.7).since(2);
        angle_by_height: Gene::new("Top opening", "Added to the boughs' angle towards the top of the trunk")
            .degrees().range(-120.0, 90.0).dice(-35.0, 10.0);
        billow: Gene::new("Billowing", "Fills out the end of each bough into a cloud")
            .dice(0.2, 1.0).chance(0.85);
        rounding: Gene::new("Rounded crown", "Holds back shoots that reach beyond an oval outline")
            .dice(0.3, 1.0).chance(0.7);
        flat_top: Gene::new("Flat top", "Levels off the top of the crown, as in acacia")
            .dice(0.4, 1.0).chance(0.2);
        lift: Gene::new("Bough lift", "Curves the boughs up, or down if below 0")
            .range(-1.0, 1.0).dice(-0.1, 0.35);
    }
    Shape "Trunk" {
        bare_trunk: Gene::new("Bare trunk", "The share of the height that is added below the crown")
            .range(0.0, 0.97).dice(0.0, 0.24);
        lean: Gene::new("Lean", "Tilts the trunk to one side")
            .degrees().range(-180.0, 180.0).dice(-14.0, 14.0).chance(0.3);
        upright: Gene::new("Upright", "How firmly a trunk that strays turns back to the sky")
            .dice(0.15, 0.6);
        forking: Gene::new("Trunk forks", "How readily the trunk splits into rival leaders")
            .dice(0.15, 0.7).chance(0.45);
        trunks: Gene::new("Trunks", "Trunks that rise from the ground")
            .range(1.0, 9.0).dice(2.0, 4.0).integer().neutral(1.0).chance(0.12);
        fork_angle: Gene::new("Fork angle", "How far rival trunks lean apart")
            .degrees().range(0.0, 90.0).dice(14.0, 36.0).neutral(25.0).needs(&["forking", "trunks"]);
        symmetry: Gene::new("Star arms", "Copies of the plant set round its root, as in a snowflake")
            .range(1.0, 12.0).dice(5.0, 8.0).integer().neutral(1.0).chance(0.01);
    }
    Shape "Twigs" {
        cutoff: Gene::new("Twig coarseness", "A shoot shorter than this share of the first ends in a leaf")
            .range(0.001, 1.0).dice(0.06, 0.1).log().neutral(0.03);
        cutoff_spread: Gene::spread("Ragged tips", 0.3, 0.02).chance(0.3);
        orders: Gene::new("Branching depth", "The most times that a branch can branch again")
            .range(0.0, 16.0).dice(3.0, 5.0).integer().neutral(16.0).chance(0.15);
        droop: Gene::new("Droop", "Tropism: bends thin limbs down, or up if below 0")
            .range(-1.0, 1.0).dice(-0.3, 0.45);
        veil: Gene::new("Hanging veils", "Hangs the side shoots from boughs that keep their line, as in spruce")
            .dice(0.0, 0.6).since(2);
        twig_length: Gene::new("Twig length", "Stretches the thinnest shoots")
            .range(0.3, 10.0).dice(0.9, 2.0).log().neutral(1.0);
    }
}
