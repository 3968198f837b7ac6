//! Draws skeletons, on the CPU and with no display: as vector pictures, shaded pictures or SVG.
//!
//! The camera may be anywhere, even inside a plant.
//!
//! ```
//! use cultivar_genome::{Genome, Plan};
//! use cultivar_growth::{Growth, grow};
//! use cultivar_render::{Backdrop, Scene, Size, View};
//!
//! let plants = [grow(&Genome::new(Plan::default()), &Growth::default())];
//! let picture = Scene::framed(&plants, View::FRONT, Size::new(256, 256)?, Backdrop::PAPER).draw();
//! assert_eq!(picture.pixels().len(), 256 * 256);
//! # Ok::<(), cultivar_render::BadSize>(())
//! ```

mod bleed;
mod camera;
mod film;
mod ground;
mod landscape;
mod light;
mod noise;
mod picture;
#[doc(hidden)]
pub mod plot;
mod scene;
mod shaded;
#[doc(hidden)]
pub mod svg;
mod tone;
#[doc(hidden)]
pub mod vector;

#[doc(hidden)]
pub use bleed::Bleed;
#[doc(hidden)]
pub use camera::Depths;
pub use camera::{Camera, View};
pub use light::Light;
pub use picture::{BadSize, Picture, Size};
pub use scene::{Backdrop, Scene};
pub use shaded::Quality;
#[doc(hidden)]
pub use shaded::Shelter;
