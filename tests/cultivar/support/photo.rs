//! A PNG that the program writes.

use super::{Sandbox, decode_png};
use glam::Vec3;

pub struct Photo {
    pub width: usize,
    pub pixels: Vec<[u8; 4]>,
}

pub fn photo(command: &str) -> Photo {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{command} -o out.png"));
    let (width, pixels) = decode_png(&sandbox.read("out.png"));
    Photo { width, pixels }
}

impl Photo {
    /// The mean colour of what is opaque between these shares of the width and height.
    pub fn mean(&self, across: std::ops::Range<f32>, down: std::ops::Range<f32>) -> Vec3 {
        let height = (self.pixels.len() / self.width) as f32;
        let within = self.pixels.iter().enumerate().filter(|(at, pixel)| {
            pixel[3] > 230
                && across.contains(&((at % self.width) as f32 / self.width as f32))
                && down.contains(&((at / self.width) as f32 / height))
        });
        let colours: Vec<Vec3> = within.map(|(_, pixel)| colour(pixel)).collect();
        colours.iter().sum::<Vec3>() / colours.len() as f32
    }

    /// The CIELAB lightness of the top three quarters of a cut-out, from dark to light.
    pub fn crown(&self) -> Vec<f32> {
        let rows = |at: Option<usize>| at.unwrap() / self.width;
        let shows = |pixel: &[u8; 4]| pixel[3] > 0;
        let (top, foot) =
            (rows(self.pixels.iter().position(shows)), rows(self.pixels.iter().rposition(shows)));
        let lightness = |pixel: &[u8; 4]| {
            let light = ((colour(pixel) / 255.0 + 0.055) / 1.055).powf(2.4);
            (116.0 * light.dot(Vec3::new(0.2126, 0.7152, 0.0722)).cbrt() - 16.0).max(0.0)
        };
        let crown = &self.pixels[..(top + (foot - top) * 3 / 4) * self.width];
        let mut all: Vec<f32> =
            crown.iter().filter(|pixel| pixel[3] > 230).map(lightness).collect();
        all.sort_by(f32::total_cmp);
        all
    }
}

pub fn colour(pixel: &[u8; 4]) -> Vec3 {
    Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into())
}
