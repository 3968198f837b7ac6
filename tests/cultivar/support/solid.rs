//! Measures an STL, with none of the code that made it.

use glam::{IVec3, Vec2, Vec3};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

pub type Facet = [Vec3; 3];

pub struct Stl(pub Vec<Facet>);

fn normal([a, b, c]: &Facet) -> Vec3 {
    (b - a).cross(c - a)
}

fn is_over(facet: &Facet, at: Vec3) -> bool {
    (0..3).all(|i| (facet[(i + 1) % 3] - facet[i]).cross(at - facet[i]).dot(normal(facet)) >= 0.0)
}

fn nearest(facet: &Facet, to: Vec3) -> Vec3 {
    if is_over(facet, to) && normal(facet) != Vec3::ZERO {
        return to - (to - facet[0]).project_onto(normal(facet));
    }
    let on_edge = |i: usize| {
        let edge = facet[(i + 1) % 3] - facet[i];
        facet[i] + edge * ((to - facet[i]).dot(edge) / edge.length_squared()).clamp(0.0, 1.0)
    };
    (0..3)
        .map(on_edge)
        .min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to)))
        .unwrap()
}

/// The nearest facet, and the way from it to the point.
fn nearest_of<'a>(facets: impl Iterator<Item = &'a Facet>, to: Vec3) -> Option<(Vec3, &'a Facet)> {
    let (mut least, mut best) = (f32::INFINITY, None);
    for facet @ [a, b, c] in facets {
        // Most are ruled out by their bounds alone.
        if to.distance_squared(to.max(a.min(*b).min(*c)).min(a.max(*b).max(*c))) < least {
            let away = to - nearest(facet, to);
            if away.length_squared() < least {
                (least, best) = (away.length_squared(), Some((away, facet)));
            }
        }
    }
    best
}

/// Labels for things that `links` joins, which are equal within a piece.
fn pieces(count: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    fn root(labels: &mut [usize], mut one: usize) -> usize {
        while labels[one] != one {
            labels[one] = labels[labels[one]];
            one = labels[one];
        }
        one
    }
    let mut labels: Vec<usize> = (0..count).collect();
    for (one, other) in links {
        let (one, other) = (root(&mut labels, one), root(&mut labels, other));
        labels[one.max(other)] = one.min(other);
    }
    (0..count).map(|one| root(&mut labels, one)).collect()
}

impl Stl {
    pub fn read(bytes: &[u8]) -> Self {
        let mut file = std::io::Cursor::new(bytes);
        let facets = stl_io::create_stl_reader(&mut file).unwrap();
        Self(
            facets
                .map(|facet| facet.unwrap().vertices.map(|corner| Vec3::from(corner.0)))
                .collect(),
        )
    }

    pub fn bounds(&self) -> (Vec3, Vec3) {
        let corners = self.0.as_flattened().iter();
        corners.fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(*at), high.max(*at)))
    }

    pub fn area(&self) -> f32 {
        self.0.iter().map(|facet| f64::from(normal(facet).length())).sum::<f64>() as f32 / 2.0
    }

    /// Asserts that every edge has two facets that run opposite ways along it, and counts the shells.
    pub fn shells(&self) -> usize {
        let mut edges = HashMap::new();
        for (index, facet) in self.0.iter().enumerate() {
            let [a, b, c] = facet.map(|corner| corner.to_array().map(f32::to_bits));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                assert!(from != to && edges.insert((from, to), index).is_none(), "a crowded edge");
            }
        }
        let links = edges
            .iter()
            .map(|((from, to), one)| (*one, *edges.get(&(*to, *from)).expect("an open edge")));
        pieces(self.0.len(), links).into_iter().collect::<HashSet<_>>().len()
    }

    /// The volume, and the centre of mass.
    pub fn mass(&self) -> (f32, Vec3) {
        let cones = self.0.iter().map(|facet| facet.map(|corner| corner.as_dvec3()));
        let cones =
            cones.map(|[a, b, c]| ((a + b + c) / 4.0).extend(1.0) * (a.dot(b.cross(c)) / 6.0));
        let sum: glam::DVec4 = cones.sum();
        (sum.w as f32, (sum.truncate() / sum.w).as_vec3())
    }

    /// The area of the facets that have a far side within `diameter`, and are not `near_enough` to a ball
    /// of that diameter that fits in the solid. None if one is past `farthest` from any that a search finds.
    pub fn area_beyond_a_ball(
        &self,
        diameter: f32,
        near_enough: f32,
        farthest: f32,
    ) -> Option<f32> {
        let cells = |points: &[Vec3]| {
            let (low, high) =
                points.iter().fold((Vec3::MAX, Vec3::MIN), |(a, b), at| (a.min(*at), b.max(*at)));
            let [low, high] = [low, high].map(|at| (at / diameter).floor().as_ivec3());
            (low.x..=high.x).flat_map(move |x| {
                (low.y..=high.y)
                    .flat_map(move |y| (low.z..=high.z).map(move |z| IVec3::new(x, y, z)))
            })
        };
        let mut grid: HashMap<IVec3, Vec<&Facet>> = HashMap::new();
        for facet in &self.0 {
            cells(facet).for_each(|cell| grid.entry(cell).or_default().push(facet));
        }
        let near = |corners: [Vec3; 2]| {
            cells(&corners).filter_map(|cell| grid.get(&cell)).flatten().copied()
        };
        let radius = diameter / 2.0;
        // The ball rolls away from whatever it touches. It must end on the inner side of its nearest facet.
        let settle = |mut centre: Vec3| {
            for _ in 0..60 {
                let (away, facet) =
                    nearest_of(near([centre - diameter, centre + diameter]), centre)?;
                if away.length() >= radius {
                    return (away.dot(normal(facet)) < 0.0).then_some(centre);
                }
                centre +=
                    away.normalize_or_zero() * (1.05 * radius - away.length()).min(0.4 * radius);
            }
            None
        };
        let reach = |facet: &Facet| {
            let (from, way) = (facet.iter().sum::<Vec3>() / 3.0, -normal(facet).try_normalize()?);
            let is_far_side = |other: &Facet| {
                let distance = (other[0] - from).dot(normal(other)) / way.dot(normal(other));
                way.dot(normal(other)) > 0.0
                    && (0.0..diameter).contains(&distance)
                    && is_over(other, from + way * distance)
            };
            near([from, from + way * diameter]).any(is_far_side).then(|| {
                let round = (0..27).filter_map(|i| {
                    (IVec3::new(i % 3, i / 3 % 3, i / 9) - 1).as_vec3().try_normalize()
                });
                let ways = [way].into_iter().chain(round);
                let mut reach = f32::INFINITY;
                for start in [radius, 1.6 * radius]
                    .into_iter()
                    .flat_map(|far| ways.clone().map(move |way| from + way * far))
                {
                    if reach > farthest {
                        reach = reach.min(
                            settle(start).map_or(reach, |centre| centre.distance(from) - radius),
                        );
                    }
                }
                (reach <= farthest)
                    .then(|| f32::from(reach > near_enough) * normal(facet).length() / 2.0)
            })
        };
        self.0.par_iter().filter_map(reach).sum()
    }

    /// Slices it into rows of runs, and counts the pieces of layers that touch nothing below.
    pub fn islands(&self, layer: f32) -> usize {
        const ROW: f32 = 0.04;
        let mut crossings: Vec<HashMap<i32, Vec<f32>>> =
            vec![HashMap::new(); (self.bounds().1.z / layer) as usize + 1];
        for facet in &self.0 {
            let heights = facet.map(|corner| (corner.z / layer).round() as usize);
            let (first, end) = (*heights.iter().min().unwrap(), *heights.iter().max().unwrap());
            for (rows, index) in crossings[first..end].iter_mut().zip(first..) {
                let cut = |i: usize| {
                    let (i, j) = if heights[i] < heights[(i + 1) % 3] {
                        (i, (i + 1) % 3)
                    } else {
                        ((i + 1) % 3, i)
                    };
                    let share =
                        ((index as f32 + 0.5) * layer - facet[i].z) / (facet[j].z - facet[i].z);
                    (heights[i] <= index && index < heights[j])
                        .then(|| facet[i].lerp(facet[j], share).truncate())
                };
                let mut ends: Vec<Vec2> = (0..3).filter_map(cut).collect();
                ends.sort_by(|a, b| a.y.total_cmp(&b.y));
                for row in (ends[0].y / ROW).ceil() as i32..(ends[1].y / ROW).ceil() as i32 {
                    let share = (row as f32 * ROW - ends[0].y) / (ends[1].y - ends[0].y);
                    rows.entry(row).or_default().push(ends[0].lerp(ends[1], share).x);
                }
            }
        }
        let mut below: Option<Vec<(i32, f32, f32)>> = None;
        let count = |rows: HashMap<i32, Vec<f32>>| {
            let mut runs = Vec::new();
            for (row, mut xs) in rows {
                xs.sort_by(f32::total_cmp);
                runs.extend(xs.as_chunks().0.iter().map(|[from, to]| (row, *from, *to)));
            }
            runs.sort_by_key(|run| run.0);
            let meeting = |all: &[(i32, f32, f32)], (row, from, to): (i32, f32, f32)| {
                let same =
                    all.partition_point(|run| run.0 < row)..all.partition_point(|run| run.0 <= row);
                same.filter(|i| all[*i].1 < to + 2.0 * ROW && from < all[*i].2 + 2.0 * ROW)
                    .collect::<Vec<_>>()
            };
            let links = runs.iter().enumerate().flat_map(|(i, run)| {
                meeting(&runs, (run.0 + 1, run.1, run.2)).into_iter().map(move |j| (i, j))
            });
            let labels = pieces(runs.len(), links);
            let is_held = |run| below.as_ref().is_none_or(|below| !meeting(below, run).is_empty());
            let held: HashSet<_> = runs
                .iter()
                .zip(&labels)
                .filter(|(run, _)| is_held(**run))
                .map(|(_, label)| label)
                .collect();
            let loose = labels.iter().collect::<HashSet<_>>().len() - held.len();
            below = Some(runs);
            loose
        };
        crossings.into_iter().map(count).sum()
    }
}
