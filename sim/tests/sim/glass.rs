//! The ways to look at the glass.

use std::{fs::File, io::BufReader, sync::mpsc};

use st7920_sim::{Bus, Glass};

use crate::host::{Host, lit};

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

    let mut decoder = png::Decoder::new(BufReader::new(File::open(&file).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut rgb).unwrap();
    assert_eq!((frame.width, frame.height), (28 * 6, 18 * 6));
    let red = |x: usize, y: usize| rgb[(26 + y * 6) * frame.line_size + (26 + x * 6) * 3];
    assert_eq!(Glass::from_fn(20, 10, |x, y| red(x, y) > 128), glass);
}

#[test]
fn a_watcher_sees_the_glass_after_every_byte_and_may_use_the_simulator() {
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
