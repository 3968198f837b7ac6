//! `new` and `breed`. Each prints the new generation once it is on disk.

use super::{
    args::{Breed, New},
    listing, load, notify,
};
use crate::species;
use anyhow::{Context, Result};
use cultivar_breeder::{Request, Stock};
use cultivar_genome::{Dice, Locks};
use cultivar_population::{Event, Store};
use std::borrow::Cow;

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
    let breeder = species::breeder();
    let population = breeder.found(&stock, args.size, args.seed.unwrap_or_else(Dice::fresh_seed));
    let store = Store::create(
        &args.population,
        population.with_context(|| args.population.display().to_string())?,
    )?;
    Ok(listing::generation(&breeder, store.population()))
}

pub fn breed(args: Breed) -> Result<String> {
    let mut request = Request::new(&args.pick, args.seed.unwrap_or_else(Dice::fresh_seed));
    request.locks = Locks::parse(args.lock.iter().map(String::as_str)).context("--lock")?;
    (request.strength, request.strategy, request.toward) =
        (args.strength, args.strategy, args.toward);
    let (mut store, notices) = Store::open(&args.population)?;
    notify(&notices);
    let (breeder, named) = (species::breeder(), || args.population.display().to_string());
    // Forgetting is tried on a copy, so that a request that fails leaves the file as it was.
    let (mut population, mut events) = (Cow::Borrowed(store.population()), Vec::new());
    if args.forget {
        let event =
            Event::forget(population.step_showing(&request.picks).with_context(named)?.number);
        population.to_mut().apply(event.clone())?;
        events.push(event);
    }
    events.push(breeder.breed(&population, &request).with_context(named)?);
    for event in events {
        store.record(event).context("the generation was not saved")?;
    }
    Ok(listing::generation(&breeder, store.population()))
}
