//! Drawing that works the same with a framebuffer and without: `Xor`, and the areas of boxes.

use embedded_graphics::{image::GetPixel, mock_display::MockDisplay, primitives::*};

use crate::support::*;

const ROW: TextBox = TextBox::new(1, 1, 3, 1);
const DISC: Circle = Circle::new(Point::new(20, 10), 30);

fn paint<D>(target: &mut D, row: Rectangle) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor> + GetPixel<Color = BinaryColor>,
{
    target.fill_solid(&row, BinaryColor::On)?;
    let xor = &mut Xor::new(target);
    DISC.draw_styled(&PrimitiveStyle::with_fill(BinaryColor::On), xor)?;
    xor.fill_solid(&row, BinaryColor::Off)?;
    xor.draw_iter([Pixel(Point::new(9, 17), BinaryColor::On); 2])
}

#[test]
fn on_inverts_and_off_leaves_with_a_framebuffer_and_in_bands() {
    let (sim, mut lcd) = serial();
    paint(&mut lcd, ROW.area()).unwrap();
    lcd.flush().unwrap();
    let in_row = |x, y| (8..32).contains(&x) && (16..32).contains(&y);
    let in_disc = |x, y| DISC.contains(Point::new(x as i32, y as i32));
    assert_eq!(
        sim.glass(),
        Glass::from_fn(128, 64, |x, y| in_row(x, y) != in_disc(x, y))
    );

    let (banded_sim, mut banded) = Setup::SERIAL.build::<_, false>(Banded);
    for rotation in ROTATIONS {
        lcd.set_rotation(rotation);
        banded.set_rotation(rotation);
        let row = banded.area_of(ROW).unwrap();
        assert_eq!(lcd.area_of(ROW), Ok(row));
        lcd.clear(BinaryColor::Off).unwrap();
        paint(&mut lcd, row).unwrap();
        lcd.flush().unwrap();
        banded.render(|band| paint(band, row)).unwrap();
        assert_eq!(banded_sim.glass(), sim.glass());
    }
}

#[test]
fn a_band_has_no_pixel_outside_its_area() {
    let (_, mut lcd) = Setup::SERIAL.build::<_, false>(Banded);
    for rotation in ROTATIONS {
        lcd.set_rotation(rotation);
        let check = |band: &mut Band| {
            band.fill_solid(&ROW.area(), BinaryColor::On)?;
            for point in band.bounding_box().offset(2).points() {
                let color = BinaryColor::from(ROW.area().contains(point));
                assert_eq!(
                    band.pixel(point),
                    band.area().contains(point).then_some(color)
                );
            }
            Ok(())
        };
        lcd.render(check).unwrap();
    }
}

#[test]
fn an_area_of_any_size_is_clipped() {
    let mut lcd = St7920::new(());
    let everything = rectangle(i32::MIN, i32::MIN, u32::MAX, u32::MAX);
    Xor::new(&mut lcd)
        .fill_solid(&everything, BinaryColor::On)
        .unwrap();
    assert!((0..64).all(|y| lcd.pixel_row(y).unwrap().all(|byte| byte == 0xFF)));
}

#[test]
fn a_target_need_not_start_at_the_origin() {
    /// Its pixels are 10 further left than those of the mock.
    struct Moved(MockDisplay<BinaryColor>);
    const STEP: Point = Point::new(10, 0);

    impl Dimensions for Moved {
        fn bounding_box(&self) -> Rectangle {
            rectangle(-10, 0, 3, 2)
        }
    }

    impl GetPixel for Moved {
        type Color = BinaryColor;
        fn pixel(&self, point: Point) -> Option<BinaryColor> {
            self.0.get_pixel(point + STEP)
        }
    }

    impl DrawTarget for Moved {
        type Color = BinaryColor;
        type Error = std::convert::Infallible;
        fn draw_iter<P: IntoIterator<Item = Pixel<BinaryColor>>>(
            &mut self,
            pixels: P,
        ) -> Result<(), Self::Error> {
            self.0.translated(STEP).draw_iter(pixels)
        }
    }

    let mut target = Moved(MockDisplay::from_pattern(&["#..", "#.#"]));
    target.0.set_allow_overdraw(true);
    let colors = [1, 1, 1, 0, 0, 1].map(|bit| BinaryColor::from(bit == 1));
    Xor::new(&mut target)
        .fill_contiguous(&rectangle(-11, 0, 3, 2), colors)
        .unwrap();
    target.0.assert_pattern(&[".#.", "###"]);
}
