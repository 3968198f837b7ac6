//! One module for each body plan, each with `fn grow(&Genome, &mut Sprout)`.

mod coral;
mod fork;
mod torus;
mod tree;
mod turtle;

use crate::sprout::Sprout;
use cultivar_genome::Genome;

pub(crate) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    macro_rules! dispatch {
        ($($plan:ident),*) => {
            $(if genome.plan().name() == stringify!($plan) {
                $plan::grow(genome, sprout);
            })*
        };
    }
    cultivar_genome::with_plans!(dispatch);
}
