//! Turns a skeleton into triangles, and writes them as GLB, OBJ, STL or OpenSCAD.
//!
//! Every limb is a closed shell whose faces point outward.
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
mod relief;
mod scad;
mod stl;
mod textures;
mod tube;

pub use armature::Print;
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
pub use scad::write_scad;
pub use stl::write_stl;
pub use textures::linear_from_srgb;
#[doc(hidden)]
pub use textures::{Image, coded_normal, srgb as srgb_from_linear};
