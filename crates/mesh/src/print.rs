//! What a printed model is to be like.

/// The size and foliage of a printed model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Print {
    /// With the base.
    pub height_mm: f32,
    /// Nothing is made thinner than this.
    pub min_thickness_mm: f32,
    /// OpenSCAD source does not heed it.
    pub foliage: Foliage,
}

/// What becomes of the leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foliage {
    /// They merge into masses.
    #[default]
    Clumps,
    /// They are fewer, and large enough to make one by one.
    Leaves,
    /// They are left off.
    None,
}

impl Default for Print {
    fn default() -> Self {
        Self { height_mm: 100.0, min_thickness_mm: 1.0, foliage: Foliage::default() }
    }
}

impl Print {
    pub(crate) fn base_mm(self) -> f32 {
        (0.025 * self.height_mm).max(self.min_thickness_mm).min(0.25 * self.height_mm)
    }
}
