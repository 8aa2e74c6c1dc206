//! SPI whose DMA goes on reading a write after its future is dropped, as embassy-nrf's does.

use std::{cell::RefCell, convert::Infallible, future, ops::Range, time::Duration};

use embedded_hal::spi::{ErrorType, Operation};
use embedded_hal_async::spi::SpiDevice;
use st7920_driver::interface::Serial;
use st7920_sim::Bus;

use crate::support::*;

const HZ: u32 = 250_000;
const OCTET: Duration = us(32);

/// What DMA was told to read, and until when it may do so.
struct Write {
    addresses: Range<usize>,
    end: Duration,
}

/// Records each write, and never finishes the one numbered `stalls_at`.
struct Dma<'a> {
    sim: &'a Simulator,
    writes: &'a RefCell<Vec<Write>>,
    stalls_at: usize,
}

impl ErrorType for Dma<'_> {
    type Error = Infallible;
}

impl SpiDevice for Dma<'_> {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        let [Operation::Write(octets)] = operations else {
            panic!("the bus only writes");
        };
        let (start, time) = (octets.as_ptr().addr(), OCTET * octets.len() as u32);
        let (addresses, end) = (start..start + octets.len(), self.sim.now() + time);
        let last_end = self.writes.borrow().last().map(|write| write.end);
        assert!(
            last_end <= Some(self.sim.now()),
            "a write began while DMA read the last"
        );
        self.writes.borrow_mut().push(Write { addresses, end });
        if self.writes.borrow().len() == self.stalls_at {
            future::pending::<()>().await;
        }
        self.sim.advance(time);
        Ok(())
    }
}

/// The bus's own buffer, which its `Debug` form shows. Safe code cannot read it as DMA does.
fn buffer(bus: &impl std::fmt::Debug) -> String {
    let text = format!("{bus:?}");
    text.split_once("octets: ").unwrap().1.to_owned()
}

impl std::fmt::Debug for Dma<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Dma")
    }
}

#[test]
fn a_dropped_write_lies_in_the_driver_and_stays_as_it_is_until_it_must_be_over() {
    for stalls_at in 1..100 {
        let (sim, writes) = (&Simulator::new(Bus::Serial), &RefCell::default());
        let spi = Dma {
            sim,
            writes,
            stalls_at,
        };
        let mut lcd = St7920::new(Serial::new(spi, sim.delay(), HZ));
        draw(&mut lcd, &scene("noise")[0]);
        if sim.poll_times(100_000, lcd.flush_async()).is_some() {
            assert!(stalls_at > 50);
            return;
        }

        let Write { addresses, end } = writes.borrow_mut().pop().unwrap();
        let start = std::ptr::from_ref(lcd.bus()).addr();
        assert!(start <= addresses.start && addresses.end <= start + size_of_val(lcd.bus()));
        writes.borrow_mut().push(Write { addresses, end });

        // The retries are dropped too, after each of their first awaits in turn.
        let dropped = buffer(lcd.bus());
        for polls in 1.. {
            sim.poll_times(polls, lcd.flush_async());
            if sim.now() >= end {
                break;
            }
            assert_eq!(buffer(lcd.bus()), dropped);
        }
        sim.block_on(lcd.flush_async()).unwrap();
    }
    panic!("a start-up takes fewer writes than that");
}
