use crate::{Picture, tone::channels};
use cultivar_growth::Shape;
use glam::{Vec2, Vec3, vec2, vec3};
use tiny_skia::{
    Color, FillRule, GradientStop, LinearGradient, Paint, Path, PathBuilder, Point, SpreadMode,
    Transform,
};

/// A limb at least this thick is shaded across, and is no longer a line.
pub(crate) const TUBE_RADIUS_PX: f32 = 1.4;
/// A leaf at least this wide from midrib to edge shows a second tone.
pub(super) const MARKED_LEAF_PX: f32 = 4.0;
/// Towards the sun, on the screen.
pub(super) const SUN: Vec2 = vec2(-0.72, -0.69);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// A tapered line with round ends.
    Limb,
    /// One with level, flattened ends, for where a trunk meets the ground.
    Foot,
    /// The last of a limb, so blunt that its round end shows.
    Tip,
    Leaf(Shape),
}

/// One flat shape of a picture, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub(crate) from: Vec2,
    pub(crate) to: Vec2,
    /// For a limb, the radius at each end. For a leaf, the vector from midrib to edge.
    pub(crate) girth: Vec2,
    pub(crate) colour: [u8; 3],
    pub(crate) form: Form,
}

/// How a path is filled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    Flat([u8; 3]),
    /// From one point to another, through colours at shares of the way.
    Across([f32; 2], [f32; 2], [(f32, [u8; 3]); 4]),
}

impl Mark {
    pub(crate) fn is_foliage(&self) -> bool {
        matches!(self.form, Form::Leaf(_))
    }

    /// Whether it is a limb that is shaded across.
    pub(super) fn is_tube(&self) -> bool {
        !self.is_foliage() && self.girth.x + self.girth.y >= 2.0 * TUBE_RADIUS_PX
    }

    /// The least and greatest corner of a box round every pixel that it may touch.
    #[inline]
    pub(super) fn bounds(&self) -> (Vec2, Vec2) {
        let reach = match self.form {
            Form::Leaf(_) => self.girth.abs(),
            // An end is a curve that bulges a little more than a half circle.
            _ => Vec2::splat(1.05 * self.girth.max_element()),
        };
        (self.from.min(self.to) - reach - 0.5, self.from.max(self.to) + reach + 0.5)
    }

    /// Calls `draw` with each path of this mark, bottom first. It hands back the builder for reuse.
    pub fn layers(&self, mut path: PathBuilder, mut draw: impl FnMut(&Path, Fill)) -> PathBuilder {
        let mut layer = |path: PathBuilder, fill: Fill| match path.finish() {
            Some(path) => {
                draw(&path, fill);
                path.clear()
            }
            None => PathBuilder::new(),
        };
        let Form::Leaf(shape) = self.form else {
            self.trace_limb(&mut path);
            return layer(path, self.limb_fill());
        };
        let (mut axis, mut side, outline) = (self.to - self.from, self.girth, shape.outline());
        polygon(&mut path, outline.iter().map(|at| self.from + axis * at.x + side * at.y));
        if axis.perp_dot(side).abs() < 2.0 * MARKED_LEAF_PX * MARKED_LEAF_PX {
            return layer(path, Fill::Flat(self.colour));
        }
        let middle = self.from + axis * 0.5;
        let (under, over) = match shape {
            Shape::Blossom => (Vec3::splat(1.015), vec3(0.9, 0.7, 0.72)),
            Shape::Berry => (Vec3::splat(0.95), vec3(1.3, 1.5, 1.5)),
            _ => (Vec3::splat(0.93), Vec3::splat(1.07)),
        };
        path = layer(path, Fill::Flat(tinted(self.colour, under)));
        if matches!(shape, Shape::Blossom | Shape::Berry) {
            let centre =
                if shape == Shape::Berry { middle + SUN * (0.2 * axis.length()) } else { middle };
            (axis, side) = (axis * 0.27, side * 0.27);
            polygon(
                &mut path,
                Shape::Berry.outline().iter().map(|at| centre + axis * (at.x - 0.5) + side * at.y),
            );
        } else {
            polygon(
                &mut path,
                outline[..=outline.len() / 2]
                    .iter()
                    .map(|at| self.from + axis * at.x + side * at.y),
            );
        }
        layer(path, Fill::Flat(tinted(self.colour, over)))
    }

    fn trace_limb(&self, path: &mut PathBuilder) {
        // A foot's ends are shallow arcs, which leave its sides with no shoulder.
        let (along, bulge, width) = match self.form {
            Form::Foot => (Vec2::NEG_Y, 0.26, 0.5),
            _ => ((self.to - self.from).normalize_or(Vec2::Y), 4.0 / 3.0, 1.0),
        };
        let start = self.from - along.perp() * self.girth.x;
        path.move_to(start.x, start.y);
        for (end, along, radius) in
            [(self.to, along, self.girth.y), (self.from, -along, self.girth.x)]
        {
            let (out, across) = (along * (radius * bulge), along.perp() * radius);
            let [a, d] = [end - across, end + across];
            let [b, c] = [end - across * width + out, end + across * width + out];
            path.line_to(a.x, a.y);
            path.cubic_to(b.x, b.y, c.x, c.y, d.x, d.y);
        }
        path.close();
    }

    /// A tube is lighter towards the sun, and on the whole as light as the line that it becomes.
    fn limb_fill(&self) -> Fill {
        if !self.is_tube() {
            return Fill::Flat(self.colour);
        }
        let radius = (self.girth.x + self.girth.y) / 2.0;
        let across = (self.to - self.from).normalize_or(Vec2::Y).perp();
        let radius =
            if self.form == Form::Foot { radius * across.x.abs().max(0.65) } else { radius };
        let (middle, sunny) =
            ((self.from + self.to) / 2.0, (across.dot(SUN) * 2.0).clamp(-1.0, 1.0));
        let stop = |at: f32, round: f32| {
            (
                at,
                tinted(
                    self.colour,
                    Vec3::splat(round + 0.75 * sunny * (at - 0.5).clamp(-0.4, 0.4)),
                ),
            )
        };
        let stops = [stop(0.0, 0.8), stop(0.25, 1.06), stop(0.75, 1.06), stop(1.0, 0.8)];
        Fill::Across((middle - across * radius).into(), (middle + across * radius).into(), stops)
    }

    pub(crate) fn paint(
        &self,
        path: PathBuilder,
        scale: f32,
        picture: &mut Picture,
    ) -> PathBuilder {
        let colour = |[red, green, blue]: [u8; 3]| Color::from_rgba8(red, green, blue, 255);
        self.layers(path, |path, fill| {
            let mut paint = Paint::default();
            match fill {
                Fill::Flat(flat) => paint.set_color(colour(flat)),
                Fill::Across([x0, y0], [x1, y1], stops) => {
                    let stops = stops
                        .iter()
                        .map(|(at, stop)| GradientStop::new(*at, colour(*stop)))
                        .collect();
                    let (from, to) = (Point::from_xy(x0, y0), Point::from_xy(x1, y1));
                    match LinearGradient::new(
                        from,
                        to,
                        stops,
                        SpreadMode::Pad,
                        Transform::identity(),
                    ) {
                        Some(shader) => paint.shader = shader,
                        None => paint.set_color(colour(self.colour)),
                    }
                }
            }
            picture.0.fill_path(
                path,
                &paint,
                FillRule::Winding,
                Transform::from_scale(scale, scale),
                None,
            );
        })
    }
}

fn tinted(colour: [u8; 3], by: Vec3) -> [u8; 3] {
    (channels(colour) * by + 0.5).to_array().map(|channel| channel as u8)
}

fn polygon(path: &mut PathBuilder, corners: impl Iterator<Item = Vec2>) {
    for (index, corner) in corners.enumerate() {
        if index == 0 { path.move_to(corner.x, corner.y) } else { path.line_to(corner.x, corner.y) }
    }
    path.close();
}
