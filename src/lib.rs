//! Cultivar breeds fractal trees by eye. This crate is the program: its command line and window.
//!
//! To grow, draw or breed plants from Rust, use the `cultivar-*` crates that it is built on.

mod animation;
mod cli;
mod describe;
mod export;
mod forest;
mod lettering;
mod likeness;
mod pedigree;
mod sheet;
mod source;
pub mod species;
mod style;
// Public for the project's own tests and benchmarks; no stable interface.
#[doc(hidden)]
pub mod window;

pub use cli::run;
