//! The images that GLB and OBJ files carry.
//!
//! Leaf colours are painted into an atlas, as many engines ignore vertex colours by default.

use crate::{BarkMap, Mesh, leaf_markings};
use cultivar_growth::Shape;
use glam::{Vec2, Vec3, vec2};
use std::{collections::HashMap, io};

const BARK_PX: usize = 512;
const CELL_PX: usize = 32;
/// The border of a cell, which keeps neighbours from bleeding in.
const GUTTER: f32 = 0.1;

/// An sRGB colour as linear light from 0 to 1.
pub fn linear_from_srgb(colour: [u8; 3]) -> Vec3 {
    static LINEAR: std::sync::LazyLock<[f32; 256]> = std::sync::LazyLock::new(|| {
        std::array::from_fn(|byte| match byte as f32 / 255.0 {
            coded if coded < 0.040_45 => coded / 12.92,
            coded => ((coded + 0.055) / 1.055).powf(2.4),
        })
    });
    Vec3::from_array(colour.map(|byte| LINEAR[usize::from(byte)]))
}

/// Linear light from 0 to 1 as an sRGB colour.
pub fn srgb(linear: Vec3) -> [u8; 3] {
    linear.to_array().map(|light| {
        let coded =
            if light < 0.003_13 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
        (coded * 255.0 + 0.5) as u8
    })
}

fn png(side_px: usize, pixels: impl Iterator<Item = [u8; 3]>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side_px as u32, side_px as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels.flatten().collect::<Vec<u8>>())?;
    writer.finish()?;
    Ok(bytes)
}

pub(crate) struct BarkImages {
    pub colour: Vec<u8>,
    pub normal: Vec<u8>,
}

impl BarkImages {
    /// `base` is the wood's linear colour.
    pub fn new(mesh: &Mesh, base: Vec3) -> io::Result<Self> {
        let map = BarkMap::new(mesh.bark, BARK_PX);
        let gain = 1.0 / map.mean_shade();
        let coded = |normal: Vec3| (normal * 127.5 + 128.0).to_array().map(|part| part as u8);
        Ok(Self {
            colour: png(BARK_PX, map.texels().map(|(shade, _)| srgb(base * shade * gain)))?,
            normal: png(BARK_PX, map.texels().map(|(_, normal)| coded(normal)))?,
        })
    }
}

/// The brightest of the wood's linear colours, channel by channel, and whether it has several.
pub(crate) fn wood_colour(mesh: &Mesh) -> (Vec3, bool) {
    let colours = || mesh.wood.vertices.iter().map(|vertex| vertex.colour);
    let first = colours().next();
    (
        colours().map(linear_from_srgb).fold(Vec3::splat(1e-4), Vec3::max),
        colours().any(|colour| Some(colour) != first),
    )
}

/// A cell for each colour and shape of leaf.
pub(crate) struct Atlas {
    pub image: Vec<u8>,
    /// For each foliage vertex, with y down the image.
    pub uvs: Vec<Vec2>,
}

impl Atlas {
    pub fn new(mesh: &Mesh) -> io::Result<Self> {
        let mut cells: Vec<([u8; 3], Shape)> = Vec::new();
        let mut known: HashMap<([u8; 3], usize), usize> = HashMap::new();
        let cell_of = |vertex: &crate::Vertex| {
            let shape = vertex.shape.unwrap_or(Shape::Broad);
            *known.entry((vertex.colour, shape as usize)).or_insert_with(|| {
                cells.push((vertex.colour, shape));
                cells.len() - 1
            })
        };
        let placed: Vec<usize> = mesh.foliage.vertices.iter().map(cell_of).collect();
        let across = ((cells.len() as f32).sqrt().ceil() as usize).next_power_of_two();
        let inner = 1.0 - 2.0 * GUTTER;
        let uv = |(vertex, cell): (&crate::Vertex, &usize)| {
            let within = vec2(vertex.uv.x, 0.5 + 0.5 * vertex.uv.y).clamp(Vec2::ZERO, Vec2::ONE);
            (vec2((cell % across) as f32, (cell / across) as f32) + GUTTER + within * inner)
                / across as f32
        };
        let side = across * CELL_PX;
        let pixel = |i: usize| {
            let (x, y) = (i % side, i / side);
            let (colour, shape) = cells
                .get(y / CELL_PX * across + x / CELL_PX)
                .or(cells.first())
                .copied()
                .unwrap_or(([0; 3], Shape::Broad));
            let within = ((vec2((x % CELL_PX) as f32, (y % CELL_PX) as f32) + 0.5)
                / CELL_PX as f32
                - GUTTER)
                / inner;
            srgb(
                linear_from_srgb(colour)
                    * leaf_markings(shape, vec2(within.x, 2.0 * within.y - 1.0)),
            )
        };
        Ok(Self {
            image: png(side, (0..side * side).map(pixel))?,
            uvs: mesh.foliage.vertices.iter().zip(&placed).map(uv).collect(),
        })
    }
}
