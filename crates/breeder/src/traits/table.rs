use super::{
    pigment,
    routes::{self, Route},
};
use crate::measure::{Measure, Measures};
use cultivar_genome::{Plan, text::same_name};
use std::fmt;

/// What a trait is about. A litter has a share of cells for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Form,
    Foliage,
    Colour,
    Seed,
}

/// What counts as going a trait's way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    /// A measure, and 1 for more of it or -1 for less.
    Along(Measure, f32),
    /// Towards a lightness, chroma and hue.
    Hue([f32; 3]),
    Seed,
}

pub(super) struct Row {
    name: &'static str,
    /// What someone who keeps picking it likes.
    liking: &'static str,
    about: &'static str,
    kind: Kind,
    way: Way,
    /// How readily it is offered unasked, from 0 to 1.
    appeal: f32,
    routes: &'static [Route],
    /// Until its measure has passed this value, the name would say too much, and this is said.
    until: Option<(f32, &'static str)>,
}

impl Row {
    const fn new(name: &'static str, liking: &'static str, about: &'static str) -> Self {
        Self {
            name,
            liking,
            about,
            kind: Kind::Form,
            way: Way::Seed,
            appeal: 0.5,
            routes: &[],
            until: None,
        }
    }

    const fn more(self, measure: Measure, routes: &'static [Route]) -> Self {
        Self { way: Way::Along(measure, 1.0), routes, ..self }
    }

    const fn less(self, measure: Measure, routes: &'static [Route]) -> Self {
        Self { way: Way::Along(measure, -1.0), routes, ..self }
    }

    const fn hue(name: &'static str, nearer: &'static str, lch: [f32; 3]) -> Self {
        let row = Self::new(name, name, "Foliage of this colour, or wood where there is none");
        Self { way: Way::Hue(lch), kind: Kind::Colour, until: Some((0.0, nearer)), ..row }
    }

    const fn kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    const fn appeal(self, appeal: f32) -> Self {
        Self { appeal, ..self }
    }

    const fn until(self, value: f32, word: &'static str) -> Self {
        Self { until: Some((value, word)), ..self }
    }
}

#[rustfmt::skip]
const TABLE: &[Row] = {
    use {Kind::*, Measure::*, routes::*};
    &[
        Row::new("wider", "wide", "Wider for its height").more(Width, WIDER).appeal(1.0),
        Row::new("narrower", "narrow", "Narrower for its height").less(Width, NARROWER).appeal(1.0),
        Row::new("taller-trunk", "tall trunks", "More bare trunk below the crown").more(Trunk, TALLER_TRUNK).appeal(0.8),
        Row::new("shorter-trunk", "low crowns", "A crown that starts nearer the ground").less(Trunk, SHORTER_TRUNK),
        Row::new("stouter", "stout", "A thicker trunk and limbs").more(Girth, STOUTER).appeal(1.0),
        Row::new("slimmer", "slim", "A thinner trunk and limbs").less(Girth, SLIMMER).appeal(0.35),
        Row::new("swollen", "swollen trunks", "A trunk like a bottle, as in baobab").more(Belly, SWOLLEN).appeal(0.4),
        Row::new("weeping", "weeping", "Twigs that hang down").more(Hang, WEEPING).appeal(0.9).until(0.1, "less upswept"),
        Row::new("upswept", "upswept", "Twigs that reach for the sky").less(Hang, UPSWEPT).appeal(0.6).until(-0.3, "less weeping"),
        Row::new("flat-topped", "flat tops", "A crown that is broad at its top").more(Top, FLAT_TOPPED).appeal(0.8).until(0.73, "broader top"),
        Row::new("pointed", "pointed", "A crown that narrows to a tip").less(Top, POINTED).appeal(0.7).until(0.43, "narrower top"),
        Row::new("vase", "vases", "A crown that opens upwards").more(Vase, VASE).appeal(0.7).until(1.15, "fuller above"),
        Row::new("skirted", "skirted", "A crown that is widest low down").less(Vase, SKIRTED).appeal(0.25).until(0.8, "fuller below"),
        Row::new("leaning", "leaning", "Tilted to one side").more(Lean, LEANING).appeal(0.9),
        Row::new("upright", "upright", "Standing over its foot").less(Lean, UPRIGHT).appeal(0.6).until(9.0, "more upright"),
        Row::new("windswept", "windswept", "A crown combed to one side").more(Sweep, WINDSWEPT).appeal(1.0).until(0.3, "one-sided"),
        Row::new("balanced", "balanced", "A crown that spreads evenly to both sides").less(Sweep, BALANCED).until(0.2, "less swept"),
        Row::new("gnarled", "gnarled", "Limbs that twist and turn").more(Gnarl, GNARLED).appeal(0.7).until(0.8, "less straight"),
        Row::new("straighter", "straight", "Limbs that keep their line").less(Gnarl, STRAIGHTER).appeal(0.3),
        Row::new("tiered", "tiered", "Level boughs and sprays, as in cedar").more(Tiers, TIERED).appeal(0.7).until(0.72, "level boughs"),
        Row::new("airier", "airy", "More sky through the crown").less(Density, AIRIER),
        Row::new("denser", "dense", "Less sky through the crown").more(Density, DENSER).appeal(0.6),
        Row::new("more-trunks", "many trunks", "More stems from the ground").more(Trunks, MORE_TRUNKS).appeal(0.7),
        Row::new("fewer-trunks", "few trunks", "Fewer stems from the ground").less(Trunks, FEWER_TRUNKS),
        Row::new("more-rings", "many rings", "More rings in all").more(Rings, MORE_RINGS).appeal(0.7),
        Row::new("fewer-rings", "few rings", "Fewer rings in all").less(Rings, FEWER_RINGS).appeal(0.9),
        Row::new("larger-rings", "large rings", "Larger rings, which close the hole").more(RingSize, LARGER_RINGS).appeal(1.0),
        Row::new("finer-rings", "fine rings", "Smaller rings, which open the hole").less(RingSize, FINER_RINGS).appeal(1.0),
        Row::new("lobed", "lobed", "Swelling and shrinking on the way round").more(Lobes, LOBED).appeal(1.0),
        Row::new("rounder", "round", "The same all the way round").less(Lobes, ROUNDER),
        Row::new("edge-on", "edge-on rings", "Rings turned out of the picture").more(Twist, EDGE_ON).appeal(0.7),
        Row::new("face-on", "face-on rings", "Rings that lie flat to the eye").less(Twist, FACE_ON).appeal(0.7),
        Row::new("finer-leaves", "fine leaves", "Smaller leaves, and more of them").less(LeafSize, FINER_LEAVES).kind(Foliage).appeal(0.15),
        Row::new("larger-leaves", "large leaves", "Larger leaves, and fewer of them").more(LeafSize, LARGER_LEAVES).kind(Foliage).appeal(0.25),
        Row::new("sprays", "sprays", "Twiglets of true leaves in place of single ones. They show when shaded, and in meshes").more(Sprays, SPRAYS).kind(Foliage).appeal(0.0),
        Row::new("single-leaves", "single leaves", "Plain, single leaves in place of sprays, for a drawn look").less(Sprays, SINGLE_LEAVES).kind(Foliage).appeal(0.0),
        Row::new("needles", "needles", "Needles in place of leaves").more(Needles, NEEDLES).kind(Foliage).appeal(0.1),
        Row::new("broad-leaves", "broad leaves", "Leaves in place of needles").less(Needles, BROAD_LEAVES).kind(Foliage).appeal(0.15),
        Row::new("bare", "bare", "No leaves, as in winter").less(Leaves, BARE).kind(Colour).appeal(0.1),
        Row::new("in-leaf", "leafy", "Leaves on a bare plant").more(Leaves, IN_LEAF).kind(Colour).appeal(0.9),
        Row::new("in-blossom", "blossom", "Flowers in place of leaves").more(Blossom, IN_BLOSSOM).kind(Colour).appeal(0.7),
        Row::new("no-blossom", "no blossom", "Leaves in place of flowers").less(Blossom, NO_BLOSSOM).kind(Colour).appeal(0.8).until(0.05, "less blossom"),
        Row::hue("red", "redder", [0.48, 0.14, 25.0]).appeal(0.7),
        Row::hue("orange", "more orange", [0.63, 0.14, 55.0]).appeal(0.8),
        Row::hue("golden", "yellower", [0.76, 0.14, 93.0]).appeal(0.8),
        Row::hue("green", "greener", [0.5, 0.09, 132.0]).appeal(0.9),
        Row::hue("blue-green", "more blue-green", [0.53, 0.055, 182.0]),
        Row::hue("blue", "bluer", [0.62, 0.11, 252.0]).appeal(0.08),
        Row::hue("purple", "more purple", [0.52, 0.12, 312.0]).appeal(0.2),
        Row::hue("pink", "pinker", [0.76, 0.125, 355.0]).appeal(0.2),
        Row::new("paler", "pale", "A lighter shade of its colour").more(Lightness, &[]).kind(Colour).appeal(0.3),
        Row::new("darker", "dark", "A darker shade of its colour").less(Lightness, &[]).kind(Colour).appeal(0.4),
        Row::new("richer", "rich colour", "A more vivid colour").more(Richness, &[]).kind(Colour).appeal(0.15),
        Row::new("greyer", "muted colour", "A more muted colour").less(Richness, &[]).kind(Colour).appeal(0.15),
        Row::new("paler-bark", "pale bark", "Lighter wood, as in birch").more(BarkLightness, PALER_BARK).kind(Colour).appeal(0.15),
        Row::new("darker-bark", "dark bark", "Darker wood").less(BarkLightness, DARKER_BARK).kind(Colour).appeal(0.1),
        Row::new("new-seed", "new seeds", "Another individual of the same kind").kind(Seed),
    ]
};

/// A way in which a plant can differ from its parent, such as "wider" or "in-blossom".
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trait(usize);

impl Trait {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(Self)
    }

    /// By its name, or by what one [likes](Self::liking) in it.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|one| same_name(name, one.name()) || same_name(name, one.liking()))
    }

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        TABLE[self.0].name
    }

    /// Its name as words.
    pub fn label(self) -> String {
        const HYPHENATED: [&str; 4] = ["flat-topped", "blue-green", "edge-on", "face-on"];
        if HYPHENATED.contains(&self.name()) {
            self.name().into()
        } else {
            self.name().replace('-', " ")
        }
    }

    /// What someone who keeps picking it likes: "stout" for "stouter".
    pub fn liking(self) -> &'static str {
        TABLE[self.0].liking
    }

    /// One line on what it means.
    pub fn about(self) -> &'static str {
        TABLE[self.0].about
    }

    /// "form", "foliage", "colour" or "seed".
    pub fn group(self) -> &'static str {
        ["form", "foliage", "colour", "seed"][self.kind() as usize]
    }

    /// The name of the measure that shows it; none for a new seed.
    pub fn measure(self) -> Option<&'static str> {
        self.along().map(Measure::name)
    }

    /// Whether plants of this plan can be bred towards it.
    pub fn suits(self, plan: Plan) -> bool {
        TABLE[self.0].routes.is_empty() || self.routes(plan).next().is_some()
    }

    /// Whether no plant can go both ways at once.
    pub fn opposes(self, other: Self) -> bool {
        self != other && self.along() == other.along()
    }

    pub(crate) fn kind(self) -> Kind {
        TABLE[self.0].kind
    }

    pub(crate) fn appeal(self) -> f32 {
        TABLE[self.0].appeal
    }

    /// Leaning and windswept trees look much alike in a grid, and a tree that is both is blown flat.
    pub(crate) fn is_akin_to(self, other: Self) -> bool {
        let tilts = |one: Self| matches!(one.along(), Some(Measure::Lean | Measure::Sweep));
        self.along() == other.along() || (tilts(self) && tilts(other))
    }

    pub(crate) fn along(self) -> Option<Measure> {
        match self.way() {
            Way::Along(measure, _) => Some(measure),
            Way::Hue(_) => Some(Measure::Hue),
            Way::Seed => None,
        }
    }

    pub(super) fn way(self) -> Way {
        TABLE[self.0].way
    }

    pub(super) fn until(self) -> Option<(f32, &'static str)> {
        TABLE[self.0].until
    }

    pub(super) fn routes(self, plan: Plan) -> impl Iterator<Item = &'static Route> {
        TABLE[self.0].routes.iter().filter(move |route| route.suits(plan))
    }

    /// Whether it names a hue, and this plant's is near that.
    pub(crate) fn is_hue_of(self, plant: &Measures) -> bool {
        matches!(self.way(), Way::Hue([.., hue]) if hue_gap(plant, hue) < 20.0)
    }

    /// How far one plant is from another in this direction, in clear steps.
    pub(crate) fn progress(self, from: &Measures, to: &Measures) -> f32 {
        let has_leaves = from[Measure::Leaves] * to[Measure::Leaves];
        match self.way() {
            // A plant that sheds its needles has not grown broad leaves.
            Way::Along(Measure::Needles | Measure::Blossom, ..0.0) if has_leaves == 0.0 => 0.0,
            Way::Along(measure, sign) => sign * measure.steps(from[measure], to[measure]),
            Way::Hue([.., hue]) => Measure::Hue.steps(hue_gap(to, hue), hue_gap(from, hue)),
            Way::Seed => f32::from(from.seed != to.seed) * 2.0,
        }
    }
}

/// Degrees from a plant's hue to this one. Grey is a quarter turn from all of them.
pub(super) fn hue_gap(plant: &Measures, hue: f32) -> f32 {
    let gap = pigment::turn(plant[Measure::Hue], hue).abs();
    90.0 + (gap - 90.0) * (plant[Measure::Richness] / 0.06).min(1.0)
}

impl fmt::Debug for Trait {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
