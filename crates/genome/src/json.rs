//! The genome file.

use crate::{Drivers, Error, Gene, Genome, Plan, Scale, blend, cuts, text};
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, MapAccess, Visitor},
    ser::SerializeMap,
};
use serde_json::Value;
use std::{borrow::Cow, fmt, sync::Arc};

const FORMAT: &str = "cultivar-genome";
/// The newest version of genomes, codes and populations that this release reads.
pub const FORMAT_VERSION: u32 = 2;
const KEYS: [&str; 9] =
    ["format", "version", "name", "plan", "seed", "blend", "cuts", "genes", "drivers"];

impl Genome {
    /// The oldest format version that can hold this genome, which is the one that it is written in.
    #[doc(hidden)]
    pub fn format_version(&self) -> u32 {
        let genes = self.genes().map(|(gene, value)| gene.version_of(value));
        let table = self.drivers().map(Drivers::format_version);
        let blend = self.blend.first().map(|_| blend::SINCE);
        let cuts = self.cuts.first().map(|_| cuts::SINCE);
        genes.chain(table).chain(blend).chain(cuts).max().unwrap_or(1)
    }

    /// Reads a genome file, which may have comments. An error names the line and the cause.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        text::check_size(json.len())?;
        let json = &text::without_comments(json);
        let written: Written = serde_json::from_str(json).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Error::new(format!("not valid genome JSON: {cause}")).at(format!(
                "line {}, column {}",
                error.line(),
                error.column()
            ))
        })?;
        written.check().map_err(|error| {
            let key = error.key.as_ref().map(|key| format!("\"{}\"", key.to_ascii_lowercase()));
            match key.and_then(|key| json.to_ascii_lowercase().find(&key)) {
                Some(at) => error.at(format!("line {}", json[..at].matches('\n').count() + 1)),
                None => error,
            }
        })
    }

    /// The genome file's text, a gene or a driver row to a line.
    pub fn to_json(&self) -> String {
        // A table is laid out a row to a line.
        let mut json = serde_json::to_string_pretty(&WithoutTable(self)).expect("keys are strings");
        if let Some(drivers) = &self.drivers {
            json.truncate(json.len() - "\n}".len());
            let table = serde_json::to_string(drivers.as_ref()).expect("keys are strings");
            json += &format!(",\n  \"drivers\": {}\n}}", table.replace("],", "],\n    "));
        }
        json + "\n"
    }
}

/// All but the driver table, in the version that the whole genome needs.
struct WithoutTable<'a>(&'a Genome);

impl Serialize for WithoutTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(None, serializer)
    }
}

impl Serialize for Genome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.write(self.drivers(), serializer)
    }
}

impl Genome {
    fn write<S: Serializer>(
        &self,
        drivers: Option<&Drivers>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format", FORMAT)?;
        map.serialize_entry("version", &self.format_version())?;
        if let Some(name) = &self.name {
            map.serialize_entry("name", name)?;
        }
        map.serialize_entry("plan", self.plan.name())?;
        map.serialize_entry("seed", &self.seed)?;
        if !self.blend.is_empty() {
            map.serialize_entry("blend", &self.blend)?;
        }
        if !self.cuts.is_empty() {
            map.serialize_entry("cuts", &cuts::written(&self.cuts))?;
        }
        map.serialize_entry("genes", &Genes(self))?;
        if let Some(drivers) = drivers {
            map.serialize_entry("drivers", drivers)?;
        }
        map.end()
    }
}

struct Genes<'a>(&'a Genome);

impl Serialize for Genes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (gene, value) in self.0.genes().filter(|(gene, value)| !gene.is_dormant(*value)) {
            match gene.scale {
                Scale::Choice(_) => map.serialize_entry(gene.name, &gene.show(value))?,
                _ if value.fract() == 0.0 => map.serialize_entry(gene.name, &(value as i32))?,
                _ => map.serialize_entry(gene.name, &value)?,
            }
        }
        map.end()
    }
}

impl<'de> Deserialize<'de> for Genome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Written::deserialize(deserializer)?.check().map_err(de::Error::custom)
    }
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object as it was written. Keys may come in any order, and a file that is too new must say
/// so whatever else it holds, so nothing is checked until all is read.
#[derive(Default)]
struct Written<'a> {
    entries: Vec<(Cow<'a, str>, Value)>,
    genes: Vec<(Cow<'a, str>, Value)>,
}

impl<'de> Deserialize<'de> for Written<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Written<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object in { }")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(Key(key)) = map.next_key()? {
            if key.eq_ignore_ascii_case("genes") {
                self.genes.append(&mut map.next_value::<Written>()?.entries);
            } else {
                self.entries.push((key, map.next_value()?));
            }
        }
        Ok(self)
    }
}

impl Written<'_> {
    fn field(&self, name: &str) -> Option<&Value> {
        let entry = self.entries.iter().find(|(key, _)| text::same_name(key, name));
        entry.map(|(_, value)| value).filter(|value| !value.is_null())
    }

    fn check(&self) -> Result<Genome, Error> {
        let must = |key: &str, be: &str| Error::new(format!("\"{key}\" must be {be}")).about(key);
        let format = self.field("format").and_then(Value::as_str);
        if !format.is_some_and(|format| text::same_name(format, FORMAT)) {
            return Err(Error::new(format!("not a genome: \"format\" must be \"{FORMAT}\""))
                .about("format"));
        }
        match self.field("version").and_then(whole) {
            Some(newer) if newer > FORMAT_VERSION.into() => {
                return Err(Error::new(format!(
                    "this genome is too new: it is version {newer}, and this Cultivar reads \
                     up to version {FORMAT_VERSION}; update Cultivar"
                ))
                .about("version"));
            }
            Some(1..) => {}
            _ => {
                return Err(must("version", &format!("a whole number from 1 to {FORMAT_VERSION}")));
            }
        }
        for (index, (key, _)) in self.entries.iter().enumerate() {
            let known = KEYS.iter().find(|known| text::same_name(key, known));
            let known = known.ok_or_else(|| Error::unknown("key", key, KEYS))?;
            if self.entries[..index].iter().any(|(earlier, _)| text::same_name(earlier, known)) {
                return Err(must(known, "given only once"));
            }
        }
        let plan = self.field("plan").and_then(Value::as_str);
        let mut genome = Genome::new(Plan::named(
            plan.ok_or_else(|| must("plan", "a plan's name, such as \"tree\""))?,
        )?);
        if let Some(name) = self.field("name") {
            genome = genome.with_name(name.as_str().ok_or_else(|| must("name", "text in quotes"))?);
        }
        if let Some(seed) = self.field("seed") {
            genome.seed = whole(seed).ok_or_else(|| must("seed", "a whole number, 0 or more"))?;
        }
        if let Some(shares) = self.field("blend") {
            let shares = Vec::deserialize(shares)
                .ok()
                .filter(|shares| blend::is_valid(shares))
                .map(Vec::into);
            genome.blend = shares.ok_or_else(|| {
                let most = blend::MOST_SEEDS;
                must("blend", &format!("a list of at most {most} of {{\"seed\", \"share\"}}, whose shares are above 0 and add up to 1 at most"))
            })?;
        }
        if let Some(list) = self.field("cuts") {
            genome.cuts = cuts::read(list)?;
        }
        if let Some(drivers) = self.field("drivers") {
            if !genome.plan.takes_drivers() {
                return Err(must(
                    "drivers",
                    &format!("left out of a {} genome", genome.plan.name()),
                ));
            }
            genome.drivers =
                Some(Arc::new(Drivers::from_value(drivers).map_err(|e| e.about("drivers"))?));
        }
        self.read_genes(&mut genome)?;
        Ok(genome)
    }

    fn read_genes(&self, genome: &mut Genome) -> Result<(), Error> {
        let genes = genome.plan.genes();
        let mut given = vec![false; genes.len()];
        let mut next = 0;
        for (name, value) in &self.genes {
            // Our own files are in table order, which makes long populations quick to open.
            let index = match genes[next..].iter().position(|gene| gene.name == name) {
                Some(ahead) => next + ahead,
                None => genome.plan.index_of(name)?,
            };
            if std::mem::replace(&mut given[index], true) {
                return Err(Error::new(format!("{} is given twice", genes[index].name)).about(name));
            }
            genome.values[index] = gene_value(&genes[index], value)?;
            next = index + 1;
        }
        Ok(())
    }
}

fn whole(value: &Value) -> Option<u64> {
    let float = || value.as_f64().filter(|n| n.fract() == 0.0 && (0.0..9e15).contains(n));
    value.as_u64().or_else(|| float().map(|n| n as u64))
}

fn gene_value(gene: &Gene, value: &Value) -> Result<f32, Error> {
    match (value.as_f64(), value.as_str()) {
        (Some(number), _) if !matches!(gene.scale, Scale::Choice(_)) => gene.check(number as f32),
        (_, Some(typed)) => gene.parse(typed),
        _ => gene.parse(&value.to_string()),
    }
}
