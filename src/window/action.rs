//! Everything that a person can ask for, and the one list that feeds the menus and the keys.

use super::dialogs::{self, Drawing};
use crate::{animation::Motion, source::Plant, style::Style};
use cultivar_breeder::{Stock, Trait};
use cultivar_genome::Genome;
use cultivar_population::{Event, Id, Operator, Target};
use egui::{Key, KeyboardShortcut, Modifiers};
use std::{ffi::OsString, path::PathBuf, sync::Arc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Breed,
    Studio,
    Family,
    Collection,
}

#[derive(Clone, Debug)]
pub enum Action {
    Run(Command),
    Focus(Id),
    TogglePick(Id),
    /// From these parents; with none, "none of these".
    Breed(Vec<Id>),
    /// From the plant that has the focus once the actions before this one are done.
    BreedFocused,
    /// From this parent, a litter that all goes one way.
    Toward(Id, Trait),
    Star(Id, bool),
    Name(Id, String),
    Export(Plant),
    Forest(Plant),
    CopyCode(Plant),
    CopyPicture(Plant),
    /// An edited plant takes the place of its original.
    Edit(Id, Genome),
    /// Puts a new plant in the grid, picked.
    Add(Genome, Operator),
    /// Puts an individual from the past in the grid, picked.
    Recall(Id),
    /// Breeds from a frame of an animation, which joins the population as a child of these.
    BreedFrame(Genome, Vec<Id>),
    Resize(usize),
    Open(Vec<OsString>),
    Paste(String),
    PastePicture(Arc<egui::ColorImage>),
    /// Fills the grid with plants that resemble a picture.
    Like(Target),
    /// Breeds from these parents towards the picture on show.
    Pull(Vec<Id>),
    /// Keeps the plants that are being fitted as they are, and picks the one in this cell.
    StopFit(Option<usize>),
    /// Asks where the tree is in the picture on show, or goes back to the pad if it is from there.
    Mark,
    PutAway,
    /// What is now on the drawing pad.
    Drawn(Drawing),
    /// With a name, which may be blank.
    New(Stock, String),
    OpenExample,
    /// Adds an event to the population in this file, whether or not it is the open one.
    Amend(PathBuf, Event),
    SaveAs(PathBuf),
    /// Tries again to write what is not saved.
    Retry,
    /// Does something although unsaved work is lost by it.
    Discarding(Box<Action>),
    /// Plays a motion, whose keyframes are these individuals.
    Play(String, Motion, Vec<Id>),
    /// Anything that can be exported, and how it is on show.
    ExportScene(dialogs::Target, Style),
    Tell(String),
}

/// What menus and shortcuts do. Those about a plant mean the focused one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Recent,
    Draw,
    SaveAs,
    Export,
    Quit,
    Back,
    Forward,
    NoneOfThese,
    Forget,
    Copy,
    CopyPicture,
    Paste,
    Star,
    Show(Tab),
    Replay,
    Grow,
    Morph,
    Forest,
    Poster,
    Help,
}

impl Command {
    /// Each menu with its commands.
    pub const MENUS: [(&str, &[Self]); 4] = [
        (
            "File",
            &[
                Self::New,
                Self::Draw,
                Self::Open,
                Self::Recent,
                Self::SaveAs,
                Self::Export,
                Self::Poster,
                Self::Quit,
            ],
        ),
        (
            "Edit",
            &[
                Self::Back,
                Self::Forward,
                Self::NoneOfThese,
                Self::Forget,
                Self::Copy,
                Self::CopyPicture,
                Self::Paste,
                Self::Star,
            ],
        ),
        (
            "View",
            &[
                Self::Show(Tab::Breed),
                Self::Show(Tab::Studio),
                Self::Show(Tab::Family),
                Self::Show(Tab::Collection),
                Self::Replay,
                Self::Grow,
                Self::Forest,
                Self::Morph,
            ],
        ),
        ("Help", &[Self::Help]),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::MENUS.iter().flat_map(|(_, commands)| commands.iter().copied())
    }

    pub fn label(self) -> &'static str {
        self.row().0
    }

    /// Its line in a menu, which has the word that people look for.
    pub fn entry(self) -> &'static str {
        match self {
            Self::Back => "Back (undo)",
            Self::Forward => "Forward (redo)",
            other => other.label(),
        }
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        let (_, modifiers, key) = self.row();
        KeyboardShortcut::new(modifiers, key)
    }

    fn row(self) -> (&'static str, Modifiers, Key) {
        let (control, shifted) = (Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT);
        match self {
            Self::New => ("New population…", control, Key::N),
            Self::Open => ("Open…", control, Key::O),
            Self::Recent => ("Recent populations…", shifted, Key::O),
            Self::Draw => ("Draw a tree…", shifted, Key::N),
            Self::SaveAs => ("Save As…", shifted, Key::S),
            Self::Export => ("Export…", control, Key::E),
            Self::Quit => ("Quit", control, Key::Q),
            Self::Back => ("Back", control, Key::Z),
            Self::Forward => ("Forward", shifted, Key::Z),
            Self::NoneOfThese => ("None of these", control, Key::Backspace),
            Self::Forget => ("Forget what I like", shifted, Key::F),
            Self::Copy => ("Copy plant code", control, Key::C),
            Self::CopyPicture => ("Copy picture", shifted, Key::C),
            Self::Paste => ("Paste plant code or picture", control, Key::V),
            Self::Star => ("Star or unstar", control, Key::D),
            Self::Show(Tab::Breed) => ("Breed", control, Key::Num1),
            Self::Show(Tab::Studio) => ("Studio", control, Key::Num2),
            Self::Show(Tab::Family) => ("Family tree", control, Key::Num3),
            Self::Show(Tab::Collection) => ("Collection", control, Key::Num4),
            Self::Replay => ("Replay its line", control, Key::R),
            Self::Grow => ("Watch it grow", control, Key::G),
            Self::Morph => ("Morph through the picks", control, Key::M),
            Self::Forest => ("Plant a forest of it", control, Key::T),
            Self::Poster => ("Export the family tree…", shifted, Key::E),
            Self::Help => ("Mouse and keys", Modifiers::NONE, Key::F1),
        }
    }

    pub fn is_about_a_plant(self) -> bool {
        use Command::*;
        matches!(
            self,
            Export
                | Copy
                | CopyPicture
                | Star
                | Replay
                | Grow
                | Forest
                | Poster
                | Show(Tab::Studio)
        )
    }

    /// The commands whose shortcuts were pressed this frame.
    pub fn pressed(input: &egui::InputState) -> Vec<Self> {
        let command = |event: &egui::Event| match event {
            egui::Event::Copy if input.modifiers.shift => Some(Self::CopyPicture),
            egui::Event::Copy => Some(Self::Copy),
            // The system turns the keys for Paste into an event that holds the text.
            _ => Self::all()
                .find(|command| *command != Self::Paste && is_press(event, command.shortcut())),
        };
        input.events.iter().filter_map(command).collect()
    }
}

/// A digit also answers to its place on the keyboard, and to Shift, as AZERTY's top row needs one
/// or the other.
pub fn is_press(event: &egui::Event, shortcut: KeyboardShortcut) -> bool {
    let egui::Event::Key { key, physical_key, pressed: true, modifiers, .. } = event else {
        return false;
    };
    let (wanted, held) = (shortcut.logical_key, shortcut.modifiers);
    let is_digit = wanted.name().parse::<u8>().is_ok();
    if *key == wanted {
        return modifiers.matches_exact(held)
            || (is_digit && modifiers.matches_exact(held | Modifiers::SHIFT));
    }
    is_digit && *physical_key == Some(wanted) && modifiers.matches_exact(held)
}

#[cfg(test)]
mod tests {
    use super::Command;

    #[test]
    fn no_two_commands_share_a_shortcut() {
        let all: Vec<Command> = Command::all().collect();
        for (index, command) in all.iter().enumerate() {
            assert!(
                all[..index].iter().all(|other| other.shortcut() != command.shortcut()),
                "{command:?}"
            );
        }
    }
}
