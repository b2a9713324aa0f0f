import fc from 'fast-check';
import { expect, it } from 'vitest';
import { paletteStyle } from '$lib/domain/domains/palette';

function luminance(hex: string): number {
  return [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
    const part = parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
    return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
  }, 0.05);
}
const contrast = (one: string, other: string) =>
  Math.max(luminance(one) / luminance(other), luminance(other) / luminance(one));

const GREYS = [
  ['#ffffff', '#fafafa', '#f4f4f5'],
  ['#0b0b0d', '#151518', '#1e1e22'],
];

it('keeps text readable in light and in dark, whatever the colour', () => {
  const check = (color: number) => {
    const style = paletteStyle(`#${color.toString(16).padStart(6, '0')}`);
    GREYS.forEach((greys, scheme) => {
      const shade = (name: string) =>
        new RegExp(`--brand-${name}:light-dark\\((.{7}),(.{7})`).exec(style)![scheme + 1]!;
      const pairs = [
        ...[...greys, shade('pale')].map((background) => [shade('accent'), background]),
        [shade('button-text'), shade('button')],
        [shade('button-text'), shade('button-hover')],
        ['#ffffff', shade('solid')],
      ];
      for (const [text, background] of pairs)
        expect(contrast(text!, background!)).toBeGreaterThanOrEqual(4.5);
    });
  };
  fc.assert(fc.property(fc.integer({ min: 0, max: 0xffffff }), check), {
    seed: 1,
    numRuns: 300,
    examples: [[0], [0xffffff], [0xffff00], [0x777777]],
  });
});
