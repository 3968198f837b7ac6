//! What the picture workers are asked for, and how they make it.

use crate::{
    animation::Motion,
    export::{self, Contents, Format, Options},
    forest::Forest,
    pedigree::Poster,
    style::{Cancelled, Progress, QUICK_SEGMENTS, Style, grow},
};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton};
use cultivar_render::{Backdrop, Camera, Depths, Picture, Quality, Size, View};
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

/// The longest side of a draft. It is stretched to fill a larger view.
const DRAFT_PX: u32 = 900;

#[derive(Clone, Debug)]
pub(super) enum Subject {
    Plant(Genome),
    /// The same, but its fine picture has all the twigs that its size has room for.
    WholePlant(Genome),
    /// As it would be exported.
    Export(Genome, Format, Options),
    /// At a time from 0 to 1.
    Frame(Arc<Motion>, f32),
    /// The same, while the film is stopped.
    Still(Arc<Motion>, f32),
    /// As it is arranged for a picture of this size.
    Forest(Forest, Size),
    Poster(Arc<Poster>),
}

/// In the order in which they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Finish {
    /// A very small thumbnail, which is stretched until the true one comes.
    Coarse,
    Draft,
    Thumbnail,
    Fine,
    /// A shaded view that is still looked at after that.
    Best,
}

/// One picture to make.
#[derive(Clone, Debug)]
pub struct Order {
    pub(super) subject: Subject,
    pub(super) style: Style,
    pub(super) finish: Finish,
}

/// What a live view learns along with its picture.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Facts {
    pub camera: Option<Camera>,
    /// The view that was asked for. Under a sky, the camera looks up from a level one.
    pub asked: Option<View>,
    pub depths: Option<Depths>,
    /// The least height of the eye, under a sky.
    pub lowest_eye: Option<f32>,
    pub height_m: f32,
    /// Its longest side.
    pub size_m: f32,
    pub is_cut_short: bool,
    pub contents: Option<Contents>,
}

/// The plant that a worker grew last, kept so that turning the camera need not grow it again.
#[derive(Default)]
pub(super) struct Bench(Option<(Genome, Growth, [Skeleton; 1])>);

pub(super) fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn image_of(picture: &Picture) -> egui::ColorImage {
    let size = [picture.size().width() as usize, picture.size().height() as usize];
    egui::ColorImage::from_rgba_premultiplied(size, picture.pixels().as_flattened())
}

impl Order {
    /// The first picture of a plant after a slider has moved, as the Studio makes it.
    pub fn first_picture(genome: &Genome, size: Size) -> Option<Picture> {
        let order = Self {
            subject: Subject::Plant(genome.clone()),
            style: Style::new(size, Backdrop::PAPER),
            finish: Finish::Draft,
        };
        order.make(&mut Bench::default(), &|_| true).map(|(picture, _)| picture)
    }

    /// The same for any two orders that give the same picture, whatever their finish.
    pub(super) fn key(&self) -> u64 {
        let subject = match &self.subject {
            Subject::Plant(genome) | Subject::WholePlant(genome) => hash_of(genome),
            Subject::Export(genome, format, options) => {
                hash_of((genome, format!("{format:?} {options:?}")))
            }
            Subject::Frame(motion, time) => hash_of((motion.ends(), time.to_bits())),
            Subject::Still(motion, time) => hash_of((motion.ends(), time.to_bits(), "still")),
            Subject::Forest(forest, whole) => hash_of((forest.kinds(), forest.count, whole)),
            Subject::Poster(poster) => hash_of(Arc::as_ptr(poster)),
        };
        hash_of((subject, format!("{:?}", self.style)))
    }

    /// The finish of its last picture.
    pub(super) fn last_finish(&self) -> Finish {
        let is_plant = matches!(self.subject, Subject::Plant(..) | Subject::WholePlant(..));
        if self.style.shaded && is_plant { Finish::Best } else { Finish::Fine }
    }

    /// `None` if it was cancelled.
    pub(super) fn make(
        &self,
        bench: &mut Bench,
        progress: Progress<'_>,
    ) -> Option<(Picture, Option<Facts>)> {
        let mut style = self.style;
        if self.finish == Finish::Draft {
            let (width, height) = (style.size.width(), style.size.height());
            let longest = width.max(height).max(DRAFT_PX);
            style = Style {
                size: Size::nearest(width * DRAFT_PX / longest, height * DRAFT_PX / longest),
                draft: true,
                ..style
            };
        }
        if self.finish == Finish::Best {
            style.quality = Quality::Best;
        }
        // In a drag each draft is out of date before it is done, and is still the best there is.
        let progress: Progress<'_> = if style.draft { &|_| true } else { progress };
        let mut growth = style.growth();
        let quick = growth.within(QUICK_SEGMENTS);
        let genome = match &self.subject {
            Subject::Plant(genome) | Subject::WholePlant(genome) => genome,
            Subject::Export(genome, ..) if style.draft => genome,
            Subject::Export(genome, format, options) => {
                let preview =
                    export::preview(genome, *format, &Options { style, ..*options }, progress);
                let (picture, contents) = match preview {
                    Ok(preview) => preview,
                    Err(error) if error.is::<Cancelled>() => return None,
                    // With no picture at all, it would be asked for again and again.
                    Err(_) => {
                        (Picture::filled(style.size, style.backdrop.colour()), Contents::Picture)
                    }
                };
                return Some((
                    picture,
                    Some(Facts { contents: Some(contents), ..Facts::default() }),
                ));
            }
            Subject::Forest(forest, whole) => {
                return Some((forest.paint(&style, *whole, progress).ok()?, None));
            }
            Subject::Poster(poster) => {
                return Some((poster.page(&style).draw(progress).ok()?, None));
            }
            Subject::Frame(motion, time) => {
                return Some((motion.frame(*time, &style, quick, progress).ok()?, None));
            }
            Subject::Still(motion, time) => {
                return Some((motion.still(*time, &style, quick, progress).ok()?, None));
            }
        };
        if !matches!(self.finish, Finish::Fine | Finish::Best)
            || matches!(self.subject, Subject::Plant(..))
        {
            growth = growth.within(QUICK_SEGMENTS);
        }
        let kept = bench.0.take().filter(|(last, how, _)| last == genome && *how == growth);
        let fresh = || Some((genome.clone(), growth, [grow(genome, &growth, progress).ok()?]));
        let (_, _, plants) = bench.0.insert(kept.or_else(fresh)?);
        let camera = style.framing(plants);
        let picture = style.paint(plants, camera, progress).ok();
        let (low, high) = plants[0].bounds();
        let is_tile = matches!(self.finish, Finish::Coarse | Finish::Thumbnail);
        let facts = Facts {
            camera: Some(camera),
            depths: (!is_tile).then(|| Depths::new(&plants[0], camera, style.size)),
            asked: Some(style.view),
            lowest_eye: (style.backdrop == Backdrop::Sky).then(|| Camera::lowest_outdoors(plants)),
            contents: None,
            height_m: high.y - low.y,
            size_m: plants[0].size(),
            is_cut_short: plants[0].is_cut_short(),
        };
        // A vast plant is not worth the memory.
        bench.0.take_if(|(_, _, [plant])| {
            plant.points().len() + plant.leaves().len() > QUICK_SEGMENTS
        });
        Some((picture?, Some(facts)))
    }
}
