//! Counts the places where a print would start in mid-air.

use super::skin::{Sets, Skin};

/// A usual layer of a filament printer. Each is cut at its middle.
const LAYER_MM: f32 = 0.2;

/// The skin is swept from the bed up. An island is a piece that starts above the bed, faces down,
/// and is cut by a layer before it joins an older one.
pub(super) fn count(skin: &Skin) -> usize {
    let mut order: Vec<u32> = (0..skin.corners.len() as u32).collect();
    order.sort_unstable_by_key(|corner| skin.corners[*corner as usize].z.to_bits());
    let mut ranks = vec![0; order.len()];
    (0..).zip(&order).for_each(|(rank, corner)| ranks[*corner as usize] = rank);
    let (mut facing_up, mut edges) = (vec![0.0; order.len()], Vec::new());
    for triangle in &skin.triangles {
        let ([a, b, c], [i, j, k]) = (skin.facet(*triangle), triangle.map(|i| ranks[i as usize]));
        [i, j, k].into_iter().for_each(|rank| facing_up[rank as usize] += (b - a).cross(c - a).z);
        edges.extend([(i, j), (j, k), (k, i)].into_iter().filter(|(higher, lower)| higher > lower));
    }
    edges.sort_unstable();
    let layer = |rank: u32| (skin.corners[order[rank as usize] as usize].z / LAYER_MM).round();
    let mut pieces = Sets::new(order.len());
    let is_island = |(higher, lower): &(u32, u32)| {
        pieces.join(*higher, *lower).is_some_and(|start| {
            facing_up[start as usize] < 0.0 && 0.0 < layer(start) && layer(start) < layer(*higher)
        })
    };
    edges.into_iter().filter(is_island).count()
}
