//! Body genes with which every branching plan answers to wind, and to the outline of its crown.

use crate::Gene;

const fn width(label: &'static str) -> Gene {
    Gene::new(label, "Widens or narrows the crown at this height")
        .range(0.1, 6.0)
        .dice(0.6, 1.6)
        .log()
        .neutral(1.0)
        .since(2)
}

const fn offset(label: &'static str) -> Gene {
    Gene::new(label, "Moves the crown right at this height, or left if below 0, by a share of the plant's height")
        .range(-1.5, 1.5)
        .dice(-0.12, 0.12)
        .since(2)
}

genes! {
    Shape "Wind" {
        wind: Gene::new("Wind", "Combs the crown to the right, or to the left if below 0")
            .range(-1.0, 1.0).dice(-0.4, 0.4).since(2);
    }
    Shape "Crown outline" {
        width_top: width("Width at the top");
        width_upper: width("Upper width");
        width_middle: width("Middle width");
        width_lower: width("Lower width");
        width_base: width("Width at the base");
        offset_top: offset("Offset at the top");
        offset_upper: offset("Upper offset");
        offset_middle: offset("Middle offset");
        offset_lower: offset("Lower offset");
        offset_base: offset("Offset at the base");
    }
}
