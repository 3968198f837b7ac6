//! `new` and `breed`. Each prints the new generation once it is on disk.

use super::{
    args::{Breed, New},
    listing, load, notify,
};
use crate::species;
use anyhow::{Context, Result};
use cultivar_breeder::{Request, Stock};
use cultivar_genome::{Dice, Locks};
use cultivar_population::Store;

pub fn new(args: New) -> Result<String> {
    let mut genomes = Vec::new();
    for spec in &args.from {
        genomes.extend(load(spec)?.plants().into_iter().map(|plant| plant.genome));
    }
    let stock = match (genomes.is_empty(), args.random) {
        (false, _) => Stock::Genomes(genomes),
        (true, true) => Stock::Dice(args.plan.0),
        (true, false) => Stock::Species(args.plan.0),
    };
    let population =
        species::breeder().found(&stock, args.size, args.seed.unwrap_or_else(Dice::fresh_seed));
    let store = Store::create(
        &args.population,
        population.with_context(|| args.population.display().to_string())?,
    )?;
    Ok(listing::generation(store.population()))
}

pub fn breed(args: Breed) -> Result<String> {
    let mut request = Request::new(&args.pick, args.seed.unwrap_or_else(Dice::fresh_seed));
    request.locks = Locks::parse(args.lock.iter().map(String::as_str)).context("--lock")?;
    (request.strength, request.strategy) = (args.strength, args.strategy);
    let (mut store, notices) = Store::open(&args.population)?;
    notify(&notices);
    let event = species::breeder()
        .breed(store.population(), &request)
        .with_context(|| args.population.display().to_string())?;
    store.record(event).context("the generation was not saved")?;
    Ok(listing::generation(store.population()))
}
