//! The fractal torus: a ring is either drawn, or made of smaller rings.

use crate::{
    frame::{Angle, Frame},
    luck::Path,
    sprout::{Girth, Knot, Sprout, Tint, Twig, parts},
};
use cultivar_genome::{Genome, tables::torus::Genes};
use glam::Vec3;

#[derive(Clone, Copy)]
struct Ring {
    centre: Vec3,
    frame: Frame,
    radius: f32,
    path: Path,
    level: u8,
    /// Its place in the largest ring, as a wave from 0 to 1, and in its own parent.
    outer: f32,
    inner: f32,
}

pub(super) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    let genes = Genes::of(genome);
    let maturity = sprout.growth.maturity;
    let torus = Torus { genes, depth: genes.depth * maturity };
    let radius = genes.length * (0.3 + 0.7 * maturity);
    sprout.girth = Girth::Metre;
    let ring = Ring {
        centre: Vec3::ZERO,
        frame: Frame::UP,
        radius,
        path: Path::ROOT,
        level: 0,
        outer: 0.0,
        inner: 0.0,
    };
    torus.ring(ring, sprout);
}

struct Torus {
    genes: Genes,
    depth: f32,
}

impl Torus {
    fn ring(&self, ring: Ring, sprout: &mut Sprout<'_>) {
        let (genes, level) = (&self.genes, f32::from(ring.level));
        // A ring melts away while the rings that replace it grow.
        let split = if level / self.depth.max(1.0) < sprout.limit {
            (self.depth - level).clamp(0.0, 1.0)
        } else {
            0.0
        };
        if split < 1.0 {
            self.draw(&ring, 1.0 - split * split, sprout);
        }
        for (number, part) in parts(if split > 0.0 { genes.segments } else { 0.0 }) {
            if !sprout.fits() {
                return;
            }
            let round_deg = 360.0 * number as f32 / genes.segments;
            let wave = 0.5 - 0.5 * Angle::degrees(round_deg * genes.lobes).cos;
            let path = ring.path.child(number);
            let wobble = |draw: usize| genes.wobble * sprout.luck.normal(path, draw);
            let turned = ring.frame.turn(Angle::degrees(round_deg));
            let rolled = turned.roll(Angle::degrees(genes.ring_turn + wobble(0)));
            let tilt = Angle::degrees(genes.ring_tilt + wobble(1));
            let child = Ring {
                centre: ring.centre - turned.y * ring.radius,
                frame: Frame { x: rolled.x, y: rolled.y * tilt.cos + rolled.z() * tilt.sin },
                radius: ring.radius / genes.shrink
                    * (1.0 + genes.pulse * (2.0 * wave - 1.0))
                    * part
                    * split,
                path,
                level: ring.level + 1,
                outer: if ring.level == 0 { wave } else { ring.outer },
                inner: wave,
            };
            self.ring(child, sprout);
        }
    }

    fn draw(&self, ring: &Ring, hose_share: f32, sprout: &mut Sprout<'_>) {
        let genes = &self.genes;
        // By level, not by size, so that the count holds still while genes change.
        let sides: usize = [64, 32, 16, 10][usize::from(ring.level.min(3))];
        let (first, limb) = (sprout.knots.len(), sprout.limbs.len() as u32);
        let tint = ring.outer + (ring.inner - ring.outer) * genes.inner_colour;
        let turn = Angle::degrees(360.0 / sides as f32);
        let clusters = sprout.inner_leaves(1.0) * sprout.coat.leaf_reach * hose_share;
        let mut frame = ring.frame;
        for side in 0..sides {
            let (next, position) = (frame.turn(turn), ring.centre + frame.x * ring.radius);
            let radius = ring.radius * genes.hose * hose_share;
            sprout.knots.push(Knot {
                position,
                flow: 1.0,
                size: 1.0,
                radius,
                boost: 1.0,
                tint: Tint::Along(tint),
            });
            if clusters * sprout.coat.leaves > 0.0 && side % 2 == 0 {
                let (step, path) = ((next.x - frame.x) * ring.radius, ring.path.child(100 + side));
                sprout.twigs.push(Twig {
                    end: position + step,
                    step,
                    side: frame.x,
                    limb,
                    path,
                    clusters,
                    scale: 1.0,
                    patch: tint,
                });
            }
            frame = next;
        }
        sprout.trace(ring.path);
        sprout.work += sides;
        sprout.end_limb(first, None, true, ring.path);
    }
}
