// Usage: node rp2040.js ROM.bin FLASH.bin [tour | module-test RESETS] > TRACE
//
// Runs a Pico program, cycle by cycle, and prints the trace that check/src/trace.rs describes.
//
// `tour` plays the front panel's tour on the pins. `module-test` takes the data lines of each read
// from standard input, and runs for so many pulses on RST.

import assert from "node:assert/strict";
import { readFileSync, readSync, writeSync } from "node:fs";
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from "rp2040js";
import { tour } from "./tour.js";

const VECTORS = 0x1000_0100;

const { rp2040: mcu, clock } = new Simulator();
const [romPath, flashPath, mode, resets] = process.argv.slice(2);
let endNs = 1.2e9;
let unwritten = "";
let lastEventNs = 0;

/** @param {string} event */
function trace(event) {
  lastEventNs = clock.nanos;
  unwritten += `${Math.floor(clock.nanos)} ${event}\n`;
  if (unwritten.length > 4096) writeTrace();
}

function writeTrace() {
  while (unwritten) unwritten = unwritten.slice(writeSync(1, unwritten));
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
}

/** @param {() => void} feed Sets the input pins, just before the program reads them. */
function traceReads(feed) {
  const GPIO_IN = 4;
  const read = mcu.sio.readUint32.bind(mcu.sio);
  mcu.sio.readUint32 = (offset) => {
    if (offset === GPIO_IN) {
      trace("read");
      feed();
    }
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

/** Asks the simulator, which follows the trace, for the levels of DB0 to DB7. */
function feedFromSimulator() {
  writeTrace();
  const answer = new Uint8Array(1);
  assert.equal(readSync(0, answer), 1, "the simulator has stopped");
  for (let bit = 0; bit < 8; bit++) mcu.gpio[bit].setInputValue(((answer[0] >> bit) & 1) === 1);
}

/**
 * Saves emulating a program's spins on the timer. A read that would give the same microsecond again
 * waits for the next. Once the pins have been still for 20 ms, each read takes a millisecond.
 */
function hurryWaits() {
  const TIMERAWL = 0x4005_4028;
  const read = mcu.readUint32.bind(mcu);
  let lastUs = 0;
  mcu.readUint32 = (address) => {
    if (address !== TIMERAWL) return read(address);
    const isSpinning = Math.floor(clock.nanos / 1000) === lastUs && lastEventNs < 1000 * lastUs;
    if (clock.nanos - lastEventNs > 20e6) clock.tick(1e6);
    else if (isSpinning) clock.tick(1000 * (lastUs + 1) - clock.nanos);
    lastUs = Math.floor(clock.nanos / 1000);
    return read(address);
  };
}

/** @param {number} pulses Each page starts with a pulse on RST, and the one after these ends the run. */
function endAfterResets(pulses) {
  const RST = 13;
  endNs = 400e9;
  mcu.gpio[RST].addListener((_, before) => {
    if (before === GPIOPinState.High && --pulses === 0) endNs = clock.nanos;
  });
}

function playTour() {
  for (const [ms, act] of tour({
    setKnob: (pin, high) => mcu.gpio[20 + pin].setInputValue(high),
    // 4,096 steps are 3.3 V, at 5 mV a degree.
    setTemperature: (tenths) => (mcu.adc.channelValues[0] = Math.ceil((tenths * 4096) / 6600)),
    trace,
  })) {
    clock.createAlarm(act).schedule(ms * 1e6);
    endNs = (ms + 1) * 1e6;
  }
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
if (mode === "tour") {
  playTour();
} else if (mode === "module-test") {
  traceReads(feedFromSimulator);
  hurryWaits();
  endAfterResets(Number(resets));
} else {
  traceReads(() => {});
  standInForBusyFlag();
}
while (clock.nanos < endNs) {
  if (mcu.core.waiting) clock.tick(clock.nanosToNextAlarm || endNs);
  else step();
}
writeTrace();
