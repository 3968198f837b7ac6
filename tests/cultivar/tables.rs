//! Driver tables, as spreadsheets save them.

use crate::support::{Sandbox, assert_mentions, input, neutral, root, utf16, whole, with};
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
            format!("```tsv\n{clean}```\n"),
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
fn a_number_sign_starts_a_header_a_column_or_a_comment_but_never_hides_an_error() {
    let clean = read(
        "dr,dphi+,dphi-,width\n1,0.1,-0.1,3\n0.9,0.1,-0.1,2\n0.8,0,0,1\n0.7,0.2,-0.2,1\n0.6,0.2,-0.2,1\n",
    );
    for name in ["commented-header.csv", "number-sign-column.csv"] {
        assert_eq!(
            Genome::from_table(&input(name)).unwrap(),
            (clean.clone(), Vec::new()),
            "{name}"
        );
    }
    assert_mentions(&refusal(input("error-cell.csv")), &["row 3, column 1", "#NV"]);
    for error in ["#N/A", "#REF!", "#ЗНАЧ!", "#NAME?", "#####"] {
        let table = format!("1,1,0.1,0.1\n{error},1,0.1,0.1\n3,1,0.1,0.1\n");
        assert_mentions(&refusal(table), &["row 2, column 1", error]);
    }
    let (genome, warnings) =
        Genome::from_table(b"# a note\n1,1,1,1\n# 2,5,5,5\n# more\n3,2,2,2\n").unwrap();
    assert_eq!(genome, read("1,1,1,1\n3,2,2,2\n"));
    assert_mentions(&warnings.concat(), &["row 3", "left out"]);
}

#[test]
fn grouped_thousands_are_read_by_the_tables_decimal_mark_or_refused() {
    let clean =
        read("1,1200,0.1,-0.1\n2,1100,0.1,-0.1\n3,900,0,0\n4,800,0.2,-0.2\n5,700,0.2,-0.2\n");
    assert_eq!(read(input("thousands.csv")), clean);
    assert_eq!(
        read("1;1.200;0,1;-0,1\n2;1 100;0,1;-0,1\n3;900;0;0\n4;800;0,2;-0,2\n5;700;0,2;-0,2\n"),
        clean
    );
    assert_mentions(&refusal("1;1,200;1;1\n2;1;1;1\n"), &["row 1, column 2", "1200 or 1.2"]);
}

#[test]
fn units_are_read_from_their_own_row_or_from_the_header() {
    assert_eq!(
        read(input("units-row.tsv")),
        read("1,1,0.1,-0.1\n2,0.9,0.1,-0.1\n3,0.8,0,0\n4,0.7,0.2,-0.2\n5,0.6,0.2,-0.2\n")
    );
    assert_eq!(read("dr,dphi+\n-,-\n1,2\n3,4\n"), read("dr,dphi+\n1,2\n3,4\n"));
    for header in ["dr,dphi+\ncm,deg", "dr (cm),dphi+ [°]"] {
        let row = read(format!("{header}\n50,90\n50,0\n")).drivers().unwrap().rows()[0];
        assert!(
            (row.dr - 0.5).abs() < 1e-6 && (row.dphi_rad[0] - 90_f32.to_radians()).abs() < 1e-6
        );
    }
    assert_mentions(&refusal("dr,dphi+\nm,turns\n1,1\n1,1\n"), &["row 2, column 2", "rad or deg"]);
}

#[test]
fn a_header_that_a_code_page_has_mangled_gets_a_hint() {
    let headers: [&[u8]; 3] = [b"s,dr,d?+,d?-", b"s,dr,d\xf6+,d\xf6-", "s,dr,dÏ†+,dÏ†-".as_bytes()];
    for header in headers {
        let table = [header, b"\n1,1,0.1,0.1\n2,1,0.1,0.1\n"].concat();
        assert_mentions(&refusal(table), &["row 1, column 3", "encoding", "UTF-8"]);
    }
}

#[test]
fn a_genome_with_comments_is_no_table_and_only_a_table_takes_its_files_name() {
    let sandbox = Sandbox::new();
    sandbox.write("commented.json", input("commented.json"));
    assert_eq!(sandbox.genome("commented.json"), with(neutral("tree"), &[("curl", 4.0)]));
    sandbox.write("bad.json", "/* two\nlines */\n{\"format\": oops}");
    sandbox.refuses("show bad.json", 1, &["bad.json", "line 3"]);

    sandbox.write("reef.csv", input("thousands.csv"));
    assert_eq!(sandbox.genome("reef.csv").name(), Some("reef"));
    let unnamed = read(input("thousands.csv"));
    sandbox.write("code.txt", unnamed.to_code());
    sandbox.ok("export code.txt -o picture.png --size 16");
    assert_eq!(
        [sandbox.genome("code.txt"), sandbox.genome("picture.png")],
        [unnamed.clone(), unnamed]
    );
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
