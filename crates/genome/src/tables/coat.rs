//! Foliage, colour and bark: the genes that all plans have.
//!
//! Colours are in OKLCH, so that equal steps look equally large.

use crate::{Gene, gene::Needs};

const LEAVES: &[&str] = &["leaves"];
const SHAPES: &[&str] = &[
    "broad", "needle", "frond", "lobed", "oak", "maple", "birch", "ginkgo", "willow", "pinnate",
    "palm", "pine", "fir", "scale",
];
const BLOOM: &[&str] = &["blossom", "berries"];

const fn lightness(label: &'static str) -> Gene {
    Gene::new(label, "From black to white").range(0.1, 1.0)
}

const fn chroma(label: &'static str) -> Gene {
    Gene::new(label, "From grey to vivid").range(0.0, 0.3)
}

const fn hue(label: &'static str) -> Gene {
    Gene::new(label, "25 is red, 95 yellow, 140 green, 250 blue and 350 pink").circle(0.0)
}

genes! {
    Foliage "Leaves" {
        leaves: Gene::new("Leafiness", "Leaves in the cluster on each twig")
            .range(0.0, 24.0).dice(2.5, 6.0).neutral(1.0);
        leaf_shape: Gene::new("Leaf shape", "The outline of one leaf")
            .choice(SHAPES).later_choices(4, 2).chance(0.5).needs(LEAVES);
        spray: Gene::new("Sprays", "When shaded or meshed, each leaf is a twiglet that bears so many more, and smaller. A bare tree keeps the twigs")
            .range(0.0, 120.0).dice(8.0, 24.0).since(2).when(Needs::LeavesOrTree);
        leaf_size: Gene::new("Leaf size", "The length of a leaf, or of a spray, as a share of the plant's size")
            .range(0.002, 0.6).dice(0.012, 0.024).log().neutral(0.015).needs(LEAVES);
        leaf_width: Gene::new("Leaf width", "Widens or narrows the leaf's shape")
            .range(0.1, 4.0).dice(0.7, 1.4).log().neutral(1.0).needs(LEAVES);
        leaf_reach: Gene::new("Inner leaves", "How far back from the tips the limbs bear leaves")
            .dice(0.0, 0.25).needs(LEAVES);
        leaf_angle: Gene::new("Leaf angle", "The angle between a leaf and its twig")
            .degrees().range(0.0, 120.0).dice(35.0, 75.0).needs(LEAVES);
        leaf_droop: Gene::new("Leaf droop", "Hangs the leaves down, or lifts them if below 0")
            .range(-1.0, 2.0).dice(-0.1, 0.6).needs(LEAVES);
        leaf_rows: Gene::new("Leaf rows", "Ranks the leaves in two flat rows instead of a spiral")
            .dice(0.2, 1.0).chance(0.2).needs(LEAVES);
    }
    Foliage "Blossom and berries" {
        blossom: Gene::new("Blossom", "The share of the leaves that are flowers instead")
            .dice(0.15, 1.0).chance(0.14).needs(LEAVES);
        berries: Gene::new("Berries", "The share of the twigs that bear fruit")
            .dice(0.03, 0.25).chance(0.1).needs(LEAVES);
    }
    Colour "Leaf colour" {
        leaf_lightness: lightness("Leaf lightness").dice(0.5, 0.74).neutral(0.6).needs(LEAVES);
        leaf_chroma: chroma("Leaf richness").dice(0.09, 0.16).neutral(0.13).needs(LEAVES);
        leaf_hue: hue("Leaf hue").dice(40.0, 158.0).neutral(135.0).needs(LEAVES);
        leaf_variety: Gene::new("Dappling", "How much the leaves' colour varies from bough to bough")
            .dice(0.15, 0.6).needs(LEAVES);
    }
    Colour "Blossom and berry colour" {
        bloom_lightness: lightness("Bloom lightness").dice(0.62, 0.92).neutral(0.84).needs(BLOOM);
        bloom_chroma: chroma("Bloom richness").dice(0.05, 0.18).neutral(0.09).needs(BLOOM);
        bloom_hue: hue("Bloom hue").dice(290.0, 360.0).neutral(355.0).needs(BLOOM);
    }
    Colour "Wood colour" {
        wood_lightness: lightness("Wood lightness").dice(0.36, 0.58).neutral(0.45);
        wood_chroma: chroma("Wood richness").dice(0.015, 0.06).neutral(0.04);
        wood_hue: hue("Wood hue").dice(35.0, 85.0).neutral(60.0);
    }
    Colour "Tip colour" {
        dip: Gene::new("Dipped tips", "How far down from the tips the limbs take a second colour")
            .dice(0.2, 0.7).chance(0.2);
        dip_lightness: lightness("Tip lightness").dice(0.4, 0.7).neutral(0.6).needs(&["dip"]);
        dip_chroma: chroma("Tip richness").dice(0.05, 0.14).neutral(0.12).needs(&["dip"]);
        dip_hue: hue("Tip hue").dice(20.0, 130.0).neutral(130.0).needs(&["dip"]);
    }
    Bark "Bark" {
        bark_depth: Gene::new("Bark depth", "How deep the furrows are")
            .dice(0.3, 0.9);
        bark_ridges: Gene::new("Bark ridges", "Ridges round a limb")
            .range(2.0, 48.0).dice(10.0, 24.0).integer().neutral(16.0).needs(&["bark_depth"]);
        bark_roughness: Gene::new("Bark wander", "How far Brownian noise pushes the ridges about")
            .dice(0.15, 0.6).neutral(0.3).needs(&["bark_depth"]);
        bark_marks: Gene::new("Bark marks", "Dark dashes across the bark, as on birch and cherry")
            .dice(0.2, 0.9).chance(0.15);
    }
}
