//! Cards, levels, wind, height and variants. How they look in an engine is for `.ci/games.mjs`.

use crate::support::{
    ONE_OF_EACH_PLAN, Sandbox, assert_mentions,
    eye::median,
    glb::{Glb, Primitive},
    species, utf16, whole,
};
use cultivar_game::Recipe;
use cultivar_genome::{Dice, Genome, Locks, Plan};
use cultivar_growth::{Growth, Shape, grow};
use cultivar_mesh::Mesh;
use glam::{Vec2, Vec3};
use gltf::animation::util::ReadOutputs;
use serde_json::{Value, json};

fn glb(arguments: &str) -> Glb {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("export {arguments} -o out.glb"));
    Glb::new(&sandbox.read("out.glb"))
}

fn cards(arguments: &str) -> Primitive {
    let cards = glb(&format!("{arguments} --cards")).primitives().pop().unwrap();
    assert_eq!(cards.material, "foliage");
    cards
}

/// The area of each run of touching texels that are picked.
fn blobs(side: usize, mut picked: Vec<bool>) -> Vec<f32> {
    let mut areas = Vec::new();
    for start in 0..picked.len() {
        let (mut waiting, mut area) = (vec![start], 0.0);
        while let Some(at) = waiting.pop() {
            if picked.get_mut(at).is_some_and(std::mem::take) {
                area += 1.0;
                waiting.extend([at + 1, at + side, at.wrapping_sub(1), at.wrapping_sub(side)]);
            }
        }
        areas.extend((area > 2.0).then_some(area));
    }
    areas
}

#[test]
fn cards_show_fruit_at_its_true_size_at_every_budget() {
    let plant = whole(&species("berry-bush"));
    let berries = plant.leaves().iter().filter(|leaf| leaf.shape == Shape::Berry);
    let truth = median(berries.map(|berry| berry.axis.length()));
    for budget in [1200, 4000, 12_000] {
        let Primitive { image: (side, texels), positions, uvs, triangles, .. } =
            cards(&format!("berry-bush --triangles {budget}"));
        let texel = |[a, b, _]: &[usize; 3]| {
            positions[*a].distance(positions[*b]) / (uvs[*a].distance(uvs[*b]) * side as f32)
        };
        let usual = median(triangles.iter().map(texel));
        assert!(triangles.iter().all(|own| (texel(own) / usual - 1.0).abs() < 0.03));
        let is_berry = |&[red, green, _, alpha]: &[u8; 4]| alpha > 128 && red / 2 > green;
        let area = median(blobs(side, texels.iter().map(is_berry).collect()));
        let shown = 2.0 * (area / std::f32::consts::PI).sqrt() * usual;
        assert!((0.7..1.2).contains(&(shown / truth)), "{budget}: {shown} m for {truth} m");
    }
}

#[test]
fn cards_face_out_of_the_crown_and_are_darker_within_it() {
    let Primitive { positions, normals, uvs, tints, image: (side, texels), .. } =
        cards("elm --triangles 4000");
    let middle = positions.iter().sum::<Vec3>() / positions.len() as f32;
    let outward =
        positions.iter().zip(&normals).map(|(at, normal)| normal.dot((*at - middle).normalize()));
    assert!(median(outward) > 0.5);

    // By how far out it is, each face's green: from its picture alone, and with its tint.
    let face = |first: usize| {
        let [low, high] = [Vec2::min, Vec2::max].map(|pick| {
            (uvs[first..first + 4].iter().copied().reduce(pick).unwrap() * side as f32)
                .as_usizevec2()
        });
        let own = (low.y..high.y).flat_map(|y| &texels[y * side..][low.x..high.x]);
        let green = median(
            own.filter(|texel| texel[3] > 0)
                .map(|texel| (f32::from(texel[1]) / 255.0).powf(2.2))
                .chain([0.0]),
        );
        (
            positions[first].midpoint(positions[first + 2]).distance(middle),
            [green, green * tints[first]],
        )
    };
    let mut faces: Vec<_> = (0..positions.len()).step_by(8).map(face).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    for kind in 0..2 {
        let green = |part: &[(f32, [f32; 2])]| median(part.iter().map(|face| face.1[kind]));
        let (inner, outer) =
            (green(&faces[..faces.len() / 5]), green(&faces[faces.len() * 4 / 5..]));
        assert!(inner < 0.7 * outer, "{inner} and {outer}");
    }
}

#[test]
fn colour_bleeds_under_clear_texels_and_the_mask_outlasts_mipmaps() {
    let Primitive { image: (side, texels), cutoff, .. } = cards("birch --triangles 4000");
    let clear = texels.iter().filter(|texel| texel[3] == 0);
    assert!(clear.clone().count() > texels.len() / 3);
    assert!(median(clear.clone().map(|texel| f32::from(texel[1]))) > 60.0);
    assert!(clear.clone().all(|texel| texel[1] > 10));

    let cover = |step: usize| {
        let mut sums = vec![0.0; (side / step).pow(2)];
        for (index, texel) in texels.iter().enumerate() {
            sums[index / side / step * (side / step) + index % side / step] +=
                f32::from(texel[3]) / 255.0;
        }
        sums.iter().filter(|sum| **sum >= cutoff.unwrap() * (step * step) as f32).count()
            * step
            * step
    };
    for step in [4, 16, 64] {
        assert!(cover(step) as f32 > 0.8 * cover(1) as f32, "{step}");
    }
}

#[test]
fn four_levels_keep_to_their_shares_their_names_and_one_origin() {
    let sandbox = Sandbox::new();
    for (name, flags) in ONE_OF_EACH_PLAN
        .into_iter()
        .zip(["--cards", "", "--cards", "", "--cards"])
        .chain([("torus", "")])
    {
        let paths =
            sandbox.ok(&format!("export {name} -o 'set/a{{lod}}.glb' --triangles 3000 {flags}"));
        assert_eq!(paths, "set/a0.glb\nset/a1.glb\nset/a2.glb\nset/a3.glb\n");
        let levels: Vec<Glb> = paths.lines().map(|path| Glb::new(&sandbox.read(path))).collect();
        let (low, high) = levels[0].bounds();
        for ((level, file), most) in levels.iter().enumerate().zip([3000, 1200, 450, 16]) {
            assert!((1..=most).contains(&file.triangle_count()), "{name} {level}");
            let [node] = &file.0.nodes().collect::<Vec<_>>()[..] else { panic!("one node") };
            assert_eq!(
                node.name().unwrap(),
                format!("{}_LOD{level}", species(name).name().unwrap())
            );
            let (own_low, own_high) = file.bounds();
            let shift = (own_low.midpoint(own_high) - low.midpoint(high)).length();
            assert!(shift < 0.15 * (high - low).max_element(), "{name} {level}");
        }
        assert_eq!(sandbox.genome("set/a3.glb"), species(name));
    }
}

#[test]
fn any_plant_gives_sound_levels_at_any_budget() {
    let mut dice = Dice::new(15);
    for (plan, round) in Plan::all().flat_map(|plan| (0..6).map(move |round| (plan, round))) {
        let genome = Genome::new(plan).mutate(1.0, &Locks::default(), &mut dice);
        let (plant, budget) = (
            grow(&genome, &Growth::default().within(4000)),
            [100, 100, 130, 700, 700, 2500][round],
        );
        let recipe = Recipe {
            triangles: Some(budget),
            cards: round % 3 > 0,
            levels: true,
            wind: true,
            height_m: None,
        };
        let models = recipe.make(&plant, &|triangles| Mesh::within_any(&plant, triangles)).unwrap();
        for (model, most) in models.iter().zip([budget, budget * 40 / 100, budget * 15 / 100, 16]) {
            assert!((1..=most).contains(&model.triangle_count()), "{}", genome.to_code());
            for corner in model.corners() {
                assert!(
                    corner.position.is_finite()
                        && corner.uv.is_finite()
                        && corner.tint.max_element() <= 1.0
                );
                assert!(corner.normal.is_normalized() && corner.tangent.truncate().is_normalized());
            }
            let mut holds = model.rig.as_ref().unwrap().holds.iter().flatten();
            assert!(holds.all(|hold| (hold.weights.iter().sum::<f32>() - 1.0).abs() < 1e-6));
        }
    }
}

#[test]
fn the_wind_loops_and_holds_the_foot_still() {
    for flags in ["--cards", ""] {
        let Glb(file) = glb(&format!("pine --set lean=30 --wind --triangles 2000 {flags}"));
        let blob = |_: gltf::Buffer| file.blob.as_deref();
        let joints: Vec<usize> =
            file.skins().next().unwrap().joints().map(|node| node.index()).collect();
        assert!((8..=24).contains(&joints.len()));
        let channels: Vec<_> = file.animations().next().unwrap().channels().collect();
        for channel in &channels {
            let Some(ReadOutputs::Rotations(turns)) = channel.reader(blob).read_outputs() else {
                panic!()
            };
            let turns: Vec<[f32; 4]> = turns.into_f32().collect();
            assert!(turns.first() == turns.last() && turns[0] != turns[10]);
            assert_ne!(channel.target().node().index(), joints[0]);
        }
        assert_eq!(channels.len(), joints.len() - 1);

        let wood = file.meshes().next().unwrap().primitives().next().unwrap();
        let reader = wood.reader(blob);
        let holds = reader
            .read_joints(0)
            .unwrap()
            .into_u16()
            .zip(reader.read_weights(0).unwrap().into_f32());
        let spare = reader.read_tex_coords(1).unwrap().into_f32();
        let corners: Vec<_> = reader.read_positions().unwrap().zip(holds).zip(spare).collect();
        let (foot, crown): (Vec<_>, Vec<_>) = corners.iter().partition(|((at, _), _)| at[1] < 0.2);
        assert!(foot.len() > 4);
        assert!(foot.iter().all(|((_, (bones, weights)), [bend, _])| (
            bones[0], weights[0], *bend
        ) == (0, 1.0, 0.0)));
        assert!(crown.iter().any(|(_, [bend, _])| *bend > 0.7));
        let phases = crown.iter().map(|(_, [_, phase])| *phase);
        assert!(phases.clone().fold(0.0, f32::max) - phases.fold(1.0, f32::min) > 0.3);
    }
}

#[test]
fn a_model_has_the_height_asked_for_and_textures_that_suit_its_budget() {
    for arguments in ["oak --cards --wind", "fern", "torus"] {
        let (low, high) = glb(&format!("{arguments} --triangles 900 --height 7.5")).bounds();
        assert!((high.y - low.y - 7.5).abs() < 1e-3, "{arguments}");
    }
    let sandbox = Sandbox::new();
    for flags in ["", "--cards"] {
        sandbox.ok(&format!("export oak -o oak.glb --triangles 200 {flags}"));
        assert!(sandbox.read("oak.glb").len() < 100_000, "{flags}");
    }
    sandbox.refuses("export oak -o a.glb --height 0", 2, &["--height", "0.001"]);
    sandbox.refuses("export oak -o a.glb --cards --triangles 99", 1, &["99", "100"]);
}

#[test]
fn an_obj_has_its_cards_mask_and_normals_beside_it() {
    let sandbox = Sandbox::new();
    let said = sandbox.warnings("export apple -o 'a{lod}.obj' --cards --wind --triangles 2000");
    assert_mentions(&said, &["--wind has no effect", ".glb"]);
    sandbox.refuses("show a0.obj", 1, &["a0.obj", "no genome", "GLB"]);
    sandbox.refuses("export apple -o none/a.obj --cards", 1, &["none/a.obj", "no folder"]);
    for (level, parts) in [(0, 2), (3, 1)] {
        let (models, materials) =
            tobj::load_obj(sandbox.path(&format!("a{level}.obj")), &tobj::GPU_LOAD_OPTIONS)
                .unwrap();
        assert_eq!(
            (models.len(), models[0].name.clone()),
            (parts, format!("Apple_tree_LOD{level}"))
        );
        let cards = materials.unwrap().pop().unwrap();
        let images = [
            cards.diffuse_texture,
            cards.dissolve_texture,
            cards.unknown_param.get("norm").cloned(),
        ];
        assert!(images.iter().all(|name| sandbox.path(name.as_ref().unwrap()).is_file()));
    }
}

#[test]
fn variants_are_individuals_of_one_cultivar() {
    let (sandbox, seed) = (Sandbox::new(), species("pine").seed());
    let paths =
        sandbox.ok("export pine -o 'wood/{seed}.glb' --variants 3 --triangles 300 --height 9");
    for (path, seed) in paths.lines().zip(seed..) {
        assert_eq!(path, format!("wood/{seed}.glb"));
        assert_eq!(sandbox.genome(path), species("pine").with_seed(seed));
    }
    let boxes: Vec<_> = paths.lines().map(|path| Glb::new(&sandbox.read(path)).bounds()).collect();
    assert!(boxes.len() == 3 && boxes[0] != boxes[1] && boxes[1] != boxes[2]);

    sandbox.refuses("export pine -o 'wood/{name}.glb' --variants 2", 1, &["{name}.glb", "{seed}"]);
    assert_eq!(sandbox.warnings("export pine -o '{seed}.png' --variants 2 --size 16"), "");
    assert_mentions(
        &sandbox.warnings("export torus -o '{seed}.png' --variants 2 --size 16"),
        &["all alike"],
    );
    let two = sandbox.ok("export pine oak --set seed=1 -o '{seed}.json' --variants 2");
    assert_eq!(two, "1.json\n2.json\n1-2.json\n2-2.json\n");

    sandbox.ok("morph oak elm --frames 3 --size 16 -o 'frame{frame}.png'");
    sandbox.ok("export frame0002.png -o blended.json");
    assert!(sandbox.text("blended.json").contains("blend"));
}

#[test]
fn a_word_that_is_not_filled_in_is_pointed_out() {
    let sandbox = Sandbox::new();
    let said = sandbox.warnings("export fern -o 'a{LOD}.glb' --triangles 200 --size 12");
    assert_mentions(&said, &["{LOD} stays", "{lod}", "--size has no effect"]);
    assert_mentions(&sandbox.warnings("export fern -o 'a{frame}.png' --size 8"), &["--turntable"]);
}

#[test]
fn no_level_is_written_if_one_of_them_may_not_be() {
    let sandbox = Sandbox::new();
    sandbox.ok("new a2.glb --from palm --size 1");
    sandbox.refuses("export palm -o 'a{lod}.glb' --triangles 500", 1, &["a2.glb", "population"]);
}

#[test]
fn a_genome_comes_back_from_a_node_or_a_gltf() {
    let sandbox = Sandbox::new();
    sandbox.ok("export fern -o fern.glb --triangles 200");
    let bytes = sandbox.read("fern.glb");
    let mut document: Value =
        serde_json::from_slice(&gltf::Glb::from_slice(&bytes).unwrap().json).unwrap();
    assert!(document["asset"]["extras"].take().is_object());
    let text = serde_json::to_string_pretty(&document).unwrap();
    let large = text.replacen('{', &format!("{{\"buffers0\": \"{}\",", "A".repeat(3 << 20)), 1);
    for saved in [
        text.clone().into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16(&text),
        large.into(),
    ] {
        sandbox.write("fern.gltf", saved);
        assert_eq!(sandbox.genome("fern.gltf"), species("fern"));
    }

    document["nodes"][1]["extras"] = json!({"cultivar-genome": species("oak").to_json()});
    sandbox.write("two.gltf", document.to_string());
    assert_mentions(&sandbox.warnings("show two.gltf"), &["two.gltf", "2 plants"]);
    sandbox.write("cut.gltf", &text[..text.len() / 2]);
    sandbox.refuses("show cut.gltf", 1, &["cut.gltf", "glTF", "line"]);
    sandbox.write("bare.gltf", r#"{"asset": {"version": "2.0"}, "nodes": [{"extras": 3}]}"#);
    sandbox.refuses("show bare.gltf", 1, &["bare.gltf", "no genome", "Custom Properties"]);
}
