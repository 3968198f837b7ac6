//! The images that GLB and OBJ files carry.
//!
//! Leaf colours are painted into an atlas, as many engines ignore vertex colours by default.

use crate::{BarkMap, Mesh, leaf_markings, model::Part};
use cultivar_growth::{Bark, Shape};
use glam::{Vec2, Vec3, Vec4, vec2};
use std::{collections::HashMap, io};

const BARK_TEXELS_PER_TRIANGLE: usize = 8;
const LEAST_BARK_PX: usize = 64;
const MOST_BARK_PX: usize = 512;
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

/// A square of texels, row by row from the top. Alpha is not premultiplied.
#[derive(Clone, Debug)]
pub struct Image {
    pub side: usize,
    pub texels: Vec<[u8; 4]>,
}

impl Image {
    fn opaque(side: usize, texel: impl Fn(usize) -> [u8; 3]) -> Self {
        let texels = (0..side * side).map(texel).map(|[red, green, blue]| [red, green, blue, 255]);
        Self { side, texels: texels.collect() }
    }

    /// Its alpha in every channel, as Blender reads a mask from alpha and three.js from green.
    pub(crate) fn mask(&self) -> Self {
        Self { side: self.side, texels: self.texels.iter().map(|texel| [texel[3]; 4]).collect() }
    }

    pub(crate) fn png(&self) -> io::Result<Vec<u8>> {
        let is_opaque = self.texels.iter().all(|texel| texel[3] == 255);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.side as u32, self.side as u32);
        encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        let mut writer = encoder.write_header()?;
        if is_opaque {
            let colours = self.texels.iter().map(|&[red, green, blue, _]| [red, green, blue]);
            writer.write_image_data(colours.collect::<Vec<[u8; 3]>>().as_flattened())?;
        } else {
            writer.write_image_data(self.texels.as_flattened())?;
        }
        writer.finish()?;
        Ok(bytes)
    }
}

impl Part {
    /// Its colours and its normals as PNG files.
    pub(crate) fn encoded_images(&self) -> io::Result<(Vec<u8>, Option<Vec<u8>>)> {
        let (colours, normals) =
            rayon::join(|| self.colours.png(), || self.normals.as_ref().map(Image::png));
        Ok((colours?, normals.transpose()?))
    }
}

/// A unit vector as a normal map holds it.
pub fn coded_normal(normal: Vec3) -> [u8; 3] {
    (normal * 127.5 + 128.0).to_array().map(|part| part as u8)
}

/// The colours and normals of bark whose linear colour is `base`, for a model of so many triangles.
pub(crate) fn bark(bark: Bark, base: Vec3, triangles: usize) -> [Image; 2] {
    let side = ((BARK_TEXELS_PER_TRIANGLE * triangles).isqrt().next_power_of_two())
        .clamp(LEAST_BARK_PX, MOST_BARK_PX);
    // Ridges would alias in a coarser map, so a small image is the mean of a larger one.
    let fine = side.max(256);
    let (map, step) = (BarkMap::new(bark, fine), fine / side);
    let texels: Vec<Vec4> = map.texels().map(|(shade, normal)| normal.extend(shade)).collect();
    let mean = |i: usize| {
        let first = i / side * step * fine + i % side * step;
        let block = (0..step).flat_map(|row| &texels[first + row * fine..][..step]);
        block.sum::<Vec4>() / (step * step) as f32
    };
    let gain = 1.0 / map.mean_shade();
    [
        Image::opaque(side, |i| srgb(base * mean(i).w * gain)),
        Image::opaque(side, |i| coded_normal(mean(i).truncate().normalize())),
    ]
}

/// A cell for each colour and shape of leaf.
pub(crate) struct Atlas {
    pub image: Image,
    /// For each foliage vertex, with y down the image.
    pub uvs: Vec<Vec2>,
}

impl Atlas {
    pub fn new(mesh: &Mesh) -> Self {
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
        Self {
            image: Image::opaque(side, pixel),
            uvs: mesh.foliage.vertices.iter().zip(&placed).map(uv).collect(),
        }
    }
}
