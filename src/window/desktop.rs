//! Where systems differ.

use winit::event_loop::EventLoopBuilder;

const HAS_X11_OR_WAYLAND: bool = cfg!(all(unix, not(target_vendor = "apple")));

fn has_x11() -> bool {
    std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty())
}

/// winit hears of dropped files everywhere but under Wayland.
pub fn takes_drops() -> bool {
    !HAS_X11_OR_WAYLAND || has_x11()
}

pub fn adapt<T>(builder: &mut EventLoopBuilder<T>) {
    #[cfg(all(unix, not(target_vendor = "apple")))]
    if has_x11() {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(builder);
    }
    // That menu's Quit would take Cmd+Q, and skip the question about unsaved work.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
    #[cfg(not(unix))]
    let _ = builder;
}
