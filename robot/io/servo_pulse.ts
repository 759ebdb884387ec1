// How a servo's angle and the length of its pulses relate.

export const PULSE_AT_ZERO_US = 600;
export const PULSE_PER_DEG_US = 10;

export function pulseToDegrees(pulseUs: number): number {
  return (pulseUs - PULSE_AT_ZERO_US) / PULSE_PER_DEG_US;
}
