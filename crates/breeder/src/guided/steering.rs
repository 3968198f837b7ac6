//! How each gene changes one parent's look, and the steps that move it towards a wish.

use crate::{
    look::{FEATURES, Look},
    taste::Wish,
};
use cultivar_genome::{Dice, Gene, Genome, Locks, Scale};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

/// The step with which a gene is tried, in widths of its dice range.
const PROBE: f32 = 0.3;

pub(crate) struct Steering {
    /// A column for each gene of the plan: the change of look for one width of its dice range.
    effects: DMatrix<f32>,
}

impl Steering {
    pub fn new(parent: &Genome) -> Self {
        let (own, genes) = (Look::of(parent), parent.plan().genes());
        let effect = |(index, gene): (usize, &Gene)| {
            if parent.mutability(gene, &Locks::default()) == 0.0
                || matches!(gene.scale, Scale::Choice(_))
            {
                return None;
            }
            let value = parent.get(gene.name)?;
            let size = if gene.scale == Scale::Integer { gene.change(0.0, 1.0) } else { PROBE };
            // Towards the middle of the dice range first, where a plant is likely to be viable.
            let inward = if gene.change(value, (gene.dice.0 + gene.dice.1) / 2.0) < 0.0 {
                -size
            } else {
                size
            };
            [inward, -inward].into_iter().find_map(|step| {
                let mut steps = vec![0.0; genes.len()];
                steps[index] = step;
                let child = parent.stepped(&steps);
                let moved = gene.change(value, child.get(gene.name)?);
                Some(
                    (Look::of_candidate(Some(&child).filter(|_| moved != 0.0)?)?.features
                        - &own.features)
                        / moved,
                )
            })
        };
        let columns: Vec<DVector<f32>> = genes
            .par_iter()
            .enumerate()
            .map(|gene| effect(gene).unwrap_or_else(|| DVector::zeros(FEATURES)))
            .collect();
        Self { effects: DMatrix::from_columns(&columns) }
    }

    /// A mutant whose every step is scaled by its gene's visible effect: bolder for a gene that
    /// does little here, and gentler for one that does much.
    pub fn mutant(&self, genome: &Genome, strength: f32, locks: &Locks, dice: &mut Dice) -> Genome {
        let mutant = genome.mutate(strength, locks, dice);
        let mut steps = Vec::new();
        for (index, ((gene, from), (_, to))) in genome.genes().zip(mutant.genes()).enumerate() {
            let boldness = match gene.scale {
                Scale::Choice(_) | Scale::Integer => 1.0,
                _ => (0.2 / (self.effects.column(index).norm() + 1e-6)).clamp(0.5, 1.8),
            };
            steps.push(gene.change(from, to) * boldness);
        }
        genome.stepped(&steps)
    }

    /// Moves a genome that looks like `look` towards a wish, by at most `reach` in looks.
    ///
    /// This is damped least squares over a random part of the genes, so that siblings differ.
    pub fn towards(
        &self,
        genome: &Genome,
        look: &Look,
        wish: &Wish,
        reach: f32,
        locks: &Locks,
        dice: &mut Dice,
    ) -> Genome {
        let genes = genome.plan().genes();
        let free: Vec<usize> = (0..genes.len())
            .filter(|i| {
                dice.unit() < 0.7 * genome.mutability(&genes[*i], locks).sqrt()
                    && self.effects.column(*i).norm() > 0.01
            })
            .collect();
        let effects = self.effects.select_columns(&free);
        let weighted = DMatrix::from_fn(FEATURES, free.len(), |row, column| {
            effects[(row, column)] * wish.weights[row]
        });
        let normal = weighted.tr_mul(&effects) + DMatrix::identity(free.len(), free.len()) * 0.03;
        let Some(factor) = normal.cholesky() else { return genome.clone() };
        let wanted = factor.solve(&weighted.tr_mul(&(&wish.ideal - &look.features)));
        let shrink = (reach / ((&effects * &wanted).norm() + 1e-9)).min(1.0);
        let mut steps = vec![0.0; genes.len()];
        for (index, step) in free.iter().zip(&wanted) {
            let most = 2.0 * reach;
            steps[*index] = (step * shrink).clamp(-most, most);
        }
        genome.stepped(&steps)
    }
}
