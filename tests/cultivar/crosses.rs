//! Children of unlike parents.

use crate::support::{breed, eye, from, species, with};
use cultivar_breeder::{Breeder, Request, Strategy};
use cultivar_genome::{Genome, Locks};
use cultivar_render::Backdrop;
use rayon::prelude::*;

/// A litter of each pair by each strategy.
fn children(pairs: &[[&str; 2]], change: impl Fn(&mut Request) + Sync) -> Vec<Genome> {
    let litters = |(seed, pair): (usize, &[&str; 2])| {
        let population = from(&pair.map(species));
        let litter = |strategy: &Strategy| {
            breed(&Breeder::default(), &mut population.clone(), &[1, 2], |request| {
                (request.strategy, request.seed) = (*strategy, seed as u64);
                change(request);
            })
        };
        Vec::from_iter(Strategy::ALL.iter().flat_map(litter))
    };
    pairs.par_iter().enumerate().flat_map_iter(litters).collect()
}

#[test]
fn a_conifer_crossed_with_a_broad_tree_gives_no_bare_wires() {
    let pairs = [["spruce", "oak"], ["spruce", "elm"], ["juniper", "elm"], ["oak", "juniper"]];
    let cover = |genome: &Genome| {
        let picture = eye::picture(genome, 96, Backdrop::Transparent);
        picture.pixels().iter().map(|pixel| f32::from(pixel[3])).sum::<f32>()
    };
    let wood_share =
        |child: Genome| cover(&with(child.clone(), &[("leaf_size", 0.002)])) / cover(&child);
    let twigless = children(&pairs, |_| {}).into_iter().filter(|it| it.get("orders") == Some(1.0));
    let shares = Vec::from_iter(twigless.map(wood_share));
    let bare = shares.iter().filter(|share| **share > 0.6).count();
    assert!(shares.len() >= 20 && bare <= shares.len() / 10, "{shares:.2?}");
}

#[test]
fn a_slim_green_tree_crossed_with_a_broad_golden_one_gives_no_hourglass_and_no_neon() {
    let all = children(&[["ginkgo", "cypress"], ["cypress", "ginkgo"]], |it| it.strength = 0.2);
    for child in all {
        let gene = |name: &str| child.get(name).unwrap();
        let widths =
            ["top", "upper", "middle", "lower", "base"].map(|at| gene(&format!("width_{at}")));
        assert!(widths.array_windows().all(|[a, b]| (0.4..2.5).contains(&(a / b))), "{widths:?}");
        let colour = ["leaf_lightness", "leaf_chroma", "leaf_hue"].map(gene);
        assert!(colour[1] < 0.12 || colour[2] < 120.0, "{colour:?}");
    }
}

#[test]
fn a_locked_gene_does_not_go_with_its_set() {
    let locks = Locks::parse(["leaf_hue", "whorl"]).unwrap();
    let (breeder, mut population) = (Breeder::default(), from(&["spruce", "maple"].map(species)));
    breed(&breeder, &mut population, &[1, 2], |request| request.locks = locks);
    let mut crossed = 0;
    for child in &population.individuals()[16..] {
        let first = &population.get(child.parents[0]).unwrap().genome;
        let is_kept = |name: &str| child.genome.get(name) == first.get(name);
        assert!(is_kept("leaf_hue") && is_kept("whorl"), "{}", child.genome.to_json());
        crossed += usize::from(!is_kept("orders") && !is_kept("spire"));
    }
    assert!(crossed >= 3, "{crossed}");
}

#[test]
fn a_coral_can_take_a_conifers_foliage() {
    let (spruce, all) = (species("spruce"), children(&[["staghorn", "spruce"]], |_| {}));
    let mut corals = all.iter().filter(|child| child.plan() != spruce.plan());
    assert!(corals.any(|child| child.get("spray") == spruce.get("spray")));
}
