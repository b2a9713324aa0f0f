/** @param {string} light @param {string} dark */
const tone = (light, dark) => `light-dark(${light}, ${dark})`;

/** A shade that a domain's brand replaces. @param {string} name @param {string} fallback */
const branded = (name, fallback) => `var(--brand-${name}, ${fallback})`;

/** The whole theme: greys, one accent, two signal colours, two typefaces and five type sizes. */
export default {
  theme: {
    colors: {
      transparent: 'transparent',
      current: 'currentColor',
      white: '#ffffff',
      page: tone('#fafafa', '#0b0b0d'),
      surface: tone('#ffffff', '#151518'),
      sunken: tone('#f4f4f5', '#1e1e22'),
      line: tone('#e4e4e7', '#2b2b31'),
      edge: tone('#cfcfd6', '#44444c'),
      ink: tone('#18181b', '#f4f4f5'),
      muted: tone('#5f5f69', '#a6a6b0'),
      accent: {
        DEFAULT: branded('accent', tone('#2454e6', '#8fabff')),
        solid: branded('solid', tone('#2454e6', '#3563ee')),
        pale: branded('pale', tone('#edf2ff', '#19213d')),
      },
      button: {
        DEFAULT: branded('button', tone('#2454e6', '#3563ee')),
        text: branded('button-text', '#ffffff'),
        hover: branded('button-hover', tone('#1b44c4', '#2a55dc')),
        edge: branded('button-edge', 'transparent'),
      },
      danger: { DEFAULT: tone('#b91c1c', '#fca5a5'), pale: tone('#fef2f2', '#2f1517') },
      good: { DEFAULT: tone('#13703a', '#6ee7a0'), pale: tone('#eefbf2', '#11271a') },
    },
    fontFamily: {
      sans: ['Inter Variable', 'system-ui', 'sans-serif'],
      mono: ['JetBrains Mono Variable', 'ui-monospace', 'monospace'],
    },
    fontSize: {
      xs: ['0.75rem', '1rem'],
      sm: ['0.875rem', '1.25rem'],
      base: ['1rem', '1.5rem'],
      lg: ['1.25rem', '1.75rem'],
      xl: ['2rem', { lineHeight: '2.5rem', letterSpacing: '-0.025em' }],
    },
    extend: {
      boxShadow: { card: '0 1px 2px rgb(0 0 0 / 0.04), 0 12px 32px -12px rgb(0 0 0 / 0.1)' },
    },
  },
};
