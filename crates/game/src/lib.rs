//! Makes a skeleton ready for games: foliage on cards, levels of detail, a billboard and wind.
//!
//! It serves the `cultivar` program, and has no stable interface.

mod atlas;
mod billboard;
mod canvas;
mod cards;
mod light;
mod matrix;
mod preview;
mod recipe;
mod snapshot;
mod wind;

#[doc(hidden)]
pub use {
    preview::preview,
    recipe::{LEVELS, Recipe},
};
