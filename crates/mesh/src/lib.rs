//! Turns a skeleton into triangles, and writes them as GLB, OBJ, STL or OpenSCAD.
//!
//! In a [`Mesh`], every limb is a closed shell whose faces point outward. An STL is one solid.
//!
//! ```
//! use cultivar_genome::{Genome, Plan};
//! use cultivar_growth::{Growth, grow};
//! use cultivar_mesh::Mesh;
//!
//! let skeleton = grow(&Genome::new(Plan::default()), &Growth::default());
//! assert!(Mesh::within(&skeleton, 5_000)?.triangle_count() <= 5_000);
//! # Ok::<(), cultivar_mesh::BudgetTooSmall>(())
//! ```

mod armature;
mod bark;
mod blades;
mod budget;
mod crooks;
mod glb;
mod joint;
mod leaves;
mod mesh;
#[doc(hidden)]
pub mod model;
mod obj;
mod print;
mod relief;
mod room;
mod scad;
mod solid;
mod stl;
mod textures;
mod tube;
mod wood;

pub use bark::BarkMap;
#[doc(hidden)]
pub use blades::Blade;
pub use budget::BudgetTooSmall;
pub use glb::{genome_in_glb, write_glb};
#[doc(hidden)]
pub use glb::{genomes_in_glb, genomes_in_gltf};
pub use leaves::leaf_markings;
pub use mesh::{Mesh, Surface, Vertex};
pub use obj::{obj_companions, write_obj};
pub use print::{Foliage, Print};
#[doc(hidden)]
pub use room::Room;
pub use scad::write_scad;
#[doc(hidden)]
pub use solid::{Measures, Solid};
pub use stl::write_stl;
pub use textures::linear_from_srgb;
#[doc(hidden)]
pub use textures::{Image, coded_normal, srgb as srgb_from_linear};
#[doc(hidden)]
pub use wood::{Knot, Strand, Wood};
