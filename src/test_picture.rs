//! A picture for checking a new set-up.

use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};

/// A picture that fills the screen and makes mistakes plain to see.
///
/// The manual [shows it](crate::manual::troubleshooting#the-test-picture), and what each flaw
/// means.
///
/// ```
/// use embedded_graphics::Drawable;
/// # let mut lcd = st7920_driver::St7920::new(());
///
/// st7920_driver::TestPicture::new().draw(&mut lcd)?;
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestPicture;

impl TestPicture {
    /// Makes the picture.
    #[must_use]
    pub const fn new() -> Self {
        Self
    }
}

impl Drawable for TestPicture {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let area = target.bounding_box();
        let Rectangle { size, .. } = area;
        let row = move |y| (0..size.width).map(move |x| is_lit(x, y, size).into());
        target.fill_contiguous(&area, (0..size.height).flat_map(row))
    }
}

fn is_lit(x: u32, y: u32, size: Size) -> bool {
    let from_edge = (x.min(size.width - 1 - x)).min(y.min(size.height - 1 - y));
    match (from_edge, x, y) {
        (0, ..) => true,
        (1 | 2, ..) => false,
        (_, 5..9, 5..23) | (_, 5..18, 5..9) | (_, 5..15, 12..16) => true,
        (_, ..22, ..27) => false,
        // The stripes repeat every 12 pixels, so neighbouring bytes and words differ, and a
        // misplaced byte or word visibly breaks the pattern.
        _ => x.wrapping_add(y) % 12 < 3,
    }
}
