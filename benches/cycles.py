"""Our best quality beside Blender's Cycles, which renders our own GLB until it is no noisier.

    blender -b -P benches/cycles.py -- target/release/cultivar [WxH [SPECIES...]]
"""

import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector

# Blender 3.4's glTF importer uses a name that NumPy 1.24 dropped.
np.bool = bool

# Those of our camera and of `--light day`.
HALF_VIEW, FILL = 0.22, 0.88
SUN_ROUND_DEG, SUN_UP_DEG, SUNLIGHT = -68.0, 40.0, 4.2
SKYLIGHT = (0.62, 0.72, 0.92)

Size = tuple[int, int]


def levels(path: Path, shrink: int = 1) -> np.ndarray:
    """Premultiplied sRGB from 0 to 255."""
    image = bpy.data.images.load(str(path))
    width, height = image.size
    pixels = np.empty(width * height * 4, np.float32)
    image.pixels.foreach_get(pixels)
    bpy.data.images.remove(image)
    pixels = pixels.reshape(height, width, 4)
    pixels[..., :3] *= pixels[..., 3:]
    return 255 * pixels.reshape(height // shrink, shrink, width // shrink, shrink, 4).mean((1, 3))


def apart(a: np.ndarray, b: np.ndarray) -> float:
    """The root mean square of their difference, where either shows the plant."""
    return float(np.sqrt(((a - b)[a[..., 3] + b[..., 3] > 0][:, :3] ** 2).mean()))


def export(binary: str, species: str, out: Path, *flags: str) -> float:
    start = time.perf_counter()
    subprocess.run([binary, "export", species, "-o", str(out), *flags], check=True, capture_output=True)
    return time.perf_counter() - start


def picture(binary: str, species: str, out: Path, size: Size) -> float:
    flags = f"--quality best --background transparent --size {size[0]}x{size[1]}"
    return export(binary, species, out, *flags.split())


def stage(model: Path, size: Size) -> None:
    """The model with the materials that it comes with, framed and lit as we do it."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(model))
    scene = bpy.context.scene
    meshes = [one for one in scene.objects if one.type == "MESH"]
    corners = np.array([one.matrix_world @ Vector(at) for one in meshes for at in one.bound_box])
    low, high = corners.min(0), corners.max(0)
    extent = max((high - low)[0] / size[0], (high - low)[2] / size[1]) * min(size)
    middle = (low + high) / 2
    bpy.ops.object.camera_add(
        location=(middle[0], middle[1] - extent / (2 * HALF_VIEW * FILL), middle[2]),
        rotation=(math.pi / 2, 0, 0),
    )
    scene.camera = bpy.context.object
    scene.camera.data.angle = 2 * math.atan(HALF_VIEW * max(size) / min(size))
    scene.camera.data.clip_end = 100 * extent
    tilt, turn = math.radians(90 - SUN_UP_DEG), math.radians(SUN_ROUND_DEG)
    bpy.ops.object.light_add(type="SUN", rotation=(tilt, 0, turn))
    bpy.context.object.data.energy = SUNLIGHT * math.pi * 0.6
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = SKYLIGHT
    scene.render.engine, scene.render.film_transparent = "CYCLES", True
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.view_settings.view_transform = "Standard"
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False


def cycles(samples: int, out: Path) -> tuple[float, float, np.ndarray]:
    """The seconds of the quicker of two renders with other seeds, the noise of one, and one."""
    scene, seconds, pictures = bpy.context.scene, [], []
    for seed in (1, 2):
        scene.cycles.samples, scene.cycles.seed, scene.render.filepath = samples, seed, str(out)
        start = time.perf_counter()
        bpy.ops.render.render(write_still=True)
        seconds.append(time.perf_counter() - start)
        pictures.append(levels(out))
    return min(seconds), apart(*pictures) / math.sqrt(2), pictures[0]


def compare(binary: str, species: str, size: Size, folder: Path) -> str:
    out, model = folder / "out.png", folder / "plant.glb"
    ours = sorted(picture(binary, species, out, size) for _ in range(3))[1]
    own = levels(out)
    # Ours has no seed. All that it differs by from four times the samples counts as its noise.
    picture(binary, species, out, (2 * size[0], 2 * size[1]))
    wanted = apart(own, levels(out, shrink=2))
    start = time.perf_counter()
    export(binary, species, model)
    stage(model, size)
    loading = time.perf_counter() - start
    # Noise falls by a power of the samples. Two trials give that power, and so the samples needed.
    few, more = cycles(2, out)[1], cycles(8, out)[1]
    samples = max(1, int(8 * (more / wanted) ** (math.log(4) / math.log(few / more))))
    seconds, noise, theirs = cycles(samples, out)
    covers = [f"{one[..., 3].mean() / 255:.0%}" for one in (own, theirs)]
    return (
        f"{species}: ours {ours:.1f} s at noise {wanted:.1f}, covering {covers[0]}; "
        f"Cycles {loading:.1f} s to load and {seconds:.1f} s for {samples} samples at noise "
        f"{noise:.1f}, covering {covers[1]}. "
        f"Whole job {(loading + seconds) / ours:.1f}x, its render alone {seconds / ours:.1f}x"
    )


def main() -> None:
    binary, *rest = sys.argv[sys.argv.index("--") + 1 :]
    width, height = map(int, (rest[0] if rest else "1024x960").split("x"))
    with tempfile.TemporaryDirectory() as folder:
        names = rest[1:] or ["oak", "spruce", "birch", "cherry"]
        lines = [compare(binary, name, (width, height), Path(folder)) for name in names]
    # Blender prints much as it goes, so the results come last.
    print("", *lines, sep="\n")


main()
