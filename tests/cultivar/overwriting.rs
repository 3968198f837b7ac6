//! What an export does to the files that were there before it.

use crate::support::{Sandbox, assert_mentions};

#[test]
fn no_companion_of_an_obj_overwrites_a_population() {
    for name in ["t.mtl", "t.bark.png", "t.foliage.png"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("new {name} --from palm --size 2"));
        sandbox.refuses("export palm -o t.obj", 1, &[name, "population"]);
    }
}

#[test]
fn objs_with_like_names_keep_their_own_textures() {
    let sandbox = Sandbox::new();
    let names = ["a b", "a_b", "a#b", "a  b"];
    names
        .iter()
        .for_each(|name| drop(sandbox.ok(&format!("export palm -o '{name}.obj' --triangles 500"))));
    assert_eq!(sandbox.files().len(), 5 * names.len());
}

#[test]
fn frames_left_from_a_longer_film_are_pointed_out_and_kept() {
    let sandbox = Sandbox::new();
    let film = |frames: usize| {
        sandbox.warnings(&format!("grow palm --size 16 --frames {frames} -o 'f{{frame}}.png'"))
    };
    assert_eq!(film(6), "");
    assert_mentions(&film(3), &["f0004.png to f0006.png", "earlier film"]);
    assert_eq!((sandbox.files().len(), film(6)), (6, String::new()));
}

#[test]
#[cfg(unix)]
fn a_link_is_written_through_and_permissions_are_kept() {
    use std::{fs, os::unix::fs::PermissionsExt};
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("far")).unwrap();
    sandbox.write("far/real.json", "old");
    fs::set_permissions(sandbox.path("far/real.json"), fs::Permissions::from_mode(0o600)).unwrap();
    for (link, target) in
        [("a.json", "far/real.json"), ("b.json", "far/new.json"), ("c.json", "c.json")]
    {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    for (link, target) in [("a.json", "far/real.json"), ("b.json", "far/new.json")] {
        sandbox.ok(&format!("export palm -o {link}"));
        assert!(sandbox.path(link).is_symlink() && sandbox.genome(target).name() == Some("Palm"));
    }
    assert_eq!(
        sandbox.path("far/real.json").metadata().unwrap().permissions().mode() & 0o777,
        0o600
    );
    sandbox.refuses("export palm -o c.json", 1, &["c.json", "circle"]);
}

#[test]
#[cfg(unix)]
fn an_interrupted_export_leaves_only_the_old_file() {
    use std::os::unix::process::ExitStatusExt;
    for signal in [2, 15] {
        let sandbox = Sandbox::new();
        sandbox.write("a.gif", "old");
        let mut command = sandbox.command(crate::support::BINARY);
        let mut film =
            command.args(["grow", "oak", "--frames", "9000", "-o", "a.gif"]).spawn().unwrap();
        while sandbox.files().len() < 2 {
            assert!(film.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        let kill = format!("kill -{signal} {}", film.id());
        assert!(sandbox.command("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(film.wait().unwrap().signal(), Some(signal));
        assert_eq!((sandbox.files().len(), sandbox.text("a.gif")), (1, "old".into()));
    }
}
