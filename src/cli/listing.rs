//! The commands that only print: `show`, `lineage`, `genes` and `species`.

use super::values::Plans;
use crate::{describe, source::Source, species};
use anyhow::{Result, bail};
use cultivar_breeder::Breeder;
use cultivar_genome::{Gene, Genome, Plan, Scale};
use cultivar_population::{Id, Individual, Operator, Population};
use rayon::prelude::*;
use serde::Serialize;

#[derive(Serialize)]
struct Entry<'a> {
    id: Id,
    parents: &'a [Id],
    operator: Operator,
    generation: u32,
    picked: bool,
    starred: bool,
    traits: serde_json::Map<String, serde_json::Value>,
    changes: Vec<&'static str>,
    genome: &'a Genome,
}

impl<'a> Entry<'a> {
    /// A plant that is in no population.
    fn lone(breeder: &Breeder, genome: &'a Genome, operator: Operator) -> Self {
        // Three digits are all that a sketch can tell.
        let measure = |(name, value): (&str, f32)| {
            (name.into(), ((f64::from(value) * 1e3).round() / 1e3).into())
        };
        let traits = breeder.measures(genome).into_iter().map(measure).collect();
        Self {
            id: 1,
            parents: &[],
            operator,
            generation: 0,
            picked: false,
            starred: false,
            traits,
            changes: Vec::new(),
            genome,
        }
    }

    fn new(breeder: &Breeder, population: &Population, individual: &'a Individual) -> Self {
        let Individual {
            id, ref parents, operator, generation, picked, starred, ref genome, ..
        } = *individual;
        let changes = describe::changes(breeder, population, individual)
            .iter()
            .map(|change| change.toward.name())
            .collect();
        Self {
            id,
            parents,
            generation,
            picked,
            starred,
            changes,
            ..Self::lone(breeder, genome, operator)
        }
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("keys are strings") + "\n"
}

fn entries_json(entries: Vec<Entry<'_>>) -> String {
    to_json(&std::collections::BTreeMap::from([("individuals", entries)]))
}

fn individuals_json<'a>(
    breeder: &Breeder,
    population: &Population,
    individuals: impl IntoIterator<Item = &'a Individual>,
) -> String {
    let individuals: Vec<&Individual> = individuals.into_iter().collect();
    entries_json(individuals.par_iter().map(|one| Entry::new(breeder, population, one)).collect())
}

/// Keeps a name on its line, and out of the terminal's controls.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn table<'a>(
    breeder: &Breeder,
    population: &Population,
    individuals: impl IntoIterator<Item = &'a Individual>,
) -> String {
    let row = |one: &Individual| {
        let words = describe::words(&describe::changes(breeder, population, one), 2);
        let story =
            describe::origin(population, one) + if words.is_empty() { "" } else { ": " } + &words;
        let (star, name) = (if one.starred { '*' } else { ' ' }, one.genome.name().unwrap_or("-"));
        let line = format!(
            "{:>5}{star} {:>3}  {:<7} {name:<16} {story}",
            one.id,
            one.generation,
            one.genome.plan().name()
        );
        printable(line.trim_end()) + "\n"
    };
    format!(
        "   id  gen  plan    name             origin\n{}",
        individuals.into_iter().collect::<Vec<_>>().into_par_iter().map(row).collect::<String>()
    )
}

pub fn generation(breeder: &Breeder, population: &Population) -> String {
    format!(
        "Generation {}\n{}",
        population.current().generation,
        table(breeder, population, population.grid(population.current()))
    )
}

/// The individual that a `POP@ID` names.
pub fn individual(source: &Source) -> Result<(&Population, &Individual)> {
    match source {
        Source::Population(_, population, Some(id)) => Ok((population, population.get(*id)?)),
        Source::Population(path, ..) => {
            bail!("{0}: name one individual, as in {0}@1", path.display())
        }
        Source::Plant(..) => bail!(
            "a lone plant has no ancestors; name an individual of a population, as in garden.jsonl@20"
        ),
    }
}

pub fn show(source: &Source, json: bool, code: bool) -> String {
    if code {
        return source.plants().iter().map(|plant| plant.genome.to_code() + "\n").collect();
    }
    let breeder = &Breeder::default();
    match (source, individual(source)) {
        (_, Ok((population, one))) if json => individuals_json(breeder, population, [one]),
        (_, Ok((population, one))) => {
            table(breeder, population, [one]) + "\n" + &gene_values(&one.genome)
        }
        (Source::Population(_, population, _), _) if json => {
            individuals_json(breeder, population, population.grid(population.current()))
        }
        (Source::Population(_, population, _), _) => generation(breeder, population),
        (Source::Plant(genome, operator), _) if json => {
            entries_json(vec![Entry::lone(breeder, genome, *operator)])
        }
        (Source::Plant(genome, _), _) => gene_values(genome),
    }
}

fn gene_values(genome: &Genome) -> String {
    let name = printable(genome.name().unwrap_or("Unnamed"));
    let rows = genome.genes().filter(|(gene, value)| *value != gene.neutral);
    let rows = rows.map(|(gene, value)| {
        format!("  {:<20} {:<10} {}\n", gene.name, gene.show(value) + gene.unit, gene.label)
    });
    let table = genome
        .drivers()
        .map(|drivers| format!("  and a driver table of {} rows\n", drivers.rows().len()));
    let seeds: Vec<String> = genome.seeds().map(|(seed, _)| seed.to_string()).collect();
    format!(
        "{name}: plan {}, seed {}\n{}",
        genome.plan().name(),
        seeds.join(" blended with "),
        rows.chain(table).collect::<String>()
    )
}

pub fn lineage(source: &Source, json: bool) -> Result<String> {
    let (population, one) = individual(source)?;
    let ancestors = population.ancestry(one.id)?;
    let breeder = &Breeder::default();
    Ok(if json {
        individuals_json(breeder, population, ancestors)
    } else {
        table(breeder, population, ancestors)
    })
}

pub fn species(json: bool) -> String {
    #[derive(Serialize)]
    struct Row {
        name: &'static str,
        plan: &'static str,
        label: &'static str,
    }
    let row = |one: &'static species::Species| Row {
        name: one.name,
        plan: one.genome.plan().name(),
        label: one.genome.name().unwrap_or(one.name),
    };
    let rows: Vec<Row> = species::all().iter().map(row).collect();
    if json {
        to_json(&rows)
    } else {
        rows.iter().map(|row| format!("{:<18} {:<7} {}\n", row.name, row.plan, row.label)).collect()
    }
}

fn scale_name(gene: &Gene) -> &'static str {
    match gene.scale {
        Scale::Log => "log",
        Scale::Angle => "angle",
        Scale::Integer => "integer",
        Scale::Choice(_) => "choice",
        _ => "linear",
    }
}

fn range(gene: &Gene) -> String {
    match gene.scale {
        Scale::Choice(names) => names.join(", "),
        _ => format!("{} to {}{}", gene.range.0, gene.range.1, gene.unit),
    }
}

pub fn genes(Plans(plans): Plans, json: bool, markdown: bool) -> String {
    if markdown {
        return reference(&plans);
    }
    let genes = plans.iter().flat_map(|plan| plan.genes().iter().map(move |gene| (plan, gene)));
    if !json {
        let row = |(plan, gene): (&Plan, &Gene)| {
            format!(
                "{:<6} {:<8} {:<20} {:<16} {}: {}\n",
                plan.name(),
                gene.group.name(),
                gene.name,
                range(gene),
                gene.label,
                gene.help
            )
        };
        return genes.map(row).collect();
    }
    // By way of text, so that 0.8 is not widened to 0.800000011920929.
    let number = |value: f32| value.to_string().parse::<serde_json::Number>().ok();
    let row = |(plan, gene): (&Plan, &Gene)| {
        let choices = if let Scale::Choice(names) = gene.scale { Some(names) } else { None };
        serde_json::json!({
            "name": gene.name, "plan": plan.name(), "label": gene.label, "help": gene.help,
            "group": gene.group.name(), "unit": gene.unit, "scale": scale_name(gene),
            "range": [number(gene.range.0), number(gene.range.1)],
            "dice": [number(gene.dice.0), number(gene.dice.1)],
            "neutral": if choices.is_some() { gene.show(gene.neutral).into() } else { serde_json::json!(number(gene.neutral)) },
            "choices": choices,
        })
    };
    to_json(&genes.map(row).collect::<Vec<_>>())
}

/// The gene reference page. Genes that several of the plans share are listed once, at the end.
fn reference(plans: &[Plan]) -> String {
    let users = |gene: &Gene| -> Vec<&str> {
        let has = |plan: &&Plan| {
            plan.genes().iter().any(|other| {
                (other.name, other.part, other.help) == (gene.name, gene.part, gene.help)
            })
        };
        plans.iter().filter(has).map(|plan| plan.name()).collect()
    };
    // Plans have shape genes that are alike by chance, and these stay with their own.
    let is_shared = |gene: &Gene| {
        users(gene).len() > if gene.group == cultivar_genome::Group::Shape { 3 } else { 1 }
    };
    let section = |title: String, about: &str, genes: Vec<&Gene>| {
        let row = |gene: &&Gene| {
            let (name, group) = (gene.name, gene.group.name());
            format!(
                "| `{name}` | {} | {group} | {} | {} | {} |\n",
                gene.label,
                range(gene),
                gene.show(gene.neutral),
                gene.help
            )
        };
        let rows: String = genes.iter().map(row).collect();
        format!(
            "\n## {title}\n\n{about}.\n\n| Gene | Label | Group | Range | Neutral | What it does |\n|---|---|---|---|---|---|\n{rows}"
        )
    };
    let mut page = String::from(
        "# Gene reference\n\nThis page is the output of `cultivar genes --plan all --markdown`. A gene that a file leaves out takes its\nneutral value. A gene that counts things is bred in whole steps; a fraction grows the last one in part.\n",
    );
    for plan in plans {
        page += &section(
            plan.name().into(),
            plan.about(),
            plan.genes().iter().filter(|gene| !is_shared(gene)).collect(),
        );
    }
    let shared: Vec<&Gene> =
        plans.iter().take(1).flat_map(|plan| plan.genes()).filter(|gene| is_shared(gene)).collect();
    for genes in shared.chunk_by(|a, b| users(a) == users(b)) {
        let title = if genes[0].group.is_coat() { "The coat" } else { "Habit and wood" };
        page += &section(
            title.into(),
            &format!("Shared by {}", users(genes[0]).join(", ")),
            genes.to_vec(),
        );
    }
    page
}
