//! Pruning by hand: the limb under the pointer lights up with all that it carries, and a click cuts it.

use crate::window::{
    task::{Task, guarded},
    theme,
    tracing::OUTLINE,
    widgets::physical,
};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Point, Skeleton, grow};
use cultivar_render::Camera;
use egui::{Color32, CursorIcon, Mesh, Pos2, Response, Ui, Vec2};
use glam::Vec3;
use std::sync::Arc;

/// The most segments that can be pointed at.
const SEGMENTS: usize = 200_000;
/// How near the pointer a limb must be, in points.
const REACH: f32 = 9.0;
/// A limb seems nearer by so many times its radius, up to the reach, as twigs are everywhere.
const LURE: f32 = 5.0;
/// Of the limbs that are drawn over the leaves, in points.
const LEAST_RADIUS: f32 = 0.45;
const BARK: Color32 = Color32::from_rgb(128, 98, 72);

/// A point's place on the screen and the points in a metre there, if it is in front of the camera.
type Sight<'a> = &'a dyn Fn(Vec3) -> Option<(Pos2, f32)>;

/// What was last pointed at, which is worked out again only when the pointer or the view moves.
struct Aim {
    view: (Pos2, Camera, egui::Rect),
    cut: Option<(u64, Arc<Mesh>)>,
}

#[derive(Default)]
pub struct Shears {
    pub are_in_hand: bool,
    plant: Option<(Genome, Skeleton)>,
    growing: Option<Task<(Genome, Skeleton)>>,
    aim: Option<Aim>,
    /// The limbs as they are drawn over the leaves, and the view that that is for.
    limbs: Option<((Camera, egui::Rect), Arc<Mesh>)>,
}

impl Shears {
    pub fn is_working(&self) -> bool {
        self.growing.is_some()
    }

    /// Highlights what a click on `view` would take off the plant, and gives the cut if there is a click.
    pub fn show(
        &mut self,
        ui: &Ui,
        view: &Response,
        genome: &Genome,
        camera: Option<Camera>,
    ) -> Option<u64> {
        self.tend(ui.ctx(), genome);
        // A plant that only lacks the latest cuts will do, so that no quick click is lost.
        let (_, plant) = self
            .plant
            .as_ref()
            .filter(|(grown, _)| grown.clone().unpruned() == genome.clone().unpruned())?;
        let ((rect, size), camera) = (physical(ui, view.rect), camera?);
        let (see, scale) = (camera.sight(size), 1.0 / ui.pixels_per_point());
        let sight = |point: Vec3| {
            see(point)
                .map(|(pixel, per_metre)| (rect.min + Vec2::from(pixel) * scale, per_metre * scale))
        };
        if !plant.leaves().is_empty() {
            let colours = theme::palette(ui);
            self.limbs.take_if(|(view, _)| *view != (camera, rect));
            let drawn = || ((camera, rect), Arc::new(limbs(plant, &sight)));
            ui.painter().rect_filled(rect, theme::ROUNDING, colours.card.gamma_multiply(0.45));
            ui.painter_at(rect).add(self.limbs.get_or_insert_with(drawn).1.clone());
        }
        let pointer =
            view.hover_pos().or(view.interact_pointer_pos()).filter(|_| !view.dragged())?;
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        if self.aim.as_ref().is_none_or(|aim| aim.view != (pointer, camera, rect)) {
            let cut = nearest(plant, pointer, &sight)
                .and_then(|cut| Some((cut, Arc::new(highlight(plant, cut, &sight)?))));
            self.aim = Some(Aim { view: (pointer, camera, rect), cut });
        }
        let (cut, mesh) = self.aim.as_ref()?.cut.as_ref()?;
        ui.painter_at(rect).add(mesh.clone());
        view.clicked().then_some(*cut)
    }

    /// Keeps a traced plant while the shears are in hand.
    fn tend(&mut self, context: &egui::Context, genome: &Genome) {
        if !self.are_in_hand {
            return *self = Self::default();
        }
        if let Some(plant) = Task::finish(&mut self.growing) {
            (self.plant, self.aim, self.limbs) = (Some(plant), None, None);
        }
        if self.growing.is_none() && self.plant.as_ref().is_none_or(|(grown, _)| grown != genome) {
            let genome = genome.clone();
            self.growing = Some(Task::spawn(context, move || {
                let plant = guarded(|| grow(&genome, &Growth::default().within(SEGMENTS).traced()));
                (genome, plant.unwrap_or_default())
            }));
        }
    }
}

/// The cut that takes off the segment nearest the pointer.
fn nearest(plant: &Skeleton, pointer: Pos2, sight: Sight<'_>) -> Option<u64> {
    let segments = plant.limbs().iter().flat_map(|limb| {
        plant.points_of(limb).array_windows().zip(plant.cuts_along(limb).iter().skip(1))
    });
    let near = segments.filter_map(|([from, to], cut)| {
        let ((start, _), (end, scale)) = (sight(from.position)?, sight(to.position)?);
        let along = ((pointer - start).dot(end - start) / (end - start).length_sq().max(1e-6))
            .clamp(0.0, 1.0);
        let (distance, radius) = (pointer.distance(start.lerp(end, along)), to.radius * scale);
        let gap = (distance - radius).max(0.0);
        (gap < REACH).then(|| (gap + 0.05 * distance - (LURE * radius).min(REACH), *cut))
    });
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut)
}

/// All the wood but the finest twigs.
fn limbs(plant: &Skeleton, sight: Sight<'_>) -> Mesh {
    let mut mesh = Mesh::default();
    for limb in plant.limbs() {
        let points = plant.points_of(limb);
        let is_stout = |point: &&Point| {
            sight(point.position).is_some_and(|(_, scale)| point.radius * scale > LEAST_RADIUS)
        };
        wood(&mut mesh, &points[..points.iter().take_while(is_stout).count()], sight, BARK);
    }
    mesh
}

/// `None` if the cut would fell the plant.
fn highlight(plant: &Skeleton, cut: u64, sight: Sight<'_>) -> Option<Mesh> {
    let (carried, mut mesh) = (plant.carried_by(cut)?, Mesh::default());
    let pale = OUTLINE.lerp_to_gamma(Color32::WHITE, 0.35).gamma_multiply(0.6);
    for leaf in carried.leaves {
        let corners = [
            leaf.position,
            leaf.centre() + leaf.side,
            leaf.position + leaf.axis,
            leaf.centre() - leaf.side,
        ];
        if let [Some(a), Some(b), Some(c), Some(d)] = corners.map(sight) {
            quad(&mut mesh, [a.0, b.0, c.0, d.0], pale);
        }
    }
    carried.wood.iter().for_each(|points| wood(&mut mesh, points, sight, OUTLINE));
    Some(mesh)
}

fn wood(mesh: &mut Mesh, points: &[Point], sight: Sight<'_>, colour: Color32) {
    for [from, to] in points.array_windows() {
        let Some(((start, near), (end, far))) = sight(from.position).zip(sight(to.position)) else {
            continue;
        };
        let across = (end - start).normalized().rot90();
        let [first, last] =
            [from.radius * near, to.radius * far].map(|radius| across * (radius + 0.4));
        // Each reaches a little into the last, so that a bend has no crack.
        let start = start + 0.3 * first.rot90();
        quad(mesh, [start - first, start + first, end + last, end - last], colour);
    }
}

fn quad(mesh: &mut Mesh, corners: [Pos2; 4], colour: Color32) {
    let first = mesh.vertices.len() as u32;
    corners.into_iter().for_each(|corner| mesh.colored_vertex(corner, colour));
    mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
}
