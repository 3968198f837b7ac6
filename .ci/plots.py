"""Has vpype read a plot and a cut of a species of every plan, as a plotter's owner would."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import vpype
import vpype_cli
from shapely import Polygon

MM = vpype.convert_length("1mm")
SPECIES = ["oak", "red-coral", "torus", "workshop", "turtle-wild"]


def export(program: str, species: str, path: Path, *flags: str) -> tuple[vpype.Document, str]:
    """The file as vpype reads it, and what the program said of it."""
    command = [program, "export", species, "-o", str(path), "--page", "A4", *flags]
    said = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    document = vpype_cli.execute(f"read --no-crop '{path}'")
    assert [round(side / MM) for side in document.page_size] == [210, 297], document.page_size
    return document, said


def check_plot(program: str, species: str, folder: Path) -> None:
    plot, said = export(program, species, folder / "plot.svg", "--pen-mm", "0.4")
    layers = {number: layer.property("vp_name") for number, layer in plot.layers.items()}
    assert layers[1] == "1 wood" and all(name.startswith(f"{number} ") for number, name in layers.items()), layers
    assert all(abs(layer.property("vp_pen_width") / MM - 0.4) < 1e-3 for layer in plot.layers.values())
    drawn, travelled = (length / MM / 1000 for length in (plot.length(), plot.pen_up_length()))
    claimed = [float(figure) for figure in re.findall(r"([\d.]+) m ", said)]
    assert abs(claimed[0] - drawn) < 0.06 and abs(claimed[1] - travelled) < 0.06, said
    best = vpype_cli.execute("linemerge linesort", document=plot).pen_up_length() / MM / 1000
    print(f"{species}: {drawn:.1f} m drawn; {travelled:.1f} m of travel is {travelled / best:.2f} of vpype's")
    assert travelled <= 1.2 * best and (species != "oak" or drawn <= 25)


def check_cut(program: str, species: str, folder: Path) -> None:
    cut, _ = export(program, species, folder / "cut.svg", "--cut")
    *holes, outline = ([(at.real / MM, at.imag / MM) for at in line] for line in cut.layers[1])
    assert all(line[0] == line[-1] for line in [outline, *holes]), "a path is open"
    piece = Polygon(outline, holes)
    assert piece.is_valid, "paths cross, or a hole lies outside"
    assert piece.buffer(-0.45).geom_type == "Polygon", "a part hangs by less than 1 mm"
    assert piece.difference(piece.buffer(-0.49).buffer(0.7)).area < 1e-4 * piece.area, "a part is thin"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:] or SPECIES:
            check_plot(sys.argv[1], name, Path(scratch))
            check_cut(sys.argv[1], name, Path(scratch))
