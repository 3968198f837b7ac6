//! Lifts a figure off a clear or plain backdrop, and leaves its shadow behind.

use crate::{
    mask::Mask,
    plane::{Area, Plane, quantile, ramp},
};
use glam::{Vec3, Vec3Swizzles, Vec4};
use nalgebra::{SMatrix, SVector};

/// The least difference of colour that is not the backdrop's own unevenness.
const TOLERANCE: f32 = 3.0;

/// `None` if the alpha does no more than round the picture's corners or give it a margin.
pub(super) fn by_alpha(picture: &Plane<Vec4>, on_white: &Plane<Vec3>) -> Option<Plane<f32>> {
    let solid = picture.map(|pixel| pixel.w > 0.5);
    let is_shaped =
        solid.bounds().is_none_or(|area| solid.count() * 100 < area.x.len() * area.y.len() * 92);
    let is_grey = on_white.map(|lab| lab.yz().length() < 1.5);
    // The heart of a shadow may be opaque, and is told only from a tree that has colour all the way down.
    let is_coloured = solid.and(&is_grey).count() * 5 < solid.count();
    let faint = picture.zip(&is_grey, |pixel, is_grey| is_grey && (0.02..0.9).contains(&pixel.w));
    let broad = faint.opened(2.0).grown(0.03 * picture.area().side());
    let shade =
        faint.or(&broad.zip(&is_grey, |is_near, is_grey| is_near && is_grey && is_coloured));
    is_shaped.then(|| unshadowed(picture.map(|pixel| pixel.w), &shade))
}

/// `None` unless all four sides of the picture, or of its box, are mostly one smooth wash.
pub(super) fn by_colour(lab: &Plane<Vec3>, frame: Option<&Area>) -> Option<Plane<f32>> {
    let round = |frame: &Area| {
        let margin = (0.03 * frame.side()) as usize;
        let wider = |span: &std::ops::Range<usize>, most: usize| {
            span.start.saturating_sub(margin)..(span.end + margin).min(most)
        };
        Area { x: wider(&frame.x, lab.width), y: wider(&frame.y, lab.height) }
    };
    let (wash, tolerance) =
        frame.and_then(|frame| wash(lab, &round(frame))).or_else(|| wash(lab, &lab.area()))?;
    let gaps = lab.zip(&wash, Vec3::distance);
    let usual = quantile(gaps.cells.iter().copied().filter(|gap| *gap > 2.0 * tolerance), 0.6);
    // A pale pixel is a thin edge if it is beside the backdrop, and else a pale part.
    let inner = gaps.map(|gap| gap > 2.0 * tolerance).shrunk(2.0);
    let cover = gaps.zip(&inner, |gap, is_inner| {
        if is_inner { 1.0 } else { ramp(gap, tolerance, (0.8 * usual).max(2.0 * tolerance)) }
    });
    let shade = lab.zip(&wash, |own, wash| {
        own.yz().distance(wash.yz()) < 3.0
            && (-tolerance..0.45 * wash.x).contains(&(wash.x - own.x))
    });
    Some(unshadowed(cover, &shade))
}

/// The backdrop's colour everywhere, as a surface that may slope and bow, and how far it strays.
fn wash(lab: &Plane<Vec3>, area: &Area) -> Option<(Plane<Vec3>, f32)> {
    let Area { x: across, y: down } = area;
    // A step in from the edge, where scans and screenshots have a line.
    let inset = (across.len().min(down.len()) / 4).min(2);
    let sides: [Vec<(usize, usize)>; 4] = [
        across.clone().map(|x| (x, down.start + inset)).collect(),
        across.clone().map(|x| (x, down.end - 1 - inset)).collect(),
        down.clone().map(|y| (across.start + inset, y)).collect(),
        down.clone().map(|y| (across.end - 1 - inset, y)).collect(),
    ];
    let terms = |(x, y): (usize, usize)| {
        let (x, y) =
            (2.0 * x as f32 / lab.width as f32 - 1.0, 2.0 * y as f32 / lab.height as f32 - 1.0);
        SVector::from([1.0, x, y, x * x, x * y, y * y])
    };
    let rim = sides.concat();
    let median =
        Vec3::from([0, 1, 2].map(|axis| quantile(rim.iter().map(|at| lab[*at][axis]), 0.5)));
    let mut fit = SMatrix::<f32, 6, 3>::zeros();
    fit.set_row(0, &SVector::from(median.to_array()).transpose());
    let wash_at = |fit: &SMatrix<f32, 6, 3>, at: (usize, usize)| {
        Vec3::from_slice(fit.tr_mul(&terms(at)).as_slice())
    };
    let inner: Vec<(usize, usize)> = down
        .clone()
        .step_by(8)
        .flat_map(|y| across.clone().step_by(8).map(move |x| (x, y)))
        .collect();
    for (limit, places) in
        [(12.0, &rim), (6.0, &rim), (TOLERANCE, &rim), (8.0, &inner), (4.0, &inner), (2.0, &inner)]
    {
        let (mut squares, mut sums) = (SMatrix::<f32, 6, 6>::identity() * 0.01, fit * 0.01);
        let is_near = |at: &&(usize, usize)| lab[**at].distance(wash_at(&fit, **at)) < limit;
        for at in places.iter().chain(&rim).filter(is_near) {
            squares += terms(*at) * terms(*at).transpose();
            sums += terms(*at) * SVector::from(lab[*at].to_array()).transpose();
        }
        fit = squares.cholesky()?.solve(&sums);
    }
    let gap = |at: &(usize, usize)| lab[*at].distance(wash_at(&fit, *at));
    let tolerance = (4.0 * quantile(rim.iter().map(gap), 0.5)).clamp(TOLERANCE, 2.0 * TOLERANCE);
    let shares = sides.map(|side| {
        side.iter().filter(|at| gap(at) < tolerance).count() as f32 / side.len() as f32
    });
    let is_plain = shares.iter().all(|share| *share > 0.45) && shares.iter().sum::<f32>() > 3.2;
    is_plain.then(|| (lab.like(|x, y| wash_at(&fit, (x, y))), tolerance))
}

/// A shadow is shade that lies level round the foot, where a grey trunk stands upright.
fn unshadowed(cover: Plane<f32>, shade: &Mask) -> Plane<f32> {
    let present = cover.map(|cover| cover > 0.02);
    let Some(area) = present.bounds() else { return cover };
    let (shade, height) = (shade.and(&present).map(f32::from), area.y.len());
    let (level, upright) = (shade.smeared(height / 10, 1), shade.smeared(0, height / 10));
    cover.like(|x, y| {
        let is_low = y >= area.y.end - height / 4;
        let is_shadow = is_low
            && shade[(x, y)] > 0.0
            && level[(x, y)] > 0.1
            && level[(x, y)] > 0.8 * upright[(x, y)];
        if is_shadow { 0.0 } else { cover[(x, y)] }
    })
}
