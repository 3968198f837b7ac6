//! The genes for wind, the crown's outline and a swollen trunk, judged from pictures.

use crate::support::{ruler::Figure, species, whole, with};
use cultivar_genome::Genome;

/// One of each plan that has a crown.
fn crowned() -> [Genome; 4] {
    ["birch", "red-coral", "fan-tree", "turtle-127"].map(species)
}

/// The mean of the skeleton's points to the right of the root, as a share of its height.
fn drift(genome: &Genome) -> f32 {
    let plant = whole(genome);
    let sum: f32 = plant.points().iter().map(|point| point.position.x).sum();
    sum / plant.points().len() as f32 / plant.bounds().1.y
}

#[test]
fn wind_combs_the_crown_to_its_side() {
    for genome in crowned() {
        let drifts =
            [-0.8, -0.3, 0.0, 0.3, 0.8].map(|it| drift(&with(genome.clone(), &[("wind", it)])));
        assert!(
            drifts.array_windows().all(|[a, b]| b - a > 0.03),
            "{:?}: {drifts:?}",
            genome.name()
        );
    }
}

#[test]
fn the_outline_moves_the_crown_at_its_own_height_and_loses_no_twig() {
    for genome in crowned() {
        let (plain, name) = (whole(&genome), genome.name());
        // The spread and the middle of the points in a band of the height, in metres.
        let band = |genome: &Genome, from: f32, to: f32| {
            let (plant, top) = (whole(genome), plain.bounds().1.y);
            let inside =
                plant.points().iter().filter(|it| (from..to).contains(&(it.position.y / top)));
            let (left, right) = inside.fold((f32::MAX, f32::MIN), |(left, right), point| {
                (left.min(point.position.x), right.max(point.position.x))
            });
            ((right - left) / top, (right + left) / 2.0 / top)
        };
        let wide = with(genome.clone(), &[("width_top", 2.0), ("width_upper", 2.0)]);
        let moved = with(genome.clone(), &[("offset_top", 0.3), ("offset_upper", 0.3)]);
        assert!(
            (band(&wide, 0.88, 1.0).0 / band(&genome, 0.88, 1.0).0 - 2.0).abs() < 0.25,
            "{name:?}"
        );
        assert!(
            (band(&moved, 0.88, 1.0).1 - band(&genome, 0.88, 1.0).1 - 0.3).abs() < 0.05,
            "{name:?}"
        );
        for changed in [wide, moved] {
            let (low, was) = (band(&changed, 0.0, 0.25), band(&genome, 0.0, 0.25));
            assert!((low.0 - was.0).abs() < 0.01 && (low.1 - was.1).abs() < 0.01, "{name:?}");
            assert_eq!(whole(&changed).limbs().len(), plain.limbs().len());
        }
    }
}

#[test]
fn a_swollen_trunk_is_stout_below_and_leaves_the_crown_alone() {
    let (plain, swollen) = (species("pine"), with(species("pine"), &[("bottle", 2.0)]));
    let [before, after] = [&plain, &swollen].map(|genome| Figure::bare(genome, 256));
    assert!(after.girth() > 2.0 * before.girth());
    assert!((after.width() / before.width() - 1.0).abs() < 0.02);
    let [before, after] = [plain, swollen].map(|genome| whole(&genome));
    let tip = |plant: &cultivar_growth::Skeleton| {
        plant.points_of(&plant.limbs()[0]).last().unwrap().radius
    };
    assert_eq!(tip(&before), tip(&after));
}

#[test]
fn the_pine_is_windswept_the_baobab_stout_and_the_cypress_a_column() {
    assert!(Figure::of(&species("coastal-pine"), 96).offset() > 0.3);
    assert!(Figure::bare(&species("baobab"), 160).girth() > 0.15);
    assert!(Figure::of(&species("cypress"), 96).width() < 0.25);
}
