/// How much time a shaded picture may spend on its beauty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quality {
    Draft,
    #[default]
    Good,
    Best,
}

/// What a quality comes to.
pub(super) struct Effort {
    /// The picture is drawn so many times as large, and shrunk.
    pub zoom: u32,
    /// The most leaves in the scene, and how short opening their sprays may make them.
    pub leaves: usize,
    pub shortest_leaf_px: f32,
    /// The most things that are lit in one pixel. Those stand for the rest.
    pub things: usize,
    /// The texels along the sun's map for each pixel along the picture, and at most.
    pub sun_per_px: f32,
    pub sun_texels: f32,
    /// The most cells along the sky's grid, and the directions that its light comes from.
    pub sky_cells: f32,
    pub sky_ways: usize,
}

impl Quality {
    pub(super) fn effort(self) -> Effort {
        let good = Effort {
            zoom: 1,
            leaves: 1_200_000,
            shortest_leaf_px: 1.5,
            things: 3,
            sun_per_px: 0.45,
            sun_texels: 1300.0,
            sky_cells: 136.0,
            sky_ways: 16,
        };
        match self {
            Self::Draft => Effort {
                leaves: 200_000,
                shortest_leaf_px: 5.0,
                things: 2,
                sun_per_px: 0.3,
                sky_cells: 72.0,
                sky_ways: 10,
                ..good
            },
            Self::Good => good,
            Self::Best => Effort {
                zoom: 2,
                things: 4,
                leaves: 3_000_000,
                sun_per_px: 0.4,
                sun_texels: 1900.0,
                sky_cells: 200.0,
                sky_ways: 40,
                ..good
            },
        }
    }
}
