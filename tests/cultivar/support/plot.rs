//! Reads an SVG of straight lines, and inks it.

use glam::{Vec2, vec2};
use tiny_skia::{
    BlendMode, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform,
};

pub const PX_PER_MM: f32 = 12.0;

pub struct Layer {
    pub label: String,
    pub width: f32,
    /// One that the file closes ends where it starts.
    pub strokes: Vec<Vec<Vec2>>,
}

pub struct Plot {
    /// As the file has them.
    pub sides: [String; 2],
    pub size: Vec2,
    pub layers: Vec<Layer>,
}

impl Layer {
    pub fn steps(&self) -> impl Iterator<Item = &[Vec2; 2]> {
        self.strokes.iter().flat_map(|stroke| stroke.array_windows())
    }

    pub fn drawn(&self) -> f32 {
        self.steps().map(|[a, b]| a.distance(*b)).sum()
    }

    pub fn travelled(&self) -> f32 {
        self.strokes.array_windows().map(|[a, b]| a.last().unwrap().distance(b[0])).sum()
    }

    /// The travel when the nearest end is always taken next.
    pub fn greedy_travel(&self) -> f32 {
        let mut waiting: Vec<[Vec2; 2]> =
            self.strokes.iter().map(|stroke| [stroke[0], *stroke.last().unwrap()]).collect();
        let (mut pen, mut travel) = (waiting.remove(0)[1], 0.0);
        while let Some((index, _)) =
            (waiting.as_flattened().iter().map(|end| end.distance_squared(pen)).enumerate())
                .min_by(|a, b| a.1.total_cmp(&b.1))
        {
            let ends = waiting.swap_remove(index / 2);
            (pen, travel) = (ends[1 - index % 2], travel + pen.distance(ends[index % 2]));
        }
        travel
    }

    fn path(&self) -> Path {
        let mut path = PathBuilder::new();
        for stroke in &self.strokes {
            path.move_to(stroke[0].x, stroke[0].y);
            stroke[1..].iter().for_each(|at| path.line_to(at.x, at.y));
        }
        path.finish().unwrap()
    }
}

impl Plot {
    pub fn read(text: &str) -> Self {
        const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
        let document = roxmltree::Document::parse(text).unwrap();
        let root = document.root_element();
        let numbers = |text: &str| {
            text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f32>>()
        };
        let stroke = |data: &str| {
            let points = data
                .trim()
                .trim_end_matches('Z')
                .split('L')
                .map(|pair| Vec2::from_slice(&numbers(pair)));
            points.clone().chain(points.take(usize::from(data.contains('Z')))).collect()
        };
        let layer = |group: roxmltree::Node| Layer {
            label: group.attribute((INKSCAPE, "label")).unwrap().into(),
            width: group.attribute("stroke-width").unwrap().parse().unwrap(),
            strokes: (group.children().filter_map(|path| path.attribute("d")))
                .flat_map(|data| data.split('M').skip(1))
                .map(stroke)
                .collect(),
        };
        let layers =
            root.children().filter(|node| node.attribute((INKSCAPE, "groupmode")) == Some("layer"));
        let view = numbers(root.attribute("viewBox").unwrap());
        let sides = ["width", "height"].map(|side| root.attribute(side).unwrap().into());
        Self { sides, size: vec2(view[2], view[3]), layers: layers.map(layer).collect() }
    }

    pub fn bounds(&self) -> (Vec2, Vec2) {
        let points = self.layers.iter().flat_map(|layer| layer.strokes.iter().flatten());
        points.fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(*at), high.max(*at)))
    }

    /// The rows of the first layer: its lines at a width, or what they enclose less those lines.
    pub fn raster(&self, width: f32, is_filled: bool) -> Vec<Vec<bool>> {
        let (size, path) = ((self.size * PX_PER_MM).as_uvec2(), self.layers[0].path());
        let (mut sheet, mut paint) = (Pixmap::new(size.x, size.y).unwrap(), Paint::default());
        let scale = Transform::from_scale(PX_PER_MM, PX_PER_MM);
        if is_filled {
            sheet.fill_path(&path, &paint, FillRule::EvenOdd, scale, None);
            paint.blend_mode = BlendMode::DestinationOut;
        }
        let nib = Stroke {
            width,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        sheet.stroke_path(&path, &paint, &nib, scale, None);
        let least = if is_filled { 0 } else { 127 };
        sheet
            .pixels()
            .chunks(size.x as usize)
            .map(|row| row.iter().map(|pixel| pixel.alpha() > least).collect())
            .collect()
    }
}
