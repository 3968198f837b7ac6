//! A silhouette in one piece, with nothing too thin to hold and no hole too small to cut.

use crate::Stage;
use cultivar_growth::{Leaf, Shape};
use cultivar_mesh::{Foliage, Knot, Wood};
use cultivar_render::plot::{Kind, Pen, Plot, Stroke, routed, straightened};
use glam::{Vec2, Vec3, vec3};
use i_overlay::{
    core::fill_rule::FillRule,
    float::simplify::SimplifyShape,
    mesh::float::{
        outline::offset::OutlineOffset,
        style::{LineJoin, OutlineStyle},
    },
};
use rstar::{RTree, primitives::Line};
use std::f32::consts::TAU;

/// In thinnest parts: the radius of a twig, and the widest slit that is filled.
const LEAST: f32 = 0.54;
const SLIT: f32 = 0.6;
/// A finer cut than this share of the page would take too long to work out.
const FINEST: f32 = 1.0 / 1500.0;
const FLAT: Vec3 = vec3(1.0, 1.0, 0.0);

type Contour = Vec<[f32; 2]>;
/// The outer contour, then the holes.
type Piece = Vec<Contour>;

/// `progress` hears the share that is done, and cancels by returning false.
pub fn cut(
    stage: &Stage<'_>,
    thinnest_mm: f32,
    foliage: Foliage,
    progress: &dyn Fn(f32) -> bool,
) -> Option<Plot> {
    let page = stage.page.size_mm;
    let thinnest = thinnest_mm.max(FINEST * page.element_product().sqrt());
    let mut cores = cores(stage, thinnest, foliage);
    fit(&mut cores, stage, 1.4 * LEAST * thinnest);
    let cores = united(&mut cores);
    let mut piece = tidied(&offset(&cores, LEAST * thinnest), thinnest);
    for round in 0..8 {
        progress(0.3 + 0.08 * round as f32).then_some(())?;
        let patches: Vec<Contour> =
            necks(&piece, thinnest).into_iter().map(|at| disc(at, 0.65 * thinnest)).collect();
        if patches.is_empty() {
            break;
        }
        piece = tidied(&[piece, patches].concat().simplify_shape(FillRule::NonZero), thinnest);
    }
    let closed = |contour: &Contour| -> Stroke {
        contour.iter().chain(contour.first()).map(|at| Vec2::from(*at)).collect()
    };
    // The holes are cut first, while the sheet still holds the piece.
    let mut strokes = routed(piece.iter().skip(1).map(closed).collect(), -1.0);
    strokes.extend(piece.first().map(closed));
    Some(Plot {
        kind: Kind::Cut,
        size: page,
        width: 0.1,
        pens: vec![Pen { name: "cut", ink: [255, 0, 0], strokes }],
    })
}

/// Shapes that make the silhouette once they are grown by the radius of a twig.
fn cores(stage: &Stage<'_>, thinnest: f32, foliage: Foliage) -> Vec<Contour> {
    let plant = &stage.plants[0];
    let leaves = if foliage == Foliage::None { &[] } else { plant.leaves() };
    let is_massed = foliage == Foliage::Clumps;
    // In thinnest parts: the gap between twigs and the shortest leaf. Then the leaves' spacing.
    let (gap, shortest, spacing) = match (is_massed, plant.has_fronds()) {
        _ if leaves.is_empty() => (2.0, 0.0, 0.0),
        (true, true) => (3.0, 1.0, 1.0),
        (true, false) => (3.0, 4.0, 0.62),
        (false, true) => (2.0, 1.5, 1.5),
        (false, false) => (4.2, 6.0, 0.92),
    };
    let placing = stage.placing(leaves, (1.0 + shortest) * thinnest);
    let flat = |at: Vec3| (placing.place(at).0 * FLAT, placing.place(at).1);
    let wood = Wood::new(plant, flat, 1.5 * thinnest);
    let mut kept = wood.thinned(gap * thinnest, 1.2 * thinnest, FLAT);
    let on_page = |(leaf, seat): (&Leaf, &usize)| {
        let leaf = placing.leaf(leaf);
        (
            Leaf::loose(
                [leaf.position * FLAT, leaf.axis * FLAT, leaf.side],
                leaf.colour,
                leaf.shape,
            ),
            *seat,
        )
    };
    let leaves: Vec<(Leaf, usize)> = leaves.iter().zip(&wood.seats).map(on_page).collect();
    // A mass keeps its leaves where they are, with the twigs that hold them.
    let bearers = if is_massed { vec![true; kept.len()] } else { kept.clone() };
    let leaves = wood.leaves_on(&bearers, &leaves, shortest * thinnest, spacing);
    leaves.iter().for_each(|(_, seat)| wood.keep(*seat, &mut kept));
    let (least, hair) = (LEAST * thinnest, 0.02 * thinnest);
    let core = |knot: &Knot| (knot.at.truncate(), (knot.radius - least).max(hair));
    let forks = wood.knots.iter().zip(&kept).filter(|(_, is_kept)| **is_kept);
    let mut shapes: Vec<Contour> = forks
        .map(|(knot, _)| {
            let from = knot.parent.map_or(*knot, |parent| wood.knots[parent]);
            rod([core(&Knot { radius: from.radius.min(1.3 * knot.radius), ..from }), core(knot)])
        })
        .collect();
    shapes.extend(
        wood.ties(&kept)
            .into_iter()
            .map(|pair| rod(pair.map(|knot| (wood.knots[knot].at.truncate(), hair)))),
    );
    if let Some(foot) = wood.knots.first().filter(|_| stage.stands()) {
        // The foot is cut level, so that the piece can stand or be set in a slot.
        let (level, reach) = (foot.at.y - hair, 2.0 * foot.radius);
        let near = shapes.iter_mut().flatten().filter(|[x, _]| (x - foot.at.x).abs() < reach);
        near.for_each(|[_, y]| {
            *y = if *y < level + reach { y.min(level + 2.0 * hair) } else { *y }
        });
    }
    for (leaf, _) in leaves {
        let (start, axis) = (leaf.position.truncate(), leaf.axis.truncate());
        let side =
            axis.perp().normalize_or_zero() * (leaf.side.length() - 0.6 * least).max(2.0 * hair);
        let is_plain =
            axis.length() < 9.0 * thinnest && !matches!(leaf.shape, Shape::Blossom | Shape::Berry);
        let outline = if is_plain { Shape::Broad } else { leaf.shape };
        shapes.push(
            outline.outline().iter().map(|at| (start + axis * at.x + side * at.y).into()).collect(),
        );
        shapes.push(rod([(start, hair), (start + 0.5 * axis, hair)]));
    }
    shapes
}

/// Makes the shapes as large as leaves `inset` to spare within the margins. A steady stage keeps its scale.
fn fit(shapes: &mut [Contour], stage: &Stage<'_>, inset: f32) {
    let (low, high) = stage.limits();
    let inset = Vec2::splat(inset).min(0.45 * (high - low));
    let (limits, own) = ([low + inset, high - inset], bounds(shapes.iter().flatten()));
    let [from, to] = if stage.is_steady { limits } else { own };
    let scale = ((limits[1] - limits[0]) / (to - from).max(inset)).min_element();
    for at in shapes.iter_mut().flatten() {
        let moved = (Vec2::from(*at) - from.midpoint(to)) * scale + low.midpoint(high);
        *at = moved.clamp(limits[0], limits[1]).into();
    }
}

fn bounds<'a>(points: impl Iterator<Item = &'a [f32; 2]>) -> [Vec2; 2] {
    points.fold([Vec2::MAX, Vec2::MIN], |[low, high], at| {
        [low.min((*at).into()), high.max((*at).into())]
    })
}

/// Neighbours are united first, which rids them of most edges before those can cross others.
fn united(shapes: &mut [Contour]) -> Vec<Piece> {
    if shapes.len() <= 24 {
        return shapes.simplify_shape(FillRule::NonZero);
    }
    let ([low, high], half) = (bounds(shapes.iter().map(|shape| &shape[0])), shapes.len() / 2);
    let axis = (high - low).max_position();
    shapes.select_nth_unstable_by(half, |a, b| a[0][axis].total_cmp(&b[0][axis]));
    let (one, other) = shapes.split_at_mut(half);
    let (one, other) = rayon::join(|| united(one), || united(other));
    [one, other].concat().simplify_shape(FillRule::NonZero)
}

/// A tapered line with round ends, from each end's middle and radius.
fn rod([(start, from), (end, to)]: [(Vec2, f32); 2]) -> Contour {
    let (heading, steps) = (
        (end - start).normalize_or(Vec2::X),
        if from.max(to) > 0.3 * start.distance(end) { 8 } else { 2 },
    );
    let half = move |centre: Vec2, out: Vec2| {
        (0..=steps).map(move |step| {
            (centre + Vec2::from_angle(TAU * (0.5 * step as f32 / steps as f32 - 0.25)).rotate(out))
                .into()
        })
    };
    half(end, heading * to).chain(half(start, -heading * from)).collect()
}

fn disc(centre: Vec2, radius: f32) -> Contour {
    (0..20)
        .map(|step| (centre + Vec2::from_angle(TAU * step as f32 / 20.0) * radius).into())
        .collect()
}

fn offset(pieces: &[Piece], by: f32) -> Vec<Piece> {
    pieces.outline(&OutlineStyle::new(by).line_join(LineJoin::Round(0.35)))
}

fn area(contour: &Contour) -> f32 {
    let corners = contour.iter().map(|at| Vec2::from(*at) - Vec2::from(contour[0]));
    corners.clone().zip(corners.skip(1)).map(|(a, b)| 0.5 * a.perp_dot(b)).sum::<f32>().abs()
}

/// The one piece, with slits and specks of holes filled, and few corners.
fn tidied(pieces: &[Piece], thinnest: f32) -> Piece {
    let closed = offset(&offset(pieces, 0.5 * SLIT * thinnest), -0.5 * SLIT * thinnest);
    let piece =
        closed.into_iter().max_by(|a, b| area(&a[0]).total_cmp(&area(&b[0]))).unwrap_or_default();
    let plain = |contour: &Contour| {
        let line: Vec<Vec2> =
            contour.iter().chain(contour.first()).map(|at| Vec2::from(*at)).collect();
        straightened(&line, 0.012 * thinnest)[1..].iter().map(Vec2::to_array).collect()
    };
    let kept = piece
        .iter()
        .enumerate()
        .filter(|(index, hole)| *index == 0 || area(hole) > 1.2 * thinnest * thinnest);
    kept.map(|(_, contour)| plain(contour)).collect()
}

/// The middles of discs that touch the piece's edge from within, and do not fit. They are found
/// where two parts happen to meet.
fn necks(piece: &Piece, thinnest: f32) -> Vec<Vec2> {
    let edges = piece.iter().flat_map(|contour| contour.iter().zip(contour.iter().cycle().skip(1)));
    let lines = RTree::bulk_load(edges.clone().map(|(a, b)| Line::new(*a, *b)).collect());
    let mut necks: Vec<Vec2> = Vec::new();
    for [a, b] in edges.map(|(a, b)| [*a, *b].map(Vec2::from)) {
        let (inward, steps) =
            ((b - a).normalize_or_zero().perp(), (4.0 * a.distance(b) / thinnest).ceil());
        for step in 0..steps as u32 {
            let middle = a.lerp(b, (step as f32 + 0.5) / steps) + inward * (0.5 * thinnest);
            let faces = |line: &Line<[f32; 2]>| {
                (Vec2::from(line.to) - Vec2::from(line.from)).normalize_or_zero().perp().dot(inward)
                    < -0.5
            };
            if lines.locate_within_distance(middle.into(), (0.5 * thinnest).powi(2)).any(faces)
                && necks.last().is_none_or(|last| last.distance(middle) > 0.4 * thinnest)
            {
                necks.push(middle);
            }
        }
    }
    necks
}
