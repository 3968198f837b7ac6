//! Turns a picture as people save it into a target: a small upright sRGB copy, with no metadata.

use crate::Error;
use cultivar_population::Target;
use image::{
    DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, RgbaImage,
    codecs::{jpeg::JpegEncoder, png::PngEncoder},
    imageops::{self, FilterType},
};
use std::{
    fs::File,
    io::{Cursor, Read},
    path::Path,
};

/// The longest side of the copy.
pub const SIDE: u32 = 512;
const MOST_PIXELS: u64 = 128_000_000;
const MOST_BYTES: u64 = 512 << 20;
/// An opaque copy that is larger than this as a PNG is kept as a JPEG.
const MOST_PNG_BYTES: usize = 64 << 10;
/// What is kept on each side of a box, as a share of it, to show what the tree stands against.
const SURROUNDINGS: f32 = 0.3;

/// Whether a file that starts with these bytes is a picture, of a kind that can be read or not.
pub fn is_picture(start: &[u8]) -> bool {
    !matches!(format_of(start), Err(Error::NoPicture | Error::Empty))
}

fn format_of(start: &[u8]) -> Result<ImageFormat, Error> {
    let brands = start.get(4..start.len().min(40)).and_then(|rest| rest.strip_prefix(b"ftyp"));
    let has_brand =
        |names: &[&[u8]]| brands.is_some_and(|all| all.chunks(4).any(|one| names.contains(&one)));
    match image::guess_format(start) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::WebP)) => Ok(format),
        Ok(ImageFormat::Gif) => Err(Error::Unread("a GIF")),
        Ok(ImageFormat::Tiff) => Err(Error::Unread("a TIFF or a camera's raw file")),
        Ok(ImageFormat::Bmp) if start.get(6..10) == Some(&[0; 4]) => Err(Error::Unread("a BMP")),
        _ if has_brand(&[b"avif", b"avis"]) => Err(Error::Unread("an AVIF")),
        _ if has_brand(&[b"heic", b"heix", b"hevc", b"mif1", b"msf1"]) => Err(Error::Heic),
        _ if start.is_empty() => Err(Error::Empty),
        _ => Err(Error::NoPicture),
    }
}

/// `frame` is the left, top, width and height of a box round the tree, in the upright picture's pixels.
pub fn read(path: &Path, frame: Option<[u32; 4]>) -> Result<Target, Error> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&mut file).take(64).read_to_end(&mut bytes)?;
    format_of(&bytes)?;
    if file.metadata()?.len() > MOST_BYTES {
        return Err(Error::Heavy);
    }
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    let (mut picture, profile) = decode(&bytes, MOST_PIXELS)?;
    let frame = frame.map(|frame| crop_round(&mut picture, frame)).transpose()?;
    let width = picture.width() as f32;
    let mut copy = shrunk(picture);
    // A profile that cannot be used is passed over, as browsers do.
    copy = profile.and_then(|profile| in_srgb(&copy, &profile)).unwrap_or(copy);
    let scale = copy.width() as f32 / width;
    let frame = frame.map(|frame| frame.map(|pixels| (pixels as f32 * scale).round() as u16));
    Ok(Target { frame, ..target_of(&copy)? })
}

/// From rows of sRGB pixels, whose alpha is not premultiplied.
pub fn from_pixels([width, height]: [u32; 2], pixels: Vec<u8>) -> Result<Target, Error> {
    let picture = RgbaImage::from_raw(width, height, pixels).filter(|picture| !picture.is_empty());
    target_of(&shrunk(picture.ok_or(Error::NoPicture)?.into()))
}

/// The pixels of a target's copy.
pub fn pixels_of(target: &Target) -> Result<RgbaImage, Error> {
    Ok(decode(&target.picture, u64::from(SIDE * SIDE))?.0.into_rgba8())
}

/// The upright picture, and its colour profile.
fn decode(bytes: &[u8], most_pixels: u64) -> Result<(DynamicImage, Option<Vec<u8>>), Error> {
    let format = format_of(bytes)?;
    let (mut reader, mut limits) =
        (ImageReader::with_format(Cursor::new(bytes), format), Limits::default());
    limits.max_alloc = Some(8 * MOST_PIXELS);
    reader.limits(limits);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > most_pixels {
        return Err(Error::Vast(width, height));
    }
    if format == ImageFormat::Jpeg && !has_its_end(bytes) {
        return Err(Error::Damaged("the JPEG has no end".into()));
    }
    let (turn, profile) = (decoder.orientation(), decoder.icc_profile().ok().flatten());
    let mut picture = DynamicImage::from_decoder(decoder)?;
    turn.into_iter().for_each(|turn| picture.apply_orientation(turn));
    Ok((picture, profile))
}

/// The decoder fills the rest of a JPEG that is cut short with grey, and says nothing.
fn has_its_end(jpeg: &[u8]) -> bool {
    // The segments before the scan may hold a thumbnail, which has an end of its own.
    let mut at = 2;
    while let Some(&[0xff, marker, high, low]) = jpeg.get(at..at + 4)
        && marker != 0xda
    {
        at += if marker == 0xff { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
    }
    jpeg.get(at..).is_some_and(|scan| scan.windows(2).rev().any(|pair| pair == [0xff, 0xd9]))
}

/// Crops to a box and its surroundings, so that a small tree keeps its detail. Gives the box there.
fn crop_round(
    picture: &mut DynamicImage,
    [x, y, width, height]: [u32; 4],
) -> Result<[u32; 4], Error> {
    let (right, bottom) = (picture.width(), picture.height());
    if x >= right || y >= bottom {
        return Err(Error::BoxOutside(right, bottom));
    }
    let (width, height) = (width.min(right - x), height.min(bottom - y));
    let [across, down] = [width, height].map(|side| (side as f32 * SURROUNDINGS) as u32);
    let (left, top) = (across.min(x), down.min(y));
    *picture = picture.crop_imm(x - left, y - top, left + width + across, top + height + down);
    Ok([left, top, width, height])
}

fn shrunk(mut picture: DynamicImage) -> RgbaImage {
    let scale = f64::from(SIDE) / f64::from(picture.width().max(picture.height()));
    if scale >= 1.0 {
        return picture.into_rgba8();
    }
    let [width, height] = [picture.width(), picture.height()]
        .map(|side| ((f64::from(side) * scale).round() as u32).max(1));
    // Whatever colour hides under clear pixels must not show at the edges.
    let weigh = |pixels: &mut RgbaImage, by: fn(f32) -> f32| {
        for [red, green, blue, alpha] in pixels.pixels_mut().map(|pixel| &mut pixel.0) {
            let weight = by(f32::from(*alpha) / 255.0);
            [red, green, blue]
                .into_iter()
                .for_each(|level| *level = (f32::from(*level) * weight + 0.5) as u8);
        }
    };
    if picture.color().has_alpha() {
        let mut pixels = picture.into_rgba8();
        weigh(&mut pixels, |alpha| alpha);
        picture = pixels.into();
    }
    if scale < 0.5 {
        picture = picture.thumbnail_exact(2 * width, 2 * height);
    }
    let mut copy = imageops::resize(&picture.into_rgba8(), width, height, FilterType::CatmullRom);
    weigh(&mut copy, |alpha| 1.0 / alpha.max(0.004));
    copy
}

fn in_srgb(picture: &RgbaImage, profile: &[u8]) -> Option<RgbaImage> {
    use moxcms::{ColorProfile, DataColorSpace, Layout::Rgba};
    let profile = ColorProfile::new_from_slice(profile)
        .ok()
        .filter(|own| own.color_space == DataColorSpace::Rgb)?;
    let change =
        profile.create_transform_8bit(Rgba, &ColorProfile::new_srgb(), Rgba, Default::default());
    let mut changed = picture.clone();
    change.ok()?.transform(picture, &mut changed).ok()?;
    Some(changed)
}

fn target_of(copy: &RgbaImage) -> Result<Target, Error> {
    let (mut copy, mut bytes) = (copy.clone(), Vec::new());
    copy.pixels_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| pixel.0 = [0; 4]);
    copy.write_with_encoder(PngEncoder::new_with_quality(
        &mut bytes,
        image::codecs::png::CompressionType::Default,
        Default::default(),
    ))?;
    if bytes.len() > MOST_PNG_BYTES && copy.pixels().all(|pixel| pixel[3] >= 250) {
        bytes.clear();
        DynamicImage::from(copy)
            .into_rgb8()
            .write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, 90))?;
    }
    Ok(Target { picture: bytes.into(), frame: None, strokes: Vec::new() })
}
