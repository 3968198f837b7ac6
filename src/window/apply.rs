//! The one place where actions take effect.

use super::{
    action::{Action, Command, Tab},
    app::{App, Message},
    clipboard,
    dialogs::{Dialog, Target},
    kinds,
    notes::Notes,
    recents,
    session::{self, Garden, Opened},
    task::{Task, guarded},
    views::{Player, Stage, Views},
};
use crate::{animation::Motion, pedigree::Poster, source, source::Plant, species};
use anyhow::{Context as _, Result, bail};
use cultivar_breeder::Stock;
use cultivar_genome::Dice;
use cultivar_population::{Cell, Error, Event, Id, Operator};
use egui::ViewportCommand;
use std::sync::Arc;

impl App {
    pub(super) fn apply(&mut self, action: Action) {
        let result = self.end_fit_for(&action);
        self.report(result);
        let loses_work = match &action {
            Action::Open(files) => files.iter().any(|file| source::is_population(file.as_ref())),
            other => {
                matches!(other, Action::New(..) | Action::OpenExample | Action::Run(Command::Quit))
            }
        };
        if loses_work && !self.store.is_saved() {
            self.dialog = Some(Dialog::Unsaved(Box::new(action)));
        } else {
            let result = self.try_apply(action);
            self.report(result);
        }
    }

    pub(super) fn report(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.message = Some(Message { text: format!("{error:#}"), is_error: true });
        }
    }

    pub(super) fn tell(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    fn try_apply(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Run(command) => self.run(command)?,
            Action::Focus(id) => self.focus = id,
            Action::TogglePick(id) => {
                let step = self.population().current();
                let mut picks = step.selected.clone();
                if step.selected.contains(&id) {
                    picks.retain(|other| *other != id)
                } else {
                    picks.push(id)
                }
                self.record(Event::pick(step.number, &picks))?;
            }
            Action::Breed(picks) => {
                self.nursery.ask(self.store.population(), &self.settings, &picks, None)?;
                self.show_tab(Tab::Breed);
            }
            Action::BreedFocused => self.try_apply(Action::Breed(vec![self.focus]))?,
            Action::Toward(id, toward) => {
                self.nursery.ask(self.store.population(), &self.settings, &[id], Some(toward))?
            }
            Action::Star(id, starred) => self.record(Event::star(id, starred))?,
            Action::Name(id, name) => self.record(Event::name(id, name.trim()))?,
            Action::Export(plant) => {
                let shown = self.style_on_show(&plant);
                self.try_apply(Action::ExportScene(Target::Plant(plant), shown))?
            }
            Action::Forest(plant) => self.views.plant_forest(plant, self.store.population()),
            Action::CopyCode(plant) => {
                self.context.copy_text(plant.genome.to_code());
                self.tell(format!(
                    "Copied the code of {}. Paste it into any Cultivar to get the plant back.",
                    plant.label()
                ))
            }
            Action::CopyPicture(plant) => {
                let style = self.style_on_show(&plant);
                self.copying = Some(clipboard::draw(&self.context, plant, style))
            }
            Action::Edit(original, genome) => self.edit(original, genome)?,
            Action::Add(genome, operator) => {
                self.bring_in(vec![self.cell_for(genome, operator)])?
            }
            Action::Recall(id) => self.bring_in(vec![Cell::kept(id)])?,
            Action::BreedFrame(genome, parents) => {
                let id = match parents[..] {
                    [key] if self.population().get(key)?.genome == genome => key,
                    _ => self.place(vec![Cell::new(genome, Operator::Frame, &parents)], None)?[0],
                };
                self.try_apply(Action::Breed(vec![id]))?;
            }
            Action::Resize(size) => self.resize(size)?,
            Action::Open(files) => {
                let current = self.store.path().to_owned();
                self.opening = Some(Task::spawn(&self.context, move || {
                    guarded(|| Opened::load(&files, Some(&current)))
                }));
            }
            // A file manager copies a file as its path.
            Action::Paste(text) if std::path::Path::new(text.trim()).is_file() => {
                self.waiting.push_front(Action::Open(vec![text.trim().into()]))
            }
            Action::PastePicture(image) => {
                let read = move || {
                    let pixels =
                        image.pixels.iter().flat_map(|pixel| pixel.to_srgba_unmultiplied());
                    let picture = cultivar_likeness::from_pixels(
                        image.size.map(|side| side as u32),
                        pixels.collect(),
                    );
                    Ok(Opened {
                        picture: Some(picture.context("Cannot paste")?),
                        ..Opened::default()
                    })
                };
                self.opening = Some(Task::spawn(&self.context, move || guarded(read).flatten()));
            }
            Action::Like(target) => self.fit(target, &[])?,
            Action::Pull(picks) => {
                self.fit(self.target().context("There is no picture")?.clone(), &picks)?
            }
            Action::StopFit(cell) => self.keep_fit(cell)?,
            Action::Mark if self.is_drawn() => self.run(Command::Draw)?,
            Action::Mark => self.dialog = self.target().cloned().map(Dialog::mark),
            Action::PutAway => {
                self.record(Event::untarget(Some(self.population().current().number)))?
            }
            Action::Drawn(drawing) => self.drawing = drawing,
            Action::Paste(text) => self.try_apply(Action::Add(
                source::from_text(&text).context("Cannot paste")?,
                Operator::Import,
            ))?,
            Action::New(stock, name) => {
                let (breeder, size) =
                    (self.nursery.breeder(), self.population().current().grid.len().max(9));
                let stem = match &stock {
                    Stock::Species(plans) | Stock::Dice(plans) if plans.len() == 1 => {
                        kinds::of(plans[0]).title
                    }
                    _ => kinds::MIX.title,
                };
                self.start(stem, move || {
                    let mut population = breeder.found(&stock, size, Dice::fresh_seed())?;
                    if !name.trim().is_empty() {
                        population.apply(Event::title(&name))?;
                    }
                    Ok(population)
                });
            }
            Action::OpenExample => self.start("example", || Ok(species::example()?)),
            Action::Amend(path, event) if session::is_same_file(&path, self.store.path()) => {
                self.record(event)?;
                self.name_window();
            }
            Action::Amend(path, event) => {
                self.amending =
                    Some(Task::spawn(&self.context, move || recents::amend(&path, event)))
            }
            Action::SaveAs(path) => {
                self.store.save_as(&path)?;
                self.problem = None;
                self.name_window();
                self.tell(format!("Saved as {}", path.display()));
            }
            Action::Retry => {
                let before = self.population().current().number;
                self.problem = self.store.reconnect().err().map(|error| error.to_string());
                // Another writer may have moved on.
                if self.population().current().number == before {
                    self.name_window()
                } else {
                    self.arrive()
                }
            }
            Action::Discarding(action) => self.try_apply(*action)?,
            Action::Play(title, motion, keys) => {
                self.views.stage = Some(Stage::Player(Player::new(title, motion, keys)))
            }
            Action::ExportScene(target, shown) => {
                self.open(Dialog::export(target, shown, &self.settings, self.has_system_dialogs))?
            }
            Action::Tell(text) => self.tell(text),
        }
        Ok(())
    }

    fn run(&mut self, command: Command) -> Result<()> {
        let population = self.store.population();
        let large = self.large_plant()?;
        let (step, focused) = (population.current(), population.get(self.focus)?);
        let label = Plant::from(focused).label();
        let action = match command {
            Command::New => return self.open(Dialog::new_population()),
            Command::Recent => {
                return self.open(Dialog::recent(
                    &self.context,
                    session::known(&self.folder, &self.settings),
                ));
            }
            Command::Draw => return self.open(Dialog::draw(self.drawing.clone())),
            Command::Open => {
                return self.open(Dialog::open(&self.context, self.has_system_dialogs));
            }
            Command::SaveAs => {
                let path =
                    session::unused(&session::usual_folder(&self.settings), "garden", ".jsonl");
                return self.open(Dialog::save_as(&path, self.has_system_dialogs));
            }
            Command::Export if let Some(stage) = &mut self.views.stage => stage.export(),
            Command::Forest => Action::Forest(large),
            Command::Poster => {
                let posters = [
                    Poster::of_population(population, focused, self.views.shows_siblings()),
                    Poster::of_ancestors(population, focused),
                ];
                let shown = self.plain_style();
                Action::ExportScene(Target::Poster(posters.map(Arc::new)), shown)
            }
            Command::Export => Action::Export(large),
            Command::Help => return self.open(Dialog::Help),
            Command::Quit => {
                self.may_close = true;
                self.context.send_viewport_cmd(ViewportCommand::Close);
                return Ok(());
            }
            Command::Back if self.fitting.is_some() => return self.drop_fit(),
            Command::Back => {
                // A step on its way is the last thing done, so only that is undone.
                let to = step.from.filter(|_| !self.is_step_coming());
                self.filling = None;
                self.nursery.clear();
                return to.map_or(Ok(()), |to| self.record(Event::go_to(to)));
            }
            Command::Forward => {
                let to = step.next.filter(|_| !self.is_step_coming());
                return to.map_or(Ok(()), |to| self.record(Event::go_to(to)));
            }
            Command::Forget => {
                let event = Event::forget(step.number);
                // What was bred ahead came from the picks that are now forgotten.
                self.nursery.clear();
                self.record(event)?;
                Action::Tell(
                    "Your earlier picks are forgotten. The trees are all still here.".into(),
                )
            }
            Command::Paste => {
                self.context.send_viewport_cmd(ViewportCommand::RequestPaste);
                return Ok(());
            }
            Command::Show(tab) => {
                self.show_tab(tab);
                return Ok(());
            }
            Command::Copy => Action::CopyCode(large),
            Command::CopyPicture => Action::CopyPicture(large),
            Command::NoneOfThese
                if step.parents.is_empty()
                    && let Some(target) = population.target() =>
            {
                Action::Like(target.clone())
            }
            Command::NoneOfThese => Action::Breed(Vec::new()),
            Command::Star => Action::Star(focused.id, !focused.starred),
            Command::Replay if !focused.parents.is_empty() => {
                let mut keys: Vec<Id> = population.line(focused).map(|one| one.id).collect();
                keys.reverse();
                Action::Play(
                    format!("How {label} came to be"),
                    Motion::replay(population, focused),
                    keys,
                )
            }
            // A founder has no line, but it has a life.
            Command::Replay | Command::Grow => Action::Play(
                format!("{label} growing"),
                Motion::Grow(focused.genome.clone()),
                vec![focused.id],
            ),
            Command::Morph if step.selected.len() < 2 => {
                Action::Tell("Pick two or more trees to morph through.".into())
            }
            Command::Morph => {
                let keys = step
                    .selected
                    .iter()
                    .map(|id| Ok(population.get(*id)?.genome.clone()))
                    .collect::<Result<_>>()?;
                Action::Play("Morph".into(), Motion::Morph(keys), step.selected.clone())
            }
        };
        self.try_apply(action)
    }

    pub(super) fn open(&mut self, dialog: Dialog) -> Result<()> {
        self.dialog = Some(dialog);
        Ok(())
    }

    pub(super) fn show_tab(&mut self, tab: Tab) {
        self.tab = tab;
        self.views.close_stage();
        self.views.entered(tab, &self.context, &self.settings, self.store.path());
    }

    /// An event that cannot be written is still applied, and the window says that it is unsaved.
    pub(super) fn record(&mut self, event: Event) -> Result<()> {
        let before = self.population().current();
        let (number, cell) = (before.number, before.grid.iter().position(|id| *id == self.focus));
        self.problem = match self.store.record(event) {
            Err(Error::Invalid(invalid)) => bail!(invalid),
            other => other.err().map(|error| error.to_string()),
        };
        let after = self.population().current();
        if after.number != number && !after.grid.contains(&self.focus) {
            let same_cell = cell.and_then(|cell| after.grid.get(cell));
            self.focus = *same_cell.or(after.picked.first()).unwrap_or(&after.grid[0]);
        }
        self.context.request_repaint();
        Ok(())
    }

    fn start(
        &mut self,
        stem: &'static str,
        found: impl FnOnce() -> Result<cultivar_population::Population> + Send + 'static,
    ) {
        let opened =
            move || Ok(Opened { garden: Some(Garden::Fresh(found()?, stem)), ..Opened::default() });
        self.opening = Some(Task::spawn(&self.context, move || guarded(opened).flatten()));
    }

    /// Starts afresh on the population now in the store.
    pub(super) fn arrive(&mut self) {
        self.focus = recents::first_focus(self.population());
        (self.tab, self.views, self.filling) = (Tab::Breed, Views::default(), None);
        self.nursery.clear();
        (self.notes, self.fitting) = (Notes::default(), None);
        self.name_window();
        if let Some(target) = self.population().awaited().cloned() {
            self.waiting.push_back(Action::Like(target));
        }
    }

    fn name_window(&mut self) {
        let path = self.store.path();
        if path.is_file() {
            self.settings.remember(path);
        }
        let title = format!(
            "{} – Cultivar",
            recents::name_of(Some(self.population()), path).replace(char::is_control, " ")
        );
        self.context.send_viewport_cmd(ViewportCommand::Title(title));
    }
}
