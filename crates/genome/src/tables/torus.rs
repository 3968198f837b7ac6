//! Rings made of rings.

use super::{LENGTH, coat};
use crate::{Gene, plan::Declaration};

pub(crate) const PLAN: Declaration = Declaration {
    about: "The fractal torus: a ring made of smaller rings",
    tables: &[TABLE, coat::TABLE],
    dice: &[
        ("leaves", 0.0, 0.0),
        ("wood_lightness", 0.42, 0.74),
        ("wood_chroma", 0.06, 0.16),
        ("wood_hue", 0.0, 360.0),
        ("dip", 0.6, 1.0),
        ("dip_lightness", 0.5, 0.82),
        ("dip_chroma", 0.06, 0.17),
        ("dip_hue", 0.0, 360.0),
        ("bark_depth", 0.0, 0.0),
        ("bark_marks", 0.0, 0.0),
    ],
};

genes! {
    Shape "Rings" {
        length: LENGTH;
        depth: Gene::new("Depth", "How many times a ring is made of smaller ones")
            .range(0.0, 6.0).dice(2.0, 3.0).integer().neutral(2.0);
        segments: Gene::new("Rings in a ring", "The smaller rings that make up each ring")
            .range(2.0, 64.0).dice(5.0, 13.0).integer().neutral(16.0);
        shrink: Gene::new("Shrink", "How many times smaller each ring is than its parent")
            .range(1.2, 12.0).dice(1.9, 4.2).log().neutral(5.0);
        ring_turn: Gene::new("Ring turn", "How far each ring is turned out of its parent's plane")
            .circle(-180.0).dice(10.0, 90.0).neutral(90.0);
        ring_tilt: Gene::new("Ring tilt", "Tips each ring towards its parent's centre")
            .circle(-180.0).dice(-50.0, 50.0).chance(0.5);
    }
    Shape "Lobes" {
        pulse: Gene::new("Pulse", "Swells and shrinks the rings on the way round")
            .range(0.0, 0.9).dice(0.1, 0.6).chance(0.55);
        lobes: Gene::new("Lobes", "Waves of size and colour on the way round")
            .range(1.0, 12.0).dice(1.0, 5.0).integer().neutral(1.0);
        wobble: Gene::new("Wobble", "Turns each ring a little at random")
            .degrees().range(0.0, 90.0).dice(2.0, 16.0).chance(0.25);
    }
    Wood "Hose" {
        hose: Gene::new("Thickness", "The hose's radius as a share of its ring's")
            .range(0.005, 0.6).dice(0.045, 0.22).log().neutral(0.1);
    }
    Colour "Colour by position" {
        inner_colour: Gene::new("Inner colouring", "Colours by place in the smallest ring instead of the largest");
    }
}
