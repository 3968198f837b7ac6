//! Puts a plant on a page in millimetres: drawn in pen and ink, or as a silhouette to cut out.
//!
//! This crate serves the program, and has no stable interface.

mod cover;
mod cut;
mod drawing;
mod foliage;
mod ground;
mod limbs;
mod marks;
mod page;
mod paper;
mod stage;

pub use cut::cut;
pub use drawing::drawing;
pub use page::{BadPage, Page};
pub use stage::Stage;
