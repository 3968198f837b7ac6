//! Finds the tree in a picture: by its alpha, against a plain backdrop, in a sketch or in a photo.

mod backdrop;
mod contour;
mod ground;
mod odds;
mod photo;
mod sketch;
mod sky;
mod trunk;

use crate::{
    Error,
    colour::{is_green, lab},
    figure::{Figure, Grid},
    mask::Mask,
    plane::{Area, Plane},
    read,
};
use cultivar_population::Target;
use glam::{Vec2, Vec3, Vec4};

/// Nothing lower than this, in pixels, has the shape of a tree.
const LEAST_HEIGHT: usize = 12;

/// How a picture shows its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// On its own, against nothing or against a plain backdrop.
    CutOut,
    Photo,
    Sketch,
}

/// The tree in a picture.
#[derive(Clone, Debug)]
pub struct Finding {
    pub medium: Medium,
    /// Why it may be wrong, if it may.
    pub doubt: Option<&'static str>,
    /// The share of each pixel that the tree covers.
    pub(crate) cover: Plane<f32>,
    /// sRGB.
    pub(crate) colours: Plane<Vec3>,
}

/// What the person has said.
struct Hints {
    frame: Option<Area>,
    tree: Mask,
    /// All that is outside the box is in this too.
    other: Mask,
    /// Whether they have said anything, and so that there is a tree.
    are_given: bool,
}

impl Hints {
    fn of(target: &Target, picture: &Plane<Vec4>) -> Self {
        let frame = target.frame.map(|frame| {
            let [x, y, width, height] = frame.map(usize::from);
            Area { x: x..(x + width).min(picture.width), y: y..(y + height).min(picture.height) }
        });
        let frame = frame.filter(|frame| !frame.x.is_empty() && !frame.y.is_empty());
        let mut tree = picture.map(|_| false);
        let mut other =
            picture.like(|x, y| frame.as_ref().is_some_and(|frame| !frame.contains(x, y)));
        for stroke in &target.strokes {
            let points = stroke.points.iter().map(|point| Vec2::from(point.map(f32::from)));
            for line in
                points.clone().take(1).chain(points.clone()).zip(points).map(<[Vec2; 2]>::from)
            {
                tree.stroke(line, stroke.radius.into(), stroke.tree);
                other.stroke(line, stroke.radius.into(), !stroke.tree);
            }
        }
        Self { are_given: frame.is_some() || !target.strokes.is_empty(), frame, tree, other }
    }
}

impl Finding {
    pub fn of(target: &Target) -> Result<Self, Error> {
        let pixels = read::pixels_of(target)?;
        let picture = Plane::new(pixels.width() as usize, pixels.height() as usize, |x, y| {
            Vec4::from(pixels[(x as u32, y as u32)].0.map(f32::from)) / 255.0
        });
        let (hints, colours) = (Hints::of(target, &picture), picture.map(Vec4::truncate));
        let on_white = picture.map(|pixel| lab(Vec3::ONE.lerp(pixel.truncate(), pixel.w)));
        let apart = backdrop::by_alpha(&picture, &on_white)
            .or_else(|| backdrop::by_colour(&on_white, hints.frame.as_ref()));
        let (medium, cover, doubt) = match apart {
            Some(cover) => {
                let (cover, doubt) = subject(&cover, &hints)?;
                match sketch::filled(&cover, &on_white) {
                    Some(filled) => (Medium::Sketch, ground::trimmed(filled), doubt),
                    None => (Medium::CutOut, ground::trimmed(cover), doubt),
                }
            }
            None => {
                let (tree, doubt) = photo::tree_in(&on_white, &hints)?;
                (Medium::Photo, tree.map(f32::from), doubt)
            }
        };
        let cover = cover.zip(&hints.other, |cover, is_other| if is_other { 0.0 } else { cover });
        let cover = cover.zip(&hints.tree, |cover, is_tree| if is_tree { 1.0 } else { cover });
        let has_own_edges =
            medium == Medium::Sketch || picture.cells.iter().any(|pixel| pixel.w < 0.5);
        let colours = if has_own_edges { colours } else { unfringed(&colours, &cover) };
        let found = Self { medium, doubt, cover, colours };
        let is_tall = found
            .mask()
            .bounds()
            .is_some_and(|area| area.y.len() >= LEAST_HEIGHT.max(area.x.len() / 8));
        let is_tree =
            is_tall && (hints.are_given || medium == Medium::Sketch || found.is_treelike());
        is_tree.then_some(found).ok_or(Error::NoTree)
    }

    /// Its colours, premultiplied by its cover.
    pub(crate) fn pixels(&self) -> Plane<Vec4> {
        self.colours.zip(&self.cover, |colour, cover| colour.extend(1.0) * cover)
    }

    /// A thing is taken for a tree if it is green, lacy, speckled or pointed, or stands on a stem.
    fn is_treelike(&self) -> bool {
        let grid = Grid { columns: 256, rows: 96, closing: 0.03 };
        Figure::of(&self.pixels(), grid).is_some_and(|figure| {
            let has_stem = figure.trunk.is_some_and(|trunk| {
                trunk.spread < (0.4 * figure.greatest_width()).min(1.5 * figure.crown_base)
            });
            let is_pointed = figure.width(0.8) < 0.45 * figure.width(0.2);
            let is_leafy = figure.laciness > 0.16 || figure.texture > 0.3;
            is_green(figure.colour) || is_leafy || is_pointed || has_stem
        })
    }

    pub(crate) fn mask(&self) -> Mask {
        self.cover.map(|cover| cover > 0.4)
    }

    /// The pixels of the target's copy that lie within the tree's outline.
    pub fn outline(&self) -> Mask {
        let mask = self.mask();
        mask.outline(0.015 * mask.bounds().map_or(0.0, |area| area.side()))
    }
}

/// The largest thing, without any caption, signature or speck; and a doubt if it has a rival.
fn subject(cover: &Plane<f32>, hints: &Hints) -> Result<(Plane<f32>, Option<&'static str>), Error> {
    let all = cover.map(|cover| cover > 0.25).without(&hints.other);
    let side = all.bounds().ok_or(Error::NoTree)?.side();
    let groups = all.grown(0.03 * side).pieces();
    let mut amounts = vec![0_usize; groups.sizes.len()];
    all.places()
        .for_each(|(x, y, is_set)| amounts[groups.numbers[(x, y)] as usize] += usize::from(is_set));
    let main = groups.largest();
    // A crown that is drawn apart from its trunk still stands over it.
    let over = main.bounds().ok_or(Error::NoTree)?;
    let is_part = |number: usize| {
        let area = || groups.numbers.map(|own| own as usize == number).bounds();
        amounts[number] * 8 > all.and(&main).count()
            && area().is_some_and(|area| {
                area.y.len() > area.x.len() / 2
                    && area.x.start.max(over.x.start) < area.x.end.min(over.x.end)
            })
    };
    let parts: Vec<bool> = (0..amounts.len())
        .map(|number| number > 0 && amounts[number] * 30 > all.count() && is_part(number))
        .collect();
    let kept = groups.numbers.map(|number| parts[number as usize]).or(&main).without(&hints.other);
    let crumbs = all.and(&kept).pieces().sizes.into_iter().max().unwrap_or(0);
    // Writing is many small marks, none of which is much of the whole.
    if crumbs * 12 < all.and(&kept).count()
        && all.and(&kept).opened(0.01 * side).count() * 10 < all.count()
        && !hints.are_given
    {
        return Err(Error::NoTree);
    }
    let has_rival = all.and(&kept).count() * 10 < all.count() * 7;
    let doubt = has_rival.then_some("there is more than one thing in it, and this is the largest");
    Ok((cover.zip(&kept, |cover, is_kept| if is_kept { cover } else { 0.0 }), doubt))
}

/// Pixels at a tree's edge are mixed with what is behind it, so they take the colour of those within.
fn unfringed(colours: &Plane<Vec3>, cover: &Plane<f32>) -> Plane<Vec3> {
    let inner = cover.map(|cover| cover > 0.9).shrunk(1.5);
    let weights =
        cover.zip(
            &inner,
            |cover, is_inner| if is_inner { 1.0 } else { 0.1 * cover.powi(6) + 1e-4 * cover },
        );
    let near = colours.zip(&weights, |colour, weight| colour.extend(1.0) * weight).blurred(2);
    colours.like(|x, y| match near[(x, y)] {
        near if !inner[(x, y)] && near.w > 1e-4 => {
            (near.truncate() / near.w).clamp(Vec3::ZERO, Vec3::ONE)
        }
        _ => colours[(x, y)],
    })
}
