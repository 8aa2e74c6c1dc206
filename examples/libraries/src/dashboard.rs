//! Ratatui's widgets, with mousefood. These need a heap.

use alloc::boxed::Box;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use mousefood::{EmbeddedBackend, EmbeddedBackendConfig, error::Error};
use ratatui::Terminal;
use ratatui::widgets::{Block, Gauge};

/// Fills a gauge. mousefood calls `flush` after each frame.
pub fn run<D>(lcd: &mut D, flush: impl FnMut(&mut D) + 'static) -> Result<(), Error>
where
    D: DrawTarget<Color = BinaryColor> + 'static,
{
    let config = EmbeddedBackendConfig {
        flush_callback: Box::new(flush),
        ..Default::default()
    };
    let mut terminal = Terminal::new(EmbeddedBackend::new(lcd, config))?;

    for percent in [10, 80, 30] {
        let gauge = Gauge::default().block(Block::bordered().title("Tank"));
        terminal.draw(|frame| frame.render_widget(gauge.percent(percent), frame.area()))?;
    }
    Ok(())
}
