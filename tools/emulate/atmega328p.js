// Usage: node atmega328p.js FLASH.bin STATIC_RAM_BYTES [tour] > TRACE
//
// Runs an ATmega328P program at 16 MHz, prints the trace that check/src/trace.rs describes, and
// fails unless the program fits. With `tour`, it plays the front panel's tour on the pins.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { AVRADC, AVRIOPort, avrInstruction, AVRSPI, AVRTimer, CPU } from "avr8js";
import { adcConfig, portBConfig, portDConfig, spiConfig, timer1Config } from "avr8js";
import { tour } from "./tour.js";

const CLOCK_HZ = 16e6;
const FLASH_BYTES = 32 * 1024;
const RAM_BYTES = 2 * 1024;

const image = readFileSync(process.argv[2]);
assert(image.length <= FLASH_BYTES, `${image.length} bytes do not fit in flash`);
const flash = new Uint16Array(FLASH_BYTES / 2);
new Uint8Array(flash.buffer).set(image);
const cpu = new CPU(flash, RAM_BYTES);

const now = () => Math.floor(cpu.cycles * (1e9 / CLOCK_HZ));

new AVRTimer(cpu, timer1Config);
new AVRIOPort(cpu, portBConfig).addListener((levels, before) => {
  for (let bit = 0; bit < 8; bit++) {
    if (((levels ^ before) >> bit) & 1) console.log(`${now()} pin PB${bit} ${(levels >> bit) & 1}`);
  }
});

const spi = new AVRSPI(cpu, spiConfig, CLOCK_HZ);
spi.onByte = (/** @type {number} */ octet) => {
  assert(spi.isMaster && spi.spiMode === 0 && spi.dataOrder === "msbFirst", "the wrong SPI mode");
  console.log(`${now()} spi PB5 PB3 ${spi.spiFrequency} ${octet}`);
  cpu.addClockEvent(() => spi.completeTransfer(0), spi.transferCycles);
};

let endMs = 2000;
if (process.argv[4] === "tour") {
  const portD = new AVRIOPort(cpu, portDConfig);
  const adc = new AVRADC(cpu, adcConfig);
  for (const [ms, act] of tour({
    setKnob: (pin, high) => portD.setPin(2 + pin, high),
    // This is the middle of the ADC's step, at 5 mV a degree.
    setTemperature: (tenths) => (adc.channelValues[0] = (Math.ceil(tenths * 0.1024) + 0.5) / 204.8),
    trace: (event) => console.log(`${now()} ${event}`),
  })) {
    cpu.addClockEvent(act, ms * (CLOCK_HZ / 1000));
    endMs = ms + 1;
  }
}

const SPH = 0x5e;
const stackTop = cpu.SP;
let stack = 0;
let highByteMoved = false;
cpu.writeHooks[SPH] = () => void (highByteMoved = true);
cpu.writeHooks[SPH - 1] = () => void (highByteMoved = false);
while (cpu.cycles < endMs * (CLOCK_HZ / 1000)) {
  avrInstruction(cpu);
  cpu.tick();
  // A function moves the stack pointer a byte at a time, and it means nothing in between.
  if (!highByteMoved) stack = Math.max(stack, (stackTop - cpu.SP) & 0xffff);
}

const statics = Number(process.argv[3]);
console.error(`  flash: ${image.length} bytes; RAM: ${statics} static and ${stack} of stack`);
console.log(`${now()} size ${image.length} ${statics + stack}`);
assert(statics + stack <= RAM_BYTES, "the program does not fit in RAM");
