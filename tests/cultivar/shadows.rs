//! The shadow on a plain backdrop, and in a cut-out.

use crate::support::{Sandbox, decode_png, photo::photo, species, whole};
use cultivar_render::{Backdrop, Camera, Light, Scene, Size, View};

#[test]
fn a_cut_out_keeps_its_whole_shadow_only_when_asked() {
    let veil = |flags: &str| {
        let photo = photo(&format!("export poplar --background transparent --size 400 {flags}"));
        let is_shadow = |pixel: &[u8; 4]| (30..200).contains(&pixel[3]) && pixel[1] <= pixel[2];
        assert!(photo.pixels.chunks(400).all(|row| row[0][3] < 8 && row[399][3] < 8), "{flags}");
        photo.pixels.iter().filter(|pixel| is_shadow(pixel)).count()
    };
    for view in ["front", "top"] {
        let [bare, kept] =
            ["--shaded", "--shadow"].map(|flag| veil(&format!("--view {view} {flag}")));
        assert!(bare < 40 && kept > 250, "{view}: {bare}, {kept}");
    }
}

#[test]
fn no_room_is_kept_for_the_shadow_of_a_plant_that_casts_none() {
    let [bare, kept] = ["--shaded", "--shadow"]
        .map(|flag| photo(&format!("export snowflake --background transparent --size 120 {flag}")));
    assert!(bare.pixels == kept.pixels);
}

#[test]
fn a_framed_shadow_is_as_long_as_the_sun_makes_it_and_dark_to_its_tip() {
    for up in [20.0_f32, 40.0] {
        let photo = photo(&format!(
            "export cypress --background transparent --size 900x400 --shadow --view 0,25 --light -90,{up}"
        ));
        let pixels_where = |is: fn(&[u8; 4]) -> bool| {
            photo
                .pixels
                .iter()
                .enumerate()
                .filter(move |(_, pixel)| is(pixel))
                .map(|(at, _)| ((at % 900) as f32, (at / 900) as f32))
        };
        let plant: Vec<_> = pixels_where(|pixel| pixel[3] > 250).collect();
        let (top, foot) = (plant[0], plant[plant.len() - 1]);
        let tip = pixels_where(|pixel| pixel[3] > 45).map(|(x, _)| x).fold(0.0, f32::max);
        let whole = (foot.1 - top.1) / 25.0_f32.to_radians().cos() / up.to_radians().tan();
        assert!(tip - foot.0 > 0.88 * whole, "{up}: {tip} from {foot:?}, of {whole}");
    }
}

#[test]
fn a_shadow_that_leaves_the_picture_fades_well_before_the_edge() {
    for command in
        ["export oak --light overcast -o 0001.png", "morph oak birch --frames 2 -o '{frame}.png'"]
    {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("{command} --shadow --background transparent --size 300"));
        let (width, pixels) = decode_png(&sandbox.read("0001.png"));
        let darkest = |x: usize| pixels.chunks(width).skip(228).map(|row| row[x][3]).max().unwrap();
        let [within, near_edge] = [250, 290].map(|x| u32::from(darkest(x)));
        assert!(within > 30 && 4 * near_edge < within, "{command}: {within}, {near_edge}");
    }
}

#[test]
fn a_shadow_that_leaves_the_picture_has_a_round_end() {
    let photo = photo("export juniper --shaded --size 600x250 --view top --light -90,8");
    let end = |y: usize| photo.pixels[y * 600..][..600].iter().rposition(|pixel| pixel[2] < 205);
    let [flank, middle, other] = [83, 125, 179].map(|y| end(y).unwrap());
    assert!(
        [flank, other].iter().all(|end| (450..middle - 15).contains(end)),
        "{flank}, {middle}, {other}"
    );
}

#[test]
fn the_shadow_in_a_close_up_runs_to_the_pictures_edge() {
    let (plants, size) = ([whole(&species("oak"))], Size::nearest(120, 120));
    let mut camera = Camera::framing(&plants, View { yaw_deg: 0.0, pitch_deg: 15.0 }, size);
    camera.pan(0.0, 0.5 - camera.pixel_of(plants[0].root(), size)[1] / 120.0);
    camera.zoom(6.0);
    let scene = Scene::new(&plants, camera, size, Backdrop::PAPER).lit(Light::NOON);
    let picture = scene.shade(&|_| true).unwrap();
    let column =
        |x: usize| (55..75).map(|y| f32::from(picture.pixels()[y * 120 + x][2])).sum::<f32>();
    assert!([0, 119].iter().all(|x| column(*x) / 20.0 < 180.0), "{}", column(0) / 20.0);
}

#[test]
fn under_cloud_a_plans_shade_is_a_round_pool() {
    for name in ["spruce", "elm"] {
        let flags = "--view top --light overcast --shadow --background transparent --size 200";
        let pixels = photo(&format!("export {name} {flags}")).pixels;
        let veil = |[x, y]: [usize; 2]| pixels[y * 200 + x][3];
        let corners = [[22, 22], [177, 22], [22, 177], [177, 177]].map(veil);
        let shaded = pixels.iter().filter(|pixel| (12..90).contains(&pixel[3]) && pixel[1] < 20);
        assert!(corners.iter().all(|veil| *veil < 3), "{name}: {corners:?}");
        assert!(shaded.count() > 2000, "{name}");
    }
}

#[test]
fn a_thin_trunks_shadow_is_unbroken_from_a_low_eye() {
    let flags = "--light -72,20 --shadow --background transparent --size 500x200 --view 0,3";
    let photo = photo(&format!("export palm --set lean=0 --set curl=0 {flags}"));
    let foot = photo.pixels.iter().rposition(|pixel| pixel[3] > 150).unwrap();
    let (x, y) = (foot % 500, foot / 500);
    let column = |x: usize| (y - 20..y + 2).map(|y| u32::from(photo.pixels[y * 500 + x][3])).sum();
    let veils: Vec<u32> = (x + 20..x + 150).map(column).collect();
    let mean = veils.iter().sum::<u32>() / veils.len() as u32;
    assert!(mean > 10 && veils.iter().all(|veil| 3 * veil > mean), "{veils:?}");
}

#[test]
fn a_vector_forest_darkens_the_grass_that_it_stands_on() {
    let photo = photo("forest oak --background sky --size 700x400");
    let [under, before] = [0.825..0.85, 0.92..1.0].map(|down| photo.mean(0.35..0.6, down).y);
    assert!(under < 0.75 * before, "{under}, {before}");
}

#[test]
fn a_low_suns_framed_shadow_shows_the_crown_as_the_mornings_does() {
    let [low, morning] = [5, 20].map(|up| {
        let flags =
            format!("--view top --shadow --background transparent --size 300 --light 90,{up}");
        let pixels = photo(&format!("export pine {flags}")).pixels;
        let far = pixels.chunks(300).flat_map(|row| &row[..130]);
        far.map(|pixel| f32::from(pixel[3])).sum::<f32>()
    });
    assert!(morning > 50_000.0 && (low / morning - 1.0).abs() < 0.1, "{low}, {morning}");
}
