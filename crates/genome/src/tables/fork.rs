//! The workshop tree of two-way forks.

use super::{LENGTH, coat, habit, wood};
use crate::{Gene, gene::Needs, plan::Declaration};

pub(crate) const PLAN: Declaration = Declaration {
    about: "The workshop tree: two-way forks in three styles",
    tables: &[TABLE, habit::TABLE, wood::TABLE, coat::TABLE],
    dice: &[("leaves", 4.0, 9.0), ("leaf_size", 0.02, 0.042), ("leaf_reach", 0.1, 0.4)],
};

const WANDER: Needs = Needs::Choice("style", &["wander"]);

genes! {
    Shape "Forks" {
        length: LENGTH;
        style: Gene::new("Style", "How the two children of a fork point")
            .choice(&["spherical", "wander", "alternate"]);
        depth: Gene::new("Branching depth", "Forks between the trunk and a tip")
            .range(0.0, 20.0).dice(8.0, 11.0).integer().neutral(8.0);
        ratio: Gene::new("Branch length", "Each branch as a share of its parent")
            .range(0.2, 1.0).dice(0.7, 0.85).neutral(0.75);
        ratio_spread: Gene::spread("Uneven branches", 0.4, 0.12);
        angle: Gene::new("Fork angle", "The angle between the two children")
            .degrees().range(0.0, 180.0).dice(28.0, 62.0).neutral(50.0);
        angle_spread: Gene::spread("Uneven angles", 60.0, 18.0).degrees();
        lean: Gene::new("Lean apart", "How far the children lean to the front and back")
            .degrees().range(0.0, 180.0).dice(0.0, 45.0).when(Needs::Choice("style", &["spherical", "wander"]));
        trunk_length: Gene::new("Trunk length", "Scales the trunk alone")
            .range(0.05, 10.0).dice(0.6, 1.5).log().neutral(1.0);
        droop: Gene::new("Droop", "Bends the outer branches down, or up if below 0")
            .range(-1.0, 1.0).dice(-0.4, 0.4);
    }
    Shape "Wandering" {
        wander_least: Gene::new("Least wander", "The smallest random bend of a child")
            .degrees().range(0.0, 90.0).dice(5.0, 15.0).neutral(10.0).when(WANDER);
        wander_most: Gene::new("Most wander", "The largest random bend of a child")
            .degrees().range(0.0, 90.0).dice(16.0, 36.0).neutral(20.0).when(WANDER);
        wander_length: Gene::new("Wandering length", "The most that a child is longer or shorter at random")
            .range(0.0, 0.8).dice(0.05, 0.3).neutral(0.15).when(WANDER);
    }
}
