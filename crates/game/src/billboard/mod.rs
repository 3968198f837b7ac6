//! The last level: the top one cut into slices both ways, each pressed on a plane of its own.
//!
//! Whole pictures on crossed planes would show every limb several times over. A slice stands about
//! where its contents do, so the outline holds from any side.

mod outlines;
mod polish;
mod slices;

use crate::{
    atlas::{Layout, Smallest},
    canvas::{Patch, Window},
    snapshot::Sitter,
};
use cultivar_mesh::{
    linear_from_srgb,
    model::{Corner, Model, Stuff, bounds},
    srgb_from_linear,
};
use glam::{Vec2, Vec3, vec2};
use outlines::Outlines;
use rayon::prelude::*;
use slices::Slices;

/// The gap between the two faces of a middle plane, as a share of the plant, so that a depth buffer
/// tells them apart from afar.
const GAP: f32 = 0.004;
/// A texel goes if it is within the plant's outline in less than this share of the views.
const HOLD: f32 = 0.6;
/// How much of its own normal an outer slice keeps. Its back shows at times, with that reversed.
const OUTER_TILT: f32 = 0.5;

/// From each of four sides, the middle slice and the near one. The far one is the back of another.
#[derive(Clone, Copy)]
struct Face {
    slices: Slices,
    plane: usize,
}

pub(crate) fn of(top: &Sitter<'_>, side: usize) -> Model {
    let (slices, outlines) = rayon::join(|| Slices::fitted(top.model), || Outlines::of(top));
    let sides = slices.into_iter().flat_map(|slices| [slices, slices.reversed()]);
    let faces = sides.flat_map(|slices| [1, 2].map(|plane| Face { slices, plane }));
    let (faces, rectangles): (Vec<Face>, Vec<[Vec2; 2]>) = faces
        .map(|face| (face, top.rectangle(face.slices.axes, |point| face.shows(point))))
        .filter(|(_, [low, high])| low.x < high.x)
        .unzip();
    let layout = Layout::new(&rectangles, side);
    let draw = |index: usize| faces[index].draw(top, &outlines, layout.places[index].window);
    let patches: Vec<Patch> = (0..faces.len()).into_par_iter().map(draw).collect();
    let atlas = layout.paint(&patches, &vec![1.0; faces.len()], Smallest::Billboard);

    let (low, high) = bounds(top.model.corners());
    let out = Vec3::Z * (0.5 * GAP * (high - low).max_element());
    let mut part = atlas.part(|cutoff| Stuff::Billboard { cutoff });
    for (index, Face { slices, plane }) in faces.iter().enumerate() {
        part.add_quad(layout.places[index].window.corners().map(|at| Corner {
            position: slices.axes * (slices.on(*plane, at) + out),
            normal: slices.axes.z_axis,
            tangent: slices.axes.x_axis.extend(1.0),
            uv: layout.uv(index, at),
            tint: Vec3::ONE,
        }));
    }
    let mut model = Model { parts: vec![part], ..Model::default() };
    // Gaps between slices show more of the dark inside than the plant does.
    let own = Outlines::of(&Sitter::new(&model)).tone();
    let gain = ((outlines.tone() + 1e-4) / (own + 1e-4)).clamp(Vec3::splat(0.7), Vec3::splat(1.4));
    model.parts[0].colours.texels.par_iter_mut().for_each(|[red, green, blue, _]| {
        [*red, *green, *blue] = srgb_from_linear(linear_from_srgb([*red, *green, *blue]) * gain);
    });
    model
}

impl Face {
    fn shows(&self, point: Vec3) -> bool {
        self.slices.nearest(point) == self.plane
    }

    fn draw(&self, top: &Sitter<'_>, outlines: &Outlines, window: Window) -> Patch {
        let Self { slices: slices @ Slices { axes, .. }, plane } = *self;
        let mut patch = top.snapshot(axes, window, 2, |point| self.shows(point));
        let shown = patch.texels.iter_mut().enumerate().filter(|(_, texel)| texel.cover > 0.0);
        for (index, texel) in shown {
            let at = window
                .point(vec2((index % patch.width) as f32, (index / patch.width) as f32) + 0.5);
            // A gap in the trunk would show more than any twig that sticks out.
            let is_trunk = plane == 1 && texel.wood > 0.5;
            if !is_trunk && outlines.hold(axes * slices.on(plane, at), axes.z_axis) < HOLD {
                texel.cover = 0.0;
            }
            if plane != 1 {
                texel.normal = Vec3::Z.lerp(texel.normal, OUTER_TILT);
            }
        }
        patch
    }
}
