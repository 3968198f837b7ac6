use glam::Vec3;

/// An angle, kept as its cosine and sine so that using it needs no trigonometry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Angle {
    pub cos: f32,
    pub sin: f32,
}

impl Angle {
    pub fn degrees(degrees: f32) -> Self {
        Self::radians(degrees.to_radians())
    }

    pub fn radians(radians: f32) -> Self {
        let (sin, cos) = libm::sincosf(radians);
        Self { cos, sin }
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            cos: self.cos * other.cos - self.sin * other.sin,
            sin: self.sin * other.cos + self.cos * other.sin,
        }
    }
}

/// The axes of a turtle that heads along its own Y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub x: Vec3,
    pub y: Vec3,
}

impl Frame {
    pub const UP: Self = Self { x: Vec3::X, y: Vec3::Y };

    #[inline]
    pub fn z(self) -> Vec3 {
        self.x.cross(self.y)
    }

    /// Counter-clockwise about its own Y.
    #[inline]
    pub fn roll(self, by: Angle) -> Self {
        Self { x: self.x * by.cos - self.z() * by.sin, y: self.y }
    }

    /// Counter-clockwise about its own Z.
    #[inline]
    pub fn turn(self, by: Angle) -> Self {
        Self { x: self.x * by.cos + self.y * by.sin, y: self.y * by.cos - self.x * by.sin }
    }

    /// Pulls the heading by a vector that does not cancel it, and rolls as little as it can.
    #[inline]
    pub fn pulled(self, by: Vec3) -> Self {
        let sum = self.y + by;
        let y = sum * (1.0 / sum.length());
        Self { x: self.x - (self.y + y) * (self.x.dot(y) / (1.0 + self.y.dot(y))), y }
    }
}

/// The unit vector at right angles to the unit vector `heading` that is nearest to `hint`.
#[inline]
pub(crate) fn across(heading: Vec3, hint: Vec3) -> Vec3 {
    let rest = hint - heading * hint.dot(heading);
    let squared = rest.length_squared();
    if squared > 1e-6 { rest * (1.0 / squared.sqrt()) } else { heading.any_orthonormal_vector() }
}
