//! Luck that lies between several seeds, as that of a morph's frame does.

use crate::Genome;
use serde::{Deserialize, Serialize};

/// The most other seeds in one genome. Morphing between frames of morphs adds them up.
pub(crate) const MOST_SEEDS: usize = 15;
/// The format version that brought blends.
pub(crate) const SINCE: u32 = 2;

/// Another seed, and its share of the luck. The genome's own seed has the rest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Share {
    pub seed: u64,
    pub share: f32,
}

pub(crate) fn is_valid(blend: &[Share]) -> bool {
    blend.len() <= MOST_SEEDS
        && blend.iter().all(|other| other.share > 0.0)
        && blend.iter().map(|other| other.share).sum::<f32>() <= 1.001
}

impl Genome {
    /// Its own seed and then any that are blended with it, each with its share of the luck.
    #[doc(hidden)]
    pub fn seeds(&self) -> impl Iterator<Item = (u64, f32)> + '_ {
        let others = self.blend.iter().map(|other| (other.seed, other.share));
        let own = 1.0 - others.clone().map(|(_, share)| share).sum::<f32>();
        [(self.seed, own.max(0.0))].into_iter().chain(others)
    }

    /// With its luck moved towards that of `other`, by a share from 0 to 1.
    pub(crate) fn blended(&self, other: &Self, mix: f32) -> Self {
        let own = self.seeds().map(|(seed, share)| (seed, share * (1.0 - mix)));
        let mut blend: Vec<Share> = Vec::new();
        for (seed, share) in own.chain(other.seeds().map(|(seed, share)| (seed, share * mix))) {
            match blend.iter_mut().find(|known| known.seed == seed) {
                Some(known) => known.share += share,
                None if seed != self.seed && share > 0.0 => blend.push(Share { seed, share }),
                None => {}
            }
        }
        blend.sort_by(|a, b| b.share.total_cmp(&a.share));
        blend.truncate(MOST_SEEDS);
        Self { blend: blend.into(), ..self.clone() }
    }
}
