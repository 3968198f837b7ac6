use crate::{
    Skeleton, foliage, limbs, luck::Luck, outline, plans, pruning, skeleton::Site, sprout::Sprout,
    twigs::Twigs,
};
use cultivar_genome::{Genome, Plan};

/// The most segments in one plant, and the most leaves.
pub const MAX_SEGMENTS: usize = 2_000_000;

/// How to grow. The default is the adult plant in full detail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub(crate) resolution_px: f32,
    pub(crate) budget: usize,
    pub(crate) maturity: f32,
    pub(crate) softness: f32,
    pub(crate) towards: Option<(u64, f32)>,
    pub(crate) is_traced: bool,
}

impl Default for Growth {
    fn default() -> Self {
        Self {
            resolution_px: f32::INFINITY,
            budget: MAX_SEGMENTS,
            maturity: 1.0,
            softness: 0.0,
            towards: None,
            is_traced: false,
        }
    }
}

impl Growth {
    /// For a picture in which the plant spans this many pixels. Twigs and leaves too small to see, and
    /// sprays that lie many deep, are thinned out. Those left are widened to keep the tone.
    pub fn for_pixels(self, resolution_px: f32) -> Self {
        Self { resolution_px: resolution_px.max(1.0), ..self }
    }

    /// Allows fewer segments than [`MAX_SEGMENTS`].
    pub fn within(self, segments: usize) -> Self {
        Self { budget: segments.clamp(512, MAX_SEGMENTS), ..self }
    }

    /// Leaves out at least the finest level of a plant that was grown this way.
    #[doc(hidden)]
    pub fn coarser_than(self, plant: &Skeleton) -> Self {
        Self { budget: plant.segment_count().saturating_sub(1).min(self.budget), ..self }
    }

    /// From seedling at 0 to adult at 1.
    pub fn at_age(self, maturity: f32) -> Self {
        Self { maturity: maturity.clamp(0.0, 1.0), ..self }
    }

    /// From 0 to 1: shoots near the size cut-off are grown in part, so that they do not pop in and
    /// out in an animation.
    pub fn softened(self, softness: f32) -> Self {
        Self { softness: softness.clamp(0.0, 1.0), ..self }
    }

    /// Keeps the branch that each part belongs to, for choosing where to prune.
    #[doc(hidden)]
    pub fn traced(self) -> Self {
        Self { is_traced: true, ..self }
    }

    /// Moves the plant's luck towards that of another seed, by a share from 0 to 1.
    pub fn towards_seed(self, seed: u64, mix: f32) -> Self {
        Self { towards: Some((seed, mix.clamp(0.0, 1.0))), ..self }
    }
}

/// Grows a plant. One with too many segments is grown evenly to the finest level that fits.
pub fn grow(genome: &Genome, growth: &Growth) -> Skeleton {
    grow_while(genome, growth, &|| true).unwrap_or_default()
}

/// Like [`grow`], but it asks every few milliseconds whether to go on, and gives `None` if not.
pub fn grow_while(
    genome: &Genome,
    growth: &Growth,
    is_wanted: &dyn Fn() -> bool,
) -> Option<Skeleton> {
    let luck = Luck::new(genome, growth.towards);
    let finish = |sprout: Sprout<'_>| finish(sprout, genome);
    let attempt = |limit: f32| {
        let sprout = sprout(genome, growth, &luck, limit, is_wanted);
        is_wanted().then_some(sprout)
    };
    if let Some(whole) = attempt(f32::INFINITY)? {
        return Some(finish(whole));
    }
    // No shoot's progress is as low as `fits` starts, so that limit leaves only the first parts.
    let (mut fits, mut fails) = (-15.0, 2.0);
    for _ in 0..24 {
        let limit = (fits + fails) / 2.0;
        match attempt(limit)? {
            Some(sprout) if sprout.work > growth.budget * 3 / 4 => {
                return Some(Skeleton { cut_short: true, ..finish(sprout) });
            }
            Some(_) => fits = limit,
            None => fails = limit,
        }
        if fails - fits < 0.01 * fails.abs() {
            break;
        }
    }
    Some(Skeleton { cut_short: true, ..attempt(fits)?.map(finish).unwrap_or_default() })
}

/// Like [`grow`], but gives up at once on a plant with too many segments.
pub fn try_grow(genome: &Genome, growth: &Growth) -> Option<Skeleton> {
    let luck = Luck::new(genome, growth.towards);
    sprout(genome, growth, &luck, f32::INFINITY, &|| true).map(|sprout| finish(sprout, genome))
}

fn sprout<'a>(
    genome: &Genome,
    growth: &'a Growth,
    luck: &'a Luck,
    limit: f32,
    is_wanted: &'a dyn Fn() -> bool,
) -> Option<Sprout<'a>> {
    let mut sprout = Sprout::new(genome, growth, luck, limit, is_wanted);
    plans::grow(genome, &mut sprout);
    sprout.fits().then_some(sprout)
}

fn finish(mut sprout: Sprout<'_>, genome: &Genome) -> Skeleton {
    outline::follow(&mut sprout);
    let (size, knotted) = (sprout.size(), sprout.is_traced.then(|| sprout.limbs.clone()));
    let mut skeleton = limbs::finish(&mut sprout, size);
    if let Some(knotted) = knotted {
        skeleton.trace.points = pruning::trace_points(&sprout, &knotted, &skeleton);
    }
    foliage::add(&sprout, size, &mut skeleton);
    if genome.plan() == Plan::default() {
        skeleton.twigs = Twigs::new(sprout.coat.spray, sprout.coat.leaves);
    }
    skeleton.measure();
    let cuts = genome.cuts();
    let skeleton = if cuts.is_empty() { skeleton } else { skeleton.pruned(cuts) };
    Skeleton { site: Site(genome.seed() as u32), ..skeleton }
}
