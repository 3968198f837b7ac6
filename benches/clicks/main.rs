//! How many clicks simulated users need, and how long one click takes.
//!
//! - `--targets N` sets how many targets the steady user has, in place of 40. The others have a
//!   share of them.
//! - `--only TEXT` runs the rows whose label holds that text.
//! - `--pictures FOLDER` is where the PNG cut-outs are.
//! - `--tuning` uses other targets than the reported ones.
//! - `--sweep` tries plain breeding at several strengths, in place of the best one known.

mod curves;
#[path = "../support/mod.rs"]
mod support;
mod targets;
mod users;

use cultivar_breeder::{Breeder, Request, Stock};
use cultivar_genome::Plan;
use cultivar_render::Backdrop;
use curves::{Curves, with_interval};
use rayon::prelude::*;
use support::{
    eye::{self, Glance, median},
    litter::Variety,
    ruler::Wish,
};
use users::{Arm, CLICKS, User};

const PLAIN_STRENGTHS: [f32; 4] = [0.3, 0.4, 0.5, 0.7];
/// Each user, with the strength at which plain breeding does best for them, and their targets for
/// every hundred of the steady user's.
const USERS: [(User, f32, usize); 6] = [
    (User::Steady, 0.5, 100),
    (User::Noisy, 0.4, 40),
    (User::ShapeOnly, 0.4, 40),
    (User::ColourOnly, 0.4, 40),
    (User::Fickle, 0.5, 40),
    (User::CutOut, 0.5, 20),
];
/// The same, for each wish.
const WISHERS: usize = 40;

struct Run {
    breeder: Breeder,
    cut_outs: Vec<Glance>,
    targets: usize,
    first_seed: u64,
    only: String,
    sweeps: bool,
}

impl Run {
    /// `None` if `--only` leaves this row out.
    fn each<T: Send>(
        &self,
        label: &str,
        share: usize,
        session: impl Fn(u64) -> T + Sync + Send,
    ) -> Option<Vec<T>> {
        let seeds = self.first_seed..self.first_seed + (self.targets * share).div_ceil(100) as u64;
        label.contains(&self.only).then(|| seeds.into_par_iter().map(session).collect())
    }

    fn curves(&self, user: User, arm: Arm, share: usize) -> Option<Curves> {
        let label = format!("{user:?} {arm:?}");
        let session = |seed: u64| user.session(&self.breeder, arm, seed, &self.cut_outs);
        let curves = Curves(self.each(&label, share, session)?);
        println!("{label:<22}{}", curves.row());
        Some(curves)
    }

    fn user(&self, user: User, best_strength: f32, share: usize) {
        let strengths = if self.sweeps { &PLAIN_STRENGTHS[..] } else { &[best_strength] };
        let end = |curves: &Curves| median(curves.0.iter().map(|session| session[CLICKS - 1]));
        let plain =
            strengths.iter().filter_map(|strength| self.curves(user, Arm::Plain(*strength), share));
        let plain = plain.min_by(|a, b| end(a).total_cmp(&end(b)));
        let filtered = (user == User::Steady).then_some((Arm::Filtered, share / 4));
        for (arm, share) in filtered.into_iter().chain([(Arm::Guided, share)]) {
            let Some((own, plain)) = self.curves(user, arm, share).zip(plain.as_ref()) else {
                continue;
            };
            let count = own.0.len();
            println!(
                "  {arm:?}, {count} targets: {} clicks for what plain gives in {CLICKS}; it ends at {} of plain's distance",
                with_interval(count, 0, |some| own.clicks_to(plain.after(CLICKS, some), some)),
                with_interval(count, 2, |some| own.after(CLICKS, some) / plain.after(CLICKS, some)),
            );
        }
    }

    fn litters(&self, plan: Plan, stock: fn(Vec<Plan>) -> Stock, name: &str) {
        let label = format!("Litters {plan:?} {name}");
        if label.contains(&self.only) {
            let parents = (self.targets / 10).clamp(1, 64);
            let [subtle, usual, wild] = [0.1, Request::DEFAULT_STRENGTH, 1.0].map(|strength| {
                Variety::of(&self.breeder, &stock(vec![plan]), parents, strength, self.first_seed)
            });
            println!(
                "{label:<24}overlap with the parent {:.2} at 0.1, {:.2} by default, {:.2} at 1; by default {:.2} between siblings, {:.0}% keep its colours, {:.1}% are flawed",
                subtle.parent_overlap,
                usual.parent_overlap,
                wild.parent_overlap,
                usual.sibling_overlap,
                100.0 * usual.same_colours,
                100.0 * usual.flawed,
            );
        }
    }

    fn wish(&self, wish: Wish, arm: Arm) {
        let label = format!("Wish {wish:?} {arm:?}");
        let session = |seed: u64| users::granted(&self.breeder, wish, arm, seed);
        let Some(granted) = self.each(&label, WISHERS, session) else { return };
        let percent = |litter: usize| {
            with_interval(granted.len(), 0, |some| {
                100.0 * some.iter().filter(|one| granted[**one][litter]).count() as f32
                    / some.len() as f32
            })
        };
        let [first, second, third] = [0, 1, 2].map(percent);
        println!(
            "{label:<26}% of {} granted by litter 1: {first}, 2: {second}, 3: {third}",
            granted.len()
        );
    }
}

/// Times clicks with no work done ahead, against drawing the sixteen thumbnails that each gives.
fn click_to_grid() {
    let (breeder, mut times) = (cultivar::species::breeder(), Vec::new());
    for seed in 0..8 {
        let mut population = users::first_grid(&breeder, seed);
        for click in 0..6 {
            let request =
                Request::new(&[population.current().grid[(seed as usize + 5 * click) % 16]], seed);
            let (breeding, ()) = support::once(|| {
                let event = breeder.breed(&population, &request).expect("a generation");
                population.apply(event).expect("a valid event");
                // The words on the tiles are part of a full grid.
                let parent = &population.get(request.picks[0]).expect("the pick").genome;
                for child in population.grid(population.current()) {
                    std::hint::black_box(breeder.changes(parent, &child.genome, &[]));
                }
            });
            let grid = population.grid(population.current()).par_bridge();
            let thumbnails = || {
                grid.map(|one| eye::picture(&one.genome, 256, Backdrop::PAPER)).collect::<Vec<_>>()
            };
            times.push((breeding, support::once(thumbnails).0));
        }
    }
    let mut ratios: Vec<f32> =
        times.iter().map(|(breeding, drawing)| 1.0 + breeding / drawing).collect();
    ratios.sort_by(f32::total_cmp);
    println!(
        "click to full grid: {:.0} ms, of which {:.0} ms is drawing; {:.2} times the drawing (eight clicks in ten: {:.2} to {:.2})",
        median(times.iter().map(|(breeding, drawing)| breeding + drawing)),
        median(times.iter().map(|(_, drawing)| *drawing)),
        median(ratios.iter().copied()),
        ratios[ratios.len() / 10],
        ratios[ratios.len() * 9 / 10],
    );
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let has = |flag: &str| args.iter().any(|arg| arg == flag);
    let value = |flag: &str| args.iter().skip_while(|arg| *arg != flag).nth(1).map(String::as_str);
    let pictures = value("--pictures").unwrap_or("../shared/pictures/cutout");
    let run = Run {
        breeder: cultivar::species::breeder(),
        cut_outs: targets::cut_outs(pictures.as_ref()),
        targets: value("--targets").map_or(40, |count| count.parse().expect("a number of targets")),
        first_seed: if has("--tuning") { 1 } else { 10_000 },
        only: value("--only").unwrap_or_default().into(),
        sweeps: has("--sweep"),
    };
    let (whole_ms, ()) = support::once(|| {
        if "Speed".contains(&run.only) {
            click_to_grid();
        }
        println!(
            "median distance after click 1 to {CLICKS}; brackets hold 90% bootstrap intervals"
        );
        for plan in Plan::all() {
            run.litters(plan, Stock::Species, "species");
            run.litters(plan, Stock::Dice, "dice");
        }
        for (user, strength, share) in USERS {
            if user == User::CutOut && run.cut_outs.is_empty() {
                println!(
                    "CutOut is left out: {pictures} has no PNG files; name a folder with --pictures"
                );
            } else {
                run.user(user, strength, share);
            }
        }
        for wish in Wish::ALL {
            run.wish(wish, Arm::Plain(Request::DEFAULT_STRENGTH));
            run.wish(wish, Arm::Guided);
        }
    });
    println!("{:.0} s in all", whole_ms / 1000.0);
}
