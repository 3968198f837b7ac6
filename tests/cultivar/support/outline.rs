//! Compares the outlines and colours of two cut-outs. It shares no code with the search that it judges.
#![allow(dead_code, reason = "each test and benchmark uses its own part")]

use cultivar_genome::Genome;
use image::RgbaImage;
use std::collections::HashSet;

/// Gaps of up to twice this share of the height are within the outline.
const CLOSING: f32 = 0.03;
const ROWS: i32 = 200;

type Pixels = HashSet<(i32, i32)>;

/// A plant as it is exported with no backdrop, with straight alpha.
pub fn cut_out(genome: &Genome) -> RgbaImage {
    let picture = super::eye::picture(genome, 512, cultivar_render::Backdrop::Transparent);
    let straight = |&[red, green, blue, alpha]: &[u8; 4]| {
        let [red, green, blue] = [red, green, blue]
            .map(|level| (f32::from(level) * 255.0 / f32::from(alpha.max(1))) as u8);
        [red, green, blue, alpha]
    };
    RgbaImage::from_raw(512, 512, picture.pixels().iter().flat_map(straight).collect()).unwrap()
}

fn solid(picture: &RgbaImage) -> Pixels {
    let solid = picture.enumerate_pixels().filter(|(_, _, pixel)| pixel[3] > 127);
    solid.map(|(x, y, _)| (x as i32, y as i32)).collect()
}

fn extent(values: impl Iterator<Item = i32> + Clone) -> (i32, i32) {
    (values.clone().min().unwrap(), values.max().unwrap() + 1)
}

fn neighbours((x, y): (i32, i32)) -> [(i32, i32); 4] {
    [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
}

/// All that a disc cannot reach from outside.
fn outline(solid: &Pixels) -> Pixels {
    let ((left, right), (top, bottom)) =
        (extent(solid.iter().map(|at| at.0)), extent(solid.iter().map(|at| at.1)));
    let radius = CLOSING * (bottom - top) as f32;
    let margin = radius as i32 + 2;
    let (width, corner) = (right - left + 2 * margin, (left - margin, top - margin));
    let all = || {
        (corner.1..bottom + margin).flat_map(|y| (corner.0..right + margin).map(move |x| (x, y)))
    };
    let index = |(x, y): (i32, i32)| {
        let is_inside =
            (corner.0..right + margin).contains(&x) && (corner.1..bottom + margin).contains(&y);
        is_inside.then_some(((y - corner.1) * width + x - corner.0) as usize)
    };
    let square = (-margin..=margin).flat_map(|y| (-margin..=margin).map(move |x| (x, y)));
    let disc: Vec<(i32, i32)> =
        square.filter(|(x, y)| ((x * x + y * y) as f32) <= radius * radius).collect();
    let grown = |flags: &[bool]| {
        let (mut grown, is_set) =
            (flags.to_vec(), |at: (i32, i32)| index(at).is_none_or(|at| flags[at]));
        for (x, y) in all().filter(|at| is_set(*at) && !neighbours(*at).into_iter().all(is_set)) {
            disc.iter()
                .filter_map(|(right, down)| index((x + right, y + down)))
                .for_each(|at| grown[at] = true);
        }
        grown
    };
    let blocked = grown(&Vec::from_iter(all().map(|at| solid.contains(&at))));
    let (mut outside, mut waiting) = (vec![false; blocked.len()], vec![corner]);
    while let Some(at) = waiting.pop() {
        if let Some(cell) = index(at).filter(|cell| !blocked[*cell] && !outside[*cell]) {
            outside[cell] = true;
            waiting.extend(neighbours(at));
        }
    }
    all().zip(grown(&outside)).filter(|(_, is_outside)| !is_outside).map(|(at, _)| at).collect()
}

/// Scaled to one height, with its centre of area on the middle column.
fn aligned(shape: &Pixels) -> Pixels {
    let (top, bottom) = extent(shape.iter().map(|at| at.1));
    let middle = shape.iter().map(|at| f64::from(at.0) + 0.5).sum::<f64>() / shape.len() as f64;
    let step = f64::from(bottom - top) / f64::from(ROWS);
    let source = |x: i32, y: i32| {
        ((middle + f64::from(x) * step).floor() as i32, top + ((f64::from(y) + 0.5) * step) as i32)
    };
    let cells = (0..ROWS).flat_map(|y| (-3 * ROWS..3 * ROWS).map(move |x| (x, y)));
    cells.filter(|(x, y)| shape.contains(&source(*x, *y))).collect()
}

/// A cut-out's outline, ready to be laid on others.
pub struct Outline(Pixels);

impl Outline {
    pub fn of(picture: &RgbaImage) -> Self {
        Self(aligned(&outline(&solid(picture))))
    }

    /// The intersection over the union.
    pub fn overlap(&self, other: &Self) -> f32 {
        let both = self.0.intersection(&other.0).count();
        both as f32 / (self.0.len() + other.0.len() - both) as f32
    }
}

pub fn overlap(a: &RgbaImage, b: &RgbaImage) -> f32 {
    Outline::of(a).overlap(&Outline::of(b))
}

/// The mean CIELAB a* and b* of the upper three fifths.
pub fn crown_colour(picture: &RgbaImage) -> [f32; 2] {
    let solid = solid(picture);
    let (top, bottom) = extent(solid.iter().map(|at| at.1));
    let crown = solid.iter().filter(|at| at.1 < top + (bottom - top) * 3 / 5);
    let colours: Vec<[f32; 3]> = crown
        .map(|(x, y)| picture[(*x as u32, *y as u32)].0)
        .map(|[red, green, blue, _]| {
            super::eye::lab([red, green, blue].map(|level| f32::from(level) / 255.0))
        })
        .collect();
    [1, 2].map(|axis| colours.iter().map(|colour| colour[axis]).sum::<f32>() / colours.len() as f32)
}

/// The greater of the differences in the crown's a* and b*.
pub fn colour_gap(a: &RgbaImage, b: &RgbaImage) -> f32 {
    let ([a1, b1], [a2, b2]) = (crown_colour(a), crown_colour(b));
    (a1 - a2).abs().max((b1 - b2).abs())
}
