// Usage: node rp2040.js ROM.bin FLASH.bin > TRACE
//
// Runs a Pico program, cycle by cycle, and prints the trace that check/src/trace.rs describes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from "rp2040js";

const RUN_NS = 1.2e9;
const VECTORS = 0x1000_0100;

const { rp2040: mcu, clock } = new Simulator();
const [romPath, flashPath] = process.argv.slice(2);

/** @param {string} event */
function trace(event) {
  console.log(`${Math.floor(clock.nanos)} ${event}`);
}

/** Starts the program, if the real boot ROM would: the second stage must end in its CRC. */
function boot() {
  new Uint8Array(mcu.bootrom.buffer).set(readFileSync(romPath));
  mcu.flash.set(readFileSync(flashPath));
  let crc = ~0;
  for (const byte of mcu.flash.subarray(0, 252)) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c1_1db7 : 0);
  }
  assert.equal(mcu.flashView.getInt32(252, true), crc, "flash does not begin with boot2");
  mcu.core.VTOR = VECTORS;
  mcu.core.SP = mcu.readUint32(VECTORS);
  mcu.core.PC = mcu.readUint32(VECTORS + 4) & ~1;
}

/** A cleared SysTick reloads, where rp2040js lets it expire. rp2040js has only the CPU's clock. */
function fixSysTick() {
  const [SYST_CSR, SYST_CVR] = [0x10, 0x18];
  const { ppb } = mcu;
  const write = ppb.writeUint32.bind(ppb);
  ppb.writeUint32 = (offset, value) => {
    assert(offset !== SYST_CSR || (value & 0b101) !== 0b001, "SysTick runs on another clock");
    if (offset !== SYST_CVR) return write(offset, value);
    ppb.systickTimer.set(ppb.systickReload);
    ppb.systickCountFlag = false;
  };
}

function traceGpio() {
  const { High, Low, InputPullDown } = GPIOPinState;
  for (const pin of mcu.gpio) {
    pin.addListener((state) => {
      const level = state === High ? 1 : state === Low || state === InputPullDown ? 0 : "z";
      trace(`pin GP${pin.index} ${level}`);
    });
  }
  const GPIO_IN = 4;
  const read = mcu.sio.readUint32.bind(mcu.sio);
  mcu.sio.readUint32 = (offset) => {
    if (offset === GPIO_IN) trace("read");
    return read(offset);
  };
}

function traceSpi() {
  const [spi] = mcu.spi;
  const done = clock.createAlarm(() => spi.completeTransmit(0));
  spi.onTransmit = (octet) => {
    assert(spi.enabled && spi.spiMode === 0, "SPI0 is not running in mode 0");
    // Function 1 of these pins is SPI0's clock, and that of the next pin its data.
    const [sclk, sid] = [0, 1].map((next) =>
      [2, 6, 18, 22].map((pin) => pin + next).find((pin) => mcu.gpio[pin].functionSelect === 1),
    );
    const hz = Math.round(spi.clockFrequency);
    trace(`spi GP${sclk} GP${sid} ${hz} ${octet}`);
    done.schedule(Math.ceil(8e9 / hz));
  };
}

/** Dropping a write of embassy-rp aborts its DMA channel. */
function traceDrops() {
  for (const channel of mcu.dma.channels) {
    const abort = channel.abort.bind(channel);
    channel.abort = () => {
      if (channel.active) trace("drop");
      abort();
    };
  }
}

/** On a Cortex-M0+, a lock of RTIC disables the interrupts of the tasks that share the resource. */
function traceLocks() {
  const [NVIC_ISER, NVIC_ICER] = [0x100, 0x180];
  const write = mcu.ppb.writeUint32.bind(mcu.ppb);
  mcu.ppb.writeUint32 = (offset, value) => {
    if (offset === NVIC_ICER) trace("lock");
    if (offset === NVIC_ISER) trace("unlock");
    write(offset, value);
  };
}

/** Holds DB7 high for 72 µs after each write, on the pins of the polled example. */
function standInForBusyFlag() {
  const [db7, rw, e] = [7, 11, 12].map((pin) => mcu.gpio[pin]);
  const ready = clock.createAlarm(() => db7.setInputValue(false));
  e.addListener((_, before) => {
    if (before === GPIOPinState.High && !rw.outputValue) {
      db7.setInputValue(true);
      ready.schedule(72_000);
    }
  });
}

function step() {
  // SEV must cancel the next WFE, which is how Embassy wakes a task. rp2040js ignores it.
  const SEV = 0xbf40;
  if (mcu.readUint16(mcu.core.PC) === SEV) mcu.core.eventRegistered = true;
  clock.tick(mcu.core.executeInstruction() * (1e9 / mcu.clkSys));
}

mcu.logger = new ConsoleLogger(LogLevel.Error, true);
mcu.onBreak = () => assert.fail(`the program stopped at ${mcu.core.PC.toString(16)}`);
boot();
fixSysTick();
traceGpio();
traceSpi();
traceDrops();
traceLocks();
standInForBusyFlag();
while (clock.nanos < RUN_NS) {
  if (mcu.core.waiting) clock.tick(clock.nanosToNextAlarm || RUN_NS);
  else step();
}
