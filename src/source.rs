//! Finds plants wherever a person points: a file of any kind, a species, a code or an individual.

use crate::{
    export::{Format, png_file},
    species,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cultivar_genome::{Genome, text};
use cultivar_population::{Id, Individual, Operator, Population};
use std::{
    ffi::OsStr,
    fmt,
    fs::File,
    io::{BufReader, Read, Seek},
    path::{Path, PathBuf},
};

/// An SVG's genome is near its start, or, once an editor has saved it, near its end.
const SVG_END_BYTES: u64 = 6 << 20;

const GLTF_BYTES: u64 = 512 << 20;
const NO_GENOME_IN_MODEL: &str = "this model has no genome in it. Cultivar's GLB files carry one; to keep it through Blender, tick Include > Custom Properties as you export";

/// The error for a picture that is only a picture.
#[derive(Debug)]
pub struct NoGenome;

impl fmt::Display for NoGenome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this picture has no genome in it. Cultivar's PNG, SVG and GLB files carry one, but image hosts and editors strip it; ask for the plant's text code instead. `cultivar new POP --like PICTURE` grows plants that resemble any PNG, JPEG or WebP")
    }
}

impl std::error::Error for NoGenome {}

/// What a SOURCE holds.
pub enum Source {
    Plant(Genome, Operator),
    /// A population, and perhaps one individual that is known to be in it.
    Population(PathBuf, Population, Option<Id>),
}

/// A plant, with its id if it is from a population.
#[derive(Clone, Debug)]
pub struct Plant {
    pub id: Option<Id>,
    pub genome: Genome,
}

impl Plant {
    /// Its name, or else its id or plan.
    pub fn label(&self) -> String {
        match (self.genome.name(), self.id) {
            (Some(name), _) => name.into(),
            (None, Some(id)) => format!("Plant {id}"),
            (None, None) => self.genome.plan().name().into(),
        }
    }
}

impl From<&Individual> for Plant {
    fn from(individual: &Individual) -> Self {
        Self { id: Some(individual.id), genome: individual.genome.clone() }
    }
}

impl Source {
    /// A file that exists comes first, so that no file is hidden by a species of the same name.
    pub fn load(spec: &OsStr, notices: &mut Vec<String>) -> Result<Self> {
        let (path, typed) = (Path::new(spec), spec.to_string_lossy());
        if path.is_file() {
            return from_file(path, notices);
        }
        if Genome::is_code(&typed) {
            return Ok(Self::Plant(Genome::from_code(&typed)?, Operator::Import));
        }
        if let Some(genome) = species::named(&typed) {
            return Ok(Self::Plant(genome.clone(), Operator::Species));
        }
        if let Some((file, id)) = typed
            .rsplit_once('@')
            .filter(|(file, id)| Path::new(file).exists() || id.parse::<u64>().is_ok())
        {
            let (population, mut said) = cultivar_population::read(Path::new(file))?;
            notices.append(&mut said);
            let id = id
                .trim()
                .parse()
                .map_err(|_| anyhow!("{file}: {id:?} is not an individual's id"))?;
            population.get(id).with_context(|| file.to_owned())?;
            return Ok(Self::Population(file.into(), population, Some(id)));
        }
        if path.exists() {
            bail!("{typed}: this is not an ordinary file");
        }
        if typed.contains(['.', '/', '\\']) {
            bail!("{typed}: no such file");
        }
        let nearest = text::nearest(&typed, species::all().iter().map(|species| species.name))
            .unwrap_or_default();
        bail!("{typed}: no such file or species; the nearest species is \"{nearest}\"")
    }

    /// The plant, the individual, or the population's current generation.
    pub fn plants(&self) -> Vec<Plant> {
        match self {
            Self::Plant(genome, _) => vec![Plant { id: None, genome: genome.clone() }],
            Self::Population(_, population, Some(id)) => {
                population.get(*id).map(Plant::from).into_iter().collect()
            }
            Self::Population(_, population, None) => {
                population.grid(population.current()).map(Plant::from).collect()
            }
        }
    }
}

/// Whether a file is meant as a population.
pub fn is_population(path: &Path) -> bool {
    starts_as(path, cultivar_population::is_population)
}

/// Whether a file is a picture made of pixels.
pub fn is_picture(path: &Path) -> bool {
    starts_as(path, cultivar_likeness::is_picture)
}

fn starts_as(path: &Path, is_its_start: fn(&[u8]) -> bool) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(4096).read_to_end(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok() && is_its_start(&start)
}

/// Reads pasted text: a code, or a genome's JSON.
pub fn from_text(text: &str) -> Result<Genome> {
    let bare = text::without_comments(text);
    Ok(if bare.trim_start().starts_with('{') {
        Genome::from_json(text)
    } else {
        Genome::from_code(&bare)
    }?)
}

/// Goes by what the file holds, not by its name.
fn from_file(path: &Path, notices: &mut Vec<String>) -> Result<Source> {
    let named = || path.display().to_string();
    let (mut file, mut start) = (File::open(path).with_context(named)?, Vec::new());
    (&mut file).take(4096).read_to_end(&mut start).with_context(named)?;
    if cultivar_population::is_population(&start) {
        let (population, mut said) = cultivar_population::read(path)?;
        notices.append(&mut said);
        return Ok(Source::Population(path.into(), population, None));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let (genome, warnings) = plant_in(file, &start, &stem).map_err(|error| match Format::of(path) {
        Ok(Format::Obj | Format::Stl | Format::Scad) => anyhow!("this kind of model has no genome in it; Cultivar's GLB, PNG and SVG files carry one"),
        _ => error,
    }).with_context(named)?;
    notices.extend(warnings.iter().map(|warning| format!("{}: {warning}", path.display())));
    Ok(Source::Plant(genome, Operator::Import))
}

fn first_character(start: &[u8]) -> Option<char> {
    text::Encoding::detect(start).decode(start).0.trim_start().chars().next()
}

fn plant_in(mut file: File, start: &[u8], stem: &str) -> Result<(Genome, Vec<String>)> {
    file.rewind()?;
    let mut warnings = Vec::new();
    let mut first = |genomes: Vec<String>| {
        let count = genomes.len();
        warnings
            .extend((count > 1).then(|| format!("it holds {count} plants, and this is the first")));
        genomes.into_iter().next().context(NO_GENOME_IN_MODEL).map(Some)
    };
    let embedded = match start {
        [0x89, b'P', b'N', b'G', ..] => {
            png_file::genome_in(BufReader::new(file)).context("not a readable PNG")?
        }
        [b'g', b'l', b'T', b'F', ..] => {
            first(cultivar_mesh::genomes_in_glb(file).context("not a readable GLB")?)?
        }
        _ if cultivar_likeness::is_picture(start) || start.starts_with(b"RIFF") => None,
        _ if first_character(start) == Some('<') => {
            genome_in_svg(file, text::Encoding::detect(start))?
        }
        _ if is_gltf(start) => first(genomes_in_gltf(file)?)?,
        _ => {
            let mut bytes = Vec::new();
            file.take(text::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            return plant_in_text(&bytes, stem);
        }
    };
    let json = embedded.ok_or(NoGenome)?;
    Ok((Genome::from_json(&json).context("the genome in it")?, warnings))
}

/// glTF's keys may come in any order, and no genome starts with one of them.
fn is_gltf(start: &[u8]) -> bool {
    const KEYS: [&str; 8] = [
        "accessors",
        "asset",
        "bufferViews",
        "buffers",
        "extensionsRequired",
        "extensionsUsed",
        "nodes",
        "scene",
    ];
    let text = text::Encoding::detect(start).decode(start).0;
    let first = text.trim_start().strip_prefix('{').and_then(|rest| rest.split('"').nth(1));
    first.is_some_and(|key| KEYS.iter().any(|known| key.starts_with(known)))
}

fn genomes_in_gltf(file: File) -> Result<Vec<String>> {
    ensure!(
        file.metadata()?.len() <= GLTF_BYTES,
        "it is past the limit of 512 MiB for a .gltf; save it as .glb"
    );
    let mut bytes = Vec::new();
    file.take(GLTF_BYTES).read_to_end(&mut bytes)?;
    let json = text::Encoding::detect(&bytes).decode(&bytes).0;
    cultivar_mesh::genomes_in_gltf(json.as_bytes()).context("not a readable glTF")
}

/// A table has no name in it, so its plant takes the file's `stem`.
fn plant_in_text(bytes: &[u8], stem: &str) -> Result<(Genome, Vec<String>)> {
    let loosely = text::Encoding::detect(bytes).decode(bytes).0;
    if loosely.trim().is_empty() && bytes.len() <= text::MAX_BYTES {
        bail!("the file is empty");
    }
    let bare = text::without_comments(&loosely);
    let is_json = bare.trim_start().starts_with(['{', '[']);
    // The table reader refuses whatever is too large, naming the limit.
    if bytes.len() > text::MAX_BYTES || !(is_json || Genome::is_code(&bare)) {
        let (genome, warnings) = Genome::from_table(bytes)?;
        return Ok((genome.with_name(stem), warnings));
    }
    let text = text::decode(bytes)?;
    Ok((if is_json { Genome::from_json(&text) } else { Genome::from_code(&bare) }?, Vec::new()))
}

fn genome_in_svg(mut file: File, encoding: text::Encoding) -> Result<Option<String>> {
    let length = file.metadata()?.len();
    for from in [0, length.saturating_sub(SVG_END_BYTES) & !1] {
        let mut bytes = Vec::new();
        file.seek(std::io::SeekFrom::Start(from))?;
        (&mut file).take(SVG_END_BYTES + 1).read_to_end(&mut bytes)?;
        let svg = encoding.decode(&bytes).0;
        // An editor may have given the element a prefix. Users' text cannot hold a bare `<`.
        let opens = |tag: &&str| {
            tag.split([' ', '>', '\n', '\r', '\t'])
                .next()
                .is_some_and(|name| name.ends_with("cultivar-genome"))
        };
        if let Some((_, content)) =
            svg.split('<').skip(1).find(opens).and_then(|tag| tag.split_once('>'))
        {
            let element = format!("<genome>{content}</genome>");
            let document = roxmltree::Document::parse(&element).context("the genome in it")?;
            return Ok(document.root_element().text().map(String::from));
        }
    }
    Ok(None)
}
