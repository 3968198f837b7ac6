//! From genome to thumbnail, painted by our path, by tiny-skia mark by mark and by vello_cpu. All
//! three grow, frame, light and order the plant with the same code, on one thread.

mod support;

use cultivar_genome::Genome;
use cultivar_growth::{Growth, grow};
use cultivar_render::{
    Backdrop, Picture, Scene, Size, View,
    vector::{self, Fill, Mark},
};
use rayon::prelude::*;
use std::hint::black_box;
use support::{eye, eye::median, once, time, time_each};
use tiny_skia::PathSegment;
use vello_cpu::{RenderContext, Resources, color::AlphaColor, kurbo::BezPath, peniko::Gradient};

const SIDE: u32 = 256;
/// The marks of a species that counts as dense.
const DENSE: usize = 10_000;

struct Row {
    marks: usize,
    /// The milliseconds of the whole job: ours, tiny-skia's and vello_cpu's.
    whole: [f32; 3],
    /// The same for the first of a row, which finds the caches cold and its memory given back.
    first: [f32; 3],
    /// The part of ours that is painting.
    painting: f32,
    /// A whole thumbnail from the full skeleton, over one from the thinned skeleton.
    thinning_gain: f32,
    our_db: f32,
    tiny_skia_db: f32,
}

fn painted(side: u32, paint: impl FnOnce(&mut Picture)) -> Picture {
    let mut picture = Picture::filled(Size::nearest(side, side), Backdrop::PAPER.colour());
    paint(&mut picture);
    picture
}

/// The context, its buffers and the path are reused between pictures, as a careful user would.
fn vello_painter() -> impl FnMut(&[Mark]) {
    let (mut context, mut resources) =
        (RenderContext::new(SIDE as u16, SIDE as u16), Resources::new());
    let (mut target, mut path) = (vello_cpu::Pixmap::new(SIDE as u16, SIDE as u16), BezPath::new());
    let colour = |[red, green, blue]: [u8; 3]| AlphaColor::from_rgb8(red, green, blue);
    let point = |point: tiny_skia::Point| (f64::from(point.x), f64::from(point.y));
    move |marks| {
        context.reset();
        let mut builder = tiny_skia::PathBuilder::new();
        for mark in marks {
            builder = mark.layers(builder, |outline, fill| {
                path.truncate(0);
                for segment in outline.segments() {
                    match segment {
                        PathSegment::MoveTo(to) => path.move_to(point(to)),
                        PathSegment::LineTo(to) => path.line_to(point(to)),
                        PathSegment::QuadTo(a, to) => path.quad_to(point(a), point(to)),
                        PathSegment::CubicTo(a, b, to) => {
                            path.curve_to(point(a), point(b), point(to))
                        }
                        PathSegment::Close => path.close_path(),
                    }
                }
                match fill {
                    Fill::Flat(flat) => context.set_paint(colour(flat)),
                    Fill::Across([x0, y0], [x1, y1], stops) => {
                        context.set_paint(
                            Gradient::new_linear((x0, y0), (x1, y1))
                                .with_stops(stops.map(|(at, stop)| (at, colour(stop)))),
                        );
                    }
                }
                context.fill_path(&path);
            });
        }
        context.flush();
        context.render(&mut target, &mut resources);
        assert!(target.data().iter().any(|pixel| pixel.a > 0), "vello_cpu drew nothing");
    }
}

fn measure(genome: &Genome) -> Row {
    let (size, growth) = (Size::nearest(SIDE, SIDE), Growth::default().for_pixels(SIDE as f32));
    let thumbnail = |growth: Growth| {
        Scene::framed(&[grow(genome, &growth)], View::FRONT, size, Backdrop::PAPER).draw()
    };
    let plants = [grow(genome, &growth)];
    let scene = Scene::framed(&plants, View::FRONT, size, Backdrop::PAPER);
    let marks = vector::marks(&scene);
    let ours = || painted(SIDE, |picture| vector::paint(&marks, picture));
    let reference = |scale: u32| {
        painted(SIDE * scale, |picture| vector::paint_reference(&marks, scale as f32, picture))
    };
    let truth = eye::shrink(reference(8).pixels(), 8 * SIDE as usize, 8);
    let decibels =
        |picture: Picture| eye::psnr(&eye::shrink(picture.pixels(), SIDE as usize, 1), &truth);
    let mut vello = vello_painter();
    let job = |paint: &mut dyn FnMut(&[Mark], &mut Picture)| {
        let plants = [grow(genome, &growth)];
        let scene = Scene::framed(&plants, View::FRONT, size, Backdrop::PAPER);
        paint(&vector::marks(&scene), black_box(&mut scene.stage()));
    };
    let mut jobs: [&mut dyn FnMut(); 3] = [
        &mut || job(&mut vector::paint),
        &mut || job(&mut |marks, picture| vector::paint_reference(marks, 1.0, picture)),
        // It paints on a picture of its own, and is not charged for laying that on the stage.
        &mut || job(&mut |marks, _| vello(marks)),
    ];
    // Each draws a few in a row, as for a grid. They take turns, so that a busy moment hits all alike.
    let turns = [(); 5].map(|()| jobs.each_mut().map(|job| [once(&mut *job).0, time(3, job)]));
    let [first, whole] =
        [0, 1].map(|which| [0, 1, 2].map(|job| median(turns.map(|turn| turn[job][which]))));
    let painting = time(15, ours);
    let [full, thinned] = time_each(
        9,
        [&mut || drop(black_box(thumbnail(Growth::default()))), &mut || {
            drop(black_box(thumbnail(growth)))
        }],
    );
    Row {
        marks: marks.len(),
        whole,
        first,
        painting,
        thinning_gain: full / thinned,
        our_db: decibels(ours()),
        tiny_skia_db: decibels(reference(1)),
    }
}

/// Work that shares no memory, to show how much two threads can gain on this machine.
fn arithmetic() -> [f32; 32] {
    (0..black_box(1_000_000)).fold([1.0; 32], |sums, _| sums.map(|sum: f32| sum * 0.999 + 0.5))
}

fn icon_gain() -> f32 {
    let gain = |genome: &Genome| {
        let icon = |growth: Growth| {
            drop(black_box(
                Scene::framed(
                    &[grow(genome, &growth)],
                    View::FRONT,
                    Size::nearest(64, 64),
                    Backdrop::PAPER,
                )
                .draw(),
            ))
        };
        let [full, thinned] = time_each(
            9,
            [&mut || icon(Growth::default()), &mut || icon(Growth::default().for_pixels(64.0))],
        );
        full / thinned
    };
    median(
        cultivar::species::all().iter().filter(|one| one.is_founder).map(|one| gain(&one.genome)),
    )
}

/// Sixteen jobs on one thread, over the same on two. The two take turns, so that a busy
/// moment on the machine hits both.
fn two_thread_gain<T: Send>(job: impl Fn(&Genome) -> T + Sync) -> f32 {
    let genomes: Vec<&Genome> =
        cultivar::species::all().iter().take(16).map(|one| &one.genome).collect();
    let pools = [1, 2].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads")
    });
    let draw = || genomes.iter().par_bridge().map(|genome| job(genome)).collect::<Vec<_>>();
    median((0..15).map(|_| time(1, || pools[0].install(draw)) / time(1, || pools[1].install(draw))))
}

fn spread(rows: &[&Row], figure: impl Fn(&Row) -> f32) -> String {
    support::spread(rows.iter().map(|row| figure(row)))
}

fn main() {
    println!(
        "{:<18}{:>7}{:>8}{:>10}{:>8}{:>10}{:>9}{:>13}",
        "ms at 256 px", "marks", "ours", "tiny-skia", "vello", "painting", "our dB", "tiny-skia dB"
    );
    let mut rows = Vec::new();
    for species in cultivar::species::all() {
        let row = measure(&species.genome);
        let Row { marks, whole: [ours, tiny_skia, vello], painting, our_db, tiny_skia_db, .. } =
            row;
        println!(
            "{:<18}{marks:>7}{ours:>8.2}{tiny_skia:>10.2}{vello:>8.2}{painting:>10.2}{our_db:>9.1}{tiny_skia_db:>13.1}",
            species.name
        );
        rows.push(row);
    }
    let all: Vec<&Row> = rows.iter().collect();
    let dense: Vec<&Row> = rows.iter().filter(|row| row.marks >= DENSE).collect();
    let gain = |other: usize| move |row: &Row| row.whole[other] / row.whole[0];
    for (rows, which) in [(&all, String::new()), (&dense, format!(" of {DENSE} marks or more"))] {
        println!("\nmedian (range) over the {} species{which}", rows.len());
        println!("genome to picture, ms: {}", spread(rows, |row| row.whole[0]));
        println!("tiny-skia's time over ours: {}", spread(rows, gain(1)));
        println!("vello_cpu's time over ours: {}", spread(rows, gain(2)));
        let [tiny_skia, vello] =
            [1, 2].map(|other| spread(rows, |row| row.first[other] / row.first[0]));
        println!("the same for the first of a row: tiny-skia {tiny_skia}, vello_cpu {vello}");
        println!(
            "share of ours that is painting: {}",
            spread(rows, |row| row.painting / row.whole[0])
        );
        println!("our nearness to 8x supersampling, dB: {}", spread(rows, |row| row.our_db));
        println!("that, less tiny-skia's: {}", spread(rows, |row| row.our_db - row.tiny_skia_db));
    }
    println!(
        "gain from drawing fewer marks, which all three have: {}",
        spread(&dense, |row| row.thinning_gain)
    );
    println!("the same for icons of 64 px: {:.2}", icon_gain());
    println!(
        "\nplain arithmetic, two threads against one: {:.2}",
        two_thread_gain(|_| arithmetic())
    );
    println!(
        "sixteen thumbnails, two threads against one: {:.2}",
        two_thread_gain(|genome| eye::picture(genome, SIDE, Backdrop::PAPER))
    );
    let [tiny_skia, vello] = [1, 2].map(|other| median(dense.iter().copied().map(gain(other))));
    println!("speedup: tiny-skia {tiny_skia:.1} vello_cpu {vello:.1}");
}
