//! `new` and `breed`. Each prints the new generation once it is on disk.

use super::{
    args::{Breed, New},
    like, listing, load, notify, tell,
};
use crate::{
    likeness::Fit,
    source::{self, Source},
    species,
};
use anyhow::{Context, Result, ensure};
use cultivar_breeder::{Request, Stock, Strategy};
use cultivar_genome::{Dice, Locks, Plan};
use cultivar_population::{Event, Population, Store};
use std::borrow::Cow;

pub fn new(mut args: New) -> Result<String> {
    let (seed, plans) =
        (args.seed.unwrap_or_else(Dice::fresh_seed), args.plan.map(|plans| plans.0));
    let carries_genome = |file: &mut std::path::PathBuf| {
        source::is_picture(file) && Source::load(file.as_os_str(), &mut Vec::new()).is_ok()
    };
    if let Some(file) =
        args.like.like.take_if(|file| args.like.frame.is_none() && carries_genome(file))
    {
        tell(
            "warning",
            &format!(
                "{}: this picture carries its genome, so that plant is the founder",
                file.display()
            ),
        );
        args.from.push(file.into());
    }
    let breeder = species::breeder();
    let population = match like::target(&args.like)?.zip(args.like.like) {
        Some((target, file)) => {
            // Before the search, which takes seconds.
            ensure!(
                !args.population.exists(),
                "{}: it already exists, and a population is never overwritten",
                args.population.display()
            );
            let fit =
                Fit::first(target, plans.unwrap_or_else(|| Plan::all().collect()), args.size, seed);
            Population::fitted_to(like::cells(&fit, &file)?, fit.target)?
        }
        None => {
            let (mut genomes, plans) = (Vec::new(), plans.unwrap_or(vec![Plan::default()]));
            for spec in &args.from {
                genomes.extend(load(spec)?.plants().into_iter().map(|plant| plant.genome));
            }
            let stock = match (genomes.is_empty(), args.random) {
                (false, _) => Stock::Genomes(genomes),
                (true, true) => Stock::Dice(plans),
                (true, false) => Stock::Species(plans),
            };
            breeder
                .found(&stock, args.size, seed)
                .with_context(|| args.population.display().to_string())?
        }
    };
    let store = Store::create(&args.population, population)?;
    Ok(listing::generation(&breeder, store.population()))
}

pub fn breed(args: Breed) -> Result<String> {
    let mut request = Request::new(&args.pick, args.seed.unwrap_or_else(Dice::fresh_seed));
    request.locks = Locks::parse(args.lock.iter().map(String::as_str)).context("--lock")?;
    (request.strength, request.strategy, request.toward) =
        (args.strength, args.strategy, args.toward);
    let given = like::target(&args.like)?;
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
    let parents = &population.current().parents;
    // "None of these", said of plants that came from a picture, asks for others like it.
    let is_refusal = request.picks.is_empty()
        && parents.is_empty()
        && request.toward.is_empty()
        && request.strategy == Strategy::Guided;
    events.push(match given.or_else(|| population.target().filter(|_| is_refusal).cloned()) {
        Some(target) => {
            if request.picks.is_empty() {
                request.picks.clone_from(parents);
            }
            ensure!(
                !request.picks.is_empty() || args.lock.is_empty(),
                "{}: --lock keeps a parent's genes, so pick one",
                named()
            );
            let fit = Fit::next(&population, target, request).with_context(named)?;
            fit.event(
                &population,
                like::cells(&fit, args.like.like.as_ref().unwrap_or(&args.population))?,
            )
        }
        None => breeder.breed(&population, &request).with_context(named)?,
    });
    for event in events {
        store.record(event).context("the generation was not saved")?;
    }
    Ok(listing::generation(&breeder, store.population()))
}
