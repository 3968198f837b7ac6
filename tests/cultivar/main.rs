//! The end-to-end tests, in one binary so that the window's libraries are linked once.

mod accessories;
mod animation;
mod asking;
mod breeding;
mod commands;
mod density;
mod durability;
mod exports;
mod files;
mod genes;
mod growth;
mod habits;
mod hurry;
mod litters;
mod manual;
mod meshes;
mod overwriting;
mod pictures;
mod promises;
mod properties;
mod support;
mod tables;
mod traits;
mod versions;
mod window;
