//! The vector and shaded pictures.

use crate::support::{ONE_OF_EACH_PLAN, Sandbox, decode_png, eye, root, species, whole, with};
use cultivar_genome::{Genome, Group, Plan, Scale};
use cultivar_growth::{Growth, grow};
use cultivar_render::{Backdrop, Camera, Depths, Picture, Scene, Size, View, vector};
use rayon::prelude::*;

fn levels(picture: &Picture, factor: usize) -> Vec<[f32; 4]> {
    eye::shrink(picture.pixels(), picture.size().width() as usize, factor)
}

/// With `CULTIVAR_BLESS` set, it rewrites the pictures instead.
#[test]
fn pictures_match_their_references() {
    let (sandbox, folder) = (Sandbox::new(), root().join("tests/data/pictures"));
    let cases = [
        ("leaves", "export apple"),
        ("bark", "export bonsai --set leaves=0"),
        ("rings", "export torus --view 30,20"),
        ("night", "export palm --background night"),
        ("transparent", "export fern --background transparent"),
        ("shaded", "export magnolia --shaded"),
        ("forest", "forest spruce --count 5"),
    ];
    for (name, command) in cases {
        sandbox.ok(&format!("{command} --size 128 -o out.png"));
        let (path, bytes) = (folder.join(format!("{name}.png")), sandbox.read("out.png"));
        if std::env::var_os("CULTIVAR_BLESS").is_some() {
            std::fs::write(&path, &bytes).unwrap();
        }
        let [got, want] = [&bytes, &std::fs::read(&path).unwrap()]
            .map(|bytes| eye::shrink(&decode_png(bytes).1, 128, 1));
        if eye::rms(&got, &want) > 1.5 {
            let actual =
                std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
            std::fs::write(&actual, bytes).unwrap();
            panic!("{} differs from {}", actual.display(), path.display());
        }
    }
}

#[test]
fn the_fast_path_is_as_near_to_supersampling_as_tiny_skia_is() {
    cultivar::species::all().par_iter().for_each(|one| {
        let (name, plants) = (one.name, [whole(&one.genome)]);
        let marks = vector::marks(&Scene::framed(
            &plants,
            View::FRONT,
            Size::nearest(256, 256),
            Backdrop::PAPER,
        ));
        let blank = |side| Picture::filled(Size::nearest(side, side), Backdrop::PAPER.colour());
        let (mut ours, mut reference, mut truth) = (blank(256), blank(256), blank(2048));
        vector::paint(&marks, &mut ours);
        vector::paint_reference(&marks, 1.0, &mut reference);
        vector::paint_reference(&marks, 8.0, &mut truth);
        let [ours, reference] =
            [ours, reference].map(|picture| eye::psnr(&levels(&picture, 1), &levels(&truth, 8)));
        assert!(ours >= reference && ours > 31.0, "{name}: {ours} dB against {reference}");
    });
}

#[test]
fn a_thumbnail_matches_the_large_export_in_form_and_tone() {
    cultivar::species::all().par_iter().for_each(|one| {
        let [small, large] = [160, 960].map(|side| {
            levels(&eye::picture(&one.genome, side, Backdrop::PAPER), side as usize / 40)
        });
        let ink = |levels: &[[f32; 4]]| {
            levels
                .iter()
                .map(|pixel| 247.0 + 244.0 + 236.0 - pixel[0] - pixel[1] - pixel[2])
                .sum::<f32>()
        };
        let (form, tone) = (eye::psnr(&small, &large), ink(&small) / ink(&large));
        assert!(
            form > 30.0 && (0.88..1.12).contains(&tone),
            "{}: {form} dB, tone {tone}",
            one.name
        );
    });
}

#[test]
fn sprays_and_fine_twigs_stay_within_a_narrow_picture() {
    let bare = |name| with(species(name), &[("leaves", 0.0)]);
    let cases = [
        (species("cypress"), 100, 600, View::FRONT),
        (species("poplar"), 100, 600, View::FRONT),
        (bare("poplar"), 100, 600, View::FRONT),
        (bare("acacia"), 600, 100, View::FRONT),
        (bare("poplar"), 300, 300, View::TOP),
    ];
    cases.into_par_iter().for_each(|(genome, width, height, view)| {
        let (plants, size) = ([whole(&genome)], Size::nearest(width, height));
        let scene = Scene::framed(&plants, view, size, Backdrop::Transparent);
        let picture = scene.shade(&|_| true).unwrap();
        let shown = picture.pixels().iter().zip(0..).filter(|(pixel, _)| pixel[3] > 0);
        let rooms = shown.map(|(_, at)| (at % width, at / width));
        let room = rooms.map(|(x, y)| x.min(y).min(width - 1 - x).min(height - 1 - y)).min();
        assert!((1..25).contains(&room.unwrap()), "{:?}: {room:?}", genome.name());
    });
}

#[test]
fn every_species_is_framed_whole_and_stands_out_in_both_themes() {
    assert!(
        cultivar::species::all().iter().filter(|one| one.genome.plan() == Plan::default()).count()
            >= 20
    );
    assert!(Plan::all().all(|plan| {
        cultivar::species::all()
            .iter()
            .filter(|one| one.genome.plan() == plan && one.is_founder)
            .count()
            >= 3
    }));
    cultivar::species::all().par_iter().for_each(|one| {
        let flaw = eye::flaw(&one.genome);
        assert!(
            flaw.is_none() || (!one.is_founder && flaw != Some("cut by the frame")),
            "{}: {flaw:?}",
            one.name
        );
        let cover = eye::picture(&one.genome, 128, Backdrop::Transparent);
        for backdrop in [Backdrop::PAPER, Backdrop::NIGHT] {
            let (picture, behind) =
                (eye::picture(&one.genome, 128, backdrop), backdrop.colour().unwrap());
            let contrast: f32 = picture
                .pixels()
                .iter()
                .zip(cover.pixels())
                .filter(|(_, cover)| cover[3] > 0)
                .map(|(pixel, _)| {
                    (0..3).map(|i| f32::from(pixel[i].abs_diff(behind[i]))).fold(0.0, f32::max)
                })
                .sum();
            let area: f32 = cover.pixels().iter().map(|pixel| f32::from(pixel[3]) / 255.0).sum();
            assert!(contrast / area > 45.0, "{} on {backdrop:?}: {}", one.name, contrast / area);
        }
    });
}

#[test]
fn every_gene_changes_the_picture_of_some_species() {
    let table =
        Genome::from_table(&std::fs::read(root().join("tests/data/v1/drivers.tsv")).unwrap())
            .unwrap()
            .0;
    let genes: Vec<_> =
        Plan::all().flat_map(|plan| plan.genes().iter().map(move |gene| (plan, gene))).collect();
    // A coat gene is one gene, whichever plan wears it.
    genes
        .par_iter()
        .filter(|(plan, gene)| {
            *plan == Plan::default()
                || Plan::default().gene(gene.name).is_err()
                || !gene.group.is_coat()
        })
        .for_each(|(plan, gene)| {
            let mut hosts = cultivar::species::all()
                .iter()
                .rev()
                .map(|one| &one.genome)
                .chain([&table])
                .filter(|host| host.plan() == *plan && host.shows(gene));
            let shows_in = |host: &Genome| {
                let (value, (low, high)) = (
                    host.get(gene.name).unwrap(),
                    if gene.dice.0 < gene.dice.1 { gene.dice } else { gene.range },
                );
                let other = match gene.scale {
                    _ if gene.name == "length" => value * 0.8,
                    Scale::Choice(_) => f32::from(value == 0.0),
                    _ => {
                        if value - low > high - value {
                            low
                        } else {
                            high
                        }
                    }
                };
                let (size, growth) = (Size::nearest(192, 192), Growth::default().within(100_000));
                let plants = [host.clone(), with(host.clone(), &[(gene.name, other)])]
                    .map(|genome| [grow(&genome, &growth)]);
                let mut camera = Camera::framing(&plants[0], View::FRONT, size);
                if gene.group == Group::Bark {
                    camera.zoom(3.0);
                }
                let [before, after] = plants.each_ref().map(|plants| {
                    let scene = Scene::new(plants, camera, size, Backdrop::PAPER);
                    // Only the shaded picture opens sprays.
                    if gene.name == "spray" {
                        scene.shade(&|_| true).unwrap()
                    } else {
                        scene.draw()
                    }
                });
                before
                    .pixels()
                    .iter()
                    .zip(after.pixels())
                    .filter(|(a, b)| (0..3).any(|i| a[i].abs_diff(b[i]) > 10))
                    .count()
                    > 25
            };
            assert!(hosts.any(shows_in), "{plan:?} {}", gene.name);
        });
}

#[test]
fn a_small_change_of_gene_is_a_small_change_of_picture() {
    let birch = species("birch");
    let (own, stranger) = (eye::Glance::at(&birch), eye::Glance::at(&species("elm")));
    birch.plan().genes().par_iter().enumerate().for_each(|(index, gene)| {
        let nudged = |step: f32| {
            let (mut child, value) = (birch.clone(), birch.get(gene.name).unwrap());
            if gene.scale == Scale::Integer {
                // Breeding would round this away, but a morph passes through it.
                child.set(gene.name, value + step * (gene.dice.1 - gene.dice.0).max(1.0)).ok()?;
            } else {
                let mut steps = vec![0.0; birch.plan().genes().len()];
                steps[index] = step;
                child = birch.stepped(&steps);
            }
            Some(child).filter(|child| child.get(gene.name) != Some(value))
        };
        // A gene at its bound moves the other way. A choice has no small step.
        let Some(nudged) = nudged(0.03).or_else(|| nudged(-0.03)) else {
            return assert!(matches!(gene.scale, Scale::Choice(_)), "{} never moved", gene.name);
        };
        let share = eye::Glance::at(&nudged).distance(&own) / stranger.distance(&own);
        assert!(share < 0.25, "{}: {share}", gene.name);
    });
}

#[test]
fn a_transparent_picture_holds_the_plant_alone() {
    let sandbox = Sandbox::new();
    for style in ["", "--shaded"] {
        sandbox
            .ok(&format!("export acacia --size 200 --background transparent {style} -o out.png"));
        let (width, pixels) = decode_png(&sandbox.read("out.png"));
        let foot = pixels.iter().rposition(|pixel| pixel[3] > 0).unwrap() / width;
        assert!(
            pixels[(foot - 12) * width..].chunks(width).all(|row| row
                .iter()
                .filter(|pixel| pixel[3] > 0)
                .count()
                < 16),
            "{style}"
        );
    }
}

#[test]
fn the_shaded_picture_is_the_same_plant_and_can_be_cancelled() {
    for name in ONE_OF_EACH_PLAN {
        let plants = [whole(&species(name))];
        let scene =
            Scene::framed(&plants, View::FRONT, Size::nearest(400, 400), Backdrop::Transparent);
        let [vector, shaded] =
            [scene.draw(), scene.shade(&|_| true).unwrap()].map(|picture| levels(&picture, 10));
        let apart: f32 = vector.iter().zip(&shaded).map(|(a, b)| (a[3] - b[3]).abs()).sum();
        assert!(apart < 0.16 * vector.iter().map(|block| block[3]).sum::<f32>(), "{name}");
        assert!(scene.shade(&|share| share < 0.5).is_none());
    }
}

#[test]
fn flying_through_the_crown_is_safe_from_every_view() {
    let (plants, size) = ([whole(&species("apple"))], Size::nearest(96, 72));
    [View::FRONT, View::SIDE, View::TOP].par_iter().for_each(|view| {
        let (mut camera, mut fullest) = (Camera::framing(&plants, *view, size), 0);
        for step in 0..90 {
            camera.fly(0.0, 0.0, 0.04);
            let scene = Scene::new(&plants, camera, size, Backdrop::Transparent);
            let picture = if step % 15 == 0 {
                scene.shade(&|_| true).unwrap()
            } else if step % 2 == 0 {
                scene.draft()
            } else {
                scene.draw()
            };
            fullest = fullest.max(picture.pixels().iter().filter(|pixel| pixel[3] > 0).count());
        }
        assert!(fullest > 96 * 72 / 2, "it never entered the crown");
        assert!(
            Scene::new(&plants, camera, size, Backdrop::Transparent)
                .draw()
                .pixels()
                .iter()
                .all(|pixel| pixel[3] == 0),
            "it never came out"
        );
    });
}

#[test]
fn the_camera_moves_along_its_line_of_sight_and_every_control_works_from_above() {
    let plants = [whole(&species("fern"))];
    let moved = |view, by: [f32; 3]| {
        let mut camera = Camera::framing(&plants, view, Size::nearest(9, 9));
        let before = camera.eye();
        camera.fly(by[0], by[1], by[2]);
        (camera.eye() - before).normalize()
    };
    let (theta, phi) = (30_f32.to_radians(), 20_f32.to_radians());
    let sight = glam::vec3(phi.cos() * theta.sin(), phi.sin(), -phi.cos() * theta.cos());
    assert!(
        moved(View { yaw_deg: -30.0, pitch_deg: -20.0 }, [0.0, 0.0, 1.0]).distance(sight) < 1e-4
    );
    for (by, way) in [
        ([1.0, 0.0, 0.0], glam::Vec3::X),
        ([0.0, 1.0, 0.0], glam::Vec3::NEG_Z),
        ([0.0, 0.0, 1.0], glam::Vec3::NEG_Y),
    ] {
        assert!(moved(View::TOP, by).distance(way) < 1e-4);
    }
}

#[test]
fn a_zoom_on_the_near_side_of_a_crown_never_passes_through_it() {
    let (plant, size) = (whole(&species("oak")), Size::nearest(400, 400));
    let framed = Camera::framing(std::slice::from_ref(&plant), View::FRONT, size);
    let leaves = plant.leaves().iter().map(|leaf| leaf.centre());
    let nearest = leaves.max_by(|a, b| a.z.total_cmp(&b.z)).unwrap();
    let (pixel, mut camera) = (framed.pixel_of(nearest, size), framed);
    for step in 0..12 {
        // The picture lags the wheel.
        let seen = Depths::new(&plant, if step < 3 { framed } else { camera }, size);
        camera.zoom_at(pixel.map(|at| at / 400.0 - 0.5), 1.3, Some(&seen));
        let now = camera.pixel_of(nearest, size);
        assert!(camera.eye().z > nearest.z, "through it at step {step}");
        assert!((now[0] - pixel[0]).hypot(now[1] - pixel[1]) < 1.0, "{now:?} from {pixel:?}");
    }
    assert!(camera.eye().distance(nearest) < 0.08 * framed.eye().distance(nearest));
}

#[test]
fn a_draft_has_the_sky_and_meadow_of_the_finished_picture_to_its_edges() {
    let (plants, size) = ([whole(&species("palm"))], Size::nearest(803, 600));
    let scene = Scene::framed(&plants, View::FRONT, size, Backdrop::Sky);
    let (draft, finished) = (scene.draft(), scene.draw());
    assert!(draft.pixels().iter().all(|pixel| pixel[3] == 255));
    let levels = draft.pixels().as_flattened().iter().zip(finished.pixels().as_flattened());
    let apart = levels.map(|(a, b)| f32::from(a.abs_diff(*b))).sum::<f32>() / (803.0 * 600.0 * 3.0);
    assert!(apart < 5.0, "{apart}");
}
