//! How near `new --like` comes to pictures, and how soon. Give it a folder that has the folders `cutout`,
//! `clipart`, `photo`, `sketch` and `as-saved`, or any of them; it also makes pictures of our own plants.
//!
//! `cargo bench --bench likeness -- [FOLDER] [--seed N] [--only GROUP]`

mod support;

use cultivar_breeder::{Request, Stock};
use cultivar_genome::{Genome, Plan};
use cultivar_likeness::{Finding, Search};
use cultivar_population::Population;
use cultivar_render::Backdrop;
use image::{RgbaImage, imageops};
use rayon::prelude::*;
use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};
use support::{
    eye, once,
    outline::{self, Outline},
    species, spread,
};

const OWN: [&str; 8] =
    ["oak", "birch", "spruce", "cherry", "poplar", "acacia", "willow", "staghorn"];
const TILE: u32 = 256;

struct Case {
    group: &'static str,
    file: PathBuf,
    /// The tree alone, where that is known.
    truth: Option<RgbaImage>,
}

struct Result {
    group: &'static str,
    /// Of the outline, and in the crown's colour.
    likeness: Option<(f32, f32)>,
    /// The overlap of the species that overlaps most.
    nearest: Option<f32>,
    is_leafy: bool,
    /// To the first grid and to the last, in milliseconds.
    times: [f32; 2],
}

fn flag(name: &str) -> Option<String> {
    std::env::args().skip_while(|word| word != name).nth(1)
}

fn main() {
    let folder = std::env::args().nth(1).filter(|word| !word.starts_with('-'));
    let folder = folder
        .map_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/pictures"), PathBuf::from);
    let (seed, out) = (
        flag("--seed").unwrap_or("1".into()),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("likeness"),
    );
    let _ = std::fs::remove_dir_all(&out);
    std::fs::create_dir_all(&out).expect("a folder");
    let mut cases: Vec<Case> = ["cutout", "clipart", "photo", "sketch"]
        .into_iter()
        .flat_map(|group| given(&folder, group))
        .chain(own(&out))
        .collect();
    cases.retain(|case| flag("--only").is_none_or(|only| case.group.contains(&only)));
    cases.retain(|case| {
        let found =
            cultivar_likeness::read(&case.file, None).and_then(|target| Finding::of(&target));
        found.inspect_err(|error| println!("{}: LEFT OUT, as {error}", case.file.display())).is_ok()
    });
    let (mut sheet, mut clicks) = (
        RgbaImage::from_pixel(
            8 * TILE,
            TILE * cases.len().div_ceil(4) as u32,
            [247, 244, 236, 255].into(),
        ),
        Vec::new(),
    );
    let founders = cultivar::species::all().iter().filter(|one| one.is_founder);
    let founders: Vec<(Genome, Outline)> = founders
        .map(|one| (one.genome.clone(), Outline::of(&outline::cut_out(&one.genome))))
        .collect();
    let mut results = Vec::new();
    for (case, place) in cases.iter().zip(0_u32..) {
        let (result, pair) = run(case, &founders, &seed, &out);
        for (picture, column) in pair.iter().zip(2 * (place % 4)..) {
            let small = image::DynamicImage::from(picture.clone()).thumbnail(TILE, TILE);
            imageops::overlay(
                &mut sheet,
                &small,
                i64::from(column * TILE),
                i64::from(place / 4 * TILE),
            );
        }
        // Clicks are timed between the pictures, so that a busy spell hits both alike.
        clicks.push(click_ms(u64::from(place)));
        results.push(result);
    }
    sheet.save(out.join("sheet.png")).expect("a sheet");
    report(&results, eye::median(clicks));
    as_saved(&folder);
    println!("each picture is beside its best plant in {}", out.join("sheet.png").display());
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    files.sort();
    files
}

fn given(folder: &Path, group: &'static str) -> Vec<Case> {
    let case = |file: PathBuf| {
        let picture = image::open(&file).expect("a picture").into_rgba8();
        Case {
            group,
            file,
            truth: Some(picture).filter(|picture| picture.pixels().any(|pixel| pixel[3] == 0)),
        }
    };
    files_in(&folder.join(group)).into_iter().map(case).collect()
}

/// Pictures on paper, with no genome: of species, of what five random picks breed from them, of
/// species with another seed, and of dice rolls.
fn own(out: &Path) -> Vec<Case> {
    let breeder = cultivar::species::breeder();
    let bred = |name: &str| {
        let mut population =
            breeder.found(&Stock::Genomes(vec![species(name)]), 16, 1).expect("a grid");
        for round in 1..5 {
            let request = Request::new(&[population.current().grid[3 * round]], round as u64);
            population
                .apply(breeder.breed(&population, &request).expect("a generation"))
                .expect("a valid event");
        }
        population.individuals().last().expect("a child").genome.clone()
    };
    let rolled = breeder.found(&Stock::Dice(vec![Plan::default()]), OWN.len(), 1).expect("a grid");
    let groups: [(&str, Vec<Genome>); 4] = [
        ("own species", OWN.map(species).into()),
        ("own bred", OWN.map(bred).into()),
        ("own reseeded", OWN.map(|name| species(name).with_seed(77)).into()),
        ("own dice", rolled.individuals().iter().map(|one| one.genome.clone()).collect()),
    ];
    let case = |group: &'static str, genome: &Genome, number: usize| {
        let (file, picture) = (
            out.join(format!("{group} {number}.png")),
            eye::picture(genome, 1024, Backdrop::PAPER),
        );
        image::save_buffer(
            &file,
            picture.pixels().as_flattened(),
            1024,
            1024,
            image::ColorType::Rgba8,
        )
        .expect("a file");
        Case { group, file, truth: Some(outline::cut_out(genome)) }
    };
    groups
        .iter()
        .flat_map(|(group, genomes)| {
            genomes.iter().zip(1..).map(|(genome, number)| case(group, genome, number))
        })
        .collect()
}

fn draw_all<'a>(genomes: impl Iterator<Item = &'a Genome> + Send) {
    genomes
        .par_bridge()
        .for_each(|genome| _ = std::hint::black_box(eye::picture(genome, 256, Backdrop::PAPER)));
}

fn draw_grid(population: &Population) {
    draw_all(population.grid(population.current()).map(|one| &one.genome));
}

/// From a pick to its sixteen thumbnails, with their words. It is the third of a line, as the first is slower.
fn click_ms(seed: u64) -> f32 {
    let breeder = cultivar::species::breeder();
    let mut population =
        breeder.found(&Stock::Species(vec![Plan::default()]), 16, seed).expect("a grid");
    let mut click = |round: usize| {
        let pick = population.current().grid[(seed as usize + 5 * round) % 16];
        let event = breeder.breed(&population, &Request::new(&[pick], seed));
        population.apply(event.expect("a generation")).expect("a valid event");
        let parent = &population.get(pick).expect("the pick").genome;
        population
            .grid(population.current())
            .for_each(|child| _ = breeder.changes(parent, &child.genome, &[]));
        draw_grid(&population);
    };
    [0, 1, 2].map(|round| once(|| click(round)).0)[2]
}

/// With the picture and its best plant. Both times start at the file, and end with sixteen thumbnails.
fn run(
    case: &Case,
    founders: &[(Genome, Outline)],
    seed: &str,
    out: &Path,
) -> (Result, [RgbaImage; 2]) {
    let nearest = case
        .truth
        .as_ref()
        .map(Outline::of)
        .map(|truth| founders.iter().map(|(_, own)| own.overlap(&truth)).fold(0.0, f32::max));
    let founders: Vec<Genome> = founders.iter().map(|(genome, _)| genome.clone()).collect();
    let (first_ms, ()) = once(|| {
        let found = Finding::of(&cultivar_likeness::read(&case.file, None).expect("a picture"))
            .expect("a tree");
        draw_all(
            Search::new(&found, &founders, 16, 1)
                .expect("a search")
                .grid()
                .iter()
                .map(|plant| &plant.genome),
        );
    });
    let name = case.file.file_stem().unwrap_or_default().to_string_lossy();
    let (last_ms, population) = once(|| {
        let (mut command, file) =
            (Command::new(env!("CARGO_BIN_EXE_cultivar")), out.join(format!("{name}.jsonl")));
        command.arg("new").arg(&file).args(["--seed", seed, "--like"]).arg(&case.file);
        assert!(command.stdout(Stdio::null()).status().expect("it runs").success());
        let (population, _) = cultivar_population::read(&file).expect("a population");
        draw_grid(&population);
        population
    });
    let best = &population.individuals()[0].genome;
    let plant = outline::cut_out(best);
    let likeness = case
        .truth
        .as_ref()
        .map(|truth| (outline::overlap(truth, &plant), outline::colour_gap(truth, &plant)));
    let figures = likeness
        .map(|(overlap, colour)| format!("overlap {overlap:.3}, colour within {colour:.1}"));
    println!("{name:<24}{first_ms:>6.0} ms{last_ms:>7.0} ms  {}", figures.unwrap_or_default());
    let is_leafy = best.get("leaves").is_some_and(|leaves| leaves > 0.0);
    let picture = image::open(&case.file).expect("a picture").into_rgba8();
    (
        Result { group: case.group, likeness, nearest, is_leafy, times: [first_ms, last_ms] },
        [picture, plant],
    )
}

fn report(results: &[Result], click_ms: f32) {
    let line = |title: &str, is_in: &dyn Fn(&Result) -> bool| {
        let (overlaps, colours): (Vec<f32>, Vec<f32>) = results
            .iter()
            .filter(|result| is_in(result))
            .filter_map(|result| result.likeness)
            .unzip();
        if !overlaps.is_empty() {
            println!(
                "{title}, {} pictures: overlap {} [{:.3}], colour within {}; the nearest species {}",
                overlaps.len(),
                spread(overlaps.clone()),
                eye::median(overlaps),
                spread(colours),
                spread(
                    results
                        .iter()
                        .filter(|result| is_in(result))
                        .filter_map(|result| result.nearest)
                )
            );
        }
    };
    let is_own = |result: &Result| result.group.starts_with("own");
    line("leafy cut-outs and clip art", &|result| !is_own(result) && result.is_leafy);
    line("bare ones", &|result| !is_own(result) && !result.is_leafy);
    line("our own plants", &is_own);
    for group in ["own species", "own bred", "own reseeded", "own dice"] {
        line(group, &|result| result.group == group);
    }
    for (index, grid) in ["first", "last"].into_iter().enumerate() {
        let times = || results.iter().map(move |result| result.times[index]);
        println!(
            "the {grid} grid: {} s, or {} clicks of {click_ms:.0} ms",
            spread(times().map(|ms| ms / 1000.0)),
            spread(times().map(|ms| ms / click_ms))
        );
    }
}

/// Each is named for the photo that it is a copy of, and a dash.
fn as_saved(folder: &Path) {
    let outline = |file: &Path| {
        Finding::of(&cultivar_likeness::read(file, None).expect("a picture"))
            .expect("a tree")
            .outline()
    };
    for copy in files_in(&folder.join("as-saved")) {
        let name = copy.file_stem().unwrap_or_default().to_string_lossy();
        let original = folder.join(format!(
            "photo/{}.jpg",
            name.rsplit_once('-').map_or(&*name, |(photo, _)| photo)
        ));
        println!(
            "{name}: its outline overlaps its original's by {:.3}",
            outline(&copy).overlap(&outline(&original))
        );
    }
}
