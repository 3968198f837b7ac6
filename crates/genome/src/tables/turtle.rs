//! The turtle tree, with its closing exercise: more children and a little randomness.

use super::{LENGTH, coat, habit, wood};
use crate::{Gene, plan::Declaration};

pub(crate) const PLAN: Declaration = Declaration {
    about: "The turtle tree: each branch carries children that roll, turn and shrink",
    tables: &[TABLE, habit::TABLE, wood::TABLE, coat::TABLE],
    dice: &[("leaves", 3.0, 8.0), ("leaf_size", 0.018, 0.038)],
};

const fn ratio(label: &'static str) -> Gene {
    Gene::new(label, "Its length as a share of its parent's").range(0.0, 0.97)
}

const fn roll(label: &'static str) -> Gene {
    Gene::new(label, "How far it rolls round its parent").circle(-180.0)
}

const fn turn(label: &'static str) -> Gene {
    Gene::new(label, "How far it then turns aside").circle(-180.0)
}

genes! {
    Shape "Whole tree" {
        length: LENGTH;
        cutoff: Gene::new("Twig coarseness", "A branch no longer than this share of the trunk is not drawn")
            .range(0.001, 0.99).dice(0.035, 0.07).log().neutral(0.1);
        wobble: Gene::new("Wobble", "Random change in every roll and turn")
            .degrees().range(0.0, 60.0).dice(0.0, 12.0);
        unevenness: Gene::new("Uneven branches", "Random change in every length")
            .range(0.0, 0.3).dice(0.0, 0.07);
    }
    Shape "First child" {
        first_ratio: ratio("First length").dice(0.5, 0.7).neutral(0.7);
        first_roll: roll("First roll").dice(-40.0, 40.0);
        first_turn: turn("First turn").dice(25.0, 65.0).neutral(20.0);
    }
    Shape "Second child" {
        second_ratio: ratio("Second length").dice(0.74, 0.87).neutral(0.7);
        second_roll: roll("Second roll").dice(85.0, 150.0);
        second_turn: turn("Second turn").dice(-20.0, 8.0).neutral(-20.0);
    }
    Shape "Third child" {
        third_ratio: ratio("Third length").dice(0.3, 0.55).chance(0.45);
        third_roll: roll("Third roll").dice(130.0, 180.0).needs(&["third_ratio"]);
        third_turn: turn("Third turn").dice(30.0, 70.0).needs(&["third_ratio"]);
    }
}
