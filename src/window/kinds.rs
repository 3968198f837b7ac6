//! The body plans in everyday words.

use cultivar_genome::Plan;

pub struct Kind {
    pub title: &'static str,
    pub about: &'static str,
    /// The species that pictures it.
    pub species: &'static str,
}

const fn kind(title: &'static str, about: &'static str, species: &'static str) -> Kind {
    Kind { title, about, species }
}

pub const MIX: Kind = kind("Everything", "All five kinds, which can be crossed", "");

pub fn of(plan: Plan) -> Kind {
    match plan.name() {
        "tree" => kind("Trees", "Oaks, pines, palms and cherries", "oak"),
        "coral" => kind("Sea life", "Corals, sea fans and kelp", "red-coral"),
        "torus" => kind("Rings", "Wreaths and chains, of rings in rings", "rose-window"),
        "fork" => kind("Forked trees", "Every branch splits in two", "fan-tree"),
        "turtle" => kind("Spiral trees", "Branches wind round as they climb", "turtle-plum"),
        name => kind(name, plan.about(), ""),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_plan_is_pictured_by_a_species_of_its_own() {
        for plan in super::Plan::all() {
            assert_eq!(
                crate::species::named(super::of(plan).species).map(|one| one.plan()),
                Some(plan)
            );
        }
    }
}
