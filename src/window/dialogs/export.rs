//! The export dialog, for a plant, all the starred ones, or a film.

use super::{
    buttons,
    export_job::Job,
    export_options::{SIMPLE, number, row, rows},
    export_preview::{self, Target},
    path_field::{PathField, Purpose},
};
use crate::{
    animation::MAX_FRAMES,
    export::{self, Format, Options, film::Film, naming},
    source::Plant,
    style::{Cancelled, Style},
    window::{action::Action, session, settings::Settings, theme, views::Cx, widgets},
};
use cultivar_game::LEVELS;
use cultivar_render::{Backdrop, Size};
use egui::{Ui, WidgetInfo, accesskit::Role};
use std::path::{Path, PathBuf};

/// A file name's ending, a button's label, and what it is good for.
type Kind = (&'static str, &'static str, &'static str);

const PLANT_KINDS: [Kind; 7] = [
    (".png", "PNG", "A picture. It carries its genome, so opening it brings the plant back."),
    (".svg", "SVG", "A vector drawing, for illustration, plotters and cutters."),
    (".glb", "GLB", "A textured model for Blender and game engines."),
    (".obj", "OBJ", "A textured model, with its MTL file and images beside it."),
    (".stl", "STL", "One watertight solid on a base, for 3D printing."),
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
    /// The level of detail that the preview shows large.
    level: usize,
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
            options: Options { style, recipe: SIMPLE, ..Options::default() },
            frames,
            level: 0,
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

    /// What the name must hold for these options, and whether each is wanted.
    fn tags(&self) -> [(&'static str, &'static str, bool); 3] {
        let (Options { variants, recipe, turntable, .. }, format) = (self.options, self.format());
        [
            ("-", naming::SEED, variants > 1),
            ("-", naming::FRAME, turntable.is_some() && format.is_some_and(Format::is_picture)),
            ("_LOD", naming::LOD, recipe.levels && format.is_some_and(Format::is_model)),
        ]
    }

    fn retag(&mut self) {
        let (path, Some((ending, ..))) = (self.path.path(), self.kind()) else { return };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut stem = name.get(..name.len() - ending.len()).unwrap_or_default().to_owned();
        for (joiner, word, is_wanted) in self.tags() {
            stem = stem.replace(&format!("{joiner}{word}"), "");
            if !is_wanted {
                stem = stem.replace(word, "");
            } else if !naming::holds(&path.with_file_name(&stem), word) {
                stem += &format!("{joiner}{word}");
            }
        }
        self.rename(Some(&stem), ending);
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
                // So that the dialog does not move under the pointer as the options change.
                if let Target::Plant(_) = self.target {
                    ui.set_min_height(export_preview::TALLEST);
                }
                let (format, options) = (self.format(), self.options.for_name(&self.path.path()));
                let preview = |ui: &mut Ui| {
                    export_preview::show(
                        ui,
                        cx.pictures,
                        &self.target,
                        format,
                        options,
                        &mut self.level,
                    )
                };
                let facts = ui.vertical(preview).inner;
                ui.add_space(10.0);
                ui.vertical(|ui| {
                    self.choices(ui, starred.len());
                    if let Some(facts) = facts {
                        ui.add_space(6.0);
                        ui.weak(facts);
                    }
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
        if let Some(job) = &self.job {
            let progress = |ui: &mut Ui| {
                ui.add(egui::ProgressBar::new(job.share_done()).show_percentage())
                    .widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, "Progress"));
            };
            if buttons(ui, progress, |ui| ui.button("Cancel").clicked())
                || widgets::pressed(ui, egui::Key::Escape)
            {
                job.cancel();
            }
            return true;
        }
        let replaces = self.replaces(&starred);
        let warn = |ui: &mut Ui| {
            if replaces {
                ui.colored_label(theme::palette(ui).warning, "A file of this name exists already.");
            }
        };
        buttons(ui, warn, |ui| {
            let stays = !ui.button("Close").clicked();
            if widgets::primary(ui, if replaces { "Replace" } else { "Export" }, true).clicked()
                || (is_asked && !replaces)
            {
                self.start(ui, &starred);
            }
            stays
        })
    }

    fn plants(&self, starred: &[Plant]) -> Vec<Plant> {
        match &self.target {
            Target::Plant(plant) if !self.all_starred => vec![plant.clone()],
            _ => starred.into(),
        }
    }

    fn replaces(&self, starred: &[Plant]) -> bool {
        let path = self.path.path();
        let Some(format) = self.format() else {
            return naming::frame(&path, 1, self.frames).is_file();
        };
        let files = export::plan(&self.plants(starred), &path, &self.options).into_iter().flatten();
        // A turntable's later views are not there without its first.
        let own = files.flat_map(|(_, paths)| paths.into_iter().take(LEVELS));
        own.flat_map(|path| [format.companions(&path), vec![path]].concat())
            .any(|path| path.is_file())
    }

    fn start(&mut self, ui: &Ui, starred: &[Plant]) {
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
            Target::Plant(_) => {
                let plants = self.plants(starred);
                Job::start(ui.ctx(), move |progress| {
                    let exported = export::export(&plants, &path, &options, progress)?;
                    let what = match &exported.paths[..] {
                        [only] => format!("Exported {}", only.display()),
                        all => format!(
                            "Exported {} files to {}",
                            all.len(),
                            path.parent().unwrap_or(Path::new("")).display()
                        ),
                    };
                    Ok([vec![what], exported.notes, exported.notices].concat().join("\n"))
                })
            }
        });
    }

    /// `None` for a film, or for a name with no known ending.
    fn format(&self) -> Option<Format> {
        Format::of(&self.path.path()).ok().filter(|_| matches!(self.target, Target::Plant(_)))
    }

    fn choices(&mut self, ui: &mut Ui, starred: usize) {
        self.options.recipe.levels = naming::holds(&self.path.path(), naming::LOD);
        let (current, tags, mut is_renamed) = (self.kind(), self.tags(), false);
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
        let format = self.format();
        egui::Grid::new("options").min_col_width(86.0).spacing([12.0, 8.0]).show(ui, |ui| {
            rows(ui, format, &mut self.options);
            if let Target::Film(_) = self.target {
                row(ui, "Length", |ui| {
                    number(ui, "Frames", &mut self.frames, 2..=MAX_FRAMES, " frames")
                });
            }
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
                is_renamed = true;
            }
        }
        if format.is_some() && (is_renamed || self.tags() != tags) {
            self.retag();
        }
    }
}
