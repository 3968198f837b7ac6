//! Genes, and everything that can be done to them without growing a plant.
//!
//! A [`Genome`] that exists is valid: every value is finite and within its gene's range.
//!
//! ```
//! use cultivar_genome::{Dice, Genome, Locks};
//!
//! let fern = Genome::from_json(
//!     r#"{"format": "cultivar-genome", "version": 1, "plan": "tree", "genes": {"curl": 4}}"#,
//! )?;
//! let child = fern.mutate(0.5, &Locks::parse(["shape"])?, &mut Dice::new(7));
//! assert_eq!(child.get("curl"), Some(4.0));
//! assert_ne!(child, fern);
//! # Ok::<(), cultivar_genome::Error>(())
//! ```

mod blend;
mod code;
mod course;
mod cuts;
mod dice;
mod drivers;
mod error;
mod gene;
mod genome;
mod interpolate;
mod json;
mod locks;
mod mutate;
mod plan;
mod recombine;
mod spreadsheet;
pub mod tables;
pub mod text;

#[doc(hidden)]
pub use course::{Fan, Stretch};
pub use dice::Dice;
pub use drivers::{DriverRow, Drivers};
pub use error::Error;
pub use gene::{Gene, Group, Scale};
pub use genome::Genome;
pub use interpolate::{Between, interpolate};
#[doc(hidden)]
pub use json::FORMAT_VERSION;
pub use locks::Locks;
pub use plan::Plan;
pub use recombine::{Crossing, recombine};
