//! The colours of a picture's tree, and putting them on a plant.

use crate::{
    colour::{chroma, hue_deg, is_green, lab},
    editor::Editor,
    figure::Figure,
    plane::Plane,
};
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};

/// The lightness that leaves and wood keep within. Photographed foliage is darker than looks well.
const LEAF_LIGHTNESS: (f32, f32) = (42.0, 92.0);
const WOOD_LIGHTNESS: (f32, f32) = (30.0, 92.0);
/// A drawn plant shows about this share of its genes' lightness.
const LIGHT: f32 = 0.86;

/// Blossom or fruit among leaves of another colour.
#[derive(Clone, Copy, Debug)]
struct Accent {
    leaves: Vec3,
    colour: Vec3,
    share: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette {
    pub crown: Vec3,
    wood: Option<Vec3>,
    accent: Option<Accent>,
    /// How far the hues of the crown stray, in degrees.
    spread_deg: f32,
}

impl Palette {
    /// `cells` are the figure's own, premultiplied.
    pub fn of(cells: &Plane<Vec4>, figure: &Figure) -> Self {
        let crown = &cells.cells
            [..(cells.height as f32 * (1.0 - figure.crown_base)) as usize * cells.width];
        let colours =
            crown.iter().filter(|cell| cell.w > 0.7).map(|cell| lab(cell.truncate() / cell.w));
        let colours: Vec<Vec3> = colours.filter(|colour| colour.x > 22.0).collect();
        let (greens, others): (Vec<Vec3>, Vec<Vec3>) =
            colours.iter().partition(|colour| is_green(**colour));
        // Bark shows through a crown too, but is duller than any fruit.
        let is_bloom = |colour: &Vec3| {
            !(62.0..215.0).contains(&hue_deg(*colour))
                && (chroma(*colour) > 10.0 || (colour.x > 62.0 && colour.y > 2.5))
        };
        let blooms: Vec<Vec3> = others.into_iter().filter(is_bloom).collect();
        let mean = |colours: &[Vec3]| colours.iter().sum::<Vec3>() / colours.len() as f32;
        let share = blooms.len() as f32 / (blooms.len() + greens.len()).max(1) as f32;
        let accent = (0.02..0.93).contains(&share).then(|| Accent {
            leaves: mean(&greens),
            colour: mean(&blooms),
            share,
        });
        let own = if accent.is_some() { &greens } else { &colours };
        let agreement = own.iter().map(|colour| colour.yz()).sum::<Vec2>().length()
            / own.iter().map(|colour| chroma(*colour)).sum::<f32>().max(1e-6);
        Self {
            crown: figure.colour,
            wood: figure
                .trunk
                .map(|trunk| trunk.colour)
                .filter(|wood| !is_green(*wood) || chroma(*wood) < 4.0),
            accent,
            spread_deg: agreement.min(1.0).acos().to_degrees(),
        }
    }

    /// A camera that is set for the sky makes a tree darker and greyer than the eye does.
    pub fn out_of_the_shade(self) -> Self {
        let gain = (48.0 / self.crown.x).clamp(1.0, 1.5);
        let richness = (6.5 / chroma(self.crown * gain))
            .clamp(1.0, if is_green(self.crown) { 1.5 } else { 1.0 });
        Self {
            crown: self.crown * Vec3::new(gain.sqrt(), gain * richness, gain * richness),
            ..self
        }
    }

    /// A black shape, which says nothing of colour.
    pub fn is_silhouette(&self) -> bool {
        self.crown.x < 30.0 && chroma(self.crown) < 1.0
    }

    /// A first guess, before the plant is drawn.
    pub fn dress(&self, plant: &mut Editor<'_>) {
        let unlit = |colour: Vec3| colour.with_x(colour.x / LIGHT);
        if let Some(wood) = self.wood {
            paint(plant, "wood", unlit(wood) * Vec3::new(1.0, 0.85, 0.85), WOOD_LIGHTNESS);
        }
        let is_in_flower =
            plant.get("blossom") > 0.5 && !(20.0..215.0).contains(&hue_deg(self.crown));
        let (blossom, berries) = match self.accent {
            Some(Accent { share, colour, .. })
                if share < 0.3 && chroma(colour) > 10.0 && hue_deg(colour) < 90.0 =>
            {
                // Berries alone are too small to carry as much colour.
                (share, 0.1 + 7.0 * share)
            }
            Some(Accent { share, .. }) => (share, 0.0),
            None => (f32::from(is_in_flower), 0.0),
        };
        plant.set("blossom", blossom);
        plant.set("berries", berries);
        plant.set("leaf_variety", (self.spread_deg / 40.0).clamp(0.14, 0.55));
        paint(
            plant,
            "leaf",
            unlit(self.accent.map_or(self.crown, |accent| accent.leaves)),
            LEAF_LIGHTNESS,
        );
        if blossom + berries > 0.0 {
            paint(
                plant,
                "bloom",
                self.accent.map_or(unlit(self.crown), |accent| accent.colour),
                LEAF_LIGHTNESS,
            );
        }
    }

    /// Makes up for the difference between the crown's colour and how the plant was `seen`.
    pub fn touch_up(&self, plant: &mut Editor<'_>, seen: &Figure) {
        let change = (self.crown - seen.colour).clamp_length_max(8.0);
        let (parts, lightness): (&[&str], _) = match (plant.get("leaves"), plant.get("blossom")) {
            (0.0, _) if plant.get("dip") > 0.0 => (&["wood", "dip"], WOOD_LIGHTNESS),
            (0.0, _) => (&["wood"], WOOD_LIGHTNESS),
            (_, 0.5..) => (&["bloom"], LEAF_LIGHTNESS),
            _ => (&["leaf"], LEAF_LIGHTNESS),
        };
        for part in parts {
            let [light, rich, hue] = genes_of(part).map(|name| plant.get(&name));
            let own = Vec2::from_angle(hue.to_radians()) * rich;
            // A deep crown is dark for its shade, and paler leaves would only make its tips glare.
            let lit = self.accent.map_or(self.crown.x, |accent| accent.leaves.x.max(self.crown.x));
            let lightest = (lit / 0.8).clamp(lightness.0, lightness.1);
            paint(
                plant,
                part,
                Vec3::new(light, own.x, own.y) * 100.0 + change,
                (lightness.0, lightest),
            );
        }
    }
}

fn genes_of(part: &str) -> [String; 3] {
    ["lightness", "chroma", "hue"].map(|axis| format!("{part}_{axis}"))
}

fn paint(plant: &mut Editor<'_>, part: &str, colour: Vec3, (darkest, lightest): (f32, f32)) {
    let values = [
        colour.x.clamp(darkest, lightest) / 100.0,
        chroma(colour).min(22.0) / 100.0,
        hue_deg(colour),
    ];
    genes_of(part).iter().zip(values).for_each(|(name, value)| plant.set(name, value));
}
