//! A model seen from afar as an engine would see it, before it is lit.

use crate::canvas::{Canvas, Patch, Texel, Window};
use cultivar_mesh::{
    Image, linear_from_srgb,
    model::{Corner, Model, Part, Stuff},
};
use glam::{Mat3, Vec2, Vec3, vec3};

/// A model with its images at every size.
pub(crate) struct Sitter<'a> {
    pub model: &'a Model,
    /// For each part, the smaller sizes of its colours and of its normals.
    mipmaps: Vec<[Vec<Image>; 2]>,
}

impl<'a> Sitter<'a> {
    pub fn new(model: &'a Model) -> Self {
        let smaller = |image: Option<&Image>| -> Vec<Image> {
            std::iter::successors(image.and_then(halved), halved).collect()
        };
        let both = |part: &Part| [Some(&part.colours), part.normals.as_ref()].map(smaller);
        Self { model, mipmaps: model.parts.iter().map(both).collect() }
    }

    /// The least and greatest corner of a rectangle that holds what a snapshot would show.
    pub fn rectangle(&self, axes: Mat3, shows: impl Fn(Vec3) -> bool) -> [Vec2; 2] {
        let (turn, mut rectangle) = (axes.transpose(), [Vec2::MAX, Vec2::MIN]);
        for part in &self.model.parts {
            for triangle in &part.triangles {
                let places = triangle.map(|index| turn * part.corners[index as usize].position);
                if places.into_iter().any(&shows) {
                    let ([a, b, c], [low, high]) = (places.map(Vec3::truncate), rectangle);
                    rectangle = [low.min(a).min(b).min(c), high.max(a).max(b).max(c)];
                }
            }
        }
        rectangle
    }

    /// `axes` are right, up and towards the viewer, and `shows` picks points in them. There are `fine`
    /// samples along each texel's side.
    pub fn snapshot(
        &self,
        axes: Mat3,
        window: Window,
        fine: usize,
        shows: impl Fn(Vec3) -> bool,
    ) -> Patch {
        let (turn, mut canvas) = (axes.transpose(), Canvas::new(window, fine));
        let samples_per_area = window.per_metre().element_product() * (fine * fine) as f32;
        let mut faces: Vec<Face<'_>> = Vec::new();
        for (part, [colours, normals]) in self.model.parts.iter().zip(&self.mipmaps) {
            for triangle in &part.triangles {
                let corners = triangle.map(|index| &part.corners[index as usize]);
                let (places, [a, b, c]) = (corners.map(|corner| turn * corner.position), corners);
                let area =
                    (places[1] - places[0]).truncate().perp_dot((places[2] - places[0]).truncate());
                if area <= 0.0 && !part.stuff.is_two_sided() {
                    continue;
                }
                let per_sample = (b.uv - a.uv).perp_dot(c.uv - a.uv) / (area * samples_per_area);
                let fitting =
                    |full: &'a Image, smaller| fitting(full, smaller, per_sample.abs().sqrt());
                let colours = fitting(&part.colours, colours);
                let normals = part.normals.as_ref().map(|full| fitting(full, normals));
                let face = Face {
                    corners,
                    places,
                    area,
                    colours,
                    normals,
                    is_wood: part.stuff == Stuff::Wood,
                };
                let least = (255.0 * part.stuff.cutoff().unwrap_or(0.0)) as u8;
                let is_solid = |weights: Vec2| {
                    let [a, b, c] = places;
                    shows(a + (b - a) * weights.x + (c - a) * weights.y)
                        && (least == 0 || texel(colours, face.uv(weights))[3] > least)
                };
                canvas.triangle(places, faces.len() as u32, is_solid);
                faces.push(face);
            }
        }
        canvas.develop(|face, point| {
            let face = &faces[face as usize];
            let (colour, normal) = face.look(point.truncate());
            Texel {
                colour,
                normal: turn * normal,
                wood: f32::from(face.is_wood),
                ..Texel::default()
            }
        })
    }
}

struct Face<'a> {
    corners: [&'a Corner; 3],
    places: [Vec3; 3],
    /// Twice what it shows, and negative from behind.
    area: f32,
    colours: &'a Image,
    normals: Option<&'a Image>,
    is_wood: bool,
}

impl Face<'_> {
    #[inline]
    fn uv(&self, weights: Vec2) -> Vec2 {
        let [a, b, c] = self.corners;
        a.uv + (b.uv - a.uv) * weights.x + (c.uv - a.uv) * weights.y
    }

    /// Colour and normal.
    fn look(&self, point: Vec2) -> (Vec3, Vec3) {
        let [a, b, c] = self.places.map(Vec3::truncate);
        let weights =
            Vec2::new((point - a).perp_dot(c - a), (b - a).perp_dot(point - a)) / self.area;
        let mix = |of: fn(&Corner) -> Vec3| {
            let [a, b, c] = self.corners.map(of);
            a + (b - a) * weights.x + (c - a) * weights.y
        };
        let (uv, mut normal) = (self.uv(weights), mix(|corner| corner.normal));
        if let Some(normals) = self.normals {
            let [x, y, z, _] = texel(normals, uv).map(|part| f32::from(part) / 127.5 - 1.0);
            let tangent = mix(|corner| corner.tangent.truncate());
            let up = normal.cross(tangent) * self.corners[0].tangent.w;
            normal = Mat3::from_cols(tangent, up, normal) * vec3(x, y, z);
        }
        let [red, green, blue, _] = texel(self.colours, uv);
        let colour = linear_from_srgb([red, green, blue]) * mix(|corner| corner.tint);
        (colour, normal.normalize_or(Vec3::Y) * self.area.signum())
    }
}

/// The size at which a texel is about `step` wide, as a share of the image.
fn fitting<'a>(full: &'a Image, smaller: &'a [Image], step: f32) -> &'a Image {
    smaller.iter().take_while(|image| image.side as f32 * step > 0.7).last().unwrap_or(full)
}

/// Images repeat, and their sides are powers of two.
#[inline]
fn texel(image: &Image, uv: Vec2) -> [u8; 4] {
    let [x, y] =
        (uv * image.side as f32).as_ivec2().to_array().map(|at| at as usize & (image.side - 1));
    image.texels[y * image.side + x]
}

fn halved(image: &Image) -> Option<Image> {
    let (side, mut texels) = (image.side / 2, Vec::new());
    for rows in image.texels.chunks_exact(2 * image.side) {
        let (upper, lower) = rows.split_at(image.side);
        texels.extend(upper.as_chunks().0.iter().zip(lower.as_chunks().0).map(
            |([a, b], [c, d])| {
                [0, 1, 2, 3].map(|i| {
                    (([a, b, c, d].map(|texel| u16::from(texel[i])).iter().sum::<u16>() + 2) / 4)
                        as u8
                })
            },
        ));
    }
    (side > 0).then_some(Image { side, texels })
}
