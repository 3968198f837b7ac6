"""Takes game exports through Blender: imports them, renders them, and brings the genome back.

    blender -b --python-exit-code 1 -P benches/blender.py -- target/release/cultivar FOLDER [SPECIES...]

It leaves in FOLDER a picture of each species: the four GLB levels, then the OBJ.
"""

import math
import subprocess
import sys
from pathlib import Path

import bpy
import numpy
from mathutils import Vector

# The importer in Blender 3.4 uses a name that NumPy has since dropped.
numpy.bool = bool

HEIGHT: float = 10.0
STEP: float = 17.0


def cultivar(*words: object) -> list[str]:
    return subprocess.run([binary, *map(str, words)], check=True, capture_output=True, text=True).stdout.splitlines()


def imported(path: str) -> list[bpy.types.Object]:
    before = set(bpy.data.objects)
    if path.endswith(".obj"):
        bpy.ops.wm.obj_import(filepath=path)
    else:
        bpy.ops.import_scene.gltf(filepath=path)
    return [one for one in bpy.data.objects if one not in before]


def corners(mesh: bpy.types.Object, frame: int) -> list[Vector]:
    bpy.context.scene.frame_set(frame)
    posed = mesh.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return [posed.matrix_world @ corner.co for corner in posed.data.vertices]


def check_level(path: str, level: int) -> float:
    """Gives the height of its lowest corner."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    [mesh] = [one for one in imported(path) if one.type == "MESH" and one.data.materials]
    assert mesh.name.endswith(f"_LOD{level}"), mesh.name
    assert len(mesh.data.uv_layers) == 2, "the spare UV set is gone"
    before, after = corners(mesh, 20), corners(mesh, 70)
    assert max((a - b).length for a, b in zip(before, after)) > 0.005 * HEIGHT, "it does not sway"
    heights = [corner.co.z for corner in mesh.data.vertices]
    assert level > 0 or abs(max(heights) - min(heights) - HEIGHT) < 0.01, "its height is wrong"
    return min(heights)


def check_genome(species: str, path: str) -> None:
    """It comes back in each of Blender's forms of glTF, if custom properties are included."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    imported(path)
    for form, ending in [("GLB", "glb"), ("GLTF_SEPARATE", "gltf"), ("GLTF_EMBEDDED", "gltf")]:
        saved = folder / "saved" / f"{species}-{form}.{ending}"
        saved.parent.mkdir(exist_ok=True)
        bpy.ops.export_scene.gltf(filepath=str(saved), export_format=form, export_extras=True)
        assert cultivar("show", saved, "--code") == cultivar("show", species, "--code"), saved


def render(paths: list[str], lowest: float, picture: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    for place, path in enumerate(paths):
        for one in imported(path):
            if one.parent is None:
                one.location += Vector((STEP * place, 0, -lowest))
    middle = STEP * (len(paths) - 1) / 2
    bpy.ops.object.camera_add(location=(middle, -60, HEIGHT / 2), rotation=(math.pi / 2, 0, 0))
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", STEP * len(paths)
    bpy.ops.object.light_add(type="SUN", rotation=(0.85, 0, -0.9))
    bpy.context.object.data.energy = 4
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (0.8, 0.85, 0.95)
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 24, False
    # A ray crosses many clear cards, and at the usual limit of 8 the crown has black patches.
    scene.cycles.transparent_max_bounces = 64
    scene.render.resolution_x, scene.render.resolution_y = 400 * len(paths), 300
    scene.view_settings.view_transform = "Standard"
    scene.render.filepath = str(picture)
    bpy.ops.render.render(write_still=True)


binary, folder_name, *named = sys.argv[sys.argv.index("--") + 1 :]
folder = Path(folder_name).resolve()
folder.mkdir(parents=True, exist_ok=True)
for species in named or ["oak", "staghorn", "torus", "workshop", "turtle-135"]:
    flags = ["--cards", "--height", HEIGHT]
    levels = cultivar("export", species, "-o", folder / f"{species}_LOD{{lod}}.glb", "--wind", *flags)
    lowest, *_ = [check_level(path, number) for number, path in enumerate(levels)]
    for path in [levels[0], *cultivar("export", species, "-o", folder / f"{species}.glb", *flags)]:
        check_genome(species, path)
    obj = cultivar("export", species, "-o", folder / f"{species}.obj", *flags)
    render(levels + obj, lowest, folder / f"{species}.png")
    print(f"{species}: imported, swaying and rendered; its genome came back")
