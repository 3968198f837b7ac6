//! The words for how plants differ: that they are true, and that a litter can be asked for one.

use crate::support::{
    ONE_OF_EACH_PLAN, Sandbox, breed, eye, from, ids, litter_of,
    ruler::{Figure, Outline, Wish},
    species,
};
use cultivar_breeder::{Breeder, Error, History, Request, Stock, Trait};
use cultivar_genome::{Genome, Plan};
use cultivar_population::{Event, Population};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

fn named(name: &str) -> Trait {
    Trait::named(name).unwrap()
}

/// A figure from a plant's pixels that a word says has grown, where there is a plain one.
fn by_pixels(word: &str, genome: &Genome) -> Option<f32> {
    let figure = || Figure::of(genome, 96);
    let colour = |weights: [f32; 3]| eye::tint(genome, 48, weights);
    let top = || figure().width_between(0.88, 1.0) / figure().width();
    Some(match word {
        "wider" => figure().width(),
        "narrower" => -figure().width(),
        "stouter" | "swollen" => Figure::bare(genome, 160).girth(),
        "slimmer" => -Figure::bare(genome, 160).girth(),
        "taller-trunk" => figure().height_of(0.2),
        "leaning" | "windswept" => figure().offset(),
        "flat-topped" => top(),
        "pointed" => -top(),
        "vase" => figure().height_of(0.5),
        "red" | "orange" => colour([1.0, -1.0, 0.0]),
        "golden" => colour([0.5, 0.5, -1.0]),
        "darker" => -colour([0.3, 0.6, 0.1]),
        "paler" => colour([0.3, 0.6, 0.1]),
        _ => return None,
    })
}

#[test]
fn every_tile_has_words_and_its_picture_bears_them_out() {
    let breeder = cultivar::species::breeder();
    let stocks = [Stock::Species(vec![Plan::default()]), Stock::Dice(vec![Plan::default()])];
    let mut tally: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    for founders in stocks.iter().map(|stock| breeder.found(stock, 16, 3).unwrap()) {
        let judge = |parent: &cultivar_population::Individual| {
            let (mut captions, mut verdicts) = (HashSet::new(), Vec::new());
            for child in breed(&breeder, &mut founders.clone(), &[parent.id], |_| {}) {
                let changes = breeder.changes(&parent.genome, &child, &[]);
                assert!(!changes.is_empty(), "a child of {} has no words", parent.id);
                captions.insert(changes.iter().take(2).map(|it| it.toward).collect::<Vec<_>>());
                for word in changes.iter().take(2).map(|change| change.toward.name()) {
                    let figures = by_pixels(word, &parent.genome).zip(by_pixels(word, &child));
                    verdicts.extend(figures.map(|(before, after)| (word, after > before)));
                }
            }
            assert!(captions.len() >= 13, "the litter of {}: {captions:?}", parent.id);
            verdicts
        };
        let verdicts: Vec<_> = founders.individuals().par_iter().flat_map_iter(judge).collect();
        for (word, is_true) in verdicts {
            tally.entry(word).or_default()[usize::from(is_true)] += 1;
        }
    }
    println!("[false, true] by pixels: {tally:?}");
    let [wrong, right] = [0, 1].map(|at| tally.values().map(|counts| counts[at]).sum::<usize>());
    assert!(right > 300 && wrong * 19 <= right, "{tally:?}");
    assert!(tally.values().all(|[wrong, right]| wrong * 4 <= *right + 4), "{tally:?}");
}

#[test]
fn a_litter_that_is_asked_for_a_trait_all_goes_that_way_by_different_amounts() {
    let cases = [
        ("oak", "narrower"),
        ("spruce", "wider"),
        ("birch", "stouter"),
        ("pine", "windswept"),
        ("fan-tree", "leaning"),
        ("red-coral", "wider"),
    ];
    cases.par_iter().for_each(|(name, word)| {
        let parent = species(name);
        let children = litter_of(&parent, |request| {
            request.toward = vec![named(word)];
        });
        let own = by_pixels(word, &parent).unwrap();
        let mut gains: Vec<f32> =
            children.iter().map(|child| by_pixels(word, child).unwrap() - own).collect();
        gains.sort_by(f32::total_cmp);
        assert!(gains[0] > 0.0 && gains[14] > 1.5 * gains[0], "{name} {word}: {gains:?}");
        let outlines: Vec<Outline> = children.iter().map(Outline::of).collect();
        let overlap = eye::median(outlines.array_windows().map(|[a, b]| a.overlap(b)));
        assert!(overlap < 0.8, "{name} {word}: siblings overlap by {overlap}");
    });
}

#[test]
fn narrower_does_not_mean_bald() {
    let cover = |genome: &Genome| {
        let figure = Figure::of(genome, 128);
        figure.ink() / figure.width()
    };
    for parent in ["spruce", "oak", "birch"].map(species) {
        let children = litter_of(&parent, |request| {
            request.toward = vec![named("narrower")];
        });
        let least = children.iter().map(cover).fold(f32::MAX, f32::min) / cover(&parent);
        assert!(least > 0.75, "{:?}: {least}", parent.name());
    }
}

#[test]
fn every_trait_of_a_plan_can_be_bred_toward() {
    let breeder = Breeder::default();
    let cases: Vec<(Genome, Trait)> = ONE_OF_EACH_PLAN
        .map(species)
        .iter()
        .flat_map(|genome| {
            Trait::all().filter(|one| one.suits(genome.plan())).map(|one| (genome.clone(), one))
        })
        .collect();
    let step = |parent: &Genome, one: Trait| {
        let mut population = breeder.found(&Stock::Genomes(vec![parent.clone()]), 1, 1).unwrap();
        let mut request = Request::new(&[1], 1);
        (request.toward, request.size) = (vec![one], Some(2));
        match breeder.breed(&population, &request) {
            Err(Error::AtLimit { .. }) => return None,
            event => population.apply(event.unwrap()).unwrap(),
        }
        let child = population.get(2).unwrap().genome.clone();
        let changes = breeder.changes(parent, &child, &[one]);
        changes.first().is_some_and(|change| change.toward == one).then_some(child)
    };
    // A plant that is at one end of a trait, such as "upright", is first bred away from it.
    let is_reached = |(genome, one): &&(Genome, Trait)| {
        let leafy = step(genome, named("in-leaf")).unwrap_or_else(|| genome.clone());
        let others = Trait::all().filter(|other| other.opposes(*one));
        let turned = others.filter_map(|other| step(&leafy, other));
        [genome.clone(), leafy.clone()]
            .into_iter()
            .chain(turned)
            .any(|it| step(&it, *one).is_some())
    };
    let missed: Vec<_> = cases
        .par_iter()
        .filter(|case| !is_reached(case))
        .map(|(genome, one)| (genome.plan().name(), one))
        .collect();
    assert!(cases.len() > 150 && missed.is_empty(), "{missed:?}");
}

/// Breeds from whichever plant in the grid best grants a wish, and gives how well it does.
fn pick_for(wish: Wish, breeder: &Breeder, population: &mut Population) -> f32 {
    let grid = population.grid(population.current());
    let scores = grid.map(|one| (wish.score(&one.genome), one.id));
    let (score, pick) = scores.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    breed(breeder, population, &[pick], |_| {});
    score
}

#[test]
fn one_wish_is_granted_in_three_clicks() {
    let cases = Wish::ALL.iter().flat_map(|wish| ["oak", "spruce", "willow"].map(|it| (wish, it)));
    cases.collect::<Vec<_>>().par_iter().for_each(|(wish, name)| {
        let (breeder, mut population) = (Breeder::default(), from(&[species(name)]));
        let third = [(); 3].map(|()| pick_for(**wish, &breeder, &mut population))[2];
        let gain = third - wish.score(&species(name));
        assert!(gain >= 1.0, "{name} {wish:?}: {gain}");
    });
}

#[test]
fn what_is_picked_is_learned_and_can_be_forgotten() {
    let (breeder, mut population) = (Breeder::default(), from(&[species("cypress")]));
    let likes = |population: &Population| breeder.likes(&History::new(population));
    assert_eq!(likes(&population), []);
    for _ in 0..2 {
        pick_for(Wish::Wide, &breeder, &mut population);
    }
    let liked = likes(&population);
    assert!(liked.contains(&named("wider")), "{liked:?}");

    let pick = population.current().parents[0];
    let litter = |population: &Population, learns: bool| {
        breed(&breeder, &mut population.clone(), &[pick], |request| request.learns = learns)
    };
    let learned = litter(&population, true);
    assert!(learned != litter(&population, false));

    population.apply(Event::forget(population.current().number)).unwrap();
    assert!(History::new(&population).is_empty() && litter(&population, true) != learned);
}

#[test]
fn the_command_line_lists_traits_breeds_toward_them_and_says_what_changed() {
    let sandbox = Sandbox::new();
    let names = |plan: &str| {
        let rows = sandbox.json(&format!("traits --plan {plan} --json"));
        let name = |row: &serde_json::Value| row["name"].as_str().unwrap().to_owned();
        rows.as_array().unwrap().iter().map(name).collect::<Vec<_>>()
    };
    let (tree, torus, table) = (names("tree"), names("torus"), sandbox.ok("traits"));
    assert!(tree.contains(&"weeping".into()) && !tree.contains(&"lobed".into()));
    assert!(torus.contains(&"lobed".into()) && !torus.contains(&"weeping".into()));
    assert!(table.lines().count() == tree.len() && tree.iter().all(|name| table.contains(name)));

    sandbox.ok("new pop.jsonl --from oak --from torus --size 6 --seed 1");
    let table = sandbox.ok("breed pop.jsonl --pick 1 --toward Narrower --toward 'taller trunk'");
    assert_eq!(table.lines().filter(|line| line.contains("narrower")).count(), 5, "{table}");
    let listing = sandbox.json("show pop.jsonl --json");
    assert_eq!(ids(&listing), [1, 7, 8, 9, 10, 11]);
    let (parent, children) = listing["individuals"].as_array().unwrap().split_first().unwrap();
    assert_eq!(parent["changes"], serde_json::json!([]));
    for child in children {
        let gain = |of: &str| {
            child["traits"][of].as_f64().unwrap() - parent["traits"][of].as_f64().unwrap()
        };
        assert!(gain("width") < 0.0 && gain("trunk") > 0.0, "{}", child["traits"]);
        let changes = &child["changes"].as_array().unwrap()[..2];
        assert!(changes.contains(&"narrower".into()) && changes.contains(&"taller-trunk".into()));
    }
    assert_eq!(sandbox.json("show oak --json")["individuals"][0]["traits"], parent["traits"]);

    let refusals: [(&str, i32, &[&str]); 7] = [
        ("--pick 1 --toward widr", 2, &["widr", "wider"]),
        ("--pick 2 --toward weeping", 1, &["pop.jsonl", "torus", "weeping"]),
        ("--pick 1 --toward wider,narrower", 1, &["both", "wider", "narrower"]),
        ("--pick 1 --toward wider --strategy plain", 1, &["guided"]),
        ("--pick 1 --toward red --lock colour", 1, &["no further", "locked"]),
        ("--pick 1 --toward fewer-trunks", 1, &["no further", "fewer-trunks"]),
        ("--pick 99 --forget", 1, &["99"]),
    ];
    for (flags, code, mentions) in refusals {
        sandbox.refuses(&format!("breed pop.jsonl {flags}"), code, mentions);
    }
}
