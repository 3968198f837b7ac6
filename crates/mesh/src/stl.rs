//! Binary STL for printing: closed shells that overlap where they join, in millimetres with Z up.

use crate::{
    Mesh, Print, Surface, Vertex,
    armature::{Armature, Blade, rim},
    joint::{Foot, Joint},
    tube::{Node, Tubes},
};
use cultivar_growth::{Skeleton, common::hash};
use glam::{Vec2, Vec3};
use std::io::{self, Write};

/// A six-sided tube is this much wider at its corners than between its flats, and a little more.
const CORNERS_OVER_FLATS: f32 = 1.17;

type Facet = [Vec3; 3];

pub fn write_stl(skeleton: &Skeleton, print: Print, out: &mut impl Write) -> io::Result<()> {
    let facets = model(skeleton, print);
    out.write_all(format!("{:<80}", "Grown by Cultivar. Millimetres, Z up.").as_bytes())?;
    out.write_all(&(facets.len() as u32).to_le_bytes())?;
    for [a, b, c] in facets {
        let normal = (b.as_dvec3() - a.as_dvec3())
            .cross(c.as_dvec3() - a.as_dvec3())
            .normalize_or_zero()
            .as_vec3();
        let words = [normal, a, b, c].map(|vector| vector.to_array().map(f32::to_le_bytes));
        out.write_all(words.as_flattened().as_flattened())?;
        out.write_all(&[0, 0])?;
    }
    Ok(())
}

impl Mesh {
    /// The model that [`write_stl`] writes, in one plain colour, set where the plant stands.
    pub fn printed(skeleton: &Skeleton, print: Print) -> Self {
        let (low, high) = skeleton.bounds();
        let facets = model(skeleton, print);
        let turned = facets
            .as_flattened()
            .iter()
            .map(|at| Vec3::new(at.x, at.z, -at.y) * ((high.y - low.y) / print.height_mm));
        let (least, most) = turned
            .clone()
            .fold((Vec3::MAX, Vec3::MIN), |(least, most), at| (least.min(at), most.max(at)));
        let corners: Vec<Vec3> = turned.map(|at| at + (low + high - least - most) / 2.0).collect();
        let mut mesh = Self::default();
        for &[a, b, c] in corners.as_chunks().0 {
            let (first, normal) =
                (mesh.wood.vertices.len() as u32, (b - a).cross(c - a).normalize_or(Vec3::Y));
            let vertex = |position: Vec3| Vertex {
                position,
                normal,
                tangent: normal.any_orthonormal_vector(),
                uv: Vec2::ZERO,
                colour: [176, 172, 164],
                shape: None,
            };
            mesh.wood.vertices.extend([a, b, c].map(vertex));
            mesh.wood.triangles.push([first, first + 1, first + 2]);
        }
        mesh
    }
}

/// The whole model, at exactly the height asked for.
fn model(skeleton: &Skeleton, print: Print) -> Vec<Facet> {
    let armature = Armature::new(skeleton);
    let top =
        |facets: &[Facet]| facets.as_flattened().iter().map(|corner| corner.z).fold(0.0, f32::max);
    // Thickening adds a little height, which a second try takes off again.
    let tall = print.height_mm - 0.6 * print.base_mm();
    let over = top(&facets(&armature, print, tall)) - print.height_mm;
    let facets = facets(&armature, print, (tall - over).max(0.2 * tall));
    let stretch = Vec3::new(1.0, 1.0, print.height_mm / top(&facets));
    facets.into_iter().map(|facet| facet.map(|corner| corner * stretch)).collect()
}

/// The whole model, with the plant `scale` millimetres high.
fn facets(armature: &Armature, print: Print, scale: f32) -> Vec<Facet> {
    let (base, least) = (print.base_mm(), print.min_thickness_mm / 2.0);
    let place = |p: Vec3| p * scale + Vec3::Z * (0.6 * base);
    let mut facets = disc((armature.base_radius * scale).max(6.0 * least), base);
    let mut tubes = Tubes::new((0.2 * least).min(scale / 1500.0), 6);
    let mut surface = Surface::default();
    // Shells that shared an edge would be joined wrongly by slicers, so each is a hair different.
    for (index, rod) in (0..).zip(&armature.rods) {
        let hair = hash(index);
        let radius = |node: &Node| {
            (node.radius * scale).max(least * CORNERS_OVER_FLATS) * (1.0 + 0.02 * hair)
        };
        let nudge = Vec3::new(hair, hash(index + 1), hash(index + 2)) * (0.02 * least);
        let placed = |node: &Node| Node {
            position: place(node.position) + nudge,
            radius: radius(node),
            ..*node
        };
        tubes.trace(rod.nodes.iter().map(placed), rod.closed);
        if rod.stands {
            tubes.joint =
                Joint::Foot(Foot { up: Vec3::Z, base: placed(&rod.nodes[0]), roots: 0.0 });
        }
        surface.vertices.clear();
        surface.triangles.clear();
        tubes.add_to(&mut surface);
        let corner = |index: u32| above_bed(surface.vertices[index as usize].position, base);
        facets.extend(surface.triangles.iter().map(|triangle| triangle.map(corner)));
    }
    for (index, blade) in (0..).zip(&armature.blades) {
        let placed = Blade {
            start: place(blade.start),
            tip: place(blade.tip),
            side: blade.side * scale,
            ..*blade
        };
        facets.extend(
            slab(&placed, least * (1.0 + 0.04 * hash(index)))
                .map(|facet| facet.map(|corner| above_bed(corner, base))),
        );
    }
    facets
}

/// Squashes whatever would poke through the bottom of the base, without making any face flat.
fn above_bed(corner: Vec3, base: f32) -> Vec3 {
    let knee = 0.4 * base;
    if corner.z >= knee { corner } else { corner.with_z(knee * knee / (2.0 * knee - corner.z)) }
}

fn disc(radius: f32, height: f32) -> Vec<Facet> {
    let (below, above) = (Vec3::ZERO, Vec3::Z * height);
    let edges = rim(radius).zip(rim(radius).skip(1).chain(rim(radius)));
    edges
        .flat_map(|(from, to)| {
            let (a, b) = (from.extend(0.0), to.extend(0.0));
            let (c, d) = ((to * 0.96).extend(height), (from * 0.96).extend(height));
            [[below, b, a], [a, b, c], [a, c, d], [above, d, c]]
        })
        .collect()
}

/// A diamond-shaped slab, `2 * least` thick or more, that starts inside its limb.
fn slab(blade: &Blade, least: f32) -> impl Iterator<Item = Facet> {
    let along = (blade.tip - blade.start).normalize_or(Vec3::Z);
    let face =
        along.cross(blade.side).try_normalize().unwrap_or_else(|| along.any_orthonormal_vector());
    let width = blade.side.length().max(1.5 * least);
    let (side, lift) =
        (face.cross(along) * width, face * if blade.round { width * 0.7 } else { least });
    let start = blade.start - along * least;
    let axis = along * (blade.tip.distance(start)).max(4.0 * least);
    let outline = [start, start + axis * 0.45 - side, start + axis, start + axis * 0.45 + side];
    let (top, bottom) = (outline.map(|corner| corner + lift), outline.map(|corner| corner - lift));
    let walls = (0..4).flat_map(move |i| {
        let next = (i + 1) % 4;
        [[bottom[i], bottom[next], top[next]], [bottom[i], top[next], top[i]]]
    });
    let faces = [
        [top[0], top[1], top[2]],
        [top[0], top[2], top[3]],
        [bottom[0], bottom[2], bottom[1]],
        [bottom[0], bottom[3], bottom[2]],
    ];
    walls.chain(faces)
}
