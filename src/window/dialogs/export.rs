//! The export dialog, for a plant, all the starred ones, or a film.

use super::{
    buttons,
    export_job::Job,
    export_preview::{self, Target},
    path_field::{PathField, Purpose},
};
use crate::{
    animation::MAX_FRAMES,
    export::{self, Format, Options, film::Film, naming},
    source::Plant,
    style::{Cancelled, LIGHTS, QUALITIES, Style},
    window::{action::Action, session, settings::Settings, theme, views::Cx, widgets},
};
use cultivar_mesh::Print;
use cultivar_render::{Backdrop, Size, View};
use egui::{DragValue, Ui, WidgetInfo, accesskit::Role};
use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

/// Enough for a tree seen close in a game. The command line has no limit unless asked.
const USUAL_TRIANGLES: usize = 50_000;

/// A file name's ending, a button's label, and what it is good for.
type Kind = (&'static str, &'static str, &'static str);

const PLANT_KINDS: [Kind; 7] = [
    (".png", "PNG", "A picture. It carries its genome, so opening it brings the plant back."),
    (".svg", "SVG", "A vector drawing, for illustration, plotters and cutters."),
    (".glb", "GLB", "A textured model for Blender and game engines."),
    (".obj", "OBJ", "A textured model, with its MTL file and images beside it."),
    (".stl", "STL", "A solid on a base, for 3D printing."),
    (".scad", "OpenSCAD", "Source with parameters at the top."),
    (".json", "Genome", "The genes, as text that you can read and edit."),
];
const FILM_KINDS: [Kind; 3] = [
    (".gif", "GIF", "Plays everywhere, in 256 colours."),
    (".apng", "APNG", "Full colour and transparency; plays in browsers."),
    ("-{frame}.png", "Numbered PNGs", "One file a frame, for video editors."),
];

pub struct Export {
    name: String,
    target: Target,
    all_starred: bool,
    options: Options,
    frames: usize,
    path: PathField,
    suggested: PathBuf,
    job: Option<Job>,
    error: Option<String>,
}

impl Export {
    pub fn new(
        name: String,
        target: Target,
        settings: &Settings,
        has_system_dialogs: bool,
    ) -> Self {
        let (side, frames, ending) = match &target {
            Target::Plant(_) => (2048, 1, PLANT_KINDS[0].0),
            Target::Film(motion) => (512, motion.usual_frames(), FILM_KINDS[0].0),
        };
        // A still is what a person keeps. A shaded film takes minutes, so that has to be asked for.
        let shaded = matches!(target, Target::Plant(_));
        let style = Style { shaded, ..Style::new(Size::nearest(side, side), Backdrop::PAPER) };
        let path =
            session::unused(&session::usual_folder(settings), &naming::file_name(&name), ending);
        Self {
            name,
            target,
            all_starred: false,
            options: Options {
                style,
                plotter: false,
                triangles: Some(USUAL_TRIANGLES),
                print: Print::default(),
            },
            frames,
            path: PathField::new(&path, Purpose::Save, has_system_dialogs),
            suggested: path,
            job: None,
            error: None,
        }
    }

    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }

    fn kinds(&self) -> &'static [Kind] {
        if let Target::Film(_) = self.target { &FILM_KINDS } else { &PLANT_KINDS }
    }

    /// The path's ending is what picks the format, as on the command line.
    fn kind(&self) -> Option<Kind> {
        self.kinds()
            .iter()
            .copied()
            .find(|(ending, ..)| naming::ends_with(&self.path.path(), ending))
    }

    fn rename(&mut self, stem: Option<&str>, ending: &str) {
        let path = self.path.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let own =
            self.kind().and_then(|(old, ..)| name.get(..name.len() - old.len())).unwrap_or(&name);
        // The name that we suggested is numbered afresh, as it may be free in this format.
        if stem.is_none() && path == self.suggested {
            self.suggested = session::unused(
                path.parent().unwrap_or(Path::new("")),
                &naming::file_name(&self.name),
                ending,
            );
            return self.path.set(&self.suggested);
        }
        self.path.set(&path.with_file_name(format!("{}{ending}", stem.unwrap_or(own))));
    }

    /// False once it has closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        ui.set_width(export_preview::SIDE + 470.0);
        ui.add(
            egui::Label::new(egui::RichText::new(format!("Export: {}", self.name)).heading())
                .truncate(),
        );
        ui.add_space(6.0);
        let starred: Vec<Plant> =
            cx.population.individuals().iter().filter(|one| one.starred).map(Plant::from).collect();
        let mut is_asked = false;
        ui.add_enabled_ui(self.job.is_none(), |ui| {
            ui.horizontal_top(|ui| {
                let triangles = export_preview::show(
                    ui,
                    cx.pictures,
                    &self.target,
                    self.format(),
                    self.options,
                );
                ui.add_space(10.0);
                ui.vertical(|ui| {
                    self.choices(ui, starred.len());
                    triangles.into_iter().for_each(|count| {
                        ui.weak(format!("This model has {count} triangles."));
                    });
                });
            });
            ui.add_space(6.0);
            is_asked = self.path.show(ui);
        });
        if let Some(error) = &self.error {
            ui.colored_label(theme::palette(ui).warning, error);
        }
        match self.job.as_mut().and_then(Job::outcome) {
            Some(Ok(done)) => {
                cx.settings.export_folder = self.path.path().parent().map(PathBuf::from);
                cx.actions.push(Action::Tell(done));
                return false;
            }
            Some(Err(error)) => {
                (self.job, self.error) =
                    (None, (!error.is::<Cancelled>()).then(|| format!("{error:#}")))
            }
            None => {}
        }
        buttons(ui, |ui| {
            if let Some(job) = &self.job {
                if ui.button("Cancel").clicked() || widgets::pressed(ui, egui::Key::Escape) {
                    job.cancel();
                }
                ui.add(egui::ProgressBar::new(job.share_done()).show_percentage())
                    .widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, "Progress"));
                return true;
            }
            let replaces = self.replaces(&starred);
            if widgets::primary(ui, if replaces { "Replace" } else { "Export" }, true).clicked()
                || (is_asked && !replaces)
            {
                self.start(ui, starred);
            }
            let stays = !ui.button("Close").clicked();
            if replaces {
                ui.colored_label(theme::palette(ui).warning, "A file of this name exists already.");
            }
            stays
        })
    }

    fn replaces(&self, starred: &[Plant]) -> bool {
        let path = self.path.path();
        let several = naming::paths(&path, if self.all_starred { starred } else { &[] });
        let own = several.into_iter().flatten().chain([naming::frame(&path, 1, self.frames)]);
        let beside =
            |path: &Path| self.format().map(|format| format.companions(path)).unwrap_or_default();
        own.flat_map(|path| [beside(&path), vec![path]].concat()).any(|path| path.is_file())
    }

    fn start(&mut self, ui: &Ui, starred: Vec<Plant>) {
        let (path, options, frames) = (self.path.path(), self.options, self.frames);
        self.error = None;
        self.job = Some(match &self.target {
            Target::Film(motion) => {
                let motion = motion.clone();
                Job::start(ui.ctx(), move |progress| {
                    let notice = Film { motion: &motion, frames, style: options.style }
                        .save(&path, progress)?;
                    let what = format!("Exported {}", path.display());
                    Ok([&[what], notice.as_slice()].concat().join("\n"))
                })
            }
            Target::Plant(plant) => {
                let plants = if self.all_starred { starred } else { vec![plant.clone()] };
                Job::start(ui.ctx(), move |progress| {
                    let exported = export::export(&plants, &path, &options, progress)?;
                    let what = match &exported.paths[..] {
                        [only] => format!("Exported {}", only.display()),
                        all => format!(
                            "Exported {} plants to {}",
                            all.len(),
                            path.parent().unwrap_or(Path::new("")).display()
                        ),
                    };
                    Ok([vec![what], exported.notices].concat().join("\n"))
                })
            }
        });
    }

    /// `None` for a film, or for a name with no known ending.
    fn format(&self) -> Option<Format> {
        Format::of(&self.path.path()).ok().filter(|_| matches!(self.target, Target::Plant(_)))
    }

    fn choices(&mut self, ui: &mut Ui, starred: usize) {
        let current = self.kind();
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for kind in self.kinds() {
                if ui.add(egui::Button::new(kind.1).selected(current == Some(*kind))).clicked() {
                    self.rename(None, kind.0);
                }
            }
        });
        ui.weak(current.map_or("Choose a format.", |kind| kind.2));
        ui.add_space(6.0);
        let (format, options) = (self.format(), &mut self.options);
        egui::Grid::new("options").spacing([12.0, 8.0]).show(ui, |ui| match format {
            None | Some(Format::Png | Format::Svg) => {
                picture_options(ui, &mut options.style);
                row(ui, "Style", |ui| match format {
                    Some(Format::Svg) => {
                        ui.checkbox(&mut options.plotter, "Centre lines only, for a plotter");
                    }
                    _ => drop(
                        ui.checkbox(&mut options.style.shaded, "Shaded, with true leaves and bark"),
                    ),
                });
                if options.style.shaded && format != Some(Format::Svg) {
                    shading_options(ui, &mut options.style);
                }
                if let Target::Film(_) = self.target {
                    row(ui, "Length", |ui| {
                        number(ui, "Frames", &mut self.frames, 2..=MAX_FRAMES, " frames")
                    });
                }
            }
            Some(Format::Glb | Format::Obj) => row(ui, "Detail", |ui| {
                let (mut is_limited, mut budget) =
                    (options.triangles.is_some(), options.triangles.unwrap_or(USUAL_TRIANGLES));
                ui.checkbox(&mut is_limited, "At most");
                ui.add_enabled_ui(is_limited, |ui| {
                    number(ui, "Triangles", &mut budget, 100..=10_000_000, " triangles")
                });
                options.triangles = is_limited.then_some(budget);
            }),
            Some(Format::Stl | Format::Scad) => {
                row(ui, "Height", |ui| {
                    number(ui, "Height in mm", &mut options.print.height_mm, 5.0..=5000.0, " mm")
                });
                row(ui, "Thinnest part", |ui| {
                    number(
                        ui,
                        "Thickness in mm",
                        &mut options.print.min_thickness_mm,
                        0.05..=50.0,
                        " mm",
                    )
                });
            }
            Some(Format::Genome | Format::Skeleton) => {}
        });
        if starred > 0 && matches!(self.target, Target::Plant(_)) {
            ui.add_space(6.0);
            if ui
                .checkbox(
                    &mut self.all_starred,
                    format!("Export the starred plants ({starred}) instead"),
                )
                .changed()
            {
                let stem =
                    if self.all_starred { "{name}".into() } else { naming::file_name(&self.name) };
                self.rename(Some(&stem), current.unwrap_or(PLANT_KINDS[0]).0);
            }
        }
    }
}

fn row(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(contents);
    ui.end_row();
}

fn number<N: egui::emath::Numeric>(
    ui: &mut Ui,
    label: &str,
    value: &mut N,
    range: RangeInclusive<N>,
    unit: &str,
) {
    let pace = value.to_f64() / 200.0;
    let field = ui.add(
        DragValue::new(value).range(range).speed(pace).suffix(unit).update_while_editing(false),
    );
    field.widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, label));
}

fn picture_options(ui: &mut Ui, style: &mut Style) {
    row(ui, "Size", |ui| {
        let (mut width, mut height) = (style.size.width(), style.size.height());
        number(ui, "Width in pixels", &mut width, 1..=Size::MAX_SIDE, "");
        ui.label("×");
        number(ui, "Height in pixels", &mut height, 1..=Size::MAX_SIDE, "");
        ui.label("pixels");
        style.size = Size::nearest(width, height);
    });
    row(ui, "Backdrop", |ui| {
        let backdrops = [
            (Backdrop::PAPER, "Paper"),
            (Backdrop::Colour([255; 3]), "White"),
            (Backdrop::NIGHT, "Night"),
            (Backdrop::Sky, "Sky"),
            (Backdrop::Transparent, "None"),
        ];
        backdrops.into_iter().for_each(|(backdrop, label)| {
            ui.radio_value(&mut style.backdrop, backdrop, label);
        });
    });
    row(ui, "Seen from", |ui| {
        let views = [(View::FRONT, "The front"), (View::SIDE, "The side"), (View::TOP, "Above")];
        views.into_iter().for_each(|(view, label)| {
            ui.radio_value(&mut style.view, view, label);
        });
    });
}

fn shading_options(ui: &mut Ui, style: &mut Style) {
    fn choose<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, all: &[(&str, T)]) {
        for (name, one) in all {
            ui.radio_value(value, *one, name[..1].to_uppercase() + &name[1..]);
        }
    }
    row(ui, "Light", |ui| choose(ui, &mut style.light, &LIGHTS));
    row(ui, "Quality", |ui| choose(ui, &mut style.quality, &QUALITIES));
    if style.backdrop != Backdrop::Sky {
        row(ui, "Shadow", |ui| drop(ui.checkbox(&mut style.keeps_shadow, "Keep the whole shadow")));
    }
}
