//! The words for how plants differ, each tied to a measure, and the steps that bring them about.

mod change;
pub(crate) mod pigment;
mod routes;
pub(crate) mod step;
mod table;

pub use change::Change;
pub(crate) use change::{SLIGHT, changes};
pub(crate) use routes::{OFFSETS, WIDTHS};
pub(crate) use table::Kind;
pub use table::Trait;
