//! A picture of what an export would hold.

use super::{
    format::{Format, Lines, Options},
    growing::grown,
    making::{self, Report},
    model::models,
};
use crate::style::{Cancelled, Progress, Style};
use anyhow::Result;
use cultivar_game::LEVELS;
use cultivar_genome::Genome;
use cultivar_mesh::{Mesh, Solid, model::Model};
use cultivar_render::{Camera, Picture, View};

/// Far enough above a print to show its base.
const FROM_ABOVE: View = View { yaw_deg: 0.0, pitch_deg: 9.0 };

/// The triangles of a model.
#[derive(Clone, Copy, Debug)]
pub enum Triangles {
    One(usize),
    /// The picture has the levels side by side, each of the size that was asked for.
    Levels([usize; LEVELS]),
}

/// What a preview tells, beside its picture.
#[derive(Clone, Copy, Debug)]
pub enum Contents {
    Picture,
    Model(Triangles),
    Made(Report),
}

pub fn preview(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Picture, Contents)> {
    let (plants, recipe) = ([grown(genome, format, options, progress)?.0], options.recipe);
    let style = Style { shaded: options.style.shaded && format == Format::Png, ..options.style };
    let is_for_games = (recipe.cards || recipe.levels) && plants[0].segment_count() > 0;
    let scene = style.scene(&plants, options.framing(&style, &plants));
    let whole = |mesh: Mesh, contents: Contents| {
        let corners = mesh.wood.vertices.iter().map(|vertex| vertex.position.to_array());
        let camera = Camera::framing_points(corners, FROM_ABOVE, style.size);
        Ok((style.scene(&plants, camera).shade_mesh(mesh, progress).ok_or(Cancelled)?, contents))
    };
    if options.has_page() {
        options.check_page()?;
        let plot = making::plot(&plants, scene.camera(), options, progress)?.ok_or(Cancelled)?;
        return Ok((plot.draw(style.size, Some([255; 3])), Contents::Made(Report::of(&plot))));
    }
    let mesh = match (format, recipe.budget()) {
        (Format::Glb | Format::Obj, _) if is_for_games => {
            let models = models(genome, &plants[0], options, progress)?;
            let counts: Vec<usize> = models.iter().map(Model::triangle_count).collect();
            let triangles =
                counts[..].try_into().map_or(Triangles::One(counts[0]), Triangles::Levels);
            let picture = cultivar_game::preview(&models, style.size, style.backdrop.colour());
            return Ok((picture, Contents::Model(triangles)));
        }
        (Format::Glb | Format::Obj, Some(budget)) => Mesh::within(&plants[0], budget)?,
        (Format::Glb | Format::Obj, None) => Mesh::new(&plants[0]),
        (Format::Stl, _) => {
            let solid = Solid::new(&plants[0], options.print, progress).ok_or(Cancelled)?;
            return whole(solid.mesh(&plants[0]), Contents::Made(Report::Solid(solid.measures())));
        }
        (Format::Scad, _) => {
            return whole(Mesh::as_in_openscad(&plants[0], options.print), Contents::Picture);
        }
        _ if options.lines == Lines::Centres => return Ok((scene.draw_plot(), Contents::Picture)),
        _ if style.shaded => {
            return Ok((scene.shade(progress).ok_or(Cancelled)?, Contents::Picture));
        }
        _ => return Ok((scene.draw_while(progress).ok_or(Cancelled)?, Contents::Picture)),
    };
    let triangles = Triangles::One(mesh.triangle_count());
    Ok((scene.shade_mesh(mesh, progress).ok_or(Cancelled)?, Contents::Model(triangles)))
}
