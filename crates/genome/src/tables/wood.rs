//! Body genes that every branching plan uses for the girth and curve of its limbs.

use crate::Gene;

genes! {
    Wood "Wood" {
        thickness: Gene::new("Thickness", "The trunk's radius as a share of the plant's size")
            .range(0.0005, 0.2).dice(0.013, 0.032).log().neutral(0.012);
        pipe_power: Gene::new("Stout branches", "The pipe rule's p: a limb's radius to the p is the sum of its children's")
            .range(1.2, 8.0).dice(1.9, 2.3).log().neutral(2.0);
        taper: Gene::new("Taper", "Thins limbs as their segments shorten, beyond the pipe rule")
            .range(0.0, 1.5).dice(0.0, 0.15);
        flare: Gene::new("Root flare", "Widens the trunk where it meets the ground")
            .range(0.0, 3.0).dice(0.3, 1.0);
        bottle: Gene::new("Swollen trunk", "Swells the trunk below the crown, as in baobab")
            .range(0.0, 4.0).dice(0.0, 1.0).since(2);
        links: Gene::new("Curving limbs", "Linked segments between two nodes of a large limb")
            .range(1.0, 8.0).dice(3.0, 3.0).integer().neutral(1.0);
    }
}
