//! Reading pictures as people save them, and finding the tree in each kind.

use crate::support::{
    Sandbox,
    drawn::{self, FIR, LOLLIPOP, STICKS},
    outline::cut_out,
    species,
};
use cultivar_likeness::{Error, Finding, Mask, Medium};
use cultivar_population::{Stroke, Target};
use image::{
    DynamicImage, ImageEncoder, RgbaImage,
    codecs::{jpeg::JpegEncoder, png::PngEncoder},
    imageops,
};

fn target(sandbox: &Sandbox, name: &str) -> Target {
    cultivar_likeness::read(&sandbox.path(name), None).unwrap()
}

fn target_of(picture: &RgbaImage) -> Target {
    cultivar_likeness::from_pixels(picture.dimensions().into(), picture.to_vec()).unwrap()
}

fn outline(target: &Target) -> Mask {
    Finding::of(target).unwrap().outline()
}

fn holds(mask: &Mask, x: usize, y: usize) -> bool {
    mask[(x, y)]
}

fn over(backdrop: &RgbaImage, picture: &RgbaImage) -> RgbaImage {
    let mut both = backdrop.clone();
    imageops::overlay(&mut both, picture, 0, 0);
    both
}

#[test]
fn a_tree_is_found_against_nothing_a_wash_or_open_country() {
    for name in ["oak", "cherry", "cypress"] {
        let tree = cut_out(&species(name));
        let truth = outline(&target_of(&tree));
        let wash = RgbaImage::from_fn(512, 512, |x, y| {
            [250 - (x / 16) as u8, 235 - (y / 12) as u8, 215, 255].into()
        });
        let night = RgbaImage::from_pixel(512, 512, [10, 10, 60, 255].into());
        for (backdrop, medium, least) in [
            (wash, Medium::CutOut, 0.96),
            (night, Medium::CutOut, 0.95),
            (drawn::country(), Medium::Photo, 0.88),
        ] {
            let found = Finding::of(&target_of(&over(&backdrop, &tree))).unwrap();
            let overlap = found.outline().overlap(&truth);
            assert!(
                found.medium == medium && found.doubt.is_none() && overlap > least,
                "{name}: {:?} {overlap}",
                found.medium
            );
        }
    }
}

#[test]
fn a_shadow_a_patch_of_ground_and_a_caption_are_no_part_of_the_tree() {
    let sandbox = Sandbox::new();
    sandbox.ok("export elm -o shadow.png --shaded --quality draft --size 512");
    sandbox
        .ok("export elm -o alone.png --shaded --quality draft --size 512 --background transparent");
    assert!(
        outline(&target(&sandbox, "shadow.png")).overlap(&outline(&target(&sandbox, "alone.png")))
            > 0.95
    );

    let mut clip_art = cut_out(&species("poplar"));
    let truth = outline(&target_of(&clip_art));
    for (x, y, pixel) in clip_art.enumerate_pixels_mut() {
        let is_lawn = ((x as f32 - 256.0) / 150.0).hypot((y as f32 - 484.0) / 12.0) < 1.0;
        if is_lawn || (x > 440 && x % 9 < 5 && (20..34).contains(&y)) {
            pixel.0 = [40, 140, 30, 255];
        }
    }
    assert!(outline(&target_of(&clip_art)).overlap(&truth) > 0.97);
}

#[test]
fn a_closed_line_is_a_crown_and_open_strokes_are_wood() {
    let found = |lines| Finding::of(&target_of(&drawn::sketch(lines))).unwrap();
    assert!([LOLLIPOP, FIR, STICKS].into_iter().all(|lines| found(lines).medium == Medium::Sketch));
    // The crown's line has a gap, and the trunk's two lines are open at the foot.
    let lollipop = found(LOLLIPOP).outline();
    assert!(
        holds(&lollipop, 256, 180) && holds(&lollipop, 256, 430) && !holds(&lollipop, 180, 430)
    );
    let sticks = found(STICKS).outline();
    assert!(holds(&sticks, 256, 400) && !holds(&sticks, 205, 170) && !holds(&sticks, 320, 190));
    // A blue pen on a napkin that is lit from one side.
    let mut napkin = drawn::sketch(LOLLIPOP);
    for (x, _, pixel) in napkin.enumerate_pixels_mut() {
        let light = |ink: f32, paper: f32| {
            ((ink + (paper - ink) * f32::from(pixel[0]) / 255.0) * (1.0 - x as f32 / 1800.0)) as u8
        };
        pixel.0 = [light(30.0, 240.0), light(40.0, 232.0), light(150.0, 220.0), 255];
    }
    assert!(outline(&target_of(&napkin)).overlap(&lollipop) > 0.97);
}

#[test]
fn a_box_and_the_brushes_say_which_tree_is_meant() {
    let (sandbox, mut two) = (Sandbox::new(), RgbaImage::from_pixel(1024, 512, [255; 4].into()));
    imageops::overlay(&mut two, &cut_out(&species("oak")), 0, 0);
    imageops::overlay(&mut two, &cut_out(&species("spruce")), 560, 0);
    let both = target_of(&two);
    let largest = Finding::of(&both).unwrap();
    assert!(
        largest.doubt.is_some()
            && holds(&largest.outline(), 128, 110)
            && !holds(&largest.outline(), 408, 150)
    );
    let boxed = Finding::of(&Target { frame: Some([300, 0, 212, 256]), ..both.clone() }).unwrap();
    assert!(
        boxed.doubt.is_none()
            && !holds(&boxed.outline(), 128, 110)
            && holds(&boxed.outline(), 408, 150)
    );
    // On the command line a box is in the picture's own pixels, and the copy is of its surroundings.
    two.save(sandbox.path("two.png")).unwrap();
    let cropped =
        cultivar_likeness::read(&sandbox.path("two.png"), Some([700, 20, 240, 9999])).unwrap();
    assert_eq!(
        (cropped.frame, cultivar_likeness::pixels_of(&cropped).unwrap().dimensions()),
        (Some([72, 20, 240, 492]), (384, 512))
    );

    let photo = target_of(&over(&drawn::country(), &cut_out(&species("oak"))));
    let stroke = |tree, points: [[u16; 2]; 2]| Stroke { tree, radius: 14, points: points.into() };
    let strokes =
        vec![stroke(true, [[256, 380], [400, 380]]), stroke(false, [[420, 60], [420, 300]])];
    let (plain, brushed) = (outline(&photo), outline(&Target { strokes, ..photo }));
    assert_eq!(
        [(390, 385), (420, 230)].map(|(x, y)| (holds(&plain, x, y), holds(&brushed, x, y))),
        [(false, true), (true, false)]
    );
}

#[test]
fn a_picture_gives_one_outline_however_it_was_saved() {
    let (sandbox, photo) = (Sandbox::new(), over(&drawn::country(), &cut_out(&species("maple"))));
    let (truth, picture) = (outline(&target_of(&photo)), DynamicImage::from(photo));
    picture.save(sandbox.path("a.webp")).unwrap();
    DynamicImage::from(picture.to_rgb16()).save(sandbox.path("deep.png")).unwrap();
    picture
        .resize(3000, 3000, imageops::FilterType::Triangle)
        .to_rgb8()
        .save(sandbox.path("large.jpg"))
        .unwrap();
    std::fs::copy(sandbox.path("large.jpg"), sandbox.path("misnamed.png")).unwrap();
    // As a phone that was held upright saves it: on its side, with orientation 6 and the owner's name.
    let mut turned = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut turned, 80);
    encoder
        .set_exif_metadata(
            b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0a private note".into(),
        )
        .unwrap();
    picture.rotate270().to_rgb8().write_with_encoder(encoder).unwrap();
    sandbox.write("turned.jpg", [&turned[..], b"a film clip may follow"].concat());
    for name in ["a.webp", "deep.png", "large.jpg", "misnamed.png", "turned.jpg"] {
        let copy = target(&sandbox, name);
        assert!(outline(&copy).overlap(&truth) > 0.95, "{name}");
        assert!(
            copy.picture.len() < 200_000
                && !copy.picture.windows(7).any(|bytes| bytes == b"private")
        );
    }

    let (mut wide, green) = (Vec::new(), RgbaImage::from_pixel(8, 8, [90, 150, 70, 255].into()));
    let mut encoder = PngEncoder::new(&mut wide);
    encoder.set_icc_profile(moxcms::ColorProfile::new_display_p3().encode().unwrap()).unwrap();
    green.write_with_encoder(encoder).unwrap();
    sandbox.write("p3.png", wide);
    let [red, green, blue, _] =
        cultivar_likeness::pixels_of(&target(&sandbox, "p3.png")).unwrap()[(4, 4)].0;
    assert!(red < 75 && green.abs_diff(152) < 3 && blue < 62, "{red} {green} {blue}");
}

#[test]
fn what_has_no_tree_says_so() {
    let paint =
        |at: &dyn Fn(u32, u32) -> [u8; 4]| RgbaImage::from_fn(300, 300, |x, y| at(x, y).into());
    let noise = |x: u32, y: u32| (cultivar_growth::common::hash(x * 977 + y) * 255.0) as u8;
    let pictures = [
        paint(&|_, _| [255; 4]),
        paint(&|_, _| [0; 4]),
        RgbaImage::from_pixel(1, 1, [0, 99, 0, 255].into()),
        RgbaImage::from_fn(500, 2, |x, _| [0, x as u8, 0, 255].into()),
        paint(&|x, y| [noise(x, y), noise(y + 400, x), noise(x + 800, y), 255]),
        paint(&|x, y| {
            if x.abs_diff(150).pow(2) + y.abs_diff(150).pow(2) < 9000 {
                [220, 0, 0, 255]
            } else {
                [255; 4]
            }
        }),
        paint(&|x, y| {
            if x % 12 < 2 && y % 20 < 12 && x > 30 && (30..270).contains(&y) {
                [0, 0, 0, 255]
            } else {
                [255; 4]
            }
        }),
        drawn::country(),
    ];
    for (number, picture) in pictures.iter().enumerate() {
        assert!(matches!(Finding::of(&target_of(picture)), Err(Error::NoTree)), "picture {number}");
    }
}

#[test]
fn bad_pictures_are_refused_by_name_and_cause() {
    let sandbox = Sandbox::new();
    drawn::country().save(sandbox.path("field.png")).unwrap();
    DynamicImage::from(drawn::country()).to_rgb8().save(sandbox.path("field.jpg")).unwrap();
    let (png, mut jpeg) = (sandbox.read("field.png"), sandbox.read("field.jpg"));
    sandbox.write("short.png", &png[..png.len() / 2]);
    sandbox.write("short.jpg", &jpeg[..jpeg.len() / 2]);
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..frame + 9].fill(0xf0);
    sandbox.write("vast.jpg", jpeg);
    let mut vast = Vec::new();
    png::Encoder::new(&mut vast, 90_000, 90_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0x78, 0x9c])
        .unwrap();
    sandbox.write("vast.png", vast);
    sandbox.write("phone.jpg", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic");
    sandbox.write("moving.gif", b"GIF89a\x01\0\x01\0");
    sandbox.write("empty.png", "");
    sandbox.write("notes.png", "a tall one");
    for (file, cause) in [
        ("field.png", "no tree was found"),
        ("field.jpg", "--box X,Y,W,H"),
        ("short.png", "cut short"),
        ("short.jpg", "cut short"),
        ("vast.jpg", "61680×61680"),
        ("vast.png", "128 megapixels"),
        ("phone.jpg", "HEIC"),
        ("moving.gif", "a GIF"),
        ("empty.png", "empty"),
        ("notes.png", "not a PNG, JPEG or WebP"),
        ("missing.png", "no such file"),
        (".", "not an ordinary file"),
    ] {
        sandbox.refuses(&format!("new pop.jsonl --like {file}"), 1, &[file, cause]);
    }
    sandbox.refuses("new pop.jsonl --like field.png --box 600,0,9,9", 1, &["field.png", "512×512"]);
    for usage in [
        "--like field.png --box 1,2,3",
        "--like field.png --box 1,2,0,4",
        "--box 1,2,3,4",
        "--like field.png --random",
        "--like field.png --from oak",
    ] {
        sandbox.refuses(&format!("new pop.jsonl {usage}"), 2, &["--"]);
    }
}
