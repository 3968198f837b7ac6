//! Writes plants to files. Each file is written aside and renamed, so a failure leaves the old one.

pub mod film;
pub mod naming;
pub mod png_file;

use crate::{
    source::Plant,
    style::{Cancelled, Progress, Style, report},
};
use anyhow::{Context, Result, bail};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow};
use cultivar_mesh::{Mesh, Print};
use cultivar_render::{Picture, Scene};
use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Glb,
    Obj,
    Stl,
    Scad,
    Skeleton,
    Genome,
}

impl Format {
    /// A skeleton comes before a genome, as its ending is the longer.
    pub const ALL: [Self; 8] = [
        Self::Png,
        Self::Svg,
        Self::Glb,
        Self::Obj,
        Self::Stl,
        Self::Scad,
        Self::Skeleton,
        Self::Genome,
    ];

    pub fn ending(self) -> &'static str {
        [".png", ".svg", ".glb", ".obj", ".stl", ".scad", ".skeleton.json", ".json"][self as usize]
    }

    pub fn of(path: &Path) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|format| naming::ends_with(path, format.ending()));
        found.with_context(|| {
            format!("the name must end in one of {}", Self::ALL.map(Self::ending).join(", "))
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub style: Style,
    /// For SVG: centre lines only.
    pub plotter: bool,
    /// For GLB and OBJ.
    pub triangles: Option<usize>,
    /// For STL and OpenSCAD.
    pub print: Print,
}

/// What an export wrote, and what the person should know about it.
#[derive(Debug, Default)]
pub struct Exported {
    pub paths: Vec<PathBuf>,
    pub notices: Vec<String>,
}

/// Writes each plant to the path that `template` gives it.
pub fn export(
    plants: &[Plant],
    template: &Path,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Exported> {
    let format = Format::of(template).with_context(|| template.display().to_string())?;
    let mut exported = Exported { paths: naming::paths(template, plants)?, notices: Vec::new() };
    for (index, (plant, path)) in plants.iter().zip(&exported.paths).enumerate() {
        let progress = |share: f32| progress((index as f32 + share) / plants.len() as f32);
        report(&progress, 0.0)?;
        naming::make_folder(template, path)?;
        if export_one(plant, format, path, options, &progress)? {
            exported.notices.push(format!(
                "{}: the plant is past the limit of 2,000,000 segments, and was grown to the finest level that fits",
                path.display()
            ));
        }
    }
    Ok(exported)
}

/// True if the plant had to be cut short.
fn export_one(
    plant: &Plant,
    format: Format,
    path: &Path,
    options: &Options,
    progress: Progress<'_>,
) -> Result<bool> {
    let (Options { style, print, .. }, genome) = (options, &plant.genome);
    if format == Format::Genome {
        return save(path, progress, |out| out.write_all(genome.to_json().as_bytes()))
            .map(|()| false);
    }
    let plants = [grow(genome, &growth(format, options))];
    let (skeleton, name, json) = (&plants[0], plant.label(), embedded(genome));
    report(progress, 0.1)?;
    match format {
        Format::Png => {
            let picture = style
                .paint(&plants, style.framing(&plants), &|share| progress(0.1 + 0.7 * share))?;
            save_png(&picture, Some(genome), path, &|share| progress(0.8 + 0.2 * share))?;
        }
        Format::Svg => {
            let scene = Scene::framed(&plants, style.view, style.size, style.backdrop);
            save(path, progress, |mut out| match options.plotter {
                true => scene.write_plotter_svg(&name, &json, &mut out),
                false => scene.write_svg(&name, &json, &mut out),
            })?;
        }
        Format::Glb => {
            let mesh = mesh(skeleton, options)?;
            save(path, progress, |mut out| {
                cultivar_mesh::write_glb(&mesh, &name, &json, &mut out)
            })?;
        }
        Format::Obj => {
            let (mesh, stem) =
                (mesh(skeleton, options)?, path.file_stem().unwrap_or_default().to_string_lossy());
            save(path, progress, |mut out| {
                let beside = cultivar_mesh::write_obj(&mesh, &name, &stem, &mut out)?;
                // A full disk or a cancel must show before any old companion is replaced.
                out.flush()?;
                beside.iter().try_for_each(|(name, bytes)| {
                    cultivar_population::write_whole(&path.with_file_name(name), true, |out| {
                        out.write_all(bytes)
                    })
                })
            })?;
        }
        Format::Stl => {
            save(path, progress, |mut out| cultivar_mesh::write_stl(skeleton, *print, &mut out))?
        }
        Format::Scad => save(path, progress, |mut out| {
            cultivar_mesh::write_scad(skeleton, &name, *print, &mut out)
        })?,
        Format::Skeleton | Format::Genome => {
            save(path, progress, |mut out| skeleton.write_json(&mut out))?
        }
    }
    Ok(skeleton.is_cut_short())
}

fn growth(format: Format, Options { style, print, .. }: &Options) -> Growth {
    match format {
        Format::Png | Format::Svg | Format::Genome => style.growth(),
        // Parts far smaller than the thinnest wall would only merge into lumps.
        Format::Stl | Format::Scad => {
            Growth::default().for_pixels(0.7 * print.height_mm / print.min_thickness_mm)
        }
        Format::Glb | Format::Obj | Format::Skeleton => Growth::default(),
    }
}

/// A picture of what an export would hold, and its triangles if it is a model.
pub fn preview(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Picture, Option<usize>)> {
    let (plants, style) = ([grow(genome, &growth(format, options))], options.style);
    let scene = Scene::framed(&plants, style.view, style.size, style.backdrop);
    let mesh = match format {
        Format::Glb | Format::Obj => mesh(&plants[0], options)?,
        Format::Stl | Format::Scad => Mesh::printed(&plants[0], options.print),
        Format::Svg if options.plotter => return Ok((scene.draw_plot(), None)),
        Format::Png if style.shaded => return Ok((scene.shade(progress).ok_or(Cancelled)?, None)),
        _ => return Ok((scene.draw(), None)),
    };
    let triangles = mesh.triangle_count();
    Ok((scene.shade_mesh(mesh, progress).ok_or(Cancelled)?, Some(triangles)))
}

fn mesh(skeleton: &Skeleton, options: &Options) -> Result<Mesh> {
    Ok(options
        .triangles
        .map_or_else(|| Ok(Mesh::new(skeleton)), |budget| Mesh::within(skeleton, budget))?)
}

/// A genome's JSON in plain ASCII, which every container holds unchanged.
fn embedded(genome: &Genome) -> String {
    let json = serde_json::to_string(genome).expect("keys are strings");
    let unit = |unit: u16| {
        if unit < 0x7f { char::from(unit as u8).to_string() } else { format!("\\u{unit:04x}") }
    };
    json.encode_utf16().map(unit).collect()
}

pub fn save_png(
    picture: &Picture,
    genome: Option<&Genome>,
    path: &Path,
    progress: Progress<'_>,
) -> Result<()> {
    save(path, &|_| true, |out| png_file::write(picture, genome.map(embedded), out, progress))
}

/// Gives up between writes once the job is cancelled.
struct Cancellable<'a>(&'a mut dyn Write, Progress<'a>);

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        report(self.1, 0.6).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn save(
    path: &Path,
    progress: Progress<'_>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if crate::source::is_population(path) {
        bail!(
            "{}: this is a population, which is never overwritten; choose another name",
            path.display()
        );
    }
    if let Some(folder) =
        path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.exists())
    {
        bail!("{}: there is no folder {}; make it first", path.display(), folder.display());
    }
    let written = cultivar_population::write_whole(path, true, |out| {
        let mut out = io::BufWriter::with_capacity(1 << 18, Cancellable(out, progress));
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(error) if error.get_ref().is_some_and(|cause| cause.is::<Cancelled>()) => {
            Err(Cancelled.into())
        }
        other => other.with_context(|| format!("{}: cannot write it", path.display())),
    }
}
