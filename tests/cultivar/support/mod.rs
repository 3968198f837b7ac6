pub mod drawn;
pub mod eye;
pub mod glb;
pub mod litter;
pub mod outline;
pub mod photo;
pub mod plot;
pub mod ruler;
pub mod solid;
pub mod window;

use cultivar_breeder::{Breeder, Request, Stock};
use cultivar_genome::{Genome, Plan};
use cultivar_growth::{Growth, Skeleton, grow};
use cultivar_population::{Id, Population};
use serde_json::Value;
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    process::{Command, Output},
};

pub const BINARY: &str = env!("CARGO_BIN_EXE_cultivar");
pub const ONE_OF_EACH_PLAN: [&str; 5] = ["birch", "red-coral", "torus", "fan-tree", "turtle-127"];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn input(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/data/inputs").join(name)).unwrap()
}

pub fn species(name: &str) -> Genome {
    cultivar::species::named(name).unwrap().clone()
}

pub fn with(mut genome: Genome, genes: &[(&str, f32)]) -> Genome {
    genes.iter().for_each(|(name, value)| genome.set(name, *value).unwrap());
    genome
}

pub fn neutral(plan: &str) -> Genome {
    Genome::new(Plan::named(plan).unwrap())
}

pub fn whole(genome: &Genome) -> Skeleton {
    grow(genome, &Growth::default())
}

/// Adds a generation, and gives its children.
pub fn breed(
    breeder: &Breeder,
    population: &mut Population,
    picks: &[Id],
    change: impl FnOnce(&mut Request),
) -> Vec<Genome> {
    let (mut request, born) = (Request::new(picks, 1), population.individuals().len());
    change(&mut request);
    population.apply(breeder.breed(population, &request).unwrap()).unwrap();
    population.individuals()[born..].iter().map(|one| one.genome.clone()).collect()
}

/// A grid of sixteen: these, then their children.
pub fn from(genomes: &[Genome]) -> Population {
    Breeder::default().found(&Stock::Genomes(genomes.to_vec()), 16, 1).unwrap()
}

/// The fifteen children of one parent.
pub fn litter_of(parent: &Genome, change: impl FnOnce(&mut Request)) -> Vec<Genome> {
    breed(&Breeder::default(), &mut from(std::slice::from_ref(parent)), &[1], change)
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

/// The numbers in a command's note.
pub fn figures<const N: usize>(said: &str) -> [f32; N] {
    let note = said.lines().find(|line| line.starts_with("note: ")).expect(said);
    note.split(' ')
        .filter_map(|word| word.parse().ok())
        .collect::<Vec<f32>>()
        .try_into()
        .expect(said)
}

/// The width and straight RGBA pixels of a PNG.
pub fn decode_png(bytes: &[u8]) -> (usize, Vec<[u8; 4]>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    (width, pixels.as_chunks().0.to_vec())
}

/// An empty folder in which to run the real binary, with no display.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("XDG_DATA_HOME", self.path("data"));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(BINARY).args(shlex::split(line).unwrap()).output().unwrap()
    }

    /// Its stdout.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The stderr of a command that succeeds.
    #[track_caller]
    pub fn warnings(&self, line: &str) -> String {
        let output = self.run(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{line}: {message}");
        message
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(line)).unwrap()
    }

    #[track_caller]
    pub fn genome(&self, source: &str) -> Genome {
        Genome::from_json(
            &self.json(&format!("show {source} --json"))["individuals"][0]["genome"].to_string(),
        )
        .unwrap()
    }

    /// Asserts that a command exits with `code`, says these things, and changes no file.
    #[track_caller]
    pub fn refuses(&self, line: &str, code: i32, mentions: &[&str]) {
        let before = self.files();
        let output = self.run(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{line}: {message}");
        assert_mentions(&message, mentions);
        assert!(output.stdout.is_empty() && self.files() == before, "{line} had an effect");
    }

    /// Every file below it, with its length and when it was changed.
    pub fn files(&self) -> BTreeMap<PathBuf, (u64, std::time::SystemTime)> {
        let (mut folders, mut files) = (vec![self.0.path().to_owned()], BTreeMap::new());
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder).unwrap().flatten() {
                let about = entry.metadata().unwrap();
                if about.is_dir() {
                    folders.push(entry.path());
                } else {
                    files.insert(entry.path(), (about.len(), about.modified().unwrap()));
                }
            }
        }
        files
    }
}

pub fn ids(listing: &Value) -> Vec<u64> {
    listing["individuals"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["id"].as_u64().unwrap())
        .collect()
}
