//! Cultivar breeds fractal trees by eye. This crate is the program: its command line and window.
//!
//! To grow, draw or breed plants from Rust, use the `cultivar-*` crates that it is built on.

mod animation;
mod cli;
mod describe;
mod export;
mod forest;
mod sheet;
mod source;
pub mod species;
mod style;
// Public for the project's own tests and benchmarks; no stable interface.
#[doc(hidden)]
pub mod window;

pub use cli::run;

// Each picture takes and frees a few megabytes. The system's allocator gives them back to the
// kernel every time, and faulting them in again took a third of a thumbnail's time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
