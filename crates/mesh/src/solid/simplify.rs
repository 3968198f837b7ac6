//! Takes needless triangles out of a skin, and keeps it watertight.
//!
//! The simplifier may press a ridge flat into a fin, which is dropped. It may also pinch a narrow tunnel
//! or neck shut. So the corners round any such place are locked, and their patch is simplified again.

use super::{Progress, skin::Patch};
use glam::Vec3;
use optimesh::simplifier::{
    Attributes, SIMPLIFY_ERROR_ABSOLUTE, SIMPLIFY_LOCK_BORDER, SIMPLIFY_VERTEX_LOCK,
    SimplifyTarget, VertexData, simplify_with_attributes,
};
use rayon::prelude::*;
use std::collections::HashSet;

pub(super) fn simplified(
    corners: &[Vec3],
    patches: &[Patch],
    tolerance: f32,
    progress: Progress<'_>,
) -> Option<Vec<[u32; 3]>> {
    let (mut locks, mut done) = (vec![0; corners.len()], vec![None; patches.len()]);
    for round in 0.. {
        let waiting = done.par_iter_mut().zip(patches).with_max_len(1);
        waiting.filter(|(done, _)| done.is_none()).try_for_each(|(done, patch)| {
            progress(1.0 - 0.5_f32.powi(round))
                .then(|| *done = Some(simplify(corners, patch, &locks, tolerance)))
        })?;
        let faults = pinched(done.iter().flatten().flatten());
        if faults.is_empty() {
            break;
        }
        let mut is_near = vec![false; corners.len()];
        faults.iter().for_each(|corner| is_near[*corner as usize] = true);
        let mut is_changed = false;
        for (patch, done) in patches.iter().zip(&mut done) {
            let mut is_near: Vec<bool> =
                patch.corners.iter().map(|i| is_near[*i as usize]).collect();
            if !is_near.contains(&true) {
                continue;
            }
            for _ in 0..2 << round.min(12) {
                let touched = patch.indices.as_chunks::<3>().0.iter();
                let touched =
                    touched.filter(|triangle| triangle.iter().any(|i| is_near[*i as usize]));
                for corner in touched.flatten().copied().collect::<Vec<u32>>() {
                    let lock = &mut locks[patch.corners[corner as usize] as usize];
                    is_changed |= *lock == 0;
                    (is_near[corner as usize], *lock) = (true, SIMPLIFY_VERTEX_LOCK);
                }
            }
            *done = None;
        }
        assert!(is_changed || round < 12, "a skin is not pinched until it is simplified");
    }
    Some(done.into_iter().flatten().flatten().collect())
}

fn simplify(corners: &[Vec3], patch: &Patch, locks: &[u8], tolerance: f32) -> Vec<[u32; 3]> {
    let own = || patch.corners.iter().map(|corner| *corner as usize);
    let positions: Vec<f32> = own().flat_map(|corner| corners[corner].to_array()).collect();
    let locks: Vec<u8> = own().map(|corner| locks[corner]).collect();
    let mut indices = vec![0; patch.indices.len()];
    let (count, _) = simplify_with_attributes(
        &mut indices,
        &patch.indices,
        &VertexData { positions: &positions, count: patch.corners.len(), stride: 12 },
        &Attributes { data: &[], stride: 0, weights: &[], count: 0 },
        Some(&locks),
        &SimplifyTarget {
            target_index_count: 0,
            target_error: tolerance,
            options: SIMPLIFY_LOCK_BORDER | SIMPLIFY_ERROR_ABSOLUTE,
        },
    );
    let whole = |triangle: &[u32; 3]| triangle.map(|corner| patch.corners[corner as usize]);
    without_fins(indices[..count].as_chunks().0.iter().map(whole).collect())
}

/// A fin is two triangles that lie back to back, and so hold nothing.
fn without_fins(mut triangles: Vec<[u32; 3]>) -> Vec<[u32; 3]> {
    let turned = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
    let all: HashSet<[u32; 3]> = triangles.iter().copied().map(turned).collect();
    triangles.retain(|&[a, b, c]| !all.contains(&turned([a, c, b])));
    triangles
}

/// The corners whose triangles are not one fan that goes once round.
fn pinched<'a>(triangles: impl Iterator<Item = &'a [u32; 3]>) -> Vec<u32> {
    let mut turns: Vec<[u32; 3]> =
        triangles.flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]).collect();
    turns.par_sort_unstable_by_key(|[corner, from, _]| u64::from(*corner) << 32 | u64::from(*from));
    let is_fan = |turns: &[[u32; 3]]| {
        let next =
            |from: &u32| Some(turns[turns.binary_search_by_key(from, |turn| turn[1]).ok()?][2]);
        let mut round = std::iter::successors(Some(turns[0][2]), next).take(turns.len());
        turns.len() > 2 && round.position(|at| at == turns[0][1]) == Some(turns.len() - 1)
    };
    turns
        .chunk_by(|a, b| a[0] == b[0])
        .filter(|turns| !is_fan(turns))
        .map(|turns| turns[0][0])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::{pinched, without_fins};

    #[test]
    fn a_fin_is_dropped_and_leaves_a_sound_skin() {
        let tetrahedron = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
        let finned = [&tetrahedron[..], &[[0, 1, 4], [4, 1, 0]]].concat();
        assert_eq!(pinched(finned.iter()), [0, 1, 4]);
        assert_eq!(without_fins(finned), tetrahedron);
        assert!(pinched(tetrahedron.iter()).is_empty());
    }
}
