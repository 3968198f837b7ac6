use cultivar_genome::{Genome, Locks};

/// Changes a genome, but no gene that is locked or that its plan lacks.
pub(crate) struct Editor<'a> {
    pub genome: Genome,
    locks: &'a Locks,
}

impl<'a> Editor<'a> {
    pub fn new(genome: &Genome, locks: &'a Locks) -> Self {
        Self { genome: genome.clone(), locks }
    }

    /// 0 for a gene that it lacks.
    pub fn get(&self, name: &str) -> f32 {
        self.genome.get(name).unwrap_or_default()
    }

    pub fn is_free(&self, name: &str) -> bool {
        self.genome.genes().any(|(gene, _)| gene.name == name && !self.locks.holds(gene))
    }

    /// To the nearest valid value.
    pub fn set(&mut self, name: &str, value: f32) {
        if self.is_free(name) && value.is_finite() {
            let valid = self
                .genome
                .plan()
                .gene(name)
                .map(|gene| gene.round(value.clamp(gene.range.0, gene.range.1)));
            valid
                .and_then(|valid| self.genome.set(name, valid))
                .expect("a rounded value is in range");
        }
    }

    /// Multiplies a gene, but not out of a band, unless it is out of it already.
    pub fn scale(&mut self, name: &str, factor: f32, (least, most): (f32, f32)) {
        let own = self.get(name);
        self.set(name, (own * factor).clamp(least.min(own), most.max(own)));
    }
}
