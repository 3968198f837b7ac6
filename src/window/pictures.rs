//! Pictures for the window, made on worker threads.
//!
//! Views ask each frame for what they show. The queue is replaced by what is still missing, so a
//! picture that is no longer wanted is never made and a drag never queues old frames.

use super::{
    painting::{Bench, Facts, Finish, Order, Subject, hash_of, image_of},
    task::guarded,
};
use crate::style::Style;
use cultivar_genome::Genome;
use cultivar_render::{Backdrop, Picture, Size};
use egui::{ColorImage, Context, TextureHandle, TextureId, TextureOptions};
use std::{
    collections::{HashMap, HashSet, VecDeque},
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc},
    time::Duration,
};

/// Thumbnails that are not on show are dropped, oldest first, past this many bytes.
const CACHE_BYTES: usize = 16 << 20;
/// The longest side of a coarse picture.
const COARSE_PX: u32 = 40;
/// A live view is refined once it has held still for this long.
const SETTLE_SECONDS: f64 = 0.07;

/// Where a picture goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Ticket {
    /// A plant on a backdrop, and a size.
    Thumbnail(u64, Size),
    /// A view, an order's key, and its finish.
    Live(&'static str, u64, Finish),
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<(Ticket, u64, Order)>,
    /// Being made, or made and not yet collected.
    taken: HashSet<Ticket>,
    wanted: HashSet<Ticket>,
    /// Why a picture could not be made, until the person has been told.
    failure: Option<anyhow::Error>,
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A ticket, the frame in which it was asked for, and its picture unless that was cancelled.
type Made = (Ticket, u64, Option<(ColorImage, Option<Facts>)>);

struct Thumbnail {
    texture: TextureHandle,
    size: Size,
    last_used: u64,
}

/// The newest picture of a live view.
pub struct Shown {
    pub texture: TextureHandle,
    pub facts: Option<Facts>,
    key: u64,
    finish: Finish,
    asked: u64,
}

#[derive(Default)]
struct Live {
    shown: Option<Shown>,
    /// The latest order's key, and when it was first given.
    latest: (u64, f64),
    last_used: u64,
}

pub struct Pictures {
    context: Context,
    shared: Arc<Shared>,
    made: mpsc::Receiver<Made>,
    thumbnails: HashMap<u64, Vec<Thumbnail>>,
    lives: HashMap<&'static str, Live>,
    missing: Vec<(Ticket, Order)>,
    frame: u64,
    is_settled: bool,
}

impl Pictures {
    pub fn new(context: &Context) -> Self {
        let (shared, (sender, made)) = (Arc::<Shared>::default(), mpsc::channel());
        for _ in 0..std::thread::available_parallelism().map_or(2, usize::from).clamp(2, 8) {
            let (shared, sender, context) = (shared.clone(), sender.clone(), context.clone());
            std::thread::spawn(move || work(&shared, &sender, &context));
        }
        let (thumbnails, lives) = Default::default();
        Self {
            context: context.clone(),
            shared,
            made,
            thumbnails,
            lives,
            missing: Vec::new(),
            frame: 0,
            is_settled: false,
        }
    }

    /// Whether the last frame had every picture that it wanted, at its best.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    pub fn take_failure(&self) -> Option<anyhow::Error> {
        self.shared.lock().failure.take()
    }

    pub fn begin_frame(&mut self) {
        (self.frame, self.is_settled) = (self.frame + 1, true);
        while let Ok((ticket, asked, result)) = self.made.try_recv() {
            self.shared.lock().taken.remove(&ticket);
            let Some((image, facts)) = result else { continue };
            let texture = self.context.load_texture("plant", image, TextureOptions::LINEAR);
            match ticket {
                Ticket::Thumbnail(plant, size) => self
                    .thumbnails
                    .entry(plant)
                    .or_default()
                    .push(Thumbnail { texture, size, last_used: asked }),
                Ticket::Live(view, key, finish) => {
                    let shown = &mut self.lives.entry(view).or_default().shown;
                    if shown.as_ref().is_none_or(|shown| shown.asked <= asked) {
                        *shown = Some(Shown { texture, facts, key, finish, asked });
                    }
                }
            }
        }
    }

    /// The thumbnail with its size. Until it is made, one of another size, which a coarse one soon is.
    pub fn thumbnail(
        &mut self,
        genome: &Genome,
        size: Size,
        backdrop: Backdrop,
    ) -> Option<(TextureId, Size)> {
        let (best, longest) = (self.ahead(genome, size, backdrop), size.width().max(size.height()));
        if best.is_none() && longest > 2 * COARSE_PX {
            let [width, height] =
                [size.width(), size.height()].map(|side| side * COARSE_PX / longest);
            self.order(genome, Size::nearest(width, height), backdrop, Finish::Coarse);
        }
        best
    }

    /// The same, for a tile that is not on show yet, and so needs no coarse picture.
    pub fn ahead(
        &mut self,
        genome: &Genome,
        size: Size,
        backdrop: Backdrop,
    ) -> Option<(TextureId, Size)> {
        let best = self.at_hand(genome, size, backdrop);
        if best.is_none_or(|(_, have)| have != size) {
            self.order(genome, size, backdrop, Finish::Thumbnail);
        }
        best
    }

    /// The best thumbnail that is made already.
    pub fn at_hand(
        &mut self,
        genome: &Genome,
        size: Size,
        backdrop: Backdrop,
    ) -> Option<(TextureId, Size)> {
        let sizes = self.thumbnails.get_mut(&plant_key(genome, backdrop))?.iter_mut();
        let best = sizes.max_by_key(|other| (other.size == size, other.size.height()))?;
        best.last_used = self.frame;
        Some((best.texture.id(), best.size))
    }

    fn order(&mut self, genome: &Genome, size: Size, backdrop: Backdrop, finish: Finish) {
        let (subject, style) = (Subject::Plant(genome.clone()), Style::new(size, backdrop));
        let ticket = Ticket::Thumbnail(plant_key(genome, backdrop), size);
        self.missing.push((ticket, Order { subject, style, finish }));
    }

    /// The newest picture for a view that changes: a draft at once, then finer ones.
    pub fn live(&mut self, view: &'static str, subject: Subject, style: Style) -> Option<&Shown> {
        let mut order = Order { subject, style, finish: Finish::Draft };
        let (key, now, live) =
            (order.key(), self.context.time(), self.lives.entry(view).or_default());
        live.last_used = self.frame;
        if live.latest.0 != key {
            live.latest = (key, now);
        }
        let wait = live.latest.1 + SETTLE_SECONDS - now;
        match live.shown.as_ref().filter(|shown| shown.key == key).map(|shown| shown.finish) {
            Some(finish) if finish == order.last_finish() => {}
            Some(_) if wait > 0.0 => {
                self.is_settled = false;
                self.context.request_repaint_after(Duration::from_secs_f64(wait));
            }
            drafted => {
                order.finish = match drafted {
                    None => Finish::Draft,
                    Some(Finish::Fine) => Finish::Best,
                    Some(_) => Finish::Fine,
                };
                self.missing.push((Ticket::Live(view, key, order.finish), order));
            }
        }
        live.shown.as_ref()
    }

    /// Shading takes every core, so it waits for thumbnails and while plants are being bred.
    pub fn end_frame(&mut self, is_breeding: bool) {
        self.is_settled &= self.missing.is_empty();
        if is_breeding
            || self.missing.iter().any(|(ticket, _)| matches!(ticket, Ticket::Thumbnail(..)))
        {
            self.missing.retain(|(_, order)| !order.style.shaded || order.finish == Finish::Draft);
        }
        self.missing.sort_by_key(|(_, order)| order.finish);
        let mut queue = self.shared.lock();
        let Queue { waiting, taken, wanted, .. } = &mut *queue;
        wanted.clear();
        let orders = self
            .missing
            .drain(..)
            .filter(|(ticket, _)| wanted.insert(*ticket) && !taken.contains(ticket));
        *waiting = orders.map(|(ticket, order)| (ticket, self.frame, order)).collect();
        if !waiting.is_empty() {
            self.shared.changed.notify_all();
        }
        drop(queue);
        self.lives.retain(|_, live| live.last_used == self.frame);
        self.trim();
    }

    fn trim(&mut self) {
        // A texture costs the driver more than its pixels, which matters for very small ones.
        let cost = |thumbnail: &Thumbnail| {
            thumbnail.size.width() as usize * thumbnail.size.height() as usize * 4 + 8192
        };
        let all = || self.thumbnails.values().flatten();
        let mut bytes: usize = all().map(cost).sum();
        if bytes <= CACHE_BYTES {
            return;
        }
        let mut ages: Vec<(u64, usize)> =
            all().map(|thumbnail| (thumbnail.last_used, cost(thumbnail))).collect();
        ages.sort_unstable();
        let spared = ages.iter().find(|(_, cost)| {
            bytes -= cost;
            bytes < CACHE_BYTES * 3 / 4
        });
        let oldest_kept = spared.map_or(self.frame, |(last_used, _)| *last_used);
        self.thumbnails.retain(|_, sizes| {
            sizes.retain(|thumbnail| thumbnail.last_used >= oldest_kept);
            !sizes.is_empty()
        });
    }
}

impl Drop for Pictures {
    fn drop(&mut self) {
        self.shared.lock().is_closed = true;
        self.shared.changed.notify_all();
    }
}

fn plant_key(genome: &Genome, backdrop: Backdrop) -> u64 {
    hash_of((genome, backdrop))
}

fn work(shared: &Shared, made: &mpsc::Sender<Made>, context: &Context) {
    let mut bench = Bench::default();
    loop {
        let idle = |queue: &mut Queue| queue.waiting.is_empty() && !queue.is_closed;
        let mut queue =
            shared.changed.wait_while(shared.lock(), idle).unwrap_or_else(PoisonError::into_inner);
        let Some((ticket, asked, order)) = queue.waiting.pop_front().filter(|_| !queue.is_closed)
        else {
            return;
        };
        queue.taken.insert(ticket);
        drop(queue);
        let is_wanted = |_: f32| {
            let queue = shared.lock();
            queue.wanted.contains(&ticket) && !queue.is_closed
        };
        let result = guarded(|| order.make(&mut bench, &is_wanted)).unwrap_or_else(|failure| {
            shared.lock().failure = Some(failure.context("Cannot draw a plant"));
            // A blank stands in for it, or it would be asked for again and again.
            Some((Picture::filled(Size::nearest(1, 1), None), None))
        });
        let result = result.map(|(picture, facts)| (image_of(&picture), facts));
        if made.send((ticket, asked, result)).is_ok() {
            context.request_repaint();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::animation::Motion;
    use std::time::Instant;

    /// Gives the width of the picture that the view ends with.
    fn settle(pictures: &mut Pictures, subject: &Subject) -> usize {
        let (start, style) = (Instant::now(), Style::new(Size::nearest(40, 40), Backdrop::PAPER));
        loop {
            pictures.context.run_ui(Default::default(), |_| {}).textures_delta.clear();
            pictures.begin_frame();
            let width =
                pictures.live("view", subject.clone(), style).map(|shown| shown.texture.size()[0]);
            pictures.end_frame(false);
            if pictures.is_settled() {
                return width.unwrap();
            }
            assert!(start.elapsed().as_secs() < 120, "no picture came");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    #[test]
    fn every_coarse_picture_is_made_before_any_thumbnail() {
        let mut pictures = Pictures::new(&Context::default());
        // With the workers gone, the queue stays as it is left.
        pictures.shared.lock().is_closed = true;
        pictures.shared.changed.notify_all();
        while Arc::strong_count(&pictures.shared) > 1 {
            std::thread::yield_now();
        }
        let ([oak, elm, palm], size) = (
            ["oak", "elm", "palm"].map(|name| crate::species::named(name).unwrap()),
            Size::nearest(200, 100),
        );
        pictures.thumbnail(oak, size, Backdrop::PAPER);
        pictures.ahead(palm, size, Backdrop::PAPER);
        pictures.thumbnail(elm, size, Backdrop::PAPER);
        pictures.end_frame(false);
        let queue = pictures.shared.lock();
        let widths: Vec<_> =
            queue.waiting.iter().map(|(.., order)| order.style.size.width()).collect();
        assert_eq!(widths, [40, 40, 200, 200, 200]);
    }

    #[test]
    fn a_panic_costs_one_picture_and_no_worker() {
        let mut pictures = Pictures::new(&Context::default());
        // More than there are workers. A morph with no keys cannot be drawn.
        for step in 0..9 {
            let broken = Subject::Frame(Arc::new(Motion::Morph(Vec::new())), step as f32 / 9.0);
            assert_eq!(settle(&mut pictures, &broken), 1);
            assert!(pictures.take_failure().is_some());
        }
        let palm = Subject::Plant(crate::species::named("palm").unwrap().clone());
        assert_eq!(settle(&mut pictures, &palm), 40);
        assert!(pictures.take_failure().is_none());
    }
}
