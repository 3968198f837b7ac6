//! What the benchmarks share.
#![allow(dead_code, reason = "each benchmark uses its own part")]

#[path = "../../tests/cultivar/support/eye.rs"]
pub mod eye;
#[path = "../../tests/cultivar/support/litter.rs"]
pub mod litter;
#[path = "../../tests/cultivar/support/outline.rs"]
pub mod outline;
#[path = "../../tests/cultivar/support/ruler.rs"]
pub mod ruler;

use cultivar_genome::{Dice, Genome, Locks};
use cultivar_population::{Breeding, Cell, Operator, Population};
use std::{hint::black_box, time::Instant};

/// The program's own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Milliseconds for one call.
pub fn once<T>(work: impl FnOnce() -> T) -> (f32, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f32() * 1000.0, result)
}

/// The median of `runs` calls, in milliseconds, after one to warm up.
pub fn time<T>(runs: usize, mut work: impl FnMut() -> T) -> f32 {
    work();
    eye::median((0..runs).map(|_| once(&mut work).0))
}

/// The median milliseconds of each job. They take turns, so that a busy moment hits all alike.
pub fn time_each<const N: usize>(runs: usize, mut jobs: [&mut dyn FnMut(); N]) -> [f32; N] {
    let rounds: Vec<[f32; N]> =
        (0..=runs).map(|_| jobs.each_mut().map(|job| once(job).0)).collect();
    std::array::from_fn(|job| eye::median(rounds[1..].iter().map(|round| round[job])))
}

/// The median, and the range in brackets.
pub fn spread(figures: impl IntoIterator<Item = f32>) -> String {
    let mut all: Vec<f32> = figures.into_iter().collect();
    all.sort_by(f32::total_cmp);
    format!("{:.2} ({:.2} to {:.2})", eye::median(all.clone()), all[0], all[all.len() - 1])
}

/// Times two exports of each species that the command line names, or of all.
pub fn exports_beside(flags: &str, picture_flags: &str) {
    let named: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (folder, mut ratios) = (tempfile::tempdir().expect("a folder"), Vec::new());
    for name in cultivar::species::all().iter().map(|species| species.name) {
        if !named.is_empty() && !named.iter().any(|wanted| wanted == name) {
            continue;
        }
        let export = |flags: &str| {
            let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_cultivar"));
            command.args(["export", name]).args(flags.split(' ')).current_dir(&folder);
            assert!(command.output().expect("it runs").status.success());
        };
        let [own, picture] = time_each(3, [&mut || export(flags), &mut || export(picture_flags)]);
        println!("{name:<18}{own:>6.0} ms, picture{picture:>6.0} ms:{:>5.2}", own / picture);
        ratios.push(own / picture);
    }
    println!("its time over the picture's: {}", spread(ratios));
}

pub fn species(name: &str) -> Genome {
    cultivar::species::named(name).expect("a built-in species").clone()
}

/// A population of sixteen a generation, bred by gentle mutation from the first cell.
pub fn long_history(generations: usize) -> Population {
    let (oak, mut dice) = (species("birch"), Dice::new(1));
    let mut mutant = |parents: &[u32]| {
        Cell::new(oak.mutate(0.4, &Locks::default(), &mut dice), Operator::Mutation, parents)
    };
    let mut population =
        Population::new((0..16).map(|_| mutant(&[])).collect()).expect("a valid grid");
    for _ in 1..generations {
        let step = population.current();
        let pick = step.grid[1];
        let cells =
            std::iter::once(Cell::kept(pick)).chain((1..16).map(|_| mutant(&[pick]))).collect();
        let event = population.generation(
            step.number,
            &[pick],
            Breeding::new("plain", 0.4, std::iter::empty(), 1),
            cells,
        );
        population.apply(event).expect("a valid generation");
    }
    population
}

/// A figure from the kernel's account of this process, such as `VmRSS`, in MB. Linux only.
pub fn memory_mb(field: &str) -> f32 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.split_whitespace().nth(1)?.parse::<f32>().ok());
    kilobytes.map_or(f32::NAN, |kilobytes| kilobytes / 1024.0)
}
