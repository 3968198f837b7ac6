//! The export dialog: it chooses a format and a name, and watches the job.

use super::{
    buttons,
    export_job::Job,
    export_memory::Remembered,
    export_options::{number, plant_rows, row, scene_rows},
    export_preview,
    export_target::{Extent, Target},
    export_uses,
    path_field::{PathField, Purpose},
};
use crate::{
    animation::MAX_FRAMES,
    export::{self, Format, Lines, Options, naming},
    source::Plant,
    style::{Cancelled, Style},
    window::{action::Action, session, settings::Settings, theme, views::Cx, widgets},
};
use cultivar_game::LEVELS;
use cultivar_render::{Camera, View};
use egui::{Ui, WidgetInfo, accesskit::Role};
use std::path::{Path, PathBuf};

pub struct Export {
    name: String,
    target: Target,
    extent: Extent,
    /// The view that it started from.
    shown: View,
    /// That view's camera, if it was zoomed or moved, and whether to keep it.
    close_up: Option<(Camera, bool)>,
    options: Options,
    /// The level of detail that the preview shows large.
    level: usize,
    path: PathField,
    suggested: PathBuf,
    job: Option<Job>,
    error: Option<String>,
}

impl Export {
    pub fn new(
        target: Target,
        shown: Style,
        settings: &Settings,
        has_system_dialogs: bool,
    ) -> Self {
        let (name, mut options, last) =
            (target.name(), target.usual_options(), settings.exports.get(target.key()));
        last.into_iter().for_each(|last| last.restore(&mut options));
        target.start_from(shown, &mut options.style);
        let ending = target.ending(|ending| last.is_some_and(|last| last.ending == ending));
        let ending = ending.unwrap_or(target.usual_ending());
        let path =
            session::unused(&session::usual_folder(settings), &naming::file_name(&name), ending);
        let frames = if let Target::Film(_, motion) = &target { motion.usual_frames() } else { 1 };
        let ancestors_only = matches!(&target, Target::Poster([_, own]) if own.is_a_line());
        let mut export = Self {
            name,
            target,
            extent: Extent { frames, ancestors_only, all_starred: false },
            shown: shown.view,
            close_up: shown.camera.map(|camera| (camera, true)),
            options,
            level: 0,
            path: PathField::new(&path, Purpose::Save, has_system_dialogs),
            suggested: path,
            job: None,
            error: None,
        };
        if export.format().is_some() {
            export.retag();
        }
        export
    }

    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }

    /// The path's ending is what picks the format, as on the command line.
    fn ending(&self) -> Option<&'static str> {
        self.target.ending(|ending| naming::ends_with(&self.path.path(), ending))
    }

    fn rename(&mut self, stem: Option<&str>, ending: &str) {
        let path = self.path.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let own = self.ending().and_then(|old| name.get(..name.len() - old.len())).unwrap_or(&name);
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
        let (path, Some(ending)) = (self.path.path(), self.ending()) else { return };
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
                ui.set_min_height(export_preview::TALLEST);
                let (format, mut options) =
                    (self.format(), self.framed_options().for_name(&self.path.path()));
                options.style.shaded &= self.can_shade();
                let preview = |ui: &mut Ui| {
                    export_preview::show(
                        ui,
                        cx.pictures,
                        &self.target,
                        format,
                        options,
                        self.extent,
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
        if let Some(ending) = self.ending() {
            cx.settings
                .exports
                .insert(self.target.key().into(), Remembered::of(ending, &self.options));
        }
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
                ui.add(egui::ProgressBar::new(job.share_done()).desired_height(8.0))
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
            Target::Plant(plant) if !self.extent.all_starred => vec![plant.clone()],
            _ => starred.into(),
        }
    }

    fn replaces(&self, starred: &[Plant]) -> bool {
        let path = self.path.path();
        let Some(format) = self.format() else {
            return naming::frame(&path, 1, self.extent.frames).is_file();
        };
        let files = export::plan(&self.plants(starred), &path, &self.options).into_iter().flatten();
        // A turntable's later views are not there without its first.
        let own = files.flat_map(|(_, paths)| paths.into_iter().take(LEVELS));
        own.flat_map(|path| [format.companions(&path), vec![path]].concat())
            .any(|path| path.is_file())
    }

    fn start(&mut self, ui: &Ui, starred: &[Plant]) {
        let job = self.target.write(
            ui.ctx(),
            self.plants(starred),
            self.path.path(),
            self.framed_options(),
            self.extent,
        );
        (self.job, self.error) = (Some(job), None);
    }

    /// A close-up suits one picture of the plant that was on show, from that side.
    fn suits_close_up(&self) -> bool {
        let Options { style, lines, turntable, variants, .. } =
            self.options.for_name(&self.path.path());
        let is_one = turntable.is_none() && variants == 1 && !self.extent.all_starred;
        is_one
            && style.view == self.shown
            && lines == Lines::None
            && self.format().is_some_and(Format::is_picture)
    }

    /// It stays when it cannot be used, so that the rows below it do not move.
    fn framing_row(&mut self, ui: &mut Ui) {
        let suits = self.suits_close_up();
        let Some((_, is_kept)) = &mut self.close_up else { return };
        let is_kept = if suits { is_kept } else { &mut false };
        row(ui, "Framing", |ui| {
            ui.add_enabled_ui(suits, |ui| {
                ui.radio_value(is_kept, true, "As zoomed");
                ui.radio_value(is_kept, false, "The whole plant");
            });
        });
    }

    fn framed_options(&self) -> Options {
        let kept = self.close_up.filter(|(_, is_kept)| *is_kept && self.suits_close_up());
        let style = Style { camera: kept.map(|(camera, _)| camera), ..self.options.style };
        Options { style, ..self.options }
    }

    fn can_shade(&self) -> bool {
        !naming::ends_with(&self.path.path(), Format::Svg.ending())
    }

    /// That of a plant's export, if its name has a known ending.
    fn format(&self) -> Option<Format> {
        Format::of(&self.path.path()).ok().filter(|_| matches!(self.target, Target::Plant(_)))
    }

    fn choices(&mut self, ui: &mut Ui, starred: usize) {
        // A name with no room for levels asks for none. A picture's name says nothing of them.
        if self.format().is_some_and(Format::is_model) {
            self.options.recipe.levels = naming::holds(&self.path.path(), naming::LOD);
        }
        let (current, tags, mut is_renamed) = (self.ending(), self.tags(), false);
        let (uses, lines) = (self.target.uses(), &mut self.options.lines);
        if let Some(ending) = export_uses::choose(ui, uses, current.unwrap_or_default(), lines) {
            self.rename(None, ending);
        }
        let format = self.format();
        egui::Grid::new("options").min_col_width(86.0).spacing([12.0, 8.0]).show(ui, |ui| {
            let can_shade = self.can_shade();
            match format {
                Some(format) => plant_rows(ui, format, &mut self.options, self.shown),
                None => scene_rows(ui, &mut self.options.style, self.shown, can_shade),
            }
            match self.target {
                Target::Film(..) => row(ui, "Length", |ui| {
                    number(ui, "Frames", &mut self.extent.frames, 2..=MAX_FRAMES, " frames")
                }),
                Target::Poster(_) => row(ui, "Who", |ui| {
                    ui.radio_value(&mut self.extent.ancestors_only, true, "Its ancestors");
                    ui.radio_value(&mut self.extent.ancestors_only, false, "The whole family tree");
                }),
                Target::Plant(_) | Target::Forest(_) => {}
            }
            if format.is_some_and(Format::is_picture) {
                self.framing_row(ui);
            }
        });
        if starred > 0 && matches!(self.target, Target::Plant(_)) {
            ui.add_space(6.0);
            if ui
                .checkbox(
                    &mut self.extent.all_starred,
                    format!("Export the starred plants ({starred}) instead"),
                )
                .changed()
            {
                let stem = if self.extent.all_starred {
                    "{name}".into()
                } else {
                    naming::file_name(&self.name)
                };
                self.rename(Some(&stem), current.unwrap_or(self.target.usual_ending()));
                is_renamed = true;
            }
        }
        if format.is_some() && (is_renamed || self.tags() != tags) {
            self.retag();
        }
    }
}
