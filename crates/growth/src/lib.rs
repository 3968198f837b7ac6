//! Grows a genome into a [`Skeleton`]: plain limbs and leaves, with every gene resolved.
//!
//! Any genome grows, with finite numbers and at most [`MAX_SEGMENTS`] segments. At full detail it
//! grows the same skeleton on every platform and in every release.
//!
//! ```
//! use cultivar_genome::{Genome, Plan};
//! use cultivar_growth::{Growth, grow};
//!
//! let skeleton = grow(&Genome::new(Plan::default()), &Growth::default());
//! assert_eq!(skeleton.segment_count(), 2797);
//! ```

mod bottle;
mod branching;
mod colour;
#[doc(hidden)]
pub mod common;
mod foliage;
mod frame;
mod growth;
mod limbs;
mod luck;
mod outline;
mod plans;
mod pruning;
mod quick;
mod shape;
mod skeleton;
mod spray;
mod sprout;
mod twigs;
mod wind;

pub use colour::oklch_to_srgb;
/// The version of glam whose vectors are in this interface.
pub use glam;
pub use growth::{Growth, MAX_SEGMENTS, grow, grow_while, try_grow};
#[doc(hidden)]
pub use pruning::Carried;
pub use shape::Shape;
pub use skeleton::{Bark, Leaf, Limb, Point, Skeleton};
#[doc(hidden)]
pub use spray::Opener;
