//! The genes that each trait moves together. A trait has several routes, so that siblings who go
//! the same way still differ. Each is written at the size of one bold step.

use cultivar_genome::Plan;

/// A change to one gene, or to the five of the crown's outline from the base up.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// By this much, but not past the limit, which is where plants stop being handsome. On a log
    /// scale, and for `leaves`, the amount is the log of a factor.
    By(&'static str, f32, f32),
    /// The same, mirrored for a plant that already tends to the left.
    Aside(&'static str, f32, f32),
    /// This share of the way back to neutral.
    Fade(&'static str, f32),
    /// To this value, whatever the size of the step.
    Set(&'static str, f32),
    /// By the logs of these factors.
    Widths([f32; 5]),
    /// To the side that the plant tends to.
    Offsets([f32; 5]),
    FadeOffsets(f32),
}
use Move::{Aside, By, Fade, FadeOffsets, Offsets, Set, Widths};

pub(crate) const WIDTHS: [&str; 5] =
    ["width_base", "width_lower", "width_middle", "width_upper", "width_top"];
pub(crate) const OFFSETS: [&str; 5] =
    ["offset_base", "offset_lower", "offset_middle", "offset_upper", "offset_top"];

pub(super) struct Route {
    /// The one plan that it is for. With none, it is for any that has its genes.
    plan: Option<&'static str>,
    pub moves: &'static [Move],
}

impl Route {
    /// Whether it moves the crown's tiers past each other so far that hanging strands would slant.
    pub fn shears(&self) -> bool {
        self.moves.iter().any(|one| matches!(one, Widths(by) | Offsets(by) if by[4] - by[0] > 0.3))
    }

    pub fn suits(&self, plan: Plan) -> bool {
        let has = |one: &Move| {
            let name = match one {
                By(name, ..) | Aside(name, ..) | Fade(name, _) | Set(name, _) => name,
                Widths(_) => WIDTHS[0],
                Offsets(_) | FadeOffsets(_) => OFFSETS[0],
            };
            plan.genes().iter().any(|gene| gene.name == name)
        };
        self.plan.map_or_else(|| self.moves.iter().all(has), |name| name == plan.name())
    }
}

macro_rules! routes {
    ($($name:ident { $($plan:tt: $($one:expr),+;)+ })+) => {
        $(pub(super) const $name: &[Route] = &[$(Route { plan: routes!(@ $plan), moves: &[$($one),+] }),+];)+
    };
    (@ any) => { None };
    (@ $plan:ident) => { Some(stringify!($plan)) };
}

routes! {
    WIDER {
        any: Widths([0.42; 5]);
        tree: By("reach", 0.16, 2.2), By("cutoff", 0.12, 0.12), By("branch_angle", 12.0, 92.0), By("lift", -0.14, 0.0),
            By("fork_angle", 7.0, 36.0), By("bare_trunk", -0.06, 0.04), Widths([0.2; 5]);
        tree: By("stem_ratio", -0.035, 0.76), By("reach", 0.14, 2.2), By("flat_top", 0.15, 0.5), Widths([0.24; 5]);
        fork: By("angle", 15.0, 80.0), Widths([0.24; 5]);
        turtle: By("first_turn", 14.0, 75.0), Widths([0.3; 5]);
        coral: By("fan", 20.0, 100.0), By("light", -0.15, 0.0), Widths([0.2; 5]);
    }
    NARROWER {
        any: Widths([-0.48; 5]), FadeOffsets(0.3);
        tree: By("branch_angle", -15.0, 32.0), By("lift", 0.18, 0.6), By("fork_angle", -9.0, 12.0), Fade("lean", 0.4),
            Widths([-0.3; 5]);
        tree: By("reach", -0.12, 0.8), By("cutoff", -0.06, 0.05), By("stem_ratio", 0.02, 0.9), By("flat_top", -0.3, 0.0),
            Fade("lean", 0.4), Widths([-0.3; 5]);
        fork: By("angle", -12.0, 20.0), Widths([-0.25; 5]);
        turtle: By("first_turn", -12.0, 18.0), Widths([-0.3; 5]);
        coral: By("fan", -16.0, 16.0), By("light", 0.3, 0.9), Widths([-0.2; 5]);
    }
    TALLER_TRUNK {
        tree: By("bare_trunk", 0.22, 0.6), By("upright", 0.12, 0.5), By("leaf_size", -0.1, 0.01), Widths([0.1; 5]);
        tree: By("bare_trunk", 0.17, 0.6), By("lift", 0.12, 0.35), By("branch_angle", -6.0, 45.0), Widths([0.14; 5]);
        fork: By("trunk_length", 0.75, 4.0);
        turtle: By("second_ratio", -0.07, 0.62), By("first_ratio", -0.04, 0.35), By("cutoff", -0.4, 0.01), Widths([0.15; 5]);
        coral: By("holdfast", 1.1, 4.0);
    }
    SHORTER_TRUNK {
        tree: By("bare_trunk", -0.24, 0.0), By("lift", -0.1, -0.05), By("branch_angle", 8.0, 85.0), Widths([0.12, 0.05, 0.0, 0.0, 0.0]);
        tree: By("bare_trunk", -0.2, 0.0), By("stem_ratio", 0.04, 0.9), By("branch_ratio", -0.04, 0.42), By("cutoff", 0.15, 0.11),
            By("branch_angle", 12.0, 85.0);
        fork: By("trunk_length", -0.9, 0.25);
        turtle: By("second_ratio", 0.05, 0.9), By("first_ratio", -0.05, 0.4), By("first_turn", 14.0, 75.0), By("cutoff", 0.2, 0.07);
        coral: By("holdfast", -1.0, 0.15);
    }
    STOUTER {
        any: By("thickness", 0.62, 0.095), By("bottle", 0.08, 1.0);
        any: By("thickness", 0.48, 0.095), By("bottle", 0.25, 1.4), By("flare", 0.15, 1.0);
        tree: By("thickness", 0.58, 0.095), By("pipe_power", -0.05, 1.8), By("bottle", 0.1, 1.0), By("bare_trunk", 0.04, 0.15);
        torus: By("hose", 0.7, 0.4);
    }
    SLIMMER {
        any: By("thickness", -0.55, 0.005), Fade("bottle", 0.6);
        torus: By("hose", -0.75, 0.02);
    }
    SWOLLEN {
        tree: By("bottle", 1.1, 2.6), By("flare", -0.6, 0.1), By("bare_trunk", 0.14, 0.3), Fade("taper", 0.8);
        tree: By("bottle", 0.9, 2.6), By("flare", -0.6, 0.1), By("bare_trunk", 0.18, 0.3), By("thickness", 0.2, 0.05),
            By("upright", 0.2, 0.6), Fade("taper", 0.8);
        fork: By("bottle", 1.1, 2.6), By("flare", -0.6, 0.1), By("trunk_length", 0.3, 1.5), Fade("taper", 0.8);
        turtle: By("bottle", 1.2, 2.6), By("flare", -0.6, 0.1), Fade("taper", 0.8);
    }
    WEEPING {
        tree: By("droop", 0.6, 0.95), By("twig_length", 0.85, 6.0), By("cutoff", 0.12, 0.1), By("leaf_droop", 0.5, 1.0),
            By("lift", 0.15, 0.35), By("bare_trunk", 0.07, 0.22), By("flatten", -0.5, 0.0), By("leaf_reach", 0.1, 0.25);
        tree: By("droop", 0.5, 0.9), By("lift", -0.2, -0.3), By("twig_length", 0.45, 4.0), By("bare_trunk", 0.1, 0.28),
            By("leaf_droop", 0.4, 1.0), By("flatten", -0.4, 0.0);
        tree: By("veil", 0.4, 0.6), By("droop", 0.3, 0.6), By("twig_length", 0.7, 4.5), By("leaf_droop", 0.5, 1.0),
            By("bare_trunk", 0.07, 0.22), By("flatten", -0.4, 0.0);
        fork: By("droop", 0.65, 1.0), By("leaf_droop", 0.5, 1.0), By("trunk_length", 0.2, 1.6);
        coral: By("light", -0.4, -0.45), By("bend", 12.0, 35.0), By("holdfast", 0.7, 2.6);
    }
    UPSWEPT {
        tree: By("droop", -0.45, -0.6), By("lift", 0.25, 0.65), By("twig_length", -0.6, 1.2), By("flatten", -0.5, 0.0),
            By("leaf_droop", -0.4, -0.2), By("flat_top", -0.3, 0.0), Fade("veil", 0.9), Widths([0.1; 5]);
        tree: By("droop", -0.55, -0.7), By("branch_angle", -8.0, 40.0), By("flatten", -0.6, 0.0), By("leaf_droop", -0.4, -0.2),
            Fade("veil", 0.9), Widths([0.08; 5]);
        fork: By("droop", -0.7, -1.0), By("leaf_droop", -0.4, -0.2);
        coral: By("light", 0.55, 1.0), By("fan", 12.0, 90.0);
    }
    FLAT_TOPPED {
        tree: By("flat_top", 0.75, 1.0), By("flatten", 0.3, 0.7), By("crown", 0.4, 1.2), By("rounding", -0.3, 0.1),
            Widths([-0.2, -0.12, 0.0, 0.12, 0.25]);
        tree: By("flat_top", 0.7, 1.0), By("forking", 0.3, 0.8), By("crown", 0.5, 1.3), By("branch_angle", -10.0, 46.0),
            By("rounding", -0.5, 0.0), By("bare_trunk", 0.05, 0.2), Widths([-0.1, -0.05, 0.05, 0.15, 0.25]);
        fork: By("droop", 0.15, 0.3), Widths([-0.1, -0.1, 0.0, 0.35, 0.85]);
        turtle: Widths([-0.1, -0.1, 0.0, 0.4, 0.9]);
        coral: Widths([-0.1, -0.1, 0.0, 0.3, 0.75]);
    }
    POINTED {
        any: Widths([-0.08, -0.06, -0.16, -0.45, -0.95]);
        tree: By("crown", -0.5, 0.2), By("flat_top", -0.7, 0.0), By("forking", -0.6, 0.0), By("rounding", -0.3, 0.2),
            By("upright", 0.3, 0.7), Fade("curl_spread", 0.5), By("cutoff", -0.12, 0.05), Widths([0.0, 0.0, -0.1, -0.3, -0.6]);
    }
    VASE {
        any: Widths([-0.7, -0.5, -0.15, 0.18, 0.35]);
        tree: By("forking", 0.45, 0.9), By("branch_angle", -16.0, 38.0), By("crown", 0.3, 1.2), By("lift", 0.1, 0.3),
            By("cutoff", 0.1, 0.1), Widths([-0.35, -0.25, -0.05, 0.12, 0.2]);
    }
    SKIRTED {
        any: Widths([0.35, 0.25, -0.05, -0.28, -0.3]);
        tree: By("branch_angle", 16.0, 95.0), By("lift", -0.14, -0.05), By("crown", -0.3, 0.4), By("forking", -0.4, 0.0),
            Widths([0.25, 0.15, -0.05, -0.2, -0.2]);
    }
    LEANING {
        any: Offsets([0.08, 0.17, 0.26, 0.34, 0.42]);
        tree: Aside("lean", 15.0, 30.0), By("upright", -0.15, 0.1), Offsets([0.03, 0.06, 0.09, 0.12, 0.15]);
        any: Offsets([0.05, 0.13, 0.25, 0.38, 0.54]);
    }
    UPRIGHT {
        tree: Fade("lean", 0.9), FadeOffsets(0.9), By("upright", 0.3, 0.8), Fade("curl", 0.4), Fade("wind", 0.3);
        any: Offsets([-0.06, -0.13, -0.2, -0.26, -0.32]);
    }
    WINDSWEPT {
        any: Aside("wind", 0.68, 1.0);
        tree: Aside("wind", 0.62, 1.0), Aside("lean", 7.0, 20.0), By("flat_top", 0.3, 0.7), By("reach", 0.08, 1.8);
        any: Aside("wind", 0.6, 1.0), Widths([0.1, 0.15, 0.2, 0.2, 0.2]);
    }
    BALANCED {
        any: Fade("wind", 0.9), FadeOffsets(0.5);
        coral: Fade("wind", 0.9), Fade("current", 0.9), Fade("swirl", 0.9);
    }
    GNARLED {
        tree: By("curl_spread", 15.0, 42.0), By("branch_angle_spread", 5.0, 20.0), By("upright", 0.15, 0.55), By("thickness", 0.15, 0.04);
        tree: Aside("curl", 24.0, 46.0), By("curl_spread", 6.0, 30.0), By("upright", 0.2, 0.55), By("thickness", 0.15, 0.04);
        turtle: By("wobble", 14.0, 34.0), By("second_turn", -14.0, -36.0);
        coral: By("wobble", 20.0, 50.0), By("light", 0.15, 0.5);
        coral: By("wave", 24.0, 55.0), By("wave_steps", -0.3, 6.0);
    }
    STRAIGHTER {
        tree: Fade("curl_spread", 0.75), Fade("curl", 0.8), Fade("branch_angle_spread", 0.3);
        turtle: Fade("wobble", 0.8), By("second_turn", 12.0, 0.0);
        coral: Fade("wobble", 0.8), Fade("wave", 0.8);
    }
    TIERED {
        tree: By("flatten", 0.85, 1.0), By("branch_angle", 24.0, 88.0), Fade("lift", 0.9), Fade("droop", 0.9), Fade("veil", 1.0), Fade("angle_by_height", 0.8),
            By("angle_by_order", -24.0, -28.0), By("leaf_droop", -0.4, -0.2), By("forking", -0.6, 0.0), By("rounding", -0.3, 0.3),
            Fade("twig_length", 0.8), Fade("curl_spread", 0.55), By("upright", 0.2, 0.6), Widths([-0.1; 5]);
        tree: By("flatten", 0.9, 1.0), By("branch_angle", 28.0, 90.0), Fade("lift", 0.9), Fade("droop", 0.9), Fade("veil", 1.0), Fade("angle_by_height", 0.9),
            By("angle_by_order", -24.0, -28.0), By("leaf_droop", -0.4, -0.2), By("forking", -0.8, 0.0), By("flat_top", 0.35, 0.55),
            Fade("twig_length", 0.8), Fade("curl_spread", 0.65), By("bare_trunk", 0.06, 0.15), By("crown", -0.2, 0.7);
    }
    AIRIER {
        tree: By("leaves", -0.75, 0.25), By("cutoff", 0.1, 0.12), By("leaf_reach", -0.1, 0.0);
        tree: By("leaves", -0.4, 0.25), By("cutoff", 0.25, 0.13);
        fork: By("leaves", -0.6, 0.5), By("depth", -1.0, 7.0);
        turtle: By("leaves", -0.6, 0.5), By("cutoff", 0.25, 0.1);
        coral: By("levels", -1.0, 3.0), By("thickness", -0.2, 0.008), By("leaves", -0.6, 0.2);
        torus: By("hose", -0.4, 0.02), By("segments", -3.0, 4.0), By("leaves", -0.6, 0.3);
    }
    DENSER {
        tree: By("leaves", 0.7, 16.0), By("leaf_reach", 0.1, 0.4), By("cutoff", -0.1, 0.045);
        tree: By("leaves", 0.35, 16.0), By("whorl", 1.0, 4.0), By("cutoff", -0.12, 0.045), By("pipe_power", 0.04, 2.3);
        fork: By("leaves", 0.5, 16.0), By("depth", 1.0, 12.0);
        turtle: By("leaves", 0.6, 16.0), By("cutoff", -0.3, 0.02), By("leaf_reach", 0.1, 0.4);
        coral: By("levels", 1.0, 10.0), By("ways", 0.25, 3.0), By("leaves", 0.6, 8.0);
        torus: By("hose", 0.35, 0.3), By("segments", 3.0, 22.0), By("leaves", 0.6, 8.0);
    }
    MORE_TRUNKS {
        tree: By("trunks", 2.0, 8.0), By("cutoff", 0.2, 0.12), By("thickness", -0.3, 0.009), By("upright", -0.25, 0.1), By("forking", -0.4, 0.1),
            By("fork_angle", 8.0, 26.0), By("fork_angle", -20.0, 30.0), By("reach", -0.1, 1.0), Fade("lean", 0.7), Fade("bottle", 0.7);
        tree: By("trunks", 1.0, 8.0), By("cutoff", 0.12, 0.12), By("thickness", -0.2, 0.009), By("upright", -0.25, 0.12), By("bare_trunk", 0.08, 0.2),
            By("fork_angle", 10.0, 30.0), By("fork_angle", -20.0, 32.0), By("forking", -0.3, 0.1), Fade("lean", 0.7);
        coral: By("fronds", 2.0, 7.0), By("levels", -1.0, 5.0), By("thickness", -0.25, 0.007);
    }
    FEWER_TRUNKS {
        tree: By("trunks", -3.0, 1.0), By("cutoff", -0.25, 0.055), By("thickness", 0.35, 0.03), By("whorl", 1.0, 2.0), By("upright", 0.2, 0.4),
            By("flare", 0.5, 0.7), By("reach", 0.1, 1.5);
        coral: By("fronds", -2.0, 1.0), By("levels", 1.0, 8.0), By("thickness", 0.25, 0.035);
    }
    MORE_RINGS {
        torus: By("segments", 6.0, 30.0), By("shrink", 0.15, 6.0);
        torus: By("depth", 1.0, 3.0), By("segments", -5.0, 9.0), By("hose", 0.2, 0.2);
    }
    FEWER_RINGS {
        torus: By("segments", -6.0, 5.0), By("hose", 0.3, 0.3);
        torus: By("segments", -9.0, 6.0), By("shrink", -0.1, 2.4), By("hose", 0.3, 0.3);
        torus: By("depth", -1.0, 1.0), By("hose", -0.15, 0.04);
    }
    LARGER_RINGS {
        torus: By("shrink", -0.45, 1.5), By("hose", -0.4, 0.025);
        torus: By("shrink", -0.4, 1.5), By("hose", -0.3, 0.025), By("segments", -3.0, 5.0);
    }
    FINER_RINGS {
        torus: By("shrink", 0.6, 7.0), By("hose", 0.8, 0.45);
        torus: By("shrink", 0.6, 7.0), By("hose", 0.65, 0.45), By("segments", 3.0, 24.0);
    }
    LOBED {
        torus: By("pulse", 0.5, 0.7), Set("lobes", 1.0), By("hose", 0.15, 0.25);
        torus: By("pulse", 0.5, 0.7), Set("lobes", 2.0), By("hose", 0.15, 0.25);
        torus: By("pulse", 0.5, 0.7), Set("lobes", 3.0), By("hose", 0.15, 0.25);
        torus: By("pulse", 0.5, 0.7), Set("lobes", 4.0), By("hose", 0.15, 0.25);
    }
    ROUNDER {
        torus: Fade("pulse", 0.9), By("segments", 3.0, 14.0), Fade("wobble", 0.8);
    }
    EDGE_ON {
        torus: By("ring_turn", 45.0, 90.0);
        torus: By("ring_tilt", 45.0, 80.0);
    }
    FACE_ON {
        torus: Fade("ring_tilt", 0.9), By("ring_turn", -55.0, 0.0);
    }
    FINER_LEAVES {
        any: By("leaf_size", -0.5, 0.007), By("leaves", 0.85, 20.0);
    }
    LARGER_LEAVES {
        any: By("leaf_size", 0.58, 0.07), By("leaves", -0.95, 0.3);
    }
    SPRAYS {
        any: Set("spray", 16.0), By("leaf_size", 0.35, 0.03), By("leaves", -0.5, 0.3);
    }
    SINGLE_LEAVES {
        any: Set("spray", 0.0);
    }
    NEEDLES {
        any: Set("leaf_shape", 1.0), Set("leaf_width", 1.8), Set("blossom", 0.0), By("leaves", 0.6, 14.0), By("leaf_size", 0.2, 0.02);
    }
    BROAD_LEAVES {
        any: Set("leaf_shape", 0.0), Set("leaf_width", 1.0), By("leaves", -0.6, 0.3);
        any: Set("leaf_shape", 3.0), Set("leaf_width", 1.0), By("leaves", -0.8, 0.3);
    }
    BARE {
        tree: Set("leaves", 0.0), By("cutoff", -0.12, 0.045), By("pipe_power", 0.05, 2.15);
        any: Set("leaves", 0.0);
    }
    IN_LEAF {
        tree: Set("leaves", 3.5), By("cutoff", 0.15, 0.06);
        fork: Set("leaves", 5.0);
        turtle: Set("leaves", 5.0);
        coral: Set("leaves", 4.0), Set("leaf_size", 0.045), Set("leaf_reach", 0.2);
        torus: Set("leaves", 1.5), Set("leaf_size", 0.04), Set("leaf_reach", 0.5);
    }
    IN_BLOSSOM {
        any: By("blossom", 0.9, 1.0), Set("berries", 0.0), Set("bloom_lightness", 0.85), Set("bloom_chroma", 0.08), Set("bloom_hue", 355.0);
        any: By("blossom", 0.75, 1.0), Set("berries", 0.0), Set("bloom_lightness", 0.72), Set("bloom_chroma", 0.16), Set("bloom_hue", 345.0);
        any: By("blossom", 0.85, 1.0), Set("berries", 0.0), Set("bloom_lightness", 0.68), Set("bloom_chroma", 0.13), Set("bloom_hue", 300.0);
        any: By("blossom", 0.92, 1.0), Set("berries", 0.0), Set("bloom_lightness", 0.92), Set("bloom_chroma", 0.04), Set("bloom_hue", 5.0);
    }
    NO_BLOSSOM {
        any: Set("blossom", 0.0);
    }
    PALER_BARK {
        any: By("wood_lightness", 0.3, 0.9), By("wood_chroma", -0.02, 0.015), By("bark_marks", 0.4, 0.6);
        any: By("wood_lightness", 0.22, 0.85);
    }
    DARKER_BARK {
        any: By("wood_lightness", -0.22, 0.24);
    }
}

#[cfg(test)]
mod tests {
    use crate::Trait;
    use cultivar_genome::Plan;

    #[test]
    fn a_route_for_one_plan_names_only_its_genes() {
        for plan in Plan::all() {
            for route in Trait::all().flat_map(|one| one.routes(plan)) {
                assert!(
                    super::Route { plan: None, ..*route }.suits(plan),
                    "{plan:?} {:?}",
                    route.moves
                );
            }
        }
    }
}
