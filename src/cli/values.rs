//! Reads the values of flags. An error here is wrong usage.

use crate::{
    export::{FOLIAGES, Format, film::Reel, naming},
    style::{LIGHTS, QUALITIES},
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cultivar_breeder::{Strategy, Trait};
use cultivar_genome::{
    Plan,
    text::{nearest, same_name},
};
use cultivar_mesh::Foliage;
use cultivar_plot::Page;
use cultivar_population::Id;
use cultivar_render::{Backdrop, Light, Quality, Size, View};
use glam::{Vec2, Vec2Swizzles};
use std::path::PathBuf;

#[derive(Clone)]
pub struct Plans(pub Vec<Plan>);

pub fn plans(text: &str) -> Result<Plans> {
    Ok(Plans(if same_name(text, "all") { Plan::all().collect() } else { vec![Plan::named(text)?] }))
}

pub fn strategy(text: &str) -> Result<Strategy> {
    Strategy::ALL
        .iter()
        .copied()
        .find(|strategy| same_name(text, strategy.name()))
        .context("it must be guided or plain")
}

pub fn named_trait(text: &str) -> Result<Trait> {
    Trait::named(text).with_context(|| {
        let near = nearest(text, Trait::all().map(Trait::name)).unwrap_or_default();
        format!("there is no such trait; the nearest is \"{near}\", and `cultivar traits` lists them all")
    })
}

pub fn frame(text: &str) -> Result<[u32; 4]> {
    let numbers: Option<Vec<u32>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    let frame = numbers.and_then(|numbers| <[u32; 4]>::try_from(numbers).ok());
    frame.filter(|[_, _, width, height]| *width > 0 && *height > 0).context(
        "it must be four whole numbers of pixels: the box's left, top, width and height, such as 120,40,600,800",
    )
}

pub fn id(text: &str) -> Result<Id> {
    text.trim().parse().ok().context("an id is a whole number, as `cultivar show` lists them")
}

pub fn count(least: usize, most: usize) -> impl Fn(&str) -> Result<usize> + Clone {
    let limit = if most >= 10_000 {
        format!("{},{:03}", most / 1000, most % 1000)
    } else {
        most.to_string()
    };
    move |text| {
        let count = text.trim().parse().ok().filter(|count| (least..=most).contains(count));
        count.with_context(|| {
            format!("it must be a whole number within the limit of {least} to {limit}")
        })
    }
}

pub fn number(least: f32, most: f32) -> impl Fn(&str) -> Result<f32> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|number| (least..=most).contains(number));
        number.with_context(|| format!("it must be a number from {least} to {most}"))
    }
}

pub fn size(text: &str) -> Result<Size> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let side = |side: &str| {
        side.trim()
            .parse()
            .ok()
            .context("write it as 1024 or 1920x1080, up to the limit of 16,384 a side")
    };
    Ok(Size::new(side(width)?, side(height)?)?)
}

fn named<T: Copy>(text: &str, all: &[(&str, T)]) -> Option<T> {
    all.iter().find(|(name, _)| same_name(text, name)).map(|(_, value)| *value)
}

fn angle(name: &str, text: &str, least: f32, most: f32) -> Result<f32> {
    number(least, most)(text).map_err(|error| anyhow!("{name}: {error}"))
}

pub fn view(text: &str) -> Result<View> {
    if let Some(view) =
        named(text, &[("front", View::FRONT), ("side", View::SIDE), ("top", View::TOP)])
    {
        return Ok(view);
    }
    let (yaw, pitch) =
        text.split_once(',').context("it must be front, side, top, or YAW,PITCH in degrees")?;
    Ok(View {
        yaw_deg: angle("yaw", yaw, -3600.0, 3600.0)?,
        pitch_deg: angle("pitch", pitch, -90.0, 90.0)?,
    })
}

pub fn light(text: &str) -> Result<Light> {
    if let Some(light) = named(text, &LIGHTS) {
        return Ok(light);
    }
    let (round, up) = text
        .split_once(',')
        .context("it must be morning, day, noon, evening, overcast, or ROUND,UP in degrees")?;
    Ok(Light::sun_at(angle("round", round, -3600.0, 3600.0)?, angle("up", up, 2.0, 90.0)?))
}

pub fn quality(text: &str) -> Result<Quality> {
    named(text, &QUALITIES).context("it must be draft, good or best")
}

pub fn foliage(text: &str) -> Result<Foliage> {
    named(text, &FOLIAGES).context("it must be clumps, leaves or none")
}

/// Its width and height in millimetres.
pub fn page(text: &str) -> Result<Vec2> {
    let text = text.trim().to_lowercase();
    let turned = text.strip_suffix("landscape").map(|name| name.trim_end_matches(['-', '_', ' ']));
    if let Some(size) = named(turned.unwrap_or(&text), &Page::NAMED) {
        return Ok(if turned.is_some() { size.yx() } else { size });
    }
    let (width, height) = text.split_once(['x', '×']).context(
        "it must be A5, A4, A3 or letter, with -landscape if you like, or a size such as 300x200mm",
    )?;
    let side = |text: &str| {
        number(Page::LEAST_MM, Page::MOST_MM)(text.trim().trim_end_matches("mm"))
            .map_err(|error| anyhow!("each side is in millimetres, and {error}"))
    };
    Ok(Vec2::new(side(width)?, side(height)?))
}

pub fn backdrop(text: &str) -> Result<Backdrop> {
    let all = [("paper", Backdrop::PAPER), ("night", Backdrop::NIGHT), ("sky", Backdrop::Sky)];
    if let Some(backdrop) = named(text, &all) {
        return Ok(backdrop);
    }
    match csscolorparser::parse(text).map(|colour| colour.to_rgba8()) {
        Ok([_, _, _, 0]) => Ok(Backdrop::Transparent),
        Ok([red, green, blue, 255]) => Ok(Backdrop::Colour([red, green, blue])),
        _ => bail!(
            "it must be transparent, paper, night, sky, or an opaque CSS colour such as white or '#203040'"
        ),
    }
}

pub fn assignment(text: &str) -> Result<(String, String)> {
    text.split_once('=')
        .map(|(gene, value)| (gene.into(), value.into()))
        .context("write it as GENE=VALUE")
}

pub fn export_path(text: &str) -> Result<PathBuf> {
    Format::of(text.as_ref()).map(|_| text.into())
}

pub fn film_path(text: &str) -> Result<PathBuf> {
    Reel::of(text.as_ref()).map(|_| text.into())
}

pub fn png_path(text: &str) -> Result<PathBuf> {
    ensure!(naming::ends_with(text.as_ref(), ".png"), "the name must end in .png");
    Ok(text.into())
}

pub fn picture_path(text: &str) -> Result<PathBuf> {
    ensure!(
        Format::of(text.as_ref()).is_ok_and(Format::is_picture),
        "the name must end in .png or .svg"
    );
    Ok(text.into())
}
