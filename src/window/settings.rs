use super::{dialogs::Remembered, shape::Shape};
use cultivar_breeder::{Request, Strategy};
use cultivar_genome::{Locks, text};
use cultivar_population::Id;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::{
    collections::BTreeMap,
    io,
    path::{Path, PathBuf},
};

const FILE: &str = "settings.json";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ThemeChoice {
    #[default]
    System,
    Light,
    Dark,
}

/// What the window remembers between runs, beside the populations themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Populations, the last opened first.
    pub recent: Vec<PathBuf>,
    pub theme: ThemeChoice,
    pub window: Shape,
    pub strength: f32,
    pub guided: bool,
    /// Whether large views are shaded.
    pub shaded: bool,
    /// Whether the Studio shows a sky, and the name of its light.
    pub sky: bool,
    pub light: String,
    #[serde(with = "lock_names")]
    pub locks: Locks,
    pub export_folder: Option<PathBuf>,
    /// For each kind of thing that is exported.
    pub exports: BTreeMap<String, Remembered>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            theme: ThemeChoice::System,
            window: Shape::default(),
            strength: Request::DEFAULT_STRENGTH,
            guided: true,
            shaded: true,
            sky: false,
            light: String::new(),
            locks: Locks::default(),
            export_folder: None,
            exports: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// A setting that cannot be read is no loss worth stopping for, and does not cost the others.
    pub fn load(folder: &Path) -> Self {
        let bytes = std::fs::read(folder.join(FILE)).unwrap_or_default();
        let json = text::decode(&bytes).ok().and_then(|json| serde_json::from_str(&json).ok());
        let mut each: Map<String, Value> = json.unwrap_or_default();
        each.retain(|key, value| Self::deserialize(json!({ key: value })).is_ok());
        let settings = Self::deserialize(Value::Object(each)).unwrap_or_default();
        Self { strength: settings.strength.clamp(0.0, 1.0), ..settings }
    }

    pub fn save(&self, folder: &Path) -> io::Result<()> {
        std::fs::create_dir_all(folder)?;
        cultivar_population::write_whole(&folder.join(FILE), true, |out| {
            Ok(serde_json::to_writer_pretty(out, self)?)
        })
    }

    pub fn remember(&mut self, population: &Path) {
        let path = std::path::absolute(population).unwrap_or_else(|_| population.into());
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(12);
        }
    }

    pub fn request(&self, picks: &[Id], seed: u64) -> Request {
        let mut request = Request::new(picks, seed);
        request.strength = self.strength;
        request.locks = self.locks.clone();
        request.strategy = if self.guided { Strategy::Guided } else { Strategy::Plain };
        request
    }
}

/// A lock on a later release's gene must not cost the others.
pub fn known_locks(names: &[String]) -> Locks {
    let known = names.iter().map(String::as_str).filter(|name| Locks::parse([*name]).is_ok());
    Locks::parse(known).unwrap_or_default()
}

mod lock_names {
    use cultivar_genome::Locks;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(locks: &Locks, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(locks.names())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Locks, D::Error> {
        Ok(super::known_locks(&Vec::deserialize(deserializer)?))
    }
}
