//! Finds the tree in a picture, and plants that resemble it. It has no stable interface.

mod aim;
mod colour;
mod editor;
mod error;
mod figure;
mod find;
mod habit;
mod line;
mod mask;
mod moves;
mod palette;
mod plane;
mod read;
mod search;
mod stock;
mod tailor;

pub use error::Error;
pub use find::{Finding, Medium};
pub use mask::Mask;
pub use read::{SIDE, from_pixels, is_picture, pixels_of, read};
pub use search::{Likeness, Search};
