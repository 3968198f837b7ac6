//! Takes a step along a trait: moves its genes, measures the plant, and corrects.

use super::{
    Kind, Trait,
    pigment::{self, Pigment},
    routes::{Move, OFFSETS, WIDTHS},
    table::Way,
};
use crate::{
    look::{ALIKE, Look},
    measure::{CURTAINED, Measure, Measures},
};
use cultivar_genome::{Dice, Gene, Genome, Locks, Scale};

/// The clear steps that a step of size 1 should measure.
pub(crate) const BOLD: f32 = 2.0;
/// A step that measures too small is taken again at up to this many times its size.
const MOST_BOOST: f32 = 1.45;
/// Outlines beyond these look stretched, not grown.
const WIDTH_LIMITS: (f32, f32) = (0.14, 3.2);
const MOST_OFFSET: f32 = 1.1;
/// Less blossom than this does not show in a thumbnail, and would creep in unseen.
const LEAST_BLOSSOM: f32 = 0.25;

/// A step that can be taken from any plant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub toward: Trait,
    /// 1 is bold.
    pub size: f32,
    /// Chooses the route, and all else that is left to chance.
    pub luck: u64,
}

/// Changes a genome, but for its locked genes.
pub(crate) struct Editor<'a> {
    pub genome: Genome,
    locks: &'a Locks,
}

/// Whether equal factors of this gene are equal changes.
pub(crate) fn multiplies(gene: &Gene) -> bool {
    gene.scale == Scale::Log || gene.name == "leaves"
}

impl<'a> Editor<'a> {
    pub fn new(genome: &Genome, locks: &'a Locks) -> Self {
        Self { genome: genome.clone().with_name(""), locks }
    }

    pub fn change(&mut self, name: &str, to: impl FnOnce(&Gene, f32) -> f32) {
        let found = self.genome.genes().find(|(gene, _)| gene.name == name);
        let Some((gene, value)) = found.filter(|(gene, _)| !self.locks.holds(gene)) else { return };
        let new = to(gene, value).clamp(gene.range.0, gene.range.1);
        if new != value && new.is_finite() {
            self.genome.set(name, gene.round(new)).expect("rounding keeps it in range");
        }
    }

    /// Moves a gene towards a limit, unless it is past that already.
    pub fn by(&mut self, name: &str, amount: f32, limit: f32) {
        self.change(name, |gene, value| {
            let moved = match gene.scale {
                _ if multiplies(gene) => value * libm::expf(amount),
                Scale::Integer if amount.abs() >= 0.3 => {
                    value + amount.abs().max(1.0).copysign(amount)
                }
                _ => value + amount,
            };
            if amount > 0.0 { moved.min(limit.max(value)) } else { moved.max(limit.min(value)) }
        });
    }

    fn fade(&mut self, name: &str, share: f32) {
        self.change(name, |gene, value| value + (gene.neutral - value) * share.min(1.0));
    }

    pub fn widen(&mut self, amounts: [f32; 5]) {
        for (name, amount) in WIDTHS.into_iter().zip(amounts) {
            self.by(name, amount, if amount > 0.0 { WIDTH_LIMITS.1 } else { WIDTH_LIMITS.0 });
        }
    }

    pub fn offset(&mut self, amounts: [f32; 5]) {
        for (name, amount) in OFFSETS.into_iter().zip(amounts) {
            self.by(name, amount, MOST_OFFSET.copysign(amount));
        }
    }

    fn apply(&mut self, one: Move, size: f32, side: f32) {
        match one {
            Move::By(name, amount, limit) => self.by(name, amount * size, limit),
            Move::Aside(name, amount, limit) => self.by(name, amount * size * side, limit * side),
            Move::Fade(name, share) => self.fade(name, share * size),
            Move::Set(name, value) => self.change(name, |_, _| value),
            Move::Widths(amounts) => self.widen(amounts.map(|amount| amount * size)),
            Move::Offsets(amounts) => self.offset(amounts.map(|amount| amount * size * side)),
            Move::FadeOffsets(share) => {
                OFFSETS.iter().for_each(|name| self.fade(name, share * size))
            }
        }
    }

    fn recolour(&mut self, to: impl Fn(Pigment, [f32; 3]) -> [f32; 3]) {
        for pigment in pigment::main(&self.genome) {
            let lch = to(*pigment, pigment.lch(&self.genome));
            pigment.set(&mut self.genome, lch, self.locks);
        }
    }

    /// Takes a step by its genes alone, from a plant that measures `from`.
    pub fn step(&mut self, Step { toward, size, luck }: Step, from: &Measures) {
        let mut dice = Dice::new(luck);
        match toward.way() {
            Way::Seed if self.locks.has("shape") => {}
            Way::Seed => self.genome = self.genome.clone().with_seed(dice.seed()),
            Way::Hue([lightness, chroma, hue]) => {
                let goal = [
                    lightness + 0.04 * dice.normal(),
                    chroma * (1.0 + 0.1 * dice.normal()),
                    hue + 4.0 * dice.normal(),
                ];
                let first = pigment::main(&self.genome)[0];
                let (share, own) = ((1.25 * size).min(1.0), first.lch(&self.genome));
                self.recolour(|pigment, [lightness, chroma, hue]| {
                    // A second pigment keeps its contrast in lightness, and a little of it in hue.
                    let apart = if pigment == first { 0.0 } else { 22.0 };
                    let turn = pigment::turn(hue, goal[2] + apart);
                    [
                        lightness + (goal[0] - own[0]) * share,
                        chroma + (goal[1] - chroma) * share,
                        hue + turn * share,
                    ]
                });
            }
            Way::Along(Measure::Lightness, sign) => {
                self.recolour(|_, [l, c, h]| [l + sign * 0.14 * size, c, h])
            }
            Way::Along(Measure::Richness, sign) => {
                self.recolour(|_, [l, c, h]| [l, c + sign * 0.06 * size, h])
            }
            Way::Along(..) => {
                let mut routes: Vec<_> = toward.routes(self.genome.plan()).collect();
                if from[Measure::Hang] > CURTAINED && !routes.iter().all(|route| route.shears()) {
                    routes.retain(|route| !route.shears());
                }
                let Some(route) = routes.get(dice.below(routes.len())) else { return };
                // A plant with no side of its own may go either way.
                let is_sided = from[Measure::Lean] > 3.0 || from[Measure::Sweep] > 0.12;
                let side = if is_sided || dice.unit() < 0.5 { from.side } else { -from.side };
                if toward.along() == Some(Measure::Blossom) && from[Measure::Leaves] == 0.0 {
                    self.change("leaves", |_, _| 3.0);
                }
                for one in route.moves {
                    self.apply(*one, size * (1.0 + 0.12 * dice.normal()), side);
                }
            }
        }
    }

    /// Undoes what a step did to the foliage's density, the trunk's girth and the width, unless
    /// that was its purpose. Gives whether there was anything to undo.
    pub fn hold(&mut self, from: &Measures, now: &Measures, purposes: &[Trait]) -> bool {
        let is_free = |measures: &[Measure]| {
            purposes.iter().any(|one| one.along().is_some_and(|own| measures.contains(&own)))
        };
        let drift = |measure: Measure| measure.steps(from[measure], now[measure]);
        let log_factor = |measure: Measure| libm::logf(from[measure] / now[measure]);
        let before = self.genome.clone();
        if !is_free(&[Measure::Density, Measure::Leaves])
            && !(-0.55..0.9).contains(&drift(Measure::Density))
        {
            // Leaves overlap, so it takes more of them than the cover that is missing.
            let amount = (2.6 * log_factor(Measure::Density)).clamp(-0.6, 0.9);
            self.by("leaves", amount, if amount > 0.0 { 18.0 } else { 0.25 });
            self.by("hose", 0.8 * amount, if amount > 0.0 { 0.45 } else { 0.02 });
        }
        if !is_free(&[Measure::Girth, Measure::Belly, Measure::Trunks, Measure::Gnarl])
            && drift(Measure::Girth).abs() > 0.7
        {
            let amount = log_factor(Measure::Girth);
            self.by("thickness", amount, if amount > 0.0 { 0.095 } else { 0.004 });
        }
        let widens =
            [Measure::Width, Measure::Trunk, Measure::Lean, Measure::Sweep, Measure::Trunks];
        if !is_free(&widens) && drift(Measure::Width).abs() > 0.9 {
            self.widen([0.7 * log_factor(Measure::Width); 5]);
        }
        self.genome != before
    }

    /// The genome, with no blossom too sparse to see unless `parent` had as much.
    pub fn finish(mut self, parent: &Genome) -> Genome {
        let own = parent.get("blossom").unwrap_or_default();
        self.change("blossom", |_, share| match share {
            _ if share == own || share >= LEAST_BLOSSOM => share,
            _ if share > own && share > LEAST_BLOSSOM / 2.0 => LEAST_BLOSSOM,
            _ if share > own => own,
            _ => 0.0,
        });
        self.genome
    }
}

/// The plant that these steps lead to from `genome`, which stands in for a parent that looks like
/// `from`. Steps that measure too small or too large are taken again. `None` if it is too dense.
pub(crate) fn take(
    genome: &Genome,
    from: &Look,
    steps: &[Step],
    locks: &Locks,
) -> Option<(Genome, Look)> {
    let stepped = |steps: &[Step]| {
        let mut editor = Editor::new(genome, locks);
        steps.iter().for_each(|step| editor.step(*step, &from.measures));
        editor
    };
    if steps.iter().any(|step| step.toward.kind() == Kind::Seed) {
        let other = from.of_child(&genome.clone().with_seed(genome.seed() ^ 1))?;
        // With no unevenness in its genes, every seed grows the same plant.
        (other.distance(from) > ALIKE / 2.0).then_some(())?;
    }
    let first = stepped(steps).finish(genome);
    if first.changes_from(genome).is_empty() && first.seed() == genome.seed() {
        return None;
    }
    let look = from.of_child(&first)?;
    let resized = |step: &Step| {
        let shortfall =
            BOLD * step.size / step.toward.progress(&from.measures, &look.measures).max(0.0);
        let is_off = step.toward.kind() == Kind::Form && !(0.45..1.3).contains(&shortfall);
        Step {
            size: step.size * if is_off { shortfall.clamp(0.5, MOST_BOOST) } else { 1.0 },
            ..*step
        }
    };
    let mut editor = stepped(&steps.iter().map(resized).collect::<Vec<_>>());
    if steps.iter().any(|step| matches!(step.toward.kind(), Kind::Form | Kind::Foliage)) {
        editor.hold(
            &from.measures,
            &look.measures,
            &steps.iter().map(|step| step.toward).collect::<Vec<_>>(),
        );
    }
    let second = editor.finish(genome);
    let is_sound = |look: &Look| look.flaws.is_no_worse_than(from.flaws);
    let better = (second != first).then(|| from.of_child(&second)).flatten().filter(is_sound);
    Some(better.map_or((first, look), |look| (second, look)))
}

impl Trait {
    /// A plant taken this way by its genes alone, at once and with no luck. A `size` of 1 is a bold step.
    #[doc(hidden)]
    pub fn applied(self, genome: &Genome, size: f32) -> Genome {
        let locks = Locks::default();
        let mut editor = Editor { genome: genome.clone(), locks: &locks };
        let is_leftward = genome.get("wind").is_some_and(|wind| wind < 0.0);
        for one in self.routes(genome.plan()).take(1).flat_map(|route| route.moves) {
            editor.apply(*one, size, if is_leftward { -1.0 } else { 1.0 });
        }
        editor.genome
    }
}
