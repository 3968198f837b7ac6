//! Chooses which offspring to show next.
//!
//! The result is a function of the population and the request alone. A [`Breeder`] only remembers
//! work that it has done, so undo, side branches and a restart all give what they should.
//!
//! ```
//! use cultivar_breeder::{Breeder, Request, Stock};
//! use cultivar_genome::Plan;
//!
//! let breeder = Breeder::default();
//! let mut population = breeder.found(&Stock::Dice(vec![Plan::default()]), 9, 1)?;
//! let event = breeder.breed(&population, &Request::new(&[4], 2))?;
//! population.apply(event)?;
//! assert!(population.current().grid.contains(&4));
//! # Ok::<(), cultivar_breeder::Error>(())
//! ```

mod breeder;
mod candidate;
mod choice;
mod colour;
mod error;
mod flaws;
mod founders;
mod guided;
mod linkage;
mod look;
mod measure;
mod memo;
mod plain;
mod request;
mod roll;
mod round;
mod sketch;
mod strain;
mod traits;

pub use breeder::{Breeder, History};
#[doc(hidden)]
pub use colour::oklab;
pub use error::Error;
pub use founders::Stock;
pub use request::{Request, Strategy};
pub use round::{Brood, Round};
pub use traits::{Change, Trait};
