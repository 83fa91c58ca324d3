/** A lifelike signal from 0 to 1: a slow swell with a little noise, different on each channel. */
export function signal(channel: number, seconds: number): number {
  const swell = 0.3 * Math.sin(seconds / (5 + (channel % 7)) + 2 * channel);
  const ripple = 0.05 * Math.sin(seconds / 1.3 + channel);
  return 0.5 + swell + ripple + 0.004 * (Math.random() - 0.5);
}
