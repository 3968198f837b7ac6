//! A picture with the outline of the tree that is found in it, made in the background.

use super::task::{Task, guarded};
use anyhow::Result;
use cultivar_likeness::{Finding, Mask, pixels_of};
use cultivar_population::Target;
use egui::{Color32, ColorImage, Context, TextureFilter, TextureHandle, TextureOptions};

/// These lie on pictures, so they are the same in either theme.
pub const OUTLINE: Color32 = Color32::from_rgb(255, 64, 160);
pub const PAPER: Color32 = Color32::from_rgb(253, 252, 248);
/// How much of the paper is mixed into all that is not tree.
const VEIL: f32 = 0.5;

pub struct Traced {
    pub texture: TextureHandle,
    /// A doubt about the outline if there is one, or why there is no outline.
    pub verdict: Result<Option<&'static str>, String>,
}

#[derive(Default)]
pub struct Tracing {
    /// The last that was asked for.
    target: Option<Target>,
    work: Option<Task<Result<Traced>>>,
    traced: Option<Traced>,
}

impl Tracing {
    /// While a picture is traced again with other marks, this is the last tracing of it.
    pub fn traced(&self) -> Option<&Traced> {
        self.traced.as_ref()
    }

    pub fn is_working(&self) -> bool {
        self.work.is_some()
    }

    /// Takes in finished work, and starts on `target` if that is new. Its outline is `line_px` thick.
    pub fn tend(&mut self, context: &Context, target: Option<&Target>, line_px: usize) {
        if let Some(traced) = Task::finish(&mut self.work) {
            self.traced = traced.ok();
        }
        if self.target.as_ref() == target {
            return;
        }
        let Some(target) = target.cloned() else { return *self = Self::default() };
        if self.work.is_none() {
            let own = context.clone();
            self.target = Some(target.clone());
            self.work = Some(Task::spawn(context, move || {
                guarded(|| trace(&own, &target, line_px)).flatten()
            }));
        }
    }
}

fn trace(context: &Context, target: &Target, line_px: usize) -> Result<Traced> {
    let (pixels, found) = (pixels_of(target)?, Finding::of(target));
    let outline: Option<[Mask; 2]> = found.as_ref().ok().map(|found| {
        let inside = found.outline();
        [inside.grown(line_px as f32), inside]
    });
    let colours = pixels.enumerate_pixels().map(|(x, y, pixel)| {
        let [red, green, blue, alpha] = pixel.0;
        let colour = PAPER.blend(Color32::from_rgba_unmultiplied(red, green, blue, alpha));
        match outline
            .as_ref()
            .map(|masks| masks.each_ref().map(|mask| mask[(x as usize, y as usize)]))
        {
            Some([true, false]) => OUTLINE,
            Some([false, _]) => colour.lerp_to_gamma(PAPER, VEIL),
            _ => colour,
        }
    });
    let image = ColorImage::new(
        [pixels.width(), pixels.height()].map(|side| side as usize),
        colours.collect(),
    );
    let options = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
    let verdict = found.map(|found| found.doubt).map_err(|error| error.to_string());
    Ok(Traced { texture: context.load_texture("picture", image, options), verdict })
}
