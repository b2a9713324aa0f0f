// From one colour to shades of it that are readable in light and in dark. tailwind.config.js reads the variables.
type Rgb = number[];

/** The accent of a server without a brand. */
export const DEFAULT_COLOR = '#2454e6';
export const HEX_COLOR = /^#([\da-f]{3}){1,2}$/i;

/** The least contrast that WCAG's level AA allows. */
const FOR_TEXT = 4.5;
const FOR_SHAPES = 3;

/** Spells a colour that matches HEX_COLOR as `#rrggbb`. */
export function longHex(color: string): string {
  return (color.length === 4 ? color.replace(/\w/g, '$&$&') : color).toLowerCase();
}

const toRgb = (color: string): Rgb => [1, 3, 5].map((at) => parseInt(longHex(color).slice(at, at + 2), 16));
const toHex = (rgb: Rgb): string => `#${rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

const [WHITE, BLACK] = [toRgb('#fff'), toRgb('#000')];
/** The theme's `sunken`, which of its greys gives text the least contrast. */
const [LIGHT_GREY, DARK_GREY] = [toRgb('#f4f4f5'), toRgb('#1e1e22')];

function mix(color: Rgb, other: Rgb, share: number): Rgb {
  return color.map((part, index) => Math.round(part + ((other[index] ?? 0) - part) * share));
}

function luminance(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb
    .map((part) => part / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(one: Rgb, other: Rgb): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Moves a colour towards black or white, only as far as it takes to stand out from the backgrounds. */
function standOut(color: Rgb, towards: Rgb, least: number, ...backgrounds: Rgb[]): Rgb {
  for (let percent = 0; percent < 100; percent += 2) {
    const shade = mix(color, towards, percent / 100);
    if (backgrounds.every((background) => contrast(shade, background) >= least)) return shade;
  }
  return towards;
}

/** The main button keeps the colour itself, and its text is white or black. */
function button(fill: Rgb): { fill: Rgb; text: Rgb; hover: Rgb } {
  const [text, away] = contrast(fill, WHITE) >= FOR_TEXT ? [WHITE, BLACK] : [BLACK, WHITE];
  return { fill, text, hover: mix(fill, away, 0.15) };
}

/** The value of a `style` attribute that gives an element and its content this accent. */
export function paletteStyle(color: string): string {
  const rgb = toRgb(color);
  const [lightPale, darkPale] = [mix(rgb, WHITE, 0.92), mix(rgb, toRgb('#151518'), 0.86)];
  const onDark = standOut(rgb, WHITE, FOR_SHAPES, DARK_GREY);
  const [light, dark] = [button(rgb), button(onDark)];
  const underWhite = (fill: Rgb): Rgb => standOut(fill, BLACK, FOR_TEXT, WHITE);
  const shades = {
    accent: [
      standOut(rgb, BLACK, FOR_TEXT, LIGHT_GREY, lightPale),
      standOut(rgb, WHITE, FOR_TEXT, DARK_GREY, darkPale),
    ],
    pale: [lightPale, darkPale],
    solid: [underWhite(rgb), underWhite(onDark)],
    button: [light.fill, dark.fill],
    'button-text': [light.text, dark.text],
    'button-hover': [light.hover, dark.hover],
    'button-edge': [standOut(rgb, BLACK, FOR_SHAPES, WHITE), onDark],
  };
  return Object.entries(shades)
    .map(([name, pair]) => `--brand-${name}:light-dark(${pair.map(toHex).join(',')})`)
    .join(';');
}
