//! The commands and flags. Their names are a contract: add to them, but keep these.

use super::values::{self, Plans};
use crate::{export::PEN_MM, forest::Forest};
use clap::{Parser, Subcommand};
use cultivar_breeder::{Request, Strategy, Trait};
use cultivar_genome::Plan;
use cultivar_mesh::Foliage;
use cultivar_population::Id;
use cultivar_render::{Backdrop, Light, Quality, Size, View};
use std::{ffi::OsString, path::PathBuf};

const EXAMPLES: &str = "\
A SOURCE is a genome file, an exported PNG, SVG or glTF, a driver table, a species name, a text
code, one individual (POP@42), or a population file POP (its current generation).

Examples:
  cultivar
  cultivar new garden.jsonl
  cultivar sheet garden.jsonl -o grid.png
  cultivar breed garden.jsonl --pick 3,7
  cultivar export garden.jsonl@20 -o winner.glb
  cultivar export cherry -o cherry.png --shaded";

/// Breed fractal trees by eye. With no command, it opens the window.
#[derive(Parser)]
#[command(name = "cultivar", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Args {
    /// Populations or plants to open; with none, the window resumes where you left off
    #[arg(value_name = "FILE")]
    pub files: Vec<OsString>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a population; it never overwrites a file
    #[command(
        after_help = "Examples:\n  cultivar new reef.jsonl --plan coral --random\n  cultivar new hybrids.jsonl --from oak --from cherry\n  cultivar new mine.jsonl --like sketch.png"
    )]
    New(New),
    /// Breed the next generation from your picks
    #[command(
        after_help = "Examples:\n  cultivar breed garden.jsonl --pick 3,7 --strength 0.3 --lock colour\n  cultivar breed garden.jsonl --pick 3 --toward wider --toward stouter"
    )]
    Breed(Breed),
    /// List a generation, or one plant's genes
    #[command(after_help = "Example:\n  cultivar show garden.jsonl --json")]
    Show {
        source: OsString,
        /// Print JSON, with whole genomes
        #[arg(long)]
        json: bool,
        /// Print each plant's text code, to paste elsewhere
        #[arg(long, conflicts_with = "json")]
        code: bool,
    },
    /// List an individual's ancestors, oldest first, or draw them as a poster
    #[command(
        after_help = "Examples:\n  cultivar lineage garden.jsonl@20\n  cultivar lineage garden.jsonl@20 -o poster.png"
    )]
    #[command(mut_group("PictureArgs", |group| group.requires("out")))]
    Lineage {
        #[arg(value_name = "POP@ID")]
        individual: OsString,
        /// Print JSON, with whole genomes
        #[arg(long, conflicts_with = "out")]
        json: bool,
        /// The poster to write, as PNG or SVG; it is 2970x2100 unless you give a --size
        #[arg(short, long, value_parser = values::picture_path)]
        out: Option<PathBuf>,
        #[command(flatten)]
        picture: PictureArgs,
    },
    /// Write plants as pictures, meshes or genomes
    #[command(
        after_help = "Examples:\n  cultivar export oak -o oak.glb --cards\n  cultivar export birch -o 'wood/birch{seed}_LOD{lod}.glb' --cards --wind --variants 5\n  cultivar export winter -o plot.svg --page A4\n  cultivar export garden.jsonl -o 'plants/{id}.png' --size 512"
    )]
    Export(Export),
    /// Draw a labelled contact sheet; --size is that of one cell
    #[command(after_help = "Example:\n  cultivar sheet oak birch willow -o three.png")]
    Sheet {
        #[arg(required = true, value_name = "SOURCE")]
        sources: Vec<OsString>,
        /// The PNG to write
        #[arg(short, long, value_parser = values::png_path)]
        out: PathBuf,
        #[command(flatten)]
        picture: PictureArgs,
    },
    /// Draw plants with many seeds each, in one scene
    #[command(
        after_help = "Examples:\n  cultivar forest birch -o wood.png --count 20\n  cultivar forest oak birch spruce -o mixed.png --background sky --shaded"
    )]
    Forest(ForestArgs),
    /// Animate the line from founder to winner
    #[command(after_help = "Example:\n  cultivar replay garden.jsonl@20 -o replay.gif")]
    Replay {
        #[arg(value_name = "POP@ID")]
        individual: OsString,
        #[command(flatten)]
        film: FilmArgs,
    },
    /// Animate through keyframe plants
    #[command(after_help = "Example:\n  cultivar morph oak maple cherry -o seasons.apng")]
    Morph {
        #[arg(required = true, value_name = "SOURCE")]
        sources: Vec<OsString>,
        #[command(flatten)]
        film: FilmArgs,
    },
    /// Animate a plant from seedling to adult
    #[command(after_help = "Example:\n  cultivar grow fern -o 'frames/{frame}.png' --frames 40")]
    Grow {
        source: OsString,
        #[command(flatten)]
        film: FilmArgs,
    },
    /// List the genes
    Genes {
        /// A plan's name, or "all"
        #[arg(long, default_value = Plan::default().name(), value_parser = values::plans)]
        plan: Plans,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Print the gene reference page
        #[arg(long, conflicts_with = "json")]
        markdown: bool,
    },
    /// List the traits that `breed --toward` takes
    #[command(after_help = "Example:\n  cultivar traits --plan coral")]
    Traits {
        /// A plan's name, or "all"
        #[arg(long, default_value = Plan::default().name(), value_parser = values::plans)]
        plan: Plans,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the built-in species
    Species {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  cultivar completions bash")]
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
pub struct New {
    #[arg(value_name = "POP")]
    pub population: PathBuf,
    /// A body plan's name, or "all" for a mix [default: tree; with --like, whichever fits]
    #[arg(long, value_parser = values::plans)]
    pub plan: Option<Plans>,
    #[command(flatten)]
    pub like: Like,
    /// Start from these plants, whatever their plan, and their children
    #[arg(long, value_name = "SOURCE", conflicts_with_all = ["random", "like"])]
    pub from: Vec<OsString>,
    /// Roll every individual from dice, instead of starting from species
    #[arg(long, conflicts_with = "like")]
    pub random: bool,
    /// Individuals in a generation, from 1 to 64
    #[arg(long, default_value_t = 16, value_name = "N", value_parser = values::count(1, cultivar_population::MAX_GRID))]
    pub size: usize,
    /// The same seed gives the same individuals
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Like {
    /// Resemble the tree in a PNG, JPEG or WebP, or in the picture that a population keeps
    #[arg(long, value_name = "PICTURE")]
    pub like: Option<PathBuf>,
    /// Where the tree is in that picture, in pixels from its top left
    #[arg(long = "box", value_name = "X,Y,W,H", requires = "like", allow_hyphen_values = true, value_parser = values::frame)]
    pub frame: Option<[u32; 4]>,
}

#[derive(clap::Args)]
pub struct Breed {
    #[arg(value_name = "POP")]
    pub population: PathBuf,
    /// The parents, from any generation; with none, it means "none of these"
    #[arg(long, value_delimiter = ',', value_name = "ID,ID...", value_parser = values::id)]
    pub pick: Vec<Id>,
    /// Make every child more of this, such as wider or windswept; `cultivar traits` lists them
    #[arg(long, value_delimiter = ',', value_name = "TRAIT", conflicts_with = "like", value_parser = values::named_trait)]
    pub toward: Vec<Trait>,
    #[command(flatten)]
    pub like: Like,
    /// First forget what earlier picks have taught
    #[arg(long)]
    pub forget: bool,
    /// Variation, from 0 (copies) to 1 (wild)
    #[arg(long, default_value_t = Request::DEFAULT_STRENGTH, value_name = "0..1", value_parser = values::number(0.0, 1.0))]
    pub strength: f32,
    /// Keep a gene fixed, or a group: shape, wood, foliage, colour or bark
    #[arg(long, value_delimiter = ',', value_name = "GENE|GROUP")]
    pub lock: Vec<String>,
    /// Learn from the picks, or roll plain dice
    #[arg(long, default_value = Strategy::default().name(), value_name = "guided|plain", conflicts_with = "like", value_parser = values::strategy)]
    pub strategy: Strategy,
    /// The same seed and picks give the same individuals
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
}

#[derive(clap::Args)]
pub struct ForestArgs {
    /// The kinds of plant, which take turns and keep their true sizes beside each other
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<OsString>,
    /// The PNG to write
    #[arg(short, long, value_parser = values::png_path)]
    pub out: PathBuf,
    /// How many plants, from 1 to 500 [default: 14, or one of each kind if that is more]
    #[arg(long, value_name = "N", value_parser = values::count(1, Forest::MAX_COUNT))]
    pub count: Option<usize>,
    /// Of each population, take the starred individuals instead of the current generation
    #[arg(long)]
    pub starred: bool,
    #[command(flatten)]
    pub picture: PictureArgs,
}

#[derive(clap::Args)]
pub struct Export {
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<OsString>,
    /// Its ending picks the format: .png .svg .glb .obj .stl .scad .json .skeleton.json. For
    /// several plants it holds {id} or {name}. With {lod}, a model is written at four levels of detail
    #[arg(short, long, value_parser = values::export_path)]
    pub out: PathBuf,
    /// Of each population, take the starred individuals instead of the current generation
    #[arg(long)]
    pub starred: bool,
    /// Write so many individuals of each plant, with seeds that count up from its own; the name holds {seed}
    #[arg(long, value_name = "N", value_parser = values::count(1, crate::export::MAX_VARIANTS))]
    pub variants: Option<usize>,
    /// PNG and SVG: so many views round the plant, at one scale and with the root on one pixel; the
    /// name holds {frame}
    #[arg(long, value_name = "N", value_parser = values::count(1, crate::export::MAX_VIEWS))]
    pub turntable: Option<usize>,
    /// SVG: lines only, for pen plotters. Without a page, they are the centre lines of all limbs and leaves
    #[arg(long)]
    pub plotter: bool,
    /// SVG: draw in pen and ink, or cut, on this page: A5, A4, A3 or letter, with -landscape if you like, or WxHmm
    #[arg(long, value_name = "NAME|WxHmm", value_parser = values::page)]
    pub page: Option<glam::Vec2>,
    /// SVG: the margin of the page, which is A4 unless you name one [default: 15, or less on a small page]
    #[arg(long, value_name = "MM", allow_negative_numbers = true, value_parser = values::number(0.0, 1000.0))]
    pub margin_mm: Option<f32>,
    /// SVG: the width of the pen's line on that page [default: 0.4]
    #[arg(long, value_name = "MM", allow_negative_numbers = true, value_parser = values::number(*PEN_MM.start(), *PEN_MM.end()))]
    pub pen_mm: Option<f32>,
    /// SVG: the silhouette in one piece on that page, for laser and vinyl cutters
    #[arg(long)]
    pub cut: bool,
    /// GLB and OBJ: the most triangles, from 100 [default: 12000 with --cards or {lod}, else no limit]
    #[arg(long, value_name = "N")]
    pub triangles: Option<usize>,
    /// GLB and OBJ: leaves and twigs at their true size on masked cards, as games have them
    #[arg(long)]
    pub cards: bool,
    /// GLB: bones and a looping sway
    #[arg(long)]
    pub wind: bool,
    /// GLB and OBJ: scale the model to this height
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, value_parser = values::number(0.001, 10_000.0))]
    pub height: Option<f32>,
    /// STL and OpenSCAD: the height with the base [default: 100]
    #[arg(long, value_name = "MM", value_parser = values::number(5.0, 5000.0))]
    pub height_mm: Option<f32>,
    /// STL, OpenSCAD and --cut: the thinnest part [default: 1]
    #[arg(long, value_name = "MM", value_parser = values::number(0.05, 50.0))]
    pub min_thickness_mm: Option<f32>,
    /// STL and --cut: leaves merged into masses, one by one, or left off [default: clumps]
    #[arg(long, value_name = "clumps|leaves|none", value_parser = values::foliage)]
    pub foliage: Option<Foliage>,
    #[command(flatten)]
    pub picture: PictureArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Picture options")]
pub struct PictureArgs {
    /// In pixels, up to 16,384 a side
    #[arg(long, value_name = "N|WxH", value_parser = values::size)]
    pub size: Option<Size>,
    /// True leaves and bark under sun and sky, instead of the vector picture
    #[arg(long)]
    pub shaded: bool,
    /// Shaded, by morning, day, noon, evening or overcast light, or with the sun at two angles in
    /// degrees [default: day]
    #[arg(long, value_name = "LIGHT|ROUND,UP", allow_hyphen_values = true, value_parser = values::light)]
    pub light: Option<Light>,
    /// Shaded, with less or more time spent on it [default: good]
    #[arg(long, value_name = "draft|good|best", value_parser = values::quality)]
    pub quality: Option<Quality>,
    /// Shaded, with room for the shadow, which even a transparent picture then keeps
    #[arg(long)]
    pub shadow: bool,
    /// front, side, top, or two angles in degrees
    #[arg(long, value_name = "VIEW|YAW,PITCH", allow_hyphen_values = true, value_parser = values::view)]
    pub view: Option<View>,
    /// transparent, paper, night, sky, or a CSS colour such as white or '#203040'
    #[arg(long, default_value = "paper", value_name = "COLOUR", value_parser = values::backdrop)]
    pub background: Backdrop,
    /// Change a gene or the seed for this output alone; cuts=none grows back what was pruned
    #[arg(long, value_name = "GENE=VALUE", value_parser = values::assignment)]
    pub set: Vec<(String, String)>,
}

#[derive(clap::Args)]
pub struct FilmArgs {
    /// A .gif, an .apng, or a .png name with {frame} in it
    #[arg(short, long, value_parser = values::film_path)]
    pub out: PathBuf,
    /// How many, up to 10,000; they play at 25 a second
    #[arg(long, value_name = "N", value_parser = values::count(1, crate::animation::MAX_FRAMES))]
    pub frames: Option<usize>,
    #[command(flatten)]
    pub picture: PictureArgs,
}
