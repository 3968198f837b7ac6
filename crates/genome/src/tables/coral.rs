//! The genetic equation: genes shape its driver and accessory functions.

use super::{LENGTH, coat, habit, wood};
use crate::{Gene, gene::Needs, plan::Declaration};

pub(crate) const PLAN: Declaration = Declaration {
    about: "The genetic equation: coral and seaweed that curve step by step",
    tables: &[TABLE, habit::TABLE, wood::TABLE, coat::TABLE],
    dice: &[
        ("thickness", 0.014, 0.04),
        ("pipe_power", 2.6, 4.5),
        ("leaves", 0.0, 0.0),
        ("links", 1.0, 1.0),
        ("wood_lightness", 0.36, 0.58),
        ("wood_chroma", 0.07, 0.16),
        ("wood_hue", 0.0, 360.0),
        ("dip", 0.5, 1.0),
        ("dip_lightness", 0.62, 0.85),
        ("dip_chroma", 0.07, 0.17),
        ("dip_hue", 0.0, 200.0),
        ("bark_depth", 0.0, 0.3),
        ("bark_marks", 0.0, 0.0),
    ],
};

const NO_TABLE: Needs = Needs::Drivers(false);

genes! {
    Shape "Drivers" {
        length: LENGTH;
        shrink: Gene::new("Vigour", "Each branch's steps as a share of its parent's (dr)")
            .range(0.3, 1.3).dice(0.76, 0.96).neutral(1.0);
        bend: Gene::new("Bend", "How far a branch curves away from its fork (dφ)")
            .degrees().range(-180.0, 180.0).dice(-28.0, 22.0).neutral(25.0).when(NO_TABLE);
        table_gain: Gene::new("Table bend", "Scales the angles of the driver table")
            .range(0.1, 4.0).dice(0.7, 1.4).log().neutral(1.0).when(Needs::Drivers(true));
        swirl: Gene::new("Swirl", "A curve that all branches share (dφ)")
            .degrees().range(-90.0, 90.0).dice(-14.0, 14.0).chance(0.3);
        wave: Gene::new("Waviness", "How far branches snake from side to side")
            .degrees().range(0.0, 90.0).dice(0.0, 24.0);
        wave_steps: Gene::new("Wave length", "Steps in one wave")
            .range(2.0, 100.0).dice(6.0, 18.0).log().neutral(10.0).needs(&["wave"]);
        depth_bend: Gene::new("Roundness", "How far branches fan to the front and back (dθ)")
            .degrees().range(0.0, 90.0).dice(5.0, 40.0).chance(0.75);
        wobble: Gene::new("Wobble", "Random turns along each branch")
            .degrees().range(0.0, 60.0).dice(2.0, 16.0);
    }
    Shape "Forks" {
        levels: Gene::new("Branching depth", "Forks between the root and a tip")
            .range(0.0, 16.0).dice(5.0, 8.0).integer().neutral(6.0).when(NO_TABLE);
        steps: Gene::new("Steps", "Steps from one fork to the next")
            .range(1.0, 40.0).dice(4.0, 6.0).integer().neutral(6.0).when(NO_TABLE);
        ways: Gene::new("Prongs", "Branches at each fork")
            .range(1.0, 8.0).dice(1.8, 2.7).neutral(2.0);
        ways_spread: Gene::spread("Uneven prongs", 3.0, 0.5);
        fan: Gene::new("Fan angle", "The angle between the outermost branches of a fork")
            .degrees().range(0.0, 240.0).dice(35.0, 85.0);
        stagger: Gene::new("Staggered forks", "How much the distance to the next fork varies")
            .dice(0.1, 0.7);
        holdfast: Gene::new("Stalk", "Scales the stem below the first fork")
            .range(0.05, 10.0).dice(0.3, 1.1).log().neutral(1.0);
        fronds: Gene::new("Stems", "Stems that rise from the ground")
            .range(1.0, 12.0).dice(2.0, 4.0).integer().neutral(1.0).chance(0.3);
    }
    Shape "Surroundings" {
        light: Gene::new("Light seeking", "Bends growth up to the light, or away if below 0")
            .range(-1.0, 1.0).dice(0.0, 0.5);
        current: Gene::new("Current", "Sweeps growth to the right, or to the left if below 0")
            .range(-1.0, 1.0).dice(-0.25, 0.25).chance(0.4);
    }
    Wood "Width" {
        swell: Gene::new("Swelling", "Swells each branch between its forks")
            .range(0.0, 3.0).dice(0.1, 0.8).chance(0.4);
    }
}
