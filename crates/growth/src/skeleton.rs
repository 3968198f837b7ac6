use crate::{
    Shape,
    common::hex,
    pruning::{Trace, Uncut},
    spray::Sprays,
    twigs::Twigs,
};
use glam::Vec3;
use std::{
    io::{self, Write},
    ops::Range,
    sync::Arc,
};

/// A place on a limb's centre line. Lengths are metres, and colours sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    pub position: Vec3,
    pub radius: f32,
    pub colour: [u8; 3],
}

/// An unbroken run of two or more points. It starts where it joins its parent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limb {
    /// An earlier limb's index.
    pub parent: Option<u32>,
    /// A ring, which does not repeat its first point.
    pub closed: bool,
    pub(crate) points: Range<u32>,
    /// Bits that stay with it while genes change, for varying how it is drawn.
    pub(crate) luck: u32,
}

/// A leaf, flower or berry: a [`Shape`] laid out along two vectors. In a plant with
/// [sprays](Skeleton::spray), it stands for a twiglet of smaller ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leaf {
    /// Its base, on its limb.
    pub position: Vec3,
    /// From base to tip.
    pub axis: Vec3,
    /// From the midrib to the edge, at the widest.
    pub side: Vec3,
    pub colour: [u8; 3],
    pub shape: Shape,
    pub limb: u32,
    /// Bits that stay with it while genes change, for varying how it is drawn.
    #[doc(hidden)]
    pub luck: u32,
}

impl Leaf {
    /// One that belongs to no plant.
    #[doc(hidden)]
    pub fn loose([position, axis, side]: [Vec3; 3], colour: [u8; 3], shape: Shape) -> Self {
        Self { position, axis, side, colour, shape, limb: 0, luck: 0 }
    }

    #[inline]
    pub fn centre(&self) -> Vec3 {
        self.position + self.axis * 0.5
    }
}

/// What the bark of every limb looks like. All but `ridges` run from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bark {
    pub ridges: f32,
    pub roughness: f32,
    pub depth: f32,
    pub marks: f32,
    /// Whether it is a palm's, whose marks are the scars of fronds and go all round.
    #[doc(hidden)]
    pub is_ringed: bool,
}

/// A number from the seed. It is no part of the plant's form, so plants that differ only in it are equal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site(pub u32);

impl PartialEq for Site {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A grown plant. It starts at the origin, with +Y up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skeleton {
    pub(crate) points: Vec<Point>,
    pub(crate) limbs: Vec<Limb>,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) sprays: Sprays,
    pub(crate) twigs: Twigs,
    pub(crate) bark: Bark,
    pub(crate) bounds: (Vec3, Vec3),
    pub(crate) root: Vec3,
    pub(crate) cut_short: bool,
    pub(crate) site: Site,
    pub(crate) trace: Trace,
    pub(crate) uncut: Option<Uncut>,
}

impl Skeleton {
    /// Parents come before their children.
    pub fn limbs(&self) -> &[Limb] {
        &self.limbs
    }

    /// The points of one of this skeleton's limbs.
    pub fn points_of(&self, limb: &Limb) -> &[Point] {
        &self.points[limb.points.start as usize..limb.points.end as usize]
    }

    /// The points of all limbs, one limb after another.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    pub fn bark(&self) -> Bark {
        self.bark
    }

    /// The radius of one trunk with as much wood as all that leave the root.
    #[doc(hidden)]
    pub fn stool(&self) -> f32 {
        let trunks = self.limbs.iter().filter(|limb| limb.parent.is_none() && !limb.closed);
        let bases = trunks.filter_map(|limb| self.points_of(limb).first());
        let rooted = bases.filter(|base| base.position.distance(self.root) <= base.radius);
        rooted.map(|base| base.radius * base.radius).sum::<f32>().sqrt()
    }

    /// The least and greatest corner of the box round its wood and the tips of its leaves.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        self.bounds
    }

    /// The longest side of [`Self::bounds`]; never zero.
    pub fn size(&self) -> f32 {
        (self.bounds.1 - self.bounds.0).max_element().max(1e-9)
    }

    /// The least height on any limb's centre line.
    #[doc(hidden)]
    pub fn lowest_wood(&self) -> f32 {
        self.points.iter().map(|point| point.position.y).fold(f32::MAX, f32::min)
    }

    /// Where it starts: the origin, unless it has been [`moved`](Self::moved).
    pub fn root(&self) -> Vec3 {
        self.root
    }

    /// Picks the country that it is shown in.
    #[doc(hidden)]
    pub fn site(&self) -> u32 {
        self.site.0
    }

    /// The plant turned about the vertical, scaled, then shifted.
    pub fn moved(mut self, yaw_deg: f32, scale: f32, shift: Vec3) -> Self {
        let turn = glam::Mat3::from_rotation_y(yaw_deg.to_radians()) * scale;
        for point in &mut self.points {
            (point.position, point.radius) = (turn * point.position + shift, point.radius * scale);
        }
        for leaf in &mut self.leaves {
            (leaf.position, leaf.axis, leaf.side) =
                (turn * leaf.position + shift, turn * leaf.axis, turn * leaf.side);
        }
        if let Some(Uncut { whole, .. }) = &mut self.uncut {
            *whole = Arc::new(Self::clone(whole).moved(yaw_deg, scale, shift));
        }
        self.root = turn * self.root + shift;
        self.measure();
        self
    }

    pub(crate) fn measure(&mut self) {
        let (mut low, mut high) = (self.root, self.root);
        for point in &self.points {
            (low, high) =
                (low.min(point.position - point.radius), high.max(point.position + point.radius));
        }
        for leaf in &self.leaves {
            let tip = leaf.position + leaf.axis;
            (low, high) = (low.min(tip), high.max(tip));
        }
        self.bounds = (low, high);
    }

    pub fn segment_count(&self) -> usize {
        self.points.len() - self.limbs.iter().filter(|limb| !limb.closed).count()
    }

    /// Whether the finest levels were left out to stay within the limit on segments.
    pub fn is_cut_short(&self) -> bool {
        self.cut_short
    }

    /// Writes the skeleton file, a limb or a leaf to a line.
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let before = |index: usize| if index == 0 { "\n" } else { ",\n" };
        let vector = |v: Vec3| format!("[{},{},{}]", v.x, v.y, v.z);
        write!(out, r#"{{"format":"cultivar-skeleton","version":1,"limbs":["#)?;
        for (index, limb) in self.limbs.iter().enumerate() {
            let parent = limb.parent.map_or("null".into(), |parent| parent.to_string());
            write!(
                out,
                r#"{}{{"parent":{parent},"closed":{},"points":["#,
                before(index),
                limb.closed
            )?;
            for (index, Point { position: p, radius, .. }) in
                self.points_of(limb).iter().enumerate()
            {
                write!(
                    out,
                    "{}[{},{},{},{radius}]",
                    if index == 0 { "" } else { "," },
                    p.x,
                    p.y,
                    p.z
                )?;
            }
            let colours: Vec<String> = self
                .points_of(limb)
                .iter()
                .map(|point| format!("\"{}\"", hex(point.colour)))
                .collect();
            write!(out, r#"],"colours":[{}]}}"#, colours.join(","))?;
        }
        write!(out, "\n],")?;
        if self.spray() > 1.0 {
            write!(out, "\"spray\":{},", self.spray())?;
        }
        write!(out, "\"leaves\":[")?;
        for (index, leaf) in self.leaves.iter().enumerate() {
            write!(
                out,
                r#"{}{{"limb":{},"shape":"{}","position":{},"axis":{},"side":{},"colour":"{}"}}"#,
                before(index),
                leaf.limb,
                leaf.shape.name(),
                vector(leaf.position),
                vector(leaf.axis),
                vector(leaf.side),
                hex(leaf.colour),
            )?;
        }
        writeln!(out, "\n]}}")
    }
}
