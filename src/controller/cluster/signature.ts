import { createHmac, timingSafeEqual } from 'node:crypto';

/** Allows for the clocks of different nodes. */
const LIFETIME_MS = 5 * 60_000;

/** What one replica asks of another. */
export interface Message {
  recipient: string;
  method: string;
  body: string;
}

/** The value of an Authorization header. The key itself never crosses the network. */
export function sign(key: Buffer, { recipient, method, body }: Message, time: number): string {
  const mac = createHmac('sha256', key).update(JSON.stringify([time, recipient, method, body]));
  return `Evenkeel ${time}.${mac.digest('hex')}`;
}

export function isSigned(key: Buffer, message: Message, header: string, now: number): boolean {
  const time = Number(/^Evenkeel (\d{1,15})\./.exec(header)?.[1]);
  if (!(Math.abs(now - time) <= LIFETIME_MS)) return false;
  const [given, expected] = [Buffer.from(header), Buffer.from(sign(key, message, time))];
  return given.length === expected.length && timingSafeEqual(given, expected);
}
