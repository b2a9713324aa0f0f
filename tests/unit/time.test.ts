import { describe, expect, it } from 'vitest';
import { fromWallClock, isoTime } from '$lib/domain/time';

describe("a time on the visitor's clock", () => {
  it.each([
    ['in winter', '2030-01-01T12:00', 'Europe/Berlin', '2030-01-01T11:00:00.000Z'],
    ['in summer', '2030-07-01T12:00', 'Europe/Berlin', '2030-07-01T10:00:00.000Z'],
    ['west of Greenwich', '2030-01-01T12:00:30', 'America/St_Johns', '2030-01-01T15:30:30.000Z'],
    ['in UTC', '2030-01-01T12:00', 'UTC', '2030-01-01T12:00:00.000Z'],
    ['in the hour that is skipped', '2030-03-31T02:30', 'Europe/Berlin', '2030-03-31T01:30:00.000Z'],
    ['in the hour that is repeated', '2030-10-27T02:30', 'Europe/Berlin', '2030-10-27T00:30:00.000Z'],
  ])('becomes an instant %s', (_when, local, zone, instant) => {
    expect(isoTime(fromWallClock(local, zone))).toBe(instant);
  });

  it.each([
    ['2030-02-30T12:00', 'UTC'],
    ['2030-01-01', 'UTC'],
    ['2030-01-01T12:00', 'Mars/Olympus'],
  ])('is refused as %s in %s', (local, zone) => {
    expect(fromWallClock(local, zone)).toBeNull();
  });
});
