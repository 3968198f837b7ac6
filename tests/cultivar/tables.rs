//! Driver tables, as spreadsheets save them.

use crate::support::{Sandbox, assert_mentions, root, utf16, whole};
use cultivar_genome::Genome;
use glam::{Vec3, vec3};

fn read(table: impl AsRef<[u8]>) -> Genome {
    Genome::from_table(table.as_ref()).unwrap().0
}

fn refusal(table: impl AsRef<[u8]>) -> String {
    Genome::from_table(table.as_ref()).unwrap_err().to_string()
}

#[test]
fn a_branch_steps_by_its_first_row_twice_and_stops_before_the_last() {
    // Quarter turns, so that the path can be followed on squared paper.
    let table = "1\t1\t1.5707963\t9\n2\t7\t0\t0\n3\t2\t1.5707963\t-1.5707963\n4\t3\t1.5707963\t-1.5707963\n5\t100\t1\t1\n";
    let skeleton = whole(&read(table));
    let limbs: Vec<Vec<Vec3>> = skeleton
        .limbs()
        .iter()
        .map(|limb| skeleton.points_of(limb).iter().map(|point| point.position.round()).collect())
        .collect();
    let path = |points: &[(i8, i8)]| {
        points.iter().map(|(x, y)| vec3((*x).into(), (*y).into(), 0.0)).collect::<Vec<_>>()
    };
    assert_eq!(
        limbs,
        [
            path(&[(0, 0), (1, 0), (1, -1), (-1, -1), (-1, 1), (2, 1)]),
            path(&[(1, -1), (3, -1), (3, 1), (0, 1)])
        ]
    );
}

#[test]
fn a_header_gives_depth_width_and_colour_in_any_order() {
    let (genome, warnings) = Genome::from_table(b"Blue,dtheta+,notes,width,DR,dphi+\n255,-0.5235988,a,4,2,0.00001\n0,0,b,1,1,0.00001\n0,0,c,1,1,1\n").unwrap();
    assert_mentions(&warnings.concat(), &["row 1, column 3", "\"notes\""]);
    let skeleton = whole(&genome);
    let points = skeleton.points();
    assert!(points[1].position.distance(vec3(0.0, 3_f32.sqrt(), 1.0)) < 1e-4);
    assert_eq!((points[1].colour, points[3].colour), ([0, 0, 255], [0, 0, 0]));
    assert!((points[1].radius / points[3].radius - 4.0).abs() < 1e-3);
}

#[test]
fn every_way_of_saving_gives_the_same_genome() {
    let with_header = std::fs::read_to_string(root().join("tests/data/v1/drivers.tsv")).unwrap();
    for clean in [&with_header[..], with_header.split_once('\n').unwrap().1] {
        let quoted: String = clean
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace('.', ",").replace('\t', "\",\"")))
            .collect();
        let texts = [
            clean.replace('\t', ","),
            clean.replace('\t', ";").replace('.', ","),
            clean.replace('.', ","),
            quoted,
            clean.replace('\n', "\t\t\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "\n\t\t\n\n"),
            clean.replace('-', "−").to_uppercase(),
            format!("\u{feff}{clean}"),
            format!("My reef, 2nd try\n\n{clean}"),
            format!("sep=;\n{}", clean.replace('\t', " ; ")),
        ];
        let legacy = [b"Koralle f\xfcr 2026\n", clean.as_bytes()].concat();
        for bytes in texts.map(String::into_bytes).into_iter().chain([utf16(clean), legacy]) {
            assert_eq!(read(&bytes), read(clean), "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn a_bad_cell_is_named_by_row_and_column() {
    assert_mentions(
        &refusal("Title\n\n1;1;0,1;-0,1\n2;1;#DIV/0!;-0,1\n"),
        &["row 4, column 3", "dphi+", "#DIV/0!"],
    );
    assert_mentions(&refusal("1\t1\t0.1\t0.1\n2\t\t0.1\t0.1\n"), &["row 2, column 2", "empty"]);
    assert_mentions(&refusal("1,1,0.1,0.1\n2,NaN,0.1,0.1\n"), &["row 2, column 2"]);
    assert_mentions(
        &refusal("1,#REF!,#REF!,#REF!\n2,1,0.1,0.1\n3,1,0.1,0.1\n"),
        &["row 1, column 2"],
    );
    assert_mentions(&refusal("1,1,0.1,0.1\ntwo,1,0.1,0.1\n"), &["row 2, column 1"]);
    assert_mentions(&refusal("s,dr\n1,1\n2,1\n"), &["dphi+"]);
    assert_mentions(&refusal("1,1,1,1\n".repeat(10_001)), &["10,000"]);
}

#[test]
fn a_table_of_nothing_but_forks_still_ends() {
    let genome =
        read("1,1,0.1,0.1\n".to_owned() + &"1,1,0,0\n".repeat(5000) + "1,1,1,1\n1,1,1,1\n");
    assert!(
        cultivar_growth::grow(&genome, &cultivar_growth::Growth::default().within(10_000))
            .is_cut_short()
    );
}

#[test]
fn a_table_can_be_bred_and_travels_in_its_genome() {
    let sandbox = Sandbox::new();
    sandbox.write("riff ü.csv", std::fs::read(root().join("tests/data/v1/drivers.tsv")).unwrap());
    sandbox.ok("new reef.jsonl --from 'riff ü.csv' --size 4 --seed 1");
    sandbox.ok("breed reef.jsonl --pick 2 --seed 1");
    sandbox.ok("export reef.jsonl@6 -o child.json");
    let (table, child) = (sandbox.genome("'riff ü.csv'"), sandbox.genome("child.json"));
    assert!(table.drivers().is_some() && child.drivers() == table.drivers());
    assert_ne!(whole(&child).points(), whole(&table).points());
    assert_eq!(Genome::from_code(&child.to_code()).unwrap(), child);
}
