//! Meshes, read back by parsers that we did not write.

use crate::support::{ONE_OF_EACH_PLAN, Sandbox, species, whole};
use cultivar_mesh::{BarkMap, Mesh};
use glam::{Vec2, Vec3};
use std::collections::{HashMap, HashSet};

type Facet = [Vec3; 3];

struct Part {
    name: String,
    is_double_sided: bool,
    vertices: usize,
    facets: Vec<Facet>,
    uvs: Vec<[Vec2; 3]>,
}

fn glb(arguments: &str) -> Vec<Part> {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("export {arguments} -o out.glb"));
    let file = gltf::Gltf::from_slice(&sandbox.read("out.glb")).unwrap();
    let part = |primitive: gltf::Primitive| {
        let reader = primitive.reader(|_| file.blob.as_deref());
        let positions: Vec<Vec3> = reader.read_positions().unwrap().map(Vec3::from).collect();
        let uvs: Vec<Vec2> =
            reader.read_tex_coords(0).unwrap().into_f32().map(Vec2::from).collect();
        let indices: Vec<u32> = reader.read_indices().unwrap().into_u32().collect();
        assert!(reader.read_normals().unwrap().all(|normal| Vec3::from(normal).is_normalized()));
        assert!(primitive.material().pbr_metallic_roughness().base_color_texture().is_some());
        assert_eq!(*indices.iter().max().unwrap() as usize, positions.len() - 1);
        let triangles = || indices.as_chunks::<3>().0.iter();
        Part {
            name: primitive.material().name().unwrap().into(),
            is_double_sided: primitive.material().double_sided(),
            vertices: positions.len(),
            facets: triangles().map(|triangle| triangle.map(|i| positions[i as usize])).collect(),
            uvs: triangles().map(|triangle| triangle.map(|i| uvs[i as usize])).collect(),
        }
    };
    file.meshes().flat_map(|mesh| mesh.primitives()).map(part).collect()
}

/// Splits facets into shells, asserting that each is closed and has positive volume. A shell's
/// facets come one after another, and it is complete once every edge has met its reverse.
fn shells(facets: &[Facet]) -> Vec<&[Facet]> {
    let (mut open, mut shells, mut first) = (HashMap::new(), Vec::new(), 0);
    for (index, facet) in facets.iter().enumerate() {
        let [a, b, c] = facet.map(|corner| corner.to_array().map(f32::to_bits));
        assert!(a != b && b != c && c != a, "a degenerate facet");
        for (from, to) in [(a, b), (b, c), (c, a)] {
            if open.remove(&(to, from)).is_none() {
                open.insert((from, to), ());
            }
        }
        if open.is_empty() {
            let (shell, origin) = (&facets[first..=index], facet[0].as_dvec3());
            let volume: f64 = shell
                .iter()
                .map(|facet| facet.map(|corner| corner.as_dvec3() - origin))
                .map(|[a, b, c]| a.dot(b.cross(c)))
                .sum();
            assert!(volume > 0.0, "a shell faces inward");
            shells.push(shell);
            first = index + 1;
        }
    }
    assert!(open.is_empty(), "a shell is open");
    shells
}

fn bounds(facets: &[Facet]) -> (Vec3, Vec3) {
    facets
        .as_flattened()
        .iter()
        .fold((Vec3::MAX, Vec3::MIN), |(low, high), corner| (low.min(*corner), high.max(*corner)))
}

#[test]
fn glb_holds_every_limb_closed_and_every_leaf() {
    for name in ONE_OF_EACH_PLAN.into_iter().chain(["oak"]) {
        let (parts, skeleton) = (glb(name), whole(&species(name)));
        assert_eq!(
            (&parts[0].name[..], shells(&parts[0].facets).len()),
            ("bark", skeleton.limbs().len()),
            "{name}"
        );
        let foliage = parts.get(1).filter(|part| part.name == "foliage" && part.is_double_sided);
        assert!(
            foliage.map_or(0, |part| part.facets.len()) >= 2 * skeleton.leaves().len(),
            "{name}"
        );
        let (low, high) =
            bounds(&parts.iter().flat_map(|part| part.facets.clone()).collect::<Vec<_>>());
        assert!(
            low.distance(skeleton.bounds().0).max(high.distance(skeleton.bounds().1))
                < 0.07 * skeleton.size(),
            "{name}"
        );
        assert!(
            name != "oak" || (parts.iter().all(|part| part.vertices > 65_535) && low.y.abs() < 0.1)
        );
    }
}

#[test]
fn bark_does_not_stretch_and_has_no_seam() {
    let wood = &glb("bonsai")[0];
    let (mut even, mut all) = (0.0, 0.0);
    for ([a, b, c], [p, q, r]) in wood.facets.iter().zip(&wood.uvs) {
        let scales = [
            a.distance(*b) / p.distance(*q),
            b.distance(*c) / q.distance(*r),
            c.distance(*a) / r.distance(*p),
        ];
        let area = (b - a).cross(c - a).length();
        all += area;
        even += if Vec3::from(scales).max_element() < 1.6 * Vec3::from(scales).min_element() {
            area
        } else {
            0.0
        };
    }
    assert!(even > 0.85 * all, "{}", even / all);

    let map = BarkMap::new(whole(&species("oak")).bark(), 256);
    let jump = |u: f32| {
        (0..256)
            .map(|v| [u, u + 1.0 / 256.0].map(|u| map.sample(Vec2::new(u, v as f32 / 256.0)).1))
            .map(|[a, b]| (a - b).abs())
            .sum::<f32>()
    };
    let inner = (0..255).map(|u| jump(u as f32 / 256.0)).fold(0.0, f32::max);
    assert!(inner > 0.0 && jump(255.0 / 256.0) <= inner * 1.1);
}

#[test]
fn a_triangle_budget_is_met_and_the_outline_survives() {
    for name in ["oak", "winter", "spruce", "berry-bush", "red-coral", "torus"] {
        let skeleton = whole(&species(name));
        let cells = |mesh: &Mesh| {
            let centres =
                [&mesh.wood, &mesh.foliage].into_iter().flat_map(|surface| surface.vertices.iter());
            centres
                .map(|vertex| {
                    (vertex.position.truncate() * 12.0 / skeleton.size()).floor().as_ivec2()
                })
                .collect::<HashSet<_>>()
        };
        let full = cells(&Mesh::new(&skeleton));
        for budget in [100, 3_000, 20_000] {
            let mesh = Mesh::within(&skeleton, budget).unwrap();
            assert!(
                (budget * 7 / 10..=budget).contains(&mesh.triangle_count()),
                "{name}: {} of {budget}",
                mesh.triangle_count()
            );
            let overlap = cells(&mesh).intersection(&full).count() as f32
                / cells(&mesh).union(&full).count() as f32;
            assert!(budget == 100 || overlap > 0.75, "{name} at {budget}: {overlap}");
        }
    }
    assert!(
        glb("cherry --triangles 5000").iter().map(|part| part.facets.len()).sum::<usize>() <= 5000
    );
}

#[test]
fn a_budget_drops_whole_levels_of_rings() {
    let segments = species("torus").get("segments").unwrap() as usize;
    let rings =
        |budget: usize| shells(&glb(&format!("torus --triangles {budget}"))[0].facets).len();
    assert_eq!([100, 2000, 30_000].map(rings), [1, segments, segments * segments]);
    let notice = Sandbox::new().warnings("export torus --triangles 2000 -o a.obj");
    crate::support::assert_mentions(&notice, &["a.obj", "every ring"]);
}

#[test]
fn obj_comes_with_its_materials_and_textures() {
    let sandbox = Sandbox::new();
    sandbox.ok("export birch -o 'my #1 tree.obj' --triangles 9000");
    let (models, materials) =
        tobj::load_obj(sandbox.path("my #1 tree.obj"), &tobj::GPU_LOAD_OPTIONS).unwrap();
    let materials = materials.unwrap();
    assert_eq!(models.iter().map(|model| &model.name[..]).collect::<Vec<_>>(), ["wood", "foliage"]);
    assert!(
        (8000..=9000)
            .contains(&models.iter().map(|model| model.mesh.indices.len() / 3).sum::<usize>())
    );
    // Readers multiply these into the texture, which has the colour already.
    assert!(materials.iter().all(|material| material.diffuse == Some([1.0; 3])));
    let (bump, norm) =
        (materials[0].normal_texture.as_ref().unwrap(), &materials[0].unknown_param["norm"]);
    assert!(*bump == format!("-bm 1 {norm}") && sandbox.path(norm).is_file());
    for model in models {
        assert!(!model.mesh.normals.is_empty() && !model.mesh.texcoords.is_empty());
        assert!(
            sandbox
                .read(materials[model.mesh.material_id.unwrap()].diffuse_texture.as_ref().unwrap())
                .starts_with(b"\x89PNG")
        );
    }
}
