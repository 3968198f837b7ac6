//! One plant that is improved step by step, and stays of the kind that it started as.

use crate::{
    aim::{Aim, Look, Seen},
    editor::Editor,
    moves,
    tailor::{self, LEVELS},
};
use cultivar_genome::{Dice, Gene, Genome, Locks, Plan};

/// The miss that a gene adds for the square of its change, in widths of its dice range.
const STRAIN: f32 = 0.0025;
/// The same for the square of a bend in the outline's offsets, and in the log of its widths.
const KINKS: [f32; 2] = [0.6, 0.008];
/// What a plant of another plan adds, as most pictures are of trees.
const ODD_PLAN: f32 = 0.08;
/// A change that misses by no more than this much more may still win once it is tailored.
const WORTH_TAILORING: f32 = 0.035;
/// A start that misses by no more than this much more at a quick look may win at a better one.
const NEAR_MISS: f32 = 0.12;
/// Genes that only say how large a part is, which a picture is free to ask for.
const SIZES: [&str; 4] = ["bare_trunk", "thickness", "leaves", "flare"];

/// What is the same for all the lines of a search.
pub(crate) struct Terms {
    pub aim: Aim,
    pub locks: Locks,
}

#[derive(Clone)]
pub(crate) struct Line {
    /// What it started as. It pays for straying from this, and so stays a plausible plant.
    pub origin: Genome,
    pub genome: Genome,
    pub miss: f32,
    seen: Seen,
    look: Look,
    /// The work that it has had, in segments.
    work: usize,
}

impl Line {
    /// A plant roughly cut to the picture. `None` if it cannot be drawn quickly.
    pub fn start(terms: &Terms, origin: Genome) -> Option<Self> {
        let Terms { aim, locks } = terms;
        let mut line = Self::dressed(terms, origin)?;
        let mut plant = Editor::new(&line.genome, locks);
        tailor::reach(aim.figure(line.look), &mut plant, &line.seen.figure);
        tailor::proportions(aim, line.look, &line.origin, &mut plant, &line.seen.figure);
        let cut = line.trial(terms, plant.genome).unwrap_or_else(|| line.clone());
        line.follow(terms, cut, 3);
        Some(line)
    }

    /// A plant in the picture's colours, and otherwise as it is.
    pub fn dressed(terms: &Terms, origin: Genome) -> Option<Self> {
        let mut plant = Editor::new(&origin, &terms.locks);
        terms.aim.palette.into_iter().for_each(|palette| palette.dress(&mut plant));
        Self::drawn(terms, &origin, plant.genome, Look::Quick)
    }

    fn drawn(terms: &Terms, origin: &Genome, genome: Genome, look: Look) -> Option<Self> {
        let seen = terms.aim.see(&genome, look)?;
        let miss = terms.aim.miss(&genome, &seen, look) + strain(terms, origin, &genome);
        Some(Self { origin: origin.clone(), genome, miss, work: seen.work, seen, look })
    }

    /// Another plant as this line would judge it. The work counts even if nothing comes of it.
    fn trial(&mut self, terms: &Terms, genome: Genome) -> Option<Self> {
        let trial = Self::drawn(terms, &self.origin, genome, self.look);
        self.work += trial.as_ref().map_or(self.seen.work, |trial| trial.seen.work);
        trial
    }

    fn keep_if_better(&mut self, other: &Self) {
        if other.miss < self.miss {
            *self = Self { work: self.work, ..other.clone() };
        }
    }

    fn tailored(&self, terms: &Terms) -> Genome {
        let mut plant = Editor::new(&self.genome, &terms.locks);
        let base =
            tailor::proportions(&terms.aim, self.look, &self.origin, &mut plant, &self.seen.figure);
        tailor::outline(&terms.aim, self.look, &mut plant, &self.seen, base);
        plant.genome
    }

    /// Tailors `from` so many times over, and keeps the best on the way.
    fn follow(&mut self, terms: &Terms, mut from: Self, times: usize) {
        self.keep_if_better(&from);
        for _ in 0..times {
            let Some(next) = self.trial(terms, from.tailored(terms)) else { return };
            self.keep_if_better(&next);
            from = next;
        }
    }

    pub fn tailor(&mut self, terms: &Terms, times: usize) {
        self.follow(terms, self.clone(), times);
    }

    /// Tries changes until it has had so much more work: of seed if it `reseeds`, and else of genes.
    pub fn improve(
        &mut self,
        terms: &Terms,
        work: usize,
        reseeds: bool,
        dice: &mut Dice,
        is_wanted: &dyn Fn() -> bool,
    ) {
        let (until, mut steps) = (self.work + work, None);
        while self.work < until && is_wanted() {
            // A step that has helped is tried again.
            let tried =
                steps.take().unwrap_or_else(|| moves::random(&self.genome, &terms.locks, dice));
            let changed = match reseeds {
                true => self.genome.clone().with_seed(dice.seed()),
                false => self.genome.stepped(&tried),
            };
            let before = self.miss;
            let Some(trial) = self.trial(terms, changed) else { continue };
            let behind = (trial.miss - self.miss) / if reseeds { 2.0 } else { 1.0 };
            let is_promising =
                (0.1 * WORTH_TAILORING..WORTH_TAILORING).contains(&behind) || behind < -0.005;
            self.follow(terms, trial, usize::from(is_promising) * (1 + usize::from(reseeds)));
            steps = (self.miss < before - 0.002).then_some(tried);
        }
    }

    /// Judges it by a better look from now on. A poorer one may have led it away from a start that was
    /// right, so it `may_return` there.
    pub fn look_again(&mut self, terms: &Terms, look: Look, may_return: bool) {
        let start = may_return.then(|| Self::dressed(terms, self.origin.clone())).flatten();
        let start = start.filter(|start| start.miss < self.miss + NEAR_MISS);
        let Some(again) = self.restarted(terms, self.genome.clone(), look) else {
            return self.miss += 1.0;
        };
        *self = again;
        if let Some(start) = start.and_then(|start| self.restarted(terms, start.genome, look)) {
            self.keep_if_better(&start);
        }
    }

    /// Goes on from another plant, however well that does.
    pub fn restarted(&self, terms: &Terms, genome: Genome, look: Look) -> Option<Self> {
        Self::drawn(terms, &self.origin, genome, look)
    }
}

/// How far a plant has strayed in form from what it started as.
fn strain(terms: &Terms, origin: &Genome, genome: &Genome) -> f32 {
    let of_gene = |((gene, value), (_, own)): ((&Gene, f32), (&Gene, f32))| {
        let weight = match () {
            _ if !moves::is_form(gene) => 0.0,
            // A quick look makes leaves larger, and so does not show how mean a thin crown is.
            _ if gene.name == "leaves" && value < own => return 40.0 * (1.0 - value / own).powi(2),
            // Nor that a tree with no irregularity looks machined.
            _ if gene.spread_of().is_some() && value < own => return (1.0 - value / own).powi(2),
            _ if ["leaf_size", "wind"].contains(&gene.name) => 8.0,
            _ if SIZES.contains(&gene.name) => 0.15,
            _ if gene.name.starts_with("width_") => 1.5,
            _ => 1.0,
        };
        weight * gene.change(own, value).powi(2)
    };
    let odd = if genome.plan() == Plan::default() { 0.0 } else { ODD_PLAN };
    // An outline that zigzags puts kinks in the limbs.
    let kinks = |kind: &str, axis: fn(f32) -> f32| -> f32 {
        let levels = LEVELS.map(|level| genome.get(&format!("{kind}_{level}")).map_or(0.0, axis));
        levels.array_windows().map(|[a, b, c]| (a - 2.0 * b + c).powi(2)).sum()
    };
    let own = KINKS[0] * kinks("offset", |offset| offset)
        + KINKS[1] * kinks("width", f32::ln)
        + STRAIN * genome.genes().zip(origin.genes()).map(of_gene).sum::<f32>();
    // A frond crosses every level of its crown, and is spoilt by any change from one to the next.
    let widths = LEVELS.map(|level| genome.get(&format!("width_{level}")).map_or(0.0, f32::ln));
    let pinch: f32 = widths.array_windows().map(|[a, b]| (a - b).powi(2)).sum();
    odd + 0.4 * terms.aim.habit.palm * pinch + own * (1.0 + 3.0 * terms.aim.habit.exposure())
}
