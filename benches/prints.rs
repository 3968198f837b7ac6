//! An STL beside the shaded picture, both at their usual size. Each is the whole command.
//!
//! Species may be named after `--`; with none, it takes them all.

mod support;

fn main() {
    support::exports_beside("-o tree.stl", "-o tree.png --shaded");
}
