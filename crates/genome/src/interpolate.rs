use crate::{Gene, Genome, Scale};

/// A moment between two keyframes.
///
/// Both genomes hold the interpolated numbers. Each keeps what cannot be interpolated from its
/// own key: plan, seed, choices, cuts and driver table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Between {
    pub from: Genome,
    pub to: Genome,
    /// 0 at the earlier key and 1 at the later.
    pub mix: f32,
}

impl Between {
    /// Whether the two differ at most in seed, so that one plant can stand for both.
    pub fn is_one_plant(&self) -> bool {
        let (from, to) = (&self.from, &self.to);
        from.plan == to.plan
            && from.values == to.values
            && from.drivers == to.drivers
            && from.cuts == to.cuts
    }

    /// [`Self::from`] and [`Self::to`] with the luck of this moment, which is a blend of their seeds.
    pub fn plants(&self) -> [Genome; 2] {
        [self.from.blended(&self.to, self.mix), self.to.blended(&self.from, 1.0 - self.mix)]
    }
}

/// The genome at `position` along `keys`, where key `i` stands at `i`; `None` with no keys.
///
/// The spline is a monotone cubic: it passes through each key and never overshoots one, so it
/// stays in range. Angles take the short way round.
pub fn interpolate(keys: &[Genome], position: f32) -> Option<Between> {
    let last = keys.len().checked_sub(1)?;
    let position = position.max(0.0).min(last as f32);
    let (index, mix) = (position as usize, position.fract());
    let key = &keys[index];
    if mix == 0.0 {
        return Some(Between { from: key.clone(), to: key.clone(), mix });
    }
    let next = &keys[index + 1];
    let around =
        [index.checked_sub(1).map(|i| &keys[i]), Some(key), Some(next), keys.get(index + 2)];
    let moved = |own: &Genome| {
        let mut genome = own.clone().with_name("");
        for (value, gene) in genome.values.iter_mut().zip(own.plan.genes()) {
            let values = around.map(|key| {
                key.filter(|key| gene.group.is_coat() || key.plan == own.plan)?.get(gene.name)
            });
            *value = spline(gene, values, mix).unwrap_or(*value);
        }
        genome
    };
    Some(Between { from: moved(key), to: moved(next), mix })
}

fn spline(gene: &Gene, [before, from, to, after]: [Option<f32>; 4], t: f32) -> Option<f32> {
    let (from, to) = (from?, to?);
    if matches!(gene.scale, Scale::Choice(_)) || from == to {
        return None;
    }
    let way = gene.way(from, to);
    // The harmonic mean of the slopes on both sides keeps the curve monotone.
    let slope = |other: Option<f32>| match other {
        None => way,
        Some(other) if other * way > 0.0 => 2.0 * other * way / (other + way),
        Some(_) => 0.0,
    };
    let start = slope(before.map(|before| gene.way(before, from)));
    let end = slope(after.map(|after| gene.way(to, after)));
    let rest = 1.0 - t;
    let moved = way * t * t * (3.0 - 2.0 * t) + t * rest * (start * rest - end * t);
    Some(gene.at_axis(gene.to_axis(from) + moved))
}
