import { statOrNull } from "../../host/base/files.ts";

/** Where the Raspberry Pi reaches the Wombat's board. */
export const SPI_DEVICE = "/dev/spidev0.0";

export function isWombat(): boolean {
  return statOrNull(SPI_DEVICE) !== null;
}
