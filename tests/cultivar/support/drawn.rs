//! Pictures to start from.

use cultivar_growth::common::hash;
use image::RgbaImage;
use tiny_skia::{Color, Paint, PathBuilder, Pixmap, Stroke, Transform};

/// Lines on a sheet of 512 pixels.
pub type Lines = &'static [&'static [(f32, f32)]];

pub const LOLLIPOP: Lines = &[
    &[
        (225.0, 320.0),
        (140.0, 300.0),
        (95.0, 220.0),
        (120.0, 120.0),
        (200.0, 55.0),
        (310.0, 55.0),
        (390.0, 120.0),
        (415.0, 220.0),
        (370.0, 300.0),
        (290.0, 320.0),
    ],
    &[(238.0, 325.0), (234.0, 470.0)],
    &[(274.0, 328.0), (280.0, 464.0)],
];
pub const FIR: Lines = &[
    &[
        (256.0, 40.0),
        (190.0, 170.0),
        (215.0, 170.0),
        (150.0, 290.0),
        (180.0, 290.0),
        (110.0, 410.0),
        (402.0, 410.0),
        (332.0, 290.0),
        (362.0, 290.0),
        (297.0, 170.0),
        (322.0, 170.0),
        (256.0, 40.0),
    ],
    &[(256.0, 410.0), (256.0, 475.0)],
];
pub const STICKS: Lines = &[
    &[(256.0, 480.0), (256.0, 300.0), (262.0, 60.0)],
    &[(256.0, 330.0), (160.0, 220.0), (120.0, 100.0)],
    &[(256.0, 300.0), (360.0, 230.0), (400.0, 110.0)],
    &[(160.0, 220.0), (70.0, 200.0)],
    &[(360.0, 230.0), (450.0, 220.0)],
];

pub fn sketch(lines: Lines) -> RgbaImage {
    let (mut path, mut paper) = (PathBuilder::new(), Pixmap::new(512, 512).unwrap());
    for line in lines {
        path.move_to(line[0].0, line[0].1);
        line[1..].iter().for_each(|(x, y)| path.line_to(*x, *y));
    }
    paper.fill(Color::WHITE);
    let pen = Stroke { width: 4.0, ..Stroke::default() };
    paper.stroke_path(
        &path.finish().unwrap(),
        &Paint::default(),
        &pen,
        Transform::identity(),
        None,
    );
    RgbaImage::from_raw(512, 512, paper.take()).unwrap()
}

/// A graded sky, a far hedge and a speckled lawn, with room for a tree.
pub fn country() -> RgbaImage {
    RgbaImage::from_fn(512, 512, |x, y| {
        let (speck, clump) = (hash(x * 613 + y), hash(x / 5 * 613 + y / 4));
        let colour = match y {
            _ if (y as f32) < 330.0 + 8.0 * hash(x / 9) => {
                [110.0, 160.0, 228.0].map(|top| top + y as f32 * (240.0 - top) / 500.0)
            }
            ..360 => [70.0, 95.0, 80.0].map(|level| level * (0.8 + 0.4 * clump)),
            _ => [125.0, 160.0, 70.0].map(|level| level * (0.9 + 0.2 * speck)),
        };
        [colour[0] as u8, colour[1] as u8, colour[2] as u8, 255].into()
    })
}
