//! The ways to show a picture.

use std::{fs::File, io::BufReader, path::Path, sync::mpsc};

use embedded_graphics::{
    image::Image, mock_display::MockDisplay, prelude::*, primitives::Rectangle,
};
use st7920_sim::{Bus, Glass};

use crate::host::{Host, lit};

/// The pixels of a PNG file, row by row.
#[derive(Clone)]
pub struct Canvas(Vec<Vec<[u8; 3]>>);

impl Canvas {
    /// Returns the colour in the middle of a dot.
    pub fn dot(&self, x: usize, y: usize) -> [u8; 3] {
        self.0[26 + y * 6][26 + x * 6]
    }

    pub fn picture(&self) -> Glass {
        let [width, height] = [self.0[0].len(), self.0.len()].map(|pixels| pixels / 6 - 8);
        Glass::from_fn(width, height, |x, y| self.dot(x, y)[0] > 128)
    }
}

/// Plays a PNG file. Returns each frame, and its milliseconds.
pub fn frames(path: &Path) -> Vec<(Canvas, u64)> {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let (width, height) = reader.info().size();
    let mut canvas = Canvas(vec![vec![[0; 3]; width as usize]; height as usize]);
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let count = reader
        .info()
        .animation_control
        .map_or(1, |control| control.num_frames);
    let play = |_| {
        let frame = reader.next_frame(&mut rgb).unwrap();
        let control = reader.info().frame_control.unwrap_or_default();
        let rows = rgb[..frame.buffer_size()].chunks(frame.line_size);
        for (old, new) in canvas.0[control.y_offset as usize..].iter_mut().zip(rows) {
            old[control.x_offset as usize..].as_flattened_mut()[..new.len()].copy_from_slice(new);
        }
        let millis = 1_000 * u64::from(control.delay_num) / u64::from(control.delay_den);
        (canvas.clone(), millis)
    };
    (0..count).map(play).collect()
}

#[test]
fn pbm_rows_are_padded_with_zeros() {
    let glass = Glass::from_fn(10, 2, |x, y| y == 0 || x == 9);
    assert_eq!(glass.to_pbm(), b"P4\n10 2\n\xFF\xC0\x00\x40");
    assert_eq!(
        Glass::from_pbm(b"P4 # a comment\n10\t2\n\xFF\xFF\x00\x7F and more"),
        Some(glass)
    );
}

#[test]
fn a_broken_pbm_is_refused() {
    let files: [&[u8]; 5] = [
        b"",
        b"P1\n1 1\n1",
        b"P4\n8 2\n\0",
        b"P4\n0 99999999999\n",
        b"P4\n99999999999 99999999999\n",
    ];
    assert_eq!(files.map(Glass::from_pbm), [const { None }; 5]);
}

#[test]
fn the_terminal_gets_two_pixels_to_a_character() {
    let glass = Glass::from_fn(4, 3, |x, y| x >> (y % 2) & 1 == 1);
    assert_eq!(glass.to_string(), "┌────┐\n│ ▀▄█│\n│ ▀ ▀│\n└────┘");
}

#[test]
fn the_png_has_a_bright_dot_for_each_lit_pixel() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let glass = Glass::from_fn(20, 10, |x, y| (x + 2 * y) % 3 == 0);
    glass.save_png(&file).unwrap();

    let canvas = frames(file.path()).remove(0).0;
    assert_eq!((canvas.0[0].len(), canvas.0.len()), (28 * 6, 18 * 6));
    assert_eq!(canvas.picture(), glass);
}

#[test]
fn rom_text_is_drawn_on_an_embedded_graphics_target() {
    let host = Host::ready(Bus::Serial);
    let picture = host.send(&[0x91]).write(b"\xD6\xD0").sim.glass();
    let cell = picture.sub_image(&Rectangle::new(Point::new(16, 16), Size::new(16, 16)));
    let mut target = MockDisplay::new();
    Image::new(&cell, Point::new(3, 0))
        .draw(&mut target)
        .unwrap();

    let glyph = unifont::get_glyph('中').unwrap();
    assert_eq!(
        target.affected_area(),
        Rectangle::new(Point::new(3, 0), Size::new(16, 16))
    );
    for point in target.affected_area().points() {
        let lit = glyph.get_pixel(point.x as usize - 3, point.y as usize);
        assert_eq!(target.get_pixel(point), Some(lit.into()));
    }
}

#[test]
fn a_watcher_sees_the_picture_after_every_byte_and_may_use_the_simulator() {
    let host = Host::ready(Bus::Parallel8);
    host.send(&[0x36, 0x80]);
    let (sim, (sender, seen)) = (host.sim.clone(), mpsc::channel());
    host.sim
        .watch(move |glass| sender.send((sim.bytes(), lit(glass).len())).unwrap());
    host.send(&[0x80]).write(&[0xFF, 0x01]);
    host.sim.unwatch();
    host.write(&[0xFF]);
    assert_eq!(
        seen.try_iter().collect::<Vec<_>>(),
        [(3, 0), (4, 8), (5, 9)]
    );
}
