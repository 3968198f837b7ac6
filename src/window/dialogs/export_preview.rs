//! The picture in the export dialog: what the file would hold.

use super::export_target::{Extent, Target};
use crate::{
    export::{Contents, Format, Lines, Options, Triangles},
    style::Style,
    window::{painting::Subject, pictures::Pictures, theme, widgets},
};
use cultivar_game::{LEVELS, Recipe};
use cultivar_render::{Backdrop, Size};
use egui::{
    Align2, Rect, Sense, StrokeKind, TextStyle, TextureId, Ui, Vec2, WidgetInfo, accesskit::Role,
    vec2,
};

pub const SIDE: f32 = 300.0;
const SMALL: f32 = 70.0;
/// With its row of levels.
pub const TALLEST: f32 = SIDE + SMALL + 28.0;

/// Gives what there is to say of the file on show, once that is known.
pub fn show(
    ui: &mut Ui,
    pictures: &mut Pictures,
    target: &Target,
    format: Option<Format>,
    options: Options,
    extent: Extent,
    level: &mut usize,
) -> Option<String> {
    let (area, _) = ui.allocate_exact_size(Vec2::splat(SIDE), Sense::hover());
    let style = match format {
        Some(Format::Svg) if options.has_page() => {
            let page = options.page.size_mm;
            Style {
                view: options.style.view,
                ..Style::new(
                    Size::nearest(page.x as u32, page.y as u32),
                    Backdrop::Colour([255; 3]),
                )
            }
        }
        Some(Format::Svg) if options.lines == Lines::Centres => {
            Style { backdrop: Backdrop::PAPER, ..options.style }
        }
        None | Some(Format::Png | Format::Svg) => options.style,
        Some(Format::Stl | Format::Scad) => Style::new(Size::nearest(1, 1), Backdrop::NIGHT),
        Some(_) => Style::new(Size::nearest(1, 1), theme::palette(ui).backdrop),
    };
    let shape = vec2(style.size.width() as f32, style.size.height() as f32);
    let (rect, size) = widgets::physical(
        ui,
        Rect::from_center_size(area.center(), shape * (SIDE / shape.max_elem())),
    );
    let subject = match target {
        Target::Plant(plant) => {
            // These do not show, so they must not make it draw again.
            let recipe = Recipe { wind: false, height_m: None, ..options.recipe };
            let options = Options { recipe, variants: 1, ..options };
            Subject::Export(plant.genome.clone(), format.unwrap_or(Format::Png), options)
        }
        Target::Film(_, motion) => Subject::Frame(motion.clone(), 1.0),
        Target::Forest(forest) => Subject::Forest(forest.clone(), options.style.size),
        Target::Poster(posters) => {
            Subject::Poster(posters[usize::from(extent.ancestors_only)].clone())
        }
    };
    let shown = pictures.live("Export preview", subject, Style { size, ..style });
    let picture = shown.map(|shown| (shown.texture.id(), shown.texture.size_vec2()));
    let contents = shown.and_then(|shown| shown.facts?.contents);
    let triangles = |count: usize| format!("This model has {count} triangles.");
    if let (Some(Contents::Model(Triangles::Levels(counts))), Some((texture, _))) =
        (contents, picture)
    {
        levels(ui, texture, counts, level);
        level_picture(texture, *level).paint_at(ui, rect);
        return Some(triangles(counts[*level]));
    }
    if style.backdrop == Backdrop::Transparent {
        chequers(ui, rect);
        picture.into_iter().for_each(|picture| egui::Image::new(picture).paint_at(ui, rect));
    } else {
        widgets::card(ui, rect, picture);
    }
    if let Err(error) = options.check_page() {
        return Some(format!("This cannot be made: {error}."));
    }
    if contents.is_none() && (options.has_page() || format == Some(Format::Stl)) {
        return Some("Working it out…".into());
    }
    match contents? {
        Contents::Picture => None,
        Contents::Model(Triangles::One(count) | Triangles::Levels([count, ..])) => {
            Some(triangles(count))
        }
        Contents::Made(report) => {
            let notice = report.notice(&options).map(|notice| format!(" Note that {notice}."));
            Some(format!("{report}.{}", notice.unwrap_or_default()))
        }
    }
}

fn level_picture(texture: TextureId, level: usize) -> egui::Image<'static> {
    let across = |level: usize| level as f32 / LEVELS as f32;
    let part = Rect::from_x_y_ranges(across(level)..=across(level + 1), 0.0..=1.0);
    egui::Image::new((texture, Vec2::splat(SIDE))).uv(part).corner_radius(theme::ROUNDING)
}

/// A small picture of each level, which shows it large when it is clicked.
fn levels(ui: &mut Ui, texture: TextureId, counts: [usize; LEVELS], chosen: &mut usize) {
    let (row, _) = ui.allocate_exact_size(vec2(SIDE, SMALL + 18.0), Sense::hover());
    let (colours, step) = (theme::palette(ui), (SIDE - SMALL) / (LEVELS - 1) as f32);
    for (level, count) in counts.into_iter().enumerate() {
        let rect =
            Rect::from_min_size(row.min + vec2(step * level as f32, 0.0), Vec2::splat(SMALL));
        let button = ui.interact(rect, ui.scope_id().with(level), Sense::click());
        button.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Level {level}")));
        if button.clicked() {
            *chosen = level;
        }
        level_picture(texture, level).paint_at(ui, rect);
        if *chosen == level || button.hovered() || button.has_focus() {
            let width = if *chosen == level { 2.0 } else { 1.0 };
            ui.painter().rect_stroke(
                rect,
                theme::ROUNDING,
                (width, colours.accent),
                StrokeKind::Inside,
            );
        }
        let (font, colour) = (TextStyle::Small.resolve(ui.style()), ui.visuals().weak_text_color());
        ui.painter().text(
            rect.center_bottom() + vec2(0.0, 3.0),
            Align2::CENTER_TOP,
            count,
            font,
            colour,
        );
    }
}

/// The pattern that stands for transparency.
fn chequers(ui: &Ui, rect: Rect) {
    let (colours, painter, side) = (theme::palette(ui), ui.painter_at(rect), 15.0);
    let across = (SIDE / side) as usize;
    painter.rect_filled(rect, 0.0, colours.card);
    for (x, y) in
        (0..across * across).map(|i| (i % across, i / across)).filter(|(x, y)| (x + y) % 2 == 0)
    {
        painter.rect_filled(
            Rect::from_min_size(rect.min + vec2(x as f32, y as f32) * side, Vec2::splat(side)),
            0.0,
            colours.line.gamma_multiply(0.3),
        );
    }
}
