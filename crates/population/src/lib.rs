//! Individuals, their ancestry, and the file that keeps them.
//!
//! A population only grows. Going back moves a cursor, and breeding from the past starts a side
//! branch. A [`Store`] puts each [`Event`] on disk before it reports success.
//!
//! ```
//! use cultivar_genome::{Genome, Plan};
//! use cultivar_population::{Cell, Event, Operator, Population};
//!
//! let founder = Cell::new(Genome::new(Plan::default()), Operator::Import, &[]);
//! let mut population = Population::new(vec![founder])?;
//! population.apply(Event::star(1, true))?;
//! assert!(population.get(1)?.starred);
//! # Ok::<(), cultivar_population::Invalid>(())
//! ```

mod error;
mod event;
mod header;
mod individual;
mod lock;
mod population;
mod read;
mod rewrite;
mod store;
mod target;
mod whole;
mod writer;

pub use error::{Error, Invalid};
pub use event::{Breeding, Cell, Event};
pub use header::is_population;
pub use individual::{Id, Individual, Operator};
pub use population::{MAX_GRID, Population, Step};
pub use read::{from_bytes, read};
pub use store::Store;
#[doc(hidden)]
pub use target::{Stroke, Target};
pub use whole::{abandon_writes, write_whole};
