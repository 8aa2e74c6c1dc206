//! The manual. Start with the [`guide`]. The other pages are for looking things up.

/// Makes a module of each page. Of two definitions of a link the first wins, so `links.md` turns
/// the pages' links to files into links to modules.
macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident: $file:literal,)+) => {$(
        $(#[$condition])?
        #[doc = concat!(include_str!("links.md"), "\n", include_str!(concat!("../../docs/", $file)))]
        pub mod $name {}
    )+};
}

pages! {
    guide: "guide.md",
    backpacks: "backpacks.md",
    capture: "capture.md",
    commands: "commands.md",
    double_buffering: "double-buffering.md",
    firmware: "firmware.md",
    first_module: "first-module.md",
    graphics: "graphics.md",
    performance: "performance.md",
    porting: "porting.md",
    recovery: "recovery.md",
    simulator: "simulator.md",
    text: "text.md",
    // This page has an async example, which cannot be tested without the feature.
    #[cfg(any(not(doctest), feature = "async"))]
    timing: "timing.md",
    troubleshooting: "troubleshooting.md",
    wiring: "wiring.md",
}
