//! Which models a plant becomes, and how they are made to agree.

use crate::{billboard, cards::Crown, snapshot::Sitter, wind::Wind};
use cultivar_growth::Skeleton;
use cultivar_mesh::{
    BudgetTooSmall, Mesh,
    model::{Model, bounds},
};
use rayon::prelude::*;

pub const LEVELS: usize = 4;
/// The triangles of the middle levels, as percentages of the top one's.
const SHARES: [usize; 2] = [40, 15];
/// An atlas has about so many texels for each triangle of the budget.
const TEXELS_PER_TRIANGLE: usize = 64;
const SIDES: [usize; 2] = [128, 2048];
/// The plant's size in widths of its atlas. The top level is seen close, and the rest need more
/// different pictures to keep its outline.
const SHARPNESS: [f32; 2] = [2.2, 0.8];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Recipe {
    pub triangles: Option<usize>,
    pub cards: bool,
    pub levels: bool,
    pub wind: bool,
    pub height_m: Option<f32>,
}

impl Recipe {
    pub const USUAL_TRIANGLES: usize = 12_000;

    /// Cards and levels are for games, so they always have one.
    pub fn budget(&self) -> Option<usize> {
        self.triangles.or((self.cards || self.levels).then_some(Self::USUAL_TRIANGLES))
    }

    /// One model, or one for each level. The plant must have a limb. `mesh_within` gives a middle level
    /// whose leaves are geometry.
    pub fn make(
        &self,
        plant: &Skeleton,
        mesh_within: &(dyn Fn(usize) -> Mesh + Sync),
    ) -> Result<Vec<Model>, BudgetTooSmall> {
        self.budget().map(BudgetTooSmall::check).transpose()?;
        let crown = self.cards.then(|| Crown::new(plant));
        let top = match (&crown, self.budget()) {
            (Some(crown), Some(budget)) => {
                crown.model(budget, side(budget), SHARPNESS[0] * side(budget) as f32)
            }
            (_, Some(budget)) => Model::of_mesh(&Mesh::within(plant, budget)?),
            (_, None) => Model::of_mesh(&Mesh::new(plant)),
        };
        let mut models = Vec::new();
        if let Some(budget) = self.budget().filter(|_| self.levels) {
            let middle = |percent: usize| {
                // A plant that needs few triangles still gets lighter, but not to nothing.
                let triangles = top.triangle_count().max(budget.min(1000)) * percent / 100;
                let carded = |crown: &Crown<'_>| {
                    crown.model(triangles, side(triangles), SHARPNESS[1] * side(triangles) as f32)
                };
                let model =
                    crown.as_ref().map_or_else(|| Model::of_mesh(&mesh_within(triangles)), carded);
                // A few triangles may hold no ring at all, but they hold a card.
                if model.parts.is_empty() { carded(&Crown::new(plant)) } else { model }
            };
            let (middles, last) = rayon::join(
                || SHARES.into_par_iter().map(middle).collect(),
                || billboard::of(&Sitter::new(&top), side(budget / 4)),
            );
            models = middles;
            models.push(last);
        }
        models.insert(0, top);
        self.finish(plant, &mut models);
        Ok(models)
    }

    fn finish(&self, plant: &Skeleton, models: &mut [Model]) {
        let (low, high) = bounds(models[0].corners());
        let scale = self.height_m.map_or(1.0, |height| height / (high.y - low.y).max(1e-9));
        let wind = self.wind.then(|| Wind::new(plant));
        models.par_iter_mut().enumerate().for_each(|(level, model)| {
            model.level = self.levels.then_some(level);
            model.rig = wind.as_ref().map(|wind| wind.rig(model));
            let corners = model.parts.iter_mut().flat_map(|part| &mut part.corners);
            corners.for_each(|corner| corner.position *= scale);
            model
                .rig
                .iter_mut()
                .flat_map(|rig| &mut rig.bones)
                .for_each(|bone| bone.pivot *= scale);
        });
    }
}

fn side(triangles: usize) -> usize {
    let texels = triangles.saturating_mul(TEXELS_PER_TRIANGLE);
    texels.isqrt().next_power_of_two().clamp(SIDES[0], SIDES[1])
}
