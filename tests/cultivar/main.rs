//! The end-to-end tests, in one binary so that the window's libraries are linked once.

mod animation;
mod breeding;
mod commands;
mod durability;
mod exports;
mod files;
mod genes;
mod growth;
mod manual;
mod meshes;
mod pictures;
mod promises;
mod properties;
mod support;
mod tables;
mod window;
