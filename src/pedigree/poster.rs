//! Composes a poster: a title, one plant large, and its family tree.

use super::{
    Chart, Pedigree,
    page::{Page, Portrait, Words},
};
use crate::{
    describe::{self, Descent},
    source::Plant,
    style::Style,
};
use cultivar_breeder::Breeder;
use cultivar_genome::Genome;
use cultivar_population::{Individual, Population};
use cultivar_render::Backdrop;
use glam::{Vec2, vec2};
use rayon::prelude::*;
use std::fmt;

/// The share of a node's square that its picture takes. The caption has the rest.
const PICTURE: f32 = 0.9;
/// With more plants than this, captions are too small to read.
const MOST_CAPTIONED: usize = 150;

/// All that a poster needs of a population, so that it can be drawn on any thread.
pub struct Poster {
    pub title: String,
    pub subject: Plant,
    remark: String,
    pedigree: Pedigree,
    /// For each node.
    plants: Vec<(Genome, Option<Descent>)>,
}

/// How the tree and the large plant share a page.
struct Division {
    chart: Chart,
    side: f32,
    tree_at: Vec2,
    large_at: Vec2,
    large: Vec2,
}

impl Division {
    /// Along axis 0 the tree leads to the large plant at its right, and along 1 it lies under it.
    fn new(pedigree: &Pedigree, whole: Vec2, axis: usize) -> Self {
        let (mut large, mut room) = (whole, whole);
        large[axis] *= if axis == 0 { 0.42 } else { 0.56 };
        large = large.min(Vec2::splat(1.4 * large.min_element()));
        room[axis] -= large[axis] + 0.02 * whole.min_element();
        let most_side = 0.55 * large.min_element();
        let chart = Chart::new(pedigree, room, most_side);
        let side = chart.side_in(room).min(most_side);
        let (mut tree_at, mut large_at) = ((room - chart.size * side) / 2.0, (whole - large) / 2.0);
        if axis == 0 {
            large_at.x = whole.x - large.x;
        } else {
            (large_at.y, tree_at.y) = (0.0, tree_at.y + whole.y - room.y);
        }
        Self { chart, side, tree_at, large_at, large }
    }
}

impl fmt::Debug for Poster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)
    }
}

impl Poster {
    /// The proportions of A-size paper, on its side.
    pub const USUAL_SIZE: (u32, u32) = (2970, 2100);

    pub fn of_ancestors(population: &Population, subject: &Individual) -> Self {
        let pedigree = Pedigree::new(&population.ancestry(subject.id).unwrap_or_default());
        Self::new(
            format!("How {} came to be", Plant::from(subject).label()),
            population,
            subject,
            pedigree,
        )
    }

    pub fn of_population(population: &Population, subject: &Individual, siblings: bool) -> Self {
        let pedigree = Pedigree::of_population(population, siblings, subject.id);
        Self::new(
            format!("The family of {}", Plant::from(subject).label()),
            population,
            subject,
            pedigree,
        )
    }

    fn new(
        title: String,
        population: &Population,
        subject: &Individual,
        pedigree: Pedigree,
    ) -> Self {
        let founder = population.line(subject).last().unwrap_or(subject);
        let from = Plant::from(founder).label();
        let remark = match subject.generation.saturating_sub(founder.generation) {
            0 => describe::origin(population, subject),
            1 => format!("One generation from {from}"),
            count => format!("{count} generations from {from}"),
        };
        let individuals = pedigree.nodes.iter().filter_map(|node| population.get(node.id).ok());
        let is_captioned = pedigree.nodes.len() <= MOST_CAPTIONED;
        let descent =
            |one: &Individual| is_captioned.then(|| Descent::of(population, one)).flatten();
        let plants = individuals.map(|one| (one.genome.clone(), descent(one))).collect();
        Self { title, subject: subject.into(), remark, pedigree, plants }
    }

    /// Whether it has more than its subject.
    pub fn is_a_line(&self) -> bool {
        self.plants.len() > 1
    }

    /// For `--set`.
    pub fn genomes_mut(&mut self) -> Vec<&mut Genome> {
        self.plants.iter_mut().map(|(genome, _)| genome).chain([&mut self.subject.genome]).collect()
    }

    /// `style` has the size of the whole poster.
    pub fn page(&self, style: &Style) -> Page<'_> {
        let size = vec2(style.size.width() as f32, style.size.height() as f32);
        // Under a sky, each plant has its own, and they hang on paper.
        let paper = if style.backdrop == Backdrop::Sky { Backdrop::PAPER } else { style.backdrop };
        let mut page = Page::new(*style, paper.colour(), &self.title, &self.subject.genome);
        let (unit, [ink, faint, ..]) = (size.min_element() / 100.0, page.inks());
        let mut write = |text: &str, top: f32, height: f32, colour: [u8; 3]| {
            let (corner, room) = (vec2(4.0, top) * unit, vec2(size.x - 8.0 * unit, height * unit));
            page.words.push(Words { text: text.into(), corner, room, colour });
        };
        write(&self.title, 4.0, 5.5, ink);
        write(&self.remark, 10.5, 2.6, faint);
        let (corner, room) = (vec2(4.0, 15.0) * unit, size - vec2(8.0, 19.0) * unit);
        let (mut large, mut at) = (room, corner);
        if self.is_a_line() {
            let [beside, below] = [0, 1].map(|axis| Division::new(&self.pedigree, room, axis));
            // One unbroken row under the large plant reads best, and is worth smaller pictures.
            let gain = if below.chart.is_wrapped() { 1.0 } else { 1.3 };
            let best =
                if room.y > room.x || gain * below.side > beside.side { below } else { beside };
            self.add_tree(&mut page, &best.chart, corner + best.tree_at, best.side);
            (large, at) = (best.large, corner + best.large_at);
        }
        page.portraits.push(Portrait::new(&self.subject.genome, at, large));
        page
    }

    fn add_tree<'a>(&'a self, page: &mut Page<'a>, chart: &Chart, corner: Vec2, side: f32) {
        let (nodes, [ink, faint, line, accent]) = (&self.pedigree.nodes, page.inks());
        let (place, text) = (|at: Vec2| corner + at * side, 0.085 * side);
        let is_lit = self.pedigree.line_of(self.subject.id.unwrap_or_default());
        for (wanted, colour, width) in [(false, line, 0.005), (true, accent, 0.009)] {
            for (node, _) in nodes.iter().zip(&is_lit).filter(|(_, is_lit)| **is_lit == wanted) {
                let links = node.parents.iter().map(|parent| chart.link(&nodes[*parent], node));
                page.lines.extend(links.map(|link| {
                    (link.into_iter().map(place).collect(), (width * side).max(0.6), colour)
                }));
            }
        }
        let mut write = |text_of: &str, middle: Vec2, colour: [u8; 3]| {
            let room = vec2(1.15 * side, text);
            page.words.push(Words {
                text: text_of.into(),
                corner: middle - room / 2.0,
                room,
                colour,
            });
        };
        for column in &self.pedigree.columns {
            write(
                &column.labels[0],
                place(chart.centre(&nodes[column.nodes[0]]) - vec2(0.0, 0.58)),
                faint,
            );
        }
        let breeder = Breeder::default();
        // The title names the subject, so its caption can say what changed last.
        let caption = |(genome, descent): &(Genome, Option<Descent>)| match (genome.name(), descent)
        {
            (Some(name), _) if descent.is_none() || *genome != self.subject.genome => name.into(),
            (_, Some(descent)) => describe::words(&descent.changes(&breeder), 2),
            (_, None) => String::new(),
        };
        let captions: Vec<String> = self.plants.par_iter().map(caption).collect();
        for (node, caption) in nodes.iter().zip(captions) {
            write(&caption, place(chart.centre(node) + vec2(0.0, PICTURE / 2.0)), ink);
        }
        for (node, (genome, _)) in nodes.iter().zip(&self.plants) {
            page.portraits.push(Portrait::new(
                genome,
                place(chart.centre(node) - 0.5),
                vec2(1.0, PICTURE) * side,
            ));
        }
    }
}
