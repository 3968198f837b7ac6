//! The window. Views draw the population and return [`action::Action`]s; one place applies them.
//! Plants are grown, drawn, bred, loaded and exported on other threads.

mod action;
mod app;
mod apply;
mod clipboard;
mod desktop;
mod dialogs;
mod fitting;
mod kinds;
mod menu;
mod notes;
mod nursery;
mod painting;
mod pictures;
mod placing;
mod recents;
mod resembling;
mod session;
mod settings;
mod shape;
mod task;
mod theme;
mod tracing;
mod turns;
mod views;
mod widgets;

pub use app::App;
pub use painting::Order;
pub use session::Start;

use anyhow::{Result, anyhow};
use std::{
    ffi::OsString,
    io::{self, Write},
    panic,
    path::PathBuf,
};

/// Where populations and settings are kept.
fn data_folder() -> PathBuf {
    let folders = directories::ProjectDirs::from("", "", "Cultivar");
    folders.map_or_else(|| PathBuf::from("cultivar-data"), |folders| folders.data_dir().into())
}

/// Shows the window until it is closed. Nothing is written unless it opens.
pub(crate) fn open(files: &[OsString]) -> Result<()> {
    let start = Start::load(&data_folder(), files)?;
    start.opened.errors.iter().for_each(|error| _ = writeln!(io::stderr(), "error: {error}"));
    let mut viewport = start.settings.window.viewport().with_app_id("cultivar");
    if let Ok(icon) = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/cultivar.png"))
    {
        viewport = viewport.with_icon(icon);
    }
    let options = eframe::NativeOptions {
        viewport,
        system_font_fallback: crate::lettering::system_fonts().is_some(),
        event_loop_builder: Some(Box::new(desktop::adapt)),
        ..Default::default()
    };

    // The windowing libraries panic when a system library is missing. Until the window is up,
    // that is reported as an ordinary error.
    let usual_hook = std::cell::Cell::new(Some(panic::take_hook()));
    panic::set_hook(Box::new(|_| {}));
    let create = |context: &eframe::CreationContext<'_>| {
        usual_hook.take().into_iter().for_each(panic::set_hook);
        Ok(Box::new(App::new(&context.egui_ctx, start).with_system_dialogs())
            as Box<dyn eframe::App>)
    };
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(|| {
        eframe::run_native("Cultivar", options, Box::new(create))
    }));
    // An export may still be under way.
    cultivar_population::abandon_writes(|| ());
    let never_opened = usual_hook.take().map(panic::set_hook).is_some();
    let cause = match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) if !never_opened => panic::resume_unwind(panic),
        Err(panic) => task::panic_text(&*panic).into(),
    };
    // winit puts the path of its own source file before the cause.
    let cause = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(&*cause, |(_, cause)| cause);
    Err(anyhow!(
        "cannot open the window: {}.\nIt needs a display with OpenGL, and on Linux the libraries listed in the README.\n\
         The command line works without them: try `cultivar --help`.",
        cause.trim_end_matches('.')
    ))
}
