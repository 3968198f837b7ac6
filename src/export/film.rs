//! Writes an animation frame by frame. It holds one frame for each core, however many there are.

use super::{
    naming, png_file,
    save::{save, save_png},
};
use crate::{
    animation::{FRAMES_PER_SECOND, Motion},
    style::{Progress, Style, report},
};
use anyhow::{Context, Result, bail};
use cultivar_render::Picture;
use rayon::prelude::*;
use std::{
    io::{self, Write},
    path::Path,
};

/// The last frame stays for this many frames' time, so that the winner can be seen.
const HOLD: u16 = 35;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reel {
    Gif,
    Apng,
    Numbered,
}

impl Reel {
    pub fn of(path: &Path) -> Result<Self> {
        match naming::holds(path, naming::FRAME) {
            true if naming::ends_with(path, ".png") => Ok(Self::Numbered),
            false if naming::ends_with(path, ".gif") => Ok(Self::Gif),
            false if naming::ends_with(path, ".apng") => Ok(Self::Apng),
            _ => bail!("the name must end in .gif or .apng, or be a .png with {{frame}} in it"),
        }
    }
}

pub struct Film<'a> {
    pub motion: &'a Motion,
    pub frames: usize,
    pub style: Style,
}

impl Film<'_> {
    /// Gives what the person should know about the files.
    pub fn save(&self, path: &Path, progress: Progress<'_>) -> Result<Option<String>> {
        match Reel::of(path).with_context(|| path.display().to_string())? {
            Reel::Gif => save(path, &|_| true, |out| self.write_gif(out, progress))?,
            Reel::Apng => save(path, &|_| true, |out| self.write_apng(out, progress))?,
            Reel::Numbered => {
                let write = |index: usize, picture: Picture| {
                    let numbered = naming::frame(path, index + 1, self.frames);
                    naming::make_folder(path, &numbered)?;
                    let genome = self.motion.genome_at(self.time(index));
                    save_png(&picture, Some(&genome), &numbered, &|_| true)
                };
                self.each_frame(progress, write, |_, written| written)?;
                return Ok(naming::old_tail(path, self.frames, "film"));
            }
        }
        Ok(None)
    }

    /// A film of one frame shows the end.
    fn time(&self, index: usize) -> f32 {
        if self.frames > 1 { index as f32 / (self.frames - 1) as f32 } else { 1.0 }
    }

    fn duration(&self, index: usize) -> u16 {
        if index + 1 == self.frames { HOLD } else { 1 }
    }

    /// Frames are drawn and `prepare`d on all cores, then `write`n in order.
    fn each_frame<T: Send>(
        &self,
        progress: Progress<'_>,
        prepare: impl Fn(usize, Picture) -> T + Sync,
        mut write: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        // The shaded renderer uses every core for one frame.
        let batch = if self.style.shaded { 1 } else { rayon::current_num_threads() };
        for first in (0..self.frames).step_by(batch) {
            let share = first as f32 / self.frames as f32;
            report(progress, share)?;
            let draw = |index: usize| {
                let (time, style) = (self.time(index), &self.style);
                let picture =
                    self.motion.frame(time, style, style.growth(), &|_| progress(share))?;
                Ok((index, prepare(index, picture)))
            };
            let ready: Vec<(usize, T)> = (first..self.frames.min(first + batch))
                .into_par_iter()
                .map(draw)
                .collect::<Result<_>>()?;
            ready.into_iter().try_for_each(|(index, frame)| write(index, frame))?;
        }
        Ok(())
    }

    fn write_apng(&self, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
        let mut encoder = png_file::encoder(out, self.style.size);
        encoder.set_animated(self.frames as u32, 0)?;
        let mut writer = encoder.write_header()?;
        let write = |index: usize, bytes: Vec<u8>| {
            writer.set_frame_delay(self.duration(index), FRAMES_PER_SECOND)?;
            Ok(writer.write_image_data(&bytes)?)
        };
        self.each_frame(progress, |_, picture| png_file::straight(&picture), write)
            .map_err(io_error)?;
        Ok(writer.finish()?)
    }

    fn write_gif(&self, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
        let size = self.style.size;
        let mut encoder = gif::Encoder::new(out, size.width() as u16, size.height() as u16, &[])
            .map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        let prepare = |index: usize, picture: Picture| {
            let mut frame = indexed(&picture, self.style.backdrop.colour());
            frame.delay = self.duration(index) * 100 / FRAMES_PER_SECOND;
            frame.make_lzw_pre_encoded();
            frame
        };
        self.each_frame(progress, prepare, |_, frame| {
            Ok(encoder.write_lzw_pre_encoded_frame(&frame)?)
        })
        .map_err(io_error)?;
        encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}

fn io_error(error: anyhow::Error) -> io::Error {
    error.downcast::<crate::style::Cancelled>().map_or_else(io::Error::other, io::Error::other)
}

/// The backdrop gets a palette entry of its own, so that it does not flicker.
fn indexed(picture: &Picture, backdrop: Option<[u8; 3]>) -> gif::Frame<'static> {
    const BACKDROP: u8 = 255;
    let bytes = png_file::straight(picture);
    let pixels = bytes.as_chunks::<4>().0;
    let is_backdrop =
        |&[red, green, blue, alpha]: &[u8; 4]| alpha < 100 || Some([red, green, blue]) == backdrop;
    let opaque = |&[red, green, blue, _]: &[u8; 4]| [red, green, blue, 255];
    let mut plant: Vec<u8> =
        pixels.iter().filter(|pixel| !is_backdrop(pixel)).flat_map(opaque).collect();
    plant.extend([0, 0, 0, 255]);
    // The network needs some thousands of samples to settle, even from a seedling.
    let plant = plant.repeat(40_000 / plant.len() + 1);
    let quantiser = color_quant::NeuQuant::new(
        (plant.len() / 60_000).clamp(1, 30) as i32,
        usize::from(BACKDROP),
        &plant,
    );
    let index = |pixel: &[u8; 4]| {
        if is_backdrop(pixel) { BACKDROP } else { quantiser.index_of(&opaque(pixel)) as u8 }
    };
    gif::Frame {
        width: picture.size().width() as u16,
        height: picture.size().height() as u16,
        palette: Some([quantiser.color_map_rgb(), backdrop.unwrap_or_default().into()].concat()),
        transparent: backdrop.is_none().then_some(BACKDROP),
        dispose: if backdrop.is_none() {
            gif::DisposalMethod::Background
        } else {
            gif::DisposalMethod::Keep
        },
        buffer: pixels.iter().map(index).collect(),
        ..gif::Frame::default()
    }
}
