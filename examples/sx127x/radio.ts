// Without crcOn, a damaged packet would pass for a reading.
export const SETTINGS = { freq: 868_100_000, datarate: 7, crcOn: true, rxContinuous: true, power: 14 };

export function startRadio(whenReady: () => void) {
  SPI1.setup({ sck: B3, miso: B4, mosi: B5 });
  const radio = require("SX127x").connect({
    spi: SPI1,
    cs: B6,
    rst: B7,
    callback() {
      // The driver has no interrupt pin, so it is polled.
      setInterval(() => radio.onIRQ(), 100);
      whenReady();
    },
  });
  return radio;
}
