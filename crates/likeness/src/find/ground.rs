//! Takes away the patch of ground that a drawn tree stands on.

use crate::plane::Plane;

/// Ground is what spreads out again, low down, below the narrowest part of the trunk.
pub(super) fn trimmed(cover: Plane<f32>) -> Plane<f32> {
    let mask = cover.map(|cover| cover > 0.4);
    let Some(area) = mask.bounds() else { return cover };
    let (bottom, height) = (area.y.end, area.y.len());
    let width = |y: &usize| mask.span(*y).map_or(0, |span| span.len());
    let Some(widest) = (bottom - height / 6..bottom).max_by_key(width) else { return cover };
    let stems = (bottom - height * 2 / 5..widest).filter(|y| width(y) > 0);
    let Some(neck) = stems.min_by_key(width) else { return cover };
    let crown = (area.y.start..neck).map(|y| width(&y)).max().unwrap_or(0);
    if width(&widest) < (3 * width(&neck)).max(width(&neck) + height / 5)
        || crown < 3 * width(&neck)
    {
        return cover;
    }
    let is_trunk = |y: &usize| width(y) <= 2 * width(&neck) + height / 30;
    let last = (neck..widest).take_while(is_trunk).last().unwrap_or(neck);
    let trunk = mask.span(neck.midpoint(last)).or(mask.span(neck)).unwrap_or_default();
    let foot = last.midpoint(widest);
    cover.like(
        |x, y| if y <= last || (y <= foot && trunk.contains(&x)) { cover[(x, y)] } else { 0.0 },
    )
}
