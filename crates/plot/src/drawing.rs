//! A plant as an illustrator would draw it with one width of pen.

use crate::{
    Stage,
    cover::Cover,
    foliage::{self, Foliage},
    ground,
    limbs::Limb,
    paper::Paper,
};
use cultivar_mesh::Wood;
use cultivar_render::plot::{Kind, Pen, Plot, routed};
use glam::{Vec2, Vec3, vec3};

/// What is hidden is worked out on so many cells at the most, with three to a pen.
const MOST_CELLS: f32 = 3e7;
/// In pens: the gap between twigs, on a bare plant and among leaves.
const TWIG_GAPS: [f32; 2] = [1.6, 4.0];

/// `progress` hears the share that is done, and cancels by returning false.
pub fn drawing(stage: &Stage<'_>, pen_mm: f32, progress: &dyn Fn(f32) -> bool) -> Option<Plot> {
    let (plant, page) = (&stage.plants[0], stage.page.size_mm);
    let cell = (pen_mm / 3.0).max((page.element_product() / MOST_CELLS).sqrt());
    let (pen, is_leafy) = (3.0 * cell, !plant.leaves().is_empty());
    let pad =
        if is_leafy { foliage::SHORTEST * pen + 0.012 * page.min_element() } else { 4.0 * pen };
    let placing = stage.placing(plant.leaves(), pad);
    let wood = Wood::new(plant, |at| placing.place(at), 1.5 * pen);
    // Among leaves, a twig far behind another is mostly hidden, and so does not crowd it.
    let is_veiled = is_leafy && !plant.has_fronds();
    let (gap, seen) = if is_veiled { (TWIG_GAPS[1], 0.3) } else { (TWIG_GAPS[0], 0.0) };
    let strands = wood.strands(&wood.thinned(gap * pen, 1.4 * pen, vec3(1.0, 1.0, seen)));
    let foot = wood.knots.first().filter(|_| stage.stands());
    let mut limbs: Vec<Limb> =
        strands.iter().map(|strand| Limb::new(&wood, strand, foot.is_some(), pen)).collect();
    limbs.sort_by(|a, b| b.girth().total_cmp(&a.girth()));
    let mut cover = Cover::new(page, cell);
    limbs.iter().for_each(|limb| limb.add_to(&mut cover));
    progress(0.2).then_some(())?;
    let foliage = Foliage::new(stage, &placing, &cover, pen);
    progress(0.6).then_some(())?;

    let (mut paper, mut strokes) = (Paper::new(page, stage.limits(), pen, cell), Vec::new());
    let is_above_ground = |at: Vec3| {
        foot.is_none_or(|foot| at.y <= foot.at.y || (at.x - foot.at.x).abs() > 2.0 * foot.radius)
    };
    let is_clear = |at: Vec3, within: f32| {
        is_above_ground(at)
            && cover.depth(at.truncate()) > at.z + within
            && foliage.cover.depth(at.truncate()) > at.z
    };
    // Glimpses of wood between leaves would be specks.
    let usual = paper.shortest_piece;
    paper.shortest_piece *= if is_leafy { 3.5 } else { 1.0 };
    limbs.iter().for_each(|limb| limb.outline(&is_clear, &mut paper, &mut strokes));
    limbs.iter().for_each(|limb| limb.hatch(plant.bark(), &is_clear, &mut paper, &mut strokes));
    paper.shortest_piece = usual;
    if let Some(foot) = foot {
        let across = wood.knots.iter().map(|knot| knot.at.x);
        let width = across.clone().fold(f32::MIN, f32::max) - across.fold(f32::MAX, f32::min);
        let is_open = |at: Vec3, _: Vec2| {
            foliage.cover.depth(at.truncate()).is_infinite()
                && (at.y > foot.at.y - pen || cover.depth(at.truncate()).is_infinite())
        };
        for line in ground::lines(foot.at.truncate(), foot.radius, width, pen) {
            paper.draw(
                &line.iter().map(|at| at.extend(0.0)).collect::<Vec<Vec3>>(),
                is_open,
                &mut strokes,
            );
        }
    }
    let mut pens = vec![Pen { name: "wood", ink: [0; 3], strokes }];
    for (name, is_bloom) in [("foliage", false), ("flowers", true)] {
        let (strokes, colour) = foliage.draw(is_bloom, &cover, &mut paper);
        pens.push(Pen { name, ink: ink(colour), strokes });
    }
    progress(0.9).then_some(())?;
    pens.retain(|pen| !pen.strokes.is_empty());
    pens.iter_mut()
        .for_each(|one| one.strokes = routed(std::mem::take(&mut one.strokes), 0.8 * pen_mm));
    Some(Plot { kind: Kind::InMillimetres, size: page, width: pen_mm, pens })
}

/// A colour made deep enough to show as a thin line on white.
fn ink(colour: Vec3) -> [u8; 3] {
    let vivid = (colour - 0.45 * colour.min_element()).max(Vec3::ZERO);
    let luma = vivid.dot(vec3(0.3, 0.59, 0.11)).max(1.0);
    (vivid * (luma.clamp(60.0, 105.0) / luma)).as_u8vec3().into()
}
