//! A picture of what an export would hold.

use super::{
    format::{Format, Options},
    growing::grown,
    model::models,
};
use crate::style::{Cancelled, Progress, Style};
use anyhow::Result;
use cultivar_game::LEVELS;
use cultivar_genome::Genome;
use cultivar_mesh::{Mesh, model::Model};
use cultivar_render::Picture;

/// The triangles of a model.
#[derive(Clone, Copy, Debug)]
pub enum Triangles {
    One(usize),
    /// The picture has the levels side by side, each of the size that was asked for.
    Levels([usize; LEVELS]),
}

pub fn preview(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Picture, Option<Triangles>)> {
    let (plants, recipe) = ([grown(genome, format, options, progress)?.0], options.recipe);
    let style = Style { shaded: options.style.shaded && format == Format::Png, ..options.style };
    let is_for_games = (recipe.cards || recipe.levels) && plants[0].segment_count() > 0;
    let scene = style.scene(&plants, options.framing(&style, &plants));
    let mesh = match (format, recipe.budget()) {
        (Format::Glb | Format::Obj, _) if is_for_games => {
            let models = models(genome, &plants[0], options, progress)?;
            let counts: Vec<usize> = models.iter().map(Model::triangle_count).collect();
            let triangles =
                counts[..].try_into().map_or(Triangles::One(counts[0]), Triangles::Levels);
            let picture = cultivar_game::preview(&models, style.size, style.backdrop.colour());
            return Ok((picture, Some(triangles)));
        }
        (Format::Glb | Format::Obj, Some(budget)) => Mesh::within(&plants[0], budget)?,
        (Format::Glb | Format::Obj, None) => Mesh::new(&plants[0]),
        (Format::Stl | Format::Scad, _) => Mesh::printed(&plants[0], options.print),
        (Format::Svg, _) if options.plotter => return Ok((scene.draw_plot(), None)),
        _ if style.shaded => return Ok((scene.shade(progress).ok_or(Cancelled)?, None)),
        _ => return Ok((scene.draw_while(progress).ok_or(Cancelled)?, None)),
    };
    let triangles = Triangles::One(mesh.triangle_count());
    Ok((scene.shade_mesh(mesh, progress).ok_or(Cancelled)?, Some(triangles)))
}
