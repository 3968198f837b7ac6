//! The everyday unit that a gene is shown in.

use cultivar_genome::{Gene, Scale};

/// Genes with no unit that are no share of anything.
const PLAIN: [&str; 6] =
    ["branches_spread", "ways_spread", "leaves", "spray", "pipe_power", "wave_steps"];

#[derive(Clone, Copy)]
pub struct Unit {
    /// How many of it make 1 of the gene.
    per_gene: f64,
    pub suffix: &'static str,
}

impl Unit {
    /// `size_m` is that of the grown plant, once it is known.
    pub fn of(gene: &Gene, size_m: Option<f32>) -> Self {
        let of_plant = |size_m: f32, times: f64| match f64::from(size_m) {
            small @ ..1.0 => (times * small * 1000.0, " mm"),
            size => (times * size * 100.0, " cm"),
        };
        let (per_gene, suffix) = match (gene.name, gene.unit, size_m) {
            // The gene is a radius, but a gardener measures across.
            ("thickness", _, Some(size_m)) => of_plant(size_m, 2.0),
            ("leaf_size", _, Some(size_m)) => of_plant(size_m, 1.0),
            ("shrink", ..) if gene.range.0 > 1.0 => (1.0, "×"),
            (_, "m", _) => (1.0, " m"),
            (name, "", _) if gene.scale != Scale::Integer && !PLAIN.contains(&name) => (100.0, "%"),
            (_, unit, _) => (1.0, unit),
        };
        Self { per_gene, suffix }
    }

    pub fn shown(self, value: f32) -> f64 {
        f64::from(value) * self.per_gene
    }

    pub fn value(self, shown: f64) -> f32 {
        (shown / self.per_gene) as f32
    }
}

/// To three figures, with no trailing zeros.
pub fn figures(number: f64) -> String {
    let per_unit = 10_f64.powf((2.0 - number.abs().log10().floor()).clamp(0.0, 4.0));
    ((number * per_unit).round() / per_unit + 0.0).to_string()
}
