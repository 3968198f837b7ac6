//! Cuts take off just what a limb carries, and travel with the genome.

use crate::support::{
    ONE_OF_EACH_PLAN, Sandbox, litter_of, species, whole,
    window::{CONTROL, Window},
    with,
};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow};
use cultivar_mesh::Mesh;
use cultivar_render::{Camera, Size, View};
use egui::{Key, accesskit::Role};
use egui_kittest::kittest::Queryable;

fn traced(genome: &Genome) -> Skeleton {
    grow(genome, &Growth::default().traced())
}

/// The cut that takes most off a plant, short of a third of it.
fn large_cut(plant: &Skeleton) -> u64 {
    let cuts = plant
        .limbs()
        .iter()
        .step_by(plant.limbs().len() / 150 + 1)
        .map(|limb| plant.cuts_along(limb)[1]);
    let size = |cut: &u64| {
        plant
            .carried_by(*cut)
            .map(|carried| carried.wood.len())
            .filter(|limbs| 3 * limbs < plant.limbs().len())
    };
    cuts.max_by_key(size).unwrap()
}

fn pruned(genome: &Genome) -> Genome {
    genome.clone().with_cut(large_cut(&traced(genome))).unwrap()
}

/// Whether `part` is `all` with some left out.
fn is_part_of<T: PartialEq>(
    part: impl IntoIterator<Item = T>,
    all: impl IntoIterator<Item = T>,
) -> bool {
    let mut all = all.into_iter();
    part.into_iter().all(|item| all.any(|other| other == item))
}

#[test]
fn a_cut_takes_what_the_limb_carries_and_moves_nothing_else() {
    let outlined =
        with(species("apple"), &[("width_top", 1.5), ("offset_upper", 0.1), ("wind", 0.3)]);
    for genome in ONE_OF_EACH_PLAN.map(species).into_iter().chain([outlined]) {
        let (before, plain) = (traced(&genome), whole(&genome));
        assert!(before.points() == plain.points() && before.leaves() == plain.leaves());
        let cut = large_cut(&before);
        let (after, carried) =
            (whole(&genome.with_cut(cut).unwrap()), before.carried_by(cut).unwrap());
        assert!(
            after.segment_count() < before.segment_count()
                && is_part_of(after.points(), before.points())
        );
        assert_eq!(after.leaves().len() + carried.leaves.len(), before.leaves().len());
        // Even the leaves that sprays open into are where they were.
        let leaves = |plant: &Skeleton| {
            Vec::from_iter(
                plant
                    .true_leaves(0.0, usize::MAX)
                    .iter()
                    .map(|leaf| (leaf.position, leaf.axis, leaf.colour)),
            )
        };
        assert!(is_part_of(leaves(&after), leaves(&before)));
        for limb in after.limbs() {
            let start = after.points_of(limb)[0].position;
            let parent = limb.parent.map(|parent| after.points_of(&after.limbs()[parent as usize]));
            assert!(
                parent.is_none_or(|parent| parent.iter().any(|fork| fork.position == start)),
                "a limb floats"
            );
        }
        for leaf in after.leaves().iter().step_by(7) {
            let points = after.points_of(&after.limbs()[leaf.limb as usize]);
            let longest = points
                .windows(2)
                .map(|pair| pair[0].position.distance(pair[1].position))
                .fold(0.0, f32::max);
            assert!(
                points.iter().any(|point| point.position.distance(leaf.position) <= longest),
                "a leaf floats"
            );
        }
        assert!(Mesh::new(&after).triangle_count() < Mesh::new(&before).triangle_count());
    }
}

#[test]
fn no_cut_fells_the_last_trunk() {
    let (lone, clump) = (species("magnolia"), with(species("magnolia"), &[("trunks", 3.0)]));
    let lone = with(lone, &[("trunks", 1.0)]);
    let plant = traced(&lone);
    let foot = plant.cuts_along(&plant.limbs()[0])[1];
    assert!(plant.carried_by(foot).is_none());
    assert_eq!(whole(&lone.with_cut(foot).unwrap()).points(), plant.points());
    let trunks =
        |genome: &Genome| whole(genome).limbs().iter().filter(|limb| limb.parent.is_none()).count();
    assert_eq!((trunks(&clump), trunks(&clump.with_cut(foot).unwrap())), (3, 2));
}

#[test]
fn files_codes_exports_and_children_keep_cuts() {
    let (sandbox, genome) = (Sandbox::new(), pruned(&species("fern")));
    assert!(
        genome.to_code().starts_with("cultivar2:")
            && genome.clone().unpruned().to_code().starts_with("cultivar1:")
    );
    assert_eq!(Genome::from_code(&genome.to_code()).unwrap(), genome);
    sandbox.write("cut.json", genome.to_json().to_uppercase().replace("FERN", "Fern"));
    for out in ["a.png --size 32", "a.svg", "a.glb --triangles 500"] {
        sandbox.ok(&format!("export cut.json -o {out}"));
        assert_eq!(sandbox.genome(&out[..5]).cuts(), genome.cuts());
    }
    for (source, out) in
        [("cut.json", "cut"), ("cut.json --set cuts=none", "cleared"), ("fern", "whole")]
    {
        sandbox.ok(&format!("export {source} -o {out}.skeleton.json"));
    }
    let [cut, cleared, uncut] =
        ["cut", "cleared", "whole"].map(|name| sandbox.read(&format!("{name}.skeleton.json")));
    assert!(cut.len() < uncut.len() && cleared == uncut);

    let parent = pruned(&species("magnolia"));
    let children = litter_of(&parent, |_| {});
    assert!(children.iter().all(|child| child.cuts() == parent.cuts()));
    let shows = |child: &&Genome| {
        whole(child).segment_count() < whole(&(*child).clone().unpruned()).segment_count()
    };
    assert!(children.iter().filter(shows).count() >= 12);
}

#[test]
fn bad_cuts_are_refused_by_line() {
    let sandbox = Sandbox::new();
    for (cuts, cause) in [
        ("7", "a list"),
        (r#"["0123456789abcdef", 12]"#, "number 2"),
        (r#"["the low bough"]"#, "hexadecimal"),
    ] {
        sandbox.write("bad.json", format!("{{\"format\": \"cultivar-genome\", \"version\": 2, \"plan\": \"tree\",\n\"cuts\": {cuts}}}"));
        sandbox.refuses("show bad.json", 1, &["bad.json", "line 2", cause]);
    }
    sandbox.refuses("export fern --set cuts=3 -o a.png", 1, &["cuts", "none"]);
}

#[test]
fn the_shears_cut_what_is_lit_in_one_step_and_cuts_can_be_cleared() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Tree 2");
    window.press(CONTROL, &[Key::Num2]);
    let (before, steps) = (window.focused().genome.clone(), window.population().steps().len());
    let (plant, view) =
        ([traced(&before)], window.0.get_by_role_and_label(Role::Image, "Studio view").rect());
    let size = Size::nearest(view.width() as u32, view.height() as u32);
    let on_screen = |point: glam::Vec3| {
        view.min + Camera::framing(&plant, View::FRONT, size).pixel_of(point, size).into()
    };
    // The end of the limb that reaches furthest left has nothing in front of it.
    let leftmost = plant[0]
        .points()
        .iter()
        .map(|point| on_screen(point.position))
        .min_by(|a, b| a.x.total_cmp(&b.x))
        .unwrap();
    let painted = |window: &Window, is_pink: bool, place: egui::Pos2| {
        let meshes = window.0.output().shapes.iter().filter_map(|shape| {
            if let egui::Shape::Mesh(mesh) = &shape.shape { Some(mesh) } else { None }
        });
        meshes
            .filter(|mesh| mesh.texture_id == Default::default())
            .filter(|mesh| mesh.vertices.iter().all(|at| (at.color.b() > at.color.g()) == is_pink))
            .map(|mesh| mesh.calc_bounds())
            .find(|bounds| bounds.expand(10.0).contains(place))
    };
    let lit = |window: &Window| painted(window, true, leftmost);
    assert!(painted(&window, false, view.center()).is_none());
    window.drag(&[leftmost]);
    assert!(
        lit(&window).is_none() && window.focused().genome == before,
        "there are no shears in hand"
    );

    window.click("Shears");
    assert!(painted(&window, false, view.center()).is_some(), "the limbs show through the leaves");
    window.point_at(view.left_bottom() + egui::vec2(20.0, -20.0));
    assert!(lit(&window).is_none());
    window.point_at(leftmost);
    let lit_part = lit(&window).expect("a highlight");
    window.drag(&[leftmost]);
    let after = window.focused().genome.clone();
    assert_eq!((after.cuts().len(), window.population().steps().len()), (1, steps + 1));
    assert_eq!(window.population().current().selected, [window.focused().id]);
    let gone = plant[0].carried_by(after.cuts()[0]).unwrap().wood.concat();
    assert!(gone.iter().all(|point| lit_part.expand(3.0).contains(on_screen(point.position))));

    window.click("Export…");
    assert!(!window.has("As zoomed"), "a cut holds the view still, but is no zoom");
    window.click("Close");

    window.press(CONTROL, &[Key::Z]);
    assert_eq!(window.focused().genome, before);
    window.click("Forward");
    assert_eq!(window.focused().genome, after);
    window.click("Regrow the cut");
    assert_eq!(window.focused().genome.clone().with_name(""), before.with_name(""));
}

#[test]
fn a_cut_takes_its_fine_twigs_and_leaves_the_others_as_they_were() {
    let winter = species("winter");
    let plants = [&winter, &pruned(&winter)].map(whole);
    let lost = |[before, after]: [usize; 2]| 1.0 - after as f32 / before as f32;
    let limbs_lost = lost(plants.each_ref().map(|plant| plant.limbs().len()));
    // The second limit thins them.
    for most in [usize::MAX, 40_000] {
        let [before, after] = plants.each_ref().map(|plant| plant.fine_twigs(0.0, most));
        let twigs_lost = lost([before.len(), after.len()]);
        assert!((0.6..1.6).contains(&(twigs_lost / limbs_lost)), "{twigs_lost}, {limbs_lost}");
        assert!(before.len() <= most && is_part_of(after, before));
    }
}
