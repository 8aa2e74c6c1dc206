//! Chinese text that turns with the graphics, with u8g2-fonts.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{Error, FontRenderer, fonts};

const FONT: FontRenderer = FontRenderer::new::<fonts::u8g2_font_wqy16_t_gb2312a>();

pub fn draw<D>(lcd: &mut D, corner: Point) -> Result<(), Error<D::Error>>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let color = FontColor::Transparent(BinaryColor::On);
    FONT.render("室温\n23.5 度", corner, VerticalPosition::Top, color, lcd)?;
    Ok(())
}
