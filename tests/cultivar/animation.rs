//! Replay, morph and grow.

use crate::support::{Sandbox, decode_png, eye, ids, root};

const SIDE: usize = 160;

fn frames(sandbox: &Sandbox, command: &str, count: usize) -> Vec<Vec<[u8; 4]>> {
    sandbox.ok(&format!("{command} --frames {count} --size {SIDE} -o 'frames/{{frame}}.png'"));
    (1..=count)
        .map(|frame| decode_png(&sandbox.read(&format!("frames/{frame:04}.png"))).1)
        .collect()
}

/// The largest difference between neighbouring frames, over the median one.
fn worst_step(frames: &[Vec<[u8; 4]>]) -> f32 {
    let steps: Vec<f32> = frames
        .array_windows()
        .map(|pair| pair.each_ref().map(|frame| eye::shrink(frame, SIDE, 1)))
        .map(|[a, b]| eye::rms(&a, &b))
        .collect();
    steps.iter().copied().fold(0.0, f32::max) / eye::median(steps)
}

#[test]
fn a_morph_has_no_jumps() {
    let sandbox = Sandbox::new();
    for keys in [
        "oak willow",
        "spruce cherry",
        "fern palm",
        "figure-1 birch",
        "apple torus",
        "red-coral kelp",
    ] {
        let ratio = worst_step(&frames(&sandbox, &format!("morph {keys}"), 120));
        println!("{keys}: the largest step is {ratio:.1} times the median");
        assert!(ratio <= 4.0, "{keys}: {ratio}");
    }
}

#[test]
fn a_replay_runs_from_the_founder_to_the_winner() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from birch --from palm --size 5 --seed 1");
    sandbox.ok("breed pop.jsonl --pick 1 --seed 1 --strength 1");
    sandbox.ok("breed pop.jsonl --pick 7 --seed 1 --strength 1");
    assert_eq!(ids(&sandbox.json("lineage pop.jsonl@11 --json")), [1, 7, 11]);
    let replay = frames(&sandbox, "replay pop.jsonl@11", 9);
    for (frame, id) in [(0, 1), (4, 7), (8, 11)] {
        assert_eq!(
            sandbox.genome(&format!("frames/{:04}.png", frame + 1)),
            sandbox.genome(&format!("pop.jsonl@{id}"))
        );
        let still = Sandbox::new();
        still.write("plant.json", sandbox.genome(&format!("pop.jsonl@{id}")).to_json());
        assert_eq!(replay[frame], frames(&still, "morph plant.json plant.json", 1)[0]);
    }
    assert_ne!(replay[0], replay[8]);
}

#[test]
fn a_frame_carries_the_tree_that_it_shows() {
    for keys in ["oak elm", "spruce maple", "red-coral kelp"] {
        let sandbox = Sandbox::new();
        let middle = eye::shrink(&frames(&sandbox, &format!("morph {keys}"), 3)[1], SIDE, 4);
        let genome = sandbox.genome("frames/0002.png");
        let distance = |genome: &cultivar_genome::Genome| {
            sandbox.write("plant.json", genome.to_json());
            let still = &frames(&sandbox, "morph plant.json plant.json", 1)[0];
            eye::rms(&eye::shrink(still, SIDE, 4), &middle)
        };
        let (own, one_seed) =
            (distance(&genome), distance(&genome.clone().with_seed(genome.seed())));
        println!("{keys}: {own} against {one_seed}");
        assert!(own < 0.5 * one_seed, "{keys}: {own} against {one_seed}");
        assert_eq!(cultivar_genome::Genome::from_code(&genome.to_code()).unwrap(), genome);
    }
}

#[test]
fn growth_ends_in_the_adult_and_the_root_holds_still() {
    let sandbox = Sandbox::new();
    for name in ["apple", "red-coral"] {
        let film = frames(&sandbox, &format!("grow {name} --background transparent"), 12);
        let areas: Vec<u32> =
            film.iter().map(|frame| frame.iter().map(|pixel| u32::from(pixel[3])).sum()).collect();
        assert!(
            areas[0] > 0
                && areas[0] * 20 < areas[11]
                && areas.array_windows().all(|[a, b]| *b > a - a / 20),
            "{areas:?}"
        );
        let feet: Vec<usize> = film
            .iter()
            .map(|frame| frame.iter().rposition(|pixel| pixel[3] > 0).unwrap() / SIDE)
            .collect();
        assert!(feet.iter().all(|foot| foot.abs_diff(feet[11]) <= 3), "{feet:?}");
        sandbox.ok(&format!("export {name} --background transparent --size {SIDE} -o adult.png"));
        assert_eq!(film[11], decode_png(&sandbox.read("adult.png")).1);
    }
}

#[test]
fn gif_and_apng_hold_the_same_frames_as_numbered_pngs() {
    let sandbox = Sandbox::new();
    let want = frames(&sandbox, "morph apple magnolia", 5);
    for out in ["a.gif", "a.apng"] {
        sandbox.ok(&format!("morph apple magnolia --frames 5 --size {SIDE} -o {out}"));
    }
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let gif: Vec<_> = options
        .read_info(&sandbox.read("a.gif")[..])
        .unwrap()
        .into_iter()
        .map(Result::unwrap)
        .collect();
    let mut apng =
        png::Decoder::new(std::io::Cursor::new(sandbox.read("a.apng"))).read_info().unwrap();
    assert_eq!((gif.len(), apng.info().animation_control.unwrap().num_frames), (5, 5));
    for (want, gif) in want.iter().zip(gif) {
        let mut bytes = vec![0; SIDE * SIDE * 4];
        apng.next_frame(&mut bytes).unwrap();
        assert_eq!(bytes, want.as_flattened());
        assert!(
            eye::psnr(&eye::shrink(gif.buffer.as_chunks().0, SIDE, 1), &eye::shrink(want, SIDE, 1))
                > 34.0
        );
    }
}

#[test]
fn the_example_has_a_line_worth_replaying() {
    let (population, _) =
        cultivar_population::read(&root().join("populations/example.jsonl")).unwrap();
    let winner = population.get(population.current().selected[0]).unwrap();
    let line: Vec<_> = population.line(winner).collect();
    assert!(
        winner.starred
            && line.len() >= 6
            && eye::Glance::at(&line[line.len() - 1].genome)
                .distance(&eye::Glance::at(&winner.genome))
                > 0.8
    );
}

#[test]
fn under_a_sky_a_film_is_never_seen_from_below_the_ground() {
    let film = frames(&Sandbox::new(), "morph pine poplar --background sky --view 0,-30", 2);
    assert!(film[0][SIDE * (SIDE - 1)..].iter().all(|[_, green, blue, _]| green > blue));
}

#[test]
fn a_morph_seen_from_above_is_not_cut_by_its_frame() {
    for view in ["0,10", "0,30", "30,60"] {
        let command = format!("morph spruce palm juniper --background transparent --view {view}");
        for (frame, pixels) in frames(&Sandbox::new(), &command, 9).iter().enumerate() {
            let mut edges = pixels[..SIDE].iter().chain(&pixels[(SIDE - 1) * SIDE..]);
            assert!(edges.all(|pixel| pixel[3] < 60), "{view}, frame {frame}");
        }
    }
}
