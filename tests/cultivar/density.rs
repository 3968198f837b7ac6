//! Very dense plants: their work is bounded by the picture, and stops when it is not wanted.

use crate::support::{Sandbox, eye, input, species, with};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, grow, grow_while};
use cultivar_render::{Backdrop, Picture, Scene, Size, View, vector};
use std::cell::Cell;

fn dense_oak() -> Genome {
    let foliage = [("leaves", 3.0), ("leaf_size", 0.022), ("leaf_reach", 0.15)];
    with(with(species("oak"), &foliage), &[("cutoff", 0.001), ("branch_ratio", 0.9)])
}

#[test]
fn a_small_picture_holds_few_marks_however_dense_the_plant() {
    let sandbox = Sandbox::new();
    sandbox.write("dense.json", input("dense.json"));
    assert!(sandbox.warnings("export dense.json --size 256 -o a.svg --plotter").contains("pixels"));
    assert!((20_000..200_000).contains(&sandbox.text("a.svg").matches("<path").count()));
}

#[test]
fn growth_and_drawing_stop_when_they_are_told_to() {
    let asked = Cell::new(0);
    let twice = || asked.replace(asked.get() + 1) < 2;
    assert!(grow_while(&dense_oak(), &Growth::default(), &twice).is_none());
    assert!(asked.take() <= 4);

    for genome in [species("oak"), dense_oak()] {
        let plants = [grow(&genome, &Growth::default().within(100_000))];
        let scene = Scene::framed(&plants, View::FRONT, Size::nearest(300, 300), Backdrop::PAPER);
        assert!(scene.draw_while(&|_| twice()).is_none() && asked.take() == 3);
        assert_eq!(scene.draw_while(&|_| true), Some(scene.draw()));
    }
}

#[test]
fn leaving_out_hidden_marks_changes_nothing_that_shows() {
    let (plants, size) =
        ([grow(&dense_oak(), &Growth::default().within(200_000))], Size::nearest(301, 303));
    let marks = vector::marks(&Scene::framed(&plants, View::FRONT, size, Backdrop::PAPER));
    let [mut at_once, mut by_lots] = [(); 2].map(|()| Picture::filled(size, None));
    vector::paint(&marks, &mut at_once);
    // So few at a time are no crowd, and all are painted.
    marks.chunks(500).for_each(|lot| vector::paint(lot, &mut by_lots));
    let [at_once, by_lots] =
        [at_once, by_lots].map(|picture| eye::shrink(picture.pixels(), 301, 1));
    let worst = at_once
        .as_flattened()
        .iter()
        .zip(by_lots.as_flattened())
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f32::max);
    assert!(worst > 0.0 && worst <= 3.0, "{worst}");
}
