//! What each call of the driver needs of the chip.

mod band;
mod command;
mod direct;
mod flush;
mod slice;
mod time_limit;

pub use self::band::SendBand;
pub use self::command::Execute;
pub use self::direct::{Seek, Write};
pub use self::flush::{AwaitPower, Flush, Settle};
pub use self::slice::{ByteLimit, Slice};
